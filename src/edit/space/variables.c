#include "edit/space/variables.h"

#include <glib/gi18n.h>

#include "edit/names.h"
#include "edit/space/member-order.h"

static const char *const view_arguments[IMM_N_ROW_FIELDS] = {
  [IMM_ROW_COLORS] = "colors",
  [IMM_ROW_LOW] = "low",
  [IMM_ROW_HIGH] = "high",
  [IMM_ROW_RELIEF] = "relief",
};

static const ImmNode *
find_declaration (const ImmNode *model, const char *name)
{
  const ImmNode *node = imm_space_node_find (model, IMM_NODE_VAR, name);

  node = node ? node : imm_space_node_find (model, IMM_NODE_STATE, name);
  return node ? node : imm_space_node_find (model, IMM_NODE_FLOW, name);
}

static gboolean
is_port_of (const ImmNode *member, const char *variable)
{
  return (member->kind == IMM_NODE_INPORT || member->kind == IMM_NODE_OUTPORT) &&
         member->children[1] && g_str_equal (member->children[1]->name, variable);
}

static const ImmNode *
find_port (const ImmNode *model, ImmRowField field, const char *variable)
{
  const ImmNode *members = imm_model_node_get_members (model), *port = NULL;
  ImmNodeKind kind = field == IMM_ROW_INPUT ? IMM_NODE_INPORT : IMM_NODE_OUTPORT;

  for (guint i = 0; i < members->n_children; i++) {
    if (members->children[i]->kind == kind && is_port_of (members->children[i], variable))
      port = members->children[i];
  }
  return port;
}

ImmVariableRow
imm_variable_row_read (const ImmModel *model, const ImmVariable *variable)
{
  const ImmNode *view = imm_space_node_find (model->node, IMM_NODE_VIEW, variable->name);
  ImmVariableRow self = { variable->kind == IMM_VARIABLE_VAR     ? IMM_ROW_VAR
                          : variable->kind == IMM_VARIABLE_STATE ? IMM_ROW_STATE
                          : variable->lasting                    ? IMM_ROW_LASTING_FLOW
                                                                 : IMM_ROW_FLOW,
                          { g_strdup (variable->name) } };

  for (ImmRowField field = IMM_ROW_TYPE; field < IMM_N_ROW_FIELDS; field++) {
    const ImmNode *node;

    if (field <= IMM_ROW_QUANTUM)
      self.fields[field] = imm_node_copy_text (variable->node->children[field - IMM_ROW_TYPE]);
    else if (field <= IMM_ROW_OUTPUT && (node = find_port (model->node, field, variable->name)))
      self.fields[field] = g_strdup (node->name);
    else if (view && view_arguments[field] &&
             (node = imm_node_find_child (view->children[0], IMM_NODE_ARGUMENT,
                                          view_arguments[field])))
      self.fields[field] = imm_node_copy_text (node->children[0]);
  }
  return self;
}

void
imm_variable_row_clear (ImmVariableRow *self)
{
  for (int field = 0; field < IMM_N_ROW_FIELDS; field++)
    g_clear_pointer (&self->fields[field], g_free);
}

static gboolean
check_fields (const ImmVariableRow *variable, GError **error)
{
  if (!variable->fields[IMM_ROW_NAME] || !variable->fields[IMM_ROW_TYPE]) {
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                         _ ("A variable needs a name and a type."));
    return FALSE;
  }
  for (ImmRowField field = 0; field < IMM_N_ROW_FIELDS; field++) {
    const char *text = variable->fields[field];
    gboolean is_name = field == IMM_ROW_NAME || field == IMM_ROW_INPUT || field == IMM_ROW_OUTPUT;

    if (text && field != IMM_ROW_TYPE &&
        !(is_name ? imm_check_name (text, error) : imm_check_expression (text, error)))
      return FALSE;
  }
  return TRUE;
}

static gboolean
rename_node (ImmStagedEdit *staged, const ImmProgram *program, const ImmNode *node,
             const char *name, GError **error)
{
  g_autoptr (ImmPatch) patch = NULL;

  if (!node || !name || g_str_equal (node->name, name))
    return TRUE;
  patch = imm_edit_rename (program, node, name, error);
  for (guint i = 0; patch && i < patch->replacements->len; i++) {
    const ImmReplacement *one = &g_array_index (patch->replacements, ImmReplacement, i);

    imm_patch_replace (staged->step, one->start, one->end, one->text);
  }
  return patch != NULL;
}

static gboolean
rename_all (ImmStagedEdit *staged, const ImmProgram *program, const char *name,
            const ImmVariableRow *variable, GError **error)
{
  if (!rename_node (staged, program, find_declaration (staged->model, name),
                    variable->fields[IMM_ROW_NAME], error))
    return FALSE;
  for (ImmRowField field = IMM_ROW_INPUT; field <= IMM_ROW_OUTPUT; field++) {
    if (!rename_node (staged, program, find_port (staged->model, field, name),
                      variable->fields[field], error))
      return FALSE;
  }
  imm_staged_edit_commit (staged);
  return TRUE;
}

static char *
spell_declaration (const ImmVariableRow *variable, const char *type)
{
  static const char *const keywords[] = { "var", "state", "flow", "flow" };
  char *const *fields = variable->fields;
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%s %s: %s", keywords[variable->kind], fields[IMM_ROW_NAME], type);
  if (variable->kind <= IMM_ROW_STATE && fields[IMM_ROW_INITIAL])
    g_string_append_printf (text, " = %s", fields[IMM_ROW_INITIAL]);
  if (variable->kind == IMM_ROW_VAR && fields[IMM_ROW_QUANTUM])
    g_string_append_printf (text, " quantum %s", fields[IMM_ROW_QUANTUM]);
  if (variable->kind == IMM_ROW_LASTING_FLOW)
    g_string_append (text, " lasting");
  return g_string_free (text, FALSE);
}

