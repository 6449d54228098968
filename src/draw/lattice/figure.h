/* A lattice with its legend and its time, for the window, for files and for thumbnails. */
#pragma once

#include "draw/lattice/lattice.h"

/* The room that imm_lattice_draw_legend () needs, and that a history's times need on its left. */
double imm_lattice_legend_height (const ImmLattice *self, const ImmTheme *theme);
double imm_lattice_axis_width (const ImmLattice *self, const ImmTheme *theme);

/* In how many columns its panes come out largest, in a room of that size. */
guint imm_lattice_choose_columns (const ImmLattice *self, const ImmTheme *theme, double width,
                                  double height);

/* From (0, 0). */
void imm_lattice_draw_legend (const ImmLattice *self, cairo_t *cr, const ImmTheme *theme,
                              double width);
/* A history's frame and times, down to `height`. A plane has neither. */
void imm_lattice_draw_axis (const ImmLattice *self, cairo_t *cr, const ImmTheme *theme,
                            ImmViewport view, double height);

/* The cells alone, as a new image surface. */
cairo_surface_t *imm_lattice_make_image (const ImmLattice *self, ImmViewport view, int width,
                                         int height);

void imm_lattice_measure_figure (const ImmLattice *self, const ImmTheme *theme, int *width,
                                 int *height);
/* All of its panes on their background. `detail` is the number of pixels to the unit. */
void imm_lattice_draw_figure (const ImmLattice *self, cairo_t *cr, const ImmTheme *theme,
                              int detail);
/* To a PNG, SVG or PDF file. */
gboolean imm_lattice_write_figure (const ImmLattice *self, const ImmTheme *theme, const char *path,
                                   GError **error);
