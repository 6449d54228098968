/* The Experiments view: runs the file's experiments, and shows the results as a table and a plot.
 */
#include <glib/gi18n.h>

#include "app/editors/apply-edit.h"
#include "app/panels/experiments/experiment-dialog.h"
#include "app/panels/experiments/result-table.h"
#include "app/workbench/exporting.h"
#include "app/workbench/panel.h"
#include "base/output-file.h"
#include "config.h"
#include "draw/sweep/chart.h"
#include "edit/study/studies.h"
#include "study/sweep/table.h"

#define IMM_TYPE_EXPERIMENTS_PANE (imm_experiments_pane_get_type ())
G_DECLARE_FINAL_TYPE (ImmExperimentsPane, imm_experiments_pane, IMM, EXPERIMENTS_PANE, GtkBox)

struct _ImmExperimentsPane {
  GtkBox parent_instance;
  GtkDropDown *experiment;
  GtkDropDown *measure;
  GtkDropDown *factor;
  GtkToggleButton *each_run;
  GtkLabel *status;
  GtkLabel *note;
  GtkWidget *tools;
  GtkStack *stack;
  GtkScrolledWindow *table_area;
  GtkWidget *plot;
  ImmWorkbench *workbench;
  GHashTable *kept; /* the last ImmSweepResults under each title */
  ImmSweepResults *shown;
  ImmSweepChart *chart;
  gboolean is_running;
};

G_DEFINE_FINAL_TYPE (ImmExperimentsPane, imm_experiments_pane, GTK_TYPE_BOX)

static ImmProgram *
get_program (ImmExperimentsPane *self)
{
  return imm_document_get_program (self->workbench->document);
}

static const char *
get_title (ImmExperimentsPane *self)
{
  GtkStringObject *item = gtk_drop_down_get_selected_item (self->experiment);

  return item ? gtk_string_object_get_string (item) : NULL;
}

static const ImmStudy *
get_study (ImmExperimentsPane *self)
{
  return get_program (self) ? imm_find_study (get_program (self)->experiments, get_title (self))
                            : NULL;
}

static void
draw_plot (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
  ImmExperimentsPane *self = data;

  if (self->chart)
    imm_sweep_chart_draw (self->chart, cr, imm_shell_get_theme (self->workbench->shell), width,
                          height);
}

static void
update_chart (ImmExperimentsPane *self)
{
  g_clear_pointer (&self->chart, imm_sweep_chart_free);
  if (self->shown)
    self->chart =
        imm_sweep_chart_new (self->shown->sweep, (int) gtk_drop_down_get_selected (self->factor),
                             (int) gtk_drop_down_get_selected (self->measure));
  gtk_widget_queue_draw (self->plot);
}

static void
open_selected_run (ImmExperimentsPane *self)
{
  GtkWidget *table = gtk_scrolled_window_get_child (self->table_area);

  imm_sweep_results_open_run (
      self->shown, imm_result_table_get_selected_run (GTK_COLUMN_VIEW (table)), self->workbench);
}

static void
update_table (ImmExperimentsPane *self)
{
  GtkColumnView *table =
      self->shown
          ? imm_result_table_new (self->shown, gtk_toggle_button_get_active (self->each_run))
          : NULL;

  if (table)
    g_signal_connect_swapped (table, "activate", G_CALLBACK (open_selected_run), self);
  gtk_scrolled_window_set_child (self->table_area, GTK_WIDGET (table));
}

static void
offer_axes (ImmExperimentsPane *self, const ImmSweep *sweep)
{
  g_autoptr (GtkStringList) measures = gtk_string_list_new (NULL);
  g_autoptr (GtkStringList) factors = gtk_string_list_new (NULL);

  for (guint i = 0; i < sweep->control.n_measures; i++)
    gtk_string_list_append (measures, sweep->control.measures[i].name);
  for (guint i = 0; i < sweep->factors->len; i++)
    gtk_string_list_append (factors, ((const ImmFactor *) sweep->factors->pdata[i])->name);
  gtk_drop_down_set_model (self->measure, G_LIST_MODEL (measures));
  gtk_drop_down_set_model (self->factor, G_LIST_MODEL (factors));
  gtk_drop_down_set_selected (self->factor, (guint) imm_sweep_chart_suggest_factor (sweep));
  gtk_widget_set_visible (GTK_WIDGET (self->factor), sweep->factors->len > 0);
}

static char *
describe_status (ImmExperimentsPane *self)
{
  const ImmSweep *sweep = self->shown->sweep;
  guint n_failed = 0;

  for (guint design = 0; design < sweep->designs->len; design++)
    n_failed += imm_sweep_count_failures (sweep, design);
  if (sweep->program != get_program (self))
    return g_strdup (_ ("From before the last edit"));
  if ((guint) sweep->n_finished < sweep->n_runs)
    return g_strdup_printf (_ ("%d of %u done. Run resumes."), sweep->n_finished, sweep->n_runs);
  if (n_failed > 0)
    return g_strdup_printf (ngettext ("%u run failed", "%u runs failed", n_failed), n_failed);
  return g_strdup_printf (ngettext ("%u run", "%u runs", sweep->n_runs), sweep->n_runs);
}

