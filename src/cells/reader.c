#include "cells/reader.h"

#include <string.h>

#include "cells/inspection.h"
#include "cells/space-private.h"

#define ACTIVITY (-1)

ImmValue
imm_cell_space_lend_total (const ImmCellSpace *self, int variable, ImmValue total)
{
  if (self->lent_lists[variable] != NULL && total.list != NULL)
    g_ptr_array_add (self->lent_lists[variable], total.list);
  return total;
}

static void
read_parts (const ImmCellReader *self, int variable, const ImmCellBox *box, ImmCellSink sink)
{
  const ImmCellSpace *space = self->space;
  ImmCellBox parts;
  gint64 place[3];

  sink.box = box != NULL ? *box : space->whole;
  if (variable == ACTIVITY)
    memset (sink.bytes, 0, imm_box_count (&sink.box));
  else if (space->lent_lists[variable] != NULL)
    g_ptr_array_set_size (space->lent_lists[variable], 0);
  for (int axis = 0; axis < 3; axis++) {
    parts.start[axis] = sink.box.start[axis] / space->part_size[axis];
    parts.end[axis] = (sink.box.end[axis] - 1) / space->part_size[axis] + 1;
  }
  IMM_FOR_EACH_PLACE (place, &parts)
  {
    gsize part = imm_box_rank (&space->part_grid, place);
    ImmCellBox shared = imm_cell_space_get_part_box (space, part);

    if (!imm_box_clip (&shared, &sink.box))
      continue;
    if (variable == ACTIVITY)
      space->method->read_active (space, self->get_state (self->owner, part), &shared, &sink);
    else
      space->method->read (space, self->get_state (self->owner, part), variable, &shared, &sink);
  }
}

ImmValue
imm_cell_reader_get (const ImmCellReader *self, int variable, const gint64 place[3])
{
  ImmCellBox cell = imm_box_of_cell (place);
  ImmValue value = { 0 };

  imm_cell_reader_read (self, variable, &cell, &value);
  return value;
}

void
imm_cell_reader_read (const ImmCellReader *self, int variable, const ImmCellBox *box,
                      ImmValue *values)
{
  read_parts (self, variable, box, (ImmCellSink){ .values = values });
}

void
imm_cell_reader_read_bytes (const ImmCellReader *self, int variable, const ImmCellBox *box,
                            guint8 *values)
{
  read_parts (self, variable, box, (ImmCellSink){ .bytes = values });
}

void
imm_cell_reader_read_arrivals (const ImmCellReader *self, int variable, int direction,
                               const ImmCellBox *box, ImmValue *values)
{
  read_parts (self, variable, box, (ImmCellSink){ .values = values, .direction = &direction });
}

/* The last blame may be from before the run went back. */
const gint64 *
imm_cell_reader_find_fault (const ImmCellReader *self, const char *message)
{
  const ImmCellSpace *space = self->space;

  return space->blame != NULL && strstr (message, space->blame) ? space->blamed_place : NULL;
}

void
imm_cell_reader_read_active (const ImmCellReader *self, const ImmCellBox *box, guint8 *active)
{
  read_parts (self, ACTIVITY, box, (ImmCellSink){ .bytes = active });
}

ImmTime
imm_cell_reader_get_due (const ImmCellReader *self, const gint64 place[3])
{
  gsize part = imm_cell_space_find_part (self->space, place);

  return self->space->method->get_due (self->space, self->get_state (self->owner, part), place);
}

guint64
imm_cell_reader_count_evaluations (const ImmCellReader *self)
{
  guint64 total = 0;

  for (gsize part = 0; part < self->space->parts.n_parts; part++)
    total += ((const ImmPartState *) self->get_state (self->owner, part))->n_evaluations;
  return total;
}
