/* The blocks of a stepped space make their transitions at the same instant, so their cells can be
 * evaluated as one batch, on all threads. Vector code evaluates all of a small block in less time
 * than it takes to find out which of its cells are at rest, and takes such blocks that lie side by
 * side as one job, in rows that are long enough for it. */
#include "cells/evaluator.h"
#include "cells/stepped-block.h"

#define LONGEST_SMALL_SIDE 64
#define MOST_JOINED_BLOCKS 32

static gboolean
sweeps_whole_blocks (const ImmCellSpace *space)
{
  return MAX (space->part_size[0], space->part_size[1]) <= LONGEST_SMALL_SIDE &&
         imm_cell_evaluator_get_loops (space->evaluator)->sweep != NULL;
}

static ImmSteppedBlock *
get_block (const ImmSteppedBatch *step, gsize part)
{
  return (ImmSteppedBlock *) step->whole_blocks[part];
}

/* Turns each row of whole blocks into jobs, and gives their number of cells. */
static gint64
join_blocks (const ImmSteppedBatch *step, const ImmCellSpace *space, gsize first, gsize last)
{
  gsize across = space->part_grid.end[0];
  gsize most = MIN (MOST_JOINED_BLOCKS, IMM_WIDEST_SWEEP / space->part_size[0]);
  gint64 n_cells = 0;

  for (gsize part = first; part <= last;) {
    ImmTileJob job = { .tile_width = (gint32) space->part_size[0] };
    gsize end;

    if (get_block (step, part) == NULL) {
      part++;
      continue;
    }
    end = MIN (part + most, (part / across + 1) * across);
    job.box = space->subdomains[part].box;
    while (part < end && get_block (step, part) != NULL)
      part++;
    job.box.end[0] = space->subdomains[part - 1].box.end[0];
    g_array_append_val (step->jobs, job);
    n_cells += imm_box_count (&job.box);
  }
  return n_cells;
}

static void
share_out (const ImmSteppedBatch *step, const ImmCellSpace *space, const ImmTileJob *job)
{
  gint64 width = imm_box_extent (&job->box, 0), column_cells = imm_box_count (&job->box) / width;
  gsize part = imm_cell_space_find_part (space, job->box.start);

  for (guint32 changed = job->changed_tiles; width > 0; changed >>= 1, width -= job->tile_width) {
    ImmSteppedBlock *block = get_block (step, part++);

    block->has_changes = changed & 1;
    block->progress = IMM_STEP_EVALUATED;
    block->part.n_evaluations += MIN (width, job->tile_width) * column_cells;
  }
}

/* The jobs of the blocks that go by tiles come first. */
static void
hand_back (const ImmSteppedBatch *step, const ImmCellSpace *space)
{
  const ImmTileJob *job = (const ImmTileJob *) step->jobs->data, *end = job + step->jobs->len;

  for (guint i = 0; i < step->tiled_blocks->len; i++) {
    ImmSteppedBlock *block = step->tiled_blocks->pdata[i];

    for (guint j = 0; j < block->jobs->len; j++)
      g_array_index (block->jobs, ImmTileJob, j) = *job++;
    imm_stepped_block_review (block);
  }
  for (; job < end; job++)
    share_out (step, space, job);
}

static ImmSteppedBatch *
begin (ImmCellSpace *space)
{
  ImmSteppedBatch *step = &space->stepped_batch;

  if (step->jobs == NULL)
    *step = (ImmSteppedBatch){ g_new0 (ImmPartState *, space->parts.n_parts), g_ptr_array_new (),
                               g_array_new (FALSE, FALSE, sizeof (ImmTileJob)) };
  g_ptr_array_set_size (step->tiled_blocks, 0);
  g_array_set_size (step->jobs, 0);
  return step;
}

/* After a fault the blocks go on one by one from where they are, and meet it again. */
void
imm_stepped_blocks_prepare_batch (const ImmBehaviour *behaviour, const ImmPending *blocks,
                                  guint32 n_blocks, ImmContext *context)
{
  ImmCellSpace *space = imm_cell_space_of (behaviour);
  gboolean has_ports = space->model->n_inputs > 0, are_small = sweeps_whole_blocks (space);
  gsize first = G_MAXSIZE, last = 0;
  ImmSteppedBatch *step;
  gint64 n_cells = 0;

  if (!imm_cell_space_is_at_commit (space, context))
    return;
  step = begin (space);
  if (!imm_stepped_lattice_commit (imm_stepped_lattice_of (space), context))
    n_cells = -1;
  for (const ImmPending *at = blocks; at < blocks + n_blocks && n_cells >= 0; at++) {
    ImmSteppedBlock *block = (ImmSteppedBlock *) at->state;

    if (has_ports &&
        !imm_stepped_block_keep_inputs (block, space, at->inputs, at->n_inputs, context)) {
      n_cells = -1;
    } else if (are_small && block->waiting == NULL) {
      imm_stepped_block_plan_whole (block, space, at->inputs, at->n_inputs, context->now);
      step->whole_blocks[block->part.part] = &block->part;
      first = MIN (first, block->part.part);
      last = MAX (last, block->part.part);
    } else {
      gint64 n_more = imm_stepped_block_plan (block, space, at->inputs, at->n_inputs, context);

      n_cells = n_more < 0 ? -1 : n_cells + n_more;
      g_ptr_array_add (step->tiled_blocks, block);
      g_array_append_vals (step->jobs, block->jobs->data, block->jobs->len);
    }
  }
  if (n_cells >= 0 &&
      imm_stepped_lattice_evaluate (imm_stepped_lattice_of (space), step->jobs,
                                    n_cells + join_blocks (step, space, first, last), context))
    hand_back (step, space);
  else
    g_clear_pointer (&context->fault.message, g_free);
  if (first <= last)
    memset (step->whole_blocks + first, 0, (last + 1 - first) * sizeof (ImmPartState *));
}
