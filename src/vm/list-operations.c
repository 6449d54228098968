/* Operations on a list as a whole: making, ordering and summarising one. */
#include <glib/gi18n.h>
#include <math.h>

#include "vm/operations.h"

/* Starts the result, if the memory limit has room for that many items. */
static gboolean
begin_list (ImmRuntime *self, const ImmExpr *site, guint64 length, ImmValue *result)
{
  /* So that the count of bytes cannot overflow. */
  length = MIN (length, (guint64) G_MAXINT64 >> 8);
  result->list = NULL;
  if (!imm_runtime_check_memory (self, site, 2 * length * sizeof (ImmValue)))
    return FALSE;
  burn (self, length / COMPARISONS_PER_FUEL);
  return TRUE;
}

static void
append_items (ImmList **out, const ImmType *element, const ImmList *list, gsize from, gsize to)
{
  for (gsize i = from; i < to; i++)
    imm_list_push (out, element, retain_as (element, *imm_list_slot (list, i)));
}

IMM_OPERATION (imm_concatenate)
{
  if (!begin_list (self, site,
                   imm_list_length (operands[0].list) + imm_list_length (operands[1].list), result))
    return FALSE;
  for (guint side = 0; side < 2; side++) {
    const ImmType *element = site->type->element;
    gsize first = imm_list_length (result->list), length = imm_list_length (operands[side].list);

    append_items (&result->list, element, operands[side].list, 0, length);
    /* Ints that are joined to reals become reals. */
    for (gsize i = 0; site->operands[side]->type->element->kind != element->kind && i < length; i++)
      imm_list_slot (result->list, first + i)->real =
          (double) imm_list_get (operands[side].list, i).integer;
  }
  return TRUE;
}

IMM_OPERATION (imm_slice)
{
  guint64 from = (guint64) operands[1].integer, to = (guint64) operands[2].integer;
  gsize length = imm_list_length (operands[0].list);

  if (MAX (from, to) > length)
    return imm_runtime_refuse (self, site,
                               (const ImmValue[]){ operands[0], operands[from > length ? 1 : 2] });
  if (!begin_list (self, site, MAX (from, to) - from, result))
    return FALSE;
  append_items (&result->list, site->type->element, operands[0].list, from, to);
  return TRUE;
}

IMM_OPERATION (imm_fill)
{
  const ImmType *element = site->type->element;

  if (operands[0].integer < 0)
    return imm_context_fail (self->context, site->span,
                             _ ("filled(n, item) needs an n of 0 or more. It was given %lld."),
                             (long long) operands[0].integer);
  if (!begin_list (self, site, (guint64) operands[0].integer, result))
    return FALSE;
  for (gint64 i = 0; i < operands[0].integer; i++)
    imm_list_push (&result->list, element, retain_as (element, operands[1]));
  return TRUE;
}

/* The second operand is a record of the defaults. */
IMM_OPERATION (imm_copy_table)
{
  const ImmDataTable *table = site->table;
  const ImmType *type = site->type->element;
  const ImmValue *cell = table->cells;

  if (!begin_list (self, site, table->n_rows * (type->n_fields + 1), result))
    return FALSE;
  for (gsize row = 0; row < table->n_rows; row++) {
    ImmValue record = imm_retain (operands[1]);

    imm_object_unshare (&record.object);
    for (guint i = 0; i < table->n_columns; i++) {
      const ImmType *field = type->fields[table->fields[i]].type;
      ImmValue *slot = &record.record->fields[table->fields[i]];

      imm_value_unref (field, *slot);
      *slot = imm_value_clone (field, *cell++);
    }
    imm_list_push (&result->list, type, record);
  }
  return TRUE;
}

typedef struct {
  const ImmType *type; /* of what is compared */
  int field;           /* or -1 for the items themselves */
} Order;

/* NaN goes last. */
static int
compare_items (gconstpointer left, gconstpointer right, gpointer data)
{
  const Order *order = data;
  ImmValue a = *(const ImmValue *) left, b = *(const ImmValue *) right;

  if (order->field >= 0) {
    a = a.record->fields[order->field];
    b = b.record->fields[order->field];
  }
  if (order->type->kind == IMM_TYPE_REAL && (isnan (a.real) || isnan (b.real)))
    return !!isnan (a.real) - !!isnan (b.real);
  return is_less (order->type, b, a) - is_less (order->type, a, b);
}

