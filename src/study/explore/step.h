/* One way for an instant to go, and what came of it. */
#pragma once

#include "study/explore/counterexample.h"

typedef enum {
  IMM_STEP_FINE,
  IMM_STEP_FAILS,
  IMM_STEP_UNKNOWN,   /* this way cannot be followed, though others can */
  IMM_STEP_CUT_SHORT, /* nor can any other */
  IMM_STEP_REDUNDANT, /* it has met another way, which shows all that can come of it */
} ImmStepKind;

typedef struct {
  ImmStepKind kind;
  GString *state;     /* after a fine one */
  ImmTime next;       /* the instant after that; IMM_TIME_NEVER if none comes by `until` */
  GArray *happenings; /* ImmHappening; NULL unless they are being recorded */

  /* Unless it is fine or redundant: */
  char *reason;
  ImmSpan span;
  const ImmClaim *claim; /* or NULL */
  ImmSide side;
  const char *port; /* where outputs differ, or NULL */
} ImmStep;

/* Only the first verdict on a step counts. Always FALSE. */
gboolean imm_step_stop (ImmStep *self, ImmStepKind kind, ImmSpan span, const char *format, ...)
    G_GNUC_PRINTF (4, 5);
/* The same with the first error among the diagnostics. Without one, the work was cancelled. */
gboolean imm_step_fail (ImmStep *self, const ImmDiagnostics *diagnostics);

/* Saturates at IMM_TIME_NEVER. */
static inline ImmTime
imm_time_add (ImmTime time, ImmTime duration)
{
  return duration >= IMM_TIME_NEVER - time ? IMM_TIME_NEVER : time + duration;
}
