/* Moves components into a new coupled model. It gets one port for each source whose values cross
 * its boundary, so that every path is kept and none is added. */
#include "edit/coupled/arranging.h"
#include "edit/coupled/inheritance.h"
#include "edit/coupled/order.h"

#include <glib/gi18n.h>

typedef struct {
  ImmEdit *edit;
  ImmPatch *patch;
  const char *const *names;
  const char *name;        /* of the new component */
  const ImmNode *replaced; /* the statement whose place it takes */

  GHashTable *taken;     /* names in the new model */
  GHashTable *port_for;  /* from a source's text to its port's name */
  GHashTable *lost_ends; /* of the old model */
  GPtrArray *moved;      /* ImmNode: all that is copied into the new model */
  GString *inputs;
  GString *outputs;
  GString *components;
  GString *couplings;
  GString *arrangement;
} Grouping;

static void
clear_grouping (Grouping *self)
{
  g_hash_table_unref (self->taken);
  g_hash_table_unref (self->port_for);
  g_hash_table_unref (self->lost_ends);
  g_ptr_array_unref (self->moved);
  g_string_free (self->inputs, TRUE);
  g_string_free (self->outputs, TRUE);
  g_string_free (self->components, TRUE);
  g_string_free (self->couplings, TRUE);
  g_string_free (self->arrangement, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Grouping, clear_grouping)

static gboolean
is_grouped (const Grouping *self, const char *name)
{
  return name != NULL && g_strv_contains (self->names, name);
}

static gboolean
is_inside (const Grouping *self, const ImmNode *end)
{
  return is_grouped (self, imm_end_get_component (end));
}

static char *
copy_moved (Grouping *self, const ImmNode *node)
{
  g_ptr_array_add (self->moved, (gpointer) node);
  return imm_span_copy_text (node->span);
}

/* Its comments go with it. */
static void
move_statement (Grouping *self, const ImmNode *statement, GString *to)
{
  ImmNode whole = { .span = imm_patch_find_annotated (self->patch, statement) };
  g_autofree char *text = imm_unindent (imm_span_copy_text (whole.span), whole.span);

  g_ptr_array_add (self->moved, (gpointer) statement);
  g_string_append_printf (to, "%s\n", text);
  if (statement == self->replaced)
    return;
  imm_patch_replace (self->patch, whole.span.start, whole.span.end, "");
  whole.span.start = whole.span.end;
  imm_patch_remove_statement (self->patch, &whole);
}

/* An empty box can send anything, so there the targets decide. */
static const ImmType *
find_port_type (const Grouping *self, const ImmNode *statement)
{
  const ImmNode *targets = statement->children[1];
  const ImmType *type = imm_end_get_type (self->edit->model, statement->children[0], TRUE);

  for (guint i = 0; i < targets->n_children && type == NULL; i++) {
    type = imm_end_get_type (self->edit->model, targets->children[i], FALSE);
    type = type == &imm_type_none ? NULL : type;
  }
  return type != NULL ? type : &imm_type_none;
}

/* An input is named after where it leads, and an output after where it comes from. */
static const char *
get_port (Grouping *self, const ImmNode *statement, const ImmNode *namesake, gboolean *is_new)
{
  g_autofree char *source = imm_span_copy_text (statement->children[0]->span);
  gboolean is_output = is_inside (self, statement->children[0]);
  char *name = g_hash_table_lookup (self->port_for, source);

  *is_new = name == NULL;
  if (name == NULL) {
    const ImmType *type = find_port_type (self, statement);
    name = imm_name_not_in (self->taken, namesake->name);
    g_hash_table_add (self->taken, name);
    g_hash_table_insert (self->port_for, g_steal_pointer (&source), name);
    g_string_append_printf (is_output ? self->outputs : self->inputs, "%s %s%s%s\n",
                            is_output ? "outport" : "inport", name,
                            type->kind == IMM_TYPE_NONE ? "" : ": ",
                            type->kind == IMM_TYPE_NONE ? "" : type->name);
  }
  return name;
}

static void
split_coupling (Grouping *self, const ImmNode *statement)
{
  const ImmNode *source = statement->children[0];
  const ImmNode *targets = statement->children[1];
  gboolean leaves = is_inside (self, source);
  g_autoptr (GPtrArray) inner = g_ptr_array_new_with_free_func (g_free);
  const ImmNode *crossing = leaves ? source : NULL;
  gboolean is_new;

  for (guint i = 0; i < targets->n_children; i++)
    if (is_inside (self, targets->children[i])) {
      g_ptr_array_add (inner, copy_moved (self, targets->children[i]));
      g_hash_table_add (self->lost_ends, (gpointer) targets->children[i]);
      crossing = crossing != NULL ? crossing : targets->children[i];
    }

  const char *port = get_port (self, statement, crossing, &is_new);
  g_autofree char *outer = g_strconcat (self->name, ".", port, NULL);
  if (leaves || is_new) {
    g_hash_table_remove (self->lost_ends, crossing);
    imm_patch_replace_node (self->patch, crossing, outer);
  }
  if (leaves && is_new)
    g_ptr_array_add (inner, g_strdup (port));

  g_autofree char *from = leaves ? copy_moved (self, source) : g_strdup (port);
  g_autofree char *to = imm_join_items (inner);
  if (inner->len > 0)
    g_string_append_printf (self->couplings, "couple %s -> %s\n", from, to);
}

/* Counts the ends and declarations below a statement that are outside, and inside. */
static void
count_sides (const Grouping *self, const ImmNode *statement, guint counts[2])
{
  g_autoptr (GPtrArray) couplings = imm_node_collect (statement, IMM_NODE_COUPLE);
  g_autoptr (GPtrArray) components = imm_node_collect (statement, IMM_NODE_COMPONENT);

  for (guint i = 0; i < components->len; i++)
    counts[is_grouped (self, ((const ImmNode *) components->pdata[i])->name)]++;
  for (guint i = 0; i < couplings->len; i++) {
    const ImmNode *coupling = couplings->pdata[i];
    counts[is_inside (self, coupling->children[0])]++;
    for (guint t = 0; t < coupling->children[1]->n_children; t++)
      counts[is_inside (self, coupling->children[1]->children[t])]++;
  }
}

static gboolean
sort_members (Grouping *self, GError **error)
{
  const ImmNode *body = imm_model_get_body (self->edit->model);

  for (guint i = 0; i < body->n_children; i++) {
    const ImmNode *member = body->children[i];
    guint counts[2] = { 0, 0 };
    count_sides (self, member, counts);
    if (imm_edit_takes_along (self->edit, member, self->names))
      move_statement (self, member, self->arrangement);
    if (counts[TRUE] == 0)
      continue;
    if (counts[FALSE] == 0)
      move_statement (self, member,
                      member->kind == IMM_NODE_COMPONENT ? self->components : self->couplings);
    else if (!imm_is_plain_coupling (member, body))
      return imm_edit_refuse_generated (self->edit, member, error);
    else if (imm_coupling_has_clauses (member))
      return imm_edit_refuse_clauses (self->edit, member, error);
    else
      split_coupling (self, member);
  }
  imm_patch_remove_ends (self->patch, body, self->lost_ends);
  return TRUE;
}

/* Selection goes level by level, so the group takes one rank, and its members share that out. */
static gboolean
split_select (Grouping *self, GError **error)
{
  g_autoptr (GPtrArray) items = imm_edit_list_select_items (self->edit, self->edit->model, error);

  if (items == NULL)
    return FALSE;

  g_autoptr (GPtrArray) rest = imm_list_unselected (self->edit->model, items);
  g_autoptr (GPtrArray) outer = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) inner = g_ptr_array_new_with_free_func (g_free);
  const char *intruder = NULL;
  gboolean has_begun = FALSE;
  for (guint i = 0; i < items->len + rest->len; i++) {
    const ImmNode *item = i < items->len ? items->pdata[i] : NULL;
    const char *name = item != NULL ? imm_end_get_head (item)->name : rest->pdata[i - items->len];
    if (!is_grouped (self, name)) {
      intruder = has_begun && intruder == NULL ? name : intruder;
      if (item != NULL)
        g_ptr_array_add (outer, imm_span_copy_text (item->span));
      continue;
    }
    if (intruder != NULL && self->edit->is_classic)
      return imm_edit_refuse (
          self->edit, NULL, error,
          _ ("Grouping would change the select order, because “%s” comes between "
             "these components in it. Select it too, or reorder them first."),
          intruder);
    if (item != NULL && !has_begun)
      g_ptr_array_add (outer, g_strdup (self->name));
    if (item != NULL)
      g_ptr_array_add (inner, copy_moved (self, item));
    has_begun = TRUE;
  }
  if (inner->len > 0) {
    g_autofree char *list = imm_join_items (inner);
    g_string_append_printf (self->couplings, "select %s\n", list);
    imm_patch_set_select (self->patch, self->edit->model, outer);
  }
  return TRUE;
}