static void
set_port (ImmStagedEdit *staged, const ImmVariableRow *variable, ImmRowField field)
{
  const char *name = variable->fields[IMM_ROW_NAME], *port = variable->fields[field];
  const ImmNode *old = find_port (staged->model, field, name);
  gboolean is_input = field == IMM_ROW_INPUT;
  g_autofree char *text =
      port ? g_strdup_printf (is_input ? "inport %s -> %s" : "outport %s <- %s", port, name) : NULL;

  if (!old || !port)
    imm_staged_space_set (staged, old, is_input ? IMM_NODE_INPORT : IMM_NODE_OUTPORT, text);
  imm_staged_edit_commit (staged);
}

static void
set_view_argument (ImmStagedEdit *staged, const char *variable, const char *key, const char *value)
{
  const ImmNode *view = imm_space_node_find (staged->model, IMM_NODE_VIEW, variable);
  const ImmNode *old =
      view ? imm_node_find_child (view->children[0], IMM_NODE_ARGUMENT, key) : NULL;
  g_autofree char *old_value = old ? imm_node_copy_text (old->children[0]) : NULL;
  g_autofree char *argument = g_strconcat (key, ": ", value, NULL);
  g_autofree char *statement = g_strdup_printf ("view %s(%s)", variable, argument);

  if (g_strcmp0 (old_value, value) == 0)
    return;
  if (!view)
    imm_staged_space_add (staged, IMM_NODE_VIEW, statement);
  else if (!old)
    imm_patch_append_item (staged->step, view->children[0], argument);
  else if (value)
    imm_patch_replace_node (staged->step, old->children[0], value);
  else if (old->parent->n_children > 1)
    imm_patch_remove_item (staged->step, old);
  else
    imm_staged_space_set (staged, view, IMM_NODE_VIEW, NULL);
  imm_staged_edit_commit (staged);
}

ImmPatch *
imm_edit_set_view_argument (const ImmProgram *program, const ImmModel *model, const char *variable,
                            const char *key, const char *value, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);

  if (!staged)
    return NULL;
  set_view_argument (staged, variable, key, value);
  return imm_staged_edit_finish (staged, error);
}

/* The members of a new enum as they go between its braces; NULL if one is no name. */
static char *
spell_members (const char *list, GError **error)
{
  g_auto (GStrv) members = g_strsplit (list, ",", -1);

  for (char **member = members; *member; member++) {
    if (!imm_check_name (g_strstrip (*member), error))
      return NULL;
  }
  return g_strjoinv (", ", members);
}

static char *
name_enum (const ImmProgram *program, const char *variable)
{
  g_autofree char *stem = g_strdup (variable);

  stem[0] = g_ascii_toupper (stem[0]);
  return imm_unused_global_name (program, g_str_equal (stem, variable) ? "Kind" : stem);
}

ImmPatch *
imm_edit_set_cell_variable (const ImmProgram *program, const ImmModel *model, const char *name,
                            const ImmVariableRow *variable, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  const char *new_name = variable->fields[IMM_ROW_NAME], *type = variable->fields[IMM_ROW_TYPE];
  g_autofree char *members = NULL, *enum_name = NULL, *text = NULL;

  if (!staged || !check_fields (variable, error))
    return NULL;
  if (strchr (type, ',') && !strchr (type, '<')) {
    if (!(members = spell_members (type, error)))
      return NULL;
    type = enum_name = name_enum (program, new_name);
  }
  if (!imm_check_type (type, error) ||
      (name && !rename_all (staged, program, name, variable, error)))
    return NULL;

  text = spell_declaration (variable, type);
  imm_staged_space_set (staged, name ? find_declaration (staged->model, new_name) : NULL,
                        IMM_NODE_VAR, text);
  imm_staged_edit_commit (staged);
  set_port (staged, variable, IMM_ROW_INPUT);
  set_port (staged, variable, IMM_ROW_OUTPUT);
  for (ImmRowField field = IMM_ROW_COLORS; field < IMM_N_ROW_FIELDS; field++)
    set_view_argument (staged, new_name, view_arguments[field], variable->fields[field]);
  if (members) {
    g_autofree char *declaration = g_strdup_printf ("enum %s { %s }", enum_name, members);

    imm_patch_add_declaration (staged->step, staged->model, declaration);
  }
  return imm_staged_edit_finish (staged, error);
}

ImmPatch *
imm_edit_remove_cell_variable (const ImmProgram *program, const ImmModel *model, const char *name,
                               GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  const ImmNode *members = imm_model_node_get_members (model->node);

  if (!staged)
    return NULL;
  imm_staged_space_set (staged, find_declaration (model->node, name), IMM_NODE_VAR, NULL);
  for (guint i = 0; i < members->n_children; i++) {
    const ImmNode *member = members->children[i];
    gboolean is_named_after = member->kind == IMM_NODE_VIEW || member->kind == IMM_NODE_PAINT ||
                              member->kind == IMM_NODE_LOAD;

    if (is_named_after ? g_str_equal (member->name, name) : is_port_of (member, name))
      imm_staged_space_set (staged, member, member->kind, NULL);
  }
  return imm_staged_edit_finish (staged, error);
}
