#include "draw/lattice/marks.h"

#include <math.h>

#include "draw/lattice/overlays.h"
#include "draw/lattice/solid.h"

/* Small cells share an arrow, which gets this many pixels and this share of the picture. */
#define ARROW_PITCH 13.0
#define ARROW_SHARE (1 / 40.0)
#define SMALLEST_DOT 0.7
#define FAULT_COLOR 0xe01b24
#define KEY_SIZE 12.0
#define KEY_GAP 6.0
#define LONGEST_KEY 120.0

typedef struct {
  const ImmLattice *lattice;
  ImmViewport view;
  guint32 *pixels;
  int width;
  int height;
  gint64 first[2]; /* the column and row of samples from which they are in sight, and up to which */
  gint64 end[2];
} Canvas;

static const ImmOverlay *
get_overlay (const ImmLattice *lattice, guint i)
{
  return &g_array_index (lattice->overlays, ImmOverlay, i);
}

static void
find_samples_in_sight (Canvas *self)
{
  const ImmLatticeSamples *samples = &self->lattice->samples;
  const gint64 origin[2] = { samples->left, samples->top };
  const gint64 count[2] = { samples->width, samples->height };

  imm_lattice_find_cell (self->lattice, self->view, 0, 0, &self->first[0], &self->first[1]);
  imm_lattice_find_cell (self->lattice, self->view, self->width, self->height, &self->end[0],
                         &self->end[1]);
  for (int axis = 0; axis < 2; axis++) {
    self->first[axis] = MAX ((self->first[axis] - origin[axis]) / samples->stride - 1, 0);
    self->end[axis] = MIN ((self->end[axis] - origin[axis]) / samples->stride + 2, count[axis]);
  }
}

static void
locate_sample (const Canvas *self, gint64 column, gint64 row, double *x, double *y)
{
  const ImmLatticeSamples *samples = &self->lattice->samples;

  imm_lattice_locate_cell (self->lattice, self->view, samples->left + column * samples->stride,
                           samples->top + row * samples->stride, x, y);
}

/* Cairo would take too long over a hundred thousand of these. */
static void
put_disc (const Canvas *self, double x, double y, double radius, guint32 color, double strength)
{
  int right = (int) MIN (x + radius + 1, self->width),
      bottom = (int) MIN (y + radius + 1, self->height);

  for (int v = (int) MAX (y - radius - 1, 0); v < bottom; v++) {
    for (int u = (int) MAX (x - radius - 1, 0); u < right; u++) {
      double dx = u + 0.5 - x, dy = v + 0.5 - y, cover = radius + 0.5 - sqrt (dx * dx + dy * dy);
      guint32 *pixel = &self->pixels[(gsize) v * self->width + u];

      if (cover > 0)
        *pixel = imm_pixel_mix (*pixel, color, (guint32) (256 * strength * MIN (cover, 1)));
    }
  }
}

/* The layers take turns, so that a crowd of one kind leaves room for the others. */
static int
list_dots (const ImmLattice *lattice, gint64 sample, guint32 colors[IMM_MOST_DOTS])
{
  int count = 0;

  for (int turn = 0, before = -1; count > before; turn++) {
    before = count;
    for (guint i = 0; i < lattice->overlays->len && count < IMM_MOST_DOTS; i++)
      if (get_overlay (lattice, i)->counts && get_overlay (lattice, i)->counts[sample] > turn)
        colors[count++] = get_overlay (lattice, i)->colors[sample];
  }
  return count;
}

static void
put_dots (const Canvas *self, gint64 column, gint64 row)
{
  guint32 colors[IMM_MOST_DOTS];
  int count = list_dots (self->lattice, row * self->lattice->samples.width + column, colors);
  int across = count <= 1 ? 1 : count <= 4 ? 2 : 3, down = (count + across - 1) / across;
  double pitch = self->view.zoom * (self->lattice->is_hexagonal ? 0.8 : 0.94) / across;
  double radius = MAX (pitch * (count == 1 ? 0.38 : 0.46), SMALLEST_DOT), x, y;

  if (count > 0)
    locate_sample (self, column, row, &x, &y);
  for (int i = 0; i < count; i++) {
    int line = i / across;
    double u = x + (i % across - (across - 1) / 2.0) * pitch;
    double v = y + (line - (down - 1) / 2.0) * pitch;

    /* A rim, so that it shows on a cell of its own colour. */
    if (radius >= 2)
      put_disc (self, u, v, radius + 0.7, 0xff000000, 0.35);
    put_disc (self, u, v, radius, colors[i], 1);
  }
}

