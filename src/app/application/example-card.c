#include "app/application/example-card.h"

#include "app/widgets/helpers.h"

GtkWidget *
imm_example_card_new (const char *title, const char *summary, int width, int height,
                      GtkPicture **picture)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 0);
  /* As an overlay, the picture has no say in the size of the card. */
  GtkWidget *frame =
      g_object_new (GTK_TYPE_OVERLAY, "width-request", width, "height-request", height, NULL);
  GtkLabel *heading = imm_text_label_new (title, "heading");
  GtkLabel *sentence = imm_text_label_new (summary, "caption dim-label");
  GtkWidget *button =
      g_object_new (GTK_TYPE_BUTTON, "child", box, "overflow", GTK_OVERFLOW_HIDDEN, NULL);

  *picture = g_object_new (GTK_TYPE_PICTURE, "content-fit", GTK_CONTENT_FIT_COVER, NULL);
  gtk_overlay_add_overlay (GTK_OVERLAY (frame), GTK_WIDGET (*picture));
  g_object_set (heading, "wrap", TRUE, "max-width-chars", 1, NULL);
  g_object_set (sentence, "wrap", TRUE, "lines", 3, "ellipsize", PANGO_ELLIPSIZE_END,
                "max-width-chars", 1, NULL);
  gtk_box_append (GTK_BOX (box), frame);
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (heading));
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (sentence));
  gtk_widget_set_css_classes (button, (const char *[]){ "card", "example", NULL });
  imm_widget_set_label (button, title);
  gtk_accessible_update_property (GTK_ACCESSIBLE (button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                  summary, -1);
  return button;
}
