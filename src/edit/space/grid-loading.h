/* Taking a grid file into a space as one edit: its values, its size, and what it says of a map. */
#pragma once

#include "edit/space/painting.h"

typedef struct {
  const ImmGrid *grid;
  int variable;
  const char *name; /* relative to the model's file; NULL copies the values into the text */
  gboolean resizes;
  gboolean masks; /* cells without data become outside cells, which needs a name */
} ImmGridLoading;

ImmPatch *imm_edit_take_grid (const ImmProgram *program, const ImmModel *model,
                              const ImmGridLoading *loading, GError **error);
