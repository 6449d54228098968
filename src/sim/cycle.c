/* The simulation cycle. Its functions take a Mode that is a constant where they are inlined, so a
 * Parallel DEVS run that nobody watches has no test for Classic DEVS or for observers. */
#include <string.h>

#include "sim/simulator-private.h"
#include "sim/sort.h"

#define HOT static inline __attribute__ ((always_inline))

/* A bag starts with the room that it last had, up to two to this power. */
#define MAX_KEPT_ORDER 5
#define MANY_SLOTS 8192

typedef struct {
  bool classic;
  bool watched;
} Mode;

static Mode
get_mode (const ImmSimulator *self)
{
  return (Mode){ self->is_classic, self->is_watched };
}

HOT void
schedule (ImmSimulator *self, ImmComponent *component, guint32 address, Mode mode)
{
  ImmTime sigma = component->state.sigma;
  bool is_again = sigma == 0 && !mode.classic;

  if (is_again)
    self->again[self->n_again++] = address;
  if (!is_again && sigma != IMM_TIME_NEVER) {
    imm_event_list_set (&self->events, component->slot, component->last + sigma, address);
    component->is_listed = true;
    if (mode.classic && component->last + sigma == self->selector.listed_at)
      imm_selector_enqueue (&self->selector, component->slot);
  } else if (component->is_listed) {
    imm_event_list_set (&self->events, component->slot, IMM_TIME_NEVER, address);
    component->is_listed = false;
  }
}

void
imm_simulator_reschedule_all (ImmSimulator *self)
{
  bool has_fixed_slots = !self->free_slots;

  self->n_again = 0;
  if (!has_fixed_slots)
    imm_simulator_deal_slots (self);
  for (guint32 leaf = 0; leaf < self->n_leaves; leaf++) {
    ImmComponent *component = imm_simulator_at (self, self->addresses[leaf]);

    component->is_listed = has_fixed_slots;
    schedule (self, component, self->addresses[leaf], get_mode (self));
  }
  imm_event_list_settle (&self->events);
}

void
imm_simulator_reschedule (ImmSimulator *self, guint32 address)
{
  schedule (self, imm_simulator_at (self, address), address, get_mode (self));
  imm_event_list_settle (&self->events);
}

HOT guint32
reserve_bag (ImmSimulator *self, guint order)
{
  gsize start = self->bags_length;

  self->bags_length += (gsize) 1 << order;
  if (G_UNLIKELY (self->bags_length > self->bags_capacity)) {
    self->bags_capacity = 2 * self->bags_length;
    self->bags = g_renew (ImmMessage, self->bags, self->bags_capacity);
  }
  return (guint32) start;
}

static G_GNUC_NO_INLINE void
grow_bag (ImmSimulator *self, ImmComponent *receiver)
{
  guint32 bag = reserve_bag (self, ++receiver->bag_order);

  memcpy (self->bags + bag, self->bags + receiver->bag, receiver->n_inputs * sizeof (ImmMessage));
  receiver->bag = bag;
}

HOT void
add_to_bag (ImmSimulator *self, ImmTarget target, ImmValue value)
{
  ImmComponent *receiver = imm_simulator_at (self, target.address);
  guint32 count = receiver->n_inputs;

  if (count == 0) {
    receiver->bag = reserve_bag (self, receiver->bag_order);
    self->receivers[self->n_receivers] = target.address;
    self->n_receivers += receiver->state.sigma != self->context.now - receiver->last;
  } else if (count >> receiver->bag_order) {
    grow_bag (self, receiver);
  }
  self->bags[receiver->bag + count] = (ImmMessage){ target.port, FALSE, value };
  receiver->n_inputs = count + 1;
}

HOT void
hand_over (ImmSimulator *self, ImmTarget target, ImmValue value, const ImmPortValue *sent,
           Mode mode)
{
  if (mode.watched)
    imm_simulator_notify_delivery (self, sent, target, value);
  if (G_UNLIKELY (target.flags & IMM_TARGET_ROOT)) {
    self->progress.statistics.messages--;
    self->message_allowance--;
    imm_simulator_notify_output (self, target.port, value);
  } else if (mode.classic) {
    ImmDelivery delivery = { target.address, { target.port, FALSE, value } };

    g_array_append_val (self->deliveries, delivery);
  } else {
    add_to_bag (self, target, value);
  }
}

