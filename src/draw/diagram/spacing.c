/* Keeps boxes apart, and places the model's own ports around them. */
#include "draw/diagram/layout.h"

#include <math.h>

#define PORT_GAP 70
#define MAX_PORT_LANES 8
#define MAX_PLACE 1e6

double
imm_tame_place (double value)
{
  return isnan (value) ? 0 : imm_snap_to_grid (CLAMP (value, -MAX_PLACE, MAX_PLACE));
}

static int
compare_numbers (double a, double b)
{
  return (a > b) - (a < b);
}

static int
compare_precedence (gconstpointer first, gconstpointer second)
{
  const ImmBox *a = *(const ImmBox *const *) first;
  const ImmBox *b = *(const ImmBox *const *) second;

  if (a->is_placed != b->is_placed)
    return b->is_placed - a->is_placed;
  return compare_numbers (a->rect.x + a->rect.y, b->rect.x + b->rect.y);
}

/* Only ever right or down, so that it cannot come back to a box that it has left. The way is chosen
 * from where the two first were, so that a row or a column that is too tight stays one. */
static gboolean
give_way (ImmBox *box, ImmRect place, const ImmBox *fixed, ImmRect fixed_place)
{
  ImmRect reserved = imm_rect_grow (fixed->rect, IMM_LAYOUT_MIN_GAP_X, IMM_LAYOUT_MIN_GAP_Y);
  double right = fixed_place.x + fixed_place.width + IMM_LAYOUT_MIN_GAP_X - place.x;
  double down = fixed_place.y + fixed_place.height + IMM_LAYOUT_MIN_GAP_Y - place.y;

  if (!imm_rect_intersects (reserved, box->rect))
    return FALSE;
  if (right <= down)
    box->rect.x = reserved.x + reserved.width;
  else
    box->rect.y = reserved.y + reserved.height;
  return TRUE;
}

void
imm_composition_separate (GPtrArray *components)
{
  g_autoptr (GPtrArray) boxes = g_ptr_array_copy (components, NULL, NULL);
  g_autofree ImmRect *places = g_new (ImmRect, boxes->len);

  g_ptr_array_sort (boxes, compare_precedence);
  for (guint i = 0; i < boxes->len; i++)
    places[i] = ((const ImmBox *) boxes->pdata[i])->rect;
  for (guint i = 1; i < boxes->len; i++) {
    gboolean moved = TRUE;
    while (moved) {
      moved = FALSE;
      for (guint j = 0; j < i; j++)
        moved |= give_way (boxes->pdata[i], places[i], boxes->pdata[j], places[j]);
    }
  }
}

/* Of the pins that a port is wired to, the one nearest to its side. */
static const ImmPin *
find_partner (const ImmBox *port, GPtrArray *wires)
{
  double outward = port->kind == IMM_BOX_INPUT ? -1 : 1;
  const ImmPin *best = NULL;

  for (guint i = 0; i < wires->len; i++) {
    const ImmWire *wire = wires->pdata[i];
    const ImmPin *other = wire->source->box == port   ? wire->target
                          : wire->target->box == port ? wire->source
                                                      : NULL;
    if (other != NULL && other->box->kind == IMM_BOX_COMPONENT &&
        (best == NULL ||
         outward * imm_pin_get_point (other).x > outward * imm_pin_get_point (best).x))
      best = other;
  }
  return best;
}

/* Level with the pin, or else the nearest level that no box stands in the way of. */
static double
find_clear_level (ImmPoint pin, double side, GPtrArray *components)
{
  double levels[2] = { pin.y, pin.y };
  double x = pin.x + copysign (IMM_LAYOUT_MIN_GAP_X / 2.0, side - pin.x);

  for (guint below = 0; below < 2; below++) {
    gboolean moved = TRUE;
    while (moved) {
      moved = FALSE;
      for (guint i = 0; i < components->len; i++) {
        ImmRect rect = imm_rect_grow (((const ImmBox *) components->pdata[i])->rect, 0, 20);
        ImmRect ray =
            imm_rect_around ((ImmPoint){ x, levels[below] }, (ImmPoint){ side, levels[below] });
        if (imm_rect_intersects (rect, ray)) {
          /* One lane further out, since feedback takes the nearest. */
          levels[below] = below ? rect.y + rect.height + IMM_PIN_PITCH : rect.y - IMM_PIN_PITCH;
          moved = TRUE;
        }
      }
    }
  }
  return pin.y - levels[0] < levels[1] - pin.y ? levels[0] : levels[1];
}

static int
compare_levels (gconstpointer a, gconstpointer b)
{
  return compare_numbers ((*(const ImmBox *const *) a)->rect.y,
                          (*(const ImmBox *const *) b)->rect.y);
}

void
imm_composition_place_ports (GPtrArray *ports, GPtrArray *components, GPtrArray *wires,
                             ImmRect content)
{
  g_autoptr (GPtrArray) sorted = g_ptr_array_copy (ports, NULL, NULL);
  double gap = PORT_GAP + IMM_DIAGRAM_GRID * MIN (ports->len / 2, MAX_PORT_LANES);

  for (guint i = 0; i < ports->len; i++) {
    ImmBox *port = ports->pdata[i];
    const ImmPin *partner = find_partner (port, wires);
    port->rect.x = port->kind == IMM_BOX_INPUT ? content.x - gap - port->rect.width
                                               : content.x + content.width + gap;
    port->rect.y = partner != NULL
                       ? find_clear_level (imm_pin_get_point (partner), port->rect.x, components)
                       : imm_snap_to_grid (content.y + content.height / 2);
    port->rect.y -= port->pins[0].offset;
  }
  g_ptr_array_sort (sorted, compare_levels);
  for (guint i = 1; i < sorted->len; i++) {
    ImmBox *port = sorted->pdata[i];
    port->rect.y =
        MAX (port->rect.y, ((const ImmBox *) sorted->pdata[i - 1])->rect.y + IMM_PIN_PITCH);
  }
}
