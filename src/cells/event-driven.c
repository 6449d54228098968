/* An event-driven space, or a block of one, as one atomic model with an event list of its own.
 * Under inertial delay that is a queue of cells, whose pending values are the buffer's `next` side.
 * Under transport delay it is a queue of changes, copied from there after each evaluation. */
#include <glib/gi18n.h>

#include "cells/evaluator.h"
#include "cells/inertial-queue.h"
#include "cells/initial-values.h"
#include "cells/outbox.h"
#include "cells/propagator.h"
#include "cells/transport-queue.h"

#define CELLS_PER_JOB 512
#define FEW_CELLS 32
#define NO_ITEM G_MAXUINT32
/* A zero-time loop of many cells would take minutes to reach the limit on micro-steps. Once it is
 * this long, so many evaluations count as one micro-step. */
#define SUSPICIOUS_MICRO_STEPS 100
#define EVALUATIONS_PER_MICRO_STEP 30

enum {
  PHASE_PASSIVE,
  PHASE_ACTIVE
};

/* For a peer: a change to the cell at a place in its halo. */
typedef struct {
  gint64 place[3];
  int plane;
  ImmValue value;
} HaloUpdate;

typedef struct {
  ImmCellChange change;
  ImmTime due;
} Queued;

typedef struct {
  ImmEventBlockState base;
  ImmInertialQueue *inertial_queue; /* one of these two is NULL */
  ImmTransportQueue *transport_queue;
  GArray *queued;     /* Queued, by item; an unused one has no plane and names the next such */
  guint32 first_free; /* among them */
  GArray *unsent;

  /* Scratch */
  ImmPropagator propagator;
  gint64 *waits;
  GArray *due;           /* guint32 */
  ImmCellChange *found;  /* one per plane */
  GArray **halo_updates; /* HaloUpdate, per peer; they last until the next output */
  gboolean has_halo_updates;
} EventBlock;

static inline const ImmCellPlan *
get_plan (const EventBlock *self)
{
  return self->base.buffer->space->plan;
}

static void
hold_value (const EventBlock *self, int plane, ImmValue value)
{
  if (plane != IMM_NO_PLANE && get_plan (self)->planes[plane].storage == IMM_STORED_OBJECT)
    imm_object_ref (value.object);
}

static void
drop_value (const EventBlock *self, int plane, ImmValue value)
{
  if (plane != IMM_NO_PLANE && get_plan (self)->planes[plane].storage == IMM_STORED_OBJECT)
    imm_object_unref (value.object);
}

static inline ImmCellChange *
get_queued (const EventBlock *self, guint32 item)
{
  return &g_array_index (self->queued, Queued, item).change;
}

static inline ImmTime
get_earliest (const EventBlock *self)
{
  return self->inertial_queue != NULL ? imm_inertial_queue_get_earliest (self->inertial_queue)
                                      : imm_transport_queue_get_earliest (self->transport_queue);
}

static inline guint32
get_due_item (const EventBlock *self, guint i)
{
  return g_array_index (self->due, guint32, i);
}

/* Lists what a cell's last evaluation left pending in self->found, and counts it. */
static inline int
find_pending (const EventBlock *self, guint32 cell)
{
  const ImmCellBuffer *buffer = self->base.buffer;
  const ImmCellPlan *plan = get_plan (self);
  int n_found = 0;

  for (int p = 0; p < plan->n_planes; p++)
    if (plan->planes[p].role != IMM_PLANE_PRIVATE && imm_cell_buffer_is_pending (buffer, p, cell))
      self->found[n_found++] =
          (ImmCellChange){ cell, p, imm_cell_buffer_get (buffer, buffer->arrays.next, p, cell) };
  return n_found;
}

/* The same for an item of the event list. */
static inline int
find_changes (const EventBlock *self, guint32 item)
{
  if (!get_plan (self)->shape.is_transport)
    return find_pending (self, item);
  self->found[0] = *get_queued (self, item);
  return 1;
}

