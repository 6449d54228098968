#include "edit/atomic/confluent.h"

#include "edit/atomic/branches.h"
#include "edit/atomic/statements.h"

#include <glib/gi18n.h>

ImmConfluentRule
imm_model_get_confluent_rule (const ImmModel *model)
{
  const ImmFunction *block = model != NULL ? model->atomic.confluent : NULL;
  ImmStmtKind first, second;

  if (block == NULL)
    return IMM_CONFLUENT_INTERNAL_FIRST;
  if (block->body.length != 2)
    return IMM_CONFLUENT_CODE;
  first = block->body.statements[0]->kind;
  second = block->body.statements[1]->kind;
  if (first == IMM_STMT_RUN_INTERNAL && second == IMM_STMT_RUN_EXTERNAL)
    return IMM_CONFLUENT_INTERNAL_FIRST;
  return first == IMM_STMT_RUN_EXTERNAL && second == IMM_STMT_RUN_INTERNAL
             ? IMM_CONFLUENT_EXTERNAL_FIRST
             : IMM_CONFLUENT_CODE;
}

ImmPatch *
imm_edit_set_confluent_rule (const ImmProgram *program, const ImmModel *model,
                             ImmConfluentRule rule, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  const ImmNode *body = imm_model_node_find_block (model->node, "confluent");
  ImmConfluentRule old = imm_model_get_confluent_rule (model);
  ImmConfluentRule order = rule == IMM_CONFLUENT_CODE ? old : rule;

  if (staged == NULL)
    return NULL;
  if (old == IMM_CONFLUENT_CODE && rule != old && body != NULL) {
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_TEXT_ONLY,
                         _ ("This would lose the code of the confluent transition. Delete that "
                            "code first."));
    return NULL;
  }
  if (rule == imm_model_get_confluent_rule (model->base) && rule != IMM_CONFLUENT_CODE) {
    if (body != NULL)
      imm_patch_remove_statement (staged->step, body->parent);
  } else if (order != IMM_CONFLUENT_CODE) {
    body = imm_staged_edit_open_block (staged, "confluent", NULL);
    imm_patch_set_statements (staged->step, body,
                              order == IMM_CONFLUENT_INTERNAL_FIRST ? "internal()\nexternal()"
                                                                    : "external()\ninternal()");
  }
  return imm_staged_edit_finish (staged, error);
}
