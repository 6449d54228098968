#include "cells/configure.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/system.h"
#include "cells/buffer.h"
#include "cells/evaluator.h"
#include "cells/initial-values.h"
#include "cells/tiles.h"

/* Keeps every index within 32 bits, and every extent within what vector code takes. */
#define MOST_PLACES IMM_SWEEP_EXTENT

/* Roughly what is needed beyond the planes. */
#define BYTES_PER_SCHEDULED_CELL 40
#define BYTES_PER_BLOCK 8192
#define BYTES_PER_HALO_PIECE 160
#define BYTES_PER_MODULAR_CELL 400
#define BYTES_PER_LINK 64

static gboolean
evaluate (const ImmCellSpace *space, const ImmFunction *function, ImmValue *value,
          ImmDiagnostics *diagnostics)
{
  return imm_vm_evaluate (imm_cell_evaluator_get_vm (space->evaluator), function, space->parameters,
                          value, diagnostics);
}

static ImmSpan
get_size_span (const ImmCellSpace *space)
{
  const ImmSpace *about = &space->model->space;
  ImmSpan span = about->size[0]->span, last = about->size[about->n_dimensions - 1]->span;

  if (last.source == span.source && last.end > span.end)
    span.end = last.end;
  return span;
}

static gboolean
read_size (ImmCellSpace *space, const ImmLimits *limits, ImmDiagnostics *diagnostics)
{
  const ImmSpace *about = &space->model->space;
  gint64 *size = space->setting.size, n_cells = 1;

  for (guint axis = 0; axis < 3; axis++) {
    ImmValue extent = { .integer = 1 };

    if (axis < about->n_dimensions && !evaluate (space, about->size[axis], &extent, diagnostics))
      return FALSE;
    if (extent.integer < 1) {
      imm_diagnostics_error (diagnostics, about->size[axis]->span,
                             _ ("The size of a space must be at least 1, but this is %lld."),
                             (long long) extent.integer);
      return FALSE;
    }
    space->whole.end[axis] = size[axis] = extent.integer;
    if (__builtin_mul_overflow (n_cells, size[axis], &n_cells) || n_cells > limits->cells) {
      imm_diagnostics_error (diagnostics, get_size_span (space),
                             _ ("This space is too large: it has more than %lld cells. The limit "
                                "“cells” allows more."),
                             (long long) limits->cells);
      return FALSE;
    }
  }
  if (about->neighbourhood == IMM_NEIGHBOURS_HEX && about->borders[1] == IMM_BORDER_WRAP &&
      size[1] % 2) {
    imm_diagnostics_error (diagnostics, get_size_span (space),
                           _ ("Hexagons wrap round only if the height is even, but it is "
                              "%lld."),
                           (long long) size[1]);
    return FALSE;
  }
  return TRUE;
}

static void
cut_into_parts (ImmCellSpace *space, const ImmCellOptions *options)
{
  for (int axis = 0; axis < 3; axis++) {
    gint64 extent = space->whole.end[axis], size = extent;

    if (options->form == IMM_CELL_FORM_MODULAR)
      size = 1;
    else if (options->form == IMM_CELL_FORM_BLOCKS && axis < 2)
      size = CLAMP (options->block[axis], 1, extent);
    space->part_size[axis] = size;
    space->part_grid.end[axis] = (extent - 1) / size + 1;
  }
  space->parts.n_parts = imm_box_count (&space->part_grid);
}

/* The most pieces that a block's halo can fall into. */
static double
estimate_pieces (const ImmCellSpace *space)
{
  double n_pieces = 1;

  for (int axis = 0; axis < 3; axis++) {
    gint64 reach = space->plan->reach[axis], size = space->part_size[axis];
    gint64 each_side = (reach + size - 1) / size;

    n_pieces *= 1 + 2 * (double) each_side;
  }
  return n_pieces;
}

static double
estimate_bytes (const ImmCellSpace *space)
{
  const ImmCellShape *shape = &space->plan->shape;
  ImmCellBox part = imm_cell_space_get_part_box (space, 0);
  gboolean is_shared = shape->is_stepped && space->form != IMM_CELL_FORM_MODULAR;
  double whole = space->parts.n_parts > 1 || is_shared
                     ? imm_cell_buffer_estimate_bytes (space, &space->whole)
                     : 0;
  double each =
      BYTES_PER_MODULAR_CELL + (double) shape->n_slots * shape->n_directions * BYTES_PER_LINK;

  if (space->form != IMM_CELL_FORM_MODULAR)
    each = BYTES_PER_BLOCK + estimate_pieces (space) * BYTES_PER_HALO_PIECE +
           (shape->is_stepped
                ? imm_tiles_estimate_bytes (&part)
                : imm_cell_buffer_estimate_bytes (space, &part) +
                      imm_cell_buffer_estimate_length (space, &part) * BYTES_PER_SCHEDULED_CELL);
  return whole + each * (double) space->parts.n_parts;
}

