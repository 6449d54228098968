/* The results of a run, against values worked out by hand. */
#include <math.h>
#include <string.h>

#include "debugger/players.h"
#include "debugger/session.h"
#include "study/results/replay.h"
#include "study/results/tally.h"
#include "support/programs.h"

/* Jobs come at 2, 4 and 6, and leave at 7, 12 and 17. So one waits from 4, two from 6, one from 7
 * and none from 12. */
#define SHOP(jobs)                                                                                 \
  "use std\n"                                                                                      \
  "coupled Shop(service: real = 5) {\n"                                                            \
  "  inport in: Job; outport out: Job\n"                                                           \
  "  component g = Generator(period: 2, jobs: " jobs ")\n"                                         \
  "  component p = FifoProcessor(service)\n"                                                       \
  "  couple g.out -> p.in; couple in -> p.in; couple p.out -> out\n"                               \
  "}\n"

static const ImmRunOptions options = { .build = IMM_BUILD_OPTIONS_INIT,
                                       .engine = IMM_ENGINE_INTERPRET };

static char *
tabulate (const char *text, double warmup, double until)
{
  g_autoptr (ImmProgram) program = test_program_new (text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmRun) run = imm_run_new (program, &options, diagnostics, NULL);
  g_autoptr (ImmTally) tally =
      imm_tally_new (run, imm_tree_get_root (imm_run_get_tree (run)), TEST_TIME (warmup));
  g_autoptr (ImmResults) results = NULL;

  imm_run_advance (run, TEST_TIME (until), IMM_ALL_CYCLES);
  results = imm_tally_read (tally, TEST_TIME (until));
  return imm_results_format_csv (results);
}

static double
look_up (const char *table, const char *key)
{
  g_autofree char *start = g_strconcat ("\n", key, ",", NULL);
  const char *line = strstr (table, start);

  if (!line)
    g_error ("no %s in\n%s", key, table);
  return g_ascii_strtod (line + strlen (start), NULL);
}

#define assert_result(table, key, value)                                                           \
  g_assert_cmpfloat_with_epsilon (look_up (table, key), value, 1e-12)

static void
test_queue (void)
{
  g_autofree char *table = tabulate (SHOP ("3"), 0, 20);

  assert_result (table, "p,utilisation,share", 15.0 / 20);
  assert_result (table, "p,phase == passive,share", 5.0 / 20);
  assert_result (table, "p,len(waiting),mean", (2 + 2 * 1 + 5) / 20.0);
  assert_result (table, "p,len(waiting),maximum", 2);
  assert_result (table, "p,input in,count", 3);
  assert_result (table, "p,out,rate", 3.0 / 20);
  assert_result (table, "p,age(out),mean", (5 + 8 + 11) / 3.0);
  assert_result (table, "p,age(out),maximum", 11);
  assert_result (table, "Shop,out,count", 3);
  assert_result (table, "Shop,input in,count", 0);
  g_assert_nonnull (strstr (table, "\np,age(out),histogram,1,8,8.5\n"));
}

/* The job that leaves at the very end of the warm-up is left out, and so is the line of two. */
static void
test_warmup (void)
{
  g_autofree char *table = tabulate (SHOP ("3"), 7, 20);
  g_autofree char *early = tabulate (SHOP ("3"), 7, 7);

  assert_result (table, "p,utilisation,share", 10.0 / 13);
  assert_result (table, "p,len(waiting),mean", 5.0 / 13);
  assert_result (table, "p,len(waiting),maximum", 1);
  assert_result (table, "p,out,rate", 2.0 / 13);
  assert_result (table, "p,age(out),mean", 9.5);
  g_assert_true (isnan (look_up (early, "p,utilisation,share")));
}

/* `lamp` is there from 4 to 8. Its level is 1 for one unit, 9 for no time, and then 3. */
static void
test_absence (void)
{
  g_autofree char *table = tabulate (
      "atomic Clock { state n: int; init { hold active for 4 } internal { n += 1; hold active for "
      "4 "
      "} phases active }\n"
      "atomic Lamp { state level: int = 1; phases on_; init { hold on_ for 1 }\n"
      "  internal { if level == 1 { level = 9; hold on_ for 0 } else { level = 3; hold on_ for inf "
      "} } }\n"
      "coupled Top { component c = Clock(); component lamp = Lamp() while c.n == 1 }\n",
      0, 20);

  assert_result (table, "lamp,level,mean", (1 + 3 * 3) / 4.0);
  assert_result (table, "lamp,level,maximum", 3);
  assert_result (table, "c,n,mean", 2);
}

