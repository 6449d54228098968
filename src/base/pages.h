/* Memory for tables so large that address translation would cost as much as the cache misses. They
 * get huge pages where the system has them, and take no room until they are written to. */
#pragma once

#include <glib.h>

/* Zeroed. The first gives NULL if memory runs out, where the second aborts as g_malloc () does. */
gpointer imm_table_try_allocate (gsize size);
gpointer imm_table_allocate (gsize size);
void imm_table_free (gpointer table, gsize size);
