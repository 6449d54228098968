/* The window of one document. */
#pragma once

#include "app/document/drafts.h"
#include "app/workbench/workbench.h"

#define IMM_TYPE_WINDOW (imm_window_get_type ())
G_DECLARE_FINAL_TYPE (ImmWindow, imm_window, IMM, WINDOW, AdwApplicationWindow)

ImmWindow *imm_window_new (GtkApplication *application, ImmStorage *storage);
ImmWorkbench *imm_window_get_workbench (ImmWindow *self);

/* The open window that has that file, or with no path one that has no file and just that text. */
ImmWindow *imm_window_find (const char *path, const char *text);

/* The file that the text was translated from. Save As starts beside it. */
void imm_window_set_origin (ImmWindow *self, const char *path);

/* Takes over a draft's work, and deletes the draft once the window has its own. */
void imm_window_restore (ImmWindow *self, const ImmDraft *draft);
