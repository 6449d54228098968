#include "app/panels/experiments/sweep-results.h"

#include <glib/gi18n.h>

#include "edit/study/studies.h"
#include "study/sweep/journal.h"
#include "study/sweep/workers.h"

#define PROGRESS_INTERVAL (G_USEC_PER_SEC / 10)

ImmSweepResults *
imm_sweep_results_new (const ImmProgram *program, const ImmExperiment *experiment,
                       const ImmRunOptions *options)
{
  ImmSweepResults *self = g_atomic_rc_box_new0 (ImmSweepResults);

  self->program = imm_program_ref (program);
  self->experiment = experiment;
  self->diagnostics = imm_diagnostics_new ();
  self->limits = options->build.limits ? *options->build.limits : imm_default_limits;
  self->options = (ImmRunOptions){
    .build = { .limits = &self->limits, .cancelled = &self->cancelled },
    .formalism = options->formalism,
    .engine = options->engine,
    .threads = options->threads,
  };
  return self;
}

ImmSweepResults *
imm_sweep_results_ref (ImmSweepResults *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear_results (ImmSweepResults *self)
{
  g_free (self->summaries);
  g_clear_pointer (&self->sweep, imm_sweep_free);
  imm_diagnostics_free (self->diagnostics);
  imm_program_unref (self->program);
}

void
imm_sweep_results_unref (ImmSweepResults *self)
{
  g_atomic_rc_box_release_full (self, (GDestroyNotify) clear_results);
}

static void
on_cancelled (GCancellable *cancellable, ImmSweepResults *self)
{
  g_atomic_int_set (&self->cancelled, TRUE);
}

static void
run_sweep (ImmSweepResults *self, ImmJob *job)
{
  ImmSweep *sweep = self->sweep;
  guint n_measures = sweep->control.n_measures;
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmWorkers) workers = NULL;

  if (!imm_sweep_open_journal (sweep, FALSE, &error))
    imm_diagnostics_warn (self->diagnostics, (ImmSpan){ 0 }, "%s", error->message);
  workers = imm_workers_start (sweep, self->options.threads);
  while (!imm_workers_wait (workers, PROGRESS_INTERVAL))
    imm_job_set_progress (job, (double) g_atomic_int_get (&sweep->n_finished) / sweep->n_runs);
  imm_sweep_delete_finished_journal (sweep);
  self->summaries = g_new (ImmSummary, (gsize) sweep->designs->len * n_measures);
  for (guint design = 0; design < sweep->designs->len; design++)
    for (guint i = 0; i < n_measures; i++)
      self->summaries[(gsize) design * n_measures + i] = imm_sweep_summarize (sweep, design, i);
}

gboolean
imm_sweep_results_collect (ImmJob *job, gpointer results, GError **error)
{
  ImmSweepResults *self = results;
  GCancellable *cancellable = imm_job_get_cancellable (job);
  gulong handler = g_cancellable_connect (cancellable, G_CALLBACK (on_cancelled), self, NULL);

  self->sweep = imm_sweep_new (
      self->program, &(ImmSweepRequest){ .experiment = self->experiment, .options = self->options },
      self->diagnostics, NULL);
  if (self->sweep)
    run_sweep (self, job);
  g_cancellable_disconnect (cancellable, handler);
  return TRUE;
}

void
imm_sweep_results_open_run (const ImmSweepResults *self, guint run, ImmWorkbench *workbench)
{
  guint design = run / self->sweep->control.replications;
  const ImmModelCall *call = &self->experiment->study.root;
  g_auto (GStrv) fixed = imm_call_list_settings (call);
  g_auto (GStrv) varied = imm_sweep_list_settings (self->sweep, design);
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  ImmRunOptions options = *imm_runner_get_options (workbench->runner);
  g_auto (GStrv) settings = NULL;

  g_strv_builder_addv (builder, (const char **) fixed);
  g_strv_builder_addv (builder, (const char **) varied);
  settings = g_strv_builder_end (builder);
  options.build.call = NULL;
  options.build.model_name = call->model->name;
  options.build.settings = (const char *const *) settings;
  options.build.choices =
      (const char *const *) ((const ImmDesign *) self->sweep->designs->pdata[design])->choices;
  options.build.seed = imm_sweep_get_seed (self->sweep, run);
  options.formalism = self->options.formalism;
  options.warmup = self->sweep->options.warmup;
  options.loads = NULL;
  imm_session_clear_inputs (imm_runner_get_session (workbench->runner));
  imm_runner_set_options (workbench->runner, &options);
  imm_shell_present_panel (workbench->shell, "diagram");
  imm_shell_toast (workbench->shell, _ ("The run with seed %llu is ready to step through"),
                   (unsigned long long) options.build.seed);
}
