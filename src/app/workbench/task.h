/* Long work on a thread of its own. If it lasts more than a moment, the window shows its title,
 * its progress and a Cancel button. Closing the document cancels it. */
#pragma once

#include "app/workbench/workbench.h"

typedef struct ImmTask ImmTask;

/* Runs off the UI thread, and touches nothing but its data. */
typedef gboolean (*ImmTaskWork) (ImmTask *task, gpointer data, GError **error);
/* Runs on the UI thread unless the document was closed. The error is NULL after success, and
 * G_IO_ERROR_CANCELLED after a cancel; any other has already been shown to the user. */
typedef void (*ImmTaskDone) (ImmWorkbench *workbench, gpointer data, const GError *error);

/* The data is freed last, on the UI thread. `done` may be NULL. The result is borrowed, and is
 * valid until the data is freed. */
GCancellable *imm_task_start (ImmWorkbench *workbench, const char *title, ImmTaskWork work,
                              ImmTaskDone done, gpointer data, GDestroyNotify free_data);

/* These two are for the work function, and cheap enough to call often. */
GCancellable *imm_task_get_cancellable (ImmTask *self);
void imm_task_set_progress (ImmTask *self, double fraction);
