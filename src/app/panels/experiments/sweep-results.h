/* One sweep of the window: it runs on a task's thread, and is then shared by what shows it. */
#pragma once

#include "app/workbench/workbench.h"
#include "study/sweep/sweep.h"

typedef struct {
  ImmProgram *program;
  const ImmExperiment *experiment;
  ImmDiagnostics *diagnostics;
  ImmSweep *sweep;       /* NULL if it could not start */
  ImmSummary *summaries; /* per design, and in that per measure */

  /*< private >*/
  ImmRunOptions options;
  ImmLimits limits;
  gint cancelled;
} ImmSweepResults;

/* Of the options, only the formalism, the engine, the threads and the limits count. */
ImmSweepResults *imm_sweep_results_new (const ImmProgram *program, const ImmExperiment *experiment,
                                        const ImmRunOptions *options);
ImmSweepResults *imm_sweep_results_ref (ImmSweepResults *self);
void imm_sweep_results_unref (ImmSweepResults *self);

/* An ImmJobWork. It resumes an attempt that was cancelled. */
gboolean imm_sweep_results_collect (ImmJob *job, gpointer results, GError **error);
/* Loads one of the runs into the workbench, at its start. */
void imm_sweep_results_open_run (const ImmSweepResults *self, guint run, ImmWorkbench *workbench);
