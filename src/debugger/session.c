#include "debugger/session.h"

#include <glib/gi18n.h>

#include "debugger/worker.h"

struct _ImmSession {
  GObject parent;
  ImmMailbox *mailbox;
  GThread *thread;
  ImmFrame *frame;
  guint last_id;
  char *hold_reason;
};

enum {
  SIGNAL_FRAME,
  SIGNAL_NOTICE,
  SIGNAL_RESTART_NEEDED,
  N_SIGNALS,
};

static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE (ImmSession, imm_session, G_TYPE_OBJECT)

/* Before anyone else has the frame. */
static void
conceal_next (ImmFrame *frame)
{
  GArray *components = ((ImmFramePrivate *) frame)->components;

  frame->conceals_next = TRUE;
  for (guint i = 0; i < components->len; i++)
    g_array_index (components, ImmFrameComponent, i).imminent = FALSE;
  if (frame->tree != NULL && frame->cycle == 0)
    frame->sentence = _ ("Everything is in its initial state.");
}

static gboolean
collect (gpointer data)
{
  g_autoptr (ImmSession) self = g_object_ref (data);
  ImmFrame *frame = imm_mailbox_collect_frame (self->mailbox);
  ImmNotice *notice;

  if (frame != NULL) {
    g_autoptr (ImmFrame) old = self->frame;

    if (self->hold_reason != NULL)
      conceal_next (frame);
    self->frame = frame;
    g_signal_emit (self, signals[SIGNAL_FRAME], 0);
  }
  while ((notice = imm_mailbox_collect_notice (self->mailbox)) != NULL) {
    if (notice->setting != NULL)
      g_signal_emit (self, signals[SIGNAL_RESTART_NEEDED], 0, notice->message, notice->setting);
    else
      g_signal_emit (self, signals[SIGNAL_NOTICE], 0, notice->message);
    imm_notice_free (notice);
  }
  return G_SOURCE_CONTINUE;
}

static void
post (ImmSession *self, ImmRequest request)
{
  imm_mailbox_post (self->mailbox, request);
}

static void
post_move (ImmSession *self, ImmRequest request)
{
  if (self->hold_reason != NULL)
    g_signal_emit (self, signals[SIGNAL_NOTICE], 0, self->hold_reason);
  else
    post (self, request);
}

static void
imm_session_finalize (GObject *object)
{
  ImmSession *self = IMM_SESSION (object);

  post (self, (ImmRequest){ .kind = IMM_REQUEST_QUIT });
  g_thread_join (self->thread);
  imm_mailbox_free (self->mailbox);
  imm_frame_unref (self->frame);
  g_free (self->hold_reason);
  G_OBJECT_CLASS (imm_session_parent_class)->finalize (object);
}

