/* Keeps what it takes to trace one atomic component's last transition: the state before it, and its
 * bag. It outlasts a run, and observes none while it has no component. */
#pragma once

#include "debugger/player.h"
#include "debugger/transition-trace.h"

typedef struct ImmTracer ImmTracer;

ImmTracer *imm_tracer_new (void);
void imm_tracer_free (ImmTracer *self);

/* Both may be NULL. Give no player before the present one is freed. */
void imm_tracer_set_path (ImmTracer *self, const char *path);
void imm_tracer_set_player (ImmTracer *self, ImmPlayer *player);
/* Keeping a large state makes each change to it a copy, so that is done only when told here. */
void imm_tracer_keep_large_states (ImmTracer *self, gboolean keeps);

/* If it has missed the last transition, as after a jump, it takes the run back there and returns.
 * Not in the middle of a transition, and the run must not be cancelled meanwhile. */
void imm_tracer_catch_up (ImmTracer *self);
/* NULL if there is none, or it was missed. */
ImmTransitionTrace *imm_tracer_dup_trace (ImmTracer *self);