static void
show_results (ImmExperimentsPane *self, ImmSweepResults *results)
{
  if (results == self->shown)
    return;
  g_clear_pointer (&self->chart, imm_sweep_chart_free);
  g_clear_pointer (&self->shown, imm_sweep_results_unref);
  if (results) {
    offer_axes (self, results->sweep);
    self->shown = imm_sweep_results_ref (results);
  }
  update_table (self);
  update_chart (self);
}

static void
update (ImmExperimentsPane *self)
{
  static const char *const with_results[] = { "open-run", "export-runs", "export-summary",
                                              "export-results-plot" };
  const ImmStudy *study = get_study (self);
  gboolean has_model = get_program (self) && imm_program_find_model (get_program (self), NULL);
  g_autofree char *status = NULL;

  show_results (self, study ? g_hash_table_lookup (self->kept, study->name) : NULL);
  status = self->shown ? describe_status (self) : NULL;
  gtk_label_set_text (self->status, status ? status : "");
  gtk_label_set_text (self->note,
                      self->is_running ? _ ("Running…")
                      : study          ? _ ("Run the experiment to see its results here.")
                              : _ ("Add an experiment to run the model over parameter values, "
                                   "prunings and seeds, and to compare the results."));
  gtk_stack_set_visible_child_name (self->stack, self->shown ? "results" : "note");
  gtk_widget_set_visible (self->tools, self->shown != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->experiment), study != NULL);
  imm_shell_enable_action (self->workbench->shell, "run-experiment", study && !self->is_running);
  imm_shell_enable_action (self->workbench->shell, "edit-experiment", study && has_model);
  imm_shell_enable_action (self->workbench->shell, "new-experiment", has_model);
  for (gsize i = 0; i < G_N_ELEMENTS (with_results); i++)
    imm_shell_enable_action (self->workbench->shell, with_results[i], self->shown != NULL);
}

/* An experiment that is new in a list that was there already is the one to look at. */
static void
on_checked (ImmExperimentsPane *self)
{
  GtkStringList *old = GTK_STRING_LIST (gtk_drop_down_get_model (self->experiment));
  guint n_old = old ? g_list_model_get_n_items (G_LIST_MODEL (old)) : 0;
  guint selected = gtk_drop_down_get_selected (self->experiment);
  g_autoptr (GtkStringList) titles = gtk_string_list_new (NULL);
  const GPtrArray *studies = get_program (self) ? get_program (self)->experiments : NULL;
  gboolean is_same = studies && studies->len == n_old;

  for (guint i = 0; studies && i < studies->len; i++) {
    const char *title = ((const ImmStudy *) studies->pdata[i])->name;

    gtk_string_list_append (titles, title);
    is_same = is_same && g_str_equal (title, gtk_string_list_get_string (old, i));
  }
  if (studies && !is_same) {
    gtk_drop_down_set_model (self->experiment, G_LIST_MODEL (titles));
    if (n_old > 0 && studies->len > 0)
      gtk_drop_down_set_selected (self->experiment,
                                  studies->len > n_old ? n_old : MIN (selected, studies->len - 1));
  }
  update (self);
}

static void
on_collected (gpointer owner, gpointer data, const GError *error)
{
  ImmExperimentsPane *self = owner;
  ImmSweepResults *results = data;
  const GPtrArray *messages = results->diagnostics->items;

  self->is_running = FALSE;
  if (messages->len > 0)
    imm_shell_toast (self->workbench->shell, "%s",
                     ((const ImmDiagnostic *) messages->pdata[0])->message);
  if (results->sweep)
    g_hash_table_replace (self->kept, results->sweep->title, imm_sweep_results_ref (results));
  update (self);
}

static void
on_run (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmExperimentsPane *self = data;
  ImmDocument *document = self->workbench->document;

  imm_shell_present_panel (self->workbench->shell, "experiments");
  if (!imm_document_is_current (document))
    imm_document_check (document);
  if (!imm_document_is_current (document) || !get_study (self)) {
    imm_report_blocking_error (self->workbench);
    return;
  }
  self->is_running = TRUE;
  imm_shell_run_job (
      self->workbench->shell, get_title (self), imm_sweep_results_collect, on_collected, self,
      imm_sweep_results_new (get_program (self), (const ImmExperiment *) get_study (self),
                             imm_runner_get_options (self->workbench->runner)),
      (GDestroyNotify) imm_sweep_results_unref);
  update (self);
}

static void
on_edit (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmExperimentsPane *self = data;
  gboolean is_new = g_str_equal (g_action_get_name (G_ACTION (action)), "new-experiment");

  imm_shell_present_panel (self->workbench->shell, "experiments");
  imm_ask_for_experiment (self->workbench, is_new ? NULL : get_study (self));
}

