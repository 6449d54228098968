/* Puts a run's draws and ties to its chooser. */
#include "sim/simulator-private.h"

static ImmOccasion
count_occasion (ImmSimulator *self, guint *count)
{
  ImmProgress *progress = &self->progress;

  if (progress->chosen_at != self->context.now)
    progress->n_draws = progress->n_ties = 0;
  progress->chosen_at = self->context.now;
  return (ImmOccasion){ self->tree, self->context.now, (*count)++ };
}

ImmDrawDecision
imm_simulator_decide_draw (ImmDrawDecider *decider, const ImmDraw *draw, ImmValue *outcome)
{
  ImmSimulator *self = (ImmSimulator *) ((char *) decider - offsetof (ImmSimulator, decider));
  ImmChooser *chooser = self->options.chooser;

  return chooser->draw (chooser, count_occasion (self, &self->progress.n_draws),
                        imm_simulator_identify (self, self->running), draw, outcome);
}

guint32
imm_simulator_decide_tie (ImmSimulator *self, guint32 usual)
{
  ImmChooser *chooser = self->options.chooser;
  /* Nothing has been received yet, so that list is free. */
  guint32 *leaves = self->receivers, count = 0;
  int winner;

  for (guint32 slot = imm_event_list_find_due (&self->events, 0); slot < self->n_leaves;
       slot = imm_event_list_find_due (&self->events, slot + 1))
    leaves[count++] = self->selector.leaves[slot];
  if (count < 2)
    return usual;
  winner = chooser->select (chooser, count_occasion (self, &self->progress.n_ties), leaves, count);
  return winner < 0 ? usual : imm_simulator_at (self, self->addresses[leaves[winner]])->slot;
}
