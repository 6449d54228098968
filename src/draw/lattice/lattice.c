#include "draw/lattice/lattice.h"

#include <math.h>

#include "draw/lattice/marks.h"
#include "draw/lattice/solid.h"

/* From a hexagon's centre to a corner. */
#define HEXAGON_RADIUS (IMM_HEXAGON_PITCH * 2 / 3)
/* The zooms from which hexagons get their true shape, and cells get lines between them. */
#define SHAPED_ZOOM 4.0
#define RULED_ZOOM 9.0
#define GRID_ZOOM 3.0
/* How many cells along each axis go into a pixel, at most. */
#define MAX_SAMPLES 4

static void
clear_overlay (gpointer data)
{
  ImmOverlay *overlay = data;

  g_free (overlay->values);
  g_free (overlay->colors);
  g_free (overlay->counts);
  g_free (overlay->drift);
}

ImmLattice *
imm_lattice_new (const ImmTree *tree)
{
  ImmLattice *self = g_atomic_rc_box_new0 (ImmLattice);

  self->tree = imm_tree_ref (tree);
  self->overlays = g_array_new (FALSE, FALSE, sizeof (ImmOverlay));
  g_array_set_clear_func (self->overlays, clear_overlay);
  self->beside = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_lattice_unref);
  return self;
}

ImmLattice *
imm_lattice_ref (const ImmLattice *self)
{
  return g_atomic_rc_box_acquire ((ImmLattice *) self);
}

static void
clear_lattice (gpointer data)
{
  ImmLattice *self = data;

  imm_tree_unref (self->tree);
  g_array_unref (self->overlays);
  g_ptr_array_unref (self->beside);
  g_free (self->colors);
  g_free (self->members);
  g_free (self->values);
}

void
imm_lattice_unref (ImmLattice *self)
{
  g_atomic_rc_box_release_full (self, clear_lattice);
}

/* The sample that stands for a column or row, or -1. */
static inline gint64
find_sample (gint64 cell, gint64 n_cells, gint64 first, gint64 stride, gint64 n_samples)
{
  gint64 sample = stride == 1 ? cell - first : (cell - first) / stride;

  return cell >= first && cell < n_cells && sample < n_samples ? sample : -1;
}

static inline gint64
find_column (const ImmLattice *self, gint64 column)
{
  return find_sample (column, self->n_columns, self->samples.left, self->samples.stride,
                      self->samples.width);
}

static inline const guint32 *
find_row (const ImmLattice *self, gint64 row)
{
  gint64 sample = find_sample (row, self->n_rows, self->samples.top, self->samples.stride,
                               self->samples.height);

  return sample < 0 ? NULL : self->colors + sample * self->samples.width;
}

static inline guint32
color_in_row (const ImmLattice *self, const guint32 *row, gint64 column)
{
  gint64 sample = find_column (self, column);

  return row && sample >= 0 ? row[sample] : 0;
}

gint64
imm_lattice_find_sample (const ImmLattice *self, gint64 column, gint64 row)
{
  const guint32 *colors = find_row (self, row);

  if (color_in_row (self, colors, column) == 0 || self->samples.stride > 1)
    return -1;
  return colors - self->colors + find_column (self, column);
}

gboolean
imm_lattice_get_value (const ImmLattice *self, gint64 column, gint64 row, double *value)
{
  gint64 index = imm_lattice_find_sample (self, column, row);

  if (index < 0)
    return FALSE;
  *value = self->members ? self->members[index] : self->values[index];
  return TRUE;
}

double
imm_lattice_get_width (const ImmLattice *self)
{
  if (imm_lattice_is_solid (self))
    return imm_solid_get_width (self);
  return (double) self->n_columns + (self->is_hexagonal && self->n_rows > 1 ? 0.5 : 0);
}

double
imm_lattice_get_height (const ImmLattice *self)
{
  if (imm_lattice_is_solid (self))
    return imm_solid_get_height (self);
  return (double) self->n_rows * self->row_height + (self->is_hexagonal ? HEXAGON_RADIUS / 2 : 0);
}

void
imm_lattice_stretch (ImmLattice *self, double width, double height)
{
  self->row_height =
      (double) self->n_columns * MAX (height, 1) / MAX (width, 1) / (double) self->n_rows;
}

ImmViewport
imm_lattice_fit (const ImmLattice *self, double x, double y, double width, double height)
{
  double across = imm_lattice_get_width (self), down = imm_lattice_get_height (self);
  double zoom = MIN (MAX (width, 1) / across, MAX (height, 1) / down);

  /* Squares are all alike only at a whole number of pixels, which is worth a little room. */
  if (!self->is_hexagonal && zoom > 1 && floor (zoom) > 0.97 * zoom)
    zoom = floor (zoom);
  return (ImmViewport){ round (x + (width - across * zoom) / 2),
                        round (y + (height - down * zoom) / 2), zoom };
}

