/* All of a three-dimensional space as a heap of cubes, seen from above the corner where x and y are
 * largest, with z upward. A cell is clear at its lowest value, and a number is denser the higher
 * it is. */
#pragma once

#include "draw/lattice/subject.h"

/* Of the layer that the slice shows. */
ImmLattice *imm_solid_new (const ImmLattice *slice, ImmLatticeSubject *subject,
                           const ImmCellReader *reader);

/* These are the solid's parts of the functions in lattice.h. */
double imm_solid_get_width (const ImmLattice *self);
double imm_solid_get_height (const ImmLattice *self);
void imm_solid_render (const ImmLattice *self, ImmViewport view, guint32 *pixels, int width,
                       int height);
/* Those of the space and of the slice. */
void imm_solid_draw_edges (const ImmLattice *self, ImmViewport view, cairo_t *cr);
