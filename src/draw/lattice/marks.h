/* What is drawn on the cells of a lattice: dots, arrows, and the ring around a cell at fault. */
#pragma once

#include "draw/lattice/lattice.h"

/* On the pixels of imm_lattice_render (). */
void imm_lattice_render_marks (const ImmLattice *self, ImmViewport view, guint32 *pixels, int width,
                               int height);
/* One line that names the overlays, centred in the width, with y as its middle. */
void imm_lattice_draw_overlay_keys (const ImmLattice *self, cairo_t *cr, const ImmTheme *theme,
                                    double y, double width);
