#include "draw/plot/axis.h"

#include <math.h>

#define MAX_TICKS 100

ImmTicks
imm_ticks_between (double low, double high, double room, double min_step)
{
  double rough = MAX ((high - low) / CLAMP (room, 1, MAX_TICKS), min_step);
  double power = pow (10, floor (log10 (rough)));
  double step = power * (rough > 5 * power ? 10 : rough > 2 * power ? 5 : rough > power ? 2 : 1);
  double first = ceil (low / step - 1e-9), count = floor (high / step + 1e-9) - first + 1;

  if (!(count >= 0 && count <= MAX_TICKS + 1) || !isfinite (step))
    return (ImmTicks){ low, 1, 1 };
  return (ImmTicks){ first * step, step, (guint) count };
}

double
imm_ticks_get (ImmTicks self, guint index)
{
  double tick = self.first + index * self.step;

  return fabs (tick) < self.step * 1e-6 ? 0 : tick;
}

char *
imm_ticks_format (ImmTicks self, guint index)
{
  double tick = imm_ticks_get (self, index);
  double digits = ceil (log10 (fabs (tick) / self.step + 1)) + 1;

  return imm_format_rounded (tick, (int) CLAMP (digits, 6, 15));
}

char *
imm_format_rounded (double number, int digits)
{
  char format[16], plain[G_ASCII_DTOSTR_BUF_SIZE];
  GString *text;

  g_snprintf (format, sizeof format, "%%.%dg", digits);
  text =
      g_string_new (isnan (number) ? "nan" : g_ascii_formatd (plain, sizeof plain, format, number));
  g_string_replace (text, "e+0", "e", 1);
  g_string_replace (text, "e+", "e", 1);
  g_string_replace (text, "e-0", "e-", 1);
  g_string_replace (text, "-", "−", 0);
  return g_string_free (text, FALSE);
}
