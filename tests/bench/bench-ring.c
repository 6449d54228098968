/* The ring of queues, in which no two times tie, beside special-purpose C. Both draw the same
 * random numbers, so they must complete the same number of jobs. */
#include <math.h>

#include "bench/harness.h"
#include "bench/reference-ring.h"

#define JOBS_EACH 4

void bench_ring (void);

static ImmRun *
start_ring (const ImmProgram *program, guint n_stations, ImmEngine engine)
{
  const ImmArgument arguments[] = { { .parameter = 0, { .integer = n_stations } },
                                    { .parameter = 1, { .integer = JOBS_EACH } } };
  ImmRunOptions options = { .build = { .arguments = arguments, .n_arguments = 2, .seed = 1 },
                            .engine = engine };

  return bench_start (program, &options);
}

static guint64
run_reference (const ImmTree *tree, ImmTime until, double *best)
{
  guint n_stations = imm_tree_count_leaves (tree);
  g_autofree ImmRandom *streams = g_new0 (ImmRandom, n_stations);
  guint64 completed;
  double start;

  for (guint i = 0; i < n_stations; i++)
    streams[i].key = imm_tree_get_random_key (tree, imm_tree_get_leaf (tree, i));
  start = bench_cpu_time ();
  completed = reference_ring_run (streams, n_stations, JOBS_EACH, until);
  *best = fmin (*best, bench_cpu_time () - start);
  return completed;
}

static void
compare (const ImmProgram *program, guint n_stations, ImmEngine engine, double at_most)
{
  ImmTime until = (bench_is_quick () ? 1000000 : 4000000) * IMM_DEFAULT_RESOLUTION / n_stations;
  g_autofree char *name = g_strdup_printf ("Ring of %u queues, %s", n_stations,
                                           engine == IMM_ENGINE_NATIVE ? "native" : "interpreted");
  double ours = INFINITY, theirs = INFINITY, completed = 0;

  for (guint i = 0; i < (at_most > 0 ? bench_count_brief_repeats () : bench_count_repeats ());
       i++) {
    g_autoptr (ImmRun) run = start_ring (program, n_stations, engine);
    ImmStatistics counts;

    ours = fmin (ours, bench_advance (run, until));
    counts = imm_simulator_get_statistics (imm_run_get_simulator (run));
    completed = (double) run_reference (imm_run_get_tree (run), until, &theirs);
    bench_check ((double) (counts.internal + counts.confluent) == completed,
                 "The ring and its reference complete different numbers of jobs");
  }
  bench_report ((BenchRow){ name, "ns/completion", 1e9 * ours / completed, "C with a binary heap",
                            1e9 * theirs / completed, at_most, 0 });
}

static void
report_growth (const ImmProgram *program)
{
  ImmTime until = (bench_is_quick () ? 100 : 1000) * IMM_DEFAULT_RESOLUTION;
  g_autoptr (ImmRun) run = start_ring (program, 1000, IMM_ENGINE_NATIVE);
  double early;

  bench_advance (run, until);
  early = bench_resident_bytes ();
  bench_advance (run, 10 * until);
  bench_report ((BenchRow){ "Ring of 1000 queues, the whole process", "MB",
                            1e-6 * bench_resident_bytes (), "a tenth as long", 1e-6 * early, 1.05,
                            0 });
}

void
bench_ring (void)
{
  g_autoptr (ImmProgram) program = bench_load ("ring.devs");

  compare (program, 1000, IMM_ENGINE_INTERPRET, 0);
  compare (program, 1000, IMM_ENGINE_NATIVE, 1.3);
  compare (program, bench_is_quick () ? 100000 : 1000000, IMM_ENGINE_NATIVE, 0);
  report_growth (program);
}
