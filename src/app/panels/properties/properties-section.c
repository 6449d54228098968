#include "app/panels/properties/properties-section.h"

#include <glib/gi18n.h>

#include "app/panels/properties/failing-run.h"
#include "app/panels/properties/property-dialog.h"
#include "app/panels/properties/states-window.h"
#include "app/widgets/helpers.h"
#include "app/widgets/result-rows.h"
#include "config.h"
#include "draw/explore/comparison.h"

#define MOST_LISTED 300
#define REFRESH_MILLISECONDS 200

#define IMM_TYPE_PROPERTIES_SECTION (imm_properties_section_get_type ())
G_DECLARE_FINAL_TYPE (ImmPropertiesSection, imm_properties_section, IMM, PROPERTIES_SECTION, GtkBox)

/* All the properties of one program, explored off the UI thread. */
typedef struct {
  ImmProgram *program;
  ImmExploration **results; /* the first `n_done` may be read */
  gint n_done;              /* atomic */
  gint n_states;            /* atomic: found so far for the next */
  ImmJob *job;              /* for the exploring thread */
} Batch;

/* What a row stands for. */
typedef struct {
  guint property;
  gboolean is_reason;
} Entry;

struct _ImmPropertiesSection {
  GtkBox parent_instance;
  GtkListBox *list;
  GtkLabel *summary;
  GtkWidget *stop_button;

  ImmWorkbench *workbench;
  Batch *batch;                  /* of the document's program; NULL while there is none */
  GCancellable *running;         /* set while the batch is at work */
  guint refresh;                 /* the timeout of that while */
  GArray *entries;               /* Entry, one for each row */
  guint n_shown;                 /* results that the rows tell of */
  const ImmExploration *opening; /* whose model is being built */
  GtkWindow *dialog;             /* weak */
};

G_DEFINE_FINAL_TYPE (ImmPropertiesSection, imm_properties_section, GTK_TYPE_BOX)

static void
clear_batch (Batch *self)
{
  for (int i = 0; i < self->n_done; i++)
    imm_exploration_free (self->results[i]);
  g_free (self->results);
  imm_program_unref (self->program);
}

static void
release_batch (Batch *self)
{
  g_rc_box_release_full (self, (GDestroyNotify) clear_batch);
}

/* How many states there will be is not known, so the bar shows how near the limit they are. */
static void
note_progress (guint64 n_states, ImmTime time, gpointer data)
{
  Batch *self = data;

  g_atomic_int_set (&self->n_states, (int) n_states);
  imm_job_set_progress (self->job,
                        (self->n_done + (double) n_states / (double) imm_default_limits.states) /
                            self->program->properties->len);
}

static gboolean
run_batch (ImmJob *job, Batch *self, GError **error)
{
  ImmExploreOptions options = { .cancelled = imm_job_get_cancelled (job),
                                .progress = note_progress,
                                .progress_data = self };

  self->job = job;
  for (guint i = 0; i < self->program->properties->len; i++) {
    note_progress (0, 0, self);
    self->results[i] = imm_explore (self->program, self->program->properties->pdata[i], &options);
    if (!self->results[i])
      break;
    g_atomic_int_inc (&self->n_done);
  }
  return !g_cancellable_set_error_if_cancelled (imm_job_get_cancellable (job), error);
}

static guint
count_properties (ImmPropertiesSection *self)
{
  return self->batch ? self->batch->program->properties->len : 0;
}

static void
on_states_clicked (ImmPropertiesSection *self, GtkWidget *button)
{
  GtkListBoxRow *row = GTK_LIST_BOX_ROW (gtk_widget_get_ancestor (button, GTK_TYPE_LIST_BOX_ROW));
  Entry entry = g_array_index (self->entries, Entry, gtk_list_box_row_get_index (row));

  imm_show_reachable_states (self->workbench, self->batch->program,
                             self->batch->program->properties->pdata[entry.property]);
}

static char *
spell_detail (const ImmProperty *property, const ImmExploration *result)
{
  g_autofree char *call = imm_span_copy_text (property->study.root.node->span);
  guint n_states = result ? (guint) result->n_states : 0;

  if (!result || result->verdict == IMM_VERDICT_FAILS)
    return g_steal_pointer (&call);
  return g_strdup_printf (
      result->verdict == IMM_VERDICT_HOLDS
          ? ngettext ("%s: holds in its %u state", "%s: holds in all %u states", n_states)
          : ngettext ("%s: undecided after %u state", "%s: undecided after %u states", n_states),
      call, n_states);
}

static ImmResultLook
get_look (const ImmExploration *result)
{
  static const ImmResultLook looks[] = { IMM_RESULT_GOOD, IMM_RESULT_BAD, IMM_RESULT_DOUBTFUL };

  return result ? looks[result->verdict] : IMM_RESULT_NONE;
}

