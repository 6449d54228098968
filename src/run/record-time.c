/* time_mean, time_min and time_max. The expression is read when the clock is about to move on, so a
 * value that lasts no time is never seen. */
#include <glib/gi18n.h>
#include <math.h>

#include "run/record.h"

/* An expression of `now` or `e` moves between two events. Its span is halved until each part is
 * this close to a straight line, for at most so many halvings. */
#define STRAIGHTNESS 1e-4
#define MOST_HALVINGS 500

/* The values of some length of time. All zero is empty. */
typedef struct {
  ImmTime length;
  double mean;
  double low;
  double high;
} Stretch;

typedef struct {
  ImmTotals common;
  /* All before `since`. The area is in ticks. */
  ImmTime length;
  double area;
  double low;
  double high;
  /* From there up to `until`. It grows while the value stays, so that pausing the run alters no
   * rounding, and a plot can ask for any time within it. */
  ImmTime since;
  ImmTime until;
  Stretch last;
} Totals;

typedef struct {
  ImmRunRecord record;
  Totals totals;
} TimeRecord;

/* The work of measuring one stretch. */
typedef struct {
  ImmRunRecord *record;
  Totals *totals;
  guint halvings_left;
  double area;
  Stretch stretch;
} Survey;

typedef struct {
  ImmTime time;
  double value;
} Sample;

static gboolean
moves_between_events (const ImmProbe *probe)
{
  for (guint i = 0; i < probe->n_readings; i++)
    if (probe->readings[i].kind == IMM_READ_ELAPSED)
      return TRUE;
  return (probe->function->effects & IMM_EFFECT_READS_NOW) != 0;
}

static Sample
take_sample (Survey *self, ImmTime time)
{
  ImmValue value;

  if (!imm_run_record_evaluate (self->record, &self->totals->common, time, &value))
    return (Sample){ time, (double) NAN };
  self->stretch.low = fmin (self->stretch.low, value.real);
  self->stretch.high = fmax (self->stretch.high, value.real);
  return (Sample){ time, value.real };
}

/* Simpson's rule. */
static void
integrate (Survey *self, Sample from, Sample to)
{
  ImmTime length = to.time - from.time;
  Sample middle = take_sample (self, from.time + length / 2);
  double line = (from.value + to.value) / 2;
  double mean = middle.value == line ? line : (line + 2 * middle.value) / 3;
  gboolean is_straight =
      isnan (mean)
          ? isnan (from.value) && isnan (middle.value) && isnan (to.value)
          : !(fabs (middle.value - line) > STRAIGHTNESS * (fabs (from.value) + fabs (to.value)));

  if (!is_straight && length > 1 && self->halvings_left > 0) {
    self->halvings_left--;
    integrate (self, from, middle);
    integrate (self, middle, to);
  } else if (!isnan (mean)) {
    self->area += mean * (double) length;
    self->stretch.length += length;
  }
}

/* With the state as it is. Time in which the expression has no value is left out. */
static Stretch
measure_stretch (ImmRunRecord *record, Totals *totals, ImmTime from, ImmTime to)
{
  Survey survey = {
    record, totals, MOST_HALVINGS, 0, { .low = (double) INFINITY, .high = -(double) INFINITY }
  };
  Sample end = take_sample (&survey, to);

  if (!moves_between_events (record->reading->inner))
    return isnan (end.value) ? (Stretch){ 0 }
                             : (Stretch){ to - from, end.value, end.value, end.value };
  integrate (&survey, take_sample (&survey, from), end);
  survey.stretch.mean = survey.area / (double) survey.stretch.length;
  return survey.stretch;
}

static void
close_stretch (Totals *self)
{
  if (self->last.length == 0)
    return;
  self->low = self->length > 0 ? MIN (self->low, self->last.low) : self->last.low;
  self->high = self->length > 0 ? MAX (self->high, self->last.high) : self->last.high;
  self->area += self->last.mean * (double) self->last.length;
  self->length += self->last.length;
}

static void
advance (ImmRunRecord *record, Totals *totals, ImmTime time)
{
  ImmTime from = MAX (totals->until, imm_run_get_warmup (record->run));
  Stretch next;

  if (time <= from)
    return;
  next = measure_stretch (record, totals, from, time);
  if (totals->last.length > 0 && next.length > 0 && next.low == totals->last.high &&
      next.high == totals->last.low) {
    totals->last.length += next.length;
  } else {
    close_stretch (totals);
    totals->since = from;
    totals->last = next;
  }
  totals->until = time;
}

static void
begin_cycle (ImmObserver *observer, ImmMoment moment, const guint32 *leaves, guint n_leaves)
{
  TimeRecord *self = (TimeRecord *) observer;

  advance (&self->record, &self->totals, moment.time);
}

static Totals
get_totals_at (ImmRunRecord *record, ImmTime time)
{
  Totals totals = ((TimeRecord *) record)->totals;

  advance (record, &totals, time);
  totals.last.length = CLAMP (time - totals.since, 0, totals.last.length);
  close_stretch (&totals);
  return totals;
}

static gboolean
read_statistic (ImmRunRecord *record, ImmContext *context, ImmValue *result)
{
  Totals totals = get_totals_at (record, context->now);

  if (totals.length == 0)
    result->real = (double) NAN;
  else if (record->reading->statistic == IMM_AGGREGATE_MEAN)
    result->real = CLAMP (totals.area / (double) totals.length, totals.low, totals.high);
  else
    result->real = record->reading->statistic == IMM_AGGREGATE_MIN ? totals.low : totals.high;
  return imm_totals_check (&totals.common, context);
}

static ImmTime
get_last_change (const ImmRunRecord *record)
{
  return ((const TimeRecord *) record)->totals.since;
}

static char *
explain (ImmRunRecord *record)
{
  ImmTime now = imm_simulator_get_moment (imm_run_get_simulator (record->run)).time;
  ImmTime warmup = imm_run_get_warmup (record->run);

  if (get_totals_at (record, now).length > 0)
    return NULL;
  if (now > warmup)
    return imm_watch_explain_nan (record->inner);
  return g_strdup_printf (warmup > 0
                              ? _ ("The run ends with its warm-up, so “%s” has no time to look at.")
                              : _ ("The run ends at time 0, so “%s” has no time to look at."),
                          record->reading->name);
}

ImmRunRecord *
imm_time_record_new (void)
{
  TimeRecord *self = g_new0 (TimeRecord, 1);

  self->record.observer.begin_cycle = begin_cycle;
  self->record.read = read_statistic;
  self->record.explain = explain;
  self->record.get_last_change = get_last_change;
  imm_run_record_keep_totals (&self->record, &self->totals.common, sizeof self->totals);
  return &self->record;
}
