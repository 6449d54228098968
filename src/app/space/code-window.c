#include "app/space/code-window.h"

#include <glib/gi18n.h>

#include "app/text/source-style.h"
#include "config.h"
#include "native/cells/cell-code.h"

static void
copy_all (GtkWidget *button, GtkTextBuffer *buffer)
{
  g_autofree char *text = NULL;

  g_object_get (buffer, "text", &text, NULL);
  gdk_clipboard_set_text (gtk_widget_get_clipboard (button), text);
}

/* The model's own code follows the support code, after a line of stars. */
static void
show_own_code (GtkTextView *view)
{
  GtkTextBuffer *buffer = gtk_text_view_get_buffer (view);
  GtkTextIter place;

  gtk_text_buffer_get_start_iter (buffer, &place);
  gtk_text_iter_forward_search (&place, "********", 0, &place, NULL, NULL);
  gtk_text_buffer_place_cursor (buffer, &place);
  gtk_text_view_scroll_to_mark (view, gtk_text_buffer_get_insert (buffer), 0, TRUE, 1, 0);
}

void
imm_code_window_present (ImmWorkbench *workbench, const ImmModel *model)
{
  g_autoptr (GtkBuilder) builder =
      gtk_builder_new_from_resource (IMM_RESOURCE_PREFIX "/ui/space/code-window.ui");
  GtkWindow *window = GTK_WINDOW (gtk_builder_get_object (builder, "window"));
  GtkSourceBuffer *buffer = GTK_SOURCE_BUFFER (gtk_builder_get_object (builder, "buffer"));
  g_autofree char *code =
      imm_cell_code_write (imm_tree_get_program (imm_workbench_get_tree (workbench)), model);
  g_autofree char *title = g_strdup_printf (_ ("Generated C for %s"), model->name);

  imm_source_buffer_style (buffer);
  gtk_source_buffer_set_language (buffer, gtk_source_language_manager_get_language (
                                              gtk_source_language_manager_get_default (), "c"));
  gtk_text_buffer_set_text (GTK_TEXT_BUFFER (buffer), code, -1);
  show_own_code (GTK_TEXT_VIEW (gtk_builder_get_object (builder, "view")));
  g_signal_connect_object (gtk_builder_get_object (builder, "copy"), "clicked",
                           G_CALLBACK (copy_all), buffer, 0);
  gtk_window_set_title (window, title);
  gtk_window_set_transient_for (window, imm_workbench_get_window (workbench));
  gtk_window_present (window);
}
