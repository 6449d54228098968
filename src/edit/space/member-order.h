/* Where a new member of a space goes, so that a model built in the form reads like a typed one. */
#pragma once

#include "edit/staged-edit.h"

/* Adds to the current step, without a commit. */
void imm_staged_space_add (ImmStagedEdit *staged, ImmNodeKind kind, const char *text);
/* Makes `text` the member in place of `old`. Either may be NULL. */
void imm_staged_space_set (ImmStagedEdit *staged, const ImmNode *old, ImmNodeKind kind,
                           const char *text);
/* Takes over a patch of the same text, and adds it to the current step. FALSE for NULL. */
gboolean imm_staged_space_take (ImmStagedEdit *staged, ImmPatch *patch);
/* With no name, the last of that kind. */
const ImmNode *imm_space_node_find (const ImmNode *model, ImmNodeKind kind, const char *name);
