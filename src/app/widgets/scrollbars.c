#include "app/widgets/scrollbars.h"

static void
allocate_again (GtkWidget *scrollbar)
{
  GtkAllocation place;

  if (!gtk_widget_get_mapped (scrollbar))
    return;
  gtk_widget_get_allocation (scrollbar, &place);
  gtk_widget_size_allocate (scrollbar, &place, -1);
}

static void
keep_allocated (GtkWidget *scrollbar)
{
  static const char *const signals[] = { "changed", "value-changed" };

  for (guint i = 0; i < G_N_ELEMENTS (signals); i++)
    g_signal_connect_object (gtk_scrollbar_get_adjustment (GTK_SCROLLBAR (scrollbar)), signals[i],
                             G_CALLBACK (allocate_again), scrollbar,
                             G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

void
imm_scrollbars_keep_allocated (GtkScrolledWindow *scrolled)
{
  keep_allocated (gtk_scrolled_window_get_hscrollbar (scrolled));
  keep_allocated (gtk_scrolled_window_get_vscrollbar (scrolled));
}