static void
enqueue (EventBlock *self, guint32 cell, ImmTime due)
{
  for (int i = 0, n = find_pending (self, cell); i < n; i++) {
    guint32 item = self->first_free;

    if (item != NO_ITEM) {
      self->first_free = get_queued (self, item)->cell;
    } else {
      item = self->queued->len;
      g_array_set_size (self->queued, item + 1);
    }
    g_array_index (self->queued, Queued, item) = (Queued){ self->found[i], due };
    hold_value (self, self->found[i].plane, self->found[i].value);
    imm_transport_queue_add (self->transport_queue, item, due);
  }
}

static void
dequeue (EventBlock *self, guint32 item)
{
  ImmCellChange *change = get_queued (self, item);

  drop_value (self, change->plane, change->value);
  *change = (ImmCellChange){ .cell = self->first_free, .plane = IMM_NO_PLANE };
  self->first_free = item;
}

static inline gboolean
schedule (EventBlock *self, guint32 cell, ImmTime wait, ImmContext *context)
{
  const ImmCellSpace *space = self->base.buffer->space;
  ImmTime due;

  if (wait == IMM_WAIT_AS_BEFORE && !(self->propagator.marks[cell] & IMM_MARK_COMMITTED) &&
      imm_inertial_queue_get (self->inertial_queue, cell) != IMM_TIME_NEVER)
    return TRUE;
  if (!imm_cell_space_add_wait (space, context, wait < 0 ? space->delay : wait, &due)) {
    gint64 place[3];

    imm_cell_locate (&self->base.buffer->arrays, cell, place);
    return imm_cell_space_blame (space, context, place);
  }
  if (!space->plan->shape.is_transport)
    imm_inertial_queue_set (self->inertial_queue, cell, due);
  else if (due != IMM_TIME_NEVER)
    enqueue (self, cell, due);
  return TRUE;
}

static gint64
run_job (const ImmCellWorker *worker, gsize job, gpointer data)
{
  const EventBlock *self = data;
  gsize first = job * CELLS_PER_JOB, count = MIN (CELLS_PER_JOB, self->propagator.n_woken - first);

  return worker->loops->react (&self->base.buffer->arrays, &worker->frame,
                               self->propagator.woken + first, (gint64) count, self->waits + first);
}

static gboolean
check_limits (const EventBlock *self, ImmCellSpace *space, ImmContext *context)
{
  gint64 place[3];

  if (space->instant.time != context->now || space->instant.micro_step > context->micro_step)
    space->instant.evaluations = 0;
  space->instant.time = context->now;
  space->instant.micro_step = context->micro_step;
  space->instant.evaluations += (gint64) self->propagator.n_woken;

  if (G_UNLIKELY (self->queued->len > context->limits->messages))
    return imm_context_fail (context, space->model->space.rule->span,
                             _ ("More than %lld changes are waiting out their "
                                "transport delay. The limit “messages” allows more."),
                             (long long) context->limits->messages);
  if (G_LIKELY (context->micro_step < SUSPICIOUS_MICRO_STEPS) || self->propagator.n_woken == 0 ||
      space->instant.evaluations / EVALUATIONS_PER_MICRO_STEP <= context->limits->micro_steps)
    return TRUE;
  imm_cell_locate (&self->base.buffer->arrays, self->propagator.woken[0], place);
  imm_context_fail (context, space->model->space.rule->span,
                    _ ("The clock is stuck in a zero-time loop: the cells keep waking one another. "
                       "The limit “micro-steps” allows more."));
  return imm_cell_space_blame (space, context, place);
}

