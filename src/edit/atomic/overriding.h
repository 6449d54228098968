/* Giving a model arrows of its own where it inherits the block that they belong in. */
#pragma once

#include "edit/staged-edit.h"

/* The nearest of the model and its bases whose text has the span, or NULL. */
const ImmModel *imm_model_find_author (const ImmModel *model, ImmSpan span);
/* The statement with which a new block does what the model has done without it, or NULL. */
const char *imm_model_spell_missing_block (const ImmModel *model, const char *block);

/* `inherited()` takes all the inputs of a moment at once, so the handling of one inherited port
 * cannot be replaced while the others are left to it. This puts the inherited code in its place.
 * Does nothing for a port of the model's own. FALSE if the copy would not do the same. */
gboolean imm_staged_edit_take_over_input (ImmStagedEdit *self, const ImmModel *model,
                                          const char *input);
