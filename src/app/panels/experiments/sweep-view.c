#include "app/panels/experiments/sweep-view.h"

#include <glib/gi18n.h>

#include "app/panels/experiments/result-table.h"
#include "config.h"

#define MOST_LISTED_DESIGNS 500

struct _ImmSweepView {
  GtkBox parent_instance;
  GtkDropDown *kind;
  GtkDropDown *measure;
  GtkDropDown *watch;
  GtkDropDown *factor;
  GtkDropDown *design;
  GtkDropDown *other;
  GtkToggleButton *each_run;
  GtkLabel *remarks;
  GtkScrolledWindow *table_area;
  GtkWidget *plot;

  ImmWorkbench *workbench;
  ImmSweepResults *results;
  ImmSweepChartKind kinds[IMM_N_SWEEP_CHARTS]; /* those on offer */
  ImmSweepChart *chart;
  ImmSweepPointer pointer;
  gboolean has_pointer;
};

G_DEFINE_FINAL_TYPE (ImmSweepView, imm_sweep_view, GTK_TYPE_BOX)

static void
draw_plot (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  ImmSweepView *self = data;

  if (self->chart)
    imm_sweep_chart_draw (self->chart, cr, imm_shell_get_theme (self->workbench->shell), width,
                          height, self->has_pointer ? &self->pointer : NULL);
}

static void
on_motion (ImmSweepView *self, double x, double y)
{
  self->pointer = (ImmSweepPointer){ x, y };
  self->has_pointer = TRUE;
  gtk_widget_queue_draw (self->plot);
}

static void
on_leave (ImmSweepView *self)
{
  self->has_pointer = FALSE;
  gtk_widget_queue_draw (self->plot);
}

static void
update_remarks (ImmSweepView *self)
{
  g_autofree char *remarks = imm_sweep_chart_remark (self->chart);

  gtk_label_set_text (self->remarks, remarks);
  gtk_widget_set_visible (GTK_WIDGET (self->remarks), *remarks != '\0');
}

static void
update_chart (ImmSweepView *self)
{
  ImmSweepChartKind kind;

  g_clear_pointer (&self->chart, imm_sweep_chart_free);
  gtk_widget_queue_draw (self->plot);
  if (!self->results)
    return;
  kind = self->kinds[gtk_drop_down_get_selected (self->kind)];
  self->chart = imm_sweep_chart_new_for (
      self->results->sweep,
      &(ImmSweepChartChoice){
          kind, (int) gtk_drop_down_get_selected (self->factor),
          (int) gtk_drop_down_get_selected (kind == IMM_SWEEP_SERIES ? self->watch : self->measure),
          gtk_drop_down_get_selected (self->design), gtk_drop_down_get_selected (self->other) });
  gtk_widget_set_visible (GTK_WIDGET (self->measure), kind != IMM_SWEEP_SERIES);
  gtk_widget_set_visible (GTK_WIDGET (self->watch), kind == IMM_SWEEP_SERIES);
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->factor)),
                          kind <= IMM_SWEEP_HEAT_MAP && self->results->sweep->factors->len > 1);
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->design)),
                          kind == IMM_SWEEP_DIFFERENCE);
  update_remarks (self);
}

void
imm_sweep_view_open_selected_run (ImmSweepView *self)
{
  GtkWidget *table = gtk_scrolled_window_get_child (self->table_area);

  imm_sweep_results_open_run (
      self->results, imm_result_table_get_selected_run (GTK_COLUMN_VIEW (table)), self->workbench);
}

static void
update_table (ImmSweepView *self)
{
  GtkColumnView *table =
      self->results
          ? imm_result_table_new (self->results, gtk_toggle_button_get_active (self->each_run))
          : NULL;

  if (table)
    g_signal_connect_swapped (table, "activate", G_CALLBACK (imm_sweep_view_open_selected_run),
                              self);
  gtk_scrolled_window_set_child (self->table_area, GTK_WIDGET (table));
}

/* Takes over the list. It selects the same words as before, or else the usual ones. */
static void
offer (GtkDropDown *drop_down, GtkStringList *made, guint usual)
{
  g_autoptr (GtkStringList) list = made;
  GtkStringObject *old = gtk_drop_down_get_selected_item (drop_down);
  guint selected = usual;

  for (guint i = 0; old && gtk_string_list_get_string (list, i); i++)
    if (g_str_equal (gtk_string_list_get_string (list, i), gtk_string_object_get_string (old)))
      selected = i;
  gtk_drop_down_set_model (drop_down, G_LIST_MODEL (list));
  gtk_drop_down_set_selected (drop_down, selected);
}

