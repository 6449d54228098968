#include "cells/buffer.h"

#include "base/system.h"

#define VECTOR_BYTES 64
#define MOST_PREFETCHED_PLANES 8
/* Rows this wide start on a vector's boundary; in narrower ones that would waste too much. */
#define ALIGNED_WIDTH 256
/* Planes start at different offsets within a page, or they would compete for the same cache sets.
 */
#define PAGE_BYTES 4096
#define STAGGER_BYTES (11 * VECTOR_BYTES)

static gsize
round_up (gsize n, gsize multiple)
{
  return (n + multiple - 1) / multiple * multiple;
}

static gsize
bytes_per_cell (const ImmCellPlan *plan)
{
  gsize bytes = 0;

  for (const ImmPlane *plane = plan->planes; plane < plan->planes + plan->n_planes; plane++)
    bytes += imm_cell_storage_get_size (plane->storage) * (plane->has_two_sides ? 2 : 1);
  return bytes;
}

double
imm_cell_buffer_estimate_length (const ImmCellSpace *space, const ImmCellBox *box)
{
  double length = 1;

  for (int axis = 0; axis < 3; axis++) {
    double extent = (double) imm_box_extent (box, axis) + 2.0 * space->plan->reach[axis];

    length *= axis == 0 && extent >= ALIGNED_WIDTH ? extent + VECTOR_BYTES : extent;
  }
  return length;
}

double
imm_cell_buffer_estimate_bytes (const ImmCellSpace *space, const ImmCellBox *box)
{
  return imm_cell_buffer_estimate_length (space, box) * (double) bytes_per_cell (space->plan);
}

/* What comes before a plane, so that the first cell after the halo is aligned. */
static gsize
measure_lead (const ImmCellBuffer *self, const ImmPlane *plane)
{
  return -(self->plan->reach[0] * imm_cell_storage_get_size (plane->storage)) % VECTOR_BYTES;
}

static gsize
measure_plane (const ImmCellBuffer *self, const ImmPlane *plane)
{
  gsize bytes =
      measure_lead (self, plane) + self->length * imm_cell_storage_get_size (plane->storage);

  return bytes < 16 * (gsize) PAGE_BYTES ? round_up (bytes, VECTOR_BYTES)
                                         : round_up (bytes, PAGE_BYTES) + STAGGER_BYTES;
}

static guint8 *
first_plane (const ImmCellBuffer *self)
{
  return self->memory + -(guintptr) self->memory % VECTOR_BYTES;
}

static ImmCellBuffer *
allocate (const ImmCellSpace *space, const ImmCellPlan *plan, const ImmCellBox *box)
{
  ImmCellBuffer *self = g_malloc0 (sizeof *self + 2 * sizeof (guint8 *) * plan->n_planes);
  gsize alignment =
      space->compact_plan->has_bytes ? VECTOR_BYTES : VECTOR_BYTES / sizeof (ImmValue);

  self->space = space;
  self->plan = plan;
  self->box = *box;
  self->padded = imm_box_grow (box, plan->reach);
  self->arrays = (ImmCellArrays){
    .setting = &space->setting,
    .now = self->sides,
    .next = self->sides + plan->n_planes,
    .corner = { self->padded.start[0], self->padded.start[1], self->padded.start[2] },
    .row = (gint64) round_up (imm_box_extent (&self->padded, 0),
                              imm_box_extent (box, 0) >= ALIGNED_WIDTH ? alignment : 1),
  };
  self->arrays.layer = self->arrays.row * imm_box_extent (&self->padded, 1);
  self->length = self->arrays.layer * imm_box_extent (&self->padded, 2);
  for (const ImmPlane *plane = plan->planes; plane < plan->planes + plan->n_planes; plane++)
    self->n_bytes += measure_plane (self, plane) * (plane->has_two_sides ? 2 : 1);
  return self;
}

