/* The life of objects. Nothing here recurses, since a value can be millions of levels deep. */
#include "base/value-object.h"

/* A thread adds its allocations to the process's total in batches of this many bytes. */
#define BATCH_BYTES 65536
#define TYPICAL_OBJECT_BYTES 48

gint64 imm_object_bytes;

static _Thread_local gint64 unreported_bytes;
static _Thread_local gint64 batch_bytes; /* 0 until the thread has reported once */

static void
report_bytes (gpointer unreported)
{
  gint64 *bytes = unreported;

  __atomic_fetch_add (&imm_object_bytes, *bytes, __ATOMIC_RELAXED);
  *bytes = 0;
}

static G_GNUC_NO_INLINE void
report_batch (void)
{
  static GPrivate report_at_exit = G_PRIVATE_INIT (report_bytes);

  g_private_set (&report_at_exit, &unreported_bytes);
  batch_bytes = BATCH_BYTES;
  report_bytes (&unreported_bytes);
}

static inline void
count_bytes (gint64 change)
{
  unreported_bytes += change;
  if (G_UNLIKELY (ABS (unreported_bytes) > batch_bytes))
    report_batch ();
}

ImmObject *
imm_object_new (ImmTypeKind kind, bool holds_objects, gsize size)
{
  ImmObject *self = g_malloc (size);

  *self = (ImmObject){ .references = 1, .kind = kind, .holds_objects = holds_objects };
  count_bytes ((gint64) size);
  return self;
}

gsize
imm_object_get_size (const ImmObject *self)
{
  ImmValue value = { .object = (ImmObject *) self };

  switch (self->kind) {
  case IMM_TYPE_TEXT:
    return sizeof (ImmText) + value.text->capacity + 1;
  case IMM_TYPE_RECORD:
    return sizeof (ImmRecord) + value.record->type->n_fields * sizeof (ImmValue);
  case IMM_TYPE_LIST:
    return sizeof (ImmList) + (value.list->mask + 1) * sizeof (ImmValue);
  default:
    return sizeof (ImmMap) + value.map->capacity * (sizeof (ImmMapEntry) + 2 * sizeof (guint32));
  }
}

void
imm_object_discard (ImmObject *self)
{
  count_bytes (-(gint64) imm_object_get_size (self));
  g_free (self);
}

/* Steps through the objects that an object holds. Start with *cursor at 0; NULL is the end. */
static inline ImmObject **
next_child (ImmObject *self, gsize *cursor)
{
  ImmValue parent = { .object = self };

  if (!self->holds_objects)
    return NULL;
  if (self->kind == IMM_TYPE_LIST)
    return *cursor < parent.list->length ? &imm_list_raw_slot (parent.list, (*cursor)++)->object
                                         : NULL;
  if (self->kind == IMM_TYPE_RECORD) {
    const ImmType *type = parent.record->type;

    for (; *cursor < type->n_fields; ++*cursor)
      if (imm_type_is_object (type->fields[*cursor].type))
        return &parent.record->fields[(*cursor)++].object;
    return NULL;
  }
  while (*cursor < 2 * parent.map->n_used) {
    ImmMapEntry *entry = &parent.map->entries[*cursor / 2];
    gboolean is_key = (*cursor)++ % 2 == 0;
    const ImmType *type = is_key ? parent.map->type->key : parent.map->type->element;

    if (entry->hash != 0 && imm_type_is_object (type))
      return is_key ? &entry->key.object : &entry->value.object;
  }
  return NULL;
}

void
imm_object_destroy (ImmObject *self)
{
  self->next_dead = NULL;
  while (self) {
    ImmObject *next = self->next_dead;
    ImmObject **child;

    for (gsize cursor = 0; (child = next_child (self, &cursor));)
      if (*child && --(*child)->references == 0) {
        (*child)->next_dead = next;
        next = *child;
      }
    imm_object_discard (self);
    self = next;
  }
}

ImmObject *
imm_object_ref (ImmObject *object)
{
  return imm_retain ((ImmValue){ .object = object }).object;
}

void
imm_object_unref (ImmObject *object)
{
  imm_release ((ImmValue){ .object = object });
}

/* The copy holds no references of its own yet. */
static ImmObject *
copy_bytes (const ImmObject *self)
{
  gsize size = imm_object_get_size (self);
  ImmObject *copy = imm_object_new (self->kind, self->holds_objects, size);

  memcpy (copy + 1, self + 1, size - sizeof (ImmObject));
  /* A clone may be read by several threads, so reading must not change it. */
  if (copy->kind == IMM_TYPE_LIST)
    imm_list_settle ((ImmList *) copy);
  return copy;
}

void
imm_object_unshare (ImmObject **self)
{
  ImmObject *copy = copy_bytes (*self);
  ImmObject **child;

  for (gsize cursor = 0; (child = next_child (copy, &cursor));)
    imm_object_ref (*child);
  (*self)->references--;
  *self = copy;
}

