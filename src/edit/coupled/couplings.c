/* Couplings, the model's own ports, removal, and the order of selection. */
#include "edit/coupled/order.h"

#include "edit/coupled/inheritance.h"
#include "edit/port-sizes.h"
#include "edit/staged-edit.h"

#include <glib/gi18n.h>

char *
imm_explain_misfit (const char *source, const ImmType *from, const char *target,
                    const ImmType *into)
{
  if (imm_type_fits (from, into))
    return NULL;
  if (from->kind == IMM_TYPE_NONE)
    return g_strdup_printf (_ ("%s sends a signal without a value, but %s takes %s."), source,
                            target, into->name);
  return g_strdup_printf (_ ("%s sends %s, but %s takes %s."), source, from->name, target,
                          into->name);
}

static gboolean
is_spelled (const ImmNode *end, const char *text)
{
  g_autofree char *spelled = imm_span_copy_text (end->span);

  return g_str_equal (spelled, text);
}

/* A component under an `if` is not always there to be coupled. */
static gboolean
check_end (ImmEdit *self, const char *end, GError **error)
{
  g_autofree char *name = g_strndup (end, strcspn (end, ".["));
  const ImmComponentName *component = imm_model_find_component (self->model, name);

  if (component == NULL || strchr (end, '.') == NULL)
    return TRUE;
  for (const ImmNode *node = component->node; node != NULL; node = node->parent)
    if (node->kind == IMM_NODE_IF)
      return imm_edit_refuse_generated (self, component->node, error);
  return TRUE;
}

/* In the model, which may be NULL, or in a base of it. */
static gboolean
has_plain_coupling (const ImmModel *model, const char *source, const char *target)
{
  for (const ImmModel *base = model; base != NULL; base = base->base) {
    const ImmNode *body = imm_model_get_body (base);

    for (guint i = 0; i < body->n_children; i++) {
      const ImmNode *statement = body->children[i];
      if (!imm_is_plain_coupling (statement, body) || imm_coupling_has_clauses (statement) ||
          !is_spelled (statement->children[0], source))
        continue;
      for (guint t = 0; t < statement->children[1]->n_children; t++)
        if (is_spelled (statement->children[1]->children[t], target))
          return TRUE;
    }
  }
  return FALSE;
}

static gboolean
add_coupling (ImmEdit *self, ImmPatch *patch, const char *source, const char *target,
              GError **error)
{
  const ImmNode *body = imm_model_get_body (self->model);
  const ImmNode *same_source = NULL;

  if (!check_end (self, source, error) || !check_end (self, target, error))
    return FALSE;
  if (has_plain_coupling (self->model->base, source, target))
    return imm_edit_refuse (self, NULL, error, _ ("%s is already coupled to %s."), source, target);
  for (guint i = 0; i < body->n_children; i++) {
    const ImmNode *statement = body->children[i];
    if (!imm_is_plain_coupling (statement, body) ||
        statement->children[IMM_COUPLE_NODE_FILTER] != NULL ||
        statement->children[IMM_COUPLE_NODE_CONDITION] != NULL ||
        !is_spelled (statement->children[0], source))
      continue;
    same_source = statement->children[1];
    for (guint t = 0; t < same_source->n_children; t++)
      if (is_spelled (same_source->children[t], target))
        return imm_edit_refuse (self, NULL, error, _ ("%s is already coupled to %s."), source,
                                target);
  }

  g_autofree char *statement = g_strdup_printf ("couple %s -> %s", source, target);
  if (same_source != NULL)
    imm_patch_append_item (patch, same_source, target);
  else
    imm_edit_insert_in_order (self, patch, IMM_NODE_COUPLE, statement);
  return TRUE;
}

ImmPatch *
imm_edit_couple (ImmEdit *self, const char *source, const char *target, GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);

  if (patch == NULL || !add_coupling (self, patch, source, target, error))
    return NULL;
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}

/* An end without the value in parentheses that may follow it. */
static ImmNode
get_port_part (const ImmNode *end)
{
  ImmNode part = { .span = end->span };

  if (end->flags & IMM_FLAG_CARRIES)
    part.span.end = end->children[1]->span.start;
  return part;
}

