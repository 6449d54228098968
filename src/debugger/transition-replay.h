/* Makes a component's transitions again in an interpreter, on a copy of its state, to trace them.
 * So the run itself can use any engine, at its usual speed. */
#pragma once

#include "debugger/transition-trace.h"

/* It owns the values of its bag. */
typedef struct {
  ImmTransitionKind kind;
  ImmTime elapsed;
  GArray *inputs; /* ImmMessage */
} ImmKeptTransition;

/* `vm` is of the run's program but not the run's own, which may be waiting at a breakpoint. `state`
 * is from before the transitions (ImmKeptTransition), and is changed by them. NULL if they run too
 * many statements, or do not end in the state that the run has, as when a test dictates draws. */
ImmTransitionTrace *imm_replay_transitions (const ImmRun *run, ImmVm *vm,
                                            const ImmInstance *instance, ImmState *state,
                                            const GArray *transitions);
