/* The basic operations on text, records, lists and maps. */
#include <glib/gi18n.h>

#include "vm/arithmetic.embed.h"
#include "vm/operations.h"

/* A map this long no longer fits the processor's caches. */
#define LONG_MAP 100000
#define LONG_MAP_FUEL 12
#define BYTES_PER_FUEL 256
#define SPELLED_BYTES_PER_FUEL 2

#define IMPLEMENT(name) static IMM_OPERATION (name)

static gsize
count_bytes (ImmValue text)
{
  return text.text ? text.text->n_bytes : 0;
}

IMPLEMENT (make_record)
{
  const ImmType *type = site->type;

  if (!imm_runtime_check_memory (self, site, 0))
    return FALSE;
  result->record = imm_record_new (type, operands);
  for (guint i = 0; result->object->holds_objects && i < type->n_fields; i++)
    retain_as (type->fields[i].type, operands[i]);
  return TRUE;
}

IMPLEMENT (make_list)
{
  const ImmType *element = site->type->element;

  result->list = NULL;
  if (!imm_runtime_check_memory (self, site, 0))
    return FALSE;
  for (guint i = 0; i < site->n_operands; i++)
    imm_list_push (&result->list, element, retain_as (element, operands[i]));
  burn (self, site->n_operands / COMPARISONS_PER_FUEL);
  return TRUE;
}

IMPLEMENT (make_map)
{
  const ImmType *type = site->type;

  result->map = NULL;
  if (!imm_runtime_check_memory (self, site, 0))
    return FALSE;
  for (guint i = 0; i < site->n_operands; i += 2)
    imm_map_set (&result->map, type, retain_as (type->key, operands[i]),
                 retain_as (type->element, operands[i + 1]));
  burn (self, site->n_operands / 2);
  return TRUE;
}

IMPLEMENT (collect_bag)
{
  const ImmContext *context = self->context;
  const ImmType *element = site->type->element;

  result->list = NULL;
  for (guint32 i = 0; (i = imm_runtime_find_input (self, site->index, i)) < context->n_inputs; i++)
    imm_list_push (&result->list, element, retain_as (element, context->inputs[i].value));
  burn (self, imm_list_length (result->list) / COMPARISONS_PER_FUEL);
  return TRUE;
}

IMPLEMENT (number_member)
{
  gint64 member = operands[0].integer, size = operands[1].integer;

  if (member < 0 || member >= size)
    return imm_runtime_refuse_member (self, site, member, size);
  result->integer = operands[2].integer + member;
  return TRUE;
}

IMPLEMENT (collect_member_bag)
{
  const ImmContext *context = self->context;
  const ImmType *element = site->type->element;
  gint64 port = operands[0].integer;
  ImmList *list = NULL;

  for (gint64 i = -1; (i = imm_runtime_find_member_input (self, port, 1, i)) < context->n_inputs;)
    imm_list_push (&list, element, retain_as (element, context->inputs[i].value));
  burn (self, imm_list_length (list));
  result->list = list;
  return TRUE;
}

IMPLEMENT (count_member_bag)
{
  gint64 port = operands[0].integer, count = 0;

  for (gint64 i = -1;
       (i = imm_runtime_find_member_input (self, port, 1, i)) < self->context->n_inputs;)
    count++;
  burn (self, (gsize) count);
  result->integer = count;
  return TRUE;
}

IMPLEMENT (compare)
{
  const ImmType *type = site->operands[0]->type;
  gboolean is_swapped = site->op == IMM_OP_GREATER || site->op == IMM_OP_LESS_EQUAL;
  gsize work = 0;

  if (site->op == IMM_OP_EQUAL || site->op == IMM_OP_NOT_EQUAL) {
    result->integer = imm_value_equal_counted (type, operands[0], operands[1], &work) ==
                      (site->op == IMM_OP_EQUAL);
    imm_runtime_burn_unsure (self, work / COMPARISONS_PER_FUEL);
    if (result->integer == (site->op == IMM_OP_EQUAL) && type->kind == IMM_TYPE_LIST)
      burn (self, imm_list_length (operands[0].list) / ITEMS_PER_FUEL);
  } else {
    result->integer = is_less (type, operands[is_swapped], operands[!is_swapped]) ==
                      (site->op == IMM_OP_LESS || site->op == IMM_OP_GREATER);
    burn (self, MIN (count_bytes (operands[0]), count_bytes (operands[1])) / BYTES_PER_FUEL);
  }
  return TRUE;
}

