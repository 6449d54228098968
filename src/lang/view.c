#include "lang/view.h"

const char *
imm_show_get_word (ImmShow show)
{
  static const char *const words[IMM_N_SHOWS] = { NULL, "over", "dots", "arrows", "beside" };

  return words[show];
}

gboolean
imm_variable_can_show (const ImmModel *model, const ImmVariable *variable, ImmShow show)
{
  ImmTypeKind kind = variable->type->kind;
  gboolean has_number = (kind >= IMM_TYPE_BOOL && kind <= IMM_TYPE_ENUM) || kind == IMM_TYPE_LIST;

  if (show == IMM_SHOW_NOT || show == IMM_SHOW_BESIDE)
    return has_number || kind == IMM_TYPE_RECORD;
  return has_number && model->space.n_dimensions > 1 &&
         (show != IMM_SHOW_ARROWS || variable->kind == IMM_VARIABLE_FLOW);
}

static const ImmNode *
find_setting (const ImmVariable *variable, const char *name)
{
  const ImmNode *arguments = variable->view.node ? variable->view.node->children[0] : NULL;

  for (guint i = 0; arguments && i < arguments->n_children; i++)
    if (g_strcmp0 (arguments->children[i]->name, name) == 0)
      return arguments->children[i]->children[0];
  return NULL;
}

ImmShow
imm_variable_get_show (const ImmVariable *variable)
{
  const ImmNode *word = find_setting (variable, "show");

  for (ImmShow show = IMM_SHOW_OVER; word && show < IMM_N_SHOWS; show++)
    if (word->kind == IMM_NODE_TEXT && g_str_equal (word->name, imm_show_get_word (show)))
      return show;
  return IMM_SHOW_NOT;
}

const ImmVariable *
imm_space_find_view_flag (const ImmModel *model, const char *flag)
{
  for (guint i = 0; i < model->n_variables; i++) {
    const ImmNode *value = find_setting (&model->variables[i], flag);
    g_autofree char *text = value ? imm_span_copy_text (value->span) : NULL;

    if (g_strcmp0 (text, "true") == 0)
      return &model->variables[i];
  }
  return NULL;
}
