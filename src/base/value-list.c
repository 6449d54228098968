#include "base/value-object.h"

#include <string.h>

#define SMALLEST_RING 4
#define FEWEST_MOVES_TO_DEFER 512

/* Moves the items of a full list, which may be NULL, into a larger ring. */
static ImmList *
grow (ImmList *old, const ImmType *element)
{
  gsize length = imm_list_length (old);
  gsize capacity = MAX (SMALLEST_RING, 2 * length);
  ImmList *self = (ImmList *) imm_object_new (IMM_TYPE_LIST, imm_type_is_object (element),
                                              sizeof (ImmList) + capacity * sizeof (ImmValue));

  self->length = length;
  self->head = 0;
  self->n_ordered = self->n_deferred = self->n_unsettled = 0;
  self->order_field = 0;
  self->mask = capacity - 1;
  for (gsize i = 0; i < length; i++)
    self->items[i] = *imm_list_slot (old, i);
  if (old)
    imm_object_discard (&old->object);
  return self;
}

static ImmList *
make_writable (ImmList *list)
{
  ImmObject *object = &list->object;

  imm_make_writable (&object);
  list = (ImmList *) object;
  imm_list_settle (list);
  list->n_ordered = 0;
  return list;
}

/* Moves `count` items, in pieces that do not wrap around the ring. */
static void
move_items (ImmList *self, gsize to, gsize from, gsize count)
{
  while (count > 0) {
    gsize piece, skipped = 0;

    if (to < from) {
      piece =
          MIN (count, self->mask + 1 -
                          MAX ((self->head + to) & self->mask, (self->head + from) & self->mask));
    } else {
      piece = MIN (count, 1 + MIN ((self->head + to + count - 1) & self->mask,
                                   (self->head + from + count - 1) & self->mask));
      skipped = count - piece;
    }
    memmove (imm_list_raw_slot (self, to + skipped), imm_list_raw_slot (self, from + skipped),
             piece * sizeof (ImmValue));
    count -= piece;
    if (to < from) {
      to += piece;
      from += piece;
    }
  }
}

gsize
imm_list_length (const ImmList *self)
{
  return self ? self->length : 0;
}

ImmValue
imm_list_get (const ImmList *self, gsize index)
{
  return *imm_list_slot (self, index);
}

static ImmList *
insert (ImmList *list, const ImmType *element, gsize index, ImmValue item)
{
  if (!list || list->length > list->mask)
    list = grow (list, element);
  if (index < list->length / 2) {
    list->head = (list->head - 1) & list->mask;
    move_items (list, 0, 1, index);
  } else {
    move_items (list, index + 1, index, list->length - index);
  }
  *imm_list_raw_slot (list, index) = item;
  list->length++;
  return list;
}

void
imm_list_insert (ImmList **self, const ImmType *element, gsize index, ImmValue item)
{
  *self = insert (*self ? make_writable (*self) : NULL, element, index, item);
}

void
imm_list_insert_lazily (ImmList **self, const ImmType *element, gsize index, ImmValue item)
{
  gsize length = (*self)->length;
  gsize n_settled = length - (*self)->n_unsettled;
  gsize n_moves = (*self)->n_deferred > 0 ? index : MIN (index, length - index);
  /* A merge is due when the front reaches a deferred item, so those must not be too close to it. */
  gboolean is_near = n_moves < FEWEST_MOVES_TO_DEFER || n_moves * n_moves < 16 * length;
  gboolean is_in_order = index + (*self)->n_ordered >= length;

  if (!is_in_order || (is_near && (index < n_settled || (*self)->n_deferred == 0))) {
    *self = insert (*self, element, index, item);
    return;
  }
  *self = insert (*self, element, length, item);
  (*self)->n_deferred++;
  (*self)->n_unsettled = (guint32) (length + 1 - MIN (index, n_settled));
}

typedef struct {
  ImmValue item;
  ImmValue rank;
  gsize place; /* among the other items */
} Deferred;

static int
compare_deferred (gconstpointer a, gconstpointer b, gpointer kind)
{
  return imm_value_is_less (*(const ImmTypeKind *) kind, ((const Deferred *) b)->rank,
                            ((const Deferred *) a)->rank);
}

/* The deferred items in order, each with its place. */
static Deferred *
sort_deferred (const ImmList *self)
{
  Deferred *deferred = g_new (Deferred, self->n_deferred);
  gsize n_others = self->length - self->n_deferred;
  gsize place = self->length - self->n_unsettled;
  int field = self->order_field;
  ImmTypeKind kind = imm_list_raw_slot (self, 0)->record->type->fields[field].type->kind;

  for (gsize i = 0; i < self->n_deferred; i++) {
    ImmValue item = *imm_list_raw_slot (self, n_others + i);

    deferred[i] = (Deferred){ item, item.record->fields[field], 0 };
  }
  g_qsort_with_data (deferred, (int) self->n_deferred, sizeof *deferred, compare_deferred, &kind);
  for (gsize i = 0; i < self->n_deferred; i++) {
    gboolean is_tied = i > 0 && !imm_value_is_less (kind, deferred[i - 1].rank, deferred[i].rank);

    for (gsize end = is_tied ? place : n_others; place < end;) {
      gsize middle = place + (end - place) / 2;

      if (imm_value_is_less (kind, deferred[i].rank,
                             imm_list_raw_slot (self, middle)->record->fields[field]))
        end = middle;
      else
        place = middle + 1;
    }
    deferred[i].place = place;
  }
  return deferred;
}

/* Room is made toward the nearer end, so this never moves more than inserting at once would have.
 */
void
imm_list_settle (const ImmList *self)
{
  if (self->n_deferred == 0)
    return;

  ImmList *list = (ImmList *) self;
  g_autofree Deferred *deferred = sort_deferred (list);
  gsize n = list->n_deferred, n_others = list->length - n, n_front = 0;

  while (n_front < n && deferred[n_front].place < n_others / 2)
    n_front++;
  list->head = (list->head - n_front) & list->mask;
  for (gsize i = 0, start = 0; i < n_front; start = deferred[i++].place) {
    move_items (list, start + i, start + n_front, deferred[i].place - start);
    *imm_list_raw_slot (list, deferred[i].place + i) = deferred[i].item;
  }
  for (gsize i = n, end = n_others; i-- > n_front; end = deferred[i].place) {
    gsize place = deferred[i].place;

    move_items (list, place + i + 1, place + n_front, end - place);
    *imm_list_raw_slot (list, place + i) = deferred[i].item;
  }
  list->n_deferred = list->n_unsettled = 0;
}

void
imm_list_push (ImmList **self, const ImmType *element, ImmValue item)
{
  imm_list_insert (self, element, imm_list_length (*self), item);
}

ImmValue
imm_list_remove (ImmList **self, gsize index)
{
  ImmList *list = make_writable (*self);
  ImmValue item = *imm_list_slot (list, index);

  list->length--;
  if (index <= list->length / 2) {
    move_items (list, 1, 0, index);
    list->head = (list->head + 1) & list->mask;
  } else {
    move_items (list, index, index + 1, list->length - index);
  }
  *self = list;
  return item;
}
