/* Line and point plots with axes, a legend and confidence intervals. The structs are plain, borrow
 * all that they point to, and mean something sensible when left zero. */
#pragma once

#include "draw/theme.h"

/* One that is not finite leaves a gap. */
typedef struct {
  double x;
  double y;
  double margin; /* half the width of its confidence interval, or 0 */
} ImmPlotPoint;

typedef enum {
  IMM_PLOT_LINE,
  IMM_PLOT_STEPS,  /* each value holds until the next */
  IMM_PLOT_POINTS, /* each series has a marker of its own shape */
  IMM_PLOT_LINE_POINTS,
} ImmPlotStyle;

typedef struct {
  const char *name;
  const ImmPlotPoint *points;
  guint n_points;
  ImmPlotStyle style;
  ImmColor color; /* a transparent one stands for the theme's next */
  /* In lanes: names for the values 0, 1, 2…, which are then drawn as labelled bands. */
  const char *const *value_names;
  guint n_value_names;
  const guint32 *value_colors; /* 0xRRGGBB for each; may be NULL */
} ImmPlotSeries;

typedef struct {
  const char *title;
  const char *x_label;
  const char *y_label;
  const ImmPlotSeries *series; /* several get a legend */
  guint n_series;
  const char *const *x_names; /* categories, for x = 0, 1, 2… */
  guint n_x_names;
  gboolean includes_zero; /* on the y axis */
} ImmPlot;

/* Both draw from (0, 0), on the caller's background. */
void imm_plot_draw (cairo_t *cr, const ImmPlot *plot, const ImmTheme *theme, double width,
                    double height);
/* As a timing diagram: a lane for each series, with its own scale and its last value. */
void imm_plot_draw_lanes (cairo_t *cr, const ImmPlot *plot, const ImmTheme *theme, double width,
                          double height);
