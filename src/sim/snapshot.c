/* Going back in time. The event list is not saved: it follows from the states. */
#include <string.h>

#include "sim/rewriting.h"
#include "sim/simulator-private.h"

struct ImmSnapshot {
  const ImmSimulator *simulator;
  ImmProgress progress;
  guint64 *memory;
  guint64 *wins;
  bool *conditions;
  GSList *memories; /* Memory */
  gsize size;
};

/* A copy of an observer's. */
typedef struct {
  guint64 serial;
  guint8 bytes[];
} Memory;

static void
save_memories (const ImmSimulator *self, ImmSnapshot *snapshot)
{
  snapshot->memories = NULL;
  for (guint i = self->observers->len; i-- > 0;) {
    const ImmObserver *observer = self->observers->pdata[i];
    Memory *memory;

    if (!observer->memory)
      continue;
    memory = g_malloc (sizeof (Memory) + observer->memory_size);
    memory->serial = observer->serial;
    memcpy (memory->bytes, observer->memory, observer->memory_size);
    snapshot->memories = g_slist_prepend (snapshot->memories, memory);
    snapshot->size += sizeof (Memory) + observer->memory_size;
  }
}

/* Both lists are in the order of the serial numbers. */
static void
restore_memories (const ImmSimulator *self, const GSList *saved)
{
  for (guint i = 0; i < self->observers->len; i++) {
    const ImmObserver *observer = self->observers->pdata[i];

    while (saved && ((const Memory *) saved->data)->serial < observer->serial)
      saved = saved->next;
    if (saved && ((const Memory *) saved->data)->serial == observer->serial)
      memcpy (observer->memory, ((const Memory *) saved->data)->bytes, observer->memory_size);
    else if (observer->memory)
      memset (observer->memory, 0, observer->memory_size);
  }
}

static gsize
get_wins_size (const ImmSimulator *self)
{
  return self->selector.wins ? imm_tree_count_instances (self->tree) * sizeof (guint64) : 0;
}

static gsize
get_conditions_size (const ImmSimulator *self)
{
  return self->conditions ? imm_tree_count_clauses (self->tree) * sizeof (bool) : 0;
}

/* Copies are always handled by the behaviours in use now, which may have been swapped since. The
 * parameters that a copy had may be gone too. */
static gsize
copy_states (const ImmSimulator *self, guint64 *to, const guint64 *from)
{
  gsize held = 0;

  for (guint32 leaf = 0; leaf < self->n_leaves; leaf++) {
    guint32 address = self->addresses[leaf];
    const ImmBehaviour *behaviour = imm_simulator_at (self, address)->behaviour;
    const ImmValue *parameters = imm_simulator_at (self, address)->state.parameters;
    ImmComponent *copy = (ImmComponent *) (to + address);

    memcpy (copy, from + address, (self->addresses[leaf + 1] - address) * sizeof (guint64));
    copy->behaviour = behaviour;
    copy->state.parameters = parameters;
    if (behaviour->retain && !copy->is_absent)
      held += behaviour->retain (behaviour, &copy->state);
  }
  return held;
}

void
imm_simulator_release_states (const ImmSimulator *self, guint64 *memory)
{
  for (guint32 leaf = 0; leaf < self->n_initialised; leaf++) {
    guint32 address = self->addresses[leaf];
    const ImmBehaviour *behaviour = imm_simulator_at (self, address)->behaviour;

    if (behaviour->release)
      behaviour->release (behaviour, &((ImmComponent *) (memory + address))->state);
  }
}

ImmSnapshot *
imm_simulator_take_snapshot (ImmSimulator *self)
{
  ImmSnapshot *snapshot;

  g_return_val_if_fail (!self->is_mid_cycle && !self->has_failed, NULL);
  snapshot = g_new (ImmSnapshot, 1);
  snapshot->simulator = self;
  snapshot->progress = self->progress;
  snapshot->memory = g_malloc (imm_simulator_measure_states (self));
  snapshot->wins = g_memdup2 (self->selector.wins, get_wins_size (self));
  snapshot->conditions = g_memdup2 (self->routes.gates.holds, get_conditions_size (self));
  snapshot->size = sizeof (ImmSnapshot) + get_conditions_size (self) +
                   imm_simulator_measure_states (self) + get_wins_size (self) +
                   copy_states (self, snapshot->memory, self->memory);
  save_memories (self, snapshot);
  return snapshot;
}

static void
drop_states (ImmSimulator *self)
{
  imm_simulator_drop_messages (self);
  imm_simulator_forget_error (self);
  imm_simulator_release_states (self, self->memory);
}

static void
restore_structure (ImmSimulator *self, const bool *conditions, const guint64 *wins)
{
  if (wins)
    imm_selector_restore (&self->selector, wins);
  if (conditions) {
    memcpy (self->routes.gates.holds, conditions, get_conditions_size (self));
    imm_gates_index (&self->routes.gates, self->routes.targets, (guint32) self->routes.n_targets);
    imm_conditions_forget (self->conditions, FALSE);
  }
}

void
imm_simulator_restore (ImmSimulator *self, const ImmSnapshot *snapshot)
{
  g_return_if_fail (snapshot->simulator == self);
  drop_states (self);
  copy_states (self, self->memory, snapshot->memory);
  restore_structure (self, snapshot->conditions, snapshot->wins);
  if (snapshot->progress.changed_at != self->progress.changed_at)
    self->options.changes->apply (snapshot->progress.changed_at, NULL, self->options.data);
  self->progress = snapshot->progress;
  self->context.now = self->progress.moment.time;
  imm_simulator_review_changes (self);
  imm_simulator_reschedule_all (self);
  restore_memories (self, snapshot->memories);
  imm_simulator_notify_restore (self);
}

gsize
imm_snapshot_get_size (const ImmSnapshot *self)
{
  return self->size;
}

void
imm_snapshot_free (ImmSnapshot *self)
{
  imm_simulator_release_states (self->simulator, self->memory);
  g_free (self->memory);
  g_free (self->wins);
  g_free (self->conditions);
  g_slist_free_full (self->memories, g_free);
  g_free (self);
}

void
imm_simulator_begin_rewriting (ImmSimulator *self, ImmTime time)
{
  drop_states (self);
  imm_simulator_clear_inputs (self);
  self->progress = (ImmProgress){ .moment = { time, -1 }, .changed_at = -1 };
  self->context.now = time;
}

ImmState *
imm_simulator_rewrite_leaf (ImmSimulator *self, guint leaf, gboolean is_present, ImmTime last)
{
  ImmComponent *component = imm_simulator_at (self, self->addresses[leaf]);
  ImmState *state = &component->state;

  component->last = last;
  component->n_inputs = component->last_sent = 0;
  component->is_absent = !is_present;
  state->sigma = IMM_TIME_NEVER;
  state->phase = 0;
  state->random.counter = 0;
  memset (imm_state_variables (state), 0, component->behaviour->state_size - sizeof (ImmState));
  return state;
}

void
imm_simulator_end_rewriting (ImmSimulator *self, const bool *conditions, const guint64 *turns)
{
  restore_structure (self, self->conditions ? conditions : NULL, turns);
  imm_simulator_reschedule_all (self);
}

const guint64 *
imm_simulator_get_turns (const ImmSimulator *self)
{
  return self->selector.wins;
}
