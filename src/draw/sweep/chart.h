/* The plots of a sweep, as pictures and as CSV. */
#pragma once

#include "draw/theme.h"
#include "study/sweep/sweep.h"

typedef struct ImmSweepChart ImmSweepChart;

typedef enum {
  IMM_SWEEP_CURVES,     /* means against one factor, with a series for each mix of the others */
  IMM_SWEEP_HEAT_MAP,   /* means against one factor across, and the others upward */
  IMM_SWEEP_DIFFERENCE, /* one design less another, seed by seed */
  IMM_SWEEP_SERIES,     /* a watch over time, with a series for each design */
} ImmSweepChartKind;

#define IMM_N_SWEEP_CHARTS (IMM_SWEEP_SERIES + 1)
#define IMM_ALL_MEASURES (-1)

/* What its kind does not need is not read. */
typedef struct {
  ImmSweepChartKind kind;
  int factor;  /* -1 if there is none */
  int measure; /* or a watch. Curves and series can have IMM_ALL_MEASURES. */
  guint design;
  guint other;
} ImmSweepChartChoice;

typedef struct {
  double x;
  double y;
} ImmSweepPointer;

gboolean imm_sweep_chart_is_possible (const ImmSweep *sweep, ImmSweepChartKind kind);
/* The factor that suits the horizontal axis best, or -1 if there is none. */
int imm_sweep_chart_suggest_factor (const ImmSweep *sweep);
/* "servers = 2, fifo": its levels of the factors that vary. */
char *imm_sweep_name_design (const ImmSweep *sweep, guint design);

/* Both borrow the sweep. The first gives curves, or if the sweep has only watches their series. */
ImmSweepChart *imm_sweep_chart_new (const ImmSweep *sweep, int factor, int measure);
ImmSweepChart *imm_sweep_chart_new_for (const ImmSweep *sweep, const ImmSweepChartChoice *choice);
void imm_sweep_chart_free (ImmSweepChart *self);

/* From (0, 0), on the caller's background; several measures go below one another. With a pointer,
 * it shows the values there. */
void imm_sweep_chart_draw (const ImmSweepChart *self, cairo_t *cr, const ImmTheme *theme,
                           double width, double height, const ImmSweepPointer *pointer);
/* As SVG, PDF or PNG. */
gboolean imm_sweep_chart_write (const ImmSweepChart *self, const char *path, GError **error);
/* A row for each point: measure, series, x, mean, low, high. */
char *imm_sweep_chart_format_csv (const ImmSweepChart *self);
/* Lines on what a difference shows, and on runs that failed, gave no value or were too few. It may
 * be empty. */
char *imm_sweep_chart_remark (const ImmSweepChart *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmSweepChart, imm_sweep_chart_free)
