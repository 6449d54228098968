/* The modular form's ports, couplings and transitions. After the model's own ports, a cell has an
 * output for each var, an output for each flow and direction, and an input for each var or flow and
 * the direction that it comes from. */
#include "cells/initial-values.h"
#include "cells/modular-cell.h"
#include "cells/stroke.h"
#include "cells/translation.h"

enum {
  PHASE_PASSIVE,
  PHASE_CHANGING,
  PHASE_WAITING,
  PHASE_SENDING
};

static guint
find_output (const ImmModel *model, int variable, int direction)
{
  guint port = model->n_outputs;

  for (int v = 0; v < variable; v++)
    port += imm_modular_count_outputs (model, &model->variables[v]);
  return model->variables[variable].kind == IMM_VARIABLE_FLOW ? port + direction : port;
}

static void
add_ports (ImmCellSpace *space, int v)
{
  const ImmVariable *variable = &space->model->variables[v];
  int n_outputs = imm_modular_count_outputs (space->model, variable);

  for (int d = 0; n_outputs > 0 && d < (int) space->model->space.n_directions; d++) {
    g_autofree char *output = imm_modular_name_output (space->model, variable, d);
    g_autofree char *input = imm_modular_name_input (space->model, variable, d);

    if (d < n_outputs)
      imm_cell_space_add_port (space, space->outputs, variable->type, "%s", output);
    imm_cell_space_add_port (space, space->inputs, variable->type, "%s", input);
    g_array_index (space->inputs, ImmPort, space->inputs->len - 1).variable = v;
  }
}

static int
get_input_direction (const ImmModel *model, guint port)
{
  return (int) ((port - model->n_inputs) % model->space.n_directions);
}

/* Over a mirror a cell is coupled to itself. A mirror image sends its flows the other way. */
static void
list_links (const ImmCellSpace *space, gsize part, GArray *links)
{
  const ImmModel *model = space->model;
  ImmCellBox box = imm_cell_space_get_part_box (space, part);

  if (imm_cell_space_is_masked (space, box.start))
    return;
  for (guint port = model->n_inputs; port < space->parts.n_inputs; port++) {
    int v = space->parts.inputs[port].variable, d = get_input_direction (model, port);
    ImmCellLink link = { part, find_output (model, v, d), part, port };
    ImmModularSight sight = imm_modular_look (space, box.start, d);

    if (!imm_modular_sees_itself (space, &sight, v)) {
      if (!imm_box_contains (&space->whole, sight.place) || sight.is_masked)
        continue;
      link.source = imm_cell_space_find_part (space, sight.place);
      if (model->variables[v].kind == IMM_VARIABLE_FLOW)
        link.output = find_output (
            model, v, imm_border_flip (space, model->space.directions[d].opposite, sight.flips));
    }
    g_array_append_val (links, link);
  }
}

static gboolean
finish (const ImmCellSpace *space, ImmModularCell *self, const ImmContext *context)
{
  ImmState *state = &self->part.base;

  state->sigma = self->due == IMM_TIME_NEVER ? IMM_TIME_NEVER : self->due - context->now;
  if (self->unsent != NULL) {
    state->sigma = 0;
    state->phase = PHASE_SENDING;
  } else if (self->due == IMM_TIME_NEVER) {
    state->phase = PHASE_PASSIVE;
  } else {
    state->phase = self->updates->len > 0 ? PHASE_CHANGING : PHASE_WAITING;
  }
  return TRUE;
}

static void
take_initial (ImmModularCell *self, const ImmCellBuffer *start, int v)
{
  const ImmCellSpace *space = start->space;
  const ImmCellShape *shape = &space->plan->shape;
  const ImmCellSlot *slot = &shape->slots[v];
  ImmModularValues values = imm_modular_get_values (space->model, self);
  gint64 here = imm_cell_buffer_index (start, self->place);
  guint8 *const *side = start->arrays.now;

  if (slot->kind >= IMM_SLOT_FLOW)
    return;
  imm_modular_set (space, v, &values.committed[v],
                   imm_cell_buffer_get (start, side, slot->value, here));
  imm_modular_set (space, v, &values.published[v], values.committed[v]);
  for (int d = 0; slot->kind == IMM_SLOT_VAR && d < shape->n_directions; d++) {
    ImmModularSight sight = imm_modular_look (space, self->place, d);
    gint64 seen = imm_modular_sees_itself (space, &sight, v)
                      ? here
                      : imm_cell_buffer_index (start, sight.place);

    imm_modular_set (space, v, &values.received[v * shape->n_directions + d],
                     imm_cell_buffer_get (start, side, slot->value, seen));
  }
}

