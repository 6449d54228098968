#include "app/panels/space/picker-popover.h"

#include "app/widgets/helpers.h"

#define TALLEST_TABLE 380

GtkGrid *
imm_picker_popover_fill (GtkPopover *popover, const char *sentence, GtkWidget *last)
{
  GtkBox *box =
      g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 9,
                    "margin-start", 6, "margin-end", 6, "margin-top", 6, "margin-bottom", 6, NULL);
  GtkGrid *table = g_object_new (GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", 12, NULL);
  GtkLabel *label = imm_text_label_new (sentence, "dim-label");

  g_object_set (label, "wrap", TRUE, "max-width-chars", 40, NULL);
  gtk_box_append (box, GTK_WIDGET (label));
  gtk_box_append (box,
                  g_object_new (GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                "focusable", FALSE, "propagate-natural-height", TRUE,
                                "propagate-natural-width", TRUE, "max-content-height",
                                TALLEST_TABLE, "child", table, NULL));
  gtk_box_append (box, last);
  gtk_popover_set_child (popover, GTK_WIDGET (box));
  return table;
}

void
imm_grid_clear_children (GtkGrid *grid)
{
  GtkWidget *child;

  while ((child = gtk_widget_get_first_child (GTK_WIDGET (grid))) != NULL)
    gtk_grid_remove (grid, child);
}
