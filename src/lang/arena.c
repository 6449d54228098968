#include "lang/arena.h"

#define FIRST_CHUNK_SIZE 1024
#define LARGEST_CHUNK_SIZE 65536

struct ImmArena {
  GPtrArray *chunks;
  char *next;
  gsize left;
  gsize chunk_size;
};

ImmArena *
imm_arena_new (void)
{
  ImmArena *self = g_new0 (ImmArena, 1);

  self->chunks = g_ptr_array_new_with_free_func (g_free);
  self->chunk_size = FIRST_CHUNK_SIZE;
  return self;
}

void
imm_arena_free (ImmArena *self)
{
  g_ptr_array_unref (self->chunks);
  g_free (self);
}

gpointer
imm_arena_alloc (ImmArena *self, gsize size)
{
  char *memory;

  size = (MAX (size, 1) + 7) & ~(gsize) 7;
  if (size > self->left) {
    self->left = MAX (size, self->chunk_size);
    self->next = g_malloc0 (self->left);
    self->chunk_size = MIN (2 * self->chunk_size, LARGEST_CHUNK_SIZE);
    g_ptr_array_add (self->chunks, self->next);
  }
  memory = self->next;
  self->next += size;
  self->left -= size;
  return memory;
}

gpointer
imm_arena_copy (ImmArena *self, gconstpointer data, gsize size)
{
  gpointer copy = imm_arena_alloc (self, size);

  return size > 0 ? memcpy (copy, data, size) : copy;
}

const char *
imm_arena_strndup (ImmArena *self, const char *text, gsize length)
{
  return memcpy (imm_arena_alloc (self, length + 1), text, length);
}

const char *
imm_arena_printf (ImmArena *self, const char *format, ...)
{
  va_list arguments;
  char *text;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  g_ptr_array_add (self->chunks, text);
  return text;
}

gpointer
imm_arena_copy_array (ImmArena *self, GArray *array)
{
  return imm_arena_copy (self, array->data, (gsize) array->len * g_array_get_element_size (array));
}

gpointer
imm_arena_copy_pointers (ImmArena *self, GPtrArray *array)
{
  return imm_arena_copy (self, array->pdata, array->len * sizeof (gpointer));
}
