#include "draw/lattice/color-scale.h"

#include <math.h>

#include "draw/plot/axis.h"

#define OPAQUE 0xff000000U
#define SWATCH 12.0
#define GAP 6.0
#define BAR_WIDTH 180.0

const char *const imm_color_map_names[] = { "viridis", "magma",  "heat",    "grey", "water",
                                            "terrain", "debris", "balance", NULL };

/* Evenly spaced stops, in the order of the names. All but the last run one way in lightness. */
static const struct {
  guint n_stops;
  guint32 stops[9];
} maps[] = {
  { 9,
    { 0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725 } },
  { 9,
    { 0x000004, 0x1d1147, 0x51127c, 0x832681, 0xb73779, 0xe75263, 0xfc8961, 0xfec488, 0xfcfdbf } },
  { 7, { 0x0d1030, 0x42186b, 0x932667, 0xd84a3c, 0xf5871f, 0xfac83c, 0xfffbd5 } },
  { 2, { 0x000000, 0xffffff } },
  { 5, { 0xf4f9fd, 0xbcdaee, 0x63a9d5, 0x226db1, 0x0a2c63 } },
  { 5, { 0x7fa373, 0xa3b585, 0xc4c29c, 0xd9cfb8, 0xf0ece4 } },
  { 5, { 0xf6c667, 0xe8873a, 0xc4482a, 0x8a2325, 0x47121c } },
  { 5, { 0x1f4e9c, 0x7fb2dd, 0xf5f3ef, 0xec9a72, 0xa31d2c } },
};
G_STATIC_ASSERT (G_N_ELEMENTS (maps) + 1 == G_N_ELEMENTS (imm_color_map_names));

guint32
imm_pixel_from_color (ImmColor color)
{
  return OPAQUE | (guint32) lround (color.red * 255) << 16 |
         (guint32) lround (color.green * 255) << 8 | (guint32) lround (color.blue * 255);
}

static void
blend_stops (ImmColorScale *self, const guint32 *stops, guint n_stops)
{
  for (guint i = 0; i < self->n_colors; i++) {
    guint place = 256 * i * (n_stops - 1) / MAX (self->n_colors - 1, 1), stop = place / 256;

    self->colors[i] =
        OPAQUE | imm_pixel_mix (stops[stop], stops[MIN (stop + 1, n_stops - 1)], place % 256);
  }
}

void
imm_color_scale_init (ImmColorScale *self, const ImmType *type)
{
  guint n_members = type->kind == IMM_TYPE_BOOL ? 2 : type->n_members;
  ImmTheme paper = imm_theme_make (IMM_THEME_PRINT, 1);

  *self = (ImmColorScale){ .type = type, .n_colors = IMM_MAX_COLORS, .high = 1 };
  if (imm_type_is_number (type) || n_members > IMM_MAX_COLORS) {
    blend_stops (self, maps[0].stops, maps[0].n_stops);
    return;
  }
  self->kind = IMM_SCALE_MEMBERS;
  self->n_colors = n_members;
  self->colors[0] = OPAQUE | 0xf2f1ed;
  for (guint i = 1; i < n_members; i++)
    self->colors[i] = imm_pixel_from_color (imm_theme_series_color (&paper, i - 1));
  if (n_members == 2)
    self->colors[1] = OPAQUE | 0x1a5fb4;
}

gboolean
imm_color_scale_set_bounds (ImmColorScale *self, const double *bounds, guint n_bounds)
{
  if (n_bounds < 2 || n_bounds > IMM_MAX_COLORS + 1)
    return FALSE;
  for (guint i = 1; i < n_bounds; i++) {
    if (!(bounds[i - 1] <= bounds[i]))
      return FALSE;
  }
  self->kind = IMM_SCALE_CLASSES;
  self->n_colors = n_bounds - 1;
  memcpy (self->bounds, bounds, n_bounds * sizeof *bounds);
  blend_stops (self, maps[0].stops, maps[0].n_stops);
  return TRUE;
}

void
imm_color_scale_set_colors (ImmColorScale *self, const guint32 *colors, guint n_colors)
{
  blend_stops (self, colors, MIN (n_colors, self->n_colors));
}

gboolean
imm_color_scale_set_map (ImmColorScale *self, const char *name)
{
  for (guint i = 0; i < G_N_ELEMENTS (maps); i++) {
    if (g_str_equal (imm_color_map_names[i], g_str_equal (name, "gray") ? "grey" : name)) {
      blend_stops (self, maps[i].stops, maps[i].n_stops);
      return TRUE;
    }
  }
  return FALSE;
}

static guint
find_class (const ImmColorScale *self, double value)
{
  guint low = 0, high = self->n_colors;

  while (high - low > 1) {
    guint middle = (low + high) / 2;

    if (value >= self->bounds[middle])
      low = middle;
    else
      high = middle;
  }
  return low;
}