/* However often the bins have widened, each bar has exactly the values between its edges. */
static void
test_histogram (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int trial = 0; trial < 60; trial++) {
    double scale = pow (10, trial % 12 - 4), values[300];
    int start = trial / 12 - 2;
    ImmCounts counts = { 0 };
    guint64 total = 0;
    ImmBars bars;

    for (gsize i = 0; i < G_N_ELEMENTS (values); i++) {
      values[i] = scale * (start + g_rand_double (random) * (double) i / 100 + 0.0123);
      imm_counts_add (&counts, values[i], FALSE);
    }
    imm_counts_add (&counts, (double) INFINITY, FALSE);
    bars = imm_counts_make_bars (&counts);
    g_assert_cmpuint (bars.n_bars, >=, IMM_MOST_BARS / 3);
    for (guint bar = 0; bar < bars.n_bars; bar++) {
      guint64 expected = 0;

      for (gsize i = 0; i < G_N_ELEMENTS (values); i++)
        expected += floor ((values[i] - bars.low) / bars.width) == bar;
      g_assert_cmpuint (bars.counts[bar], ==, expected);
      total += expected;
    }
    g_assert_cmpuint (total, ==, G_N_ELEMENTS (values));
  }
}

static char *
follow (ImmResultsReplay **replay, ImmSession *session)
{
  g_autoptr (ImmResults) results = NULL;
  gboolean is_there = FALSE;
  const ImmFrame *frame;

  while (!imm_session_is_settled (session))
    g_main_context_iteration (NULL, TRUE);
  frame = imm_session_get_frame (session);
  if (*replay && !imm_results_replay_fits (*replay, frame, "", 0))
    g_clear_pointer (replay, imm_results_replay_unref);
  if (!*replay)
    *replay = imm_results_replay_new (frame, &options, "", 0);
  while (!is_there) {
    g_clear_pointer (&results, imm_results_free);
    results = imm_results_replay_follow (*replay, frame, 100, &is_there);
  }
  return imm_results_format_csv (results);
}

static void
test_forward_and_back (void)
{
  static const double times[] = { 9000.5, 13, 8000, 0, 8500 };
  g_autoptr (ImmProgram) program = test_program_new (SHOP ("inf"));
  g_autoptr (ImmSession) session = imm_session_new ();
  g_autoptr (ImmResultsReplay) replay = NULL;

  imm_session_load (session, program, &options);
  for (gsize i = 0; i < G_N_ELEMENTS (times); i++) {
    g_autofree char *expected = tabulate (SHOP ("inf"), 0, times[i]), *table = NULL;

    imm_session_seek_time (session, TEST_TIME (times[i]));
    table = follow (&replay, session);
    g_assert_cmpstr (table, ==, expected);
  }
}

/* A job is injected after the arrival at 6. From then on a service takes 1, so that the four jobs
 * leave at 7, 8, 9 and 10. */
static void
test_injection_and_change (void)
{
  g_autoptr (ImmProgram) program = test_program_new (SHOP ("3"));
  g_autoptr (ImmSession) session = imm_session_new ();
  g_autoptr (ImmResultsReplay) replay = NULL;
  g_autofree char *table = NULL;

  imm_session_load (session, program, &options);
  imm_session_seek_time (session, TEST_TIME (6));
  g_free (follow (&replay, session));
  imm_session_inject (session, IMM_TIME_NOW, "", "in", "Job(9, born: 6)");
  imm_session_change_parameter (session, TEST_TIME (6.5), "service", "1");
  imm_session_seek_time (session, TEST_TIME (10));
  table = follow (&replay, session);
  assert_result (table, "Shop,input in,count", 1);
  assert_result (table, "p,out,count", 4);
  assert_result (table, "p,age(out),mean", (5 + 4 + 3 + 4) / 4.0);
  assert_result (table, "p,len(waiting),mean", (2 + 3 + 2 + 1) / 10.0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/results/queue", test_queue);
  g_test_add_func ("/results/warmup", test_warmup);
  g_test_add_func ("/results/absence", test_absence);
  g_test_add_func ("/results/histogram", test_histogram);
  g_test_add_func ("/results/forward-and-back", test_forward_and_back);
  g_test_add_func ("/results/injection-and-change", test_injection_and_change);
  return g_test_run ();
}
