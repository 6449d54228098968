#include "analysis/distributions.h"
#include "support/programs.h"
#include "vm/vm.h"

#include <math.h>

static ImmDensity
find_density (const char *type, const char *argument)
{
  g_autofree char *text =
      g_strdup_printf ("fn endless() -> real { while true { }; return uniform(0, 1) }\n"
                       "atomic A(x: random %s = %s) {}",
                       type, argument);
  g_autoptr (ImmProgram) program = test_program_new (text);
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  const ImmParameter *parameter = imm_program_find_model (program, "A")->parameters;
  ImmValue value;

  g_assert_true (imm_vm_evaluate (vm, parameter->value, NULL, &value, NULL));

  ImmDensity density = imm_density_find (program, parameter->type, value);
  imm_value_unref (parameter->type, value);
  return density;
}

/* The picture leaves out the far tails, so this is a little off the mean. */
static double
find_centre (const ImmDensity *density)
{
  double area = 0, moment = 0;

  for (guint i = 0; i < density->n_heights; i++) {
    area += density->heights[i];
    moment += density->heights[i] * (i + 0.5) / density->n_heights;
  }
  return density->low + (density->high - density->low) * moment / area;
}

static void
test_each_keeps_the_mean (void)
{
  for (const ImmDistribution *offer = imm_distributions; offer->title; offer++) {
    gboolean is_bool = offer->kind == IMM_TYPE_BOOL;
    double mean = is_bool ? 0.5 : 12;
    g_autofree char *call = imm_distribution_spell_with_mean (offer, mean);
    ImmDensity density = find_density (is_bool                       ? "bool"
                                       : offer->kind == IMM_TYPE_INT ? "int"
                                                                     : "real",
                                       call);
    g_auto (GStrv) numbers = NULL;

    g_assert_true (imm_distribution_read (call, &numbers) == offer);

    g_autofree char *again = imm_distribution_spell (offer, (const char *const *) numbers);
    g_assert_cmpstr (again, ==, call);
    g_assert_cmpint (density.is_exact, ==, !offer->is_cut);
    g_assert_cmpfloat_with_epsilon (density.mean, mean, offer->is_cut ? 0.2 : 0.001);
    g_assert_cmpfloat_with_epsilon (find_centre (&density), mean, mean / 25);
  }
}

static void
test_formulas (void)
{
  ImmDensity sum = find_density ("real", "1 + uniform(0, 1) + uniform(0, 1)");
  g_auto (GStrv) numbers = NULL;

  g_assert_cmpfloat_with_epsilon (sum.mean, 2, 0.03);
  g_assert_cmpfloat (sum.heights[0] * 3, <, sum.heights[sum.n_heights / 2]);
  g_assert_cmpfloat (find_density ("real", "7").mean, ==, 7);
  g_assert_true (isnan (find_density ("real", "exponential(-1)").mean));
  g_assert_true (isnan (find_density ("real", "endless()").mean));
  g_assert_null (imm_distribution_read ("exponential(1) + 1", &numbers));
  g_assert_null (imm_distribution_read ("uniform(1", &numbers));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/distributions/each-keeps-the-mean", test_each_keeps_the_mean);
  g_test_add_func ("/distributions/formulas", test_formulas);
  return g_test_run ();
}
