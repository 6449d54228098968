/* A stepped space, or a block of one, as one atomic model. A block that has changed tells its peers
 * when it commits, and that wakes their cells along its edge. */
#include "cells/evaluator.h"
#include "cells/stepped-block.h"

enum {
  PHASE_PASSIVE,
  PHASE_STEPPING
};

static const ImmSubdomain *
get_subdomain (const ImmSteppedBlock *self, const ImmCellSpace *space)
{
  return &space->subdomains[self->part.part];
}

static const ImmTileJob *
get_job (const ImmSteppedBlock *self, gsize job)
{
  return &g_array_index (self->jobs, ImmTileJob, job);
}

static void
wake_around (const ImmSteppedBlock *self, const ImmCellSpace *space, const ImmCellBox *box)
{
  imm_tiles_wake (self->tiles, imm_box_grow (box, space->plan->reach));
}

/* Also where the block's own halo repeats the cells. */
static void
wake_around_images (const ImmSteppedBlock *self, const ImmCellSpace *space, const ImmCellBox *box)
{
  const ImmPeer *itself = &get_subdomain (self, space)->itself;

  wake_around (self, space, box);
  for (guint i = 0; i < itself->n_pieces; i++) {
    ImmCellBox image = imm_place_map_box (&itself->pieces[i].map, box);

    if (imm_box_clip (&image, &itself->pieces[i].halo))
      wake_around (self, space, &image);
  }
}

static gint64
count_changed (const ImmSteppedBlock *self)
{
  gint64 count = 0;

  for (guint i = 0; i < self->jobs->len; i++) {
    ImmCellBox changed;

    for (guint cursor = 0; imm_tile_job_next_change (get_job (self, i), &cursor, &changed);)
      count += imm_box_count (&changed);
  }
  return count;
}

/* When nearly all has changed, finding the rest would cost more than evaluating it. */
static void
wake_for_changes (const ImmSteppedBlock *self, const ImmCellSpace *space)
{
  const ImmSubdomain *subdomain = get_subdomain (self, space);

  if (count_changed (self) * 16 >= imm_box_count (&subdomain->box) * 15)
    imm_tiles_wake (self->tiles, subdomain->box);
  for (guint i = 0; i < self->jobs->len && !imm_tiles_are_all_awake (self->tiles); i++) {
    ImmCellBox changed;

    for (guint cursor = 0; imm_tile_job_next_change (get_job (self, i), &cursor, &changed);)
      wake_around_images (self, space, &changed);
  }
}

static void
wake_for_peers (const ImmSteppedBlock *self, const ImmCellSpace *space, const ImmMessage *bag,
                guint n_messages)
{
  for (guint i = 0; i < n_messages && !imm_tiles_are_all_awake (self->tiles); i++)
    if (bag[i].port >= space->model->n_inputs) {
      const ImmPeer *peer =
          &get_subdomain (self, space)->peers[bag[i].port - space->model->n_inputs];

      for (guint j = 0; j < peer->n_pieces; j++)
        wake_around (self, space, &peer->pieces[j].halo);
    }
}

static void
wake_along_border (const ImmSteppedBlock *self, const ImmCellSpace *space)
{
  for (int axis = 0; axis < 3; axis++) {
    ImmCellBox before = imm_box_grow (&space->whole, space->plan->reach), after = before;

    if (space->plan->reach[axis] == 0)
      continue;
    before.end[axis] = 0;
    after.start[axis] = space->whole.end[axis];
    wake_around (self, space, &before);
    wake_around (self, space, &after);
  }
}

gboolean
imm_stepped_block_keep_inputs (ImmSteppedBlock *self, const ImmCellSpace *space,
                               const ImmMessage *bag, guint n_messages, ImmContext *context)
{
  for (guint i = 0; i < n_messages; i++) {
    ImmCellInput input;

    if (bag[i].port >= space->model->n_inputs)
      continue;
    if (!imm_cell_input_read (space, &bag[i], context, &input))
      return FALSE;
    if (imm_cell_block_sees (space, &get_subdomain (self, space)->box, input.place))
      imm_cell_inputs_add (space, &self->waiting, &input);
  }
  return TRUE;
}

