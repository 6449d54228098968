/* Asking the user for a file to open or to write. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
  const char *name;     /* marked with N_(); NULL ends a list */
  const char *suffixes; /* without dots, separated by spaces: "csv txt" */
} ImmFileKind;

/* Not called if the user cancels, or if the owner has left its window by then. */
typedef void (*ImmFileChosen) (GtkWidget *owner, const char *path);

/* The owner is any widget in a window. With no kinds, all files are shown. */
void imm_choose_file_to_open (GtkWidget *owner, const char *title, const ImmFileKind *kinds,
                              ImmFileChosen chosen);
void imm_choose_folder (GtkWidget *owner, const char *title, ImmFileChosen chosen);
/* Selecting a kind changes the name's suffix, and a name typed without one gets it. One with a
 * suffix that none of the kinds has is refused, and that name is offered instead. */
void imm_choose_file_to_save (GtkWidget *owner, const char *title, const char *suggested_name,
                              const ImmFileKind *kinds, ImmFileChosen chosen);

/* The next chooser starts in this file's folder, as it does after the file was chosen. */
void imm_file_chooser_start_beside (const char *path);
