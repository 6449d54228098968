#include "draw/diagram/hand-routes.h"

#include "draw/diagram/layout.h"
#include "lang/arrangement.h"

#include <math.h>

#define STUB (IMM_LAYOUT_STUB * IMM_DIAGRAM_GRID)

static GArray *
new_points (void)
{
  return g_array_new (FALSE, FALSE, sizeof (ImmPoint));
}

static ImmPoint
get_point (const GArray *points, guint index)
{
  return g_array_index (points, ImmPoint, index);
}

GArray *
imm_route_read_points (const ImmNode *route)
{
  const ImmNode *list = route->children[IMM_ROUTE_NODE_POINTS];
  GArray *points = new_points ();

  for (guint i = 0; list != NULL && i < MIN (list->n_children, IMM_ROUTE_MAX_POINTS); i++) {
    ImmPoint point = { 0, 0 };

    imm_node_read_pair (list->children[i], &point.x, &point.y);
    point = (ImmPoint){ imm_tame_place (point.x), imm_tame_place (point.y) };
    g_array_append_val (points, point);
  }
  return points;
}

/* Drops the corner before it if the wire does not turn there. */
static void
go_to (GArray *corners, double x, double y)
{
  guint n = corners->len;

  if (n >= 2 && ((get_point (corners, n - 2).x == x && get_point (corners, n - 1).x == x) ||
                 (get_point (corners, n - 2).y == y && get_point (corners, n - 1).y == y)))
    g_array_set_size (corners, --n);
  if (n == 0 || get_point (corners, n - 1).x != x || get_point (corners, n - 1).y != y)
    g_array_append_vals (corners, &(ImmPoint){ x, y }, 1);
}

static double
keep_clear (const ImmPin *pin, double x)
{
  double side = imm_pin_get_side (pin), edge = imm_pin_get_point (pin).x;

  return edge + side * fmax (side * (x - edge), STUB);
}

static gboolean
passes_under (const GArray *corners, const GPtrArray *boxes)
{
  for (guint i = 1; i < corners->len; i++)
    for (guint b = 0; b < boxes->len; b++)
      if (imm_rect_intersects (imm_rect_around (get_point (corners, i - 1), get_point (corners, i)),
                               imm_rect_grow (((const ImmBox *) boxes->pdata[b])->rect, 0, 1)))
        return TRUE;
  return FALSE;
}

GArray *
imm_route_trace (const ImmWire *wire, const GArray *points, const GPtrArray *boxes)
{
  ImmPoint at = imm_pin_get_point (wire->source), end = imm_pin_get_point (wire->target);
  g_autoptr (GArray) corners = new_points ();

  go_to (corners, at.x, at.y);
  for (guint i = 0; i < points->len; i++) {
    ImmPoint next = get_point (points, i);

    if (i == 0)
      next.x = keep_clear (wire->source, next.x);
    if (i == points->len - 1)
      next = (ImmPoint){ keep_clear (wire->target, next.x), end.y };
    go_to (corners, next.x, at.y);
    go_to (corners, next.x, next.y);
    at = next;
  }
  go_to (corners, end.x, end.y);
  if (points->len == 0 || corners->len < 2 || passes_under (corners, boxes))
    return NULL;

  ImmPoint second = get_point (corners, 1), last = get_point (corners, corners->len - 2);
  return keep_clear (wire->source, second.x) == second.x &&
                 keep_clear (wire->target, last.x) == last.x
             ? g_steal_pointer (&corners)
             : NULL;
}

GArray *
imm_route_move_segment (const ImmWire *wire, guint segment, ImmPoint by)
{
  g_autoptr (GArray) corners = new_points ();
  GArray *points = new_points ();
  ImmPoint from = get_point (wire->points, segment), to = get_point (wire->points, segment + 1);
  guint last = wire->points->len - 1;

  by = from.y == to.y ? (ImmPoint){ 0, by.y } : (ImmPoint){ by.x, 0 };
  if (segment == 0)
    from.x = keep_clear (wire->source, from.x);
  if (segment + 1 == last)
    to.x = keep_clear (wire->target, to.x);
  for (guint i = 0; i <= last; i++) {
    if (i == segment + 1) {
      go_to (corners, from.x, from.y);
      go_to (corners, from.x + by.x, from.y + by.y);
      go_to (corners, to.x + by.x, to.y + by.y);
      go_to (corners, to.x, to.y);
    }
    go_to (corners, get_point (wire->points, i).x, get_point (wire->points, i).y);
  }
  /* One point for each upright segment. The last one's far end is the target's business. */
  for (guint i = 1; i + 1 < corners->len; i++)
    if (get_point (corners, i - 1).x == get_point (corners, i).x)
      g_array_append_val (points,
                          g_array_index (corners, ImmPoint, i + 2 < corners->len ? i : i - 1));
  return points;
}

ImmRect
imm_wire_get_segment (const ImmWire *self, guint segment)
{
  return imm_rect_around (get_point (self->points, segment), get_point (self->points, segment + 1));
}

guint
imm_wire_find_nearest_segment (const ImmWire *self, ImmPoint point)
{
  double least = INFINITY;
  guint nearest = 0;

  for (guint i = 0; i + 1 < self->points->len; i++) {
    ImmRect run = imm_wire_get_segment (self, i);
    double distance = MAX (MAX (run.x - point.x, point.x - run.x - run.width),
                           MAX (run.y - point.y, point.y - run.y - run.height));

    if (distance < least) {
      least = distance;
      nearest = i;
    }
  }
  return nearest;
}
