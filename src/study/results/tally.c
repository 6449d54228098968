#include "study/results/tally.h"

#include <math.h>
#include <string.h>

#include "history/history.h"

/* Of one quantity. A held value weighs its ticks, and a value on a port weighs 1. */
typedef struct {
  double weight;
  double total;
  double maximum;
  double held;
  ImmTime since; /* IMM_TIME_NEVER while nothing is held */
  guint counts;  /* which histogram a sampled quantity has */
} Sum;

/* A component's quantities. Those that are held come first. */
typedef struct {
  guint first;
  guint first_port;
  guint end;
} Range;

struct ImmTally {
  ImmObserver observer;
  ImmSimulator *simulator;
  gint64 resolution;
  ImmTime warmup;
  ImmTime last_change;
  guint n_left_out;
  GHashTable *ranges; /* from an ImmInstance to its Range */
  GArray *quantities; /* ImmQuantity */
  GArray *sums;       /* Sum, per quantity */
  GArray *counts;     /* ImmCounts */
};

static const ImmQuantity *
get_quantity (const ImmTally *self, guint index)
{
  return &g_array_index (self->quantities, ImmQuantity, index);
}

static ImmTime
get_now (const ImmTally *self)
{
  return imm_simulator_get_moment (self->simulator).time;
}

static void
add_value (Sum *sum, double value, double weight)
{
  if (sum->weight == 0 || value > sum->maximum || isnan (value))
    sum->maximum = value;
  sum->weight += weight;
  sum->total += value * weight;
}

/* Time without a value is left out, as time_mean () leaves it out. */
static void
add_held (const ImmTally *self, Sum *sum, ImmTime now)
{
  ImmTime from = MAX (sum->since, self->warmup);

  if (now > from && !isnan (sum->held))
    add_value (sum, sum->held, (double) (now - from));
}

/* With no state the component is absent, and its time does not count. */
static void
note_state (ImmTally *self, const ImmInstance *instance, const ImmState *state)
{
  const Range *range = g_hash_table_lookup (self->ranges, instance);
  ImmTime now = range ? get_now (self) : 0;

  for (guint i = range ? range->first : 0; range && i < range->first_port; i++) {
    Sum *sum = &g_array_index (self->sums, Sum, i);

    add_held (self, sum, now);
    sum->since = state ? now : IMM_TIME_NEVER;
    sum->held = state ? imm_quantity_read_state (get_quantity (self, i), state) : 0;
  }
}

static void
note_all_states (ImmTally *self)
{
  GHashTableIter iter;
  gpointer instance;

  g_hash_table_iter_init (&iter, self->ranges);
  while (g_hash_table_iter_next (&iter, &instance, NULL))
    if (imm_instance_is_leaf (instance) && imm_simulator_is_present (self->simulator, instance))
      note_state (self, instance, imm_simulator_get_state (self->simulator, instance));
  self->last_change = imm_simulator_get_last_change (self->simulator, NULL);
}

static void
note_value (ImmTally *self, const ImmPortValue *passing)
{
  const Range *range = g_hash_table_lookup (self->ranges, passing->instance);

  if (!range || (self->warmup > 0 && get_now (self) <= self->warmup))
    return;
  for (guint i = range->first_port; i < range->end; i++) {
    const ImmQuantity *quantity = get_quantity (self, i);
    Sum *sum = &g_array_index (self->sums, Sum, i);
    double value = 0;

    if (quantity->index != passing->port ||
        (quantity->kind == IMM_QUANTITY_INPUT) != (passing->is_input != FALSE))
      continue;
    if (imm_quantity_is_sampled (quantity)) {
      value = imm_quantity_read_sent (quantity, passing->value,
                                      imm_time_to_real (get_now (self), self->resolution));
      imm_counts_add (&g_array_index (self->counts, ImmCounts, sum->counts), value,
                      imm_quantity_is_whole (quantity));
    }
    add_value (sum, value, 1);
  }
}

/* Values set out from a leaf's outputs and a network's inputs, and end at the other two. */
static gboolean
is_start (const ImmPortValue *passing)
{
  return imm_instance_is_leaf (passing->instance) == !passing->is_input;
}

static void
on_send (ImmObserver *observer, const ImmPortValue *sent)
{
  if (is_start (sent))
    note_value ((ImmTally *) observer, sent);
}

static void
on_deliver (ImmObserver *observer, const ImmPortValue *sent, const ImmPortValue *received)
{
  if (!is_start (received))
    note_value ((ImmTally *) observer, received);
}

static void
on_transition (ImmObserver *observer, const ImmTransition *transition)
{
  note_state ((ImmTally *) observer, transition->instance, transition->state);
}

static void
on_presence (ImmObserver *observer, const ImmInstance *instance, gboolean is_present,
             const ImmState *state)
{
  note_state ((ImmTally *) observer, instance, state);
}

/* A utilisation reads a parameter, which can change without a transition. */
static void
on_end_cycle (ImmObserver *observer, ImmMoment moment)
{
  ImmTally *self = (ImmTally *) observer;

  if (imm_simulator_get_last_change (self->simulator, NULL) != self->last_change)
    note_all_states (self);
}

