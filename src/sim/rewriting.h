/* Puts a simulator into a state that the caller has kept in a form of its own. Begin, give every
 * leaf its state, and end. The run must have no changes of parameters. */
#pragma once

#include "sim/simulator.h"

/* Forgets the states, the inputs and any error. No cycle has run at that time yet. */
void imm_simulator_begin_rewriting (ImmSimulator *self, ImmTime time);
/* The state is passive and zeroed. The caller fills it in, unless the leaf is absent. */
ImmState *imm_simulator_rewrite_leaf (ImmSimulator *self, guint leaf, gboolean is_present,
                                      ImmTime last);
/* Each is as its getter gives it, and may be NULL only where that is. */
void imm_simulator_end_rewriting (ImmSimulator *self, const bool *conditions, const guint64 *turns);

/* By instance id: the higher the number, the more lately it won a tie under `fair select`, and 0 if
 * it never did. The root's is the highest. NULL if no network is fair. */
const guint64 *imm_simulator_get_turns (const ImmSimulator *self);
