/* The questions of a prediction, and the making of a student's copy. */
#include <string.h>

#include "edit/exercise/handout.h"
#include "study/exercise/checks.h"

static ImmProgram *
check_text (const char *text)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSource) source = imm_source_new ("model.devs", text);
  ImmProgram *program = imm_program_new (source, diagnostics);
  g_autofree char *problems = imm_diagnostics_format (diagnostics);

  g_assert_cmpstr (problems, ==, "");
  return program;
}

static ImmProgram *
check_course_file (const char *name)
{
  g_autofree char *text = NULL;

  g_assert_true (g_file_get_contents (
      g_test_get_filename (G_TEST_DIST, "models", "course", name, NULL), &text, NULL, NULL));
  return check_text (text);
}

static ImmCheckOutcome *
run_check (const ImmProgram *program, guint position)
{
  return imm_check_run (program, &program->exercise->checks[position],
                        &(ImmTestOptions) IMM_TEST_OPTIONS_INIT);
}

static void
assert_answers (const char *name, const ImmAnswer *answers, guint n_answers)
{
  g_autoptr (ImmProgram) program = check_course_file (name);
  g_autoptr (ImmCheckOutcome) outcome = run_check (program, 0);
  const ImmQuestions *questions = outcome->questions;

  g_assert_cmpint (outcome->standing, ==, IMM_STANDING_TO_ANSWER);
  g_assert_cmpuint (questions->items->len, ==, n_answers);
  for (guint i = 0; i < n_answers; i++) {
    ImmAnswer right = answers[i];
    GStrv choices = g_array_index (questions->items, ImmQuestion, i).choices;

    g_assert_cmpint (imm_questions_judge (questions, i, &right), ==, 0);
    g_assert_true (g_strv_contains ((const char *const *) choices, right.outputs));
    g_assert_cmpuint (g_strv_length (choices), >=, 3);
    g_assert_cmpint (
        imm_questions_judge (questions, i, &(ImmAnswer){ right.movers, "2", right.outputs }), ==,
        IMM_WRONG_TIME);
    g_assert_cmpint (imm_questions_judge (questions, i, &(ImmAnswer){ 7, right.time, NULL }), ==,
                     IMM_WRONG_MOVERS | IMM_WRONG_OUTPUTS);
  }
}

/* Pushed at 1, it heats for 2 and browns for 5. Pushed at 9, it browns at once, and cools for 3. */
static void
test_toaster (void)
{
  static const ImmAnswer answers[] = {
    { 1, "3", "nothing is sent" },
    { 1, " 8.0 ", "Toaster sends pop" },
    { 1, "14,0", "Toaster sends pop" },
    { 1, "17", "Toaster sends ready" },
  };

  assert_answers ("03-toaster.devs", answers, G_N_ELEMENTS (answers));
}

/* The orders of 8 and 16 find the barista busy. */
static void
test_cafe (void)
{
  static const ImmAnswer answers[] = {
    { 1, "4", "waiter sends order(1)" },
    { 1, "8", "waiter sends order(2)" },
    { 2, "10", "barista sends coffee(1)" },
    { 1 | 4, "12", "waiter sends order(3), guest sends pay" },
    { 1, "16", "waiter sends order(4)" },
    { 2, "18", "barista sends coffee(3)" },
  };

  assert_answers ("13-cafe.devs", answers, G_N_ELEMENTS (answers));
}

static void
test_standings (void)
{
  static const ImmStanding standings[] = { IMM_STANDING_PASSED,   IMM_STANDING_NOT_YET,
                                           IMM_STANDING_NOT_YET,  IMM_STANDING_NOT_YET,
                                           IMM_STANDING_FAILED,   IMM_STANDING_FAILED,
                                           IMM_STANDING_TO_ANSWER };
  g_autoptr (ImmProgram) program = check_text (
      "use std\n"
      "atomic Box<T> { inport in: T; state kept: T; external { on in(v) { kept = v } } }\n"
      "coupled Crowd { component g[i in 0..17] = Generator() }\n"
      "exercise \"e\" {\n"
      "  test \"generic\" for Box<text>() { at 1 send in(\"a\"); expect kept == \"a\" }\n"
      "  test \"no type\" for Box<Missing>() { }\n"
      "  test \"only the library's\" for Processor() { }\n"
      "  property \"no component\" for Crowd() { always p.phase == busy }\n"
      "  predict \"too many\" for Crowd() { }\n"
      "  predict \"at rest\" for Processor() { }\n"
      "  predict \"endless\" for Generator() { }\n"
      "}\n");

  g_assert_cmpuint (program->tests->len + program->properties->len, ==, 0);
  for (guint i = 0; i < G_N_ELEMENTS (standings); i++) {
    g_autoptr (ImmCheckOutcome) outcome = run_check (program, i);

    g_assert_cmpint (outcome->standing, ==, standings[i]);
    if (outcome->questions)
      g_assert_cmpuint (outcome->questions->items->len, ==, IMM_MOST_QUESTIONS);
  }
}

