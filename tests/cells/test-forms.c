/* Over random rules, all forms, engines and thread counts must give the same run. With -m thorough
 * it tries a hundred times as many. */
#include <glib/gstdio.h>

#include "cells/random-space.h"
#include "run/verify.h"
#include "support/folders.h"
#include "support/programs.h"

#define UNTIL (6 * IMM_DEFAULT_RESOLUTION)

typedef struct {
  ImmCellForm form;
  ImmEngine engine;
  guint threads;
  gboolean is_watched; /* which makes blocks step one by one */
} Way;

typedef struct {
  guint32 first_seed;
  int n_models;
  TestSpaceWish wish;
  Way ways[4];
  guint n_ways;
  int longest_block; /* 0 for as long as the space may be */
} Trial;

#define INTERPRETED(form, threads)                                                                 \
  {                                                                                                \
    IMM_CELL_FORM_##form, IMM_ENGINE_INTERPRET, threads, FALSE                                     \
  }
#define COMPILED(form, threads)                                                                    \
  {                                                                                                \
    IMM_CELL_FORM_##form, IMM_ENGINE_NATIVE, threads, FALSE                                        \
  }

#define WATCHED_BLOCKS(engine)                                                                     \
  {                                                                                                \
    IMM_CELL_FORM_BLOCKS, IMM_ENGINE_##engine, 1, TRUE                                             \
  }

static void
ignore_transition (ImmObserver *observer, const ImmTransition *transition)
{
}

static ImmRun *
start (const ImmProgram *program, Way way, GRand *random, int longest_side,
       const char *const *changes)
{
  static ImmObserver watcher = { .after_transition = ignore_transition };
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmLimits limits = imm_default_limits;
  ImmRunOptions options = {
    .build = { .seed = 1, .limits = &limits },
    .engine = way.engine,
    .form = way.form,
    .block = { g_rand_int_range (random, 1, longest_side),
               g_rand_int_range (random, 1, longest_side) },
    .threads = way.threads,
    .changes = changes,
  };
  ImmRun *run;

  limits.micro_steps = 12;
  run = imm_run_new (program, &options, diagnostics, NULL);
  if (run == NULL)
    g_error ("%s", imm_diagnostics_format (diagnostics));
  if (way.is_watched)
    imm_simulator_add_observer (imm_run_get_simulator (run), &watcher);
  return run;
}

/* Runs ahead and comes back, which must leave no trace. */
static void
wander (ImmRun *run)
{
  ImmSimulator *simulator = imm_run_get_simulator (run);
  g_autoptr (ImmSnapshot) snapshot = imm_simulator_take_snapshot (simulator);

  imm_run_advance (run, UNTIL, 12);
  imm_simulator_restore (simulator, snapshot);
}

static void
assert_same_activity (ImmRun *const *runs, guint n_runs)
{
  g_autoptr (GBytes) expected = NULL;

  for (guint i = 0; i < n_runs; i++) {
    const ImmCellReader *reader = imm_run_get_space (runs[i], imm_run_find_space (runs[i], NULL));
    const gint64 *size = imm_cell_space_get_size (reader->space);
    gsize n_cells = size[0] * size[1] * size[2];
    guint8 *active = g_malloc (n_cells);
    g_autoptr (GBytes) actual = g_bytes_new_take (active, n_cells);

    imm_cell_reader_read_active (reader, NULL, active);
    g_assert_cmpint (active[0], ==,
                     imm_cell_reader_get_due (reader, (gint64[3]){ 0 }) != IMM_TIME_NEVER);
    if (i == 0)
      expected = g_bytes_ref (actual);
    g_assert_true (g_bytes_equal (actual, expected));
  }
}

static gboolean
is_vectorised (const ImmProgram *program)
{
  g_autofree char *code = imm_cell_code_write (program, imm_program_find_model (program, "Random"));

  return strstr (code, ".sweep = sweep") != NULL;
}

/* Every other model has its parameters changed twice, on or between its steps, and two in three are
 * painted three times. */
static GStrv
choose_changes (guint32 seed, guint n_dimensions)
{
  static const char *const times[] = { "0", "0.5", "1.1", "2", "2.75", "4" };
  static const char *const settings[] = { "gain=3", "gain=90000", "rate=0.25", "table=[1, 7]" };
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  static const char *const paints[] = { "a=2", "a=300", "u=1.5", "b=true", "s=4" };
  static const char *const places[] = { "0", "-1, 1", "0, 0, 0" };
  static const char *const patterns[] = { "o", "2ob2o$b3o", "9o$9o$9o$9o", "2bo2$o" };
  GStrv changes = g_new0 (char *, 6);

  for (int i = 0; seed % 2 && i < 2; i++) {
    const char *time = times[g_rand_int_range (random, 0, G_N_ELEMENTS (times))];

    changes[i] = g_strconcat (
        time, ":cells.", settings[g_rand_int_range (random, 0, G_N_ELEMENTS (settings))], NULL);
  }
  for (int i = 0; seed % 3 && i < 3; i++) {
    const char *time = times[g_rand_int_range (random, 0, G_N_ELEMENTS (times))];
    const char *paint = paints[g_rand_int_range (random, 0, G_N_ELEMENTS (paints))];
    const char *pattern = patterns[g_rand_int_range (random, 0, G_N_ELEMENTS (patterns))];

    changes[g_strv_length (changes)] = g_strdup_printf ("%s:paint cells.%s at (%s) \"%s\"", time,
                                                        paint, places[n_dimensions - 1], pattern);
  }
  return changes;
}

