#include "edit/rule/row-edits.h"

#include <glib/gi18n.h>
#include <string.h>

#include "edit/dashboard/lines.h"
#include "edit/names.h"
#include "edit/rule/chain.h"
#include "edit/space/member-order.h"

/* An edit under way, with the table of the text as it stands. */
typedef struct {
  ImmStagedEdit *staged;
  ImmRuleTable *table;
  guint position; /* of the block among the model's members */
} Edit;

static void
clear_edit (Edit *self)
{
  g_clear_pointer (&self->table, imm_rule_table_free);
  g_clear_pointer (&self->staged, imm_staged_edit_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Edit, clear_edit)

static void
commit (Edit *self)
{
  g_autoptr (ImmRuleTable) old = self->table;

  imm_staged_edit_commit (self->staged);
  self->table = imm_rule_table_new (
      old->scope.model, old->keyword,
      imm_model_node_get_members (self->staged->model)->children[self->position]);
}

static gboolean
begin (Edit *self, const ImmProgram *program, const ImmRuleTable *table, GError **error)
{
  const ImmNode *block = table->block;

  self->staged = imm_staged_edit_new (program, table->scope.model->node, error);
  if (!self->staged)
    return FALSE;
  if (!block) {
    g_autofree char *text = g_strconcat (table->keyword, " { }", NULL);
    g_autoptr (GPtrArray) rules = imm_space_list_rules (table->scope.model);
    guint32 lead = rules->len > 0 ? imm_patch_find_lead (self->staged->step, rules->pdata[0]) : 0;

    /* An init block reads best above the rule. */
    if (lead > 0 && self->staged->step->source->text[lead - 1] == '\n') {
      g_autofree char *margin = imm_node_copy_margin (rules->pdata[0]);
      g_autofree char *lines = g_strconcat (margin, text, "\n\n", NULL);

      imm_patch_insert (self->staged->step, lead, lines);
    } else {
      imm_staged_space_add (self->staged, IMM_NODE_BLOCK, text);
    }
    imm_staged_edit_commit (self->staged);
    block = imm_space_node_find (self->staged->model, IMM_NODE_BLOCK, table->keyword);
  }
  while (block->parent->children[self->position] != block)
    self->position++;
  self->table = imm_rule_table_new (table->scope.model, table->keyword, block);
  return TRUE;
}

static const ImmRuleRow *
get_row (const Edit *self, guint index)
{
  return imm_rule_table_get_row (self->table, index);
}

/* Gives each statement of a block on one line a line of its own, to make room for branches. */
static void
spread (Edit *self, const ImmNode *block)
{
  g_autofree char *text = imm_node_copy_text (block);
  g_autofree char *inner = imm_indent_like (block, "\n  "), *outer = imm_indent_like (block, "\n");
  guint32 end = block->span.start + 1;

  if (strchr (text, '\n') || block->n_children == 0)
    return;
  for (guint i = 0; i < block->n_children; i++) {
    imm_patch_replace (self->staged->step, end, block->children[i]->span.start, inner);
    end = block->children[i]->span.end;
  }
  imm_patch_replace (self->staged->step, end, block->span.end - 1, outer);
  commit (self);
}

static GArray *
open_chain (Edit *self, guint row, guint *position)
{
  spread (self, get_row (self, row)->statement->parent);
  return imm_chain_read (self->table, row, position);
}

static void
close_chain (Edit *self, guint row, const GArray *branches)
{
  imm_chain_write (self->staged->step, get_row (self, row)->statement, branches);
  commit (self);
}

/* Pieces as code */

static GPtrArray *
spell_all (const Edit *self, const GPtrArray *pieces)
{
  GPtrArray *texts = g_ptr_array_new_null_terminated (1, g_free, TRUE);

  for (guint i = 0; pieces && i < pieces->len; i++)
    g_ptr_array_add (texts, imm_piece_spell (pieces->pdata[i], &self->table->scope));
  return texts;
}

static char *
spell_actions (const Edit *self, const GPtrArray *actions)
{
  g_autoptr (GPtrArray) texts = spell_all (self, actions);

  return g_strjoinv ("\n", (char **) texts->pdata);
}

static gboolean
are_same (const Edit *self, const GPtrArray *a, const GPtrArray *b)
{
  g_autofree char *first = spell_actions (self, a), *second = spell_actions (self, b);

  return a->len == b->len && g_str_equal (first, second);
}

/* The piece among the old ones that is spelled so, or NULL. */
static const ImmPiece *
find_old (const Edit *self, const GPtrArray *old, const ImmPiece *piece)
{
  g_autoptr (GPtrArray) texts = spell_all (self, old);
  g_autofree char *text = imm_piece_spell (piece, &self->table->scope);
  guint index;

  return g_ptr_array_find_with_equal_func (texts, text, g_str_equal, &index) ? old->pdata[index]
                                                                             : NULL;
}

static gboolean
check_new_pieces (const Edit *self, const GPtrArray *pieces, const GPtrArray *old, GError **error)
{
  for (guint i = 0; i < pieces->len; i++) {
    if (!find_old (self, old, pieces->pdata[i]) && !imm_piece_check (pieces->pdata[i], error))
      return FALSE;
  }
  return TRUE;
}

/* NULL for no conditions. One that has a comment inside is written anew, since comments move. */
static char *
spell_test (const Edit *self, const GPtrArray *conditions, const GPtrArray *old)
{
  g_autoptr (GString) test = g_string_new (NULL);

  for (guint i = 0; i < conditions->len; i++) {
    const ImmPiece *kept = find_old (self, old, conditions->pdata[i]);
    g_autofree char *text = kept ? imm_span_copy_text (kept->span) : NULL;
    g_autofree char *bracketed = NULL;

    if (!text || strchr (text, '\n')) {
      g_free (text);
      text = imm_piece_spell (conditions->pdata[i], &self->table->scope);
    }
    bracketed = conditions->len > 1 ? imm_bracket_condition (text) : NULL;
    g_string_append_printf (test, "%s%s", i > 0 ? " and " : "", bracketed ? bracketed : text);
  }
  return conditions->len > 0 ? g_strdup (test->str) : NULL;
}

/* Changing a row */

static void
replace_statement (Edit *self, const ImmNode *statement, const ImmPiece *action)
{
  g_autofree char *text = imm_piece_spell (action, &self->table->scope);
  g_autofree char *indented = imm_indent_like (statement, text);
  g_autofree char *old = imm_node_copy_text (statement);

  /* Code is shown with its comments, so the user has decided about those. */
  if (strchr (old, '#') && action->kind != IMM_PIECE_CODE)
    imm_patch_replace_node (self->staged->step, statement, text);
  else
    imm_patch_rewrite (self->staged->step, statement->span, indented);
}

/* Changes the statements between those that stay at the start and at the end. */
static void
set_body (Edit *self, guint index, const GPtrArray *actions)
{
  g_autoptr (GPtrArray) old = spell_all (self, get_row (self, index)->actions);
  g_autoptr (GPtrArray) new = spell_all (self, actions);
  guint first = 0, n_old = old->len, n_new = new->len;
  const ImmNode *body = get_row (self, index)->body;

  while (first < MIN (n_old, n_new) && g_str_equal (old->pdata[first], new->pdata[first]))
    first++;
  while (first < MIN (n_old, n_new) && g_str_equal (old->pdata[n_old - 1], new->pdata[n_new - 1])) {
    n_old--;
    n_new--;
  }
  for (guint i = first; i < MAX (n_old, n_new); i++) {
    if (i >= n_new)
      imm_patch_remove_statement (self->staged->step, body->children[i]);
    else if (i >= n_old)
      imm_patch_insert_member (self->staged->step, body,
                               n_old > 0 ? body->children[n_old - 1] : NULL, new->pdata[i]);
    else if (!g_str_equal (old->pdata[i], new->pdata[i]))
      replace_statement (self, body->children[i], actions->pdata[i]);
  }
  commit (self);
}

/* FALSE unless the row can keep its form. */
static gboolean
set_test_in_place (Edit *self, const ImmRuleRow *row, const GPtrArray *conditions)
{
  g_autofree char *old = imm_node_copy_text (row->test);
  gboolean is_alternative = row->form == IMM_RULE_ROW_ALTERNATIVE;

  if (!old || strchr (old, '#') || conditions->len != row->conditions->len)
    return FALSE;
  for (guint i = 0; i < conditions->len; i++) {
    const ImmPiece *piece = row->conditions->pdata[i];
    g_autofree char *before = imm_piece_spell (piece, &self->table->scope);
    g_autofree char *text = imm_piece_spell (conditions->pdata[i], &self->table->scope);
    g_autofree char *bracketed =
        conditions->len > 1 || is_alternative ? imm_bracket_condition (text) : g_strdup (text);
    g_autofree char *indented = imm_indent_like (row->test, bracketed);

    if (!g_str_equal (before, text))
      imm_patch_rewrite (self->staged->step, piece->span, indented);
  }
  commit (self);
  return TRUE;
}

/* Makes the row a branch with those conditions. */
static void
set_test (Edit *self, guint index, const GPtrArray *conditions)
{
  guint position;
  g_autoptr (GArray) branches = open_chain (self, index, &position);
  ImmBranch *branch = &g_array_index (branches, ImmBranch, position);
  const ImmRuleRow *row = get_row (self, index);

  if (!are_same (self, conditions, row->conditions)) {
    g_autofree char *test = spell_test (self, conditions, row->conditions);

    g_free (branch->test);
    branch->test = test ? imm_indent_like (row->statement, test) : NULL;
    branch->kept[0] = (ImmSpan){ 0 };
  }
  close_chain (self, index, branches);
}

/* Whether the row becomes, or stays, one plain statement. */
static gboolean
is_plain (const Edit *self, guint index, const GPtrArray *conditions, const GPtrArray *actions)
{
  const ImmRuleRow *row = get_row (self, index);
  g_autofree char *old = imm_node_copy_text (row->statement);

  return conditions->len == 0 && actions->len == 1 &&
         (row->form == IMM_RULE_ROW_STATEMENT ||
          (row->form == IMM_RULE_ROW_BRANCH && !row->statement->children[2] && !row->has_rows &&
           !strchr (old, '#')));
}

ImmPatch *
imm_edit_set_row (const ImmProgram *program, const ImmRuleTable *table, guint index,
                  const GPtrArray *conditions, const GPtrArray *actions, GError **error)
{
  const ImmRuleRow *old = imm_rule_table_get_row (table, index);
  g_auto (Edit) self = { 0 };
  gboolean has_new_actions;

  if (!begin (&self, program, table, error) ||
      !check_new_pieces (&self, conditions, old->conditions, error) ||
      !check_new_pieces (&self, actions, old->actions, error))
    return NULL;
  has_new_actions = !old->has_rows && !are_same (&self, actions, old->actions);
  if (!has_new_actions && are_same (&self, conditions, old->conditions))
    return imm_patch_copy (self.staged->step);

  if (is_plain (&self, index, conditions, actions)) {
    replace_statement (&self, old->statement, actions->pdata[0]);
    return imm_staged_edit_finish (self.staged, error);
  }
  if ((has_new_actions && old->form != IMM_RULE_ROW_BRANCH) ||
      (!are_same (&self, conditions, old->conditions) &&
       !set_test_in_place (&self, old, conditions)))
    set_test (&self, index, conditions);
  if (has_new_actions && get_row (&self, index)->body)
    set_body (&self, index, actions);
  return imm_staged_edit_finish (self.staged, error);
}

/* Adding, removing and moving rows */

static int
find_last_row (const ImmRuleTable *table)
{
  int last = (int) table->rows->len - 1;

  while (last >= 0 && imm_rule_table_get_row (table, (guint) last)->parent >= 0)
    last--;
  return last;
}

/* It goes below any comments. */
static void
add_first_statement (Edit *self, const char *text)
{
  const ImmNode *block = self->table->block->children[0];
  g_autoptr (GString) lines = g_string_prepend (g_string_new (text), "\n");
  g_autofree char *indented = NULL;
  guint32 brace = block->span.end - 1, end = brace;

  while (g_ascii_isspace (block->span.source->text[end - 1]))
    end--;
  g_string_replace (lines, "\n", "\n  ", 0);
  indented = imm_indent_like (block, g_string_append (lines, "\n")->str);
  imm_patch_replace (self->staged->step, end, brace, indented);
}

static void
add_statement (Edit *self, int above, const char *text)
{
  const ImmNode *statement;

  if (above < 0) {
    add_first_statement (self, text);
    return;
  }
  spread (self, get_row (self, (guint) above)->statement->parent);
  statement = get_row (self, (guint) above)->statement;
  imm_patch_insert_member (self->staged->step, statement->parent, statement, text);
}

static void
add_branch (Edit *self, guint above, gboolean is_at_end, const char *test, const char *actions)
{
  guint position;
  g_autoptr (GArray) branches = open_chain (self, above, &position);
  ImmBranch branch = imm_branch_make (get_row (self, above)->statement, test, actions);
  gboolean catches_all = position > 0 && position + 1 == branches->len &&
                         !g_array_index (branches, ImmBranch, position).test;

  branch.is_otherwise = !catches_all || is_at_end;
  g_array_insert_val (branches, catches_all && is_at_end ? position : position + 1, branch);
  close_chain (self, above, branches);
}

ImmPatch *
imm_edit_add_row (const ImmProgram *program, const ImmRuleTable *table, int above,
                  const GPtrArray *conditions, const GPtrArray *actions, GError **error)
{
  int row = above >= 0 ? above : find_last_row (table);
  g_auto (Edit) self = { 0 };
  g_autofree char *test = NULL, *code = NULL;

  if (!begin (&self, program, table, error) || !check_new_pieces (&self, conditions, NULL, error) ||
      !check_new_pieces (&self, actions, NULL, error))
    return NULL;
  test = spell_test (&self, conditions, NULL);
  code = spell_actions (&self, actions);
  if (!test) {
    add_statement (&self, row, code);
  } else if (row >= 0 && get_row (&self, (guint) row)->form != IMM_RULE_ROW_STATEMENT) {
    add_branch (&self, (guint) row, above < 0, test, code);
  } else {
    g_autoptr (GString) text = g_string_new (code);
    g_autofree char *head = g_strdup_printf ("if %s {\n  ", test);

    g_string_replace (text, "\n", "\n  ", 0);
    g_string_append (g_string_prepend (text, head), "\n}");
    add_statement (&self, row, text->str);
  }
  return imm_staged_edit_finish (self.staged, error);
}

ImmPatch *
imm_edit_remove_row (const ImmProgram *program, const ImmRuleTable *table, guint row,
                     GError **error)
{
  g_auto (Edit) self = { 0 };
  g_autoptr (GArray) branches = NULL;
  guint position;

  if (!begin (&self, program, table, error))
    return NULL;
  branches = imm_chain_read (self.table, row, &position);
  if (branches->len > 1) {
    g_array_unref (branches);
    branches = open_chain (&self, row, &position);
  }
  g_array_remove_index (branches, position);
  close_chain (&self, row, branches);
  return imm_staged_edit_finish (self.staged, error);
}

ImmPatch *
imm_edit_move_row (const ImmProgram *program, const ImmRuleTable *table, guint row, int direction,
                   GError **error)
{
  const ImmNode *statement = imm_rule_table_get_row (table, row)->statement;
  guint sibling = (guint) imm_rule_table_find_sibling (table, row, direction), position;
  const ImmNode *other = imm_rule_table_get_row (table, sibling)->statement;
  g_auto (Edit) self = { 0 };

  if (!begin (&self, program, table, error))
    return NULL;
  if (other != statement) {
    imm_patch_free (self.staged->step);
    self.staged->step = imm_edit_move_dashboard_line (program, statement, other);
  } else {
    g_autoptr (GArray) branches = open_chain (&self, row, &position);
    ImmBranch *branch = &g_array_index (branches, ImmBranch, position), moved = *branch;

    *branch = branch[direction];
    branch[direction] = moved;
    branch->is_otherwise = branch[direction].is_otherwise = TRUE;
    close_chain (&self, row, branches);
  }
  return imm_staged_edit_finish (self.staged, error);
}

/* The comments between the two statements stay, above the chain. */
static void
join (Edit *self, guint above, guint row)
{
  guint position;
  g_autoptr (GArray) branches = open_chain (self, above, &position);
  g_autoptr (GArray) lower = imm_chain_read (self->table, row, &position);
  ImmNode both = *get_row (self, above)->statement;

  g_array_index (lower, ImmBranch, 0).is_otherwise = TRUE;
  g_array_append_vals (branches, lower->data, lower->len);
  g_array_set_clear_func (lower, NULL);
  both.span.end = get_row (self, row)->statement->span.end;
  imm_chain_write (self->staged->step, &both, branches);
}

ImmPatch *
imm_edit_set_otherwise (const ImmProgram *program, const ImmRuleTable *table, guint row,
                        gboolean is_otherwise, GError **error)
{
  g_auto (Edit) self = { 0 };
  guint position;

  if (!begin (&self, program, table, error))
    return NULL;
  if (is_otherwise && !imm_rule_table_get_row (table, row)->is_otherwise) {
    join (&self, (guint) imm_rule_table_find_sibling (table, row, -1), row);
  } else if (!is_otherwise && imm_rule_table_get_row (table, row)->is_otherwise) {
    g_autoptr (GArray) branches = open_chain (&self, row, &position);

    g_array_index (branches, ImmBranch, position).is_otherwise = FALSE;
    close_chain (&self, row, branches);
  }
  return imm_staged_edit_finish (self.staged, error);
}

ImmPatch *
imm_edit_add_flow_rows (const ImmProgram *program, const ImmRuleTable *table,
                        const ImmVariable *variable, GError **error)
{
  const ImmModel *model = table->scope.model;
  const char *name = variable->name;
  g_autofree char *stem = g_strconcat (name, "_flow", NULL);
  g_autofree char *flow = imm_unused_name (model->node, stem);
  g_autofree char *share = imm_unused_name (model->node, "share");
  g_autofree char *declaration = g_strdup_printf ("flow %s: %s", flow, variable->type->name);
  g_autofree char *rows = g_strdup_printf (
      "%s += sum(nb.%s)\nlet %s = %s %s %u\nfor d in dirs { %s[d] = %s; %s -= %s[d] }", name, flow,
      share, name, variable->type->kind == IMM_TYPE_INT ? "div" : "/",
      2 * model->space.n_directions, flow, share, name, flow);
  g_auto (Edit) self = { 0 };

  if (!begin (&self, program, table, error))
    return NULL;
  add_statement (&self, find_last_row (table), rows);
  imm_staged_edit_commit (self.staged);
  imm_staged_space_add (self.staged, IMM_NODE_FLOW, declaration);
  return imm_staged_edit_finish (self.staged, error);
}