static void
imm_session_class_init (ImmSessionClass *class)
{
  G_OBJECT_CLASS (class)->finalize = imm_session_finalize;
  signals[SIGNAL_FRAME] = g_signal_new ("frame", IMM_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                        NULL, G_TYPE_NONE, 0);
  signals[SIGNAL_NOTICE] = g_signal_new ("notice", IMM_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL,
                                         NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
  signals[SIGNAL_RESTART_NEEDED] =
      g_signal_new ("restart-needed", IMM_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                    G_TYPE_NONE, 2, G_TYPE_STRING, G_TYPE_STRING);
}

static void
imm_session_init (ImmSession *self)
{
  self->frame = &imm_frame_new (IMM_FRAME_EMPTY)->public;
  self->mailbox = imm_mailbox_new (collect, self);
  self->thread = imm_worker_start (self->mailbox);
}

ImmSession *
imm_session_new (void)
{
  return g_object_new (IMM_TYPE_SESSION, NULL);
}

void
imm_session_load (ImmSession *self, const ImmProgram *program, const ImmRunOptions *options)
{
  post (self,
        (ImmRequest){ .kind = IMM_REQUEST_LOAD,
                      .setup = program != NULL ? imm_run_setup_new (program, options) : NULL });
}

void
imm_session_reload (ImmSession *self, const ImmProgram *program, const ImmRunOptions *options)
{
  post (self, (ImmRequest){ .kind = IMM_REQUEST_LOAD,
                            .setup = imm_run_setup_new (program, options),
                            .keeps_moment = TRUE });
}

ImmFrame *
imm_session_get_frame (ImmSession *self)
{
  return self->frame;
}

gboolean
imm_session_is_settled (ImmSession *self)
{
  return imm_mailbox_is_answered (self->mailbox) && self->frame->status != IMM_FRAME_RUNNING &&
         self->frame->status != IMM_FRAME_LOADING;
}

void
imm_session_step (ImmSession *self, ImmStride stride)
{
  post_move (self, (ImmRequest){ .kind = IMM_REQUEST_STEP, .stride = stride });
}

void
imm_session_step_back (ImmSession *self, ImmStride stride)
{
  post_move (self, (ImmRequest){ .kind = IMM_REQUEST_STEP_BACK, .stride = stride });
}

void
imm_session_run (ImmSession *self, ImmTime until)
{
  post_move (self, (ImmRequest){ .kind = IMM_REQUEST_RUN, .goal = IMM_GOAL_TIME (until) });
}

void
imm_session_stop (ImmSession *self)
{
  post (self, (ImmRequest){ .kind = IMM_REQUEST_STOP });
}

void
imm_session_reset (ImmSession *self)
{
  imm_session_seek_cycle (self, 0);
}

void
imm_session_seek_time (ImmSession *self, ImmTime time)
{
  post_move (self, (ImmRequest){ .kind = IMM_REQUEST_SEEK, .goal = IMM_GOAL_TIME (MAX (time, 0)) });
}

void
imm_session_seek_cycle (ImmSession *self, guint64 cycle)
{
  post_move (self, (ImmRequest){ .kind = IMM_REQUEST_SEEK, .goal = IMM_GOAL_CYCLE (cycle) });
}

void
imm_session_hold (ImmSession *self, const char *reason)
{
  g_free (self->hold_reason);
  self->hold_reason = g_strdup (reason);
}

void
imm_session_set_pace (ImmSession *self, ImmPace pace, double speed)
{
  g_return_if_fail (speed > 0 || pace == IMM_PACE_FLAT_OUT);

  post (self, (ImmRequest){ .kind = IMM_REQUEST_SET_PACE, .pace = pace, .speed = speed });
}

void
imm_session_inject (ImmSession *self, ImmTime time, const char *path, const char *port,
                    const char *value)
{
  post (self, (ImmRequest){ .kind = IMM_REQUEST_INJECT,
                            .goal = IMM_GOAL_TIME (time),
                            .path = g_strdup (path),
                            .port = g_strdup (port),
                            .text = g_strdup (value != NULL ? value : "") });
}

void
imm_session_remove_input (ImmSession *self, guint index)
{
  post (self, (ImmRequest){ .kind = IMM_REQUEST_REMOVE_INPUT, .id = index });
}

void
imm_session_clear_inputs (ImmSession *self)
{
  post (self, (ImmRequest){ .kind = IMM_REQUEST_REPLACE_INPUTS });
}

void
imm_session_load_inputs (ImmSession *self, const char *path, ImmCalendar calendar)
{
  post (self, (ImmRequest){ .kind = IMM_REQUEST_REPLACE_INPUTS,
                            .path = g_strdup (path),
                            .calendar = calendar });
}

void
imm_session_change_parameter (ImmSession *self, ImmTime time, const char *name, const char *value)
{
  post (self, (ImmRequest){ .kind = IMM_REQUEST_CHANGE,
                            .goal = IMM_GOAL_TIME (time),
                            .path = g_strdup (name),
                            .text = g_strdup (value) });
}

void
imm_session_remove_change (ImmSession *self, guint index)
{
  post (self, (ImmRequest){ .kind = IMM_REQUEST_REMOVE_CHANGE, .id = index });
}

void
imm_session_clear_changes (ImmSession *self, const char *name)
{
  post (self, (ImmRequest){ .kind = IMM_REQUEST_CLEAR_CHANGES, .path = g_strdup (name) });
}

void
imm_session_write_trace (ImmSession *self, const char *path)
{
  post (self, (ImmRequest){ .kind = IMM_REQUEST_WRITE_TRACE, .path = g_strdup (path) });
}

guint
imm_session_add_breakpoint (ImmSession *self, const ImmBreakpoint *breakpoint)
{
  post (self, (ImmRequest){ .kind = IMM_REQUEST_ADD_BREAKPOINT,
                            .id = ++self->last_id,
                            .break_kind = breakpoint->kind,
                            .path = g_strdup (breakpoint->path),
                            .text = g_strdup (breakpoint->text),
                            .line = breakpoint->line });
  return self->last_id;
}

void
imm_session_trace (ImmSession *self, const char *path)
{
  post (self, (ImmRequest){ .kind = IMM_REQUEST_TRACE, .path = g_strdup (path) });
}

static guint
subscribe (ImmSession *self, ImmSubscription subscription)
{
  subscription.id = ++self->last_id;
  post (self, (ImmRequest){ .kind = IMM_REQUEST_SUBSCRIBE, .subscription = subscription });
  return subscription.id;
}

guint
imm_session_add_watch (ImmSession *self, const char *path)
{
  return subscribe (self, (ImmSubscription){ .path = g_strdup (path) });
}

guint
imm_session_add_capture (ImmSession *self, ImmCaptureFunc capture, GDestroyNotify free_result,
                         gpointer data, GDestroyNotify free_data)
{
  return subscribe (self, (ImmSubscription){ .capture = capture,
                                             .free_result = free_result,
                                             .data = data,
                                             .free_data = free_data });
}

guint
imm_session_add_series (ImmSession *self, ImmSampleFunc sample, gpointer data,
                        GDestroyNotify free_data)
{
  return subscribe (self,
                    (ImmSubscription){ .sample = sample, .data = data, .free_data = free_data });
}

guint
imm_session_add_follower (ImmSession *self, ImmFollowFunc follow, gpointer data,
                          GDestroyNotify free_data)
{
  return subscribe (self,
                    (ImmSubscription){ .follow = follow, .data = data, .free_data = free_data });
}

void
imm_session_remove (ImmSession *self, guint id)
{
  if (id != 0)
    post (self, (ImmRequest){ .kind = IMM_REQUEST_REMOVE, .id = id });
}
