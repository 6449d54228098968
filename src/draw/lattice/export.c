#include "draw/lattice/export.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#include "base/csv.h"
#include "base/output-file.h"
#include "base/text-file.h"
#include "draw/lattice/animation.h"
#include "draw/lattice/figure.h"
#include "formats/grid-writer.h"

#define USUAL_STEPS 100
#define MAX_FRAMES 150
#define FRAME_MILLISECONDS 70
#define LAST_FRAME_MILLISECONDS 1000
#define THUMBNAIL_MICROSECONDS 250000
#define THUMBNAIL_CYCLES 64

typedef struct {
  ImmRun *run;
  ImmLatticeCapture *camera;
  ImmShot shot;
  ImmTime step; /* 0 if the space is event-driven */
  ImmTime until;
  gboolean is_line;
} Recording;

static gboolean
start_recording (Recording *self, ImmRun *run, const ImmLatticeExport *what)
{
  const ImmInstance *instance = imm_run_find_space (run, what->space);
  const ImmCellSpace *space = instance ? imm_run_get_space (run, instance)->space : NULL;
  ImmTime unit;
  ImmLayer layer;

  if (!space || !imm_layer_find (instance->model, what->layer, &layer))
    return FALSE;
  *self = (Recording){ .run = run,
                       .camera = imm_lattice_capture_new (what->space, what->layer),
                       .shot = { .slice = imm_cell_space_get_size (space)[2] / 2,
                                 .is_shaded = imm_space_has_terrain (instance->model) },
                       .step = imm_cell_space_get_step (space),
                       .until = what->until,
                       .is_line = instance->model->space.n_dimensions == 1 };
  if (what->shot)
    self->shot = *what->shot;
  unit = self->step ? self->step : imm_run_get_program (run)->resolution;
  if (self->until == IMM_TIME_NEVER)
    self->until = MIN (unit, IMM_TIME_NEVER / (2 * USUAL_STEPS)) * USUAL_STEPS;
  /* The first values set the range of the colours. */
  imm_lattice_unref (imm_lattice_capture_take (self->camera, run, &self->shot));
  return TRUE;
}

static void
clear_recording (Recording *self)
{
  g_clear_pointer (&self->camera, imm_lattice_capture_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Recording, clear_recording)

static ImmStop
advance (Recording *self, ImmTime until, guint64 max_cycles)
{
  ImmStop stop = IMM_STOP_CYCLES;

  if (!self->is_line)
    return imm_run_advance (self->run, until, max_cycles);
  for (guint64 i = 0; i < max_cycles && stop == IMM_STOP_CYCLES; i++) {
    stop = imm_run_advance (self->run, until, 1);
    imm_lattice_capture_follow (self->camera, self->run);
  }
  return stop;
}

static ImmLattice *
capture_at (Recording *self, ImmTime time, GError **error)
{
  ImmStop stop = advance (self, time, IMM_ALL_CYCLES);

  if (stop == IMM_STOP_IDLE || stop == IMM_STOP_TIME)
    return imm_lattice_capture_take (self->camera, self->run, &self->shot);
  if (stop == IMM_STOP_ERROR)
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED,
                         imm_simulator_get_error (imm_run_get_simulator (self->run))->message);
  else
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_CANCELLED, _ ("The export was cancelled"));
  return NULL;
}

static void
add_frame (ImmAnimation **animation, const ImmLattice *lattice, const ImmTheme *theme,
           guint milliseconds)
{
  cairo_surface_t *frame;
  cairo_t *cr;
  int width, height;

  imm_lattice_measure_figure (lattice, theme, &width, &height);
  frame = cairo_image_surface_create (CAIRO_FORMAT_RGB24, width, height);
  cr = cairo_create (frame);
  imm_lattice_draw_figure (lattice, cr, theme, 1);
  cairo_destroy (cr);
  if (!*animation)
    *animation = imm_animation_new (width, height);
  imm_animation_add (*animation, frame, milliseconds);
  cairo_surface_destroy (frame);
}

static gboolean
write_animation (Recording *self, const ImmTheme *theme, const char *path, GError **error)
{
  g_autoptr (ImmAnimation) animation = NULL;
  ImmTime grain = MAX (self->step, 1);
  ImmTime interval = MAX ((self->until / grain + MAX_FRAMES - 1) / MAX_FRAMES, 1) * grain;

  for (ImmTime time = 0;; time += MIN (interval, self->until - time)) {
    g_autoptr (ImmLattice) lattice = capture_at (self, time, error);

    if (!lattice)
      return FALSE;
    add_frame (&animation, lattice, theme,
               time < self->until ? FRAME_MILLISECONDS : LAST_FRAME_MILLISECONDS);
    if (time == self->until)
      return imm_animation_write (animation, path, error);
  }
}