HOT gboolean
count_messages (ImmSimulator *self, guint32 count, const ImmPortValue *sent, Mode mode)
{
  /* A value that goes nowhere counts too. */
  if (G_UNLIKELY (self->progress.statistics.messages + MAX (count, 1) > self->message_allowance))
    return FALSE;
  self->progress.statistics.messages += count;
  self->message_allowance -= count == 0;
  if (mode.watched)
    imm_simulator_notify_send (self, sent);
  return TRUE;
}

static ImmBranch
start_branch (ImmRoute route, ImmValue value)
{
  return (ImmBranch){ route.first, route.first + route.count, route.sends_int, value };
}

/* Depth first, on a stack of its own, as a path may have any number of gates. A value that stops at
 * one, or goes on to several targets, counts against the limit on messages too. */
HOT gboolean
follow_gates (ImmSimulator *self, ImmBranch branch, const ImmPortValue *sent, Mode mode)
{
  const ImmGates *gates = &self->routes.gates;
  GArray *outer = self->branches;

  for (;;) {
    guint32 at = imm_bit_set_find (&gates->open, branch.next);
    ImmValue value = branch.value;
    ImmTarget target;

    if (at >= branch.end && outer->len == 0)
      return TRUE;
    if (at >= branch.end) {
      branch = g_array_index (outer, ImmBranch, outer->len - 1);
      g_array_set_size (outer, outer->len - 1);
      if (mode.watched)
        imm_simulator_notify_end_of_passage (self);
      continue;
    }
    if (G_UNLIKELY (self->progress.statistics.messages >= self->message_allowance))
      return FALSE;
    branch.next = at + 1;
    target = self->routes.targets[at];
    if (G_UNLIKELY (target.flags & IMM_TARGET_REAL) && branch.sends_int)
      value.real = (double) value.integer;
    if (target.flags & IMM_TARGET_GATE) {
      const ImmGate *gate = &g_array_index (gates->all, ImmGate, target.address);
      gboolean passes = TRUE;

      if ((gate->translates || mode.watched) &&
          !imm_simulator_translate (self, gate, &value, &passes))
        return FALSE;
      if (!passes || !gate->onward.is_direct) {
        self->message_allowance--;
        if (passes)
          g_array_append_val (outer, branch);
        branch = passes ? start_branch (gate->onward, value) : branch;
        continue;
      }
      target = (ImmTarget){ gate->onward.direct.address, gate->onward.direct.port, 0 };
    }
    self->progress.statistics.messages++;
    hand_over (self, target, value, sent, mode);
    if (mode.watched && (self->routes.targets[at].flags & IMM_TARGET_GATE))
      imm_simulator_notify_end_of_passage (self);
  }
}

static G_GNUC_NO_INLINE gboolean
deliver_through_gates (ImmSimulator *self, ImmRoute route, ImmValue value, const ImmPortValue *sent)
{
  if (!self->is_classic && !self->is_watched)
    return follow_gates (self, start_branch (route, value), sent, (Mode){ false, false });
  if (self->is_watched)
    imm_simulator_notify_send (self, sent);
  return follow_gates (self, start_branch (route, value), sent, get_mode (self));
}

/* `sent` is needed only when watched. FALSE if there are too many messages, or after an error. */
HOT gboolean
deliver (ImmSimulator *self, ImmRoute route, ImmValue value, const ImmPortValue *sent, Mode mode)
{
  const ImmTarget *targets = self->routes.targets;

  if (route.is_direct) {
    if (!count_messages (self, 1, sent, mode))
      return FALSE;
    hand_over (self, (ImmTarget){ route.direct.address, route.direct.port, 0 }, value, sent, mode);
    return TRUE;
  }
  if (G_UNLIKELY (route.has_gates))
    return deliver_through_gates (self, route, value, sent);
  if (!count_messages (self, route.count, sent, mode))
    return FALSE;
  for (guint32 i = route.first; i < route.first + route.count; i++) {
    ImmValue arriving = value;

    if (G_UNLIKELY (targets[i].flags & IMM_TARGET_REAL) && route.sends_int)
      arriving.real = (double) value.integer;
    hand_over (self, targets[i], arriving, sent, mode);
  }
  return TRUE;
}

