#include "edit/atomic/by-phase.h"

#include "edit/atomic/branches.h"
#include "edit/atomic/durations.h"

/* More copies of the same code would make the model harder to read than it is worth. */
#define MAX_COPIES 8

static gboolean
is_name (const ImmNode *node, const char *name)
{
  return node->kind == IMM_NODE_NAME && g_str_equal (node->name, name);
}

const ImmNode *
imm_block_find_default (const ImmNode *model, const char *block)
{
  const ImmNode *body = imm_model_node_find_block (model, block);
  const ImmNode *chain = imm_body_find_chain (body);

  return chain != NULL ? imm_chain_get_otherwise (chain) : body;
}

const ImmNode *
imm_model_node_find_wait (const ImmNode *model)
{
  const ImmNode *rest = imm_block_find_default (model, "internal");
  const ImmNode *only = rest != NULL && rest->n_children == 1 ? rest->children[0] : NULL;

  return only != NULL && only->kind == IMM_NODE_ASSIGN && g_str_equal (only->name, "=") &&
                 is_name (only->children[0], "sigma") && is_name (only->children[1], "inf")
             ? only
             : NULL;
}

/* Whether the `hold` statements tell which phases time out, also for the models that extend it. */
static gboolean
has_plain_timing (const ImmProgram *program, const ImmModel *model)
{
  g_autoptr (GPtrArray) assignments = imm_node_collect (model->node, IMM_NODE_ASSIGN);
  g_autoptr (GPtrArray) holds = imm_node_collect (model->node, IMM_NODE_HOLD);

  for (guint i = 0; i < program->models->len; i++) {
    const ImmModel *base = ((const ImmModel *) program->models->pdata[i])->base;

    if (base != NULL && base->node == model->node)
      return FALSE;
  }
  for (guint i = 0; i < assignments->len; i++) {
    const ImmNode *const *sides = ((const ImmNode *) assignments->pdata[i])->children;
    const char *phase = imm_assignment_get_phase (assignments->pdata[i]);
    gboolean is_named = phase != NULL && imm_type_find_member (model->atomic.phases, phase) >= 0;

    if ((is_name (sides[0], "phase") && !is_named) ||
        (is_name (sides[0], "sigma") && !is_name (sides[1], "inf")))
      return FALSE;
  }
  for (guint i = 0; i < holds->len; i++) {
    const char *phase = imm_hold_get_phase (holds->pdata[i]);

    if (phase == NULL || imm_type_find_member (model->atomic.phases, phase) < 0)
      return FALSE;
  }
  return TRUE;
}

static gboolean
reads_phase (const ImmNode *node)
{
  for (guint i = 0; node != NULL && i < node->n_children; i++)
    if (reads_phase (node->children[i]))
      return TRUE;
  return node != NULL && is_name (node, "phase");
}

GPtrArray *
imm_block_list_default_phases (const ImmNode *node, const ImmModel *model, const char *block)
{
  const ImmNode *chain = imm_body_find_chain (imm_model_node_find_block (node, block));
  g_autoptr (GHashTable) durations = imm_phases_find_durations (node);
  GPtrArray *phases = g_ptr_array_new ();

  for (guint i = 0; i < model->atomic.phases->n_members; i++) {
    const char *name = model->atomic.phases->members[i];

    if ((g_hash_table_lookup (durations, name) != NULL || imm_phase_takes_time_left (node, name)) &&
        imm_chain_find_branch (chain, name, TRUE) == NULL)
      g_ptr_array_add (phases, (gpointer) name);
  }
  return phases;
}

static char *
copy_statements (const ImmNode *body)
{
  ImmSpan span = body->children[0]->span;

  span.end = body->children[body->n_children - 1]->span.end;
  return imm_unindent (imm_span_copy_text (span), span);
}

