/* Draws a sweep's means as coloured cells: a column for each level, and a row for each series. */
#include <math.h>

#include "draw/plot/axis.h"
#include "draw/sweep/chart-private.h"

#define MARGIN 8.0

typedef struct {
  cairo_t *cr;
  const ImmTheme *theme;
  double left;
  double bottom;
  double cell_width;
  double cell_height;
  double line; /* the height of text */
} Grid;

static ImmColorScale
make_scale (const ImmSweepChart *self)
{
  double low = (double) INFINITY, high = -low;
  ImmColorScale scale;

  for (guint row = 0; row < self->names->len; row++) {
    const GArray *points = imm_sweep_chart_get_points (self, row, 0);

    for (guint i = 0; i < points->len; i++) {
      double mean = g_array_index (points, ImmPlotPoint, i).y;

      low = isfinite (mean) ? MIN (low, mean) : low;
      high = isfinite (mean) ? MAX (high, mean) : high;
    }
  }
  imm_color_scale_init (&scale, &imm_type_real);
  scale.low = low <= high ? low : 0;
  scale.high = low < high ? high : scale.low + 1;
  return scale;
}

static void
draw_cell (const Grid *grid, const ImmColorScale *scale, guint row, const ImmPlotPoint *point)
{
  double x = grid->left + point->x * grid->cell_width;
  double y = grid->bottom - (row + 1) * grid->cell_height;
  double gap = MIN (grid->cell_width, grid->cell_height) > 8 ? 1 : 0;
  g_autofree char *text = NULL;
  ImmColor color = grid->theme->grid;
  guint32 pixel;

  imm_color_scale_apply (scale, &point->y, &pixel, 1);
  if (isfinite (point->y))
    color = imm_color_from_rgb (pixel & 0xffffff);
  imm_set_color (grid->cr, color);
  cairo_rectangle (grid->cr, x, y, grid->cell_width - gap, grid->cell_height - gap);
  cairo_fill (grid->cr);
  if (grid->cell_height < grid->line || grid->cell_width < 2.5 * grid->line)
    return;
  text = isnan (point->y) ? g_strdup ("–") : imm_format_rounded (point->y, 3);
  imm_set_color (grid->cr, isfinite (point->y) ? imm_color_contrasting (color) : grid->theme->text);
  imm_draw_label (grid->cr, grid->theme, IMM_FONT_BODY, text, x + grid->cell_width / 2,
                  y + grid->cell_height / 2, 0.5, grid->cell_width);
}

/* Where names would crowd, only every so many is written. */
static void
draw_names (const ImmSweepChart *self, const Grid *grid, guint n_columns)
{
  guint rows = (guint) ceil (grid->line / grid->cell_height);
  guint columns = (guint) ceil (2.5 * grid->line / grid->cell_width);

  imm_set_color (grid->cr, grid->theme->dim_text);
  for (guint i = 0; i < self->names->len; i += rows)
    imm_draw_label (grid->cr, grid->theme, IMM_FONT_SMALL, self->names->pdata[i],
                    grid->left - MARGIN, grid->bottom - (i + 0.5) * grid->cell_height, 1,
                    grid->left - MARGIN);
  for (guint i = 0; i < n_columns; i += columns)
    imm_draw_label (grid->cr, grid->theme, IMM_FONT_SMALL, imm_sweep_chart_name_level (self, i),
                    grid->left + (i + 0.5) * grid->cell_width, grid->bottom + 0.6 * grid->line, 0.5,
                    columns * grid->cell_width);
  imm_draw_label (grid->cr, grid->theme, IMM_FONT_SMALL, self->factor->name,
                  grid->left + n_columns * grid->cell_width / 2, grid->bottom + 1.5 * grid->line,
                  0.5, n_columns * grid->cell_width);
}

void
imm_sweep_heat_map_draw (const ImmSweepChart *self, cairo_t *cr, const ImmTheme *theme,
                         double width, double height)
{
  ImmColorScale scale = make_scale (self);
  guint n_columns = self->factor->levels->len - self->first_level;
  Grid grid = { .cr = cr, .theme = theme, .line = 18 * theme->font_scale };
  gboolean has_title = theme->kind == IMM_THEME_PRINT || self->is_cut;
  double top = MARGIN + (has_title ? 2.5 : 1.5) * grid.line;

  for (guint i = 0; i < self->names->len; i++)
    grid.left = MAX (grid.left, imm_measure_label (theme, IMM_FONT_SMALL, self->names->pdata[i]));
  grid.left = MIN (grid.left + 2 * MARGIN, width / 3);
  grid.bottom = height - 2.2 * grid.line;
  grid.cell_width = (width - grid.left - 2 * MARGIN) / n_columns;
  grid.cell_height = (grid.bottom - top) / self->names->len;
  if (grid.cell_width <= 0 || grid.cell_height <= 0)
    return;
  imm_set_color (cr, theme->text);
  if (has_title)
    imm_draw_label (cr, theme, IMM_FONT_HEADING, self->title, MARGIN, MARGIN + grid.line / 2, 0,
                    width - 2 * MARGIN);
  imm_color_scale_draw_legend (&scale, cr, theme, self->measures->name, top - grid.line, width);
  for (guint row = 0; row < self->names->len; row++) {
    const GArray *points = imm_sweep_chart_get_points (self, row, 0);

    for (guint i = 0; i < points->len; i++)
      draw_cell (&grid, &scale, row, &g_array_index (points, ImmPlotPoint, i));
  }
  draw_names (self, &grid, n_columns);
}
