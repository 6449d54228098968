/* The kernel's event list beside the other candidates. Each takes out all that is due first and
 * schedules it again, with times that all tie, never tie, or do so for half of the components. */
#include <math.h>

#include "bench/harness.h"
#include "sim/event-list.h"
#include "sim/sort.h"

#define PERIOD (G_GINT64_CONSTANT (1) << 30)

void bench_event_list (void);

typedef struct {
  guint32 n_slots;
  guint32 n_periodic; /* the first this many always wait one period */
  guint64 n_events;
} Workload;

typedef struct {
  ImmTime time;
  guint32 slot;
} HeapEntry;

typedef struct {
  guint32 n_slots;
  ImmTime *times;
  guint32 *scratch;
  ImmEventList tournament;
  HeapEntry *heap;
  guint32 *places; /* in the heap; the kernel must be able to reschedule any component */
  guint32 length;
  GTree *tree;
} Lists;

/* `take` gives the slots that are due first, in order, as bags need them. */
typedef struct {
  const char *name;
  void (*put) (Lists *lists, guint32 slot);
  guint32 (*take) (Lists *lists, guint32 *slots);
} Candidate;

static void
put_tournament (Lists *lists, guint32 slot)
{
  imm_event_list_set (&lists->tournament, slot, lists->times[slot], slot);
}

static guint32
take_tournament (Lists *lists, guint32 *slots)
{
  imm_event_list_settle (&lists->tournament);
  return imm_event_list_collect (&lists->tournament, slots);
}

static void
place (Lists *lists, guint32 at, HeapEntry entry)
{
  lists->heap[at] = entry;
  lists->places[entry.slot] = at;
}

static void
put_heap (Lists *lists, guint32 slot)
{
  HeapEntry entry = { lists->times[slot], slot };
  guint32 at = lists->length++;

  for (; at > 0 && entry.time < lists->heap[(at - 1) / 2].time; at = (at - 1) / 2)
    place (lists, at, lists->heap[(at - 1) / 2]);
  place (lists, at, entry);
}

static void
pop_heap (Lists *lists)
{
  const HeapEntry *heap = lists->heap, last = heap[--lists->length];
  guint32 at = 0;

  for (guint32 child; (child = 2 * at + 1) < lists->length; at = child) {
    child += child + 1 < lists->length && heap[child + 1].time < heap[child].time;
    if (last.time <= heap[child].time)
      break;
    place (lists, at, heap[child]);
  }
  place (lists, at, last);
}

static guint32
take_heap (Lists *lists, guint32 *slots)
{
  guint32 count = 0;

  for (ImmTime first = lists->heap[0].time; lists->length > 0 && lists->heap[0].time == first;
       pop_heap (lists))
    slots[count++] = lists->heap[0].slot;
  imm_sort_numbers (slots, count, lists->scratch);
  return count;
}

/* The keys point into Lists.times. */
static int
compare_keys (gconstpointer left, gconstpointer right)
{
  const ImmTime *one = left, *other = right;

  return *one != *other ? (*one > *other) - (*one < *other) : (one > other) - (one < other);
}

static void
put_tree (Lists *lists, guint32 slot)
{
  g_tree_insert (lists->tree, &lists->times[slot], NULL);
}

static guint32
take_tree (Lists *lists, guint32 *slots)
{
  guint32 count = 0;

  for (GTreeNode *node; (node = g_tree_node_first (lists->tree));) {
    const ImmTime *key = g_tree_node_key (node);

    if (count > 0 && *key != lists->times[slots[0]])
      break;
    slots[count++] = (guint32) (key - lists->times);
    g_tree_remove (lists->tree, key);
  }
  return count;
}

static guint32
take_scan (Lists *lists, guint32 *slots)
{
  ImmTime first = IMM_TIME_NEVER;
  guint32 count = 0;

  for (guint32 slot = 0; slot < lists->n_slots; slot++) {
    if (lists->times[slot] > first)
      continue;
    count = lists->times[slot] < first ? 0 : count;
    first = lists->times[slot];
    slots[count++] = slot;
  }
  return count;
}

static ImmTime
draw_wait (const Workload *workload, guint32 slot, guint64 *generator)
{
  *generator = *generator * G_GUINT64_CONSTANT (6364136223846793005) + 1;
  return slot < workload->n_periodic ? PERIOD : 1 + (ImmTime) (*generator >> 33);
}

/* Gives the time per event, and a checksum of the order in which they came. */
static double
exercise (const Candidate *candidate, const Workload *workload, Lists *lists, guint64 *checksum)
{
  g_autofree guint32 *slots = g_new (guint32, workload->n_slots);
  guint64 generator = 1, n_events = 0;
  guint32 count = workload->n_slots;
  double start = bench_cpu_time ();

  for (guint32 slot = 0; slot < count; slot++)
    slots[slot] = slot;
  for (*checksum = 0; n_events < workload->n_events; count = candidate->take (lists, slots)) {
    for (guint32 i = 0; i < count; i++) {
      *checksum = *checksum * 31 + slots[i];
      lists->times[slots[i]] += draw_wait (workload, slots[i], &generator);
      if (candidate->put)
        candidate->put (lists, slots[i]);
    }
    n_events += count;
  }
  return (bench_cpu_time () - start) / (double) n_events;
}

static double
measure (const Candidate *candidate, const Workload *workload, guint64 *checksum)
{
  double best = INFINITY;

  for (guint i = 0; i < bench_count_repeats (); i++) {
    guint32 n_slots = workload->n_slots;
    g_autofree ImmTime *times = g_new0 (ImmTime, n_slots);
    g_autofree guint32 *scratch = g_new (guint32, n_slots), *places = g_new (guint32, n_slots);
    g_autofree HeapEntry *heap = g_new (HeapEntry, n_slots);
    g_autoptr (GTree) tree = g_tree_new (compare_keys);
    Lists lists = { n_slots, times, scratch, { 0 }, heap, places, 0, tree };

    imm_event_list_init (&lists.tournament, n_slots);
    best = fmin (best, exercise (candidate, workload, &lists, checksum));
    imm_event_list_clear (&lists.tournament);
  }
  return 1e9 * best;
}

void
bench_event_list (void)
{
  static const Candidate kernel = { "", put_tournament, take_tournament };
  static const Candidate others[] = {
    { "a binary heap", put_heap, take_heap },
    { "a balanced tree", put_tree, take_tree },
    { "scanning an array", NULL, take_scan },
  };
  static const char *const names[] = { "Event list of 2000, random times",
                                       "Event list of 2000, half tied",
                                       "Event list of 2000, all tied" };

  for (guint32 i = 0; i < G_N_ELEMENTS (names); i++) {
    Workload workload = { 2000, 1000 * i, bench_is_quick () ? 50000 : 300000 };
    guint64 expected = 0, checksum = 0;
    double ours = measure (&kernel, &workload, &expected);

    for (guint k = 0; k < G_N_ELEMENTS (others); k++) {
      double theirs = measure (&others[k], &workload, &checksum);

      bench_check (checksum == expected, "The event list and %s disagree", others[k].name);
      bench_report ((BenchRow){ names[i], "ns/event", ours, others[k].name, theirs, 0, 0 });
    }
  }
}
