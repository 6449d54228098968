/* Memory for trees whose parts all die together. */
#pragma once

#include <glib.h>

typedef struct ImmArena ImmArena;

ImmArena *imm_arena_new (void);
void imm_arena_free (ImmArena *self);

/* Zeroed, and aligned for any of the language's structs. */
gpointer imm_arena_alloc (ImmArena *self, gsize size);
gpointer imm_arena_copy (ImmArena *self, gconstpointer data, gsize size);
const char *imm_arena_strndup (ImmArena *self, const char *text, gsize length);
const char *imm_arena_printf (ImmArena *self, const char *format, ...) G_GNUC_PRINTF (2, 3);

#define IMM_ARENA_NEW(self, Type, count) ((Type *) imm_arena_alloc (self, sizeof (Type) * (count)))

/* Copies of the elements of an array. */
gpointer imm_arena_copy_array (ImmArena *self, GArray *array);
gpointer imm_arena_copy_pointers (ImmArena *self, GPtrArray *array);
