/* Counter-based random streams: a draw depends only on the stream's key and on its position. */
#pragma once

#include <glib.h>

typedef struct {
  guint64 key;
  guint64 counter;
} ImmRandom;

/* The key of a run's root. */
guint64 imm_random_key_from_seed (guint64 seed);
/* The keys of a named component, and of an array member or coordinate, under a parent's key. */
guint64 imm_random_key_for_name (guint64 parent, const char *name);
guint64 imm_random_key_for_index (guint64 parent, gint64 index);

/* From 0 up to, but not including, 1. */
double imm_random_unit (ImmRandom *self);
