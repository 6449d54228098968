/* The numbers of a sweep's plot. For the files of this folder. */
#pragma once

#include "draw/plot/plot.h"
#include "draw/sweep/chart.h"

#define IMM_MOST_CURVES 12

struct ImmSweepChart {
  const ImmSweep *sweep;
  ImmSweepChartChoice choice;
  const ImmFactor *factor;    /* along x; NULL if there is none */
  guint first_level;          /* 1 leaves out a "pruned away" that never occurs */
  const ImmMeasure *measures; /* those that it shows */
  guint n_measures;
  char *title;
  gboolean is_cut;   /* there are more series than it shows */
  GPtrArray *names;  /* per series */
  GPtrArray *points; /* GArray of ImmPlotPoint: per series, and in that per measure */
};

static inline GArray *
imm_sweep_chart_get_points (const ImmSweepChart *self, guint series, guint measure)
{
  return self->points->pdata[series * self->n_measures + measure];
}

/* Otherwise a point's x is the place of its level, from the first on. */
static inline gboolean
imm_sweep_chart_has_numeric_x (const ImmSweepChart *self)
{
  return self->choice.kind > IMM_SWEEP_HEAT_MAP ||
         (self->choice.kind == IMM_SWEEP_CURVES && self->factor && self->factor->numbers);
}

const char *imm_sweep_chart_name_x (const ImmSweepChart *self);
/* Of an x that is not numeric. */
const char *imm_sweep_chart_name_level (const ImmSweepChart *self, double x);

void imm_sweep_heat_map_draw (const ImmSweepChart *self, cairo_t *cr, const ImmTheme *theme,
                              double width, double height);
