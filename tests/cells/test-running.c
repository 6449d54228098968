/* Skipping, changing engine, compact storage, cancelling and verifying. */
#include "cells/space-runs.h"
#include "run/verify.h"
#include "support/programs.h"

#define UNIT IMM_DEFAULT_RESOLUTION

static const ImmCellReader *
get_reader (const ImmRun *run)
{
  return imm_run_get_space (run, imm_run_find_space (run, NULL));
}

/* The glider crosses tiles and the seam, and moves (1, 1) in four generations. */
static void
test_quiet_cells_are_skipped (void)
{
  g_autoptr (ImmProgram) program =
      test_program_new ("space S { size 130, 70; border wrap; step 1; var alive: bool\n"
                        "  rule { let n = count(nb.alive); alive = n == 3 or (alive and n == 2) }\n"
                        "  paint alive = true at (120, 60) \"bo$2bo$3o\" }");
  g_autoptr (ImmRun) run =
      test_space_start (program, IMM_CELL_FORM_FAST, IMM_ENGINE_INTERPRET, NULL);
  const guint8 glider[] = { 0, 1, 0, 0, 0, 1, 1, 1, 1 };
  guint8 found[9];

  imm_run_advance (run, 400 * UNIT, IMM_ALL_CYCLES);
  imm_cell_reader_read_bytes (get_reader (run), 0, &(ImmCellBox){ { 90, 20, 0 }, { 93, 23, 1 } },
                              found);
  g_assert_cmpmem (found, sizeof found, glider, sizeof glider);
  g_assert_cmpuint (imm_cell_reader_count_evaluations (get_reader (run)), <, 130 * 70 + 400 * 49);
}

/* Large enough for vector code to be shared between threads. The count in the corner starts in a
 * byte, outgrows it, and at last divides by zero. */
static const char counting[] =
    "space S { size 300, 256; neighbors von_neumann; border wrap; step 1\n"
    "  var n: int; var echo: int\n"
    "  rule { echo = nb[E].n; if x == 0 and y == 200 { n += 100 + 0 div (1000 - n) } } }";

static void
assert_count (ImmRun *run, gint64 time)
{
  g_assert_cmpint (imm_run_advance (run, time * UNIT, IMM_ALL_CYCLES), ==, IMM_STOP_TIME);
  g_assert_cmpint (imm_cell_reader_get (get_reader (run), 0, (gint64[]){ 0, 200, 0 }).integer, ==,
                   100 * time);
  g_assert_cmpint (imm_cell_reader_get (get_reader (run), 1, (gint64[]){ 299, 200, 0 }).integer, ==,
                   100 * (time - 1));
}

static void
test_engine_changes (gconstpointer data)
{
  g_autoptr (ImmProgram) program = test_program_new (counting);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmCellCode) code =
      imm_cell_code_new (program, imm_program_find_model (program, NULL), NULL, NULL);
  ImmRunOptions options = {
    .engine = IMM_ENGINE_NATIVE, .form = GPOINTER_TO_INT (data), .block = { 150, 100 }, .threads = 2
  };
  g_autoptr (ImmRun) run = imm_run_new (program, &options, diagnostics, NULL);
  ImmSimulator *simulator = imm_run_get_simulator (run);
  ImmCellSpace *space = (ImmCellSpace *) get_reader (run)->space;
  g_autoptr (ImmSnapshot) compact = NULL;

  g_assert_nonnull (imm_cell_code_get_loops (code)->compact_sweep);
  assert_count (run, 1);
  compact = imm_simulator_take_snapshot (simulator);
  g_assert_cmpuint (imm_snapshot_get_size (compact), <, 5 * 300 * 256);
  assert_count (run, 5);

  imm_simulator_restore (simulator, compact);
  imm_cell_space_set_code (space, NULL);
  assert_count (run, 4);
  imm_cell_space_set_code (space, code);
  assert_count (run, 9);
  g_assert_cmpint (imm_run_advance (run, 10 * UNIT, IMM_ALL_CYCLES), ==, IMM_STOP_ERROR);
  g_assert_nonnull (strstr (imm_simulator_get_error (simulator)->message, "Cell (0, 200)"));
}

/* Vector code takes a short cut while a count is below its modulus, which at first it is not. */
static void
test_counting_round (void)
{
  g_autoptr (ImmProgram) program = test_program_new (
      "space S(few: int = 2, many: int = 255) { size 256; step 1\n"
      "  var a: int; var b: int; var c: int; var d: int\n"
      "  init { a = x; b = x; c = x; d = x }\n"
      "  rule { a = (a + 1) % few; b = (b + 1) % many; c = (c + 1) % 14; d = d div 3 } }");
  g_autoptr (ImmRun) run = test_space_start (program, IMM_CELL_FORM_FAST, IMM_ENGINE_NATIVE, NULL);
  const gint64 moduli[] = { 2, 255, 14 };

  for (gint64 steps = 1, power = 3; steps <= 4; steps++, power *= 3) {
    imm_run_advance (run, steps * UNIT, IMM_ALL_CYCLES);
    for (gint64 place[3] = { 0 }; place[0] < 256; place[0]++) {
      for (int v = 0; v < 3; v++)
        g_assert_cmpint (imm_cell_reader_get (get_reader (run), v, place).integer, ==,
                         (place[0] + steps) % moduli[v]);
      g_assert_cmpint (imm_cell_reader_get (get_reader (run), 3, place).integer, ==,
                       place[0] / power);
    }
  }
}

