/* The name, ports, phases, state and parameters of an atomic model, as lists that can be edited.
 *
 * Signal "show-code" (ImmSpan *): the user asks for that code. */
#pragma once

#include "app/workbench/workbench.h"

#define IMM_TYPE_ATOMIC_FORM (imm_atomic_form_get_type ())
G_DECLARE_FINAL_TYPE (ImmAtomicForm, imm_atomic_form, IMM, ATOMIC_FORM, GtkBox)

ImmAtomicForm *imm_atomic_form_new (ImmWorkbench *workbench);
/* The model belongs to the program. */
void imm_atomic_form_set_model (ImmAtomicForm *self, const ImmProgram *program,
                                const ImmModel *model);
