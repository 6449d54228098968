/* Initial values for a cell space from a file: tables separated by commas, semicolons, tabs or
 * spaces, the x,y,z,value lists that --dump prints, ESRI and GRASS ASCII grids, PNG pictures, and
 * Life patterns in RLE or plain text. */
#pragma once

#include "base/diagnostics.h"
#include "base/value.h"

/* Where a raster lies on the ground. */
typedef struct {
  double origin[2];       /* east and north: of the south-west corner, */
  gboolean is_centred[2]; /* or of the middle of the cell there */
  double cell_size[2];    /* 0 if the file does not say */
  gboolean has_no_data;
  double no_data; /* may be NaN */
} ImmGridPlace;

/* A value for some or all of the cells of a space, x fastest, then y, then z. */
typedef struct {
  const ImmType *type; /* bool, int, real or an enum */
  gint64 size[3];      /* 1 for an unused axis */
  ImmValue *values;
  guint8 *given; /* per cell; 0 where the file says nothing, and the cell keeps its value */
  ImmGridPlace place;
  char *path; /* of its file, or NULL */
} ImmGrid;

/* No cell is given yet. */
ImmGrid *imm_grid_new (const ImmType *type, const gint64 size[3]);
void imm_grid_free (ImmGrid *self);

/* Reads a file for a variable of this type in a space of this size, which the caller has held to
 * the limit on cells. NULL after an error: one in a text file has its place there, and any other,
 * such as a missing file or an unfit type, is reported at `named_at`, which may be nowhere. Where
 * the file could mean two things, a warning names the choice. */
ImmGrid *imm_grid_read (const char *path, const ImmType *type, const gint64 size[3],
                        ImmSpan named_at, ImmDiagnostics *diagnostics);

/* The same for `load u from "name"`, where `named_at` is in the model's source. A model may come
 * from a stranger, so the name must lead to a grid file in or below the model's folder, and
 * messages quote nothing from a file that does not look like a grid. */
ImmGrid *imm_grid_read_for_model (const char *name, const ImmType *type, const gint64 size[3],
                                  ImmSpan named_at, ImmDiagnostics *diagnostics);
/* The width and height that a space needs for this file; slices count as rows. FALSE if the file
 * does not tell, as a list of x,y,z,value does not, or cannot be read. */
gboolean imm_grid_measure (const char *path, const ImmType *type, gint64 size[2]);
gboolean imm_grid_has_known_extension (const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmGrid, imm_grid_free)
