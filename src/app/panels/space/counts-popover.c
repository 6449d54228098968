#include "app/panels/space/counts-popover.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/panels/dashboard/exports.h"
#include "app/panels/space/cells-panel.h"
#include "app/panels/space/picker-popover.h"
#include "app/widgets/helpers.h"
#include "dashboard/counts.h"

enum {
  COLUMN_CHECK,
  COLUMN_PEAK,
  COLUMN_MEASURE
};

#define IMM_TYPE_COUNTS_POPOVER (imm_counts_popover_get_type ())
G_DECLARE_FINAL_TYPE (ImmCountsPopover, imm_counts_popover, IMM, COUNTS_POPOVER, GtkPopover)

struct _ImmCountsPopover {
  GtkPopover parent_instance;
  ImmWorkbench *workbench;
  ImmShownSpace *shown_space;
  gboolean is_updating;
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

static GtkCheckButton *
get_check (ImmCountsPopover *self, guint row)
{
  return GTK_CHECK_BUTTON (gtk_grid_get_child_at (self->table, COLUMN_CHECK, (int) row));
}

/* Whether the count is plotted. If so, `peak` is raised to the first of its highest points. */
static gboolean
find_peak (ImmCountsPopover *self, const ImmCount *count, ImmDataPoint *peak)
{
  const ImmModel *root = get_root (self);
  int curve = imm_counts_find_curve (root, count);
  const ImmReadout *readout;
  const ImmSample *samples;
  guint n_samples;

  if (curve < 0) {
    if (!imm_cells_panel_get_total (self->shown_space, count, &samples, &n_samples))
      return FALSE;
    for (guint i = 0; i < n_samples; i++)
      if (samples[i].value > peak->y) {
        peak->x = imm_time_to_real (samples[i].time,
                                    imm_runner_get_frame (self->workbench->runner)->resolution);
        peak->y = samples[i].value;
      }
    return TRUE;
  }
  readout = imm_shown_dashboard_get_readout (
      imm_shown_dashboard_get (self->workbench),
      (int) (imm_counts_find_plot (root) - root->dashboard->items));
  /* Just after an edit, the readout is still that of the plot before it. */
  if (readout && readout->item == imm_counts_find_plot (root) && !readout->error)
    for (guint i = 0; i < readout->subjects[curve].n_points; i++)
      if (readout->subjects[curve].points[i].y > peak->y)
        *peak = readout->subjects[curve].points[i];
  return TRUE;
}

static void
update_rows (ImmCountsPopover *self)
{
  gboolean has_curve = FALSE;

  self->is_updating = TRUE;
  for (guint row = 0; row < self->counts->len; row++) {
    ImmDataPoint peak = { .y = -INFINITY };
    gboolean is_plotted = find_peak (self, &g_array_index (self->counts, ImmCount, row), &peak);
    g_autofree char *text =
        isfinite (peak.y) ? g_strdup_printf (_ ("peak %.9g at t = %.9g"), peak.y, peak.x) : NULL;

    gtk_check_button_set_active (get_check (self, row), is_plotted);
    gtk_label_set_text (GTK_LABEL (gtk_grid_get_child_at (self->table, COLUMN_PEAK, (int) row)),
                        text ? text : "");
    has_curve |= is_plotted;
  }
  self->is_updating = FALSE;
  gtk_widget_set_sensitive (self->export, has_curve);
}

static void
on_run_changed (ImmCountsPopover *self)
{
  if (gtk_widget_get_visible (GTK_WIDGET (self)) && imm_shown_space_get_model (self->shown_space))
    update_rows (self);
}

/* The plot that a space gets by itself is not in the text, so the first change writes one. */
static ImmPatch *
plot_ticked (ImmCountsPopover *self, const ImmDashboardEdit *edit, GError **error)
{
  g_autoptr (GPtrArray) ticked = g_ptr_array_new ();

  for (guint row = 0; row < self->counts->len; row++)
    if (gtk_check_button_get_active (get_check (self, row)))
      g_ptr_array_add (ticked, &g_array_index (self->counts, ImmCount, row));
  return ticked->len > 0 ? imm_counts_add_plot (edit->program, edit->root, ticked, error) : NULL;
}

static void
on_toggled (GtkWidget *check, ImmCountsPopover *self)
{
  g_autoptr (ImmPatch) patch = NULL;
  g_autoptr (GError) error = NULL;
  ImmDashboardEdit edit;

  if (self->is_updating)
    return;
  if (imm_shown_dashboard_begin_edit (imm_shown_dashboard_get (self->workbench), -1, &edit))
    patch = imm_counts_find_plot (edit.root)
                ? imm_counts_toggle (edit.program, edit.root, get_count (self, check), &error)
                : plot_ticked (self, &edit, &error);
  if (!(patch || error) || !imm_apply_or_report (self->workbench, patch, error))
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
  else
    imm_cells_panel_ask_export (self->shown_space);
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
                                     count->expression, "hexpand", TRUE, NULL);
    GtkWidget *measure =
        g_object_new (GTK_TYPE_BUTTON, "child", gtk_label_new (_ ("Peak in Many Runs…")),
                      "tooltip-text", purpose, NULL);

    give_usual_color (count);
    imm_widget_set_label (measure, purpose);
    g_signal_connect (check, "toggled", G_CALLBACK (on_toggled), self);
    g_signal_connect (measure, "clicked", G_CALLBACK (on_measure), self);
    gtk_grid_attach (self->table, check, COLUMN_CHECK, row, 1, 1);
    gtk_grid_attach (self->table,
                     g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "width-chars", 17, NULL),
                     COLUMN_PEAK, row, 1, 1);
    gtk_grid_attach (self->table, measure, COLUMN_MEASURE, row, 1, 1);
  }
  update_rows (self);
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
  self->shown_space = shown_space;
  g_signal_connect_object (shown_space, "lattice-changed", G_CALLBACK (on_run_changed), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (imm_shown_dashboard_get (self->workbench), "changed",
                           G_CALLBACK (on_run_changed), self, G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}
