#include "app/widgets/result-rows.h"

#include "app/widgets/helpers.h"

static const struct {
  const char *icon, *style;
} looks[] = {
  [IMM_RESULT_NONE] = { "radio-symbolic", "dim-label" },
  [IMM_RESULT_BAD] = { "dialog-error-symbolic", "error" },
  [IMM_RESULT_GOOD] = { "object-select-symbolic", "success" },
  [IMM_RESULT_DOUBTFUL] = { "dialog-question-symbolic", "warning" },
};

static GtkBox *
fill_row (GtkWidget *row, const char *label, const char *tooltip)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 9);

  gtk_list_box_row_set_child (GTK_LIST_BOX_ROW (row), box);
  gtk_widget_set_tooltip_text (row, tooltip);
  imm_widget_set_label (row, label);
  return GTK_BOX (box);
}

static void
append_text (GtkBox *box, const char *text, const char *classes, gboolean expands)
{
  GtkLabel *label = imm_text_label_new (text, classes);

  g_object_set (label, "ellipsize", PANGO_ELLIPSIZE_END, "single-line-mode", TRUE, "hexpand",
                expands, NULL);
  gtk_box_append (box, GTK_WIDGET (label));
}

GtkWidget *
imm_result_row_new (ImmResultLook look, const char *verdict, const char *title, const char *detail,
                    const char *tooltip)
{
  g_autofree char *label = g_strconcat (verdict, ": ", title, NULL);
  GtkWidget *row = gtk_list_box_row_new ();
  GtkWidget *icon = gtk_image_new_from_icon_name (looks[look].icon);
  GtkBox *box = fill_row (row, label, tooltip);

  gtk_widget_add_css_class (icon, looks[look].style);
  gtk_box_append (box, icon);
  append_text (box, title, "", TRUE);
  append_text (box, detail, "dim-label", FALSE);
  return row;
}

GtkWidget *
imm_reason_row_new (ImmResultLook look, const char *message, const char *invitation,
                    const char *tooltip)
{
  GtkWidget *row = gtk_list_box_row_new ();
  GtkBox *box = fill_row (row, message, tooltip);
  GtkLabel *label = imm_text_label_new (message, looks[look].style);

  g_object_set (label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "lines", 3, "ellipsize",
                PANGO_ELLIPSIZE_END, "hexpand", TRUE, NULL);
  gtk_widget_add_css_class (row, "failure");
  gtk_box_append (box, GTK_WIDGET (label));
  if (invitation)
    gtk_box_append (box, GTK_WIDGET (imm_text_label_new (invitation, "heading")));
  gtk_box_append (box, gtk_image_new_from_icon_name ("go-next-symbolic"));
  return row;
}
