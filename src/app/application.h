/* The running program: its command line, its actions, and opening documents in windows. */
#pragma once

#include "app/workbench/workbench.h"

#define IMM_TYPE_APPLICATION (imm_application_get_type ())
G_DECLARE_FINAL_TYPE (ImmApplication, imm_application, IMM, APPLICATION, AdwApplication)

ImmApplication *imm_application_new (void);

/* Each of these presents a window and gives its workbench, which is borrowed. */

/* Goes to the window that has the file, if there is one. NULL after telling the user why not,
 * and for a CD++ model, whose window comes later. */
ImmWorkbench *imm_application_open_file (const char *path);
ImmWorkbench *imm_application_open_text (const char *name, const char *text);
/* A file that a model uses, or a copy if it is part of the program. NULL as above. */
ImmWorkbench *imm_application_open_source (const ImmSource *source);

/* A parent for a dialog: the window in front, or else a new gallery. */
GtkWindow *imm_application_need_window (void);

/* Borrowed: "new", "recent", "start" (both of those) or "general". */
GMenuModel *imm_application_get_menu (const char *name);