/* A block's next event comes after many of the others', by when its cells have arrived. */
static void
prefetch_next_event (const EventBlock *self)
{
  const ImmCellBuffer *buffer = self->base.buffer;
  gint64 cell = imm_inertial_queue_guess_first (self->inertial_queue);
  gint64 row = buffer->plan->reach[1] > 0 ? buffer->arrays.row : 0;

  for (gint64 near = cell - row, i = 0; i < 3; near += row, i++) {
    imm_cell_buffer_prefetch (buffer, near);
    imm_inertial_queue_prefetch (self->inertial_queue, (guint32) near);
    __builtin_prefetch (self->propagator.marks + near);
  }
}

static gboolean
evaluate (EventBlock *self, ImmContext *context)
{
  ImmCellSpace *space = imm_cell_space_of (&self->base.buffer->space->behaviour);
  ImmPropagator *propagator = &self->propagator;
  ImmState *state = &self->base.part.base;
  ImmCellBatch batch = {
    .func = run_job,
    .data = self,
    .n_jobs = (propagator->n_woken + CELLS_PER_JOB - 1) / CELLS_PER_JOB,
    .is_worth_sharing = propagator->n_woken >= IMM_CELLS_WORTH_SHARING,
    .arrays = &self->base.buffer->arrays,
  };
  gboolean is_lone_event = propagator->n_woken <= FEW_CELLS && !space->plan->shape.is_transport;
  gboolean succeeded = check_limits (self, space, context) &&
                       imm_cell_evaluator_run (space->evaluator, &batch, context);
  ImmTime earliest;

  if (space->unsent != NULL)
    imm_cell_outbox_move (&self->unsent, &space->unsent);
  if (!succeeded || !imm_cell_outbox_check (space, context))
    return FALSE;
  for (gsize i = 0; i < propagator->n_woken; i++) {
    if (!schedule (self, propagator->woken[i], self->waits[i], context))
      return FALSE;
    propagator->marks[propagator->woken[i]] &= ~(IMM_MARK_WOKEN | IMM_MARK_COMMITTED);
  }
  self->base.part.n_evaluations += propagator->n_woken;
  propagator->n_woken = 0;

  earliest = self->unsent != NULL ? context->now : get_earliest (self);
  if (is_lone_event && self->unsent == NULL && earliest != IMM_TIME_NEVER)
    prefetch_next_event (self);
  state->phase = earliest == IMM_TIME_NEVER ? PHASE_PASSIVE : PHASE_ACTIVE;
  state->sigma = earliest == IMM_TIME_NEVER ? IMM_TIME_NEVER : earliest - context->now;
  return TRUE;
}

static inline void
clear_arrivals (const EventBlock *self, guint32 cell)
{
  const ImmCellShape *shape = &get_plan (self)->shape;

  for (const ImmCellSlot *slot = shape->slots; slot < shape->slots + shape->n_slots; slot++)
    for (int d = 0; slot->arrivals != IMM_NO_PLANE && d < shape->n_directions; d++)
      imm_cell_store (self->base.buffer->arrays.setting, slot->storage,
                      self->base.buffer->arrays.now[slot->arrivals + d], cell, (ImmValue){ 0 });
}

/* The block may be due only for what its rules have sent. */
static void
commit (EventBlock *self, ImmTime now)
{
  gboolean is_transport = get_plan (self)->shape.is_transport;

  if (self->unsent != NULL)
    imm_cell_outbox_clear (&self->unsent);
  if (get_earliest (self) != now)
    return;
  if (is_transport)
    imm_transport_queue_take (self->transport_queue, self->due);
  else
    imm_inertial_queue_list_first (self->inertial_queue, self->due);
  for (guint i = 0; i < self->due->len; i++) {
    guint32 item = get_due_item (self, i),
            cell = is_transport ? get_queued (self, item)->cell : item;

    clear_arrivals (self, cell);
    imm_propagator_wake (&self->propagator, cell);
    self->propagator.marks[cell] |= IMM_MARK_COMMITTED;
  }
  for (guint i = 0; i < self->due->len; i++) {
    for (int j = 0, n = find_changes (self, get_due_item (self, i)); j < n; j++)
      imm_propagator_commit (&self->propagator, &self->found[j]);
    if (is_transport)
      dequeue (self, get_due_item (self, i));
  }
}

