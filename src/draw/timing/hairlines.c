#include "draw/timing/hairlines.h"

typedef struct {
  ImmColor color;
  GArray *lines; /* cairo_rectangle_t */
} Batch;

struct ImmHairlines {
  GArray *batches;
};

static void
clear_batch (gpointer data)
{
  g_array_unref (((Batch *) data)->lines);
}

ImmHairlines *
imm_hairlines_new (void)
{
  ImmHairlines *self = g_new (ImmHairlines, 1);

  self->batches = g_array_new (FALSE, FALSE, sizeof (Batch));
  g_array_set_clear_func (self->batches, clear_batch);
  return self;
}

void
imm_hairlines_free (ImmHairlines *self)
{
  g_array_unref (self->batches);
  g_free (self);
}

static GArray *
find_lines (ImmHairlines *self, ImmColor color)
{
  Batch added;

  for (guint i = 0; i < self->batches->len; i++) {
    const Batch *batch = &g_array_index (self->batches, Batch, i);

    if (batch->color.red == color.red && batch->color.green == color.green &&
        batch->color.blue == color.blue && batch->color.alpha == color.alpha)
      return batch->lines;
  }
  added = (Batch){ color, g_array_new (FALSE, FALSE, sizeof (cairo_rectangle_t)) };
  g_array_append_val (self->batches, added);
  return added.lines;
}

void
imm_hairlines_add (ImmHairlines *self, ImmColor color, cairo_rectangle_t line)
{
  GArray *lines = find_lines (self, color);
  cairo_rectangle_t *last =
      lines->len > 0 ? &g_array_index (lines, cairo_rectangle_t, lines->len - 1) : NULL;

  if (last != NULL && last->x + last->width == line.x && last->y == line.y &&
      last->height == line.height)
    last->width += line.width;
  else
    g_array_append_val (lines, line);
}

void
imm_hairlines_flush (ImmHairlines *self, cairo_t *cr)
{
  for (guint i = 0; i < self->batches->len; i++) {
    const Batch *batch = &g_array_index (self->batches, Batch, i);

    imm_set_color (cr, batch->color);
    for (guint n = 0; n < batch->lines->len; n++) {
      const cairo_rectangle_t *line = &g_array_index (batch->lines, cairo_rectangle_t, n);

      cairo_rectangle (cr, line->x, line->y, line->width, line->height);
    }
    cairo_fill (cr);
  }
  g_array_set_size (self->batches, 0);
}
