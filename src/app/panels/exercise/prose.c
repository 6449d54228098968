#include "app/panels/exercise/prose.h"

#include <string.h>

#include "app/widgets/helpers.h"

/* Laying out more would freeze the window. */
#define MOST_CHARACTERS 3000

GtkWidget *
imm_prose_new (const char *text, const char *classes)
{
  gboolean is_long = g_utf8_strlen (text, -1) > MOST_CHARACTERS;
  g_autofree char *start = is_long ? g_utf8_substring (text, 0, MOST_CHARACTERS) : g_strdup (text);
  g_auto (GStrv) pieces = g_strsplit (start, "`", -1);
  g_autoptr (GString) plain = g_string_new (NULL);
  g_autoptr (PangoAttrList) looks = pango_attr_list_new ();
  GtkLabel *label;

  for (guint i = 0; pieces[i]; i++) {
    if (i % 2 == 1 && pieces[i + 1]) {
      PangoAttribute *code = pango_attr_family_new ("monospace");

      code->start_index = plain->len;
      code->end_index = plain->len + strlen (pieces[i]);
      pango_attr_list_insert (looks, code);
    } else if (i % 2 == 1) {
      g_string_append_c (plain, '`');
    }
    g_string_append (plain, pieces[i]);
  }
  label = imm_text_label_new (g_string_append (plain, is_long ? "…" : "")->str, classes);
  g_object_set (label, "attributes", looks, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                "max-width-chars", 1, "hexpand", TRUE, NULL);
  return GTK_WIDGET (label);
}
