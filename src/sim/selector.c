#include "sim/selector.h"

static gboolean
is_fair (const ImmInstance *instance)
{
  return instance->model->kind == IMM_MODEL_COUPLED && instance->model->coupled.fair;
}

void
imm_selector_init (ImmSelector *self, const ImmTree *tree)
{
  guint n_instances = imm_tree_count_instances (tree);
  gboolean has_turns = FALSE;

  *self = (ImmSelector){ .tree = tree,
                         .first_slot = g_new0 (guint32, n_instances),
                         .leaves = g_new (guint32, imm_tree_count_leaves (tree)) };
  /* A parent's id is below its children's. */
  for (guint id = 0; id < n_instances; id++) {
    const ImmInstance *instance = imm_tree_get_instance (tree, id);
    guint32 slot = self->first_slot[id];

    has_turns |= is_fair (instance);
    if (imm_instance_is_leaf (instance))
      self->leaves[slot] = instance->leaf;
    for (guint rank = 0; rank < imm_instance_count_children (instance); rank++) {
      const ImmInstance *child = imm_instance_get_selected (instance, rank);

      self->first_slot[child->id] = slot;
      slot += imm_instance_count_leaves (child);
    }
  }
  if (has_turns)
    self->turns = g_memdup2 (self->first_slot, n_instances * sizeof (guint32));
}

void
imm_selector_clear (ImmSelector *self)
{
  g_clear_pointer (&self->first_slot, g_free);
  g_clear_pointer (&self->leaves, g_free);
  g_clear_pointer (&self->turns, g_free);
}

static guint32
get_end_slot (const ImmSelector *self, const ImmInstance *instance)
{
  return self->first_slot[instance->id] + imm_instance_count_leaves (instance);
}

/* The outermost fair network that holds the slot and lies inside `outer`, which may be NULL. */
static const ImmInstance *
find_fair_network (const ImmSelector *self, guint32 slot, const ImmInstance *outer)
{
  const ImmInstance *found = NULL;

  for (const ImmInstance *at = imm_tree_get_leaf (self->tree, self->leaves[slot]); at != outer;
       at = imm_instance_get_parent (at))
    if (is_fair (at))
      found = at;
  return found;
}

guint32
imm_selector_choose (const ImmSelector *self, const ImmEventList *events)
{
  guint32 slot = imm_event_list_find_due (events, 0);
  const ImmInstance *network = NULL;

  while (self->turns && (network = find_fair_network (self, slot, network))) {
    guint32 in_turn = imm_event_list_find_due (events, self->turns[network->id]);

    if (in_turn < get_end_slot (self, network))
      slot = in_turn;
  }
  return slot;
}

void
imm_selector_pass_turns (ImmSelector *self, const ImmEventList *events, guint32 slot)
{
  const ImmInstance *child, *network;

  if (!self->turns)
    return;
  child = imm_tree_get_leaf (self->tree, self->leaves[slot]);
  for (; (network = imm_instance_get_parent (child)); child = network) {
    guint32 after = get_end_slot (self, child);

    if (is_fair (network) &&
        (imm_event_list_find_due (events, self->first_slot[network->id]) <
             self->first_slot[child->id] ||
         imm_event_list_find_due (events, after) < get_end_slot (self, network)))
      self->turns[network->id] = after;
  }
}