static gboolean
check_room (const ImmCellSpace *space, const ImmLimits *limits, ImmDiagnostics *diagnostics)
{
  double needed = estimate_bytes (space);
  double installed = imm_machine_get_memory ();

  if (space->parts.n_parts > (gsize) limits->components) {
    imm_diagnostics_error (diagnostics, get_size_span (space),
                           _ ("In this form the space has more than %lld components. Use the fast "
                              "form, or raise the limit “components”."),
                           (long long) limits->components);
    return FALSE;
  }
  if (needed > installed) {
    g_autofree char *amount = g_format_size ((guint64) MIN (needed, 1e19));

    imm_diagnostics_error (diagnostics, get_size_span (space),
                           _ ("This space is too large: it needs about %s of memory, which is more "
                              "than this computer has."),
                           amount);
    return FALSE;
  }
  if (imm_cell_buffer_estimate_length (space, &space->whole) > MOST_PLACES) {
    imm_diagnostics_error (
        diagnostics, get_size_span (space),
        _ ("This space is too large: with its border it has more than %d cells."), MOST_PLACES);
    return FALSE;
  }
  return TRUE;
}

static gboolean
read_duration (const ImmCellSpace *space, const ImmFunction *function, ImmTime *duration,
               ImmDiagnostics *diagnostics)
{
  ImmValue units = { .real = 1 };
  gboolean is_step = space->model->space.step != NULL;

  if (function != NULL && !evaluate (space, function, &units, diagnostics))
    return FALSE;
  if (imm_time_from_real (units.real, space->program->resolution, duration) &&
      (!is_step || (*duration > 0 && *duration != IMM_TIME_NEVER)))
    return TRUE;

  g_autofree char *spelled = imm_value_format (&imm_type_real, units, IMM_SPELL_BARE);
  imm_diagnostics_error (
      diagnostics, function != NULL ? function->span : get_size_span (space),
      is_step
          ? _ ("The step is %s, but it must be at least one tick, and within the clock's range.")
          : _ ("The delay is %s, but it must be from 0 up, and within the clock's range."),
      spelled);
  return FALSE;
}

static gboolean
read_variable (ImmCellSpace *space, int v, ImmDiagnostics *diagnostics)
{
  const ImmVariable *variable = &space->model->variables[v];
  ImmValue initial = { 0 }, quantum = { 0 };

  if (variable->kind != IMM_VARIABLE_FLOW &&
      !evaluate (space, variable->initial, &initial, diagnostics))
    return FALSE;
  imm_value_unref (variable->type, space->initial[v]);
  space->initial[v] = initial;
  if (variable->quantum == NULL || space->plan->shape.slots[v].has_local_quantum)
    return TRUE;
  if (!evaluate (space, variable->quantum, &quantum, diagnostics))
    return FALSE;
  space->quanta[v] = quantum.real;
  if (quantum.real >= 0)
    return TRUE;
  imm_diagnostics_error (diagnostics, variable->quantum->span,
                         _ ("A quantum must be a number from 0 up."));
  return FALSE;
}

static gboolean
read_port_place (const ImmCellSpace *space, const ImmPort *port, ImmPortPlace *fixed,
                 gboolean is_input, ImmDiagnostics *diagnostics)
{
  g_autofree char *spelled = NULL;

  fixed->is_set = port->place[0] != NULL;
  for (int axis = 0; axis < 3 && port->place[axis] != NULL; axis++) {
    ImmValue coordinate;

    if (!evaluate (space, port->place[axis], &coordinate, diagnostics))
      return FALSE;
    fixed->place[axis] = coordinate.integer;
  }
  if (imm_box_contains (&space->whole, fixed->place) ||
      (is_input && imm_cell_input_fits_border (space, port->variable, fixed->place)))
    return TRUE;
  spelled = imm_cell_space_spell_place (space, fixed->place);
  imm_diagnostics_error (diagnostics, port->node->span,
                         _ ("The port “%s” is at %s, which is outside the space."), port->name,
                         spelled);
  return FALSE;
}

/* A map's cell size takes the place of this one, once it is loaded. */
static gboolean
read_cell_size (ImmCellSpace *space, ImmDiagnostics *diagnostics)
{
  const ImmFunction *declared = space->model->space.cell_size;
  ImmValue size = { .real = 1 };

  if (space->map != NULL)
    return TRUE;
  if (declared != NULL && !evaluate (space, declared, &size, diagnostics))
    return FALSE;
  space->setting.cell_size = size.real;
  if (declared == NULL || (size.real > 0 && isfinite (size.real)))
    return TRUE;
  imm_diagnostics_error (diagnostics, declared->span,
                         _ ("A cell’s size must be a number above 0."));
  return FALSE;
}

