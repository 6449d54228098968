/* Setting a simulator up, and reading it. The cycle itself is in cycle.c. */
#include <glib/gi18n.h>

#include "base/system.h"
#include "sim/simulator-private.h"
#include "sim/sort.h"

/* Keeps a bag's place within 32 bits, whatever room its growth wastes. */
#define MOST_MESSAGES 500000000

static const gint never_cancelled = FALSE;

/* Leaves that one statement has made come in a row, and share their behaviour. */
typedef struct {
  const ImmOrigin *origin;
  const ImmBehaviour *behaviour;
} LastLookup;

static inline const ImmBehaviour *
look_up (ImmSimulator *self, const ImmInstance *leaf, LastLookup *last)
{
  if (leaf->origin == last->origin)
    return last->behaviour;
  *last = (LastLookup){ leaf->origin, self->options.lookup (leaf, self->options.data) };
  if (last->behaviour->prepare_batch && !self->pending)
    self->pending = g_new (ImmPending, self->n_leaves);
  return last->behaviour;
}

static gboolean
assign_addresses (ImmSimulator *self, ImmDiagnostics *diagnostics)
{
  guint64 address = 0;
  LastLookup last = { 0 };

  self->addresses = g_new (guint32, (gsize) self->n_leaves + 1);
  for (guint32 leaf = 0; leaf < self->n_leaves && address < IMM_EVENT_TIED; leaf++) {
    const ImmBehaviour *behaviour = look_up (self, imm_tree_get_leaf (self->tree, leaf), &last);

    self->addresses[leaf] = (guint32) address;
    address += (offsetof (ImmComponent, state) + behaviour->state_size) / sizeof (guint64);
  }
  self->addresses[self->n_leaves] = (guint32) address;
  if (address < IMM_EVENT_TIED &&
      address * sizeof (guint64) <= (guint64) MAX (self->limits.memory, imm_default_limits.memory))
    return TRUE;
  imm_diagnostics_error (diagnostics, imm_tree_get_root (self->tree)->model->node->name_span,
                         _ ("The states of the model's components take too much memory. The limit "
                            "“memory” allows more."));
  return FALSE;
}

static ImmComponent *
place_component (ImmSimulator *self, const ImmInstance *leaf, const ImmBehaviour *behaviour,
                 guint32 first_route)
{
  ImmComponent *component = imm_simulator_at (self, self->addresses[leaf->leaf]);

  *component = (ImmComponent){
    .behaviour = behaviour,
    .first_route = first_route,
    .slot = self->is_classic ? self->selector.first_slot[leaf->id] : leaf->leaf,
    .is_merged = behaviour->n_merged_ports > 0,
    .state = { .sigma = IMM_TIME_NEVER,
               .parameters = leaf->parameters,
               .random.key = imm_tree_get_random_key (self->tree, leaf) },
  };
  if (behaviour->place)
    behaviour->place (behaviour, &component->state, imm_instance_get_member (leaf));
  self->n_initialised++;
  return component;
}

static gboolean
has_conditions (const ImmTree *tree)
{
  for (guint id = 0; id < imm_tree_count_clauses (tree); id++)
    if (imm_tree_get_clauses (tree, id)->step->condition)
      return TRUE;
  return FALSE;
}

/* Where the structure can change, all are absent at first, and the root comes as any other does. */
static gboolean
start_structure (ImmSimulator *self)
{
  self->conditions = imm_conditions_new (self);
  if (!self->is_classic) {
    self->free_slots = g_array_new (FALSE, FALSE, sizeof (guint32));
    imm_simulator_deal_slots (self);
  }
  return imm_simulator_set_present (self, imm_tree_get_root (self->tree), TRUE) &&
         imm_conditions_review (self->conditions);
}

static gboolean
init_components (ImmSimulator *self)
{
  gboolean is_dynamic = has_conditions (self->tree);
  guint32 first_route = 0;
  LastLookup last = { 0 };

  self->memory = imm_large_allocate (imm_simulator_measure_states (self));
  for (guint32 i = 0; i < self->n_leaves; i++) {
    const ImmInstance *leaf = imm_tree_get_leaf (self->tree, i);
    ImmComponent *component;

    if (g_atomic_int_get (self->context.cancelled))
      return FALSE;
    self->running = component =
        place_component (self, leaf, look_up (self, leaf, &last), first_route);
    if (is_dynamic)
      component->is_absent = true;
    else if (!component->behaviour->init (component->behaviour, &component->state, &self->context))
      return imm_simulator_fail (self, component);
    first_route += imm_instance_count_outputs (leaf);
  }
  if (is_dynamic)
    return start_structure (self);
  imm_simulator_reschedule_all (self);
  return TRUE;
}

