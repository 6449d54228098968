/* The Tests view: runs the document's tests, opens a failure in the debugger, and makes a test from
 * the run on show. Its properties come below them. */
#include <glib/gi18n.h>

#include "app/panels/properties/properties-section.h"
#include "app/panels/tests/test-batch.h"
#include "app/panels/tests/test-run.h"
#include "app/widgets/helpers.h"
#include "app/widgets/result-rows.h"
#include "app/workbench/panel.h"
#include "config.h"
#include "study/testing/recording.h"

/* Past this many rows only failures are listed, and past twice as many nothing. */
#define MANY_ROWS 300
/* Of the list, where properties need the rest. */
#define SHARED_HEIGHT 190

#define IMM_TYPE_TESTS_PANE (imm_tests_pane_get_type ())
G_DECLARE_FINAL_TYPE (ImmTestsPane, imm_tests_pane, IMM, TESTS_PANE, GtkBox)

/* What a row stands for. */
typedef struct {
  const ImmTest *test;
  const ImmTestOutcome *outcome;
  const ImmTestFailure *failure; /* NULL in the test's own row */
} Entry;

struct _ImmTestsPane {
  GtkBox parent_instance;
  GtkListBox *list;
  GtkLabel *summary;
  GtkScrolledWindow *scroller;

  ImmWorkbench *workbench;
  ImmDocument *document;
  ImmTestBatch *batch;   /* of the document's program; NULL while there is none */
  GCancellable *running; /* set while the batch is at work */
  GArray *entries;       /* Entry, one for each row */
  gboolean is_stale;     /* the rows are not yet those of the batch */
  Entry opening;         /* the failure whose model is being built */
  gboolean is_recording; /* a test is made once the run has finished its instant */
};

G_DEFINE_FINAL_TYPE (ImmTestsPane, imm_tests_pane, GTK_TYPE_BOX)

static guint
count_tests (ImmTestsPane *self)
{
  return self->batch ? self->batch->program->tests->len : 0;
}

/* NULL for a test that has not run. */
static const ImmTestOutcome *
get_outcome (ImmTestsPane *self, guint test)
{
  return !self->running && test < self->batch->outcomes->len
             ? &g_array_index (self->batch->outcomes, ImmTestOutcome, test)
             : NULL;
}

static GtkWidget *
make_test_row (const ImmTest *test, const ImmTestResult *result)
{
  static const char *const verdicts[] = { N_ ("Not run"), N_ ("Failed"), N_ ("Passed") };
  ImmResultLook look = !result                           ? IMM_RESULT_NONE
                       : imm_test_result_passed (result) ? IMM_RESULT_GOOD
                                                         : IMM_RESULT_BAD;
  g_autofree char *model = imm_span_copy_text (test->study.root.node->span);

  return imm_result_row_new (look, _ (verdicts[look]), test->study.name, model,
                             _ ("Show This Test in the Text"));
}

static void
add_rows (ImmTestsPane *self, guint test)
{
  Entry entry = { self->batch->program->tests->pdata[test], get_outcome (self, test), NULL };
  const ImmTestResult *result = entry.outcome ? entry.outcome->result : NULL;
  guint n_failures = result ? result->failures->len : 0;

  if (self->entries->len >= (n_failures > 0 ? 2 * MANY_ROWS : MANY_ROWS))
    return;
  g_array_append_val (self->entries, entry);
  gtk_list_box_append (self->list, make_test_row (entry.test, result));
  for (guint i = 0; i < n_failures && i < MANY_ROWS; i++) {
    entry.failure = &g_array_index (result->failures, ImmTestFailure, i);
    g_array_append_val (self->entries, entry);
    gtk_list_box_append (self->list,
                         imm_reason_row_new (IMM_RESULT_BAD, entry.failure->message, NULL,
                                             _ ("Open the Test’s Run at This Moment")));
  }
}

