#include "edit/space/cell-set.h"

#include <math.h>

GArray *
imm_cell_set_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (ImmPaintRun));
}

static ImmPaintRun *
run_at (const GArray *self, guint index)
{
  return &g_array_index (self, ImmPaintRun, index);
}

static void
append_run (GArray *self, gint64 start, gint64 end, gint64 y)
{
  if (start < end)
    g_array_append_vals (self, &(ImmPaintRun){ start, y, end - start }, 1);
}

static int
compare_runs (gconstpointer left, gconstpointer right)
{
  const ImmPaintRun *a = left, *b = right;

  return a->y != b->y ? (a->y > b->y) - (a->y < b->y) : (a->x > b->x) - (a->x < b->x);
}

static void
tidy (GArray *self)
{
  guint kept = 0;

  g_array_sort (self, compare_runs);
  for (guint i = 0; i < self->len; i++) {
    ImmPaintRun run = *run_at (self, i), *last = kept ? run_at (self, kept - 1) : NULL;

    if (last && last->y == run.y && run.x <= last->x + last->length)
      last->length = MAX (last->length, run.x + run.length - last->x);
    else if (run.length > 0)
      *run_at (self, kept++) = run;
  }
  g_array_set_size (self, kept);
}

void
imm_cell_set_add (GArray *self, const ImmPaintRun *runs, guint n_runs)
{
  g_array_append_vals (self, runs, n_runs);
  tidy (self);
}

/* Empties the set, and gives what it held. */
static GArray *
take_runs (GArray *self)
{
  GArray *runs = g_array_copy (self);

  g_array_set_size (self, 0);
  return runs;
}

gboolean
imm_cell_set_remove (GArray *self, const GArray *other)
{
  g_autoptr (GArray) runs = take_runs (self);
  gboolean changed = FALSE;
  guint next = 0;

  for (guint i = 0; i < runs->len; i++) {
    ImmPaintRun run = *run_at (runs, i);
    gint64 start = run.x, end = run.x + run.length;

    for (; next < other->len; next++) {
      const ImmPaintRun *hole = run_at (other, next);

      if (hole->y > run.y || (hole->y == run.y && hole->x >= end))
        break;
      if (hole->y < run.y || hole->x + hole->length <= start)
        continue;
      append_run (self, start, hole->x, run.y);
      start = hole->x + hole->length;
      changed = TRUE;
      /* It may reach into the next run too. */
      if (start > end)
        break;
    }
    append_run (self, start, end, run.y);
  }
  return changed;
}

void
imm_cell_set_clip (GArray *self, gint64 width, gint64 height)
{
  g_autoptr (GArray) runs = take_runs (self);

  for (guint i = 0; i < runs->len; i++) {
    const ImmPaintRun *run = run_at (runs, i);

    if (run->y >= 0 && run->y < height)
      append_run (self, MAX (run->x, 0), MIN (run->x + run->length, width), run->y);
  }
}

static void
append_disc (GArray *self, ImmCellPoint centre, int width)
{
  /* An even brush is centred on a cell's corner. */
  double shift = width % 2 ? 0 : 0.5, radius = width / 2.0 - 0.1;

  for (int dy = -(width - 1) / 2; dy <= width / 2; dy++) {
    double reach = sqrt (radius * radius - (dy - shift) * (dy - shift));

    append_run (self, centre.x + (gint64) ceil (shift - reach),
                centre.x + (gint64) floor (shift + reach) + 1, centre.y + dy);
  }
}

void
imm_cell_set_add_line (GArray *self, ImmCellPoint from, ImmCellPoint to, int width)
{
  gint64 dx = to.x - from.x, dy = to.y - from.y, n_steps = MAX (ABS (dx), ABS (dy));

  for (gint64 step = 0; step <= n_steps; step++) {
    double share = (double) step / (double) MAX (n_steps, 1);

    append_disc (self,
                 (ImmCellPoint){ from.x + llround (share * (double) dx),
                                 from.y + llround (share * (double) dy) },
                 width);
  }
  tidy (self);
}

void
imm_cell_set_add_rectangle (GArray *self, ImmCellPoint corner, ImmCellPoint opposite)
{
  for (gint64 y = MIN (corner.y, opposite.y); y <= MAX (corner.y, opposite.y); y++)
    append_run (self, MIN (corner.x, opposite.x), MAX (corner.x, opposite.x) + 1, y);
  tidy (self);
}

void
imm_cell_set_thin (GArray *self, double share, GRand *random)
{
  g_autoptr (GArray) runs = take_runs (self);

  for (guint i = 0; i < runs->len; i++) {
    const ImmPaintRun *run = run_at (runs, i);
    gint64 start = run->x, end = run->x + run->length;

    for (gint64 x = start; x < end; x++) {
      if (g_rand_double (random) >= share) {
        append_run (self, start, x, run->y);
        start = x + 1;
      }
    }
    append_run (self, start, end, run->y);
  }
}

typedef struct {
  gint64 width;
  gint64 height;
  ImmCellTest test;
  gconstpointer data;
  guint8 *taken;
  GArray *runs;
} Flood;

static gboolean
take_cell (Flood *self, gint64 x, gint64 y)
{
  if (x < 0 || x >= self->width || y < 0 || y >= self->height || self->taken[y * self->width + x] ||
      !self->test ((ImmCellPoint){ x, y }, self->data))
    return FALSE;
  self->taken[y * self->width + x] = TRUE;
  return TRUE;
}

static void
take_run (Flood *self, gint64 x, gint64 y)
{
  gint64 start = x, end = x + 1;

  if (!take_cell (self, x, y))
    return;
  while (take_cell (self, start - 1, y))
    start--;
  while (take_cell (self, end, y))
    end++;
  append_run (self->runs, start, end, y);
}

GArray *
imm_cell_set_flood (ImmCellPoint start, gint64 width, gint64 height, gboolean is_hexagonal,
                    ImmCellTest test, gconstpointer data)
{
  g_autofree guint8 *taken = g_malloc0_n (width, height);
  Flood flood = { width, height, test, data, taken, imm_cell_set_new () };

  take_run (&flood, start.x, start.y);
  for (guint i = 0; i < flood.runs->len; i++) {
    ImmPaintRun run = *run_at (flood.runs, i);
    gint64 end = run.x + run.length + (is_hexagonal && run.y % 2 == 1);

    for (gint64 x = run.x - (is_hexagonal && run.y % 2 == 0); x < end; x++) {
      take_run (&flood, x, run.y - 1);
      take_run (&flood, x, run.y + 1);
    }
  }
  tidy (flood.runs);
  return flood.runs;
}
