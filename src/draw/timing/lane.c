#include "draw/timing/lane.h"

#include <math.h>
#include <string.h>

#include "base/abbreviation.h"
#include "draw/timing/lane-axis.h"

#define LEAST_LABEL_ROOM 14
#define LEAST_BAND_WIDTH 70
/* Events closer than this many pixels get no heads. */
#define CROWDED 7
#define MOST_CACHED_LABELS 2000

/* The points that fall in one column of pixels. The last of them holds up to `next_x`. */
typedef struct {
  guint first;
  guint end;
  double x;
  double next_x;
} Column;

PangoLayout *
imm_timing_get_label (const ImmTiming *self, const char *text)
{
  PangoLayout *label = self->labels != NULL ? g_hash_table_lookup (self->labels, text) : NULL;

  if (label != NULL)
    return g_object_ref (label);
  label = imm_label_new (self->theme, IMM_FONT_SMALL, text, 0);
  if (self->labels != NULL) {
    if (g_hash_table_size (self->labels) >= MOST_CACHED_LABELS)
      g_hash_table_remove_all (self->labels);
    g_hash_table_insert (self->labels, g_strdup (text), g_object_ref (label));
  }
  return label;
}

/* FALSE, and nothing is drawn, if it needs more room. */
static gboolean
draw_label_within (const ImmLane *self, const char *text, double x, double y, double room,
                   double x_align)
{
  g_autoptr (PangoLayout) label = NULL;

  /* No glyph that matters is narrower, so most labels are ruled out before they are laid out. */
  if ((double) g_utf8_strlen (text, -1) * 4.5 * self->timing->theme->font_scale > room)
    return FALSE;
  label = imm_timing_get_label (self->timing, text);
  if (imm_label_width (label) > room)
    return FALSE;
  imm_set_color (self->cr, self->timing->theme->text);
  imm_label_draw (self->cr, label, x, y, x_align, 0.5);
  return TRUE;
}

/* What stands for a value where even its abbreviation does not fit; NULL if nothing can. */
static char *
spell_tersely (const ImmLane *self, const char *brief)
{
  ImmTypeKind kind = self->track->type->kind;
  const char *rest = strpbrk (brief, " (");

  if (kind == IMM_TYPE_RECORD && rest != NULL)
    return g_strdup (rest + (*rest == ' '));
  return NULL;
}

static void
draw_value (const ImmLane *self, guint index, const char *suffix, double x, double y, double room,
            double x_align)
{
  g_autofree char *value = NULL;
  g_autofree char *brief = NULL;
  g_autofree char *terse = NULL;
  g_autofree char *label = NULL;

  if (room < LEAST_LABEL_ROOM)
    return;
  if (imm_lane_has_axis (self->track)) {
    brief = imm_abbreviate_number (imm_track_get (self->track, index)->value);
  } else {
    value = imm_timing_spell_point (self->timing, self->track, index);
    brief = imm_abbreviate_value (self->track->type, value);
  }
  label = g_strconcat (brief, suffix, NULL);
  if (draw_label_within (self, label, x, y, room, x_align))
    return;
  terse = spell_tersely (self, brief);
  if (terse != NULL) {
    g_free (label);
    label = g_strconcat (terse, suffix, NULL);
    draw_label_within (self, label, x, y, room, x_align);
  }
}

static double
get_edge (const ImmLane *self)
{
  return self->timing->label_width - 4;
}

/* Kept near the picture, where cairo's coordinates can hold it. */
static double
place (const ImmLane *self, ImmMoment moment)
{
  return CLAMP (floor (imm_timing_get_x (self->timing, moment)), get_edge (self),
                self->timing->width + 4);
}

static double
place_point (const ImmLane *self, guint index)
{
  const ImmTrackPoint *point;

  if (index == self->track->points->len)
    return place (self, (ImmMoment){ self->timing->horizon, G_MAXINT64 });
  point = imm_track_get (self->track, index);
  return place (self, (ImmMoment){ point->time, point->step });
}

/* It stands before the last point left of the picture, whose state reaches into it. */
static Column
begin_columns (const ImmLane *self)
{
  guint hidden = imm_timing_count_left (self->timing, self->track, 0, get_edge (self) + 1);
  guint first = hidden - (hidden > 0);

  return (Column){ first, first, 0, place_point (self, first) };
}

