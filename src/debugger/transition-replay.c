#include "debugger/transition-replay.h"

#include "base/abbreviation.h"
#include "vm/machine.h"

#define MOST_STATEMENTS 20000
/* Noticing that a list changes takes a copy of it at each change. */
#define MOST_COMPARED_STATEMENTS 1000
#define LONGEST_VALUE 2048 /* bytes of its spelling, before it is shortened */

typedef struct {
  ImmContext context;
  ImmVm *vm;
  const ImmModel *model;
  const ImmBehaviour *behaviour;
  ImmState *state;
  ImmTransitionTrace *trace;
  GArray *statements; /* of the transition under way */
  GArray *running;    /* ImmSpan: the last statement, after those whose calls led to it */
  guint n_statements;
  gint is_too_long;

  /* As they were before the last statement */
  gint64 phase;
  ImmTime sigma;
  ImmValue *variables;
} Replay;

static void
note_change (Replay *self, const char *name, const char *value)
{
  ImmTracedChange change = { .name = name,
                             .value = g_string_chunk_insert (self->trace->texts, value) };

  for (guint i = 0; i < self->running->len; i++) {
    change.statement = g_array_index (self->running, ImmSpan, i);
    g_array_append_val (self->trace->changes, change);
  }
}

static gboolean
is_same (const ImmType *type, ImmValue a, ImmValue b)
{
  return a.integer == b.integer || imm_value_equal (type, a, b);
}

static void
compare_variable (Replay *self, guint index)
{
  const ImmType *type = self->model->variables[index].type;
  ImmValue value = imm_state_variables (self->state)[index];
  g_autoptr (GString) spelled = NULL;
  g_autofree char *brief = NULL;

  if (is_same (type, value, self->variables[index]))
    return;
  imm_value_unref (type, self->variables[index]);
  self->variables[index] = imm_value_ref (type, value);
  spelled = g_string_new (NULL);
  imm_value_append_limited (spelled, type, value, IMM_SPELL_SOURCE, LONGEST_VALUE);
  brief = imm_abbreviate_value (type, spelled->str);
  note_change (self, self->model->variables[index].name, brief);
}

static void
compare_state (Replay *self)
{
  const ImmState *state = self->state;

  if (self->n_statements > MOST_COMPARED_STATEMENTS)
    return;
  for (guint i = 0; i < self->model->n_public_variables; i++)
    compare_variable (self, i);
  if (state->phase != self->phase)
    note_change (self, "phase", self->model->atomic.phases->members[state->phase]);
  /* Time that merely runs on is no change. */
  if (state->sigma != self->sigma && state->sigma != self->sigma - self->context.elapsed) {
    g_autofree char *sigma =
        state->sigma == IMM_TIME_NEVER
            ? g_strdup (IMM_PHASE_FOREVER)
            : imm_abbreviate_number ((double) state->sigma / (double) self->context.resolution);

    note_change (self, "σ", sigma);
  }
  self->phase = state->phase;
  self->sigma = state->sigma;
}

static void
add_statement (Replay *self, ImmSpan span, guint depth)
{
  ImmRanStatement statement = { span, depth, (int) self->state->phase };

  g_array_append_val (self->statements, statement);
}

static void
note_statement (ImmContext *context, const ImmState *state, ImmSpan span)
{
  Replay *self = context->hook_data;
  guint depth = (guint) self->vm->n_frames;

  if (state != self->state || self->is_too_long)
    return;
  compare_state (self);
  g_array_set_size (self->running, MIN (depth, self->running->len));
  g_array_append_val (self->running, span);
  add_statement (self, span, depth);
  self->is_too_long = ++self->n_statements > MOST_STATEMENTS;
}

static gboolean
run_block (Replay *self, ImmBehaviourFunc block)
{
  gboolean succeeded = block (self->behaviour, self->state, &self->context);

  compare_state (self);
  g_array_set_size (self->running, 0);
  return succeeded && !self->is_too_long;
}

static void
begin_transition (Replay *self, ImmPhaseEdgeKind kind)
{
  ImmRanTransition transition = { kind, (int) self->state->phase, 0,
                                  g_array_new (FALSE, FALSE, sizeof (ImmRanStatement)),
                                  g_array_new (FALSE, FALSE, sizeof (int)) };

  for (guint i = 0; kind != IMM_PHASE_EDGE_INTERNAL && i < self->context.n_inputs; i++) {
    const ImmPort *port =
        imm_instance_get_input (self->trace->instance, self->context.inputs[i].port);
    int input = imm_model_find_input (self->model, imm_port_get_declared (port)->name);

    g_array_append_val (transition.inputs, input);
  }
  self->statements = transition.statements;
  g_array_append_val (self->trace->transitions, transition);
}

