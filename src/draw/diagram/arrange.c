/* Automatic places. Graphviz decides the columns and the order within them; the spacing and the
 * straightening of wires are done here, on the grid. */
#include "draw/diagram/dot.h"
#include "draw/diagram/layout.h"

#include <math.h>

/* Past these Graphviz can take seconds, and boxes are put in rows instead. */
#define MAX_DOT_BOXES 80
#define MAX_DOT_EDGES 200

#define COLUMN_GAP 80
#define ROW_GAP 40
#define MAX_LANES 14
#define MAX_STRAIGHTENING 80
#define MAX_UNWIRED_IN_A_ROW 4

typedef struct {
  const ImmBox *const *boxes;
  guint n_boxes;
  GPtrArray *wires;
  ImmPoint *places;
  guint *columns;
} Arrangement;

static int
position_of (const ImmPin *pin)
{
  if (pin->box->kind != IMM_BOX_COMPONENT)
    return IMM_SELF;
  return (int) imm_instance_get_position (pin->box->instance);
}

static void
arrange_in_rows (Arrangement *self)
{
  guint per_row = MAX (MAX_UNWIRED_IN_A_ROW, (guint) ceil (sqrt (self->n_boxes)));
  ImmPoint next = { 0, 0 };
  double width = 0;
  double height = 0;

  for (guint i = 0; i < self->n_boxes; i++)
    if (!self->boxes[i]->is_expanded)
      width = MAX (width, self->boxes[i]->rect.width);
  for (guint i = 0; i < self->n_boxes; i++) {
    if (i > 0 && i % per_row == 0) {
      next = (ImmPoint){ 0, next.y + height + ROW_GAP + 2 * IMM_SCENE_GRID };
      height = 0;
    }
    self->places[i] = next;
    next.x += MAX (width, self->boxes[i]->rect.width) + COLUMN_GAP;
    height = MAX (height, self->boxes[i]->rect.height);
  }
}

static void
append_node (GString *graph, int position, const char *own_port)
{
  if (position == IMM_SELF)
    g_string_append (graph, own_port);
  else
    g_string_append_printf (graph, "n%d", position);
}

/* NULL if it is too large. It holds no user's text, and no decimal point for a locale to misread.
 * Graphviz breaks loops in the order of the nodes, so the components come first. */
static char *
describe_graph (const Arrangement *self)
{
  g_autoptr (GHashTable) edges = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GString) graph = g_string_new (
      "digraph { rankdir=LR; splines=\"\"; nodesep=\"56e-2\"; nslimit=4; nslimit1=4;"
      "node [shape=box, fixedsize=true, label=\"\", width=\"1e-1\", height=\"1e-1\"];");

  for (guint i = 0; i < self->n_boxes; i++)
    g_string_append_printf (graph, "n%u [width=1, height=\"%de-3\"];", i,
                            (int) (self->boxes[i]->rect.height * 1000 / 72));
  for (guint i = 0; i < self->wires->len; i++) {
    const ImmWire *wire = self->wires->pdata[i];
    gsize start = graph->len;
    append_node (graph, position_of (wire->source), "inputs");
    g_string_append (graph, " -> ");
    append_node (graph, position_of (wire->target), "outputs");
    g_string_append (graph, wire->kind == IMM_WIRE_INTERNAL ? " [weight=4];" : ";");
    if (!g_hash_table_add (edges, g_strdup (graph->str + start)))
      g_string_truncate (graph, start);
  }
  if (g_hash_table_size (edges) > MAX_DOT_EDGES)
    return NULL;
  return g_strconcat (graph->str, "}", NULL);
}

/* Numbers the distinct x from the left, and tells how many there are. */
static guint
find_columns (Arrangement *self)
{
  double done = -INFINITY;

  for (guint column = 0;; column++) {
    double x = INFINITY;
    for (guint i = 0; i < self->n_boxes; i++)
      if (self->places[i].x > done)
        x = MIN (x, self->places[i].x);
    if (isinf (x))
      return column;
    for (guint i = 0; i < self->n_boxes; i++)
      if (self->places[i].x > done && self->places[i].x <= x + 1)
        self->columns[i] = column;
    done = x + 1;
  }
}

