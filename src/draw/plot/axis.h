/* Round numbers along an axis, and how they are spelled. */
#pragma once

#include <glib.h>

/* The ticks are first, first + step, and so on. */
typedef struct {
  double first;
  double step;
  guint count;
} ImmTicks;

/* At most about `room` ticks between two finite numbers, a step of 1, 2 or 5 times a power of ten
 * apart, and never closer than `min_step`. */
ImmTicks imm_ticks_between (double low, double high, double room, double min_step);
double imm_ticks_get (ImmTicks self, guint index);
/* With the digits that tell it from its neighbours. */
char *imm_ticks_format (ImmTicks self, guint index);

/* To that many significant digits, with a true minus sign, whatever the locale. */
char *imm_format_rounded (double number, int digits);
