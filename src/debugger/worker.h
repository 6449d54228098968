/* The simulation's thread of a session. Its parts are worker.c, which serves requests,
 * worker-stepping.c, which moves in time, worker-inputs.c, worker-changes.c and worker-frame.c. */
#pragma once

#include "debugger/breakpoints.h"
#include "debugger/cell-changes.h"
#include "debugger/mailbox.h"
#include "debugger/tracer.h"

/* It ends after IMM_REQUEST_QUIT. */
GThread *imm_worker_start (ImmMailbox *mailbox);

/* Where a breakpoint has stopped the run. */
typedef struct {
  guint breakpoint;
  const ImmInstance *instance;
  ImmSpan line;
} ImmHalt;

/* Where to return to after a reload. */
typedef struct {
  gboolean is_set;
  guint64 cycle;
  ImmTime clock;
  ImmCyclePart part;
  gboolean is_running;
} ImmBookmark;

typedef struct {
  ImmMailbox *mailbox;
  ImmSubscriptions *subscriptions;
  ImmBreakpoints *breakpoints;
  ImmCellChanges *cell_changes;
  ImmTracer *tracer;

  guint load;
  ImmRunSetup *setup;
  ImmPlayer *player;           /* NULL if there is no setup, or it was not built */
  ImmDiagnostics *diagnostics; /* from building */
  ImmFrame *donor;             /* of an earlier run, whose inputs and changes the next one gets */
  ImmBookmark bookmark;

  /* What is on show. */
  ImmTime clock; /* it may have moved on from the last cycle */
  ImmCyclePart part;
  const ImmInstance *selected; /* by Classic DEVS, for the cycle whose parts are on show */
  ImmHalt halt;
  double travel_seconds;
  gboolean was_cut_short;
  gboolean is_stale; /* the last frame no longer tells all this */

  gboolean lacks_past; /* a series or a follower was just added */

  /* A run under way. */
  gboolean is_running;
  ImmTime since;
  ImmTime until;
  ImmPace pace;
  double speed;
  gint64 due;    /* the monotonic time of its next move */
  gint64 moved;  /* and of its last */
  gint64 rested; /* when a frame is next affordable */

  /* Breakpoints on lines. */
  gboolean has_hook;
  gboolean heeds_lines;
  gboolean stops_at_next_statement;
  gboolean has_paused; /* at a line, in this cycle */
  ImmSpan last_statement;
  guint last_line;
} ImmWorker;

/* worker.c */

/* For the requests that leave the run as it is. */
void imm_worker_adjust (ImmWorker *self, ImmRequest *request);
/* Passes the first error, or else warning, on as a notice. The format takes its message. */
void imm_worker_report (ImmWorker *self, const char *format, const ImmDiagnostics *diagnostics);

/* worker-frame.c */

ImmTime imm_worker_get_now (const ImmWorker *self);
ImmFrame *imm_worker_take_frame (ImmWorker *self, gboolean is_busy);
void imm_worker_publish (ImmWorker *self, gboolean is_busy);

/* worker-stepping.c; all need a player. */

void imm_worker_step (ImmWorker *self, ImmStride stride);
void imm_worker_step_back (ImmWorker *self, ImmStride stride);
/* FALSE if an error or an interruption came first. */
gboolean imm_worker_seek (ImmWorker *self, ImmGoal goal);
/* The same from the present place, through every cycle on the way. */
gboolean imm_worker_walk (ImmWorker *self, ImmGoal goal);
/* Walks to the bookmark. FALSE as above. */
gboolean imm_worker_return (ImmWorker *self);
void imm_worker_begin_run (ImmWorker *self, ImmTime until);
/* Makes the move that is due, and sets when the next is. */
void imm_worker_continue_run (ImmWorker *self);
/* Goes back to before a cycle that was cut short, if there is one. */
void imm_worker_recover (ImmWorker *self);

/* worker-inputs.c; likewise. */

/* Before the inputs or the changes are altered. */
void imm_worker_forget_future (ImmWorker *self);
void imm_worker_inject (ImmWorker *self, const ImmRequest *request);
void imm_worker_remove_input (ImmWorker *self, guint index);
/* With no path there will be none. */
void imm_worker_replace_inputs (ImmWorker *self, const char *path);

/* worker-changes.c; likewise. */
void imm_worker_change_parameter (ImmWorker *self, const ImmRequest *request);
void imm_worker_remove_changes (ImmWorker *self, guint first, guint count, const char *name);
