/* What the files of a run share. */
#pragma once

#include "build/rebinding.h"
#include "run/changes.h"
#include "run/compilation.h"
#include "run/parallel-transitions.h"
#include "run/spaces.h"

struct ImmRun {
  ImmProgram *program;
  ImmVm *vm;
  /* A statement hook stops `vm` in the middle of a block, so from then on this one evaluates probes
   * and values. NULL until there has been a hook. */
  ImmVm *spare_vm;
  ImmTree *tree;
  ImmRunSpaces spaces;
  ImmSimulator *simulator;
  ImmLimits limits;
  const gint *cancelled;
  ImmCalendar calendar;
  ImmTime warmup;
  GSList *records; /* the ImmRunRecord of its watches */

  GArray *changes; /* ImmChange, by time */
  GPtrArray
      *in_force; /* the last ImmParameterSetting of each name, among the changes that were made */
  ImmRebinding *rebinding; /* under those; NULL if there are none */

  ImmEngine engine;            /* as asked for */
  ImmCompilation *compilation; /* under way */
  ImmNative *native;
  gboolean has_native_spaces;
  gboolean has_compiled_all; /* or has tried to */
  gboolean reports_statements;
  char *engine_note;
  guint n_threads;
  ImmParallelTransitions *parallel; /* once transitions have been seen to be many and slow */

  /* The run goes in slices of a few milliseconds, between which it looks at the clocks. */
  guint64 slice;
  guint64 slice_left;
  gint64 slice_start; /* in microseconds of this thread's processor time */
  ImmStatistics counts_at_slice_start;
  gint64 time_spent;
  ImmProgressFunc progress;
  gpointer progress_data;
  gint64 next_progress;
};

/* changes.c */
/* Its data is the run. */
extern const ImmChangeSchedule imm_run_change_schedule;
void imm_run_init_changes (ImmRun *self);
void imm_run_clear_changes (ImmRun *self);
/* ImmRunOptions.changes. FALSE after a diagnostic. */
gboolean imm_run_read_changes (ImmRun *self, const char *const *texts, ImmDiagnostics *diagnostics);

/* engines.c */
/* Before the simulator is made. FALSE if native code was demanded and cannot be had. */
gboolean imm_run_start_engines (ImmRun *self, ImmDiagnostics *diagnostics);
/* Between two slices: starts compiling, or changes over, when it is time to. */
void imm_run_review_engines (ImmRun *self, ImmTime until);
/* After a slice that took this long: puts more threads to work, if that looks worth it. */
void imm_run_review_threads (ImmRun *self, gint64 time_taken);
/* An ImmBehaviourLookup, with the run as its data. */
const ImmBehaviour *imm_run_look_up_behaviour (const ImmInstance *leaf, gpointer data);

/* As imm_run_get_time_spent (), with the slice that is under way. On the run's thread. */
gint64 imm_run_measure_time_spent (const ImmRun *self);
