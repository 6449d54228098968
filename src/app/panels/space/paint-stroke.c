#include "app/panels/space/paint-stroke.h"

#include <glib/gi18n.h>
#include <math.h>

#include "dashboard/offers.h"
#include "edit/space/painting.h"

gboolean
imm_layer_can_be_painted (const ImmLayer *layer)
{
  return layer && layer->field < 0 &&
         layer->model->variables[layer->variable].kind != IMM_VARIABLE_FLOW;
}

gboolean
imm_painter_touches_run (const ImmPainter *self)
{
  const ImmFrame *frame =
      imm_runner_get_frame (imm_shown_space_get_workbench (self->shown_space)->runner);

  return frame->cycle > 0 || frame->now > 0;
}

/* All of a history's rows stand for the one line of cells. */
static ImmCellPoint
put_in_space (const ImmLattice *lattice, ImmCellPoint cell)
{
  return (ImmCellPoint){ CLAMP (cell.x, -lattice->size[0], 2 * lattice->size[0]),
                         lattice->size[1] == 1
                             ? 0
                             : CLAMP (cell.y, -lattice->size[1], 2 * lattice->size[1]) };
}

typedef struct {
  const ImmLattice *lattice;
  double value;
} Region;

/* Of a history, that is in the last row. */
static gboolean
get_present_value (const ImmLattice *lattice, ImmCellPoint cell, double *value)
{
  return cell.y >= 0 && cell.y < lattice->size[1] &&
         imm_lattice_get_value (
             lattice, cell.x, lattice->row_time > 0 ? lattice->samples.height - 1 : cell.y, value);
}

static gboolean
is_in_region (ImmCellPoint cell, gconstpointer data)
{
  const Region *region = data;
  double value;

  return get_present_value (region->lattice, cell, &value) &&
         (value == region->value || (isnan (value) && isnan (region->value)));
}

static GArray *
flood (ImmPainter *self, const ImmLattice *lattice)
{
  Region region = { lattice, 0 };

  if (lattice->size[0] * lattice->size[1] > IMM_LATTICE_MAX_SAMPLES) {
    imm_shell_toast (imm_shown_space_get_workbench (self->shown_space)->shell,
                     _ ("This space is too large to fill. Paint a rectangle instead."));
    return imm_cell_set_new ();
  }
  get_present_value (lattice, self->start, &region.value);
  return imm_cell_set_flood (self->start, lattice->size[0], lattice->size[1], lattice->is_hexagonal,
                             is_in_region, &region);
}

void
imm_painter_press (ImmPainter *self, ImmCellPoint cell, gboolean erases)
{
  const ImmLattice *lattice = imm_shown_space_get_lattice (self->shown_space);

  imm_painter_lift (self);
  self->is_down = TRUE;
  self->erases = erases;
  self->start = self->last = put_in_space (lattice, cell);
  self->cells = self->tool == IMM_TOOL_FILL ? flood (self, lattice) : imm_cell_set_new ();
  imm_painter_move (self, cell);
}

void
imm_painter_move (ImmPainter *self, ImmCellPoint cell)
{
  const ImmLattice *lattice = imm_shown_space_get_lattice (self->shown_space);

  if (!self->is_down || !lattice || self->tool == IMM_TOOL_FILL)
    return;
  cell = put_in_space (lattice, cell);
  if (self->tool != IMM_TOOL_BRUSH)
    g_array_set_size (self->cells, 0);
  if (self->tool == IMM_TOOL_BRUSH || self->tool == IMM_TOOL_LINE)
    imm_cell_set_add_line (self->cells, self->tool == IMM_TOOL_LINE ? self->start : self->last,
                           cell, self->width);
  else
    imm_cell_set_add_rectangle (self->cells, self->start, cell);
  imm_cell_set_clip (self->cells, lattice->size[0], lattice->size[1]);
  self->last = cell;
}

static void
paint_run (ImmPainter *self, const ImmLayer *layer, const char *value, const GArray *cells,
           gint64 z)
{
  ImmWorkbench *workbench = imm_shown_space_get_workbench (self->shown_space);
  g_autofree char *variable =
      imm_offers_name_member (imm_selection_get_shown (workbench->selection),
                              layer->model->variables[layer->variable].name);
  g_autofree char *statement =
      imm_spell_paint (variable, layer->model->space.n_dimensions, value, cells, z);
  g_auto (GStrv) sides = g_strsplit (statement, " = ", 2);

  imm_session_change_parameter (imm_runner_get_session (workbench->runner), IMM_TIME_NOW, sides[0],
                                sides[1]);
}

/* Checking the text may change the layer. */
static gboolean
paint_text (ImmPainter *self, const char *value, const GArray *cells, gint64 z)
{
  const ImmProgram *program;
  const ImmModel *model = imm_shown_space_begin_edit (self->shown_space, &program);
  const ImmLayer *layer = imm_shown_space_get_layer (self->shown_space);
  GError *error = NULL;

  return model && imm_layer_can_be_painted (layer) &&
         imm_shown_space_apply (
             self->shown_space,
             imm_edit_paint (program, model, layer->variable, value, cells, z, &error), &error);
}

static gboolean
apply_stroke (ImmPainter *self, const GArray *cells)
{
  const ImmLayer *layer = imm_shown_space_get_layer (self->shown_space);
  const ImmLattice *lattice = imm_shown_space_get_lattice (self->shown_space);
  g_autofree char *value = NULL;

  if (!lattice || !imm_layer_can_be_painted (layer))
    return FALSE;
  value = self->erases ? imm_variable_spell_initial (&layer->model->variables[layer->variable])
                       : g_strdup (self->value);
  if (!imm_painter_touches_run (self))
    return paint_text (self, value, cells, lattice->slice);
  paint_run (self, layer, value, cells, lattice->slice);
  return TRUE;
}

void
imm_painter_release (ImmPainter *self)
{
  g_autoptr (GArray) cells = NULL;

  if (!self->is_down)
    return;
  cells = g_steal_pointer (&self->cells);
  self->is_down = FALSE;
  if (self->tool == IMM_TOOL_RANDOM) {
    g_autoptr (GRand) random = g_rand_new ();

    imm_cell_set_thin (cells, self->density, random);
  }
  if (cells->len > 0 && apply_stroke (self, cells))
    self->cells = g_steal_pointer (&cells);
}

void
imm_painter_lift (ImmPainter *self)
{
  self->is_down = FALSE;
  g_clear_pointer (&self->cells, g_array_unref);
}
