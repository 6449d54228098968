#include "cells/initial-values.h"

#include "cells/evaluator.h"

/* Further out than any space reaches, and safe to add to. */
#define FAR_AWAY (G_GINT64_CONSTANT (1) << 48)
#define CELLS_PER_JOB 4096

/* One value for a box, or a grid. */
typedef struct {
  int variable;
  const ImmType *type;
  ImmCellBox box;
  ImmValue value;
  ImmGrid *grid;
} Fill;

static void
fill_clear (gpointer data)
{
  Fill *self = data;

  imm_value_unref (self->type, self->value);
  g_clear_pointer (&self->grid, imm_grid_free);
}

static void
add_fill (ImmCellSpace *space, int variable, ImmCellBox box, ImmValue value)
{
  Fill fill = { variable, imm_cell_space_type_of (space, variable), box, value, NULL };

  if (imm_box_clip (&fill.box, &space->whole)) {
    imm_value_ref (fill.type, value);
    g_array_append_val (space->fills, fill);
  }
}

static gboolean
add_grid (ImmCellSpace *space, int variable, ImmGrid *grid)
{
  Fill fill = { variable, &imm_type_none, space->whole, { 0 }, grid };

  if (grid == NULL)
    return FALSE;
  g_array_append_val (space->fills, fill);
  if (variable == space->model->space.mask)
    space->mask = grid;
  if (grid->place.cell_size[0] > 0) {
    space->map = grid;
    space->setting.cell_size = grid->place.cell_size[0];
  }
  return TRUE;
}

static ImmCellBox
place_run (const gint64 origin[3], ImmPaintRun run)
{
  gint64 x = origin[0] + CLAMP (run.x, -FAR_AWAY, FAR_AWAY);
  gint64 y = origin[1] + CLAMP (run.y, -FAR_AWAY, FAR_AWAY);

  return (ImmCellBox){ { x, y, origin[2] },
                       { x + MIN (run.length, FAR_AWAY), y + 1, origin[2] + 1 } };
}

static void
add_rows (ImmCellSpace *space, int variable, const gint64 origin[3], const ImmList *rows)
{
  for (gsize y = 0; y < imm_list_length (rows); y++) {
    const ImmList *row = imm_list_get (rows, y).list;

    for (gsize x = 0; x < imm_list_length (row); x++)
      add_fill (space, variable, place_run (origin, (ImmPaintRun){ (gint64) x, (gint64) y, 1 }),
                imm_list_get (row, x));
  }
}

static gboolean
add_paint (ImmCellSpace *space, const ImmPaint *paint, ImmDiagnostics *diagnostics)
{
  const ImmFunction *source = paint->rows != NULL ? paint->rows : paint->value;
  ImmVm *vm = imm_cell_evaluator_get_vm (space->evaluator);
  gint64 origin[3] = { 0 };
  ImmValue value;

  if (paint->file != NULL)
    return add_grid (space, paint->variable,
                     imm_grid_read_for_model (paint->file,
                                              imm_cell_space_type_of (space, paint->variable),
                                              space->setting.size, paint->node->span, diagnostics));
  for (int axis = 0; axis < 3; axis++)
    if (paint->place[axis] != NULL) {
      if (!imm_vm_evaluate (vm, paint->place[axis], space->parameters, &value, diagnostics))
        return FALSE;
      origin[axis] = CLAMP (value.integer, -FAR_AWAY, FAR_AWAY);
    }
  if (!imm_vm_evaluate (vm, source, space->parameters, &value, diagnostics))
    return FALSE;

  if (paint->rows != NULL)
    add_rows (space, paint->variable, origin, value.list);
  else if (paint->runs == NULL)
    add_fill (space, paint->variable, space->whole, value);
  else
    for (guint i = 0; i < paint->n_runs; i++)
      add_fill (space, paint->variable, place_run (origin, paint->runs[i]), value);
  imm_value_unref (source->result, value);
  return TRUE;
}

gboolean
imm_cell_initial_prepare (ImmCellSpace *space, const ImmCellOptions *options,
                          ImmDiagnostics *diagnostics)
{
  space->fills = g_array_new (FALSE, FALSE, sizeof (Fill));
  g_array_set_clear_func (space->fills, fill_clear);

  for (guint i = 0; i < space->model->space.n_paints; i++)
    if (!add_paint (space, &space->model->space.paints[i], diagnostics))
      return FALSE;
  for (guint i = 0; i < options->n_loads; i++) {
    const ImmCellLoad *load = &options->loads[i];

    if (!add_grid (space, load->variable,
                   imm_grid_read (load->path, imm_cell_space_type_of (space, load->variable),
                                  space->setting.size, (ImmSpan){ 0 }, diagnostics)))
      return FALSE;
  }
  for (guint i = 0; i < options->n_paints; i++)
    if (!add_paint (space, &options->paints[i], diagnostics))
      return FALSE;
  return TRUE;
}

