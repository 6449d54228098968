/* Painting in mid-run. That all forms and engines agree on it is in test-forms.c. */
#include "cells/space-runs.h"
#include "debugger/run-setup.h"
#include "debugger/session.h"
#include "run/changes.h"
#include "study/testing/recording.h"
#include "support/programs.h"

#define TIME(units) ((ImmTime) ((units) *IMM_DEFAULT_RESOLUTION))

/* The fire, 2, moves one cell to the right in each unit of time, through the trees, 1. */
#define FUSE(timing)                                                                               \
  "space Fuse {\n  size 8\n  " timing "\n  var u: int = 1\n  flow f: int\n  inport in -> u\n"      \
  "  init { if x == 0 { u = 2 } }\n  rule { if u == 1 and nb[W].u == 2 { u = 2 } }\n}\n"

static const char *const fuses[] = { FUSE ("step 1"), FUSE ("delay 1") };

static void
assert_cells (const ImmRun *run, const char *expected)
{
  g_autofree char *cells = test_space_dump (run, "u");

  g_assert_cmpstr (cells, ==, expected);
}

static void
paint (ImmRun *run, double time, const char *text)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

  g_assert_true (imm_run_schedule_change (run, TIME (time), "paint u", text, diagnostics));
}

static void
test_firebreak (void)
{
  for (guint i = 0; i < 6; i++) {
    g_autoptr (ImmProgram) program = test_program_new (fuses[i % 2]);
    g_autoptr (ImmRun) run = test_space_start (program, i / 2, IMM_ENGINE_INTERPRET, NULL);

    paint (run, 2.5, "7 at (4) \"3o\"");
    paint (run, 2.5, "1 at (-2) \"6bo2b9o\"");
    imm_run_advance (run, TIME (2.5), IMM_ALL_CYCLES);
    assert_cells (run, i % 2 ? "2 2 2 1 1 7 7 1" : "2 2 2 1 1 1 1 1");
    imm_run_advance (run, TIME (20), IMM_ALL_CYCLES);
    assert_cells (run, "2 2 2 2 2 7 7 1");
  }
}

/* A stroke does what an input for each of its cells does, unless a commit is due just then. */
static void
test_like_inputs (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint i = 0; i < 36; i++) {
    g_autoptr (ImmProgram) program = test_program_new (fuses[i % 2]);
    g_autoptr (ImmRun) painted = test_space_start (program, i % 3, IMM_ENGINE_INTERPRET, NULL);
    g_autoptr (ImmRun) fed = test_space_start (program, 0, IMM_ENGINE_INTERPRET, NULL);
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

    for (int k = 0; k < 4; k++) {
      int x = g_rand_int_range (random, 0, 8), value = g_rand_int_range (random, 0, 3);
      double time = g_rand_int_range (random, 0, 6) + 0.125 * (k + 1);
      g_autofree char *stroke = g_strdup_printf ("%d at (%d) \"o\"", value, x);
      g_autofree char *cell = g_strdup_printf ("Cell(%d, 0, 0, %d)", x, value);
      ImmInput input;

      paint (painted, time, stroke);
      g_assert_true (imm_input_parse (fed, "", "in", cell, &input, diagnostics));
      input.moment.time = TIME (time);
      imm_simulator_schedule_input (imm_run_get_simulator (fed), input, diagnostics);
    }
    for (int quarter = 0; quarter < 40; quarter++) {
      g_autofree char *expected = NULL;

      imm_run_advance (painted, TIME (quarter / 4.0), IMM_ALL_CYCLES);
      imm_run_advance (fed, TIME (quarter / 4.0), IMM_ALL_CYCLES);
      expected = test_space_dump (fed, "u");
      assert_cells (painted, expected);
    }
  }
}

static void
test_refusals (void)
{
  static const char *const wrong[][3] = {
    { "paint v", "1 at (0) \"o\"", "*no variable “v”*" },
    { "paint f", "1 at (0) \"o\"", "*flow cannot be painted*" },
    { "paint u", "1", "*needs a value, a place and a pattern*" },
    { "paint u", "1 at (0) \"o\" }\nspace T {", "*needs a value, a place and a pattern*" },
    { "paint u", "1 at (0, 0) \"o\"", "*one number for each dimension*" },
    { "paint u", "1 at (0) \"ox\"", "*A pattern holds*" },
    { "paint u", "true at (0) \"o\"", "*bool*" },
  };
  g_autoptr (ImmProgram) program = test_program_new (fuses[0]);
  g_autoptr (ImmRun) run = test_space_start (program, 0, IMM_ENGINE_INTERPRET, NULL);

  for (guint i = 0; i < G_N_ELEMENTS (wrong); i++) {
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

    g_assert_false (imm_run_schedule_change (run, 0, wrong[i][0], wrong[i][1], diagnostics));
    g_assert_true (
        g_pattern_match_simple (wrong[i][2], imm_diagnostics_first_error (diagnostics)->message));
  }
}

static gpointer
dump (ImmRun *run, gpointer data)
{
  return test_space_dump (run, "u");
}

static const ImmFrame *
settle (ImmSession *session)
{
  while (!imm_session_is_settled (session))
    g_main_context_iteration (NULL, TRUE);
  return imm_session_get_frame (session);
}

static void
test_replay (void)
{
  g_autoptr (ImmSession) session = imm_session_new ();
  g_autoptr (ImmProgram) program = test_program_new (fuses[1]);
  guint cells = imm_session_add_capture (session, dump, g_free, NULL, NULL);
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
  g_autoptr (ImmPatch) test = NULL;
  g_autofree char *inputs = NULL, *caveat = NULL;

  options.engine = IMM_ENGINE_INTERPRET;
  imm_session_load (session, program, &options);
  imm_session_seek_time (session, TIME (2));
  settle (session);
  imm_session_change_parameter (session, IMM_TIME_NOW, "paint u", "0 at (5) \"o\"");
  imm_session_change_parameter (session, IMM_TIME_NOW, "paint u", "0 at (7) \"o\"");
  g_assert_cmpstr (imm_frame_get_capture (settle (session), cells), ==, "2 2 2 1 1 0 1 0");
  imm_session_seek_time (session, TIME (1));
  g_assert_cmpstr (imm_frame_get_capture (settle (session), cells), ==, "2 2 1 1 1 1 1 1");

  imm_session_clear_changes (session, IMM_EVERY_PARAMETER);
  options.form = IMM_CELL_FORM_MODULAR;
  imm_session_load (session, program, &options);
  imm_session_seek_time (session, TIME (9));
  g_assert_cmpstr (imm_frame_get_capture (settle (session), cells), ==, "2 2 2 2 2 0 1 0");
  inputs = imm_inputs_format (settle (session), &caveat);
  g_assert_nonnull (strstr (caveat, "painted"));
  test = imm_test_record (settle (session), &options, NULL);
  g_assert_nonnull (test);

  imm_session_remove_change (session, 0);
  imm_session_seek_time (session, TIME (9));
  g_assert_cmpstr (imm_frame_get_capture (settle (session), cells), ==, "2 2 2 2 2 2 2 0");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/strokes/firebreak", test_firebreak);
  g_test_add_func ("/strokes/like-inputs", test_like_inputs);
  g_test_add_func ("/strokes/refusals", test_refusals);
  g_test_add_func ("/strokes/replay", test_replay);
  return g_test_run ();
}
