#include "fuzzing.h"

#include <glib/gstdio.h>
#include <stdlib.h>

#include "formats/events.h"
#include "formats/grid.h"

#define MAX_CYCLES 30

static const ImmLimits small_limits = {
  .nesting = 20,
  .recursion = 100,
  .iterations = 3000,
  .micro_steps = 20,
  .components = 300,
  .couplings = 3000,
  .messages = 300,
  .cells = 500,
  .memory = 4000000,
};

static char *scratch;

void
fuzz_remove_files (void)
{
  g_autoptr (GDir) listing = g_dir_open (scratch, 0, NULL);
  const char *name;

  while ((name = g_dir_read_name (listing))) {
    g_autofree char *path = fuzz_get_path (name);

    g_unlink (path);
  }
}

static void
remove_scratch (void)
{
  fuzz_remove_files ();
  g_rmdir (scratch);
}

int
LLVMFuzzerInitialize (int *argc, char ***argv)
{
  g_log_set_always_fatal (G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
  scratch = g_dir_make_tmp ("imminent-fuzz-XXXXXX", NULL);
  g_assert_nonnull (scratch);
  return atexit (remove_scratch);
}

char *
fuzz_get_path (const char *name)
{
  return g_build_filename (scratch, name, NULL);
}

char *
fuzz_write_file (const char *name, const void *data, gsize size)
{
  char *path = fuzz_get_path (name);

  g_assert_true (
      g_file_set_contents_full (path, data, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  return path;
}

void
fuzz_check_messages (const ImmDiagnostics *diagnostics, gboolean has_failed)
{
  g_autofree char *text = imm_diagnostics_format (diagnostics);

  g_assert_true (g_utf8_validate (text, -1, NULL));
  g_assert_cmpint (diagnostics->n_errors > 0, ==, has_failed);
}

static void
spell_output (ImmObserver *observer, ImmMoment moment, const ImmPortValue *output)
{
  g_autoptr (GString) row = g_string_new (NULL);

  imm_events_append (row, moment.time, IMM_DEFAULT_RESOLUTION,
                     &output->instance->model->outputs[output->port], output->value);
}

void
fuzz_run (const ImmProgram *program, ImmRunOptions options, const char *input)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmObserver observer = { .root_output = spell_output };
  g_autoptr (ImmRun) run = NULL;
  gboolean has_failed = TRUE;

  options.build.limits = &small_limits;
  options.engine = IMM_ENGINE_INTERPRET;
  options.threads = 1;
  run = imm_run_new (program, &options, diagnostics, NULL);
  if (run && (!input || imm_run_load_inputs (run, input, diagnostics))) {
    ImmSimulator *simulator = imm_run_get_simulator (run);

    imm_simulator_add_observer (simulator, &observer);
    imm_run_advance (run, IMM_TIME_NEVER, MAX_CYCLES);
    imm_simulator_remove_observer (simulator, &observer);
    imm_run_report_error (run, diagnostics);
    has_failed = diagnostics->n_errors > 0;
  }
  fuzz_check_messages (diagnostics, has_failed);
}

void
fuzz_check_and_run (ImmSource *source, ImmRunOptions options, const char *input)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmProgram) program = imm_program_new (source, diagnostics);

  fuzz_check_messages (diagnostics, program->has_errors);
  if (!program->has_errors)
    fuzz_run (program, options, input);
}

void
fuzz_read_grid (const char *name, const uint8_t *data, size_t size)
{
  static const ImmType *const types[] = { &imm_type_bool, &imm_type_int, &imm_type_real };
  static const gint64 sizes[][3] = { { 3, 1, 1 }, { 3, 2, 1 }, { 3, 2, 2 }, { 12, 12, 1 } };
  g_autofree char *path = fuzz_write_file (name, data, size);

  for (guint i = 0; i < G_N_ELEMENTS (sizes); i++) {
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
    g_autoptr (ImmGrid) grid = imm_grid_read (path, types[(size + i) % G_N_ELEMENTS (types)],
                                              sizes[i], (ImmSpan){ 0 }, diagnostics);

    fuzz_check_messages (diagnostics, grid == NULL);
  }
}
