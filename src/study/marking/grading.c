#include "study/marking/grading.h"

#include <glib/gi18n.h>
#include <stdlib.h>

#include "base/system.h"
#include "study/explore/explore.h"
#include "study/marking/deadline.h"

/* A run that sees for itself that its time is up can say more, so it gets the chance. */
#define GRACE_SECONDS 0.5

static const ImmMoment before_the_run = { 0, -1 };

/* Takes over the message. */
static void
fail (ImmTestResult *result, ImmSpan span, char *message)
{
  imm_test_result_add (result, (ImmTestFailure){ span, before_the_run, .message = message });
}

static void
fail_all (GPtrArray *results, const char *message)
{
  for (guint i = 0; i < results->len; i++)
    fail (results->pdata[i], (ImmSpan){ 0 }, g_strdup (message));
}

/* Fails the tests that have errors of their own. FALSE if there are none. */
static gboolean
set_aside_unfit (const GPtrArray *nodes, const ImmSource *source, const ImmDiagnostics *diagnostics,
                 GPtrArray *results, char *text)
{
  gboolean found = FALSE;

  for (guint i = 0; i < nodes->len; i++) {
    ImmSpan test = ((const ImmNode *) nodes->pdata[i])->span;

    for (guint j = 0; j < diagnostics->items->len; j++) {
      const ImmDiagnostic *item = diagnostics->items->pdata[j];

      if (item->severity != IMM_SEVERITY_ERROR || item->span.source != source ||
          item->span.start < test.start || item->span.start >= test.end)
        continue;
      imm_test_result_add (
          results->pdata[i],
          (ImmTestFailure){ item->span, before_the_run, .message = g_strdup (item->message) });
      imm_blank_out (text, test);
      found = TRUE;
    }
  }
  return found;
}

/* NULL if no test can run; the results then say why. */
static ImmProgram *
check_together (const ImmMarkScheme *scheme, ImmSource *student, GPtrArray *results)
{
  g_autofree char *text = g_strdup (scheme->syntax->source->text);

  for (;;) {
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
    g_autoptr (ImmSource) source = imm_source_new (scheme->syntax->source->path, text);
    g_autoptr (ImmProgram) program = imm_program_new_with_stand_in (source, student, diagnostics);

    if (!program->has_errors)
      return g_steal_pointer (&program);
    if (set_aside_unfit (scheme->checks, source, diagnostics, results, text))
      continue;
    for (guint i = 0; i < results->len; i++) {
      g_array_set_size (((ImmTestResult *) results->pdata[i])->failures, 0);
      imm_test_result_add_errors (results->pdata[i], diagnostics, before_the_run);
    }
    return NULL;
  }
}

/* The file's path in the class, or NULL if it is not the student's. */
static const char *
find_own_name (const ImmSubmission *submission, const ImmSource *source)
{
  char *resolved = imm_path_resolve (source->path);
  const char *name = resolved ? g_hash_table_lookup (submission->own_files, resolved) : NULL;

  free (resolved);
  return name;
}

/* A file of the teacher's or of another student's must not supply what is being marked. */
static char *
find_borrowing (const ImmProgram *program, const ImmMarkScheme *scheme,
                const ImmSubmission *submission)
{
  for (guint i = 1; i < program->files->len; i++) {
    const ImmSyntax *file = program->files->pdata[i];

    if (g_str_equal (file->source->path, IMM_LIBRARY_PATH) ||
        find_own_name (submission, file->source))
      continue;
    for (guint k = 0; k < file->root->n_children; k++)
      if (imm_mark_scheme_needs (scheme, file->root->children[k]))
        return g_strdup_printf (_ ("“%s” comes from a file that is not part of this submission."),
                                file->root->children[k]->name);
  }
  return NULL;
}

/* NULL if no test can run; the results then say why. */
static ImmProgram *
check_submission (const ImmMarkScheme *scheme, const ImmSubmission *submission, GPtrArray *results)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmSource) student =
      submission->path ? imm_source_read (submission->path, &error) : NULL;
  g_autoptr (ImmProgram) program = student ? check_together (scheme, student, results) : NULL;
  g_autofree char *borrowing = program ? find_borrowing (program, scheme, submission) : NULL;

  if (!student)
    fail_all (results, error ? error->message : submission->problem);
  if (borrowing)
    fail_all (results, borrowing);
  return borrowing ? NULL : g_steal_pointer (&program);
}

