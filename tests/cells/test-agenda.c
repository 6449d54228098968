#include "cells/agenda.h"

#define N_ITEMS 200

/* Against a plain array of times, with waits from none to a large part of the clock's range. */
static void
test_against_array (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (ImmAgenda) agenda = imm_agenda_new (N_ITEMS);
  g_autoptr (GArray) taken = g_array_new (FALSE, FALSE, sizeof (guint32));
  ImmTime times[N_ITEMS], now = 0;

  for (int i = 0; i < N_ITEMS; i++)
    times[i] = IMM_TIME_NEVER;
  for (int round = 0; round < 5000; round++) {
    guint32 item = g_rand_int_range (random, 0, N_ITEMS);
    ImmTime wait = (ImmTime) g_rand_int_range (random, 0, 4) << g_rand_int_range (random, 0, 48);
    ImmTime earliest = IMM_TIME_NEVER;

    times[item] = round % 7 == 0 ? IMM_TIME_NEVER : now + wait;
    imm_agenda_set (agenda, item, times[item]);
    for (guint32 i = 0; i < N_ITEMS; i++) {
      g_assert_cmpint (imm_agenda_get (agenda, i), ==, times[i]);
      earliest = MIN (earliest, times[i]);
    }
    g_assert_cmpint (imm_agenda_get_earliest (agenda), ==, earliest);
    if (round % 3 != 0 || earliest == IMM_TIME_NEVER)
      continue;
    now = earliest;
    imm_agenda_take (agenda, taken);
    for (guint i = 0; i < taken->len; i++) {
      g_assert_cmpint (times[g_array_index (taken, guint32, i)], ==, now);
      times[g_array_index (taken, guint32, i)] = IMM_TIME_NEVER;
    }
    g_assert_cmpint (imm_agenda_get_earliest (agenda), >, now);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/cells/agenda/against-array", test_against_array);
  return g_test_run ();
}