static gboolean
is_moved (const Grouping *self, ImmSpan span)
{
  for (guint i = 0; i < self->moved->len; i++)
    if (imm_node_contains (self->moved->pdata[i], span))
      return TRUE;
  return FALSE;
}

/* What the moved text takes from the old model becomes a parameter of the same name. */
static gboolean
find_parameters (Grouping *self, GPtrArray *parameters, GPtrArray *arguments, GError **error)
{
  const GArray *references = self->edit->program->references;

  for (guint i = 0; i < references->len; i++) {
    const ImmReference *reference = &g_array_index (references, ImmReference, i);
    const ImmNode *declaration = reference->declaration;
    if (declaration == NULL || !imm_node_contains (self->edit->model->node, declaration->span) ||
        !is_moved (self, reference->span) || is_moved (self, declaration->span) ||
        g_ptr_array_find_with_equal_func (arguments, declaration->name, g_str_equal, NULL))
      continue;
    if (reference->type == NULL || reference->kind == IMM_SYMBOL_FUNCTION ||
        reference->kind == IMM_SYMBOL_TYPE ||
        (declaration->kind == IMM_NODE_LET && declaration->span.start > self->replaced->span.start))
      return imm_edit_refuse (
          self->edit, declaration, error,
          _ ("These components need “%s”, which cannot be passed to a new model."),
          declaration->name);
    g_ptr_array_add (parameters,
                     g_strconcat (declaration->name, ": ", reference->type->name, NULL));
    g_ptr_array_add (arguments, (gpointer) declaration->name);
  }
  return TRUE;
}

