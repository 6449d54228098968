/* The Experiments view: the form of one of the file's experiments, beside its results. */
#include <glib/gi18n.h>

#include "app/editors/apply-edit.h"
#include "app/panels/experiments/experiment-form.h"
#include "app/panels/experiments/new-experiment.h"
#include "app/panels/experiments/sweep-view.h"
#include "app/workbench/exporting.h"
#include "app/workbench/panel.h"
#include "base/output-file.h"
#include "config.h"
#include "edit/study/experiments.h"
#include "study/sweep/table.h"

#define IMM_TYPE_EXPERIMENTS_PANE (imm_experiments_pane_get_type ())
G_DECLARE_FINAL_TYPE (ImmExperimentsPane, imm_experiments_pane, IMM, EXPERIMENTS_PANE, GtkBox)

struct _ImmExperimentsPane {
  GtkBox parent_instance;
  GtkDropDown *experiment;
  GtkLabel *status;
  GtkLabel *note;
  GtkWidget *export;
  GtkStack *pages;
  GtkStack *stack;
  ImmExperimentForm *form;
  ImmSweepView *view;
  ImmWorkbench *workbench;
  GHashTable *kept; /* the last ImmSweepResults under each title */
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

static char *
describe_status (ImmExperimentsPane *self, const ImmSweep *sweep)
{
  guint n_failed = 0, n_done = 0;

  for (guint design = 0; design < sweep->designs->len; design++) {
    n_failed += imm_sweep_count_failures (sweep, design);
    n_done += imm_sweep_count_replications (sweep, design);
  }
  if (sweep->program != get_program (self))
    return g_strdup (_ ("These results are from before the last edit. Run it again."));
  if ((guint) sweep->n_finished < sweep->n_runs)
    return g_strdup_printf (_ ("%d of %u done. Run resumes."), sweep->n_finished, sweep->n_runs);
  if (n_failed > 0)
    return g_strdup_printf (ngettext ("%u run failed", "%u runs failed", n_failed), n_failed);
  return g_strdup_printf (ngettext ("%u run", "%u runs", n_done), n_done);
}

static void
update (ImmExperimentsPane *self)
{
  static const char *const with_results[] = { "open-run", "export-runs", "export-summary",
                                              "export-results-plot", "export-plot-values" };
  ImmShell *shell = self->workbench->shell;
  const ImmStudy *study = get_study (self);
  ImmSweepResults *results = study ? g_hash_table_lookup (self->kept, study->name) : NULL;
  gboolean has_model = get_program (self) && imm_program_find_model (get_program (self), NULL);
  g_autofree char *status = results ? describe_status (self, results->sweep) : NULL;

  imm_experiment_form_show (self->form, self->workbench, study);
  imm_sweep_view_show (self->view, results);
  gtk_label_set_text (self->status, status ? status : "");
  gtk_label_set_text (self->note, self->is_running
                                      ? _ ("Running…")
                                      : _ ("Choose on the left what to vary and what to measure. "
                                           "Then press Run."));
  gtk_stack_set_visible_child_name (self->pages, study ? "study" : "empty");
  gtk_stack_set_visible_child_name (self->stack, results ? "results" : "note");
  gtk_widget_set_visible (self->export, results != NULL);
  imm_shell_enable_action (shell, "run-experiment", study && !self->is_running);
  imm_shell_enable_action (shell, "new-experiment", has_model);
  imm_shell_enable_action (shell, "open-experiment", has_model);
  for (gsize i = 0; i < G_N_ELEMENTS (with_results); i++)
    imm_shell_enable_action (shell, with_results[i], results != NULL);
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
    g_signal_handlers_block_by_func (self->experiment, update, self);
    gtk_drop_down_set_model (self->experiment, G_LIST_MODEL (titles));
    if (n_old > 0 && studies->len > 0)
      gtk_drop_down_set_selected (self->experiment,
                                  studies->len > n_old ? n_old : MIN (selected, studies->len - 1));
    g_signal_handlers_unblock_by_func (self->experiment, update, self);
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
on_new (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmExperimentsPane *self = data;

  if (imm_add_experiment (self->workbench, NULL))
    imm_shell_present_panel (self->workbench->shell, "experiments");
}

/* Brings up an experiment for the model on show, and makes one if the one in the form is not. */
static gboolean
open_experiment (ImmExperimentsPane *self, const char *warmup)
{
  const ImmInstance *root = imm_runner_find (self->workbench->runner, "");
  const ImmStudy *study = get_study (self);

  if ((!root || !study || !g_str_equal (study->root.model->name, root->model->name)) &&
      !imm_add_experiment (self->workbench, warmup))
    return FALSE;
  imm_shell_present_panel (self->workbench->shell, "experiments");
  return get_study (self) != NULL;
}

static void
on_open (GSimpleAction *action, GVariant *warmup, gpointer data)
{
  open_experiment (data, g_variant_get_string (warmup, NULL));
}

static void
on_add_measure (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmExperimentsPane *self = data;
  const char *name, *expression, *warmup;
  g_autoptr (ImmPatch) patch = NULL;
  g_autoptr (GError) error = NULL;

  g_variant_get (parameter, "(&s&s&s)", &name, &expression, &warmup);
  if (!open_experiment (self, warmup) ||
      imm_study_find_measure (get_study (self), FALSE, expression))
    return;
  patch =
      imm_edit_add_measure (get_program (self), get_study (self), FALSE, name, expression, &error);
  imm_apply_or_report (self->workbench, patch, error);
}

static void
on_open_run (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  imm_sweep_view_open_selected_run (IMM_EXPERIMENTS_PANE (data)->view);
}

/* Takes over the text. */
static void
write_text (ImmExperimentsPane *self, const char *path, char *made)
{
  g_autofree char *text = made;
  g_autoptr (GError) error = NULL;

  imm_output_write (path, IMM_OUTPUT_RESULT, text, -1, &error);
  imm_report_export (self->workbench, path, error);
}

static void
write_table (ImmExperimentsPane *self, const char *path, char *(*format) (const ImmSweep *sweep))
{
  const ImmSweepResults *results = imm_sweep_view_get_results (self->view);

  if (results)
    write_text (self, path, format (results->sweep));
}

static void
write_plot_values (GtkWidget *owner, const char *path)
{
  ImmExperimentsPane *self = IMM_EXPERIMENTS_PANE (owner);
  const ImmSweepChart *chart = imm_sweep_view_get_chart (self->view);

  if (chart)
    write_text (self, path, imm_sweep_chart_format_csv (chart));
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
  const ImmSweepChart *chart = imm_sweep_view_get_chart (self->view);
  g_autoptr (GError) error = NULL;

  if (!chart)
    return;
  imm_sweep_chart_write (chart, path, &error);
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
on_export_plot_values (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  imm_choose_file_to_save (data, _ ("Export the Plot’s Values"), "plot.csv", imm_table_kinds,
                           write_plot_values);
}

static void
imm_experiments_pane_dispose (GObject *object)
{
  ImmExperimentsPane *self = IMM_EXPERIMENTS_PANE (object);

  if (self->kept)
    g_signal_handlers_disconnect_by_data (self->experiment, self);
  g_clear_pointer (&self->kept, g_hash_table_unref);
  G_OBJECT_CLASS (imm_experiments_pane_parent_class)->dispose (object);
}

static void
imm_experiments_pane_class_init (ImmExperimentsPaneClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_experiments_pane_dispose;
  g_type_ensure (IMM_TYPE_EXPERIMENT_FORM);
  g_type_ensure (IMM_TYPE_SWEEP_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/experiments/pane.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, experiment);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, status);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, note);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, export);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, pages);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, stack);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, form);
  gtk_widget_class_bind_template_child (widget_class, ImmExperimentsPane, view);
  gtk_widget_class_bind_template_callback (widget_class, update);
}

