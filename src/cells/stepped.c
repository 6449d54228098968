/* A stepped space, or a block of one, as one atomic model. A commit swaps the two sides of the
 * sheet. That is enough because a cell whose sides differ is always evaluated again. */
#include "cells/crew.h"
#include "cells/start.h"
#include "cells/tiles.h"

/* Vector code gets through this many cells in the time that it takes to call on other threads. */
#define SWEPT_CELLS_WORTH_SHARING 65536
#define COMMITS_BETWEEN_TRIES 64

enum {
  PHASE_PASSIVE,
  PHASE_STEPPING
};

typedef struct {
  ImmSheetState base;
  ImmTiles *tiles;
  GArray *jobs;    /* ImmTileJob, of the last evaluation */
  GArray *waiting; /* ImmCellInput */
  gboolean has_changes;
  ImmTime due;
  guint64 n_commits;
  guint64 compact_from; /* the commit from which compact code is worth another try */
  gboolean is_compact;  /* the last evaluation used it */
  ImmCellSweep sweep;   /* during an evaluation */
  gint has_outgrown;    /* atomic, likewise: the compact code has refused a box */
  guint64 *heard_at;    /* per peer: the last commit at which it sent its edge */
  /* The parcel for the peers is the side being committed, whose cells stay as they are for the
   * whole micro-step. If its sheet is replaced meanwhile, that is kept until the next output. */
  ImmSheetSource parcel;
  ImmSheet *retired;
} Stepper;

static const ImmTileJob *
get_job (const Stepper *self, gsize job)
{
  return &g_array_index (self->jobs, ImmTileJob, job);
}

static void
wake_around (Stepper *self, const ImmCellBox *box)
{
  imm_tiles_wake (self->tiles, imm_box_grow (box, self->base.sheet->space->plan->reach));
}

static void
wake_for_input (gpointer data, const gint64 place[3], gboolean is_published)
{
  ImmCellBox cell = imm_box_of_cell (place);

  wake_around (data, &cell);
}

/* Repeats newly evaluated cells in the margin of a torus, while they are in the cache. */
static void
wrap_pending (const Stepper *self, const ImmCellBox *box)
{
  const ImmPeer *itself = &self->base.territory->itself;
  const ImmSheet *sheet = self->base.sheet;

  for (guint i = 0; i < itself->n_patches; i++) {
    const ImmPatch *patch = &itself->patches[i];
    ImmCellBox image = imm_box_move (box, patch->shift);

    if (imm_box_clip (&image, &patch->margin))
      imm_sheet_exchange (sheet, sheet->arrays.next, &image,
                          &(ImmSheetSource){ sheet, sheet->arrays.next, patch->shift });
  }
}

static gint64
run_job (const ImmCellWorker *worker, gsize number, gpointer data)
{
  Stepper *self = data;
  const ImmCellArrays *arrays = &self->base.sheet->arrays;
  ImmTileJob *job = &g_array_index (self->jobs, ImmTileJob, number);
  job->changed = job->box;
  if (self->sweep == NULL ||
      !self->sweep (arrays, &worker->frame, &job->box, &job->changed_tiles)) {
    gint64 failed;

    if (self->is_compact) {
      g_atomic_int_set (&self->has_outgrown, TRUE);
      return IMM_NO_FAILURE;
    }

    job->changed = (ImmCellBox){ { G_MAXINT64, G_MAXINT64, G_MAXINT64 }, { 0 } };
    failed = worker->loops->step (arrays, &worker->frame, &job->box, &job->changed);
    if (failed != IMM_NO_FAILURE)
      return failed;
    job->changed_tiles = job->changed.end[0] > 0 ? (1U << IMM_TILES_PER_SWEEP) - 1 : 0;
  }
  wrap_pending (self, &job->box);
  return IMM_NO_FAILURE;
}

/* Whether an evaluation at this time could differ from the next one with nothing else changed. */
static gboolean
depends_on_time (const ImmCellSpace *space, ImmTime time)
{
  ImmEffects effects = space->plan->effects;

  return (effects & IMM_EFFECT_READS_NOW) || ((effects & IMM_EFFECT_READS_ELAPSED) && time == 0);
}

