#include "draw/diagram/routing-grid.h"

#include <math.h>

#define MARGIN 160
#define APPROACH_LENGTH 60
#define MAX_NODES 3000000
#define MAX_STEPS 150000
#define MAX_TOTAL_STEPS 6000000
/* Above this many boxes the search trades a little neatness for much speed. */
#define CROWD 60

/* In units of length. */
#define BEND_COST 30
#define CROSSING_COST 50
#define BESIDE_BOX_COST 8
#define APPROACH_COST 7
#define BESIDE_WIRE_COST 9
#define OVERLAP_COST 200

#define NO_STATE G_MAXUINT32

/* A state is a node and how it was entered: node * 2 + upright. */
typedef struct {
  guint32 search; /* the rest is from that search */
  guint32 cost;
  guint32 previous;
} Visit;

typedef struct {
  guint32 estimate;
  guint32 cost;
  guint32 state;
} Candidate;

struct ImmRoutingGrid {
  GArray *xs; /* int */
  GArray *ys;
  guint8 *flags;
  Visit *visits;
  guint32 *goal_of; /* by node: the last search that it was a goal of */
  GArray *heap;     /* Candidate */
  guint32 search;
  ImmPoint aim;
  double greed;
  guint steps_left;
};

static int
compare_ranges (gconstpointer a, gconstpointer b)
{
  double first = ((const ImmPoint *) a)->x;
  double second = ((const ImmPoint *) b)->x;

  return (first > second) - (first < second);
}

static GArray *
list_lines (GPtrArray *boxes, GPtrArray *wires, gboolean vertical)
{
  g_autoptr (GArray) ranges = g_array_new (FALSE, FALSE, sizeof (ImmPoint));
  GArray *lines = g_array_new (FALSE, FALSE, sizeof (int));
  int next = G_MININT;

  for (guint i = 0; i < boxes->len; i++) {
    ImmRect rect = imm_rect_grow (((const ImmBox *) boxes->pdata[i])->rect, MARGIN, MARGIN);
    ImmPoint range = vertical ? (ImmPoint){ rect.x, rect.x + rect.width }
                              : (ImmPoint){ rect.y, rect.y + rect.height };
    g_array_append_val (ranges, range);
  }
  for (guint i = 0; i < wires->len; i++) {
    const GArray *points = ((const ImmWire *) wires->pdata[i])->points;

    for (guint p = 0; p < points->len; p++) {
      ImmPoint point = g_array_index (points, ImmPoint, p);
      double line = vertical ? point.x : point.y;

      g_array_append_vals (ranges, &(ImmPoint){ line - IMM_DIAGRAM_GRID, line + IMM_DIAGRAM_GRID },
                           1);
    }
  }
  g_array_sort (ranges, compare_ranges);
  for (guint i = 0; i < ranges->len; i++) {
    ImmPoint range = g_array_index (ranges, ImmPoint, i);
    for (next = MAX (next, (int) range.x); next <= range.y; next += IMM_DIAGRAM_GRID)
      g_array_append_val (lines, next);
  }
  return lines;
}

