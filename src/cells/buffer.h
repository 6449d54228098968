/* The planes of a box of cells and of the halo around it, in one block of memory. */
#pragma once

#include "cells/partition.h"
#include "cells/ports.h"

struct ImmCellBuffer {
  ImmCellArrays arrays;
  const ImmCellSpace *space;
  const ImmCellPlan *plan; /* the space's plain or compact one */
  ImmCellBox box;
  ImmCellBox padded; /* with the halo */
  gsize length;      /* of a plane */
  gsize n_bytes;
  guint8 *memory;
  guint8 *sides[]; /* what arrays.now and arrays.next point into */
};

/* The start of the state of an event-driven block, or of such a space in the fast form. */
typedef struct {
  ImmPartState part;
  const ImmSubdomain *subdomain;
  ImmCellBuffer *buffer;
} ImmEventBlockState;

/* How many places, and about how many bytes, a buffer for this box would have. */
double imm_cell_buffer_estimate_length (const ImmCellSpace *space, const ImmCellBox *box);
double imm_cell_buffer_estimate_bytes (const ImmCellSpace *space, const ImmCellBox *box);

/* All zero. NULL, with a fault, if memory runs out. */
ImmCellBuffer *imm_cell_buffer_new (const ImmCellSpace *space, const ImmCellBox *box,
                                    ImmContext *context);
ImmCellBuffer *imm_cell_buffer_copy (const ImmCellBuffer *self);
/* A copy under the space's other plan. NULL if a value does not fit, or memory runs out. */
ImmCellBuffer *imm_cell_buffer_convert (const ImmCellBuffer *self, const ImmCellPlan *plan);
void imm_cell_buffer_free (ImmCellBuffer *self);

static inline gint64
imm_cell_buffer_index (const ImmCellBuffer *self, const gint64 place[3])
{
  return imm_cell_index (&self->arrays, place[0], place[1], place[2]);
}

static inline ImmValue
imm_cell_buffer_get (const ImmCellBuffer *self, guint8 *const *side, int plane, gint64 index)
{
  return imm_cell_load (self->plan->planes[plane].storage, side[plane], index);
}

static inline void
imm_cell_buffer_put (const ImmCellBuffer *self, guint8 *const *side, int plane, gint64 index,
                     ImmValue value)
{
  imm_cell_store (&self->space->setting, self->plan->planes[plane].storage, side[plane], index,
                  value);
}

/* Asks for a place in the planes to be brought into the cache. */
void imm_cell_buffer_prefetch (const ImmCellBuffer *self, gint64 index);

/* Commits and publishes a var, or sets a state, and withdraws what was pending for it. */
void imm_cell_buffer_assign (ImmCellBuffer *self, int variable, gint64 index, ImmValue value);

/* Fills a box of a piece of the halo with what neighbours read, within the pending side. */
void imm_cell_buffer_repeat_pending (const ImmCellBuffer *self, const ImmCellBox *box,
                                     const ImmHaloPiece *piece);
/* Fills a box on both sides of every plane, from the committed side of a buffer with the same plan.
 * The map leads from the source's cells to the box. */
void imm_cell_buffer_import (ImmCellBuffer *self, const ImmCellBox *box,
                             const ImmCellBuffer *source, const ImmPlaceMap *map);

/* Whether a cell's next commit changes or republishes the plane, which is not a private one. */
static inline gboolean
imm_cell_buffer_is_pending (const ImmCellBuffer *self, int plane, gint64 index)
{
  const ImmCellPlan *plan = self->plan;
  const ImmPlane *about = &plan->planes[plane];
  int forced = plan->shape.slots[about->variable].forced;
  gint64 next = imm_cell_buffer_get (self, self->arrays.next, plane, index).integer;

  if (about->role == IMM_PLANE_OUTFLOW)
    return next != 0;
  return next != imm_cell_buffer_get (self, self->arrays.now, plane, index).integer ||
         (forced != IMM_NO_PLANE && self->arrays.next[forced][index]);
}

/* What the cell's rule reads as nb[direction] of a var or a flow. It is borrowed. */
ImmValue imm_cell_buffer_read_neighbour (const ImmCellBuffer *self, int variable,
                                         const gint64 place[3], int direction);
void imm_cell_buffer_read (const ImmCellBuffer *self, int variable, const ImmCellBox *box,
                           const ImmCellSink *sink);
