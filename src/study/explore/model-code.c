#include "study/explore/model-code.h"

#include "sim/rewriting.h"

typedef struct {
  const ImmModel *model;
  const ImmElapsedUse *uses; /* by phase */
  ImmElapsedUse other_use;
} Leaf;

struct ImmModelCode {
  ImmValueCode *values;
  Leaf *leaves;
  guint n_leaves;
  GHashTable *uses; /* by model */
  gboolean reads_now;
  gboolean keeps_turns;
  bool *conditions;
  guint64 *turns;
};

static gboolean
reads_now (const ImmModel *model)
{
  const ImmAtomic *atomic = &model->atomic;
  const ImmFunction *blocks[] = { atomic->init, atomic->output, atomic->internal, atomic->external,
                                  atomic->confluent };
  ImmEffects effects = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (blocks); i++)
    effects |= blocks[i] ? blocks[i]->effects : 0;
  for (guint i = 0; i < model->n_variables; i++)
    effects |= model->variables[i].initial->effects;
  return (effects & IMM_EFFECT_READS_NOW) != 0;
}

/* The argument of a `random` parameter is code too, which the effects of its reader leave out. */
static gboolean
has_formula_with_now (const ImmType *type, ImmValue value)
{
  const ImmType *record = type->drawn && value.record ? imm_record_get_type (value.record) : NULL;
  gboolean found = record && record->argument && record->argument->formula &&
                   (record->argument->formula->effects & IMM_EFFECT_READS_NOW);

  for (guint i = 0; record && !found && i < record->n_fields; i++)
    found = has_formula_with_now (record->fields[i].type, imm_record_get (value.record, i));
  if (type->kind == IMM_TYPE_LIST && type->element->drawn)
    for (gsize i = 0; !found && i < imm_list_length (value.list); i++)
      found = has_formula_with_now (type->element, imm_list_get (value.list, i));
  return found;
}

static const ImmElapsedUse *
study_model (ImmModelCode *self, const ImmModel *model)
{
  ImmElapsedUse *uses = g_hash_table_lookup (self->uses, model);
  guint n_phases = MAX (model->atomic.phases->n_members, 1);

  if (uses)
    return uses;
  uses = g_new (ImmElapsedUse, n_phases);
  for (guint phase = 0; phase < n_phases; phase++)
    uses[phase] = imm_model_find_elapsed_use (model, phase);
  g_hash_table_insert (self->uses, (ImmModel *) model, uses);
  self->reads_now |= reads_now (model);
  return uses;
}

ImmModelCode *
imm_model_code_new (const ImmTree *tree, ImmValueCode *values, gboolean keeps_turns)
{
  ImmModelCode *self = g_new (ImmModelCode, 1);

  *self = (ImmModelCode){ .values = values,
                          .leaves = g_new (Leaf, imm_tree_count_leaves (tree)),
                          .n_leaves = imm_tree_count_leaves (tree),
                          .uses = g_hash_table_new_full (NULL, NULL, NULL, g_free),
                          .keeps_turns = keeps_turns,
                          .conditions = g_new0 (bool, imm_tree_count_clauses (tree)),
                          .turns = g_new0 (guint64, imm_tree_count_instances (tree)) };
  for (guint i = 0; i < self->n_leaves; i++) {
    const ImmInstance *leaf = imm_tree_get_leaf (tree, i);
    const ImmModel *model = leaf->model;

    self->leaves[i] = (Leaf){ model, study_model (self, model), 0 };
    for (guint k = 0; k < model->n_parameters; k++)
      self->reads_now |= has_formula_with_now (model->parameters[k].type, leaf->parameters[k]);
  }
  return self;
}

void
imm_model_code_free (ImmModelCode *self)
{
  g_hash_table_unref (self->uses);
  g_free (self->leaves);
  g_free (self->conditions);
  g_free (self->turns);
  g_free (self);
}

gboolean
imm_model_code_reads_now (const ImmModelCode *self)
{
  return self->reads_now;
}

void
imm_model_code_keep_elapsed (ImmModelCode *self, const ImmInstance *instance, ImmElapsedUse use)
{
  for (guint i = 0; i < imm_instance_count_leaves (instance); i++)
    self->leaves[instance->leaf + i].other_use |= use;
}

static gboolean
keeps_elapsed (const Leaf *leaf, gint64 phase, ImmTime left)
{
  return ((leaf->uses[phase] | leaf->other_use) &
          (left == IMM_TIME_NEVER ? IMM_ELAPSED_WHILE_PASSIVE : IMM_ELAPSED_WHILE_ACTIVE)) != 0;
}

