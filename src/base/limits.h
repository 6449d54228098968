/* What keeps a faulty model from freezing the program or exhausting the machine. */
#pragma once

#include <glib.h>

typedef struct {
  gint64 nesting;     /* coupled models inside one another */
  gint64 recursion;   /* function calls inside one another */
  gint64 iterations;  /* loop rounds and calls in one block; a long one counts as several */
  gint64 micro_steps; /* at one instant */
  gint64 components;
  gint64 couplings; /* declared, or flattened */
  gint64 messages;  /* delivered in one cycle */
  gint64 cells;
  gint64 memory; /* bytes held in text, records, lists and maps */
  gint64 states; /* that exploring a property keeps */
} ImmLimits;

extern const ImmLimits imm_default_limits;

/* Applies "NAME=NUMBER". A name is that of a field, with "-" for "_". */
gboolean imm_limits_set (ImmLimits *self, const char *setting, GError **error);
