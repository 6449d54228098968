#include "app/widgets/helpers.h"

#include <glib/gi18n.h>

void
imm_widget_set_label (GtkWidget *widget, const char *label)
{
  gtk_accessible_update_property (GTK_ACCESSIBLE (widget), GTK_ACCESSIBLE_PROPERTY_LABEL, label,
                                  -1);
}

int
imm_widget_get_minimum (GtkWidget *widget, GtkOrientation orientation)
{
  int minimum;

  gtk_widget_measure (widget, orientation, -1, &minimum, NULL, NULL, NULL);
  return minimum;
}

static void
update_hidden (GtkWidget *page)
{
  gtk_accessible_update_state (GTK_ACCESSIBLE (page), GTK_ACCESSIBLE_STATE_HIDDEN,
                               !gtk_widget_get_mapped (page), -1);
}

void
imm_page_hide_when_behind (GtkWidget *page)
{
  g_signal_connect_after (page, "map", G_CALLBACK (update_hidden), NULL);
  g_signal_connect_after (page, "unmap", G_CALLBACK (update_hidden), NULL);
  g_signal_connect_after (page, "notify::visible", G_CALLBACK (update_hidden), NULL);
  update_hidden (page);
}

GtkWidget *
imm_icon_button_new (const char *icon, const char *tooltip, const char *action)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "icon-name", icon, "tooltip-text", tooltip,
                                    "action-name", action, "has-frame", FALSE, "focus-on-click",
                                    FALSE, "valign", GTK_ALIGN_CENTER, NULL);

  imm_widget_set_label (button, tooltip);
  return button;
}

GtkLabel *
imm_text_label_new (const char *text, const char *classes)
{
  GtkWidget *label = gtk_label_new (text);
  g_auto (GStrv) names = g_strsplit (classes, " ", -1);

  gtk_label_set_xalign (GTK_LABEL (label), 0);
  for (GStrv name = names; *name; name++)
    gtk_widget_add_css_class (label, *name);
  return GTK_LABEL (label);
}

GtkWidget *
imm_empty_note_new (const char *text)
{
  GtkLabel *label = imm_text_label_new (text, "dim-label empty-note");

  g_object_set (label, "xalign", 0.5, "wrap", TRUE, "justify", GTK_JUSTIFY_CENTER, NULL);
  return GTK_WIDGET (label);
}

void
imm_box_clear (GtkBox *box)
{
  GtkWidget *child;

  while ((child = gtk_widget_get_first_child (GTK_WIDGET (box))))
    gtk_box_remove (box, child);
}

gpointer
imm_widget_listen (GtkWidget *widget, gpointer controller, const char *signal, GCallback handler)
{
  gtk_widget_add_controller (widget, controller);
  g_signal_connect_swapped (controller, signal, handler, widget);
  return controller;
}

void
imm_list_box_clear (GtkListBox *list)
{
  GtkListBoxRow *row;

  while ((row = gtk_list_box_get_row_at_index (list, 0)) != NULL)
    gtk_list_box_remove (list, GTK_WIDGET (row));
}

/* libadwaita 1.2 would use the parent after it has gone. */
static void
leave_parent (GtkWindow *dialog)
{
  gtk_window_set_transient_for (dialog, NULL);
}

AdwMessageDialog *
imm_message_dialog_new (GtkWindow *parent, const char *heading, const char *body)
{
  GtkWidget *dialog = adw_message_dialog_new (parent, heading, body);

  if (parent)
    g_signal_connect_object (parent, "unrealize", G_CALLBACK (gtk_window_destroy), dialog,
                             G_CONNECT_SWAPPED);
  g_signal_connect (dialog, "unrealize", G_CALLBACK (leave_parent), NULL);
  return ADW_MESSAGE_DIALOG (dialog);
}

void
imm_show_message (GtkWindow *parent, const char *heading, const char *body)
{
  g_autofree char *valid = g_utf8_make_valid (body, -1);
  AdwMessageDialog *dialog = imm_message_dialog_new (parent, heading, valid);

  adw_message_dialog_add_response (dialog, "close", _ ("_Close"));
  gtk_window_present (GTK_WINDOW (dialog));
}

char *
imm_describe_folder (const char *file_path)
{
  g_autofree char *folder = g_path_get_dirname (file_path);
  g_autofree char *shortened = NULL;
  const char *home = g_get_home_dir ();
  gsize length = strlen (home);

  if (length > 1 && g_str_has_prefix (folder, home) &&
      (folder[length] == G_DIR_SEPARATOR || folder[length] == '\0'))
    shortened = g_strconcat ("~", folder + length, NULL);
  return g_filename_display_name (shortened ? shortened : folder);
}

GMenuModel *
imm_get_application_menu (const char *name)
{
  return G_MENU_MODEL (
      gtk_application_get_menu_by_id (GTK_APPLICATION (g_application_get_default ()), name));
}

static void
on_drag_begin (GtkDragSource *source, GdkDrag *drag)
{
  GtkWidget *label = gtk_label_new (g_object_get_data (G_OBJECT (source), "title"));

  gtk_widget_add_css_class (label, "dragged-type");
  gtk_drag_icon_set_child (GTK_DRAG_ICON (gtk_drag_icon_get_for_drag (drag)), label);
}

void
imm_widget_offer_drag (GtkWidget *widget, const char *text, const char *title)
{
  GtkDragSource *source = gtk_drag_source_new ();
  g_autoptr (GdkContentProvider) content = gdk_content_provider_new_typed (G_TYPE_STRING, text);

  gtk_drag_source_set_content (source, content);
  g_object_set_data_full (G_OBJECT (source), "title", g_strdup (title), g_free);
  g_signal_connect (source, "drag-begin", G_CALLBACK (on_drag_begin), NULL);
  gtk_widget_add_controller (widget, GTK_EVENT_CONTROLLER (source));
}
