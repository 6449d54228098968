/* One row of a space's table of variables: the declaration, its ports and its view. */
#pragma once

#include "edit/patch.h"
#include "lang/program.h"

typedef enum {
  IMM_ROW_VAR,
  IMM_ROW_STATE,
  IMM_ROW_FLOW,
  IMM_ROW_LASTING_FLOW,
} ImmRowKind;

typedef enum {
  IMM_ROW_NAME,
  IMM_ROW_TYPE, /* names between commas declare a new enum */
  IMM_ROW_INITIAL,
  IMM_ROW_QUANTUM,
  IMM_ROW_INPUT, /* the name of the last port that maps to it */
  IMM_ROW_OUTPUT,
  IMM_ROW_COLORS, /* from here on, the arguments of its `view` */
  IMM_ROW_LOW,
  IMM_ROW_HIGH,
  IMM_ROW_RELIEF,
  IMM_N_ROW_FIELDS,
} ImmRowField;

/* It owns its fields, which are as they stand in the text; NULL for what is left out. */
typedef struct {
  ImmRowKind kind;
  char *fields[IMM_N_ROW_FIELDS];
} ImmVariableRow;

ImmVariableRow imm_variable_row_read (const ImmModel *model, const ImmVariable *variable);
void imm_variable_row_clear (ImmVariableRow *self);

/* Changes the variable of that name, or with none adds one. References follow a new name. */
ImmPatch *imm_edit_set_cell_variable (const ImmProgram *program, const ImmModel *model,
                                      const char *name, const ImmVariableRow *variable,
                                      GError **error);
/* Sets one argument of a variable's `view`, or with NULL takes it away. */
ImmPatch *imm_edit_set_view_argument (const ImmProgram *program, const ImmModel *model,
                                      const char *variable, const char *key, const char *value,
                                      GError **error);
/* With its ports, view and painting. Refused while other code uses it. */
ImmPatch *imm_edit_remove_cell_variable (const ImmProgram *program, const ImmModel *model,
                                         const char *name, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ImmVariableRow, imm_variable_row_clear)
