/* Arithmetic on boxes of cells. */
#pragma once

#include "native/cells/cell-plan.h"

/* Runs the next statement with `place`, a gint64[3], at each cell of a box, x fastest. */
#define IMM_FOR_EACH_PLACE(place, box)                                                             \
  for ((place)[2] = (box)->start[2]; (place)[2] < (box)->end[2]; (place)[2]++)                     \
    for ((place)[1] = (box)->start[1]; (place)[1] < (box)->end[1]; (place)[1]++)                   \
      for ((place)[0] = (box)->start[0]; (place)[0] < (box)->end[0]; (place)[0]++)

static inline ImmCellBox
imm_box_of_cell (const gint64 place[3])
{
  return (ImmCellBox){ { place[0], place[1], place[2] },
                       { place[0] + 1, place[1] + 1, place[2] + 1 } };
}

static inline gint64
imm_box_extent (const ImmCellBox *self, int axis)
{
  return self->end[axis] - self->start[axis];
}

static inline gint64
imm_box_count (const ImmCellBox *self)
{
  return imm_box_extent (self, 0) * imm_box_extent (self, 1) * imm_box_extent (self, 2);
}

/* A cell's position among those of the box, x fastest. */
static inline gint64
imm_box_rank (const ImmCellBox *self, const gint64 place[3])
{
  gint64 row = (place[2] - self->start[2]) * imm_box_extent (self, 1) + place[1] - self->start[1];

  return row * imm_box_extent (self, 0) + place[0] - self->start[0];
}

static inline gboolean
imm_box_contains (const ImmCellBox *self, const gint64 place[3])
{
  for (int axis = 0; axis < 3; axis++)
    if (place[axis] < self->start[axis] || place[axis] >= self->end[axis])
      return FALSE;
  return TRUE;
}

/* Cuts the box down to what is within the bounds. FALSE if nothing is left. */
static inline gboolean
imm_box_clip (ImmCellBox *self, const ImmCellBox *bounds)
{
  for (int axis = 0; axis < 3; axis++) {
    self->start[axis] = MAX (self->start[axis], bounds->start[axis]);
    self->end[axis] = MIN (self->end[axis], bounds->end[axis]);
    if (self->start[axis] >= self->end[axis])
      return FALSE;
  }
  return TRUE;
}

static inline ImmCellBox
imm_box_grow (const ImmCellBox *self, const int margin[3])
{
  ImmCellBox grown;

  for (int axis = 0; axis < 3; axis++) {
    grown.start[axis] = self->start[axis] - margin[axis];
    grown.end[axis] = self->end[axis] + margin[axis];
  }
  return grown;
}

/* Takes a place p to shift + p, or along the axes whose bits are in `flips`, to shift - p. */
typedef struct {
  gint64 shift[3];
  guint flips;
} ImmPlaceMap;

static inline gint64
imm_place_map_get_sign (const ImmPlaceMap *self, int axis)
{
  return self->flips >> axis & 1 ? -1 : 1;
}

static inline void
imm_place_map_apply (const ImmPlaceMap *self, const gint64 place[3], gint64 image[3])
{
  for (int axis = 0; axis < 3; axis++)
    image[axis] = self->shift[axis] + imm_place_map_get_sign (self, axis) * place[axis];
}

static inline void
imm_place_map_undo (const ImmPlaceMap *self, const gint64 image[3], gint64 place[3])
{
  for (int axis = 0; axis < 3; axis++)
    place[axis] = imm_place_map_get_sign (self, axis) * (image[axis] - self->shift[axis]);
}

static inline ImmCellBox
imm_place_map_box (const ImmPlaceMap *self, const ImmCellBox *box)
{
  ImmCellBox image;

  for (int axis = 0; axis < 3; axis++) {
    image.start[axis] =
        self->shift[axis] + (self->flips >> axis & 1 ? 1 - box->end[axis] : box->start[axis]);
    image.end[axis] = image.start[axis] + imm_box_extent (box, axis);
  }
  return image;
}

static inline void
imm_place_go (const gint64 from[3], const ImmCellDirection *direction, gint64 to[3])
{
  to[0] = from[0] + direction->dx[from[1] & 1];
  to[1] = from[1] + direction->dy;
  to[2] = from[2] + direction->dz;
}

/* The cell that has `to` as its neighbour in that direction. */
static inline void
imm_place_go_back (const gint64 to[3], const ImmCellDirection *direction, gint64 from[3])
{
  from[2] = to[2] - direction->dz;
  from[1] = to[1] - direction->dy;
  from[0] = to[0] - direction->dx[from[1] & 1];
}

static inline gint64
imm_wrap (gint64 coordinate, gint64 extent)
{
  gint64 rest = coordinate % extent;

  return rest < 0 ? rest + extent : rest;
}
