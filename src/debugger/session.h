/* A run on a thread of its own, which can be stepped both ways. Every function here returns at
 * once and is called from the thread that made the session; the effects come back as frames.
 *
 * Signal "frame" (self): there is a new one. A slow listener misses frames, never the last.
 * Signal "notice" (self, const char *message): a request was refused, or a file was written.
 * Signal "restart-needed" (self, const char *message, const char *setting): a change of a parameter
 * was refused because it would alter the structure. The setting, "NAME=VALUE", suits a new run. */
#pragma once

#include <glib-object.h>

#include "debugger/frame.h"
#include "run/run.h"

#define IMM_TYPE_SESSION (imm_session_get_type ())
G_DECLARE_FINAL_TYPE (ImmSession, imm_session, IMM, SESSION, GObject)

ImmSession *imm_session_new (void);

/* Starts afresh at time 0. It keeps the program, which may be NULL, and copies the options; what
 * they hold of the program's (call, model, chosen, paints) must be this program's, and `arguments`
 * is not used. Watches, captures, series and breakpoints stay. So do the injections and changes of
 * parameters that still fit the model. */
void imm_session_load (ImmSession *self, const ImmProgram *program, const ImmRunOptions *options);
/* The same for a program that runs as the last did: it returns to the moment on show, and a run
 * that is under way goes on. */
void imm_session_reload (ImmSession *self, const ImmProgram *program, const ImmRunOptions *options);

/* Never NULL. Take a reference to keep it past the next "frame". */
ImmFrame *imm_session_get_frame (ImmSession *self);
/* Whether the present frame is the outcome of every command so far, and nothing is moving. */
gboolean imm_session_is_settled (ImmSession *self);

/* Moving in time. Each ends a run that is under way. */

typedef enum {
  IMM_STRIDE_CYCLE,
  IMM_STRIDE_INSTANT, /* every cycle at the next time */
  IMM_STRIDE_PART,    /* the imminent set, outputs, routing, transitions; at a line, a statement */
} ImmStride;

typedef enum {
  IMM_PACE_ANIMATED, /* the speed is in cycles per second */
  IMM_PACE_CLOCK,    /* the speed is in time units per second */
  IMM_PACE_FLAT_OUT,
} ImmPace;

void imm_session_step (ImmSession *self, ImmStride stride);
void imm_session_step_back (ImmSession *self, ImmStride stride);
/* `until` may be IMM_TIME_NEVER. */
void imm_session_run (ImmSession *self, ImmTime until);
/* Works in the middle of an endless block too. */
void imm_session_stop (ImmSession *self);
/* Back to before the first cycle. Injections and changes of parameters stay. */
void imm_session_reset (ImmSession *self);
/* To just after the events at that time, earlier or later than now, past any breakpoint. */
void imm_session_seek_time (ImmSession *self, ImmTime time);
/* To where that many cycles are complete. */
void imm_session_seek_cycle (ImmSession *self, guint64 cycle);

/* Until it is called with NULL, each of those moves is refused with the reason as a "notice", and
 * new frames do not point out what comes next. */
void imm_session_hold (ImmSession *self, const char *reason);

/* Takes effect at once, also during a run. */
void imm_session_set_pace (ImmSession *self, ImmPace pace, double speed);

/* Injections */

#define IMM_TIME_NOW G_GINT64_CONSTANT (-1)

/* Gives an expression's value to an input of any component. What had happened from then on is
 * forgotten, and a time in the past takes the run back there. */
void imm_session_inject (ImmSession *self, ImmTime time, const char *path, const char *port,
                         const char *value);
/* By its place in the frame's inputs. */
void imm_session_remove_input (ImmSession *self, guint index);
void imm_session_clear_inputs (ImmSession *self);
/* Resets, and replaces the injections with the events of an --input file. */
void imm_session_load_inputs (ImmSession *self, const char *path, ImmCalendar calendar);

/* Changes of parameters */

/* `name` and `value` are as for --set. The change is made after the events of that time, and what
 * had happened from then on is forgotten. It replaces an earlier request for the same name and
 * time, and with IMM_TIME_NOW those for later times too. A run that is under way goes on, and one
 * that is refused leaves the run as it is. A stroke (run/stroke.h) is made the same way, but
 * replaces nothing. */
void imm_session_change_parameter (ImmSession *self, ImmTime time, const char *name,
                                   const char *value);
/* By its place in the frame's changes. One that was made takes the run back to just before it. */
void imm_session_remove_change (ImmSession *self, guint index);
#define IMM_EVERY_PARAMETER "*"

/* Those with that name, or with NULL all of them and the strokes too. */
void imm_session_clear_changes (ImmSession *self, const char *name);

/* Replays the run up to the present moment into a file, as --trace writes it. */
void imm_session_write_trace (ImmSession *self, const char *path);

/* Breakpoints */

typedef enum {
  IMM_BREAK_TIME,      /* text: a time */
  IMM_BREAK_PHASE,     /* the component at `path` enters the phase named by text */
  IMM_BREAK_PORT,      /* a value passes the port named by text, of the component at `path` */
  IMM_BREAK_LINE,      /* a statement on `line` of the file at `path` is about to run */
  IMM_BREAK_CONDITION, /* text, such as `len(p.waiting) > 3`, becomes true */
} ImmBreakKind;

typedef struct {
  ImmBreakKind kind;
  const char *path;
  const char *text;
  guint line;
} ImmBreakpoint;

/* Everything that is added gets a number above 0, for imm_session_remove (). */
guint imm_session_add_breakpoint (ImmSession *self, const ImmBreakpoint *breakpoint);

/* What frames carry */

/* An atomic component's variables, or the components directly inside a coupled one. */
guint imm_session_add_watch (ImmSession *self, const char *path);

/* These run on the simulation's thread, as does `free_data`, and must only read the run. `data`
 * passes to the session: to change it, remove this one and add another. */
typedef gpointer (*ImmCaptureFunc) (ImmRun *run, gpointer data);
typedef gboolean (*ImmSampleFunc) (ImmRun *run, gpointer data, double *value);
typedef void (*ImmFollowFunc) (ImmRun *run, gpointer data);

/* Called for each frame that has a run: at most about 60 times a second. It may return NULL. Its
 * result is freed on either thread. */
guint imm_session_add_capture (ImmSession *self, ImmCaptureFunc capture, GDestroyNotify free_result,
                               gpointer data, GDestroyNotify free_data);
/* Called after each cycle, less often once the series is long. FALSE gives no sample. If the run so
 * far took under three seconds, it is replayed to give the series its past. */
guint imm_session_add_series (ImmSession *self, ImmSampleFunc sample, gpointer data,
                              GDestroyNotify free_data);

/* Called for each new run, after each jump to a snapshot, and after every cycle, also in replays.
 * It gets its past as a series does. */
guint imm_session_add_follower (ImmSession *self, ImmFollowFunc follow, gpointer data,
                                GDestroyNotify free_data);

/* Removes any of these, or a breakpoint. 0 is ignored. */
void imm_session_remove (ImmSession *self, guint id);
