/* The statements of a body as a text of their own, one on each line: an arrow's actions or outputs.
 */
#pragma once

#include "edit/staged-edit.h"

/* The statement below the node, such as a model, that starts at the offset; or NULL. */
const ImmNode *imm_model_node_find_statement (const ImmNode *node, guint32 offset);
/* Whether the node can set the phase or the time, or leave the code around it, without a call. */
gboolean imm_node_moves_on (const ImmNode *node);
/* Whether one of the body's statements has a comment inside it. */
gboolean imm_statements_hold_comment (const ImmNode *body);

/* The first `count` statements, without the comments between them. NULL if there are none. */
char *imm_statements_copy (const ImmNode *body, guint count);
/* Typed statements must not spill over the place that they are put in, nor move on. This gives them
 * as imm_statements_copy () would. No text, or none but blanks, gives NULL. */
gboolean imm_check_statements (const char *text, char **tidied, GError **error);
/* Makes the body hold those statements, or none for NULL. Those that it has already stay as they
 * are, and so do its comments. */
void imm_patch_set_statements (ImmPatch *self, const ImmNode *body, const char *text);