/* A row of 70 has both whole vectors and a rest, which the C compiler treats differently. */
static void
test_comparisons_are_counted (void)
{
  g_autoptr (ImmProgram) program = test_program_new (
      "enum Colour { red, green, blue }\n"
      "space S { size 70, 5; neighbors von_neumann radius 2; border wrap; step 1\n"
      "  var alike: int; var colour: Colour\n"
      "  rule { alike = count(nb.colour == colour) } }");
  g_autoptr (ImmRun) run = test_space_start (program, IMM_CELL_FORM_FAST, IMM_ENGINE_NATIVE, NULL);

  imm_run_advance (run, UNIT, IMM_ALL_CYCLES);
  for (gint64 place[3] = { 0 }; place[0] < 70; place[0]++)
    g_assert_cmpint (imm_cell_reader_get (get_reader (run), 0, place).integer, ==, 12);
}

/* Unrolled, the loop is a long chain of conditions, over which a C compiler can lose its way. */
static void
test_returns_from_a_loop (void)
{
  g_autoptr (ImmProgram) program = test_program_new (
      "space S { size 70, 5; neighbors von_neumann radius 3; step 1\n"
      "  var u: real; var b: bool\n"
      "  init { b = x % 2 == 0 }\n"
      "  rule { for d in dirs { if u > 7 { return }; if b { if x == 4 { return } } }\n"
      "         u += 1; b = not b } }");
  g_autoptr (ImmRun) run = test_space_start (program, IMM_CELL_FORM_FAST, IMM_ENGINE_NATIVE, NULL);

  g_assert_cmpint (imm_run_advance (run, IMM_TIME_NEVER, IMM_ALL_CYCLES), ==, IMM_STOP_IDLE);
  for (gint64 place[3] = { 0 }; place[0] < 70; place[0]++)
    g_assert_cmpfloat (imm_cell_reader_get (get_reader (run), 0, place).real, ==,
                       place[0] == 4 ? 0 : 8);
}

/* Blocks of 2 × 2 in a row: news of the front moves on by a cell a step, and only the block that
 * holds it sends. */
static void
test_blocks_sleep (gconstpointer engine)
{
  g_autoptr (ImmProgram) program =
      test_program_new ("space S { size 80, 2; neighbors von_neumann; step 1; var lit: bool\n"
                        "  init { lit = x == 0 }\n"
                        "  rule { lit = lit or nb[W].lit } }");
  g_autoptr (ImmRun) run =
      test_space_start (program, IMM_CELL_FORM_BLOCKS, GPOINTER_TO_INT (engine), NULL);
  ImmStatistics counts;

  g_assert_cmpint (imm_run_advance (run, IMM_TIME_NEVER, IMM_ALL_CYCLES), ==, IMM_STOP_IDLE);
  counts = imm_simulator_get_statistics (imm_run_get_simulator (run));
  g_assert_cmpuint (counts.cycles, ==, 79);
  g_assert_cmpuint (counts.internal + counts.confluent, ==, 79);
  /* The three columns that light up in the end blocks are told to one peer, the rest to two. */
  g_assert_cmpuint (counts.messages, ==, 3 + 2 * 76);
}

/* The first block to commit fills the border for all, perhaps ahead of its transition. */
static void
test_moving_border_fails (void)
{
  test_space_assert_error ("space S { size 4, 4; step 1; var u: int\n"
                           "  border { u = 6 div (2 - round(now)) }\n"
                           "  rule { u = nb[W].u } }",
                           "*time 2*zero*");
}

static void
test_cancelling (void)
{
  g_autoptr (ImmProgram) program =
      test_program_new ("space S { size 100, 70; step 1; var b: bool; rule { b = not b } }");
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  gint cancelled = FALSE;
  ImmRunOptions options = { .build.cancelled = &cancelled, .engine = IMM_ENGINE_INTERPRET };
  g_autoptr (ImmRun) run = imm_run_new (program, &options, diagnostics, NULL);

  g_assert_true (imm_simulator_route_outputs (imm_run_get_simulator (run)));
  cancelled = TRUE;
  g_assert_false (imm_simulator_apply_transitions (imm_run_get_simulator (run)));
  g_assert_null (imm_simulator_get_error (imm_run_get_simulator (run)));
}

