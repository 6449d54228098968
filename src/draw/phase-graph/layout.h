/* Places a figure's bubbles, arrows and labels, given the sizes of the bubbles and the rows. */
#pragma once

#include "draw/phase-graph/figure.h"

#define IMM_FIGURE_MARGIN 16.0
#define IMM_LABEL_PADDING 5.0

/* These three place only the bubbles. The first does it as imm_phase_figure_new () says, and gives
 * FALSE if no phase has a place. */
gboolean imm_phase_figure_use_places (ImmPhaseFigure *self, GHashTable *earlier);
/* In ranks, with Graphviz's dot. FALSE, with nothing placed, if that fails. */
gboolean imm_phase_figure_place_in_ranks (ImmPhaseFigure *self);
/* For large graphs, on which dot takes minutes and gives a tangle. */
void imm_phase_figure_place_in_ring (ImmPhaseFigure *self);

static inline ImmFigureArrow *
imm_phase_figure_get_arrow (const ImmPhaseFigure *self, guint index)
{
  return &g_array_index (self->arrows, ImmFigureArrow, index);
}

static inline const ImmPhaseEdge *
imm_phase_figure_get_first_edge (const ImmPhaseFigure *self, guint arrow)
{
  return imm_phase_graph_get_edge (
      self->graph, g_array_index (imm_phase_figure_get_arrow (self, arrow)->edges, int, 0));
}

/* `along` runs from 0 to 1. */
ImmFigurePoint imm_figure_arrow_follow (const ImmFigureArrow *arrow, double along);
ImmFigureBox imm_figure_arrow_measure_label (const ImmFigureArrow *arrow);
void imm_figure_arrow_place_label (ImmFigureArrow *arrow, ImmFigurePoint top);
