/* Draws a sweep's plot, on the screen and on paper. */
#include <glib/gi18n.h>

#include "draw/picture.h"
#include "draw/sweep/chart-private.h"

#define PAPER_WIDTH 640
#define PAPER_HEIGHT 380 /* for each measure */

static ImmPlotSeries
make_series (const ImmSweepChart *self, guint index, guint measure)
{
  const GArray *points = imm_sweep_chart_get_points (self, index, measure);
  ImmPlotStyle style = IMM_PLOT_LINE;

  if (self->choice.kind == IMM_SWEEP_CURVES)
    style = imm_sweep_chart_has_numeric_x (self) ? IMM_PLOT_LINE_POINTS : IMM_PLOT_POINTS;
  else if (self->choice.kind == IMM_SWEEP_DIFFERENCE && index == 0)
    style = IMM_PLOT_POINTS;
  return (ImmPlotSeries){ .name = self->names->pdata[index],
                          .points = (const ImmPlotPoint *) points->data,
                          .n_points = points->len,
                          .style = style,
                          .has_band = style != IMM_PLOT_POINTS };
}

void
imm_sweep_chart_draw (const ImmSweepChart *self, cairo_t *cr, const ImmTheme *theme, double width,
                      double height, const ImmSweepPointer *pointer)
{
  const ImmFactor *factor = self->factor;
  gboolean is_difference = self->choice.kind == IMM_SWEEP_DIFFERENCE;
  ImmPlotSeries series[IMM_MOST_CURVES];
  ImmPlot plot = {
    .title = theme->kind == IMM_THEME_PRINT || self->is_cut ? self->title : NULL,
    .x_label = imm_sweep_chart_name_x (self),
    .series = series,
    .n_series = self->names->len,
    .includes_zero = is_difference,
    .has_whole_x = is_difference || (factor && factor->type == &imm_type_int),
    .has_pointer = pointer != NULL,
    .pointer_x = pointer ? pointer->x : 0,
    .pointer_y = pointer ? pointer->y : 0,
  };

  if (self->choice.kind == IMM_SWEEP_HEAT_MAP) {
    imm_sweep_heat_map_draw (self, cr, theme, width, height);
    return;
  }
  if (!imm_sweep_chart_has_numeric_x (self)) {
    plot.x_names = factor ? (const char *const *) factor->levels->pdata + self->first_level
                          : (const char *const *) self->names->pdata;
    plot.n_x_names = factor ? factor->levels->len - self->first_level : 1;
  }
  cairo_save (cr);
  for (guint measure = 0; measure < self->n_measures; measure++) {
    const char *name = self->measures[measure].name;
    g_autofree char *label =
        is_difference ? g_strdup_printf (_ ("difference in %s"), name) : g_strdup (name);

    for (guint i = 0; i < self->names->len; i++)
      series[i] = make_series (self, i, measure);
    plot.y_label = label;
    imm_plot_draw (cr, &plot, theme, width, height / self->n_measures);
    cairo_translate (cr, 0, height / self->n_measures);
    plot.title = NULL;
  }
  cairo_restore (cr);
}

static void
draw_on_paper (cairo_t *cr, gpointer data)
{
  const ImmSweepChart *self = data;
  ImmTheme theme = imm_theme_make (IMM_THEME_PRINT, 1);

  imm_set_color (cr, theme.background);
  cairo_paint (cr);
  imm_sweep_chart_draw (self, cr, &theme, PAPER_WIDTH, PAPER_HEIGHT * self->n_measures, NULL);
}

gboolean
imm_sweep_chart_write (const ImmSweepChart *self, const char *path, GError **error)
{
  return imm_picture_write (path, PAPER_WIDTH, PAPER_HEIGHT * self->n_measures, draw_on_paper,
                            (gpointer) self, error);
}
