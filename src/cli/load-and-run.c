/* What most commands do: loading a program, starting a run and advancing it. */
#include <glib/gi18n.h>

#include "cli/cli.h"
#include "edit/space/golly-import.h"
#include "formats/cdpp/import.h"
#include "native/compile-and-load.h"

ImmSource *
imm_cli_read_source (const char *path)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (GError) error = NULL;
  ImmSource *source;

  if (imm_cdpp_is_model_path (path) || imm_golly_is_pattern_path (path)) {
    source =
        (imm_cdpp_is_model_path (path) ? imm_cdpp_import : imm_golly_import) (path, diagnostics);
    imm_cli_print_diagnostics (diagnostics);
    return source;
  }
  source = imm_source_read (path, &error);
  if (!source)
    imm_cli_fail (IMM_EXIT_FAILURE, "%s", error->message);
  return source;
}

ImmProgram *
imm_cli_load_program (const char *path)
{
  g_autoptr (ImmSource) source = imm_cli_read_source (path);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmProgram) program = source ? imm_program_new (source, diagnostics) : NULL;

  imm_diagnostics_sort (diagnostics);
  imm_cli_print_diagnostics (diagnostics);
  if (!program || program->has_errors)
    return NULL;
  imm_cli_protect_grids (program);
  return g_steal_pointer (&program);
}

ImmRun *
imm_cli_start_run (const ImmCliArguments *self, const ImmProgram *program, ImmExit *status)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmFailure failure = IMM_FAILURE_MODEL;
  g_autoptr (ImmRun) run = imm_run_new (program, &self->options, diagnostics, &failure);

  if (run && (!self->input || imm_run_load_inputs (run, self->input, diagnostics))) {
    imm_cli_print_diagnostics (diagnostics);
    return g_steal_pointer (&run);
  }
  *status = imm_cli_report (diagnostics, run ? IMM_FAILURE_MODEL : failure);
  return NULL;
}

static char *
format_now (const ImmRun *run)
{
  return imm_time_format (imm_simulator_get_moment (imm_run_get_simulator (run)).time,
                          imm_run_get_program (run)->resolution);
}

static void
show_progress (ImmRun *run, gpointer data)
{
  const ImmSimulator *simulator = imm_run_get_simulator (run);
  ImmStatistics counts = imm_simulator_get_statistics (simulator);
  ImmTime until = *(const ImmTime *) data, now = imm_simulator_get_moment (simulator).time;
  g_autofree char *time = format_now (run);
  unsigned long long transitions = imm_statistics_count_transitions (&counts);

  imm_cli_show_progress (until == IMM_TIME_NEVER || until == 0 ? -1 : (double) now / (double) until,
                         ngettext ("Time %s, %llu transition. Ctrl+C stops.",
                                   "Time %s, %llu transitions. Ctrl+C stops.", transitions),
                         time, transitions);
}

static ImmStop
advance_looking (ImmRun *run, ImmTime until, ImmTime every, gboolean (*look) (gpointer data),
                 gpointer data)
{
  for (ImmTime time = 0; look; time += every) {
    ImmStop stop = imm_run_advance (run, time, IMM_ALL_CYCLES);

    if ((stop != IMM_STOP_IDLE && stop != IMM_STOP_TIME) || !look (data) ||
        (stop == IMM_STOP_IDLE && until == IMM_TIME_NEVER))
      return stop;
    if (every > MIN (until, IMM_TIME_NEVER - 1) - time)
      break;
  }
  return imm_run_advance (run, until, IMM_ALL_CYCLES);
}

ImmExit
imm_cli_advance (ImmRun *run, ImmTime until)
{
  return imm_cli_advance_looking (run, until, 0, NULL, NULL);
}

ImmExit
imm_cli_advance_looking (ImmRun *run, ImmTime until, ImmTime every,
                         gboolean (*look) (gpointer data), gpointer data)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autofree char *time = NULL;
  ImmStop stop;

  imm_run_set_progress (run, show_progress, &until);
  stop = advance_looking (run, until, every, look, data);
  imm_run_set_progress (run, NULL, NULL);
  imm_cli_hide_progress ();
  /* To have no compiler is a choice, but one that does not work needs mending. */
  if (imm_run_get_engine_note (run) && imm_native_is_available () &&
      !g_atomic_int_get (imm_cli_get_cancelled ()))
    g_printerr (_ ("This model could run faster. %s\n"), imm_run_get_engine_note (run));
  if (stop == IMM_STOP_ERROR) {
    imm_run_report_error (run, diagnostics);
    return imm_cli_report (diagnostics, IMM_FAILURE_MODEL);
  }
  if (stop == IMM_STOP_IDLE || stop == IMM_STOP_TIME ||
      !g_atomic_int_get (imm_cli_get_cancelled ()))
    return IMM_EXIT_SUCCESS;
  time = format_now (run);
  return imm_cli_fail (IMM_EXIT_INTERRUPTED, _ ("The run was interrupted at time %s."), time);
}