static gboolean
schedule (Stepper *self, gboolean is_needed, ImmContext *context)
{
  const ImmCellSpace *space = self->base.sheet->space;
  ImmState *state = &self->base.part.base;

  state->phase = is_needed ? PHASE_STEPPING : PHASE_PASSIVE;
  state->sigma = is_needed ? space->step - context->now % space->step : IMM_TIME_NEVER;
  return imm_cell_space_add_wait (space, context, state->sigma, &self->due);
}

static gboolean
change_plan (Stepper *self, const ImmCellPlan *plan)
{
  ImmSheet *converted;

  if (plan->has_compact_ints == self->base.sheet->plan->has_compact_ints)
    return TRUE;
  converted = imm_sheet_convert (self->base.sheet, plan);
  if (converted == NULL)
    return FALSE;
  if (self->parcel.sheet == self->base.sheet)
    self->retired = self->base.sheet;
  else
    imm_sheet_free (self->base.sheet);
  self->base.sheet = converted;
  return TRUE;
}

/* The tries grow rarer, since each may cost a pass over the whole sheet. */
static gboolean
leave_compact_code (Stepper *self, ImmContext *context)
{
  const ImmCellSpace *space = self->base.sheet->space;

  self->is_compact = self->has_outgrown = FALSE;
  self->compact_from = 2 * self->n_commits + COMMITS_BETWEEN_TRIES;
  return change_plan (self, space->plan) || imm_cell_space_fail_no_memory (space, context);
}

/* A moving border could take any value at any step. */
static gboolean
choose_code (Stepper *self, const ImmCellLoops *loops, ImmContext *context)
{
  const ImmCellSpace *space = self->base.sheet->space;

  if (loops->compact_sweep == NULL)
    return !self->is_compact || leave_compact_code (self, context);
  if (self->is_compact || self->n_commits < self->compact_from ||
      (space->compact_plan->has_compact_ints && space->has_moving_border))
    return TRUE;
  self->is_compact = change_plan (self, space->compact_plan);
  return self->is_compact || leave_compact_code (self, context);
}

static gboolean
run_jobs (Stepper *self, const ImmCellLoops *loops, gint64 n_cells, ImmContext *context)
{
  const ImmCellSpace *space = self->base.sheet->space;
  gboolean sweeps = loops->sweep != NULL;
  ImmCellBatch batch = {
    .func = run_job,
    .data = self,
    .n_jobs = self->jobs->len,
    .is_worth_sharing = n_cells >= (sweeps ? SWEPT_CELLS_WORTH_SHARING : IMM_CELLS_WORTH_SHARING),
    .arrays = &self->base.sheet->arrays,
    .elapsed = MIN (context->now, space->step),
  };

  self->sweep = self->is_compact ? loops->compact_sweep : loops->sweep;
  return imm_crew_run (space->crew, &batch, context);
}

static gboolean
evaluate (Stepper *self, ImmContext *context)
{
  const ImmCellSpace *space = self->base.sheet->space;
  const ImmCellLoops *loops = imm_crew_get_loops (space->crew);
  gint64 n_cells = imm_tiles_take (self->tiles, loops->sweep != NULL, self->jobs);

  if (!choose_code (self, loops, context) || !run_jobs (self, loops, n_cells, context))
    return FALSE;
  if (self->has_outgrown &&
      (!leave_compact_code (self, context) || !run_jobs (self, loops, n_cells, context)))
    return FALSE;
  self->base.part.counts.evaluations += n_cells;
  self->has_changes = FALSE;
  for (guint i = 0; i < self->jobs->len; i++)
    self->has_changes |= get_job (self, i)->changed_tiles != 0;
  return schedule (
      self, self->has_changes || space->has_moving_border || depends_on_time (space, context->now),
      context);
}

