#include "study/testing/grading.h"

#include <glib/gi18n.h>

#include "study/explore/explore.h"

static const ImmMoment before_the_run = { 0, -1 };

GPtrArray *
imm_marking_list_tests (const ImmSyntax *tests)
{
  GPtrArray *nodes = g_ptr_array_new ();

  for (guint i = 0; i < tests->root->n_children; i++)
    if (tests->root->children[i]->kind == IMM_NODE_TEST ||
        tests->root->children[i]->kind == IMM_NODE_PROPERTY)
      g_ptr_array_add (nodes, (ImmNode *) tests->root->children[i]);
  return nodes;
}

/* Leaves the test out of the text, and every other in its place. */
static void
blank_out (char *text, ImmSpan span)
{
  for (guint32 i = span.start; i < span.end; i++)
    if (text[i] != '\n')
      text[i] = ' ';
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
      blank_out (text, test);
      found = TRUE;
    }
  }
  return found;
}

/* NULL if no test can run; the results then say why. */
static ImmProgram *
check_together (const ImmSyntax *tests, const GPtrArray *nodes, const char *student_path,
                GPtrArray *results)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmSource) student = imm_source_read (student_path, &error);
  g_autofree char *text = g_strdup (tests->source->text);

  for (;;) {
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
    g_autoptr (ImmSource) source = imm_source_new (tests->source->path, text);
    g_autoptr (ImmProgram) program =
        student ? imm_program_new_with_stand_in (source, student, diagnostics) : NULL;

    if (!program)
      imm_diagnostics_add (diagnostics, IMM_SEVERITY_ERROR, (ImmSpan){ 0 }, error->message);
    else if (!program->has_errors)
      return g_steal_pointer (&program);
    if (set_aside_unfit (nodes, source, diagnostics, results, text))
      continue;
    for (guint i = 0; i < results->len; i++) {
      g_array_set_size (((ImmTestResult *) results->pdata[i])->failures, 0);
      imm_test_result_add_errors (results->pdata[i], diagnostics, before_the_run);
    }
    return NULL;
  }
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

/* The study is that of a test or a property. */
static ImmTestResult *
run_on_own_model (const ImmProgram *program, const ImmStudy *study, const ImmTestOptions *options)
{
  const ImmModel *model = study->root.model;
  ImmTestResult *result;

  /* The library's model of the same name would earn the marks otherwise. */
  if (!g_str_equal (model->node->span.source->path, IMM_LIBRARY_PATH))
    return study->node->kind == IMM_NODE_TEST
               ? imm_test_run (program, (const ImmTest *) study, options)
               : explore (program, (const ImmProperty *) study, options);
  result = imm_test_result_new (study->name, study->node->span.source->path);
  imm_test_result_add (result, (ImmTestFailure){ study->root.node->span, before_the_run,
                                                 .message = g_strdup_printf (
                                                     _ ("There is no model “%s”."), model->name) });
  return result;
}

GPtrArray *
imm_marking_run (const ImmSyntax *tests, const char *student_path, const ImmTestOptions *options)
{
  g_autoptr (GPtrArray) results =
      g_ptr_array_new_with_free_func ((GDestroyNotify) imm_test_result_free);
  g_autoptr (GPtrArray) nodes = imm_marking_list_tests (tests);
  g_autoptr (ImmProgram) program = NULL;

  for (guint i = 0; i < nodes->len; i++)
    g_ptr_array_add (results, imm_test_result_new (((const ImmNode *) nodes->pdata[i])->name,
                                                   tests->source->path));
  program = check_together (tests, nodes, student_path, results);
  for (guint i = 0, n_tests = 0, n_properties = 0; program && i < results->len; i++) {
    ImmTestResult *result;

    if (!imm_test_result_passed (results->pdata[i]))
      continue;
    result = run_on_own_model (program,
                               ((const ImmNode *) nodes->pdata[i])->kind == IMM_NODE_TEST
                                   ? program->tests->pdata[n_tests++]
                                   : program->properties->pdata[n_properties++],
                               options);
    if (!result)
      return NULL;
    imm_test_result_free (results->pdata[i]);
    results->pdata[i] = result;
  }
  return g_steal_pointer (&results);
}
