/* Copying and pasting components, as the text of their statements. */
#include "edit/coupled/arranging.h"
#include "edit/coupled/dependencies.h"
#include "edit/coupled/inheritance.h"

#include <glib/gi18n.h>
#include <string.h>

/* Pasted text is parsed as the body of a model. */
#define OPENING "coupled Pasted {\n"
#define CLOSING "\n}"

static gboolean
is_among (const ImmNode *end, const char *const *names)
{
  const char *component = imm_end_get_component (end);

  return component != NULL && g_strv_contains (names, component);
}

/* FALSE if none of them joins two of the components. */
static gboolean
copy_couplings (GString *text, const ImmNode *statement, const char *const *names)
{
  const ImmNode *targets = statement->children[1];
  g_autoptr (GPtrArray) kept = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; is_among (statement->children[0], names) && i < targets->n_children; i++)
    if (is_among (targets->children[i], names))
      g_ptr_array_add (kept, imm_span_copy_text (targets->children[i]->span));
  if (kept->len > 0) {
    g_autofree char *source = imm_span_copy_text (statement->children[0]->span);
    g_autofree char *list = imm_join_items (kept);
    g_autofree char *tail = imm_span_copy_text (imm_coupling_get_tail (statement));
    g_string_append_printf (text, "%s %s -> %s%s\n", statement->name, source, list, tail);
  }
  return kept->len > 0;
}

static gboolean
joins_only (const ImmNode *statement, const char *const *names)
{
  g_autoptr (GPtrArray) couplings = imm_node_collect (statement, IMM_NODE_COUPLE);
  g_autoptr (GPtrArray) components = imm_node_collect (statement, IMM_NODE_COMPONENT);

  for (guint i = 0; i < couplings->len; i++) {
    const ImmNode *coupling = couplings->pdata[i];
    for (guint t = 0; t < coupling->children[1]->n_children; t++)
      if (!is_among (coupling->children[0], names) ||
          !is_among (coupling->children[1]->children[t], names))
        return FALSE;
  }
  return couplings->len > 0 && components->len == 0;
}

char *
imm_edit_copy (ImmEdit *self, const char *const *names, GError **error)
{
  if (self->model->kind != IMM_MODEL_COUPLED) {
    imm_edit_refuse (self, NULL, error, _ ("The parts of a cell space cannot be edited."));
    return NULL;
  }
  for (guint i = 0; names[i] != NULL; i++)
    if (imm_edit_find_plain_component (self, names[i], error) == NULL)
      return NULL;

  const ImmNode *body = imm_model_get_body (self->model);
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GPtrArray) copied = g_ptr_array_new ();
  for (guint i = 0; i < body->n_children; i++) {
    const ImmNode *member = body->children[i];
    if (member->kind == IMM_NODE_COUPLE) {
      if (copy_couplings (text, member, names) && imm_coupling_has_clauses (member))
        g_ptr_array_add (copied, (gpointer) member);
    } else if (imm_node_is_arrangement (member)) {
      g_autofree char *line = imm_node_copy_text (member);

      if (imm_edit_takes_along (self, member, names))
        g_string_append_printf (text, "%s\n", line);
    } else if (member->kind == IMM_NODE_COMPONENT ? g_strv_contains (names, member->name)
                                                  : joins_only (member, names)) {
      g_autofree char *statement = imm_unindent (imm_span_copy_text (member->span), member->span);
      g_string_append_printf (text, "%s\n", statement);
      g_ptr_array_add (copied, (gpointer) member);
    }
  }
  return imm_edit_add_dependencies (self, copied, text->str);
}

static void
rename_head (ImmPatch *rewrite, const ImmNode *head, GHashTable *new_names)
{
  const char *name = head->name != NULL ? g_hash_table_lookup (new_names, head->name) : NULL;

  if (name != NULL)
    imm_patch_replace (rewrite, head->name_span.start, head->name_span.end, name);
}

static gboolean
is_end (const ImmNode *node)
{
  const ImmNode *owner = node->parent;

  if (owner->kind == IMM_NODE_ROUTE)
    return TRUE;
  return owner->kind == IMM_NODE_GROUP
             ? owner->parent->kind == IMM_NODE_COUPLE
             : owner->kind == IMM_NODE_COUPLE && owner->children[IMM_COUPLE_NODE_SOURCE] == node;
}

