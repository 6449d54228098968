/* Painting on a running space. Each cell of a stroke takes the value as it would from an input. */
#pragma once

#include "cells/cell-space.h"

typedef struct {
  int variable;
  ImmValue value;
  gint64 z;
  GArray *runs; /* ImmPaintRun inside the space, by row and column */
} ImmCellStroke;

gboolean imm_cell_stroke_covers (const ImmCellStroke *self, const gint64 place[3]);

/* For a cycle of changes: takes over an array of borrowed ImmCellStroke, or NULL for none. If there
 * are any, each part must make an external transition with an empty bag. */
void imm_cell_space_set_strokes (ImmCellSpace *self, GPtrArray *strokes);
