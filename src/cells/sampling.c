#include "cells/sampling.h"

#include <string.h>

#include "cells/modular-cell.h"
#include "cells/stepped-lattice.h"

static void
read_modular (ImmCellSample *sample, const ImmCellSpace *space, const ImmModularCell *cell)
{
  const ImmValue *received = imm_modular_get_values (space->model, cell).received;
  guint n = space->model->space.n_directions;

  for (guint d = 0; d < n; d++) {
    ImmModularSight sight = imm_modular_look (space, sample->place, (int) d);

    sample->inside[d] = !(sight.crossings & ~space->plan->shape.wraps) && !sight.is_masked;
    for (guint v = 0; v < space->model->n_variables; v++) {
      if (space->model->variables[v].kind != IMM_VARIABLE_STATE)
        imm_cell_sample_put (sample, (int) v, d, received[v * n + d]);
    }
  }
  sample->random.counter = cell->part.base.random.counter;
}

static void
read_buffer (ImmCellSample *sample, const ImmCellBuffer *buffer)
{
  const ImmCellShape *shape = &buffer->plan->shape;
  gint64 here = imm_cell_buffer_index (buffer, sample->place);

  for (int d = 0; d < shape->n_directions; d++) {
    const ImmCellDirection *to = &shape->directions[d];

    sample->inside[d] =
        !(imm_cell_find_crossings (sample->extents, sample->place, to) & ~shape->wraps) &&
        !imm_cell_is_masked (shape, &buffer->arrays,
                             here + imm_cell_distance (&buffer->arrays, to, sample->place[1]));
    for (int v = 0; v < shape->n_slots; v++) {
      if (shape->slots[v].kind != IMM_SLOT_STATE)
        imm_cell_sample_put (sample, v, (guint) d,
                             imm_cell_buffer_read_neighbour (buffer, v, sample->place, d));
    }
  }
  if (shape->stream != IMM_NO_PLANE)
    sample->random.counter =
        (guint64) imm_cell_buffer_get (buffer, buffer->arrays.next, shape->stream, here).integer;
}

ImmCellSample *
imm_cell_reader_take_sample (const ImmCellReader *self, const gint64 place[3])
{
  const ImmCellSpace *space = self->space;
  const ImmModel *model = space->model;
  const ImmState *state = self->get_state (self->owner, imm_cell_space_find_part (space, place));
  ImmCellSample *sample = imm_cell_sample_new_unset (space->program, model, space->parameters);

  memcpy (sample->place, place, sizeof sample->place);
  memcpy (sample->extents, space->setting.size, sizeof sample->extents);
  sample->cell_size = space->setting.cell_size;
  sample->random.key = imm_cell_derive_key (&space->setting, place);
  for (int v = 0; v < (int) model->n_variables; v++)
    imm_cell_sample_put (sample, v, model->space.n_directions,
                         imm_cell_reader_get (self, v, place));

  if (space->form == IMM_CELL_FORM_MODULAR)
    read_modular (sample, space, (const ImmModularCell *) state);
  else if (space->step > 0)
    read_buffer (sample, imm_stepped_lattice_of (space)->buffer);
  else
    read_buffer (sample, ((const ImmEventBlockState *) state)->buffer);
  return sample;
}
