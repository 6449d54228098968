/* Tells that parameters differ from the text, lists the changes, and takes them back. It hides
 * while there are none. */
#pragma once

#include "app/panels/dashboard/shown-dashboard.h"

#define IMM_TYPE_CHANGES_BUTTON (imm_changes_button_get_type ())
G_DECLARE_FINAL_TYPE (ImmChangesButton, imm_changes_button, IMM, CHANGES_BUTTON, AdwBin)

GtkWidget *imm_changes_button_new (ImmShownDashboard *shown);
/* Both the starting values and the changes in the run. */
void imm_remove_parameter_changes (ImmRunner *runner);
