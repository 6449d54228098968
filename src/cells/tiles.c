#include "cells/tiles.h"

/* The logarithms of a tile's extents. */
static const int flat_tile[3] = { 6, 5, 0 };
static const int solid_tile[3] = { 6, 3, 2 };
G_STATIC_ASSERT (IMM_TILE_WIDTH == 1 << 6);

typedef struct {
  guint64 columns; /* 0 while it sleeps */
  guint32 rows;
  guint32 layers;
} Tile;

/* The numbers from `start` up to `end` include all that are awake. */
typedef struct {
  gint64 start;
  gint64 end;
} Range;

#define NO_RANGE ((Range){ G_MAXINT64, 0 })

/* A band is a line of tiles along x. */
struct ImmTiles {
  ImmCellBox box;
  gboolean are_all_awake;
  Range awake_bands;
  const int *tile_bits;
  gint64 n_tiles[3];
  Range *awake_in_band;
  Tile *tiles;
};

static const int *
choose_tile (const ImmCellBox *box)
{
  return imm_box_extent (box, 2) > 1 ? solid_tile : flat_tile;
}

static gint64
count_tiles (const ImmCellBox *box, int axis)
{
  return ((imm_box_extent (box, axis) - 1) >> choose_tile (box)[axis]) + 1;
}

double
imm_tiles_estimate_bytes (const ImmCellBox *box)
{
  gint64 n_tiles = count_tiles (box, 0) * count_tiles (box, 1) * count_tiles (box, 2);

  return (double) n_tiles * (sizeof (Tile) + sizeof (Range) + 2 * sizeof (ImmTileJob));
}

ImmTiles *
imm_tiles_new (const ImmCellBox *box)
{
  ImmTiles *self = g_new0 (ImmTiles, 1);
  gint64 n_bands;

  self->box = *box;
  self->tile_bits = choose_tile (box);
  for (int axis = 0; axis < 3; axis++)
    self->n_tiles[axis] = count_tiles (box, axis);
  n_bands = self->n_tiles[1] * self->n_tiles[2];
  self->tiles = g_new0 (Tile, self->n_tiles[0] * n_bands);
  self->awake_bands = NO_RANGE;
  self->awake_in_band = g_new (Range, n_bands);
  for (gint64 band = 0; band < n_bands; band++)
    self->awake_in_band[band] = NO_RANGE;
  return self;
}

void
imm_tiles_free (ImmTiles *self)
{
  g_free (self->awake_in_band);
  g_free (self->tiles);
  g_free (self);
}

static inline void
widen (Range *self, gint64 start, gint64 end)
{
  self->start = MIN (self->start, start);
  self->end = MAX (self->end, end);
}

/* Which of a tile's columns, rows or layers the box covers. */
static inline guint64
cover (const ImmTiles *self, const ImmCellBox *box, int axis, gint64 tile)
{
  gint64 origin = self->box.start[axis] + (tile << self->tile_bits[axis]);
  gint64 start = MAX (box->start[axis] - origin, 0);
  gint64 end = MIN (box->end[axis] - origin, 1 << self->tile_bits[axis]);

  return G_MAXUINT64 >> (64 - (end - start)) << start;
}

void
imm_tiles_wake (ImmTiles *self, ImmCellBox box)
{
  ImmCellBox touched;

  if (self->are_all_awake || !imm_box_clip (&box, &self->box))
    return;
  if (imm_box_count (&box) == imm_box_count (&self->box)) {
    self->are_all_awake = TRUE;
    return;
  }
  for (int axis = 0; axis < 3; axis++) {
    touched.start[axis] = (box.start[axis] - self->box.start[axis]) >> self->tile_bits[axis];
    touched.end[axis] = ((box.end[axis] - 1 - self->box.start[axis]) >> self->tile_bits[axis]) + 1;
  }
  for (gint64 z = touched.start[2]; z < touched.end[2]; z++)
    for (gint64 y = touched.start[1]; y < touched.end[1]; y++) {
      gint64 band = z * self->n_tiles[1] + y;
      guint32 rows = (guint32) cover (self, &box, 1, y),
              layers = (guint32) cover (self, &box, 2, z);

      widen (&self->awake_bands, band, band + 1);
      widen (&self->awake_in_band[band], touched.start[0], touched.end[0]);
      for (gint64 x = touched.start[0]; x < touched.end[0]; x++) {
        Tile *tile = &self->tiles[band * self->n_tiles[0] + x];
        gboolean is_at_end = x == touched.start[0] || x + 1 == touched.end[0];

        tile->columns |= is_at_end ? cover (self, &box, 0, x) : G_MAXUINT64;
        tile->rows |= rows;
        tile->layers |= layers;
      }
    }
}

gboolean
imm_tiles_are_all_awake (const ImmTiles *self)
{
  return self->are_all_awake;
}

static inline void
span (const ImmTiles *self, ImmCellBox *box, int axis, Range tiles, guint64 mask)
{
  int bits = self->tile_bits[axis];
  gint64 end = MIN (64 - __builtin_clzll (mask), 1 << bits);

  box->start[axis] = self->box.start[axis] + (tiles.start << bits) + __builtin_ctzll (mask);
  box->end[axis] = self->box.start[axis] + ((tiles.end - 1) << bits) + end;
  box->end[axis] = MIN (box->end[axis], self->box.end[axis]);
}

static gint64
take_band (ImmTiles *self, gint64 y, gint64 z, gboolean for_vectors, GArray *jobs)
{
  gint64 band = z * self->n_tiles[1] + y, n_cells = 0;
  Range awake = self->are_all_awake ? (Range){ 0, self->n_tiles[0] } : self->awake_in_band[band];
  Tile *tiles = &self->tiles[band * self->n_tiles[0]];

  for (gint64 x = awake.start; x < awake.end;) {
    gint64 first = x,
           end = MIN (awake.end, x + (for_vectors ? IMM_WIDEST_SWEEP / IMM_TILE_WIDTH : 1));
    Tile joined = self->are_all_awake ? (Tile){ G_MAXUINT64, G_MAXUINT32, G_MAXUINT32 } : tiles[x];
    ImmTileJob job;

    if (joined.columns == 0) {
      x++;
      continue;
    }
    for (; x < end && (self->are_all_awake || tiles[x].columns != 0); x++) {
      joined.rows |= tiles[x].rows;
      joined.layers |= tiles[x].layers;
      tiles[x] = (Tile){ 0 };
    }
    span (self, &job.box, 0, (Range){ first, x }, for_vectors ? G_MAXUINT64 : joined.columns);
    span (self, &job.box, 1, (Range){ y, y + 1 }, joined.rows);
    span (self, &job.box, 2, (Range){ z, z + 1 }, joined.layers);
    job.tile_width = IMM_TILE_WIDTH;
    job.changed_tiles = 0;
    g_array_append_val (jobs, job);
    n_cells += imm_box_count (&job.box);
  }
  self->awake_in_band[band] = NO_RANGE;
  return n_cells;
}

gint64
imm_tiles_take (ImmTiles *self, gboolean for_vectors, GArray *jobs)
{
  Range bands = self->awake_bands;
  gint64 n_cells = 0, across = self->n_tiles[1];

  if (self->are_all_awake)
    bands = (Range){ 0, across * self->n_tiles[2] };
  g_array_set_size (jobs, 0);
  for (gint64 band = bands.start; band < bands.end; band++)
    if (self->are_all_awake || self->awake_in_band[band].end > 0)
      n_cells += take_band (self, band % across, band / across, for_vectors, jobs);
  self->awake_bands = NO_RANGE;
  self->are_all_awake = FALSE;
  return n_cells;
}
