/* The layout of objects, and the operations on them that only the engines need. A function that
 * changes an object takes its address, because the object may be copied or moved. */
#pragma once

#include <stdbool.h>
#include <string.h>

#include "base/value.h"

struct ImmObject {
  union {
    gsize references;
    ImmObject *next_dead; /* while it waits to be freed */
  };
  ImmTypeKind kind;
  bool holds_objects; /* in its fields, items, keys or values */
};

/* The empty text is always NULL. One that has been extended has spare room around its bytes. */
struct ImmText {
  ImmObject object;
  gsize n_bytes;
  gsize n_characters;
  gsize start;    /* of the text within `bytes` */
  gsize capacity; /* of `bytes`, not counting one for the final NUL */
  char bytes[];
};

struct ImmRecord {
  ImmObject object;
  const ImmType *type;
  ImmValue fields[];
};

/* A ring whose size is a power of two. */
struct ImmList {
  ImmObject object;
  gsize length;
  gsize head;
  gsize mask;
  /* So many of the last items, or all if there are fewer, are known to be in rising order of the
   * field `order_field`. Whatever changes or adds an item lowers it; 0 is always right. */
  guint32 n_ordered;
  gint32 order_field;
  /* The last `n_deferred` slots hold records that have not been moved to their places in that order
   * yet, so the last `n_unsettled` items cannot be read before imm_list_settle (). */
  guint32 n_deferred;
  guint32 n_unsettled;
  ImmValue items[];
};

typedef struct {
  guint64 hash; /* 0 once removed */
  ImmValue key;
  ImmValue value;
} ImmMapEntry;

/* Entries in insertion order, followed by a hash table of twice as many guint32 positions. */
struct ImmMap {
  ImmObject object;
  const ImmType *type;
  gsize length;
  gsize n_used;
  gsize capacity;
  ImmMapEntry entries[];
};

/* The bytes in all objects of the process, give or take a little for each thread. Atomic. */
extern gint64 imm_object_bytes;

/* The header is set, with one reference; the caller fills in what imm_object_get_size () reads. */
ImmObject *imm_object_new (ImmTypeKind kind, bool holds_objects, gsize size);
gsize imm_object_get_size (const ImmObject *self);
/* Frees the memory alone, after the contents have moved elsewhere. */
void imm_object_discard (ImmObject *self);
/* Frees an object whose last reference has gone. */
void imm_object_destroy (ImmObject *self);
/* Replaces a shared object with a copy that shares its contents. */
void imm_object_unshare (ImmObject **self);

static inline ImmValue
imm_retain (ImmValue object)
{
  if (object.object)
    object.object->references++;
  return object;
}

static inline void
imm_release (ImmValue object)
{
  if (object.object && --object.object->references == 0)
    imm_object_destroy (object.object);
}

/* Takes over the reference to `object`. */
static inline void
imm_replace (ImmValue *slot, ImmValue object)
{
  ImmValue old = *slot;

  *slot = object;
  imm_release (old);
}

static inline void
imm_make_writable (ImmObject **object)
{
  if (G_UNLIKELY ((*object)->references > 1))
    imm_object_unshare (object);
}

ImmText *imm_text_join (ImmText *first, ImmText *second);
/* Whether imm_text_extend () can add that many bytes without moving the text. */
gboolean imm_text_has_room (const ImmText *self, gsize n_bytes, gboolean at_front);
/* Neither text is empty. When it has to move, it takes `spare` bytes more than it needs. */
void imm_text_extend (ImmText **self, const ImmText *more, gboolean at_front, gsize spare);

/* Moves the deferred items to their places. The list's value stays the same, so it may be shared.
 */
void imm_list_settle (const ImmList *self);

/* What the slot holds now, which for an unsettled one is some other item. */
static inline ImmValue *
imm_list_raw_slot (const ImmList *self, gsize index)
{
  return (ImmValue *) &self->items[(self->head + index) & self->mask];
}

static inline ImmValue *
imm_list_slot (const ImmList *self, gsize index)
{
  if (G_UNLIKELY (index >= self->length - self->n_unsettled))
    imm_list_settle (self);
  return imm_list_raw_slot (self, index);
}

/* The slot of an item that is about to be changed. */
static inline ImmValue *
imm_list_reach (ImmList *self, gsize index)
{
  if (G_UNLIKELY (self->n_ordered >= self->length - index))
    self->n_ordered = (guint32) (self->length - index - 1);
  return imm_list_slot (self, index);
}

/* Both move the items on the nearer side of `index`. */
void imm_list_insert (ImmList **self, const ImmType *element, gsize index, ImmValue item);
ImmValue imm_list_remove (ImmList **self, gsize index);
/* For an unshared list of records with room for one more, and the `index` at which `item` belongs
 * by `order_field` among the items that are not deferred. Far from the ends, the item is deferred,
 * so that a long queue is merged now and then and not moved for each arrival. */
void imm_list_insert_lazily (ImmList **self, const ImmType *element, gsize index, ImmValue item);

/* For ints, reals, texts and enum members. */
static inline gboolean
imm_value_is_less (ImmTypeKind kind, ImmValue a, ImmValue b)
{
  if (kind == IMM_TYPE_TEXT)
    return strcmp (imm_text_get (a.text), imm_text_get (b.text)) < 0;
  return kind == IMM_TYPE_REAL ? a.real < b.real : a.integer < b.integer;
}

/* NULL for a key that is not there. */
ImmMapEntry *imm_map_find (const ImmMap *self, ImmValue key);
/* The entry with this hash, if there is exactly one. */
const ImmMapEntry *imm_map_find_only (const ImmMap *self, guint64 hash);
/* The slot of a key's value, which is zero if the key is new. The key is borrowed. */
ImmValue *imm_map_reach (ImmMap **self, const ImmType *type, ImmValue key);
/* Gives the caller the value that was removed. */
gboolean imm_map_remove (ImmMap **self, ImmValue key, ImmValue *value);

/* As imm_value_equal (), and adds the number of values compared to *work. */
gboolean imm_value_equal_counted (const ImmType *type, ImmValue a, ImmValue b, gsize *work);
