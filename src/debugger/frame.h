/* One moment of a run, as the window sees it. It never changes and holds no ImmValue, so any
 * thread may read it. Components go by path: "" is the root, "ef.p[2]" one inside it. */
#pragma once

#include "base/diagnostics.h"
#include "dashboard/readout.h"
#include "sim/observer.h"

typedef enum {
  IMM_FRAME_EMPTY, /* nothing is loaded, or it could not be built: see `diagnostics` */
  IMM_FRAME_LOADING,
  IMM_FRAME_PAUSED,
  IMM_FRAME_RUNNING,
  IMM_FRAME_FINISHED, /* nothing is scheduled; an injection can still wake it */
  IMM_FRAME_FAILED,   /* stopped at a run-time error, with the state open */
} ImmFrameStatus;

/* How much of the coming cycle is on show. No state changes before its transitions. */
typedef enum {
  IMM_PART_NONE, /* between cycles */
  IMM_PART_IMMINENT,
  IMM_PART_OUTPUTS,
  IMM_PART_ROUTING,
} ImmCyclePart;

/* An atomic component or a space. Its elapsed time is the frame's `now` less `last`. */
typedef struct {
  const ImmInstance *instance;
  guint phase;
  ImmTime sigma;
  ImmTime last;      /* tL */
  ImmTime next;      /* tN */
  gboolean imminent; /* it is due in the coming cycle */
  gboolean moved;    /* it made a transition in the cycle just made; then these three are set */
  ImmTransitionKind transition;
  guint previous_phase;
  gboolean is_rescheduled;
} ImmFrameComponent;

/* A value at a gate (build/couplings.h). The values are shortened, and empty for a signal. */
typedef struct {
  ImmCouplingRef coupling;
  const char *before;
  const char *after; /* NULL if a `when` stopped it */
} ImmFramePassage;

/* One value on its way, from end to end. A sender that has it on an input got it from outside. */
typedef struct {
  const ImmInstance *sender;
  const ImmPort *sender_port;
  gboolean from_outside;
  const ImmInstance
      *receiver; /* a leaf or the root; NULL if it goes nowhere or is not routed yet */
  const ImmPort *receiver_port;
  const char *value;               /* as it was sent; shortened; empty for a signal */
  const ImmFramePassage *passages; /* in order; only the last can have stopped it */
  guint n_passages;
} ImmFrameMessage;

/* What last left an output port. */
typedef struct {
  const ImmInstance *instance;
  guint port;
  guint64 count; /* of all that have left it */
  ImmTime time;
  const char *value; /* shortened only if it is very long; empty for a signal */
  const char *brief;
} ImmFrameOutput;

typedef struct {
  const char *name;
  const char *value; /* shortened only if it is very long */
  gsize length;      /* of a list or a map; otherwise 0 */
  gboolean changed;  /* by the cycle just made */
} ImmFrameVariable;

/* A value that comes from outside the model. */
typedef struct {
  ImmTime time;
  gint64 step; /* above 0 if it was injected in the middle of its instant */
  const ImmInstance *instance;
  const ImmPort *port;
  const char *value;       /* an expression; empty for a signal */
  const char *field;       /* the same as a field of an --input file */
  gboolean follows_change; /* it was injected after a parameter had been changed at its time */
} ImmFrameInput;

/* A parameter's value. */
typedef struct {
  const char *name;  /* as for --set */
  const char *value; /* an expression */
  double number;     /* of an int or a real; a bool is 0 or 1, a member its position; else NaN */
} ImmFrameParameter;

/* A parameter that changes after the events of a time. */
typedef struct {
  ImmTime time;
  ImmFrameParameter parameter;
} ImmFrameChange;

typedef struct {
  ImmTime time;
  double value;
} ImmSample;

typedef struct {
  const ImmInstance *instance;
  const char *sentence; /* about its cells */
} ImmFrameSpace;

#define IMM_FRAME_MOST_SPACES 4

typedef struct ImmHistory ImmHistory;

