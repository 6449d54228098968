/* The form of an `experiment` block. Each of its fields is a part of one line of the text. */
#pragma once

#include "app/workbench/workbench.h"

#define IMM_TYPE_EXPERIMENT_FORM (imm_experiment_form_get_type ())
G_DECLARE_FINAL_TYPE (ImmExperimentForm, imm_experiment_form, IMM, EXPERIMENT_FORM, GtkBox)

/* The study is one of the document's program, or NULL. Call it again after each check. */
void imm_experiment_form_show (ImmExperimentForm *self, ImmWorkbench *workbench,
                               const ImmStudy *study);
