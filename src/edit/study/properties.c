#include "edit/study/properties.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/example-value.h"
#include "lang/ports.h"

#define MOST_LISTED 300
#define MOST_DEPTH 4

static void
add_values (GPtrArray *list, const char *before, const ImmType *type, const char *after)
{
  g_autofree char *example = imm_spell_example_value (type);

  for (guint i = 0; type->kind == IMM_TYPE_ENUM && i < type->n_members; i++)
    g_ptr_array_add (list, g_strconcat (before, type->members[i], after, NULL));
  if (type->kind == IMM_TYPE_BOOL) {
    g_ptr_array_add (list, g_strconcat (before, "true", after, NULL));
    g_ptr_array_add (list, g_strconcat (before, "false", after, NULL));
  } else if (type->kind != IMM_TYPE_ENUM) {
    g_ptr_array_add (list, g_strconcat (before, example, after, NULL));
  }
}

static GStrv
finish_list (GPtrArray *list)
{
  g_ptr_array_add (list, NULL);
  return (GStrv) g_ptr_array_free (list, FALSE);
}

GStrv
imm_list_offerable_inputs (const ImmModel *model)
{
  GPtrArray *list = g_ptr_array_new ();

  for (guint i = 0; i < model->n_inputs && list->len < MOST_LISTED; i++) {
    const ImmPort *port = &model->inputs[i];
    gboolean is_signal = port->type == &imm_type_none;
    g_autofree char *start =
        g_strconcat (port->name, imm_port_is_array (port) ? "[0]" : "", is_signal ? "" : "(", NULL);

    add_values (list, start, port->type, is_signal ? "" : ")");
  }
  return finish_list (list);
}

static void
add_variable (GPtrArray *list, const char *path, const ImmVariable *variable)
{
  g_autofree char *name = g_strconcat (path, variable->name, NULL);
  g_autofree char *measure =
      variable->type->element ? g_strdup_printf ("len(%s)", name) : g_strdup (name);
  g_autofree char *equals = g_strconcat (name, " == ", NULL);

  if (variable->type->element || imm_type_is_number (variable->type)) {
    g_ptr_array_add (list, g_strconcat (measure, " == 0", NULL));
    g_ptr_array_add (list, g_strconcat (measure, " > 1", NULL));
  } else if (!imm_type_is_object (variable->type)) {
    add_values (list, equals, variable->type, "");
  }
}

/* The path is empty, or ends in a dot. */
static void
add_conditions (GPtrArray *list, const char *path, const ImmModel *model, guint depth)
{
  if (model->kind == IMM_MODEL_ATOMIC) {
    g_autofree char *equals = g_strconcat (path, "phase == ", NULL);

    if (model->atomic.phases && model->atomic.phases->n_members > 1)
      add_values (list, equals, model->atomic.phases, "");
    for (guint i = 0; i < model->n_public_variables; i++)
      add_variable (list, path, &model->variables[i]);
  }
  for (guint i = 0; model->kind == IMM_MODEL_COUPLED && i < model->coupled.n_components; i++) {
    const ImmComponentName *component = &model->coupled.components[i];
    g_autofree char *inner =
        g_strconcat (path, component->name, component->is_array ? "[0]." : ".", NULL);

    if (component->n_candidates > 0 && depth < MOST_DEPTH && list->len < MOST_LISTED)
      add_conditions (list, inner, component->candidates[0], depth + 1);
  }
}

GStrv
imm_list_simple_conditions (const ImmModel *model)
{
  GPtrArray *list = g_ptr_array_new ();

  add_conditions (list, "", model, 0);
  return finish_list (list);
}

static gboolean
require (const char *text, const char *plea, GError **error)
{
  if (!text)
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED, plea);
  return text != NULL;
}

/* A line for each port. What cannot be read as a list stays one line, for the checker to explain.
 */
static void
add_offers (GPtrArray *lines, const ImmPropertyDraft *draft)
{
  g_autofree char *bracketed = g_strconcat ("[", draft->inputs, "]", NULL);
  g_autoptr (ImmSource) source = imm_source_new ("inputs", bracketed);
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = imm_parse_expression (source, ignored);
  const ImmNode *list = syntax->root->n_children > 0 ? syntax->root->children[0] : NULL;
  g_autoptr (GPtrArray) offers = g_ptr_array_new_with_free_func (g_free);

  if (!list || list->kind != IMM_NODE_LIST)
    g_ptr_array_add (offers, g_strdup (draft->inputs));
  for (guint i = 0; list && list->kind == IMM_NODE_LIST && i < list->n_children; i++) {
    g_autofree char *message = imm_span_copy_text (list->children[i]->span);
    g_autofree char *earlier = NULL;
    guint k = 0;

    while (k < offers->len && strncmp (offers->pdata[k], message, strcspn (message, "(") + 1) != 0)
      k++;
    earlier = k < offers->len ? g_ptr_array_steal_index (offers, k) : NULL;
    g_ptr_array_insert (offers, (int) k,
                        g_strconcat (earlier ? earlier : "", earlier ? ", " : "", message, NULL));
  }
  for (guint i = 0; i < offers->len; i++)
    g_ptr_array_add (
        lines, g_strdup_printf ("offer %s every %s", (char *) offers->pdata[i], draft->period));
}

static char *
spell_claim (const ImmPropertyDraft *draft, GError **error)
{
  if (draft->claim == IMM_DRAFT_SAME_AS)
    return require (draft->other_call, _ ("Pick the model to compare with."), error)
               ? g_strconcat ("same as ", draft->other_call, NULL)
               : NULL;
  if (!require (draft->condition, _ ("Pick a condition."), error))
    return NULL;
  if (draft->claim == IMM_DRAFT_NEVER)
    return g_strdup_printf ("always not (%s)", draft->condition);
  if (draft->claim != IMM_DRAFT_LEADS_TO)
    return g_strconcat (draft->claim == IMM_DRAFT_ALWAYS ? "always " : "possibly ",
                        draft->condition, NULL);
  return require (draft->trigger, _ ("Pick the condition that comes first."), error) &&
                 require (draft->within, _ ("Say within what time it must follow."), error)
             ? g_strdup_printf ("%s leads to %s within %s", draft->trigger, draft->condition,
                                draft->within)
             : NULL;
}

ImmPatch *
imm_edit_add_property (const ImmProgram *program, const ImmPropertyDraft *draft, GError **error)
{
  g_autoptr (GPtrArray) lines = g_ptr_array_new_null_terminated (0, g_free, TRUE);
  g_autofree char *claim = NULL, *title = NULL;

  if (!require (draft->call, _ ("Pick a model."), error) ||
      (draft->inputs &&
       !require (draft->period, _ ("Say how often the inputs can arrive."), error)) ||
      !(claim = spell_claim (draft, error)))
    return NULL;
  title = draft->claim == IMM_DRAFT_NEVER ? g_strdup_printf (_ ("never %s"), draft->condition)
                                          : g_strdup (claim);
  if (draft->inputs)
    add_offers (lines, draft);
  if (draft->any_order)
    g_ptr_array_add (lines, g_strdup ("any order"));
  g_ptr_array_add (lines, g_steal_pointer (&claim));
  if (draft->until)
    g_ptr_array_add (lines, g_strconcat ("until ", draft->until, NULL));
  return imm_edit_write_study (program, NULL,
                               &(ImmStudyText){ "property", draft->title ? draft->title : title,
                                                draft->call, (const char *const *) lines->pdata },
                               error);
}
