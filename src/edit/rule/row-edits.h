/* The gestures of a rule table. Each changes only the code of the rows that it is about, keeps
 * every comment, and refuses what would put an error in the program. Rows go by their index, and
 * the arrays hold ImmPiece. */
#pragma once

#include "edit/patch.h"
#include "edit/rule/table.h"

/* A piece that the row has already keeps its text. The actions of a row that has rows inside are
 * left alone. */
ImmPatch *imm_edit_set_row (const ImmProgram *program, const ImmRuleTable *table, guint index,
                            const GPtrArray *conditions, const GPtrArray *actions, GError **error);

/* Below that row, or with -1 at the end. After a branch it is chained with `else`, and at the end
 * it goes before a last plain `else`. One without conditions is a statement by itself. */
ImmPatch *imm_edit_add_row (const ImmProgram *program, const ImmRuleTable *table, int above,
                            const GPtrArray *conditions, const GPtrArray *actions, GError **error);
ImmPatch *imm_edit_remove_row (const ImmProgram *program, const ImmRuleTable *table, guint row,
                               GError **error);

/* Up (-1) or down (1); the row must have a sibling there. At the end of its chain, the whole chain
 * changes places with its neighbour. */
ImmPatch *imm_edit_move_row (const ImmProgram *program, const ImmRuleTable *table, guint row,
                             int direction, GError **error);
/* Chains a row to the sibling above it, or parts the two. */
ImmPatch *imm_edit_set_otherwise (const ImmProgram *program, const ImmRuleTable *table, guint row,
                                  gboolean is_otherwise, GError **error);

/* Declares a flow for a number, and adds the rows that take in what arrives and send a share to
 * each neighbour. */
ImmPatch *imm_edit_add_flow_rows (const ImmProgram *program, const ImmRuleTable *table,
                                  const ImmVariable *variable, GError **error);