static void
fill_list (ImmTestsPane *self)
{
  if (!self->is_stale || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;
  self->is_stale = FALSE;
  imm_list_box_clear (self->list);
  g_array_set_size (self->entries, 0);
  for (guint i = 0; i < count_tests (self); i++)
    add_rows (self, i);
}

static char *
summarise (ImmTestsPane *self)
{
  guint n_tests = count_tests (self), n_run = 0, n_passed = 0;

  if (n_tests == 0)
    return g_strdup ("");
  if (!imm_document_is_current (self->document))
    return g_strdup (_ ("The tests can run once the text has no errors."));
  if (self->running)
    return g_strdup (_ ("Running…"));
  for (; get_outcome (self, n_run); n_run++)
    n_passed += imm_test_result_passed (get_outcome (self, n_run)->result);
  if (n_run == 0)
    return g_strdup_printf (ngettext ("%u test, not run", "%u tests, not run", n_tests), n_tests);
  if (n_run < n_tests)
    return g_strdup_printf (_ ("%u passed, %u failed, %u not run"), n_passed, n_run - n_passed,
                            n_tests - n_run);
  return g_strdup_printf (_ ("%u passed, %u failed"), n_passed, n_run - n_passed);
}

static void
update_controls (ImmTestsPane *self)
{
  g_autofree char *summary = summarise (self);
  gboolean is_current = imm_document_is_current (self->document);

  gtk_label_set_text (self->summary, summary);
  imm_shell_enable_action (self->workbench->shell, "run-tests",
                           is_current && count_tests (self) > 0);
  imm_shell_enable_action (self->workbench->shell, "record-test", is_current);
}

static void
update (ImmTestsPane *self)
{
  gboolean is_shared = self->batch && self->batch->program->properties->len > 0;

  g_object_set (self->scroller, "vexpand", !is_shared, "propagate-natural-height", is_shared,
                "max-content-height", is_shared ? SHARED_HEIGHT : -1, NULL);
  self->is_stale = TRUE;
  fill_list (self);
  update_controls (self);
}

static void
forget_batch (ImmTestsPane *self)
{
  g_cancellable_cancel (self->running);
  g_clear_object (&self->running);
  g_clear_pointer (&self->batch, imm_test_batch_unref);
  self->opening = (Entry){ 0 };
}

static void
renew_batch (ImmTestsPane *self)
{
  forget_batch (self);
  self->batch = imm_test_batch_new (imm_document_get_program (self->document));
}

static void
on_checked (ImmTestsPane *self)
{
  if (imm_document_get_program (self->document) == (self->batch ? self->batch->program : NULL)) {
    update_controls (self);
    return;
  }
  renew_batch (self);
  update (self);
}

static gboolean
focus_first_failure (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  ImmTestsPane *self = IMM_TESTS_PANE (widget);

  for (guint i = 0; !self->is_stale && i < self->entries->len; i++) {
    GtkWidget *row = GTK_WIDGET (gtk_list_box_get_row_at_index (self->list, (int) i));

    if (!g_array_index (self->entries, Entry, i).failure)
      continue;
    /* The list scrolls to the focus only if the row has its place. */
    if (gtk_widget_get_mapped (row) && gtk_widget_get_height (row) == 0)
      return G_SOURCE_CONTINUE;
    if (!gtk_widget_has_focus (GTK_WIDGET (imm_shell_get_text_view (self->workbench->shell))))
      gtk_widget_grab_focus (row);
    break;
  }
  return G_SOURCE_REMOVE;
}

static void
on_batch_done (gpointer owner, gpointer batch, const GError *error)
{
  ImmTestsPane *self = owner;

  if (batch != self->batch)
    return;
  g_clear_object (&self->running);
  update (self);
  gtk_widget_add_tick_callback (GTK_WIDGET (self), focus_first_failure, NULL, NULL);
}

static void
run_tests (ImmTestsPane *self)
{
  renew_batch (self);
  ImmJob *job = imm_shell_run_job (
      self->workbench->shell, _ ("Running the tests"), (ImmJobWork) imm_test_batch_run,
      on_batch_done, self, imm_test_batch_ref (self->batch), (GDestroyNotify) imm_test_batch_unref);

  self->running = g_object_ref (imm_job_get_cancellable (job));
  imm_shell_present_panel (self->workbench->shell, "tests");
  update (self);
}

static void
finish_opening (ImmTestsPane *self)
{
  Entry entry = self->opening;

  self->opening = (Entry){ 0 };
  if (entry.test)
    imm_test_run_show (self->workbench, entry.outcome->replay, entry.outcome->result,
                       entry.failure);
}

static void
on_row_activated (ImmTestsPane *self, GtkListBoxRow *row)
{
  Entry entry = g_array_index (self->entries, Entry, gtk_list_box_row_get_index (row));

  if (!entry.failure || !entry.outcome->replay) {
    imm_shell_reveal (self->workbench->shell,
                      entry.failure ? entry.failure->span : entry.test->study.node->name_span);
    return;
  }
  self->opening = entry;
  imm_test_run_build (self->workbench, entry.outcome->replay);
}

static void
finish_recording (ImmTestsPane *self)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmPatch) patch = NULL;
  const ImmTest *added;

  if (!self->is_recording ||
      !imm_session_is_settled (imm_runner_get_session (self->workbench->runner)))
    return;
  self->is_recording = FALSE;
  patch = imm_test_record (imm_runner_get_frame (self->workbench->runner),
                           imm_runner_get_options (self->workbench->runner), &error);
  if (!patch || !imm_document_apply (self->document, patch)) {
    imm_shell_toast (self->workbench->shell, "%s",
                     error ? error->message : _ ("The text has changed since this run."));
  } else if (imm_document_is_current (self->document)) {
    added = self->batch->program->tests->pdata[count_tests (self) - 1];
    imm_shell_reveal (self->workbench->shell, added->study.node->name_span);
    run_tests (self);
  }
}

