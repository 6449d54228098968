/* The picture of a graph of reachable states, from the top down. */
#pragma once

#include "draw/theme.h"
#include "study/explore/state-graph.h"

typedef struct {
  double width;
  double height;

  /*< private >*/
  GArray *boxes;
  GArray *arrows;
} ImmStateFigure;

/* On any thread. It is made for the theme's size of type. NULL if Graphviz fails. */
ImmStateFigure *imm_state_figure_new (const ImmStateGraph *graph, const ImmTheme *theme);
void imm_state_figure_free (ImmStateFigure *self);
void imm_state_figure_draw (const ImmStateFigure *self, cairo_t *cr, const ImmTheme *theme);
