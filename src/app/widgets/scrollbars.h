/* Scrollbars beside highlighted text. */
#pragma once

#include <gtk/gtk.h>

/* A source view highlights and lays out text while it is painted. That can move a scrollbar, which
 * is painted next, and would be left out of the frame with a warning. */
void imm_scrollbars_keep_allocated (GtkScrolledWindow *scrolled);
