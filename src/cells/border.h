/* What lies beyond the edges of a space. Along an axis that wraps or reflects, the cells repeat for
 * ever, and each place out there is an image of a cell. Sets of axes have a bit for each. */
#pragma once

#include "cells/space-private.h"

#define IMM_ALL_AXES 7U

/* Runs the next statement with `image`, a gint64[3], at the place and at each of its images, as far
 * as they are in the box. */
#define IMM_FOR_EACH_IMAGE(image, space, place, box)                                               \
  IMM_FOR_IMAGES_ALONG (2, image, space, place, box)                                               \
  IMM_FOR_IMAGES_ALONG (1, image, space, place, box)                                               \
  IMM_FOR_IMAGES_ALONG (0, image, space, place, box)

#define IMM_FOR_IMAGES_ALONG(axis, image, space, place, box)                                       \
  for ((image)[axis] = (box)->start[axis];                                                         \
       ((image)[axis] = imm_border_find_image (space, axis, (place)[axis], (image)[axis])) <       \
       (box)->end[axis];                                                                           \
       (image)[axis]++)

/* The least coordinate from `from` on that is `coordinate` or an image of it, or G_MAXINT64. */
gint64 imm_border_find_image (const ImmCellSpace *space, int axis, gint64 coordinate, gint64 from);
/* Turns an image into its original. Gives the axes along which the image is back to front. */
guint imm_border_fold (const ImmCellSpace *space, gint64 place[3]);
/* The axes along which a place is beyond the edge. */
guint imm_border_list_crossings (const ImmCellSpace *space, const gint64 place[3]);
/* The axes beyond whose edges places have values of their own. */
guint imm_border_list_fixed (const ImmCellSpace *space);
/* A direction's mirror image, where those axes do not bounce. */
int imm_border_flip (const ImmCellSpace *space, int direction, guint flips);