typedef struct {
  ImmFrameStatus status;
  guint load;    /* differs for each imm_session_load () */
  ImmTree *tree; /* NULL while it is empty or loading */
  gint64 resolution;
  gboolean classic;

  ImmTime now;
  gint64 step;   /* the micro-step on show, from 0; -1 if there has been none at this time */
  guint64 cycle; /* how many are complete */
  ImmCyclePart part;
  ImmTime next;                /* of the coming cycle, or IMM_TIME_NEVER */
  const ImmInstance *selected; /* in the parts of a Classic cycle, the one that moves; or NULL */
  ImmTime horizon;             /* the latest time that this future has reached */
  gboolean conceals_next;      /* a student is asked for it, so it is not to be shown */

  /* If above 0, it follows a single step, whose messages have that many seconds to travel. It is 0
   * after a jump, at speed, and when the same moment is published again. */
  double travel_seconds;
  const ImmFrameMessage *messages; /* of the cycle on show; at most a thousand */
  guint n_messages;
  const char *sentence;        /* what happened and why, as plain text; never NULL */
  gboolean tells_cycle;        /* the sentence is the most telling of those in cycle-sentence.h */
  const char *remark;          /* a second sentence, on what comes next; or NULL */
  const ImmFrameSpace *spaces; /* the first few in the tree */
  guint n_spaces;

  ImmDiagnostics *diagnostics;   /* from building or running; never NULL */
  const ImmInstance *stopped_in; /* the component at fault or at a breakpoint, or NULL */
  ImmSpan line;                  /* the statement at which it stopped; without a source if none */
  guint breakpoint;              /* the one that stopped it, or 0 */
  const char *engine_note;       /* why it could not be compiled, or NULL */

  const ImmFrameInput *inputs; /* past and future, in order of delivery */
  guint n_inputs;
  const ImmFrameChange *changes; /* past and future, in order of time */
  guint n_changes;
  guint n_changes_made;
  const ImmFrameParameter
      *parameters; /* those that the root declares, as they are now; shortened */
  guint n_parameters;

  ImmHistory *history; /* see history/history.h; NULL without a tree */
  /* The dashboard, and the faces of what is watched or directly inside it; NULL without a tree. */
  ImmReadouts *readouts;
} ImmFrame;

ImmFrame *imm_frame_ref (const ImmFrame *self);
void imm_frame_unref (ImmFrame *self);

/* For an instance, or a coupling, of self->tree. A coupling needs its `while` and both its ends. */
gboolean imm_frame_is_present (const ImmFrame *self, const ImmInstance *instance);
gboolean imm_frame_has_coupling (const ImmFrame *self, ImmCouplingRef coupling);

/* NULL for a coupled model, an absent one or an unknown path. A model of more than a few thousand
 * components reports only those that are watched, or are directly inside a watched one. */
const ImmFrameComponent *imm_frame_get_component (const ImmFrame *self, const char *path);
/* The same for an instance of self->tree. */
const ImmFrameComponent *imm_frame_get_instance (const ImmFrame *self, const ImmInstance *instance);
/* The state variables of a watched atomic component; NULL if it is not one. */
const ImmFrameVariable *imm_frame_get_variables (const ImmFrame *self, const char *path,
                                                 guint *n_variables);
/* What a control for the parameter shows: its last change up to the end of this instant, even one
 * that is still to be made, or else the root's value. NULL for a component's that was not changed.
 */
const ImmFrameParameter *imm_frame_find_parameter (const ImmFrame *self, const char *name);

/* For a watched instance of self->tree, or one directly inside it. NULL if it has sent nothing. */
const ImmFrameOutput *imm_frame_get_output (const ImmFrame *self, const ImmInstance *instance,
                                            guint port);
/* What that capture made for this frame, or NULL. It lives as long as the frame. */
gconstpointer imm_frame_get_capture (const ImmFrame *self, guint capture);
/* The samples up to this moment, oldest first. A long series is thinned evenly. */
const ImmSample *imm_frame_get_series (const ImmFrame *self, guint series, guint *n_samples);

/* σ as the window shows it: the time from now to the component's next event. */
static inline ImmTime
imm_frame_get_time_left (const ImmFrame *self, const ImmFrameComponent *component)
{
  return component->next == IMM_TIME_NEVER ? IMM_TIME_NEVER : MAX (component->next - self->now, 0);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmFrame, imm_frame_unref)
