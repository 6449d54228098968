/* Exact time: a count of ticks, `resolution` of them to the time unit. */
#pragma once

#include <glib.h>

typedef gint64 ImmTime;

#define IMM_TIME_NEVER G_MAXINT64
#define IMM_DEFAULT_RESOLUTION G_GINT64_CONSTANT (1008000000)

/* Use imm_time_from_real (), which leaves only the rare cases to this. */
gboolean imm_time_from_large_real (double units, gint64 resolution, ImmTime *time);

/* Rounds to the nearest tick; inf gives IMM_TIME_NEVER. FALSE if negative, NaN or out of range.
 * Whole units are scaled as integers, so that a large time keeps its fraction exactly. */
static inline gboolean
imm_time_from_real (double units, gint64 resolution, ImmTime *time)
{
  gint64 whole;

  if (G_UNLIKELY (!(units >= 0 && units * (double) resolution < 0x1p62)))
    return imm_time_from_large_real (units, resolution, time);
  whole = (gint64) units;
  *time = whole * resolution + (gint64) ((units - (double) whole) * (double) resolution + 0.5);
  return TRUE;
}

static inline double
imm_time_to_real (ImmTime time, gint64 resolution)
{
  gint64 whole;

  if (G_LIKELY (time < G_GINT64_CONSTANT (1) << 53))
    return (double) time / (double) resolution;
  if (time == IMM_TIME_NEVER)
    return __builtin_inf ();
  whole = time / resolution;
  return (double) whole + (double) (time % resolution) / (double) resolution;
}

/* Reads a decimal such as "0.1" or "2.5e3", or "inf", without passing through a double. */
gboolean imm_time_parse (const char *text, gint64 resolution, ImmTime *time);
/* The shortest decimal that rounds to the tick, or "inf". */
void imm_time_append (GString *out, ImmTime time, gint64 resolution);
char *imm_time_format (ImmTime time, gint64 resolution);