static GtkWidget *
make_property_row (ImmPropertiesSection *self, const ImmProperty *property,
                   const ImmExploration *result)
{
  static const char *const verdicts[] = { N_ ("Holds"), N_ ("Fails"), N_ ("Undecided") };
  g_autofree char *detail = spell_detail (property, result);
  GtkWidget *row = imm_result_row_new (
      get_look (result), result ? _ (verdicts[result->verdict]) : _ ("Not explored"),
      property->study.name, detail, _ ("Show This Property in the Text"));
  GtkWidget *button = gtk_button_new_with_label (_ ("Draw States"));

  gtk_widget_set_tooltip_text (button, _ ("Draw the States That the Model Can Reach"));
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_states_clicked), self);
  gtk_box_append (GTK_BOX (gtk_list_box_row_get_child (GTK_LIST_BOX_ROW (row))), button);
  return row;
}

static void
draw_comparison (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer result)
{
  ImmPropertiesSection *self = IMM_PROPERTIES_SECTION (
      gtk_widget_get_ancestor (GTK_WIDGET (area), IMM_TYPE_PROPERTIES_SECTION));

  imm_comparison_draw (cr, result, imm_shell_get_theme (self->workbench->shell), width);
}

static GtkWidget *
make_comparison_row (ImmPropertiesSection *self, ImmExploration *result)
{
  double height =
      imm_comparison_measure_height (result, imm_shell_get_theme (self->workbench->shell));
  GtkWidget *area = g_object_new (GTK_TYPE_DRAWING_AREA, "content-height", (int) height, NULL);
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", area, NULL);

  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (area), draw_comparison, result, NULL);
  gtk_widget_add_css_class (row, "failure");
  imm_widget_set_label (row, _ ("Timing Diagrams of Both Models"));
  return row;
}

static void
append_row (ImmPropertiesSection *self, Entry entry, GtkWidget *row)
{
  g_array_append_val (self->entries, entry);
  gtk_list_box_append (self->list, row);
}

static void
fill_list (ImmPropertiesSection *self)
{
  imm_list_box_clear (self->list);
  g_array_set_size (self->entries, 0);
  self->n_shown = self->batch ? (guint) g_atomic_int_get (&self->batch->n_done) : 0;
  for (guint i = 0; i < MIN (count_properties (self), MOST_LISTED); i++) {
    ImmExploration *result = i < self->n_shown ? self->batch->results[i] : NULL;
    const ImmCounterexample *run = result ? result->counterexample : NULL;
    g_autofree char *explanation = result ? imm_exploration_explain (result) : NULL;

    append_row (self, (Entry){ i, FALSE },
                make_property_row (self, self->batch->program->properties->pdata[i], result));
    if (explanation)
      append_row (self, (Entry){ i, TRUE },
                  imm_reason_row_new (get_look (result), explanation,
                                      run ? _ ("Watch It Happen") : NULL,
                                      run ? _ ("Open the Shortest Failing Run at This Moment")
                                          : _ ("Show This Place in the Text")));
    if (run && run->port)
      append_row (self, (Entry){ i, TRUE }, make_comparison_row (self, result));
  }
}

static char *
summarise (ImmPropertiesSection *self)
{
  guint count = count_properties (self), n_hold = 0;

  if (count == 0)
    return g_strdup ("");
  if (!imm_document_is_current (self->workbench->document))
    return g_strdup (_ ("Properties can be explored once the text has no errors."));
  if (self->running)
    return g_strdup_printf (_ ("Exploring %u of %u: %d states so far"),
                            MIN (self->n_shown + 1, count), count,
                            g_atomic_int_get (&self->batch->n_states));
  if (self->n_shown == 0)
    return g_strdup_printf (
        ngettext ("%u property, not explored", "%u properties, not explored", count), count);
  for (guint i = 0; i < self->n_shown; i++)
    n_hold += self->batch->results[i]->verdict == IMM_VERDICT_HOLDS;
  return g_strdup_printf (ngettext ("%u of %u holds", "%u of %u hold", n_hold), n_hold, count);
}

static void
update_controls (ImmPropertiesSection *self)
{
  g_autofree char *summary = summarise (self);
  gboolean is_current = imm_document_is_current (self->workbench->document);

  gtk_label_set_text (self->summary, summary);
  gtk_widget_set_visible (self->stop_button, self->running != NULL);
  gtk_widget_set_vexpand (GTK_WIDGET (self), count_properties (self) > 0);
  imm_shell_enable_action (self->workbench->shell, "explore-properties",
                           is_current && count_properties (self) > 0);
  imm_shell_enable_action (self->workbench->shell, "add-property", is_current);
}

static gboolean
refresh (gpointer data)
{
  ImmPropertiesSection *self = data;

  if (self->n_shown != (guint) g_atomic_int_get (&self->batch->n_done))
    fill_list (self);
  update_controls (self);
  return G_SOURCE_CONTINUE;
}

static void
stop (ImmPropertiesSection *self)
{
  g_cancellable_cancel (self->running);
  g_clear_object (&self->running);
  g_clear_handle_id (&self->refresh, g_source_remove);
}