/* The items of a list that has some, borrowed and in stable order. NULL after an error. */
static ImmValue *
copy_sorted (ImmRuntime *self, const ImmExpr *site, const ImmList *list, int field)
{
  const ImmType *element = site->operands[0]->type->element;
  Order order = { field < 0 ? element : element->fields[field].type, field };
  ImmValue *items;

  if (!imm_runtime_check_memory (self, site, 2 * list->length * sizeof (ImmValue)))
    return NULL;
  if (list->length > G_MAXINT) {
    imm_context_fail (self->context, site->span, _ ("This list is too long to sort."));
    return NULL;
  }
  items = g_new (ImmValue, list->length);
  for (gsize i = 0; i < list->length; i++)
    items[i] = *imm_list_slot (list, i);
  g_qsort_with_data (items, (int) list->length, sizeof *items, compare_items, &order);
  burn (self, list->length * g_bit_storage (list->length) / 2);
  return items;
}

IMM_OPERATION (imm_sort)
{
  g_autofree ImmValue *items = NULL;

  if (imm_list_length (place->list) < 2)
    return TRUE;
  if (!imm_runtime_unshare (self, site, place) ||
      !(items = copy_sorted (self, site, place->list, site->index)))
    return FALSE;
  for (gsize i = 0; i < place->list->length; i++)
    *imm_list_slot (place->list, i) = items[i];
  return TRUE;
}

static void
swap_items (ImmList *list, gsize a, gsize b)
{
  ImmValue item = *imm_list_slot (list, a);

  *imm_list_slot (list, a) = *imm_list_slot (list, b);
  *imm_list_slot (list, b) = item;
}

IMM_OPERATION (imm_reverse)
{
  gsize length = imm_list_length (place->list);

  if (!imm_runtime_unshare (self, site, place))
    return FALSE;
  for (gsize i = 0; i < length / 2; i++)
    swap_items (place->list, i, length - 1 - i);
  burn (self, length / ITEMS_PER_FUEL);
  return TRUE;
}

/* Fisher and Yates's, from the back. The key is the bits of the seed. */
IMM_OPERATION (imm_shuffle)
{
  ImmRandom random = { .key = (guint64) operands[0].integer };
  gsize length = imm_list_length (place->list);

  if (!imm_runtime_unshare (self, site, place))
    return FALSE;
  for (gsize i = length; i > 1; i--) {
    gint64 other;

    if (!imm_runtime_draw_index (self, site, &random, (gint64) i - 1, &other))
      return FALSE;
    swap_items (place->list, i - 1, (gsize) other);
  }
  burn (self, length);
  return TRUE;
}

static double
to_real (const ImmExpr *site, ImmValue item)
{
  return site->operands[0]->type->element->kind == IMM_TYPE_REAL ? item.real
                                                                 : (double) item.integer;
}

/* Hyndman and Fan's definition 7. */
IMM_OPERATION (imm_quantile)
{
  double share = site->op == IMM_OP_MEDIAN ? 0.5 : operands[1].real;
  gsize length = imm_list_length (operands[0].list), below;
  g_autofree ImmValue *items = NULL;
  double position, part, low, high;

  if (!(share >= 0 && share <= 1))
    return imm_context_fail (self->context, site->span,
                             _ ("quantile(values, p) needs a p from 0 to 1, such as 0.95."));
  result->real = NAN;
  if (length == 0)
    return TRUE;
  if (!(items = copy_sorted (self, site, operands[0].list, -1)))
    return FALSE;
  if (isnan (to_real (site, items[length - 1])))
    return TRUE;
  position = share * (double) (length - 1);
  below = (gsize) position;
  part = position - (double) below;
  low = to_real (site, items[below]);
  high = to_real (site, items[below + (part > 0)]);
  if (low == high)
    result->real = low;
  else
    result->real =
        isfinite (high - low) ? low + part * (high - low) : (1 - part) * low + part * high;
  return TRUE;
}

/* In two passes, which keeps the digits of values that lie close together. */
IMM_OPERATION (imm_standard_deviation)
{
  const ImmList *list = operands[0].list;
  gsize length = imm_list_length (list);
  double mean = 0, squares = 0, first;

  result->real = NAN;
  if (length < 2)
    return TRUE;
  first = to_real (site, *imm_list_slot (list, 0));
  for (gsize i = 0; i < length; i++)
    mean += to_real (site, *imm_list_slot (list, i)) - first;
  mean /= (double) length;
  for (gsize i = 0; i < length; i++) {
    double deviation = to_real (site, *imm_list_slot (list, i)) - first - mean;

    squares += deviation * deviation;
  }
  burn (self, length / COMPARISONS_PER_FUEL);
  result->real = sqrt (squares / (double) (length - 1));
  return TRUE;
}
