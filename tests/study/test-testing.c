/* Every kind of line in a test, both met and not. The server takes 5 for a job, drops those that
 * come meanwhile, and answers with half the job's number. */
#include "study/testing/runner.h"
#include "support/programs.h"

static const char models[] =
    "record Point { x: real, ys: list<real> }\n"
    "atomic Server(service: real = 5) {\n"
    "  inport in: int; outport out: real; outport done; outport at: Point\n"
    "  phases passive, busy, telling\n"
    "  state job: int\n"
    "  external { on in(j) { if phase == passive { job = 12 div j; job = j; hold busy for service "
    "} } }\n"
    "  output { if phase == busy { send out(job / 2) } else { send done } }\n"
    "  internal { if phase == busy { hold telling for 0 } else { passivate } }\n"
    "}\n"
    "atomic Pair { outport out: Point; init { sigma = 1 }\n"
    "  output { send out(Point(1, [1, 2])); send out(Point(2, [])) } }\n"
    "atomic Clock { init { sigma = 1 }; internal { sigma = 1 } }\n"
    "atomic Die { state face: int = randint(1, 1000000) }\n"
    "coupled Shop { inport in: int; outport out: real\n"
    "  component s = choose { slow: Server(5), fast: Server(1) }\n"
    "  couple in -> s.in; couple s.out -> out }\n"
    "space Spread { size 5, 5; neighbors von_neumann; step 1; var lit: bool\n"
    "  rule { lit = lit or any(nb.lit) } }\n";

#define SERVED "Server() { ignore done; at 0 send in(3); "
#define SILENT "Server() { ignore done, out; at 0 send in(3); "

static const struct {
  const char *name;
  const char *test;
  const char *failures; /* a line each: the subject, if any, and the message */
} cases[] = {
  { "output", SERVED "at 2 send in(4); at 5 expect out(1.5) }", "" },
  { "any-value", SERVED "at 5 expect out }", "" },
  { "missing", SERVED "at 5 expect out(1.5); at 7 expect out(2.5); until 9 }",
    "out: At time 7, expected out(2.5) but it did not come.\n" },
  { "missing-after-rest", "Server() { at 7 expect done }",
    "done: At time 7, expected done but it did not come.\n" },
  { "different", SERVED "at 5 expect out(2.5) }",
    "out: At time 5, expected out(2.5) but got out(1.5).\n" },
  { "unexpected", SERVED "}", "out: At time 5, got out(1.5), which the test does not expect.\n" },
  { "once-only", SERVED "at 5 expect out(1.5); at 5 expect out(1.5) }",
    "out: At time 5, expected out(1.5) but it did not come.\n" },
  { "late", SERVED "at 4 expect out(1.5) }",
    "out: At time 4, expected out(1.5) but it did not come.\n"
    "out: At time 5, got out(1.5), which the test does not expect.\n" },
  { "cut-short", SERVED "until 4.9 }", "" },
  { "bag-order", "Pair() { at 1 expect out; at 1 expect out(Point(1, [1, 2])) }", "" },

  { "value-tolerance", SERVED "at 5 expect out(1.25) within 0.25 }", "" },
  { "past-value-tolerance", SERVED "at 5 expect out(1.25) within 0.24 }",
    "out: At time 5, expected out(1.25) but got out(1.5).\n" },
  { "deep-tolerance", "Pair() { ignore out; at 1 expect out(Point(1.1, [1, 2.1])) within 0.2 }",
    "" },
  { "past-deep-tolerance",
    "Pair() { ignore out; at 1 expect out(Point(1.1, [1, 2.3])) within 0.2 }",
    "out: At time 1, expected out(Point(*2.3])) but it did not come.\n" },
  { "time-tolerance", SERVED "at 4.5 within 0.5 expect out(1.5) }", "" },
  { "past-time-tolerance", SILENT "at 4.5 within 0.4 expect out(1.5) }",
    "out: At time 4.5, expected out(1.5) but it did not come.\n" },

  { "step", "Server() { at 0 send in(3); at 5 step 0 expect out; at 5 step 1 expect done }", "" },
  { "wrong-step", "Server() { at 0 send in(3); at 5 expect out; at 5 step 0 expect done }",
    "done: At time 5 (step 0), expected done but got done at 5 (step 1).\n" },
  { "phase", SILENT "at 0 expect phase == busy; at 5 expect phase == passive }", "" },
  { "wrong-phase", SILENT "at 4 expect phase == passive }",
    "phase: At time 4, expected phase to be passive but it is busy.\n" },
  { "phase-at-step", SILENT "at 5 step 0 expect phase == telling }", "" },
  { "wrong-phase-at-step", SILENT "at 5 step 1 expect phase == telling }",
    "phase: At time 5 (step 1), expected phase to be telling but it is passive.\n" },
  { "state", SILENT "at 2 expect e == 2; expect job == 3; expect job == 4 within 1 }", "" },
  { "wrong-state", SILENT "expect job == 5 within 1 }",
    "job: At time 5, expected job to be 5 but it is 3.\n" },
  { "false-condition", SILENT "at 1 expect job > now + 2 }",
    "job: At time 1, “job > now + 2” does not hold.\n" },

  { "choice", "Shop() { choose s = fast; at 0 send in(2); at 1 expect out(1) }", "" },
  { "component", "Shop() { at 0 send in(2); at 1 expect s.phase == passive; until 2 }",
    "s.phase: At time 1, expected s.phase to be passive but it is busy.\n" },

  /* After n steps the cells within n moves are lit: 1, 5, 13. */
  { "space", "Spread() { given lit[2, 2] = true; at 2 expect count(lit) == 13; until 2 }", "" },
  { "wrong-space", "Spread() { given lit[2, 2] = true; at 1 expect count(lit) == 9; until 2 }",
    "*At time 1, expected count(lit) to be 9 but it is 5.\n" },
  { "cell", "Spread() cell (2, 2) { given nb[N].lit = true; at 1 expect lit; until 1 }", "" },
  { "wrong-cell", "Spread() cell (2, 2) { given lit[1, 1] = true; at 1 expect lit; until 1 }",
    "At time 1, “lit” does not hold.\n" },

  { "model-error", "Server() { at 2 send in(0); at 9 expect out }", "*zero*" },
  { "after-until", "Server() { at 3 send in(1); until 2 }",
    "This comes after the test’s “until”.\n" },
  { "negative-time", "Server() { at -1 send in(1) }", "A time must be 0 or more*" },
  { "restless", "Clock() { expect now > 0 }", "The model never comes to rest.*" },
};