/* What is shared within the value stays shared within the copy. */
static void
clone_children (ImmObject *root)
{
  g_autoptr (GHashTable) copies = g_hash_table_new (NULL, NULL);
  g_autoptr (GPtrArray) unfinished = g_ptr_array_new ();

  g_ptr_array_add (unfinished, root);
  while (unfinished->len > 0) {
    ImmObject *parent = g_ptr_array_steal_index_fast (unfinished, unfinished->len - 1);
    ImmObject **child;

    for (gsize cursor = 0; (child = next_child (parent, &cursor));) {
      if (!*child)
        continue;

      gboolean is_shared = (*child)->references > 1;
      ImmObject *copy = is_shared ? imm_object_ref (g_hash_table_lookup (copies, *child)) : NULL;

      if (!copy) {
        copy = copy_bytes (*child);
        g_ptr_array_add (unfinished, copy);
        if (is_shared)
          g_hash_table_insert (copies, *child, copy);
      }
      *child = copy;
    }
  }
}

ImmValue
imm_value_clone (const ImmType *type, ImmValue value)
{
  if (!imm_type_is_object (type) || !value.object)
    return value;
  value.object = copy_bytes (value.object);
  if (value.object->holds_objects)
    clone_children (value.object);
  return value;
}

gsize
imm_value_estimate_size (const ImmType *type, ImmValue value)
{
  if (!imm_type_is_object (type) || !value.object)
    return 0;

  gsize size = imm_object_get_size (value.object);

  return value.object->holds_objects ? size + size / sizeof (ImmValue) * TYPICAL_OBJECT_BYTES / 2
                                     : size;
}

static ImmText *
allocate_text (gsize n_bytes, gsize n_characters, gsize spare)
{
  ImmText *self =
      (ImmText *) imm_object_new (IMM_TYPE_TEXT, false, sizeof (ImmText) + n_bytes + spare + 1);

  self->n_bytes = n_bytes;
  self->n_characters = n_characters;
  self->start = spare / 2;
  self->capacity = n_bytes + spare;
  self->bytes[self->start + n_bytes] = '\0';
  return self;
}

ImmText *
imm_text_new (const char *utf8)
{
  gsize n_bytes = 0;
  gsize n_characters = 0;

  for (; utf8[n_bytes]; n_bytes++)
    n_characters += (utf8[n_bytes] & 0xc0) != 0x80;
  if (n_bytes == 0)
    return NULL;

  ImmText *self = allocate_text (n_bytes, n_characters, 0);

  memcpy (self->bytes, utf8, n_bytes);
  return self;
}

const char *
imm_text_get (const ImmText *self)
{
  return self ? self->bytes + self->start : "";
}

static ImmText *
join_texts (const ImmText *first, const ImmText *second, gsize spare)
{
  ImmText *self = allocate_text (first->n_bytes + second->n_bytes,
                                 first->n_characters + second->n_characters, spare);

  memcpy (self->bytes + self->start, imm_text_get (first), first->n_bytes);
  memcpy (self->bytes + self->start + first->n_bytes, imm_text_get (second), second->n_bytes);
  return self;
}

ImmText *
imm_text_join (ImmText *first, ImmText *second)
{
  if (!first || !second)
    return imm_retain ((ImmValue){ .text = first ? first : second }).text;
  return join_texts (first, second, 0);
}

gboolean
imm_text_has_room (const ImmText *self, gsize n_bytes, gboolean at_front)
{
  return self->object.references == 1 &&
         n_bytes <= (at_front ? self->start : self->capacity - self->start - self->n_bytes);
}

void
imm_text_extend (ImmText **self, const ImmText *more, gboolean at_front, gsize spare)
{
  ImmText *text = *self;

  if (!imm_text_has_room (text, more->n_bytes, at_front)) {
    *self = at_front ? join_texts (more, text, spare) : join_texts (text, more, spare);
    imm_object_unref (&text->object);
    return;
  }
  if (at_front)
    text->start -= more->n_bytes;
  memcpy (text->bytes + text->start + (at_front ? 0 : text->n_bytes), imm_text_get (more),
          more->n_bytes);
  text->n_bytes += more->n_bytes;
  text->n_characters += more->n_characters;
  text->bytes[text->start + text->n_bytes] = '\0';
}

ImmRecord *
imm_record_new (const ImmType *type, const ImmValue *fields)
{
  gsize size = sizeof (ImmRecord) + type->n_fields * sizeof (ImmValue);
  ImmRecord *self = (ImmRecord *) imm_object_new (IMM_TYPE_RECORD, false, size);

  self->type = type;
  for (guint i = 0; i < type->n_fields; i++) {
    self->fields[i] = fields[i];
    self->object.holds_objects |= imm_type_is_object (type->fields[i].type);
  }
  return self;
}

const ImmType *
imm_record_get_type (const ImmRecord *self)
{
  return self->type;
}

ImmValue
imm_record_get (const ImmRecord *self, guint field)
{
  return self->fields[field];
}
