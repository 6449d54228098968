#include "base/value-object.h"

#define SMALLEST_RING 4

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
  return (ImmList *) object;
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

void
imm_list_insert (ImmList **self, const ImmType *element, gsize index, ImmValue item)
{
  ImmList *list = *self ? make_writable (*self) : NULL;

  if (!list || list->length > list->mask)
    list = grow (list, element);
  if (index < list->length / 2) {
    list->head = (list->head - 1) & list->mask;
    for (gsize i = 0; i < index; i++)
      *imm_list_slot (list, i) = *imm_list_slot (list, i + 1);
  } else {
    for (gsize i = list->length; i > index; i--)
      *imm_list_slot (list, i) = *imm_list_slot (list, i - 1);
  }
  *imm_list_slot (list, index) = item;
  list->length++;
  *self = list;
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
    for (gsize i = index; i > 0; i--)
      *imm_list_slot (list, i) = *imm_list_slot (list, i - 1);
    list->head = (list->head + 1) & list->mask;
  } else {
    for (gsize i = index; i < list->length; i++)
      *imm_list_slot (list, i) = *imm_list_slot (list, i + 1);
  }
  *self = list;
  return item;
}