static GtkStringList *
list_measures (const ImmMeasure *measures, guint count)
{
  GtkStringList *list = gtk_string_list_new (NULL);

  for (guint i = 0; i < count; i++)
    gtk_string_list_append (list, measures[i].name);
  return list;
}

static GtkStringList *
list_designs (const ImmSweep *sweep)
{
  GtkStringList *list = gtk_string_list_new (NULL);

  for (guint i = 0; i < MIN (sweep->designs->len, MOST_LISTED_DESIGNS); i++)
    gtk_string_list_take (list, imm_sweep_name_design (sweep, i));
  return list;
}

static void
offer_choices (ImmSweepView *self, const ImmSweep *sweep)
{
  static const char *const names[] = { N_ ("Curves"), N_ ("Heat Map"), N_ ("Difference"),
                                       N_ ("Over Time") };
  GtkStringList *kinds = gtk_string_list_new (NULL), *factors = gtk_string_list_new (NULL);
  guint n_kinds = 0;

  for (ImmSweepChartKind kind = 0; kind < IMM_N_SWEEP_CHARTS; kind++) {
    if (imm_sweep_chart_is_possible (sweep, kind)) {
      self->kinds[n_kinds++] = kind;
      gtk_string_list_append (kinds, _ (names[kind]));
    }
  }
  for (guint i = 0; i < sweep->factors->len; i++)
    gtk_string_list_append (factors, ((const ImmFactor *) sweep->factors->pdata[i])->name);
  offer (self->kind, kinds, 0);
  offer (self->measure, list_measures (sweep->control.measures, sweep->control.n_measures), 0);
  offer (self->watch, list_measures (sweep->control.watches, sweep->control.n_watches), 0);
  offer (self->factor, factors, (guint) imm_sweep_chart_suggest_factor (sweep));
  offer (self->design, list_designs (sweep), sweep->designs->len > 1);
  offer (self->other, list_designs (sweep), 0);
}

void
imm_sweep_view_show (ImmSweepView *self, ImmSweepResults *results)
{
  if (results == self->results)
    return;
  g_clear_pointer (&self->chart, imm_sweep_chart_free);
  g_clear_pointer (&self->results, imm_sweep_results_unref);
  if (results) {
    offer_choices (self, results->sweep);
    self->results = imm_sweep_results_ref (results);
  }
  update_table (self);
  update_chart (self);
}

const ImmSweepResults *
imm_sweep_view_get_results (ImmSweepView *self)
{
  return self->results;
}

const ImmSweepChart *
imm_sweep_view_get_chart (ImmSweepView *self)
{
  return self->chart;
}

void
imm_sweep_view_attach (ImmSweepView *self, ImmWorkbench *workbench)
{
  self->workbench = workbench;
  g_signal_connect_object (workbench->shell, "theme-changed", G_CALLBACK (gtk_widget_queue_draw),
                           self->plot, G_CONNECT_SWAPPED);
}

static void
imm_sweep_view_dispose (GObject *object)
{
  ImmSweepView *self = IMM_SWEEP_VIEW (object);

  g_clear_pointer (&self->chart, imm_sweep_chart_free);
  g_clear_pointer (&self->results, imm_sweep_results_unref);
  G_OBJECT_CLASS (imm_sweep_view_parent_class)->dispose (object);
}

static void
imm_sweep_view_class_init (ImmSweepViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_sweep_view_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/experiments/sweep-view.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmSweepView, kind);
  gtk_widget_class_bind_template_child (widget_class, ImmSweepView, measure);
  gtk_widget_class_bind_template_child (widget_class, ImmSweepView, watch);
  gtk_widget_class_bind_template_child (widget_class, ImmSweepView, factor);
  gtk_widget_class_bind_template_child (widget_class, ImmSweepView, design);
  gtk_widget_class_bind_template_child (widget_class, ImmSweepView, other);
  gtk_widget_class_bind_template_child (widget_class, ImmSweepView, each_run);
  gtk_widget_class_bind_template_child (widget_class, ImmSweepView, remarks);
  gtk_widget_class_bind_template_child (widget_class, ImmSweepView, table_area);
  gtk_widget_class_bind_template_child (widget_class, ImmSweepView, plot);
  gtk_widget_class_bind_template_callback (widget_class, update_chart);
  gtk_widget_class_bind_template_callback (widget_class, update_table);
  gtk_widget_class_bind_template_callback (widget_class, on_motion);
  gtk_widget_class_bind_template_callback (widget_class, on_leave);
}

static void
imm_sweep_view_init (ImmSweepView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->plot), draw_plot, self, NULL);
}
