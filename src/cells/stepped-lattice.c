#include "cells/stepped-lattice.h"

#include "cells/evaluator.h"
#include "cells/initial-values.h"
#include "cells/tiles.h"

/* Vector code gets through this many cells in the time that it takes to call on other threads. */
#define SWEPT_CELLS_WORTH_SHARING 65536
#define COMMITS_BETWEEN_TRIES 64

typedef struct {
  const ImmSteppedLattice *lattice;
  ImmTileJob *jobs;
  ImmCellSweep sweep;
  gint has_outgrown; /* atomic: the compact code has refused a box */
} Evaluation;

ImmSteppedLattice *
imm_stepped_lattice_new (ImmCellSpace *space, ImmContext *context)
{
  ImmSteppedLattice *self;

  if (imm_cell_initial_get (space, context) == NULL)
    return NULL;
  self = g_new0 (ImmSteppedLattice, 1);
  self->buffer = g_steal_pointer (&space->start);
  return self;
}

ImmSteppedLattice *
imm_stepped_lattice_copy (const ImmSteppedLattice *self)
{
  ImmSteppedLattice *copy = g_memdup2 (self, sizeof *self);

  copy->buffer = imm_cell_buffer_copy (self->buffer);
  return copy;
}

void
imm_stepped_lattice_free (ImmSteppedLattice *self)
{
  imm_cell_buffer_free (self->buffer);
  g_free (self);
}

static void
swap_sides (ImmCellArrays *arrays)
{
  guint8 **committed = arrays->next;

  arrays->next = arrays->now;
  arrays->now = committed;
}

gboolean
imm_stepped_lattice_commit (ImmSteppedLattice *self, ImmContext *context)
{
  if (self->committed_at == context->now)
    return TRUE;
  swap_sides (&self->buffer->arrays);
  if (self->buffer->space->has_moving_border && !imm_cell_border_fill (self->buffer, context)) {
    swap_sides (&self->buffer->arrays);
    return FALSE;
  }
  self->committed_at = context->now;
  self->n_commits++;
  return TRUE;
}

static gboolean
change_plan (ImmSteppedLattice *self, const ImmCellPlan *plan)
{
  ImmCellBuffer *converted;

  if (plan->has_compact_ints == self->buffer->plan->has_compact_ints)
    return TRUE;
  converted = imm_cell_buffer_convert (self->buffer, plan);
  if (converted == NULL)
    return FALSE;
  imm_cell_buffer_free (self->buffer);
  self->buffer = converted;
  return TRUE;
}

/* The tries grow rarer, since each may cost a pass over the whole buffer. */
static gboolean
leave_compact_code (ImmSteppedLattice *self, ImmContext *context)
{
  const ImmCellSpace *space = self->buffer->space;

  self->is_compact = FALSE;
  self->compact_from = 2 * self->n_commits + COMMITS_BETWEEN_TRIES;
  return change_plan (self, space->plan) || imm_cell_space_fail_no_memory (space, context);
}

/* The new values may not fit the compact plan. */
gboolean
imm_stepped_lattice_renew_border (ImmSteppedLattice *self, ImmContext *context)
{
  self->is_compact = FALSE;
  return (change_plan (self, self->buffer->space->plan) ||
          imm_cell_space_fail_no_memory (self->buffer->space, context)) &&
         imm_cell_border_fill (self->buffer, context);
}

static gboolean
make_room (ImmSteppedLattice *self, int plane, ImmValue value, ImmContext *context)
{
  return self->buffer->plan->planes[plane].storage != IMM_STORED_BYTE ||
         (guint64) value.integer <= G_MAXUINT8 || leave_compact_code (self, context);
}

/* At the place, and wherever the halo repeats it. */
static void
put (const ImmSteppedLattice *self, guint8 *const *side, int plane, const gint64 place[3],
     ImmValue value)
{
  const ImmCellBuffer *buffer = self->buffer;
  const ImmPeer *repeated = &buffer->space->torus->itself;

  if (plane == IMM_NO_PLANE)
    return;
  imm_cell_buffer_put (buffer, side, plane, imm_cell_buffer_index (buffer, place), value);
  for (guint i = 0; i < repeated->n_pieces; i++) {
    int its_plane = imm_halo_piece_map_plane (&repeated->pieces[i], buffer->space, plane);
    gint64 image[3];

    if (its_plane != IMM_NO_PLANE && imm_halo_piece_repeat (&repeated->pieces[i], place, image))
      imm_cell_buffer_put (buffer, side, its_plane, imm_cell_buffer_index (buffer, image), value);
  }
}

