/* What one atomic component did when it last moved: the statements that ran and what they changed.
 * It holds no ImmValue, and borrows its spans from the program of its frame. */
#pragma once

#include "analysis/phase-graph/taken.h"
#include "debugger/session.h"

/* A statement has changed a variable, the phase or σ, by itself or in a function that it called. */
typedef struct {
  ImmSpan statement;
  const char *name;
  const char *value; /* shortened */
} ImmTracedChange;

typedef struct {
  const ImmInstance *instance;
  GArray *transitions; /* ImmRanTransition: all that it made in that cycle */
  GArray *changes;     /* ImmTracedChange, in order; none if very many statements ran */
  GStringChunk *texts;
} ImmTransitionTrace;

ImmTransitionTrace *imm_transition_trace_new (const ImmInstance *instance);
ImmTransitionTrace *imm_transition_trace_ref (const ImmTransitionTrace *self);
void imm_transition_trace_unref (ImmTransitionTrace *self);

/* The edges (int) that it took. There are none in a graph of another program. */
GArray *imm_transition_trace_list_edges (const ImmTransitionTrace *self,
                                         const ImmPhaseGraph *graph);
/* "n = 2, phase = busy": what the statements that start within the span left, or NULL. */
char *imm_transition_trace_describe (const ImmTransitionTrace *self, ImmSpan within);

/* Has frames carry the trace of the component at that path, or with NULL of none. */
void imm_session_trace (ImmSession *self, const char *path);
/* NULL if the component has not moved, or is in the middle of a transition. */
const ImmTransitionTrace *imm_frame_get_trace (const ImmFrame *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmTransitionTrace, imm_transition_trace_unref)
