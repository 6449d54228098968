/* Small things that many parts of the window need. */
#pragma once

#include <adwaita.h>

/* What a screen reader calls the widget. */
void imm_widget_set_label (GtkWidget *widget, const char *label);
/* Its least width or height; 0 if it is invisible. */
int imm_widget_get_minimum (GtkWidget *widget, GtkOrientation orientation);
/* GTK 4.8 lets screen readers wander into the pages of a stack that are not in front. */
void imm_page_hide_when_behind (GtkWidget *page);
/* A flat button whose tooltip is also its accessible name. The action may be NULL. A click leaves
 * the focus where it was. */
GtkWidget *imm_icon_button_new (const char *icon, const char *tooltip, const char *action);
/* A left-aligned label of plain text. The style classes are separated by spaces. */
GtkLabel *imm_text_label_new (const char *text, const char *classes);
/* A sentence in the middle of an empty pane, saying what to do. */
GtkWidget *imm_empty_note_new (const char *text);
void imm_box_clear (GtkBox *box);
/* Adds an event controller to a widget, and gives it back. The handler gets the widget first. */
gpointer imm_widget_listen (GtkWidget *widget, gpointer controller, const char *signal,
                            GCallback handler);
/* Lets the widget be dragged. It carries the text, and the title follows the pointer. */
void imm_widget_offer_drag (GtkWidget *widget, const char *text, const char *title);
/* Leaves the placeholder. */
void imm_list_box_clear (GtkListBox *list);

/* As adw_message_dialog_new(), but the parent may close, in a response or at any time. */
AdwMessageDialog *imm_message_dialog_new (GtkWindow *parent, const char *heading, const char *body);
/* A dialog with plain text and a Close button. */
void imm_show_message (GtkWindow *parent, const char *heading, const char *body);
/* A folder as people read it, with ~ for their home. */
char *imm_describe_folder (const char *file_path);

/* From ui/gtk/menus.ui, and borrowed: "new", "recent", "start" (both of those) or "general". */
GMenuModel *imm_get_application_menu (const char *name);
