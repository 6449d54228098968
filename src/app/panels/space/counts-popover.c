#include "app/panels/space/counts-popover.h"

#include <glib/gi18n.h>

#include "app/panels/dashboard/exports.h"
#include "app/panels/space/picker-popover.h"
#include "app/widgets/helpers.h"
#include "dashboard/counts.h"

#define IMM_TYPE_COUNTS_POPOVER (imm_counts_popover_get_type ())
G_DECLARE_FINAL_TYPE (ImmCountsPopover, imm_counts_popover, IMM, COUNTS_POPOVER, GtkPopover)

struct _ImmCountsPopover {
  GtkPopover parent_instance;
  ImmWorkbench *workbench;
  GtkGrid *table;
  GtkWidget *export;
  GArray *counts; /* ImmCount, one for each row */
};

G_DEFINE_FINAL_TYPE (ImmCountsPopover, imm_counts_popover, GTK_TYPE_POPOVER)

static const ImmModel *
get_root (ImmCountsPopover *self)
{
  return imm_runner_find (self->workbench->runner, "")->model;
}

static const ImmCount *
get_count (ImmCountsPopover *self, GtkWidget *in_row)
{
  int row;

  gtk_grid_query_child (self->table, in_row, NULL, &row, NULL, NULL);
  return &g_array_index (self->counts, ImmCount, row);
}

static void
on_toggled (GtkWidget *check, ImmCountsPopover *self)
{
  g_autoptr (ImmPatch) patch = NULL;
  g_autoptr (GError) error = NULL;
  ImmDashboardEdit edit;

  if (imm_shown_dashboard_begin_edit (imm_shown_dashboard_get (self->workbench), -1, &edit))
    patch = imm_counts_toggle (edit.program, edit.root, get_count (self, check), &error);
  if ((patch || error) && imm_apply_or_report (self->workbench, patch, error))
    gtk_widget_set_sensitive (self->export, imm_counts_find_plot (get_root (self)) != NULL);
  else
    gtk_popover_popdown (GTK_POPOVER (self));
}

static void
on_measure (GtkWidget *button, ImmCountsPopover *self)
{
  const ImmCount *count = get_count (self, button);
  g_autofree char *peak = g_strdup_printf ("time_max(%s)", count->expression);

  gtk_popover_popdown (GTK_POPOVER (self));
  gtk_widget_activate_action (button, "win.add-measure", "(sss)", count->peak_name, peak, "0");
}

static void
on_export (ImmCountsPopover *self)
{
  const ImmItem *plot = imm_counts_find_plot (get_root (self));

  gtk_popover_popdown (GTK_POPOVER (self));
  if (plot)
    imm_dashboard_ask_export (imm_shown_dashboard_get (self->workbench),
                              (int) (plot - get_root (self)->dashboard->items), FALSE);
}

/* A member's curve has the colour of its cells. The first is nearly white there. */
static void
give_usual_color (ImmCount *count)
{
  ImmColorScale scale;

  imm_color_scale_init (&scale, count->type);
  if (*count->color != '\0' || count->type->kind != IMM_TYPE_ENUM)
    return;
  g_free (count->color);
  count->color = count->member == 0
                     ? g_strdup ("dim")
                     : g_strdup_printf ("#%06x", scale.colors[count->member] & 0xffffff);
}

static void
fill (ImmCountsPopover *self)
{
  imm_grid_clear_children (self->table);
  g_clear_pointer (&self->counts, g_array_unref);
  self->counts = imm_counts_list (imm_selection_get_shown (self->workbench->selection));
  for (int row = 0; row < (int) self->counts->len; row++) {
    ImmCount *count = &g_array_index (self->counts, ImmCount, row);
    g_autofree char *purpose =
        g_strdup_printf (_ ("Measure the peak of %s in an experiment"), count->name);
    GtkWidget *check = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", count->name, "tooltip-text",
                                     count->expression, "hexpand", TRUE, "active",
                                     imm_counts_is_plotted (get_root (self), count), NULL);
    GtkWidget *measure = g_object_new (GTK_TYPE_BUTTON, "child", gtk_label_new (_ ("Measure Peak")),
                                       "tooltip-text", purpose, NULL);

    give_usual_color (count);
    imm_widget_set_label (measure, purpose);
    g_signal_connect (check, "toggled", G_CALLBACK (on_toggled), self);
    g_signal_connect (measure, "clicked", G_CALLBACK (on_measure), self);
    gtk_grid_attach (self->table, check, 0, row, 1, 1);
    gtk_grid_attach (self->table, measure, 1, row, 1, 1);
  }
  gtk_widget_set_sensitive (self->export, imm_counts_find_plot (get_root (self)) != NULL);
}

static void
imm_counts_popover_finalize (GObject *object)
{
  g_clear_pointer (&IMM_COUNTS_POPOVER (object)->counts, g_array_unref);
  G_OBJECT_CLASS (imm_counts_popover_parent_class)->finalize (object);
}

static void
imm_counts_popover_show (GtkWidget *widget)
{
  fill (IMM_COUNTS_POPOVER (widget));
  GTK_WIDGET_CLASS (imm_counts_popover_parent_class)->show (widget);
}

static void
imm_counts_popover_class_init (ImmCountsPopoverClass *class)
{
  GTK_WIDGET_CLASS (class)->show = imm_counts_popover_show;
  G_OBJECT_CLASS (class)->finalize = imm_counts_popover_finalize;
}

static void
imm_counts_popover_init (ImmCountsPopover *self)
{
  self->export = gtk_button_new_with_label (_ ("Export as CSV…"));
  self->table = imm_picker_popover_fill (
      GTK_POPOVER (self), _ ("Tick the counts to plot together on the dashboard."), self->export);
  g_signal_connect_swapped (self->export, "clicked", G_CALLBACK (on_export), self);
}

GtkWidget *
imm_counts_popover_new (ImmShownSpace *shown_space)
{
  ImmCountsPopover *self = g_object_new (IMM_TYPE_COUNTS_POPOVER, NULL);

  self->workbench = imm_shown_space_get_workbench (shown_space);
  return GTK_WIDGET (self);
}
