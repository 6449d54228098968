#include "sim/pages.h"

#include <sys/mman.h>

#define HUGE_PAGE ((gsize) 2 << 20)

gpointer
imm_allocate_table (gsize count, gsize size)
{
  char *table = g_malloc0_n (count, size);

#ifdef MADV_HUGEPAGE
  gsize skipped = -(guintptr) table % HUGE_PAGE;

  if (count * size >= skipped + HUGE_PAGE)
    madvise (table + skipped, (count * size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
  return table;
}
