/* The state of a block of a stepped space. The fast form is the case of a single block. */
#pragma once

#include "cells/stepped-lattice.h"
#include "cells/tiles.h"

/* How far the block has come with the transition that it is making, or is about to. */
typedef enum {
  IMM_STEP_NOT_BEGUN,
  IMM_STEP_PLANNED, /* it has committed, and its jobs are listed */
  IMM_STEP_EVALUATED,
} ImmStepProgress;

/* Cells that were woken. They stay awake until every rule has had a turn. */
typedef struct {
  ImmCellBox box;
  gint64 last_step;
} ImmWakeful;

typedef struct {
  ImmPartState part;
  ImmTime due;
  guint32 n_peers;
  guint8 progress; /* ImmStepProgress */
  bool has_changes;
  bool has_new_parameters; /* so all its cells evaluate at the next step */
  bool has_whole_job;      /* its one job is all of it, and tells nothing of what has changed */
  GArray *waiting;         /* ImmCellInput */
  GArray *jobs;            /* ImmTileJob, of the last evaluation */
  GArray *wakeful;         /* ImmWakeful, oldest first; NULL unless rules take turns */
  ImmTiles *tiles;
  ImmSteppedLattice *lattice; /* which the first block keeps for all */
} ImmSteppedBlock;

/* Notes the inputs in a bag that concern the block's cells, for its next commit. */
gboolean imm_stepped_block_keep_inputs (ImmSteppedBlock *self, const ImmCellSpace *space,
                                        const ImmMessage *bag, guint n_messages,
                                        ImmContext *context);
/* Commits, applies the inputs that were kept, and lists the jobs. Gives their number of cells, or
 * -1 after a fault. */
gint64 imm_stepped_block_plan (ImmSteppedBlock *self, const ImmCellSpace *space,
                               const ImmMessage *bag, guint n_messages, ImmContext *context);
/* In place of that, when no inputs were kept: makes all of the block its one job. */
void imm_stepped_block_plan_whole (ImmSteppedBlock *self, const ImmCellSpace *space,
                                   const ImmMessage *bag, guint n_messages, ImmTime now);
/* After its jobs have run. */
void imm_stepped_block_review (ImmSteppedBlock *self);

/* An ImmBehaviour.prepare_batch that evaluates all the blocks of a step in one batch. */
void imm_stepped_blocks_prepare_batch (const ImmBehaviour *behaviour, const ImmPending *blocks,
                                       guint32 n_blocks, ImmContext *context);