/* Inputs are applied after the peers' commits, which they overrule. */
static gboolean
receive (EventBlock *self, ImmContext *context)
{
  const ImmCellSpace *space = self->base.buffer->space;
  const ImmMessage *end = context->inputs + context->n_inputs;

  for (const ImmMessage *message = context->inputs; message < end; message++) {
    const GArray *updates = (const GArray *) message->value.object;

    if (message->port < space->model->n_inputs)
      continue;
    for (guint i = 0; i < updates->len; i++) {
      const HaloUpdate *update = &g_array_index (updates, HaloUpdate, i);

      imm_propagator_receive (&self->propagator, update->place, update->plane, update->value);
    }
  }
  for (const ImmMessage *message = context->inputs; message < end; message++) {
    ImmCellInput input;

    if (message->port >= space->model->n_inputs)
      continue;
    if (!imm_cell_input_read (space, message, context, &input))
      return FALSE;
    imm_propagator_take_input (&self->propagator, &input);
  }
  return TRUE;
}

static void
make_scratch (EventBlock *self)
{
  imm_propagator_init (&self->propagator, &self->base);
  self->waits = g_new (gint64, imm_box_count (&self->base.buffer->box));
  self->due = g_array_new (FALSE, FALSE, sizeof (guint32));
  self->found = g_new (ImmCellChange, get_plan (self)->n_planes);
  self->has_halo_updates = FALSE;
  self->halo_updates = g_new (GArray *, self->base.subdomain->n_peers);
  for (guint i = 0; i < self->base.subdomain->n_peers; i++)
    self->halo_updates[i] = g_array_new (FALSE, FALSE, sizeof (HaloUpdate));
}

static void
wake_all (EventBlock *self)
{
  gint64 place[3];

  IMM_FOR_EACH_PLACE (place, &self->base.buffer->box)
  imm_propagator_wake (&self->propagator, imm_cell_buffer_index (self->base.buffer, place));
}

static gboolean
init (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  EventBlock *self = (EventBlock *) state;

  if (!imm_cell_initial_make_buffer (imm_cell_space_of (behaviour), &self->base, context))
    return FALSE;
  if (get_plan (self)->shape.is_transport)
    self->transport_queue = imm_transport_queue_new ();
  else
    self->inertial_queue = imm_inertial_queue_new (self->base.buffer->length);
  self->queued = g_array_new (FALSE, FALSE, sizeof (Queued));
  self->first_free = NO_ITEM;
  make_scratch (self);
  wake_all (self);
  return evaluate (self, context);
}

static void
clear_halo_updates (EventBlock *self)
{
  for (guint i = 0; self->has_halo_updates && i < self->base.subdomain->n_peers; i++) {
    GArray *updates = self->halo_updates[i];

    for (guint j = 0; j < updates->len; j++)
      drop_value (self, g_array_index (updates, HaloUpdate, j).plane,
                  g_array_index (updates, HaloUpdate, j).value);
    if (updates->len > 0)
      g_array_set_size (updates, 0);
  }
  self->has_halo_updates = FALSE;
}

static void
add_halo_updates (EventBlock *self, const ImmCellChange *change, const gint64 place[3])
{
  for (guint i = 0; i < self->base.subdomain->n_peers; i++) {
    const ImmPeer *peer = &self->base.subdomain->peers[i];
    HaloUpdate update = { .value = change->value };

    for (guint j = 0; j < peer->n_pieces; j++)
      if (imm_halo_piece_show (&peer->pieces[j], place, update.place)) {
        update.plane =
            imm_halo_piece_map_plane (&peer->pieces[j], self->base.buffer->space, change->plane);
        if (update.plane == IMM_NO_PLANE)
          continue;
        hold_value (self, update.plane, update.value);
        g_array_append_val (self->halo_updates[i], update);
        self->has_halo_updates = TRUE;
      }
  }
}

