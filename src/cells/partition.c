#include "cells/partition.h"

/* Where the stretch along one axis that comes from the same block as `start` ends. */
static gint64
find_stretch_end (const ImmCellSpace *space, int axis, gint64 block_size, gint64 start)
{
  gint64 extent = space->whole.end[axis], inside = imm_wrap (start, extent);

  if ((space->plan->shape.reflects >> axis & 1) && imm_wrap (start, 2 * extent) >= extent)
    return start + (extent - 1 - inside) % block_size + 1;
  return start + MIN (block_size - inside % block_size, extent - inside);
}

/* Which offsets lead to a neighbour. They go either way round and are reflected too, so that blocks
 * are each other's peers or neither's. */
typedef struct {
  ImmCellBox reach;
  bool *is_neighbour; /* by rank in that box */
} Offsets;

static Offsets
list_offsets (const ImmCellPlan *plan)
{
  ImmCellBox origin = imm_box_of_cell ((gint64[3]){ 0 });
  Offsets self = { .reach = imm_box_grow (&origin, plan->reach) };

  self.is_neighbour = g_new0 (bool, imm_box_count (&self.reach));
  for (int d = 0; d < plan->shape.n_directions; d++) {
    const ImmCellDirection *to = &plan->shape.directions[d];

    for (int parity = 0; parity < 2; parity++)
      for (guint flips = 0; flips <= IMM_ALL_AXES; flips++) {
        gint64 offset[3];

        if ((flips & ~plan->shape.reflects) != 0 && (flips | plan->shape.reflects) != IMM_ALL_AXES)
          continue;
        imm_place_map_apply (&(ImmPlaceMap){ .flips = flips },
                             (gint64[]){ to->dx[parity], to->dy, to->dz }, offset);
        self.is_neighbour[imm_box_rank (&self.reach, offset)] = true;
      }
  }
  return self;
}

static gboolean
are_neighbours (const Offsets *offsets, const ImmCellBox *one, const ImmCellBox *other)
{
  ImmCellBox between;
  gint64 offset[3];

  for (int axis = 0; axis < 3; axis++) {
    between.start[axis] = other->start[axis] - (one->end[axis] - 1);
    between.end[axis] = other->end[axis] - one->start[axis];
  }
  if (!imm_box_clip (&between, &offsets->reach))
    return FALSE;
  IMM_FOR_EACH_PLACE (offset, &between)
  {
    if (offsets->is_neighbour[imm_box_rank (&offsets->reach, offset)])
      return TRUE;
  }
  return FALSE;
}

static gboolean
is_whole (const ImmSubdomain *self, const ImmCellSpace *space)
{
  return imm_box_count (&self->box) == imm_box_count (&space->whole);
}

static void
add_piece (ImmSubdomain *self, const ImmCellSpace *space, const Offsets *offsets,
           const ImmCellBox *halo)
{
  ImmHaloPiece piece = { .halo = *halo,
                         .crossings = imm_border_list_crossings (space, halo->start) };
  ImmCellBox source = self->box;
  gint64 origin[3];

  memcpy (origin, halo->start, sizeof origin);
  piece.map.flips = imm_border_fold (space, origin);
  if (imm_box_contains (&self->box, halo->start) || !imm_box_contains (&space->whole, origin) ||
      !are_neighbours (offsets, halo, &self->box))
    return;
  for (int axis = 0; axis < 3; axis++)
    piece.map.shift[axis] =
        halo->start[axis] - imm_place_map_get_sign (&piece.map, axis) * origin[axis];
  if (!is_whole (self, space)) {
    piece.source = imm_cell_space_find_part (space, origin);
    source = imm_cell_space_get_part_box (space, piece.source);
  }
  source = imm_place_map_box (&piece.map, &source);
  piece.shown = imm_box_grow (&source, space->plan->reach);
  imm_box_clip (&piece.shown, &self->box);
  g_array_append_val (self->pieces, piece);
}

