#include "cells/space-runs.h"

#include "support/programs.h"

#define FOR_EACH_FORM(form)                                                                        \
  for (ImmCellForm form = IMM_CELL_FORM_FAST; (form) <= IMM_CELL_FORM_MODULAR; (form)++)

ImmRun *
test_space_start (const ImmProgram *program, ImmCellForm form, ImmEngine engine, char **messages)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmLimits limits = imm_default_limits;
  ImmRunOptions options = {
    .build = { .seed = 1, .limits = &limits }, .engine = engine, .form = form, .block = { 2, 2 }
  };
  ImmRun *run;

  limits.micro_steps = 500;
  run = imm_run_new (program, &options, diagnostics, NULL);
  if (run == NULL && messages == NULL)
    g_error ("%s", imm_diagnostics_format (diagnostics));
  if (run == NULL)
    *messages = imm_diagnostics_format (diagnostics);
  return run;
}

char *
test_space_dump (const ImmRun *run, const char *variable)
{
  const ImmInstance *space = imm_run_find_space (run, NULL);
  const ImmCellReader *reader = imm_run_get_space (run, space);
  const gint64 *size = imm_cell_space_get_size (reader->space);
  int v = imm_model_find_variable (space->model, variable);
  gint64 n_cells = size[0] * size[1] * size[2];
  g_autofree ImmValue *values = g_new (ImmValue, n_cells);
  GString *text = g_string_new (NULL);

  imm_cell_reader_read (reader, v, NULL, values);
  for (gint64 i = 0; i < n_cells; i++) {
    g_string_append (text, i == 0 ? "" : i % size[0] == 0 ? " / " : " ");
    imm_value_append (text, space->model->variables[v].type, values[i], IMM_SPELL_BARE);
  }
  return g_string_free (text, FALSE);
}

void
test_space_assert_cells (const char *text, double until, const char *variable, const char *expected)
{
  g_autoptr (ImmProgram) program = test_program_new (text);
  ImmTime end;

  g_assert_true (imm_time_from_real (until, program->resolution, &end));
  FOR_EACH_FORM (form)
  {
    g_autoptr (ImmRun) run = test_space_start (program, form, IMM_ENGINE_INTERPRET, NULL);
    ImmStop stop = imm_run_advance (run, end, 1000);
    g_autofree char *actual = test_space_dump (run, variable);

    g_assert_true (stop == IMM_STOP_IDLE || stop == IMM_STOP_TIME);
    g_assert_cmpstr (actual, ==, expected);
  }
}

typedef struct {
  ImmObserver observer;
  GString *log;
} Listener;

static void
note_output (ImmObserver *observer, ImmMoment moment, const ImmPortValue *output)
{
  GString *log = ((Listener *) observer)->log;

  g_string_append (log, log->len > 0 ? "; " : "");
  imm_time_append (log, moment.time, IMM_DEFAULT_RESOLUTION);
  g_string_append_printf (log, "/%d %s ", (int) moment.step,
                          output->instance->model->outputs[output->port].name);
  imm_value_append (log, output->type, output->value, IMM_SPELL_BARE);
}

void
test_space_assert_outputs (const char *text, const char *expected)
{
  g_autoptr (ImmProgram) program = test_program_new (text);

  FOR_EACH_FORM (form)
  {
    g_autoptr (GString) log = g_string_new (NULL);
    Listener listener = { { .root_output = note_output }, log };
    g_autoptr (ImmRun) run = test_space_start (program, form, IMM_ENGINE_INTERPRET, NULL);

    imm_simulator_add_observer (imm_run_get_simulator (run), &listener.observer);
    g_assert_cmpint (imm_run_advance (run, IMM_TIME_NEVER, 1000), ==, IMM_STOP_IDLE);
    g_assert_cmpstr (log->str, ==, expected);
  }
}

void
test_space_assert_error (const char *text, const char *pattern)
{
  g_autoptr (ImmProgram) program = test_program_new (text);

  FOR_EACH_FORM (form)
  {
    g_autofree char *messages = NULL;
    g_autoptr (ImmRun) run = test_space_start (program, form, IMM_ENGINE_INTERPRET, &messages);
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

    if (run != NULL) {
      g_assert_cmpint (imm_run_advance (run, IMM_TIME_NEVER, 1000), ==, IMM_STOP_ERROR);
      imm_run_report_error (run, diagnostics);
      messages = imm_diagnostics_format (diagnostics);
    }
    if (!g_pattern_match_simple (pattern, messages))
      g_error ("Expected %s, but the message is %s", pattern, messages);
  }
}
