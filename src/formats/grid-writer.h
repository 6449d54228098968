/* Writes a grid in the formats of other programs, as the readers take them back. A bool is 0 or 1,
 * and a member is its number. */
#pragma once

#include "formats/grid.h"

/* An ESRI ASCII grid at the grid's place, or else of unit cells at (0, 0). Cells that are not
 * given, or hold NaN, have no data. Slices go one below the other. */
GString *imm_grid_write_raster (const ImmGrid *self);
/* The coordinate system in the .prj file beside the grid's file. NULL if there is none. */
char *imm_grid_find_projection (const ImmGrid *self);
/* The name of that file, for any grid file. */
char *imm_grid_name_projection (const char *path);

/* Golly's run-length encoding. NULL, with an error, unless the grid has one slice and only the
 * states 0 to 255. */
GString *imm_grid_write_rle (const ImmGrid *self, GError **error);
