/* The Formal view: the selected model, typeset as its tuple. */
#pragma once

#include "app/window/feature.h"

#define IMM_TYPE_FORMAL_VIEW (imm_formal_view_get_type ())
G_DECLARE_FINAL_TYPE (ImmFormalView, imm_formal_view, IMM, FORMAL_VIEW, AdwBin)

/* Also adds its actions to the window. */
GtkWidget *imm_formal_view_new (ImmSlots *slots, ImmWorkbench *workbench);
