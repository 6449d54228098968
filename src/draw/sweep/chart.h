/* A sweep's means and confidence intervals against one factor, with a series for each combination
 * of the others. */
#pragma once

#include "draw/theme.h"
#include "study/sweep/sweep.h"

typedef struct ImmSweepChart ImmSweepChart;

#define IMM_ALL_MEASURES (-1)

/* The factor that suits the horizontal axis best, or -1 if there is none. */
int imm_sweep_chart_suggest_factor (const ImmSweep *sweep);

/* It borrows the sweep. */
ImmSweepChart *imm_sweep_chart_new (const ImmSweep *sweep, int factor, int measure);
void imm_sweep_chart_free (ImmSweepChart *self);

/* From (0, 0), on the caller's background; several measures go below one another. */
void imm_sweep_chart_draw (const ImmSweepChart *self, cairo_t *cr, const ImmTheme *theme,
                           double width, double height);
/* As SVG, PDF or PNG. */
gboolean imm_sweep_chart_write (const ImmSweepChart *self, const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmSweepChart, imm_sweep_chart_free)
