#include "draw/density.h"

#include <glib/gi18n.h>
#include <math.h>

#include "draw/plot/axis.h"

#define LABEL_HEIGHT 16
#define TOP_MARGIN 3

char *
imm_density_describe_mean (const ImmDensity *self)
{
  g_autofree char *mean = imm_format_rounded (self->mean, self->is_exact ? 4 : 2);

  if (isnan (self->mean))
    return g_strdup (_ ("Nothing can be drawn from this."));
  return g_strdup_printf (self->is_exact ? _ ("mean %s") : _ ("mean about %s"), mean);
}

static void
trace_outline (const ImmDensity *self, cairo_t *cr, double width, double floor_y)
{
  double step = width / self->n_heights;

  cairo_move_to (cr, 0, floor_y);
  for (guint i = 0; i < self->n_heights; i++) {
    double y = floor_y - self->heights[i] * (floor_y - TOP_MARGIN);

    if (self->is_stepped || i == 0)
      cairo_line_to (cr, step * i, y);
    cairo_line_to (cr, step * (self->is_stepped || i + 1 == self->n_heights ? i + 1 : i + 0.5), y);
  }
  cairo_line_to (cr, width, floor_y);
}

static void
draw_curve (const ImmDensity *self, cairo_t *cr, const ImmTheme *theme, double width,
            double floor_y)
{
  double mean_x = width * CLAMP ((self->mean - self->low) / (self->high - self->low), 0, 1);

  trace_outline (self, cr, width, floor_y);
  imm_set_color (cr, imm_color_with_alpha (theme->accent, 0.25));
  cairo_fill_preserve (cr);
  imm_set_color (cr, theme->accent);
  cairo_set_line_width (cr, 1.5);
  cairo_stroke (cr);
  imm_set_color (cr, theme->text);
  cairo_set_line_width (cr, 1);
  cairo_move_to (cr, 0, floor_y + 0.5);
  cairo_line_to (cr, width, floor_y + 0.5);
  cairo_move_to (cr, floor (mean_x) + 0.5, TOP_MARGIN);
  cairo_line_to (cr, floor (mean_x) + 0.5, floor_y);
  cairo_stroke (cr);
}

void
imm_density_draw (const ImmDensity *self, cairo_t *cr, const ImmTheme *theme, double width,
                  double height)
{
  double floor_y = floor (height - LABEL_HEIGHT * theme->font_scale),
         text_y = (floor_y + height) / 2 + 1;
  g_autofree char *mean = imm_density_describe_mean (self);
  g_autofree char *low = imm_format_rounded (self->low, 3);
  g_autofree char *high = imm_format_rounded (self->high, 3);

  if (self->n_heights == 0) {
    imm_set_color (cr, theme->error);
    imm_draw_label (cr, theme, IMM_FONT_SMALL, mean, 0, height / 2, 0, width);
    return;
  }
  cairo_translate (cr, 1, 0);
  width -= 2;
  draw_curve (self, cr, theme, width, floor_y);
  imm_draw_label (cr, theme, IMM_FONT_SMALL, mean, width / 2, text_y, 0.5, width / 2);
  imm_set_color (cr, theme->dim_text);
  imm_draw_label (cr, theme, IMM_FONT_SMALL, low, 0, text_y, 0, width / 4);
  imm_draw_label (cr, theme, IMM_FONT_SMALL, high, width, text_y, 1, width / 4);
}
