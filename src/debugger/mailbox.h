/* All that passes between a session and its worker: requests one way, frames and notices back. */
#pragma once

#include "debugger/run-setup.h"
#include "debugger/subscriptions.h"

typedef enum {
  /* These interrupt whatever is taking long. */
  IMM_REQUEST_QUIT,
  IMM_REQUEST_LOAD,
  IMM_REQUEST_STOP,
  IMM_REQUEST_SEEK,

  IMM_REQUEST_STEP,
  IMM_REQUEST_STEP_BACK,
  IMM_REQUEST_RUN,
  IMM_REQUEST_INJECT,
  IMM_REQUEST_REMOVE_INPUT,
  IMM_REQUEST_REPLACE_INPUTS,
  IMM_REQUEST_CHANGE,
  IMM_REQUEST_REMOVE_CHANGE,
  IMM_REQUEST_CLEAR_CHANGES,
  IMM_REQUEST_WRITE_TRACE,

  /* These leave the run as it is, so they can be served in the middle of a transition. */
  IMM_REQUEST_SET_PACE,
  IMM_REQUEST_ADD_BREAKPOINT,
  IMM_REQUEST_SUBSCRIBE,
  IMM_REQUEST_REMOVE,
  IMM_REQUEST_TRACE,
} ImmRequestKind;

/* It owns its strings, its setup and its subscription. */
typedef struct {
  ImmRequestKind kind;
  guint id; /* of what is added or removed; the place of an input or a change */
  ImmGoal goal;
  ImmStride stride;
  ImmPace pace;
  double speed;
  char *path;
  char *port;
  char *text;
  ImmBreakKind break_kind;
  guint line;
  ImmCalendar calendar;
  ImmRunSetup *setup;
  gboolean keeps_moment;
  ImmSubscription subscription;
} ImmRequest;

void imm_request_free (ImmRequest *self);

typedef struct {
  char *message;
  char *setting; /* of a change that needs a restart; else NULL */
} ImmNotice;

void imm_notice_free (ImmNotice *self);

typedef struct ImmMailbox ImmMailbox;

/* The callback runs in the calling thread's main context when there is something to collect. */
ImmMailbox *imm_mailbox_new (GSourceFunc callback, gpointer data);
void imm_mailbox_free (ImmMailbox *self);

/* The session's side */

void imm_mailbox_post (ImmMailbox *self, ImmRequest request);
/* The newest frame, or NULL. */
ImmFrame *imm_mailbox_collect_frame (ImmMailbox *self);
ImmNotice *imm_mailbox_collect_notice (ImmMailbox *self);
/* Whether the frame last collected came after every request was served. */
gboolean imm_mailbox_is_answered (const ImmMailbox *self);

/* The worker's side */

/* Waits until that monotonic time, which may be G_MAXINT64; NULL if nothing came. */
const ImmRequest *imm_mailbox_peek (ImmMailbox *self, gint64 deadline);
/* Whether the first of the waiting requests that interrupt is of that kind. */
gboolean imm_mailbox_is_interrupted_by (ImmMailbox *self, ImmRequestKind kind);
/* Takes the request that was peeked at. */
ImmRequest *imm_mailbox_take (ImmMailbox *self);
gboolean imm_mailbox_has_requests (const ImmMailbox *self);
gboolean imm_mailbox_is_interrupted (const ImmMailbox *self);

/* Set when an interruption has waited for too long, to break into a cycle or a build. */
const gint *imm_mailbox_get_cancel_flag (const ImmMailbox *self);
/* Lowers the flag and keeps it down, but for a quit, while the worker repairs what it broke. */
void imm_mailbox_shield (ImmMailbox *self, gboolean shielded);

/* These take over what they are given. */
void imm_mailbox_send_frame (ImmMailbox *self, ImmFrame *frame);
void imm_mailbox_send_notice (ImmMailbox *self, char *notice);
void imm_mailbox_ask_for_restart (ImmMailbox *self, char *message, char *setting);
/* Whether the last frame is yet to be collected. */
gboolean imm_mailbox_is_full (ImmMailbox *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmRequest, imm_request_free)