IMPLEMENT (find_sign)
{
  result->integer = (operands[0].real > 0) - (operands[0].real < 0);
  return TRUE;
}

IMPLEMENT (spell)
{
  const ImmType *type = site->operands[0]->type;

  if (type->kind == IMM_TYPE_TEXT) {
    *result = imm_retain (operands[0]);
    return TRUE;
  }

  g_autoptr (GString) text = g_string_new (NULL);

  if (!imm_value_append_limited (text, type, operands[0], IMM_SPELL_BARE, IMM_LONGEST_SPELLING))
    return imm_context_fail (self->context, site->span,
                             _ ("This value is too large for text(), which spells at most %d MiB."),
                             (int) (IMM_LONGEST_SPELLING >> 20));
  if (!imm_runtime_check_memory (self, site, text->len))
    return FALSE;
  burn (self, text->len / SPELLED_BYTES_PER_FUEL);
  result->text = imm_text_new (text->str);
  return TRUE;
}

IMPLEMENT (join)
{
  gsize n_bytes = count_bytes (operands[0]) + count_bytes (operands[1]);

  if (!imm_runtime_check_memory (self, site, n_bytes))
    return FALSE;
  burn (self, n_bytes / BYTES_PER_FUEL);
  result->text = imm_text_join (operands[0].text, operands[1].text);
  return TRUE;
}

/* A text that moves takes half as much again, so that its moves cost a fixed amount per byte. */
IMPLEMENT (extend_text)
{
  gboolean at_front = site->op == IMM_OP_PREPEND;
  gsize n_added = count_bytes (operands[0]), n_bytes = count_bytes (*place) + n_added;
  gsize spare = 0;

  if (n_added == 0)
    return TRUE;
  if (!place->text) {
    *place = imm_retain (operands[0]);
    return TRUE;
  }
  if (place->object->references > 1)
    imm_runtime_burn_unsure (self, n_bytes / BYTES_PER_FUEL);
  else
    spare = n_bytes / 2;
  if (!imm_text_has_room (place->text, n_added, at_front) &&
      !imm_runtime_check_memory (self, site, n_bytes + spare))
    return FALSE;
  burn (self, n_added / BYTES_PER_FUEL);
  imm_text_extend (&place->text, operands[0].text, at_front, spare);
  return TRUE;
}

static void
burn_for_key (ImmRuntime *self, const ImmExpr *site, const ImmMap *map, ImmValue key)
{
  if (map && map->length > LONG_MAP)
    burn (self, LONG_MAP_FUEL);
  if (imm_type_is_object (site->operands[0]->type->key) && key.object)
    burn (self, imm_object_get_size (key.object) / (ITEMS_PER_FUEL * sizeof (ImmValue)));
}

IMPLEMENT (look_up)
{
  burn_for_key (self, site, operands[0].map, operands[1]);
  return imm_map_lookup (operands[0].map, operands[1], result) ||
         imm_runtime_refuse (self, site, operands);
}

IMPLEMENT (has_key)
{
  burn_for_key (self, site, operands[0].map, operands[1]);
  result->integer = imm_map_find (operands[0].map, operands[1]) != NULL;
  return TRUE;
}

IMPLEMENT (find_item)
{
  const ImmType *element = site->operands[0]->type->element;
  const ImmList *list = operands[0].list;
  gsize length = imm_list_length (list);
  gsize index = 0;
  gsize work = 0;

  if (element->kind == IMM_TYPE_INT || element->kind == IMM_TYPE_ENUM) {
    while (index < length && imm_list_slot (list, index)->integer != operands[1].integer)
      index++;
    burn (self, index / ITEMS_PER_FUEL);
  } else {
    while (index < length &&
           !imm_value_equal_counted (element, *imm_list_slot (list, index), operands[1], &work))
      index++;
    burn (self, index / COMPARISONS_PER_FUEL);
    imm_runtime_burn_unsure (self, (work - index) / COMPARISONS_PER_FUEL);
  }
  if (site->op == IMM_OP_HAS)
    result->integer = index < length;
  else
    result->integer = index < length ? (gint64) index : -1;
  return TRUE;
}