static void
wake_for_change (Stepper *self, const ImmCellBox *changed)
{
  const ImmPeer *itself = &self->base.territory->itself;

  wake_around (self, changed);
  for (guint i = 0; i < itself->n_patches; i++) {
    ImmCellBox image = imm_box_move (changed, itself->patches[i].shift);

    if (imm_box_clip (&image, &itself->patches[i].margin))
      wake_around (self, &image);
  }
}

static gint64
count_changed (const Stepper *self)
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
commit (Stepper *self)
{
  ImmCellArrays *arrays = &self->base.sheet->arrays;
  guint8 **committed = arrays->next;

  arrays->next = arrays->now;
  arrays->now = committed;
  self->n_commits++;
  if (count_changed (self) * 16 >= imm_box_count (&self->base.sheet->box) * 15)
    imm_tiles_wake (self->tiles, self->base.sheet->box);
  for (guint i = 0; i < self->jobs->len && !imm_tiles_are_all_awake (self->tiles); i++) {
    ImmCellBox changed;

    for (guint cursor = 0; imm_tile_job_next_change (get_job (self, i), &cursor, &changed);)
      wake_for_change (self, &changed);
  }
}

static gboolean
try_parcel (Stepper *self, guint from, const ImmSheetSource *parcel)
{
  const ImmPeer *peer = &self->base.territory->peers[from];
  const ImmSheet *sheet = self->base.sheet;

  for (const ImmPatch *patch = peer->patches; patch < peer->patches + peer->n_patches; patch++) {
    if (!imm_sheet_exchange (sheet, sheet->arrays.now, &patch->margin,
                             &(ImmSheetSource){ parcel->sheet, parcel->side, patch->shift }))
      return FALSE;
    if (!imm_tiles_are_all_awake (self->tiles))
      wake_around (self, &patch->margin);
  }
  self->heard_at[from] = self->n_commits;
  self->base.part.counts.messages++;
  return TRUE;
}

static gboolean
take_parcel (Stepper *self, const ImmMessage *message, ImmContext *context)
{
  guint from = message->port - self->base.sheet->space->model->n_inputs;
  const ImmSheetSource *parcel = (const ImmSheetSource *) message->value.object;

  return try_parcel (self, from, parcel) ||
         (leave_compact_code (self, context) && try_parcel (self, from, parcel));
}

/* What a peer sent last time is on the other side now. If it has sent nothing newer, that holds. */
static void
keep_last_parcels (Stepper *self)
{
  const ImmSheet *sheet = self->base.sheet;
  ImmSheetSource other_side = { sheet, sheet->arrays.next, (gint64[3]){ 0 } };

  for (guint i = 0; i < self->base.territory->n_peers; i++) {
    const ImmPeer *peer = &self->base.territory->peers[i];

    for (guint j = 0; self->heard_at[i] + 1 == self->n_commits && j < peer->n_patches; j++)
      imm_sheet_exchange (sheet, sheet->arrays.now, &peer->patches[j].margin, &other_side);
  }
}

static gboolean
move_border (Stepper *self, ImmContext *context)
{
  const ImmCellBox *whole = &self->base.sheet->space->whole;

  for (int axis = 0; axis < 3; axis++) {
    ImmCellBox before = self->base.sheet->padded, after = before;

    if (self->base.sheet->space->plan->reach[axis] == 0)
      continue;
    before.end[axis] = 0;
    after.start[axis] = whole->end[axis];
    wake_around (self, &before);
    wake_around (self, &after);
  }
  return imm_cell_border_fill (self->base.sheet, context);
}

static gboolean
apply_inputs (Stepper *self, ImmContext *context)
{
  for (guint i = 0; i < self->waiting->len; i++) {
    const ImmCellInput *input = &g_array_index (self->waiting, ImmCellInput, i);
    ImmCellStorage storage = self->base.sheet->plan->shape.slots[input->variable].storage;

    if (storage == IMM_STORED_BYTE && (guint64) input->value.integer > G_MAXUINT8 &&
        !leave_compact_code (self, context))
      return FALSE;
    imm_sheet_take_input (&self->base, input, wake_for_input, self);
  }
  imm_cell_inputs_clear (self->base.sheet->space, &self->waiting);
  return TRUE;
}

