#include "study/sweep/workers.h"

#include "study/sweep/designs.h"
#include "study/sweep/journal.h"

/* In microseconds. A run does not see that many more will follow, so the sweep asks for compiled
 * code once a run takes longer than loading that code, and the rest longer than compiling it. */
#define RUN_WORTH_COMPILING 20000
#define REST_WORTH_COMPILING 10000000
#define ENGINE_AUTO_FOR_GOOD (-1)

struct ImmWorkers {
  ImmSweep *sweep;
  GPtrArray *threads;
  GAsyncQueue *ended;
  guint n_working;
};

static gboolean
is_cancelled (const ImmSweep *self)
{
  return self->options.build.cancelled && g_atomic_int_get (self->options.build.cancelled);
}

gboolean
imm_sweep_take_run (ImmSweep *self, guint *run)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  while (self->next_run < self->n_runs && self->outcomes[self->next_run] != IMM_OUTCOME_PENDING)
    self->next_run++;
  if (self->next_run == self->n_runs || is_cancelled (self))
    return FALSE;
  *run = self->next_run++;
  return TRUE;
}

static ImmRun *
start_run (ImmSweep *self, guint run, ImmDiagnostics *diagnostics)
{
  const ImmDesign *design = self->designs->pdata[run / self->control.replications];
  g_autofree ImmArgument *arguments = imm_sweep_list_arguments (self, design->levels);
  ImmRunOptions options = imm_sweep_get_options (self, run, arguments);

  if (options.engine == IMM_ENGINE_AUTO && g_atomic_int_get (&self->engine) == IMM_ENGINE_NATIVE) {
    g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();
    ImmRun *compiled;

    options.engine = IMM_ENGINE_NATIVE;
    if ((compiled = imm_run_new (self->program, &options, ignored, NULL)))
      return compiled;
    options.engine = IMM_ENGINE_AUTO;
    g_atomic_int_set (&self->engine, ENGINE_AUTO_FOR_GOOD);
  }
  return imm_run_new (self->program, &options, diagnostics, NULL);
}

static char *
describe_failure (const ImmDiagnostic *error)
{
  g_autofree char *file = NULL;
  ImmPosition position;

  if (!error->span.source)
    return g_strdup (error->message);
  file = g_path_get_basename (error->span.source->path);
  position = imm_source_locate (error->span.source, error->span.start);
  return g_strdup_printf ("%s:%u:%u: %s", file, position.line, position.column, error->message);
}

/* By the run's number, so that the number of threads makes no difference. */
static void
keep_warnings (ImmSweep *self, guint run, const ImmDiagnostics *warnings)
{
  g_autoptr (GMutexLocker) locker = g_mutex_locker_new (&self->lock);

  if (warnings->items->len == 0 || (self->run_warnings && self->warning_run < run))
    return;
  g_clear_pointer (&self->run_warnings, imm_diagnostics_free);
  self->run_warnings = imm_diagnostics_new ();
  self->warning_run = run;
  imm_diagnostics_append (self->run_warnings, warnings);
}

char *
imm_sweep_execute_run (ImmSweep *self, guint run)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autofree double *values = g_new (double, self->control.n_measures);
  g_autoptr (ImmRun) started = start_run (self, run, diagnostics);
  g_autoptr (GPtrArray) reasons = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GArray) samples = g_array_new (FALSE, FALSE, sizeof (double));
  g_autofree char *error = NULL;
  ImmMeasurements results;
  gint64 took;

  g_ptr_array_set_size (reasons, (int) self->control.n_measures);
  results = (ImmMeasurements){ values, (char **) reasons->pdata, samples };
  if (started && self->input && !imm_run_read_inputs (started, self->input, diagnostics))
    g_clear_pointer (&started, imm_run_free);
  if (started && run == 0)
    imm_diagnostics_append (self->warnings, diagnostics);
  if (!started || !imm_run_control_measure (&self->control, started, &results, diagnostics)) {
    if (is_cancelled (self))
      return NULL;
    error = describe_failure (imm_diagnostics_first_error (diagnostics));
  }
  if (started)
    keep_warnings (self, run, imm_simulator_get_warnings (imm_run_get_simulator (started)));
  took = started ? imm_run_get_time_spent (started) : 0;
  if (took > RUN_WORTH_COMPILING && took * (self->n_runs - run) > REST_WORTH_COMPILING)
    g_atomic_int_compare_and_exchange (&self->engine, IMM_ENGINE_AUTO, IMM_ENGINE_NATIVE);
  return imm_sweep_write_record (self, run, &results, error);
}

static gpointer
work (gpointer data)
{
  ImmWorkers *self = data;

  for (guint run; imm_sweep_take_run (self->sweep, &run);) {
    g_autofree char *record = imm_sweep_execute_run (self->sweep, run);

    if (record)
      imm_sweep_store_record (self->sweep, record);
  }
  g_async_queue_push (self->ended, self);
  return NULL;
}

ImmWorkers *
imm_workers_start (ImmSweep *sweep, guint n_threads)
{
  ImmWorkers *self = g_new (ImmWorkers, 1);

  *self = (ImmWorkers){ sweep, g_ptr_array_new (), g_async_queue_new (),
                        MIN (n_threads > 0 ? n_threads : g_get_num_processors (), sweep->n_runs) };
  for (guint i = 0; i < self->n_working; i++)
    g_ptr_array_add (self->threads, g_thread_new ("sweep", work, self));
  return self;
}

gboolean
imm_workers_wait (ImmWorkers *self, gint64 microseconds)
{
  while (self->n_working > 0 && g_async_queue_timeout_pop (self->ended, microseconds))
    self->n_working--;
  return self->n_working == 0;
}

void
imm_workers_free (ImmWorkers *self)
{
  for (guint i = 0; i < self->threads->len; i++)
    g_thread_join (self->threads->pdata[i]);
  g_ptr_array_unref (self->threads);
  g_async_queue_unref (self->ended);
  g_free (self);
}
