/* A button with a picture, a title and a sentence, which stands for a model. */
#pragma once

#include <gtk/gtk.h>

/* It lends the picture, which has that size and is still empty. */
GtkWidget *imm_example_card_new (const char *title, const char *summary, int width, int height,
                                 GtkPicture **picture);
