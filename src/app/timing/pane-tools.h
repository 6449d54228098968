/* What the panes that show a run's history have in common. */
#pragma once

#include "app/widgets/file-chooser.h"
#include "app/workbench/workbench.h"

/* SVG, PDF and PNG. */
extern const ImmFileKind imm_picture_kinds[];

/* Tells the user that a file was written, or with an error why not. */
void imm_report_export (ImmWorkbench *workbench, const char *path, const GError *error);

/* Adds an event controller to a widget, and gives it back. The handler gets the widget first. */
gpointer imm_widget_listen (GtkWidget *widget, gpointer controller, const char *signal,
                            GCallback handler);
/* Leaves the placeholder. */
void imm_list_box_clear (GtkListBox *list);
