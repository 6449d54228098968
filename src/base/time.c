#include "base/time.h"

#include <math.h>

__extension__ typedef unsigned __int128 Wide;

/* An exponent beyond this gives zero or an overflow whatever the digits are. */
#define MAX_EXPONENT 1000000000

static gboolean
join_ticks (gint64 whole, gint64 resolution, gint64 fraction, ImmTime *time)
{
  Wide ticks = (Wide) whole * (Wide) resolution + (Wide) fraction;

  if (ticks >= IMM_TIME_NEVER)
    return FALSE;
  *time = (ImmTime) ticks;
  return TRUE;
}

gboolean
imm_time_from_large_real (double units, gint64 resolution, ImmTime *time)
{
  gint64 whole;

  if (units == INFINITY) {
    *time = IMM_TIME_NEVER;
    return TRUE;
  }
  if (!(units >= 0 && units < 0x1p63))
    return FALSE;
  whole = (gint64) units;
  return join_ticks (whole, resolution,
                     (gint64) ((units - (double) whole) * (double) resolution + 0.5), time);
}

/* The digits of a number without its point, and how many of them stand before the point. */
typedef struct {
  const char *text;
  gint64 n_before_dot;
  gint64 n_digits;
  gint64 point;
} Decimal;

static guint
digit_at (const Decimal *decimal, gint64 index)
{
  if (index < 0 || index >= decimal->n_digits)
    return 0;
  return (guint) (decimal->text[index + (index >= decimal->n_before_dot)] - '0');
}

static gint64
skip_digits (const char **at)
{
  const char *start = *at;

  while (g_ascii_isdigit (**at))
    (*at)++;
  return *at - start;
}

static gboolean
scan_decimal (const char *at, Decimal *decimal)
{
  decimal->text = at;
  decimal->point = decimal->n_digits = decimal->n_before_dot = skip_digits (&at);
  if (*at == '.') {
    at++;
    decimal->n_digits += skip_digits (&at);
  }
  if (*at == 'e' || *at == 'E') {
    gboolean is_negative = *++at == '-';
    gint64 exponent = 0;

    at += *at == '-' || *at == '+';
    if (!g_ascii_isdigit (*at))
      return FALSE;
    for (; g_ascii_isdigit (*at); at++)
      exponent = MIN (exponent * 10 + (*at - '0'), MAX_EXPONENT);
    decimal->point += is_negative ? -exponent : exponent;
  }
  return decimal->n_digits > 0 && *at == '\0';
}

gboolean
imm_time_parse (const char *text, gint64 resolution, ImmTime *time)
{
  Decimal decimal;
  Wide whole = 0, half_ticks = 0;

  if (g_str_equal (text, "inf")) {
    *time = IMM_TIME_NEVER;
    return TRUE;
  }
  if (!scan_decimal (text + (*text == '+'), &decimal))
    return FALSE;
  for (gint64 i = 0; i < decimal.point && (i < decimal.n_digits || whole > 0); i++) {
    whole = whole * 10 + digit_at (&decimal, i);
    if (whole >= IMM_TIME_NEVER)
      return FALSE;
  }
  /* Long multiplication from the last digit leaves the whole half ticks as its carry. */
  for (gint64 i = decimal.n_digits - 1; i >= decimal.point && (i >= 0 || half_ticks > 0); i--)
    half_ticks = (half_ticks + 2 * (Wide) resolution * digit_at (&decimal, i)) / 10;
  return join_ticks ((gint64) whole, resolution, (gint64) ((half_ticks + 1) / 2), time);
}

static void
append_digits (GString *out, guint64 number, int width)
{
  char digits[20];
  int start = sizeof digits;

  for (; number > 0 || width > 0; width--, number /= 10)
    digits[--start] = (char) ('0' + number % 10);
  g_string_append_len (out, digits + start, (gssize) sizeof digits - start);
}

void
imm_time_append (GString *out, ImmTime time, gint64 resolution)
{
  guint64 ticks = time < 0 ? -(guint64) time : (guint64) time;
  Wide unit = (Wide) resolution, fraction = ticks % (guint64) resolution, scale = 10;

  if (time == IMM_TIME_NEVER) {
    g_string_append (out, "inf");
    return;
  }
  if (time < 0)
    g_string_append_c (out, '-');
  append_digits (out, ticks / (guint64) resolution, 1);
  for (int width = 1; fraction > 0; width++, scale *= 10) {
    Wide nearest = (2 * fraction * scale + unit) / (2 * unit);

    if ((2 * nearest * unit + scale) / (2 * scale) == fraction) {
      g_string_append_c (out, '.');
      append_digits (out, (guint64) nearest, width);
      return;
    }
  }
}

char *
imm_time_format (ImmTime time, gint64 resolution)
{
  GString *out = g_string_new (NULL);

  imm_time_append (out, time, resolution);
  return g_string_free (out, FALSE);
}
