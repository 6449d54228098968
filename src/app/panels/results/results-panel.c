/* The Results pane: a card of numbers for each component, which follows the run. It does nothing
 * while it is out of sight. */
#include <glib/gi18n.h>

#include "app/panels/results/result-card.h"
#include "app/widgets/field.h"
#include "app/workbench/exporting.h"
#include "app/workbench/panel.h"
#include "base/abbreviation.h"
#include "base/output-file.h"
#include "config.h"
#include "edit/coupled/random-streams.h"
#include "study/results/replay.h"

#define MOST_CARDS 24
#define SKIPPED_CYCLES 10000
#define SLICE (G_USEC_PER_SEC / 4)
/* Numbers that change more often than this cannot be read. */
#define REST_MS 200

#define IMM_TYPE_RESULTS_PANE (imm_results_pane_get_type ())
G_DECLARE_FINAL_TYPE (ImmResultsPane, imm_results_pane, IMM, RESULTS_PANE, GtkBox)

struct _ImmResultsPane {
  GtkBox parent_instance;
  GtkEditable *warmup_entry;
  GtkLabel *status;
  GtkWidget *chance_note;
  GtkStack *stack;
  GtkFlowBox *flow;
  GtkActionable *experiment;
  ImmWorkbench *workbench;

  double warmup;
  ImmResultsReplay *replay;
  ImmJob *job;
  guint rest;
  ImmFrame *asked; /* the last frame that the replay was sent to */
  ImmResults *results;
  gboolean is_there; /* the results are those of that frame */
  GPtrArray *cards;
  guint n_components;
};

G_DEFINE_FINAL_TYPE (ImmResultsPane, imm_results_pane, GTK_TYPE_BOX)

typedef struct {
  ImmResultsReplay *replay;
  ImmFrame *frame;
  ImmResults *results;
  gboolean is_there;
} Errand;

static void follow (ImmResultsPane *self);

static const ImmQuantity *
get_quantity (const ImmResults *results, guint row)
{
  return &g_array_index (results->rows, ImmResult, row).quantity;
}

static void
add_cards (ImmResultsPane *self, gboolean of_queues)
{
  const ImmResults *results = self->results;

  for (guint first = 0, end = 0; first < results->rows->len; first = end) {
    while (end < results->rows->len &&
           get_quantity (results, end)->instance == get_quantity (results, first)->instance)
      end++;
    if (imm_quantity_is_of_queue (get_quantity (results, first)) == of_queues &&
        self->n_components++ < MOST_CARDS) {
      ImmResultCard *card = imm_result_card_new (self->workbench, results, first, end);

      g_ptr_array_add (self->cards, card);
      gtk_flow_box_append (self->flow, GTK_WIDGET (card));
      gtk_widget_set_focusable (gtk_widget_get_parent (GTK_WIDGET (card)), FALSE);
    }
  }
}

/* The trees differ after each new start of the replay. */
static gboolean
have_same_rows (const ImmResults *a, const ImmResults *b)
{
  gboolean is_same = a && b && a->rows->len == b->rows->len;

  for (guint i = 0; is_same && i < a->rows->len; i++) {
    const ImmInstance *first = get_quantity (a, i)->instance,
                      *second = get_quantity (b, i)->instance;

    is_same = first->id == second->id && first->model == second->model;
  }
  return is_same;
}

static char *
describe_status (ImmResultsPane *self)
{
  const ImmResults *results = self->results;
  gint64 resolution = imm_tree_get_program (results->tree)->resolution;
  g_autofree char *from = imm_abbreviate_number (imm_time_to_real (results->warmup, resolution));
  g_autofree char *to = imm_abbreviate_number (imm_time_to_real (results->now, resolution));
  guint n_components = self->n_components + results->n_left_out;

  if (!self->is_there)
    return g_strdup_printf (_ ("Catching up with the run: at time %s so far…"), to);
  if (results->now <= results->warmup)
    return results->warmup > 0
               ? g_strdup_printf (_ ("The warm-up lasts until time %s."), from)
               : g_strdup (_ ("Run the model, or press Skip Ahead, to fill in the numbers."));
  if (n_components > self->cards->len)
    return g_strdup_printf (
        _ ("Time %s to %s, for %u of %u components. Select one to see its own."), from, to,
        self->cards->len, n_components);
  return g_strdup_printf (_ ("Time %s to %s. Point at a number to plot it."), from, to);
}

