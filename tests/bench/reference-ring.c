#include "bench/reference-ring.h"

typedef struct {
  ImmTime time;
  guint station;
} Completion;

typedef struct {
  Completion *heap;
  guint length;
  ImmRandom *streams;
} Ring;

/* The jobs are linked into queues. */
typedef struct {
  guint first;
  guint last;
  guint length;
} Queue;

static Completion
serve (Ring *ring, guint station, ImmTime now)
{
  double duration = imm_random_exponential (&ring->streams[station], 1);
  ImmTime ticks = 0;

  imm_time_from_real (duration, IMM_DEFAULT_RESOLUTION, &ticks);
  return (Completion){ now + ticks, station };
}

static void
push (Ring *ring, Completion completion)
{
  guint at = ring->length++;

  for (; at > 0 && completion.time < ring->heap[(at - 1) / 2].time; at = (at - 1) / 2)
    ring->heap[at] = ring->heap[(at - 1) / 2];
  ring->heap[at] = completion;
}

static void
replace_first (Ring *ring, Completion completion)
{
  guint at = 0;

  for (guint child; (child = 2 * at + 1) < ring->length; at = child) {
    child += child + 1 < ring->length && ring->heap[child + 1].time < ring->heap[child].time;
    if (completion.time <= ring->heap[child].time)
      break;
    ring->heap[at] = ring->heap[child];
  }
  ring->heap[at] = completion;
}

static void
enqueue (Queue *queue, guint *next, guint job)
{
  *(queue->length++ > 0 ? &next[queue->last] : &queue->first) = job;
  queue->last = job;
}

guint64
reference_ring_run (ImmRandom *streams, guint n_stations, guint jobs_each, ImmTime until)
{
  g_autofree Completion *heap = g_new0 (Completion, n_stations);
  g_autofree Queue *queues = g_new0 (Queue, n_stations);
  g_autofree guint *next = g_new0 (guint, (gsize) n_stations * jobs_each);
  Ring ring = { heap, 0, streams };
  guint64 completed = 0;

  for (guint station = 0; station < n_stations; station++) {
    for (guint job = 0; job < jobs_each; job++)
      enqueue (&queues[station], next, station * jobs_each + job);
    push (&ring, serve (&ring, station, 0));
  }
  for (; heap[0].time <= until; completed++) {
    Completion done = heap[0];
    guint job = queues[done.station].first,
          after = done.station + 1 < n_stations ? done.station + 1 : 0;

    queues[done.station].first = next[job];
    replace_first (&ring, --queues[done.station].length > 0 ? serve (&ring, done.station, done.time)
                                                            : heap[--ring.length]);
    enqueue (&queues[after], next, job);
    if (queues[after].length == 1)
      push (&ring, serve (&ring, after, done.time));
  }
  return completed;
}
