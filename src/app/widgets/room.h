/* For the bottom panes that are of little use at the usual height. */
#pragma once

#include <gtk/gtk.h>

/* While the pane is shown, it has up to half of the window. */
void imm_pane_ask_for_room (GtkWidget *pane);
/* The height that was added for that, unless the user has moved the split since. */
int imm_split_get_lent_room (GtkPaned *split);
