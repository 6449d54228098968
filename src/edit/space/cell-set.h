/* Sets of cells in a plane, as the painting tools make them. A set is a GArray of ImmPaintRun that
 * are sorted by row and column and do not touch. */
#pragma once

#include "lang/model.h"

typedef struct {
  gint64 x;
  gint64 y;
} ImmCellPoint;

GArray *imm_cell_set_new (void);
/* Adds runs, which may come in any order and overlap. */
void imm_cell_set_add (GArray *self, const ImmPaintRun *runs, guint n_runs);
/* FALSE if none of those cells was in the set. */
gboolean imm_cell_set_remove (GArray *self, const GArray *other);
/* Keeps the cells from (0, 0) up to the width and height. */
void imm_cell_set_clip (GArray *self, gint64 width, gint64 height);

/* What a round brush of that width covers on its way. */
void imm_cell_set_add_line (GArray *self, ImmCellPoint from, ImmCellPoint to, int width);
void imm_cell_set_add_rectangle (GArray *self, ImmCellPoint corner, ImmCellPoint opposite);
/* Keeps each cell with that probability. */
void imm_cell_set_thin (GArray *self, double share, GRand *random);

/* FALSE for a cell outside the plane. */
typedef gboolean (*ImmCellTest) (ImmCellPoint cell, gconstpointer data);

/* The cells that pass the test and are joined to the start by their sides. */
GArray *imm_cell_set_flood (ImmCellPoint start, gint64 width, gint64 height, gboolean is_hexagonal,
                            ImmCellTest test, gconstpointer data);
