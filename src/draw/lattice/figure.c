#include "draw/lattice/figure.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/time.h"
#include "draw/lattice/marks.h"
#include "draw/picture.h"
#include "draw/plot/axis.h"

#define MARGIN 12
#define MIN_WIDTH 360
#define USUAL_SIDE 600.0
#define MAX_SIDE 1024.0

static double
get_line_height (const ImmTheme *theme)
{
  return ceil (28 * theme->font_scale);
}

double
imm_lattice_legend_height (const ImmLattice *self, const ImmTheme *theme)
{
  return get_line_height (theme) + (self->overlays->len > 0 ? ceil (18 * theme->font_scale) : 0);
}

double
imm_lattice_axis_width (const ImmLattice *self, const ImmTheme *theme)
{
  return self->row_time > 0 ? ceil (52 * theme->font_scale) : 0;
}

guint
imm_lattice_choose_columns (const ImmLattice *self, const ImmTheme *theme, double width,
                            double height)
{
  guint n_panes = imm_lattice_count_panes (self), best = 1;
  double largest = -INFINITY;

  for (guint n_columns = 1; n_columns <= n_panes; n_columns++) {
    guint n_rows = (n_panes + n_columns - 1) / n_columns;
    double zoom = MIN (width / n_columns / imm_lattice_get_width (self),
                       (height / n_rows - imm_lattice_legend_height (self, theme)) /
                           imm_lattice_get_height (self));

    if (zoom > largest) {
      largest = zoom;
      best = n_columns;
    }
  }
  return best;
}

void
imm_lattice_draw_legend (const ImmLattice *self, cairo_t *cr, const ImmTheme *theme, double width)
{
  g_autofree char *name = imm_layer_get_name (&self->layer);
  g_autofree char *noted = g_strdup_printf (_ ("%s (active cells pink)"), name);
  double y = get_line_height (theme) / 2;

  imm_lattice_draw_overlay_keys (self, cr, theme, imm_lattice_legend_height (self, theme) - 0.8 * y,
                                 width);
  if (self->look.problem) {
    imm_set_color (cr, theme->warning);
    imm_draw_label (cr, theme, IMM_FONT_SMALL, self->look.problem, width / 2, y, 0.5, width);
  } else {
    imm_color_scale_draw_legend (&self->look.scale, cr, theme, self->shows_active ? noted : name, y,
                                 width);
  }
}

void
imm_lattice_draw_axis (const ImmLattice *self, cairo_t *cr, const ImmTheme *theme, ImmViewport view,
                       double height)
{
  gint64 resolution = imm_tree_get_program (self->tree)->resolution;
  double first = imm_time_to_real (self->first_time, resolution);
  double interval = imm_time_to_real (self->row_time, resolution);
  double pitch = self->row_height * view.zoom, down = (double) self->n_rows * pitch;
  double top = MAX (view.y, 0), bottom = MIN (view.y + down - pitch, height);
  ImmTicks ticks;

  if (self->row_time == 0 || bottom <= top)
    return;
  imm_set_color (cr, theme->grid);
  cairo_set_line_width (cr, 1);
  cairo_rectangle (cr, view.x - 0.5, view.y - 0.5, (double) self->n_columns * view.zoom + 1,
                   down + 1);
  cairo_stroke (cr);
  ticks = imm_ticks_between (first + (top - view.y) / pitch * interval,
                             first + (bottom - view.y) / pitch * interval, (bottom - top) / 40,
                             interval);
  imm_set_color (cr, theme->dim_text);
  for (guint i = 0; i < ticks.count; i++) {
    g_autofree char *number = imm_ticks_format (ticks, i);
    g_autofree char *text = i == 0 ? g_strdup_printf (_ ("t = %s"), number) : g_strdup (number);
    double y = view.y + ((imm_ticks_get (ticks, i) - first) / interval + 0.5) * pitch;

    imm_draw_label (cr, theme, IMM_FONT_SMALL, text, view.x - 7, y, 1, 0);
    cairo_rectangle (cr, view.x - 4, floor (y), 3, 1);
    cairo_fill (cr);
  }
}

cairo_surface_t *
imm_lattice_make_image (const ImmLattice *self, ImmViewport view, int width, int height)
{
  cairo_surface_t *image = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, width, height);

  if (cairo_surface_status (image) == CAIRO_STATUS_SUCCESS) {
    imm_lattice_render (self, view, (guint32 *) cairo_image_surface_get_data (image), width,
                        height);
    cairo_surface_mark_dirty (image);
  }
  return image;
}

static double
choose_zoom (const ImmLattice *self)
{
  double side = MAX (imm_lattice_get_width (self), imm_lattice_get_height (self));

  return side > MAX_SIDE ? MAX_SIDE / side : CLAMP (round (USUAL_SIDE / side), 1, 48);
}

