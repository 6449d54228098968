/* DEVStone: the time per transition, and how set-up time and memory grow with the model. */
#include <math.h>

#include "bench/devstone.h"
#include "bench/harness.h"

void bench_devstone (void);

typedef struct {
  double setup; /* seconds */
  double run;
  double bytes;
} Cost;

static Cost
measure (const ImmProgram *program, Devstone shape, ImmEngine engine)
{
  Cost best = { INFINITY, INFINITY, INFINITY };

  for (guint i = 0; i < bench_count_repeats (); i++) {
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
    double bytes = bench_resident_bytes (), start = bench_cpu_time ();
    g_autoptr (ImmRun) run = devstone_start (program, shape, engine, diagnostics);

    best.setup = fmin (best.setup, bench_cpu_time () - start);
    bench_check (run != NULL, "DEVStone %s does not start", shape.model);
    best.run = fmin (best.run, bench_advance (run, IMM_TIME_NEVER));
    best.bytes = fmin (best.bytes, bench_resident_bytes () - bytes);
    bench_check (devstone_has_right_counts (run, shape), "DEVStone %s has wrong counts",
                 shape.model);
  }
  return best;
}

static char *
describe (Devstone shape, const char *what)
{
  return g_strdup_printf ("DEVStone %s %" G_GINT64_FORMAT "x%" G_GINT64_FORMAT ", %s", shape.model,
                          shape.width, shape.depth, what);
}

static void
report_speed (const ImmProgram *program, Devstone shape)
{
  for (ImmEngine engine = IMM_ENGINE_INTERPRET; engine <= IMM_ENGINE_NATIVE; engine++) {
    g_autofree char *name =
        describe (shape, engine == IMM_ENGINE_NATIVE ? "native" : "interpreted");
    double transitions = 2 * (double) devstone_count_transitions (shape);

    bench_report ((BenchRow){ .workload = name,
                              .unit = "ns/transition",
                              .value = 1e9 * measure (program, shape, engine).run / transitions });
  }
}

static Cost
report_memory (const ImmProgram *program, Devstone shape)
{
  Cost cost = measure (program, shape, IMM_ENGINE_INTERPRET);
  g_autofree char *name = describe (shape, "memory");

  bench_report ((BenchRow){ .workload = name,
                            .unit = "bytes/atomic",
                            .value = cost.bytes / (double) devstone_count_atomics (shape),
                            .at_most = 200 });
  return cost;
}

static void
report_growth (const ImmProgram *program, const char *model, gint64 width, gint64 depth)
{
  Devstone large_shape = { model, width, depth };
  Cost small = report_memory (program, (Devstone){ model, width, depth / 10 });
  Cost large = report_memory (program, large_shape);
  g_autofree char *setup = describe (large_shape, "set-up"),
                  *memory = describe (large_shape, "memory");

  bench_report (
      (BenchRow){ setup, "ms", 1e3 * large.setup, "a tenth as deep", 1e3 * small.setup, 12, 0 });
  bench_report (
      (BenchRow){ memory, "MB", 1e-6 * large.bytes, "a tenth as deep", 1e-6 * small.bytes, 12, 0 });
}

void
bench_devstone (void)
{
  g_autoptr (ImmProgram) program = bench_load ("devstone.devs");
  gint64 size = bench_is_quick () ? 100 : 200;

  report_speed (program, (Devstone){ "LI", size, size });
  report_speed (program, (Devstone){ "HI", size, size });
  report_speed (program, (Devstone){ "HO", size, size });
  report_speed (program, (Devstone){ "HOmod", 20, 20 });
  report_memory (program, (Devstone){ "HO", size, size });
  report_growth (program, "LI", bench_is_quick () ? 101 : 1001, 1000);
}
