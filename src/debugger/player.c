#include "debugger/player.h"

#include "run/probe.h"

#include "history/recorder.h"

/* Microseconds of running between snapshots, and so about the longest replay. It grows to keep
 * their share of the time below a tenth. */
#define SNAPSHOT_INTERVAL 20000
#define SNAPSHOT_COST_FACTOR 10
/* Reading the clock costs as much as a light cycle, so it is read for some cycles only. */
#define LIGHT_CYCLE 20
#define CYCLES_PER_READING 16

typedef struct {
  ImmPlayer public;
  ImmRecorder recorder;
  gboolean is_recording;
  guint64 recorded;     /* the last cycle that the log has, or had, whole */
  gboolean has_remnant; /* the log ends in part of the cycle after it */
  gint64 work;          /* microseconds of running since the last snapshot */
  gint64 interval;
  guint untimed; /* cycles to go before one is timed again */
} Player;

static void
restart_log (Player *self)
{
  imm_log_restart (self->public.log, self->public.cycle == 0);
  imm_recorder_add_starts (&self->recorder, self->public.simulator, self->public.cycle);
  self->recorded = self->public.cycle;
  self->has_remnant = FALSE;
}

ImmPlayer *
imm_player_new (ImmRun *run, ImmPlayerBudget budget)
{
  Player *self = g_new0 (Player, 1);

  self->public.run = run;
  self->public.simulator = imm_run_get_simulator (run);
  self->public.log =
      imm_log_new (imm_run_get_tree (run),
                   imm_simulator_get_formalism (self->public.simulator) == IMM_FORMALISM_CLASSIC,
                   budget.history);
  imm_snapshots_init (&self->public.snapshots, budget.snapshots);
  imm_recorder_init (&self->recorder, self->public.log);
  self->public.last_outputs = imm_last_outputs_new (self->public.simulator);
  restart_log (self);
  imm_player_take_snapshot (&self->public);
  return &self->public;
}

void
imm_player_start_sampling (ImmPlayer *self, ImmTime spacing)
{
  self->sampler = imm_sampler_new (self->run, spacing);
}

void
imm_player_free (ImmPlayer *self)
{
  g_clear_pointer (&self->sampler, imm_sampler_free);
  imm_snapshots_clear (&self->snapshots);
  imm_last_outputs_free (self->last_outputs);
  imm_run_free (self->run);
  imm_recorder_clear (&((Player *) self)->recorder);
  imm_log_free (self->log);
  g_free (self);
}

ImmMoment
imm_player_peek (const ImmPlayer *self)
{
  if (self->state == IMM_PLAYER_BETWEEN_CYCLES)
    return imm_simulator_peek (self->simulator);
  return imm_simulator_get_moment (self->simulator);
}

gboolean
imm_player_is_before (const ImmPlayer *self, ImmGoal goal)
{
  ImmTime next;

  if (self->state > IMM_PLAYER_ROUTED || self->cycle >= goal.cycle)
    return FALSE;
  next = imm_player_peek (self).time;
  return next != IMM_TIME_NEVER && next <= goal.time;
}

static void
drop_remnant (Player *self)
{
  if (self->has_remnant)
    imm_log_truncate (self->public.log, self->recorded);
  self->has_remnant = FALSE;
}

static void
begin_cycle (Player *self)
{
  gboolean is_new = self->public.cycle == self->recorded;

  if (is_new && !self->is_recording)
    imm_simulator_add_observer (self->public.simulator, &self->recorder.observer);
  else if (!is_new && self->is_recording)
    imm_simulator_remove_observer (self->public.simulator, &self->recorder.observer);
  self->is_recording = is_new;

  if (is_new) {
    drop_remnant (self);
    self->has_remnant = TRUE;
    self->recorder.cycle = self->recorded + 1;
  }
}

static void
note_breakdown (ImmPlayer *self)
{
  gboolean failed = imm_simulator_get_error (self->simulator) != NULL;

  self->state = failed ? IMM_PLAYER_FAILED : IMM_PLAYER_CANCELLED;
  self->horizon = MAX (self->horizon, imm_simulator_get_moment (self->simulator).time);
}

gboolean
imm_player_route (ImmPlayer *self)
{
  if (self->state == IMM_PLAYER_ROUTED)
    return TRUE;
  begin_cycle ((Player *) self);
  self->state = IMM_PLAYER_ROUTED;
  if (!imm_simulator_route_outputs (self->simulator))
    note_breakdown (self);
  return self->state == IMM_PLAYER_ROUTED;
}

