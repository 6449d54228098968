/* One row of a space's table of variables: the declaration, its ports and its view. */
#pragma once

#include "edit/space/enum-members.h"

typedef enum {
  IMM_ROW_VAR,
  IMM_ROW_STATE,
  IMM_ROW_FLOW,
  IMM_ROW_LASTING_FLOW,
} ImmRowKind;

typedef enum {
  IMM_ROW_NAME,
  IMM_ROW_TYPE, /* names between commas are the members of its enum, or of a new one */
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
  /* ImmEnumMember, borrowed: what the variable's enum is to hold. NULL leaves it alone. */
  const GArray *members;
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

/* A port of the space that maps to a variable. */
typedef struct {
  gboolean is_input;
  const char *name;  /* NULL for none */
  const char *place; /* "3, 4" for a port of one cell, or NULL */
  gboolean everywhere;
} ImmPortMapping;

/* As ImmPortMapping has it. */
char *imm_port_copy_place (const ImmPort *port);
/* Adds the port, or changes or removes `old`. Couplings follow a new name. */
ImmPatch *imm_edit_map_port (const ImmProgram *program, const ImmModel *model, const char *variable,
                             const ImmPort *old, const ImmPortMapping *port, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (ImmVariableRow, imm_variable_row_clear)