static void
place_planes (ImmCellBuffer *self)
{
  const ImmCellPlan *plan = self->plan;
  guint8 *next = first_plane (self);

  for (int p = 0; p < plan->n_planes; p++) {
    self->arrays.now[p] = next + measure_lead (self, &plan->planes[p]);
    if (plan->planes[p].has_two_sides)
      next += measure_plane (self, &plan->planes[p]);
    self->arrays.next[p] = next + measure_lead (self, &plan->planes[p]);
    next += measure_plane (self, &plan->planes[p]);
  }
}

static ImmCellBuffer *
try_new (const ImmCellSpace *space, const ImmCellPlan *plan, const ImmCellBox *box)
{
  g_autofree ImmCellBuffer *self = allocate (space, plan, box);

  self->memory = imm_large_try_allocate (self->n_bytes + VECTOR_BYTES);
  if (self->memory == NULL)
    return NULL;
  place_planes (self);
  return g_steal_pointer (&self);
}

ImmCellBuffer *
imm_cell_buffer_new (const ImmCellSpace *space, const ImmCellBox *box, ImmContext *context)
{
  ImmCellBuffer *self = try_new (space, space->plan, box);

  if (self == NULL)
    imm_cell_space_fail_no_memory (space, context);
  return self;
}

static gboolean
convert_plane (const ImmCellBuffer *self, ImmCellBuffer *copy, int plane, const guint8 *from,
               guint8 *to)
{
  ImmCellStorage storage = self->plan->planes[plane].storage;
  gsize length = self->length;

  if (storage == copy->plan->planes[plane].storage) {
    memcpy (to, from, length * imm_cell_storage_get_size (storage));
  } else if (storage == IMM_STORED_BYTE) {
    for (gsize i = 0; i < length; i++)
      ((gint64 *) to)[i] = from[i];
  } else {
    for (gsize i = 0; i < length; i++) {
      if (((const guint64 *) from)[i] > G_MAXUINT8)
        return FALSE;
      to[i] = (guint8) ((const guint64 *) from)[i];
    }
  }
  return TRUE;
}

static gboolean
convert_planes (const ImmCellBuffer *self, ImmCellBuffer *copy)
{
  for (int p = 0; p < self->plan->n_planes; p++)
    if (!convert_plane (self, copy, p, self->arrays.now[p], copy->arrays.now[p]) ||
        (self->plan->planes[p].has_two_sides &&
         !convert_plane (self, copy, p, self->arrays.next[p], copy->arrays.next[p])))
      return FALSE;
  return TRUE;
}

ImmCellBuffer *
imm_cell_buffer_convert (const ImmCellBuffer *self, const ImmCellPlan *plan)
{
  ImmCellBuffer *copy = try_new (self->space, plan, &self->box);

  if (copy != NULL && !convert_planes (self, copy))
    g_clear_pointer (&copy, imm_cell_buffer_free);
  return copy;
}

static void
for_each_object (const ImmCellBuffer *self, void (*visit) (ImmValue object))
{
  const ImmCellPlan *plan = self->plan;

  for (int p = 0; p < plan->n_planes; p++)
    for (gsize i = 0; plan->planes[p].storage == IMM_STORED_OBJECT && i < self->length; i++) {
      visit (((ImmValue *) self->arrays.now[p])[i]);
      if (plan->planes[p].has_two_sides)
        visit (((ImmValue *) self->arrays.next[p])[i]);
    }
}

ImmCellBuffer *
imm_cell_buffer_copy (const ImmCellBuffer *self)
{
  const ImmCellPlan *plan = self->plan;
  ImmCellBuffer *copy = allocate (self->space, plan, &self->box);

  copy->memory = imm_large_allocate (copy->n_bytes + VECTOR_BYTES);
  place_planes (copy);
  convert_planes (self, copy);
  for_each_object (copy, self->space->setting.hold);
  return copy;
}

