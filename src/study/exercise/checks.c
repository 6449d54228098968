#include "study/exercise/checks.h"

#include <glib/gi18n.h>
#include <string.h>

#include "edit/nodes.h"

static const ImmMoment before_the_run = { 0, -1 };

static ImmTestResult *
make_empty_result (const ImmCheck *check)
{
  return imm_test_result_new (check->node->name, check->node->span.source->path);
}

static void
note_misfit (ImmCheckOutcome *self)
{
  self->result = make_empty_result (self->check);
  imm_test_result_add (
      self->result,
      (ImmTestFailure){ self->check->node->name_span, before_the_run,
                        .message = g_strdup_printf (_ ("Not yet: %s"), self->check->misfit) });
}

static void
explore (ImmCheckOutcome *self, const ImmProgram *program, const ImmTestOptions *options)
{
  self->exploration = imm_explore (program, self->check->property,
                                   &(ImmExploreOptions){ .formalism = options->run.formalism,
                                                         .limits = options->run.build.limits,
                                                         .cancelled = options->run.build.cancelled,
                                                         .seconds = options->seconds });
  if (self->exploration)
    self->result = imm_exploration_to_test_result (self->exploration);
}

static void
prepare_questions (ImmCheckOutcome *self, const ImmProgram *program, const gint *cancelled)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

  self->questions = imm_questions_new (program, self->check->test, cancelled, diagnostics);
  if (!self->questions && diagnostics->n_errors == 0)
    return;
  self->result = make_empty_result (self->check);
  imm_test_result_add_errors (self->result, diagnostics, before_the_run);
}

ImmCheckOutcome *
imm_check_run (const ImmProgram *program, const ImmCheck *check, const ImmTestOptions *options)
{
  g_autoptr (ImmCheckOutcome) self = g_new0 (ImmCheckOutcome, 1);

  self->check = check;
  if (check->misfit)
    note_misfit (self);
  else if (check->kind == IMM_CHECK_PROPERTY)
    explore (self, program, options);
  else if (check->kind == IMM_CHECK_PREDICTION)
    prepare_questions (self, program, options->run.build.cancelled);
  else
    self->result = imm_test_run (program, check->test, options);
  if (!self->result)
    return NULL;
  if (check->test)
    self->replay = imm_test_replay_new (program, check->test);
  self->standing = check->misfit                           ? IMM_STANDING_NOT_YET
                   : self->questions                       ? IMM_STANDING_TO_ANSWER
                   : imm_test_result_passed (self->result) ? IMM_STANDING_PASSED
                                                           : IMM_STANDING_FAILED;
  return g_steal_pointer (&self);
}

void
imm_check_outcome_free (ImmCheckOutcome *self)
{
  g_clear_pointer (&self->result, imm_test_result_free);
  g_clear_pointer (&self->replay, imm_test_replay_free);
  g_clear_pointer (&self->exploration, imm_exploration_free);
  g_clear_pointer (&self->questions, imm_questions_free);
  g_free (self);
}

void
imm_node_collect_names (const ImmNode *node, GHashTable *names)
{
  if (node && (node->kind == IMM_NODE_CALL || node->kind == IMM_NODE_NAME))
    g_hash_table_add (names, (gpointer) node->name);
  for (guint i = 0; node && i < node->n_children; i++)
    imm_node_collect_names (node->children[i], names);
}

/* Blanks and line ends stand in for what is left out; a `;` ends each node that is kept. */
static void
keep_node (char *text, const ImmNode *node)
{
  ImmSpan span = node->span;

  memcpy (text + span.start, span.source->text + span.start, span.end - span.start);
  if (text[span.end] == ' ')
    text[span.end] = ';';
}

/* Also keeps the top-level constants and functions that the node leads to. */
static void
keep_with_named (char *text, const ImmNode *root, const ImmNode *node)
{
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  guint n_known;

  keep_node (text, node);
  imm_node_collect_names (node, names);
  do {
    n_known = g_hash_table_size (names);
    for (guint i = 0; i < root->n_children; i++) {
      const ImmNode *named = root->children[i];

      if ((named->kind == IMM_NODE_CONST || named->kind == IMM_NODE_FUNCTION) &&
          g_hash_table_contains (names, named->name)) {
        keep_node (text, named);
        imm_node_collect_names (named, names);
      }
    }
  } while (g_hash_table_size (names) > n_known);
}

static void
keep_compared_model (char *text, const ImmNode *root, const ImmNode *property)
{
  const ImmNode *same_as = imm_node_find_child (property->children[1], IMM_NODE_CLAUSE, "same");

  for (guint i = 0; same_as && i < root->n_children; i++)
    if (root->children[i]->kind >= IMM_NODE_ATOMIC && root->children[i]->kind <= IMM_NODE_SPACE &&
        g_str_equal (root->children[i]->name, same_as->children[0]->name))
      keep_with_named (text, root, root->children[i]);
}

static ImmSource *
extract_checks (const ImmSyntax *file, const ImmNode *exercise)
{
  const ImmNode *root = file->root;
  g_autofree char *text = g_strcanon (g_strdup (file->source->text), "\n", ' ');

  for (guint i = 0; i < root->n_children; i++)
    if (root->children[i]->kind == IMM_NODE_USE || root->children[i]->kind == IMM_NODE_RESOLUTION)
      keep_with_named (text, root, root->children[i]);
  for (guint i = 0; i < exercise->children[0]->n_children; i++) {
    const ImmNode *line = exercise->children[0]->children[i];

    if (line->kind == IMM_NODE_PROPERTY)
      keep_compared_model (text, root, line);
    if (line->kind != IMM_NODE_CLAUSE && !(line->flags & IMM_FLAG_PREDICT))
      keep_with_named (text, root, line);
  }
  return imm_source_new (file->source->path, text);
}

ImmSyntax *
imm_parse_for_marking (ImmSource *source, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmSyntax) file = imm_parse (source, diagnostics);
  const ImmNode *exercise = imm_node_find_child (file->root, IMM_NODE_EXERCISE, NULL);
  g_autoptr (ImmSource) checks = NULL;

  if (!exercise || file->has_errors)
    return g_steal_pointer (&file);
  checks = extract_checks (file, exercise);
  return imm_parse (checks, diagnostics);
}
