#include "draw/phase-graph/layout.h"

#include "draw/graphviz.h"

#include <math.h>

#define POINTS_PER_INCH_REAL 72.0
#define MARGIN 16.0
#define LABEL_PADDING 5.0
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

static ImmFigureBox
measure_label (const ImmFigureArrow *arrow)
{
  ImmFigureBox box = { 0 };

  for (guint i = 0; i < arrow->rows->len; i++) {
    box.width = MAX (box.width, g_array_index (arrow->rows, ImmFigureRow, i).box.width);
    box.height += g_array_index (arrow->rows, ImmFigureRow, i).box.height;
  }
  return box;
}

/* An empty table keeps room for the label, so no text of the user's reaches Graphviz. */
static void
reserve_label (Agraph_t *graph, Agedge_t *edge, const ImmFigureArrow *arrow)
{
  ImmFigureBox box = measure_label (arrow);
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
  for (guint i = 0; i < arrow->rows->len; i++) {
    ImmFigureBox *box = &g_array_index (arrow->rows, ImmFigureRow, i).box;

    box->x = place.x;
    box->y = place.y + box->height / 2;
    place.y += box->height;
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
    const ImmFigureArrow *arrow = &g_array_index (self->arrows, ImmFigureArrow, i);
    const ImmPhaseEdge *edge =
        imm_phase_graph_get_edge (self->graph, g_array_index (arrow->edges, int, 0));

    edges[i] = agedge (graph, nodes[edge->from + 1], nodes[edge->to + 1], NULL, TRUE);
    if (arrow->rows->len > 0)
      reserve_label (graph, edges[i], arrow);
  }

  if (gvLayout (context, graph, "dot") == 0) {
    for (guint i = 0; i < n_phases; i++) {
      ImmFigurePoint middle = convert (graph, ND_coord (nodes[i + 1]));

      self->bubbles[i].x = middle.x;
      self->bubbles[i].y = middle.y;
    }
    for (guint i = 0; i < self->arrows->len; i++)
      read_arrow (graph, edges[i], &g_array_index (self->arrows, ImmFigureArrow, i));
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