/* It takes them over. NULL shows that there are none. */
static void
show_results (ImmResultsPane *self, ImmResults *results)
{
  g_autoptr (ImmResults) old = self->results;
  g_autofree char *status = NULL;

  self->results = results;
  if (!old || !results || old->tree != results->tree)
    gtk_widget_set_visible (self->chance_note,
                            results && imm_instance_draws (imm_tree_get_root (results->tree)));
  if (!have_same_rows (old, results)) {
    for (guint i = 0; i < self->cards->len; i++)
      gtk_flow_box_remove (self->flow, self->cards->pdata[i]);
    g_ptr_array_set_size (self->cards, 0);
    self->n_components = 0;
    if (results) {
      add_cards (self, TRUE);
      add_cards (self, FALSE);
    }
  }
  for (guint i = 0; i < self->cards->len; i++)
    imm_result_card_show (self->cards->pdata[i], results);
  status = self->cards->len > 0 ? describe_status (self) : NULL;
  gtk_label_set_text (self->status, status ? status : "");
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->status), status);
  gtk_stack_set_visible_child_name (self->stack, self->cards->len > 0 ? "cards" : "note");
}

static gboolean
run_errand (ImmJob *job, gpointer data, GError **error)
{
  Errand *errand = data;

  errand->results =
      imm_results_replay_follow (errand->replay, errand->frame, SLICE, &errand->is_there);
  return TRUE;
}

static void
free_errand (gpointer data)
{
  Errand *errand = data;

  g_clear_pointer (&errand->results, imm_results_free);
  imm_results_replay_unref (errand->replay);
  imm_frame_unref (errand->frame);
  g_free (errand);
}

static gboolean
end_rest (gpointer data)
{
  ImmResultsPane *self = data;

  self->rest = 0;
  follow (self);
  return G_SOURCE_REMOVE;
}

static void
finish_errand (gpointer owner, gpointer data, const GError *error)
{
  ImmResultsPane *self = owner;
  Errand *errand = data;

  self->is_there = errand->is_there;
  show_results (self, g_steal_pointer (&errand->results));
  self->rest = g_timeout_add (self->is_there ? REST_MS : 0, end_rest, self);
}

static void
drop_replay (ImmResultsPane *self)
{
  if (self->replay)
    imm_results_replay_cancel (self->replay);
  imm_job_abandon (&self->job);
  g_clear_pointer (&self->replay, imm_results_replay_unref);
  g_clear_pointer (&self->asked, imm_frame_unref);
}

/* The whole model if it fits, and otherwise what is selected or shown. */
static char *
choose_scope (ImmResultsPane *self, const ImmTree *tree)
{
  const ImmInstance *subject = imm_selection_get_subject (self->workbench->selection);

  return subject && imm_tree_count_leaves (tree) >= MOST_CARDS ? imm_instance_get_path (subject)
                                                               : g_strdup ("");
}

static void
follow (ImmResultsPane *self)
{
  ImmRunner *runner = self->workbench->runner;
  ImmFrame *frame = imm_runner_get_frame (runner);
  g_autofree char *scope = NULL;
  ImmTime warmup;
  Errand *errand;

  /* The runner's options go with the document's program. */
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)) || !frame->tree ||
      imm_tree_get_program (frame->tree) != imm_document_get_program (self->workbench->document))
    return;
  scope = choose_scope (self, frame->tree);
  if (!imm_time_from_real (self->warmup, frame->resolution, &warmup))
    warmup = 0;
  if (self->replay && !imm_results_replay_fits (self->replay, frame, scope, warmup))
    drop_replay (self);
  if (self->job || self->rest || (frame == self->asked && self->is_there))
    return;
  if (!self->replay)
    self->replay = imm_results_replay_new (frame, imm_runner_get_options (runner), scope, warmup);
  g_clear_pointer (&self->asked, imm_frame_unref);
  self->asked = imm_frame_ref (frame);
  errand = g_new (Errand, 1);
  *errand = (Errand){ .replay = imm_results_replay_ref (self->replay), imm_frame_ref (frame) };
  imm_job_start (&self->job, run_errand, finish_errand, self, errand, free_errand);
}

static gboolean
write_warmup (gpointer owner, const char *text)
{
  ImmResultsPane *self = owner;
  gint64 resolution = MAX (imm_runner_get_frame (self->workbench->runner)->resolution, 1);
  g_autofree char *spelled = NULL;
  ImmTime warmup = 0;

  if (*text && (!imm_time_parse (text, resolution, &warmup) || warmup == IMM_TIME_NEVER)) {
    imm_shell_toast (self->workbench->shell, _ ("The warm-up is a time, such as 100."));
    return FALSE;
  }
  self->warmup = imm_time_to_real (warmup, resolution);
  imm_field_show (self->warmup_entry, text);
  spelled = imm_time_format (warmup, resolution);
  gtk_actionable_set_action_target (self->experiment, "s", spelled);
  follow (self);
  return TRUE;
}

