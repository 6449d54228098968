/* The four landslide examples in the fast form, beside the modular one. */
#include "bench/cell-runs.h"

void bench_cell_forms (void);

static void
compare (const char *title, const char *file, double until)
{
  g_autofree char *path = g_strconcat ("../../models/cells/", file, NULL);
  g_autoptr (ImmProgram) program = bench_load (path);
  g_autoptr (GBytes) expected = NULL;
  CellWorkload workload = { .program = program,
                            .side = bench_is_quick () ? 32 : 64,
                            .until = until };
  double fast = cell_workload_time (workload, &expected);

  workload.form = IMM_CELL_FORM_MODULAR;
  bench_report ((BenchRow){ title, "ms", 1e3 * fast, "the modular form",
                            1e3 * cell_workload_time (workload, &expected), 0, 0 });
}

void
bench_cell_forms (void)
{
  compare ("Landslide, four-stage debris flow", "60-landslide-debris-flow.devs", 50);
  compare ("Landslide, discrete time", "61-landslide-stepped.devs", 100);
  compare ("Landslide, quantised", "62-landslide-quantised.devs", 100);
  compare ("Landslide, rate-predictive", "63-landslide-predictive.devs", 100);
}
