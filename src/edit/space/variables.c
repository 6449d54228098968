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
                          .fields = { g_strdup (variable->name) } };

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
  return !node || !name || g_str_equal (node->name, name) ||
         imm_staged_space_take (staged, imm_edit_rename (program, node, name, error));
}

static gboolean
rename_members (ImmStagedEdit *staged, const ImmProgram *program, const ImmNode *declaration,
                const GArray *members, GError **error)
{
  for (guint i = 0; i < members->len; i++) {
    const ImmEnumMember *member = &g_array_index (members, ImmEnumMember, i);

    if (member->was >= 0 &&
        !rename_node (staged, program, declaration->children[0]->children[member->was],
                      member->name, error))
      return FALSE;
  }
  return TRUE;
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
write_port (ImmStagedEdit *staged, const ImmNode *old, const char *variable,
            const ImmPortMapping *port)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (port->name)
    g_string_printf (text, port->is_input ? "inport %s -> %s" : "outport %s <- %s", port->name,
                     variable);
  if (port->place)
    g_string_append_printf (text, " at (%s)", port->place);
  else if (port->everywhere)
    g_string_append (text, " everywhere");
  imm_staged_space_set (staged, old, port->is_input ? IMM_NODE_INPORT : IMM_NODE_OUTPORT,
                        port->name ? text->str : NULL);
  imm_staged_edit_commit (staged);
}