HOT gboolean
send_message (ImmSimulator *self, const ImmComponent *sender, const ImmMessage *message, Mode mode)
{
  ImmPortValue sent;

  if (mode.watched) {
    const ImmInstance *leaf = imm_simulator_identify (self, sender);

    sent = (ImmPortValue){ leaf, message->port, FALSE,
                           imm_instance_get_output (leaf, message->port)->type, message->value };
  }
  return deliver (self, self->routes.outputs[sender->first_route + message->port], message->value,
                  &sent, mode) ||
         imm_simulator_fail_messages (self, imm_simulator_identify (self, sender));
}

/* Receivers borrow what is sent, so it is kept until the end of the cycle. */
HOT void
hold_value (ImmSimulator *self, ImmMessage *message)
{
  if (message->is_counted) {
    g_ptr_array_add (self->held, message->value.object);
    message->is_counted = FALSE;
  }
}

HOT gboolean
compute_output (ImmSimulator *self, ImmComponent *sender)
{
  sender->last_sent = (guint32) self->progress.statistics.cycles + 1;
  self->context.outbox.length = 0;
  self->running = sender;
  return G_LIKELY (sender->behaviour->output (sender->behaviour, &sender->state, &self->context)) ||
         imm_simulator_fail (self, sender);
}

HOT gboolean
send_outputs (ImmSimulator *self, ImmComponent *sender, Mode mode)
{
  const ImmOutbox *outbox = &self->context.outbox;

  if (!compute_output (self, sender))
    return FALSE;
  for (guint32 i = 0; i < outbox->length; i++) {
    hold_value (self, &outbox->messages[i]);
    if (!send_message (self, sender, &outbox->messages[i], mode))
      return FALSE;
  }
  return TRUE;
}

static int
compare_ranks (gconstpointer left, gconstpointer right)
{
  const ImmRankedOutput *one = left, *other = right;

  return (one->rank > other->rank) - (one->rank < other->rank);
}

static gboolean
send_or_rank (ImmSimulator *self, ImmComponent *sender, GArray *ranked)
{
  const ImmBehaviour *behaviour = sender->behaviour;
  const ImmOutbox *outbox = &self->context.outbox;

  if (!compute_output (self, sender))
    return FALSE;
  for (guint32 i = 0; i < outbox->length; i++) {
    ImmMessage *message = &outbox->messages[i];

    hold_value (self, message);
    if (message->port < behaviour->n_merged_ports) {
      ImmRankedOutput output = { behaviour->rank_output (behaviour, message), sender, *message };

      g_array_append_val (ranked, output);
    } else if (!send_message (self, sender, message, get_mode (self))) {
      return FALSE;
    }
  }
  return TRUE;
}

/* Handles the imminent components that share one behaviour, from `*index` on, and leaves that at
 * the last. */
static G_GNUC_NO_INLINE gboolean
merge_outputs (ImmSimulator *self, guint32 *index)
{
  GArray *ranked = g_array_set_size (self->ranked, 0);
  const ImmBehaviour *behaviour = imm_simulator_at (self, self->imminent[*index])->behaviour;

  for (guint32 i = *index;
       i < self->n_imminent && imm_simulator_at (self, self->imminent[i])->behaviour == behaviour;
       *index = i++)
    if (!send_or_rank (self, imm_simulator_at (self, self->imminent[i]), ranked))
      return FALSE;
  g_array_sort (ranked, compare_ranks);
  for (guint i = 0; i < ranked->len; i++) {
    const ImmRankedOutput *output = &g_array_index (ranked, ImmRankedOutput, i);

    if (!send_message (self, output->sender, &output->message, get_mode (self)))
      return FALSE;
  }
  return TRUE;
}