const ImmGrid *
imm_cell_initial_find_map (const ImmCellSpace *space, int variable)
{
  for (guint i = space->fills->len; i-- > 0;) {
    const Fill *fill = &g_array_index (space->fills, Fill, i);

    if (fill->variable == variable && fill->grid != NULL && fill->grid->place.cell_size[0] > 0)
      return fill->grid;
  }
  return space->map;
}

static void
apply_fill (ImmCellBuffer *buffer, const Fill *fill)
{
  gint64 place[3], rank = 0;

  IMM_FOR_EACH_PLACE (place, &fill->box)
  {
    if ((fill->grid == NULL || fill->grid->given[rank]) &&
        !imm_cell_space_is_masked (buffer->space, place))
      imm_cell_buffer_assign (buffer, fill->variable, imm_cell_buffer_index (buffer, place),
                              fill->grid != NULL ? fill->grid->values[rank] : fill->value);
    rank++;
  }
}

static void
drop_variables (const ImmCellSpace *space, const ImmValue *values)
{
  for (int v = 0; v < space->plan->shape.n_slots; v++)
    imm_value_unref (imm_cell_space_type_of (space, v), values[v]);
}

ImmValue *
imm_cell_border_evaluate (const ImmCellSpace *space, const gint64 place[3], ImmContext *context)
{
  const ImmCellFrame *frame = imm_cell_evaluator_prepare (space->evaluator, context, place);
  ImmValue *values = imm_state_variables (frame->state), nothing;
  int n_directions = space->plan->shape.n_directions;

  for (int v = 0; v < space->plan->shape.n_slots; v++)
    values[v] = imm_value_ref (imm_cell_space_type_of (space, v), space->setting.initial[v]);
  if (space->model->space.border_rule == NULL)
    return values;

  for (int d = 0; d < n_directions; d++) {
    gint64 neighbour[3];

    imm_place_go (place, &space->plan->shape.directions[d], neighbour);
    frame->inside[d] =
        imm_box_contains (&space->whole, neighbour) && !imm_cell_space_is_masked (space, neighbour);
  }
  if (imm_cell_evaluator_call (space->evaluator, IMM_BLOCK_BORDER, &nothing, context))
    return values;
  drop_variables (space, values);
  return NULL;
}

guint64
imm_cell_border_hash (const ImmCellSpace *space, ImmContext *context)
{
  const ImmCellShape *shape = &space->plan->shape;
  ImmCellBox padded = imm_box_grow (&space->whole, space->plan->reach);
  guint64 hash = 0;
  gint64 place[3];

  if (imm_border_list_fixed (space) == 0)
    return 0;
  IMM_FOR_EACH_PLACE (place, &padded)
  {
    const ImmValue *values;

    if (imm_box_contains (&space->whole, place)) {
      place[0] = space->whole.end[0] - 1;
      continue;
    }
    if (!(imm_border_list_crossings (space, place) & imm_border_list_fixed (space)))
      continue;
    values = imm_cell_border_evaluate (space, place, context);
    if (values == NULL) {
      g_clear_pointer (&context->fault.message, g_free);
      return ~hash;
    }
    for (int v = 0; v < shape->n_slots; v++)
      if (shape->slots[v].kind == IMM_SLOT_VAR)
        hash = imm_random_key_for_index (
            hash, (gint64) imm_value_hash (imm_cell_space_type_of (space, v), values[v]));
    drop_variables (space, values);
  }
  return hash;
}

gboolean
imm_cell_border_fill (ImmCellBuffer *buffer, ImmContext *context)
{
  const ImmCellSpace *space = buffer->space;
  const ImmCellShape *shape = &space->plan->shape;
  gint64 place[3];

  if (imm_border_list_fixed (space) == 0)
    return TRUE;
  IMM_FOR_EACH_PLACE (place, &buffer->padded)
  {
    const ImmValue *values;

    if (imm_box_contains (&space->whole, place)) {
      place[0] = space->whole.end[0] - 1;
      continue;
    }
    if (!(imm_border_list_crossings (space, place) & imm_border_list_fixed (space)))
      continue;
    values = imm_cell_border_evaluate (space, place, context);
    if (values == NULL)
      return FALSE;
    for (int v = 0; v < shape->n_slots; v++)
      if (shape->slots[v].kind == IMM_SLOT_VAR)
        imm_cell_buffer_assign (buffer, v, imm_cell_buffer_index (buffer, place), values[v]);
    drop_variables (space, values);
  }
  return TRUE;
}

