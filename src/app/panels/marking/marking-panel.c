/* The Marking view: runs the document's tests and properties on what a class has handed in. */
#include <glib/gi18n.h>

#include "app/panels/marking/failure-window.h"
#include "app/panels/marking/marks-table.h"
#include "app/widgets/helpers.h"
#include "app/widgets/result-rows.h"
#include "app/workbench/exporting.h"
#include "app/workbench/panel.h"
#include "base/output-file.h"
#include "config.h"
#include "study/testing/reports.h"

#define CHECK_KEY "imm-check"
#define PANE_KEY "imm-marking-pane"

#define IMM_TYPE_MARKING_PANE (imm_marking_pane_get_type ())
G_DECLARE_FINAL_TYPE (ImmMarkingPane, imm_marking_pane, IMM, MARKING_PANE, GtkBox)

struct _ImmMarkingPane {
  GtkBox parent_instance;
  GtkWidget *start, *tools, *results, *progress_row, *cancel, *go_on, *open_file;
  GtkSpinButton *seconds;
  GtkProgressBar *progress;
  GtkLabel *summary, *student, *file;
  GtkScrolledWindow *scroller;
  GtkListBox *checks;

  ImmWorkbench *workbench;
  ImmJob *job;         /* reads a class, or marks the next student */
  gboolean is_reading; /* the job does the first */
  ImmMarks *marks;     /* NULL until a class has been read */
  GListStore *rows;    /* ImmMarked, in the order of its submissions */
  ImmMarked *selected; /* borrowed from the rows; may be NULL */
};

G_DEFINE_FINAL_TYPE (ImmMarkingPane, imm_marking_pane, GTK_TYPE_BOX)

static guint
count_marked (ImmMarkingPane *self)
{
  return self->rows ? g_list_model_get_n_items (G_LIST_MODEL (self->rows)) : 0;
}

static gboolean
is_complete (ImmMarkingPane *self)
{
  return self->marks && count_marked (self) == self->marks->submissions->len;
}

static char *
summarise (ImmMarkingPane *self)
{
  g_autofree char *text = imm_document_dup_text (self->workbench->document);
  g_autofree char *name = g_filename_display_basename (self->marks->path);
  guint n_marked = count_marked (self), n_perfect = 0;

  if (!g_str_equal (text, self->marks->teacher->text))
    return g_strdup (_ ("Your file has changed since these marks."));
  for (guint i = 0; i < n_marked; i++) {
    g_autoptr (ImmMarked) row = g_list_model_get_item (G_LIST_MODEL (self->rows), i);

    n_perfect += imm_test_count_passed (row->results) == row->results->len;
  }
  return g_strdup_printf (
      ngettext ("%s: %u marked, %u with full marks", "%s: %u marked, %u with full marks", n_marked),
      name, n_marked, n_perfect);
}

static void
update_progress (ImmMarkingPane *self)
{
  gboolean is_unfinished = self->marks && !self->is_reading && !is_complete (self);
  guint n_marked = count_marked (self), n_all = is_unfinished ? self->marks->submissions->len : 1;
  g_autofree char *text = NULL;

  if (!is_unfinished)
    text = g_strdup (_ ("Reading the submissions…"));
  else if (self->job)
    text = g_strdup_printf (
        _ ("Marking %u of %u: %s"), n_marked + 1, n_all,
        ((const ImmSubmission *) self->marks->submissions->pdata[n_marked])->student);
  else
    text = g_strdup_printf (_ ("Cancelled after %u of %u"), n_marked, n_all);
  g_object_set (self->progress, "text", text, "fraction",
                is_unfinished ? (double) n_marked / n_all : 0.0, NULL);
  imm_widget_set_label (GTK_WIDGET (self->progress), text);
  gtk_widget_set_visible (self->progress_row, self->job || is_unfinished);
  gtk_widget_set_visible (self->cancel, self->job != NULL);
  gtk_widget_set_visible (self->go_on, self->job == NULL);
}

static void
update (ImmMarkingPane *self)
{
  g_autofree char *summary = self->marks ? summarise (self) : NULL;

  gtk_label_set_text (self->summary, summary);
  gtk_widget_set_visible (self->start, !self->marks);
  gtk_widget_set_visible (self->tools, self->marks != NULL);
  gtk_widget_set_visible (self->results, self->marks != NULL);
  update_progress (self);
  /* Half a class would pass for the whole in a file. */
  imm_shell_enable_action (self->workbench->shell, "export-marks", is_complete (self));
}

/* The selected student */

