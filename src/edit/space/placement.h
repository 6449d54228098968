/* Where a new member of a space goes, so that a model built in the form reads like a typed one. */
#pragma once

#include "edit/atomic/draft.h"

/* Adds to the draft's step, without a commit. */
void imm_space_draft_add (ImmDraft *draft, ImmNodeKind kind, const char *text);
/* Makes `text` the member in place of `old`. Either may be NULL. */
void imm_space_draft_set (ImmDraft *draft, const ImmNode *old, ImmNodeKind kind, const char *text);
/* With no name, the last of that kind. */
const ImmNode *imm_space_node_find (const ImmNode *model, ImmNodeKind kind, const char *name);
