/* Finding things in a syntax tree. */
#pragma once

#include "lang/syntax.h"

static inline const ImmNode *
imm_model_node_get_members (const ImmNode *model)
{
  return model->children[IMM_MODEL_NODE_MEMBERS];
}

/* With no name, the last of that kind. NULL if there is none. */
const ImmNode *imm_node_find_child (const ImmNode *parent, ImmNodeKind kind, const char *name);
/* The node itself or the nearest above it of that kind, or NULL. */
const ImmNode *imm_node_find_ancestor (const ImmNode *node, ImmNodeKind kind);
/* The statements of a model's block, or NULL. One of several rules goes by "rule NAME". */
const ImmNode *imm_model_node_find_block (const ImmNode *model, const char *name);
/* The top-level declaration that holds the node. */
const ImmNode *imm_node_get_declaration (const ImmNode *node);
/* The ImmNode of a kind at or below a node, in order. */
GPtrArray *imm_node_collect (const ImmNode *node, ImmNodeKind kind);
gboolean imm_node_contains (const ImmNode *node, ImmSpan span);
/* NULL for NULL. */
char *imm_node_copy_text (const ImmNode *node);
/* Takes the indentation of the span's first line off each line of the text, which it frees. */
char *imm_unindent (char *text, ImmSpan span);
