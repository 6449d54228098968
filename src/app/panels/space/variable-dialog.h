/* Asks for a space's variable, with its states and colours, and writes it into the document. */
#pragma once

#include "app/editors/edit-dialog.h"

#define IMM_TYPE_VARIABLE_DIALOG (imm_variable_dialog_get_type ())
G_DECLARE_FINAL_TYPE (ImmVariableDialog, imm_variable_dialog, IMM, VARIABLE_DIALOG, ImmEditDialog)

/* With no variable it adds one. The model belongs to the program. */
void imm_variable_dialog_present (ImmWorkbench *workbench, const ImmModel *shown,
                                  const char *variable_name);