static guint
find_line (const GArray *lines, double value)
{
  guint low = 0;
  guint high = lines->len - 1;

  while (low < high) {
    guint middle = (low + high) / 2;
    if (g_array_index (lines, int, middle) < value)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static void
mark_rect (ImmRoutingGrid *self, ImmRect rect, ImmRoutingGridFlags flag)
{
  guint left = find_line (self->xs, rect.x);
  guint right = find_line (self->xs, rect.x + rect.width);
  guint bottom = find_line (self->ys, rect.y + rect.height);

  for (guint row = find_line (self->ys, rect.y); row <= bottom; row++)
    for (guint column = left; column <= right; column++)
      self->flags[row * self->xs->len + column] |= flag;
}

ImmRoutingGrid *
imm_routing_grid_new (GPtrArray *boxes, GPtrArray *wires)
{
  g_autoptr (GArray) xs = list_lines (boxes, wires, TRUE);
  g_autoptr (GArray) ys = list_lines (boxes, wires, FALSE);
  gsize n_nodes = (gsize) xs->len * ys->len;

  if (n_nodes > MAX_NODES)
    return NULL;

  ImmRoutingGrid *self = g_new0 (ImmRoutingGrid, 1);
  self->xs = g_steal_pointer (&xs);
  self->ys = g_steal_pointer (&ys);
  self->flags = g_new0 (guint8, n_nodes);
  self->visits = g_new0 (Visit, 2 * n_nodes);
  self->goal_of = g_new0 (guint32, n_nodes);
  self->heap = g_array_new (FALSE, FALSE, sizeof (Candidate));
  self->greed = boxes->len > CROWD ? 1.6 : 1;
  self->steps_left = MAX_TOTAL_STEPS;
  for (guint i = 0; i < boxes->len; i++) {
    const ImmBox *box = boxes->pdata[i];
    ImmRect rect = box->rect;
    mark_rect (self, rect, IMM_ROUTING_GRID_BOX);
    ImmRect beside = imm_rect_grow (rect, IMM_DIAGRAM_GRID, IMM_DIAGRAM_GRID);
    /* Past the ends of the outputs' stubs, so that a trunk can run by all of them. */
    beside.width += IMM_DIAGRAM_GRID;
    beside.x -= box->is_flipped ? IMM_DIAGRAM_GRID : 0;
    mark_rect (self, beside, IMM_ROUTING_GRID_BESIDE_BOX);
    if (box->n_targets > 0)
      mark_rect (self,
                 (ImmRect){ rect.x + (box->is_flipped ? rect.width : -APPROACH_LENGTH), rect.y,
                            APPROACH_LENGTH, rect.height },
                 IMM_ROUTING_GRID_APPROACH);
  }
  return self;
}

void
imm_routing_grid_free (ImmRoutingGrid *self)
{
  g_array_unref (self->xs);
  g_array_unref (self->ys);
  g_array_unref (self->heap);
  g_free (self->flags);
  g_free (self->visits);
  g_free (self->goal_of);
  g_free (self);
}

guint
imm_routing_grid_find_node (const ImmRoutingGrid *self, ImmPoint point)
{
  return find_line (self->ys, point.y) * self->xs->len + find_line (self->xs, point.x);
}

ImmPoint
imm_routing_grid_get_point (const ImmRoutingGrid *self, guint node)
{
  guint row = node / self->xs->len;

  return (ImmPoint){ g_array_index (self->xs, int, node % self->xs->len),
                     g_array_index (self->ys, int, row) };
}

guint8 *
imm_routing_grid_get_flags (ImmRoutingGrid *self)
{
  return self->flags;
}

/* Among equals the one that has come furthest, which keeps the search from fanning out. */
static gboolean
comes_first (Candidate a, Candidate b)
{
  return a.estimate != b.estimate ? a.estimate < b.estimate : a.cost > b.cost;
}

static void
push (ImmRoutingGrid *self, Candidate candidate)
{
  guint at = self->heap->len;
  Candidate *heap = &g_array_index (g_array_append_val (self->heap, candidate), Candidate, 0);

  for (; at > 0 && comes_first (candidate, heap[(at - 1) / 2]); at = (at - 1) / 2)
    heap[at] = heap[(at - 1) / 2];
  heap[at] = candidate;
}

static Candidate
pop (ImmRoutingGrid *self)
{
  Candidate *heap = &g_array_index (self->heap, Candidate, 0);
  guint length = self->heap->len - 1;
  Candidate first = heap[0];
  Candidate last = heap[length];
  guint at = 0;

  for (guint child = 1; child < length; at = child, child = 2 * at + 1) {
    if (child + 1 < length && comes_first (heap[child + 1], heap[child]))
      child++;
    if (!comes_first (heap[child], last))
      break;
    heap[at] = heap[child];
  }
  heap[at] = last;
  g_array_set_size (self->heap, length);
  return first;
}

static void
reach (ImmRoutingGrid *self, guint32 state, guint32 previous, guint32 cost)
{
  Visit *visit = &self->visits[state];

  if (visit->search == self->search && visit->cost <= cost)
    return;
  *visit = (Visit){ self->search, cost, previous };

  ImmPoint point = imm_routing_grid_get_point (self, state / 2);
  double dx = fabs (point.x - self->aim.x);
  double dy = fabs (point.y - self->aim.y);
  gboolean must_bend = state % 2 ? dx > 0 : dy > 0;
  guint32 left = (guint32) ((dx + dy) * self->greed) + (must_bend ? BEND_COST : 0);
  push (self, (Candidate){ cost + left, cost, state });
}

void
imm_routing_grid_begin (ImmRoutingGrid *self, ImmPoint aim)
{
  self->search++;
  self->aim = aim;
  g_array_set_size (self->heap, 0);
}

void
imm_routing_grid_add_start (ImmRoutingGrid *self, guint node, gboolean upright, guint cost)
{
  reach (self, node * 2 + (upright ? 1 : 0), NO_STATE, cost);
}

void
imm_routing_grid_add_goal (ImmRoutingGrid *self, guint node)
{
  self->goal_of[node] = self->search;
}

/* Two long lines one step apart read as one. Stubs do not count, and a crowd has no time for this.
 */
static gboolean
has_neighbour (const ImmRoutingGrid *self, guint node, guint upright)
{
  guint step = upright ? 1 : self->xs->len;
  ImmRoutingGridFlags along = upright ? IMM_ROUTING_GRID_UPRIGHT : IMM_ROUTING_GRID_ACROSS;
  ImmRoutingGridFlags both = IMM_ROUTING_GRID_UPRIGHT | IMM_ROUTING_GRID_ACROSS;

  return self->greed == 1 && node >= step && node + step < self->xs->len * self->ys->len &&
         ((self->flags[node - step] & both) == along || (self->flags[node + step] & both) == along);
}

static void
try_step (ImmRoutingGrid *self, Candidate from, guint node, guint upright, int length,
          gboolean may_overlap)
{
  guint8 flags = self->flags[node];
  ImmRoutingGridFlags along = upright ? IMM_ROUTING_GRID_UPRIGHT : IMM_ROUTING_GRID_ACROSS;
  ImmRoutingGridFlags athwart = upright ? IMM_ROUTING_GRID_ACROSS : IMM_ROUTING_GRID_UPRIGHT;
  gboolean is_start = self->visits[from.state].previous == NO_STATE;
  gboolean turns = from.state % 2 != upright;
  gboolean overlaps = turns && !is_start && (self->flags[from.state / 2] & along);
  guint32 cost = from.cost + (guint32) length + (turns ? BEND_COST : 0);

  if (flags & IMM_ROUTING_GRID_BOX)
    return;
  if (self->goal_of[node] == self->search) {
    cost += flags & along ? 0 : BEND_COST;
  } else {
    overlaps |= (flags & along) != 0;
    cost += flags & athwart ? CROSSING_COST : 0;
  }
  if (overlaps && !may_overlap)
    return;
  cost += overlaps ? OVERLAP_COST : 0;
  cost += flags & IMM_ROUTING_GRID_BESIDE_BOX ? BESIDE_BOX_COST : 0;
  cost += upright && (flags & IMM_ROUTING_GRID_APPROACH) ? APPROACH_COST : 0;
  cost += has_neighbour (self, node, upright) ? BESIDE_WIRE_COST : 0;
  reach (self, node * 2 + upright, from.state, cost);
}

static void
expand (ImmRoutingGrid *self, Candidate from, gboolean may_overlap)
{
  guint node = from.state / 2;
  guint width = self->xs->len;
  guint column = node % width;
  guint row = node / width;
  const int *x = &g_array_index (self->xs, int, column);
  const int *y = &g_array_index (self->ys, int, row);

  if (column + 1 < width)
    try_step (self, from, node + 1, FALSE, x[1] - x[0], may_overlap);
  if (column > 0)
    try_step (self, from, node - 1, FALSE, x[0] - x[-1], may_overlap);
  if (row + 1 < self->ys->len)
    try_step (self, from, node + width, TRUE, y[1] - y[0], may_overlap);
  if (row > 0)
    try_step (self, from, node - width, TRUE, y[0] - y[-1], may_overlap);
}

static GArray *
trace_back (const ImmRoutingGrid *self, guint32 last)
{
  guint length = 0;

  for (guint32 state = last; state != NO_STATE; state = self->visits[state].previous)
    length++;

  GArray *nodes = g_array_set_size (g_array_new (FALSE, FALSE, sizeof (guint)), length);
  for (guint32 state = last; state != NO_STATE; state = self->visits[state].previous)
    g_array_index (nodes, guint, --length) = state / 2;
  return nodes;
}

GArray *
imm_routing_grid_search (ImmRoutingGrid *self, gboolean may_overlap)
{
  for (guint steps = 0; self->heap->len > 0 && steps < MAX_STEPS && self->steps_left > 0; steps++) {
    Candidate best = pop (self);
    self->steps_left--;
    if (best.cost > self->visits[best.state].cost)
      continue;
    if (self->goal_of[best.state / 2] == self->search)
      return trace_back (self, best.state);
    expand (self, best, may_overlap);
  }
  return NULL;
}