static gboolean
next_column (const ImmLane *self, Column *column)
{
  if (column->end == self->track->points->len || column->next_x > self->timing->width)
    return FALSE;
  column->first = column->end;
  column->x = column->next_x;
  column->end = imm_timing_find_column_end (self->timing, self->track, column->first, column->x);
  column->next_x = place_point (self, column->end);
  if (column->end < self->track->points->len)
    column->next_x = fmax (column->next_x, column->x + 1);
  return TRUE;
}

static void
fill (const ImmLane *self, ImmColor color, double x, double y, double width, double height)
{
  if (width <= 1) {
    imm_hairlines_add (self->hairlines, color, (cairo_rectangle_t){ x, y, width, height });
    return;
  }
  imm_set_color (self->cr, color);
  cairo_rectangle (self->cr, x, y, width, height);
  cairo_fill (self->cr);
}

/* Ports */

static ImmColor
get_port_color (const ImmLane *self)
{
  const ImmTheme *theme = self->timing->theme;

  return self->track->kind == IMM_TRACK_OUTPUT ? theme->accent : theme->text;
}

static void
draw_spike_head (const ImmLane *self, double x)
{
  if (self->track->kind == IMM_TRACK_OUTPUT) {
    imm_draw_arrowhead (self->cr, x, self->top - 1, -G_PI_2, 8);
  } else {
    cairo_arc (self->cr, x, self->top + 2, 3, 0, 2 * G_PI);
    cairo_fill (self->cr);
  }
}

static void
draw_spikes (const ImmLane *self)
{
  const ImmTheme *theme = self->timing->theme;
  ImmColor color = get_port_color (self);
  ImmColor crowded = imm_color_mix (color, theme->background, 0.3);
  double previous_x = -INFINITY;

  fill (self, theme->line, get_edge (self), self->bottom - 1, self->timing->width, 1);
  for (Column column = begin_columns (self); next_column (self, &column);) {
    gboolean is_last = column.end == self->track->points->len;
    double room = (is_last ? self->timing->width : column.next_x) - column.x;
    guint more = column.end - column.first - 1;
    char suffix[16] = "";

    if (room < CROWDED || column.x - previous_x < CROWDED) {
      fill (self, crowded, column.x, self->top + 2, 1, self->bottom - self->top - 2);
    } else {
      fill (self, color, column.x - 1, self->top + 4, 2, self->bottom - self->top - 4);
      draw_spike_head (self, column.x);
    }
    previous_x = column.x;
    if (more > 0)
      g_snprintf (suffix, sizeof suffix, " +%u", more);
    if (column.x > get_edge (self) &&
        (more == 0 || imm_track_get (self->track, column.first)->time ==
                          imm_track_get (self->track, column.end - 1)->time))
      draw_value (self, column.first, suffix, column.x + 6, self->top + 6 * theme->font_scale,
                  room - 10, 0);
  }
}

/* Phases, and variables that are not numbers */

static ImmColor
get_band_color (const ImmLane *self, guint member)
{
  const ImmTheme *theme = self->timing->theme;
  const ImmTrack *track = self->track;

  if (track->kind == IMM_TRACK_PHASE && imm_trace_is_atomic (track->instance))
    return imm_theme_phase_color (theme, track->instance->model, member);
  if (track->kind == IMM_TRACK_PHASE)
    return member == 0 ? theme->passive : imm_theme_series_color (theme, 0);
  return track->type->kind == IMM_TYPE_ENUM ? imm_theme_series_color (theme, member)
                                            : theme->passive;
}

/* The colours of the values modulo 64, each worked out once. */
typedef struct {
  guint64 known;
  ImmColor colors[64];
} Palette;

static ImmColor
look_up_color (const ImmLane *self, Palette *palette, guint member)
{
  if (member >= 64)
    return get_band_color (self, member);
  if ((palette->known >> member & 1) == 0)
    palette->colors[member] = get_band_color (self, member);
  palette->known |= G_GUINT64_CONSTANT (1) << member;
  return palette->colors[member];
}

/* Values that last for less than a pixel share the column's height, so that none goes unseen. */
static void
draw_stripes (const ImmLane *self, Palette *palette, guint64 members, double x, double width)
{
  double share = (self->bottom - self->top) / __builtin_popcountll (members);

  for (guint i = 0; members != 0; i++, members &= members - 1) {
    double top = round (self->top + i * share);

    fill (self, look_up_color (self, palette, (guint) __builtin_ctzll (members)), x, top, width,
          fmax (round (self->top + (i + 1) * share) - top, 1));
  }
}