static gboolean
declare (Grouping *self, const char *type_name, GPtrArray *components, GError **error)
{
  g_autoptr (GPtrArray) parameters = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) arguments = g_ptr_array_new ();

  if (!find_parameters (self, parameters, arguments, error))
    return FALSE;

  g_autofree char *declared = imm_join_items (parameters);
  g_autoptr (GString) text = g_string_new (NULL);
  g_string_printf (text, parameters->len > 0 ? "coupled %s(%s) {\n" : "coupled %s%s {\n", type_name,
                   declared);
  g_string_append_printf (text, "%s%s%s%s%s", self->inputs->str, self->outputs->str,
                          self->components->str, self->couplings->str, self->arrangement->str);
  g_string_replace (g_string_truncate (text, text->len - 1), "\n", "\n  ", 0);
  imm_patch_add_declaration (self->patch, self->edit->model->node,
                             g_string_append (text, "\n}")->str);

  ImmPlace corner;
  ImmSpan replaced = imm_patch_find_annotated (self->patch, self->replaced);
  g_autofree char *given = imm_join_items (arguments);
  g_autofree char *at =
      imm_spell_place (imm_components_get_corner (components, &corner) ? &corner : NULL);
  g_autofree char *statement =
      g_strdup_printf ("component %s = %s(%s)%s", self->name, type_name, given, at);
  imm_patch_replace (self->patch, replaced.start, replaced.end, statement);
  return TRUE;
}

