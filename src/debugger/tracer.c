#include "debugger/tracer.h"

#include "debugger/transition-replay.h"
#include "history/history.h"
#include "run/changes.h"

#define LARGE_STATE 16384 /* bytes */
/* In microseconds. Catching up cannot be interrupted, so it is not done where cycles take longer.
 */
#define SLOW_CYCLE 200000

struct ImmTracer {
  ImmObserver observer;
  char *path;
  ImmPlayer *player;
  const ImmInstance *instance; /* NULL unless it observes */
  ImmVm *vm;
  const ImmBehaviour *behaviour;
  gboolean keeps_large_states;

  gboolean has_missed;
  gboolean is_in_transition;
  guint64 cycle;       /* in which the component last moved, from 1; or 0 */
  ImmState *before;    /* NULL once it has been replayed */
  GArray *transitions; /* ImmKeptTransition */
  ImmTransitionTrace *trace;
};

static const ImmType *
get_type (const ImmTracer *self, const ImmMessage *message)
{
  return imm_instance_get_input (self->instance, message->port)->type;
}

static void
drop_copies (ImmTracer *self)
{
  for (guint i = 0; i < self->transitions->len; i++) {
    g_autoptr (GArray) inputs = g_array_index (self->transitions, ImmKeptTransition, i).inputs;

    for (guint k = 0; k < inputs->len; k++) {
      const ImmMessage *message = &g_array_index (inputs, ImmMessage, k);

      imm_value_unref (get_type (self, message), message->value);
    }
  }
  g_array_set_size (self->transitions, 0);
  if (self->before != NULL && self->behaviour->release != NULL)
    self->behaviour->release (self->behaviour, self->before);
  g_clear_pointer (&self->before, g_free);
}

static void
forget (ImmTracer *self, gboolean has_missed)
{
  drop_copies (self);
  g_clear_pointer (&self->trace, imm_transition_trace_unref);
  self->has_missed = has_missed;
  self->is_in_transition = FALSE;
  self->cycle = 0;
}

static void
replay (ImmTracer *self)
{
  if (self->before == NULL || self->is_in_transition)
    return;
  self->trace = imm_replay_transitions (self->player->run, self->vm, self->instance, self->before,
                                        self->transitions);
  drop_copies (self);
}

static void
keep_state (ImmTracer *self, const ImmState *state)
{
  const ImmBehaviour *behaviour = self->behaviour;

  forget (self, FALSE);
  self->before = g_memdup2 (state, behaviour->state_size);
  if (behaviour->retain != NULL && behaviour->retain (behaviour, self->before) > LARGE_STATE &&
      !self->keeps_large_states)
    drop_copies (self);
  self->cycle = self->player->cycle + 1;
}

/* In Classic DEVS a component can make several in one cycle. */
static void
before_transition (ImmObserver *observer, const ImmTransition *transition)
{
  ImmTracer *self = (ImmTracer *) observer;
  ImmKeptTransition kept = { transition->kind, transition->elapsed, NULL };

  if (transition->instance != self->instance)
    return;
  if (self->cycle != self->player->cycle + 1 || self->trace != NULL)
    keep_state (self, transition->state);
  self->is_in_transition = TRUE;
  self->has_missed = self->before == NULL;
  if (self->has_missed)
    return;
  kept.inputs = g_array_sized_new (FALSE, FALSE, sizeof (ImmMessage), transition->n_inputs);
  g_array_append_vals (kept.inputs, transition->inputs, transition->n_inputs);
  for (guint i = 0; i < transition->n_inputs; i++)
    imm_value_ref (get_type (self, &transition->inputs[i]), transition->inputs[i].value);
  g_array_append_val (self->transitions, kept);
}

static void
after_transition (ImmObserver *observer, const ImmTransition *transition)
{
  ((ImmTracer *) observer)->is_in_transition = FALSE;
}

/* The kept state borrows its parameters, which change in cycles where nothing is imminent. */
static void
begin_cycle (ImmObserver *observer, ImmMoment moment, const guint32 *leaves, guint n_leaves)
{
  ImmTracer *self = (ImmTracer *) observer;
  guint n_changes;

  imm_run_get_changes (self->player->run, &n_changes);
  if (n_leaves == 0 && n_changes > 0)
    replay (self);
}

