/* The timing diagrams of the two models of a failed `same as`, one over the other: a lane for each
 * port that is used, up to the first difference, which is marked. */
#pragma once

#include "draw/theme.h"
#include "study/explore/explore.h"

/* The counterexample must have a port. */
double imm_comparison_measure_height (const ImmExploration *result, const ImmTheme *theme);
void imm_comparison_draw (cairo_t *cr, const ImmExploration *result, const ImmTheme *theme,
                          double width);
