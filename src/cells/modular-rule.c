#include "cells/evaluator.h"
#include "cells/modular-cell.h"

/* A rule's run. Its updates are added to the cell's, from `first` on. */
typedef struct {
  const ImmCellSpace *space;
  ImmModularCell *cell;
  ImmModularValues values;
  const ImmCellFrame *frame;
  guint first;
} Evaluation;

static gboolean
is_same (const ImmCellSpace *space, int variable, ImmValue a, ImmValue b)
{
  return imm_value_equal (imm_cell_space_type_of (space, variable), a, b);
}

static ImmUpdate *
get_update (const ImmModularCell *cell, guint i)
{
  return &g_array_index (cell->updates, ImmUpdate, i);
}

void
imm_modular_forget_updates (const ImmCellSpace *space, GArray *updates, guint first, guint count)
{
  for (guint i = first; i < first + count; i++) {
    const ImmUpdate *update = &g_array_index (updates, ImmUpdate, i);

    imm_value_unref (imm_cell_space_type_of (space, update->variable), update->value);
  }
  if (count > 0)
    g_array_remove_range (updates, first, count);
}

static void
add_update (Evaluation *self, ImmUpdate update)
{
  imm_value_ref (imm_cell_space_type_of (self->space, update.variable), update.value);
  g_array_append_val (self->cell->updates, update);
}

static void
for_each_outflow (const Evaluation *self, void (*visit) (ImmValue list))
{
  gsize n = self->space->model->space.n_directions;

  for (gsize v = 0; v < self->space->model->n_variables; v++) {
    const ImmVariable *variable = &self->space->model->variables[v];

    for (gsize d = 0;
         variable->kind == IMM_VARIABLE_FLOW && imm_type_is_object (variable->type) && d < n; d++)
      visit (self->frame->cell->outflows[v * n + d]);
  }
}

static void
fill_frame (Evaluation *self, const ImmContext *context)
{
  const ImmModel *model = self->space->model;
  const ImmCellFrame *frame = self->frame;
  gsize pair_bytes = sizeof (ImmValue) * model->n_variables * model->space.n_directions;
  ImmTime since = context->now - self->cell->last_run;

  for (guint v = 0; v < model->n_variables; v++) {
    imm_state_variables (frame->state)[v] =
        imm_value_ref (model->variables[v].type, self->values.committed[v]);
    frame->cell->republished[v] = false;
  }
  for (int d = 0; d < (int) model->space.n_directions; d++) {
    ImmModularSight sight = imm_modular_look (self->space, self->cell->place, d);

    frame->inside[d] = !(sight.crossings & ~self->space->plan->shape.wraps) && !sight.is_masked;
  }
  memcpy (frame->neighbours, self->values.received, pair_bytes);
  memcpy (frame->cell->outflows, self->values.sent, pair_bytes);
  for_each_outflow (self, self->space->setting.hold);
  frame->state->sigma = IMM_TIME_NEVER;
  frame->state->random = self->cell->part.base.random;
  frame->context->sigma_set = false;
  frame->context->elapsed = self->space->step > 0 ? MIN (since, self->space->step) : since;
}

static double
to_real (const ImmType *type, ImmValue value)
{
  return type->kind == IMM_TYPE_REAL ? value.real : (double) value.integer;
}

static gboolean
weigh_var (Evaluation *self, int v, ImmContext *context)
{
  const ImmVariable *variable = &self->space->model->variables[v];
  ImmValue value = imm_state_variables (self->frame->state)[v],
           published = self->values.published[v];
  gboolean is_forced = self->frame->cell->republished[v], is_different;
  gboolean is_changed = !is_same (self->space, v, value, self->values.committed[v]);

  if (!is_changed)
    value = self->values.committed[v];
  if (is_changed || is_forced)
    add_update (self, (ImmUpdate){ .kind = IMM_UPDATE_VALUE, .variable = v, .value = value });

  is_different = !is_same (self->space, v, value, published);
  if (is_different && !is_forced && variable->quantum != NULL) {
    ImmValue quantum;

    if (!imm_cell_evaluator_call (self->space->evaluator, v, &quantum, context))
      return FALSE;
    is_different = imm_cell_passes_quantum (to_real (variable->type, value),
                                            to_real (variable->type, published), quantum.real);
  }
  if (is_different || is_forced)
    add_update (self, (ImmUpdate){ .kind = IMM_UPDATE_PUBLICATION,
                                   .variable = v,
                                   .is_forced = is_forced,
                                   .value = is_different ? value : published });
  return TRUE;
}

static void
weigh_flow (Evaluation *self, int v)
{
  int n = (int) self->space->model->space.n_directions;

  for (int d = 0; d < n; d++) {
    ImmValue amount = self->frame->cell->outflows[v * n + d];

    if (!is_same (self->space, v, amount, self->values.sent[v * n + d]))
      add_update (
          self,
          (ImmUpdate){ .kind = IMM_UPDATE_FLOW, .variable = v, .direction = d, .value = amount });
  }
}