/* A cell is built knowing its neighbours' initial values, which would otherwise cost a round of
 * messages that the other forms do not have. */
static gboolean
init (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  ImmCellSpace *space = imm_cell_space_of (behaviour);
  ImmModularCell *self = (ImmModularCell *) state;
  const ImmCellBuffer *start = imm_cell_initial_get (space, context);
  int stream = space->plan->shape.stream;

  if (start == NULL)
    return FALSE;
  memcpy (self->place, imm_cell_space_get_part_box (space, self->part.part).start,
          sizeof self->place);
  self->due = IMM_TIME_NEVER;
  self->updates = g_array_new (FALSE, FALSE, sizeof (ImmUpdate));
  for (int v = 0; v < (int) space->model->n_variables; v++)
    take_initial (self, start, v);
  state->random = (ImmRandom){ imm_cell_derive_key (&space->setting, self->place), 0 };
  if (stream != IMM_NO_PLANE)
    state->random.counter = imm_cell_buffer_get (start, start->arrays.now, stream,
                                                 imm_cell_buffer_index (start, self->place))
                                .integer;
  imm_cell_initial_finish (space, self->part.part);
  imm_modular_disturb (space, self);
  return imm_modular_evaluate (space, self, context) && finish (space, self, context);
}

static const ImmUpdate *
get_due_update (const ImmModularCell *self, guint i)
{
  const ImmUpdate *update;

  if (i >= self->updates->len)
    return NULL;
  update = &g_array_index (self->updates, ImmUpdate, i);
  return update->due == self->due ? update : NULL;
}

static gboolean
output (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  const ImmCellSpace *space = imm_cell_space_of (behaviour);
  const ImmModel *model = space->model;
  const ImmModularCell *self = (const ImmModularCell *) state;
  const ImmUpdate *update;

  imm_cell_outbox_send (imm_cell_space_of (behaviour), self->unsent, &context->outbox);
  if (self->due != context->now)
    return TRUE;
  for (guint port = 0; port < model->n_outputs; port++)
    for (guint i = 0; (update = get_due_update (self, i)) != NULL; i++)
      if (update->kind == IMM_UPDATE_PUBLICATION &&
          update->variable == model->outputs[port].variable &&
          imm_cell_output_covers (space, port, self->place))
        imm_cell_output_send (space, port, self->place, update->value, &context->outbox);

  for (guint i = 0; (update = get_due_update (self, i)) != NULL; i++)
    if (update->kind != IMM_UPDATE_VALUE) {
      const ImmType *type = imm_cell_space_type_of (space, update->variable);

      imm_outbox_add (&context->outbox,
                      (ImmMessage){ find_output (model, update->variable, update->direction),
                                    imm_type_is_object (type),
                                    imm_value_ref (type, update->value) });
    }
  return TRUE;
}

static void
commit (const ImmCellSpace *space, ImmModularCell *self)
{
  const ImmModel *model = space->model;
  ImmModularValues values = imm_modular_get_values (model, self);
  gsize n = model->space.n_directions;
  const ImmUpdate *update;
  guint n_kept = 0;

  self->is_restless = FALSE;
  for (; (update = get_due_update (self, n_kept)) != NULL; n_kept++) {
    int v = update->variable;

    if (update->kind == IMM_UPDATE_VALUE)
      imm_modular_set (space, v, &values.committed[v], update->value);
    else if (update->kind == IMM_UPDATE_PUBLICATION)
      imm_modular_set (space, v, &values.published[v], update->value);
    else if (model->variables[v].lasting)
      imm_modular_set (space, v, &values.sent[v * n + update->direction], update->value);
    else
      self->is_restless = TRUE;
    self->is_restless |= update->is_forced;
  }
  imm_modular_forget_updates (space, self->updates, 0, n_kept);
  for (gsize v = 0; v < model->n_variables; v++)
    if (model->variables[v].kind == IMM_VARIABLE_FLOW && !model->variables[v].lasting)
      for (gsize d = 0; d < n; d++)
        imm_modular_set (space, (int) v, &values.received[v * n + d], (ImmValue){ 0 });
  self->due = IMM_TIME_NEVER;
}

