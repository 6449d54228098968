#include "study/results/replay.h"

#include "study/results/tally.h"

/* Going back starts from a checkpoint. When there are too many, every other one goes. */
#define MOST_CHECKPOINTS 32
#define LARGEST_CHECKPOINT ((gsize) 4 << 20)
#define FIRST_CHECKPOINT_GAP 4096

typedef struct {
  guint64 cycle;
  ImmTime time;
  ImmSnapshot *snapshot;
  GBytes *sums;
} Checkpoint;

struct ImmResultsReplay {
  ImmFrame *origin; /* for its injections and changes */
  ImmRunSetup *setup;
  char *scope;
  ImmTime warmup;
  gint cancelled;

  ImmRun *run;
  ImmSimulator *simulator;
  ImmTally *tally;
  guint next_late; /* the first input to come that was injected in the middle of an instant */
  GArray *checkpoints;
  guint64 checkpoint_gap;
  guint64 next_checkpoint;
};

static void
clear_checkpoint (gpointer data)
{
  Checkpoint *checkpoint = data;

  imm_snapshot_free (checkpoint->snapshot);
  g_bytes_unref (checkpoint->sums);
}

ImmResultsReplay *
imm_results_replay_new (const ImmFrame *frame, const ImmRunOptions *options, const char *scope,
                        ImmTime warmup)
{
  ImmResultsReplay *self = g_atomic_rc_box_new0 (ImmResultsReplay);
  ImmRunOptions quiet = *options;

  quiet.listener = NULL;
  self->origin = imm_frame_ref (frame);
  self->setup = imm_run_setup_new (imm_tree_get_program (frame->tree), &quiet);
  self->scope = g_strdup (scope);
  self->warmup = warmup;
  self->checkpoints = g_array_new (FALSE, FALSE, sizeof (Checkpoint));
  g_array_set_clear_func (self->checkpoints, clear_checkpoint);
  return self;
}

