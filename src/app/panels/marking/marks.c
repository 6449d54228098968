#include "app/panels/marking/marks.h"

#include <glib/gi18n.h>

#include "base/csv.h"
#include "study/testing/reports.h"

ImmMarks *
imm_marks_new (ImmSource *teacher, const char *path, double seconds)
{
  ImmMarks *self = g_rc_box_new0 (ImmMarks);

  self->teacher = imm_source_ref (teacher);
  self->path = g_strdup (path);
  self->seconds = seconds;
  return self;
}

ImmMarks *
imm_marks_ref (ImmMarks *self)
{
  return g_rc_box_acquire (self);
}

static void
clear_marks (ImmMarks *self)
{
  g_clear_pointer (&self->submissions, g_ptr_array_unref);
  g_clear_pointer (&self->handed_in, imm_handed_in_unref);
  g_clear_pointer (&self->scheme, imm_mark_scheme_free);
  imm_source_unref (self->teacher);
  g_free (self->path);
}

void
imm_marks_unref (ImmMarks *self)
{
  g_rc_box_release_full (self, (GDestroyNotify) clear_marks);
}

static gboolean
refuse (GError **error, const char *message)
{
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED, message);
  return FALSE;
}

gboolean
imm_marks_read (ImmJob *job, ImmMarks *self, GError **error)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

  self->scheme = imm_mark_scheme_new (self->teacher, diagnostics);
  if (!self->scheme)
    return refuse (error, _ ("Your own file has errors. Mend them in the Text view first."));
  /* A table of marks has no place for a warning. */
  if (diagnostics->items->len > 0)
    return refuse (error, ((const ImmDiagnostic *) diagnostics->items->pdata[0])->message);
  if (self->scheme->checks->len == 0)
    return refuse (error, _ ("Your own file has no tests or properties to mark with. Write some, "
                             "or make a test from a run."));
  self->handed_in = imm_handed_in_read (self->path, imm_job_get_cancelled (job), error);
  if (!self->handed_in)
    return FALSE;
  self->submissions =
      imm_submissions_find (self->handed_in, self->scheme, imm_job_get_cancelled (job));
  return self->submissions->len > 0 ||
         refuse (error, _ ("There are no .devs files in what you chose."));
}

G_DEFINE_FINAL_TYPE (ImmMarked, imm_marked, G_TYPE_OBJECT)

static void
imm_marked_finalize (GObject *object)
{
  ImmMarked *self = IMM_MARKED (object);

  g_clear_pointer (&self->results, g_ptr_array_unref);
  imm_marks_unref (self->marks);
  G_OBJECT_CLASS (imm_marked_parent_class)->finalize (object);
}

static void
imm_marked_class_init (ImmMarkedClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_marked_finalize;
}

static void
imm_marked_init (ImmMarked *self)
{
}

ImmMarked *
imm_marked_new (ImmMarks *marks, guint submission)
{
  ImmMarked *self = g_object_new (IMM_TYPE_MARKED, NULL);

  self->marks = imm_marks_ref (marks);
  self->submission = marks->submissions->pdata[submission];
  return self;
}

gboolean
imm_marked_run (ImmJob *job, ImmMarked *self, GError **error)
{
  ImmTestOptions options = IMM_TEST_OPTIONS_INIT;

  options.seconds = self->marks->seconds;
  options.run.build.cancelled = imm_job_get_cancelled (job);
  self->results = imm_marking_run (self->marks->scheme, self->submission, &options);
  return !g_cancellable_set_error_if_cancelled (imm_job_get_cancellable (job), error);
}

const ImmTestFailure *
imm_marked_get_failure (const ImmMarked *self, guint check)
{
  const ImmTestResult *result = self->results->pdata[check];

  return imm_test_result_passed (result) ? NULL
                                         : &g_array_index (result->failures, ImmTestFailure, 0);
}

char *
imm_marks_write_csv (const ImmMarks *self, GListModel *rows)
{
  g_autofree char *header = imm_test_report_marks_header (self->scheme->checks);
  /* Without the byte-order mark, Excel garbles names that are not ASCII. */
  GString *out = g_string_new ("\xef\xbb\xbf");

  g_string_append_printf (out, "student,%s", header);
  for (guint i = 0; i < g_list_model_get_n_items (rows); i++) {
    g_autoptr (ImmMarked) row = g_list_model_get_item (rows, i);
    g_autofree char *marks = imm_test_report_marks (row->submission->name, row->results);

    imm_csv_append_text (out, row->submission->student);
    g_string_append_printf (out, ",%s", marks);
  }
  return g_string_free (out, FALSE);
}
