#include "draw/phase-graph/layout.h"

#include "draw/graphviz.h"

#include <math.h>

#define START_SIZE 9.0
#define LOOP_ROOM 30.0

static void
reserve_label (Agraph_t *graph, Agedge_t *edge, ImmFigureBox box)
{
  imm_graphviz_reserve_label (graph, edge, box.width + 2 * IMM_LABEL_PADDING,
                              box.height + IMM_LABEL_PADDING);
}

/* The bubble, with room above it for its loops and their labels. */
static Agnode_t *
add_phase (const ImmPhaseFigure *self, Agraph_t *graph, int phase)
{
  ImmFigureBox room = self->bubbles[phase];

  for (guint i = 0; i < self->arrows->len; i++) {
    const ImmPhaseEdge *edge = imm_phase_figure_get_first_edge (self, i);
    ImmFigureBox label = imm_figure_arrow_measure_label (imm_phase_figure_get_arrow (self, i));

    if (edge->from == phase && edge->to == phase) {
      room.width = MAX (room.width, label.width / 2);
      room.height += LOOP_ROOM + label.height;
    }
  }
  return imm_graphviz_add_node (graph, room.width, room.height);
}

static Agraph_t *
open_graph (void)
{
  Agraph_t *graph = agopen ("phases", Agdirected, NULL);

  imm_graphviz_set (graph, "rankdir", "LR");
  imm_graphviz_set (graph, "nodesep", "35e-2");
  imm_graphviz_set (graph, "ranksep", "4e-1");
  return graph;
}

gboolean
imm_phase_figure_place_in_ranks (ImmPhaseFigure *self)
{
  GVC_t *context = imm_graphviz_lock ();
  gboolean done;
  guint n_phases = self->graph->phases->len;
  Agraph_t *graph = open_graph ();
  g_autofree Agnode_t **nodes = g_new (Agnode_t *, n_phases + 1);

  /* The start comes first, so that the layout reads from it. */
  nodes[0] = imm_graphviz_add_node (graph, START_SIZE, START_SIZE);
  for (guint i = 0; i < n_phases; i++)
    nodes[i + 1] = add_phase (self, graph, (int) i);
  for (guint i = 0; i < self->arrows->len; i++) {
    const ImmPhaseEdge *edge = imm_phase_figure_get_first_edge (self, i);
    const ImmFigureArrow *arrow = imm_phase_figure_get_arrow (self, i);
    Agedge_t *line = edge->from != edge->to
                         ? agedge (graph, nodes[edge->from + 1], nodes[edge->to + 1], NULL, TRUE)
                         : NULL;

    if (line != NULL && arrow->rows->len > 0)
      reserve_label (graph, line, imm_figure_arrow_measure_label (arrow));
  }

  done = gvLayout (context, graph, "dot") == 0;
  for (guint i = 0; done && i < n_phases; i++) {
    self->bubbles[i].x = round (ND_coord (nodes[i + 1]).x - ND_coord (nodes[1]).x);
    self->bubbles[i].y = round (ND_coord (nodes[1]).y - ND_coord (nodes[i + 1]).y);
  }
  if (done)
    gvFreeLayout (context, graph);
  agclose (graph);
  imm_graphviz_unlock ();
  return done;
}
