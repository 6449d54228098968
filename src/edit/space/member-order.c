#include "edit/space/member-order.h"

/* Members whose ranks differ in their tens are a blank line apart. */
static int
rank_of (ImmNodeKind kind)
{
  switch (kind) {
  case IMM_NODE_SIZE:
  case IMM_NODE_CELL_SIZE:
    return 0;
  case IMM_NODE_NEIGHBORS:
    return 1;
  case IMM_NODE_BORDER:
  case IMM_NODE_MASK:
    return 2;
  case IMM_NODE_STEP:
  case IMM_NODE_DELAY:
    return 3;
  case IMM_NODE_CONST:
    return 10;
  case IMM_NODE_VAR:
  case IMM_NODE_STATE:
  case IMM_NODE_FLOW:
    return 20;
  case IMM_NODE_VIEW:
    return 21;
  case IMM_NODE_INPORT:
    return 30;
  case IMM_NODE_OUTPORT:
    return 31;
  default:
    return kind == IMM_NODE_PAINT || kind == IMM_NODE_LOAD ? 50 : 40;
  }
}

void
imm_staged_space_add (ImmStagedEdit *staged, ImmNodeKind kind, const char *text)
{
  const ImmNode *members = imm_model_node_get_members (staged->model), *after = NULL;
  g_autofree char *spaced = NULL;
  gboolean starts_group;

  for (guint i = 0; i < members->n_children; i++) {
    int rank = rank_of (members->children[i]->kind);

    if (rank <= rank_of (kind) && (!after || rank >= rank_of (after->kind)))
      after = members->children[i];
  }
  starts_group = after && rank_of (after->kind) / 10 != rank_of (kind) / 10;
  spaced = g_strconcat (starts_group ? "\n" : "", text, NULL);
  imm_patch_insert_member (staged->step, members, after, spaced);
}

static void
remove_member (ImmPatch *patch, const ImmNode *member)
{
  const char *text = patch->source->text;
  guint32 line = member->span.start;
  const char *next = text + member->span.end + strspn (text + member->span.end, " ");

  imm_patch_remove_statement (patch, member);
  /* A member that stood alone takes its blank line with it. */
  while (line > 0 && text[line - 1] == ' ')
    line--;
  if (line >= 2 && g_str_has_prefix (text + line - 2, "\n\n") && next[0] == '\n' &&
      (next[1] == '\n' || next[1] == '}'))
    imm_patch_replace (patch, line - 2, line - 1, "");
}

void
imm_staged_space_set (ImmStagedEdit *staged, const ImmNode *old, ImmNodeKind kind, const char *text)
{
  g_autofree char *old_text = imm_node_copy_text (old);

  if (g_strcmp0 (old_text, text) == 0)
    return;
  if (!old)
    imm_staged_space_add (staged, kind, text);
  else if (text)
    imm_patch_replace_node (staged->step, old, text);
  else
    remove_member (staged->step, old);
}

gboolean
imm_staged_space_take (ImmStagedEdit *staged, ImmPatch *patch)
{
  if (!patch)
    return FALSE;
  for (guint i = 0; i < patch->replacements->len; i++) {
    const ImmReplacement *one = &g_array_index (patch->replacements, ImmReplacement, i);

    imm_patch_replace (staged->step, one->start, one->end, one->text);
  }
  imm_patch_free (patch);
  return TRUE;
}

const ImmNode *
imm_space_node_find (const ImmNode *model, ImmNodeKind kind, const char *name)
{
  return imm_node_find_child (imm_model_node_get_members (model), kind, name);
}
