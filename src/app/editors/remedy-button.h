/* A button that mends a slip in one click. */
#pragma once

#include "app/workbench/workbench.h"
#include "edit/coupled/remedies.h"

/* The remedy is of the document's latest program. */
GtkWidget *imm_remedy_button_new (ImmWorkbench *workbench, const ImmRemedy *remedy);
