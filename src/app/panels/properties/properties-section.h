/* The lower part of the Tests view: explores the document's properties, adds one, and opens a
 * failing run in the debugger. It expands while there are any. */
#pragma once

#include "app/workbench/workbench.h"

GtkWidget *imm_properties_section_new (ImmWorkbench *workbench);
