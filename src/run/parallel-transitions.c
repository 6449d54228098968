#include "run/parallel-transitions.h"

#include <stdatomic.h>

#include "base/worker-pool.h"
#include "lang/ports.h"

/* In nanoseconds: less than these would not repay the copying, and the call on other threads. */
#define SHORTEST_TRANSITION 400
#define SHORTEST_BATCH 20000
#define LONGEST_BATCH 1024
#define CYCLES_BETWEEN_TRIES 256
/* Objects are counted without atomics, so a thread needs clones of all that it touches. */
#define LARGEST_CLONE 1024

/* An interpreter or a native engine. */
typedef struct {
  ImmVm *vm;
  ImmNative *native;
} Engine;

typedef struct {
  Engine engine;
  ImmContext context;
} Worker;

struct ImmParallelTransitions {
  const ImmProgram *program;
  Engine engine;
  Worker **workers;
  guint n_workers;
  ImmWorkerPool *pool;
  GHashTable *stand_ins; /* from ImmModel to StandIn */
  guint64 n_taken_over;
};

/* A transition made ahead, on copies that it owns. */
typedef struct {
  ImmState *state; /* NULL if the transition is left to the kernel's thread */
  ImmMessage *inputs;
  ImmValue *parameters;
  gint64 burnt;
  gboolean is_done;
} Draft;

typedef struct {
  ImmBehaviour behaviour;
  const ImmBehaviour *real;
  const ImmModel *model;
  ImmParallelTransitions *parallel;
  gint64 cost; /* of a transition in the last batch, in nanoseconds */
  guint n_cycles_passed;

  const ImmPending *next, *end; /* the rest of this cycle's transitions */
  const ImmPending *first;      /* the one of the first draft */
  GArray *drafts;
  atomic_bool has_failed;
} StandIn;

static const ImmBehaviour *
get_real_behaviour (Engine engine, const ImmModel *model)
{
  return engine.native ? imm_native_get_behaviour (engine.native, model)
                       : imm_vm_get_behaviour (engine.vm, model);
}

static ImmRuntime *
get_runtime (Engine engine)
{
  return engine.native ? imm_native_get_runtime (engine.native) : imm_vm_get_runtime (engine.vm);
}

static gboolean
is_easy_to_clone (const ImmType *type, ImmValue value)
{
  return !imm_type_is_object (type) || !value.object ||
         (!value.object->holds_objects && imm_value_estimate_size (type, value) <= LARGEST_CLONE);
}

static const ImmType *
get_input_type (const ImmModel *model, const ImmPending *pending, guint position)
{
  return imm_model_get_numbered_port (model, pending->state->parameters,
                                      pending->inputs[position].port, TRUE)
      ->type;
}

static gboolean
can_draft (const ImmModel *model, const ImmPending *pending)
{
  gboolean is_easy = TRUE;

  for (guint i = 0; i < model->n_variables; i++)
    is_easy &= is_easy_to_clone (model->variables[i].type, imm_state_variables (pending->state)[i]);
  for (guint i = 0; i < model->n_parameters; i++)
    is_easy &= is_easy_to_clone (model->parameters[i].type, pending->state->parameters[i]);
  for (guint i = 0; i < pending->n_inputs; i++)
    is_easy &= is_easy_to_clone (get_input_type (model, pending, i), pending->inputs[i].value);
  return is_easy;
}

static Draft
make_draft (const StandIn *self, const ImmPending *pending)
{
  const ImmModel *model = self->model;
  gsize state_size = self->real->state_size, bag_size = pending->n_inputs * sizeof (ImmMessage);
  guint8 *memory = g_malloc (state_size + bag_size + model->n_parameters * sizeof (ImmValue));
  Draft draft = { .state = memcpy (memory, pending->state, state_size),
                  .inputs = (ImmMessage *) (memory + state_size),
                  .parameters = (ImmValue *) (memory + state_size + bag_size) };
  ImmValue *variables = imm_state_variables (draft.state);

  for (guint i = 0; i < model->n_variables; i++)
    variables[i] = imm_value_clone (model->variables[i].type, variables[i]);
  for (guint i = 0; i < model->n_parameters; i++)
    draft.parameters[i] = imm_value_clone (model->parameters[i].type, draft.state->parameters[i]);
  draft.state->parameters = draft.parameters;
  for (guint i = 0; i < pending->n_inputs; i++) {
    const ImmMessage *input = &pending->inputs[i];
    const ImmType *type = get_input_type (model, pending, i);

    draft.inputs[i] = (ImmMessage){ input->port, imm_type_is_object (type),
                                    imm_value_clone (type, input->value) };
  }
  return draft;
}

static void
release_state (const StandIn *self, ImmState *state)
{
  if (self->real->release)
    self->real->release (self->real, state);
}