static inline double
row_shift (const ImmLattice *self, gint64 row)
{
  return self->is_hexagonal && (row & 1) ? 0.5 : 0;
}

static inline gint64
floor_to_int (double number)
{
  gint64 whole = (gint64) number;

  return whole - (number < (double) whole);
}

/* The hexagon of a row that is nearest to a point, in cell widths. */
typedef struct {
  gint64 column;
  double dx;
  double distance; /* squared */
} Nearest;

static inline Nearest
find_nearest (double u, double shift, double dy)
{
  gint64 column = floor_to_int (u - shift);
  double dx = u - shift - (double) column - 0.5;

  return (Nearest){ column, dx, dx * dx + dy * dy };
}

gboolean
imm_lattice_find_cell (const ImmLattice *self, ImmViewport view, double x, double y, gint64 *column,
                       gint64 *row)
{
  double u = (x - view.x) / view.zoom, v = (y - view.y) / view.zoom;

  *column = floor_to_int (u);
  *row = floor_to_int ((v - (self->is_hexagonal ? HEXAGON_RADIUS : 0)) / self->row_height);
  if (self->is_hexagonal) {
    double dy = v - HEXAGON_RADIUS - (double) *row * IMM_HEXAGON_PITCH;
    Nearest above = find_nearest (u, row_shift (self, *row), dy);
    Nearest below = find_nearest (u, row_shift (self, *row + 1), IMM_HEXAGON_PITCH - dy);

    *column = below.distance < above.distance ? below.column : above.column;
    *row += below.distance < above.distance;
  }
  return *column >= 0 && *column < self->n_columns && *row >= 0 && *row < self->n_rows;
}

void
imm_lattice_locate_cell (const ImmLattice *self, ImmViewport view, gint64 column, gint64 row,
                         double *x, double *y)
{
  double centre = self->is_hexagonal ? HEXAGON_RADIUS : self->row_height / 2;

  *x = view.x + ((double) column + 0.5 + row_shift (self, row)) * view.zoom;
  *y = view.y + ((double) row * self->row_height + centre) * view.zoom;
}

void
imm_trace_hexagon (cairo_t *cr, double x, double y, double width)
{
  cairo_new_sub_path (cr);
  for (int corner = 0; corner < 6; corner++)
    cairo_line_to (cr, x + width * HEXAGON_RADIUS * sin (corner * G_PI / 3),
                   y - width * HEXAGON_RADIUS * cos (corner * G_PI / 3));
  cairo_close_path (cr);
}

void
imm_lattice_trace_cell (const ImmLattice *self, ImmViewport view, cairo_t *cr, gint64 column,
                        gint64 row)
{
  double x, y, height = self->row_height * view.zoom;

  imm_lattice_locate_cell (self, view, column, row, &x, &y);
  if (self->is_hexagonal)
    imm_trace_hexagon (cr, x, y, view.zoom);
  else
    cairo_rectangle (cr, x - view.zoom / 2, y - height / 2, view.zoom, height);
}

static gboolean
is_ruled (const ImmLattice *self, double cell_size)
{
  return cell_size >= (self->has_grid ? GRID_ZOOM : RULED_ZOOM);
}

/* A shade that shows on light and dark cells alike. Grid lines are a stronger one. */
static inline guint32
rule_over (const ImmLattice *self, guint32 color, guint32 strength)
{
  if (color >> 24 != 0xff)
    return color;
  if (!self->has_grid)
    return imm_pixel_mix (color, 0xff808080, strength);
  return imm_pixel_mix (color, (color >> 8 & 0xff) > 0x60 ? 0xff000000 : 0xffffffff,
                        5 * strength / 2);
}

/* One line of pixels, smoothed by each one's distance from the nearest side of a hexagon. */
static void
render_hexagons (const ImmLattice *self, ImmViewport view, int y, guint32 *pixels, int width)
{
  double v = (y + 0.5 - view.y) / view.zoom - HEXAGON_RADIUS, step = 1 / view.zoom;
  gint64 row = floor_to_int (v / IMM_HEXAGON_PITCH);
  double dy = v - (double) row * IMM_HEXAGON_PITCH;
  const guint32 *rows[2] = { find_row (self, row), find_row (self, row + 1) };
  double shift = row_shift (self, row);
  int start = (int) CLAMP (view.x - 1, 0, width);
  int end = (int) CLAMP (view.x + imm_lattice_get_width (self) * view.zoom + 2, 0, width);

  memset (pixels, 0, width * sizeof *pixels);
  for (int x = start; x < end && (rows[0] || rows[1]); x++) {
    double u = (x + 0.5 - view.x) * step;
    Nearest above = find_nearest (u, shift, dy);
    Nearest below = find_nearest (u, 0.5 - shift, IMM_HEXAGON_PITCH - dy);
    gboolean is_below = below.distance < above.distance;
    Nearest own = is_below ? below : above;
    double slanted = fabs (below.distance - above.distance) / 2, upright = 0.5 - fabs (own.dx);
    double edge = MIN (slanted, upright) * view.zoom;
    guint32 color = color_in_row (self, rows[is_below], own.column);

    if (edge < 0.5) {
      guint32 other =
          upright < slanted
              ? color_in_row (self, rows[is_below], own.column + (own.dx > 0 ? 1 : -1))
              : color_in_row (self, rows[!is_below], is_below ? above.column : below.column);

      color = imm_pixel_mix (color, other, (guint32) ((0.5 - edge) * 256));
    }
    if (edge < 1 && is_ruled (self, view.zoom))
      color = rule_over (self, color, (guint32) ((1 - edge) * 56));
    pixels[x] = color;
  }
}

