#include "app/panels/library/palette.h"

#include "app/widgets/helpers.h"
#include "app/widgets/tooltips.h"
#include "app/widgets/type-icon.h"

#define ICON_SIZE 24
#define MOST_COLUMNS 6

/* A name of several words can break between them. */
static char *
allow_breaks (const char *name)
{
  GString *text = g_string_new (NULL);

  for (const char *c = name; *c != '\0'; c++) {
    if (c > name && g_ascii_isupper (*c) && g_ascii_islower (c[-1]))
      g_string_append (text, "\u200b");
    g_string_append_c (text, *c);
  }
  return g_string_free (text, FALSE);
}

static GtkWidget *
new_tile (const ImmLibraryEntry *entry)
{
  g_autofree char *text = allow_breaks (entry->title);
  g_autofree char *description = imm_quote_code (entry->description);
  g_autofree char *tooltip = g_strjoin ("\n", entry->title, description, NULL);
  GtkBox *content =
      g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, NULL);
  GtkImage *icon = g_object_new (GTK_TYPE_IMAGE, "pixel-size", ICON_SIZE, "accessible-role",
                                 GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", content, "has-frame", FALSE,
                                    "focus-on-click", FALSE, "tooltip-text", tooltip, NULL);

  imm_image_set_type_icon (icon, entry->icon);
  gtk_box_append (content, GTK_WIDGET (icon));
  gtk_box_append (content,
                  g_object_new (GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "lines", 3,
                                "ellipsize", PANGO_ELLIPSIZE_END, "justify", GTK_JUSTIFY_CENTER,
                                "width-chars", 9, "max-width-chars", 9, NULL));
  gtk_actionable_set_action_target (GTK_ACTIONABLE (button), "s", entry->id);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), "win.insert-type");
  imm_widget_set_label (button, entry->title);
  imm_widget_offer_drag (button, entry->id, entry->title);
  return g_object_new (GTK_TYPE_FLOW_BOX_CHILD, "child", button, "focusable", FALSE, NULL);
}

static GtkFlowBox *
add_topic (GtkBox *palette, const char *topic)
{
  GtkFlowBox *tiles =
      g_object_new (GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                    "max-children-per-line", MOST_COLUMNS, NULL);
  GtkLabel *heading = imm_text_label_new (topic, "caption-heading dim-label");

  gtk_label_set_ellipsize (heading, PANGO_ELLIPSIZE_END);
  imm_widget_set_label (GTK_WIDGET (tiles), topic);
  gtk_box_append (palette, GTK_WIDGET (heading));
  gtk_box_append (palette, GTK_WIDGET (tiles));
  return tiles;
}

GtkWidget *
imm_palette_new (const GPtrArray *entries)
{
  GtkBox *palette = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  GtkFlowBox *tiles = NULL;
  const char *topic = NULL;

  gtk_widget_add_css_class (GTK_WIDGET (palette), "palette");
  for (guint i = 0; i < entries->len; i++) {
    const ImmLibraryEntry *entry = entries->pdata[i];

    if (tiles == NULL || !g_str_equal (entry->topic, topic))
      tiles = add_topic (palette, topic = entry->topic);
    gtk_flow_box_append (tiles, new_tile (entry));
  }
  return GTK_WIDGET (palette);
}
