/* What the popovers above the lattice share: a sentence, a table that scrolls, and a last row. */
#pragma once

#include <gtk/gtk.h>

/* Gives the table. */
GtkGrid *imm_picker_popover_fill (GtkPopover *popover, const char *sentence, GtkWidget *last);
void imm_grid_clear_children (GtkGrid *grid);
