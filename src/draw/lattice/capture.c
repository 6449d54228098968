#include "draw/lattice/capture.h"

#include <math.h>

#include "cells/inspection.h"
#include "draw/lattice/overlays.h"
#include "draw/lattice/solid.h"
#include "draw/lattice/space-time.h"
#include "run/changes.h"

/* Of the layers on a lattice, and of those beside it. */
#define MOST_COMPANIONS 8
#define COLOR_OF_OUTSIDE 0xff9a9996U
#define ACTIVE_COLOR 0xffff3d71U
#define LIT_COLOR 0xfffffbe8U
#define SHADOW_COLOR 0xff101820U
#define RESTING_COLOR 0xff808080U

struct ImmLatticeCapture {
  char *path;
  char *layer_name;
  ImmTree *tree;            /* of the run that the rest is about */
  const ImmInstance *space; /* NULL if there is nothing to show */
  ImmLatticeSubject shown;
  ImmLatticeSubject terrain; /* without a model if there is none, or if it is the layer shown */
  ImmSpaceTime *history;
  gboolean is_beside; /* so the terrain only shades it */
  GArray *overlays;   /* ImmLatticeSubject */
  GPtrArray *beside;  /* ImmLatticeCapture */
};

ImmLatticeCapture *
imm_lattice_capture_new (const char *path, const char *layer)
{
  ImmLatticeCapture *self = g_atomic_rc_box_new0 (ImmLatticeCapture);

  self->path = g_strdup (path);
  self->layer_name = g_strdup (layer);
  self->overlays = g_array_new (FALSE, FALSE, sizeof (ImmLatticeSubject));
  self->beside = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_lattice_capture_unref);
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
  g_array_set_size (self->overlays, 0);
  g_ptr_array_set_size (self->beside, 0);
  g_clear_pointer (&self->history, imm_space_time_free);
  g_clear_pointer (&self->tree, imm_tree_unref);
}

