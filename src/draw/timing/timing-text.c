/* The values in a timing diagram, as text. */
#include "draw/timing/timing.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/abbreviation.h"
#include "debugger/narration.h"
#include "draw/plot/axis.h"
#include "draw/timing/lane.h"
#include "run/stroke.h"

#define MOST_LINES 6
#define CHANGE_REACH 6

char *
imm_timing_spell_point (const ImmTiming *self, const ImmTrack *track, guint index)
{
  const ImmHistory *history = self->tracks->history;
  const ImmTrackPoint *point = imm_track_get (track, index);
  GString *text;

  if (point->is_absent)
    return g_strdup (_ ("absent"));
  if (track->kind == IMM_TRACK_PHASE)
    return g_strdup (imm_trace_phase_name (track->instance, (guint) point->value));
  if (point->event < history->first)
    return track->shape == IMM_TRACK_STEPS ? imm_format_rounded (point->value, 15) : g_strdup ("…");
  text = g_string_new (NULL);
  if (track->type->kind != IMM_TYPE_NONE)
    imm_history_append_value (history, imm_history_get (history, point->event), text);
  return g_string_free (text, FALSE);
}

double
imm_timing_read_clock (const ImmTiming *self, const ImmTrack *track, guint index, double units)
{
  const ImmHistory *history = self->tracks->history;
  const ImmTrackPoint *point = imm_track_get (track, index);
  double since = MAX (units - imm_time_to_real (point->time, history->resolution), 0);
  gboolean is_start = index == 0 && point->event >= history->first &&
                      imm_history_get (history, point->event)->kind == IMM_TRACE_START;

  if (track->kind == IMM_TRACK_SIGMA)
    return MAX (point->value - since, 0);
  return since + (is_start ? point->value : 0);
}

static char *
spell_with_length (const ImmTiming *self, const ImmTrack *track, guint index)
{
  g_autofree char *value = imm_timing_spell_point (self, track, index);
  guint length;

  if (!imm_track_is_length (track))
    return g_steal_pointer (&value);
  length = (guint) imm_track_get (track, index)->value;
  if (length == 0)
    return g_steal_pointer (&value);
  /* Translators: the length of a list, and the list. */
  return g_strdup_printf (ngettext ("%u item: %s", "%u items: %s", length), length, value);
}

static char *
describe_points (const ImmTiming *self, const ImmTrack *track, guint first, guint end)
{
  GString *text = g_string_new (track->name);
  guint more = end - first - MOST_LINES;

  for (guint i = first; i < MIN (end, first + MOST_LINES); i++) {
    const ImmTrackPoint *point = imm_track_get (track, i);
    g_autofree char *time = imm_format_time (point->time, self->tracks->history->resolution);
    g_autofree char *value = spell_with_length (self, track, i);

    g_string_append_c (text, '\n');
    g_string_append_printf (text, _ ("t = %s, step %u: %s"), time, point->step,
                            *value != '\0' ? value : _ ("a signal"));
  }
  if (end - first > MOST_LINES) {
    g_string_append_c (text, '\n');
    g_string_append_printf (text, ngettext ("and %u more", "and %u more", more), more);
  }
  return g_string_free (text, FALSE);
}

static char *
spell_state (const ImmTiming *self, const ImmTrack *track, guint index, ImmTime time)
{
  if (track->shape != IMM_TRACK_TEETH || imm_track_get (track, index)->is_absent)
    return spell_with_length (self, track, index);
  if (imm_track_get (track, index)->value > G_MAXDOUBLE)
    return g_strdup ("∞");
  return imm_format_rounded (
      imm_timing_read_clock (self, track, index,
                             imm_time_to_real (time, self->tracks->history->resolution)),
      6);
}

char *
imm_timing_caption (const ImmTiming *self, const ImmTrack *track)
{
  const char *what = imm_track_is_length (track) ? _ ("length")
                     : track->type->n_fields > 0 ? track->type->fields[0].name
                                                 : NULL;
  guint count;
  g_autofree char *value = NULL;

  if (!imm_lane_has_axis (track))
    return NULL;
  count = self->now.time != IMM_TIMING_NO_TIME ? imm_track_count_until (track, self->now) : 0;
  if (count == 0 || imm_track_get (track, count - 1)->is_absent)
    return g_strdup (what);
  value = imm_abbreviate_number (
      track->shape == IMM_TRACK_TEETH
          ? imm_timing_read_clock (
                self, track, count - 1,
                imm_time_to_real (self->now.time, self->tracks->history->resolution))
          : imm_track_get (track, count - 1)->value);
  return g_strconcat (what != NULL ? what : "=", " ", value, NULL);
}

char *
imm_timing_describe_changes (const ImmTiming *self, double x)
{
  GString *text = g_string_new (NULL);
  guint count = 0;

  for (const ImmFrameChange *change = self->changes; change < self->changes + self->n_changes;
       change++)
    if (fabs (imm_timing_get_x (self, (ImmMoment){ change->time, G_MAXINT64 }) - x) <=
            CHANGE_REACH &&
        count++ < MOST_LINES) {
      g_autofree char *time = imm_format_time (change->time, self->tracks->history->resolution);

      g_string_append (text, count > 1 ? "\n" : "");
      if (imm_change_name_is_stroke (change->parameter.name))
        g_string_append_printf (text, _ ("%s at t = %s"), change->parameter.name, time);
      else
        g_string_append_printf (text, _ ("%s = %s from t = %s"), change->parameter.name,
                                change->parameter.value, time);
    }
  return g_string_free (text, count == 0);
}

char *
imm_timing_describe (const ImmTiming *self, guint row, double x)
{
  const ImmTrack *track = g_ptr_array_index (self->tracks->items, row);
  guint first = imm_timing_count_left (self, track, 0, x - 4);
  guint end = imm_timing_count_left (self, track, first, x + 4);
  guint before = imm_timing_count_left (self, track, first, x);
  ImmTime time = imm_timing_get_round_time (self, x);
  g_autofree char *when = NULL;
  g_autofree char *value = NULL;

  if (first < end && track->shape != IMM_TRACK_TEETH)
    return describe_points (self, track, first, end);
  if (imm_track_is_port (track) || before == 0 || time > self->horizon)
    return NULL;
  when = imm_format_time (time, self->tracks->history->resolution);
  value = spell_state (self, track, before - 1, time);
  return g_strdup_printf (_ ("%s = %s at t = %s"), track->name, value, when);
}