ImmPatch *
imm_edit_reconnect (ImmEdit *self, const ImmNode *target, gboolean changes_source, const char *end,
                    GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);

  if (patch == NULL || !imm_edit_check_own (self, target, error) || !check_end (self, end, error))
    return NULL;

  const ImmNode *statement = target->parent->parent,
                *source = statement->children[IMM_COUPLE_NODE_SOURCE];
  ImmNode part = get_port_part (changes_source ? source : target);
  g_autofree char *kept = imm_node_copy_text (changes_source ? target : source);
  const char *from = changes_source ? end : kept, *to = changes_source ? kept : end;
  if (!imm_is_plain_coupling (statement, imm_model_get_body (self->model))) {
    imm_edit_refuse_generated (self, statement, error);
    return NULL;
  }
  if (!imm_coupling_has_clauses (statement) && has_plain_coupling (self->model, from, to)) {
    imm_edit_refuse (self, NULL, error, _ ("%s is already coupled to %s."), from, to);
    return NULL;
  }
  if (!changes_source || target->parent->n_children == 1) {
    imm_patch_replace_node (patch, &part, end);
  } else {
    g_autofree char *value =
        imm_span_copy_text ((ImmSpan){ source->span.source, part.span.end, source->span.end });
    g_autofree char *tail = imm_span_copy_text (imm_coupling_get_tail (statement));
    g_autofree char *line = g_strdup_printf ("couple %s%s -> %s%s", end, value, kept, tail);

    imm_patch_remove_item (patch, target);
    imm_patch_insert_member (patch, statement->parent, statement, line);
  }
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}

char *
imm_edit_name_index (const ImmModel *model)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (g_str_hash, g_str_equal);
  const ImmNode *lists[] = { model->node->children[IMM_MODEL_NODE_PARAMETERS],
                             imm_model_get_body (model) };

  for (guint i = 0; i < G_N_ELEMENTS (lists); i++)
    for (guint k = 0; k < lists[i]->n_children; k++)
      if (lists[i]->children[k]->kind != IMM_NODE_FOR && lists[i]->children[k]->name != NULL)
        g_hash_table_add (taken, (gpointer) lists[i]->children[k]->name);
  return imm_name_not_in (taken, "i");
}

ImmPatch *
imm_edit_couple_each (ImmEdit *self, const char *loop, const char *source, const char *target,
                      GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);
  g_autofree char *statement = g_strdup_printf ("for %s { couple %s -> %s }", loop, source, target);

  if (patch == NULL || !check_end (self, source, error) || !check_end (self, target, error))
    return NULL;
  imm_edit_insert_in_order (self, patch, IMM_NODE_FOR, statement);
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}

/* Ports */

static char *
spell_port_type (ImmEdit *self, const char *type, GError **error)
{
  if (type == NULL)
    return g_strdup ("");
  if (g_regex_match_simple ("^\\w+(<[\\w<>, ]+>)?$", type, G_REGEX_DOLLAR_ENDONLY, 0))
    return g_strconcat (": ", type, NULL);
  imm_edit_refuse (self, NULL, error,
                   _ ("“%s” is not a type. Types look like int, Job or list<real>."), type);
  return NULL;
}

static char *
choose_port_name (const ImmModel *model, const char *stem)
{
  g_autoptr (GHashTable) taken = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < model->n_inputs; i++)
    g_hash_table_add (taken, (gpointer) model->inputs[i].name);
  for (guint i = 0; i < model->n_outputs; i++)
    g_hash_table_add (taken, (gpointer) model->outputs[i].name);
  for (guint i = 0; i < model->n_parameters; i++)
    g_hash_table_add (taken, (gpointer) model->parameters[i].name);
  for (guint i = 0; i < model->coupled.n_components; i++)
    g_hash_table_add (taken, (gpointer) model->coupled.components[i].name);
  return imm_name_not_in (taken, stem);
}

ImmPatch *
imm_edit_add_port (ImmEdit *self, gboolean is_input, const char *name, const char *type,
                   const char *end, GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);
  g_autofree char *typed = NULL;

  if (patch == NULL || !imm_check_name (name, error) ||
      (typed = spell_port_type (self, type, error)) == NULL)
    return NULL;

  char *unique = choose_port_name (self->model, name);
  g_autofree char *statement = g_strconcat (is_input ? "inport " : "outport ", unique, typed, NULL);
  g_ptr_array_add (self->made, unique);
  imm_edit_insert_in_order (self, patch, is_input ? IMM_NODE_INPORT : IMM_NODE_OUTPORT, statement);
  if (end != NULL &&
      !add_coupling (self, patch, is_input ? unique : end, is_input ? end : unique, error))
    return NULL;
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}

ImmPatch *
imm_edit_set_port_type (ImmEdit *self, const ImmPort *port, const char *type, GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);
  g_autofree char *typed = patch != NULL ? spell_port_type (self, type, error) : NULL;
  ImmNode after_name = { .span = port->node->span };

  if (typed == NULL || !imm_edit_check_own (self, port->node, error))
    return NULL;
  after_name.span.start = imm_port_node_find_name_end (port->node);
  after_name.span.end = imm_node_find_end_before_place (port->node);
  imm_patch_replace_node (patch, &after_name, typed);
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}