static gboolean
weigh (Evaluation *self, int v, ImmContext *context)
{
  ImmValue value = imm_state_variables (self->frame->state)[v];

  if (self->space->model->variables[v].kind == IMM_VARIABLE_VAR)
    return weigh_var (self, v, context);
  if (self->space->model->variables[v].kind == IMM_VARIABLE_FLOW) {
    weigh_flow (self, v);
  } else if (!is_same (self->space, v, value, self->values.committed[v])) {
    imm_modular_set (self->space, v, &self->values.committed[v], value);
    self->cell->is_restless = TRUE;
  }
  return TRUE;
}

static gboolean
schedules_the_same (const Evaluation *self)
{
  if (self->cell->updates->len != 2 * self->first)
    return FALSE;
  for (guint i = 0; i < self->first; i++) {
    const ImmUpdate *old = get_update (self->cell, i);
    const ImmUpdate *new = get_update (self->cell, self->first + i);

    if (old->kind != new->kind || old->variable != new->variable ||
        old->direction != new->direction || old->is_forced != new->is_forced ||
        !is_same (self->space, old->variable, old->value, new->value))
      return FALSE;
  }
  return TRUE;
}

static int
compare_updates (gconstpointer a, gconstpointer b)
{
  const ImmUpdate *first = a, *second = b;

  return (first->due > second->due) - (first->due < second->due);
}

/* How long the new updates wait. */
static ImmTime
choose_wait (const Evaluation *self, const ImmContext *context)
{
  const ImmCellSpace *space = self->space;
  const ImmModularCell *cell = self->cell;
  gboolean is_pending = cell->updates->len > self->first;

  if (space->step > 0)
    return cell->turns_left > 0 ? space->step : IMM_TIME_NEVER;
  if (self->frame->context->sigma_set && (is_pending || !space->model->space.transport))
    return self->frame->state->sigma;
  if (!is_pending)
    return IMM_TIME_NEVER;
  if (!space->model->space.transport && cell->due != IMM_TIME_NEVER && schedules_the_same (self))
    return cell->due - context->now;
  return space->delay;
}

static gboolean
schedule (Evaluation *self, ImmContext *context)
{
  ImmModularCell *cell = self->cell;
  GArray *updates = cell->updates;

  if (!imm_cell_space_add_wait (self->space, context, choose_wait (self, context), &cell->due))
    return imm_cell_space_blame (self->space, context, cell->place);
  for (guint i = self->first; i < updates->len; i++)
    get_update (cell, i)->due = cell->due;

  if (!self->space->plan->shape.is_transport) {
    imm_modular_forget_updates (self->space, updates, 0, self->first);
    return TRUE;
  }
  if (cell->due == IMM_TIME_NEVER)
    imm_modular_forget_updates (self->space, updates, self->first, updates->len - self->first);
  g_array_sort (updates, compare_updates);
  cell->due = updates->len > 0 ? get_update (cell, 0)->due : IMM_TIME_NEVER;
  return TRUE;
}

gboolean
imm_modular_evaluate (const ImmCellSpace *space, ImmModularCell *cell, ImmContext *context)
{
  const ImmModel *model = space->model;
  Evaluation self = { space, cell, imm_modular_get_values (model, cell),
                      imm_cell_evaluator_prepare (space->evaluator, context, cell->place),
                      cell->updates->len };
  ImmEffects effects = space->plan->effects;
  ImmRandom *stream = &cell->part.base.random;
  ImmValue nothing;
  gboolean succeeded;

  if (imm_cell_space_is_masked (space, cell->place)) {
    cell->due = IMM_TIME_NEVER;
    return TRUE;
  }
  fill_frame (&self, context);
  succeeded = imm_cell_evaluator_call (space->evaluator, IMM_BLOCK_RULE - self.frame->turn,
                                       &nothing, context);
  if (self.frame->outbox->length > 0) {
    ImmCellSpace *counter = imm_cell_space_of (&space->behaviour);

    imm_cell_outbox_collect (counter, &cell->unsent, cell->place, self.frame->outbox);
    succeeded = succeeded && imm_cell_outbox_check (counter, context);
  }
  for (int v = 0; v < (int) model->n_variables; v++)
    succeeded = succeeded && weigh (&self, v, context);
  for (guint v = 0; v < model->n_variables; v++)
    imm_value_unref (model->variables[v].type, imm_state_variables (self.frame->state)[v]);
  for_each_outflow (&self, space->setting.drop);

  cell->is_restless |= stream->counter != self.frame->state->random.counter ||
                       (effects & IMM_EFFECT_READS_NOW) || space->has_moving_border ||
                       ((effects & IMM_EFFECT_READS_ELAPSED) && context->now == 0);
  if (cell->is_restless || cell->updates->len > self.first)
    imm_modular_disturb (space, cell);
  else if (cell->turns_left > 0)
    cell->turns_left--;
  *stream = self.frame->state->random;
  cell->last_run = context->now;
  cell->part.n_evaluations++;
  return succeeded && schedule (&self, context);
}
