/* Gives every way in which the next instant can go from a state. A state is the bytes of a
 * property's models, offers and claims at the end of an instant. An instant is time 0, and any time
 * with an event, an offer or a deadline. */
#pragma once

#include "study/explore/claims.h"
#include "study/explore/explore.h"

typedef struct ImmStepper ImmStepper;

/* It borrows all three. */
ImmStepper *imm_stepper_new (const ImmProgram *program, const ImmProperty *property,
                             const ImmExploreOptions *options);
void imm_stepper_free (ImmStepper *self);

/* From a state that was reached at `reached`, to the instant that its step named as the next. With
 * no state, from before the models start to the end of time 0. */
void imm_stepper_begin (ImmStepper *self, const guint8 *state, ImmTime reached, ImmTime instant);
/* NULL when there is no other way. The step lasts until the next call. */
ImmStep *imm_stepper_next (ImmStepper *self);

/* From now on steps have their happenings, which the caller may take. */
void imm_stepper_record (ImmStepper *self);
/* The property's own model, as the last step that has a state left it. */
const ImmRun *imm_stepper_get_run (const ImmStepper *self);
const ImmClaims *imm_stepper_get_claims (const ImmStepper *self);
/* Whether the clock is part of each state. */
gboolean imm_stepper_reads_now (const ImmStepper *self);
/* The bytes that it holds for the instant under way. */
guint64 imm_stepper_measure (const ImmStepper *self);

/* How many steps a search may take in all. */
guint64 imm_limits_count_steps (const ImmLimits *limits);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmStepper, imm_stepper_free)