static void
export_to (GtkWidget *owner, const char *path)
{
  ImmResultsPane *self = IMM_RESULTS_PANE (owner);
  g_autofree char *text =
      self->results && self->is_there ? imm_results_format_csv (self->results) : NULL;
  g_autoptr (GError) error = NULL;

  if (text)
    imm_output_write (path, IMM_OUTPUT_RESULT, text, -1, &error);
  else
    g_set_error_literal (&error, G_IO_ERROR, G_IO_ERROR_FAILED,
                         _ ("The results have not caught up with the run yet."));
  imm_report_export (self->workbench, path, error);
}

static void
on_export (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmResultsPane *self = data;

  imm_shell_present_panel (self->workbench->shell, "results");
  imm_choose_file_to_save (data, _ ("Export Results"), "results.csv", imm_table_kinds, export_to);
}

/* At the pace of an animation, a mean would take hours to settle. */
static void
on_skip_ahead (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmRunner *runner = IMM_RESULTS_PANE (data)->workbench->runner;

  imm_session_seek_cycle (imm_runner_get_session (runner),
                          imm_runner_get_frame (runner)->cycle + SKIPPED_CYCLES);
}

static void
on_plot (GSimpleAction *action, GVariant *line, gpointer data)
{
  ImmResultsPane *self = data;

  gtk_widget_activate_action_variant (data, "win.add-to-dashboard", line);
  imm_shell_present_panel (self->workbench->shell, "dashboard");
}

static void
imm_results_pane_dispose (GObject *object)
{
  ImmResultsPane *self = IMM_RESULTS_PANE (object);

  drop_replay (self);
  g_clear_handle_id (&self->rest, g_source_remove);
  if (self->cards)
    imm_field_detach (self->warmup_entry);
  g_clear_pointer (&self->cards, g_ptr_array_unref);
  G_OBJECT_CLASS (imm_results_pane_parent_class)->dispose (object);
  g_clear_pointer (&self->results, imm_results_free);
}

static void
imm_results_pane_class_init (ImmResultsPaneClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_results_pane_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/results/pane.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmResultsPane, warmup_entry);
  gtk_widget_class_bind_template_child (widget_class, ImmResultsPane, status);
  gtk_widget_class_bind_template_child (widget_class, ImmResultsPane, chance_note);
  gtk_widget_class_bind_template_child (widget_class, ImmResultsPane, stack);
  gtk_widget_class_bind_template_child (widget_class, ImmResultsPane, flow);
  gtk_widget_class_bind_template_child (widget_class, ImmResultsPane, experiment);
}

static void
imm_results_pane_init (ImmResultsPane *self)
{
  self->cards = g_ptr_array_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  imm_field_attach (self->warmup_entry, write_warmup, self);
  imm_field_show (self->warmup_entry, "");
  g_signal_connect_after (self, "map", G_CALLBACK (follow), NULL);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  static const ImmAction actions[] = {
    { "export-results", N_ ("Results of This Run…"), IMM_MENU_EXPORT, 130, .activate = on_export },
    { "skip-ahead", N_ ("Skip Ahead"), IMM_MENU_RUN, 849, .activate = on_skip_ahead },
    { "plot-result", .activate = on_plot, .parameter_type = "s" },
  };
  ImmResultsPane *self = g_object_new (IMM_TYPE_RESULTS_PANE, NULL);

  self->workbench = workbench;
  imm_shell_add_actions (workbench->shell, actions, G_N_ELEMENTS (actions), self);
  g_signal_connect_object (workbench->runner, "frame", G_CALLBACK (follow), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->runner, "model-changed", G_CALLBACK (drop_replay), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->selection, "changed", G_CALLBACK (follow), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->selection, "shown-changed", G_CALLBACK (follow), self,
                           G_CONNECT_SWAPPED);
  return GTK_WIDGET (self);
}

static gboolean
is_of_use (ImmWorkbench *workbench)
{
  const ImmInstance *root = imm_runner_find (workbench->runner, "");

  return root && root->model->kind != IMM_MODEL_SPACE;
}

const ImmPanel imm_results_panel = { "results", N_ ("Results"), .create = create,
                                     .is_of_use = is_of_use };
