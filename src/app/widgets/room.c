#include "app/family/room.h"

#define WANTED_HEIGHT 360
#define LARGEST_SHARE 0.45

/* The pane has no size until a frame after it is mapped. */
static gboolean
make_room (GtkWidget *pane, GdkFrameClock *clock, gpointer data)
{
  GtkWidget *split = gtk_widget_get_ancestor (pane, GTK_TYPE_PANED);
  int lack;

  if (!gtk_widget_get_mapped (pane))
    return G_SOURCE_REMOVE;
  if (gtk_widget_get_height (pane) == 0)
    return G_SOURCE_CONTINUE;
  lack = MIN (WANTED_HEIGHT, (int) (LARGEST_SHARE * gtk_widget_get_height (split))) -
         gtk_widget_get_height (pane);
  if (lack > 0)
    gtk_paned_set_position (GTK_PANED (split), gtk_paned_get_position (GTK_PANED (split)) - lack);
  return G_SOURCE_REMOVE;
}

static void
on_first_map (GtkWidget *pane)
{
  g_signal_handlers_disconnect_by_func (pane, on_first_map, NULL);
  gtk_widget_add_tick_callback (pane, make_room, NULL, NULL);
}

void
imm_pane_ask_for_room (GtkWidget *pane)
{
  g_signal_connect (pane, "map", G_CALLBACK (on_first_map), NULL);
}