gboolean
imm_formalism_is_classic (ImmFormalism formalism, const ImmModel *root)
{
  if (formalism != IMM_FORMALISM_DEFAULT)
    return formalism == IMM_FORMALISM_CLASSIC;
  return root->kind == IMM_MODEL_COUPLED && root->coupled.classic;
}

static ImmSimulator *
allocate (const ImmTree *tree, const ImmSimulatorOptions *options)
{
  ImmSimulator *self = g_new0 (ImmSimulator, 1);

  self->tree = imm_tree_ref (tree);
  self->n_leaves = imm_tree_count_leaves (tree);
  self->options = *options;
  self->limits = options->limits ? *options->limits : imm_default_limits;
  self->limits.messages = MIN (self->limits.messages, MOST_MESSAGES);
  self->is_classic = imm_formalism_is_classic (options->formalism, imm_tree_get_root (tree)->model);
  self->suspect_step = imm_simulator_get_suspect_step (self);
  self->context.warmup = options->warmup;
  self->context.resolution = imm_tree_get_program (tree)->resolution;
  self->context.limits = &self->limits;
  self->context.cancelled = options->cancelled ? options->cancelled : &never_cancelled;
  self->progress.moment.step = -1;
  self->imminent = g_new (guint32, (gsize) self->n_leaves + 1);
  self->again = g_new (guint32, (gsize) self->n_leaves + 1);
  self->receivers = g_new (guint32, (gsize) self->n_leaves + 1);
  self->deliveries = g_array_new (FALSE, FALSE, sizeof (ImmDelivery));
  self->ranked = g_array_new (FALSE, FALSE, sizeof (ImmRankedOutput));
  self->held = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_object_unref);
  self->inputs = g_array_new (FALSE, FALSE, sizeof (ImmInput));
  self->progress.changed_at = -1;
  imm_simulator_review_changes (self);
  self->inner_routes = g_hash_table_new_full (g_int64_hash, g_int64_equal, g_free, NULL);
  self->clauses_tree = tree;
  self->arguments = g_array_new (FALSE, FALSE, sizeof (ImmValue));
  self->branches = g_array_new (FALSE, FALSE, sizeof (ImmBranch));
  self->observers = g_ptr_array_new ();
  imm_notes_init (&self->notes, self);
  self->context.notes = &self->notes.sink;
  self->decider.decide = imm_simulator_decide_draw;
  self->context.decider = options->chooser ? &self->decider : NULL;
  imm_event_list_init (&self->events, self->n_leaves);
  if (self->is_classic) {
    imm_selector_init (&self->selector, tree);
    self->slot_leaves = self->selector.leaves;
  }
  return self;
}

ImmSimulator *
imm_simulator_new (const ImmTree *tree, const ImmSimulatorOptions *options,
                   ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmSimulator) self = allocate (tree, options);

  if (!assign_addresses (self, diagnostics) ||
      !imm_routes_init (&self->routes, tree, self->addresses, &self->limits, diagnostics))
    return NULL;
  if (init_components (self))
    return g_steal_pointer (&self);
  if (self->error.message)
    imm_diagnostics_add (diagnostics, IMM_SEVERITY_ERROR, self->error.span, self->error.message);
  return NULL;
}

void
imm_simulator_free (ImmSimulator *self)
{
  imm_simulator_drop_messages (self);
  imm_simulator_release_states (self, self->memory);
  imm_simulator_clear_inputs (self);
  imm_simulator_forget_error (self);
  imm_context_clear (&self->context);
  imm_notes_clear (&self->notes);
  g_clear_pointer (&self->conditions, imm_conditions_free);
  if (self->free_slots) {
    g_array_unref (self->free_slots);
    g_free (self->slot_leaves);
  }
  g_array_unref (self->branches);
  g_array_unref (self->arguments);
  imm_selector_clear (&self->selector);
  imm_routes_clear (&self->routes);
  imm_event_list_clear (&self->events);
  g_ptr_array_unref (self->observers);
  g_hash_table_unref (self->inner_routes);
  g_array_unref (self->inputs);
  g_ptr_array_unref (self->held);
  g_array_unref (self->ranked);
  g_array_unref (self->deliveries);
  g_free (self->bags);
  g_free (self->pending);
  g_free (self->receivers);
  g_free (self->again);
  g_free (self->imminent);
  if (self->memory)
    imm_large_free (self->memory, imm_simulator_measure_states (self));
  g_free (self->addresses);
  imm_tree_unref (self->tree);
  g_free (self);
}

