#include "draw/diagram/message-labels.h"

#include "draw/diagram/lettering.h"

#include <math.h>

#define HEIGHT 18
#define MAX_TEXT_WIDTH 60
#define CLEARANCE 3
#define STEP 5
/* How far from its wire a label may go, in steps. */
#define MOVING_REACH 4
#define RESTING_REACH 10

static gboolean
covers (ImmRect outer, ImmRect inner)
{
  return imm_rect_contains (outer, (ImmPoint){ inner.x, inner.y }) &&
         imm_rect_contains (outer, (ImmPoint){ inner.x + inner.width, inner.y + inner.height });
}

static ImmRect
get_run (const GArray *points, guint to)
{
  return imm_rect_around (g_array_index (points, ImmPoint, to - 1),
                          g_array_index (points, ImmPoint, to));
}

/* Whether the part of a run that is in the area lies on the way of the travel. */
static gboolean
is_on_way (const ImmTravel *travel, ImmRect run, ImmRect area)
{
  ImmRect part = imm_rect_around ((ImmPoint){ fmax (run.x, area.x), fmax (run.y, area.y) },
                                  (ImmPoint){ fmin (run.x + run.width, area.x + area.width),
                                              fmin (run.y + run.height, area.y + area.height) });

  for (guint i = 1; i < travel->points->len; i++)
    if (covers (imm_rect_grow (get_run (travel->points, i), 0.5, 0.5), part))
      return TRUE;
  return FALSE;
}

/* What is near a message, as ImmRect. */
typedef struct {
  const ImmTravel *travel;
  GArray *runs;
  GArray *solids; /* boxes and other labels */
} Surroundings;

static void
add_if_near (GArray *rects, ImmRect rect, ImmRect reach)
{
  if (imm_rect_intersects (rect, reach))
    g_array_append_val (rects, rect);
}

static void
survey (Surroundings *self, const ImmDiagram *diagram, const GArray *labels, ImmRect reach)
{
  for (guint i = 0; i < diagram->wires->len; i++) {
    const ImmWire *wire = diagram->wires->pdata[i];

    if (!imm_rect_intersects (wire->bounds, reach))
      continue;
    for (guint p = 1; p < wire->points->len; p++)
      add_if_near (self->runs, get_run (wire->points, p), reach);
    if (wire->label.width > 0)
      add_if_near (self->solids, wire->label, reach);
  }
  for (guint i = 0; i < diagram->boxes->len; i++)
    if (!((const ImmBox *) diagram->boxes->pdata[i])->is_expanded)
      add_if_near (self->solids, ((const ImmBox *) diagram->boxes->pdata[i])->rect, reach);
  for (guint i = 0; i < labels->len; i++)
    if (g_array_index (labels, ImmMessageLabel, i).rect.width > 0)
      add_if_near (self->solids, g_array_index (labels, ImmMessageLabel, i).rect, reach);
}

/* Hiding a wire is out of the question, and hiding part of a box only costly. */
static double
rate (const Surroundings *self, ImmRect rect)
{
  ImmRect area = imm_rect_grow (rect, CLEARANCE, CLEARANCE);
  double cost = 0;

  for (guint i = 0; i < self->runs->len; i++) {
    ImmRect run = g_array_index (self->runs, ImmRect, i);

    if (imm_rect_intersects (run, area) && !is_on_way (self->travel, run, area))
      return INFINITY;
  }
  for (guint i = 0; i < self->solids->len; i++)
    cost += imm_rect_intersects (g_array_index (self->solids, ImmRect, i), rect) ? 100 : 0;
  return cost;
}

static ImmRect
find_room (const ImmDiagram *diagram, const ImmTravel *travel, const GArray *labels, ImmRect wanted,
           gboolean is_resting)
{
  g_autoptr (GArray) runs = g_array_new (FALSE, FALSE, sizeof (ImmRect));
  g_autoptr (GArray) solids = g_array_new (FALSE, FALSE, sizeof (ImmRect));
  Surroundings surroundings = { travel, runs, solids };
  int up = is_resting ? RESTING_REACH : MOVING_REACH, across = is_resting ? 2 * up : 0;
  ImmRect best = wanted;

  survey (&surroundings, diagram, labels,
          imm_rect_grow (wanted, across * STEP + CLEARANCE, up * STEP + CLEARANCE));

  double least = rate (&surroundings, wanted);
  for (int y = -up; y <= up; y++)
    for (int x = -across; x <= across; x++) {
      ImmRect rect = { wanted.x + x * STEP, wanted.y + y * STEP, wanted.width, wanted.height };
      double cost = hypot (x, y);

      if (cost < least && (cost += rate (&surroundings, rect)) < least) {
        least = cost;
        best = rect;
      }
    }
  return isfinite (least) ? best : (ImmRect){ 0 };
}

/* The point of its way that is nearest. */
static ImmPoint
find_anchor (const ImmTravel *travel, ImmPoint point)
{
  ImmPoint best = travel->points->len > 0 ? point : imm_pin_get_point (travel->sender);
  double least = INFINITY;

  for (guint i = 1; i < travel->points->len; i++) {
    ImmRect run = get_run (travel->points, i);
    ImmPoint near = { CLAMP (point.x, run.x, run.x + run.width),
                      CLAMP (point.y, run.y, run.y + run.height) };

    if (hypot (near.x - point.x, near.y - point.y) < least) {
      least = hypot (near.x - point.x, near.y - point.y);
      best = near;
    }
  }
  return best;
}

static void
clear_label (gpointer label)
{
  g_free (((ImmMessageLabel *) label)->text);
}

GArray *
imm_message_labels_new (const ImmDiagram *diagram, GPtrArray *travels, double progress)
{
  GArray *labels = g_array_new (FALSE, FALSE, sizeof (ImmMessageLabel));

  g_array_set_clear_func (labels, clear_label);
  for (guint i = 0; i < travels->len; i++) {
    const ImmTravel *travel = travels->pdata[i];
    ImmMessageLabel label = { .text = imm_lettering_shorten (
                                  imm_travel_get_label (travel, progress), MAX_TEXT_WIDTH) };
    double width = fmax (
        fmin (imm_lettering_measure (IMM_FONT_VALUE, label.text), MAX_TEXT_WIDTH) + 10, HEIGHT);
    ImmPoint at = imm_travel_get_point (travel, progress, width);

    label.rect = find_room (diagram, travel, labels,
                            (ImmRect){ at.x - width / 2, at.y - HEIGHT / 2.0, width, HEIGHT },
                            progress >= 1);
    /* At rest it points at the arrowhead, which is on no other wire. */
    label.anchor = find_anchor (travel, progress >= 1 ? imm_travel_get_point (travel, 1, 0) : at);
    g_array_append_val (labels, label);
  }
  return labels;
}