static ImmStop
run_timed_cycle (Player *self)
{
  gint64 start;
  gint64 duration;
  ImmStop stop;

  if (self->untimed > 0) {
    self->untimed--;
    return imm_run_advance (self->public.run, IMM_TIME_NEVER, 1);
  }
  start = g_get_monotonic_time ();
  stop = imm_run_advance (self->public.run, IMM_TIME_NEVER, 1);
  duration = g_get_monotonic_time () - start;
  self->untimed = duration < LIGHT_CYCLE ? CYCLES_PER_READING - 1 : 0;
  duration *= self->untimed + 1;
  self->work += duration;
  if (self->is_recording)
    self->public.effort += duration;
  return stop;
}

gboolean
imm_player_step (ImmPlayer *self)
{
  Player *player = (Player *) self;
  ImmStop stop;

  if (self->state == IMM_PLAYER_BETWEEN_CYCLES)
    begin_cycle (player);
  self->state = IMM_PLAYER_ROUTED;
  stop = run_timed_cycle (player);
  if (stop == IMM_STOP_ERROR || stop == IMM_STOP_CANCELLED) {
    note_breakdown (self);
    return FALSE;
  }
  /* The cancel flag can stop it before it has done anything. */
  if (imm_simulator_is_mid_cycle (self->simulator))
    return FALSE;
  self->state = IMM_PLAYER_BETWEEN_CYCLES;
  if (imm_simulator_get_statistics (self->simulator).cycles == self->cycle)
    return FALSE;

  self->cycle++;
  self->horizon = MAX (self->horizon, imm_simulator_get_moment (self->simulator).time);
  if (player->is_recording) {
    player->recorded = self->cycle;
    player->has_remnant = FALSE;
  }
  if (player->work >= player->interval)
    imm_player_take_snapshot (self);
  return TRUE;
}

/* Whether the log has forgotten the goal's cycle. */
static gboolean
is_forgotten (ImmPlayer *self, ImmGoal goal)
{
  const ImmHistory *history = imm_log_get_history (self->log);
  const ImmTraceEvent *first;

  if (history->is_whole)
    return FALSE;
  if (history->first == history->end)
    return TRUE;
  first = imm_history_get (history, history->first);
  return goal.cycle < first->cycle + (first->kind == IMM_TRACE_START) || goal.time <= first->time;
}

void
imm_player_approach (ImmPlayer *self, ImmGoal goal)
{
  Player *player = (Player *) self;
  /* A probe that was added late must be taken through the cycles that it has not seen. */
  guint64 watched = imm_run_count_watched_cycles (self->run);
  const ImmCheckpoint *start = imm_snapshots_find (
      &self->snapshots, watched < goal.cycle ? watched + 1 : goal.cycle, goal.time);
  gboolean is_past =
      self->state != IMM_PLAYER_BETWEEN_CYCLES || self->cycle > MIN (goal.cycle, watched) ||
      (self->cycle > 0 && imm_simulator_get_moment (self->simulator).time > goal.time);

  if (!is_past && self->cycle >= start->cycle)
    return;

  if (watched == 0)
    imm_snapshots_drop_after (&self->snapshots, 0);
  imm_simulator_restore (self->simulator, start->snapshot);
  imm_last_outputs_restore (self->last_outputs, start->outputs);
  self->state = IMM_PLAYER_BETWEEN_CYCLES;
  self->cycle = start->cycle;
  player->work = 0;
  drop_remnant (player);
  if (imm_run_count_watched_cycles (self->run) < self->cycle) {
    /* The snapshot is older than a probe, so it lacks that probe's totals. */
    imm_snapshots_drop_after (&self->snapshots, 0);
    imm_player_approach (self, goal);
  } else if (self->cycle > player->recorded || is_forgotten (self, goal)) {
    restart_log (player);
  }
}

void
imm_player_seek (ImmPlayer *self, ImmGoal goal)
{
  imm_player_approach (self, goal);
  while (imm_player_is_before (self, goal) && imm_player_step (self))
    continue;
}

void
imm_player_forget_future (ImmPlayer *self)
{
  Player *player = (Player *) self;

  if (self->sampler != NULL)
    imm_sampler_forget_future (self->sampler);
  imm_snapshots_drop_after (&self->snapshots, self->cycle);
  imm_log_truncate (self->log, self->cycle);
  player->recorded = self->cycle;
  player->has_remnant = FALSE;
  self->horizon = imm_simulator_get_moment (self->simulator).time;
}

void
imm_player_take_snapshot (ImmPlayer *self)
{
  Player *player = (Player *) self;
  gint64 start = g_get_monotonic_time ();

  imm_snapshots_take (&self->snapshots, self->simulator, self->last_outputs, self->cycle);
  player->work = 0;
  player->interval =
      MAX (SNAPSHOT_INTERVAL, (g_get_monotonic_time () - start) * SNAPSHOT_COST_FACTOR);
}