/* Each has the room that the first needs. */
static void
measure_pane (const ImmLattice *self, const ImmTheme *theme, int *width, int *height)
{
  double zoom = choose_zoom (self);

  *width = (int) ceil (imm_lattice_get_width (self) * zoom + imm_lattice_axis_width (self, theme));
  *width = MAX (*width, MIN_WIDTH) + 2 * MARGIN;
  *height = (int) ceil (imm_lattice_get_height (self) * zoom + get_line_height (theme) +
                        imm_lattice_legend_height (self, theme)) +
            MARGIN;
}

static int
count_columns (const ImmLattice *self)
{
  guint n_panes = imm_lattice_count_panes (self);

  return n_panes == 4 ? 2 : (int) MIN (n_panes, 3);
}

void
imm_lattice_measure_figure (const ImmLattice *self, const ImmTheme *theme, int *width, int *height)
{
  measure_pane (self, theme, width, height);
  *width *= count_columns (self);
  *height *= ((int) imm_lattice_count_panes (self) - 1) / count_columns (self) + 1;
}

static char *
write_caption (const ImmLattice *self)
{
  gint64 resolution = imm_tree_get_program (self->tree)->resolution;
  g_autofree char *time = imm_format_rounded (imm_time_to_real (self->now, resolution), 7);

  if (self->size[2] > 1 && !imm_lattice_is_solid (self))
    return g_strdup_printf (_ ("%s at t = %s, z = %lld"), self->layer.model->name, time,
                            (long long) self->slice);
  return g_strdup_printf (_ ("%s at t = %s"), self->layer.model->name, time);
}

static void
draw_pane (const ImmLattice *self, const ImmLattice *first, cairo_t *cr, const ImmTheme *theme,
           int detail)
{
  double zoom = choose_zoom (first), line = get_line_height (theme);
  double across = imm_lattice_get_width (first) * zoom,
         down = imm_lattice_get_height (first) * zoom;
  g_autofree char *caption = write_caption (self);
  ImmViewport inner = { 0, 0, zoom * detail }, view = { 0, line + MARGIN / 2.0, zoom };
  cairo_surface_t *image;
  int width, height;

  if (imm_lattice_is_solid (self) || self->row_height != first->row_height)
    inner = imm_lattice_fit (self, 0, 0, across * detail, down * detail);
  image = imm_lattice_make_image (self, inner, (int) ceil (across * detail),
                                  (int) ceil (down * detail));
  measure_pane (first, theme, &width, &height);
  view.x = floor ((width - across + imm_lattice_axis_width (first, theme)) / 2);
  cairo_surface_set_device_scale (image, detail, detail);
  cairo_set_source_surface (cr, image, view.x, view.y);
  cairo_pattern_set_filter (cairo_get_source (cr), CAIRO_FILTER_NEAREST);
  cairo_paint (cr);
  cairo_surface_destroy (image);
  imm_set_color (cr, theme->text);
  imm_draw_label (cr, theme, IMM_FONT_BODY, caption, view.x, view.y - line / 2, 0, width - view.x);
  imm_lattice_draw_axis (
      self, cr, theme,
      (ImmViewport){ view.x + inner.x / detail, view.y + inner.y / detail, inner.zoom / detail },
      height);
  cairo_translate (cr, 0, view.y + down + 2);
  imm_lattice_draw_legend (self, cr, theme, width);
}

void
imm_lattice_draw_figure (const ImmLattice *self, cairo_t *cr, const ImmTheme *theme, int detail)
{
  int width, height;

  measure_pane (self, theme, &width, &height);
  cairo_save (cr);
  imm_set_color (cr, theme->background);
  cairo_paint (cr);
  cairo_restore (cr);
  for (int i = 0; i < (int) imm_lattice_count_panes (self); i++) {
    int row = i / count_columns (self);

    cairo_save (cr);
    cairo_translate (cr, i % count_columns (self) * width, row * height);
    draw_pane (imm_lattice_get_pane (self, (guint) i), self, cr, theme, detail);
    cairo_restore (cr);
  }
}

typedef struct {
  const ImmLattice *lattice;
  const ImmTheme *theme;
} Figure;

static void
draw_for_file (cairo_t *cr, gpointer data)
{
  const Figure *figure = data;

  imm_lattice_draw_figure (figure->lattice, cr, figure->theme, 2);
}

gboolean
imm_lattice_write_figure (const ImmLattice *self, const ImmTheme *theme, const char *path,
                          GError **error)
{
  int width, height;

  imm_lattice_measure_figure (self, theme, &width, &height);
  return imm_picture_write (path, width, height, draw_for_file, &(Figure){ self, theme }, error);
}
