#include "draw/lattice/capture.h"

#include <math.h>

#include "draw/lattice/space-time.h"

#include "run/changes.h"

#define COLOR_OF_OUTSIDE 0xff9a9996U
#define ACTIVE_COLOR 0xffff3d71U
#define LIT_COLOR 0xfffffbe8U
#define SHADOW_COLOR 0xff101820U
#define RESTING_COLOR 0xff808080U

/* A layer, and the lowest and highest values that it has been seen to hold. */
typedef struct {
  ImmLayer layer;
  ImmLayerLook look;
  double least;
  double greatest;
} Subject;

struct ImmLatticeCapture {
  char *path;
  char *layer_name;
  ImmTree *tree;            /* of the run that the rest is about */
  const ImmInstance *space; /* NULL if there is nothing to show */
  Subject shown;
  Subject terrain; /* without a model if there is none, or if it is the layer shown */
  ImmSpaceTime *history;
};

ImmLatticeCapture *
imm_lattice_capture_new (const char *path, const char *layer)
{
  ImmLatticeCapture *self = g_atomic_rc_box_new0 (ImmLatticeCapture);

  self->path = g_strdup (path);
  self->layer_name = g_strdup (layer);
  return self;
}

ImmLatticeCapture *
imm_lattice_capture_ref (ImmLatticeCapture *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
forget_run (ImmLatticeCapture *self)
{
  g_clear_pointer (&self->history, imm_space_time_free);
  g_clear_pointer (&self->tree, imm_tree_unref);
}

static void
clear_camera (gpointer data)
{
  ImmLatticeCapture *self = data;

  forget_run (self);
  g_free (self->path);
  g_free (self->layer_name);
}

void
imm_lattice_capture_unref (ImmLatticeCapture *self)
{
  g_atomic_rc_box_release_full (self, clear_camera);
}

gboolean
imm_space_has_terrain (const ImmModel *model)
{
  for (guint i = 0; i < model->n_variables; i++) {
    if (model->variables[i].view.relief)
      return TRUE;
  }
  return FALSE;
}

static void
aim (Subject *subject, const ImmLayer *layer, ImmRun *run, const ImmInstance *space)
{
  *subject = (Subject){ *layer, .least = INFINITY, .greatest = -INFINITY };
  imm_layer_get_look (layer, imm_run_get_vm (run), imm_run_get_parameters (run, space),
                      &subject->look);
}

static void
find_terrain (ImmLatticeCapture *self, ImmRun *run)
{
  g_autoptr (GArray) layers = imm_layers_list (self->space->model);

  for (guint i = 0; i < layers->len && !self->shown.look.is_terrain; i++) {
    aim (&self->terrain, &g_array_index (layers, ImmLayer, i), run, self->space);
    if (self->terrain.look.is_terrain)
      return;
  }
  self->terrain.layer.model = NULL;
}

static const ImmCellReader *
focus (ImmLatticeCapture *self, ImmRun *run)
{
  ImmLayer layer;

  if (self->tree != imm_run_get_tree (run)) {
    forget_run (self);
    self->tree = imm_tree_ref (imm_run_get_tree (run));
    self->space = imm_run_find_space (run, self->path);
    if (!self->space || !imm_layer_find (self->space->model, self->layer_name, &layer)) {
      self->space = NULL;
      return NULL;
    }
    aim (&self->shown, &layer, run, self->space);
    find_terrain (self, run);
    if (self->space->model->space.n_dimensions == 1)
      self->history = imm_space_time_new (&layer, imm_run_get_space (run, self->space)->space,
                                          imm_run_get_program (run)->resolution);
  }
  return self->space ? imm_run_get_space (run, self->space) : NULL;
}

void
imm_lattice_capture_follow (ImmLatticeCapture *self, ImmRun *run)
{
  const ImmCellReader *reader = focus (self, run);

  if (reader && self->history)
    imm_space_time_record (self->history, reader, imm_run_get_simulator (run));
}

static gsize
count_samples (const ImmLattice *lattice)
{
  return (gsize) (lattice->samples.width * lattice->samples.height);
}

static ImmLatticeSamples
choose_samples (const gint64 size[3], ImmCellBox region, gint64 max_samples)
{
  gint64 extent[2], stride = 1;

  for (int axis = 0; axis < 2; axis++) {
    gboolean is_whole =
        size[0] * size[1] <= IMM_LATTICE_MAX_SAMPLES || region.end[axis] <= region.start[axis];

    region.start[axis] = is_whole ? 0 : CLAMP (region.start[axis], 0, size[axis] - 1);
    extent[axis] =
        (is_whole ? size[axis] : CLAMP (region.end[axis], 1, size[axis])) - region.start[axis];
  }
  while (((extent[0] - 1) / stride + 1) * ((extent[1] - 1) / stride + 1) > max_samples)
    stride++;
  return (ImmLatticeSamples){ region.start[0], region.start[1], stride,
                              (extent[0] - 1) / stride + 1, (extent[1] - 1) / stride + 1 };
}

typedef enum {
  READ_VALUES,
  READ_MEMBERS,
  READ_ACTIVE,
} Reading;

/* An array with a double or a byte for each sample of a plane. */
static gpointer
read_samples (const ImmLattice *lattice, const ImmCellReader *reader, const ImmLayer *layer,
              Reading reading)
{
  const ImmLatticeSamples *samples = &lattice->samples;
  gsize item = reading == READ_VALUES ? sizeof (double) : 1;
  gint64 length = (samples->width - 1) * samples->stride + 1;
  guint8 *all = g_malloc_n (count_samples (lattice), item);
  g_autofree guint8 *dense = samples->stride > 1 ? g_malloc_n (length, item) : NULL;

  for (gint64 row = 0; row < samples->height; row++) {
    gint64 y = samples->top + row * samples->stride;
    ImmCellBox box = { { samples->left, y, lattice->slice },
                       { samples->left + length, y + 1, lattice->slice + 1 } };
    guint8 *line = all + row * samples->width * item, *into = dense ? dense : line;

    if (reading == READ_VALUES)
      imm_layer_read (layer, reader, &box, (double *) into);
    else if (reading == READ_MEMBERS)
      imm_cell_reader_read_bytes (reader, layer->variable, &box, into);
    else
      imm_cell_reader_read_active (reader, &box, into);
    for (gint64 i = 0; dense && i < samples->width; i++)
      memcpy (line + i * item, dense + i * samples->stride * item, item);
  }
  return all;
}

/* A range that the view leaves open only ever grows, so that colours do not flicker. */
static guint32 *
colorize (Subject *subject, const double *values, gsize length)
{
  ImmColorScale *scale = &subject->look.scale;
  guint32 *colors = g_new (guint32, length);
  double least = subject->least, greatest = subject->greatest;

  for (gsize i = 0; !(subject->look.has_low && subject->look.has_high) && i < length; i++) {
    if (G_UNLIKELY (values[i] < least) && values[i] > -1e300)
      least = values[i];
    if (G_UNLIKELY (values[i] > greatest) && values[i] < 1e300)
      greatest = values[i];
  }
  subject->least = least;
  subject->greatest = greatest;
  if (!subject->look.has_low)
    scale->low = isfinite (least) ? least : 0;
  if (!subject->look.has_high)
    scale->high = greatest > scale->low ? greatest : scale->low + MAX (1, fabs (scale->low));
  imm_color_scale_apply (scale, values, colors, length);
  return colors;
}

static guint32 *
colorize_members (const ImmColorScale *scale, const guint8 *members, gsize length)
{
  guint32 *colors = g_new (guint32, length), palette[IMM_MAX_COLORS];
  double numbers[IMM_MAX_COLORS];

  for (int i = 0; i < IMM_MAX_COLORS; i++)
    numbers[i] = i;
  imm_color_scale_apply (scale, numbers, palette, IMM_MAX_COLORS);
  for (gsize i = 0; i < length; i++)
    colors[i] = palette[members[i]];
  return colors;
}

/* Where the layer is at its lowest the terrain shows through. */
static void
drape (ImmLattice *lattice, const guint32 *ground)
{
  const ImmColorScale *scale = &lattice->look.scale;
  gboolean is_gradient = scale->kind == IMM_SCALE_GRADIENT;
  double fade = 256 / (0.05 * (scale->high - scale->low));

  for (gsize i = 0; i < count_samples (lattice); i++) {
    double cover = is_gradient ? (lattice->values[i] - scale->low) * fade
                               : 256.0 * (lattice->colors[i] != scale->colors[0]);

    if (cover < 256)
      lattice->colors[i] = imm_pixel_mix (ground[i], lattice->colors[i], (guint32) MAX (cover, 0));
  }
}

/* How much the ground faces a light in the north-west. */
static inline double
facing (const double *heights, gint64 width, gint64 height, gint64 x, gint64 y)
{
  const double *row = heights + y * width;
  gint64 west = MAX (x - 1, 0), east = MIN (x + 1, width - 1);
  gint64 north = MAX (y - 1, 0), south = MIN (y + 1, height - 1);
  double rise =
      (row[east] - row[west]) * (east - west == 2 ? 0.5 : 1) +
      (heights[south * width + x] - heights[north * width + x]) * (south - north == 2 ? 0.5 : 1);

  return isfinite (rise) ? rise : 0;
}

/* The mean of the rises and their spread around it, from a sample of the rows. */
static void
measure_rises (const ImmLattice *lattice, const double *heights, double *mean, double *spread)
{
  gint64 width = lattice->samples.width, height = lattice->samples.height;
  double sum = 0, squares = 0, count = 0;

  for (gint64 y = 0; y < height; y += 1 + height / 128) {
    for (gint64 x = 0; x < width; x++) {
      double rise = facing (heights, width, height, x, y);

      sum += rise;
      squares += rise * rise;
      count++;
    }
  }
  *mean = sum / count;
  *spread = sqrt (MAX (squares / count - *mean * *mean, 0));
}

/* Heights come in any unit and may all slope one way, so each slope counts against the usual one.
 */
static void
shade (ImmLattice *lattice, const double *heights)
{
  gint64 width = lattice->samples.width, height = lattice->samples.height;
  double mean, spread;

  measure_rises (lattice, heights, &mean, &spread);
  if (!isfinite (spread) || spread <= 1e-6 * fabs (mean))
    return;
  for (gint64 y = 0; y < height; y++) {
    for (gint64 x = 0; x < width; x++) {
      double rise = facing (heights, width, height, x, y) - mean;
      double strength = 1 - 2 * spread / (fabs (rise) + 2 * spread);
      guint32 *color = &lattice->colors[y * width + x];

      *color = imm_pixel_mix (*color, rise > 0 ? LIT_COLOR : SHADOW_COLOR,
                              (guint32) (strength * (rise > 0 ? 170 : 230)));
    }
  }
}

static void
add_relief (ImmLatticeCapture *self, ImmLattice *lattice, const ImmCellReader *reader)
{
  gboolean is_draped = self->terrain.layer.model != NULL;
  g_autofree double *heights = read_samples (
      lattice, reader, is_draped ? &self->terrain.layer : &lattice->layer, READ_VALUES);

  if (is_draped) {
    g_autofree guint32 *ground = colorize (&self->terrain, heights, count_samples (lattice));

    drape (lattice, ground);
  }
  shade (lattice, heights);
}

static void
mark_active (guint32 *colors, const guint8 *active, gsize length)
{
  for (gsize i = 0; i < length; i++)
    colors[i] =
        imm_pixel_mix (colors[i], active[i] ? ACTIVE_COLOR : RESTING_COLOR, active[i] ? 150 : 70);
}

static void
blank_outside (const ImmLattice *lattice, const ImmCellSpace *space)
{
  const ImmLatticeSamples *samples = &lattice->samples;

  for (gint64 row = 0; row < samples->height; row++)
    for (gint64 i = 0; i < samples->width; i++)
      if (imm_cell_space_leaves_out (space, (gint64[]){ samples->left + i * samples->stride,
                                                        samples->top + row * samples->stride,
                                                        lattice->slice }))
        lattice->colors[row * samples->width + i] = COLOR_OF_OUTSIDE;
}

static void
shoot_plane (ImmLatticeCapture *self, ImmLattice *lattice, const ImmCellReader *reader,
             const ImmShot *shot)
{
  lattice->samples =
      choose_samples (lattice->size, shot->region,
                      shot->max_samples > 0 ? shot->max_samples : IMM_LATTICE_MAX_SAMPLES);
  if (imm_layer_fits_byte (&lattice->layer)) {
    lattice->members = read_samples (lattice, reader, &lattice->layer, READ_MEMBERS);
    lattice->colors =
        colorize_members (&self->shown.look.scale, lattice->members, count_samples (lattice));
  } else {
    lattice->values = read_samples (lattice, reader, &lattice->layer, READ_VALUES);
    lattice->colors = colorize (&self->shown, lattice->values, count_samples (lattice));
  }
  lattice->look = self->shown.look;
  if (shot->is_shaded)
    add_relief (self, lattice, reader);
  if (lattice->layer.model->space.mask >= 0)
    blank_outside (lattice, reader->space);
  if (shot->shows_active) {
    g_autofree guint8 *active = read_samples (lattice, reader, NULL, READ_ACTIVE);

    mark_active (lattice->colors, active, count_samples (lattice));
  }
}

static void
shoot_history (ImmLatticeCapture *self, ImmLattice *lattice, ImmRun *run, const ImmShot *shot)
{
  const ImmCellReader *reader = imm_run_get_space (run, self->space);
  g_autofree guint8 *known =
      imm_space_time_fill (self->history, reader, imm_run_get_simulator (run), lattice);
  gint64 width = lattice->n_columns, last = lattice->samples.height - 1;

  lattice->colors = colorize (&self->shown, lattice->values, count_samples (lattice));
  lattice->look = self->shown.look;
  for (gint64 row = 0; row < last; row++) {
    if (!known[row])
      memset (lattice->colors + row * width, 0, width * sizeof (guint32));
  }
  if (shot->shows_active) {
    g_autofree guint8 *active = g_malloc (width);

    imm_cell_reader_read_active (reader, NULL, active);
    mark_active (lattice->colors + last * width, active, width);
  }
}

ImmLattice *
imm_lattice_capture_take (ImmLatticeCapture *self, ImmRun *run, const ImmShot *shot)
{
  const ImmCellReader *reader = focus (self, run);
  const gint64 *size;
  ImmLattice *lattice;

  if (!reader)
    return NULL;
  size = imm_cell_space_get_size (reader->space);
  lattice = g_atomic_rc_box_new0 (ImmLattice);
  lattice->tree = imm_tree_ref (self->tree);
  lattice->layer = self->shown.layer;
  lattice->now = imm_simulator_get_moment (imm_run_get_simulator (run)).time;
  lattice->form = imm_cell_space_get_form (reader->space);
  lattice->is_native = imm_cell_space_is_native (reader->space);
  lattice->shows_active = shot->shows_active;
  memcpy (lattice->size, size, sizeof lattice->size);
  lattice->slice = CLAMP (shot->slice, 0, size[2] - 1);
  lattice->n_columns = size[0];
  lattice->n_rows = size[1];
  lattice->is_hexagonal = self->space->model->space.neighbourhood == IMM_NEIGHBOURS_HEX;
  lattice->row_height = lattice->is_hexagonal ? IMM_HEXAGON_PITCH : 1;
  if (lattice->now == 0) {
    self->shown.least = INFINITY;
    self->shown.greatest = -INFINITY;
  }
  if (self->history)
    shoot_history (self, lattice, run, shot);
  else
    shoot_plane (self, lattice, reader, shot);
  return lattice;
}