static void
trace_arrow (cairo_t *cr, double x, double y, double angle, double length)
{
  double dx = cos (angle) * length / 2, dy = sin (angle) * length / 2, barb = length * 0.42;

  cairo_move_to (cr, x - dx, y - dy);
  cairo_line_to (cr, x + dx, y + dy);
  cairo_move_to (cr, x + dx - barb * cos (angle - 0.5), y + dy - barb * sin (angle - 0.5));
  cairo_line_to (cr, x + dx, y + dy);
  cairo_line_to (cr, x + dx - barb * cos (angle + 0.5), y + dy - barb * sin (angle + 0.5));
}

/* With a halo, so that it shows on any cell. */
static void
stroke_clearly (cairo_t *cr, guint32 rgb, double width)
{
  ImmColor color = imm_color_from_rgb (rgb);

  cairo_set_line_cap (cr, CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join (cr, CAIRO_LINE_JOIN_ROUND);
  imm_set_color (cr, imm_color_with_alpha (imm_color_contrasting (color), 0.55));
  cairo_set_line_width (cr, width + 1.6);
  cairo_stroke_preserve (cr);
  imm_set_color (cr, color);
  cairo_set_line_width (cr, width);
  cairo_stroke (cr);
}

static guint32
get_last_color (const ImmOverlay *overlay)
{
  return overlay->scale.colors[overlay->scale.n_colors - 1];
}

/* The net flow of a square of samples. */
typedef struct {
  double x;
  double y;
  double dx;
  double dy;
} Arrow;

static Arrow
add_up_square (const Canvas *self, const float *drift, gint64 column, gint64 row, gint64 side)
{
  const ImmLatticeSamples *samples = &self->lattice->samples;
  gint64 right = MIN (column + side, samples->width), bottom = MIN (row + side, samples->height);
  Arrow arrow = { 0 };
  double x, y;

  for (gint64 v = row; v < bottom; v++) {
    for (gint64 u = column; u < right; u++) {
      arrow.dx += drift[2 * (v * samples->width + u)];
      arrow.dy += drift[2 * (v * samples->width + u) + 1];
    }
  }
  locate_sample (self, column, row, &arrow.x, &arrow.y);
  locate_sample (self, right - 1, bottom - 1, &x, &y);
  arrow.x = (arrow.x + x) / 2;
  arrow.y = (arrow.y + y) / 2;
  return arrow;
}

/* The strongest flow in sight has the longest arrow, and a quarter of it half that length. */
static void
draw_arrows (const Canvas *self, const ImmOverlay *overlay, cairo_t *cr)
{
  double size = self->view.zoom * (double) self->lattice->samples.stride, most = 0;
  gint64 side =
      (gint64) ceil (MAX (ARROW_PITCH, ARROW_SHARE * MIN (self->width, self->height)) / size);
  g_autoptr (GArray) arrows = g_array_new (FALSE, FALSE, sizeof (Arrow));

  for (gint64 row = self->first[1] / side * side; row < self->end[1]; row += side) {
    for (gint64 column = self->first[0] / side * side; column < self->end[0]; column += side) {
      Arrow arrow = add_up_square (self, overlay->drift, column, row, side);

      most = MAX (most, hypot (arrow.dx, arrow.dy));
      g_array_append_val (arrows, arrow);
    }
  }
  size *= (double) side;
  for (guint i = 0; i < arrows->len && most > 0; i++) {
    const Arrow *arrow = &g_array_index (arrows, Arrow, i);
    double share = sqrt (hypot (arrow->dx, arrow->dy) / most);

    if (share > 0.15)
      trace_arrow (cr, arrow->x, arrow->y, atan2 (arrow->dy, arrow->dx), 0.95 * share * size);
  }
  stroke_clearly (cr, get_last_color (overlay), MAX (1.2, size / 14));
}

static void
draw_fault (const Canvas *self, cairo_t *cr)
{
  const ImmLattice *lattice = self->lattice;
  double radius = MAX (0.72 * self->view.zoom, 11), x, y;

  imm_lattice_locate_cell (lattice, self->view, lattice->fault[0],
                           lattice->row_time > 0 ? lattice->samples.height - 1 : lattice->fault[1],
                           &x, &y);
  cairo_arc (cr, x, y, radius, 0, 2 * G_PI);
  for (int arm = 0; arm < 4; arm++) {
    double dx = cos (arm * G_PI / 2), dy = sin (arm * G_PI / 2);

    cairo_move_to (cr, x + dx * radius * 0.6, y + dy * radius * 0.6);
    cairo_line_to (cr, x + dx * (radius + 8), y + dy * (radius + 8));
  }
  cairo_set_source_rgb (cr, 1, 1, 1);
  cairo_set_line_width (cr, 6);
  cairo_stroke_preserve (cr);
  imm_set_color (cr, imm_color_from_rgb (FAULT_COLOR));
  cairo_set_line_width (cr, 3);
  cairo_stroke (cr);
}

void
imm_lattice_render_marks (const ImmLattice *self, ImmViewport view, guint32 *pixels, int width,
                          int height)
{
  Canvas canvas = { self, view, pixels, width, height, { 0 }, { 0 } };
  gboolean has_dots = FALSE;
  cairo_surface_t *surface;
  cairo_t *cr;

  if (!imm_lattice_is_solid (self))
    find_samples_in_sight (&canvas);
  for (guint i = 0; i < self->overlays->len; i++)
    has_dots |= get_overlay (self, i)->counts != NULL;
  for (gint64 row = canvas.first[1]; has_dots && row < canvas.end[1]; row++)
    for (gint64 column = canvas.first[0]; column < canvas.end[0]; column++)
      put_dots (&canvas, column, row);

  surface = cairo_image_surface_create_for_data ((guint8 *) pixels, CAIRO_FORMAT_ARGB32, width,
                                                 height, width * (int) sizeof *pixels);
  cr = cairo_create (surface);
  for (guint i = 0; i < self->overlays->len; i++)
    if (get_overlay (self, i)->drift)
      draw_arrows (&canvas, get_overlay (self, i), cr);
  if (imm_lattice_is_solid (self))
    imm_solid_draw_edges (self, view, cr);
  else if (self->has_fault && self->fault[2] == self->slice)
    draw_fault (&canvas, cr);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
}

/* Without a cairo context it is only measured. Gives its width. */
static double
draw_key (cairo_t *cr, const ImmTheme *theme, ImmShow show, guint32 color, const char *name,
          double x, double y)
{
  double width = MIN (imm_measure_label (theme, IMM_FONT_SMALL, name), LONGEST_KEY);

  if (cr && show == IMM_SHOW_ARROWS) {
    trace_arrow (cr, x + KEY_SIZE / 2, y, 0, KEY_SIZE);
    stroke_clearly (cr, color, 1.4);
  } else if (cr) {
    imm_rounded_rectangle (cr, round (x) + 0.5, round (y - KEY_SIZE / 2) + 0.5, KEY_SIZE, KEY_SIZE,
                           show == IMM_SHOW_DOTS ? KEY_SIZE / 2 : 3);
    imm_set_color (cr, imm_color_from_rgb (color));
    cairo_fill_preserve (cr);
    imm_set_color (cr, imm_color_with_alpha (theme->line, 0.7));
    cairo_set_line_width (cr, 1);
    cairo_stroke (cr);
  }
  if (cr) {
    imm_set_color (cr, theme->text);
    imm_draw_label (cr, theme, IMM_FONT_SMALL, name, x + KEY_SIZE + KEY_GAP, y, 0, LONGEST_KEY);
  }
  return KEY_SIZE + width + 3 * KEY_GAP;
}

/* Gives where they end. An enum has a key for each member but the first, which is not drawn. */
static double
draw_keys (const ImmLattice *self, cairo_t *cr, const ImmTheme *theme, double x, double y,
           double width)
{
  for (guint i = 0; i < self->overlays->len && x < width; i++) {
    const ImmOverlay *overlay = get_overlay (self, i);
    const ImmType *type = overlay->layer.type;
    g_autofree char *name = imm_layer_get_name (&overlay->layer);

    if (type->kind != IMM_TYPE_ENUM || overlay->scale.kind != IMM_SCALE_MEMBERS)
      x += draw_key (cr, theme, overlay->show, get_last_color (overlay), name, x, y);
    else
      for (guint j = 1; j < type->n_members && x < width; j++)
        x += draw_key (cr, theme, overlay->show, overlay->scale.colors[j], type->members[j], x, y);
  }
  return x;
}

void
imm_lattice_draw_overlay_keys (const ImmLattice *self, cairo_t *cr, const ImmTheme *theme, double y,
                               double width)
{
  double used = draw_keys (self, NULL, theme, 0, y, width) - 2 * KEY_GAP;

  draw_keys (self, cr, theme, MAX (0, (width - used) / 2), y, width);
}