/* The last of the phases takes the code itself, with all its comments. */
static void
hand_out (ImmStagedEdit *self, const char *block, const GPtrArray *phases)
{
  const char *last = phases->pdata[phases->len - 1];

  imm_patch_open_body (self->step, imm_model_node_find_block (self->model, block));
  imm_staged_edit_commit (self);

  g_autofree char *statements = copy_statements (imm_block_find_default (self->model, block));
  for (guint i = 0; i + 1 < phases->len; i++) {
    imm_patch_add_branch (self->step, imm_model_node_find_block (self->model, block),
                          phases->pdata[i], NULL, statements, NULL);
    imm_staged_edit_commit (self);
  }
  g_autofree char *condition = g_strconcat ("if phase == ", last, NULL);
  imm_patch_guard_default (self->step, imm_model_node_find_block (self->model, block), condition);
  imm_staged_edit_commit (self);
}

static gboolean
can_hand_out (const ImmNode *rest, const GPtrArray *phases)
{
  return phases->len > 0 && phases->len <= MAX_COPIES && imm_node_decides (rest) &&
         !reads_phase (rest);
}

/* Gives TRUE if the phases got branches. Code that no phase runs yet may be meant for the next. */
static gboolean
separate_internal (ImmStagedEdit *self, const GPtrArray *phases)
{
  if (imm_model_node_find_block (self->model, "internal") == NULL)
    imm_staged_edit_add_member (self, IMM_NODE_BLOCK, "internal", "internal {\n  passivate\n}");

  const ImmNode *rest = imm_block_find_default (self->model, "internal");
  if (phases->len == 0 && rest != NULL && rest->n_children == 1 &&
      rest->children[0]->kind == IMM_NODE_PASSIVATE && rest->children[0]->children[0] == NULL)
    imm_patch_replace_node (self->step, rest->children[0], IMM_WAIT_STATEMENT);
  if (imm_model_node_find_wait (self->model) != NULL || !can_hand_out (rest, phases))
    return FALSE;
  hand_out (self, "internal", phases);
  imm_patch_add_otherwise (
      self->step, imm_body_find_chain (imm_model_node_find_block (self->model, "internal")),
      IMM_WAIT_STATEMENT);
  return TRUE;
}

/* How many statements in the default code lead to a phase before the one that starts there; -1 if
 * it is not among them. */
static int
find_position (const ImmNode *model, ImmSpan statement)
{
  g_autoptr (GPtrArray) holds =
      imm_node_list_holds (imm_block_find_default (model, "internal"), NULL);

  for (guint i = 0; i < holds->len; i++)
    if (((const ImmNode *) holds->pdata[i])->span.start == statement.start)
      return (int) i;
  return imm_model_node_find_block (model, "internal") == NULL ? 0 : -1;
}

gboolean
imm_staged_edit_separate_phases (ImmStagedEdit *self, const ImmModel *model, const char *phase,
                                 ImmSpan *statement)
{
  if (model->base != NULL || !has_plain_timing (self->program, model))
    return FALSE;

  g_autoptr (GPtrArray) senders = imm_block_list_default_phases (model->node, model, "output");
  g_autoptr (GPtrArray) movers = imm_block_list_default_phases (model->node, model, "internal");
  int position =
      phase != NULL && g_ptr_array_find_with_equal_func (movers, phase, g_str_equal, NULL)
          ? find_position (model->node, *statement)
          : -1;

  if (can_hand_out (imm_block_find_default (self->model, "output"), senders))
    hand_out (self, "output", senders);

  gboolean is_copied = separate_internal (self, movers) && position >= 0;
  imm_staged_edit_commit (self);
  if (is_copied) {
    const ImmNode *chain =
        imm_body_find_chain (imm_model_node_find_block (self->model, "internal"));
    const ImmNode *branch = imm_chain_find_branch (chain, phase, TRUE);
    g_autoptr (GPtrArray) holds =
        imm_node_list_holds (branch != NULL ? branch->children[1] : NULL, NULL);

    if (position >= (int) holds->len)
      return FALSE;
    *statement = ((const ImmNode *) holds->pdata[position])->span;
  } else if (statement->source != NULL) {
    statement->start = imm_patch_map_offset (self->total, statement->start);
  }
  return is_copied;
}
