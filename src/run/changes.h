/* Parameters that change in a run, and cells that are painted in it. A change is made after all the
 * events of its time, in a cycle of its own. Like an input it stays in its list, is made again
 * after a restore, and spoils the snapshots from then on if it is added or removed. */
#pragma once

#include "build/settings.h"
#include "run/stroke.h"

typedef struct {
  ImmTime time;
  ImmParameterSetting *setting; /* one of these two is NULL */
  ImmStroke *stroke;
} ImmChange;

static inline const char *
imm_change_get_name (const ImmChange *self)
{
  return self->stroke ? self->stroke->name : self->setting->name;
}

/* `name` and `text` are as for --set. NULL after a diagnostic. */
ImmParameterSetting *imm_run_read_setting (ImmRun *self, const char *name, const char *text,
                                           ImmDiagnostics *diagnostics);
/* Whether the change could be made, after those up to its time. If not, there is a diagnostic
 * unless the run was cancelled, and `needs_restart` tells whether it would alter the structure. */
gboolean imm_run_check_change (ImmRun *self, ImmChange change, ImmDiagnostics *diagnostics,
                               gboolean *needs_restart);

/* These two go between cycles, and only with times from now on that are after the last change that
 * was made. */

/* Takes over the stroke, or the setting, which replaces one of the same name and time. If it cannot
 * be made, the run stops at an error when it gets there. */
void imm_run_add_change (ImmRun *self, ImmChange change);
void imm_run_remove_change (ImmRun *self, guint index);
/* imm_run_read_setting () or imm_stroke_read (), and imm_run_add_change (). */
gboolean imm_run_schedule_change (ImmRun *self, ImmTime time, const char *name, const char *text,
                                  ImmDiagnostics *diagnostics);

/* Past and future, in order. */
const ImmChange *imm_run_get_changes (const ImmRun *self, guint *n_changes);
/* How many of those are at or before the time. */
guint imm_run_count_changes (const ImmRun *self, ImmTime until);
/* The ImmCellStroke that were made on a stepped space and wait for its next step, in order. */
GPtrArray *imm_run_list_waiting_strokes (const ImmRun *self, const ImmInstance *space);
/* An instance's values now, borrowed until the run next moves. The tree has those at the start. */
const ImmValue *imm_run_get_parameters (const ImmRun *self, const ImmInstance *instance);