static gboolean
apply_inputs (ImmSteppedBlock *self, const ImmCellSpace *space, ImmContext *context)
{
  ImmCellBox in_sight = imm_box_grow (&get_subdomain (self, space)->box, space->plan->reach);

  for (guint i = 0; i < self->waiting->len; i++) {
    const ImmCellInput *input = &g_array_index (self->waiting, ImmCellInput, i);
    gint64 image[3];

    if (!imm_stepped_lattice_take_input (imm_stepped_lattice_of (space), input, context))
      return FALSE;
    IMM_FOR_EACH_IMAGE (image, space, input->place, &in_sight)
    {
      ImmCellBox cell = imm_box_of_cell (image);

      wake_around (self, space, &cell);
    }
  }
  imm_cell_inputs_clear (space, &self->waiting);
  return TRUE;
}

/* Whether an evaluation at this time could differ from the next one with nothing else changed. */
static gboolean
depends_on_time (const ImmCellSpace *space, ImmTime time)
{
  ImmEffects effects = space->plan->effects;

  return (effects & IMM_EFFECT_READS_NOW) || ((effects & IMM_EFFECT_READS_ELAPSED) && time == 0);
}

static void
keep_awake (ImmSteppedBlock *self, const ImmCellSpace *space, const ImmCellBox *box, ImmTime now)
{
  ImmWakeful wakeful = { *box, now / space->step + space->plan->shape.n_turns - 1 };

  g_array_append_val (self->wakeful, wakeful);
}

/* Gives whether any are left. */
static gboolean
let_rest (ImmSteppedBlock *self, const ImmCellSpace *space, ImmTime now)
{
  guint n_done = 0;

  while (n_done < self->wakeful->len &&
         g_array_index (self->wakeful, ImmWakeful, n_done).last_step <= now / space->step)
    n_done++;
  return g_array_remove_range (self->wakeful, 0, n_done)->len > 0;
}

static gint64
list_jobs (ImmSteppedBlock *self, const ImmCellSpace *space, ImmTime now)
{
  gboolean for_vectors = imm_cell_evaluator_get_loops (space->evaluator)->sweep != NULL;
  gint64 n_cells = imm_tiles_take (self->tiles, for_vectors, self->jobs);

  if (self->wakeful != NULL) {
    for (guint i = 0; i < self->jobs->len; i++)
      keep_awake (self, space, &get_job (self, i)->box, now);
    for (guint i = 0; i < self->wakeful->len; i++)
      imm_tiles_wake (self->tiles, g_array_index (self->wakeful, ImmWakeful, i).box);
    n_cells = imm_tiles_take (self->tiles, for_vectors, self->jobs);
  }
  self->part.n_evaluations += n_cells;
  self->progress = IMM_STEP_PLANNED;
  return n_cells;
}

static gboolean
has_reason_to_wake (const ImmSteppedBlock *self, const ImmCellSpace *space, const ImmMessage *bag,
                    guint n_messages, ImmTime now)
{
  for (guint i = 0; i < n_messages; i++)
    if (bag[i].port >= space->model->n_inputs)
      return TRUE;
  return self->has_changes || self->has_new_parameters ||
         depends_on_time (space, now - space->step);
}

void
imm_stepped_block_plan_whole (ImmSteppedBlock *self, const ImmCellSpace *space,
                              const ImmMessage *bag, guint n_messages, ImmTime now)
{
  const ImmCellBox *box = &get_subdomain (self, space)->box;

  if (!self->has_whole_job) {
    ImmTileJob job = { *box, *box, IMM_TILE_WIDTH, 1 };

    g_array_append_val (g_array_set_size (self->jobs, 0), job);
    self->has_whole_job = true;
  }
  if (self->wakeful != NULL && has_reason_to_wake (self, space, bag, n_messages, now))
    keep_awake (self, space, box, now);
  self->progress = IMM_STEP_PLANNED;
}