static gboolean
is_gap (const ImmLane *self, Column column)
{
  return imm_track_get (self->track, column.end - 1)->is_absent;
}

/* The latest value is named even before its band has room for that. */
static void
name_band (const ImmLane *self, double left, Column last)
{
  double middle = (self->top + self->bottom) / 2;
  double width = last.next_x - left;
  double beyond = self->timing->width - last.next_x;

  /* Those that are still waiting would cover the name. */
  if (width > LEAST_LABEL_ROOM)
    imm_hairlines_flush (self->hairlines, self->cr);
  if (last.end == self->track->points->len && width < LEAST_BAND_WIDTH && beyond > width)
    draw_value (self, last.end - 1, "", last.next_x + 6, middle, beyond - 8, 0);
  else
    draw_value (self, last.end - 1, "", left + width / 2, middle, width - 8, 0.5);
}

/* A phase that is entered again stays one band, with a notch at each entry. */
static void
draw_bands (const ImmLane *self)
{
  double height = self->bottom - self->top;
  Palette palette = { 0 };
  Column previous = { 0 };
  double left = 0;

  for (Column column = begin_columns (self); next_column (self, &column); previous = column) {
    guint member = (guint) imm_track_get (self->track, column.end - 1)->value;
    ImmColor color = look_up_color (self, &palette, member);
    guint64 members = imm_track_summarise (self->track, column.first, column.end).members;
    gboolean is_mixed = (members & (members - 1)) != 0;
    double width = column.next_x - column.x;
    gboolean goes_on = previous.end > 0 && members != 0 && !is_mixed && !is_gap (self, previous) &&
                       !is_gap (self, column) &&
                       imm_track_get (self->track, previous.end - 1)->value == member;

    if (!goes_on && previous.end > 0)
      name_band (self, left, previous);
    left = goes_on ? left : column.x;
    if (is_gap (self, column) && members == 0)
      continue;
    if ((width > 1 || goes_on) && !is_gap (self, column))
      fill (self, imm_theme_tint (self->timing->theme, color), column.x, self->top, width, height);
    if (is_mixed)
      draw_stripes (self, &palette,
                    width > 3 ? members & ~(G_GUINT64_CONSTANT (1) << member % 64) : members,
                    column.x, CLAMP (width, 1, 3));
    else
      fill (self, color, column.x, goes_on ? self->bottom - 3 : self->top, 1, goes_on ? 3 : height);
  }
  if (previous.end > 0)
    name_band (self, left, previous);
}

/* Numbers */

static void
draw_steps (const ImmLane *self, const ImmLaneAxis *axis)
{
  const ImmTheme *theme = self->timing->theme;
  ImmColor color = imm_theme_series_color (theme, 2);
  ImmColor shade = imm_color_with_alpha (color, 0.22);
  double zero = round (imm_lane_axis_get_y (axis, 0));
  double previous_y = NAN;

  for (Column column = begin_columns (self); next_column (self, &column);) {
    ImmTrackSummary summary = imm_track_summarise (self->track, column.first, column.end);
    double y =
        round (imm_lane_axis_get_y (axis, imm_track_get (self->track, column.end - 1)->value));
    double top = fmin (fmin (y, previous_y),
                       round (imm_lane_axis_get_y (axis, fmax (summary.high, axis->low))));
    double bottom = fmax (fmax (y, previous_y),
                          round (imm_lane_axis_get_y (axis, fmin (summary.low, axis->high))));
    double width = column.next_x - column.x;

    if (is_gap (self, column)) {
      previous_y = NAN;
      continue;
    }
    fill (self, shade, column.x, fmin (y, zero), width, fabs (zero - y));
    fill (self, color, column.x, top - 1, 1, bottom - top + 2);
    if (width > 1)
      fill (self, color, column.x, y - 1, width, 2);
    if (y != zero || !imm_lane_has_axis (self->track))
      draw_value (self, column.end - 1, "", column.x + width / 2,
                  y + (y < (self->top + self->bottom) / 2 ? 8 : -8) * theme->font_scale, width - 6,
                  0.5);
    previous_y = y;
  }
}

gboolean
imm_lane_is_sparse (const ImmLane *self)
{
  guint first = imm_timing_count_left (self->timing, self->track, 0, get_edge (self));
  guint end = imm_timing_count_left (self->timing, self->track, first, self->timing->width);

  return end - first < (self->timing->width - get_edge (self)) / (3 * CROWDED);
}

