#include "app/panels/rule/sample-view.h"

#include <glib/gi18n.h>

#include "app/panels/rule/neighbourhood-grid.h"
#include "app/panels/rule/rule-words.h"
#include "app/widgets/helpers.h"
#include "base/abbreviation.h"
#include "debugger/cell-watch.h"
#include "edit/rule/neighbourhood.h"

#define WIDTH 236
#define CELL_SIZE 28
#define SMALL_CELL_SIZE 18
#define DIRECTION_KEY "imm-direction"

#define IMM_TYPE_SAMPLE_VIEW (imm_sample_view_get_type ())
G_DECLARE_FINAL_TYPE (ImmSampleView, imm_sample_view, IMM, SAMPLE_VIEW, AdwBin)

struct _ImmSampleView {
  AdwBin parent_instance;
  ImmShownRule *rule;
  GtkLabel *title;
  AdwBin *grid;
  GtkLabel *verdict;

  guint revision; /* of the table that the rest is for */
  ImmCellSample *sample;
  ImmLayer layer;      /* its model is NULL if there is none to show */
  GPtrArray *controls; /* per direction, and then the cell's own */
  gboolean is_used;    /* until then, the table has no marks to puzzle over */
  gboolean is_showing; /* so the controls' changes are not the user's */

  guint follower;
  guint capture;
  guint64 serial; /* of the report on show, or 0 */
};

G_DEFINE_FINAL_TYPE (ImmSampleView, imm_sample_view, ADW_TYPE_BIN)

static const ImmRuleTable *
get_table (ImmSampleView *self)
{
  return imm_shown_rule_get_table (self->rule);
}

static ImmRunner *
get_runner (ImmSampleView *self)
{
  return imm_shown_rule_get_workbench (self->rule)->runner;
}

static double
get_value (ImmSampleView *self, guint direction)
{
  return imm_cell_sample_get_number (self->sample, self->layer.variable, self->layer.field,
                                     direction);
}

static void
show_values (ImmSampleView *self)
{
  g_autofree char *name = self->layer.model ? imm_layer_get_name (&self->layer) : NULL;
  ImmVariable named = { .name = name, .type = self->layer.type };

  self->is_showing = TRUE;
  for (guint d = 0; d < self->controls->len; d++) {
    GtkWidget *control = self->controls->pdata[d];
    double value = get_value (self, d);
    g_autofree char *words = GTK_IS_BUTTON (control) ? imm_state_describe (&named, (int) value)
                                                     : imm_abbreviate_number (value);
    const char *where = imm_direction_describe (&self->layer.model->space, d);
    g_autofree char *label = GTK_IS_BUTTON (control)
                                 ? g_strdup_printf (_ ("Sample %s: %s"), where, words)
                                 : g_strdup_printf (_ ("Sample %s"), where);

    imm_widget_set_label (control, label);
    if (GTK_IS_BUTTON (control))
      imm_swatch_show_state (gtk_button_get_child (GTK_BUTTON (control)), &self->layer,
                             (int) value);
    else
      gtk_editable_set_text (GTK_EDITABLE (control), words);
  }
  self->is_showing = FALSE;
}

/* Takes the outcome over. The opening may be NULL. */
static void
show_outcome (ImmSampleView *self, ImmRuleOutcome *outcome, gboolean is_lucky, const char *opening)
{
  g_autofree char *words =
      outcome ? imm_outcome_describe (outcome, get_table (self), self->sample, is_lucky)
              : g_strdup (_ ("This rule cannot be tried here."));
  g_autofree char *text = g_strjoin (" ", opening ? opening : words, opening ? words : NULL, NULL);

  gtk_label_set_text (self->verdict, text);
  imm_shown_rule_set_outcome (self->rule, outcome);
}

