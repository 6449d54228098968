/* A statistic of what a port sends, kept up value by value. */
#include <glib/gi18n.h>
#include <math.h>

#include "run/record.h"

typedef struct {
  ImmTotals common;
  gint64 count;
  ImmValue folded; /* the sum, or the extreme; for bools an int */
  gboolean has_nan;
  /* Welford's method, about the first value so that a large offset costs no digits. */
  double first;
  long double mean;
  long double squares;
} Totals;

typedef struct {
  ImmRunRecord record;
  Totals totals;
} ValuesRecord;

static gboolean
has_reals (const ImmReading *reading)
{
  return reading->inner->function->result == &imm_type_real;
}

static double
to_real (const ImmReading *reading, ImmValue value)
{
  return has_reals (reading) ? value.real : (double) value.integer;
}

static gboolean
is_less (const ImmReading *reading, ImmValue a, ImmValue b)
{
  return has_reals (reading) ? a.real < b.real : a.integer < b.integer;
}

/* As IMM_EXPR_FOLD does, to the last digit. */
static ImmValue
fold (const ImmReading *reading, ImmValue total, ImmValue next)
{
  switch (reading->statistic) {
  case IMM_AGGREGATE_MIN:
  case IMM_AGGREGATE_ALL:
    return is_less (reading, next, total) ? next : total;
  case IMM_AGGREGATE_MAX:
  case IMM_AGGREGATE_ANY:
    return is_less (reading, total, next) ? next : total;
  default:
    if (has_reals (reading))
      return (ImmValue){ .real = total.real + next.real };
    return (ImmValue){ .integer = (gint64) ((guint64) total.integer + (guint64) next.integer) };
  }
}

static void
add_deviation (Totals *totals, double number)
{
  long double offset, deviation;

  if (totals->count == 1)
    totals->first = number;
  offset = (long double) number - totals->first;
  deviation = offset - totals->mean;
  totals->mean += deviation / totals->count;
  totals->squares += deviation * (offset - totals->mean);
}

static void
take_value (ImmValue sent, ImmTime time, gpointer data)
{
  ValuesRecord *self = data;
  const ImmReading *reading = self->record.reading;
  Totals *totals = &self->totals;
  ImmValue value;

  if (!self->record.inner) {
    totals->count++;
    return;
  }
  imm_watch_feed (self->record.inner, sent, time);
  if (!imm_run_record_evaluate (&self->record, &totals->common, time, &value))
    return;
  totals->folded = totals->count++ == 0 ? value : fold (reading, totals->folded, value);
  totals->has_nan |= isnan (to_real (reading, value));
  if (reading->statistic == IMM_AGGREGATE_SD)
    add_deviation (totals, to_real (reading, value));
}

static gboolean
read_statistic (ImmRunRecord *record, ImmContext *context, ImmValue *result)
{
  const Totals *totals = &((ValuesRecord *) record)->totals;
  const ImmReading *reading = record->reading;

  if (!imm_totals_check (&totals->common, context))
    return FALSE;
  switch (reading->statistic) {
  case IMM_AGGREGATE_LENGTH:
    result->integer = totals->count;
    break;
  case IMM_AGGREGATE_COUNT:
  case IMM_AGGREGATE_SUM:
    *result = totals->folded;
    break;
  case IMM_AGGREGATE_MEAN:
    result->real = totals->count > 0 ? to_real (reading, totals->folded) / (double) totals->count
                                     : (double) NAN;
    break;
  case IMM_AGGREGATE_SD:
    result->real =
        totals->count > 1 ? (double) sqrtl (totals->squares / (totals->count - 1)) : (double) NAN;
    break;
  default:
    result->list = NULL;
    if (totals->count > 0)
      imm_list_push (&result->list, reading->type->element, totals->folded);
  }
  return TRUE;
}

static char *
explain (ImmRunRecord *record)
{
  const Totals *totals = &((ValuesRecord *) record)->totals;
  g_autofree char *port = imm_port_tap_get_name (record->tap);
  g_autofree char *text = imm_span_copy_text (record->reading->span);

  if (totals->count == 0)
    return imm_port_tap_explain_silence (record->tap);
  if (totals->has_nan)
    return g_strdup_printf (
        _ ("“%s” was nan for a value that was sent, as a mean over no jobs is."), text);
  if (totals->count == 1 && record->reading->statistic == IMM_AGGREGATE_SD)
    return g_strdup_printf (_ ("Only one value was sent on “%s”, and “sd” needs two."), port);
  return NULL;
}

ImmRunRecord *
imm_values_record_new (ImmTapFunc *take)
{
  ValuesRecord *self = g_new0 (ValuesRecord, 1);

  self->record.read = read_statistic;
  self->record.explain = explain;
  imm_run_record_keep_totals (&self->record, &self->totals.common, sizeof self->totals);
  *take = take_value;
  return &self->record;
}
