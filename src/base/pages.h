/* Memory so large that address translation would cost as much as the cache misses themselves. */
#pragma once

#include <glib.h>

/* A hint, which covers the huge pages that lie wholly within the memory. */
void imm_ask_for_huge_pages (guint8 *memory, gsize size);

/* Zeroed. The pages of a large table take no room until they are written to. */
gpointer imm_table_allocate (gsize size);
void imm_table_free (gpointer table, gsize size);