static void
send_change (EventBlock *self, const ImmCellChange *change, ImmOutbox *outbox)
{
  const ImmCellSpace *space = self->base.buffer->space;
  const ImmPlane *plane = &space->plan->planes[change->plane];
  gboolean is_at_edge = self->propagator.marks[change->cell] & IMM_MARK_EDGE;
  gint64 place[3];

  if (plane->role == IMM_PLANE_OWN || (!is_at_edge && space->model->n_outputs == 0))
    return;
  imm_cell_locate (&self->base.buffer->arrays, change->cell, place);
  for (guint port = 0; port < space->model->n_outputs; port++)
    if (space->model->outputs[port].variable == plane->variable &&
        imm_cell_output_covers (space, port, place))
      imm_cell_output_send (space, port, place, change->value, outbox);
  if (is_at_edge)
    add_halo_updates (self, change, place);
}

static gboolean
output (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  EventBlock *self = (EventBlock *) state;
  ImmCellSpace *space = imm_cell_space_of (behaviour);
  guint first, n_outputs = space->model->n_outputs;

  if (n_outputs == 0 && self->base.subdomain->n_peers == 0)
    return TRUE;
  imm_cell_outbox_send (space, self->unsent, &context->outbox);
  if (get_earliest (self) != context->now)
    return TRUE;
  first = context->outbox.length;
  clear_halo_updates (self);
  if (space->plan->shape.is_transport)
    imm_transport_queue_peek (self->transport_queue, self->due);
  else
    imm_inertial_queue_list_first (self->inertial_queue, self->due);
  for (guint i = 0; i < self->due->len; i++)
    for (int j = 0, n = find_changes (self, get_due_item (self, i)); j < n; j++)
      send_change (self, &self->found[j], &context->outbox);
  imm_cell_outputs_sort (space, &context->outbox, first);

  for (guint i = 0; self->has_halo_updates && i < self->base.subdomain->n_peers; i++)
    if (self->halo_updates[i]->len > 0)
      imm_outbox_add (&context->outbox,
                      (ImmMessage){ .port = n_outputs + i,
                                    .value.object = (ImmObject *) self->halo_updates[i] });
  return TRUE;
}

static gboolean
internal (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  commit ((EventBlock *) state, context->now);
  return evaluate ((EventBlock *) state, context);
}

static void
take_strokes (EventBlock *self)
{
  const ImmCellBuffer *buffer = self->base.buffer;
  GArray *inputs = NULL;

  imm_cell_inputs_add_strokes (buffer->space, &inputs, &buffer->box);
  for (guint i = 0; inputs != NULL && i < inputs->len; i++)
    imm_propagator_take_input (&self->propagator, &g_array_index (inputs, ImmCellInput, i));
  imm_cell_inputs_clear (buffer->space, &inputs);
}

/* An empty bag means that the parameters have changed, or that cells were painted. */
static gboolean
external (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  EventBlock *self = (EventBlock *) state;

  if (context->n_inputs > 0)
    return receive (self, context) && evaluate (self, context);
  if (imm_cell_space_of (behaviour)->has_new_border &&
      !imm_cell_border_fill (self->base.buffer, context))
    return FALSE;
  if (imm_cell_space_of (behaviour)->has_new_parameters)
    wake_all (self);
  take_strokes (self);
  return evaluate (self, context);
}

static gboolean
confluent (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  commit ((EventBlock *) state, context->now);
  return external (behaviour, state, context);
}