void
imm_cell_buffer_free (ImmCellBuffer *self)
{
  for_each_object (self, self->space->setting.drop);
  imm_large_free (self->memory, self->n_bytes + VECTOR_BYTES);
  g_free (self);
}

void
imm_cell_buffer_prefetch (const ImmCellBuffer *self, gint64 index)
{
  for (int p = 0; p < MIN (self->plan->n_planes, MOST_PREFETCHED_PLANES); p++) {
    gint64 offset = index * (gint64) imm_cell_storage_get_size (self->plan->planes[p].storage);

    __builtin_prefetch (self->arrays.now[p] + offset);
    __builtin_prefetch (self->arrays.next[p] + offset);
  }
}

static void
put_both (ImmCellBuffer *self, int plane, gint64 index, ImmValue value)
{
  if (plane == IMM_NO_PLANE)
    return;
  imm_cell_buffer_put (self, self->arrays.now, plane, index, value);
  imm_cell_buffer_put (self, self->arrays.next, plane, index, value);
}

void
imm_cell_buffer_assign (ImmCellBuffer *self, int variable, gint64 index, ImmValue value)
{
  const ImmCellSlot *slot = &self->plan->shape.slots[variable];

  put_both (self, slot->value, index, value);
  put_both (self, slot->shown, index, value);
  put_both (self, slot->forced, index, (ImmValue){ 0 });
}

/* Inlined for each storage, since a halo's columns are copied one value at a time. */
static inline __attribute__ ((always_inline)) void
copy_cells (const ImmCellBuffer *self, ImmCellStorage storage, guint8 *plane, const ImmCellBox *box,
            const ImmCellBuffer *source, const guint8 *source_plane, const ImmPlaceMap *map)
{
  gint64 size = (gint64) imm_cell_storage_get_size (storage), x = box->start[0], y = box->start[1];
  gint64 width = imm_box_extent (box, 0), height = imm_box_extent (box, 1);
  gint64 row = self->arrays.row, source_row = source->arrays.row * imm_place_map_get_sign (map, 1);
  gint64 source_step = imm_place_map_get_sign (map, 0);

  for (gint64 z = box->start[2]; z < box->end[2]; z++) {
    guint8 *to = plane + size * imm_cell_index (&self->arrays, x, y, z);
    const guint8 *from;
    gint64 origin[3];

    imm_place_map_undo (map, (gint64[]){ x, y, z }, origin);
    from = source_plane + size * imm_cell_buffer_index (source, origin);
    if (storage == IMM_STORED_OBJECT || width < 4 || source_step < 0) {
      for (gint64 i = 0; i < width; i++)
        for (gint64 j = 0; j < height; j++)
          imm_cell_store (&self->space->setting, storage, to, j * row + i,
                          imm_cell_load (storage, from, j * source_row + i * source_step));
    } else {
      for (gint64 j = 0; j < height; j++)
        memcpy (to + j * row * size, from + j * source_row * size, width * size);
    }
  }
}

static void
copy_plane (const ImmCellBuffer *self, int p, guint8 *to, const ImmCellBox *box,
            const ImmCellBuffer *source, const guint8 *from, const ImmPlaceMap *map)
{
  if (self->plan->planes[p].storage == IMM_STORED_BYTE)
    copy_cells (self, IMM_STORED_BYTE, to, box, source, from, map);
  else if (self->plan->planes[p].storage == IMM_STORED_OBJECT)
    copy_cells (self, IMM_STORED_OBJECT, to, box, source, from, map);
  else
    copy_cells (self, IMM_STORED_INT, to, box, source, from, map);
}

void
imm_cell_buffer_repeat_pending (const ImmCellBuffer *self, const ImmCellBox *box,
                                const ImmHaloPiece *piece)
{
  for (int p = 0; p < self->plan->n_planes; p++) {
    int image = imm_halo_piece_map_plane (piece, self->space, p);

    if (self->plan->planes[p].is_exchanged && image != IMM_NO_PLANE)
      copy_plane (self, p, self->arrays.next[image], box, self, self->arrays.next[p], &piece->map);
  }
}

