#include "study/results/counts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define FINEST_EXPONENT (-9)
#define LARGEST_BIN 1e15
/* Of a bin: 0.3 belongs to the one that starts there, though it is stored a little below. */
#define TOLERANCE 1e-9

static gint64
divide_down (gint64 number, gint64 divisor)
{
  return number / divisor - (number % divisor < 0);
}

static gsize
find_place (gint64 bin)
{
  return (gsize) (bin - divide_down (bin, IMM_N_FINE_BINS) * IMM_N_FINE_BINS);
}

static double
find_bin (const ImmCounts *self, double value)
{
  double power = pow (10, abs (self->exponent));

  return floor ((self->exponent < 0 ? value * power : value / power) + TOLERANCE);
}

static void
widen (ImmCounts *self)
{
  guint64 bins[IMM_N_FINE_BINS] = { 0 };

  for (gint64 bin = self->first; bin <= self->last; bin++)
    bins[find_place (divide_down (bin, 10))] += self->bins[find_place (bin)];
  memcpy (self->bins, bins, sizeof bins);
  self->first = divide_down (self->first, 10);
  self->last = divide_down (self->last, 10);
  self->exponent++;
}

static gboolean
has_room (const ImmCounts *self, double bin)
{
  return fabs (bin) < LARGEST_BIN &&
         (self->total == 0 || (bin - (double) self->first < IMM_N_FINE_BINS &&
                               (double) self->last - bin < IMM_N_FINE_BINS));
}

void
imm_counts_add (ImmCounts *self, double value, gboolean is_whole)
{
  double bin;

  if (!isfinite (value))
    return;
  if (self->total == 0)
    self->exponent = is_whole ? 0 : FINEST_EXPONENT;
  while (!has_room (self, bin = find_bin (self, value)))
    widen (self);
  self->first = self->total > 0 ? MIN (self->first, (gint64) bin) : (gint64) bin;
  self->last = self->total > 0 ? MAX (self->last, (gint64) bin) : (gint64) bin;
  self->bins[find_place ((gint64) bin)]++;
  self->total++;
}

ImmBars
imm_counts_make_bars (const ImmCounts *self)
{
  static const gint64 steps[] = { 1, 2, 5, 10, 20 };
  const gint64 *step = steps;
  ImmBars bars = { 0 };
  gint64 first;

  if (self->total == 0)
    return bars;
  while (divide_down (self->last, *step) - divide_down (self->first, *step) >= IMM_MOST_BARS)
    step++;
  first = divide_down (self->first, *step);
  bars.width = (double) *step * pow (10, self->exponent);
  bars.low = (double) first * bars.width;
  bars.n_bars = (guint) (divide_down (self->last, *step) - first + 1);
  for (gint64 bin = self->first; bin <= self->last; bin++)
    bars.counts[divide_down (bin, *step) - first] += self->bins[find_place (bin)];
  return bars;
}
