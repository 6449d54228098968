/* What window.c and window-files.c share. */
#pragma once

#include "app/window/layout.h"
#include "app/window/window.h"

struct _ImmWindow {
  AdwApplicationWindow parent_instance;
  GtkBox *body;
  GtkLabel *title;
  GtkLabel *subtitle;
  GtkWidget *header;
  AdwSplitButton *open_button;
  GtkMenuButton *menu_button;
  GtkWidget *disk_banner;
  GtkLabel *disk_message;

  ImmStorage *storage;
  ImmDocument *document;
  ImmDraftKeeper *draft;
  ImmWorkbench *workbench;
  ImmWindowLayout *layout;
  char *origin;
  guint self_saving; /* a timeout */

  AdwMessageDialog *closing_dialog;
};

/* Saving, closing, and changes on disk. */
void imm_window_attach_files (ImmWindow *self);
/* Closes at once if nothing would be lost, and else asks. */
void imm_window_request_close (ImmWindow *self);
/* Closes whatever is unsaved. */
void imm_window_finish_closing (ImmWindow *self);