static void
test_streams_belong_to_places (void)
{
  g_autoptr (ImmProgram) program =
      test_program_new ("space S { size 3, 2; step 1; var u: real; init { u = uniform(0, 1) }; "
                        "rule { u = uniform(0, 1) } }");
  g_autoptr (ImmRun) run =
      test_space_start (program, IMM_CELL_FORM_FAST, IMM_ENGINE_INTERPRET, NULL);
  const gint64 place[] = { 2, 1, 0 };
  ImmRandom stream = {
    imm_tree_get_random_key (imm_run_get_tree (run), imm_run_find_space (run, NULL)), 0
  };

  for (int axis = 2; axis >= 0; axis--)
    stream.key = imm_random_key_for_index (stream.key, place[axis]);
  for (ImmTime time = 0; time < 3 * UNIT; time += UNIT) {
    imm_run_advance (run, time, IMM_ALL_CYCLES);
    g_assert_cmpfloat (imm_cell_reader_get (get_reader (run), 0, place).real, ==,
                       imm_random_unit (&stream));
  }
}

/* The second run has a fault: at time 7 a cell changes that stays at rest in the first. */
static void
test_verify_finds_first_difference (void)
{
  g_autoptr (ImmProgram) program =
      test_program_new ("space S(faulty: bool = false) { size 30, 20; var n: int; var wrong: bool\n"
                        "  rule { if x + y == 0 { n += 1 }; if faulty and x == 9 and y == 5 { "
                        "wrong = true; sigma = 7 } } }");
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmRunOptions options = { .build.settings = (const char *[]){ "faulty=true", NULL },
                            .engine = IMM_ENGINE_INTERPRET };
  g_autoptr (ImmRun) sound =
      test_space_start (program, IMM_CELL_FORM_MODULAR, IMM_ENGINE_INTERPRET, NULL);
  g_autoptr (ImmRun) faulty = imm_run_new (program, &options, diagnostics, NULL);
  g_autoptr (ImmVerification) result = imm_verify_runs (
      (ImmRun *[]){ sound, faulty }, 2, &(ImmVerifyOptions){ .until = 50 * UNIT }, diagnostics);

  g_assert_cmpint (result->verdict, ==, IMM_VERDICT_DIFFERENT);
  g_assert_cmpstr (
      result->summary, ==,
      "The forms first differ at time 7, micro-step 0, in “wrong” of cell (9, 5) of “S”.");
  g_assert_cmpstr (result->forms[0].value, ==, "false");
  g_assert_cmpstr (result->forms[1].value, ==, "true");
}

/* Each of 6 cells changes at each of 4 steps, and tells its 2 neighbours. */
static void
test_verify_counts (void)
{
  g_autoptr (ImmProgram) program =
      test_program_new ("space S { size 6; border wrap; step 1; var b: bool; rule { b = not b } }");
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmVerification) result =
      imm_verify (program, &(ImmRunOptions){ .engine = IMM_ENGINE_INTERPRET },
                  &(ImmVerifyOptions){ .until = 4 * UNIT }, diagnostics, NULL);
  const guint n_atomics[] = { 6, 3, 1 }, n_messages[] = { 6 * 2 * 4, 3 * 2 * 4, 0 };

  g_assert_cmpint (result->verdict, ==, IMM_VERDICT_SAME);
  for (guint i = 0; i < G_N_ELEMENTS (n_atomics); i++) {
    g_assert_cmpuint (result->forms[i].atomics, ==, n_atomics[i]);
    g_assert_cmpuint (result->forms[i].transitions, ==, 4 * (guint64) n_atomics[i]);
    g_assert_cmpuint (result->forms[i].messages, ==, n_messages[i]);
    g_assert_cmpuint (result->forms[i].evaluations, ==, 6 * 5);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/cells/running/quiet-cells", test_quiet_cells_are_skipped);
  g_test_add_data_func ("/cells/running/engine-changes/fast", GINT_TO_POINTER (IMM_CELL_FORM_FAST),
                        test_engine_changes);
  g_test_add_data_func ("/cells/running/engine-changes/blocks",
                        GINT_TO_POINTER (IMM_CELL_FORM_BLOCKS), test_engine_changes);
  g_test_add_func ("/cells/running/comparisons-are-counted", test_comparisons_are_counted);
  g_test_add_func ("/cells/running/returns-from-a-loop", test_returns_from_a_loop);
  g_test_add_func ("/cells/running/counting-round", test_counting_round);
  g_test_add_data_func ("/cells/running/blocks-sleep/interpreted",
                        GINT_TO_POINTER (IMM_ENGINE_INTERPRET), test_blocks_sleep);
  g_test_add_data_func ("/cells/running/blocks-sleep/compiled", GINT_TO_POINTER (IMM_ENGINE_NATIVE),
                        test_blocks_sleep);
  g_test_add_func ("/cells/running/moving-border-fails", test_moving_border_fails);
  g_test_add_func ("/cells/running/cancelling", test_cancelling);
  g_test_add_func ("/cells/running/streams", test_streams_belong_to_places);
  g_test_add_func ("/cells/verify/first-difference", test_verify_finds_first_difference);
  g_test_add_func ("/cells/verify/counts", test_verify_counts);
  return g_test_run ();
}
