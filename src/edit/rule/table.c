#include "edit/rule/table.h"

#include "edit/nodes.h"
#include "edit/rule/neighbourhood.h"

static void read_block (ImmRuleTable *self, const ImmNode *statements, int parent);

GPtrArray *
imm_space_list_rules (const ImmModel *model)
{
  const ImmNode *members = imm_model_node_get_members (model->node);
  GPtrArray *rules = g_ptr_array_new ();

  for (guint i = 0; i < members->n_children; i++) {
    const ImmNode *member = members->children[i];

    if (member->kind == IMM_NODE_BLOCK && g_str_equal (member->name, "rule"))
      g_ptr_array_add (rules, (ImmNode *) member);
  }
  return rules;
}

/* It does not depend on the rule, so that no edit of a row changes what the columns mean. */
static const ImmVariable *
choose_subject (const ImmModel *model)
{
  const ImmVariable *subject = NULL;

  for (const ImmVariable *variable = model->variables;
       variable < model->variables + model->n_variables; variable++) {
    if (variable->kind == IMM_VARIABLE_VAR && imm_count_states (variable->type) > 0 &&
        (!subject || (variable->view.node && !subject->view.node)))
      subject = variable;
  }
  return subject;
}

/* Whether another statement assigns the name or declares it again. */
static gboolean
is_set_again (const ImmNode *node, const ImmNode *let)
{
  const ImmNode *named = node->kind == IMM_NODE_ASSIGN ? node->children[0] : node;

  if (node != let && (named != node || node->kind == IMM_NODE_LET || node->kind == IMM_NODE_FOR) &&
      g_strcmp0 (named->name, let->name) == 0)
    return TRUE;
  for (guint i = 0; i < node->n_children; i++) {
    if (node->children[i] && is_set_again (node->children[i], let))
      return TRUE;
  }
  return FALSE;
}

static void
find_named_counts (ImmRuleScope *scope, const ImmNode *statements)
{
  for (guint i = 0; i < statements->n_children && statements->children[i]->kind == IMM_NODE_LET;
       i++) {
    const ImmNode *let = statements->children[i];

    if (!let->children[0] && imm_is_count_of_state (let->children[1], scope) &&
        !is_set_again (statements, let))
      g_ptr_array_add (scope->named_counts, (ImmNode *) let);
  }
}

/* Gives the row's array of actions, which is empty. */
static GPtrArray *
add_row (ImmRuleTable *self, ImmRuleRow row)
{
  row.conditions = imm_conditions_read (row.test, &self->scope);
  row.actions = imm_pieces_new (NULL);
  row.depth = row.parent < 0 ? 0 : imm_rule_table_get_row (self, (guint) row.parent)->depth + 1;
  g_array_append_val (self->rows, row);
  return row.actions;
}

static gboolean
needs_rows (const ImmNode *body)
{
  for (guint i = 0; i < body->n_children; i++) {
    ImmNodeKind kind = body->children[i]->kind;

    if (kind == IMM_NODE_IF || kind == IMM_NODE_LET)
      return TRUE;
  }
  return FALSE;
}

static void
read_chain (ImmRuleTable *self, const ImmNode *statement, int parent)
{
  for (const ImmNode *link = statement; link;
       link = link->kind == IMM_NODE_IF ? link->children[2] : NULL) {
    const ImmNode *body = link->kind == IMM_NODE_IF ? link->children[1] : link;
    ImmRuleRow row = { .is_otherwise = link != statement,
                       .has_rows = needs_rows (body),
                       .parent = parent,
                       .form = IMM_RULE_ROW_BRANCH,
                       .statement = statement,
                       .test = link->kind == IMM_NODE_IF ? link->children[0] : NULL,
                       .body = body };
    GPtrArray *actions = add_row (self, row);

    if (row.has_rows)
      read_block (self, body, (int) self->rows->len - 1);
    for (guint i = 0; i < body->n_children && !row.has_rows; i++)
      g_ptr_array_add (actions, imm_action_read (body->children[i], &self->scope));
  }
}

static gboolean
has_alternatives (const ImmRuleTable *self, const ImmNode *statement)
{
  const ImmNode *target, *value;

  if (statement->kind != IMM_NODE_ASSIGN || !self->scope.subject)
    return FALSE;
  target = statement->children[0];
  value = statement->children[1];
  return target->kind == IMM_NODE_NAME && g_str_equal (target->name, self->scope.subject->name) &&
         value->kind == IMM_NODE_BINARY &&
         (g_str_equal (value->name, "or") || g_str_equal (value->name, "and"));
}

static void
read_alternatives (ImmRuleTable *self, const ImmNode *statement, int parent)
{
  g_autoptr (GPtrArray) tests = g_ptr_array_new ();

  imm_list_operands (statement->children[1], "or", tests);
  for (guint i = 0; i <= tests->len; i++) {
    ImmPiece *to = imm_piece_new (IMM_PIECE_TO, NULL);
    ImmRuleRow row = { .is_otherwise = i > 0,
                       .parent = parent,
                       .form = IMM_RULE_ROW_ALTERNATIVE,
                       .statement = statement,
                       .test = i < tests->len ? tests->pdata[i] : NULL };

    to->state = i < tests->len;
    g_ptr_array_add (add_row (self, row), to);
  }
}

static void
read_block (ImmRuleTable *self, const ImmNode *statements, int parent)
{
  for (guint i = 0; i < statements->n_children; i++) {
    const ImmNode *statement = statements->children[i];
    ImmRuleRow row = { .parent = parent, .form = IMM_RULE_ROW_STATEMENT, .statement = statement };

    if (statement->kind == IMM_NODE_IF)
      read_chain (self, statement, parent);
    else if (has_alternatives (self, statement))
      read_alternatives (self, statement, parent);
    else
      g_ptr_array_add (add_row (self, row), imm_action_read (statement, &self->scope));
  }
}

static void
clear_row (gpointer data)
{
  ImmRuleRow *row = data;

  g_ptr_array_unref (row->conditions);
  g_ptr_array_unref (row->actions);
}

ImmRuleTable *
imm_rule_table_new (const ImmModel *model, const char *keyword, const ImmNode *block)
{
  ImmRuleTable *self = g_new (ImmRuleTable, 1);

  *self = (ImmRuleTable){ { model, choose_subject (model), g_ptr_array_new () },
                          keyword,
                          block,
                          g_array_new (FALSE, FALSE, sizeof (ImmRuleRow)) };
  g_array_set_clear_func (self->rows, clear_row);
  if (block) {
    find_named_counts (&self->scope, block->children[0]);
    read_block (self, block->children[0], -1);
  }
  return self;
}

void
imm_rule_table_free (ImmRuleTable *self)
{
  g_ptr_array_unref (self->scope.named_counts);
  g_array_unref (self->rows);
  g_free (self);
}

int
imm_rule_table_find_sibling (const ImmRuleTable *self, guint index, int direction)
{
  int parent = imm_rule_table_get_row (self, index)->parent;

  for (int i = (int) index + direction; i >= 0 && i < (int) self->rows->len; i += direction) {
    if (imm_rule_table_get_row (self, (guint) i)->parent == parent)
      return i;
  }
  return -1;
}
