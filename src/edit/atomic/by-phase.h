/* Code in `internal` and `output` that does not ask for the phase runs in every phase that times
 * out. Before a drawing changes which phases do, such code is given to those that run it now, so
 * that no other phase gets an arrow or an output that nobody drew. */
#pragma once

#include "edit/staged-edit.h"

/* What `internal` ends with: where no arrow applies, the model waits in its phase. */
#define IMM_WAIT_STATEMENT "sigma = inf"

/* The statements of a block that run where no branch is for the phase, or NULL. */
const ImmNode *imm_block_find_default (const ImmNode *model, const char *block);
/* The wait statement, or NULL. */
const ImmNode *imm_model_node_find_wait (const ImmNode *model);

/* The names of the phases that time out and have no branch without a guard in the block. `node` is
 * the model in the text as it stands. */
GPtrArray *imm_block_list_default_phases (const ImmNode *node, const ImmModel *model,
                                          const char *block);

/* Changes no behaviour, and leaves code alone where it cannot be sure of that. The staged edit must
 * be new. `statement` makes a transition from `phase`, or with no phase an external one; it is
 * moved to where that is afterwards. Gives TRUE if the phase got a copy of it for itself. */
gboolean imm_staged_edit_separate_phases (ImmStagedEdit *self, const ImmModel *model,
                                          const char *phase, ImmSpan *statement);
