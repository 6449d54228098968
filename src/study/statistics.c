#include "study/statistics.h"

#include <math.h>

#define NORMAL_95 1.959963984540054
/* From here on the expansion about the normal distribution is good to eight digits. */
#define MANY_DEGREES 60

void
imm_summary_add (ImmSummary *self, double observation)
{
  double deviation = observation - self->mean;

  self->count++;
  if (isfinite (deviation))
    self->mean += deviation / (double) self->count;
  else
    self->mean += observation;
  self->squares += deviation * (observation - self->mean);
}

double
imm_summary_get_mean (const ImmSummary *self)
{
  return self->count > 0 ? self->mean : NAN;
}

double
imm_summary_get_variance (const ImmSummary *self)
{
  return self->count > 1 ? self->squares / (double) (self->count - 1) : NAN;
}

double
imm_summary_get_margin (const ImmSummary *self)
{
  if (self->count < 2)
    return NAN;
  return imm_student_t95 ((double) (self->count - 1)) *
         sqrt (imm_summary_get_variance (self) / (double) self->count);
}

/* The chance that |t| < sqrt(degrees) tan(angle): a finite series for whole degrees. */
static double
get_central_chance (int degrees, double angle)
{
  double term = degrees % 2 ? cos (angle) : 1, sum = 0;

  for (int k = degrees % 2 + 1; k < degrees; k += 2) {
    sum += term;
    term *= cos (angle) * cos (angle) * k / (k + 1);
  }
  return degrees % 2 ? (angle + sin (angle) * sum) / G_PI_2 : sin (angle) * sum;
}

double
imm_student_t95 (double degrees)
{
  const double z = NORMAL_95, q = z * z;
  double low = 0, high = G_PI_2;

  if (degrees >= MANY_DEGREES)
    return z * (1 + (q + 1) / (4 * degrees) + ((5 * q + 16) * q + 3) / (96 * pow (degrees, 2)) +
                (((3 * q + 19) * q + 17) * q - 15) / (384 * pow (degrees, 3)) +
                ((((79 * q + 776) * q + 1482) * q - 1920) * q - 945) / (92160 * pow (degrees, 4)));
  for (int i = 0; i < 50; i++) {
    double middle = (low + high) / 2;

    *(get_central_chance ((int) degrees, middle) < 0.95 ? &low : &high) = middle;
  }
  return sqrt (floor (degrees)) * tan (low);
}
