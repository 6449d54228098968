/* Opens documents in windows. */
#pragma once

#include "app/workbench/workbench.h"

/* Each of these two presents a window and gives its workbench, which is borrowed. */

/* Goes to the window that has the file, if there is one. NULL after telling the user why not,
 * and for a CD++ model or a Golly pattern, whose window comes later. */
ImmWorkbench *imm_open_file (const char *path);
ImmWorkbench *imm_open_text (const char *name, const char *text);

/* A cell space, with its rule in sight. */
void imm_open_space (const char *name, const char *text, gboolean runs);

/* There is at most one gallery and one help window. */
GtkWindow *imm_present_single_window (GType type);