static gboolean
end_transition (Replay *self, ImmBehaviourFunc block)
{
  GArray *transitions = self->trace->transitions;
  gboolean succeeded = run_block (self, block);

  g_array_index (transitions, ImmRanTransition, transitions->len - 1).to = (int) self->state->phase;
  return succeeded;
}

/* A confluent transition that only puts the other two in an order. */
static gboolean
replay_halves (Replay *self, gboolean internal_first)
{
  const ImmFunction *block = self->model->atomic.confluent;
  g_autoptr (GArray) output = g_array_new (FALSE, FALSE, sizeof (ImmRanStatement));

  self->statements = output;
  if (!run_block (self, self->behaviour->output))
    return FALSE;
  for (guint half = 0; half < 2; half++) {
    gboolean is_internal = (half == 0) == internal_first;

    begin_transition (self, is_internal ? IMM_PHASE_EDGE_INTERNAL : IMM_PHASE_EDGE_EXTERNAL);
    if (is_internal)
      g_array_append_vals (self->statements, output->data, output->len);
    if (block != NULL)
      add_statement (self, block->body.statements[half]->span, 0);
    if (!end_transition (self, is_internal ? self->behaviour->internal : self->behaviour->external))
      return FALSE;
    if (is_internal)
      self->context.elapsed = 0;
  }
  return TRUE;
}

static gboolean
replay_transition (Replay *self, const ImmKeptTransition *kept)
{
  ImmConfluentRule rule = imm_model_get_confluent_rule (self->model);
  gboolean is_internal = kept->kind == IMM_TRANSITION_INTERNAL;

  self->context.elapsed = kept->elapsed;
  self->context.inputs = (const ImmMessage *) (gconstpointer) kept->inputs->data;
  self->context.n_inputs = kept->inputs->len;
  if (kept->kind == IMM_TRANSITION_EXTERNAL) {
    begin_transition (self, IMM_PHASE_EDGE_EXTERNAL);
    return end_transition (self, self->behaviour->external);
  }
  if (!is_internal && rule != IMM_CONFLUENT_CODE)
    return replay_halves (self, rule == IMM_CONFLUENT_INTERNAL_FIRST);
  begin_transition (self, is_internal ? IMM_PHASE_EDGE_INTERNAL : IMM_PHASE_EDGE_CONFLUENT);
  return run_block (self, self->behaviour->output) &&
         end_transition (self,
                         is_internal ? self->behaviour->internal : self->behaviour->confluent);
}

static gboolean
is_same_state (const ImmModel *model, const ImmState *a, const ImmState *b)
{
  for (guint i = 0; i < model->n_variables; i++)
    if (!is_same (model->variables[i].type, imm_state_variables (a)[i], imm_state_variables (b)[i]))
      return FALSE;
  return a->phase == b->phase && a->sigma == b->sigma;
}

ImmTransitionTrace *
imm_replay_transitions (const ImmRun *run, ImmVm *vm, const ImmInstance *instance, ImmState *state,
                        const GArray *transitions)
{
  const ImmSimulator *simulator = imm_run_get_simulator (run);
  const ImmModel *model = instance->model;
  g_autoptr (ImmTransitionTrace) trace = imm_transition_trace_new (instance);
  g_autoptr (GArray) running = g_array_new (FALSE, FALSE, sizeof (ImmSpan));
  g_autofree ImmValue *variables = g_new (ImmValue, model->n_public_variables);
  Replay self = { .vm = vm,
                  .model = model,
                  .behaviour = imm_vm_get_behaviour (vm, model),
                  .state = state,
                  .trace = trace,
                  .running = running,
                  .phase = state->phase,
                  .sigma = state->sigma,
                  .variables = variables };
  gboolean succeeded = TRUE;

  self.context = (ImmContext){ .now = imm_simulator_get_last_time (simulator, instance),
                               .resolution = imm_run_get_program (run)->resolution,
                               .limits = &imm_default_limits,
                               .cancelled = &self.is_too_long,
                               .on_statement = note_statement,
                               .hook_data = &self,
                               .warmup = imm_run_get_warmup (run) };
  /* Replays of one instant do not add up to a loop in zero time. */
  imm_vm_get_runtime (vm)->instant.time = -1;
  for (guint i = 0; i < model->n_public_variables; i++)
    variables[i] = imm_value_ref (model->variables[i].type, imm_state_variables (state)[i]);
  for (guint i = 0; succeeded && i < transitions->len; i++)
    succeeded = replay_transition (&self, &g_array_index (transitions, ImmKeptTransition, i));
  for (guint i = 0; i < model->n_public_variables; i++)
    imm_value_unref (model->variables[i].type, variables[i]);
  imm_context_clear (&self.context);

  if (self.n_statements > MOST_COMPARED_STATEMENTS)
    g_array_set_size (trace->changes, 0);
  return succeeded && is_same_state (model, state, imm_simulator_get_state (simulator, instance))
             ? g_steal_pointer (&trace)
             : NULL;
}