static gsize
retain (const ImmBehaviour *behaviour, ImmState *copy)
{
  EventBlock *self = (EventBlock *) copy;

  self->base.buffer = imm_cell_buffer_copy (self->base.buffer);
  self->unsent = imm_cell_outbox_copy (self->unsent);
  if (self->transport_queue != NULL)
    self->transport_queue = imm_transport_queue_copy (self->transport_queue);
  else
    self->inertial_queue = imm_inertial_queue_copy (self->inertial_queue);
  self->queued = g_array_copy (self->queued);
  for (guint32 item = 0; item < self->queued->len; item++)
    hold_value (self, get_queued (self, item)->plane, get_queued (self, item)->value);
  make_scratch (self);
  return self->base.buffer->n_bytes + self->base.buffer->length +
         (self->transport_queue != NULL ? imm_transport_queue_measure (self->transport_queue)
                                        : imm_inertial_queue_measure (self->inertial_queue)) +
         self->queued->len * sizeof (Queued);
}

static void
release (const ImmBehaviour *behaviour, ImmState *state)
{
  EventBlock *self = (EventBlock *) state;

  if (self->base.buffer == NULL)
    return;
  for (guint32 item = 0; item < self->queued->len; item++)
    drop_value (self, get_queued (self, item)->plane, get_queued (self, item)->value);
  clear_halo_updates (self);
  for (guint i = 0; i < self->base.subdomain->n_peers; i++)
    g_array_unref (self->halo_updates[i]);
  g_free (self->halo_updates);
  g_free (self->found);
  g_array_unref (self->due);
  g_free (self->waits);
  imm_propagator_clear (&self->propagator);
  g_array_unref (self->queued);
  g_clear_pointer (&self->transport_queue, imm_transport_queue_free);
  g_clear_pointer (&self->inertial_queue, imm_inertial_queue_free);
  imm_cell_outbox_clear (&self->unsent);
  g_clear_pointer (&self->base.buffer, imm_cell_buffer_free);
}

static void
read_value (const ImmCellSpace *space, const ImmState *state, int variable, const ImmCellBox *box,
            const ImmCellSink *sink)
{
  imm_cell_buffer_read (((const EventBlock *) state)->base.buffer, variable, box, sink);
}

static void
read_active (const ImmCellSpace *space, const ImmState *state, const ImmCellBox *box,
             const ImmCellSink *sink)
{
  const EventBlock *self = (const EventBlock *) state;
  gint64 place[3];

  if (!space->plan->shape.is_transport)
    IMM_FOR_EACH_PLACE (place, box)
  sink->bytes[imm_box_rank (&sink->box, place)] =
      imm_inertial_queue_get (self->inertial_queue,
                              imm_cell_buffer_index (self->base.buffer, place)) != IMM_TIME_NEVER;
  for (guint32 item = 0; item < self->queued->len; item++)
    if (get_queued (self, item)->plane != IMM_NO_PLANE) {
      imm_cell_locate (&self->base.buffer->arrays, get_queued (self, item)->cell, place);
      if (imm_box_contains (box, place))
        sink->bytes[imm_box_rank (&sink->box, place)] = TRUE;
    }
}

static ImmTime
get_due (const ImmCellSpace *space, const ImmState *state, const gint64 place[3])
{
  const EventBlock *self = (const EventBlock *) state;
  guint32 cell = (guint32) imm_cell_buffer_index (self->base.buffer, place);
  ImmTime due = IMM_TIME_NEVER;

  if (!space->plan->shape.is_transport)
    return imm_inertial_queue_get (self->inertial_queue, cell);
  for (guint32 item = 0; item < self->queued->len; item++)
    if (get_queued (self, item)->plane != IMM_NO_PLANE && get_queued (self, item)->cell == cell)
      due = MIN (due, g_array_index (self->queued, Queued, item).due);
  return due;
}

const ImmCellMethod imm_event_method = {
  .behaviour = { .state_size = sizeof (EventBlock),
                 .init = init,
                 .output = output,
                 .internal = internal,
                 .external = external,
                 .confluent = confluent,
                 .retain = retain,
                 .release = release },
  .phases = (const char *const[]){ "passive", "active", NULL },
  .set_up = imm_partition_set_up,
  .list_links = imm_partition_list_links,
  .read = read_value,
  .read_active = read_active,
  .get_due = get_due,
};