static void
imm_experiments_pane_init (ImmExperimentsPane *self)
{
  self->kept = g_hash_table_new_full (g_str_hash, g_str_equal, NULL,
                                      (GDestroyNotify) imm_sweep_results_unref);
  gtk_widget_init_template (GTK_WIDGET (self));
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  static const ImmAction actions[] = {
    { "run-experiment", N_ ("Run Experiment"), IMM_MENU_RUN, 850, .activate = on_run },
    { "new-experiment", N_ ("New Experiment"), IMM_MENU_RUN, 851, .activate = on_new },
    { "open-experiment", .activate = on_open, .parameter_type = "s" },
    { "add-measure", .activate = on_add_measure, .parameter_type = "(sss)" },
    { "open-run", N_ ("Debug Selected Run"), IMM_MENU_RUN, 853, .activate = on_open_run },
    { "export-runs", N_ ("Experiment Runs…"), IMM_MENU_EXPORT, 850, .activate = on_export_runs },
    { "export-summary", N_ ("Experiment Summary…"), IMM_MENU_EXPORT, 851,
      .activate = on_export_summary },
    { "export-results-plot", N_ ("Experiment Plot…"), IMM_MENU_EXPORT, 852,
      .activate = on_export_plot },
    { "export-plot-values", N_ ("Experiment Plot’s Values…"), IMM_MENU_EXPORT, 853,
      .activate = on_export_plot_values },
  };
  ImmExperimentsPane *self = g_object_new (IMM_TYPE_EXPERIMENTS_PANE, NULL);

  self->workbench = workbench;
  imm_shell_add_actions (workbench->shell, actions, G_N_ELEMENTS (actions), self);
  g_signal_connect_object (workbench->document, "checked", G_CALLBACK (on_checked), self,
                           G_CONNECT_SWAPPED);
  imm_sweep_view_attach (self->view, workbench);
  update (self);
  return GTK_WIDGET (self);
}

static gboolean
is_of_use (ImmWorkbench *workbench)
{
  const ImmProgram *program = imm_document_get_program (workbench->document);
  const ImmInstance *root = imm_runner_find (workbench->runner, "");

  return (program && program->experiments->len > 0) ||
         (root && root->model->kind == IMM_MODEL_COUPLED && imm_instance_count_children (root) > 0);
}

const ImmPanel imm_experiments_panel = { "experiments", N_ ("Experiments"), .create = create,
                                         .is_of_use = is_of_use };