static void
set_port (ImmStagedEdit *staged, const ImmVariableRow *variable, ImmRowField field)
{
  const char *name = variable->fields[IMM_ROW_NAME];
  const ImmNode *old = find_port (staged->model, field, name);
  ImmPortMapping port = { field == IMM_ROW_INPUT, .name = variable->fields[field] };

  if (!old || !port.name)
    write_port (staged, old, name, &port);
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

static char *
name_enum (const ImmProgram *program, const char *variable)
{
  g_autofree char *stem = g_strdup (variable);

  stem[0] = g_ascii_toupper (stem[0]);
  return imm_unused_global_name (program, g_str_equal (stem, variable) ? "Kind" : stem);
}

static gboolean
set_variable (ImmStagedEdit *staged, const ImmProgram *program, const char *name,
              const ImmVariableRow *variable, const char *type, GError **error)
{
  const char *new_name = variable->fields[IMM_ROW_NAME];
  g_autofree char *text = spell_declaration (variable, type);

  if (!imm_check_type (type, error) ||
      (name && !rename_all (staged, program, name, variable, error)))
    return FALSE;
  imm_staged_space_set (staged, name ? find_declaration (staged->model, new_name) : NULL,
                        IMM_NODE_VAR, text);
  imm_staged_edit_commit (staged);
  set_port (staged, variable, IMM_ROW_INPUT);
  set_port (staged, variable, IMM_ROW_OUTPUT);
  for (ImmRowField field = IMM_ROW_COLORS; field < IMM_N_ROW_FIELDS; field++)
    set_view_argument (staged, new_name, view_arguments[field], variable->fields[field]);
  return TRUE;
}

/* Each variable of the enum keeps its members' colours, unless `edited` is getting others. */
static void
move_colors (ImmStagedEdit *staged, const ImmModel *model, const ImmVariable *edited,
             const ImmVariableRow *row)
{
  for (guint i = 0; i < model->n_variables; i++) {
    const ImmVariable *variable = &model->variables[i];
    const ImmNode *view = variable->type == edited->type ? variable->view.node : NULL;
    const ImmNode *colors =
        view ? imm_node_find_child (view->children[0], IMM_NODE_ARGUMENT, "colors") : NULL;
    g_autofree char *old = colors ? imm_node_copy_text (colors->children[0]) : NULL;
    g_autofree char *moved =
        colors ? imm_enum_move_colors (edited->type, colors->children[0], row->members) : NULL;

    if (moved && (variable != edited || g_strcmp0 (old, row->fields[IMM_ROW_COLORS]) == 0))
      set_view_argument (staged, variable == edited ? row->fields[IMM_ROW_NAME] : variable->name,
                         "colors", moved);
  }
}

/* An enum that was named after its variable follows the variable's new name. */
static char *
rename_enum (const ImmProgram *program, const ImmVariable *old, const char *new_name)
{
  gboolean follows =
      g_ascii_strcasecmp (old->type->name, old->name) == 0 && !g_str_equal (old->name, new_name);

  return follows ? name_enum (program, new_name) : g_strdup (old->type->name);
}

static gboolean
set_variable_and_enum (ImmStagedEdit *staged, const ImmProgram *program, const ImmModel *model,
                       const ImmVariable *old, ImmVariableRow row, GError **error)
{
  const ImmNode *declaration = imm_enum_find_own (program, old->type);
  g_autofree char *enum_name = rename_enum (program, old, row.fields[IMM_ROW_NAME]);

  for (guint i = 0; i < row.members->len; i++) {
    const ImmEnumMember *member = &g_array_index (row.members, ImmEnumMember, i);

    if (member->was >= 0 &&
        g_strcmp0 (row.fields[IMM_ROW_INITIAL], old->type->members[member->was]) == 0) {
      row.fields[IMM_ROW_INITIAL] = member->name;
      break;
    }
  }
  if (!imm_enum_check_members (row.members, error) ||
      !rename_members (staged, program, declaration, row.members, error) ||
      !rename_node (staged, program, declaration, enum_name, error) ||
      !set_variable (staged, program, old->name, &row, enum_name, error))
    return FALSE;
  imm_staged_enum_set_members (staged, enum_name, row.members);
  move_colors (staged, model, old, &row);
  return TRUE;
}

static gboolean
set_variable_with_new_enum (ImmStagedEdit *staged, const ImmProgram *program, const char *name,
                            const ImmVariableRow *row, GError **error)
{
  g_autofree char *enum_name = name_enum (program, row->fields[IMM_ROW_NAME]);
  g_autofree char *declaration = imm_enum_spell (enum_name, row->members);

  if (!imm_enum_check_members (row->members, error) ||
      !set_variable (staged, program, name, row, enum_name, error))
    return FALSE;
  imm_patch_add_declaration (staged->step, staged->model, declaration);
  return TRUE;
}

ImmPatch *
imm_edit_set_cell_variable (const ImmProgram *program, const ImmModel *model, const char *name,
                            const ImmVariableRow *variable, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  int index = name ? imm_model_find_variable (model, name) : -1;
  const ImmVariable *old = index >= 0 ? &model->variables[index] : NULL;
  const char *type = variable->fields[IMM_ROW_TYPE];
  g_autoptr (GArray) typed = NULL;
  ImmVariableRow row = *variable;
  gboolean is_done;

  if (!staged || !check_fields (variable, error))
    return NULL;
  if (strchr (type, ',') && !strchr (type, '<'))
    row.members = typed = imm_enum_members_read (type, old ? old->type : NULL);
  if (!row.members)
    is_done = set_variable (staged, program, name, &row, type, error);
  else if (old && imm_enum_can_become (program, old->type, row.members))
    is_done = set_variable_and_enum (staged, program, model, old, row, error);
  else
    is_done = set_variable_with_new_enum (staged, program, name, &row, error);
  return is_done ? imm_staged_edit_finish (staged, error) : NULL;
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

char *
imm_port_copy_place (const ImmPort *port)
{
  const ImmNode *place = port->place[0] ? port->node->children[2] : NULL;

  return place ? imm_span_copy_text ((ImmSpan){ place->span.source, place->children[0]->span.start,
                                                place->children[place->n_children - 1]->span.end })
               : NULL;
}

static gboolean
check_place (const char *place, GError **error)
{
  g_autofree char *as_list = g_strconcat ("[", place, "]", NULL);

  if (!place || imm_check_expression (as_list, NULL))
    return TRUE;
  g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
               _ ("“%s” is not a cell. Give its x and y, such as 3, 4."), place);
  return FALSE;
}

ImmPatch *
imm_edit_map_port (const ImmProgram *program, const ImmModel *model, const char *variable,
                   const ImmPort *old, const ImmPortMapping *port, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);

  if (!staged || (port->name && !imm_check_name (port->name, error)) ||
      !check_place (port->place, error) ||
      (old && !rename_node (staged, program, old->node, port->name, error)))
    return NULL;
  imm_staged_edit_commit (staged);
  write_port (staged,
              old ? imm_space_node_find (staged->model, old->node->kind,
                                         port->name ? port->name : old->name)
                  : NULL,
              variable, port);
  return imm_staged_edit_finish (staged, error);
}