ImmPatch *
imm_edit_set_port_size (ImmEdit *self, const ImmPort *port, const char *size, GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);

  if (patch == NULL || !imm_edit_check_own (self, port->node, error) ||
      !imm_check_expression (size, error))
    return NULL;
  imm_patch_set_port_size (patch, self->program, port->node, size);
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}

/* Removal */

/* The end of a coupling, or the item of a `select`, that a node is part of. */
static const ImmNode *
find_end (const ImmNode *node)
{
  if (imm_node_find_condition (node) != NULL)
    return NULL;
  for (; node != NULL && node->parent != NULL; node = node->parent) {
    const ImmNode *owner =
        node->parent->kind == IMM_NODE_GROUP ? node->parent->parent : node->parent;
    if (owner != NULL && (owner->kind == IMM_NODE_COUPLE || owner->kind == IMM_NODE_SELECT))
      return node;
  }
  return NULL;
}

static void
find_ends_that_name (const ImmEdit *self, const ImmNode *declaration, GHashTable *ends)
{
  const ImmSyntax *syntax = imm_edit_get_syntax (self);

  for (guint i = 0; i < self->program->references->len; i++) {
    const ImmReference *reference = &g_array_index (self->program->references, ImmReference, i);
    if (reference->declaration != declaration || reference->span.source != syntax->source)
      continue;

    const ImmNode *end = find_end (imm_syntax_find_node (syntax, reference->span.start));
    if (end != NULL)
      g_hash_table_add (ends, (gpointer) end);
  }
}

/* A target of the kind of line that imm_edit_couple_each () writes. */
static gboolean
wires_an_array (const ImmEdit *self, const ImmNode *target)
{
  const ImmNode *statement = target->parent->parent, *loop = statement->parent->parent;

  return loop->kind == IMM_NODE_FOR && loop->parent == imm_model_get_body (self->model) &&
         g_str_equal (statement->name, "couple") &&
         (imm_node_get_member (target) != NULL ||
          imm_node_get_member (statement->children[0]) != NULL);
}

static gboolean
check_removable (ImmEdit *self, const ImmNode *node, GError **error)
{
  if (!imm_edit_check_own (self, node, error))
    return FALSE;
  if (node->kind == IMM_NODE_COMPONENT)
    return imm_edit_find_plain_component (self, node->name, error) != NULL;
  if (node->kind == IMM_NODE_INPORT || node->kind == IMM_NODE_OUTPORT ||
      node->kind == IMM_NODE_ANNOTATION ||
      imm_is_plain_coupling (node->parent->parent, imm_model_get_body (self->model)) ||
      wires_an_array (self, node))
    return TRUE;
  return imm_edit_refuse_generated (self, node->parent->parent, error);
}

ImmPatch *
imm_edit_remove (ImmEdit *self, const ImmNode *const *nodes, guint n_nodes, GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);
  g_autoptr (GHashTable) ends = g_hash_table_new (NULL, NULL);
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  if (patch == NULL)
    return NULL;
  for (guint i = 0; i < n_nodes; i++) {
    if (!check_removable (self, nodes[i], error))
      return NULL;
    if (nodes[i]->parent != imm_model_get_body (self->model)) {
      g_hash_table_add (ends, (gpointer) nodes[i]);
    } else if (g_hash_table_add (seen, (gpointer) nodes[i])) {
      if (!imm_model_is_replacement (self->model, nodes[i]))
        find_ends_that_name (self, nodes[i], ends);
      imm_patch_remove_statement (patch, nodes[i]);
    }
  }
  imm_patch_remove_ends (patch, imm_edit_get_syntax (self)->root, ends);
  patch = imm_edit_finish (self, g_steal_pointer (&patch), error);
  for (guint i = 0; patch == NULL && i < n_nodes; i++)
    imm_edit_blame_condition (self, nodes[i], error);
  return g_steal_pointer (&patch);
}

/* Selection */

ImmPatch *
imm_edit_set_select (ImmEdit *self, const char *const *order, GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);

  if (patch == NULL)
    return NULL;

  const ImmNode *body = imm_model_get_body (self->model);
  g_autoptr (GPtrArray) old = imm_node_collect (body, IMM_NODE_SELECT);
  for (guint i = 0; i < old->len; i++)
    if (((const ImmNode *) old->pdata[i])->parent != body) {
      imm_edit_refuse (self, old->pdata[i], error,
                       _ ("The order is made by a rule, so it has to be changed in the text."));
      return NULL;
    }

  g_autoptr (GPtrArray) texts = g_ptr_array_new ();
  for (guint i = 0; order[i] != NULL; i++) {
    g_autofree char *end = g_strconcat (order[i], ".", NULL);
    if (!check_end (self, end, error))
      return NULL;
    g_ptr_array_add (texts, (gpointer) order[i]);
  }
  imm_patch_set_select (patch, self->model, texts);
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}