static void
on_open_run (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  open_selected_run (data);
}

static void
write_table (ImmExperimentsPane *self, const char *path, char *(*format) (const ImmSweep *sweep))
{
  g_autofree char *text = self->shown ? format (self->shown->sweep) : NULL;
  g_autoptr (GError) error = NULL;

  if (!text)
    return;
  imm_output_write (path, IMM_OUTPUT_RESULT, text, -1, &error);
  imm_report_export (self->workbench, path, error);
}

static void
write_runs (GtkWidget *owner, const char *path)
{
  write_table (IMM_EXPERIMENTS_PANE (owner), path, imm_sweep_format_runs);
}

static void
write_summary (GtkWidget *owner, const char *path)
{
  write_table (IMM_EXPERIMENTS_PANE (owner), path, imm_sweep_format_summary);
}

static void
write_plot (GtkWidget *owner, const char *path)
{
  ImmExperimentsPane *self = IMM_EXPERIMENTS_PANE (owner);
  g_autoptr (GError) error = NULL;

  if (!self->chart)
    return;
  imm_sweep_chart_write (self->chart, path, &error);
  imm_report_export (self->workbench, path, error);
}

static void
on_export_runs (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  imm_choose_file_to_save (data, _ ("Export Runs"), "runs.csv", imm_table_kinds, write_runs);
}

static void
on_export_summary (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  imm_choose_file_to_save (data, _ ("Export Summary"), "summary.csv", imm_table_kinds,
                           write_summary);
}

static void
on_export_plot (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  imm_choose_file_to_save (data, _ ("Export Plot"), "plot.svg", imm_picture_kinds, write_plot);
}

static void
imm_experiments_pane_dispose (GObject *object)
{
  ImmExperimentsPane *self = IMM_EXPERIMENTS_PANE (object);

  if (self->kept) {
    g_signal_handlers_disconnect_by_data (self->experiment, self);
    g_signal_handlers_disconnect_by_data (self->measure, self);
    g_signal_handlers_disconnect_by_data (self->factor, self);
  }
  g_clear_pointer (&self->chart, imm_sweep_chart_free);
  g_clear_pointer (&self->shown, imm_sweep_results_unref);
  g_clear_pointer (&self->kept, g_hash_table_unref);
  G_OBJECT_CLASS (imm_experiments_pane_parent_class)->dispose (object);
}

static void
imm_experiments_pane_class_init (ImmExperimentsPaneClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_experiments_pane_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/experiments/pane.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, experiment);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, measure);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, factor);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, each_run);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, status);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, note);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, tools);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, stack);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, table_area);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, plot);
  gtk_widget_class_bind_template_callback (widget_class, update);
  gtk_widget_class_bind_template_callback (widget_class, update_chart);
  gtk_widget_class_bind_template_callback (widget_class, update_table);
}

static void
imm_experiments_pane_init (ImmExperimentsPane *self)
{
  self->kept = g_hash_table_new_full (g_str_hash, g_str_equal, NULL,
                                      (GDestroyNotify) imm_sweep_results_unref);
  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->plot), draw_plot, self, NULL);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  static const ImmAction actions[] = {
    { "run-experiment", N_ ("Run Experiment"), IMM_MENU_RUN, 850, .activate = on_run },
    { "new-experiment", N_ ("New Experiment…"), IMM_MENU_RUN, 851, .activate = on_edit },
    { "edit-experiment", N_ ("Edit Experiment…"), IMM_MENU_RUN, 852, .activate = on_edit },
    { "open-run", N_ ("Debug Selected Run"), IMM_MENU_RUN, 853, .activate = on_open_run },
    { "export-runs", N_ ("Experiment Runs…"), IMM_MENU_EXPORT, 850, .activate = on_export_runs },
    { "export-summary", N_ ("Experiment Summary…"), IMM_MENU_EXPORT, 851,
      .activate = on_export_summary },
    { "export-results-plot", N_ ("Experiment Plot…"), IMM_MENU_EXPORT, 852,
      .activate = on_export_plot },
  };
  ImmExperimentsPane *self = g_object_new (IMM_TYPE_EXPERIMENTS_PANE, NULL);

  self->workbench = workbench;
  imm_shell_add_actions (workbench->shell, actions, G_N_ELEMENTS (actions), self);
  g_signal_connect_object (workbench->document, "checked", G_CALLBACK (on_checked), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->shell, "theme-changed", G_CALLBACK (gtk_widget_queue_draw),
                           self->plot, G_CONNECT_SWAPPED);
  update (self);
  return GTK_WIDGET (self);
}

static gboolean
is_of_use (ImmWorkbench *workbench)
{
  const ImmProgram *program = imm_document_get_program (workbench->document);

  return program && program->experiments->len > 0;
}

const ImmPanel imm_experiments_panel = { "experiments", N_ ("Experiments"), .create = create,
                                         .is_of_use = is_of_use };
