/* What a model does when an input arrives just as its time is up, as a choice of three. */
#pragma once

#include "edit/staged-edit.h"

typedef enum {
  IMM_CONFLUENT_INTERNAL_FIRST,
  IMM_CONFLUENT_EXTERNAL_FIRST,
  IMM_CONFLUENT_CODE,
} ImmConfluentRule;

/* By what the model does, so a block that only spells out one of the orders is that order. */
ImmConfluentRule imm_model_get_confluent_rule (const ImmModel *model);
/* For code, it gives the model a block to write in that does what the model does now. It refuses to
 * replace a block that does more than choose an order. */
ImmPatch *imm_edit_set_confluent_rule (const ImmProgram *program, const ImmModel *model,
                                       ImmConfluentRule rule, GError **error);
