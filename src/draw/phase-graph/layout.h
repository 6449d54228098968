/* Places a figure's bubbles, arrows and labels with Graphviz's dot. */
#pragma once

#include "draw/phase-graph/figure.h"

/* The sizes of the bubbles and the rows are given. */
void imm_phase_figure_lay_out (ImmPhaseFigure *self);