ImmResultsReplay *
imm_results_replay_ref (ImmResultsReplay *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
end_run (ImmResultsReplay *self)
{
  g_array_set_size (self->checkpoints, 0);
  g_clear_pointer (&self->tally, imm_tally_free);
  g_clear_pointer (&self->run, imm_run_free);
}

static void
clear_replay (gpointer data)
{
  ImmResultsReplay *self = data;

  end_run (self);
  g_array_unref (self->checkpoints);
  imm_run_setup_free (self->setup);
  imm_frame_unref (self->origin);
  g_free (self->scope);
}

void
imm_results_replay_unref (ImmResultsReplay *self)
{
  g_atomic_rc_box_release_full (self, clear_replay);
}

static gboolean
is_same_input (const ImmFrameInput *a, const ImmFrameInput *b)
{
  return a->time == b->time && a->step == b->step && a->instance == b->instance &&
         a->port == b->port && g_str_equal (a->value, b->value);
}

static gboolean
is_same_change (const ImmFrameChange *a, const ImmFrameChange *b)
{
  return a->time == b->time && g_str_equal (a->parameter.name, b->parameter.name) &&
         g_str_equal (a->parameter.value, b->parameter.value);
}

gboolean
imm_results_replay_fits (const ImmResultsReplay *self, const ImmFrame *frame, const char *scope,
                         ImmTime warmup)
{
  const ImmFrame *origin = self->origin;
  gboolean fits = frame->load == origin->load && frame->tree == origin->tree &&
                  frame->n_inputs == origin->n_inputs && frame->n_changes == origin->n_changes &&
                  warmup == self->warmup && g_str_equal (scope, self->scope);

  for (guint i = 0; fits && frame->inputs != origin->inputs && i < frame->n_inputs; i++)
    fits = is_same_input (&frame->inputs[i], &origin->inputs[i]);
  for (guint i = 0; fits && i < frame->n_changes; i++)
    fits = is_same_change (&frame->changes[i], &origin->changes[i]);
  return fits;
}

void
imm_results_replay_cancel (ImmResultsReplay *self)
{
  g_atomic_int_set (&self->cancelled, TRUE);
}

static guint64
count_cycles (const ImmResultsReplay *self)
{
  return imm_simulator_get_statistics (self->simulator).cycles;
}

static gboolean
is_late (const ImmFrameInput *input)
{
  return input->step > 0 && !input->follows_change;
}

/* NULL if none is to come. */
static const ImmFrameInput *
find_late_input (ImmResultsReplay *self)
{
  for (; self->next_late < self->origin->n_inputs; self->next_late++)
    if (is_late (&self->origin->inputs[self->next_late]))
      return &self->origin->inputs[self->next_late];
  return NULL;
}

static gboolean
start_run (ImmResultsReplay *self)
{
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();
  const ImmInstance *scope;

  end_run (self);
  imm_run_setup_set_warmup (self->setup, self->warmup);
  self->run = imm_run_setup_start (self->setup, &self->cancelled, ignored);
  scope = self->run
              ? imm_instance_find (imm_tree_get_root (imm_run_get_tree (self->run)), self->scope)
              : NULL;
  if (!scope)
    return FALSE;
  self->simulator = imm_run_get_simulator (self->run);
  for (guint i = 0; i < self->origin->n_inputs; i++)
    if (!is_late (&self->origin->inputs[i]))
      imm_inputs_carry_over (self->run, &self->origin->inputs[i], 1);
  imm_changes_carry_over (self->run, self->origin->changes, self->origin->n_changes);
  self->tally = imm_tally_new (self->run, scope, self->warmup);
  self->next_late = 0;
  self->next_checkpoint = self->checkpoint_gap = FIRST_CHECKPOINT_GAP;
  return TRUE;
}

static void
keep_checkpoint (ImmResultsReplay *self)
{
  Checkpoint checkpoint = { count_cycles (self), imm_simulator_get_moment (self->simulator).time,
                            imm_simulator_take_snapshot (self->simulator),
                            imm_tally_save (self->tally) };

  if (imm_snapshot_get_size (checkpoint.snapshot) + g_bytes_get_size (checkpoint.sums) >
      LARGEST_CHECKPOINT) {
    clear_checkpoint (&checkpoint);
    self->next_checkpoint = G_MAXUINT64;
    return;
  }
  if (self->checkpoints->len == MOST_CHECKPOINTS) {
    for (guint i = 0; i < self->checkpoints->len; i++)
      g_array_remove_index (self->checkpoints, i);
    self->checkpoint_gap *= 2;
  }
  g_array_append_val (self->checkpoints, checkpoint);
  self->next_checkpoint = checkpoint.cycle + self->checkpoint_gap;
}

/* To a place that is not past the frame. FALSE if there is no run. */
static gboolean
rewind_to (ImmResultsReplay *self, const ImmFrame *frame)
{
  if (self->tally && count_cycles (self) <= frame->cycle &&
      imm_simulator_get_moment (self->simulator).time <= frame->now)
    return TRUE;
  for (guint i = self->checkpoints->len; i-- > 0;) {
    const Checkpoint *checkpoint = &g_array_index (self->checkpoints, Checkpoint, i);

    if (checkpoint->cycle <= frame->cycle && checkpoint->time <= frame->now) {
      imm_simulator_restore (self->simulator, checkpoint->snapshot);
      imm_tally_restore (self->tally, checkpoint->sums);
      return TRUE;
    }
  }
  return start_run (self);
}

/* Runs at most that many cycles, and stops where a late input was injected, to inject it again.
 * FALSE if the run cannot go on. */
static gboolean
advance (ImmResultsReplay *self, ImmTime until, guint64 cycles)
{
  const ImmFrameInput *late = find_late_input (self);
  ImmMoment next = imm_simulator_peek (self->simulator);
  ImmStop stop;

  if (late && late->time <= until) {
    if (next.time > late->time || (next.time == late->time && next.step >= late->step)) {
      imm_inputs_carry_over (self->run, late, 1);
      self->next_late++;
      return TRUE;
    }
    until = next.time < late->time ? late->time - 1 : late->time;
    cycles = next.time < late->time ? cycles : 1;
  } else if (next.time > until) {
    return FALSE;
  }
  stop = imm_run_advance (self->run, until, cycles);
  return stop != IMM_STOP_ERROR && stop != IMM_STOP_CANCELLED && stop != IMM_STOP_PAUSED;
}

ImmResults *
imm_results_replay_follow (ImmResultsReplay *self, const ImmFrame *frame, gint64 microseconds,
                           gboolean *is_there)
{
  gint64 start = g_get_monotonic_time ();
  guint64 stride = 1;

  *is_there = TRUE;
  if (!rewind_to (self, frame))
    return NULL;
  while (*is_there && count_cycles (self) < frame->cycle &&
         advance (self, frame->now, MIN (stride, frame->cycle - count_cycles (self)))) {
    if (count_cycles (self) >= self->next_checkpoint)
      keep_checkpoint (self);
    stride = MIN (2 * stride, FIRST_CHECKPOINT_GAP);
    *is_there =
        count_cycles (self) == frame->cycle || g_get_monotonic_time () - start < microseconds;
  }
  if (g_atomic_int_get (&self->cancelled))
    return NULL;
  return imm_tally_read (self->tally,
                         *is_there ? frame->now : imm_simulator_get_moment (self->simulator).time);
}
