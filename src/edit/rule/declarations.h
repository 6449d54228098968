/* What a rule draws on besides its rows: constants, functions, parameters with sliders, and the
 * states of its cells. */
#pragma once

#include "edit/patch.h"
#include "edit/rule/table.h"

/* The ImmNode of the constants and functions in a space, after those at the top of its file. */
GPtrArray *imm_space_list_helpers (const ImmModel *model);
/* The text is one `const` or `fn`. With no `old` it is added to the space, and with no text `old`
 * is removed. If only its name differs, references follow. */
ImmPatch *imm_edit_set_helper (const ImmProgram *program, const ImmModel *model, const ImmNode *old,
                               const char *text, GError **error);

/* Declares a parameter whose default is the piece's value, which is a number, and gives it a
 * slider. The piece, which belongs to the row's new conditions or actions, then holds the name. */
ImmPatch *imm_edit_add_row_slider (const ImmProgram *program, const ImmRuleTable *table, guint row,
                                   const GPtrArray *conditions, const GPtrArray *actions,
                                   ImmPiece *piece, const char *name, GError **error);

/* Kinds of cell for a new space to start from. */
typedef struct {
  const char *variable;
  const char *type;    /* as for IMM_ROW_TYPE */
  const char *colors;  /* an expression */
  const char *initial; /* may be NULL */
} ImmCellKind;

/* Makes the space's first variable one of that kind, and drops what was painted on it. */
ImmPatch *imm_edit_set_cell_kind (const ImmProgram *program, const ImmModel *model,
                                  const ImmCellKind *kind, GError **error);
