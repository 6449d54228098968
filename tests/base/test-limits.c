#include "base/limits.h"

static void
test_settings (void)
{
  static const char *const wrong[] = { "",          "speed=1",      "cells",     "cells=",
                                       "cells=0",   "cells=-5",     "cells=1.5", "cells=1e19",
                                       "cells=nan", "cells=5 cells" };
  ImmLimits limits = imm_default_limits;

  for (gsize i = 0; i < G_N_ELEMENTS (wrong); i++) {
    g_autoptr (GError) error = NULL;

    g_assert_false (imm_limits_set (&limits, wrong[i], &error));
    g_assert_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE);
  }
  g_assert_cmpmem (&limits, sizeof limits, &imm_default_limits, sizeof limits);
  g_assert_true (imm_limits_set (&limits, "micro-steps=7", NULL));
  g_assert_true (imm_limits_set (&limits, "memory=4e9", NULL));
  g_assert_cmpint (limits.micro_steps, ==, 7);
  g_assert_cmpint (limits.memory, ==, 4000000000);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/limits/settings", test_settings);
  return g_test_run ();
}
