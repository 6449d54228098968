/* For the bottom panes that are of little use at the usual height. */
#pragma once

#include <gtk/gtk.h>

/* The first time that the pane is shown, it grows to nearly half of the window. */
void imm_pane_ask_for_room (GtkWidget *pane);
