#include "base/random.h"

#include <Random123/philox.h>
#include <math.h>

/* Up to here a count is drawn event by event; a larger one is split first. */
#define SMALL_COUNT 16

/* ln 2 in two parts. The first has so few bits that its product with an exponent is exact. */
#define LN2_HIGH 0x1.62e42fep-1
#define LN2_LOW 0x1.f473de6af278fp-30

guint64
imm_random_key_for_name (guint64 parent, const char *name)
{
  guint64 key = imm_random_key_for_index (parent, G_MININT64);

  for (const guchar *byte = (const guchar *) name; *byte; byte++)
    key = imm_random_key_for_index (key, *byte);
  return key;
}

guint64
imm_random_key_from_seed (guint64 seed)
{
  return imm_random_key_for_index (seed, 0);
}

static inline __attribute__ ((always_inline)) ImmRandomBits
next_bits (ImmRandom *self)
{
  philox4x32_ctr_t counter = { { (guint32) self->counter, self->counter >> 32, 0, 0 } };
  philox4x32_key_t key = { { (guint32) self->key, self->key >> 32 } };
  philox4x32_ctr_t block = philox4x32 (counter, key);

  self->counter++;
  return (ImmRandomBits){ block.v[0], block.v[1], block.v[2], block.v[3] };
}

double
imm_random_unit (ImmRandom *self)
{
  return imm_bits_to_unit (next_bits (self));
}

gint64
imm_random_integer (ImmRandom *self, gint64 low, gint64 high)
{
  return imm_bits_to_integer (next_bits (self), low, high);
}

double
imm_random_exponential (ImmRandom *self, double mean)
{
  return imm_bits_to_exponential (next_bits (self), mean);
}

/* For the same reason as imm_portable_log (). */
static double
portable_exp (double x)
{
  if (!(fabs (x) < 750))
    return x > 0 ? INFINITY : 0;

  double exponent = floor (x / G_LN2 + 0.5);
  double rest = (x - exponent * LN2_HIGH) - exponent * LN2_LOW;
  double sum = 1;

  for (int term = 14; term > 0; term--)
    sum = 1 + sum * rest / term;
  return ldexp (sum, (int) exponent);
}

double
imm_random_uniform (ImmRandom *self, double low, double high)
{
  return low + (high - low) * imm_random_unit (self);
}

double
imm_random_weibull (ImmRandom *self, double shape, double scale)
{
  double draw = imm_random_exponential (self, 1);

  return draw > 0 ? scale * portable_exp (imm_portable_log (draw) / shape) : 0;
}

double
imm_random_triangular (ImmRandom *self, double low, double mode, double high)
{
  double unit = imm_random_unit (self);
  double width = high - low;

  if (unit * width < mode - low)
    return low + sqrt (unit * width * (mode - low));
  return high - sqrt ((1 - unit) * width * (high - mode));
}

/* Marsaglia's polar method. */
double
imm_random_normal (ImmRandom *self, double mean, double deviation)
{
  for (;;) {
    double u = imm_random_uniform (self, -1, 1);
    double v = imm_random_uniform (self, -1, 1);
    double s = u * u + v * v;

    if (s > 0 && s < 1)
      return mean + deviation * (u * sqrt (-2 * imm_portable_log (s) / s));
  }
}

double
imm_random_lognormal (ImmRandom *self, double mu, double sigma)
{
  return portable_exp (imm_random_normal (self, mu, sigma));
}

/* Marsaglia and Tsang's method. */
double
imm_random_gamma (ImmRandom *self, double shape, double scale)
{
  if (shape < 1) {
    double larger = imm_random_gamma (self, shape + 1, scale);

    return larger * portable_exp (-imm_random_exponential (self, 1) / shape);
  }

  double d = shape - 1. / 3;
  double c = 1 / sqrt (9 * d);

  for (;;) {
    double x = imm_random_normal (self, 0, 1);
    double root = 1 + c * x;

    if (root <= 0)
      continue;

    double v = root * root * root;
    double u = 1 - imm_random_unit (self);

    if (u < 1 - 0.0331 * (x * x) * (x * x) ||
        imm_portable_log (u) < 0.5 * (x * x) + d * (1 - v + imm_portable_log (v)))
      return scale * (d * v);
  }
}

/* Draws the median of the trials' uniform numbers, which settles half of them at once. */
gint64
imm_random_binomial (ImmRandom *self, gint64 trials, double chance)
{
  gint64 successes = 0;

  while (trials > SMALL_COUNT) {
    gint64 rank = 1 + trials / 2;
    double below = imm_random_gamma (self, (double) rank, 1);
    double median = below / (below + imm_random_gamma (self, (double) (trials + 1 - rank), 1));

    if (median >= chance) {
      trials = rank - 1;
      chance /= median;
    } else {
      successes += rank;
      trials -= rank;
      chance = (chance - median) / (1 - median);
    }
  }
  for (; trials > 0; trials--)
    successes += imm_random_unit (self) < chance;
  return successes;
}

/* Counts the arrivals of a unit-rate process up to time `mean`, skipping ahead while it is far. */
gint64
imm_random_poisson (ImmRandom *self, double mean)
{
  gint64 arrivals = 0;

  while (mean > SMALL_COUNT) {
    gint64 skipped = (gint64) (0.875 * mean);
    double time = imm_random_gamma (self, (double) skipped, 1);

    if (time >= mean)
      return arrivals + imm_random_binomial (self, skipped - 1, mean / time);
    arrivals += skipped;
    mean -= time;
  }

  double threshold = portable_exp (-mean);
  double product = imm_random_unit (self);

  for (; product > threshold; arrivals++)
    product *= imm_random_unit (self);
  return arrivals;
}
