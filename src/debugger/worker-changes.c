/* Changes of parameters and strokes, each of which starts a new future. */
#include "debugger/worker.h"

#include <glib/gi18n.h>

#include "run/changes.h"

/* Goes back, if need be, to where no change at that time or later has been made. */
static gboolean
go_before_change (ImmWorker *self, ImmTime time)
{
  ImmPlayer *player = self->player;
  ImmTime clock = MIN (imm_worker_get_now (self), time);
  guint64 cycle;

  if (!imm_worker_seek (self, (ImmGoal){ player->cycle, time }))
    return FALSE;
  if (imm_simulator_get_last_change (player->simulator, &cycle) == time) {
    if (!imm_worker_seek (self, IMM_GOAL_CYCLE (cycle)))
      return FALSE;
    /* A slider that is being dragged will come back here. */
    imm_player_take_snapshot (player);
  }
  self->clock = clock;
  return TRUE;
}

static void
remove_later_changes (ImmRun *run, ImmChange change)
{
  guint n_changes;

  imm_run_get_changes (run, &n_changes);
  for (guint i = n_changes, first = imm_run_count_changes (run, change.time); i-- > first;)
    if (g_str_equal (imm_change_get_name (&imm_run_get_changes (run, &n_changes)[i]),
                     change.setting->name))
      imm_run_remove_change (run, i);
}

/* The run gets as far into the instant as it was, and makes the change if nothing comes first. */
static void
catch_up (ImmWorker *self, guint64 cycle, ImmTime time)
{
  ImmPlayer *player = self->player;

  if (imm_worker_walk (self, (ImmGoal){ cycle, time }) &&
      imm_simulator_is_change_next (player->simulator))
    imm_worker_walk (self, (ImmGoal){ player->cycle + 1, time });
}

/* A drag asks for many values, of which only the last matters. */
static gboolean
is_superseded (ImmWorker *self, const ImmRequest *request)
{
  const ImmRequest *next = imm_mailbox_peek (self->mailbox, 0);

  return next != NULL && next->kind == IMM_REQUEST_CHANGE &&
         next->goal.time == request->goal.time && g_str_equal (next->path, request->path);
}

static void
report_refusal (ImmWorker *self, const ImmRequest *request, const ImmDiagnostics *diagnostics,
                gboolean needs_restart)
{
  if (needs_restart)
    imm_mailbox_ask_for_restart (self->mailbox,
                                 g_strdup (imm_diagnostics_first_error (diagnostics)->message),
                                 g_strconcat (request->path, "=", request->text, NULL));
  else
    imm_worker_report (self, "%s", diagnostics);
}

/* A stroke replaces nothing, and is added to what was painted before. */
static void
paint (ImmWorker *self, const ImmRequest *request, ImmTime time)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmStroke *stroke =
      imm_stroke_read (self->player->run, request->path, request->text, diagnostics);

  if (stroke == NULL) {
    imm_worker_report (self, _ ("Nothing was painted: %s"), diagnostics);
  } else if (go_before_change (self, time)) {
    imm_worker_forget_future (self);
    imm_run_add_change (self->player->run, (ImmChange){ .time = time, .stroke = stroke });
    if (request->goal.time == IMM_TIME_NOW)
      imm_worker_walk (self, IMM_GOAL_TIME (time));
  } else {
    imm_stroke_free (stroke);
  }
}

void
imm_worker_change_parameter (ImmWorker *self, const ImmRequest *request)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmParameterSetting) setting = NULL;
  ImmRun *run = self->player->run;
  ImmTime now = imm_worker_get_now (self);
  ImmChange change = { request->goal.time == IMM_TIME_NOW ? now : request->goal.time, NULL, NULL };
  guint64 cycle = self->player->cycle;
  gboolean needs_restart = FALSE;

  if (imm_change_name_is_stroke (request->path) && change.time != IMM_TIME_NEVER) {
    paint (self, request, change.time);
    return;
  }
  if (is_superseded (self, request))
    return;
  if (change.time == IMM_TIME_NEVER)
    imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("A change needs a finite time."));
  else
    change.setting = setting =
        imm_run_read_setting (run, request->path, request->text, diagnostics);
  if (setting == NULL || !imm_run_check_change (run, change, diagnostics, &needs_restart)) {
    report_refusal (self, request, diagnostics, needs_restart);
    return;
  }
  if (!go_before_change (self, change.time))
    return;
  imm_worker_forget_future (self);
  if (request->goal.time == IMM_TIME_NOW)
    remove_later_changes (run, change);
  imm_run_add_change (run, (ImmChange){ change.time, g_steal_pointer (&setting), NULL });
  if (request->goal.time == IMM_TIME_NOW)
    catch_up (self, cycle, now);
}

static gboolean
is_change_of (const ImmWorker *self, guint index, const char *name)
{
  guint n_changes;
  const ImmChange *change = &imm_run_get_changes (self->player->run, &n_changes)[index];

  return name == NULL || g_str_equal (imm_change_get_name (change), name) ||
         (change->setting != NULL && g_str_equal (name, IMM_EVERY_PARAMETER));
}

void
imm_worker_remove_changes (ImmWorker *self, guint first, guint count, const char *name)
{
  guint n_changes;
  const ImmChange *changes = imm_run_get_changes (self->player->run, &n_changes);

  while (first < n_changes && !is_change_of (self, first, name))
    first++;
  if (first >= n_changes || !go_before_change (self, changes[first].time))
    return;
  imm_worker_forget_future (self);
  for (guint i = first + MIN (count, n_changes - first); i-- > first;)
    if (is_change_of (self, i, name))
      imm_run_remove_change (self->player->run, i);
}
