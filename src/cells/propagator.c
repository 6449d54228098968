#include "cells/propagator.h"

static void
mark_cells (ImmPropagator *self)
{
  const ImmCellBuffer *buffer = self->buffer;
  const int *reach = buffer->space->plan->reach;
  ImmCellBox inner = imm_box_grow (&buffer->box, (int[]){ -reach[0], -reach[1], -reach[2] });
  gint64 place[3];

  IMM_FOR_EACH_PLACE (place, &buffer->box)
  self->marks[imm_cell_buffer_index (buffer, place)] =
      (imm_box_contains (&inner, place) ? 0 : IMM_MARK_EDGE) |
      (place[1] & 1 ? IMM_MARK_ODD_ROW : 0);
}

void
imm_propagator_init (ImmPropagator *self, const ImmEventBlockState *owner)
{
  const ImmCellShape *shape = &owner->buffer->space->plan->shape;
  gsize n = shape->n_directions;
  gint64 *distances = g_new (gint64, 4 * n);

  *self = (ImmPropagator){
    .buffer = owner->buffer,
    .subdomain = owner->subdomain,
    .marks = g_malloc0 (owner->buffer->length),
    .woken = g_new (guint32, imm_box_count (&owner->buffer->box) + 1),
    .to_neighbour = { distances, distances + n },
    .to_watcher = { distances + 2 * n, distances + 3 * n },
  };
  mark_cells (self);
  for (int y = 0; y < 2; y++)
    for (gsize d = 0; d < n; d++) {
      const ImmCellDirection *direction = &shape->directions[d];

      self->to_neighbour[y][d] = imm_cell_distance (&self->buffer->arrays, direction, y);
      self->to_watcher[y][d] =
          -imm_cell_distance (&self->buffer->arrays, direction, y - direction->dy);
    }
}

void
imm_propagator_clear (ImmPropagator *self)
{
  g_free (self->marks);
  g_free (self->woken);
  g_free (self->to_neighbour[0]);
}

static void
wake_watchers (ImmPropagator *self, const gint64 place[3])
{
  const ImmCellShape *shape = &self->buffer->space->plan->shape;

  for (int d = 0; d < shape->n_directions; d++) {
    gint64 watcher[3];

    imm_place_go_back (place, &shape->directions[d], watcher);
    if (imm_box_contains (&self->buffer->box, watcher))
      imm_propagator_wake (self, imm_cell_buffer_index (self->buffer, watcher));
  }
}

void
imm_propagator_take_input (ImmPropagator *self, const ImmCellInput *input)
{
  ImmCellBuffer *buffer = self->buffer;
  gboolean is_published = buffer->plan->shape.slots[input->variable].kind == IMM_SLOT_VAR;
  gint64 image[3];

  if (imm_cell_space_is_masked (buffer->space, input->place))
    return;
  IMM_FOR_EACH_IMAGE (image, buffer->space, input->place,
                      is_published ? &buffer->padded : &buffer->box)
  {
    gint64 index = imm_cell_buffer_index (buffer, image);

    imm_cell_buffer_assign (buffer, input->variable, index, input->value);
    if (imm_box_contains (&buffer->box, image))
      imm_propagator_wake (self, index);
    if (is_published)
      wake_watchers (self, image);
  }
}

/* A lasting flow is read where it was sent from, so its receiver only needs waking. */
static void
receive_flow (ImmPropagator *self, gint64 cell, const ImmPlane *sent, int from, ImmValue amount)
{
  const ImmCellBuffer *buffer = self->buffer;
  const ImmCellShape *shape = &buffer->space->plan->shape;

  if (imm_cell_is_masked (shape, &buffer->arrays, cell))
    return;
  if (sent->role == IMM_PLANE_OUTFLOW)
    imm_flow_add (imm_cell_space_type_of (buffer->space, sent->variable),
                  (ImmValue *) buffer->arrays.now[shape->slots[sent->variable].arrivals + from] +
                      cell,
                  amount);
  imm_propagator_wake (self, cell);
}

static void
deliver_from (ImmPropagator *self, const gint64 place[3], const ImmPlane *plane, ImmValue value)
{
  const ImmCellBuffer *buffer = self->buffer;
  const ImmCellShape *shape = &buffer->space->plan->shape;
  const ImmCellDirection *to;
  gint64 here = imm_cell_buffer_index (buffer, place), target[3];

  if (plane->role == IMM_PLANE_SHOWN) {
    wake_watchers (self, place);
    return;
  }
  to = &shape->directions[plane->direction];
  imm_place_go (place, to, target);
  if (imm_box_contains (&buffer->box, place) &&
      imm_cell_sees_itself (shape, &buffer->arrays, &shape->slots[plane->variable], place, here,
                            to))
    receive_flow (self, here, plane, plane->direction, value);
  else if (imm_box_contains (&buffer->box, target))
    receive_flow (self, imm_cell_buffer_index (buffer, target), plane, to->opposite, value);
}

void
imm_propagator_receive (ImmPropagator *self, const gint64 place[3], int plane, ImmValue value)
{
  const ImmCellBuffer *buffer = self->buffer;
  const ImmPlane *about = &buffer->space->plan->planes[plane];

  if (about->role != IMM_PLANE_OUTFLOW)
    imm_cell_buffer_put (buffer, buffer->arrays.now, plane, imm_cell_buffer_index (buffer, place),
                         value);
  deliver_from (self, place, about, value);
}

static void
deliver_at_edge (ImmPropagator *self, const ImmCellChange *change)
{
  const ImmPeer *itself = &self->subdomain->itself;
  gint64 place[3];

  imm_cell_locate (&self->buffer->arrays, change->cell, place);
  deliver_from (self, place, &self->buffer->space->plan->planes[change->plane], change->value);
  for (guint i = 0; i < itself->n_pieces; i++) {
    int plane = imm_halo_piece_map_plane (&itself->pieces[i], self->buffer->space, change->plane);
    gint64 image[3];

    if (plane != IMM_NO_PLANE && imm_halo_piece_show (&itself->pieces[i], place, image))
      imm_propagator_receive (self, image, plane, change->value);
  }
}

void
imm_propagator_commit (ImmPropagator *self, const ImmCellChange *change)
{
  const ImmCellBuffer *buffer = self->buffer;
  const ImmCellPlan *plan = buffer->space->plan;
  const ImmPlane *plane = &plan->planes[change->plane];
  gboolean is_odd = (self->marks[change->cell] & IMM_MARK_ODD_ROW) != 0;

  if (plane->role != IMM_PLANE_OUTFLOW)
    imm_cell_buffer_put (buffer, buffer->arrays.now, change->plane, change->cell, change->value);
  if (plane->role == IMM_PLANE_OWN)
    return;

  if ((self->marks[change->cell] & IMM_MARK_EDGE) || buffer->space->mask != NULL) {
    deliver_at_edge (self, change);
  } else if (plane->role == IMM_PLANE_SHOWN) {
    ImmPropagator local = *self; /* so that the stores to the marks cannot alias it */
    const gint64 *to_watcher = self->to_watcher[is_odd];
    gint64 cell = change->cell;

    for (int d = 0, n = plan->shape.n_directions; d < n; d++)
      imm_propagator_wake (&local, cell + to_watcher[d]);
    self->n_woken = local.n_woken;
  } else {
    receive_flow (self, change->cell + self->to_neighbour[is_odd][plane->direction], plane,
                  plan->shape.directions[plane->direction].opposite, change->value);
  }
}
