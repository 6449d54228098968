#include "debugger/worker.h"

#include <glib/gi18n.h>

#include "run/probe.h"
#include "trace/trace-file.h"

/* A model with more instances than this had is announced as loading. */
#define QUICK_INSTANCES 2000
#define REPLAY_PATIENCE (3 * G_USEC_PER_SEC)

void
imm_worker_report (ImmWorker *self, const char *format, const ImmDiagnostics *diagnostics)
{
  const ImmDiagnostic *error = imm_diagnostics_first_error (diagnostics);
  g_autofree char *message = NULL;

  if (error == NULL && diagnostics->items->len > 0)
    error = diagnostics->items->pdata[0];
  if (error == NULL)
    return;
  if (error->span.source != NULL && error->span.source->line_starts->len > 1)
    /* Translators: a line number and an error message. */
    message = g_strdup_printf (_ ("line %u: %s"),
                               imm_source_locate (error->span.source, error->span.start).line,
                               error->message);
  imm_mailbox_send_notice (self->mailbox,
                           g_strdup_printf (format, message != NULL ? message : error->message));
}

static void
unload (ImmWorker *self)
{
  imm_breakpoints_set_run (self->breakpoints, NULL);
  imm_tracer_set_player (self->tracer, NULL);
  g_clear_pointer (&self->player, imm_player_free);
  g_clear_pointer (&self->diagnostics, imm_diagnostics_free);
  imm_subscriptions_forget (self->subscriptions, 0);
  imm_subscriptions_forget_inputs (self->subscriptions);
  self->clock = 0;
  self->part = IMM_PART_NONE;
  self->halt = (ImmHalt){ 0 };
  self->is_running = self->has_hook = self->was_cut_short = FALSE;
}

static gboolean
have_same_root (const ImmTree *a, const ImmTree *b)
{
  return g_str_equal (imm_tree_get_root (a)->model->name, imm_tree_get_root (b)->model->name);
}

static void
build (ImmWorker *self)
{
  ImmRun *run;

  /* Announcing a build that is over at once would only make the window flicker. */
  if (self->donor == NULL || imm_tree_count_instances (self->donor->tree) > QUICK_INSTANCES)
    imm_worker_publish (self, TRUE);
  g_clear_pointer (&self->diagnostics, imm_diagnostics_free);
  self->diagnostics = imm_diagnostics_new ();
  run = imm_run_setup_start (self->setup, imm_mailbox_get_cancel_flag (self->mailbox),
                             self->diagnostics);
  self->was_cut_short = run == NULL && self->diagnostics->n_errors == 0;
  self->is_stale = TRUE;
  if (run == NULL)
    return;

  if (self->donor != NULL && have_same_root (self->donor->tree, imm_run_get_tree (run)))
    imm_frame_carry_over (self->donor, run);
  g_clear_pointer (&self->donor, imm_frame_unref);
  self->player = imm_player_new (run, IMM_DEFAULT_PLAYER_BUDGET);
  imm_player_start_sampling (self->player, 0);
  imm_breakpoints_set_run (self->breakpoints, run);
  imm_tracer_set_player (self->tracer, self->player);
  imm_cell_changes_start (self->cell_changes, self->player);
  imm_subscriptions_sample (self->subscriptions, self->player);
}

static gboolean
is_next (ImmWorker *self, ImmRequestKind kind)
{
  const ImmRequest *next = imm_mailbox_peek (self->mailbox, 0);

  return next != NULL && next->kind == kind;
}

static void
set_bookmark (ImmWorker *self)
{
  if (!self->bookmark.is_set)
    self->bookmark =
        (ImmBookmark){ TRUE, self->player->cycle, self->clock, self->part, self->is_running };
}

/* It is kept only for a reload that has cut the way back short. */
static void
drop_bookmark (ImmWorker *self, gboolean has_returned)
{
  self->bookmark.is_set =
      !has_returned && imm_mailbox_is_interrupted_by (self->mailbox, IMM_REQUEST_LOAD);
}

static void
load (ImmWorker *self, ImmRequest *request)
{
  if (!request->keeps_moment)
    self->bookmark.is_set = FALSE;
  else if (self->player != NULL)
    set_bookmark (self);
  if (self->player != NULL)
    self->donor = imm_worker_take_frame (self, FALSE);
  unload (self);
  g_clear_pointer (&self->setup, imm_run_setup_free);
  self->setup = g_steal_pointer (&request->setup);
  self->load++;
  if (self->setup != NULL && !is_next (self, IMM_REQUEST_LOAD))
    build (self);
  if (self->bookmark.is_set)
    drop_bookmark (self, self->player != NULL && imm_worker_return (self));
}