static void
add_check_rows (ImmMarkingPane *self, guint check)
{
  const ImmTestResult *result = self->selected->results->pdata[check];
  const ImmTestFailure *failure = imm_marked_get_failure (self->selected, check);
  g_autofree char *tooltip = NULL;
  gboolean has_run = imm_failure_has_run (self->selected, check);
  GtkWidget *row =
      imm_result_row_new (failure ? IMM_RESULT_BAD : IMM_RESULT_GOOD,
                          failure ? _ ("Failed") : _ ("Passed"), result->name, "", result->name);

  g_object_set (row, "activatable", FALSE, "focusable", FALSE, NULL);
  gtk_list_box_append (self->checks, row);
  if (!failure)
    return;
  /* The row cuts a long message short. */
  tooltip = g_strconcat (failure->message, "\n\n",
                         has_run                ? _ ("Open the Student’s Model at This Moment")
                         : failure->span.source ? _ ("Show the Line at Fault")
                                                : "",
                         NULL);
  row = imm_reason_row_new (IMM_RESULT_BAD, failure->message, NULL, g_strchomp (tooltip));
  g_object_set_data (G_OBJECT (row), CHECK_KEY, GUINT_TO_POINTER (check));
  gtk_list_box_append (self->checks, row);
}

static void
show_selected (ImmMarkingPane *self, ImmMarked *selected)
{
  const ImmSubmission *submission = selected ? selected->submission : NULL;

  self->selected = selected;
  imm_list_box_clear (self->checks);
  gtk_label_set_text (self->student, submission ? submission->student : "");
  gtk_label_set_text (self->file, !submission           ? ""
                                  : submission->problem ? submission->problem
                                                        : submission->name);
  gtk_widget_set_visible (self->open_file, submission && submission->path);
  for (guint i = 0; submission && submission->path && i < selected->results->len; i++)
    add_check_rows (self, i);
}

static void
on_selection_changed (ImmMarkingPane *self, GParamSpec *property, GtkSingleSelection *selection)
{
  show_selected (self, gtk_single_selection_get_selected_item (selection));
}

static void
on_reason_activated (ImmMarkingPane *self, GtkListBoxRow *row)
{
  imm_failure_open (self->workbench, self->selected,
                    GPOINTER_TO_UINT (g_object_get_data (G_OBJECT (row), CHECK_KEY)));
}

static void
on_student_activated (ImmMarkingPane *self)
{
  for (guint i = 0; self->selected && i < self->selected->results->len; i++) {
    if (imm_marked_get_failure (self->selected, i)) {
      imm_failure_open (self->workbench, self->selected, i);
      return;
    }
  }
}

static void
on_open_file (ImmMarkingPane *self)
{
  g_autoptr (ImmSource) source = imm_source_new (self->selected->submission->path, "");

  imm_shell_reveal (self->workbench->shell, (ImmSpan){ source, 0, 0 });
}

/* Marking */

static void mark_next (ImmMarkingPane *self);

static void
on_marked (gpointer owner, gpointer marked, const GError *error)
{
  ImmMarkingPane *self = owner;

  if (!imm_shell_get_window (self->workbench->shell))
    return;
  g_list_store_append (self->rows, marked);
  mark_next (self);
}

static void
mark_next (ImmMarkingPane *self)
{
  if (!is_complete (self))
    imm_job_start (&self->job, (ImmJobWork) imm_marked_run, on_marked, self,
                   imm_marked_new (self->marks, count_marked (self)), g_object_unref);
  update (self);
}

static void
forget_marks (ImmMarkingPane *self)
{
  GtkWidget *table = gtk_scrolled_window_get_child (self->scroller);

  if (table)
    g_signal_handlers_disconnect_by_data (gtk_column_view_get_model (GTK_COLUMN_VIEW (table)),
                                          self);
  show_selected (self, NULL);
  gtk_scrolled_window_set_child (self->scroller, NULL);
  g_clear_object (&self->rows);
  g_clear_pointer (&self->marks, imm_marks_unref);
}

