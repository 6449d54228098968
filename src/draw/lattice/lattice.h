/* A picture of one layer of a space at one moment: a plane of cells, or for a space of one
 * dimension its history, with time running down. It never changes once it is made, so any thread
 * may draw it. See capture.h for making one. */
#pragma once

#include "build/tree.h"
#include "draw/lattice/layer-look.h"
#include "lang/view.h"

/* The part of a plane that a lattice holds: every `stride`th cell, from (left, top) on. It is all
 * of the plane unless that is huge. */
typedef struct {
  gint64 left;
  gint64 top;
  gint64 stride;
  gint64 width;
  gint64 height;
} ImmLatticeSamples;

/* Another variable, drawn on the cells. Its arrays have an entry for each sample. */
typedef struct {
  ImmLayer layer;
  ImmShow show;
  ImmColorScale scale;
  double *values;
  guint32 *colors; /* of dots */
  guint8 *counts;
  float *drift; /* of arrows: x and y in turn */
} ImmOverlay;

typedef struct {
  ImmTree *tree; /* keeps the layer's model alive */
  ImmLayer layer;
  ImmLayerLook look;
  ImmTime now;
  ImmCellForm form;
  gboolean is_native;
  gboolean shows_active;
  gint64 size[3]; /* of the space */
  gint64 slice;

  gint64 n_columns;
  gint64 n_rows;
  double row_height; /* the distance between rows, in cell widths */
  gboolean is_hexagonal;
  gboolean can_stretch; /* a history whose rows are samples of time, and need not be square */
  ImmTime first_time;   /* of a history's top row */
  ImmTime row_time;     /* between a history's rows; 0 for a plane */

  ImmLatticeSamples samples;
  guint32 *colors; /* per sample; 0 where nothing is known */
  guint8 *members; /* the values are in one of these two */
  double *values;

  GArray *overlays;  /* ImmOverlay, lowest first */
  GPtrArray *beside; /* the ImmLattice that are shown with it */
  gboolean has_grid;
  gboolean has_fault; /* the run has stopped at an error in this cell of the space: */
  gint64 fault[3];
  gint64 solid[3]; /* the cubes along each axis if it shows all of a space (solid.h); else 0 */
} ImmLattice;

/* Without any cells yet. It takes a reference to the tree. */
ImmLattice *imm_lattice_new (const ImmTree *tree);
ImmLattice *imm_lattice_ref (const ImmLattice *self);
void imm_lattice_unref (ImmLattice *self);

static inline gsize
imm_lattice_count_samples (const ImmLattice *self)
{
  return (gsize) (self->samples.width * self->samples.height);
}

static inline gboolean
imm_lattice_is_solid (const ImmLattice *self)
{
  return self->solid[0] > 0;
}

/* The lattice itself is the first of its panes, and those beside it are the others. */
static inline guint
imm_lattice_count_panes (const ImmLattice *self)
{
  return 1 + self->beside->len;
}

static inline const ImmLattice *
imm_lattice_get_pane (const ImmLattice *self, guint pane)
{
  return pane == 0 ? self : self->beside->pdata[pane - 1];
}

/* The position of a cell among the samples, or -1 if the lattice does not hold it. */
gint64 imm_lattice_find_sample (const ImmLattice *self, gint64 column, gint64 row);
/* FALSE if the lattice does not hold that cell. */
gboolean imm_lattice_get_value (const ImmLattice *self, gint64 column, gint64 row, double *value);

/* Where a lattice lies on a surface: its top left corner, and the width of a cell. */
typedef struct {
  double x;
  double y;
  double zoom;
} ImmViewport;

/* In cell widths. */
double imm_lattice_get_width (const ImmLattice *self);
double imm_lattice_get_height (const ImmLattice *self);
/* Sets the height of the rows so that all of it has those proportions. */
void imm_lattice_stretch (ImmLattice *self, double width, double height);
/* The largest view of all of it that fits in the rectangle. */
ImmViewport imm_lattice_fit (const ImmLattice *self, double x, double y, double width,
                             double height);
/* Gives the cell at a point even if it is outside the lattice, and tells whether it is inside. */
gboolean imm_lattice_find_cell (const ImmLattice *self, ImmViewport view, double x, double y,
                                gint64 *column, gint64 *row);
void imm_lattice_locate_cell (const ImmLattice *self, ImmViewport view, gint64 column, gint64 row,
                              double *x, double *y);
/* Adds a cell's outline to the path. */
void imm_lattice_trace_cell (const ImmLattice *self, ImmViewport view, cairo_t *cr, gint64 column,
                             gint64 row);
void imm_trace_hexagon (cairo_t *cr, double x, double y, double width);

/* Sets every pixel of an ARGB32 image; those outside the lattice become transparent. */
void imm_lattice_render (const ImmLattice *self, ImmViewport view, guint32 *pixels, int width,
                         int height);

/* The distance between rows of hexagons that are 1 wide: sqrt (3) / 2. */
#define IMM_HEXAGON_PITCH 0.8660254037844386

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmLattice, imm_lattice_unref)
