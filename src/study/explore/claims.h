/* Judges a property's `always`, `possibly` and `leads to` at the end of each instant. What they
 * must remember, such as a deadline, is part of each state. */
#pragma once

#include "study/explore/model-code.h"
#include "study/explore/step.h"

typedef struct ImmClaims ImmClaims;

/* NULL, with the step stopped, if a claim's time is wrong. It borrows `values`. */
ImmClaims *imm_claims_new (const ImmProgram *program, const ImmProperty *property, ImmVm *vm,
                           ImmValueCode *values, ImmStep *step);
void imm_claims_free (ImmClaims *self);

/* To a run that has not started. FALSE with the step stopped. Unbind before freeing the run. */
gboolean imm_claims_bind (ImmClaims *self, ImmRun *run, ImmModelCode *code,
                          const ImmContext *context, ImmStep *step);
void imm_claims_unbind (ImmClaims *self);

gboolean imm_claims_read_now (const ImmClaims *self);
void imm_claims_put (const ImmClaims *self, GString *out, ImmTime now);
void imm_claims_take (ImmClaims *self, const guint8 **cursor, ImmTime now);

/* FALSE with the step stopped. */
gboolean imm_claims_judge (ImmClaims *self, ImmTime now, ImmStep *step);
/* The earliest, or IMM_TIME_NEVER. */
ImmTime imm_claims_get_deadline (const ImmClaims *self);
/* The first `possibly` that no judgement has found true, or NULL. */
const ImmClaim *imm_claims_find_unmet (const ImmClaims *self);

/* The condition as it is written, on one line. */
char *imm_claim_spell_condition (const ImmClaim *self);
