#include "edit/atomic/durations.h"

#include <string.h>

#define UNUSED_SUFFIX "_time"

static gboolean
extends_another (const ImmNode *model)
{
  return model->children[IMM_MODEL_NODE_BASE] != NULL;
}

/* "" if it is inherited, as the text of the model alone does not tell it then. */
static const char *
get_first_phase (const ImmNode *model)
{
  const ImmNode *members = imm_model_node_get_members (model);

  if (extends_another (model))
    return "";
  for (guint i = 0; i < members->n_children; i++)
    if (members->children[i]->kind == IMM_NODE_PHASES)
      return members->children[i]->children[0]->name;
  return "passive";
}

const char *
imm_assignment_get_phase (const ImmNode *statement)
{
  const ImmNode *const *sides = statement->children;

  return statement->kind == IMM_NODE_ASSIGN && sides[0]->kind == IMM_NODE_NAME &&
                 g_str_equal (sides[0]->name, "phase") && sides[1]->kind == IMM_NODE_NAME
             ? sides[1]->name
             : NULL;
}

gboolean
imm_phase_takes_time_left (const ImmNode *model, const char *phase)
{
  g_autoptr (GPtrArray) assignments = imm_node_collect (model, IMM_NODE_ASSIGN);

  for (guint i = 0; i < assignments->len; i++)
    if (g_strcmp0 (imm_assignment_get_phase (assignments->pdata[i]), phase) == 0)
      return TRUE;
  return FALSE;
}

const char *
imm_hold_get_phase (const ImmNode *statement)
{
  const ImmNode *phase;

  if (statement->kind != IMM_NODE_HOLD && statement->kind != IMM_NODE_PASSIVATE)
    return NULL;
  phase = statement->children[0];
  if (phase == NULL)
    return get_first_phase (imm_node_get_declaration (statement));
  return phase->kind == IMM_NODE_NAME ? phase->name : NULL;
}

char *
imm_hold_spell (const ImmNode *model, const char *phase, const char *duration)
{
  if (duration != NULL && !g_str_equal (duration, "inf"))
    return g_strdup_printf ("hold %s for %s", phase, duration);
  return g_str_equal (phase, get_first_phase (model)) ? g_strdup ("passivate")
                                                      : g_strconcat ("passivate in ", phase, NULL);
}

static void
collect_holds (const ImmNode *node, const char *phase, GPtrArray *holds)
{
  const char *entered = node != NULL ? imm_hold_get_phase (node) : NULL;

  if (entered != NULL && (phase == NULL || g_str_equal (entered, phase)))
    g_ptr_array_add (holds, (gpointer) node);
  for (guint i = 0; node != NULL && i < node->n_children; i++)
    collect_holds (node->children[i], phase, holds);
}

GPtrArray *
imm_node_list_holds (const ImmNode *node, const char *phase)
{
  GPtrArray *holds = g_ptr_array_new ();

  collect_holds (node, phase, holds);
  return holds;
}

static char *
name_unused (const char *phase)
{
  return g_strconcat (phase, UNUSED_SUFFIX, NULL);
}

/* From the name of each phase whose duration is unused to the `return` that holds it. The function
 * must hold nothing else, and nothing may call it. */
static GHashTable *
list_unused (const ImmNode *model)
{
  const ImmNode *members = imm_model_node_get_members (model);
  g_autoptr (GPtrArray) calls = imm_node_collect (model->parent, IMM_NODE_CALL);
  g_autoptr (GHashTable) called = g_hash_table_new (g_str_hash, g_str_equal);
  GHashTable *unused = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < calls->len; i++)
    g_hash_table_add (called, (gpointer) ((const ImmNode *) calls->pdata[i])->name);
  for (guint i = 0; i < members->n_children; i++) {
    const ImmNode *function = members->children[i];

    if (function->kind == IMM_NODE_FUNCTION && g_str_has_suffix (function->name, UNUSED_SUFFIX) &&
        function->children[0]->n_children == 0 && function->children[2]->n_children == 1 &&
        function->children[2]->children[0]->kind == IMM_NODE_RETURN &&
        !g_hash_table_contains (called, function->name))
      g_hash_table_insert (
          unused, g_strndup (function->name, strlen (function->name) - strlen (UNUSED_SUFFIX)),
          (gpointer) function->children[2]->children[0]);
  }
  return unused;
}

static const ImmNode *
find_unused (const ImmNode *model, const char *phase)
{
  g_autoptr (GHashTable) unused = list_unused (model);

  return g_hash_table_lookup (unused, phase);
}

