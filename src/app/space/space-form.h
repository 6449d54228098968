/* The inspector's form for the cell space on show: its variables, lattice and parameters. */
#pragma once

#include "app/space/viewer.h"

#define IMM_TYPE_SPACE_FORM (imm_space_form_get_type ())
G_DECLARE_FINAL_TYPE (ImmSpaceForm, imm_space_form, IMM, SPACE_FORM, GtkBox)

GtkWidget *imm_space_form_new (ImmViewer *viewer);