static void
try_made_up (ImmSampleView *self)
{
  gtk_label_set_text (self->title,
                      imm_count_states (self->layer.model ? self->layer.type : &imm_type_none)
                          ? _ ("Try It: Click the Cells")
                          : _ ("Try It: Type Values"));
  if (!self->is_used && self->layer.model) {
    gtk_label_set_text (
        self->verdict,
        _ ("Set up a cell and its neighbours here to see which row applies. In a run, "
           "click a cell of the lattice to see why it changed."));
    imm_shown_rule_set_outcome (self->rule, NULL);
    return;
  }
  show_outcome (self, self->sample ? imm_shown_rule_try (self->rule, self->sample, TRUE) : NULL,
                TRUE, NULL);
}

static void
set_value (ImmSampleView *self, gpointer control, double value)
{
  if (self->revision != imm_shown_rule_get_revision (self->rule))
    return;
  self->is_used = TRUE;
  imm_cell_sample_put_number (self->sample, self->layer.variable, self->layer.field,
                              GPOINTER_TO_UINT (g_object_get_data (control, DIRECTION_KEY)), value);
  try_made_up (self);
}

static void
on_cell_clicked (ImmSampleView *self, GObject *button)
{
  guint state =
      (guint) get_value (self, GPOINTER_TO_UINT (g_object_get_data (button, DIRECTION_KEY)));

  set_value (self, button, (state + 1) % imm_count_states (self->layer.type));
  show_values (self);
}

static void
on_cell_typed (ImmSampleView *self, GtkEditable *entry)
{
  if (!self->is_showing)
    set_value (self, entry, g_ascii_strtod (gtk_editable_get_text (entry), NULL));
}

static GtkWidget *
make_control (guint direction, gpointer data)
{
  ImmSampleView *self = data;
  const ImmSpace *space = &self->layer.model->space;
  gboolean is_small = space->reach[0] > 2 || space->reach[1] > 1 || space->reach[2] > 0;
  GtkWidget *control;

  if (imm_count_states (self->layer.type) > 0) {
    control =
        g_object_new (GTK_TYPE_BUTTON, "child",
                      imm_swatch_new (self->rule, is_small ? SMALL_CELL_SIZE : CELL_SIZE), NULL);
    gtk_widget_add_css_class (control, "neighbour");
    g_signal_connect_swapped (control, "clicked", G_CALLBACK (on_cell_clicked), self);
  } else {
    control =
        g_object_new (GTK_TYPE_ENTRY, "width-chars", 6, "max-width-chars", 6, "xalign", 0.5, NULL);
    g_signal_connect_swapped (control, "changed", G_CALLBACK (on_cell_typed), self);
  }
  if (direction == space->n_directions)
    gtk_widget_add_css_class (control, "own-cell");
  gtk_widget_set_tooltip_text (control, imm_direction_describe (space, direction));
  g_object_set_data (G_OBJECT (control), DIRECTION_KEY, GUINT_TO_POINTER (direction));
  g_ptr_array_add (self->controls, control);
  return control;
}

/* The layer of the lattice if neighbours can see it, and else the first that they can. */
static ImmLayer
choose_layer (ImmSampleView *self)
{
  const ImmLayer *shown = imm_shown_space_get_layer (imm_shown_rule_get_space (self->rule));
  const ImmModel *model = get_table (self)->scope.model;
  g_autoptr (GArray) layers = imm_layers_list (model);

  if (shown)
    g_array_prepend_val (layers, *shown);
  for (guint i = 0; i < layers->len && imm_space_can_be_pictured (&model->space); i++) {
    ImmLayer layer = g_array_index (layers, ImmLayer, i);

    if (model->variables[layer.variable].kind == IMM_VARIABLE_VAR)
      return layer;
  }
  return (ImmLayer){ 0 };
}

/* What was set in the old sample stays, where the new model has a place for it. */
static void
carry_over (const ImmCellSample *old, ImmCellSample *new)
{
  g_autoptr (GArray) layers = imm_layers_list (new->model);
  guint n = new->model->space.n_directions;

  for (guint i = 0; i < layers->len && old->model->space.n_directions == n; i++) {
    const ImmLayer *layer = &g_array_index (layers, ImmLayer, i);
    g_autofree char *name = imm_layer_get_name (layer);
    ImmLayer before;

    if (!imm_layer_find (old->model, name, &before) || before.type->kind != layer->type->kind ||
        imm_count_states (before.type) > imm_count_states (layer->type) ||
        old->model->variables[before.variable].kind != IMM_VARIABLE_VAR)
      continue;
    for (guint d = 0; d <= n; d++)
      imm_cell_sample_put_number (
          new, layer->variable, layer->field, d,
          imm_cell_sample_get_number (old, before.variable, before.field, d));
  }
}