/* Classic DEVS takes one input in a cycle of its own. */
static gboolean
send_inputs (ImmSimulator *self)
{
  const ImmInput *input = &g_array_index (self->inputs, ImmInput, self->progress.next_input);
  gint64 step = MAX (self->progress.moment.step, self->n_imminent == 0 ? input->moment.step : 0);

  if (self->is_classic && self->n_imminent > 0)
    return TRUE;
  for (; self->input_time == self->context.now && input->moment.step <= step &&
         !imm_simulator_is_change_due (self, self->context.now);
       input++) {
    ImmPortValue sent = { input->instance, input->port, TRUE,
                          imm_instance_get_input (input->instance, input->port)->type,
                          input->value };

    imm_simulator_seek_input (self, self->progress.next_input + 1);
    if (!deliver (self, imm_simulator_get_input_route (self, input), input->value, &sent,
                  get_mode (self)))
      return imm_simulator_fail_messages (self, input->instance);
    if (self->is_classic)
      break;
  }
  return TRUE;
}

static G_GNUC_NO_INLINE gboolean
serve_outside (ImmSimulator *self)
{
  if (!imm_simulator_is_change_due (self, self->context.now))
    return send_inputs (self);
  self->is_changing = self->n_imminent == 0;
  return TRUE;
}

HOT ImmTime
get_next_time (const ImmSimulator *self)
{
  return self->n_again > 0 ? self->context.now
                           : MIN (imm_event_list_get_time (&self->events), self->outside_time);
}

ImmMoment
imm_simulator_peek (const ImmSimulator *self)
{
  ImmTime time = get_next_time (self);

  return (ImmMoment){ time, time == self->context.now ? self->progress.moment.step + 1 : 0 };
}

HOT void
move_clock (ImmSimulator *self, ImmTime time)
{
  self->context.now = time;
  self->progress.moment = (ImmMoment){ time, -1 };
}

/* In a model too large for the caches, each event would wait for one load after another. The next
 * event is most likely the first in one of the list's quarters. */
static void
prefetch_next (const ImmSimulator *self)
{
  const ImmEventEntry *entries = self->events.entries;
  const ImmComponent *first;

  for (guint quarter = 4; quarter < 8; quarter++) {
    const ImmComponent *likely = imm_simulator_at (self, entries[quarter].item & ~IMM_EVENT_TIED);

    __builtin_prefetch (likely);
    __builtin_prefetch (likely + 1);
  }
  first = imm_simulator_at (self, self->imminent[0]);
  __builtin_prefetch (&self->routes.outputs[first->first_route]);
  for (gsize at = (gsize) self->events.width + first->slot; at >= MANY_SLOTS / 2; at /= 2)
    __builtin_prefetch (&entries[at]);
}

HOT void
find_imminent (ImmSimulator *self, Mode mode)
{
  if (self->n_again > 0) {
    guint32 *spare = self->imminent;

    self->imminent = self->again;
    self->n_imminent = self->n_again;
    self->again = spare;
    self->n_again = 0;
    if (self->n_imminent > 1)
      imm_sort_numbers (self->imminent, self->n_imminent, spare);
  } else if (imm_event_list_get_time (&self->events) != self->context.now) {
    self->n_imminent = 0;
  } else if (mode.classic && (self->selector.wins || imm_event_list_is_tied (&self->events))) {
    guint32 slot = imm_selector_choose (&self->selector, &self->events);

    if (G_UNLIKELY (self->options.chooser != NULL))
      slot = imm_simulator_decide_tie (self, slot);
    imm_selector_pass_turns (&self->selector, &self->events, slot);
    self->imminent[0] = imm_event_list_get_item (&self->events, slot);
    self->n_imminent = 1;
  } else {
    self->n_imminent = imm_event_list_collect (&self->events, self->imminent);
    if (self->n_imminent > 1 && self->free_slots)
      imm_sort_numbers (self->imminent, self->n_imminent, self->receivers);
    if (self->events.width >= MANY_SLOTS)
      prefetch_next (self);
  }
}

