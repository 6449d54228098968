/* What the implementations of lang/operation-table.h share. Those whose time grows with their
 * operands burn fuel for it, or a loop around one could run for days within the limit. */
#pragma once

#include <string.h>

#include "vm/runtime.h"

#define ITEMS_PER_FUEL 16
#define COMPARISONS_PER_FUEL 4

/* The heading of an ImmOperation. */
#define IMM_OPERATION(name)                                                                        \
  gboolean name (ImmRuntime *self, const ImmExpr *site, ImmValue *place, const ImmValue *operands, \
                 ImmValue *result)

static inline void
burn (ImmRuntime *self, gsize fuel)
{
  self->budget.fuel -= (gint64) fuel;
}

static inline ImmValue
retain_as (const ImmType *type, ImmValue value)
{
  return imm_type_is_object (type) ? imm_retain (value) : value;
}

static inline gboolean
is_less (const ImmType *type, ImmValue a, ImmValue b)
{
  return imm_value_is_less (type->kind, a, b);
}

static inline ImmValue
get_rank (const ImmList *list, gsize index, int field)
{
  ImmValue item = *imm_list_raw_slot (list, index);

  return field < 0 ? item : item.record->fields[field];
}

/* list-operations.c */
IMM_OPERATION (imm_concatenate);
IMM_OPERATION (imm_slice);
IMM_OPERATION (imm_fill);
IMM_OPERATION (imm_copy_table);
IMM_OPERATION (imm_sort);
IMM_OPERATION (imm_reverse);
IMM_OPERATION (imm_shuffle);
IMM_OPERATION (imm_quantile);
IMM_OPERATION (imm_standard_deviation);

/* text-operations.c */
IMM_OPERATION (imm_format_real);
IMM_OPERATION (imm_note);