static void
renew (ImmSampleView *self)
{
  const ImmCellSample *blank = imm_shown_rule_get_blank (self->rule);
  g_autoptr (ImmCellSample) old = g_steal_pointer (&self->sample);

  self->revision = imm_shown_rule_get_revision (self->rule);
  self->sample = blank ? imm_cell_sample_copy (blank) : NULL;
  self->layer = blank ? choose_layer (self) : (ImmLayer){ 0 };
  if (old && self->sample)
    carry_over (old, self->sample);
  g_ptr_array_set_size (self->controls, 0);
  adw_bin_set_child (self->grid, self->layer.model
                                     ? imm_neighbourhood_grid_new (&self->layer.model->space, 2,
                                                                   make_control, self)
                                     : NULL);
  show_values (self);
  try_made_up (self);
}

/* The chosen cell */

static void
follow (ImmRun *run, gpointer watch)
{
  imm_cell_watch_follow (watch, run);
}

static gpointer
report (ImmRun *run, gpointer watch)
{
  return imm_cell_watch_report (watch);
}

static int
get_watched_variable (ImmSampleView *self)
{
  const ImmLayer *layer = imm_shown_space_get_layer (imm_shown_rule_get_space (self->rule));

  return layer ? layer->variable : 0;
}

static void
renew_watch (ImmSampleView *self)
{
  ImmShownSpace *space = imm_shown_rule_get_space (self->rule);
  ImmSession *session = imm_runner_get_session (get_runner (self));
  const gint64 *cell = imm_shown_space_get_cell (space);
  g_autoptr (ImmCellWatch) watch = NULL;

  imm_session_remove (session, self->follower);
  imm_session_remove (session, self->capture);
  self->follower = self->capture = 0;
  self->serial = 0;
  if (!cell || !get_table (self) || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  watch = imm_cell_watch_new (imm_shown_space_get_path (space), cell, get_watched_variable (self));
  self->follower = imm_session_add_follower (session, follow, imm_cell_watch_ref (watch),
                                             (GDestroyNotify) imm_cell_watch_unref);
  self->capture =
      imm_session_add_capture (session, report, (GDestroyNotify) imm_cell_report_free,
                               imm_cell_watch_ref (watch), (GDestroyNotify) imm_cell_watch_unref);
}

static void
show_title (ImmSampleView *self, const ImmCellSample *cell)
{
  g_autoptr (GString) place = g_string_new (NULL);
  g_autofree char *title = NULL;

  for (guint axis = 0; axis < cell->model->space.n_dimensions; axis++)
    g_string_append_printf (place, "%s%" G_GINT64_FORMAT, axis > 0 ? ", " : "", cell->place[axis]);
  title = g_strdup_printf (_ ("What Cell (%s) Saw"), place->str);
  gtk_label_set_text (self->title, title);
}

static void
show_report (ImmSampleView *self, const ImmCellReport *report)
{
  g_autofree char *time = imm_abbreviate_number (
      imm_time_to_real (report->time, imm_shown_rule_get_program (self->rule)->resolution));
  g_autofree char *opening = NULL;
  const ImmCellSample *seen = NULL;
  ImmRuleOutcome *outcome = NULL;
  gboolean is_explained = FALSE;

  for (guint i = 0; i < report->evaluations->len && !is_explained; i++) {
    g_clear_pointer (&outcome, imm_rule_outcome_free);
    seen = report->evaluations->pdata[i];
    outcome = imm_shown_rule_try (self->rule, seen, FALSE);
    is_explained =
        !report->cell || !outcome ||
        imm_cell_report_is_explained_by (report, outcome->after, get_watched_variable (self));
  }
  g_clear_pointer (&self->sample, imm_cell_sample_free);
  self->sample = imm_cell_sample_copy (seen);
  show_title (self, seen);
  show_values (self);
  opening = g_strdup_printf (!report->cell  ? _ ("It has not changed since t = %s.")
                             : is_explained ? _ ("It changed at t = %s.")
                                            : _ ("It changed at t = %s, but not by a row of this "
                                                 "table. An input may have set it."),
                             time);
  if (is_explained) {
    show_outcome (self, outcome, FALSE, opening);
    return;
  }
  imm_rule_outcome_free (outcome);
  gtk_label_set_text (self->verdict, opening);
  imm_shown_rule_set_outcome (self->rule, NULL);
}

static void
on_frame (ImmSampleView *self)
{
  const ImmFrame *frame = imm_runner_get_frame (get_runner (self));
  const ImmCellReport *report = self->capture ? imm_frame_get_capture (frame, self->capture) : NULL;
  int block = imm_shown_rule_get_block (self->rule);

  if (!report || report->serial == self->serial || block == IMM_INIT_BLOCK ||
      ((const ImmCellSample *) report->evaluations->pdata[0])->model !=
          get_table (self)->scope.model)
    return;
  /* The tabs would flicker in a run. */
  if (block != (int) report->turn && frame->status == IMM_FRAME_RUNNING)
    return;
  self->serial = report->serial;
  imm_shown_rule_show_block (self->rule, (int) report->turn);
  show_report (self, report);
}

static void
on_rule_changed (ImmSampleView *self)
{
  if (gtk_widget_get_mapped (GTK_WIDGET (self)) && get_table (self) &&
      self->revision != imm_shown_rule_get_revision (self->rule))
    renew (self);
}

static void
on_chosen (ImmSampleView *self)
{
  gboolean had_cell = self->capture != 0;

  renew_watch (self);
  if (had_cell && !self->capture && get_table (self) &&
      self->revision == imm_shown_rule_get_revision (self->rule))
    try_made_up (self);
}

static void
imm_sample_view_finalize (GObject *object)
{
  ImmSampleView *self = IMM_SAMPLE_VIEW (object);

  g_clear_pointer (&self->sample, imm_cell_sample_free);
  g_ptr_array_unref (self->controls);
  G_OBJECT_CLASS (imm_sample_view_parent_class)->finalize (object);
}

static void
imm_sample_view_class_init (ImmSampleViewClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_sample_view_finalize;
}

static void
imm_sample_view_init (ImmSampleView *self)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 6));

  self->controls = g_ptr_array_new ();
  self->title = imm_text_label_new ("", "caption-heading dim-label");
  self->grid = ADW_BIN (adw_bin_new ());
  self->verdict = imm_text_label_new ("", "verdict");
  g_object_set (self->title, "xalign", 0.5, NULL);
  g_object_set (self->verdict, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  gtk_box_append (box, GTK_WIDGET (self->title));
  gtk_box_append (box, GTK_WIDGET (self->grid));
  gtk_box_append (box, GTK_WIDGET (self->verdict));
  gtk_widget_add_css_class (GTK_WIDGET (box), "rule-sample");
  adw_bin_set_child (ADW_BIN (self), g_object_new (GTK_TYPE_SCROLLED_WINDOW, "child", box,
                                                   "width-request", WIDTH, "hexpand", FALSE, NULL));
}

GtkWidget *
imm_sample_view_new (ImmShownRule *rule)
{
  ImmSampleView *self = g_object_new (IMM_TYPE_SAMPLE_VIEW, NULL);
  ImmShownSpace *space = imm_shown_rule_get_space (rule);

  self->rule = rule;
  g_signal_connect_object (rule, "changed", G_CALLBACK (on_rule_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (space, "space-changed", G_CALLBACK (renew_watch), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (space, "chosen", G_CALLBACK (on_chosen), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (get_runner (self), "frame", G_CALLBACK (on_frame), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect (self, "map", G_CALLBACK (on_rule_changed), NULL);
  g_signal_connect (self, "map", G_CALLBACK (renew_watch), NULL);
  g_signal_connect (self, "unmap", G_CALLBACK (renew_watch), NULL);
  return GTK_WIDGET (self);
}
