/* A computation on a thread of its own whose result the UI thread may briefly wait for. Quick
 * work then feels like a plain call, and slow work cannot freeze the window. */
#pragma once

#include <glib-object.h>

typedef struct ImmJob ImmJob;

typedef struct {
  /* Off the UI thread. The flag is atomic, and is set when the job is abandoned. */
  void (*work) (gpointer data, const gint *abandoned);
  /* On the UI thread, after the job's slot has been cleared. */
  void (*done) (GObject *owner, gpointer data);
  GDestroyNotify free_data; /* on either thread */
} ImmJobKind;

/* Abandons the job in the slot, and puts a new one there. The owner must abandon it at the end. */
void imm_job_start (ImmJob **slot, const ImmJobKind *kind, GObject *owner, gpointer data);
/* TRUE if the slot is empty, or its job ended in time; then `done` has run. */
gboolean imm_job_wait (ImmJob **slot, guint milliseconds);
/* Its `done` never runs. An empty slot is ignored. */
void imm_job_abandon (ImmJob **slot);
/* Waits a while for abandoned jobs to end, so that none is running when the process exits. */
void imm_job_drain (void);
