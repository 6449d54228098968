#include "edit/atomic/outputs.h"

#include "edit/atomic/branches.h"
#include "edit/atomic/by-phase.h"
#include "edit/atomic/overriding.h"
#include "edit/atomic/statements.h"

#include <glib/gi18n.h>

static gboolean
differ (const char *a, const char *b)
{
  return g_strcmp0 (a, b) != 0;
}

static GPtrArray *
list_branches (const ImmNode *model, const char *block, const char *phase)
{
  return imm_chain_list_branches (imm_body_find_chain (imm_model_node_find_block (model, block)),
                                  phase);
}

/* The guards of the phase's branches in the block, up to the first without one or by chance. */
static GPtrArray *
list_guards (const ImmNode *model, const char *block, const char *phase)
{
  g_autoptr (GPtrArray) branches = list_branches (model, block, phase);
  GPtrArray *guards = g_ptr_array_new_with_free_func (g_free);
  char *guard;

  for (guint i = 0; i < branches->len && !imm_branch_is_by_chance (branches->pdata[i]) &&
                    (guard = imm_branch_copy_guard (branches->pdata[i])) != NULL;
       i++)
    g_ptr_array_add (guards, guard);
  return guards;
}

static const ImmNode *
get_body (const GPtrArray *branches, guint index)
{
  return ((const ImmNode *) branches->pdata[index])->children[1];
}

static char *
copy_body (const ImmNode *body)
{
  return body != NULL ? imm_statements_copy (body, body->n_children) : NULL;
}

/* What runs in a phase that has no branch. */
static char *
copy_default (const ImmNode *node, const ImmModel *model)
{
  return imm_model_node_find_block (node, "output") != NULL
             ? copy_body (imm_block_find_default (node, "output"))
             : g_strdup (imm_model_spell_missing_block (model, "output"));
}

ImmPhaseOutputs
imm_phase_outputs_read (const ImmNode *node, const ImmModel *model, const char *phase)
{
  g_autoptr (GPtrArray) guards = list_guards (node, "internal", phase);
  g_autoptr (GPtrArray) asked = list_guards (node, "output", phase);
  g_autoptr (GPtrArray) branches = list_branches (node, "output", phase);
  gboolean has_rest = branches->len > asked->len;
  const ImmNode *rest =
      has_rest ? get_body (branches, asked->len) : imm_block_find_default (node, "output");
  ImmPhaseOutputs self = { phase, g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free),
                           has_rest ? copy_body (rest) : copy_default (node, model),
                           asked->len > guards->len || branches->len > asked->len + 1 };

  self.is_fixed |= rest != NULL && (imm_node_moves_on (rest) || imm_statements_hold_comment (rest));
  for (guint i = 0; i < guards->len; i++) {
    const ImmNode *body = i < asked->len ? get_body (branches, i) : NULL;

    self.is_fixed |=
        body != NULL && (differ (asked->pdata[i], guards->pdata[i]) || imm_node_moves_on (body) ||
                         imm_statements_hold_comment (body));
    g_hash_table_insert (self.by_guard, g_strdup (guards->pdata[i]),
                         body != NULL ? copy_body (body) : g_strdup (self.rest));
  }
  return self;
}

void
imm_phase_outputs_clear (ImmPhaseOutputs *self)
{
  g_clear_pointer (&self->by_guard, g_hash_table_unref);
  g_clear_pointer (&self->rest, g_free);
}

const char *
imm_phase_outputs_get (const ImmPhaseOutputs *self, const char *guard)
{
  return guard != NULL && g_hash_table_contains (self->by_guard, guard)
             ? g_hash_table_lookup (self->by_guard, guard)
             : self->rest;
}

/* Makes the phase's branch at that position have the guard, which may be NULL, and the statements.
 * Those before it are right already. */
