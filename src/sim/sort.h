/* Sorting for lists that are mostly in order already. */
#pragma once

#include <glib.h>

/* `scratch` has room for as many numbers. */
void imm_sort_numbers (guint32 *numbers, guint32 count, guint32 *scratch);