static void
write_trace (ImmWorker *self, const char *path)
{
  ImmPlayer *player = self->player;
  ImmGoal goal = IMM_GOAL_CYCLE (player->cycle);
  ImmTime clock = self->clock;
  g_autofree char *name = g_filename_display_basename (path);
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmTraceFile) file = NULL;

  self->is_running = FALSE;
  imm_worker_seek (self, IMM_GOAL_CYCLE (0));
  file = imm_trace_file_new (path, player->simulator, &error);
  if (file == NULL)
    imm_worker_seek (self, goal);
  else if (!imm_worker_walk (self, goal))
    return;
  self->clock = clock;

  if (file != NULL)
    imm_trace_file_extend (file, clock);
  if (file != NULL && imm_trace_file_finish (file, &error))
    imm_mailbox_send_notice (self->mailbox, g_strdup_printf (_ ("Saved “%s”"), name));
  else
    imm_mailbox_send_notice (self->mailbox, g_strdup (error->message));
}

static void
add_breakpoint (ImmWorker *self, const ImmRequest *request)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmBreakpoint breakpoint = { request->break_kind, request->path, request->text, request->line };

  imm_breakpoints_add (self->breakpoints, request->id, &breakpoint, diagnostics);
  if (self->is_running)
    self->since = imm_worker_get_now (self);
  if (diagnostics->n_errors > 0)
    imm_worker_report (self, _ ("This breakpoint has no effect: %s"), diagnostics);
}

void
imm_worker_adjust (ImmWorker *self, ImmRequest *request)
{
  switch (request->kind) {
  case IMM_REQUEST_SET_PACE:
    self->pace = request->pace;
    self->speed = request->speed;
    self->due = self->moved +
                (self->pace == IMM_PACE_ANIMATED ? (gint64) (G_USEC_PER_SEC / self->speed) : 0);
    break;
  case IMM_REQUEST_ADD_BREAKPOINT:
    add_breakpoint (self, request);
    break;
  case IMM_REQUEST_SUBSCRIBE:
    imm_subscriptions_add (self->subscriptions, request->subscription);
    request->subscription = (ImmSubscription){ 0 };
    if (self->player != NULL && self->player->state == IMM_PLAYER_BETWEEN_CYCLES)
      imm_subscriptions_sample (self->subscriptions, self->player);
    break;
  case IMM_REQUEST_REMOVE:
    imm_subscriptions_remove (self->subscriptions, request->id);
    imm_breakpoints_remove (self->breakpoints, request->id);
    break;
  case IMM_REQUEST_TRACE:
    imm_tracer_set_path (self->tracer, request->path);
    break;
  default:
    g_assert_not_reached ();
  }
}

static void
operate (ImmWorker *self, const ImmRequest *request)
{
  switch (request->kind) {
  case IMM_REQUEST_SEEK:
    self->is_running = FALSE;
    /* Dragging asks for many places, of which only the last matters. */
    if (!is_next (self, IMM_REQUEST_SEEK))
      imm_worker_seek (self, request->goal);
    break;
  case IMM_REQUEST_STEP:
    imm_worker_step (self, request->stride);
    break;
  case IMM_REQUEST_STEP_BACK:
    imm_worker_step_back (self, request->stride);
    break;
  case IMM_REQUEST_RUN:
    imm_worker_begin_run (self, request->goal.time);
    break;
  case IMM_REQUEST_INJECT:
    imm_worker_inject (self, request);
    break;
  case IMM_REQUEST_REMOVE_INPUT:
    imm_worker_remove_input (self, request->id);
    break;
  case IMM_REQUEST_REPLACE_INPUTS:
    imm_run_set_calendar (self->player->run, request->calendar);
    imm_worker_replace_inputs (self, request->path);
    break;
  case IMM_REQUEST_CHANGE:
    imm_worker_change_parameter (self, request);
    break;
  case IMM_REQUEST_REMOVE_CHANGE:
    imm_worker_remove_changes (self, request->id, 1, NULL);
    break;
  case IMM_REQUEST_CLEAR_CHANGES:
    imm_worker_remove_changes (self, 0, G_MAXUINT, request->path);
    break;
  case IMM_REQUEST_WRITE_TRACE:
    write_trace (self, request->path);
    break;
  default:
    g_assert_not_reached ();
  }
}

