/* The throughput of an experiment on two cores, beside one. */
#include "bench/harness.h"
#include "study/sweep/table.h"
#include "study/sweep/workers.h"

void bench_sweep (void);

/* Runs per second of the wall clock. */
static double
measure (const ImmProgram *program, guint n_threads, char **table)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmSweepRequest request = { .experiment = program->experiments->pdata[0],
                              .options.engine = IMM_ENGINE_INTERPRET,
                              .replications = bench_is_quick () ? "4" : "400" };
  g_autoptr (ImmSweep) sweep = imm_sweep_new (program, &request, diagnostics, NULL);
  double began = bench_wall_time (), taken;

  bench_check (sweep != NULL, "the experiment does not start");
  imm_workers_free (imm_workers_start (sweep, n_threads));
  taken = bench_wall_time () - began;
  *table = imm_sweep_format_runs (sweep);
  return sweep->n_runs / taken;
}

void
bench_sweep (void)
{
  g_autoptr (ImmProgram) program = bench_load ("../../models/queues/10-mm1.devs");
  double one = 0, two = 0;

  for (guint i = 0; i < bench_count_repeats (); i++) {
    g_autofree char *expected = NULL, *actual = NULL;
    double alone = measure (program, 1, &expected), together = measure (program, 2, &actual);

    bench_check (g_str_equal (actual, expected), "two workers give other results than one");
    one = MAX (one, alone);
    two = MAX (two, together);
  }
  bench_report (
      (BenchRow){ "M/M/1 experiment, two cores", "runs/s", two, "one core", one, 0, 1.8 });
}