IMPLEMENT (list_entries)
{
  const ImmType *type = site->type->element;
  gsize length = imm_map_length (operands[0].map);
  ImmValue key, value;

  result->list = NULL;
  if (!imm_runtime_check_memory (self, site, length * sizeof (ImmValue)))
    return FALSE;
  for (gsize cursor = 0; imm_map_next (operands[0].map, &cursor, &key, &value);)
    imm_list_push (&result->list, type, retain_as (type, site->op == IMM_OP_KEYS ? key : value));
  burn (self, length / COMPARISONS_PER_FUEL);
  return TRUE;
}

static inline ImmValue
combine (ImmOp op, const ImmType *type, ImmValue a, ImmValue b)
{
  switch (op) {
  case IMM_OP_MIN:
    return is_less (type, b, a) ? b : a;
  case IMM_OP_MAX:
    return is_less (type, a, b) ? b : a;
  case IMM_OP_BIT_OR:
    return (ImmValue){ a.integer | b.integer };
  case IMM_OP_BIT_AND:
    return (ImmValue){ a.integer & b.integer };
  default:
    return type->kind == IMM_TYPE_REAL ? (ImmValue){ .real = a.real + b.real }
                                       : (ImmValue){ imm_add (a.integer, b.integer) };
  }
}

IMPLEMENT (fold)
{
  const ImmList *list = operands[0].list;
  gsize length = imm_list_length (list);

  if (length == 0) {
    result->integer = site->op == IMM_OP_BIT_AND;
    return (site->op != IMM_OP_MIN && site->op != IMM_OP_MAX) ||
           imm_runtime_refuse (self, site, operands);
  }

  ImmValue total = *imm_list_slot (list, 0);

  for (gsize i = 1; i < length; i++)
    total = combine (site->op, site->type, total, *imm_list_slot (list, i));
  burn (self, length / ITEMS_PER_FUEL);
  *result = retain_as (site->type, total);
  return TRUE;
}

static gboolean
refuse_part (ImmRuntime *self, const ImmExpr *site, ImmValue whole, ImmValue part)
{
  return imm_runtime_refuse (self, site, (const ImmValue[]){ whole, part });
}

static gboolean
insert_item (ImmRuntime *self, const ImmExpr *site, ImmValue *place, gsize index, ImmValue item)
{
  const ImmType *element = site->operands[0]->type->element;
  gsize length = imm_list_length (place->list);
  gboolean is_full = !place->list || length > place->list->mask;

  if (!imm_runtime_unshare (self, site, place) ||
      (is_full && !imm_runtime_check_memory (self, site, length * sizeof (ImmValue))))
    return FALSE;
  burn (self, MIN (index, length - index) / ITEMS_PER_FUEL);
  imm_list_insert (&place->list, element, index, retain_as (element, item));
  return TRUE;
}

IMPLEMENT (push)
{
  return insert_item (self, site, place, imm_list_length (place->list), operands[0]);
}

IMPLEMENT (insert)
{
  if ((guint64) operands[0].integer > imm_list_length (place->list))
    return refuse_part (self, site, *place, operands[0]);
  return insert_item (self, site, place, operands[0].integer, operands[1]);
}

static inline gboolean
is_at_most (const ImmType *type, ImmValue a, ImmValue b)
{
  return type->kind == IMM_TYPE_REAL ? a.real <= b.real : !is_less (type, b, a);
}

/* Before the first item that is greater, also in a list that is out of order. So only the part that
 * is known to be in order can be bisected. A scan of the rest makes that part longer. */