/* A cell's pending side is left alone, as its block may have evaluated it already. */
gboolean
imm_stepped_lattice_take_input (ImmSteppedLattice *self, const ImmCellInput *input,
                                ImmContext *context)
{
  const ImmCellSpace *space = self->buffer->space;
  const ImmCellSlot *slot = &space->plan->shape.slots[input->variable];

  if (!make_room (self, slot->value, input->value, context))
    return FALSE;
  if (!imm_box_contains (&space->whole, input->place)) {
    gint64 image[3];

    IMM_FOR_EACH_IMAGE (image, space, input->place, &self->buffer->padded)
    imm_cell_buffer_assign (self->buffer, input->variable,
                            imm_cell_buffer_index (self->buffer, image), input->value);
    return TRUE;
  }
  put (self, self->buffer->arrays.now, slot->value, input->place, input->value);
  put (self, self->buffer->arrays.now, slot->shown, input->place, input->value);
  put (self, self->buffer->arrays.now, slot->forced, input->place, (ImmValue){ 0 });
  return TRUE;
}

/* On both sides, so that it holds until that block says otherwise. */
gboolean
imm_stepped_lattice_import (ImmSteppedLattice *self, int plane, const gint64 place[3],
                            ImmValue value, ImmContext *context)
{
  if (!make_room (self, plane, value, context))
    return FALSE;
  put (self, self->buffer->arrays.now, plane, place, value);
  put (self, self->buffer->arrays.next, plane, place, value);
  return TRUE;
}

/* Repeats newly evaluated cells in the halo, while they are in the cache. */
static void
repeat_pending (const ImmCellBuffer *buffer, const ImmCellBox *box)
{
  const ImmPeer *repeated = &buffer->space->torus->itself;

  for (guint i = 0; i < repeated->n_pieces; i++) {
    const ImmHaloPiece *piece = &repeated->pieces[i];
    ImmCellBox image = imm_place_map_box (&piece->map, box);

    if (imm_box_clip (&image, &piece->halo))
      imm_cell_buffer_repeat_pending (buffer, &image, piece);
  }
}

static guint32
list_changed_tiles (const ImmTileJob *job)
{
  gint64 first = (job->changed.start[0] - job->box.start[0]) / job->tile_width;
  gint64 last = (job->changed.end[0] - 1 - job->box.start[0]) / job->tile_width;

  return job->changed.end[0] > 0 ? (guint32) ((G_GUINT64_CONSTANT (2) << last) - (1U << first)) : 0;
}

static gint64
run_job (const ImmCellWorker *worker, gsize number, gpointer data)
{
  Evaluation *self = data;
  const ImmCellArrays *arrays = &self->lattice->buffer->arrays;
  ImmTileJob *job = &self->jobs[number];

  job->changed = job->box;
  if (self->sweep == NULL ||
      !self->sweep (arrays, &worker->frame, &job->box, job->tile_width, &job->changed_tiles)) {
    gint64 failed;

    if (self->lattice->is_compact) {
      g_atomic_int_set (&self->has_outgrown, TRUE);
      return IMM_NO_FAILURE;
    }

    job->changed = (ImmCellBox){ { G_MAXINT64, G_MAXINT64, G_MAXINT64 }, { 0 } };
    failed = worker->loops->step (arrays, &worker->frame, &job->box, &job->changed);
    if (failed != IMM_NO_FAILURE)
      return failed;
    job->changed_tiles = list_changed_tiles (job);
  }
  repeat_pending (self->lattice->buffer, &job->box);
  return IMM_NO_FAILURE;
}

/* A moving border could take any value at any step. */
static gboolean
choose_code (ImmSteppedLattice *self, const ImmCellLoops *loops, ImmContext *context)
{
  const ImmCellSpace *space = self->buffer->space;

  if (loops->compact_sweep == NULL)
    return !self->is_compact || leave_compact_code (self, context);
  if (self->is_compact || self->n_commits < self->compact_from ||
      (space->compact_plan->has_compact_ints && space->has_moving_border))
    return TRUE;
  self->is_compact = change_plan (self, space->compact_plan);
  return self->is_compact || leave_compact_code (self, context);
}

gboolean
imm_stepped_lattice_evaluate (ImmSteppedLattice *self, GArray *jobs, gint64 n_cells,
                              ImmContext *context)
{
  const ImmCellSpace *space = self->buffer->space;
  const ImmCellLoops *loops = imm_cell_evaluator_get_loops (space->evaluator);
  Evaluation evaluation = { .lattice = self, .jobs = (ImmTileJob *) jobs->data };
  ImmCellBatch batch = {
    .func = run_job,
    .data = &evaluation,
    .n_jobs = jobs->len,
    .is_worth_sharing =
        n_cells >= (loops->sweep != NULL ? SWEPT_CELLS_WORTH_SHARING : IMM_CELLS_WORTH_SHARING),
    .elapsed = MIN (context->now, space->step),
  };

  if (!choose_code (self, loops, context))
    return FALSE;
  evaluation.sweep = self->is_compact ? loops->compact_sweep : loops->sweep;
  batch.arrays = &self->buffer->arrays;
  if (!imm_cell_evaluator_run (space->evaluator, &batch, context))
    return FALSE;
  return !evaluation.has_outgrown || (leave_compact_code (self, context) &&
                                      imm_stepped_lattice_evaluate (self, jobs, n_cells, context));
}
