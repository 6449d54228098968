#include "base/pages.h"

#include <sys/mman.h>

#define HUGE_PAGE ((gsize) 2 << 20)
#define LARGE_TABLE ((gsize) 256 << 10)

void
imm_ask_for_huge_pages (guint8 *memory, gsize size)
{
#ifdef MADV_HUGEPAGE
  gsize skipped = -(guintptr) memory % HUGE_PAGE;

  if (size >= skipped + HUGE_PAGE)
    madvise (memory + skipped, (size - skipped) / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
}

/* calloc () may give memory that was used before, and touches all of that to clear it. */
gpointer
imm_table_allocate (gsize size)
{
  guint8 *table;

  if (size < LARGE_TABLE)
    return g_malloc0 (size);
  table = mmap (NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (table == MAP_FAILED)
    g_error ("Failed to allocate %" G_GSIZE_FORMAT " bytes", size);
  imm_ask_for_huge_pages (table, size);
  return table;
}

void
imm_table_free (gpointer table, gsize size)
{
  if (size < LARGE_TABLE)
    g_free (table);
  else if (table != NULL)
    munmap (table, size);
}
