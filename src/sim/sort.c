#include "sim/sort.h"

#include <string.h>

static guint32
skip_run (const guint32 *numbers, guint32 start, guint32 count)
{
  guint32 end = MIN (start + 1, count);

  while (end < count && numbers[end - 1] <= numbers[end])
    end++;
  return end;
}

static void
merge (const guint32 *from, guint32 start, guint32 middle, guint32 end, guint32 *to)
{
  guint32 left = start, right = middle;

  to += start;
  while (left < middle && right < end)
    *to++ = from[right] < from[left] ? from[right++] : from[left++];
  while (left < middle)
    *to++ = from[left++];
  while (right < end)
    *to++ = from[right++];
}

void
imm_sort_numbers (guint32 *numbers, guint32 count, guint32 *scratch)
{
  guint32 *from = numbers, *to = scratch;

  for (guint32 middle; (middle = skip_run (from, 0, count)) < count;) {
    guint32 *merged = to;

    for (guint32 start = 0; start < count; middle = skip_run (from, start, count)) {
      guint32 end = skip_run (from, middle, count);

      merge (from, start, middle, end, to);
      start = end;
    }
    to = from;
    from = merged;
  }
  if (from != numbers)
    memcpy (numbers, from, count * sizeof (guint32));
}