static void
give_fresh_names (ImmEdit *self, ImmPatch *rewrite, const ImmNode *body, GPtrArray *components)
{
  g_autoptr (GHashTable) taken = imm_edit_list_names (self);
  g_autoptr (GHashTable) new_names = g_hash_table_new (g_str_hash, g_str_equal);
  g_autoptr (GHashTable) renamed = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) fields = imm_node_collect (body, IMM_NODE_FIELD);
  g_autoptr (GPtrArray) shows = imm_node_collect (body, IMM_NODE_SHOW);

  for (guint i = 0; i < components->len; i++) {
    const ImmNode *component = components->pdata[i];
    if (!g_hash_table_contains (new_names, component->name)) {
      char *name = imm_name_not_in (taken, component->name);
      g_ptr_array_add (self->made, name);
      g_hash_table_add (taken, name);
      g_hash_table_insert (new_names, (gpointer) component->name, name);
    }
    rename_head (rewrite, component, new_names);
  }
  for (guint i = 0; i < shows->len; i++)
    rename_head (rewrite, ((const ImmNode *) shows->pdata[i])->children[IMM_SHOW_NODE_BOX],
                 new_names);
  for (guint i = 0; i < fields->len; i++) {
    const ImmNode *field = fields->pdata[i], *head = imm_end_get_head (field);
    if ((is_end (field) || imm_node_find_condition (field) != NULL) &&
        g_hash_table_add (renamed, (gpointer) head))
      rename_head (rewrite, head, new_names);
  }
}

static void
move_to (ImmPatch *rewrite, const ImmNode *body, GPtrArray *components, const ImmPlace *place)
{
  const ImmNode *first = components->pdata[0];
  ImmPlace corner;
  ImmPlace old;

  if (!imm_components_get_corner (components, &corner)) {
    if (components->len == 1 && first->children[IMM_COMPONENT_NODE_INDEX] == NULL &&
        first->children[IMM_COMPONENT_NODE_PLACE] == NULL)
      imm_patch_set_place (rewrite, first, place->x, place->y);
    return;
  }
  for (guint i = 0; i < components->len; i++)
    if (!imm_node_is_arrangement (components->pdata[i]) &&
        imm_component_get_place (components->pdata[i], &old))
      imm_patch_set_place (rewrite, components->pdata[i], old.x - corner.x + place->x,
                           old.y - corner.y + place->y);
  for (guint i = 0; i < body->n_children; i++)
    if (imm_node_is_arrangement (body->children[i]))
      imm_patch_shift_arrangement (rewrite, body->children[i], place->x - corner.x,
                                   place->y - corner.y);
}

static char *
prepare (ImmEdit *self, const char *text, const ImmPlace *place, GError **error)
{
  g_autofree char *wrapped = g_strconcat (OPENING, text, CLOSING, NULL);
  g_autoptr (ImmSource) source = imm_source_new ("", wrapped);
  g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = imm_parse (source, problems);
  g_autoptr (GPtrArray) components = imm_node_collect (syntax->root, IMM_NODE_COMPONENT);
  g_autoptr (GPtrArray) annotations = imm_node_collect (syntax->root, IMM_NODE_ANNOTATION);

  if (problems->n_errors > 0 || syntax->root->n_children != 1 ||
      components->len + annotations->len == 0) {
    imm_edit_refuse (self, NULL, error, _ ("The clipboard holds no components."));
    return NULL;
  }

  g_autoptr (ImmPatch) rewrite = imm_patch_new (syntax);
  imm_patch_replace (rewrite, 0, strlen (OPENING), "");
  imm_patch_replace (rewrite, source->length - strlen (CLOSING), source->length, "");
  give_fresh_names (self, rewrite, syntax->root, components);
  g_ptr_array_extend (components, annotations, NULL, NULL);
  if (place != NULL)
    move_to (rewrite, imm_model_node_get_members (syntax->root->children[0]), components, place);
  return g_strstrip (imm_patch_apply (rewrite));
}

ImmPatch *
imm_edit_paste (ImmEdit *self, const char *text, const ImmPlace *place, GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);
  g_autofree char *body = patch != NULL ? imm_edit_bring_dependencies (self, patch, text) : NULL;
  g_autofree char *statements = patch != NULL ? prepare (self, body, place, error) : NULL;

  if (statements == NULL)
    return NULL;
  imm_edit_insert_in_order (self, patch,
                            self->made->len == 0        ? IMM_NODE_ANNOTATION
                            : strchr (statements, '\n') ? IMM_NODE_COUPLE
                                                        : IMM_NODE_COMPONENT,
                            statements);

  /* They may come from a file that uses the library. */
  g_autoptr (ImmProgram) as_it_is = imm_patch_check (patch, self->program, NULL);
  if (as_it_is != NULL)
    return g_steal_pointer (&patch);
  imm_patch_add_use (patch, imm_edit_get_syntax (self), "std", TRUE);
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}