/* Each source that leaves this column or feeds the next may need an upright lane of its own. */
static double
gap_after (const Arrangement *self, guint column)
{
  g_autoptr (GHashTable) sources = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < self->wires->len; i++) {
    const ImmWire *wire = self->wires->pdata[i];
    int source = position_of (wire->source);
    int target = position_of (wire->target);
    if ((source != IMM_SELF && self->columns[source] == column) ||
        (target != IMM_SELF && self->columns[target] == column + 1))
      g_hash_table_add (sources, (gpointer) wire->source);
  }
  return COLUMN_GAP + IMM_SCENE_GRID * MIN (g_hash_table_size (sources), MAX_LANES);
}

/* The smallest move, of one box or with -1 of any in the column, that straightens a wire from the
 * column before. */
static double
find_straightening (const Arrangement *self, guint column, int only)
{
  double best = INFINITY;

  for (guint i = 0; i < self->wires->len; i++) {
    const ImmWire *wire = self->wires->pdata[i];
    int source = position_of (wire->source);
    int target = position_of (wire->target);
    if (wire->kind != IMM_WIRE_INTERNAL || self->columns[target] != column ||
        self->columns[source] + 1 != column || (only >= 0 && target != only))
      continue;

    double move = self->places[source].y + wire->source->offset - self->places[target].y -
                  wire->target->offset;
    if (fabs (move) < fabs (best))
      best = move;
  }
  return fabs (best) <= MAX_STRAIGHTENING ? best : 0;
}

static gboolean
has_room (const Arrangement *self, guint box, double y)
{
  for (guint i = 0; i < self->n_boxes; i++)
    if (i != box && self->columns[i] == self->columns[box] &&
        y < self->places[i].y + self->boxes[i]->rect.height + ROW_GAP &&
        self->places[i].y < y + self->boxes[box]->rect.height + ROW_GAP)
      return FALSE;
  return TRUE;
}

/* Gives the width of the column. */
static double
settle_column (Arrangement *self, guint column, double x)
{
  double move = find_straightening (self, column, -1);
  double width = 0;

  for (guint i = 0; i < self->n_boxes; i++)
    if (self->columns[i] == column) {
      self->places[i] = (ImmPoint){ x, self->places[i].y + move };
      width = MAX (width, self->boxes[i]->rect.width);
    }
  for (guint i = 0; i < self->n_boxes; i++)
    if (self->columns[i] == column) {
      double y = self->places[i].y + find_straightening (self, column, (int) i);
      if (has_room (self, i, y))
        self->places[i].y = y;
    }
  return width;
}

static void
arrange_in_columns (Arrangement *self)
{
  guint n_columns = find_columns (self);
  double x = 0;
  double top = INFINITY;

  for (guint i = 0; i < self->n_boxes; i++)
    self->places[i].y = imm_snap_to_grid (self->places[i].y - self->boxes[i]->rect.height / 2);
  for (guint column = 0; column < n_columns; column++)
    x += settle_column (self, column, x) + gap_after (self, column);
  for (guint i = 0; i < self->n_boxes; i++)
    top = MIN (top, self->places[i].y);
  for (guint i = 0; i < self->n_boxes; i++)
    self->places[i].y -= top;
}

ImmPoint *
imm_layout_arrange (GPtrArray *components, GPtrArray *wires)
{
  g_autofree guint *columns = g_new0 (guint, components->len);
  Arrangement self = { (const ImmBox *const *) components->pdata, components->len, wires,
                       g_new0 (ImmPoint, components->len), columns };
  g_autofree char *graph = NULL;

  if (self.n_boxes > 1 && self.n_boxes <= MAX_DOT_BOXES && wires->len > 0)
    graph = describe_graph (&self);
  if (graph != NULL && imm_dot_lay_out (graph, self.places, self.n_boxes))
    arrange_in_columns (&self);
  else
    arrange_in_rows (&self);
  return self.places;
}
