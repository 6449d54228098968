/* Asks for a parameter, port, state variable or phase, and writes it into the document. */
#pragma once

#include "app/editors/edit-dialog.h"
#include "edit/atomic/places.h"

#define IMM_TYPE_MEMBER_DIALOG (imm_member_dialog_get_type ())
G_DECLARE_FINAL_TYPE (ImmMemberDialog, imm_member_dialog, IMM, MEMBER_DIALOG, ImmEditDialog)

/* With no name it adds one; with a name it changes or removes that one. The model belongs to the
 * program. Parameters work for any kind of model. */
void imm_member_dialog_present (ImmWorkbench *workbench, const ImmModel *shown, ImmMemberKind kind,
                                const char *name);
/* With a place for each phase of the model, and then one for the new phase. */
void imm_member_dialog_present_new_phase (ImmWorkbench *workbench, const ImmModel *shown,
                                          const ImmGraphPoint *places);
