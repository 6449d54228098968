#include "edit/atomic/overriding.h"

#include "edit/atomic/branches.h"
#include "edit/atomic/statements.h"

const ImmModel *
imm_model_find_author (const ImmModel *model, ImmSpan span)
{
  while (model != NULL && !imm_node_contains (model->node, span))
    model = model->base;
  return model;
}

static const ImmModel *
find_block_author (const ImmModel *model, const char *block)
{
  while (model != NULL && imm_model_node_find_block (model->node, block) == NULL)
    model = model->base;
  return model;
}

const char *
imm_model_spell_missing_block (const ImmModel *model, const char *block)
{
  if (find_block_author (model->base, block) != NULL)
    return "inherited()";
  return model->base != NULL && g_str_equal (block, "internal") ? "passivate" : NULL;
}

gboolean
imm_staged_edit_take_over_input (ImmStagedEdit *self, const ImmModel *model, const char *input)
{
  const ImmModel *base = find_block_author (model->base, "external");

  if (base == NULL || imm_model_find_input (base, input) < 0)
    return TRUE;
  for (; base != NULL; base = find_block_author (base->base, "external")) {
    const ImmNode *own = imm_staged_edit_open_block (self, "external", "inherited()");
    const ImmNode *call = imm_node_find_child (own, IMM_NODE_CALL, "inherited");
    const ImmNode *body = imm_model_node_find_block (base->node, "external");
    g_autoptr (GPtrArray) returns = imm_node_collect (body, IMM_NODE_RETURN);
    g_autofree char *code = imm_statements_copy (body, body->n_children);

    if (call == NULL)
      return TRUE;
    if (returns->len > 0 && own->n_children > 1)
      return FALSE;
    if (code != NULL)
      imm_patch_replace_node (self->step, call, code);
    else
      imm_patch_remove_statement (self->step, call);
    imm_staged_edit_commit (self);
  }
  return TRUE;
}
