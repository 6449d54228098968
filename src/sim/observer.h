/* How traces, tests and the debugger watch a simulator. Watching never changes a result. */
#pragma once

#include "base/behaviour.h"
#include "build/couplings.h"

/* When a cycle happens. */
typedef struct {
  ImmTime time;
  gint64 step; /* the micro-step within the instant, from 0 */
} ImmMoment;

/* A value at a port. It is borrowed, and its type is the port's. */
typedef struct {
  const ImmInstance *instance;
  guint port;
  gboolean is_input;
  const ImmType *type;
  ImmValue value;
} ImmPortValue;

typedef enum {
  IMM_TRANSITION_INTERNAL,
  IMM_TRANSITION_EXTERNAL,
  IMM_TRANSITION_CONFLUENT,
} ImmTransitionKind;

typedef struct {
  const ImmInstance *instance;
  ImmTransitionKind kind;
  ImmTime elapsed;
  const ImmMessage *inputs; /* the bag; each value has its port's type */
  guint n_inputs;
  const ImmState *state;
} ImmTransition;

/* What print () has written, as one line. */
typedef struct {
  ImmTime time;
  const ImmInstance *instance;
  const char *text;
} ImmPrintedLine;

/* A value at an open gate (see imm_coupling_is_gate ()). */
typedef struct {
  ImmCouplingRef coupling;
  gboolean is_stopped; /* by its `when` */
  /* Borrowed: the value as it leaves, with the target port's type; or as it was stopped, with the
   * source port's. */
  const ImmType *type;
  ImmValue value;
} ImmPassage;

typedef struct ImmObserver ImmObserver;

/* Embed it at the start of your own struct. Any function may be NULL. They are listed in the order
 * in which a cycle calls them; `root_output` and `end_cycle` alone cost next to nothing. */
struct ImmObserver {
  /* The leaves that will send and make an internal or confluent transition, in order of
   * declaration. There are none in a cycle that only delivers inputs. */
  void (*begin_cycle) (ImmObserver *self, ImmMoment moment, const guint32 *leaves, guint n_leaves);
  /* An input from outside, or an output of a leaf. Its deliveries follow it at once. */
  void (*send) (ImmObserver *self, const ImmPortValue *sent);
  /* Unless the value is stopped, the passages and deliveries that follow from it come next, and
   * then `end_passage`. */
  void (*pass) (ImmObserver *self, const ImmPassage *passage);
  void (*end_passage) (ImmObserver *self);
  /* To a leaf's input or to the root's output. */
  void (*deliver) (ImmObserver *self, const ImmPortValue *sent, const ImmPortValue *received);
  void (*root_output) (ImmObserver *self, ImmMoment moment, const ImmPortValue *output);
  /* The imminent leaves go first, then the other receivers as their first values arrived. In
   * Classic DEVS every delivery is a transition of its own. One that fails has no `after`. */
  void (*before_transition) (ImmObserver *self, const ImmTransition *transition);
  void (*after_transition) (ImmObserver *self, const ImmTransition *transition);
  /* For a component that has come or gone, and then for each one inside that comes or goes with it.
   * `state` is that of a leaf that has come, after its `init`; else NULL. */
  void (*change_presence) (ImmObserver *self, const ImmInstance *instance, gboolean is_present,
                           const ImmState *state);
  void (*end_cycle) (ImmObserver *self, ImmMoment moment);

  /* At any point of a cycle. It costs next to nothing. */
  void (*print) (ImmObserver *self, const ImmPrintedLine *line);

  /* A snapshot has been restored. */
  void (*restore) (ImmObserver *self, ImmMoment moment);

  /* Plain data that snapshots keep and restore, or NULL. One that was taken before the observer was
   * added sets it to zero. */
  gpointer memory;
  gsize memory_size;

  /*< private >*/
  guint64 serial; /* an address may be used again by a later observer */
};