/* All but the size. */
static gboolean
read_settings (ImmCellSpace *space, ImmDiagnostics *diagnostics)
{
  const ImmModel *model = space->model;
  gboolean is_fine = model->space.step != NULL
                         ? read_duration (space, model->space.step, &space->step, diagnostics)
                         : read_duration (space, model->space.delay, &space->delay, diagnostics);

  for (int v = 0; is_fine && v < (int) model->n_variables; v++)
    is_fine = read_variable (space, v, diagnostics);
  for (guint i = 0; is_fine && i < model->n_inputs; i++)
    is_fine =
        read_port_place (space, &model->inputs[i], &space->input_places[i], TRUE, diagnostics);
  for (guint i = 0; is_fine && i < model->n_outputs; i++)
    is_fine =
        read_port_place (space, &model->outputs[i], &space->output_places[i], FALSE, diagnostics);
  return is_fine && read_cell_size (space, diagnostics);
}

gboolean
imm_cell_configure (ImmCellSpace *space, const ImmCellOptions *options, const ImmLimits *limits,
                    ImmDiagnostics *diagnostics)
{
  space->max_unsent = limits->messages;
  if (!read_size (space, limits, diagnostics))
    return FALSE;
  cut_into_parts (space, options);
  return check_room (space, limits, diagnostics) && read_settings (space, diagnostics);
}

static const ImmPort *
find_moved_port (const ImmPort *ports, guint n_ports, const ImmPortPlace *old,
                 const ImmPortPlace *new)
{
  for (guint i = 0; i < n_ports; i++)
    if (memcmp (old[i].place, new[i].place, sizeof old[i].place) != 0)
      return &ports[i];
  return NULL;
}

static gboolean
report_alteration (const ImmCellSpace *space, const ImmCellSpace *trial,
                   ImmDiagnostics *diagnostics)
{
  const ImmModel *model = space->model;
  const ImmPort *moved =
      find_moved_port (model->inputs, model->n_inputs, space->input_places, trial->input_places);

  if (moved == NULL)
    moved = find_moved_port (model->outputs, model->n_outputs, space->output_places,
                             trial->output_places);
  if (memcmp (&space->whole, &trial->whole, sizeof space->whole) != 0)
    imm_diagnostics_error (
        diagnostics, get_size_span (space),
        _ ("That would alter the size of the lattice, which is fixed once a run has begun."));
  else if (space->step != trial->step)
    imm_diagnostics_error (
        diagnostics, model->space.step->span,
        _ ("That would alter the step of the lattice, which is fixed once a run has begun."));
  else if (moved != NULL)
    imm_diagnostics_error (
        diagnostics, moved->node->span,
        _ ("That would alter the place of the port “%s”, which is fixed once a run has begun."),
        moved->name);
  else
    return FALSE;
  return TRUE;
}

gboolean
imm_cell_space_check_parameters (const ImmCellSpace *self, const ImmValue *parameters,
                                 ImmDiagnostics *diagnostics, gboolean *alters_lattice)
{
  const ImmModel *model = self->model;
  g_autofree ImmValue *initial = g_new0 (ImmValue, model->n_variables);
  g_autofree double *quanta = g_new0 (double, model->n_variables);
  g_autofree ImmPortPlace *input_places = g_new0 (ImmPortPlace, model->n_inputs);
  g_autofree ImmPortPlace *output_places = g_new0 (ImmPortPlace, model->n_outputs);
  ImmCellSpace trial = *self;
  gboolean is_fine;

  trial.parameters = parameters;
  trial.initial = initial;
  trial.quanta = quanta;
  trial.input_places = input_places;
  trial.output_places = output_places;
  is_fine = read_size (&trial, &(ImmLimits){ .cells = G_MAXINT64 }, diagnostics) &&
            read_settings (&trial, diagnostics);
  *alters_lattice = is_fine && report_alteration (self, &trial, diagnostics);
  for (guint v = 0; v < model->n_variables; v++)
    imm_value_unref (model->variables[v].type, initial[v]);
  return is_fine && !*alters_lattice;
}

gboolean
imm_cell_space_set_parameters (ImmCellSpace *self, const ImmValue *parameters, ImmContext *context)
{
  g_autoptr (ImmDiagnostics) none = imm_diagnostics_new ();
  gboolean differs = FALSE, compares_border;
  guint64 old_border;

  for (guint i = 0; i < self->model->n_parameters; i++)
    differs |=
        !imm_value_equal (self->model->parameters[i].type, self->parameters[i], parameters[i]);
  /* A border that comes out the same keeps what inputs have put into it. */
  compares_border = differs && context != NULL && !self->has_moving_border;
  old_border = compares_border ? imm_cell_border_hash (self, context) : 0;
  self->parameters = parameters;
  imm_cell_evaluator_update_parameters (self->evaluator);
  read_settings (self, none);
  self->has_new_border = compares_border && imm_cell_border_hash (self, context) != old_border;
  self->has_new_parameters = differs && context != NULL;
  return self->has_new_parameters;
}