/* All but its state variables. */
static void
free_draft (const StandIn *self, Draft *draft)
{
  for (ImmMessage *input = draft->inputs; input < (ImmMessage *) draft->parameters; input++)
    if (input->is_counted)
      imm_object_unref (input->value.object);
  for (guint i = 0; i < self->model->n_parameters; i++)
    imm_value_unref (self->model->parameters[i].type, draft->parameters[i]);
  g_clear_pointer (&draft->state, g_free);
}

static void
discard_drafts (StandIn *self)
{
  for (guint i = 0; i < self->drafts->len; i++) {
    Draft *draft = &g_array_index (self->drafts, Draft, i);

    if (draft->state) {
      release_state (self, draft->state);
      free_draft (self, draft);
    }
  }
  g_array_set_size (self->drafts, 0);
}

static void
give_up_cycle (StandIn *self)
{
  discard_drafts (self);
  self->first = self->next = self->end = NULL;
}

static void
work_on_draft (guint thread, gsize number, gpointer data)
{
  StandIn *self = data;
  Worker *worker = self->parallel->workers[thread];
  const ImmPending *pending = self->first + number;
  Draft *draft = &g_array_index (self->drafts, Draft, number);
  const ImmBehaviour *real = get_real_behaviour (worker->engine, self->model);
  ImmRuntime *runtime = get_runtime (worker->engine);
  ImmBehaviourFunc transition = real->confluent;

  if (!draft->state || atomic_load (&self->has_failed))
    return;
  if (pending->n_inputs == 0)
    transition = real->internal;
  else if (pending->elapsed != draft->state->sigma)
    transition = real->external;
  worker->context.elapsed = pending->elapsed;
  worker->context.inputs = draft->inputs;
  worker->context.n_inputs = pending->n_inputs;
  runtime->instant.burnt = 0;
  draft->is_done = transition (real, draft->state, &worker->context);
  draft->burnt = runtime->instant.burnt;
  if (!draft->is_done) {
    g_clear_pointer (&worker->context.fault.message, g_free);
    atomic_store (&self->has_failed, true);
  }
}

static void
prepare_workers (ImmParallelTransitions *self, const ImmContext *context)
{
  for (guint i = 0; i < self->n_workers; i++) {
    if (!self->workers[i]) {
      self->workers[i] = g_new0 (Worker, 1);
      if (self->engine.native)
        self->workers[i]->engine.native = imm_native_fork (self->engine.native);
      else
        self->workers[i]->engine.vm = imm_vm_new (self->program);
    }
    self->workers[i]->context = (ImmContext){ .now = context->now,
                                              .micro_step = context->micro_step,
                                              .warmup = context->warmup,
                                              .resolution = context->resolution,
                                              .limits = context->limits,
                                              .cancelled = context->cancelled };
  }
  if (!self->pool)
    self->pool = imm_worker_pool_new (self->n_workers);
}

/* After a failure the kernel's thread makes the rest of the transitions, and meets it in turn. */
static void
draft_batch (StandIn *self, const ImmContext *context)
{
  ImmParallelTransitions *parallel = self->parallel;
  gint64 count = MIN (self->end - self->next, LONGEST_BATCH), n_drafted = 0, start;

  discard_drafts (self);
  self->first = self->next;
  for (const ImmPending *pending = self->first; pending < self->first + count; pending++) {
    Draft draft = can_draft (self->model, pending) ? make_draft (self, pending) : (Draft){ 0 };

    g_array_append_val (self->drafts, draft);
    n_drafted += draft.state != NULL;
  }
  prepare_workers (parallel, context);
  atomic_store (&self->has_failed, false);
  start = g_get_monotonic_time ();
  if (n_drafted > 0)
    imm_worker_pool_run (parallel->pool, count, work_on_draft, self);
  self->cost = 1000 * (g_get_monotonic_time () - start) * MIN (parallel->n_workers, count) / count;
  if (atomic_load (&self->has_failed))
    give_up_cycle (self);
  else if (self->cost < SHORTEST_TRANSITION)
    self->end = self->first + count;
}

static gboolean
take_over (StandIn *self, ImmState *state, ImmContext *context)
{
  const ImmValue *parameters = state->parameters;
  Draft *draft;

  if (self->next < self->end && self->next == self->first + self->drafts->len)
    draft_batch (self, context);
  if (self->next == self->end)
    return FALSE;
  draft = &g_array_index (self->drafts, Draft, self->next++ - self->first);
  if (!draft->is_done ||
      !imm_runtime_add_burnt (get_runtime (self->parallel->engine), context, draft->burnt))
    return FALSE;
  release_state (self, state);
  memcpy (state, draft->state, self->real->state_size);
  state->parameters = parameters;
  free_draft (self, draft);
  self->parallel->n_taken_over++;
  return TRUE;
}