GHashTable *
imm_phases_find_durations (const ImmNode *model)
{
  g_autoptr (GPtrArray) holds = imm_node_list_holds (model, NULL);
  GHashTable *durations = list_unused (model);
  GHashTableIter unused;
  gpointer statement;

  g_hash_table_iter_init (&unused, durations);
  while (g_hash_table_iter_next (&unused, NULL, &statement))
    g_hash_table_iter_replace (&unused, (gpointer) ((const ImmNode *) statement)->children[0]);
  /* Backwards, so that the first `hold` wins. */
  for (guint i = holds->len; i-- > 0;) {
    const ImmNode *hold = holds->pdata[i];

    if (hold->kind == IMM_NODE_HOLD && g_strcmp0 (hold->children[1]->name, "inf") != 0)
      g_hash_table_insert (durations, g_strdup (imm_hold_get_phase (hold)),
                           (gpointer) hold->children[1]);
  }
  return durations;
}

const ImmNode *
imm_phase_find_duration (const ImmNode *model, const char *phase)
{
  g_autoptr (GHashTable) durations = imm_phases_find_durations (model);

  return g_hash_table_lookup (durations, phase);
}

void
imm_staged_edit_drop_unused_duration (ImmStagedEdit *self, const char *phase)
{
  const ImmNode *unused = find_unused (self->model, phase);

  if (unused != NULL)
    imm_patch_remove_statement (self->step, unused->parent->parent);
  imm_staged_edit_commit (self);
}

void
imm_staged_edit_rename_unused_duration (ImmStagedEdit *self, const char *phase,
                                        const char *new_phase)
{
  const ImmNode *unused = find_unused (self->model, phase);
  g_autofree char *name = name_unused (new_phase);
  ImmSpan span;

  if (unused == NULL)
    return;
  span = unused->parent->parent->name_span;
  imm_patch_replace (self->step, span.start, span.end, name);
}

/* The model starts in its first phase for ever, unless `init` says otherwise. */
static void
spell_out_start (ImmStagedEdit *self)
{
  const ImmNode *init = imm_model_node_find_block (self->model, "init");
  g_autoptr (GPtrArray) holds = g_ptr_array_new ();

  collect_holds (init, NULL, holds);
  if (init == NULL)
    imm_staged_edit_add_member (self, IMM_NODE_BLOCK, "init", "init { passivate }");
  else if (holds->len == 0)
    imm_patch_insert_member (self->step, init, NULL, "passivate");
  imm_staged_edit_commit (self);
}

static void
add_unused_duration (ImmStagedEdit *self, const char *phase, const char *duration)
{
  g_autofree char *name = name_unused (phase);
  g_autofree char *function = g_strdup_printf ("fn %s() -> real { return %s }", name, duration);

  imm_staged_edit_add_member (self, IMM_NODE_FUNCTION, name, function);
}

static gboolean
uses_locals (const ImmProgram *program, ImmSpan span)
{
  for (guint i = 0; i < program->references->len; i++) {
    const ImmReference *reference = &g_array_index (program->references, ImmReference, i);

    if (reference->span.source == span.source && reference->span.start >= span.start &&
        reference->span.end <= span.end &&
        (reference->kind == IMM_SYMBOL_LOCAL || reference->kind == IMM_SYMBOL_INPUT))
      return TRUE;
  }
  return FALSE;
}

void
imm_staged_edit_preserve_duration (ImmStagedEdit *self, const ImmProgram *program,
                                   const ImmNode *hold)
{
  const char *phase =
      hold != NULL && hold->kind == IMM_NODE_HOLD ? imm_hold_get_phase (hold) : NULL;
  g_autoptr (GPtrArray) holds = g_ptr_array_new ();
  g_autofree char *duration = NULL;

  if (phase == NULL || uses_locals (program, hold->children[1]->span))
    return;
  collect_holds (self->model, phase, holds);
  duration = imm_node_copy_text (hold->children[1]);
  if (holds->len == 0 && find_unused (self->model, phase) == NULL)
    add_unused_duration (self, phase, duration);
}

void
imm_staged_edit_set_duration (ImmStagedEdit *self, const char *phase, const char *duration)
{
  g_autoptr (GPtrArray) holds = g_ptr_array_new ();
  g_autofree char *hold = imm_hold_spell (self->model, phase, duration);
  g_autofree char *usual = imm_node_copy_text (imm_phase_find_duration (self->model, phase));

  imm_staged_edit_drop_unused_duration (self, phase);
  if (duration != NULL && g_str_equal (phase, get_first_phase (self->model)))
    spell_out_start (self);
  collect_holds (self->model, phase, holds);
  for (guint i = 0; i < holds->len; i++) {
    const ImmNode *old = holds->pdata[i];
    g_autofree char *own =
        old->kind == IMM_NODE_HOLD ? imm_node_copy_text (old->children[1]) : NULL;

    if (duration == NULL || usual == NULL || g_strcmp0 (own, usual) == 0)
      imm_patch_replace_node (self->step, old, hold);
  }
  if (holds->len == 0 && duration != NULL)
    add_unused_duration (self, phase, duration);
  imm_staged_edit_commit (self);
}
