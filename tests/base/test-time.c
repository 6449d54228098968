#include <math.h>

#include "base/time.h"

#define UNIT IMM_DEFAULT_RESOLUTION

static ImmTime
from_real (double units)
{
  ImmTime time;

  g_assert_true (imm_time_from_real (units, UNIT, &time));
  return time;
}

static void
test_ties (void)
{
  g_assert_cmpint (from_real (0.1) + from_real (0.2), ==, from_real (0.3));
  g_assert_cmpint (3 * from_real (10. / 3), ==, 10 * UNIT);
  g_assert_cmpint (7 * from_real (1. / 7), ==, UNIT);
  g_assert_cmpint (1024 * from_real (1. / 1024), ==, UNIT);
}

static void
test_range (void)
{
  ImmTime time;

  g_assert_cmpint (from_real (INFINITY), ==, IMM_TIME_NEVER);
  g_assert_cmpint (from_real (9000000000.5), ==, 9000000000 * UNIT + UNIT / 2);
  g_assert_cmpint (from_real (4000000001.25), ==, 4000000001 * UNIT + UNIT / 4);
  g_assert_cmpfloat (imm_time_to_real (9000000000 * UNIT + UNIT / 2, UNIT), ==, 9000000000.5);
  g_assert_false (imm_time_from_real (-1e-30, UNIT, &time));
  g_assert_false (imm_time_from_real (NAN, UNIT, &time));
  g_assert_false (imm_time_from_real (1e10, UNIT, &time));
  g_assert_false (imm_time_from_real (1e300, 1, &time));
}

static void
test_parse (void)
{
  static const struct {
    const char *text;
    ImmTime ticks; /* in thousandths; -1 if it must be refused */
  } cases[] = {
    { "0", 0 },
    { "2.5e3", 2500000 },
    { ".5", 500 },
    { "5.", 5000 },
    { "1E-3", 1 },
    { "0.0005", 1 },
    { "0.00049999999999999999999999", 0 },
    { "9007199254740.993", 9007199254740993 },
    { "1e-999999999999", 0 },
    { "0e999999999999", 0 },
    { "inf", IMM_TIME_NEVER },
    { "1e999999999999", -1 },
    { "9223372036854775.807", -1 },
    { "-1", -1 },
    { "", -1 },
    { ".", -1 },
    { "1e", -1 },
    { "1,5", -1 },
    { "nan", -1 },
    { "0x10", -1 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    ImmTime time = -1;

    g_assert_cmpint (imm_time_parse (cases[i].text, 1000, &time), ==, cases[i].ticks >= 0);
    g_assert_cmpint (time, ==, cases[i].ticks);
  }
}

static void
assert_format (ImmTime time, gint64 resolution, const char *expected)
{
  g_autofree char *text = imm_time_format (time, resolution);

  g_assert_cmpstr (text, ==, expected);
}

static void
test_format (void)
{
  assert_format (0, UNIT, "0");
  assert_format (3 * UNIT / 10, UNIT, "0.3");
  assert_format (UNIT / 1000000, UNIT, "0.000001");
  assert_format (10 * UNIT / 3, UNIT, "3.333333333");
  assert_format (2, 3, "0.7");
  assert_format (IMM_TIME_NEVER, UNIT, "inf");
}

static void
test_round_trip (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (1);

  for (guint i = 0; i < 20000; i++) {
    guint64 bits = (guint64) g_rand_int (rand) << 32 | g_rand_int (rand);
    gint64 resolution = i % 2 ? UNIT : 1 + (gint64) (bits * 31 >> g_rand_int_range (rand, 2, 64));
    ImmTime time = (ImmTime) (bits >> g_rand_int_range (rand, 1, 64)), back;
    g_autofree char *text = imm_time_format (time, resolution);

    g_assert_true (imm_time_parse (text, resolution, &back));
    g_assert_cmpint (back, ==, time);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/time/ties", test_ties);
  g_test_add_func ("/time/range", test_range);
  g_test_add_func ("/time/parse", test_parse);
  g_test_add_func ("/time/format", test_format);
  g_test_add_func ("/time/round-trip", test_round_trip);
  return g_test_run ();
}