/* Tests and the like reach the components through the new one. */
static void
lengthen_paths (Grouping *self, GPtrArray *components)
{
  const ImmProgram *program = self->edit->program;
  g_autoptr (GHashTable) done = g_hash_table_new (NULL, NULL);
  g_autofree char *step = g_strconcat (self->name, ".", NULL);

  for (guint i = 0; i < program->references->len; i++) {
    const ImmReference *reference = &g_array_index (program->references, ImmReference, i);

    if (reference->span.source == self->patch->source &&
        !imm_node_contains (self->edit->model->node, reference->span) &&
        g_ptr_array_find (components, reference->declaration, NULL) &&
        g_hash_table_add (done, GUINT_TO_POINTER (reference->span.start)))
      imm_patch_insert (self->patch, reference->span.start, step);
  }
}

/* Ports must not take the name of anything that the components are called or may read. */
static GHashTable *
list_reserved_names (const ImmModel *model, GPtrArray *components)
{
  GHashTable *names = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < model->n_parameters; i++)
    g_hash_table_add (names, (gpointer) model->parameters[i].name);
  for (guint i = 0; i < components->len; i++) {
    g_autoptr (GPtrArray) read = imm_node_collect (components->pdata[i], IMM_NODE_NAME);
    g_ptr_array_add (read, components->pdata[i]);
    for (guint n = 0; n < read->len; n++)
      g_hash_table_add (names, (gpointer) ((const ImmNode *) read->pdata[n])->name);
  }
  return names;
}

ImmPatch *
imm_edit_group (ImmEdit *self, const char *const *names, const char *type_name, GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);
  g_autoptr (GPtrArray) components = g_ptr_array_new ();

  if (patch == NULL || !imm_check_name (type_name, error))
    return NULL;
  if (self->model->node->children[IMM_MODEL_NODE_TYPE_PARAMETERS]->n_children > 0) {
    imm_edit_refuse (self, self->model->node, error,
                     _ ("“%s” takes a type, so this change has to be made in its text."),
                     self->model->node->name);
    return NULL;
  }
  if (self->is_classic && self->model->base != NULL) {
    imm_edit_refuse (self, self->model->node, error,
                     _ ("The select order of “%s” has inherited components, so this change has to "
                        "be made in its text."),
                     self->model->node->name);
    return NULL;
  }
  for (guint i = 0; names[i] != NULL; i++) {
    g_ptr_array_add (components, (gpointer) imm_edit_find_plain_component (self, names[i], error));
    if (components->pdata[i] == NULL ||
        !imm_edit_check_unshared (self, components->pdata[i], error))
      return NULL;
  }

  g_autofree char *stem = imm_name_for_component (type_name);
  g_ptr_array_add (self->made, imm_edit_choose_name (self, stem));
  g_auto (Grouping) grouping = {
    .edit = self,
    .patch = patch,
    .names = names,
    .name = self->made->pdata[0],
    .replaced = imm_edit_find_group_position (self, names, error),
    .taken = list_reserved_names (self->model, components),
    .port_for = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free),
    .lost_ends = g_hash_table_new (NULL, NULL),
    .moved = g_ptr_array_new (),
    .inputs = g_string_new (NULL),
    .outputs = g_string_new (NULL),
    .components = g_string_new (NULL),
    .couplings = g_string_new (NULL),
    .arrangement = g_string_new (NULL),
  };
  if (grouping.replaced == NULL || !sort_members (&grouping, error) ||
      !split_select (&grouping, error) || !declare (&grouping, type_name, components, error))
    return NULL;
  lengthen_paths (&grouping, components);
  patch = imm_edit_finish (self, g_steal_pointer (&patch), error);
  for (guint i = 0; patch == NULL && i < components->len; i++)
    imm_edit_blame_condition (self, components->pdata[i], error);
  return g_steal_pointer (&patch);
}
