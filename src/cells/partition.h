/* A block's place among the others. The halo round it holds cells of the blocks around it, or of
 * its own far or mirrored side. The fast form is the case of a single block. */
#pragma once

#include "cells/border.h"

/* A piece of the halo. Coordinates are this block's: they run on past the edges of the space. */
typedef struct {
  gsize source;
  ImmPlaceMap map;  /* from the source's cells to where they appear here */
  guint crossings;  /* the axes along which that is beyond the edge */
  ImmCellBox halo;  /* where its cells appear */
  ImmCellBox shown; /* the cells of this block that appear, mapped back, in the source's halo */
} ImmHaloPiece;

typedef struct {
  gsize part;
  const ImmHaloPiece *pieces;
  guint n_pieces;
} ImmPeer;

/* A block talks with peer i through the ith input and output after the model's own. */
struct ImmSubdomain {
  ImmCellBox box;
  ImmPeer itself;
  ImmPeer *peers;
  guint n_peers;
  GArray *pieces;
};

/* Gives the space its subdomains and the ports between them. */
void imm_partition_set_up (ImmCellSpace *space);
void imm_partition_free (ImmCellSpace *space);
void imm_partition_list_links (const ImmCellSpace *space, gsize part, GArray *links);

/* Where a cell of this block appears in the halo of the piece's source. FALSE if it does not. */
static inline gboolean
imm_halo_piece_show (const ImmHaloPiece *self, const gint64 place[3], gint64 image[3])
{
  imm_place_map_undo (&self->map, place, image);
  return imm_box_contains (&self->shown, place);
}

/* Where a cell of the piece's source appears in the piece. FALSE if it does not. */
static inline gboolean
imm_halo_piece_repeat (const ImmHaloPiece *self, const gint64 place[3], gint64 image[3])
{
  imm_place_map_apply (&self->map, place, image);
  return imm_box_contains (&self->halo, image);
}

/* The plane that a plane's values are in after crossing, either way: a mirror image sends its flows
 * the other way. IMM_NO_PLANE for flows that come back instead. */
static inline int
imm_halo_piece_map_plane (const ImmHaloPiece *self, const ImmCellSpace *space, int plane)
{
  const ImmPlane *about = &space->plan->planes[plane];

  if (about->role != IMM_PLANE_OUTFLOW && about->role != IMM_PLANE_LASTING_OUTFLOW)
    return plane;
  if (self->crossings & space->plan->shape.bounces)
    return IMM_NO_PLANE;
  return plane - about->direction + imm_border_flip (space, about->direction, self->map.flips);
}