static void
renew_batch (ImmPropertiesSection *self)
{
  const ImmProgram *program = imm_document_get_program (self->workbench->document);
  Batch *old = self->batch;

  stop (self);
  self->opening = NULL;
  self->batch = g_rc_box_new0 (Batch);
  self->batch->program = imm_program_ref (program);
  self->batch->results = g_new (ImmExploration *, program->properties->len);
  fill_list (self);
  g_clear_pointer (&old, release_batch);
}

static void
on_stop_clicked (ImmPropertiesSection *self)
{
  g_cancellable_cancel (self->running);
}

static void
on_batch_done (gpointer owner, gpointer batch, const GError *error)
{
  ImmPropertiesSection *self = owner;

  if (batch != self->batch)
    return;
  stop (self);
  refresh (self);
}

static void
explore (ImmPropertiesSection *self)
{
  ImmJob *job;

  renew_batch (self);
  job = imm_shell_run_job (self->workbench->shell, _ ("Exploring the properties"),
                           (ImmJobWork) run_batch, on_batch_done, self,
                           g_rc_box_acquire (self->batch), (GDestroyNotify) release_batch);
  self->running = g_object_ref (imm_job_get_cancellable (job));
  self->refresh = g_timeout_add (REFRESH_MILLISECONDS, refresh, self);
  imm_shell_present_panel (self->workbench->shell, "tests");
  update_controls (self);
}

/* A property that the form has just added is explored at once. */
static void
on_checked (ImmPropertiesSection *self)
{
  const ImmProgram *program = imm_document_get_program (self->workbench->document);

  if (program && self->dialog && program->properties->len > count_properties (self))
    explore (self);
  else if (program != (self->batch ? self->batch->program : NULL))
    renew_batch (self);
  update_controls (self);
}

static void
finish_opening (ImmPropertiesSection *self)
{
  if (self->opening)
    imm_failing_run_show (self->workbench, g_steal_pointer (&self->opening));
}

static void
on_row_activated (ImmPropertiesSection *self, GtkListBoxRow *row)
{
  Entry entry = g_array_index (self->entries, Entry, gtk_list_box_row_get_index (row));
  const ImmProperty *property = self->batch->program->properties->pdata[entry.property];
  const ImmExploration *result = entry.is_reason ? self->batch->results[entry.property] : NULL;

  if (result && result->counterexample) {
    self->opening = result;
    imm_failing_run_build (self->workbench, result);
  } else {
    imm_shell_reveal (self->workbench->shell, result && result->span.source
                                                  ? result->span
                                                  : property->study.node->name_span);
  }
}

static void
on_explore (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmPropertiesSection *self = data;

  imm_document_check (self->workbench->document);
  if (imm_document_is_current (self->workbench->document))
    explore (self);
}

static void
on_add (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmPropertiesSection *self = data;

  if (imm_document_is_current (self->workbench->document))
    g_set_weak_pointer (&self->dialog, imm_property_dialog_present (self->workbench));
}

static void
imm_properties_section_dispose (GObject *object)
{
  ImmPropertiesSection *self = IMM_PROPERTIES_SECTION (object);

  stop (self);
  g_clear_weak_pointer (&self->dialog);
  G_OBJECT_CLASS (imm_properties_section_parent_class)->dispose (object);
}

static void
imm_properties_section_finalize (GObject *object)
{
  ImmPropertiesSection *self = IMM_PROPERTIES_SECTION (object);

  g_clear_pointer (&self->batch, release_batch);
  g_array_unref (self->entries);
  G_OBJECT_CLASS (imm_properties_section_parent_class)->finalize (object);
}

static void
imm_properties_section_class_init (ImmPropertiesSectionClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_properties_section_dispose;
  G_OBJECT_CLASS (class)->finalize = imm_properties_section_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/properties/section.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmPropertiesSection, list);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertiesSection, summary);
  gtk_widget_class_bind_template_child (widget_class, ImmPropertiesSection, stop_button);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
  gtk_widget_class_bind_template_callback (widget_class, on_stop_clicked);
}

static void
imm_properties_section_init (ImmPropertiesSection *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->entries = g_array_new (FALSE, FALSE, sizeof (Entry));
}

GtkWidget *
imm_properties_section_new (ImmWorkbench *workbench)
{
  static const ImmAction actions[] = {
    { "explore-properties", N_ ("E_xplore Properties"), IMM_MENU_MODEL, 620,
      .activate = on_explore },
    { "add-property", N_ ("Add a P_roperty…"), IMM_MENU_MODEL, 630, .activate = on_add },
  };
  ImmPropertiesSection *self = g_object_new (IMM_TYPE_PROPERTIES_SECTION, NULL);

  self->workbench = workbench;
  g_signal_connect_object (workbench->document, "checked", G_CALLBACK (on_checked), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->runner, "model-changed", G_CALLBACK (finish_opening), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (workbench->shell, "theme-changed", G_CALLBACK (fill_list), self,
                           G_CONNECT_SWAPPED);
  imm_shell_add_actions (workbench->shell, actions, G_N_ELEMENTS (actions), self);
  return GTK_WIDGET (self);
}
