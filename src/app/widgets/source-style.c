#include "app/widgets/source-style.h"

#include <adwaita.h>

#include "config.h"

static GtkSourceLanguage *
get_language (void)
{
  static GtkSourceLanguageManager *manager;

  /* A manager's path is fixed once it has been used, and others may have used the default one. */
  if (!manager) {
    manager = gtk_source_language_manager_new ();
    gtk_source_language_manager_prepend_search_path (manager, "resource://" IMM_RESOURCE_PREFIX
                                                              "/data/syntax");
  }
  return gtk_source_language_manager_get_language (manager, "devs");
}

static void
update_scheme (GtkSourceBuffer *buffer)
{
  gboolean dark = adw_style_manager_get_dark (adw_style_manager_get_default ());

  gtk_source_buffer_set_style_scheme (buffer, gtk_source_style_scheme_manager_get_scheme (
                                                  gtk_source_style_scheme_manager_get_default (),
                                                  dark ? "Adwaita-dark" : "Adwaita"));
}

void
imm_source_buffer_style (GtkSourceBuffer *buffer)
{
  gtk_source_buffer_set_language (buffer, get_language ());
  update_scheme (buffer);
  g_signal_connect_object (adw_style_manager_get_default (), "notify::dark",
                           G_CALLBACK (update_scheme), buffer, G_CONNECT_SWAPPED);
}

static void
add_color (PangoAttrList *colors, GtkTextTag *tag, guint start, guint end)
{
  g_autoptr (GdkRGBA) color = NULL;
  gboolean has_color;
  PangoAttribute *attribute;

  g_object_get (tag, "foreground-set", &has_color, "foreground-rgba", &color, NULL);
  if (!has_color || !color)
    return;
  attribute = pango_attr_foreground_new ((guint16) (color->red * G_MAXUINT16),
                                         (guint16) (color->green * G_MAXUINT16),
                                         (guint16) (color->blue * G_MAXUINT16));
  attribute->start_index = start;
  attribute->end_index = end;
  pango_attr_list_insert (colors, attribute);
}

PangoAttrList *
imm_source_highlight (const char *text)
{
  g_autoptr (GtkSourceBuffer) buffer = gtk_source_buffer_new (NULL);
  PangoAttrList *colors = pango_attr_list_new ();
  GtkTextIter from, to;

  imm_source_buffer_style (buffer);
  gtk_text_buffer_set_text (GTK_TEXT_BUFFER (buffer), text, -1);
  gtk_text_buffer_get_bounds (GTK_TEXT_BUFFER (buffer), &from, &to);
  gtk_source_buffer_ensure_highlight (buffer, &from, &to);
  for (const char *at = text; !gtk_text_iter_is_end (&from); from = to) {
    g_autoptr (GSList) tags = gtk_text_iter_get_tags (&from);
    guint start = at - text;

    to = from;
    gtk_text_iter_forward_to_tag_toggle (&to, NULL);
    at = g_utf8_offset_to_pointer (at, gtk_text_iter_get_offset (&to) -
                                           gtk_text_iter_get_offset (&from));
    for (GSList *tag = tags; tag; tag = tag->next)
      add_color (colors, tag->data, start, at - text);
  }
  return colors;
}

static gboolean
resize_once (GtkWidget *view, GdkFrameClock *clock, gpointer data)
{
  gtk_widget_queue_resize (view);
  return G_SOURCE_REMOVE;
}

/* A text view may learn its height during layout, too late to ask for it. */
static void
on_text_height_changed (GtkWidget *view)
{
  gtk_widget_add_tick_callback (view, resize_once, NULL, NULL);
}

void
imm_text_view_follow_height (GtkTextView *view)
{
  g_signal_connect_object (gtk_scrollable_get_vadjustment (GTK_SCROLLABLE (view)), "notify::upper",
                           G_CALLBACK (on_text_height_changed), view, G_CONNECT_SWAPPED);
}