/* A job is a stretch of the cells in the order of their ranks. */
static gint64
run_init (const ImmCellWorker *worker, gsize job, gpointer data)
{
  const ImmCellBuffer *buffer = data;
  const gint64 *size = buffer->box.end;
  gint64 rank = (gint64) job * CELLS_PER_JOB, failed = IMM_NO_FAILURE;
  gint64 end = MIN (rank + CELLS_PER_JOB, imm_box_count (&buffer->box));

  while (rank < end && failed == IMM_NO_FAILURE) {
    gint64 row = rank / size[0];
    ImmCellBox box = imm_box_of_cell ((gint64[]){ rank % size[0], row % size[1], row / size[1] });

    box.end[0] = MIN (size[0], box.start[0] + end - rank);
    failed = worker->loops->start (&buffer->arrays, &worker->frame, &box);
    rank += imm_box_extent (&box, 0);
  }
  return failed;
}

/* Each pass repeats what the ones before it have filled, corners included. */
static void
repeat_in_halo (ImmCellBuffer *buffer)
{
  const ImmCellShape *shape = &buffer->plan->shape;
  ImmCellBox filled = buffer->box;

  for (int axis = 0; axis < 3; axis++) {
    ImmCellBox slice = filled;

    if (!((shape->wraps | shape->reflects) >> axis & 1))
      continue;
    for (gint64 at = buffer->padded.start[axis]; at < buffer->padded.end[axis]; at++) {
      ImmPlaceMap map = { 0 };
      gint64 origin[3] = { 0 };

      if (at == 0) {
        at = buffer->box.end[axis] - 1;
        continue;
      }
      slice.start[axis] = origin[axis] = at;
      slice.end[axis] = at + 1;
      imm_border_fold (buffer->space, origin);
      map.shift[axis] = at - origin[axis];
      imm_cell_buffer_import (buffer, &slice, buffer, &map);
    }
    filled.start[axis] = buffer->padded.start[axis];
    filled.end[axis] = buffer->padded.end[axis];
  }
}

/* Before `init`, which may ask what is inside. */
static void
mark_outside_cells (ImmCellBuffer *buffer)
{
  guint8 *marks = buffer->arrays.now[buffer->plan->shape.mask];
  gint64 place[3];

  IMM_FOR_EACH_PLACE (place, &buffer->box)
  marks[imm_cell_buffer_index (buffer, place)] = imm_cell_space_is_masked (buffer->space, place);
  repeat_in_halo (buffer);
}

static gboolean
initialise (ImmCellBuffer *buffer, ImmContext *context)
{
  const ImmCellSpace *space = buffer->space;
  ImmCellBatch batch = {
    .func = run_init,
    .data = buffer,
    .n_jobs = (imm_box_count (&buffer->box) + CELLS_PER_JOB - 1) / CELLS_PER_JOB,
    .is_worth_sharing = TRUE,
    .arrays = &buffer->arrays,
  };

  if (space->mask != NULL)
    mark_outside_cells (buffer);
  if (!imm_cell_evaluator_run (space->evaluator, &batch, context))
    return FALSE;
  for (guint i = 0; i < space->fills->len; i++) {
    if (context->cancelled != NULL && g_atomic_int_get (context->cancelled))
      return FALSE;
    apply_fill (buffer, &g_array_index (space->fills, Fill, i));
  }
  repeat_in_halo (buffer);
  return imm_cell_border_fill (buffer, context);
}

const ImmCellBuffer *
imm_cell_initial_get (ImmCellSpace *space, ImmContext *context)
{
  if (space->start == NULL) {
    space->start = imm_cell_buffer_new (space, &space->whole, context);
    if (space->start != NULL && !initialise (space->start, context))
      g_clear_pointer (&space->start, imm_cell_buffer_free);
  }
  return space->start;
}

void
imm_cell_initial_finish (ImmCellSpace *space, gsize part)
{
  if (part + 1 == space->parts.n_parts)
    g_clear_pointer (&space->start, imm_cell_buffer_free);
}

gboolean
imm_cell_initial_make_buffer (ImmCellSpace *space, ImmEventBlockState *state, ImmContext *context)
{
  const ImmCellBuffer *start = imm_cell_initial_get (space, context);

  state->subdomain = &space->subdomains[state->part.part];
  if (start == NULL)
    return FALSE;
  if (space->parts.n_parts == 1) {
    state->buffer = g_steal_pointer (&space->start);
    return TRUE;
  }
  state->buffer = imm_cell_buffer_new (space, &state->subdomain->box, context);
  if (state->buffer == NULL)
    return FALSE;
  imm_cell_buffer_import (state->buffer, &state->buffer->padded, start, &(ImmPlaceMap){ 0 });
  imm_cell_initial_finish (space, state->part.part);
  return TRUE;
}