HOT gboolean
route_outputs (ImmSimulator *self, ImmTime time, Mode mode)
{
  ImmProgress *progress = &self->progress;

  if (time != self->context.now)
    move_clock (self, time);
  self->context.micro_step = (guint64) ++progress->moment.step;
  if (progress->moment.step == 1)
    progress->work_before = imm_statistics_count_work (&progress->statistics);
  if (G_UNLIKELY (progress->moment.step >= self->suspect_step) &&
      !imm_simulator_check_instant (self))
    return FALSE;
  self->message_allowance = progress->statistics.messages + (guint64) self->limits.messages;
  find_imminent (self, mode);
  if (mode.watched)
    imm_simulator_notify_begin (self);
  if (G_UNLIKELY (self->outside_time == time) && !serve_outside (self))
    return FALSE;
  for (guint32 i = 0; i < self->n_imminent; i++) {
    ImmComponent *sender = imm_simulator_at (self, self->imminent[i]);
    guint32 last = i;

    if (G_UNLIKELY (sender->is_merged)) {
      if (!merge_outputs (self, &last))
        return FALSE;
      i = last;
    } else if (!send_outputs (self, sender, mode)) {
      return FALSE;
    }
  }
  return TRUE;
}

/* The context holds the bag. */
HOT gboolean
make_transition (ImmSimulator *self, guint32 address, ImmTransitionKind kind, Mode mode)
{
  ImmComponent *component = imm_simulator_at (self, address);
  const ImmBehaviour *behaviour = component->behaviour;
  ImmContext *context = &self->context;
  ImmBehaviourFunc function = kind == IMM_TRANSITION_INTERNAL   ? behaviour->internal
                              : kind == IMM_TRANSITION_EXTERNAL ? behaviour->external
                                                                : behaviour->confluent;
  ImmTransition transition;

  context->elapsed = context->now - component->last;
  self->running = component;
  if (mode.watched) {
    transition = (ImmTransition){ imm_simulator_identify (self, component),
                                  kind,
                                  context->elapsed,
                                  context->inputs,
                                  context->n_inputs,
                                  &component->state };
    imm_simulator_notify_before (self, &transition);
  }
  if (G_UNLIKELY (!function (behaviour, &component->state, context))) {
    /* It may have left any sigma, and its tN must still be a time. */
    if (component->state.sigma >= IMM_TIME_NEVER - component->last)
      component->state.sigma = IMM_TIME_NEVER;
    return imm_simulator_fail (self, component);
  }
  component->last = context->now;
  if (G_UNLIKELY ((guint64) (IMM_TIME_NEVER - 1 - component->state.sigma) < (guint64) context->now))
    return imm_simulator_fail_clock (self, component);
  schedule (self, component, address, mode);
  if (mode.watched)
    imm_simulator_notify_after (self, &transition);
  return TRUE;
}

HOT void
open_bag (ImmSimulator *self, ImmComponent *receiver)
{
  self->context.inputs = self->bags + receiver->bag;
  self->context.n_inputs = receiver->n_inputs;
  receiver->n_inputs = 0;
  receiver->bag_order = MIN (receiver->bag_order, MAX_KEPT_ORDER);
}

HOT gboolean
move_imminent (ImmSimulator *self, guint32 address, Mode mode)
{
  ImmComponent *component = imm_simulator_at (self, address);

  if (component->n_inputs == 0) {
    self->context.n_inputs = 0;
    self->progress.statistics.internal++;
    return make_transition (self, address, IMM_TRANSITION_INTERNAL, mode);
  }
  open_bag (self, component);
  self->progress.statistics.confluent++;
  return make_transition (self, address, IMM_TRANSITION_CONFLUENT, mode);
}

HOT gboolean
apply_deliveries (ImmSimulator *self, Mode mode)
{
  /* To a space, these all come after whatever was due at this time. */
  self->context.micro_step++;
  for (guint i = 0; i < self->deliveries->len; i++) {
    const ImmDelivery *delivery = &g_array_index (self->deliveries, ImmDelivery, i);

    imm_event_list_settle (&self->events);
    self->context.inputs = &delivery->message;
    self->context.n_inputs = 1;
    self->progress.statistics.external++;
    if (!make_transition (self, delivery->address, IMM_TRANSITION_EXTERNAL, mode))
      return FALSE;
  }
  return TRUE;
}

HOT void
empty_bags (ImmSimulator *self)
{
  self->n_receivers = 0;
  self->bags_length = 0;
  if (self->held->len > 0)
    g_ptr_array_set_size (self->held, 0);
}

