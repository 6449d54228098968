/* From that corner, the point (x, y, z) is seen at a = x - z, b = y - z, and each face of a cube
 * covers two halves of the unit squares of a and b. The solid's colours are those of the halves. */
#include "draw/lattice/solid.h"

#include <math.h>
#include <string.h>

/* A larger space is sampled. */
#define MOST_CUBES_ACROSS 64
#define SLICE_COLOR 0x3584e4

/* NULL outside the picture. The upper half is where a is the larger. */
static guint32 *
find_half (const ImmLattice *self, gint64 a, gint64 b, gboolean is_upper)
{
  gint64 depth = self->solid[2], across = self->solid[0] + depth;

  if (a < -depth || a >= self->solid[0] || b < -depth || b >= self->solid[1])
    return NULL;
  return &self->colors[2 * ((b + depth) * across + a + depth) + is_upper];
}

static void
add_cube (ImmLattice *self, const gint64 place[3], guint32 color, guint32 density)
{
  static const struct {
    int a, b;
    gboolean is_upper;
    guint32 shadow;
  } halves[] = { { -1, -1, TRUE, 0 },  { -1, -1, FALSE, 0 }, { 0, 0, TRUE, 90 },
                 { 0, -1, FALSE, 90 }, { 0, 0, FALSE, 45 },  { -1, 0, TRUE, 45 } };
  /* Far cubes are paler, or a near one could not be told from them. */
  gint64 sum = self->solid[0] + self->solid[1] + self->solid[2];
  guint32 haze = (guint32) (70 * (sum - place[0] - place[1] - place[2]) / sum);

  for (guint i = 0; i < G_N_ELEMENTS (halves); i++) {
    guint32 *half = find_half (self, place[0] - place[2] + halves[i].a,
                               place[1] - place[2] + halves[i].b, halves[i].is_upper);
    guint32 lit = imm_pixel_mix (color, 0xff000000, halves[i].shadow);

    *half = imm_pixel_mix (*half, imm_pixel_mix (lit, 0xffc8c8c8, haze), density);
  }
}

static guint32
get_density (const ImmLatticeSubject *subject, double value)
{
  const ImmColorScale *scale = &subject->look.scale;
  double share = (value - scale->low) / (scale->high - scale->low);

  if (scale->kind != IMM_SCALE_GRADIENT || !(share < 1))
    return imm_lattice_subject_get_cover (subject, value);
  return share > 0 ? (guint32) (256 * share * sqrt (share)) : 0;
}

static double *
read_cubes (const ImmLattice *self, gint64 stride, const ImmCellReader *reader)
{
  double *values = g_new (double, self->solid[0] * self->solid[1] * self->solid[2]), *next = values;
  g_autofree double *line = g_new (double, self->size[0]);

  for (gint64 z = 0; z < self->size[2]; z += stride) {
    for (gint64 y = 0; y < self->size[1]; y += stride) {
      imm_layer_read (&self->layer, reader,
                      &(ImmCellBox){ { 0, y, z }, { self->size[0], y + 1, z + 1 } }, line);
      for (gint64 x = 0; x < self->size[0]; x += stride)
        *next++ = line[x];
    }
  }
  return values;
}

ImmLattice *
imm_solid_new (const ImmLattice *slice, ImmLatticeSubject *subject, const ImmCellReader *reader)
{
  ImmLattice *self = imm_lattice_new (slice->tree);
  gint64 longest = MAX (slice->size[0], MAX (slice->size[1], slice->size[2]));
  gint64 stride = (longest - 1) / MOST_CUBES_ACROSS + 1, *cubes = self->solid, place[3], i = 0;
  g_autofree double *values = NULL;
  g_autofree guint32 *colors = NULL;

  self->layer = slice->layer;
  self->now = slice->now;
  self->slice = slice->slice;
  memcpy (self->size, slice->size, sizeof self->size);
  for (int axis = 0; axis < 3; axis++)
    cubes[axis] = (self->size[axis] - 1) / stride + 1;
  self->samples.stride = stride;
  values = read_cubes (self, stride, reader);
  colors = imm_lattice_subject_colorize (subject, values, cubes[0] * cubes[1] * cubes[2]);
  self->look = subject->look;
  self->colors = g_new0 (guint32, 2 * (cubes[0] + cubes[2]) * (cubes[1] + cubes[2]));
  /* This order is from back to front. */
  for (place[2] = 0; place[2] < cubes[2]; place[2]++)
    for (place[1] = 0; place[1] < cubes[1]; place[1]++)
      for (place[0] = 0; place[0] < cubes[0]; place[0]++, i++)
        if (get_density (subject, values[i]) > 0)
          add_cube (self, place, colors[i], get_density (subject, values[i]));
  return self;
}

double
imm_solid_get_width (const ImmLattice *self)
{
  return (double) (self->solid[0] + self->solid[1]) * IMM_HEXAGON_PITCH;
}

double
imm_solid_get_height (const ImmLattice *self)
{
  return (double) (self->solid[0] + self->solid[1]) / 2 + (double) self->solid[2];
}

void
imm_solid_render (const ImmLattice *self, ImmViewport view, guint32 *pixels, int width, int height)
{
  for (int y = 0; y < height; y++) {
    double down = (y + 0.5 - view.y) / view.zoom - (double) self->solid[2];

    for (int x = 0; x < width; x++) {
      double across =
          ((x + 0.5 - view.x) / view.zoom / IMM_HEXAGON_PITCH - (double) self->solid[1]) / 2;
      double a = floor (down + across), b = floor (down - across);
      const guint32 *half = find_half (self, (gint64) a, (gint64) b, 2 * across > a - b);

      *pixels++ = half ? *half : 0;
    }
  }
}

static void
line_to (const ImmLattice *self, ImmViewport view, cairo_t *cr, double x, double y, double z)
{
  cairo_line_to (cr, view.x + (x - y + (double) self->solid[1]) * IMM_HEXAGON_PITCH * view.zoom,
                 view.y + ((x + y) / 2 - z + (double) self->solid[2]) * view.zoom);
}

static void
trace_level (const ImmLattice *self, ImmViewport view, cairo_t *cr, double z)
{
  cairo_new_sub_path (cr);
  for (int corner = 0; corner < 4; corner++)
    line_to (self, view, cr, corner == 1 || corner == 2 ? (double) self->solid[0] : 0,
             corner >= 2 ? (double) self->solid[1] : 0, z);
  cairo_close_path (cr);
}

void
imm_solid_draw_edges (const ImmLattice *self, ImmViewport view, cairo_t *cr)
{
  double top = (double) self->solid[2];

  trace_level (self, view, cr, 0);
  trace_level (self, view, cr, top);
  for (int corner = 0; corner < 4; corner++) {
    double x = corner & 1 ? (double) self->solid[0] : 0;
    double y = corner & 2 ? (double) self->solid[1] : 0;

    cairo_new_sub_path (cr);
    line_to (self, view, cr, x, y, 0);
    line_to (self, view, cr, x, y, top);
  }
  cairo_set_source_rgba (cr, 0.5, 0.5, 0.5, 0.55);
  cairo_set_line_width (cr, 1);
  cairo_stroke (cr);
  trace_level (self, view, cr, top * ((double) self->slice + 0.5) / (double) self->size[2]);
  imm_set_color (cr, imm_color_from_rgb (SLICE_COLOR));
  cairo_set_line_width (cr, 1.5);
  cairo_stroke (cr);
}
