#include "draw/phase-graph/layout.h"

#include "draw/graphviz.h"

#include <math.h>

#define POINTS_PER_INCH_REAL 72.0
#define MARGIN 16.0
#define LABEL_PADDING 5.0
#define LOOP_WIDTH 30.0
#define LOOP_HEIGHT 27.0
#define START_SIZE 9.0
/* Beyond this many arrows, dot gets less time to search for the best order and positions. */
#define MANY_ARROWS 60

static void
set_attribute (void *object, const char *name, const char *value)
{
  agsafeset (object, (char *) name, (char *) value, "");
}

static Agnode_t *
add_node (Agraph_t *graph, double width, double height)
{
  Agnode_t *node = agnode (graph, NULL, TRUE);
  char number[G_ASCII_DTOSTR_BUF_SIZE];

  /* Graphviz reads numbers in the locale; whole ones with an exponent read the same in all. */
  g_snprintf (number, sizeof number, "%de-3", (int) (1000 * width / POINTS_PER_INCH_REAL));
  set_attribute (node, "width", number);
  g_snprintf (number, sizeof number, "%de-3", (int) (1000 * height / POINTS_PER_INCH_REAL));
  set_attribute (node, "height", number);
  set_attribute (node, "fixedsize", "true");
  set_attribute (node, "label", "");
  return node;
}

static ImmFigureArrow *
get_arrow (ImmPhaseFigure *self, guint index)
{
  return &g_array_index (self->arrows, ImmFigureArrow, index);
}

static const ImmPhaseEdge *
get_first_edge (ImmPhaseFigure *self, guint arrow)
{
  return imm_phase_graph_get_edge (self->graph,
                                   g_array_index (get_arrow (self, arrow)->edges, int, 0));
}

/* Where labels take several rows, a gap tells them apart. */
static double
get_gap_above (const ImmFigureArrow *arrow, guint index)
{
  const ImmFigureRow *row = &g_array_index (arrow->rows, ImmFigureRow, index);

  return index > 0 && row[-1].edge != row->edge && arrow->rows->len > arrow->edges->len
             ? LABEL_PADDING
             : 0;
}

static ImmFigureBox
measure_label (const ImmFigureArrow *arrow)
{
  ImmFigureBox whole = { 0 };

  for (guint i = 0; i < arrow->rows->len; i++) {
    whole.width = MAX (whole.width, g_array_index (arrow->rows, ImmFigureRow, i).box.width);
    whole.height +=
        get_gap_above (arrow, i) + g_array_index (arrow->rows, ImmFigureRow, i).box.height;
  }
  return whole;
}

static void
place_label (ImmFigureArrow *arrow, ImmFigurePoint top)
{
  for (guint i = 0; i < arrow->rows->len; i++) {
    ImmFigureBox *box = &g_array_index (arrow->rows, ImmFigureRow, i).box;

    top.y += get_gap_above (arrow, i) + box->height;
    box->x = top.x;
    box->y = top.y - box->height / 2;
  }
}

/* An empty table keeps room for the label, so no text of the user's reaches Graphviz. */
static void
reserve_label (Agraph_t *graph, Agedge_t *edge, ImmFigureBox box)
{
  g_autofree char *table = g_strdup_printf (
      "<TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"0\" FIXEDSIZE=\"TRUE\" WIDTH=\"%d\" "
      "HEIGHT=\"%d\"><TR><TD></TD></TR></TABLE>",
      (int) MIN (box.width + 2 * LABEL_PADDING, G_MAXINT16),
      (int) MIN (box.height + LABEL_PADDING, G_MAXINT16));
  char *html = agstrdup_html (graph, table);

  set_attribute (edge, "label", html);
  agstrfree (graph, html);
}

static ImmFigurePoint
convert (Agraph_t *graph, pointf point)
{
  return (ImmFigurePoint){ MARGIN + point.x - GD_bb (graph).LL.x,
                           MARGIN + GD_bb (graph).UR.y - point.y };
}

static void
read_arrow (Agraph_t *graph, Agedge_t *edge, ImmFigureArrow *arrow)
{
  const bezier *spline = ED_spl (edge) != NULL ? &ED_spl (edge)->list[0] : NULL;
  ImmFigurePoint place;

  for (int i = 0; spline != NULL && i < (int) spline->size; i++) {
    place = convert (graph, spline->list[i]);
    g_array_append_val (arrow->curve, place);
    arrow->tip = spline->eflag ? convert (graph, spline->ep) : place;
  }
  if (ED_label (edge) == NULL)
    return;
  place = convert (graph, ED_label (edge)->pos);
  place.y -= measure_label (arrow).height / 2;
  place_label (arrow, place);
}

/* Dot nests a phase's loops so that they cross each other's labels. So it is given one loop with
 * room for all the labels side by side, and the loops themselves are drawn here. */

static gboolean
is_loop (ImmPhaseFigure *self, guint arrow, int phase)
{
  return get_first_edge (self, arrow)->from == phase && get_first_edge (self, arrow)->to == phase;
}

static double
measure_loop (const ImmFigureArrow *arrow)
{
  return MAX (measure_label (arrow).width, LOOP_WIDTH) + 3 * LABEL_PADDING;
}

static ImmFigureBox
measure_loops (ImmPhaseFigure *self, int phase)
{
  ImmFigureBox room = { 0 };

  for (guint i = 0; i < self->arrows->len; i++)
    if (is_loop (self, i, phase)) {
      room.width += measure_loop (get_arrow (self, i));
      room.height = MAX (room.height, measure_label (get_arrow (self, i)).height + LABEL_PADDING);
    }
  return room;
}

