/* From a run to a test, and from a test back to a run. */
#include "debugger/players.h"
#include "debugger/session.h"
#include "study/testing/recording.h"
#include "study/testing/replay.h"
#include "study/testing/runner.h"
#include "support/programs.h"

static const char shop[] =
    "use std\n"
    "atomic Teller {\n"
    "  inport in: text; inport poke; outport out: list<text>; outport odd: real; outport done\n"
    "  state heard: list<text>\n"
    "  external { on in(v) { heard.push(v) }; sigma = 1 / 3 }\n"
    "  output { send out(heard); send odd(0 / 0); send odd(-inf); send done }\n"
    "}\n"
    "coupled Shop(service: real = 5, label: text = \"\") {\n"
    "  inport in: Job; outport out: Job\n"
    "  component source = choose { none: Generator(started: false), some: RandomGenerator(4) }\n"
    "  component p[i in 0..1] = Processor(service)\n"
    "  couple in -> p[0].in; couple source.out -> p[0].in; couple p[0].out -> out\n"
    "}\n";

static const ImmFrame *
settle (ImmSession *session)
{
  while (!imm_session_is_settled (session))
    g_main_context_iteration (NULL, TRUE);
  return imm_session_get_frame (session);
}

static ImmSession *
start (const char *text, const ImmRunOptions *options)
{
  g_autoptr (ImmProgram) program = test_program_new (text);
  ImmSession *session = imm_session_new ();

  imm_session_load (session, program, options);
  settle (session);
  return session;
}

static gboolean
passes (const char *text)
{
  g_autoptr (ImmProgram) program = test_program_new (text);
  ImmTestOptions options = IMM_TEST_OPTIONS_INIT;
  g_autoptr (ImmTestResult) result =
      imm_test_run (program, program->tests->pdata[program->tests->len - 1], &options);

  return imm_test_result_passed (result);
}

/* The whole new text. */
static char *
record (ImmSession *session, const ImmRunOptions *options, double until)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmPatch) patch = NULL;

  imm_session_seek_time (session, TEST_TIME (until));
  patch = imm_test_record (settle (session), options, &error);
  g_assert_no_error (error);
  return imm_patch_apply (patch);
}

static void
test_text (void)
{
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
  g_autoptr (ImmSession) session = NULL;
  g_autofree char *text = NULL;

  options.build.settings = (const char *[]){ "service=4", NULL };
  session = start (shop, &options);
  imm_session_inject (session, TEST_TIME (1), "", "in", "Job(1)");
  imm_session_inject (session, TEST_TIME (6), "", "in", "Job(2)");
  imm_session_inject (session, TEST_TIME (30), "", "in", "Job(3)");
  /* What lies ahead of the moment on show stays out. */
  imm_session_seek_time (session, TEST_TIME (40));
  settle (session);
  text = record (session, &options, 8);
  g_assert_true (g_str_has_prefix (text, shop));
  if (!g_pattern_match_simple ("\ntest \"recorded run 1\" for Shop(service: 4*) {\n"
                               "  at 1 send in(Job(*1*))\n"
                               "  at 5 expect out(Job(*1*))\n"
                               "  at 6 send in(Job(*2*))\n"
                               "  expect source.phase == passive\n"
                               "  expect p[0].phase == busy\n"
                               "  until 8\n"
                               "}\n",
                               text + strlen (shop)))
    g_test_fail_printf ("%s", text);
  g_assert_true (passes (text));
}

/* A processor that gets a job at 1 sends it on 5 later. Replaying the test records it again. */
static void
test_inputs_of_components (void)
{
  g_autofree char *mall =
      g_strconcat (shop,
                   "atomic Bell { inport ring[2]; state n: int\n"
                   "  external { n += 1; hold rung for 100 }; phases idle, rung }\n"
                   "coupled Mall { outport out: Job; component shop = Shop()\n"
                   "  component bell = Bell(); couple shop.out -> out }\n",
                   NULL);
  const char *lines = "  at 1 send shop.p[0].in(Job(*1*))\n"
                      "  at 2 send bell.ring[1]\n"
                      "  at 6 expect out(Job(*1*))\n"
                      "  at 7 send shop.in(Job(*2*))\n";
  g_autofree char *once = g_strconcat ("*run 1*", lines, "*bell.phase == rung*", NULL);
  g_autofree char *twice = g_strconcat ("*run 2*", lines, "*", NULL);
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
  g_autoptr (ImmSession) session = start (mall, &options);

  imm_session_inject (session, TEST_TIME (1), "shop.p[0]", "in", "Job(1)");
  imm_session_inject (session, TEST_TIME (2), "bell", "ring[1]", "");
  imm_session_inject (session, TEST_TIME (7), "shop", "in", "Job(2)");
  g_autofree char *text = record (session, &options, 8);

  g_assert_true (g_pattern_match_simple (once, text));
  g_assert_true (passes (text));

  g_autoptr (ImmProgram) program = test_program_new (text);
  g_autoptr (ImmTestReplay) replay = imm_test_replay_new (program, program->tests->pdata[0]);
  g_autoptr (ImmSession) again = imm_session_new ();

  options = imm_test_replay_get_options (replay, &(ImmRunOptions){ 0 });
  imm_session_load (again, program, &options);
  imm_test_replay_send (replay, again);
  g_autofree char *second = record (again, &options, 8);

  g_assert_true (g_pattern_match_simple (twice, second));
}

