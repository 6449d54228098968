/* The meeting point of the kernel and the engines. The kernel knows an atomic component only as a
 * table of functions over its state; the interpreter, native code and cell spaces fill it in. */
#pragma once

#include <stdbool.h>

#include "base/draw.h"
#include "base/limits.h"
#include "base/random.h"
#include "base/source.h"
#include "base/time.h"
#include "base/value.h"

typedef struct {
  guint32 port;       /* among the model's inputs, or its outputs */
  guint32 is_counted; /* in an outbox: the value is an object, and the outbox holds a reference */
  ImmValue value;
} ImmMessage;

typedef struct {
  ImmMessage *messages;
  guint32 length;
  guint32 capacity;
} ImmOutbox;

/* The start of every component's state. A model written in the language keeps its state variables
 * right after it, the same in both engines, so a run can change engine between two cycles. */
typedef struct {
  ImmTime sigma;
  gint64 phase;
  const ImmValue *parameters; /* one per ImmModel.parameters; borrowed, and a run can change them */
  ImmRandom random;
} ImmState;

static inline ImmValue *
imm_state_variables (const ImmState *self)
{
  return (ImmValue *) (self + 1);
}

/* What a space's code sees of the one cell that it runs for. The cell's own working values are the
 * variables of the ImmState. Arrays are indexed [variable * n_directions + direction]. */
typedef struct {
  gint64 coordinates[3];
  gint64 extents[3];
  double cell_size;
  const ImmValue *neighbours; /* borrowed: a var's published value, or a flow's arrivals */
  ImmValue *outflows;         /* owned */
  const bool *inside;         /* per direction */
  bool *republished;          /* per variable: set by `publish` */
} ImmCell;

/* Why a function returned FALSE. No message means that the run was cancelled. */
typedef struct {
  ImmSpan span;
  char *message;
  gboolean lacks_value; /* there was nothing to read, which does not fail a measure */
} ImmFault;

/* What print () or warn () says. */
typedef struct {
  gboolean is_warning;
  ImmSpan span;
  const char *text;
  const gint64 *cell; /* the coordinates of the cell that says it, or NULL */
} ImmNote;

typedef struct ImmNoteSink ImmNoteSink;

/* It is not safe for threads, so code that makes notes runs on the kernel's. */
struct ImmNoteSink {
  void (*take) (ImmNoteSink *self, const ImmNote *note);
};

typedef struct ImmContext ImmContext;

/* Called before each statement by an interpreter, which the hook must not use itself. */
typedef void (*ImmStatementHook) (ImmContext *context, const ImmState *state, ImmSpan statement);

struct ImmContext {
  ImmTime now;
  guint64 micro_step;       /* cycles already run at this instant */
  ImmTime elapsed;          /* external and confluent: since the last transition */
  const ImmMessage *inputs; /* borrowed; every port's values, in bag order */
  guint32 n_inputs;
  bool sigma_set; /* engines set it when sigma is assigned */
  ImmOutbox outbox;
  ImmCell *cell;
  gint64 resolution;
  const ImmLimits *limits;
  const gint *cancelled; /* atomic, may be NULL; long work polls it */
  ImmStatementHook on_statement;
  gpointer hook_data;
  ImmFault fault;
  ImmNoteSink *notes;      /* NULL where nobody listens, as in a constant or a probe */
  ImmTime warmup;          /* when the warm-up ends; 0 in a run without one */
  ImmDrawDecider *decider; /* NULL leaves every draw to chance */
};

/* A warm-up includes its end. */
static inline bool
imm_is_warming_up (ImmTime time, ImmTime warmup)
{
  return warmup > 0 && time <= warmup;
}

/* A component that is about to make a transition, and its bag. */
typedef struct {
  ImmState *state;
  ImmTime elapsed;
  const ImmMessage *inputs;
  guint32 n_inputs;
} ImmPending;

/* Fewer transitions in a cycle are not worth a batch. */
#define IMM_SMALLEST_BATCH 2

typedef struct ImmBehaviour ImmBehaviour;

typedef gboolean (*ImmBehaviourFunc) (const ImmBehaviour *self, ImmState *state,
                                      ImmContext *context);

/* An engine embeds this at the start of its own struct. `init` and each transition leave
 * state->sigma as the time advance from now. */
struct ImmBehaviour {
  gsize state_size;      /* a multiple of 8, the ImmState included */
  ImmSpan span;          /* the model's name, for errors that no statement caused */
  ImmBehaviourFunc init; /* on zeroed state with its parameters, stream and an endless sigma */
  ImmBehaviourFunc output;
  ImmBehaviourFunc internal;
  ImmBehaviourFunc external;
  ImmBehaviourFunc confluent;

  /* May be NULL. If nobody watches the transitions of a cycle, this is told of all that the
   * behaviour is about to make, in their order, and may do their work ahead of them, as on several
   * threads. It changes no sigma, and leaves any error for the transition to report. The list lasts
   * for the cycle.
   */
  void (*prepare_batch) (const ImmBehaviour *self, const ImmPending *pending, guint32 n_pending,
                         ImmContext *context);

  /* For a behaviour whose components are the parts of one model, such as the blocks of a space.
   * `place` may be NULL, and is told a component's number among them just before its `init`. What
   * they send in one cycle on their first `n_merged_ports` outputs leaves in the order of
   * `rank_output`, which is asked while the message is in the outbox. */
  void (*place) (const ImmBehaviour *self, ImmState *state, gint64 number);
  gint64 (*rank_output) (const ImmBehaviour *self, const ImmMessage *message);
  guint32 n_merged_ports;

  /* For snapshots: makes a byte-for-byte copy of a state independent of the original, and returns
   * about how many bytes it holds beyond state_size. Both are NULL for plain state. */
  gsize (*retain) (const ImmBehaviour *self, ImmState *copy);
  void (*release) (const ImmBehaviour *self, ImmState *state); /* also after a failed init */
};

void imm_outbox_grow (ImmOutbox *self);

static inline void
imm_outbox_add (ImmOutbox *self, ImmMessage message)
{
  if (G_UNLIKELY (self->length == self->capacity))
    imm_outbox_grow (self);
  self->messages[self->length++] = message;
}

/* Room for more messages, which the caller fills in. */
static inline ImmMessage *
imm_outbox_extend (ImmOutbox *self, guint32 count)
{
  while (G_UNLIKELY (self->length + count > self->capacity))
    imm_outbox_grow (self);
  self->length += count;
  return self->messages + self->length - count;
}

/* Records a run-time error. Always FALSE, so that it can be returned. */
gboolean imm_context_fail (ImmContext *self, ImmSpan span, const char *format, ...)
    G_GNUC_PRINTF (3, 4);
/* The same for the limit on messages. */
gboolean imm_context_refuse_messages (ImmContext *self);
/* For `send`, when the outbox is full. FALSE if that is at the limit on messages. */
gboolean imm_context_grow_outbox (ImmContext *self);
/* Frees the outbox, with the references of the messages still in it, and the fault. */
void imm_context_clear (ImmContext *self);
