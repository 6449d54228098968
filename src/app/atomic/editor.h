/* What stands in the diagram's place for an atomic model: its phase graph and, beside it or in a
 * narrow window behind it, its form and its functions. */
#pragma once

#include "app/window/feature.h"

#define IMM_TYPE_ATOMIC_EDITOR (imm_atomic_editor_get_type ())
G_DECLARE_FINAL_TYPE (ImmAtomicEditor, imm_atomic_editor, IMM, ATOMIC_EDITOR, AdwBin)

/* Also adds its actions to the window. */
GtkWidget *imm_atomic_editor_new (ImmSlots *slots, ImmWorkbench *workbench);
