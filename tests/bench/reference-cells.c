#include "bench/reference-cells.h"

#include <math.h>

#include "bench/harness.h"

#define COLOURS 14
enum {
  READY,
  FIRING,
  RESTING
};

/* Defines a ReferenceCells over arrays of `Type` with a margin of one cell. `rule` gives a cell's
 * next value from up[x], here[x] and down[x]. */
#define DEFINE_STEPPED(name, Type, member, rule)                                                   \
  static void name##_row (Type *restrict out, const Type *up, const Type *here, const Type *down,  \
                          gssize side)                                                             \
  {                                                                                                \
    for (gssize x = 0; x < side; x++)                                                              \
      out[x] = rule (up + x, here + x, down + x);                                                  \
    out[-1] = out[side - 1];                                                                       \
    out[side] = out[0];                                                                            \
  }                                                                                                \
                                                                                                   \
  double name (ImmValue *cells, int side, ImmTime until)                                           \
  {                                                                                                \
    gssize row = side + 2;                                                                         \
    g_autofree Type *memory = g_new0 (Type, 2 * row * side);                                       \
    Type *now = memory + 1, *next = now + row * side;                                              \
    double seconds;                                                                                \
                                                                                                   \
    for (gssize y = 0; y < side; y++)                                                              \
      for (gssize x = -1; x <= side; x++)                                                          \
        now[y * row + x] = (Type) cells[y * side + (x + side) % side].member;                      \
    seconds = bench_cpu_time ();                                                                   \
    for (ImmTime t = until / IMM_DEFAULT_RESOLUTION; t > 0; t--) {                                 \
      Type *old = now;                                                                             \
                                                                                                   \
      for (int y = 0; y < side; y++)                                                               \
        name##_row (next + y * row, now + (y > 0 ? y - 1 : side - 1) * row, now + y * row,         \
                    now + (y + 1 < side ? y + 1 : 0) * row, side);                                 \
      now = next;                                                                                  \
      next = old;                                                                                  \
    }                                                                                              \
    seconds = bench_cpu_time () - seconds;                                                         \
    for (gssize i = 0; i < (gssize) side * side; i++)                                              \
      cells[i].member = now[i / side * row + i % side];                                            \
    return seconds;                                                                                \
  }

static inline guint8
life (const guint8 *up, const guint8 *here, const guint8 *down)
{
  guint8 n = up[-1] + up[0] + up[1] + here[-1] + here[1] + down[-1] + down[0] + down[1];

  return (n == 3) | (*here & (n == 2));
}

static inline double
heat (const double *up, const double *here, const double *down)
{
  return *here + 0.2 * (*up + here[1] + *down + here[-1] - 4 * *here);
}

static inline guint8
cyclic (const guint8 *up, const guint8 *here, const guint8 *down)
{
  guint8 next = *here == COLOURS - 1 ? 0 : *here + 1;

  return ((*up == next) | (here[1] == next) | (*down == next) | (here[-1] == next)) ? next : *here;
}

static inline guint8
brain (const guint8 *up, const guint8 *here, const guint8 *down)
{
  guint8 n = (up[-1] & 1) + (up[0] & 1) + (up[1] & 1) + (here[-1] & 1) + (here[1] & 1) +
             (down[-1] & 1) + (down[0] & 1) + (down[1] & 1);

  return (*here == FIRING) * RESTING + ((*here == READY) & (n == 2));
}

DEFINE_STEPPED (reference_life, guint8, integer, life)
DEFINE_STEPPED (reference_heat, double, real, heat)
DEFINE_STEPPED (reference_cyclic, guint8, integer, cyclic)
DEFINE_STEPPED (reference_brain, guint8, integer, brain)

typedef struct {
  double u, pending, exact, slope;
  ImmTime last_run;
} Cell;

typedef struct {
  ImmTime due;
  int cell;
} Event;

/* Every cell is in the heap, a sleeping one for ever after. */
typedef struct {
  Cell *cells;
  Event *heap;
  int *positions;
  int side;
} Plate;

static inline void
put (Plate *self, int position, Event event)
{
  self->heap[position] = event;
  self->positions[event.cell] = position;
}

static inline void
reschedule (Plate *self, Event event)
{
  int at = self->positions[event.cell], n = self->side * self->side;

  for (; at > 0 && self->heap[(at - 1) / 2].due > event.due; at = (at - 1) / 2)
    put (self, at, self->heap[(at - 1) / 2]);
  for (int child; (child = 2 * at + 1) < n; at = child) {
    child += child + 1 < n && self->heap[child + 1].due < self->heap[child].due;
    if (self->heap[child].due >= event.due)
      break;
    put (self, at, self->heap[child]);
  }
  put (self, at, event);
}

/* The side is a power of two. */
static inline void
find_neighbours (const Plate *self, int i, int around[4])
{
  int side = self->side, all = side * side - 1, row = i & ~(side - 1);

  around[0] = (i - side) & all;
  around[1] = row | ((i + 1) & (side - 1));
  around[2] = (i + side) & all;
  around[3] = row | ((i - 1) & (side - 1));
}

static inline void
evaluate (Plate *self, int i, ImmTime now)
{
  Cell *cells = self->cells, *cell = &cells[i];
  ImmTime wait = IMM_TIME_NEVER - now;
  int n[4];

  find_neighbours (self, i, n);
  cell->exact += cell->slope * imm_time_to_real (now - cell->last_run, IMM_DEFAULT_RESOLUTION);
  cell->last_run = now;
  cell->slope = cells[n[0]].u + cells[n[1]].u + cells[n[2]].u + cells[n[3]].u - 4 * cell->u;
  if (fabs (cell->slope) > 0.5) {
    double units;

    cell->pending = cell->u + (cell->slope > 0 ? 1 : -1);
    units = (cell->pending - cell->exact) / cell->slope;
    imm_time_from_real (units > 0 ? units : 0, IMM_DEFAULT_RESOLUTION, &wait);
  }
  reschedule (self, (Event){ now + wait, i });
}

/* Cells that tie commit together. They form the top of the heap. */
static int
commit_ties (Plate *self, int position, int *committed, int count)
{
  if (position >= self->side * self->side || self->heap[position].due != self->heap[0].due)
    return count;
  committed[count] = self->heap[position].cell;
  self->cells[committed[count]].u = self->cells[committed[count]].pending;
  count = commit_ties (self, 2 * position + 1, committed, count + 1);
  return commit_ties (self, 2 * position + 2, committed, count);
}

double
reference_quantised_heat (ImmValue *cells, int side, ImmTime until)
{
  int n = side * side;
  Plate self = { g_new0 (Cell, n), g_new0 (Event, n), g_new (int, n), side };
  g_autofree int *committed = g_new (int, n);
  double seconds;

  for (int i = 0; i < n; i++) {
    self.cells[i].u = self.cells[i].exact = cells[i].real;
    put (&self, i, (Event){ IMM_TIME_NEVER, i });
  }
  for (int i = 0; i < n; i++)
    evaluate (&self, i, 0);

  seconds = bench_cpu_time ();
  for (ImmTime now; (now = self.heap[0].due) <= until;)
    for (int i = commit_ties (&self, 0, committed, 0) - 1; i >= 0; i--) {
      int around[4];

      evaluate (&self, committed[i], now);
      find_neighbours (&self, committed[i], around);
      for (int d = 0; d < 4; d++)
        evaluate (&self, around[d], now);
    }
  seconds = bench_cpu_time () - seconds;

  for (int i = 0; i < n; i++)
    cells[i].real = self.cells[i].u;
  g_free (self.cells);
  g_free (self.heap);
  g_free (self.positions);
  return seconds;
}
