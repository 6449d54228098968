/* Memory for the tables that every event reaches into at random. */
#pragma once

#include <glib.h>

/* Zeroed; free it with g_free (). A large block gets huge pages where the system has them, since
 * address translation would otherwise cost as much as the cache miss itself. */
gpointer imm_allocate_table (gsize count, gsize size);
