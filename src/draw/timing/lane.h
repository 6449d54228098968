/* One row of a timing diagram. */
#pragma once

#include "draw/timing/hairlines.h"
#include "draw/timing/timing.h"

/* The room for the numbers of an axis, right of the names. */
#define IMM_LANE_AXIS_WIDTH 38

typedef struct {
  cairo_t *cr;
  ImmHairlines *hairlines;
  const ImmTiming *timing;
  const ImmTrack *track;
  double top; /* of what is drawn, inside the row's margins */
  double bottom;
} ImmLane;

static inline gboolean
imm_lane_has_axis (const ImmTrack *track)
{
  return track->shape == IMM_TRACK_STEMS || track->shape == IMM_TRACK_TEETH ||
         (track->shape == IMM_TRACK_STEPS && track->type->kind != IMM_TYPE_BOOL);
}

/* Whether the values in the picture have room for a dot each. */
gboolean imm_lane_is_sparse (const ImmLane *self);

/* The track, its axis and its marks. */
void imm_lane_draw (const ImmLane *self);

/* A small label through the diagram's cache. The caller owns a reference. */
PangoLayout *imm_timing_get_label (const ImmTiming *self, const char *text);
