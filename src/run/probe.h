/* Evaluates probes, the expressions over a running model, between two cycles. */
#pragma once

#include "run/run.h"

/* A probe bound to one run. Free it before the run. */
typedef struct ImmWatch ImmWatch;

/* The probe's paths start at `scope`; NULL is the root. From now on it keeps what the probe needs
 * of the past, so make it before running. NULL, with a diagnostic, if the probe reads something
 * that this instance tree lacks. */
ImmWatch *imm_watch_new (ImmRun *run, const ImmProbe *probe, const ImmInstance *scope,
                         ImmDiagnostics *diagnostics);
void imm_watch_free (ImmWatch *self);

/* The caller owns the result, which has the type probe->function->result. The past is that
 * up to the present, also after restoring an earlier or a later snapshot. */
gboolean imm_watch_evaluate (ImmWatch *self, ImmValue *result, ImmDiagnostics *diagnostics);

/* The same, but it is no error if there is no value, as for the largest item of an empty list or a
 * variable of an absent component. */
gboolean imm_watch_measure (ImmWatch *self, ImmValue *result, gboolean *has_value,
                            ImmDiagnostics *diagnostics);
/* A sentence on why it has no value at present, or is nan. */
char *imm_watch_explain_nan (ImmWatch *self);

/* How many cycles from the start every watch of the run has seen; G_MAXUINT64 if none misses any.
 * To get past that many, run through them. Ask again after restoring a snapshot: it holds no lists
 * of outputs, and totals only of the watches that are older than it. */
guint64 imm_run_count_watched_cycles (const ImmRun *run);

/* The same as of a time up to the next event, so that `e` and `now` have moved on. After a failure
 * the caller owns the message, which is NULL if it was cancelled. */
gboolean imm_watch_evaluate_at (ImmWatch *self, ImmTime time, ImmValue *result, char **message);
/* The time of the last transition of anything whose state it reads. */
ImmTime imm_watch_get_last_change (const ImmWatch *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmWatch, imm_watch_free)
