/* Runs a space and makes a file or a thumbnail of it, on the run's thread. */
#pragma once

#include "draw/lattice/capture.h"

typedef struct {
  const char *space;   /* a path, as for imm_run_find_space (); may be NULL */
  const char *layer;   /* as for imm_layer_find (); may be NULL */
  const ImmShot *shot; /* NULL for the middle slice, shaded if it has terrain */
  ImmTime until;       /* IMM_TIME_NEVER runs for a hundred steps or time units */
  const ImmTheme *theme;
} ImmLatticeExport;

/* The name tells the format: .png, .svg or .pdf for the end of the run, and .gif for all of it. A
 * run-time error or a cancellation is an error. */
gboolean imm_lattice_export (ImmRun *run, const ImmLatticeExport *what, const char *path,
                             GError **error);

/* The values now, a line for each row of each slice, as the grid readers take them back. */
GString *imm_layer_write_csv (const ImmLayer *layer, const ImmCellReader *reader);

/* The values now, in the format that the name tells: .asc, .rle, or else CSV. An .asc gets a copy
 * of the loaded map's .prj beside it, if there is one. */
gboolean imm_layer_write_values (const ImmLayer *layer, const ImmCellReader *reader,
                                 const char *path, GError **error);

/* Runs for a moment, and gives a new image surface that the run's only space fills; NULL if it has
 * none. */
cairo_surface_t *imm_lattice_thumbnail (ImmRun *run, int width, int height);
