/* Writes a statement of a rule anew as the branches of `if`s, keeping the text of the conditions
 * and bodies that stay. */
#pragma once

#include "edit/patch.h"
#include "edit/rule/table.h"

/* A row's code, indented as it stands in the file. It owns its texts. */
typedef struct {
  char *test; /* NULL for none */
  char *body; /* with its braces */
  gboolean is_otherwise;
  ImmSpan kept[2]; /* where the two were copied from, comments and all */
} ImmBranch;

/* The ImmBranch of each row of that row's statement; `position` is that row's among them. */
GArray *imm_chain_read (const ImmRuleTable *table, guint row, guint *position);
/* A branch for a statement's chain. The actions are statements, one a line. */
ImmBranch imm_branch_make (const ImmNode *statement, const char *test, const char *actions);
/* Comments that no branch has kept go above. With no branches, the statement goes. */
void imm_chain_write (ImmPatch *patch, const ImmNode *statement, const GArray *branches);

/* The blanks at the start of the node's first line. */
char *imm_node_copy_margin (const ImmNode *node);
/* Indents every line but the first as the node's line is. */
char *imm_indent_like (const ImmNode *node, const char *text);
/* Replaces only the part of a span that differs from the text. */
void imm_patch_rewrite (ImmPatch *patch, ImmSpan span, const char *text);
