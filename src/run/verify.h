/* Runs a model with its spaces in the modular, block and fast forms side by side, and finds the
 * first micro-step after which they differ. */
#pragma once

#include "run/run.h"

typedef enum {
  IMM_VERDICT_SAME,
  IMM_VERDICT_DIFFERENT,
  IMM_VERDICT_ERROR, /* every form stopped at a run-time error, in the same micro-step */
  IMM_VERDICT_CANCELLED,
} ImmVerdict;

/* What one form did. */
typedef struct {
  char *name; /* translated: "fast", "blocks of 32 × 32" */
  ImmEngine engine;
  guint atomics;
  guint64 transitions;
  guint64 messages;
  guint64 evaluations; /* of a rule */
  double seconds;
  char *value; /* after a difference: what this form had */
} ImmFormReport;

typedef struct {
  ImmVerdict verdict;
  ImmMoment moment; /* the last that was compared */
  guint64 n_cycles;
  char *summary; /* the verdict, as a sentence */

  /* After a difference in a cell; else NULL. */
  char *space; /* its path */
  char *variable;
  gint64 place[3];

  ImmFormReport *forms;
  guint n_forms;
} ImmVerification;

typedef struct {
  ImmTime until;
  const char *input; /* a file of events, or NULL */
  /* Called about ten times a second; may be NULL. */
  void (*progress) (ImmTime time, gpointer data);
  gpointer data;
} ImmVerifyOptions;

/* The blocks have the size in `run_options` if its form is blocks. The formalism is always Parallel
 * DEVS, since Classic DEVS has only the fast form. NULL if the runs could not be started. That
 * error, or a run-time one, is in the diagnostics. `failure` may be NULL. */
ImmVerification *imm_verify (const ImmProgram *program, const ImmRunOptions *run_options,
                             const ImmVerifyOptions *options, ImmDiagnostics *diagnostics,
                             ImmFailure *failure);
/* The same for any runs of one model that stand at time 0 and have their inputs. */
ImmVerification *imm_verify_runs (ImmRun *const *runs, guint n_runs,
                                  const ImmVerifyOptions *options, ImmDiagnostics *diagnostics);
void imm_verification_free (ImmVerification *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmVerification, imm_verification_free)
