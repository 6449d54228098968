#include "study/explore/state-store.h"

#include <string.h>

#include "base/random.h"

#define FIRST_SLOTS 64
#define SMALLEST_CHUNK 1024
#define LARGEST_CHUNK (1 << 20)

typedef struct {
  guint32 parent;
  guint32 length;
  guint8 bytes[];
} Entry;

typedef struct {
  guint32 hash;
  guint32 position; /* one more than the state's number; 0 is a free slot */
} Slot;

struct ImmStateStore {
  Slot *slots; /* open addressing, at most three quarters full */
  guint32 n_slots;
  GPtrArray *entries; /* by number; they lie in the chunks */
  GPtrArray *chunks;
  guint8 *room;
  gsize room_left;
  guint64 chunk_bytes;
};

ImmStateStore *
imm_state_store_new (void)
{
  ImmStateStore *self = g_new0 (ImmStateStore, 1);

  self->n_slots = FIRST_SLOTS;
  self->slots = g_new0 (Slot, FIRST_SLOTS);
  self->entries = g_ptr_array_new ();
  self->chunks = g_ptr_array_new_with_free_func (g_free);
  return self;
}

void
imm_state_store_free (ImmStateStore *self)
{
  g_ptr_array_unref (self->chunks);
  g_ptr_array_unref (self->entries);
  g_free (self->slots);
  g_free (self);
}

static guint32
hash_state (const GString *state)
{
  guint64 hash = state->len;

  for (gsize at = 0; at < state->len; at += sizeof (gint64)) {
    gint64 word = 0;

    memcpy (&word, state->str + at, MIN (sizeof word, state->len - at));
    hash = imm_random_key_for_index (hash, word);
  }
  return (guint32) hash;
}

static void
grow_slots (ImmStateStore *self)
{
  g_autofree Slot *old = self->slots;
  guint32 n_old = self->n_slots, mask = 2 * n_old - 1;

  self->n_slots *= 2;
  self->slots = g_new0 (Slot, self->n_slots);
  for (guint32 i = 0; i < n_old; i++) {
    guint32 at = old[i].hash & mask;

    if (old[i].position == 0)
      continue;
    while (self->slots[at].position != 0)
      at = (at + 1) & mask;
    self->slots[at] = old[i];
  }
}

static void
append_entry (ImmStateStore *self, const GString *state, guint32 parent)
{
  gsize size = sizeof (Entry) + (state->len + 3) / 4 * 4;
  Entry *entry;

  if (size > self->room_left) {
    self->room_left = MAX (CLAMP (self->chunk_bytes, SMALLEST_CHUNK, LARGEST_CHUNK), size);
    self->room = g_malloc (self->room_left);
    self->chunk_bytes += self->room_left;
    g_ptr_array_add (self->chunks, self->room);
  }
  entry = (Entry *) self->room;
  self->room += size;
  self->room_left -= size;
  entry->parent = parent;
  entry->length = (guint32) state->len;
  memcpy (entry->bytes, state->str, state->len);
  g_ptr_array_add (self->entries, entry);
}

guint32
imm_state_store_add (ImmStateStore *self, const GString *state, guint32 parent)
{
  guint32 hash = hash_state (state), mask = self->n_slots - 1, at = hash & mask;

  for (; self->slots[at].position != 0; at = (at + 1) & mask) {
    guint32 number = self->slots[at].position - 1;
    const Entry *entry = self->slots[at].hash == hash ? self->entries->pdata[number] : NULL;

    if (entry && entry->length == state->len && memcmp (entry->bytes, state->str, state->len) == 0)
      return number;
  }
  append_entry (self, state, parent);
  self->slots[at] = (Slot){ hash, self->entries->len };
  if (self->entries->len > self->n_slots / 4 * 3)
    grow_slots (self);
  return self->entries->len - 1;
}

const guint8 *
imm_state_store_get (const ImmStateStore *self, guint32 number, gsize *length)
{
  const Entry *entry = self->entries->pdata[number];

  if (length)
    *length = entry->length;
  return entry->bytes;
}

guint32
imm_state_store_get_parent (const ImmStateStore *self, guint32 number)
{
  return ((const Entry *) self->entries->pdata[number])->parent;
}

guint32
imm_state_store_count (const ImmStateStore *self)
{
  return self->entries->len;
}

guint64
imm_state_store_measure (const ImmStateStore *self)
{
  return self->chunk_bytes + (guint64) self->n_slots * sizeof (Slot) +
         ((guint64) sizeof (Entry *) << g_bit_storage (self->entries->len));
}