void
imm_simulator_drop_messages (ImmSimulator *self)
{
  ImmOutbox *outbox = &self->context.outbox;

  for (guint32 i = 0; i < outbox->length; i++)
    hold_value (self, &outbox->messages[i]);
  outbox->length = 0;
  g_array_set_size (self->deliveries, 0);
  g_array_set_size (self->branches, 0);
  empty_bags (self);
  imm_event_list_settle (&self->events);
  self->is_mid_cycle = self->is_changing = false;
}

HOT gboolean
apply_transitions (ImmSimulator *self, Mode mode)
{
  if (!mode.classic && !mode.watched && G_UNLIKELY (self->pending != NULL) &&
      self->n_imminent + self->n_receivers >= IMM_SMALLEST_BATCH)
    imm_simulator_prepare_batches (self);
  if (G_UNLIKELY (self->is_changing) && !imm_simulator_make_change (self))
    return FALSE;
  for (guint32 i = 0; i < self->n_imminent; i++)
    if (!move_imminent (self, self->imminent[i], mode))
      return FALSE;
  if (mode.classic && !apply_deliveries (self, mode))
    return FALSE;
  for (guint32 i = 0; i < self->n_receivers; i++) {
    open_bag (self, imm_simulator_at (self, self->receivers[i]));
    self->progress.statistics.external++;
    if (!make_transition (self, self->receivers[i], IMM_TRANSITION_EXTERNAL, mode))
      return FALSE;
  }
  imm_event_list_settle (&self->events);
  if (G_UNLIKELY (self->conditions != NULL) && !imm_conditions_review (self->conditions))
    return FALSE;
  if (mode.classic)
    g_array_set_size (self->deliveries, 0);
  empty_bags (self);
  self->progress.statistics.cycles++;
  if (self->reports_cycles)
    imm_simulator_notify_end (self);
  return TRUE;
}

gboolean
imm_simulator_route_outputs (ImmSimulator *self)
{
  ImmTime time = get_next_time (self);

  g_return_val_if_fail (!self->is_mid_cycle && !self->has_failed && time != IMM_TIME_NEVER, FALSE);
  self->is_mid_cycle = route_outputs (self, time, get_mode (self));
  return self->is_mid_cycle;
}

gboolean
imm_simulator_apply_transitions (ImmSimulator *self)
{
  g_return_val_if_fail (self->is_mid_cycle, FALSE);
  self->is_mid_cycle = false;
  return apply_transitions (self, get_mode (self));
}

static ImmStop
get_failure (const ImmSimulator *self)
{
  return self->error.message ? IMM_STOP_ERROR : IMM_STOP_CANCELLED;
}

HOT ImmStop
run_cycles (ImmSimulator *self, ImmTime until, guint64 max_cycles, Mode mode)
{
  for (;; max_cycles--) {
    ImmTime time = get_next_time (self);

    if (G_UNLIKELY (self->is_paused || g_atomic_int_get (self->context.cancelled)))
      return IMM_STOP_PAUSED;
    if (G_UNLIKELY (time > until || time == IMM_TIME_NEVER)) {
      if (until != IMM_TIME_NEVER && until > self->context.now && max_cycles > 0)
        move_clock (self, until);
      else if (until != IMM_TIME_NEVER && until > self->context.now)
        return IMM_STOP_CYCLES;
      return time == IMM_TIME_NEVER ? IMM_STOP_IDLE : IMM_STOP_TIME;
    }
    if (G_UNLIKELY (max_cycles == 0))
      return IMM_STOP_CYCLES;
    if (G_UNLIKELY (!route_outputs (self, time, mode) || !apply_transitions (self, mode)))
      return get_failure (self);
  }
}

ImmStop
imm_simulator_run (ImmSimulator *self, ImmTime until, guint64 max_cycles)
{
  self->is_paused = false;
  if (self->is_mid_cycle && max_cycles == 0)
    return IMM_STOP_CYCLES;
  if (self->is_mid_cycle && imm_simulator_apply_transitions (self))
    max_cycles--;
  if (self->has_failed)
    return get_failure (self);
  if (!self->is_classic && !self->is_watched)
    return run_cycles (self, until, max_cycles, (Mode){ false, false });
  return run_cycles (self, until, max_cycles, get_mode (self));
}

void
imm_simulator_pause (ImmSimulator *self)
{
  self->is_paused = true;
}
