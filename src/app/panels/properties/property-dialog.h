/* The form in which a new property is put together from lists. */
#pragma once

#include "app/workbench/workbench.h"

/* For the document's program, starting with the model that is running. */
GtkWindow *imm_property_dialog_present (ImmWorkbench *workbench);