static void
restore_view (ImmWorker *self, const ImmWorker *before)
{
  self->clock = before->clock;
  self->part = before->part;
  self->halt = before->halt;
}

/* Replays a short run, so that the series and followers see all of it. */
static void
give_past (ImmWorker *self)
{
  ImmPlayer *player = self->player;
  ImmWorker before = *self;
  gboolean has_returned;
  ImmGoal goal;

  if (player == NULL || player->cycle == 0 || player->state != IMM_PLAYER_BETWEEN_CYCLES ||
      self->bookmark.is_set || player->effort > REPLAY_PATIENCE ||
      !imm_log_get_history (player->log)->is_whole)
    return;
  goal = IMM_GOAL_CYCLE (player->cycle);
  set_bookmark (self);
  has_returned = imm_worker_seek (self, IMM_GOAL_CYCLE (0)) && imm_worker_walk (self, goal);
  if (has_returned)
    restore_view (self, &before);
  drop_bookmark (self, has_returned);
}

/* Replays the run for a probe that reads what happened before it was made. */
static void
show_outputs_to_probes (ImmWorker *self)
{
  ImmPlayer *player = self->player;
  ImmWorker before = *self;
  ImmPlayerState state;

  if (player == NULL || player->cycle <= imm_run_count_watched_cycles (player->run))
    return;
  state = player->state;
  if (state <= IMM_PLAYER_ROUTED && imm_worker_seek (self, IMM_GOAL_CYCLE (player->cycle)) &&
      (state == IMM_PLAYER_BETWEEN_CYCLES || imm_player_route (player)))
    restore_view (self, &before);
}

static void
serve (ImmWorker *self, ImmRequest *request)
{
  if (request->kind >= IMM_REQUEST_SET_PACE) {
    self->lacks_past |=
        request->subscription.sample != NULL || request->subscription.follow != NULL;
    imm_worker_adjust (self, request);
    if (self->lacks_past && !is_next (self, IMM_REQUEST_SUBSCRIBE)) {
      self->lacks_past = FALSE;
      give_past (self);
    }
  } else if (request->kind == IMM_REQUEST_LOAD) {
    load (self, request);
  } else if (request->kind == IMM_REQUEST_STOP) {
    self->is_running = FALSE;
  } else {
    if (self->player == NULL && self->was_cut_short)
      build (self);
    if (self->player != NULL)
      operate (self, request);
  }
  show_outputs_to_probes (self);
  self->is_stale = TRUE;
}

static void
catch_up_with_trace (ImmWorker *self)
{
  imm_mailbox_shield (self->mailbox, TRUE);
  imm_tracer_catch_up (self->tracer);
  imm_mailbox_shield (self->mailbox, FALSE);
}

/* FALSE once it is to quit. */
static gboolean
work (ImmWorker *self)
{
  if (imm_mailbox_peek (self->mailbox, self->is_running ? self->due : G_MAXINT64) != NULL) {
    g_autoptr (ImmRequest) request = imm_mailbox_take (self->mailbox);

    if (request->kind == IMM_REQUEST_QUIT)
      return FALSE;
    serve (self, request);
  } else {
    imm_tracer_keep_large_states (self->tracer, self->pace == IMM_PACE_ANIMATED);
    imm_worker_continue_run (self);
    imm_tracer_keep_large_states (self->tracer, FALSE);
  }

  if (self->player != NULL)
    imm_worker_recover (self);
  if (self->is_stale && !imm_mailbox_has_requests (self->mailbox)) {
    if (!self->is_running)
      catch_up_with_trace (self);
    imm_worker_publish (self, self->is_running);
  }
  return TRUE;
}

static gpointer
run_thread (gpointer mailbox)
{
  ImmWorker self = {
    .mailbox = mailbox,
    .subscriptions = imm_subscriptions_new (),
    .breakpoints = imm_breakpoints_new (),
    .cell_changes = imm_cell_changes_new (),
    .tracer = imm_tracer_new (),
    .pace = IMM_PACE_FLAT_OUT,
  };

  while (work (&self))
    continue;

  unload (&self);
  g_clear_pointer (&self.donor, imm_frame_unref);
  g_clear_pointer (&self.setup, imm_run_setup_free);
  imm_breakpoints_free (self.breakpoints);
  imm_tracer_free (self.tracer);
  imm_cell_changes_free (self.cell_changes);
  imm_subscriptions_free (self.subscriptions);
  return NULL;
}

GThread *
imm_worker_start (ImmMailbox *mailbox)
{
  return g_thread_new ("simulation", run_thread, mailbox);
}