#define SHOP                                                                                       \
  "use std\n"                                                                                      \
  "coupled Shop {\n"                                                                               \
  "  outport out: Job\n"                                                                           \
  "  component g = Generator(10)\n"                                                                \
  "  # The secret.\n"                                                                              \
  "  component p = Processor(4) # Also secret.\n"                                                  \
  "  component c = Sink()\n"                                                                       \
  "  couple g.out -> p.in, c.in\n"                                                                 \
  "  couple p.out -> out\n"                                                                        \
  "}\n"                                                                                            \
  "dashboard for Shop {\n"                                                                         \
  "  track(p.phase)\n"                                                                             \
  "  track(g.out)\n"                                                                               \
  "}\n"                                                                                            \
  "test \"serves\" for Shop() {\n"                                                                 \
  "  at 11 expect p.phase == busy\n"                                                               \
  "  until 12\n"                                                                                   \
  "}\n"                                                                                            \
  "test \"hidden\" for Shop() { until 1 }\n"

static void
test_handout (void)
{
  static const char task[] = "Add \"p\" \\ and a line that is long enough to be broken in two "
                             "when it is written into the file, é.";
  g_autoptr (ImmProgram) program = check_text (SHOP);
  g_autoptr (GPtrArray) checks = imm_handout_list_checks (program);
  g_autoptr (GPtrArray) all = imm_handout_list_parts (program);
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();
  g_autofree char *paragraphs = g_strconcat (task, "\n\nGo\non.", NULL);
  ImmHandout handout = { "A \"shop\"", paragraphs, "one\n\ntwo\n", checks, parts, checks, FALSE };

  g_ptr_array_set_size (checks, 1);
  g_ptr_array_add (parts, all->pdata[2]);

  g_autofree char *text = imm_handout_write (&handout, program, NULL);
  g_autoptr (ImmProgram) copy = check_text (text);
  g_autoptr (ImmCheckOutcome) test = run_check (copy, 0);
  g_autoptr (ImmCheckOutcome) prediction = run_check (copy, 1);

  g_assert_true (g_str_has_prefix (text, "use std\n"
                                         "coupled Shop {\n"
                                         "  outport out: Job\n"
                                         "  component g = Generator(10)\n"
                                         "  component c = Sink()\n"
                                         "  couple g.out -> c.in\n"
                                         "}\n"
                                         "dashboard for Shop {\n"
                                         "  track(g.out)\n"
                                         "}\n\n"
                                         "exercise "));
  g_assert_cmpstr (copy->exercise->node->name, ==, "A \"shop\"");
  g_assert_cmpstrv (copy->exercise->task, ((const char *[]){ task, "Go on.", NULL }));
  g_assert_cmpstrv (copy->exercise->hints, ((const char *[]){ "one", "two", NULL }));
  g_assert_cmpuint (copy->exercise->n_checks, ==, 2);
  g_assert_cmpint (test->standing, ==, IMM_STANDING_NOT_YET);
  g_assert_cmpuint (prediction->questions->items->len, ==, 1);
}

/* Whichever part of a model goes, a copy is left that has no errors. */
static void
test_any_part_can_go (void)
{
  static const char *const names[] = { "08-print-queue.devs", "13-cafe.devs", "16-stadium.devs" };

  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autoptr (ImmProgram) program = check_course_file (names[i]);
    g_autoptr (GPtrArray) checks = imm_handout_list_checks (program);
    g_autoptr (GPtrArray) all = imm_handout_list_parts (program);
    g_autoptr (GPtrArray) none = g_ptr_array_new ();

    for (guint j = 0; j < all->len; j++) {
      g_autoptr (GPtrArray) parts = g_ptr_array_new ();
      g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
      g_autoptr (GError) error = NULL;

      g_ptr_array_add (parts, all->pdata[j]);

      g_autofree char *text = imm_handout_write (
          &(ImmHandout){ "a", "b", "", checks, parts, none, FALSE }, program, &error);
      g_assert_no_error (error);

      g_autoptr (ImmSource) source = imm_source_new ("copy.devs", text);
      g_autoptr (ImmProgram) copy = imm_program_new (source, diagnostics);
      g_assert_false (copy->has_errors);
      g_assert_cmpuint (copy->exercise->n_checks, ==, checks->len);
    }
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/exercise/toaster", test_toaster);
  g_test_add_func ("/exercise/cafe", test_cafe);
  g_test_add_func ("/exercise/standings", test_standings);
  g_test_add_func ("/exercise/handout", test_handout);
  g_test_add_func ("/exercise/any-part-can-go", test_any_part_can_go);
  return g_test_run ();
}