void
imm_color_scale_apply (const ImmColorScale *self, const double *values, guint32 *colors,
                       gsize length)
{
  gboolean is_gradient = self->kind == IMM_SCALE_GRADIENT;
  double last = self->n_colors - 1, low = is_gradient ? self->low : 0;
  double factor = is_gradient ? self->n_colors / (self->high - self->low) : 1;

  for (gsize i = 0; i < length; i++) {
    double place = (values[i] - low) * factor;

    if (G_UNLIKELY (isnan (values[i])))
      colors[i] = IMM_COLOR_OF_NAN;
    else if (self->kind == IMM_SCALE_CLASSES)
      colors[i] = self->colors[find_class (self, values[i])];
    else
      colors[i] = self->colors[(int) (place > 0 ? MIN (place, last) : 0)];
  }
}

char *
imm_color_scale_spell (const ImmColorScale *self, double value)
{
  if (self->type->kind == IMM_TYPE_BOOL)
    return g_strdup (value != 0 ? "true" : "false");
  if (self->type->kind == IMM_TYPE_ENUM && value >= 0 && value < self->type->n_members)
    return g_strdup (self->type->members[(guint) value]);
  return imm_format_rounded (value, self->type->kind == IMM_TYPE_INT ? 16 : 6);
}

/* Without a cairo context, a legend is only measured. */
typedef struct {
  const ImmColorScale *scale;
  const ImmTheme *theme;
  cairo_t *cr;
  double x;
  double y;
} Legend;

static void
add_text (Legend *self, ImmColor color, char *text)
{
  if (self->cr) {
    imm_set_color (self->cr, color);
    self->x +=
        imm_draw_label (self->cr, self->theme, IMM_FONT_SMALL, text, self->x, self->y, 0, 160);
  } else {
    self->x += MIN (imm_measure_label (self->theme, IMM_FONT_SMALL, text), 160);
  }
  self->x += GAP;
  g_free (text);
}

static void
add_bar (Legend *self, const guint32 *colors, guint n_colors, double width)
{
  if (self->cr) {
    cairo_pattern_t *bands = cairo_pattern_create_linear (self->x, 0, self->x + width, 0);

    for (guint i = 0; i < 2 * n_colors; i++) {
      ImmColor color = imm_color_from_rgb (colors[i / 2]);

      cairo_pattern_add_color_stop_rgb (bands, ceil (i / 2.0) / n_colors, color.red, color.green,
                                        color.blue);
    }
    imm_rounded_rectangle (self->cr, round (self->x) + 0.5, round (self->y - SWATCH / 2) + 0.5,
                           width, SWATCH, 3);
    cairo_set_source (self->cr, bands);
    cairo_fill_preserve (self->cr);
    imm_set_color (self->cr, imm_color_with_alpha (self->theme->line, 0.5));
    cairo_set_line_width (self->cr, 1);
    cairo_stroke (self->cr);
    cairo_pattern_destroy (bands);
  }
  self->x += width + GAP;
}

static char *
name_color (const ImmColorScale *self, guint index)
{
  double low = self->bounds[index], high = self->bounds[index + 1];
  g_autofree char *from = imm_format_rounded (low, 4), *to = imm_format_rounded (high, 4);

  if (self->kind == IMM_SCALE_MEMBERS)
    return imm_color_scale_spell (self, index);
  if (self->type->kind == IMM_TYPE_INT && high - low == 1)
    return g_steal_pointer (&from);
  if (isinf (high))
    return g_strconcat ("≥ ", from, NULL);
  return isinf (low) ? g_strconcat ("< ", to, NULL) : g_strconcat (from, " – ", to, NULL);
}

static void
add_keys (Legend *self, const char *title, gboolean as_bar, double width)
{
  const ImmColorScale *scale = self->scale;
  gboolean is_gradient = scale->kind == IMM_SCALE_GRADIENT;
  ImmColor dim = self->theme->dim_text;

  add_text (self, self->theme->text, g_strdup (title));
  self->x += GAP;
  if (as_bar) {
    add_text (self, dim, is_gradient ? imm_format_rounded (scale->low, 4) : name_color (scale, 0));
    add_bar (self, scale->colors, scale->n_colors, MIN (BAR_WIDTH, width / 3));
    add_text (self, dim,
              is_gradient ? imm_format_rounded (scale->high, 4)
                          : name_color (scale, scale->n_colors - 1));
    return;
  }
  for (guint i = 0; i < scale->n_colors && self->x <= width; i++) {
    add_bar (self, &scale->colors[i], 1, SWATCH);
    add_text (self, dim, name_color (scale, i));
    self->x += GAP;
  }
}

void
imm_color_scale_draw_legend (const ImmColorScale *self, cairo_t *cr, const ImmTheme *theme,
                             const char *title, double y, double width)
{
  gboolean as_bar = self->kind == IMM_SCALE_GRADIENT;
  Legend legend = { self, theme, NULL, 0, y };

  add_keys (&legend, title, as_bar, width);
  if (!as_bar && legend.x > width) {
    as_bar = TRUE;
    legend.x = 0;
    add_keys (&legend, title, as_bar, width);
  }
  legend.cr = cr;
  legend.x = MAX (0, (width - legend.x + GAP) / 2);
  add_keys (&legend, title, as_bar, width);
}
