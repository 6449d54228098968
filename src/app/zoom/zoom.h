/* The View menu's zoom commands, which act on whichever canvas is on show. */
#pragma once

#include <gtk/gtk.h>

/* The direction is 1 for in, -1 for out, and 0 to fit. */
typedef void (*ImmZoomFunc) (GtkWidget *canvas, int direction);

/* The commands go to this canvas while it is mapped. */
void imm_offer_zoom (GtkWidget *canvas, ImmZoomFunc zoom);
