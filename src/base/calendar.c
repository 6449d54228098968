#include "base/calendar.h"

#include <string.h>

#define SECOND G_GINT64_CONSTANT (1000000000)
#define SECONDS_IN_A_DAY 86400

static gboolean
take (const char **at, const char *text)
{
  if (g_ascii_strncasecmp (*at, text, strlen (text)) != 0)
    return FALSE;
  *at += strlen (text);
  return TRUE;
}

/* Spreadsheets put a space that does not break before AM and PM. */
static gboolean
take_spaces (const char **at)
{
  const char *start = *at;

  while (take (at, " ") || take (at, "\u00a0") || take (at, "\u202f"))
    continue;
  return *at > start;
}

static gboolean
take_number (const char **at, int fewest, int most, int *number)
{
  int count = 0;

  for (*number = 0; count < most && g_ascii_isdigit ((*at)[count]); count++)
    *number = 10 * *number + (*at)[count] - '0';
  *at += count;
  return count >= fewest;
}

static gboolean
starts_with_date (const char *text)
{
  gsize n_digits = strspn (text, "0123456789");

  return n_digits == 8 ? text[8] == 'T' : n_digits == 4 && text[4] && strchr ("-/.", text[4]);
}

static gboolean
take_date (const char **at, gint64 *julian_day)
{
  const char mark[] = { g_ascii_isdigit ((*at)[4]) ? '\0' : (*at)[4], '\0' };
  int year, month, day;
  GDate date;

  if (!take_number (at, 4, 4, &year) || !take (at, mark) || !take_number (at, 1, 2, &month) ||
      !take (at, mark) || !take_number (at, 1, 2, &day) ||
      !g_date_valid_dmy ((GDateDay) day, (GDateMonth) month, (GDateYear) year))
    return FALSE;
  g_date_clear (&date, 1);
  g_date_set_dmy (&date, (GDateDay) day, (GDateMonth) month, (GDateYear) year);
  *julian_day = g_date_get_julian (&date);
  return TRUE;
}

static gboolean
take_seconds (const char **at, gint64 *nanoseconds)
{
  int seconds;

  if (!take_number (at, 2, 2, &seconds) || seconds > 59)
    return FALSE;
  *nanoseconds = seconds * SECOND;
  if (!take (at, ".") && !take (at, ","))
    return TRUE;
  for (gint64 worth = SECOND / 10; g_ascii_isdigit (**at); worth /= 10)
    *nanoseconds += worth * (*(*at)++ - '0');
  return TRUE;
}

/* After a date, the colons may be left out. Without one, the hours may go on past a day. */
static gboolean
take_clock (const char **at, ImmDateTime *result)
{
  gboolean is_after_noon, has_colons;
  int hours, minutes;

  if (!take_number (at, 1, result->day > 0 ? 2 : 6, &hours))
    return FALSE;
  has_colons = take (at, ":");
  if ((!has_colons && result->day == 0) || !take_number (at, 2, 2, &minutes) || minutes > 59)
    return FALSE;
  if ((has_colons ? take (at, ":") : g_ascii_isdigit (**at)) &&
      !take_seconds (at, &result->nanoseconds))
    return FALSE;
  take_spaces (at);
  is_after_noon = take (at, "pm") || take (at, "p.m.");
  if (is_after_noon || take (at, "am") || take (at, "a.m.")) {
    if (hours < 1 || hours > 12)
      return FALSE;
    hours = hours % 12 + (is_after_noon ? 12 : 0);
  }
  result->nanoseconds += ((gint64) hours * 60 + minutes) * 60 * SECOND;
  return result->day == 0 || result->nanoseconds <= SECONDS_IN_A_DAY * SECOND;
}

static gboolean
take_zone (const char **at, ImmDateTime *result)
{
  gboolean is_behind;
  int hours, minutes = 0;

  take_spaces (at);
  result->has_zone = take (at, "Z") || take (at, "UTC") || take (at, "GMT");
  is_behind = take (at, "-") || take (at, "−");
  if (!is_behind && !take (at, "+"))
    return TRUE;
  if (!take_number (at, 2, 2, &hours) || hours > 23 ||
      ((take (at, ":") || **at) && (!take_number (at, 2, 2, &minutes) || minutes > 59)))
    return FALSE;
  result->has_zone = TRUE;
  result->offset = (is_behind ? -1 : 1) * (60 * hours + minutes);
  return TRUE;
}

gboolean
imm_date_time_parse (const char *text, ImmDateTime *result)
{
  const char *at = text;

  *result = (ImmDateTime){ 0 };
  if (starts_with_date (at)) {
    if (!take_date (&at, &result->day))
      return FALSE;
    if (!*at)
      return TRUE;
    take (&at, ",");
    if (!take_spaces (&at) && !take (&at, "T"))
      return FALSE;
  } else {
    take (&at, "T");
  }
  return take_clock (&at, result) && take_zone (&at, result) && !*at;
}

/* The whole seconds from one to the other, rounded down, and the nanoseconds on top. */
static gint64
subtract (const ImmDateTime *self, const ImmDateTime *other, gint64 *nanoseconds)
{
  gint64 within = self->nanoseconds - other->nanoseconds;

  *nanoseconds = (within % SECOND + SECOND) % SECOND;
  return (self->day - other->day) * SECONDS_IN_A_DAY -
         (gint64) (self->offset - other->offset) * 60 + (within - *nanoseconds) / SECOND;
}

int
imm_date_time_compare (const ImmDateTime *self, const ImmDateTime *other)
{
  gint64 nanoseconds, seconds = subtract (self, other, &nanoseconds);

  return seconds < 0 ? -1 : seconds > 0 || nanoseconds > 0;
}

gboolean
imm_calendar_get_time (const ImmCalendar *self, const ImmDateTime *when, gint64 resolution,
                       ImmTime *time)
{
  gint64 nanoseconds, seconds = subtract (when, &self->start, &nanoseconds);
  long double rest = (long double) (seconds % self->unit * SECOND + nanoseconds);
  gint64 part = (gint64) (rest * resolution / (self->unit * SECOND) + 0.5L);

  return seconds >= 0 && !__builtin_mul_overflow (seconds / self->unit, resolution, time) &&
         !__builtin_add_overflow (*time, part, time) && *time != IMM_TIME_NEVER;
}