static gboolean
step (Stepper *self, const ImmMessage *inputs, guint n_inputs, ImmContext *context)
{
  const ImmCellSpace *space = self->base.sheet->space;

  if (n_inputs > 0)
    imm_sheet_prefetch (self->base.sheet);
  if (depends_on_time (space, context->now - space->step))
    imm_tiles_wake (self->tiles, self->base.sheet->box);
  commit (self);
  for (guint i = 0; i < n_inputs; i++)
    if (inputs[i].port >= space->model->n_inputs && !take_parcel (self, &inputs[i], context))
      return FALSE;
  keep_last_parcels (self);
  if (space->has_moving_border && !move_border (self, context))
    return FALSE;
  return (self->waiting == NULL || apply_inputs (self, context)) && evaluate (self, context);
}

static gboolean
keep_inputs (Stepper *self, ImmContext *context)
{
  const ImmCellSpace *space = self->base.sheet->space;

  for (guint i = 0; i < context->n_inputs; i++) {
    ImmCellInput input;

    if (context->inputs[i].port >= space->model->n_inputs)
      continue;
    if (!imm_cell_input_read (space, &context->inputs[i], context, &input))
      return FALSE;
    imm_cell_inputs_add (space, &self->waiting, &input);
  }
  return TRUE;
}

static gboolean
init (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  Stepper *self = (Stepper *) state;

  if (!imm_cell_start_sheet (imm_cell_space_of (behaviour), &self->base, context))
    return FALSE;
  self->tiles = imm_tiles_new (&self->base.sheet->box);
  self->jobs = g_array_new (FALSE, FALSE, sizeof (ImmTileJob));
  self->heard_at = g_new0 (guint64, self->base.territory->n_peers);
  imm_tiles_wake (self->tiles, self->base.sheet->box);
  return evaluate (self, context);
}

static void
send_changes (const ImmSheet *sheet, guint port, ImmCellBox box, ImmOutbox *outbox)
{
  const ImmCellSpace *space = sheet->space;
  int plane = space->plan->shape.slots[space->model->outputs[port].variable].shown;
  ImmCellBox only = imm_box_of_cell (space->output_places[port].place);
  gint64 place[3];

  if (space->output_places[port].is_set && !imm_box_clip (&box, &only))
    return;
  IMM_FOR_EACH_PLACE (place, &box)
  {
    gint64 index = imm_sheet_index (sheet, place);

    if (!imm_cell_output_covers (space, port, place))
      place[0] = space->whole.end[0] - 2; /* on to the boundary */
    else if (imm_sheet_is_pending (sheet, plane, index))
      imm_cell_output_send (space, port, place,
                            imm_sheet_get (sheet, sheet->arrays.next, plane, index), outbox);
  }
}

static gboolean
output (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  Stepper *self = (Stepper *) state;
  const ImmCellSpace *space = imm_cell_space_of (behaviour);
  guint first = context->outbox.length, n_outputs = space->model->n_outputs;

  if (!self->has_changes)
    return TRUE;
  for (guint port = 0; port < n_outputs; port++)
    for (guint i = 0; space->model->outputs[port].variable >= 0 && i < self->jobs->len; i++) {
      ImmCellBox changed;

      for (guint cursor = 0; imm_tile_job_next_change (get_job (self, i), &cursor, &changed);)
        send_changes (self->base.sheet, port, changed, &context->outbox);
    }
  imm_cell_outputs_sort (space, &context->outbox, first);

  g_clear_pointer (&self->retired, imm_sheet_free);
  if (self->base.territory->n_peers > 0)
    self->parcel =
        (ImmSheetSource){ .sheet = self->base.sheet, .side = self->base.sheet->arrays.next };
  for (guint i = 0; i < self->base.territory->n_peers; i++)
    imm_outbox_add (&context->outbox, (ImmMessage){ .port = n_outputs + i,
                                                    .value.object = (ImmObject *) &self->parcel });
  return TRUE;
}

static gboolean
internal (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  return step ((Stepper *) state, NULL, 0, context);
}