void
imm_cell_buffer_import (ImmCellBuffer *self, const ImmCellBox *box, const ImmCellBuffer *source,
                        const ImmPlaceMap *map)
{
  for (int p = 0; p < self->plan->n_planes; p++) {
    copy_plane (self, p, self->arrays.now[p], box, source, source->arrays.now[p], map);
    if (self->plan->planes[p].has_two_sides)
      copy_plane (self, p, self->arrays.next[p], box, source, source->arrays.now[p], map);
  }
}

ImmValue
imm_cell_buffer_read_neighbour (const ImmCellBuffer *self, int variable, const gint64 place[3],
                                int direction)
{
  const ImmCellShape *shape = &self->plan->shape;
  const ImmCellSlot *slot = &shape->slots[variable];
  const ImmCellDirection *to = &shape->directions[direction];
  gboolean is_var = slot->kind == IMM_SLOT_VAR;
  gint64 here = imm_cell_buffer_index (self, place);

  if (slot->arrivals != IMM_NO_PLANE)
    return imm_cell_buffer_get (self, self->arrays.now, slot->arrivals + direction, here);
  if (imm_cell_sees_itself (shape, &self->arrays, slot, place, here, to))
    return imm_cell_buffer_get (self, self->arrays.now,
                                is_var ? slot->shown : slot->value + direction, here);
  return imm_cell_buffer_get (self, self->arrays.now,
                              is_var ? slot->shown : slot->value + to->opposite,
                              here + imm_cell_distance (&self->arrays, to, place[1]));
}

static ImmValue
sum_arrivals (const ImmCellBuffer *self, int variable, const gint64 place[3])
{
  const ImmCellShape *shape = &self->plan->shape;
  gint64 here = imm_cell_buffer_index (self, place);
  ImmValue sum = { 0 };

  for (int d = 0; d < shape->n_directions && !imm_cell_is_masked (shape, &self->arrays, here); d++)
    imm_flow_add (imm_cell_space_type_of (self->space, variable), &sum,
                  imm_cell_buffer_read_neighbour (self, variable, place, d));
  return imm_cell_space_lend_total (self->space, variable, sum);
}

void
imm_cell_buffer_read (const ImmCellBuffer *self, int variable, const ImmCellBox *box,
                      const ImmCellSink *sink)
{
  const ImmCellSlot *slot = &self->plan->shape.slots[variable];
  guint8 *const *side = slot->kind == IMM_SLOT_STATE ? self->arrays.next : self->arrays.now;
  gsize size = imm_cell_storage_get_size (slot->storage);
  guint8 *out = sink->bytes != NULL ? sink->bytes : (guint8 *) sink->values;
  ImmCellBox row_starts = *box;
  gint64 place[3];

  if (slot->kind >= IMM_SLOT_FLOW) {
    IMM_FOR_EACH_PLACE (place, box)
    imm_cell_sink_put (sink, place,
                       sink->direction != NULL ? imm_cell_buffer_read_neighbour (
                                                     self, variable, place, *sink->direction)
                                               : sum_arrivals (self, variable, place));
    return;
  }
  row_starts.end[0] = row_starts.start[0] + 1;
  IMM_FOR_EACH_PLACE (place, &row_starts)
  {
    const guint8 *row = side[slot->value] + size * imm_cell_buffer_index (self, place);
    gint64 rank = imm_box_rank (&sink->box, place), width = imm_box_extent (box, 0);

    if ((size == 1) == (sink->bytes != NULL))
      memcpy (out + size * rank, row, size * width);
    else
      for (gint64 x = 0; x < width; x++)
        imm_cell_store (NULL, size == 1 ? IMM_STORED_INT : IMM_STORED_BYTE, out, rank + x,
                        imm_cell_load (slot->storage, row, x));
  }
}