/* Each value stands as high as it is large. Many are joined into a curve. */
static void
draw_stems (const ImmLane *self, const ImmLaneAxis *axis)
{
  ImmColor color = get_port_color (self);
  gboolean has_dots = imm_lane_is_sparse (self);
  ImmColor stem = has_dots ? color : imm_color_with_alpha (color, 0.25);
  double zero = round (imm_lane_axis_get_y (axis, 0));
  double previous_x = NAN;
  double previous_y = NAN;

  cairo_set_line_width (self->cr, 1.5);
  cairo_set_line_cap (self->cr, CAIRO_LINE_CAP_ROUND);
  for (Column column = begin_columns (self); next_column (self, &column);) {
    ImmTrackSummary summary = imm_track_summarise (self->track, column.first, column.end);
    double top = imm_lane_axis_get_y (axis, summary.high);
    double bottom = imm_lane_axis_get_y (axis, summary.low);
    double y = imm_lane_axis_get_y (axis, imm_track_get (self->track, column.end - 1)->value);
    gboolean is_last = column.end == self->track->points->len;

    if (summary.low > summary.high || column.x <= get_edge (self))
      continue;
    imm_set_color (self->cr, color);
    if (has_dots) {
      cairo_arc (self->cr, column.x + 0.5, y + 0.5, 2.5, 0, 2 * G_PI);
      cairo_fill (self->cr);
    } else if (column.x - previous_x > 1) {
      cairo_move_to (self->cr, previous_x + 0.5, previous_y);
      cairo_line_to (self->cr, column.x + 0.5,
                     imm_lane_axis_get_y (axis, imm_track_get (self->track, column.first)->value));
      cairo_stroke (self->cr);
    } else {
      top = fmin (top, previous_y);
      bottom = fmax (bottom, previous_y);
    }
    fill (self, stem, column.x, round (fmin (y, zero)), 1, round (fabs (zero - y)));
    fill (self, color, column.x, round (top - 1), 1, round (bottom - top) + 2);
    if (has_dots || is_last)
      draw_value (self, column.end - 1, "", column.x + 6,
                  fmin (y, self->bottom - 7 * self->timing->theme->font_scale),
                  (is_last ? self->timing->width : column.next_x) - column.x - 10, 0);
    previous_x = column.x;
    previous_y = y;
  }
}

/* e and sigma */

static double
read_clock_at (const ImmLane *self, guint index, double x)
{
  return imm_timing_read_clock (self->timing, self->track, index,
                                imm_timing_get_units (self->timing, x));
}

static void
draw_tooth (const ImmLane *self, const ImmLaneAxis *axis, Column column, ImmColor color)
{
  const ImmTiming *timing = self->timing;
  double corners[4] = { column.x, column.x, column.x, column.next_x };

  /* Time stands still across an unfolded instant. */
  if (timing->unfolded != IMM_TIMING_NO_TIME) {
    corners[1] = place (self, (ImmMoment){ timing->unfolded, 0 });
    corners[2] = place (self, (ImmMoment){ timing->unfolded, G_MAXINT64 });
  }
  cairo_move_to (self->cr, column.x + 0.5, self->bottom - 1);
  for (guint i = 0; i < G_N_ELEMENTS (corners); i++) {
    double x = CLAMP (corners[i], column.x, column.next_x);

    cairo_line_to (self->cr, x + 0.5,
                   imm_lane_axis_get_y (axis, read_clock_at (self, column.end - 1, x)));
  }
  cairo_line_to (self->cr, column.next_x + 0.5, self->bottom - 1);
  imm_set_color (self->cr, imm_theme_tint (timing->theme, color));
  cairo_fill_preserve (self->cr);
  imm_set_color (self->cr, color);
  cairo_stroke (self->cr);
}

static void
draw_endless (const ImmLane *self, Column column, ImmColor color)
{
  double width = column.next_x - column.x;

  for (int dash = 0; dash * 7 < width; dash++)
    fill (self, color, column.x + dash * 7, self->top, fmin (4, width - dash * 7), 1);
  draw_label_within (self, "∞", column.x + width / 2, (self->top + self->bottom) / 2, width - 6,
                     0.5);
}

