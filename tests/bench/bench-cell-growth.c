/* How the cost of a space grows with its size. */
#include "bench/cell-runs.h"

void bench_cell_growth (void);

/* A glider is back in its first shape every four generations, one cell further along the diagonal.
 */
static double
time_glider (const ImmProgram *program, gint64 side)
{
  gint64 n_moves = bench_is_quick () ? 1000 : 10000;
  CellWorkload glider = {
    .program = program, .model = "Glider", .side = side, .until = 4. * (double) n_moves
  };
  static const int shape[][2] = { { 1, 0 }, { 2, 1 }, { 0, 2 }, { 1, 2 }, { 2, 2 } };
  ImmValue *cells = g_new0 (ImmValue, side * side);
  g_autoptr (GBytes) expected = g_bytes_new_take (cells, side * side * sizeof (ImmValue));

  for (gsize i = 0; i < G_N_ELEMENTS (shape); i++)
    cells[(shape[i][1] + n_moves) % side * side + (shape[i][0] + n_moves) % side].integer = 1;
  return 1e9 * cell_workload_time (glider, &expected) / glider.until;
}

typedef struct {
  double set_up_seconds;
  double step_seconds;
  double bytes;
} Cost;

/* A cell of a fresh soup is alive next if 3 neighbours are, or it and 2 are. */
static void
check_density (const ImmRun *run, gint64 side)
{
  const double p = 0.35, q = 1 - p, expected = (56 + 28 * q) * p * p * p * q * q * q * q * q;
  ImmCellBox last_rows = { { 0, side - 1000, 0 }, { side, side, 1 } };
  g_autofree guint8 *cells = g_malloc (1000 * side);
  double density = 0;

  imm_cell_reader_read_bytes (cell_run_get_reader (run), 0, &last_rows, cells);
  for (gint64 i = 0; i < 1000 * side; i++)
    density += cells[i] / (1000. * (double) side);
  bench_check (ABS (density - expected) < 0.005, "Life's first generation has the wrong density");
}

static Cost
measure_life (const ImmProgram *program, gint64 side)
{
  double bytes = bench_resident_bytes (), start = bench_cpu_time ();
  g_autoptr (ImmRun) run =
      cell_workload_start ((CellWorkload){ .program = program, .model = "Life", .side = side });
  Cost cost = { bench_cpu_time () - start, 0, bench_resident_bytes () - bytes };

  bench_advance (run, IMM_DEFAULT_RESOLUTION);
  check_density (run, side);
  cost.step_seconds = bench_advance (run, 11 * IMM_DEFAULT_RESOLUTION) / 10;
  return cost;
}

static Cost
keep_least (Cost one, Cost other)
{
  return (Cost){ fmin (one.set_up_seconds, other.set_up_seconds),
                 fmin (one.step_seconds, other.step_seconds), fmin (one.bytes, other.bytes) };
}

void
bench_cell_growth (void)
{
  g_autoptr (ImmProgram) program = bench_load ("cells.devs");
  gint64 side = bench_is_quick () ? 3162 : 10000;
  g_autofree char *name = g_strdup_printf ("Life %" G_GINT64_FORMAT "²", side);
  double n_cells = (double) side * (double) side;
  Cost small = { INFINITY, INFINITY, INFINITY }, large = small;

  imm_run_free (
      cell_workload_start ((CellWorkload){ .program = program, .model = "Life", .side = 8 }));
  for (guint i = 0; i < bench_count_repeats (); i++) {
    small = keep_least (small, measure_life (program, bench_is_quick () ? 1000 : 3162));
    large = keep_least (large, measure_life (program, side));
  }
  bench_report ((BenchRow){ name, "s to set up", large.set_up_seconds, "a tenth of the cells",
                            small.set_up_seconds, 12, 0 });
  bench_report ((BenchRow){ name, "MB", 1e-6 * large.bytes, "a tenth of the cells",
                            1e-6 * small.bytes, 12, 0 });
  bench_report ((BenchRow){ name, "bytes/cell", large.bytes / n_cells, NULL, 0, 3, 0 });
  bench_report ((BenchRow){ name, "ms/generation", 1e3 * large.step_seconds, "a tenth of the cells",
                            1e3 * small.step_seconds, 0, 0 });
  bench_report ((BenchRow){ "One glider in 4096²", "ns/generation", time_glider (program, 4096),
                            "in 256²", time_glider (program, 256), 3, 0 });
}
