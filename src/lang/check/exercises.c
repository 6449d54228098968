#include "lang/check/exercises.h"

#include <glib/gi18n.h>

#include "lang/check/diagnostics.h"
#include "lang/check/effects.h"
#include "lang/check/models.h"
#include "lang/check/names.h"
#include "lang/check/properties.h"
#include "lang/check/random-parameters.h"
#include "lang/check/tests.h"
#include "lang/exercise.h"

#define MAX_LINES 200

static NameContext
get_context (const ImmChecker *self)
{
  return (NameContext){ self->files->pdata[0], NULL };
}

/* The first at or after that position in the file, or NULL. */
static const ImmNode *
find_exercise (const ImmChecker *self, guint32 offset)
{
  const ImmNode *root = ((const File *) self->files->pdata[0])->syntax->root;

  for (guint i = 0; i < root->n_children; i++)
    if (root->children[i]->kind == IMM_NODE_EXERCISE && root->children[i]->span.start >= offset)
      return root->children[i];
  return NULL;
}

static void
instantiate_calls (ImmChecker *self, const ImmNode *node)
{
  if (node->kind == IMM_NODE_CALL && node->children[0]->n_children > 0)
    find_called_model (self, get_context (self), node);
  for (guint i = 0; i < node->n_children; i++)
    if (node->children[i])
      instantiate_calls (self, node->children[i]);
}

void
instantiate_for_exercise (ImmChecker *self)
{
  const ImmNode *node = find_exercise (self, 0);
  ImmDiagnostics *outer = self->diagnostics;
  g_autoptr (ImmDiagnostics) found = imm_diagnostics_new ();

  if (!node)
    return;
  self->diagnostics = found;
  instantiate_calls (self, node);
  self->diagnostics = outer;
  for (guint i = 0; i < found->items->len; i++) {
    const ImmDiagnostic *item = found->items->pdata[i];

    if (item->span.source != node->span.source || item->span.start < node->span.start ||
        item->span.start >= node->span.end)
      imm_diagnostics_add (outer, item->severity, item->span, item->message);
  }
}

static const char *const *
join_paragraphs (ImmChecker *self, const ImmNode *lines, const char *keyword)
{
  const char **paragraphs = CHECKER_NEW (self, const char *, lines->n_children + 1);

  for (guint i = 0, n = 0; i < lines->n_children; i++) {
    const ImmNode *line = lines->children[i];
    g_autoptr (GString) text = NULL;

    if (line->kind != IMM_NODE_CLAUSE || !is_named (line, keyword))
      continue;
    text = g_string_new (NULL);
    for (guint j = 0; j < line->n_children; j++)
      g_string_append_printf (text, "%s%s", j ? " " : "", line->children[j]->name);
    paragraphs[n++] = imm_arena_strndup (self->arena, text->str, text->len);
  }
  return paragraphs;
}

/* NULL if its model is unknown. */
static const ImmStudy *
check_apart (ImmChecker *self, const ImmNode *node)
{
  gboolean is_test = node->kind == IMM_NODE_TEST;
  GPtrArray *studies = is_test ? self->program->tests : self->program->properties;
  guint n_own = studies->len;

  (is_test ? check_test : check_property) (self, get_context (self), node);
  settle_effects (self);
  finish_random_arguments (self);
  return studies->len > n_own ? g_ptr_array_steal_index (studies, n_own) : NULL;
}

static void
fit_to_model (ImmChecker *self, ImmCheck *check)
{
  ImmDiagnostics *outer = self->diagnostics;
  g_autoptr (ImmDiagnostics) found = imm_diagnostics_new ();
  const ImmStudy *study;

  self->diagnostics = found;
  study = check_apart (self, check->node);
  /* The library's model of the same name would do the student's work otherwise. */
  if (!study || (check->kind != IMM_CHECK_PREDICTION &&
                 g_str_equal (study->root.model->node->span.source->path, IMM_LIBRARY_PATH)))
    check->misfit = imm_arena_printf (self->arena, _ ("There is no model “%s”."),
                                      check->node->children[0]->name);
  else if (found->n_errors > 0)
    check->misfit =
        imm_arena_printf (self->arena, "%s", imm_diagnostics_first_error (found)->message);
  else if (check->kind == IMM_CHECK_PROPERTY)
    check->property = (const ImmProperty *) study;
  else
    check->test = (const ImmTest *) study;
  self->diagnostics = outer;
}

static void
check_prediction_lines (ImmChecker *self, const ImmNode *lines)
{
  for (guint i = 0; i < lines->n_children; i++)
    if (is_named (lines->children[i], "expect"))
      check_warning (self, lines->children[i]->span,
                     _ ("The answers to a “predict” come from its run, so this has no effect."));
}

static ImmCheck
check_check (ImmChecker *self, const ImmNode *node)
{
  ImmCheck check = { node->kind == IMM_NODE_PROPERTY  ? IMM_CHECK_PROPERTY
                     : node->flags & IMM_FLAG_PREDICT ? IMM_CHECK_PREDICTION
                                                      : IMM_CHECK_TEST,
                     .node = node };

  if (check.kind == IMM_CHECK_PREDICTION)
    check_prediction_lines (self, node->children[1]);
  if (self->diagnostics->n_errors > 0)
    check.misfit = _ ("The text has an error.");
  else
    fit_to_model (self, &check);
  return check;
}

void
check_exercise (ImmChecker *self)
{
  const ImmNode *node = find_exercise (self, 0), *lines, *second;
  ImmExercise *exercise;
  ImmCheck *checks;

  if (!node)
    return;
  lines = node->children[0];
  second = find_exercise (self, node->span.end);
  if (second)
    check_error (self, second->name_span, _ ("A file holds only one exercise."));
  if (lines->n_children > MAX_LINES) {
    check_error (self, node->name_span,
                 _ ("An exercise has at most %d tasks, hints and checks together."), MAX_LINES);
    return;
  }
  exercise = CHECKER_NEW (self, ImmExercise, 1);
  checks = CHECKER_NEW (self, ImmCheck, lines->n_children);
  *exercise = (ImmExercise){ node, join_paragraphs (self, lines, "task"),
                             join_paragraphs (self, lines, "hint"), checks, 0 };
  for (guint i = 0; i < lines->n_children; i++)
    if (lines->children[i]->kind != IMM_NODE_CLAUSE)
      checks[exercise->n_checks++] = check_check (self, lines->children[i]);
  self->program->exercise = exercise;
}
