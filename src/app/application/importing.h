/* Translates another program's file in the background, and tells the user of warnings or errors. */
#pragma once

#include <gtk/gtk.h>

#include "base/diagnostics.h"

/* NULL after an error. It runs on another thread. */
typedef ImmSource *(*ImmTranslate) (const char *path, ImmDiagnostics *diagnostics);
/* Gets the file's path, and a file name and the text of its translation, or NULL for the text if
 * there is none. It gives the window over which the messages show. */
typedef GtkWindow *(*ImmImported) (const char *path, const char *name, const char *text);

void imm_import_file (const char *path, ImmTranslate translator, ImmImported imported);