static void
draw_teeth (const ImmLane *self, const ImmLaneAxis *axis)
{
  gboolean is_sigma = self->track->kind == IMM_TRACK_SIGMA;
  ImmColor color = imm_theme_series_color (self->timing->theme, is_sigma ? 4 : 3);

  cairo_set_line_width (self->cr, 1.2);
  cairo_set_line_join (self->cr, CAIRO_LINE_JOIN_BEVEL);
  for (Column column = begin_columns (self); next_column (self, &column);) {
    double peak = imm_track_summarise (self->track, column.first, column.end).high;
    double y = round (imm_lane_axis_get_y (axis, fmax (peak, 0)));
    double width = column.next_x - column.x;

    if (is_gap (self, column))
      continue;
    if (isinf (imm_track_get (self->track, column.end - 1)->value))
      draw_endless (self, column, color);
    else if (width > 3)
      draw_tooth (self, axis, column, color);
    if (width <= 3 || column.end - column.first > 1)
      fill (self, color, column.x, y, 1, self->bottom - y);
  }
}

static void
draw_mark (const ImmLane *self, const ImmTimingMark *mark)
{
  const ImmTheme *theme = self->timing->theme;
  ImmColor color = mark->is_expected ? theme->success : theme->error;
  double x = place (self, (ImmMoment){ mark->time, 0 });
  double middle = (self->top + self->bottom) / 2;
  g_autofree char *text = g_strconcat (mark->is_expected ? "◇ " : "✕ ", mark->text, NULL);
  g_autoptr (PangoLayout) label = imm_timing_get_label (self->timing, text);
  double width = imm_label_width (label) + 8;
  double left = x - 6 - width >= imm_timing_get_left (self->timing) && mark->is_expected
                    ? x - 6 - width
                    : x + 6;

  if (x <= get_edge (self) || x > self->timing->width)
    return;
  left = fmin (left, self->timing->width - width);
  for (int dash = 0; self->top - 3 + dash * 5 < self->bottom; dash++)
    fill (self, color, x - 2, self->top - 3 + dash * 5, 4, 3);
  imm_rounded_rectangle (self->cr, left, middle - imm_label_height (label) / 2 - 1, width,
                         imm_label_height (label) + 2, 4);
  cairo_fill (self->cr);
  imm_set_color (self->cr, imm_color_contrasting (color));
  imm_label_draw (self->cr, label, left + 4, middle, 0, 0.5);
}

/* For the points in the picture, and for the one before them if its value reaches in. */
static ImmLaneAxis
fit_axis (const ImmLane *self)
{
  const ImmTrack *track = self->track;
  gboolean reaches_in = track->kind == IMM_TRACK_VARIABLE || track->kind == IMM_TRACK_SIGMA;
  guint first = imm_timing_count_left (self->timing, track, 0, get_edge (self) + 1);
  guint end = imm_timing_count_left (self->timing, track, first, self->timing->width + 1);
  ImmTrackSummary summary = imm_track_summarise (track, first - (reaches_in && first > 0), end);

  if (track->kind == IMM_TRACK_ELAPSED && end > 0)
    summary.high = fmax (summary.high, read_clock_at (self, end - 1, place_point (self, end)));
  return imm_lane_axis_fit (self, summary.low, summary.high);
}

void
imm_lane_draw (const ImmLane *self)
{
  const ImmTrack *track = self->track;
  const ImmTiming *timing = self->timing;
  ImmLaneAxis axis;

  if (track->kind == IMM_TRACK_UNKNOWN)
    return;
  axis = fit_axis (self);
  if (imm_lane_has_axis (track))
    imm_lane_axis_draw (&axis, self);
  cairo_save (self->cr);
  cairo_rectangle (self->cr, timing->label_width + 1, 0, timing->width, timing->height);
  cairo_clip (self->cr);
  switch (track->shape) {
  case IMM_TRACK_BANDS:
    draw_bands (self);
    break;
  case IMM_TRACK_SPIKES:
    draw_spikes (self);
    break;
  case IMM_TRACK_STEMS:
    draw_stems (self, &axis);
    break;
  case IMM_TRACK_STEPS:
    draw_steps (self, &axis);
    break;
  case IMM_TRACK_TEETH:
    draw_teeth (self, &axis);
    break;
  }
  imm_hairlines_flush (self->hairlines, self->cr);

  for (guint i = 0; i < timing->n_marks; i++)
    if (g_str_equal (timing->marks[i].track, track->name))
      draw_mark (self, &timing->marks[i]);
  cairo_restore (self->cr);
}
