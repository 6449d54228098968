#include "app/widgets/tooltips.h"

#include <gtk/gtk.h>

static gboolean
is_tooltip (GtkWidget *widget)
{
  return GTK_IS_NATIVE (widget) && g_str_equal (gtk_widget_get_css_name (widget), "tooltip");
}

/* A quick click can land on a tooltip before it goes. It should reach what lies beneath. */
static gboolean
on_any_map (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer data)
{
  GtkWidget *widget = g_value_get_object (&values[0]);

  if (is_tooltip (widget)) {
    cairo_region_t *nowhere = cairo_region_create ();

    gdk_surface_set_input_region (gtk_native_get_surface (GTK_NATIVE (widget)), nowhere);
    cairo_region_destroy (nowhere);
  }
  return TRUE;
}

/* When a dialog opens under a tooltip, GTK 4.8 moves the tooltip to it and shows it at its old
 * coordinates. Those may now lie on no monitor, and GTK logs a critical. So a tooltip is hidden as
 * it leaves a window. */
static gboolean
on_any_unrealize (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer data)
{
  GtkWidget *widget = g_value_get_object (&values[0]);

  if (is_tooltip (widget))
    gtk_widget_set_visible (widget, FALSE);
  return TRUE;
}

void
imm_tooltips_init (void)
{
  g_autoptr (GTypeClass) class = g_type_class_ref (GTK_TYPE_WIDGET);

  g_signal_add_emission_hook (g_signal_lookup ("unrealize", G_TYPE_FROM_CLASS (class)), 0,
                              on_any_unrealize, NULL, NULL);
  g_signal_add_emission_hook (g_signal_lookup ("map", G_TYPE_FROM_CLASS (class)), 0, on_any_map,
                              NULL, NULL);
}

char *
imm_quote_code (const char *description)
{
  g_autoptr (GRegex) code = g_regex_new ("`([^`]+)`", 0, 0, NULL);

  return description ? g_regex_replace (code, description, -1, 0, "“\\1”", 0, NULL) : NULL;
}