static void
write_branch (ImmStagedEdit *self, const ImmModel *model, const char *phase, guint position,
              const char *guard, const char *statements)
{
  g_autoptr (GPtrArray) branches = list_branches (self->model, "output", phase);
  const ImmNode *branch = position < branches->len ? branches->pdata[position] : NULL;
  g_autofree char *old_guard = branch != NULL ? imm_branch_copy_guard (branch) : NULL;
  g_autofree char *condition = imm_branch_spell_condition (phase, guard);

  if (branch == NULL) {
    const ImmNode *body = imm_staged_edit_open_block (
        self, "output", imm_model_spell_missing_block (model, "output"));

    imm_patch_add_branch (self->step, body, phase, guard, statements != NULL ? statements : "",
                          NULL);
  } else {
    if (differ (old_guard, guard))
      imm_patch_replace_node (self->step, branch->children[0], condition);
    imm_patch_set_statements (self->step, branch->children[1], statements);
  }
  imm_staged_edit_commit (self);
}

static void
remove_branches_from (ImmStagedEdit *self, const char *phase, guint position)
{
  g_autoptr (GPtrArray) all = list_branches (self->model, "output", phase);

  for (guint count = all->len; count > position; count--) {
    g_autoptr (GPtrArray) branches = list_branches (self->model, "output", phase);

    if (count <= branches->len)
      imm_patch_remove_branch (self->step, branches->pdata[count - 1]);
    imm_staged_edit_commit (self);
  }
  imm_staged_edit_drop_if_empty (self, imm_model_node_find_block (self->model, "output"));
}

/* Whether an arrow is left to take when none of the guards holds. */
static gboolean
has_other_arrow (const ImmNode *node, const char *phase, guint n_guards)
{
  g_autoptr (GPtrArray) branches = list_branches (node, "internal", phase);
  const ImmNode *rest = imm_block_find_default (node, "internal");

  return branches->len > n_guards || (rest != NULL && imm_model_node_find_wait (node) == NULL) ||
         imm_model_node_find_block (node, "internal") == NULL;
}

static gboolean
check_nothing_is_lost (const ImmNode *node, const ImmPhaseOutputs *old, guint n_guards,
                       const char *changed, const char *rest, GError **error)
{
  g_autoptr (GPtrArray) branches = list_branches (node, "internal", old->phase);

  for (guint i = n_guards; i < branches->len; i++) {
    g_autofree char *guard = imm_branch_copy_guard (branches->pdata[i]);

    if (guard != NULL && differ (guard, changed) && g_hash_table_contains (old->by_guard, guard) &&
        differ (imm_phase_outputs_get (old, guard), rest)) {
      g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                           _ ("Outputs are sent before chance decides, so an arrow by chance must "
                              "send the same as the arrows after it. To send something else, go "
                              "through a phase whose time is 0."));
      return FALSE;
    }
  }
  return TRUE;
}

gboolean
imm_staged_edit_write_outputs (ImmStagedEdit *self, const ImmModel *model,
                               const ImmPhaseOutputs *old, gboolean has_change, const char *changed,
                               const char *statements, GError **error)
{
  g_autoptr (GPtrArray) guards = list_guards (self->model, "internal", old->phase);
  g_autoptr (GPtrArray) sent = g_ptr_array_new ();
  g_autofree char *by_default = copy_default (self->model, model);
  gboolean changes_rest = has_change;
  const char *rest;

  if (old->is_fixed)
    return TRUE;
  for (guint i = 0; i < guards->len; i++) {
    gboolean is_changed = has_change && !differ (guards->pdata[i], changed);

    changes_rest &= !is_changed;
    g_ptr_array_add (
        sent, (gpointer) (is_changed ? statements : imm_phase_outputs_get (old, guards->pdata[i])));
  }
  if (has_other_arrow (self->model, old->phase, guards->len))
    rest = changes_rest ? statements : old->rest;
  else
    rest = guards->len > 0 ? NULL : by_default;
  if (!check_nothing_is_lost (self->model, old, guards->len, changed, rest, error))
    return FALSE;

  while (sent->len > 0 && !differ (sent->pdata[sent->len - 1], rest))
    g_ptr_array_remove_index (sent, sent->len - 1);
  for (guint i = 0; i < sent->len; i++)
    write_branch (self, model, old->phase, i, guards->pdata[i], sent->pdata[i]);
  if (differ (rest, by_default))
    write_branch (self, model, old->phase, sent->len, NULL, rest);
  remove_branches_from (self, old->phase, sent->len + (differ (rest, by_default) ? 1 : 0));
  return TRUE;
}
