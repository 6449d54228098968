/* Exploring a property of three counters, each of which an offer may move on at every instant. */
#include "bench/harness.h"
#include "study/explore/explore.h"

void bench_explore (void);

void
bench_explore (void)
{
  guint64 size = bench_is_quick () ? 10 : 100;
  g_autofree char *text = g_strdup_printf (
      "atomic Counter { inport up; state n: int; external { n = (n + 1) %% %d } }\n"
      "coupled Counters {\n"
      "  inport up[3]\n"
      "  component c[i in 0..3] = Counter()\n"
      "  for i in 0..3 { couple up[i] -> c[i].up }\n"
      "}\n"
      "property \"none is negative\" for Counters() {\n"
      "  offer up[0], up[1], up[2] every 1\n"
      "  always c[0].n >= 0\n"
      "}\n",
      (int) size);
  g_autoptr (ImmSource) source = imm_source_new ("counters.devs", text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmProgram) program = imm_program_new (source, diagnostics);
  g_autoptr (ImmExploration) result = NULL;
  double start = bench_cpu_time ();

  bench_check (!program->has_errors, "The counters have an error");
  result = imm_explore (program, program->properties->pdata[0], &(ImmExploreOptions){ 0 });
  bench_check (result->verdict == IMM_VERDICT_HOLDS && result->n_states == size * size * size,
               "The counters have the wrong number of states");
  bench_report ((BenchRow){ .workload = "Exploring three counters",
                            .unit = "s for a million states",
                            .value = 1e6 * (bench_cpu_time () - start) / (double) result->n_states,
                            .at_most = 10 });
  bench_report ((BenchRow){ .workload = "Exploring three counters",
                            .unit = "bytes a state",
                            .value = (double) result->n_bytes / (double) result->n_states,
                            .at_most = 100 });
}
