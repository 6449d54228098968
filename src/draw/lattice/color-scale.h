/* From a cell's value to its colour, and the legend that explains it. */
#pragma once

#include "draw/theme.h"

#define IMM_MAX_COLORS 256
/* Unlike any map's colour, so that a number that has gone wrong stands out. */
#define IMM_COLOR_OF_NAN 0xffff00ffU

typedef enum {
  IMM_SCALE_GRADIENT, /* from low to high */
  IMM_SCALE_MEMBERS,  /* one colour for each value of a bool or an enum */
  IMM_SCALE_CLASSES,  /* colour i from bounds[i] up to bounds[i + 1] */
} ImmScaleKind;

/* A plain value, which borrows its type. Colours are 0xffRRGGBB. */
typedef struct {
  ImmScaleKind kind;
  const ImmType *type;
  guint n_colors;
  guint32 colors[IMM_MAX_COLORS];
  double bounds[IMM_MAX_COLORS + 1];
  double low;
  double high;
} ImmColorScale;

/* The names that `view u(colors: "…")` knows, ending in NULL. */
extern const char *const imm_color_map_names[];

/* The default colours for a bool, int, real or enum. */
void imm_color_scale_init (ImmColorScale *self, const ImmType *type);
/* Call this one first, if at all. It takes from 2 to IMM_MAX_COLORS + 1 rising bounds. */
gboolean imm_color_scale_set_bounds (ImmColorScale *self, const double *bounds, guint n_bounds);
/* Fewer colours than the scale needs are blended. */
void imm_color_scale_set_colors (ImmColorScale *self, const guint32 *colors, guint n_colors);
gboolean imm_color_scale_set_map (ImmColorScale *self, const char *name);

void imm_color_scale_apply (const ImmColorScale *self, const double *values, guint32 *colors,
                            gsize length);
/* "true", "burning" or "0.25". */
char *imm_color_scale_spell (const ImmColorScale *self, double value);

/* One line, centred in the width, with y as its middle. */
void imm_color_scale_draw_legend (const ImmColorScale *self, cairo_t *cr, const ImmTheme *theme,
                                  const char *title, double y, double width);

guint32 imm_pixel_from_color (ImmColor color);

/* `a` at 0, `b` at 256. */
static inline guint32
imm_pixel_mix (guint32 a, guint32 b, guint32 amount)
{
  guint32 outer = ((a & 0xff00ff) * (256 - amount) + (b & 0xff00ff) * amount) >> 8;
  guint32 inner = (a >> 8 & 0xff00ff) * (256 - amount) + (b >> 8 & 0xff00ff) * amount;

  return (outer & 0xff00ff) | (inner & 0xff00ff00);
}