/* Takes in what the neighbours sent, and tells whether there was any. */
static gboolean
receive_from_neighbours (const ImmCellSpace *space, ImmModularCell *self, const ImmMessage *inputs,
                         guint n_inputs)
{
  const ImmModel *model = space->model;
  ImmValue *received = imm_modular_get_values (model, self).received;
  gboolean has_received = FALSE;

  for (const ImmMessage *message = inputs; n_inputs > 0; message++, n_inputs--) {
    int v = space->parts.inputs[message->port].variable;
    ImmValue *target;

    if (message->port < model->n_inputs)
      continue;
    target = &received[v * model->space.n_directions + get_input_direction (model, message->port)];
    if (model->variables[v].kind == IMM_VARIABLE_FLOW && !model->variables[v].lasting) {
      imm_flow_add (model->variables[v].type, target, message->value);
      self->is_restless = TRUE;
    } else {
      imm_modular_set (space, v, target, message->value);
    }
    has_received = TRUE;
    imm_modular_disturb (space, self);
  }
  return has_received;
}

static gboolean
is_at (const gint64 a[3], const gint64 b[3])
{
  return memcmp (a, b, 3 * sizeof (gint64)) == 0;
}

/* Whether the input is what the cell sees in that direction. */
static gboolean
shows_in (const ImmCellSpace *space, const ImmModularCell *self, const ImmCellInput *input, int d)
{
  ImmModularSight sight = imm_modular_look (space, self->place, d);

  return space->model->variables[input->variable].kind == IMM_VARIABLE_VAR &&
         is_at (input->place, imm_modular_sees_itself (space, &sight, input->variable)
                                  ? self->place
                                  : sight.place);
}

static gboolean
concerns (const ImmCellSpace *space, const ImmModularCell *self, const ImmCellInput *input)
{
  if (imm_cell_space_is_masked (space, input->place) ||
      imm_cell_space_is_masked (space, self->place))
    return FALSE;
  for (int d = 0; d < space->plan->shape.n_directions; d++)
    if (shows_in (space, self, input, d))
      return TRUE;
  return is_at (input->place, self->place);
}

static void
apply_input (const ImmCellSpace *space, ImmModularCell *self, const ImmCellInput *input)
{
  ImmModularValues values = imm_modular_get_values (space->model, self);
  int v = input->variable, n = space->plan->shape.n_directions;

  imm_modular_disturb (space, self);
  for (int d = 0; d < n; d++)
    if (shows_in (space, self, input, d))
      imm_modular_set (space, v, &values.received[v * n + d], input->value);
  if (!is_at (input->place, self->place))
    return;
  imm_modular_set (space, v, &values.committed[v], input->value);
  imm_modular_set (space, v, &values.published[v], input->value);
  for (guint i = self->updates->len; !space->plan->shape.is_transport && i > 0; i--)
    if (g_array_index (self->updates, ImmUpdate, i - 1).variable == v)
      imm_modular_forget_updates (space, self->updates, i - 1, 1);
}

static gboolean
keep_inputs (const ImmCellSpace *space, ImmModularCell *self, ImmContext *context)
{
  for (guint i = 0; i < context->n_inputs; i++) {
    ImmCellInput input;

    if (context->inputs[i].port >= space->model->n_inputs)
      continue;
    if (!imm_cell_input_read (space, &context->inputs[i], context, &input))
      return FALSE;
    if (concerns (space, self, &input))
      imm_cell_inputs_add (space, &self->waiting, &input);
  }
  return TRUE;
}

