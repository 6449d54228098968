/* Code that goes by phase: a chain of `if phase == a { } else if phase == b and guard { } …`. */
#pragma once

#include "edit/staged-edit.h"

/* The phase that an `if` tests for in that form, or NULL. */
const char *imm_branch_get_phase (const ImmNode *branch);
/* NULL if it has none. */
char *imm_branch_copy_guard (const ImmNode *branch);
/* Whether its guard ends in `bernoulli(p)`. */
gboolean imm_branch_is_by_chance (const ImmNode *branch);
/* Its guard as the part before that, and the p. Each may be NULL. */
void imm_branch_split_guard (const ImmNode *branch, char **guard, char **chance);
/* The reverse. */
char *imm_guard_spell (const char *guard, const char *chance);
char *imm_branch_spell_condition (const char *phase, const char *guard);
/* The branch for the phase that a statement stands directly in, or NULL. */
const ImmNode *imm_branch_of_statement (const ImmNode *statement, const char *phase);

/* The first `if` of the chain that ends a body, if nothing before it moves on or sends. */
const ImmNode *imm_body_find_chain (const ImmNode *body);
/* Whether a node holds a `hold`, `passivate`, `send`, or an assignment to the phase or sigma. */
gboolean imm_node_decides (const ImmNode *node);
/* The first branch for the phase, if need be one without a guard. The chain may be NULL. */
const ImmNode *imm_chain_find_branch (const ImmNode *chain, const char *phase, gboolean unguarded);
/* The ImmNode of all the branches for the phase, in order. */
GPtrArray *imm_chain_list_branches (const ImmNode *chain, const char *phase);
const ImmNode *imm_branch_get_chain (const ImmNode *branch);
/* The next branch down the chain for the same phase, or NULL. */
const ImmNode *imm_branch_find_next (const ImmNode *branch);
/* The statements after its last `else`, or NULL. */
const ImmNode *imm_chain_get_otherwise (const ImmNode *chain);

/* Whether code further down the chain could run in its phase if the branch were gone. */
gboolean imm_branch_hides_more (const ImmNode *branch);

/* The block's statements, on lines of their own. A new block holds `statement`, if one is given. */
const ImmNode *imm_staged_edit_open_block (ImmStagedEdit *self, const char *name,
                                           const char *statement);
/* Removes the block or the handler whose body has no statements. The body may be NULL. */
void imm_staged_edit_drop_if_empty (ImmStagedEdit *self, const ImmNode *body);
/* Puts a body that stands on one line on several. */
void imm_patch_open_body (ImmPatch *self, const ImmNode *body);
/* Puts the code of an open body that is in no branch under `condition`, which starts with "if". */
void imm_patch_guard_default (ImmPatch *self, const ImmNode *body, const char *condition);
/* Ends a chain that has no `else` with one. Does nothing without a chain. */
void imm_patch_add_otherwise (ImmPatch *self, const ImmNode *chain, const char *statement);
/* Adds a branch to an open body; it comes before any other code for the phase that has no guard.
 * A new chain ends with the `otherwise` statement, if one is given. */
void imm_patch_add_branch (ImmPatch *self, const ImmNode *body, const char *phase,
                           const char *guard, const char *statements, const char *otherwise);
void imm_patch_remove_branch (ImmPatch *self, const ImmNode *branch);
/* The innermost statements of a body that hold all that runs in the phase. NULL if nothing does. */
const ImmNode *imm_body_find_code_of_phase (const ImmNode *body, const ImmType *phases,
                                            const char *phase);
/* Keeps a body from running in one of the phases. It goes if it then runs in none. */
void imm_patch_exclude_phase (ImmPatch *self, const ImmNode *body, const ImmType *phases,
                              const char *phase);
void imm_patch_swap_branches (ImmPatch *self, const ImmNode *a, const ImmNode *b);