static void
test_changes (void)
{
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
  g_autoptr (ImmSession) session = NULL;
  g_autoptr (GString) wrong = NULL;
  g_autofree char *text = NULL;

  options.build.settings = (const char *[]){ "p[0].service=2", NULL };
  session = start (shop, &options);
  imm_session_inject (session, TEST_TIME (1), "", "in", "Job(1)");
  imm_session_inject (session, TEST_TIME (6), "", "in", "Job(2)");
  imm_session_change_parameter (session, TEST_TIME (1), "p[*].service", "1.5");
  imm_session_change_parameter (session, TEST_TIME (20), "service", "1");
  text = record (session, &options, 8);
  if (!g_pattern_match_simple ("* for Shop() {\n"
                               "  set p[0].service = 2*\n"
                               "  at 1 send in(Job(*1*))\n"
                               "  at 1 set p[*].service = 1.5\n"
                               "  at 3 expect out(Job(*1*))\n"
                               "  at 6 send in(Job(*2*))\n"
                               "  at 7.5 expect out(Job(*2*))\n"
                               "  expect *",
                               text))
    g_test_fail_printf ("%s", text);
  g_assert_true (passes (text));
  wrong = g_string_new (text);
  g_string_replace (wrong, "at 1 set", "at 6 set", 1);
  g_assert_false (passes (wrong->str));
}

static void
test_random_runs (void)
{
  for (guint64 seed = 2; seed < 6; seed++) {
    ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
    g_autoptr (ImmSession) session = NULL;
    g_autoptr (GString) changed = NULL;
    g_autofree char *text = NULL;

    options.build.seed = seed % 2 ? seed : G_MAXUINT64 - seed;
    options.build.choices = (const char *[]){ "source=some", NULL };
    session = start (shop, &options);
    text = record (session, &options, 100);
    g_assert_true (passes (text));
    changed = g_string_new (text);
    g_string_replace (changed, "service: real = 5", "service: real = 6", 1);
    g_assert_false (passes (changed->str));
  }
}

static void
test_odd_values (void)
{
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
  g_autoptr (ImmSession) session = NULL;
  g_autofree char *text = NULL;

  options.build.model_name = "Teller";
  session = start (shop, &options);
  imm_session_inject (session, 0, "", "poke", "");
  imm_session_inject (session, TEST_TIME (1), "", "in", "\"a \\\"}\\n# é\"");
  text = record (session, &options, 2);
  g_assert_nonnull (strstr (text, "  at 0 send poke\n"));
  g_assert_true (passes (text));
}

static void
assert_refused (ImmSession *session, const ImmRunOptions *options, double until, const char *reason)
{
  g_autoptr (GError) error = NULL;

  imm_session_seek_time (session, TEST_TIME (until));
  g_assert_null (imm_test_record (settle (session), options, &error));
  g_assert_nonnull (strstr (error->message, reason));
}

static void
test_refusals (void)
{
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
  g_autoptr (ImmSession) inner = start (shop, &options);
  g_autoptr (ImmSession) lengthy = start (test_shop, &options);
  g_autoptr (ImmSession) classic = NULL;

  assert_refused (inner, &options, 0, "Run the model first");
  assert_refused (lengthy, &options, 10 * (IMM_RECORDING_MAX_LINES + 2), "too long");
  options.formalism = IMM_FORMALISM_CLASSIC;
  classic = start (shop, &options);
  assert_refused (classic, &options, 9, "formalism");
}

/* Recording the replay of a test gives that test again. */
static void
test_replay (void)
{
  g_autofree char *before = g_strconcat (shop,
                                         "test \"recorded run 1\" for Shop(1 + 1) {\n"
                                         "  choose source = none; seed 9; at 3 send in(Job(7))\n"
                                         "}\n",
                                         NULL);
  g_autoptr (ImmProgram) program = test_program_new (before);
  g_autoptr (ImmTestReplay) replay = imm_test_replay_new (program, program->tests->pdata[0]);
  ImmRunOptions options = imm_test_replay_get_options (replay, &(ImmRunOptions){ 0 });
  g_autoptr (ImmSession) session = imm_session_new ();
  g_autofree char *text = NULL;

  imm_session_load (session, program, &options);
  imm_test_replay_send (replay, session);
  text = record (session, &options, 9);
  g_assert_true (g_pattern_match_simple ("*\"recorded run 2\" for Shop(service: 2*) {\n"
                                         "  choose source = none\n"
                                         "  seed 9\n"
                                         "  at 3 send in(Job(*7*))\n"
                                         "  at 5 expect out(Job(*7*))\n*",
                                         text));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/recording/text", test_text);
  g_test_add_func ("/recording/changes", test_changes);
  g_test_add_func ("/recording/inputs-of-components", test_inputs_of_components);
  g_test_add_func ("/recording/random-runs", test_random_runs);
  g_test_add_func ("/recording/odd-values", test_odd_values);
  g_test_add_func ("/recording/refusals", test_refusals);
  g_test_add_func ("/recording/replay", test_replay);
  return g_test_run ();
}
