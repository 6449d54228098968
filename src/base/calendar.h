/* Dates and clock times, in ISO 8601 and as spreadsheets save that, and how they become a run's
 * times. Every day has 24 hours. */
#pragma once

#include "base/time.h"

typedef struct {
  gint64 day;         /* counted from the year 1; 0 if there is no date */
  gint64 nanoseconds; /* from that day's midnight; without a date it may pass 24 hours */
  gboolean has_zone;
  int offset; /* minutes ahead of UTC */
} ImmDateTime;

/* Reads "2026-03-01", "8:30", or both with a space or a T between them. A clock time may have
 * seconds with a fraction, AM or PM, and a zone. The year always comes first. */
gboolean imm_date_time_parse (const char *text, ImmDateTime *result);
/* Negative if `self` is the earlier, as for strcmp (). */
int imm_date_time_compare (const ImmDateTime *self, const ImmDateTime *other);

/* All zero takes no dates. */
typedef struct {
  int unit; /* seconds to the model's unit of time */
  gboolean has_start;
  ImmDateTime start; /* time 0 */
} ImmCalendar;

/* To the nearest tick. FALSE if it is before the start, or past the clock's range. */
gboolean imm_calendar_get_time (const ImmCalendar *self, const ImmDateTime *when, gint64 resolution,
                                ImmTime *time);