/* Of a stroke, a cell needs only its own place and those that it sees. */
static void
keep_strokes (const ImmCellSpace *space, ImmModularCell *self)
{
  for (guint i = 0; space->strokes != NULL && i < space->strokes->len; i++) {
    const ImmCellStroke *stroke = space->strokes->pdata[i];

    for (int d = -1; d < space->plan->shape.n_directions; d++) {
      ImmCellInput input = { .variable = stroke->variable, .value = stroke->value };

      memcpy (input.place, self->place, sizeof input.place);
      if (d >= 0) {
        ImmModularSight sight = imm_modular_look (space, self->place, d);

        memcpy (input.place, sight.place, sizeof input.place);
      }
      if (imm_cell_stroke_covers (stroke, input.place) && concerns (space, self, &input))
        imm_cell_inputs_add (space, &self->waiting, &input);
    }
  }
}

static gboolean
look_at_border (const ImmCellSpace *space, ImmModularCell *self, ImmContext *context)
{
  const ImmModel *model = space->model;
  ImmValue *received = imm_modular_get_values (model, self).received;
  int n = (int) model->space.n_directions;

  for (int d = 0; d < n; d++) {
    ImmModularSight sight = imm_modular_look (space, self->place, d);
    const ImmValue *values;

    if (!(sight.crossings & imm_border_list_fixed (space)) ||
        (sight.crossings & space->plan->shape.mirrors))
      continue;
    values = imm_cell_border_evaluate (space, sight.place, context);
    if (values == NULL)
      return FALSE;
    for (int v = 0; v < (int) model->n_variables; v++) {
      if (model->variables[v].kind == IMM_VARIABLE_VAR)
        imm_modular_set (space, v, &received[v * n + d], values[v]);
      imm_value_unref (model->variables[v].type, values[v]);
    }
  }
  return TRUE;
}

static gboolean
react (const ImmCellSpace *space, ImmModularCell *self, ImmContext *context)
{
  if (space->has_moving_border && !look_at_border (space, self, context))
    return FALSE;
  for (guint i = 0; self->waiting != NULL && i < self->waiting->len; i++)
    apply_input (space, self, &g_array_index (self->waiting, ImmCellInput, i));
  imm_cell_inputs_clear (space, &self->waiting);
  return imm_modular_evaluate (space, self, context) && finish (space, self, context);
}

static gboolean
wait_for_step (const ImmCellSpace *space, ImmModularCell *self, ImmContext *context)
{
  return imm_cell_space_add_wait (space, context, space->step - context->now % space->step,
                                  &self->due) &&
         finish (space, self, context);
}

/* An empty bag means that the parameters have changed, or that cells were painted. */
static gboolean
external (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  const ImmCellSpace *space = imm_cell_space_of (behaviour);
  ImmModularCell *self = (ImmModularCell *) state;
  ImmTime step = space->step, now = context->now;
  gboolean has_changes = receive_from_neighbours (space, self, context->inputs, context->n_inputs);

  if (context->n_inputs == 0) {
    keep_strokes (space, self);
    if (!space->has_new_parameters && self->waiting == NULL)
      return finish (space, self, context);
    if (space->has_new_parameters)
      imm_modular_disturb (space, self);
    return (!space->has_new_border || look_at_border (space, self, context)) &&
           (step == 0 ? react : wait_for_step) (space, self, context);
  }
  if (!keep_inputs (space, self, context))
    return FALSE;
  if (!has_changes && self->waiting == NULL)
    return finish (space, self, context);
  if (step == 0 || (now > 0 && now % step == 0 && context->micro_step == 0))
    return react (space, self, context);
  return wait_for_step (space, self, context);
}

/* In both of these the cell may be due only for what its rule has sent. */
static gboolean
internal (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  const ImmCellSpace *space = imm_cell_space_of (behaviour);
  ImmModularCell *self = (ImmModularCell *) state;

  imm_cell_outbox_clear (&self->unsent);
  if (self->due != context->now)
    return finish (space, self, context);
  commit (space, self);
  return react (space, self, context);
}

static gboolean
confluent (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  const ImmCellSpace *space = imm_cell_space_of (behaviour);
  ImmModularCell *self = (ImmModularCell *) state;

  imm_cell_outbox_clear (&self->unsent);
  if (self->due != context->now)
    return external (behaviour, state, context);
  commit (space, self);
  receive_from_neighbours (space, self, context->inputs, context->n_inputs);
  return keep_inputs (space, self, context) && react (space, self, context);
}

