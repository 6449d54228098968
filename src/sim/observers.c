/* Passes what happens in a cycle on to the observers. */
#include "sim/simulator-private.h"

#define NOTIFY(self, function, ...)                                                                \
  for (guint i_ = 0; i_ < (self)->observers->len; i_++) {                                          \
    ImmObserver *observer_ = (self)->observers->pdata[i_];                                         \
                                                                                                   \
    if (observer_->function)                                                                       \
      observer_->function (observer_, __VA_ARGS__);                                                \
  }

static void
review_observers (ImmSimulator *self)
{
  self->is_watched = self->reports_cycles = false;
  for (guint i = 0; i < self->observers->len; i++) {
    const ImmObserver *observer = self->observers->pdata[i];

    self->reports_cycles |= observer->end_cycle != NULL;
    self->is_watched |= observer->begin_cycle || observer->send || observer->pass ||
                        observer->deliver || observer->before_transition ||
                        observer->after_transition;
  }
}

void
imm_simulator_add_observer (ImmSimulator *self, ImmObserver *observer)
{
  observer->serial = ++self->last_serial;
  g_ptr_array_add (self->observers, observer);
  review_observers (self);
}

void
imm_simulator_remove_observer (ImmSimulator *self, ImmObserver *observer)
{
  g_ptr_array_remove (self->observers, observer);
  review_observers (self);
}

void
imm_simulator_notify_begin (ImmSimulator *self)
{
  /* Nothing has been received yet, so that list is free. */
  guint32 *leaves = self->receivers;

  for (guint32 i = 0; i < self->n_imminent; i++)
    leaves[i] = imm_simulator_get_leaf_number (self, imm_simulator_at (self, self->imminent[i]));
  NOTIFY (self, begin_cycle, self->progress.moment, leaves, self->n_imminent)
}

void
imm_simulator_notify_send (ImmSimulator *self, const ImmPortValue *sent)
{
  NOTIFY (self, send, sent)
}

void
imm_simulator_notify_passage (ImmSimulator *self, const ImmPassage *passage)
{
  NOTIFY (self, pass, passage)
}

void
imm_simulator_notify_end_of_passage (ImmSimulator *self)
{
  for (guint i = 0; i < self->observers->len; i++) {
    ImmObserver *observer = self->observers->pdata[i];

    if (observer->end_passage)
      observer->end_passage (observer);
  }
}

static ImmPortValue
describe_output (const ImmSimulator *self, guint port, ImmValue value)
{
  const ImmInstance *root = imm_tree_get_root (self->tree);

  return (ImmPortValue){ root, port, FALSE, imm_instance_get_output (root, port)->type, value };
}

void
imm_simulator_notify_delivery (ImmSimulator *self, const ImmPortValue *sent, ImmTarget target,
                               ImmValue value)
{
  ImmPortValue received;

  if (target.flags & IMM_TARGET_ROOT) {
    received = describe_output (self, target.port, value);
  } else {
    const ImmInstance *leaf =
        imm_simulator_identify (self, imm_simulator_at (self, target.address));

    received = (ImmPortValue){ leaf, target.port, TRUE,
                               imm_instance_get_input (leaf, target.port)->type, value };
  }
  NOTIFY (self, deliver, sent, &received)
}

void
imm_simulator_notify_output (ImmSimulator *self, guint port, ImmValue value)
{
  ImmPortValue output = describe_output (self, port, value);

  NOTIFY (self, root_output, self->progress.moment, &output)
}

void
imm_simulator_notify_before (ImmSimulator *self, const ImmTransition *transition)
{
  NOTIFY (self, before_transition, transition)
}

void
imm_simulator_notify_after (ImmSimulator *self, const ImmTransition *transition)
{
  NOTIFY (self, after_transition, transition)
}

void
imm_simulator_notify_presence (ImmSimulator *self, const ImmInstance *instance, gboolean is_present,
                               const ImmState *state)
{
  NOTIFY (self, change_presence, instance, is_present, state)
}

void
imm_simulator_notify_end (ImmSimulator *self)
{
  NOTIFY (self, end_cycle, self->progress.moment)
}

void
imm_simulator_notify_restore (ImmSimulator *self)
{
  NOTIFY (self, restore, self->progress.moment)
}

void
imm_simulator_notify_print (ImmSimulator *self, const ImmPrintedLine *line)
{
  NOTIFY (self, print, line)
}
