/* Line and point plots with axes, a legend and confidence intervals. The structs are plain, borrow
 * all that they point to, and mean something sensible when left zero. */
#pragma once

#include "draw/lattice/color-scale.h"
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
  IMM_PLOT_PATH, /* a line whose x goes both ways */
  IMM_PLOT_BARS,
} ImmPlotStyle;

typedef struct {
  const char *name;
  const char *value; /* the present one, for the legend; a line that has it ends in a marker */
  const ImmPlotPoint *points;
  guint n_points;
  ImmPlotStyle style;
  ImmColor color; /* a transparent one stands for the theme's next */
  double bar_width;
  gboolean has_band; /* the points' intervals are joined into one */
  /* In lanes: names for the values 0, 1, 2…, which are then drawn as labelled bands. */
  const char *const *value_names;
  guint n_value_names;
  const ImmColorScale
      *scale; /* in lanes: the colours that a lattice gives its values; may be NULL */
} ImmPlotSeries;

/* The ends of an axis that do not follow from the points. */
typedef struct {
  gboolean has_low;
  gboolean has_high;
  double low;
  double high;
} ImmPlotLimits;

/* A dashed line across the plot. Of a close row of marks about one subject, as a slider's drag
 * leaves, only the last is drawn. */
typedef struct {
  double x;
  const char *label;
  const char *subject;
} ImmPlotMark;

typedef struct {
  const char *title;
  const char *note; /* at the right of the title */
  const char *x_label;
  const char *y_label;
  const ImmPlotSeries *series; /* several get a legend */
  guint n_series;
  const char *const *x_names; /* categories, for x = 0, 1, 2… */
  guint n_x_names;
  gboolean includes_zero; /* on the y axis */
  gboolean has_whole_x;   /* no tick falls between whole numbers */
  gboolean has_whole_y;
  ImmPlotLimits x_limits;
  ImmPlotLimits y_limits;
  const ImmPlotMark *marks; /* by rising x */
  guint n_marks;
  gboolean has_pointer; /* then the values under it are shown */
  double pointer_x;
  double pointer_y;
} ImmPlot;

/* Both draw from (0, 0), on the caller's background. */
void imm_plot_draw (cairo_t *cr, const ImmPlot *plot, const ImmTheme *theme, double width,
                    double height);
/* As a timing diagram: a lane for each series, with its own scale and its last value. */
void imm_plot_draw_lanes (cairo_t *cr, const ImmPlot *plot, const ImmTheme *theme, double width,
                          double height);
