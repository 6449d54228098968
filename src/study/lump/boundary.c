#include "study/lump/boundary.h"

/* A port of an instance, as one number. */
typedef guint64 Place;

struct ImmBoundary {
  int *members;          /* per instance: the component that it is or is in, or -1 */
  GHashTable *next;      /* Place to a GArray of those that couplings lead to from there */
  GHashTable *crossings; /* Place to a GArray of ImmCrossing */
  const ImmTree *tree;
};

static Place
place_of (const ImmInstance *instance, guint port, gboolean is_input)
{
  return (Place) instance->id << 32 | port << 1 | (is_input != FALSE);
}

static guint
hash_place (gconstpointer place)
{
  return (guint) ((*(const Place *) place * G_GUINT64_CONSTANT (0x9e3779b97f4a7c15)) >> 32);
}

static GHashTable *
new_table (void)
{
  return g_hash_table_new_full (hash_place, g_int64_equal, g_free, (GDestroyNotify) g_array_unref);
}

static GArray *
add_list (GHashTable *table, Place place, guint item_size)
{
  GArray *list = g_array_new (FALSE, FALSE, item_size);

  g_hash_table_insert (table, g_memdup2 (&place, sizeof place), list);
  return list;
}

static Place
place_of_end (const ImmInstance *network, int end, guint port, gboolean is_source)
{
  if (end == IMM_SELF)
    return place_of (network, port, is_source);
  return place_of (imm_instance_get_child (network, (guint) end), port, !is_source);
}

static void
index_couplings (ImmBoundary *self, const ImmInstance *network)
{
  ImmCouplingIter iter = { .instance = network };
  ImmCoupling coupling;

  while (imm_coupling_iter_next (&iter, &coupling)) {
    Place from = place_of_end (network, coupling.source, coupling.source_port, TRUE);
    Place to = place_of_end (network, coupling.target, coupling.target_port, FALSE);
    GArray *targets = g_hash_table_lookup (self->next, &from);

    g_array_append_val (targets ? targets : add_list (self->next, from, sizeof (Place)), to);
  }
}

ImmBoundary *
imm_boundary_new (const ImmTree *tree, const GPtrArray *components)
{
  ImmBoundary *self = g_new (ImmBoundary, 1);
  guint n_instances = imm_tree_count_instances (tree);

  *self = (ImmBoundary){ g_new (int, n_instances), new_table (), new_table (), tree };
  for (guint id = 0; id < n_instances; id++)
    self->members[id] = -1;
  for (guint i = 0; i < components->len; i++)
    self->members[((const ImmInstance *) components->pdata[i])->id] = (int) i;
  /* A parent is numbered before its children. */
  for (guint id = 0; id < n_instances; id++) {
    const ImmInstance *instance = imm_tree_get_instance (tree, id);

    if (id > 0 && self->members[id] < 0)
      self->members[id] = self->members[imm_instance_get_parent (instance)->id];
    if (!imm_instance_is_leaf (instance))
      index_couplings (self, instance);
  }
  return self;
}

void
imm_boundary_free (ImmBoundary *self)
{
  g_free (self->members);
  g_hash_table_unref (self->next);
  g_hash_table_unref (self->crossings);
  g_free (self);
}

int
imm_boundary_find_member (const ImmBoundary *self, const ImmInstance *instance)
{
  return self->members[instance->id];
}

static void
collect_crossings (const ImmBoundary *self, Place start, GArray *crossings)
{
  g_autoptr (GArray) stack = g_array_new (FALSE, FALSE, sizeof (Place));

  g_array_append_val (stack, start);
  while (stack->len > 0) {
    Place place = g_array_index (stack, Place, stack->len - 1);
    const ImmInstance *instance = imm_tree_get_instance (self->tree, (guint) (place >> 32));
    const GArray *targets = g_hash_table_lookup (self->next, &place);
    int member = self->members[instance->id];

    g_array_set_size (stack, stack->len - 1);
    if (member >= 0 && self->members[imm_instance_get_parent (instance)->id] < 0)
      g_array_append_vals (
          crossings, &(ImmCrossing){ (guint) member, (guint32) place >> 1, (place & 1) != 0 }, 1);
    for (guint i = targets ? targets->len : 0; i > 0; i--)
      g_array_append_val (stack, g_array_index (targets, Place, i - 1));
  }
}

const GArray *
imm_boundary_follow (ImmBoundary *self, const ImmPortValue *sent)
{
  Place place = place_of (sent->instance, sent->port, sent->is_input);
  GArray *crossings = g_hash_table_lookup (self->crossings, &place);

  if (!crossings) {
    crossings = add_list (self->crossings, place, sizeof (ImmCrossing));
    collect_crossings (self, place, crossings);
  }
  return crossings;
}

ImmValue
imm_port_value_as (const ImmPortValue *sent, const ImmType *type)
{
  if (sent->type->kind == IMM_TYPE_INT && type->kind == IMM_TYPE_REAL)
    return (ImmValue){ .real = (double) sent->value.integer };
  return sent->value;
}
