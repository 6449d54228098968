#include "sim/event-list.h"
#include "sim/sort.h"

#define MAX_SLOTS 200

static void
assert_agrees (const ImmEventList *list, const ImmTime *times, guint n_slots)
{
  guint32 items[MAX_SLOTS], next = G_MAXUINT32;
  ImmTime earliest = IMM_TIME_NEVER;
  guint count;

  for (guint slot = 0; slot < n_slots; slot++)
    earliest = MIN (earliest, times[slot]);
  g_assert_cmpint (imm_event_list_get_time (list), ==, earliest);
  if (earliest == IMM_TIME_NEVER)
    return;
  count = imm_event_list_collect (list, items);
  for (guint slot = n_slots; slot-- > 0;) {
    if (times[slot] == earliest) {
      g_assert_cmpuint (count, >, 0);
      g_assert_cmpuint (items[--count], ==, 3 * slot);
      next = slot;
    }
    g_assert_cmpuint (imm_event_list_find_due (list, slot), ==, next);
  }
  g_assert_cmpuint (count, ==, 0);
  g_assert_cmpuint (imm_event_list_find_due (list, n_slots), ==, G_MAXUINT32);
}

static void
test_against_a_scan (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (2);

  for (guint n_slots = 0; n_slots <= MAX_SLOTS; n_slots += 1 + n_slots / 4) {
    ImmTime times[MAX_SLOTS];
    ImmEventList list;

    imm_event_list_init (&list, n_slots);
    for (guint slot = 0; slot < n_slots; slot++)
      times[slot] = IMM_TIME_NEVER;
    for (guint round = 0; round < 100; round++) {
      int rarity = 1 << g_rand_int_range (rand, 0, 8), spread = 2 << g_rand_int_range (rand, 0, 10);

      for (guint slot = 0; slot < n_slots; slot++) {
        if (g_rand_int_range (rand, 0, rarity) > 0)
          continue;
        times[slot] = g_rand_boolean (rand) ? g_rand_int_range (rand, 0, spread) : IMM_TIME_NEVER;
        imm_event_list_set (&list, slot, times[slot], 3 * slot);
      }
      imm_event_list_settle (&list);
      assert_agrees (&list, times, n_slots);
    }
    imm_event_list_clear (&list);
  }
}

static void
test_sort (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (3);
  guint32 numbers[MAX_SLOTS], scratch[MAX_SLOTS];

  for (guint32 count = 0; count < MAX_SLOTS; count++) {
    for (guint32 i = 0; i < count; i++) {
      guint32 other = (guint32) g_rand_int_range (rand, 0, (int) i + 1);

      numbers[i] = other < i ? numbers[other] : i;
      numbers[other] = i;
    }
    imm_sort_numbers (numbers, count, scratch);
    for (guint32 i = 0; i < count; i++)
      g_assert_cmpuint (numbers[i], ==, i);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/event-list/against-a-scan", test_against_a_scan);
  g_test_add_func ("/event-list/sort", test_sort);
  return g_test_run ();
}
