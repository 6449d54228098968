/* Which cells of a stepped block must be evaluated next. The block is cut into tiles, and each
 * tile remembers the columns, rows and layers of it that were woken. The cost of a step follows
 * the number of woken tiles, not the size of the block. */
#pragma once

#include "cells/box.h"

typedef struct ImmTiles ImmTiles;

/* A box to evaluate, and what came of it. */
typedef struct {
  ImmCellBox box;
  ImmCellBox changed; /* holds the cells that are not at rest, */
  gint32 tile_width;
  guint32 changed_tiles; /* as far as they are in these tile widths of `box` */
} ImmTileJob;

/* The most that the tiles of a box, and their jobs, can take. */
double imm_tiles_estimate_bytes (const ImmCellBox *box);

ImmTiles *imm_tiles_new (const ImmCellBox *box);
void imm_tiles_free (ImmTiles *self);

/* What is outside the block is ignored. */
void imm_tiles_wake (ImmTiles *self, ImmCellBox box);
gboolean imm_tiles_are_all_awake (const ImmTiles *self);

/* Replaces the jobs by ones that cover the woken cells, puts those back to sleep, and gives the
 * number of cells covered. For vector code the boxes are whole tiles wide, and joined sideways. */
gint64 imm_tiles_take (ImmTiles *self, gboolean for_vectors, GArray *jobs);

/* Walks over the boxes of a job in which cells are not at rest. Start with *cursor at 0. */
static inline gboolean
imm_tile_job_next_change (const ImmTileJob *self, guint *cursor, ImmCellBox *box)
{
  guint32 rest = self->changed_tiles >> *cursor;
  guint first;

  if (rest == 0)
    return FALSE;
  first = *cursor + __builtin_ctz (rest);
  *cursor = first + __builtin_ctz (~(self->changed_tiles >> first));
  *box = self->changed;
  box->start[0] = MAX (box->start[0], self->box.start[0] + (gint64) first * self->tile_width);
  box->end[0] = MIN (box->end[0], self->box.start[0] + (gint64) *cursor * self->tile_width);
  return TRUE;
}
