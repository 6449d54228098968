/* The text of a task, a hint or a check. */
#pragma once

#include <gtk/gtk.h>

/* A label that wraps. The text is plain, but what stands between ` and ` is set as code. */
GtkWidget *imm_prose_new (const char *text, const char *classes);
