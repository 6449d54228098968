/* Exact time: a count of ticks, `resolution` of them to the time unit. */
#pragma once

#include <glib.h>

typedef gint64 ImmTime;

#define IMM_TIME_NEVER G_MAXINT64
#define IMM_DEFAULT_RESOLUTION G_GINT64_CONSTANT (1008000000)

/* Rounds to the nearest tick; inf gives IMM_TIME_NEVER. FALSE if negative, NaN or out of range. */
gboolean imm_time_from_real (double units, gint64 resolution, ImmTime *time);
double imm_time_to_real (ImmTime time, gint64 resolution);

/* Reads a decimal such as "0.1" or "2.5e3", or "inf", without passing through a double. */
gboolean imm_time_parse (const char *text, gint64 resolution, ImmTime *time);
/* The shortest decimal that rounds to the tick, or "inf". */
void imm_time_append (GString *out, ImmTime time, gint64 resolution);
char *imm_time_format (ImmTime time, gint64 resolution);
