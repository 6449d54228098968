/* Linear probing. A removed entry leaves a hole in the order until the map is next rebuilt. */
#include "base/value-object.h"

#define SMALLEST_CAPACITY 4

static guint64
hash_key (const ImmType *type, ImmValue key)
{
  return imm_value_hash (type->key, key) << 1 | 1;
}

static inline guint32 *
get_cell (const ImmMap *self, guint64 hash, gsize step)
{
  guint32 *table = (guint32 *) (self->entries + self->capacity);

  return &table[((hash >> 1) + step) & (2 * self->capacity - 1)];
}

/* The table cell that holds the position, plus one, of a key's entry, or else the empty cell where
 * it would go. With no key, the empty cell. */
static guint32 *
probe (const ImmMap *self, guint64 hash, const ImmValue *key)
{
  for (gsize step = 0;; step++) {
    guint32 *cell = get_cell (self, hash, step);

    if (*cell == 0)
      return cell;

    const ImmMapEntry *entry = &self->entries[*cell - 1];

    if (key && entry->hash == hash && imm_value_equal (self->type->key, entry->key, *key))
      return cell;
  }
}

static ImmMapEntry *
append (ImmMap *self, ImmMapEntry entry)
{
  self->entries[self->n_used++] = entry;
  self->length++;
  *probe (self, entry.hash, NULL) = self->n_used;
  return &self->entries[self->n_used - 1];
}

/* Moves the live entries of a map, which may be NULL, into one with room to spare. */
static ImmMap *
rebuild (ImmMap *old, const ImmType *type)
{
  gsize capacity = SMALLEST_CAPACITY;

  while (capacity < 2 * imm_map_length (old))
    capacity *= 2;

  gsize table_size = 2 * capacity * sizeof (guint32);
  ImmMap *self = (ImmMap *) imm_object_new (
      IMM_TYPE_MAP, imm_type_is_object (type->key) || imm_type_is_object (type->element),
      sizeof (ImmMap) + capacity * sizeof (ImmMapEntry) + table_size);

  self->type = type;
  self->length = self->n_used = 0;
  self->capacity = capacity;
  memset (self->entries + capacity, 0, table_size);
  if (!old)
    return self;
  for (gsize i = 0; i < old->n_used; i++)
    if (old->entries[i].hash != 0)
      append (self, old->entries[i]);
  imm_object_discard (&old->object);
  return self;
}

static ImmMap *
make_writable (ImmMap *map)
{
  ImmObject *object = &map->object;

  imm_make_writable (&object);
  return (ImmMap *) object;
}

gsize
imm_map_length (const ImmMap *self)
{
  return self ? self->length : 0;
}

gboolean
imm_map_next (const ImmMap *self, gsize *cursor, ImmValue *key, ImmValue *value)
{
  while (self && *cursor < self->n_used) {
    const ImmMapEntry *entry = &self->entries[(*cursor)++];

    if (entry->hash != 0) {
      *key = entry->key;
      *value = entry->value;
      return TRUE;
    }
  }
  return FALSE;
}

ImmMapEntry *
imm_map_find (const ImmMap *self, ImmValue key)
{
  guint32 position = self ? *probe (self, hash_key (self->type, key), &key) : 0;

  return position ? (ImmMapEntry *) &self->entries[position - 1] : NULL;
}

const ImmMapEntry *
imm_map_find_only (const ImmMap *self, guint64 hash)
{
  const ImmMapEntry *found = NULL;

  for (gsize step = 0; *get_cell (self, hash, step) != 0; step++) {
    const ImmMapEntry *entry = &self->entries[*get_cell (self, hash, step) - 1];

    if (entry->hash == hash && found)
      return NULL;
    if (entry->hash == hash)
      found = entry;
  }
  return found;
}

gboolean
imm_map_lookup (const ImmMap *self, ImmValue key, ImmValue *value)
{
  const ImmMapEntry *entry = imm_map_find (self, key);

  if (entry)
    *value = entry->value;
  return entry != NULL;
}

ImmValue *
imm_map_reach (ImmMap **self, const ImmType *type, ImmValue key)
{
  guint64 hash = hash_key (type, key);

  *self = *self ? make_writable (*self) : rebuild (NULL, type);

  guint32 position = *probe (*self, hash, &key);

  if (position)
    return &(*self)->entries[position - 1].value;
  if ((*self)->n_used == (*self)->capacity)
    *self = rebuild (*self, type);
  return &append (*self, (ImmMapEntry){ hash, imm_value_ref (type->key, key), { 0 } })->value;
}

void
imm_map_set (ImmMap **self, const ImmType *type, ImmValue key, ImmValue value)
{
  ImmValue *slot = imm_map_reach (self, type, key);

  imm_value_unref (type->element, *slot);
  *slot = value;
  imm_value_unref (type->key, key);
}

/* Finds the entry's cell and leaves the table as if the entry had never been added. */
static void
unlink_entry (ImmMap *self, gsize position)
{
  guint64 hash = self->entries[position].hash;
  gsize mask = 2 * self->capacity - 1;
  gsize gap = 0;

  while (*get_cell (self, hash, gap) != position + 1)
    gap++;
  for (gsize step = gap + 1; *get_cell (self, hash, step) != 0; step++) {
    guint32 *cell = get_cell (self, hash, step);
    const guint32 *home = get_cell (self, self->entries[*cell - 1].hash, 0);

    if (((gsize) (cell - home) & mask) >= step - gap) {
      *get_cell (self, hash, gap) = *cell;
      gap = step;
    }
  }
  *get_cell (self, hash, gap) = 0;
  self->entries[position].hash = 0;
}

gboolean
imm_map_remove (ImmMap **self, ImmValue key, ImmValue *value)
{
  ImmMapEntry *entry = imm_map_find (*self, key);

  if (!entry)
    return FALSE;

  gsize position = entry - (*self)->entries;
  ImmMap *map = make_writable (*self);

  entry = &map->entries[position];
  *value = entry->value;
  unlink_entry (map, position);
  imm_value_unref (map->type->key, entry->key);
  map->length--;

  /* Keeps a walk over the entries in proportion to the length. */
  *self = map->n_used > 8 * (map->length + SMALLEST_CAPACITY) ? rebuild (map, map->type) : map;
  return TRUE;
}
