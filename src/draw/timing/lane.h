/* One row of a timing diagram. */
#pragma once

#include "draw/timing/hairlines.h"
#include "draw/timing/timing.h"

typedef struct {
  cairo_t *cr;
  ImmHairlines *hairlines;
  const ImmTiming *timing;
  const ImmTrack *track;
  double top; /* of what is drawn, inside the row's margins */
  double bottom;
} ImmLane;

/* The track, the ends of its scale beside its name, and its marks. */
void imm_lane_draw (const ImmLane *self);

/* A small label through the diagram's cache. The caller owns a reference. */
PangoLayout *imm_timing_get_label (const ImmTiming *self, const char *text);