gint64
imm_stepped_block_plan (ImmSteppedBlock *self, const ImmCellSpace *space, const ImmMessage *bag,
                        guint n_messages, ImmContext *context)
{
  if (!imm_stepped_lattice_commit (imm_stepped_lattice_of (space), context))
    return -1;
  if (self->has_new_parameters || depends_on_time (space, context->now - space->step))
    imm_tiles_wake (self->tiles, get_subdomain (self, space)->box);
  if (self->has_changes)
    wake_for_changes (self, space);
  wake_for_peers (self, space, bag, n_messages);
  if (space->has_moving_border)
    wake_along_border (self, space);
  if (self->waiting != NULL && !apply_inputs (self, space, context))
    return -1;
  return list_jobs (self, space, context->now);
}

void
imm_stepped_block_review (ImmSteppedBlock *self)
{
  self->has_whole_job = false;
  self->has_changes = false;
  for (guint i = 0; i < self->jobs->len; i++)
    self->has_changes |= get_job (self, i)->changed_tiles != 0;
  self->progress = IMM_STEP_EVALUATED;
}

static gboolean
evaluate (ImmSteppedBlock *self, const ImmCellSpace *space, gint64 n_cells, ImmContext *context)
{
  if (n_cells < 0 ||
      !imm_stepped_lattice_evaluate (imm_stepped_lattice_of (space), self->jobs, n_cells, context))
    return FALSE;
  imm_stepped_block_review (self);
  return TRUE;
}

static inline gboolean
wait_for_commit (ImmSteppedBlock *self, const ImmCellSpace *space, ImmTime wait,
                 ImmContext *context)
{
  self->part.base.phase = wait != IMM_TIME_NEVER ? PHASE_STEPPING : PHASE_PASSIVE;
  self->part.base.sigma = wait;
  return imm_cell_space_add_wait (space, context, wait, &self->due);
}

/* After an evaluation, which is at a multiple of the step. */
static inline gboolean
finish_step (ImmSteppedBlock *self, const ImmCellSpace *space, ImmContext *context)
{
  gboolean is_needed =
      self->has_changes || space->has_moving_border || depends_on_time (space, context->now);

  if (self->wakeful != NULL)
    is_needed |= let_rest (self, space, context->now);
  self->progress = IMM_STEP_NOT_BEGUN;
  self->has_new_parameters = false;
  return wait_for_commit (self, space, is_needed ? space->step : IMM_TIME_NEVER, context);
}

static G_GNUC_NO_INLINE gboolean
step_alone (ImmSteppedBlock *self, const ImmCellSpace *space, ImmContext *context)
{
  const ImmMessage *bag = context->inputs;

  if (self->progress == IMM_STEP_PLANNED)
    return evaluate (self, space, 0, context);
  return imm_stepped_block_keep_inputs (self, space, bag, context->n_inputs, context) &&
         evaluate (self, space,
                   imm_stepped_block_plan (self, space, bag, context->n_inputs, context), context);
}

/* Both the internal and the confluent transition. */
static gboolean
step (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  ImmSteppedBlock *self = (ImmSteppedBlock *) state;
  const ImmCellSpace *space = imm_cell_space_of (behaviour);

  return (self->progress == IMM_STEP_EVALUATED || step_alone (self, space, context)) &&
         finish_step (self, space, context);
}

static gboolean
take_changes (ImmSteppedBlock *self, const ImmCellSpace *space, ImmContext *context)
{
  self->has_new_parameters |= space->has_new_parameters;
  imm_cell_inputs_add_strokes (space, &self->waiting, &get_subdomain (self, space)->box);
  return (self->lattice == NULL || !space->has_new_border ||
          imm_stepped_lattice_renew_border (self->lattice, context)) &&
         wait_for_commit (self, space, space->step - context->now % space->step, context);
}

