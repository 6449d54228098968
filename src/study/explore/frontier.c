#include "study/explore/frontier.h"

static gboolean
precedes (const ImmFrontierEntry *a, const ImmFrontierEntry *b)
{
  return a->instant != b->instant ? a->instant < b->instant : a->state < b->state;
}

ImmFrontier *
imm_frontier_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (ImmFrontierEntry));
}

void
imm_frontier_push (ImmFrontier *self, ImmFrontierEntry entry)
{
  guint at = self->len;
  ImmFrontierEntry *heap = (ImmFrontierEntry *) g_array_append_val (self, entry)->data;

  for (; at > 0 && precedes (&entry, &heap[(at - 1) / 2]); at = (at - 1) / 2)
    heap[at] = heap[(at - 1) / 2];
  heap[at] = entry;
}

ImmFrontierEntry
imm_frontier_pop (ImmFrontier *self)
{
  ImmFrontierEntry *heap = (ImmFrontierEntry *) self->data;
  guint length = self->len - 1, at = 0;
  ImmFrontierEntry first = heap[0], last = heap[length];

  for (guint child = 1; child < length; at = child, child = 2 * at + 1) {
    child += child + 1 < length && precedes (&heap[child + 1], &heap[child]);
    if (!precedes (&heap[child], &last))
      break;
    heap[at] = heap[child];
  }
  heap[at] = last;
  g_array_set_size (self, length);
  return first;
}