static void
add_component (ImmTally *self, const ImmInstance *instance)
{
  Range range = { self->quantities->len, self->quantities->len, 0 };

  if (g_hash_table_size (self->ranges) == IMM_MOST_TALLIED) {
    self->n_left_out++;
    return;
  }
  imm_quantities_list (instance, self->quantities);
  range.end = self->quantities->len;
  for (guint i = range.first; i < range.end; i++) {
    Sum sum = { .since = IMM_TIME_NEVER, .counts = self->counts->len };

    g_array_append_val (self->sums, sum);
    range.first_port += (guint) imm_quantity_is_held (get_quantity (self, i));
    if (imm_quantity_is_sampled (get_quantity (self, i)))
      g_array_set_size (self->counts, self->counts->len + 1);
  }
  if (range.end > range.first)
    g_hash_table_insert (self->ranges, (gpointer) instance, g_memdup2 (&range, sizeof range));
}

ImmTally *
imm_tally_new (ImmRun *run, const ImmInstance *scope, ImmTime warmup)
{
  ImmTally *self = g_new (ImmTally, 1);

  *self = (ImmTally){
    .observer = { .send = on_send,
                  .deliver = on_deliver,
                  .after_transition = on_transition,
                  .change_presence = on_presence,
                  .end_cycle = on_end_cycle },
    .simulator = imm_run_get_simulator (run),
    .resolution = imm_run_get_program (run)->resolution,
    .warmup = warmup,
    .ranges = g_hash_table_new_full (NULL, NULL, NULL, g_free),
    .quantities = g_array_new (FALSE, FALSE, sizeof (ImmQuantity)),
    .sums = g_array_new (FALSE, FALSE, sizeof (Sum)),
    .counts = g_array_new (FALSE, TRUE, sizeof (ImmCounts)),
  };
  for (guint i = 0, n_leaves = imm_instance_count_leaves (scope); i < n_leaves; i++) {
    const ImmInstance *leaf = imm_tree_get_leaf (imm_run_get_tree (run), scope->leaf + i);

    if (imm_trace_is_atomic (leaf) && !imm_trace_get_space (leaf))
      add_component (self, leaf);
  }
  if (!imm_instance_get_parent (scope) && !imm_trace_is_atomic (scope))
    add_component (self, scope);
  note_all_states (self);
  imm_simulator_add_observer (self->simulator, &self->observer);
  return self;
}

void
imm_tally_free (ImmTally *self)
{
  imm_simulator_remove_observer (self->simulator, &self->observer);
  g_hash_table_unref (self->ranges);
  g_array_unref (self->quantities);
  g_array_unref (self->sums);
  g_array_unref (self->counts);
  g_free (self);
}

static ImmResult
read_row (const ImmTally *self, guint index, ImmTime now)
{
  ImmResult row = { .quantity = *get_quantity (self, index) };
  Sum sum = g_array_index (self->sums, Sum, index);
  double none = (double) NAN;

  add_held (self, &sum, now);
  row.values[IMM_RESULT_MEAN] = sum.weight > 0 ? sum.total / sum.weight : none;
  row.values[IMM_RESULT_SHARE] = row.values[IMM_RESULT_MEAN];
  row.values[IMM_RESULT_MAXIMUM] = sum.weight > 0 ? sum.maximum : none;
  row.values[IMM_RESULT_COUNT] = sum.weight;
  row.values[IMM_RESULT_RATE] =
      now > self->warmup ? sum.weight / imm_time_to_real (now - self->warmup, self->resolution)
                         : none;
  if (imm_quantity_is_sampled (&row.quantity))
    row.histogram = imm_counts_make_bars (&g_array_index (self->counts, ImmCounts, sum.counts));
  return row;
}

ImmResults *
imm_tally_read (const ImmTally *self, ImmTime now)
{
  ImmResults *results = g_new (ImmResults, 1);

  *results = (ImmResults){ imm_tree_ref (imm_simulator_get_tree (self->simulator)), self->warmup,
                           now, g_array_new (FALSE, FALSE, sizeof (ImmResult)), self->n_left_out };
  for (guint i = 0; i < self->quantities->len; i++) {
    ImmResult row = read_row (self, i, now);

    g_array_append_val (results->rows, row);
  }
  return results;
}

GBytes *
imm_tally_save (const ImmTally *self)
{
  GByteArray *bytes = g_byte_array_new ();

  g_byte_array_append (bytes, (const guint8 *) self->sums->data, self->sums->len * sizeof (Sum));
  g_byte_array_append (bytes, (const guint8 *) self->counts->data,
                       self->counts->len * sizeof (ImmCounts));
  return g_byte_array_free_to_bytes (bytes);
}

void
imm_tally_restore (ImmTally *self, GBytes *saved)
{
  const Sum *sums = g_bytes_get_data (saved, NULL);

  if (self->sums->len > 0)
    memcpy (self->sums->data, sums, self->sums->len * sizeof (Sum));
  if (self->counts->len > 0)
    memcpy (self->counts->data, sums + self->sums->len, self->counts->len * sizeof (ImmCounts));
  self->last_change = imm_simulator_get_last_change (self->simulator, NULL);
}