static void
change_presence (ImmObserver *observer, const ImmInstance *instance, gboolean is_present,
                 const ImmState *state)
{
  if (instance == ((ImmTracer *) observer)->instance)
    forget ((ImmTracer *) observer, FALSE);
}

static void
restore (ImmObserver *observer, ImmMoment moment)
{
  forget ((ImmTracer *) observer, TRUE);
}

ImmTracer *
imm_tracer_new (void)
{
  ImmTracer *self = g_new0 (ImmTracer, 1);

  self->observer = (ImmObserver){ .begin_cycle = begin_cycle,
                                  .before_transition = before_transition,
                                  .after_transition = after_transition,
                                  .change_presence = change_presence,
                                  .restore = restore };
  self->transitions = g_array_new (FALSE, FALSE, sizeof (ImmKeptTransition));
  return self;
}

static void
stop_observing (ImmTracer *self)
{
  forget (self, TRUE);
  if (self->instance != NULL)
    imm_simulator_remove_observer (self->player->simulator, &self->observer);
  self->instance = NULL;
  g_clear_pointer (&self->vm, imm_vm_free);
}

static void
start_observing (ImmTracer *self)
{
  const ImmInstance *instance =
      self->player != NULL && self->path != NULL
          ? imm_instance_find (imm_tree_get_root (imm_run_get_tree (self->player->run)), self->path)
          : NULL;

  if (instance == NULL || !imm_trace_is_atomic (instance))
    return;
  self->instance = instance;
  self->vm = imm_vm_new (imm_run_get_program (self->player->run));
  self->behaviour = imm_vm_get_behaviour (self->vm, instance->model);
  imm_simulator_add_observer (self->player->simulator, &self->observer);
}

void
imm_tracer_free (ImmTracer *self)
{
  stop_observing (self);
  g_array_unref (self->transitions);
  g_free (self->path);
  g_free (self);
}

void
imm_tracer_set_path (ImmTracer *self, const char *path)
{
  stop_observing (self);
  g_free (self->path);
  self->path = g_strdup (path);
  start_observing (self);
}

void
imm_tracer_set_player (ImmTracer *self, ImmPlayer *player)
{
  stop_observing (self);
  self->player = player;
  start_observing (self);
}

void
imm_tracer_keep_large_states (ImmTracer *self, gboolean keeps)
{
  self->keeps_large_states = keeps;
}

/* Going back to what the log has forgotten would make it forget the rest. */
static gboolean
can_go_back (const ImmPlayer *player, ImmTime time)
{
  const ImmHistory *history = imm_log_get_history (player->log);

  return player->state <= IMM_PLAYER_ROUTED && player->cycle > 0 &&
         (guint64) player->effort / player->cycle < SLOW_CYCLE &&
         (history->is_whole || (history->first < history->end &&
                                imm_history_get (history, history->first)->time < time - 1));
}

void
imm_tracer_catch_up (ImmTracer *self)
{
  ImmPlayer *player = self->player;
  gboolean kept_large_states = self->keeps_large_states;
  ImmTransitionTrace *trace;
  ImmPlayerState state;
  guint64 cycle;
  ImmTime last;

  if (self->instance == NULL || !self->has_missed ||
      !imm_simulator_is_present (player->simulator, self->instance))
    return;
  state = player->state;
  cycle = player->cycle;
  last = imm_simulator_get_last_time (player->simulator, self->instance);
  if (!can_go_back (player, last))
    return;

  imm_player_seek (player, last == 0 ? IMM_GOAL_CYCLE (0) : IMM_GOAL_TIME (last - 1));
  forget (self, FALSE);
  self->keeps_large_states = TRUE;
  while (imm_player_is_before (player, (ImmGoal){ cycle, last }) && imm_player_step (player))
    continue;
  self->keeps_large_states = kept_large_states;
  trace = imm_tracer_dup_trace (self);

  imm_player_seek (player, IMM_GOAL_CYCLE (cycle));
  if (state == IMM_PLAYER_ROUTED)
    imm_player_route (player);
  forget (self, FALSE);
  self->trace = trace;
}

ImmTransitionTrace *
imm_tracer_dup_trace (ImmTracer *self)
{
  replay (self);
  return self->trace != NULL ? imm_transition_trace_ref (self->trace) : NULL;
}
