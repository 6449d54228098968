#include "cells/stroke.h"

#include <stdlib.h>

#include "cells/ports.h"

static int
compare_with_run (const void *key, const void *element)
{
  const gint64 *place = key;
  const ImmPaintRun *run = element;

  if (place[1] != run->y)
    return place[1] < run->y ? -1 : 1;
  return place[0] < run->x ? -1 : place[0] >= run->x + run->length;
}

gboolean
imm_cell_stroke_covers (const ImmCellStroke *self, const gint64 place[3])
{
  return place[2] == self->z && self->runs->len > 0 &&
         bsearch (place, self->runs->data, self->runs->len, sizeof (ImmPaintRun),
                  compare_with_run) != NULL;
}

void
imm_cell_space_set_strokes (ImmCellSpace *self, GPtrArray *strokes)
{
  g_clear_pointer (&self->strokes, g_ptr_array_unref);
  self->strokes = strokes;
}

void
imm_cell_inputs_add_strokes (const ImmCellSpace *space, GArray **list, const ImmCellBox *block)
{
  for (guint i = 0; space->strokes != NULL && i < space->strokes->len; i++) {
    const ImmCellStroke *stroke = space->strokes->pdata[i];

    for (guint j = 0; j < stroke->runs->len; j++) {
      const ImmPaintRun *run = &g_array_index (stroke->runs, ImmPaintRun, j);
      ImmCellInput input = { { run->x, run->y, stroke->z }, stroke->variable, stroke->value };

      for (; input.place[0] < run->x + run->length; input.place[0]++)
        if (imm_cell_block_sees (space, block, input.place))
          imm_cell_inputs_add (space, list, &input);
    }
  }
}