/* Cuts `box` along this axis and those below it. */
static void
cut (ImmSubdomain *self, const ImmCellSpace *space, const Offsets *offsets, ImmCellBox box,
     int axis)
{
  gint64 end = box.end[axis], extent = space->whole.end[axis];
  gint64 block_size = is_whole (self, space) ? extent : space->part_size[axis];

  for (; box.start[axis] < end; box.start[axis] = box.end[axis]) {
    box.end[axis] = MIN (end, find_stretch_end (space, axis, block_size, box.start[axis]));
    if (axis > 0)
      cut (self, space, offsets, box, axis - 1);
    else
      add_piece (self, space, offsets, &box);
  }
}

static int
compare_sources (gconstpointer a, gconstpointer b)
{
  const ImmHaloPiece *first = a, *second = b;

  return (first->source > second->source) - (first->source < second->source);
}

static void
subdomain_init (ImmSubdomain *self, const ImmCellSpace *space, const Offsets *offsets, gsize part,
                ImmCellBox box)
{
  GArray *peers = g_array_new (FALSE, FALSE, sizeof (ImmPeer));

  self->box = box;
  self->pieces = g_array_new (FALSE, FALSE, sizeof (ImmHaloPiece));
  cut (self, space, offsets, imm_box_grow (&self->box, space->plan->reach), 2);
  g_array_sort (self->pieces, compare_sources);

  for (guint i = 0; i < self->pieces->len;) {
    ImmPeer peer = { .pieces = &g_array_index (self->pieces, ImmHaloPiece, i) };

    peer.part = peer.pieces->source;
    for (; i < self->pieces->len && peer.pieces[peer.n_pieces].source == peer.part; i++)
      peer.n_pieces++;
    if (peer.part == part)
      self->itself = peer;
    else
      g_array_append_val (peers, peer);
  }
  self->n_peers = peers->len;
  self->peers = (ImmPeer *) g_array_free (peers, FALSE);
}

/* Stepped blocks share one buffer, so after theirs comes the subdomain of all the cells. */
static gsize
count_subdomains (const ImmCellSpace *space)
{
  return space->parts.n_parts + (space->plan->shape.is_stepped && space->parts.n_parts > 1);
}

void
imm_partition_set_up (ImmCellSpace *space)
{
  Offsets offsets = list_offsets (space->plan);
  gsize n_parts = space->parts.n_parts, n_subdomains = count_subdomains (space);
  guint most_peers = 0;

  space->subdomains = g_new0 (ImmSubdomain, n_subdomains);
  if (n_subdomains > n_parts)
    subdomain_init (&space->subdomains[n_parts], space, &offsets, 0, space->whole);
  if (space->plan->shape.is_stepped)
    space->torus = &space->subdomains[n_subdomains - 1];
  for (gsize part = 0; part < n_parts; part++) {
    subdomain_init (&space->subdomains[part], space, &offsets, part,
                    imm_cell_space_get_part_box (space, part));
    most_peers = MAX (most_peers, space->subdomains[part].n_peers);
  }
  g_free (offsets.is_neighbour);
  for (guint i = 0; i < most_peers; i++) {
    imm_cell_space_add_port (space, space->inputs, &imm_type_none, "from_%u", i);
    imm_cell_space_add_port (space, space->outputs, &imm_type_none, "to_%u", i);
  }
}

void
imm_partition_free (ImmCellSpace *space)
{
  for (gsize part = 0; space->subdomains != NULL && part < count_subdomains (space); part++) {
    g_array_unref (space->subdomains[part].pieces);
    g_free (space->subdomains[part].peers);
  }
  g_free (space->subdomains);
}

void
imm_partition_list_links (const ImmCellSpace *space, gsize part, GArray *links)
{
  const ImmSubdomain *self = &space->subdomains[part];

  for (guint i = 0; i < self->n_peers; i++) {
    ImmCellLink link = { self->peers[i].part, space->model->n_outputs, part,
                         space->model->n_inputs + i };

    for (const ImmPeer *back = space->subdomains[link.source].peers; back->part != part; back++)
      link.output++;
    g_array_append_val (links, link);
  }
}