IMPLEMENT (insert_in_order)
{
  const ImmType *element = site->operands[0]->type->element;
  const ImmList *list = place->list;
  int field = site->index;
  const ImmType *type = field < 0 ? element : element->fields[field].type;
  ImmValue rank = field < 0 ? operands[0] : operands[0].record->fields[field];
  gsize length = imm_list_length (list);
  gsize n_ordered = list && list->order_field == field ? MIN (list->n_ordered, length) : 0;
  gsize index = 0, run_start = 0;
  /* Only a state variable defers items, since no other thread can be reading it. */
  gboolean is_lazy = site->operands[0]->kind == IMM_EXPR_VARIABLE && field >= 0 && n_ordered > 0 &&
                     length < G_MAXINT && length <= list->mask && list->object.references == 1 &&
                     is_at_most (type, rank, rank);

  if (list && (!is_lazy || list->n_unsettled >= n_ordered))
    imm_list_settle (list);
  for (; index < length - n_ordered && !is_less (type, rank, get_rank (list, index, field));
       index++)
    if (index + 1 < length &&
        !is_at_most (type, get_rank (list, index, field), get_rank (list, index + 1, field)))
      run_start = index + 1;
  imm_runtime_burn_unsure (self, index / ITEMS_PER_FUEL);
  if (index == length - n_ordered) {
    gsize end = list ? length - list->n_deferred : 0;

    /* Most items of a queue go last. */
    if (index < end && !is_less (type, rank, get_rank (list, end - 1, field)))
      index = end;
    while (index < end) {
      gsize middle = index + (end - index) / 2;

      if (is_less (type, rank, get_rank (list, middle, field)))
        end = middle;
      else
        index = middle + 1;
    }
    /* Only NaN can be out of order here. */
    if (index > run_start && !is_at_most (type, get_rank (list, index - 1, field), rank))
      run_start = length;
    n_ordered = length + 1 - run_start;
  }
  if (is_lazy) {
    burn (self, MIN (index, length - index) / ITEMS_PER_FUEL);
    imm_list_insert_lazily (&place->list, element, index, imm_retain (operands[0]));
  } else if (!insert_item (self, site, place, index, operands[0])) {
    return FALSE;
  }
  place->list->n_ordered = (guint32) MIN (n_ordered, G_MAXUINT32);
  place->list->order_field = field;
  return TRUE;
}

static gboolean
take_item (ImmRuntime *self, const ImmExpr *site, ImmValue *place, ImmValue index, ImmValue *item)
{
  gsize length = imm_list_length (place->list);
  gsize position = (gsize) index.integer;

  if (position >= length)
    return refuse_part (self, site, *place, index);

  guint32 n_ordered = (guint32) MIN (place->list->n_ordered, length);

  if (!imm_runtime_unshare (self, site, place))
    return FALSE;
  burn (self, MIN (position, length - 1 - position) / ITEMS_PER_FUEL);
  *item = imm_list_remove (&place->list, position);
  place->list->n_ordered = n_ordered - (position >= length - n_ordered);
  return TRUE;
}

IMPLEMENT (pop_front)
{
  return take_item (self, site, place, (ImmValue){ 0 }, result);
}

IMPLEMENT (pop_back)
{
  ImmValue last = { (gint64) imm_list_length (place->list) - 1 };

  return take_item (self, site, place, last, result);
}

IMPLEMENT (remove_part)
{
  if (site->operands[0]->type->kind == IMM_TYPE_LIST)
    return take_item (self, site, place, operands[0], result);
  burn_for_key (self, site, place->map, operands[0]);
  return imm_runtime_unshare (self, site, place) &&
         (imm_map_remove (&place->map, operands[0], result) ||
          refuse_part (self, site, *place, operands[0]));
}

IMPLEMENT (clear)
{
  imm_replace (place, (ImmValue){ 0 });
  return TRUE;
}

ImmValue *
imm_runtime_reach_entry (ImmRuntime *self, const ImmExpr *site, ImmValue *place, ImmValue key,
                         bool may_add)
{
  burn_for_key (self, site, place->map, key);
  if (!imm_runtime_unshare (self, site, place))
    return NULL;
  if (may_add)
    return imm_runtime_check_memory (self, site, 0)
               ? imm_map_reach (&place->map, site->operands[0]->type, key)
               : NULL;

  ImmMapEntry *entry = imm_map_find (place->map, key);

  if (!entry)
    refuse_part (self, site, *place, key);
  return entry ? &entry->value : NULL;
}

static ImmOperation
find_for_op (ImmOp op, const ImmType *first)
{
  static const ImmOperation implementations[] = {
#define OPERATION(op, implementation, ...) implementation,
#include "lang/operation-table.h"
  };

  return imm_op_is_comparison (op) && !imm_type_is_object (first) ? NULL : implementations[op];
}

ImmOperation
imm_find_operation (const ImmExpr *expr)
{
  switch (expr->kind) {
  case IMM_EXPR_BAG:
    return collect_bag;
  case IMM_EXPR_ENTRY:
    return look_up;
  case IMM_EXPR_RECORD:
    return make_record;
  case IMM_EXPR_LIST:
    return make_list;
  case IMM_EXPR_MAP:
    return make_map;
  case IMM_EXPR_FOLD:
    return fold;
  case IMM_EXPR_OPERATION:
    return find_for_op (expr->op, expr->operands[0]->type);
  default:
    return NULL;
  }
}