/* A block that slept through to the moment of a commit makes it, as it would have if awake. */
static gboolean
external (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  ImmSteppedBlock *self = (ImmSteppedBlock *) state;
  const ImmCellSpace *space = imm_cell_space_of (behaviour);

  if (context->n_inputs == 0)
    return take_changes (self, space, context);
  if (self->due != context->now && imm_cell_space_is_at_commit (space, context))
    return step (behaviour, state, context);
  return imm_stepped_block_keep_inputs (self, space, context->inputs, context->n_inputs, context) &&
         wait_for_commit (self, space,
                          self->due == context->now ? 0 : space->step - context->now % space->step,
                          context);
}

static gboolean
init (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  ImmSteppedBlock *self = (ImmSteppedBlock *) state;
  ImmCellSpace *space = imm_cell_space_of (behaviour);
  const ImmSubdomain *subdomain = get_subdomain (self, space);

  self->n_peers = subdomain->n_peers;
  self->tiles = imm_tiles_new (&subdomain->box);
  self->jobs = g_array_new (FALSE, FALSE, sizeof (ImmTileJob));
  if (space->plan->shape.n_turns > 1)
    self->wakeful = g_array_new (FALSE, FALSE, sizeof (ImmWakeful));
  if (self->part.part == 0) {
    space->lattice = &self->lattice;
    self->lattice = imm_stepped_lattice_new (space, context);
    if (self->lattice == NULL)
      return FALSE;
  }
  imm_tiles_wake (self->tiles, subdomain->box);
  return evaluate (self, space, list_jobs (self, space, context->now), context) &&
         finish_step (self, space, context);
}

static void
send_changes (const ImmCellBuffer *buffer, guint port, ImmCellBox box, ImmOutbox *outbox)
{
  const ImmCellSpace *space = buffer->space;
  int plane = space->plan->shape.slots[space->model->outputs[port].variable].shown;
  ImmCellBox only = imm_box_of_cell (space->output_places[port].place);
  gint64 place[3];

  if (space->output_places[port].is_set && !imm_box_clip (&box, &only))
    return;
  IMM_FOR_EACH_PLACE (place, &box)
  {
    gint64 index = imm_cell_buffer_index (buffer, place);

    if (!imm_cell_output_covers (space, port, place))
      place[0] = space->whole.end[0] - 2; /* on to the boundary */
    else if (imm_cell_buffer_is_pending (buffer, plane, index))
      imm_cell_output_send (space, port, place,
                            imm_cell_buffer_get (buffer, buffer->arrays.next, plane, index),
                            outbox);
  }
}

static G_GNUC_NO_INLINE void
send_all_changes (const ImmSteppedBlock *self, const ImmCellSpace *space, ImmOutbox *outbox)
{
  guint first = outbox->length;

  for (guint port = 0; port < space->model->n_outputs; port++)
    for (guint i = 0; space->model->outputs[port].variable >= 0 && i < self->jobs->len; i++) {
      ImmCellBox changed;

      for (guint cursor = 0; imm_tile_job_next_change (get_job (self, i), &cursor, &changed);)
        send_changes (imm_stepped_lattice_of (space)->buffer, port, changed, outbox);
    }
  imm_cell_outputs_sort (space, outbox, first);
}

static gboolean
output (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  const ImmSteppedBlock *self = (const ImmSteppedBlock *) state;
  const ImmCellSpace *space = imm_cell_space_of (behaviour);
  guint n_outputs = space->model->n_outputs, n_peers = self->n_peers;
  ImmMessage *messages;

  if (!self->has_changes)
    return TRUE;
  if (n_outputs > 0)
    send_all_changes (self, space, &context->outbox);
  if (n_peers == 0)
    return TRUE;
  messages = imm_outbox_extend (&context->outbox, n_peers);
  for (guint i = 0; i < n_peers; i++)
    messages[i] = (ImmMessage){ .port = n_outputs + i };
  return TRUE;
}