static void
clear_camera (gpointer data)
{
  ImmLatticeCapture *self = data;

  forget_run (self);
  g_array_unref (self->overlays);
  g_ptr_array_unref (self->beside);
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
find_terrain (ImmLatticeCapture *self, ImmRun *run)
{
  g_autoptr (GArray) layers = imm_layers_list (self->space->model);

  for (guint i = 0; i < layers->len && !self->shown.look.is_terrain; i++) {
    imm_lattice_subject_aim (&self->terrain, &g_array_index (layers, ImmLayer, i), run,
                             self->space);
    if (self->terrain.look.is_terrain)
      return;
  }
  self->terrain.layer.model = NULL;
}

static void
aim (ImmLatticeCapture *self, ImmRun *run, const ImmInstance *space, const ImmLayer *layer)
{
  self->space = space;
  imm_lattice_subject_aim (&self->shown, layer, run, space);
  find_terrain (self, run);
  if (space->model->space.n_dimensions == 1)
    self->history = imm_space_time_new (layer, imm_run_get_space (run, space)->space,
                                        imm_run_get_program (run)->resolution);
}

static void
add_companion (ImmLatticeCapture *self, ImmRun *run, const ImmLayer *layer, ImmShow show)
{
  ImmLatticeSubject subject;

  if (show != IMM_SHOW_BESIDE && self->overlays->len < MOST_COMPANIONS) {
    imm_lattice_subject_aim (&subject, layer, run, self->space);
    g_array_append_val (self->overlays, subject);
  } else if (show == IMM_SHOW_BESIDE && self->beside->len < MOST_COMPANIONS) {
    ImmLatticeCapture *other = imm_lattice_capture_new (NULL, NULL);

    other->tree = imm_tree_ref (self->tree);
    other->is_beside = TRUE;
    aim (other, run, self->space, layer);
    g_ptr_array_add (self->beside, other);
  }
}

/* The layers whose views say `show`. */
static void
find_companions (ImmLatticeCapture *self, ImmRun *run)
{
  const ImmModel *model = self->space->model;

  for (int v = 0; v < (int) model->n_variables; v++) {
    ImmShow show = imm_variable_get_show (&model->variables[v]);
    g_autoptr (GArray) layers = NULL;

    if (show == IMM_SHOW_NOT || !imm_variable_can_show (model, &model->variables[v], show))
      continue;
    layers = imm_layers_list_of_variable (model, v);
    for (guint i = 0; i < layers->len; i++) {
      const ImmLayer *layer = &g_array_index (layers, ImmLayer, i);

      if (v != self->shown.layer.variable || layer->field != self->shown.layer.field ||
          show == IMM_SHOW_ARROWS)
        add_companion (self, run, layer, show);
    }
  }
}

static const ImmCellReader *
focus (ImmLatticeCapture *self, ImmRun *run)
{
  if (self->tree != imm_run_get_tree (run)) {
    const ImmInstance *space = imm_run_find_space (run, self->path);
    ImmLayer layer;

    forget_run (self);
    self->tree = imm_tree_ref (imm_run_get_tree (run));
    self->space = NULL;
    if (!space || !imm_layer_find (space->model, self->layer_name, &layer))
      return NULL;
    aim (self, run, space, &layer);
    find_companions (self, run);
  }
  return self->space ? imm_run_get_space (run, self->space) : NULL;
}

void
imm_lattice_capture_follow (ImmLatticeCapture *self, ImmRun *run)
{
  const ImmCellReader *reader = focus (self, run);

  if (!reader || !self->history)
    return;
  imm_space_time_record (self->history, reader, imm_run_get_simulator (run));
  for (guint i = 0; i < self->beside->len; i++)
    imm_lattice_capture_follow (self->beside->pdata[i], run);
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
drape (ImmLattice *lattice, const ImmLatticeSubject *shown, const guint32 *ground)
{
  for (gsize i = 0; i < imm_lattice_count_samples (lattice); i++) {
    double value = lattice->members ? lattice->members[i] : lattice->values[i];

    lattice->colors[i] =
        imm_pixel_mix (ground[i], lattice->colors[i], imm_lattice_subject_get_cover (shown, value));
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
  g_autofree double *heights = imm_lattice_read_samples (
      lattice, reader, is_draped ? &self->terrain.layer : &lattice->layer, IMM_SAMPLE_VALUES);

  if (is_draped && !self->is_beside) {
    g_autofree guint32 *ground =
        imm_lattice_subject_colorize (&self->terrain, heights, imm_lattice_count_samples (lattice));

    drape (lattice, &self->shown, ground);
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

/* A stepped space takes a stroke at its next step, but the painter must see it at once. */
static void
add_waiting_strokes (ImmLattice *lattice, const ImmRun *run, const ImmInstance *space)
{
  g_autoptr (GPtrArray) strokes = imm_run_list_waiting_strokes (run, space);
  const ImmLatticeSamples *samples = &lattice->samples;
  gboolean is_history = lattice->row_time > 0;

  for (guint i = 0; i < strokes->len && lattice->layer.field < 0; i++) {
    const ImmCellStroke *stroke = strokes->pdata[i];
    double value;

    if (stroke->variable != lattice->layer.variable || stroke->z != lattice->slice ||
        lattice->layer.type != space->model->variables[stroke->variable].type)
      continue;
    value = imm_value_get_number (lattice->layer.type, stroke->value);
    for (guint j = 0; j < stroke->runs->len; j++) {
      const ImmPaintRun *cells = &g_array_index (stroke->runs, ImmPaintRun, j);
      gint64 row = is_history ? samples->height - 1 : (cells->y - samples->top) / samples->stride;
      gint64 end = MIN (cells->x + cells->length - samples->left, samples->width * samples->stride);

      for (gint64 x = MAX (cells->x - samples->left, 0);
           x < end && row >= 0 && row < samples->height; x++) {
        gint64 sample = row * samples->width + x / samples->stride;

        if (lattice->members)
          lattice->members[sample] = (guint8) value;
        else
          lattice->values[sample] = value;
      }
    }
  }
}

static void
shoot_plane (ImmLatticeCapture *self, ImmLattice *lattice, ImmRun *run, const ImmShot *shot)
{
  const ImmCellReader *reader = imm_run_get_space (run, self->space);

  lattice->samples =
      choose_samples (lattice->size, shot->region,
                      shot->max_samples > 0 ? shot->max_samples : IMM_LATTICE_MAX_SAMPLES);
  if (imm_layer_fits_byte (&lattice->layer)) {
    lattice->members =
        imm_lattice_read_samples (lattice, reader, &lattice->layer, IMM_SAMPLE_MEMBERS);
    add_waiting_strokes (lattice, run, self->space);
    lattice->colors = colorize_members (&self->shown.look.scale, lattice->members,
                                        imm_lattice_count_samples (lattice));
  } else {
    lattice->values =
        imm_lattice_read_samples (lattice, reader, &lattice->layer, IMM_SAMPLE_VALUES);
    add_waiting_strokes (lattice, run, self->space);
    lattice->colors = imm_lattice_subject_colorize (&self->shown, lattice->values,
                                                    imm_lattice_count_samples (lattice));
  }
  lattice->look = self->shown.look;
  if (shot->is_shaded)
    add_relief (self, lattice, reader);
  for (guint i = 0; i < self->overlays->len; i++)
    imm_lattice_add_overlay (lattice, &g_array_index (self->overlays, ImmLatticeSubject, i),
                             reader);
  if (lattice->layer.model->space.mask >= 0)
    blank_outside (lattice, reader->space);
  if (shot->shows_active) {
    g_autofree guint8 *active = imm_lattice_read_samples (lattice, reader, NULL, IMM_SAMPLE_ACTIVE);

    mark_active (lattice->colors, active, imm_lattice_count_samples (lattice));
  }
}

static void
shoot_history (ImmLatticeCapture *self, ImmLattice *lattice, ImmRun *run, const ImmShot *shot)
{
  const ImmCellReader *reader = imm_run_get_space (run, self->space);
  g_autofree guint8 *known =
      imm_space_time_fill (self->history, reader, imm_run_get_simulator (run), lattice);
  gint64 width = lattice->n_columns, last = lattice->samples.height - 1;

  add_waiting_strokes (lattice, run, self->space);
  lattice->colors = imm_lattice_subject_colorize (&self->shown, lattice->values,
                                                  imm_lattice_count_samples (lattice));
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

static void
find_fault (ImmLattice *lattice, const ImmRun *run, const ImmInstance *space)
{
  const ImmRunError *error = imm_simulator_get_error (imm_run_get_simulator (run));
  const gint64 *place =
      error && (error->instance == space || imm_instance_get_parent (error->instance) == space)
          ? imm_cell_reader_find_fault (imm_run_get_space (run, space), error->message)
          : NULL;

  lattice->has_fault = place != NULL;
  if (place)
    memcpy (lattice->fault, place, sizeof lattice->fault);
}

static ImmLattice *
take_pane (ImmLatticeCapture *self, ImmRun *run, const ImmShot *shot)
{
  const ImmCellReader *reader = imm_run_get_space (run, self->space);
  const gint64 *size = imm_cell_space_get_size (reader->space);
  ImmLattice *lattice = imm_lattice_new (self->tree);

  find_fault (lattice, run, self->space);
  lattice->has_grid = imm_space_find_view_flag (self->space->model, "grid") != NULL;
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
    shoot_plane (self, lattice, run, shot);
  return lattice;
}

static void
add_panes (ImmLatticeCapture *self, ImmLattice *lattice, ImmRun *run, const ImmShot *shot)
{
  for (guint i = 0; i < self->beside->len; i++)
    g_ptr_array_add (lattice->beside, take_pane (self->beside->pdata[i], run, shot));
  if (self->space->model->space.n_dimensions == 3 &&
      imm_space_find_view_flag (self->space->model, "whole"))
    g_ptr_array_add (lattice->beside,
                     imm_solid_new (lattice, &self->shown, imm_run_get_space (run, self->space)));
}

ImmLattice *
imm_lattice_capture_take (ImmLatticeCapture *self, ImmRun *run, const ImmShot *shot)
{
  ImmLattice *lattice = focus (self, run) ? take_pane (self, run, shot) : NULL;

  if (lattice && shot->max_samples == 0)
    add_panes (self, lattice, run, shot);
  return lattice;
}