gboolean
imm_lattice_export (ImmRun *run, const ImmLatticeExport *what, const char *path, GError **error)
{
  g_autoptr (ImmLattice) lattice = NULL;
  g_auto (Recording) recording = { 0 };

  if (!start_recording (&recording, run, what)) {
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                         _ ("The model has no cell space with such a variable to show"));
    return FALSE;
  }
  if (imm_path_has_extension (path, "gif"))
    return write_animation (&recording, what->theme, path, error);
  lattice = capture_at (&recording, recording.until, error);
  return lattice && imm_lattice_write_figure (lattice, what->theme, path, error);
}

GString *
imm_layer_write_csv (const ImmLayer *layer, const ImmCellReader *reader)
{
  const gint64 *size = imm_cell_space_get_size (reader->space);
  g_autofree ImmValue *values = g_new (ImmValue, size[0]);
  GString *out = g_string_new (NULL);

  for (gint64 row = 0; row < size[1] * size[2]; row++) {
    gint64 y = row % size[1], z = row / size[1];

    imm_cell_reader_read (reader, layer->variable,
                          &(ImmCellBox){ { 0, y, z }, { size[0], y + 1, z + 1 } }, values);
    for (gint64 x = 0; x < size[0]; x++) {
      imm_csv_append_value (out, layer->type,
                            layer->field < 0 ? values[x]
                                             : imm_record_get (values[x].record, layer->field));
      g_string_append_c (out, x + 1 < size[0] ? ',' : '\n');
    }
  }
  return out;
}

static gboolean
write_text (const char *path, GString *text, GError **error)
{
  g_autoptr (GString) owned = text;

  return text && imm_output_write (path, IMM_OUTPUT_RESULT, owned->str, (gssize) owned->len, error);
}

gboolean
imm_layer_write_values (const ImmLayer *layer, const ImmCellReader *reader, const char *path,
                        GError **error)
{
  g_autoptr (ImmGrid) grid = NULL;
  g_autofree char *projection = NULL, *beside = NULL;

  if (!imm_path_has_extension (path, "asc rle"))
    return write_text (path, imm_layer_write_csv (layer, reader), error);
  grid = imm_layer_read_grid (layer, reader);
  if (imm_path_has_extension (path, "rle"))
    return write_text (path, imm_grid_write_rle (grid, error), error);
  projection = imm_grid_find_projection (grid);
  beside = imm_grid_name_projection (path);
  return write_text (path, imm_grid_write_raster (grid), error) &&
         (!projection || imm_output_write (beside, IMM_OUTPUT_RESULT, projection, -1, error));
}

cairo_surface_t *
imm_lattice_thumbnail (ImmRun *run, int width, int height)
{
  gint64 deadline = g_get_monotonic_time () + THUMBNAIL_MICROSECONDS;
  g_autoptr (ImmLattice) lattice = NULL;
  g_auto (Recording) recording = { 0 };
  double across, down, zoom;

  if (!start_recording (&recording, run, &(ImmLatticeExport){ .until = IMM_TIME_NEVER }))
    return NULL;
  if (recording.step == 0)
    recording.until /= 4;
  while (advance (&recording, recording.until, recording.step ? 1 : THUMBNAIL_CYCLES) ==
             IMM_STOP_CYCLES &&
         g_get_monotonic_time () < deadline)
    continue;
  lattice = imm_lattice_capture_take (recording.camera, run, &recording.shot);
  /* Only part of a history may have happened. */
  if (lattice->can_stretch) {
    lattice->n_rows = lattice->samples.height;
    imm_lattice_stretch (lattice, width, height);
  }
  across = (double) lattice->n_columns - lattice->is_hexagonal;
  down = (double) (lattice->n_rows - lattice->is_hexagonal) * lattice->row_height;
  zoom = MAX (width / MAX (across, 1), height / MAX (down, 1));
  return imm_lattice_make_image (
      lattice,
      (ImmViewport){ (width - imm_lattice_get_width (lattice) * zoom) / 2,
                     (height - imm_lattice_get_height (lattice) * zoom) / 2, zoom },
      width, height);
}
