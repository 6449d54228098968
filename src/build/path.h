/* Paths to components, such as "line.p[2]", "node[*].mac" and "grid.cell[3,4]". */
#pragma once

#include <glib.h>

typedef struct {
  const char *name; /* interned, or the program's */
  gboolean is_wildcard;
  guint n_indices;
  gint64 indices[3];
} ImmPathStep;

/* The ImmPathStep of a path, of which "" has none. NULL if the text is no path. */
GArray *imm_path_parse (const char *text);
