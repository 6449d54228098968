#include <math.h>

#include "base/random.h"

#define N_DRAWS 20000
/* The Kolmogorov-Smirnov distance that a true sample exceeds once in a thousand times. */
#define LARGEST_DISTANCE (1.95 / sqrt (N_DRAWS))

typedef enum {
  UNIFORM,
  INTEGER,
  EXPONENTIAL,
  WEIBULL,
  TRIANGULAR,
  NORMAL,
  LOGNORMAL,
  ERLANG,
  CHI_SQUARED,
  SMALL_POISSON,
  LARGE_POISSON,
  SMALL_BINOMIAL,
  LARGE_BINOMIAL,
  HUGE_BINOMIAL,
  N_DISTRIBUTIONS
} Distribution;

static double
draw (Distribution distribution, ImmRandom *random)
{
  switch (distribution) {
  case UNIFORM:
    return imm_random_uniform (random, -1, 3);
  case INTEGER:
    return (double) imm_random_integer (random, -2, 3);
  case EXPONENTIAL:
    return imm_random_exponential (random, 2);
  case WEIBULL:
    return imm_random_weibull (random, 1.5, 2);
  case TRIANGULAR:
    return imm_random_triangular (random, 1, 2, 5);
  case NORMAL:
    return imm_random_normal (random, 3, 2);
  case LOGNORMAL:
    return imm_random_lognormal (random, 3, 2);
  case ERLANG:
    return imm_random_gamma (random, 3, 2);
  case CHI_SQUARED:
    return imm_random_gamma (random, 0.5, 2);
  case SMALL_POISSON:
  case LARGE_POISSON:
    return (double) imm_random_poisson (random, distribution == SMALL_POISSON ? 3 : 200);
  case SMALL_BINOMIAL:
  case LARGE_BINOMIAL:
    return (double) imm_random_binomial (random, distribution == SMALL_BINOMIAL ? 10 : 300, 0.3);
  default:
    return (double) imm_random_binomial (random, 400000000, 0.5);
  }
}

static double
normal_up_to (double z)
{
  return erfc (-z / G_SQRT2) / 2;
}

static double
poisson_up_to (int last, double mean)
{
  double sum = 0;

  for (int k = 0; k <= last; k++)
    sum += exp (k * log (mean) - mean - lgamma (k + 1));
  return sum;
}

static double
binomial_up_to (int last, int n, double p)
{
  double sum = 0;

  for (int k = 0; k <= last; k++)
    sum += exp (lgamma (n + 1) - lgamma (k + 1) - lgamma (n - k + 1) + k * log (p) +
                (n - k) * log (1 - p));
  return sum;
}

static double
chance_up_to (Distribution distribution, double x)
{
  switch (distribution) {
  case UNIFORM:
    return (x + 1) / 4;
  case INTEGER:
    return (x + 3) / 6;
  case EXPONENTIAL:
    return 1 - exp (-x / 2);
  case WEIBULL:
    return 1 - exp (-pow (x / 2, 1.5));
  case TRIANGULAR:
    return x < 2 ? (x - 1) * (x - 1) / 4 : 1 - (5 - x) * (5 - x) / 12;
  case NORMAL:
    return normal_up_to ((x - 3) / 2);
  case LOGNORMAL:
    return normal_up_to ((log (x) - 3) / 2);
  case ERLANG:
    return 1 - poisson_up_to (2, x / 2);
  case CHI_SQUARED:
    return erf (sqrt (x / 2));
  case SMALL_POISSON:
  case LARGE_POISSON:
    return poisson_up_to ((int) x, distribution == SMALL_POISSON ? 3 : 200);
  case SMALL_BINOMIAL:
  case LARGE_BINOMIAL:
    return binomial_up_to ((int) x, distribution == SMALL_BINOMIAL ? 10 : 300, 0.3);
  default:
    return normal_up_to ((x - 2e8) / 1e4);
  }
}

static int
compare_reals (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

static void
test_distributions (void)
{
  g_autofree double *sample = g_new (double, N_DRAWS);

  for (Distribution distribution = 0; distribution < N_DISTRIBUTIONS; distribution++) {
    ImmRandom random = { imm_random_key_from_seed (distribution), 0 };

    g_test_message ("distribution %d", distribution);
    for (int i = 0; i < N_DRAWS; i++)
      sample[i] = draw (distribution, &random);
    qsort (sample, N_DRAWS, sizeof (double), compare_reals);
    for (int i = 1; i <= N_DRAWS; i++)
      if (i == N_DRAWS || sample[i] != sample[i - 1])
        g_assert_cmpfloat_with_epsilon (chance_up_to (distribution, sample[i - 1]),
                                        (double) i / N_DRAWS, LARGEST_DISTANCE);
  }
}

/* The published first outputs of SplitMix64 from 0, and of Philox4x32-10 from zeros. */
static void
test_known_answers (void)
{
  ImmRandom random = { 0, 0 };

  g_assert_cmphex (imm_random_key_from_seed (0), ==, 0xe220a8397b1dcdaf);
  g_assert_cmphex (imm_random_key_for_index (0, 1), ==, 0x6e789e6aa1b965f4);
  g_assert_cmpfloat (imm_random_unit (&random), ==, (0x6627e8d5e169c58d >> 11) * 0x1p-53);
  random.counter = 0;
  g_assert_cmphex (imm_random_integer (&random, G_MININT64, G_MAXINT64), ==,
                   0x6627e8d5e169c58d ^ 0x8000000000000000);
}

/* Up to rounding, the library's functions must give the same draws. */
static void
test_own_log_and_exp (void)
{
  for (guint64 i = 0; i < N_DRAWS; i++) {
    double exponential = -log (1 - imm_random_unit (&(ImmRandom){ 5, i }));
    double normal = imm_random_normal (&(ImmRandom){ 5, i }, 0, 100);

    g_assert_cmpfloat_with_epsilon (imm_random_exponential (&(ImmRandom){ 5, i }, 1) / exponential,
                                    1, 1e-15);
    g_assert_cmpfloat_with_epsilon (
        imm_random_lognormal (&(ImmRandom){ 5, i }, 0, 100) / exp (normal), 1, 1e-15);
  }
}

static void
test_keys_differ (void)
{
  g_autoptr (GHashTable) keys = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);

  for (int i = 0; i < 100 * 100; i++) {
    g_autofree char *name = g_strdup_printf ("%d", i % 100);
    guint64 parent = imm_random_key_from_seed (i / 100);
    guint64 found[] = { imm_random_key_for_index (parent, i % 100),
                        imm_random_key_for_name (parent, name) };

    for (gsize k = 0; k < G_N_ELEMENTS (found); k++)
      g_assert_true (g_hash_table_add (keys, g_memdup2 (&found[k], sizeof (guint64))));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/random/distributions", test_distributions);
  g_test_add_func ("/random/known-answers", test_known_answers);
  g_test_add_func ("/random/own-log-and-exp", test_own_log_and_exp);
  g_test_add_func ("/random/keys-differ", test_keys_differ);
  return g_test_run ();
}