/* It starts with 0 if it is absent, or else with one more than its phase. */
static void
put_leaf (ImmModelCode *self, GString *out, const ImmSimulator *simulator,
          const ImmInstance *instance, ImmTime now)
{
  const Leaf *leaf = &self->leaves[instance->leaf];
  const ImmState *state = imm_simulator_get_state (simulator, instance);
  ImmTime elapsed = now - imm_simulator_get_last_time (simulator, instance);
  ImmTime left = state->sigma == IMM_TIME_NEVER ? IMM_TIME_NEVER : state->sigma - elapsed;

  if (!imm_simulator_is_present (simulator, instance)) {
    imm_code_put_number (out, 0);
    return;
  }
  imm_code_put_number (out, (guint64) state->phase + 1);
  imm_code_put_duration (self->values, out, left);
  if (keeps_elapsed (leaf, state->phase, left))
    imm_code_put_duration (self->values, out, elapsed);
  for (guint i = 0; i < leaf->model->n_variables; i++)
    imm_code_put_value (self->values, out, leaf->model->variables[i].type,
                        imm_state_variables (state)[i]);
}

static void
take_leaf (ImmModelCode *self, const guint8 **cursor, ImmSimulator *simulator, guint number,
           ImmTime now)
{
  const Leaf *leaf = &self->leaves[number];
  gint64 phase = (gint64) imm_code_take_number (cursor) - 1;
  ImmTime left, elapsed;
  ImmState *state;

  if (phase < 0) {
    imm_simulator_rewrite_leaf (simulator, number, FALSE, now);
    return;
  }
  left = imm_code_take_duration (self->values, cursor);
  elapsed = keeps_elapsed (leaf, phase, left) ? imm_code_take_duration (self->values, cursor) : 0;
  state = imm_simulator_rewrite_leaf (simulator, number, TRUE, now - elapsed);
  state->phase = phase;
  state->sigma = left == IMM_TIME_NEVER ? left : left + elapsed;
  for (guint i = 0; i < leaf->model->n_variables; i++)
    imm_state_variables (state)[i] =
        imm_code_take_value (self->values, cursor, leaf->model->variables[i].type);
}

/* Only the order among siblings matters, so each is written as its rank. */
static void
put_turns (GString *out, const ImmTree *tree, const guint64 *turns)
{
  for (guint id = 1; id < imm_tree_count_instances (tree); id++) {
    const ImmInstance *parent = imm_instance_get_parent (imm_tree_get_instance (tree, id));
    guint64 rank = 0;

    for (guint i = 0; turns[id] > 0 && i < imm_instance_count_children (parent); i++)
      rank += turns[imm_instance_get_child (parent, i)->id] < turns[id];
    imm_code_put_number (out, turns[id] > 0 ? rank + 1 : 0);
  }
}

void
imm_model_code_put (ImmModelCode *self, GString *out, const ImmSimulator *simulator)
{
  const ImmTree *tree = imm_simulator_get_tree (simulator);
  const bool *conditions = imm_simulator_get_conditions (simulator);
  ImmTime now = imm_simulator_get_moment (simulator).time;

  for (guint i = 0; i < self->n_leaves; i++)
    put_leaf (self, out, simulator, imm_tree_get_leaf (tree, i), now);
  for (guint id = 0; conditions && id < imm_tree_count_clauses (tree); id++)
    imm_code_put_number (out, conditions[id]);
  if (self->keeps_turns && imm_simulator_get_turns (simulator))
    put_turns (out, tree, imm_simulator_get_turns (simulator));
}

void
imm_model_code_take (ImmModelCode *self, const guint8 **cursor, ImmSimulator *simulator,
                     ImmTime time)
{
  const ImmTree *tree = imm_simulator_get_tree (simulator);
  gboolean has_conditions = imm_simulator_get_conditions (simulator) != NULL;
  gboolean has_turns = imm_simulator_get_turns (simulator) != NULL;

  imm_simulator_begin_rewriting (simulator, time);
  for (guint i = 0; i < self->n_leaves; i++)
    take_leaf (self, cursor, simulator, i, time);
  for (guint id = 0; has_conditions && id < imm_tree_count_clauses (tree); id++)
    self->conditions[id] = imm_code_take_number (cursor);
  if (has_turns && self->keeps_turns) {
    self->turns[0] = imm_tree_count_instances (tree);
    for (guint id = 1; id < imm_tree_count_instances (tree); id++)
      self->turns[id] = imm_code_take_number (cursor);
  }
  imm_simulator_end_rewriting (simulator, has_conditions ? self->conditions : NULL,
                               has_turns ? self->turns : NULL);
}