static ImmTestResult *
explore (const ImmProgram *program, const ImmProperty *property, const ImmTestOptions *options)
{
  g_autoptr (ImmExploration) exploration =
      imm_explore (program, property,
                   &(ImmExploreOptions){ .formalism = options->run.formalism,
                                         .limits = options->run.build.limits,
                                         .cancelled = options->run.build.cancelled,
                                         .seconds = options->seconds });

  return exploration ? imm_exploration_to_test_result (exploration) : NULL;
}

/* The study is that of a test or a property. NULL if it was cancelled, or ran out of time. */
static ImmTestResult *
run_in_time (const ImmProgram *program, const ImmStudy *study, const ImmTestOptions *options)
{
  g_autoptr (ImmDeadline) deadline =
      imm_deadline_new (options->seconds + GRACE_SECONDS, options->run.build.cancelled);
  ImmTestOptions timed = *options;

  timed.run.build.cancelled = imm_deadline_get_flag (deadline);
  return study->node->kind == IMM_NODE_TEST
             ? imm_test_run (program, (const ImmTest *) study, &timed)
             : explore (program, (const ImmProperty *) study, &timed);
}

static ImmTestResult *
run_on_own_model (const ImmProgram *program, const ImmStudy *study, const ImmTestOptions *options)
{
  const ImmModel *model = study->root.model;
  /* The library's model of the same name would earn the marks otherwise. */
  gboolean is_missing = g_str_equal (model->node->span.source->path, IMM_LIBRARY_PATH);
  ImmTestResult *result = is_missing ? NULL : run_in_time (program, study, options);

  if (result)
    return result;
  result = imm_test_result_new (study->name, study->node->span.source->path);
  if (is_missing)
    fail (result, study->root.node->span,
          g_strdup_printf (_ ("There is no model “%s”."), model->name));
  else
    fail (result, study->node->name_span, g_strdup (_ ("The test took longer than is allowed.")));
  return result;
}

/* An unpacked file is in a folder that means nothing to the teacher, so failures call it by its
 * path in the class. */
static void
rename_unpacked (GPtrArray *results, const ImmSubmission *submission)
{
  g_autofree char *folder = g_path_get_dirname (submission->path);
  g_autofree char *prefix = g_strconcat (folder, G_DIR_SEPARATOR_S, NULL);
  g_autoptr (GHashTable) renamed = g_hash_table_new_full (
      NULL, NULL, (GDestroyNotify) imm_source_unref, (GDestroyNotify) imm_source_unref);

  for (guint i = 0; i < results->len; i++) {
    GArray *failures = ((ImmTestResult *) results->pdata[i])->failures;

    for (guint k = 0; k < failures->len; k++) {
      ImmTestFailure *failure = &g_array_index (failures, ImmTestFailure, k);
      const ImmSource *source = failure->span.source;
      const char *name = source ? find_own_name (submission, source) : NULL;
      GString *message = g_string_new (failure->message);

      g_string_replace (message, prefix, "", 0);
      g_free (failure->message);
      failure->message = g_string_free (message, FALSE);
      if (!name)
        continue;
      if (!g_hash_table_contains (renamed, source))
        g_hash_table_insert (renamed, imm_source_ref (source), imm_source_new (name, source->text));
      failure->span.source = imm_source_ref (g_hash_table_lookup (renamed, source));
      imm_source_unref ((ImmSource *) source);
    }
  }
}

GPtrArray *
imm_marking_run (const ImmMarkScheme *scheme, const ImmSubmission *submission,
                 const ImmTestOptions *options)
{
  g_autoptr (GPtrArray) results =
      g_ptr_array_new_with_free_func ((GDestroyNotify) imm_test_result_free);
  const ImmNode *const *checks = (const ImmNode *const *) scheme->checks->pdata;
  const gint *cancelled = options->run.build.cancelled;
  g_autoptr (ImmProgram) program = NULL;

  for (guint i = 0; i < scheme->checks->len; i++)
    g_ptr_array_add (results, imm_test_result_new (checks[i]->name, scheme->syntax->source->path));
  program = check_submission (scheme, submission, results);
  for (guint i = 0, n_tests = 0, n_properties = 0; program && i < results->len; i++) {
    if (cancelled && g_atomic_int_get (cancelled))
      break;
    if (!imm_test_result_passed (results->pdata[i]))
      continue;
    imm_test_result_free (results->pdata[i]);
    results->pdata[i] = run_on_own_model (program,
                                          checks[i]->kind == IMM_NODE_TEST
                                              ? program->tests->pdata[n_tests++]
                                              : program->properties->pdata[n_properties++],
                                          options);
  }
  if (submission->is_unpacked)
    rename_unpacked (results, submission);
  return cancelled && g_atomic_int_get (cancelled) ? NULL : g_steal_pointer (&results);
}