static gboolean
confluent (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  Stepper *self = (Stepper *) state;

  return keep_inputs (self, context) && step (self, context->inputs, context->n_inputs, context);
}

/* A sheet that slept through to the moment of a commit makes it, as it would have if awake. */
static gboolean
external (const ImmBehaviour *behaviour, ImmState *state, ImmContext *context)
{
  Stepper *self = (Stepper *) state;

  if (self->due == context->now) {
    state->sigma = 0;
    return keep_inputs (self, context);
  }
  if (context->micro_step == 0 && context->now > 0 &&
      context->now % imm_cell_space_of (behaviour)->step == 0)
    return confluent (behaviour, state, context);
  return keep_inputs (self, context) && schedule (self, TRUE, context);
}

static gsize
retain (const ImmBehaviour *behaviour, ImmState *copy)
{
  Stepper *self = (Stepper *) copy;

  self->base.sheet = imm_sheet_copy (self->base.sheet);
  self->tiles = imm_tiles_new (&self->base.sheet->box);
  self->parcel.sheet = self->retired = NULL;
  self->jobs = g_array_copy (self->jobs);
  self->waiting = imm_cell_inputs_copy (imm_cell_space_of (behaviour), self->waiting);
  self->heard_at = g_memdup2 (self->heard_at, self->base.territory->n_peers * sizeof (guint64));
  return self->base.sheet->n_bytes + self->jobs->len * sizeof (ImmTileJob);
}

static void
release (const ImmBehaviour *behaviour, ImmState *state)
{
  Stepper *self = (Stepper *) state;

  g_clear_pointer (&self->base.sheet, imm_sheet_free);
  g_clear_pointer (&self->retired, imm_sheet_free);
  g_clear_pointer (&self->tiles, imm_tiles_free);
  g_clear_pointer (&self->jobs, g_array_unref);
  g_clear_pointer (&self->heard_at, g_free);
  imm_cell_inputs_clear (imm_cell_space_of (behaviour), &self->waiting);
}

static gboolean
is_active (const ImmSheet *sheet, gint64 index)
{
  const ImmCellPlan *plan = sheet->space->plan;

  for (int p = 0; p < plan->n_planes; p++)
    if (plan->planes[p].role != IMM_PLANE_PRIVATE && imm_sheet_is_pending (sheet, p, index))
      return TRUE;
  return FALSE;
}

static void
read_active (const ImmCellSpace *space, const ImmState *state, const ImmCellBox *box,
             const ImmCellSink *sink)
{
  const Stepper *self = (const Stepper *) state;
  const ImmSheet *sheet = self->base.sheet;

  for (guint i = 0; i < self->jobs->len; i++) {
    ImmCellBox changed;
    gint64 place[3];

    for (guint cursor = 0; imm_tile_job_next_change (get_job (self, i), &cursor, &changed);)
      if (imm_box_clip (&changed, box))
        IMM_FOR_EACH_PLACE (place, &changed)
    sink->bytes[imm_box_rank (&sink->box, place)] =
        is_active (sheet, imm_sheet_index (sheet, place));
  }
}

static ImmTime
get_due (const ImmCellSpace *space, const ImmState *state, const gint64 place[3])
{
  const Stepper *self = (const Stepper *) state;

  return is_active (self->base.sheet, imm_sheet_index (self->base.sheet, place)) ? self->due
                                                                                 : IMM_TIME_NEVER;
}

static void
set_up (ImmCellSpace *space)
{
  static const char *const phases[] = { "passive", "stepping" };

  space->behaviour = (ImmBehaviour){
    .state_size = sizeof (Stepper),
    .init = init,
    .output = output,
    .internal = internal,
    .external = external,
    .confluent = confluent,
    .retain = retain,
    .release = release,
  };
  space->phases.members = phases;
  space->phases.n_members = G_N_ELEMENTS (phases);
  imm_territories_set_up (space);
}

const ImmCellMethod imm_stepped_method = {
  .set_up = set_up,
  .list_links = imm_territories_list_links,
  .read = imm_sheet_read,
  .read_active = read_active,
  .get_due = get_due,
};
