#include "build/choices.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/suggest.h"

static void
free_choice (ImmChoice *choice)
{
  g_clear_pointer (&choice->path, g_array_unref);
  g_free (choice->label);
  g_free (choice->text);
  g_free (choice);
}

/* The ImmComponentName that a step can mean in any of the models. */
static GPtrArray *
match_step (GHashTable *models, const ImmPathStep *step, ImmSuggestion *suggestion)
{
  GPtrArray *matches = g_ptr_array_new ();
  GHashTableIter iter;
  const ImmModel *model;

  g_hash_table_iter_init (&iter, models);
  while (g_hash_table_iter_next (&iter, (gpointer *) &model, NULL)) {
    for (guint i = 0; model->kind == IMM_MODEL_COUPLED && i < model->coupled.n_components; i++) {
      const ImmComponentName *name = &model->coupled.components[i];

      if (!g_str_equal (name->name, step->name))
        imm_suggestion_consider (suggestion, name->name);
      else if (name->is_array == (step->is_wildcard || step->n_indices > 0))
        g_ptr_array_add (matches, (gpointer) name);
    }
  }
  return matches;
}

static gboolean
check_label (const ImmChoice *choice, const GPtrArray *names, ImmDiagnostics *diagnostics)
{
  g_autoptr (GString) labels = g_string_new (NULL);

  for (guint i = 0; i < names->len; i++) {
    const ImmType *alternatives = ((const ImmComponentName *) names->pdata[i])->alternatives;

    if (alternatives && imm_type_find_member (alternatives, choice->label) >= 0)
      return TRUE;
    for (guint k = 0; alternatives && k < alternatives->n_members; k++)
      g_string_append_printf (labels, "%s%s", labels->len ? ", " : "", alternatives->members[k]);
  }
  if (labels->len > 0)
    imm_diagnostics_error (diagnostics, choice->span,
                           _ ("“%s” has no alternative “%s”. Its alternatives are: %s."),
                           choice->text, choice->label, labels->str);
  else
    imm_diagnostics_error (diagnostics, choice->span,
                           _ ("“%s” has no alternatives to choose from."), choice->text);
  return FALSE;
}

static gboolean
check_choice (ImmChoice *choice, const ImmModel *root, ImmDiagnostics *diagnostics)
{
  g_autoptr (GHashTable) models = g_hash_table_new (NULL, NULL);

  g_hash_table_add (models, (gpointer) root);
  for (guint i = 0;; i++) {
    const ImmPathStep *step = &g_array_index (choice->path, ImmPathStep, i);
    ImmSuggestion suggestion = { .typed = step->name };
    g_autoptr (GPtrArray) names = match_step (models, step, &suggestion);

    choice->has_wildcard |= step->is_wildcard;
    if (names->len == 0) {
      g_autofree char *hint = imm_suggestion_format (&suggestion);

      imm_diagnostics_error (diagnostics, choice->span, _ ("“%s” has no component “%s”.%s"),
                             root->name, choice->text, hint);
      return FALSE;
    }
    if (i + 1 == choice->path->len)
      return check_label (choice, names, diagnostics);
    g_hash_table_remove_all (models);
    for (guint k = 0; k < names->len; k++) {
      const ImmComponentName *name = names->pdata[k];

      for (guint c = 0; c < name->n_candidates; c++)
        g_hash_table_add (models, (gpointer) name->candidates[c]);
    }
  }
}

static gboolean
add_choice (GPtrArray *choices, const ImmChosen *chosen, const ImmModel *root,
            ImmDiagnostics *diagnostics)
{
  ImmChoice *choice = g_new0 (ImmChoice, 1);

  g_ptr_array_add (choices, choice);
  choice->text = g_strstrip (g_strdup (chosen->path));
  choice->label = g_strstrip (g_strdup (chosen->label));
  choice->path = imm_path_parse (choice->text);
  if (chosen->node)
    choice->span = chosen->node->span;
  if (choice->path && choice->path->len > 0)
    return check_choice (choice, root, diagnostics);
  imm_diagnostics_error (diagnostics, choice->span,
                         _ ("“%s” is not a path to a component, such as node[2].mac."),
                         choice->text);
  return FALSE;
}

GPtrArray *
imm_choices_read (const ImmModel *root, const ImmBuildOptions *options, ImmDiagnostics *diagnostics)
{
  g_autoptr (GPtrArray) choices = g_ptr_array_new_with_free_func ((GDestroyNotify) free_choice);

  for (guint i = 0; i < options->n_chosen; i++)
    if (!add_choice (choices, &options->chosen[i], root, diagnostics))
      return NULL;
  for (const char *const *text = options->choices; text && *text; text++) {
    g_auto (GStrv) sides = g_strsplit (*text, "=", 2);

    if (g_strv_length (sides) != 2) {
      imm_diagnostics_error (diagnostics, (ImmSpan){ 0 },
                             _ ("The choice “%s” must have the form PATH=NAME."), *text);
      return NULL;
    }
    if (!add_choice (choices, &(ImmChosen){ sides[0], sides[1], NULL }, root, diagnostics))
      return NULL;
  }
  return g_steal_pointer (&choices);
}

static gboolean
has_choices (const ImmPlan *plan)
{
  for (guint i = 0; i < plan->length; i++) {
    const ImmPlanStep *step = plan->steps[i];

    if (step->kind == IMM_PLAN_REQUIRE ||
        (step->kind == IMM_PLAN_COMPONENT && step->calls[0].label) || has_choices (&step->body) ||
        has_choices (&step->otherwise))
      return TRUE;
  }
  return FALSE;
}

/* Lists the coupled models that the root can hold, and maps each to those that can hold it. */
static void
collect_models (GPtrArray *models, GHashTable *holders)
{
  for (guint i = 0; i < models->len; i++) {
    const ImmModel *model = models->pdata[i];

    for (guint k = 0; k < model->coupled.n_components; k++) {
      const ImmComponentName *name = &model->coupled.components[k];

      for (guint c = 0; c < name->n_candidates; c++) {
        gpointer candidate = (gpointer) name->candidates[c];

        if (name->candidates[c]->kind != IMM_MODEL_COUPLED)
          continue;
        if (!g_hash_table_contains (holders, candidate)) {
          g_hash_table_insert (holders, candidate, g_ptr_array_new ());
          g_ptr_array_add (models, candidate);
        }
        g_ptr_array_add (g_hash_table_lookup (holders, candidate), (gpointer) model);
      }
    }
  }
}

GHashTable *
imm_find_families (const ImmModel *root)
{
  GHashTable *families = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) holders =
      g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) g_ptr_array_unref);
  g_autoptr (GPtrArray) models = g_ptr_array_new ();
  g_autoptr (GPtrArray) pending = g_ptr_array_new ();

  if (root->kind != IMM_MODEL_COUPLED)
    return families;
  g_ptr_array_add (models, (gpointer) root);
  g_hash_table_insert (holders, (gpointer) root, g_ptr_array_new ());
  collect_models (models, holders);
  for (guint i = 0; i < models->len; i++)
    if (has_choices (&((const ImmModel *) models->pdata[i])->coupled.plan))
      g_ptr_array_add (pending, models->pdata[i]);
  for (guint i = 0; i < pending->len; i++)
    if (g_hash_table_add (families, pending->pdata[i]))
      g_ptr_array_extend (pending, g_hash_table_lookup (holders, pending->pdata[i]), NULL, NULL);
  return families;
}