/* Gives the number of micro-steps that were compared. A rule can be too long for vector code. */
static guint64
try_model (const Trial *trial, guint32 seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autofree char *text = test_random_space (random, trial->wish);
  g_autoptr (ImmProgram) program = test_program_new (text);
  g_autoptr (GPtrArray) runs = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_run_free);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmVerification) result = NULL;
  g_auto (GStrv) changes =
      choose_changes (seed, imm_program_find_model (program, "Random")->space.n_dimensions);

  if (trial->wish.for_vectors && !is_vectorised (program))
    return 0;
  for (guint i = 0; i < trial->n_ways; i++)
    g_ptr_array_add (
        runs, start (program, trial->ways[i], random,
                     trial->longest_block > 0 ? trial->longest_block : trial->wish.longest_side,
                     (const char *const *) changes));
  wander (runs->pdata[seed / 2 % runs->len]);
  result = imm_verify_runs ((ImmRun **) runs->pdata, runs->len,
                            &(ImmVerifyOptions){ .until = UNTIL }, diagnostics);
  if (result->verdict == IMM_VERDICT_DIFFERENT) {
    for (guint i = 0; i < result->n_forms; i++)
      g_printerr ("%s: %s\n", result->forms[i].name, result->forms[i].value);
    g_error ("Seed %u: %s\n%s", seed, result->summary, text);
  }
  if (result->verdict == IMM_VERDICT_SAME)
    assert_same_activity ((ImmRun **) runs->pdata, runs->len);
  return result->n_cycles;
}

static void
test_trial (gconstpointer data)
{
  const Trial *trial = data;
  int n_models = trial->n_models * (g_test_thorough () ? 100 : 1);
  guint64 n_cycles = 0;

  for (int i = 0; i < n_models; i++)
    n_cycles += try_model (trial, trial->first_seed + i);
  g_assert_cmpuint (n_cycles, >, 8 * (guint64) n_models);
}

int
main (int argc, char **argv)
{
  static const Trial forms = {
    100000,
    120,
    { .longest_side = 7 },
    { INTERPRETED (MODULAR, 1), INTERPRETED (BLOCKS, 1), WATCHED_BLOCKS (INTERPRET),
      INTERPRETED (FAST, 1) },
    4,
    0,
  };
  static const Trial tiles = {
    200000,
    1,
    { .longest_side = 140, .least_cells = 2500, .for_vectors = TRUE },
    { INTERPRETED (MODULAR, 1), INTERPRETED (BLOCKS, 1), INTERPRETED (FAST, 1) },
    3,
    0,
  };
  static const Trial threads = {
    300000,
    2,
    { .longest_side = 140, .least_cells = 4500 },
    { INTERPRETED (FAST, 1), INTERPRETED (FAST, 3), INTERPRETED (BLOCKS, 3) },
    3,
    0,
  };
  static const Trial engines = {
    400000,
    2,
    { .longest_side = 7 },
    { INTERPRETED (FAST, 1), COMPILED (MODULAR, 1), COMPILED (BLOCKS, 1), COMPILED (FAST, 1) },
    4,
    0,
  };
  static const Trial vectors = {
    500000,
    2,
    { .longest_side = 140, .least_cells = 600, .for_vectors = TRUE },
    { INTERPRETED (FAST, 1), COMPILED (BLOCKS, 1), COMPILED (FAST, 2) },
    3,
    0,
  };
  static const Trial small_blocks = {
    600000,
    3,
    { .longest_side = 90, .least_cells = 300, .for_vectors = TRUE },
    { INTERPRETED (FAST, 1), COMPILED (BLOCKS, 1), COMPILED (BLOCKS, 2), WATCHED_BLOCKS (NATIVE) },
    4,
    10,
  };
  g_autofree char *folder = g_dir_make_tmp ("imminent-forms-XXXXXX", NULL);
  int status;

  g_test_init (&argc, &argv, NULL);
  g_assert_cmpint (g_chdir (folder), ==, 0);
  g_test_add_data_func ("/cells/random/forms", &forms, test_trial);
  g_test_add_data_func ("/cells/random/tiles", &tiles, test_trial);
  g_test_add_data_func ("/cells/random/threads", &threads, test_trial);
  g_test_add_data_func ("/cells/random/engines", &engines, test_trial);
  g_test_add_data_func ("/cells/random/vectors", &vectors, test_trial);
  g_test_add_data_func ("/cells/random/small-blocks", &small_blocks, test_trial);
  status = g_test_run ();
  test_remove_tree (folder);
  return status;
}
