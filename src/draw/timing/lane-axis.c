#include "draw/timing/lane-axis.h"

#include <math.h>

/* In pixels between ticks: the least at which their numbers do not touch, and what is pleasant. */
#define LEAST_PITCH 12
#define ROOMY_PITCH 24

static ImmLaneAxis
round_out (ImmLaneAxis self, double room, double least_step)
{
  double step = imm_ticks_between (self.low, self.high, room, least_step).step;
  double low = floor (self.low / step + 1e-9) * step;
  double high = ceil (self.high / step - 1e-9) * step;

  /* Ticks fail where the numbers are too large, or too close for their size. */
  if (!(high > low && (high - low) / step < room + 3)) {
    self.ticks = (ImmTicks){ self.high, 1, 1 };
    return self;
  }
  return (ImmLaneAxis){
    low, high, { low, step, (guint) lround ((high - low) / step) + 1 }, self.top, self.bottom
  };
}

ImmLaneAxis
imm_lane_axis_fit (const ImmLane *lane, double low, double high)
{
  const ImmTrack *track = lane->track;
  ImmLaneAxis self = { low, high, .top = lane->top + 1, .bottom = lane->bottom - 1 };
  gboolean is_whole = track->type->kind == IMM_TYPE_INT || track->type->kind == IMM_TYPE_BOOL ||
                      imm_track_is_length (track);
  double pitch = ROOMY_PITCH * lane->timing->theme->font_scale;

  if (low > high)
    return (ImmLaneAxis){ 0, 1, { 0, 1, 1 }, self.top, self.bottom };
  if (track->shape == IMM_TRACK_TEETH || imm_track_is_length (track) || !(low < high) ||
      (low > 0 && low < high / 2))
    self.low = fmin (low, 0);
  /* A spike is as high as its value. Only a curve of many values may leave out 0. */
  if (track->shape == IMM_TRACK_STEMS && imm_lane_is_sparse (lane)) {
    self.low = fmin (low, 0);
    self.high = fmax (high, 0);
  }
  if (!(self.high > self.low))
    self.high = self.low < 0 ? 0 : 1;
  return round_out (self, CLAMP ((self.bottom - self.top) / pitch, 4, 20), is_whole ? 1 : 0);
}

double
imm_lane_axis_get_y (const ImmLaneAxis *self, double value)
{
  double share = (value / 2 - self->low / 2) / (self->high / 2 - self->low / 2);

  return self->bottom - (self->bottom - self->top) * (isnan (share) ? 0 : CLAMP (share, 0, 1));
}

static void
draw_number (const ImmLaneAxis *self, const ImmLane *lane, guint tick, double y)
{
  const ImmTiming *timing = lane->timing;
  g_autofree char *text = imm_ticks_format (self->ticks, tick);
  g_autoptr (PangoLayout) label = imm_timing_get_label (timing, text);

  if (imm_label_width (label) > (IMM_LANE_AXIS_WIDTH + 4) * timing->theme->font_scale) {
    g_free (text);
    g_object_unref (label);
    text = imm_format_rounded (imm_ticks_get (self->ticks, tick), 3);
    label = imm_timing_get_label (timing, text);
  }
  imm_set_color (lane->cr, timing->theme->dim_text);
  imm_label_draw (lane->cr, label, timing->label_width - 5, y, 1, 0.5);
}

/* The least number of ticks from one label to the next that leaves room, and labels both ends. */
static guint
find_stride (const ImmLaneAxis *self, double pitch)
{
  guint n_gaps = self->ticks.count - 1;
  guint stride = 1;

  while (stride < n_gaps &&
         (n_gaps % stride != 0 || (self->bottom - self->top) * stride / n_gaps < pitch))
    stride++;
  return stride;
}

void
imm_lane_axis_draw (const ImmLaneAxis *self, const ImmLane *lane)
{
  const ImmTiming *timing = lane->timing;
  double pitch = LEAST_PITCH * timing->theme->font_scale;
  guint stride = find_stride (self, pitch);

  for (guint tick = 0; tick < self->ticks.count; tick++) {
    double value = imm_ticks_get (self->ticks, tick);
    double y = round (imm_lane_axis_get_y (self, value));

    if (tick % stride != 0 && value != 0)
      continue;
    imm_set_color (lane->cr, value == 0 ? timing->theme->line : timing->theme->grid);
    cairo_rectangle (lane->cr, timing->label_width - 3, y, timing->width, 1);
    cairo_fill (lane->cr);
    if (tick % stride == 0 && (tick + 1 == self->ticks.count || y - self->top >= pitch))
      draw_number (self, lane, tick, y);
  }
}
