/* Simultaneous transitions on two threads beside one, from light to heavy. */
#include <math.h>

#include "bench/harness.h"

#define N_THINKERS 1000

void bench_parallel_transitions (void);

static gint64
sum_thoughts (const ImmRun *run)
{
  gint64 sum = 0;

  for (guint i = 0; i < N_THINKERS; i++)
    sum += imm_state_variables (imm_simulator_get_state (
        imm_run_get_simulator (run), imm_tree_get_leaf (imm_run_get_tree (run), i)))[0]
               .integer;
  return sum;
}

static void
compare (const ImmProgram *program, gint64 work)
{
  const ImmArgument arguments[] = { { .parameter = 0, { .integer = N_THINKERS } },
                                    { .parameter = 1, { .integer = work } } };
  gint64 n_cycles = (bench_is_quick () ? 10000 : 100000) / (work + 10), sums[2] = { 0 };
  g_autofree char *name =
      g_strdup_printf ("Tied loops of %" G_GINT64_FORMAT " rounds, two threads", work);
  double best[] = { INFINITY, INFINITY }, scale = 1e9 / (double) (n_cycles * N_THINKERS);

  for (guint i = 0; i < 2 * bench_count_repeats (); i++) {
    ImmRunOptions options = { .build = { .arguments = arguments, .n_arguments = 2, .seed = 1 },
                              .engine = IMM_ENGINE_NATIVE,
                              .threads = 1 + i % 2 };
    g_autoptr (ImmRun) run = bench_start (program, &options);
    double start = bench_wall_time ();

    bench_advance (run, n_cycles * IMM_DEFAULT_RESOLUTION);
    best[i % 2] = fmin (best[i % 2], bench_wall_time () - start);
    sums[i % 2] = sum_thoughts (run);
  }
  bench_check (sums[0] == sums[1], "Two threads give other states than one");
  bench_report (
      (BenchRow){ name, "ns/transition", scale * best[1], "one thread", scale * best[0], 0, 0 });
}

void
bench_parallel_transitions (void)
{
  g_autoptr (ImmProgram) program = bench_load ("crowd.devs");

  for (gint64 work = 2; work <= 2000; work *= 10)
    compare (program, work);
}
