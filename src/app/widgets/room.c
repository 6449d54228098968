#include "app/widgets/room.h"

/* With the row of tabs. */
#define WANTED_HEIGHT 400

#define LOAN_KEY "imm-room"

typedef struct {
  int height;
  int position; /* of the split, once it was lent */
} Loan;

int
imm_split_get_lent_room (GtkPaned *split)
{
  const Loan *loan = g_object_get_data (G_OBJECT (split), LOAN_KEY);

  return loan && loan->position == gtk_paned_get_position (split) ? loan->height : 0;
}

/* A new window has no size until a frame after it is mapped. */
static gboolean
make_room (GtkWidget *pane, GdkFrameClock *clock, gpointer data)
{
  GtkWidget *split = gtk_widget_get_ancestor (pane, GTK_TYPE_PANED);
  int height = gtk_widget_get_height (split), lack;

  if (!gtk_widget_get_mapped (pane))
    return G_SOURCE_REMOVE;
  if (height == 0)
    return G_SOURCE_CONTINUE;
  lack = MIN (WANTED_HEIGHT, height / 2) - (height - gtk_paned_get_position (GTK_PANED (split)));
  if (lack > 0) {
    Loan loan = { lack, gtk_paned_get_position (GTK_PANED (split)) - lack };

    gtk_paned_set_position (GTK_PANED (split), loan.position);
    g_object_set_data_full (G_OBJECT (split), LOAN_KEY, g_memdup2 (&loan, sizeof loan), g_free);
  }
  return G_SOURCE_REMOVE;
}

static void
on_map (GtkWidget *pane)
{
  gtk_widget_add_tick_callback (pane, make_room, NULL, NULL);
}

static void
on_unmap (GtkWidget *pane)
{
  GtkPaned *split = GTK_PANED (gtk_widget_get_ancestor (pane, GTK_TYPE_PANED));
  int lent = split ? imm_split_get_lent_room (split) : 0;

  if (lent > 0) {
    gtk_paned_set_position (split, gtk_paned_get_position (split) + lent);
    g_object_set_data (G_OBJECT (split), LOAN_KEY, NULL);
  }
}

void
imm_pane_ask_for_room (GtkWidget *pane)
{
  g_signal_connect (pane, "map", G_CALLBACK (on_map), NULL);
  g_signal_connect (pane, "unmap", G_CALLBACK (on_unmap), NULL);
}