/* The last class stays on show until the new one has been read. */
static void
on_read (gpointer owner, gpointer marks, const GError *error)
{
  ImmMarkingPane *self = owner;
  GtkWindow *window = imm_shell_get_window (self->workbench->shell);
  GtkColumnView *table;

  self->is_reading = FALSE;
  if (!window)
    return;
  if (error) {
    update (self);
    imm_show_message (window, _ ("Nothing Was Marked"), error->message);
    return;
  }
  forget_marks (self);
  self->marks = imm_marks_ref (marks);
  self->rows = g_list_store_new (IMM_TYPE_MARKED);
  table = imm_marks_table_new (self->workbench, self->marks->scheme, G_LIST_MODEL (self->rows));
  g_signal_connect_object (gtk_column_view_get_model (table), "notify::selected-item",
                           G_CALLBACK (on_selection_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_swapped (table, "activate", G_CALLBACK (on_student_activated), self);
  gtk_scrolled_window_set_child (self->scroller, GTK_WIDGET (table));
  mark_next (self);
}

static void
read_class (GtkWidget *pane, const char *path)
{
  ImmMarkingPane *self = IMM_MARKING_PANE (pane);
  ImmDocument *document = self->workbench->document;
  const char *own_path = imm_document_get_path (document);
  g_autofree char *text = imm_document_dup_text (document);
  g_autoptr (ImmSource) teacher =
      imm_source_new (own_path ? own_path : imm_document_get_title (document), text);

  gtk_spin_button_update (self->seconds);
  imm_job_start (&self->job, (ImmJobWork) imm_marks_read, on_read, self,
                 imm_marks_new (teacher, path, gtk_spin_button_get_value (self->seconds)),
                 (GDestroyNotify) imm_marks_unref);
  self->is_reading = TRUE;
  update (self);
}

static void
on_choose_folder (ImmMarkingPane *self)
{
  imm_choose_folder (GTK_WIDGET (self), _ ("Choose the Folder of Submissions"), read_class);
}

static void
on_choose_zip (ImmMarkingPane *self)
{
  static const ImmFileKind kinds[] = { { N_ ("Zip Archives"), "zip" }, { NULL, NULL } };

  imm_choose_file_to_open (GTK_WIDGET (self), _ ("Choose the Zip of Submissions"), kinds,
                           read_class);
}

static void
on_mark_again (ImmMarkingPane *self)
{
  read_class (GTK_WIDGET (self), self->marks->path);
}

static void
on_cancel (ImmMarkingPane *self)
{
  imm_job_abandon (&self->job);
  self->is_reading = FALSE;
  update (self);
}

static void
export_marks (GtkWidget *pane, const char *path)
{
  ImmMarkingPane *self = IMM_MARKING_PANE (pane);
  g_autofree char *text = imm_marks_write_csv (self->marks, G_LIST_MODEL (self->rows));
  g_autoptr (GError) error = NULL;

  imm_output_write (path, IMM_OUTPUT_RESULT, text, -1, &error);
  imm_report_export (self->workbench, path, error);
}

static void
on_export (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  imm_choose_file_to_save (self, _ ("Export Marks"), _ ("marks.csv"), imm_table_kinds,
                           export_marks);
}

static void
on_mark_class (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  imm_shell_present_panel (IMM_MARKING_PANE (self)->workbench->shell, "marking");
}

static void
imm_marking_pane_dispose (GObject *object)
{
  ImmMarkingPane *self = IMM_MARKING_PANE (object);

  imm_job_abandon (&self->job);
  if (self->marks)
    forget_marks (self);
  G_OBJECT_CLASS (imm_marking_pane_parent_class)->dispose (object);
}

static void
imm_marking_pane_class_init (ImmMarkingPaneClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = imm_marking_pane_dispose;
  gtk_widget_class_set_template_from_resource (widget_class,
                                               IMM_RESOURCE_PREFIX "/ui/marking/pane.ui");
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, start);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, tools);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, results);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, progress_row);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, cancel);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, go_on);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, open_file);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, seconds);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, progress);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, summary);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, student);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, file);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, scroller);
  gtk_widget_class_bind_template_child (widget_class, ImmMarkingPane, checks);
  gtk_widget_class_bind_template_callback (widget_class, on_choose_folder);
  gtk_widget_class_bind_template_callback (widget_class, on_choose_zip);
  gtk_widget_class_bind_template_callback (widget_class, on_mark_again);
  gtk_widget_class_bind_template_callback (widget_class, on_cancel);
  gtk_widget_class_bind_template_callback (widget_class, mark_next);
  gtk_widget_class_bind_template_callback (widget_class, on_open_file);
  gtk_widget_class_bind_template_callback (widget_class, on_reason_activated);
}

static void
imm_marking_pane_init (ImmMarkingPane *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static GtkWidget *
create (ImmWorkbench *workbench)
{
  static const ImmAction actions[] = {
    { "mark-class", N_ ("Mar_k a Class…"), IMM_MENU_MODEL, 645, .activate = on_mark_class },
    { "export-marks", N_ ("Marks as CSV…"), IMM_MENU_EXPORT, 860, .activate = on_export },
  };
  ImmMarkingPane *self = g_object_new (IMM_TYPE_MARKING_PANE, NULL);

  self->workbench = workbench;
  g_object_set_data (G_OBJECT (workbench), PANE_KEY, self);
  imm_shell_add_actions (workbench->shell, actions, G_N_ELEMENTS (actions), self);
  g_signal_connect (self, "map", G_CALLBACK (update), NULL);
  update (self);
  return GTK_WIDGET (self);
}

/* Students never need its tab, so it has one only once a class has been chosen. */
static gboolean
is_of_use (ImmWorkbench *workbench)
{
  const ImmMarkingPane *self = g_object_get_data (G_OBJECT (workbench), PANE_KEY);

  return self->marks || self->job;
}

const ImmPanel imm_marking_panel = { "marking", N_ ("Marking"), .create = create,
                                     .is_of_use = is_of_use };
