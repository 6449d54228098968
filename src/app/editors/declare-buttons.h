/* Offers to declare a name that the text uses but lacks. */
#pragma once

#include "app/workbench/workbench.h"
#include "edit/declare.h"

/* Makes the box hold a button for each thing that the problem's name can be, or for its remedy, and
 * hides it if there are none. The problem is one of the document's, or NULL. */
void imm_declare_buttons_fill (GtkBox *box, ImmWorkbench *workbench, const ImmDiagnostic *problem);
const char *imm_declare_button_get_label (ImmMemberKind kind);

/* The first name that the model lacks and that can be of that kind, with a type that suits it. Its
 * name is NULL if there is none. The model is of the document's latest program. */
ImmMember imm_suggest_missing_member (ImmWorkbench *workbench, const ImmModel *model,
                                      ImmMemberKind kind);
