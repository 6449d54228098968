/* Whether an atomic model can tell how long it has been in a phase. Where it cannot, states that
 * differ only in that are one; else a model that waits for input would have no end of states. The
 * answer errs on the side that it can. */
#pragma once

#include "lang/model.h"

typedef enum {
  IMM_ELAPSED_WHILE_ACTIVE = 1 << 0, /* with a finite sigma */
  IMM_ELAPSED_WHILE_PASSIVE = 1 << 1,
  IMM_ELAPSED_ALWAYS = IMM_ELAPSED_WHILE_ACTIVE | IMM_ELAPSED_WHILE_PASSIVE,
} ImmElapsedUse;

ImmElapsedUse imm_model_find_elapsed_use (const ImmModel *model, gint64 phase);