const ImmTree *
imm_simulator_get_tree (const ImmSimulator *self)
{
  return self->tree;
}

ImmFormalism
imm_simulator_get_formalism (const ImmSimulator *self)
{
  return self->is_classic ? IMM_FORMALISM_CLASSIC : IMM_FORMALISM_PARALLEL;
}

gboolean
imm_simulator_is_mid_cycle (const ImmSimulator *self)
{
  return self->is_mid_cycle;
}

ImmMoment
imm_simulator_get_moment (const ImmSimulator *self)
{
  return self->progress.moment;
}

static gboolean
is_listed_next (const ImmSimulator *self)
{
  ImmTime time = imm_event_list_get_time (&self->events);

  return !self->has_failed && time != IMM_TIME_NEVER && time == imm_simulator_peek (self).time;
}

GArray *
imm_simulator_list_imminent (const ImmSimulator *self)
{
  GArray *leaves = g_array_new (FALSE, FALSE, sizeof (guint32));
  g_autofree guint32 *scratch = g_new (guint32, (gsize) self->n_leaves + 1);
  const guint32 *addresses = self->n_again > 0 ? self->again : scratch;
  guint32 count = self->n_again;

  if (count == 0 && is_listed_next (self))
    count = imm_event_list_collect (&self->events, scratch);
  for (guint32 i = 0; i < count; i++)
    g_array_append_val (leaves,
                        imm_simulator_identify (self, imm_simulator_at (self, addresses[i]))->leaf);
  imm_sort_numbers ((guint32 *) leaves->data, count, scratch);
  return leaves;
}

const ImmInstance *
imm_simulator_peek_selected (const ImmSimulator *self)
{
  /* Choosing changes only its cache. */
  ImmSelector *selector = (ImmSelector *) &self->selector;

  if (!self->is_classic || !is_listed_next (self))
    return NULL;
  return imm_tree_get_leaf (self->tree,
                            self->selector.leaves[imm_selector_choose (selector, &self->events)]);
}

const ImmState *
imm_simulator_get_state (const ImmSimulator *self, const ImmInstance *leaf)
{
  g_return_val_if_fail (imm_instance_is_leaf (leaf), NULL);
  return &imm_simulator_at (self, self->addresses[leaf->leaf])->state;
}

ImmTime
imm_simulator_get_last_time (const ImmSimulator *self, const ImmInstance *instance)
{
  ImmTime latest = 0;

  for (guint i = imm_instance_count_leaves (instance); i-- > 0;)
    latest = MAX (latest, imm_simulator_at (self, self->addresses[instance->leaf + i])->last);
  return latest;
}

ImmTime
imm_simulator_get_next_time (const ImmSimulator *self, const ImmInstance *instance)
{
  ImmTime earliest = IMM_TIME_NEVER;

  for (guint i = imm_instance_count_leaves (instance); i-- > 0;) {
    ImmTime next =
        imm_component_get_next_time (imm_simulator_at (self, self->addresses[instance->leaf + i]));

    earliest = MIN (earliest, next);
  }
  return earliest;
}

ImmStatistics
imm_simulator_get_statistics (const ImmSimulator *self)
{
  return self->progress.statistics;
}

void
imm_simulator_set_statement_hook (ImmSimulator *self, ImmStatementHook hook, gpointer data)
{
  self->context.on_statement = hook;
  self->context.hook_data = data;
}

void
imm_simulator_swap_behaviours (ImmSimulator *self)
{
  LastLookup last = { 0 };

  for (guint32 leaf = 0; leaf < self->n_leaves; leaf++)
    imm_simulator_at (self, self->addresses[leaf])->behaviour =
        look_up (self, imm_tree_get_leaf (self->tree, leaf), &last);
}