static void
for_each_value (const ImmCellSpace *space, const ImmModularCell *self, void (*visit) (ImmValue))
{
  const ImmModel *model = space->model;
  ImmModularValues values = imm_modular_get_values (model, self);
  gsize n = model->space.n_directions;

  for (gsize v = 0; v < model->n_variables; v++) {
    if (!imm_type_is_object (model->variables[v].type))
      continue;
    visit (values.committed[v]);
    visit (values.published[v]);
    for (gsize d = 0; d < n; d++) {
      visit (values.received[v * n + d]);
      visit (values.sent[v * n + d]);
    }
  }
  for (guint i = 0; i < self->updates->len; i++) {
    const ImmUpdate *update = &g_array_index (self->updates, ImmUpdate, i);

    if (imm_type_is_object (model->variables[update->variable].type))
      visit (update->value);
  }
}

static gsize
retain (const ImmBehaviour *behaviour, ImmState *copy)
{
  const ImmCellSpace *space = imm_cell_space_of (behaviour);
  ImmModularCell *self = (ImmModularCell *) copy;

  self->updates = g_array_copy (self->updates);
  self->unsent = imm_cell_outbox_copy (self->unsent);
  self->waiting = imm_cell_inputs_copy (space, self->waiting);
  for_each_value (space, self, space->setting.hold);
  return (self->updates->len + 1) * sizeof (ImmUpdate);
}

static void
release (const ImmBehaviour *behaviour, ImmState *state)
{
  const ImmCellSpace *space = imm_cell_space_of (behaviour);
  ImmModularCell *self = (ImmModularCell *) state;

  if (self->updates == NULL)
    return;
  for_each_value (space, self, space->setting.drop);
  g_clear_pointer (&self->updates, g_array_unref);
  imm_cell_outbox_clear (&self->unsent);
  imm_cell_inputs_clear (space, &self->waiting);
}

static void
read_value (const ImmCellSpace *space, const ImmState *state, int variable, const ImmCellBox *box,
            const ImmCellSink *sink)
{
  ImmModularValues values = imm_modular_get_values (space->model, (const ImmModularCell *) state);
  const ImmCellShape *shape = &space->plan->shape;
  ImmValue total = { 0 };

  if (shape->slots[variable].kind < IMM_SLOT_FLOW) {
    imm_cell_sink_put (sink, box->start, values.committed[variable]);
    return;
  }
  for (int d = 0; d < shape->n_directions; d++)
    if (sink->direction == NULL || *sink->direction == d)
      imm_flow_add (imm_cell_space_type_of (space, variable), &total,
                    values.received[variable * shape->n_directions + d]);
  imm_cell_sink_put (sink, box->start, imm_cell_space_lend_total (space, variable, total));
}

static ImmTime
get_due (const ImmCellSpace *space, const ImmState *state, const gint64 place[3])
{
  const ImmModularCell *self = (const ImmModularCell *) state;

  return space->step > 0 && self->updates->len == 0 ? IMM_TIME_NEVER : self->due;
}

static void
read_active (const ImmCellSpace *space, const ImmState *state, const ImmCellBox *box,
             const ImmCellSink *sink)
{
  imm_cell_sink_put (sink, box->start,
                     (ImmValue){ .integer = get_due (space, state, box->start) != IMM_TIME_NEVER });
}

static void
set_up (ImmCellSpace *space)
{
  space->behaviour.state_size += imm_modular_count_values (space->model) * sizeof (ImmValue);
  for (int v = 0; v < (int) space->model->n_variables; v++)
    add_ports (space, v);
}

const ImmCellMethod imm_modular_method = {
  .behaviour = { .state_size = sizeof (ImmModularCell),
                 .init = init,
                 .output = output,
                 .internal = internal,
                 .external = external,
                 .confluent = confluent,
                 .retain = retain,
                 .release = release },
  .phases = (const char *const[]){ "passive", "changing", "waiting", "sending", NULL },
  .set_up = set_up,
  .list_links = list_links,
  .read = read_value,
  .read_active = read_active,
  .get_due = get_due,
};