static gsize
retain (const ImmBehaviour *behaviour, ImmState *copy)
{
  ImmSteppedBlock *self = (ImmSteppedBlock *) copy;
  const ImmCellSpace *space = imm_cell_space_of (behaviour);

  self->tiles = imm_tiles_new (&get_subdomain (self, space)->box);
  self->jobs = g_array_copy (self->jobs);
  if (self->wakeful != NULL)
    self->wakeful = g_array_copy (self->wakeful);
  self->waiting = imm_cell_inputs_copy (space, self->waiting);
  if (self->lattice != NULL)
    self->lattice = imm_stepped_lattice_copy (self->lattice);
  return self->jobs->len * sizeof (ImmTileJob) +
         (self->lattice ? self->lattice->buffer->n_bytes : 0);
}

static void
release (const ImmBehaviour *behaviour, ImmState *state)
{
  ImmSteppedBlock *self = (ImmSteppedBlock *) state;

  g_clear_pointer (&self->lattice, imm_stepped_lattice_free);
  g_clear_pointer (&self->tiles, imm_tiles_free);
  g_clear_pointer (&self->jobs, g_array_unref);
  g_clear_pointer (&self->wakeful, g_array_unref);
  imm_cell_inputs_clear (imm_cell_space_of (behaviour), &self->waiting);
}

static void
read_value (const ImmCellSpace *space, const ImmState *state, int variable, const ImmCellBox *box,
            const ImmCellSink *sink)
{
  imm_cell_buffer_read (imm_stepped_lattice_of (space)->buffer, variable, box, sink);
}

static gboolean
is_active (const ImmCellSpace *space, const gint64 place[3])
{
  const ImmCellBuffer *buffer = imm_stepped_lattice_of (space)->buffer;

  for (int p = 0; p < space->plan->n_planes; p++)
    if (space->plan->planes[p].role != IMM_PLANE_PRIVATE &&
        imm_cell_buffer_is_pending (buffer, p, imm_cell_buffer_index (buffer, place)))
      return TRUE;
  return FALSE;
}

static void
read_active (const ImmCellSpace *space, const ImmState *state, const ImmCellBox *box,
             const ImmCellSink *sink)
{
  const ImmSteppedBlock *self = (const ImmSteppedBlock *) state;

  for (guint i = 0; self->has_changes && i < self->jobs->len; i++) {
    ImmCellBox changed;
    gint64 place[3];

    for (guint cursor = 0; imm_tile_job_next_change (get_job (self, i), &cursor, &changed);)
      if (imm_box_clip (&changed, box))
        IMM_FOR_EACH_PLACE (place, &changed)
    sink->bytes[imm_box_rank (&sink->box, place)] = is_active (space, place);
  }
}

static ImmTime
get_due (const ImmCellSpace *space, const ImmState *state, const gint64 place[3])
{
  return is_active (space, place) ? ((const ImmSteppedBlock *) state)->due : IMM_TIME_NEVER;
}

static void
set_up (ImmCellSpace *space)
{
  if (space->parts.n_parts > 1 && !(space->plan->effects & IMM_EFFECT_NOTES))
    space->behaviour.prepare_batch = imm_stepped_blocks_prepare_batch;
  imm_partition_set_up (space);
}

const ImmCellMethod imm_stepped_method = {
  .behaviour = { .state_size = sizeof (ImmSteppedBlock),
                 .init = init,
                 .output = output,
                 .internal = step,
                 .external = external,
                 .confluent = step,
                 .retain = retain,
                 .release = release },
  .phases = (const char *const[]){ "passive", "stepping", NULL },
  .set_up = set_up,
  .list_links = imm_partition_list_links,
  .read = read_value,
  .read_active = read_active,
  .get_due = get_due,
};