static void
prepare_batch (const ImmBehaviour *behaviour, const ImmPending *pending, guint32 n_pending,
               ImmContext *context)
{
  StandIn *self = (StandIn *) behaviour;
  gboolean pays = self->cost >= SHORTEST_TRANSITION && self->cost * n_pending >= SHORTEST_BATCH;

  give_up_cycle (self);
  if (n_pending < IMM_SMALLEST_BATCH ||
      (!pays && self->n_cycles_passed++ % CYCLES_BETWEEN_TRIES != 0))
    return;
  self->first = self->next = pending;
  self->end = pending + n_pending;
}

static gboolean
init (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  const ImmBehaviour *real = ((const StandIn *) behaviour)->real;

  return real->init (real, state, context);
}

static gboolean
output (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  const ImmBehaviour *real = ((const StandIn *) behaviour)->real;

  return real->output (real, state, context);
}

static gboolean
internal (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  StandIn *self = (StandIn *) behaviour;

  return take_over (self, state, context) || self->real->internal (self->real, state, context);
}

static gboolean
external (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  StandIn *self = (StandIn *) behaviour;

  return take_over (self, state, context) || self->real->external (self->real, state, context);
}

static gboolean
confluent (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  StandIn *self = (StandIn *) behaviour;

  return take_over (self, state, context) || self->real->confluent (self->real, state, context);
}

static gsize
retain (const ImmBehaviour *behaviour, ImmState *copy)
{
  const ImmBehaviour *real = ((const StandIn *) behaviour)->real;

  return real->retain ? real->retain (real, copy) : 0;
}

/* An error may have cut a cycle short before a snapshot is restored. */
static void
release (const ImmBehaviour *behaviour, ImmState *state)
{
  give_up_cycle ((StandIn *) behaviour);
  release_state ((const StandIn *) behaviour, state);
}

static void
stand_in_free (gpointer data)
{
  StandIn *self = data;

  discard_drafts (self);
  g_array_unref (self->drafts);
  g_free (self);
}

ImmParallelTransitions *
imm_parallel_transitions_new (const ImmProgram *program, ImmVm *vm, ImmNative *native,
                              guint n_threads)
{
  ImmParallelTransitions *self = g_new (ImmParallelTransitions, 1);

  *self = (ImmParallelTransitions){ .program = program,
                                    .engine = { vm, native },
                                    .workers = g_new0 (Worker *, n_threads),
                                    .n_workers = n_threads,
                                    .stand_ins =
                                        g_hash_table_new_full (NULL, NULL, NULL, stand_in_free) };
  return self;
}

void
imm_parallel_transitions_free (ImmParallelTransitions *self)
{
  g_clear_pointer (&self->pool, imm_worker_pool_free);
  g_hash_table_unref (self->stand_ins);
  for (guint i = 0; i < self->n_workers && self->workers[i]; i++) {
    g_clear_pointer (&self->workers[i]->engine.native, imm_native_free);
    g_clear_pointer (&self->workers[i]->engine.vm, imm_vm_free);
    g_free (self->workers[i]);
  }
  g_free (self->workers);
  g_free (self);
}

gboolean
imm_parallel_transitions_may_pay (guint64 n_cycles, guint64 n_transitions, gint64 time_taken)
{
  guint64 nanoseconds = 1000 * (guint64) time_taken;

  return n_transitions >= IMM_SMALLEST_BATCH * n_cycles &&
         nanoseconds >= SHORTEST_TRANSITION * n_transitions &&
         nanoseconds >= SHORTEST_BATCH * n_cycles;
}

const ImmBehaviour *
imm_parallel_transitions_get_behaviour (ImmParallelTransitions *self, const ImmModel *model)
{
  StandIn *stand_in = g_hash_table_lookup (self->stand_ins, model);

  if (!stand_in) {
    stand_in = g_new0 (StandIn, 1);
    stand_in->real = get_real_behaviour (self->engine, model);
    stand_in->behaviour = (ImmBehaviour){ .state_size = stand_in->real->state_size,
                                          .span = stand_in->real->span,
                                          .init = init,
                                          .output = output,
                                          .internal = internal,
                                          .external = external,
                                          .confluent = confluent,
                                          .prepare_batch = prepare_batch,
                                          .retain = retain,
                                          .release = release };
    stand_in->model = model;
    stand_in->parallel = self;
    stand_in->drafts = g_array_new (FALSE, FALSE, sizeof (Draft));
    g_hash_table_insert (self->stand_ins, (gpointer) model, stand_in);
  }
  return &stand_in->behaviour;
}

guint64
imm_parallel_transitions_count (const ImmParallelTransitions *self)
{
  return self->n_taken_over;
}