static ImmTestResult *
run_test (const char *test, const ImmTestOptions *options)
{
  g_autofree char *text = g_strconcat (models, "test \"t\" for ", test, "\n", NULL);
  g_autoptr (ImmProgram) program = test_program_new (text);

  return imm_test_run (program, program->tests->pdata[0], options);
}

static void
test_case (gconstpointer data)
{
  guint index = GPOINTER_TO_UINT (data);
  ImmTestOptions options = IMM_TEST_OPTIONS_INIT;
  g_autoptr (GString) failures = g_string_new (NULL);
  g_autoptr (ImmTestResult) result = NULL;

  if (g_str_equal (cases[index].name, "restless"))
    options.seconds = 0.01;
  result = run_test (cases[index].test, &options);
  for (guint i = 0; i < result->failures->len; i++) {
    const ImmTestFailure *failure = &g_array_index (result->failures, ImmTestFailure, i);

    if (failure->subject)
      g_string_append_printf (failures, "%s: ", failure->subject);
    g_string_append_printf (failures, "%s\n", failure->message);
  }
  if (!g_pattern_match_simple (cases[index].failures, failures->str))
    g_test_fail_printf ("%s", failures->len ? failures->str : "it passed");
}

static char *
throw_die (const char *seed_line, guint64 seed)
{
  ImmTestOptions options = IMM_TEST_OPTIONS_INIT;
  g_autofree char *test = g_strdup_printf ("Die() { expect face == 0; %s }", seed_line);
  g_autoptr (ImmTestResult) result = NULL;

  options.run.build.seed = seed;
  result = run_test (test, &options);
  return g_strdup (g_array_index (result->failures, ImmTestFailure, 0).actual);
}

static void
test_own_seed_wins (void)
{
  g_autofree char *own = throw_die ("seed 7", 1);
  g_autofree char *same = throw_die ("", 7), *other = throw_die ("", 1);

  g_assert_cmpstr (own, ==, same);
  g_assert_cmpstr (own, !=, other);
}

static void
test_cancelled (void)
{
  ImmTestOptions options = IMM_TEST_OPTIONS_INIT;
  const gint cancelled = TRUE;

  options.run.build.cancelled = &cancelled;
  g_assert_null (run_test ("Clock() { expect now > 0 }", &options));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = g_strconcat ("/testing/", cases[i].name, NULL);

    g_test_add_data_func (path, GUINT_TO_POINTER (i), test_case);
  }
  g_test_add_func ("/testing/own-seed-wins", test_own_seed_wins);
  g_test_add_func ("/testing/cancelled", test_cancelled);
  return g_test_run ();
}