static void
reserve_loops (Agraph_t *graph, Agnode_t *node, ImmFigureBox room)
{
  Agraph_t *rank = agsubg (graph, NULL, TRUE);

  reserve_label (graph, agedge (graph, node, node, NULL, TRUE), room);
  /* Only a node makes its column wider. */
  set_attribute (rank, "rank", "same");
  agsubnode (rank, node, TRUE);
  agsubnode (rank, add_node (graph, MAX (1, room.width - 8 * LABEL_PADDING), 1), TRUE);
}

/* The angle is clockwise from the top. */
static ImmFigurePoint
go_out (ImmFigureBox bubble, double angle, double distance)
{
  return (ImmFigurePoint){ bubble.x + sin (angle) * (bubble.width / 2 + distance),
                           bubble.y - cos (angle) * (bubble.height / 2 + distance) };
}

static void
place_loops (ImmPhaseFigure *self, int phase)
{
  ImmFigureBox bubble = self->bubbles[phase];
  double left = bubble.x - measure_loops (self, phase).width / 2;
  double spread = LOOP_WIDTH / bubble.width * 0.7;

  for (guint i = 0; i < self->arrows->len; i++) {
    ImmFigureArrow *arrow = get_arrow (self, i);
    double x = left + measure_loop (arrow) / 2;
    double angle = CLAMP ((x - bubble.x) / LOOP_WIDTH, -1, 1) * 0.62;
    ImmFigurePoint curve[] = { go_out (bubble, angle - spread, 0),
                               go_out (bubble, angle - 1.3 * spread, 1.3 * LOOP_HEIGHT),
                               go_out (bubble, angle + 1.3 * spread, 1.3 * LOOP_HEIGHT),
                               go_out (bubble, angle + 1.1 * spread, 9) };

    if (!is_loop (self, i, phase))
      continue;
    g_array_append_vals (arrow->curve, curve, G_N_ELEMENTS (curve));
    arrow->tip = go_out (bubble, angle + spread, 0);
    place_label (arrow,
                 (ImmFigurePoint){ x, bubble.y - bubble.height / 2 - LOOP_HEIGHT * cos (angle) -
                                          measure_label (arrow).height });
    left += measure_loop (arrow);
  }
}

static Agraph_t *
open_graph (guint n_arrows)
{
  Agraph_t *graph = agopen ("phases", Agdirected, NULL);

  set_attribute (graph, "rankdir", "LR");
  set_attribute (graph, "nodesep", "35e-2");
  set_attribute (graph, "ranksep", "4e-1");
  if (n_arrows > MANY_ARROWS) {
    set_attribute (graph, "nslimit", "2");
    set_attribute (graph, "mclimit", "2e-1");
  }
  return graph;
}

static void
lay_out_with_dot (ImmPhaseFigure *self, GVC_t *context)
{
  guint n_phases = self->graph->phases->len;
  Agraph_t *graph = open_graph (self->arrows->len);
  g_autofree Agnode_t **nodes = g_new (Agnode_t *, n_phases + 1);
  g_autofree Agedge_t **edges = g_new (Agedge_t *, self->arrows->len);

  /* The start comes first, so that the layout reads from it. */
  nodes[0] = add_node (graph, START_SIZE, START_SIZE);
  for (guint i = 0; i < n_phases; i++)
    nodes[i + 1] = add_node (graph, self->bubbles[i].width, self->bubbles[i].height);
  for (guint i = 0; i < self->arrows->len; i++) {
    const ImmPhaseEdge *edge = get_first_edge (self, i);

    edges[i] = edge->from != edge->to
                   ? agedge (graph, nodes[edge->from + 1], nodes[edge->to + 1], NULL, TRUE)
                   : NULL;
    if (edges[i] != NULL && get_arrow (self, i)->rows->len > 0)
      reserve_label (graph, edges[i], measure_label (get_arrow (self, i)));
  }
  for (int phase = 0; phase < (int) n_phases; phase++)
    if (measure_loops (self, phase).width > 0)
      reserve_loops (graph, nodes[phase + 1], measure_loops (self, phase));

  if (gvLayout (context, graph, "dot") == 0) {
    for (guint i = 0; i < n_phases; i++) {
      ImmFigurePoint middle = convert (graph, ND_coord (nodes[i + 1]));

      self->bubbles[i].x = middle.x;
      self->bubbles[i].y = middle.y;
      place_loops (self, (int) i);
    }
    for (guint i = 0; i < self->arrows->len; i++)
      if (edges[i] != NULL)
        read_arrow (graph, edges[i], get_arrow (self, i));
    self->width = GD_bb (graph).UR.x - GD_bb (graph).LL.x + 2 * MARGIN;
    self->height = GD_bb (graph).UR.y - GD_bb (graph).LL.y + 2 * MARGIN;
    gvFreeLayout (context, graph);
  } else {
    g_array_set_size (self->arrows, 0);
  }
  agclose (graph);
}

static void
lay_out_in_rows (ImmPhaseFigure *self)
{
  guint n_phases = self->graph->phases->len;
  guint columns = (guint) ceil (sqrt (n_phases));
  guint rows = (n_phases + columns - 1) / columns;
  double pitch = 0;

  for (guint i = 0; i < n_phases; i++)
    pitch = MAX (pitch, self->bubbles[i].width + MARGIN);
  for (guint i = 0; i < n_phases; i++) {
    guint row = i / columns;

    self->bubbles[i].x = pitch * (i % columns + 0.5);
    self->bubbles[i].y = pitch * (row + 0.5);
  }
  self->width = pitch * columns;
  self->height = pitch * rows;
}

void
imm_phase_figure_lay_out (ImmPhaseFigure *self)
{
  if (self->arrows->len > 0) {
    lay_out_with_dot (self, imm_graphviz_lock ());
    imm_graphviz_unlock ();
  }
  if (self->arrows->len == 0)
    lay_out_in_rows (self);
}