/* Rectangles, and hexagons that are too small to tell from bricks. */
typedef struct {
  const ImmLattice *lattice;
  ImmViewport view;
  int width;
  int n_across; /* samples in a pixel */
  int n_down;
  gint32 *columns[2]; /* for even and odd rows: per sample along a line, find_column () */
} Raster;

static int
count_samples (double cell_size)
{
  return cell_size >= 1 ? 1 : cell_size >= 0.4 ? 2 : MAX_SAMPLES;
}

static gint64
row_at (const Raster *self, double y)
{
  return floor_to_int ((y - self->view.y) / self->view.zoom / self->lattice->row_height);
}

static void
render_large_cells (const Raster *self, gint64 row, gboolean is_top_edge, guint32 *pixels)
{
  const guint32 *colors = find_row (self->lattice, row);
  const gint32 *columns = self->columns[row & 1];

  for (int x = 0; x < self->width; x++)
    pixels[x] = colors && columns[x] >= 0 ? colors[columns[x]] : 0;
  if (!is_ruled (self->lattice, self->view.zoom * self->lattice->row_height))
    return;
  for (int x = 1; x < self->width; x++) {
    if (is_top_edge || columns[x] != columns[x - 1])
      pixels[x] = rule_over (self->lattice, pixels[x], 48);
  }
}

static void
render_small_cells (const Raster *self, int y, guint32 *pixels, guint32 *inner)
{
  guint32 *outer = pixels;
  guint shift = g_bit_storage (self->n_across * self->n_down) - 1;

  /* Two channels are added up in each word. */
  memset (outer, 0, self->width * sizeof *outer);
  memset (inner, 0, self->width * sizeof *inner);
  for (int i = 0; i < self->n_down; i++) {
    gint64 row = row_at (self, y + (i + 0.5) / self->n_down);
    const guint32 *colors = find_row (self->lattice, row);
    const gint32 *column = self->columns[row & 1];

    for (int x = 0; colors && x < self->width; x++) {
      for (int j = 0; j < self->n_across; j++, column++) {
        guint32 color = *column >= 0 ? colors[*column] : 0;

        outer[x] += color & 0xff00ff;
        inner[x] += color >> 8 & 0xff00ff;
      }
    }
  }
  for (int x = 0; x < self->width; x++)
    pixels[x] = (outer[x] >> shift & 0xff00ff) | (inner[x] >> shift & 0xff00ff) << 8;
}

static void
render_rectangles (const ImmLattice *self, ImmViewport view, guint32 *pixels, int width, int height)
{
  double size = view.zoom * (double) self->samples.stride;
  Raster raster = {
    self, view, width, count_samples (size), count_samples (size * self->row_height), { 0 }
  };
  int n_samples = width * raster.n_across;
  g_autofree gint32 *columns = g_new (gint32, 2 * (gsize) n_samples);
  g_autofree guint32 *scratch = g_new (guint32, width);

  for (gint64 parity = 0; parity < 2; parity++) {
    raster.columns[parity] = columns + parity * n_samples;
    for (int i = 0; i < n_samples; i++) {
      double u = ((i + 0.5) / raster.n_across - view.x) / view.zoom - row_shift (self, parity);

      raster.columns[parity][i] = (gint32) find_column (self, floor_to_int (u));
    }
  }
  for (int y = 0; y < height; y++, pixels += width) {
    gint64 row = row_at (&raster, y + 0.5);

    if (raster.n_across * raster.n_down > 1)
      render_small_cells (&raster, y, pixels, scratch);
    else if (y > 0 && row == row_at (&raster, y - 1.5))
      memcpy (pixels, pixels - width, width * sizeof *pixels);
    else
      render_large_cells (&raster, row, row != row_at (&raster, y - 0.5), pixels);
  }
}

void
imm_lattice_render (const ImmLattice *self, ImmViewport view, guint32 *pixels, int width,
                    int height)
{
  if (imm_lattice_is_solid (self)) {
    imm_solid_render (self, view, pixels, width, height);
  } else if (!self->is_hexagonal || view.zoom < SHAPED_ZOOM) {
    render_rectangles (self, view, pixels, width, height);
  } else {
    for (int y = 0; y < height; y++)
      render_hexagons (self, view, y, pixels + (gsize) y * width, width);
  }
  imm_lattice_render_marks (self, view, pixels, width, height);
}
