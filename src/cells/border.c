#include "cells/border.h"

gint64
imm_border_find_image (const ImmCellSpace *space, int axis, gint64 coordinate, gint64 from)
{
  ImmBorder border = space->model->space.borders[axis];
  gint64 extent = space->whole.end[axis];

  if (border == IMM_BORDER_WRAP)
    return from + imm_wrap (coordinate - from, extent);
  if (border == IMM_BORDER_REFLECT)
    return from + MIN (imm_wrap (coordinate - from, 2 * extent),
                       imm_wrap (-1 - coordinate - from, 2 * extent));
  return coordinate >= from ? coordinate : G_MAXINT64;
}

guint
imm_border_fold (const ImmCellSpace *space, gint64 place[3])
{
  guint flips = 0;

  for (int axis = 0; axis < 3; axis++) {
    ImmBorder border = space->model->space.borders[axis];
    gint64 extent = space->whole.end[axis];

    if (place[axis] >= 0 && place[axis] < extent)
      continue;
    if (border == IMM_BORDER_WRAP) {
      place[axis] = imm_wrap (place[axis], extent);
    } else if (border == IMM_BORDER_REFLECT) {
      gint64 at = imm_wrap (place[axis], 2 * extent);

      flips |= (guint) (at >= extent) << axis;
      place[axis] = at >= extent ? 2 * extent - 1 - at : at;
    }
  }
  return flips;
}

guint
imm_border_list_crossings (const ImmCellSpace *space, const gint64 place[3])
{
  return imm_cell_find_crossings (space->setting.size, place, &(ImmCellDirection){ 0 });
}

guint
imm_border_list_fixed (const ImmCellSpace *space)
{
  const ImmCellShape *shape = &space->plan->shape;

  return IMM_ALL_AXES & ~(shape->wraps | shape->reflects | shape->mirrors);
}

int
imm_border_flip (const ImmCellSpace *space, int direction, guint flips)
{
  for (int axis = 0; axis < 3; axis++)
    if (flips >> axis & 1)
      direction = space->plan->flipped[direction][axis];
  return direction;
}