static void
on_run_tests (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmTestsPane *self = data;

  imm_document_check (self->document);
  if (imm_document_is_current (self->document))
    run_tests (self);
}

static void
on_record_test (GSimpleAction *action, GVariant *parameter, gpointer data)
{
  ImmTestsPane *self = data;
  const ImmFrame *frame = imm_runner_get_frame (self->workbench->runner);

  self->is_recording = TRUE;
  if (frame->status == IMM_FRAME_RUNNING ||
      (frame->status == IMM_FRAME_PAUSED && frame->next == frame->now))
    imm_session_seek_time (imm_runner_get_session (self->workbench->runner), frame->now);
  finish_recording (self);
}

static void
imm_tests_pane_finalize (GObject *object)
{
  ImmTestsPane *self = IMM_TESTS_PANE (object);

  forget_batch (self);
  g_array_unref (self->entries);
  G_OBJECT_CLASS (imm_tests_pane_parent_class)->finalize (object);
}

static void
imm_tests_pane_class_init (ImmTestsPaneClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = imm_tests_pane_finalize;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/tests/pane.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmTestsPane, list);
  gtk_widget_class_bind_template_child (widget_class, ImmTestsPane, summary);
  gtk_widget_class_bind_template_child (widget_class, ImmTestsPane, scroller);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
}

static void
imm_tests_pane_init (ImmTestsPane *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->entries = g_array_new (FALSE, FALSE, sizeof (Entry));
  g_signal_connect_after (self, "map", G_CALLBACK (fill_list), NULL);
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  static const ImmAction actions[] = {
    { "run-tests", N_ ("Run _Tests"), IMM_MENU_MODEL, 600, "<Control>t", .activate = on_run_tests },
    { "record-test", N_ ("_Make a Test from This Run"), IMM_MENU_MODEL, 610,
      .activate = on_record_test },
  };
  ImmTestsPane *self = g_object_new (IMM_TYPE_TESTS_PANE, NULL);

  self->workbench = workbench;
  self->document = workbench->document;
  g_signal_connect_object (self->document, "checked", G_CALLBACK (on_checked), self,
                           G_CONNECT_SWAPPED);
  g_signal_connect_object (workbench->runner, "model-changed", G_CALLBACK (finish_opening), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object (workbench->runner, "frame", G_CALLBACK (finish_recording), self,
                           G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  imm_shell_add_actions (workbench->shell, actions, G_N_ELEMENTS (actions), self);
  gtk_box_append (GTK_BOX (self), imm_properties_section_new (workbench));
  return GTK_WIDGET (self);
}

static gboolean
is_of_use (ImmWorkbench *workbench)
{
  const ImmProgram *program = imm_document_get_program (workbench->document);
  const ImmInstance *root = imm_runner_find (workbench->runner, "");

  return (program && program->tests->len + program->properties->len > 0) ||
         (root && root->model->kind == IMM_MODEL_COUPLED && imm_instance_count_children (root) > 0);
}

const ImmPanel imm_tests_panel = { "tests", N_ ("Tests"), .create = create,
                                   .is_of_use = is_of_use };
