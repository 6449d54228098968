/* The DEVS kernel: it runs the leaves of an instance tree under Parallel or Classic DEVS. A cycle
 * is one micro-step. One thread uses a simulator at a time. */
#pragma once

#include "sim/chooser.h"
#include "sim/observer.h"

typedef struct ImmSimulator ImmSimulator;
typedef struct ImmSnapshot ImmSnapshot;

typedef enum {
  IMM_FORMALISM_DEFAULT, /* as the root declares */
  IMM_FORMALISM_PARALLEL,
  IMM_FORMALISM_CLASSIC,
} ImmFormalism;

gboolean imm_formalism_is_classic (ImmFormalism formalism, const ImmModel *root);

/* Why running stopped. After the last two the states can be read, and a snapshot restored, but
 * the run cannot go on. */
typedef enum {
  IMM_STOP_IDLE,   /* nothing is scheduled */
  IMM_STOP_TIME,   /* the next event is after the time asked for */
  IMM_STOP_CYCLES, /* as many cycles have run as were asked for */
  IMM_STOP_PAUSED, /* imm_simulator_pause (), or the cancel flag seen between two cycles */
  IMM_STOP_ERROR,
  IMM_STOP_CANCELLED, /* in the middle of a cycle */
} ImmStop;

typedef struct {
  guint64 cycles;
  guint64 internal;
  guint64 external;
  guint64 confluent;
  guint64 messages; /* values delivered to leaves */
} ImmStatistics;

static inline guint64
imm_statistics_count_transitions (const ImmStatistics *self)
{
  return self->internal + self->external + self->confluent;
}

typedef struct {
  ImmSpan span;
  const char *message;         /* names the component and the time */
  const ImmInstance *instance; /* in a zero-time loop, the first that takes part */
  ImmMoment moment;
} ImmRunError;

/* An event from outside. */
typedef struct {
  ImmMoment moment; /* the step is the earliest at which it can be delivered */
  const ImmInstance *instance;
  guint port;
  ImmValue value;
  gboolean follows_change; /* it waits for any change of parameters at its time */
} ImmInput;

/* The behaviour of a leaf, which must outlive the simulator. It stands for all of the same origin.
 */
typedef const ImmBehaviour *(*ImmBehaviourLookup) (const ImmInstance *leaf, gpointer data);

/* Works out a translation, a `when` or a `while`. The arguments are borrowed, and the caller owns
 * the result. FALSE with a fault. */
typedef gboolean (*ImmEvaluateFunc) (const ImmFunction *function, const ImmValue *parameters,
                                     const ImmValue *arguments, ImmContext *context,
                                     ImmValue *result, gpointer data);

/* Parameters change in a cycle of their own, after all the events of its time. */
typedef struct {
  /* The first time after this one, which may be -1, at which any do; or IMM_TIME_NEVER. */
  ImmTime (*find_next) (ImmTime after, gpointer data);
  /* Gives each leaf, with imm_simulator_set_parameters (), its values as of the end of that time.
   * FALSE, with a fault and with nothing set, if they cannot be had. The context is NULL when a
   * snapshot is restored, which cannot fail. */
  gboolean (*apply) (ImmTime time, ImmContext *context, gpointer data);
} ImmChangeSchedule;

/* Hears print () and warn () from the first `init` on, also if that fails. */
typedef struct {
  void (*print) (const ImmPrintedLine *line, gint64 resolution);
  void (*warn) (const ImmDiagnostic *warning);
} ImmNoteListener;

typedef struct {
  ImmFormalism formalism;
  ImmTime warmup;          /* for ImmContext */
  const ImmLimits *limits; /* copied; NULL for the defaults */
  const gint *cancelled;   /* atomic; may be NULL */
  ImmBehaviourLookup lookup;
  const ImmChangeSchedule *changes; /* may be NULL */
  ImmEvaluateFunc evaluate;
  const ImmNoteListener *listener; /* may be NULL */
  ImmChooser *chooser;             /* may be NULL */
  gpointer data;
} ImmSimulatorOptions;

/* Flattens the couplings and initialises every leaf. NULL after an error, which is in the
 * diagnostics unless it is a cancellation. */
ImmSimulator *imm_simulator_new (const ImmTree *tree, const ImmSimulatorOptions *options,
                                 ImmDiagnostics *diagnostics);
void imm_simulator_free (ImmSimulator *self);

const ImmTree *imm_simulator_get_tree (const ImmSimulator *self);
/* Never the default. */
ImmFormalism imm_simulator_get_formalism (const ImmSimulator *self);

/* Running */

#define IMM_ALL_CYCLES G_MAXUINT64

/* Runs the events up to and including `until`, in at most `max_cycles` cycles, of which a half-done
 * one is the first. With a cycle to spare after them, the clock moves on to `until` if that is
 * finite. */
ImmStop imm_simulator_run (ImmSimulator *self, ImmTime until, guint64 max_cycles);
/* Ends imm_simulator_run () after the current cycle. For observers. */
void imm_simulator_pause (ImmSimulator *self);

/* The halves of a cycle; something must be scheduled. The first moves the clock, and changes no
 * state. Both are FALSE after an error or a cancellation. */
gboolean imm_simulator_route_outputs (ImmSimulator *self);
gboolean imm_simulator_apply_transitions (ImmSimulator *self);
gboolean imm_simulator_is_mid_cycle (const ImmSimulator *self);

/* Whether an error or a cancellation has cut a cycle short. */
gboolean imm_simulator_has_failed (const ImmSimulator *self);
/* NULL unless the run has stopped at an error. */
const ImmRunError *imm_simulator_get_error (const ImmSimulator *self);

/* Reading */

/* The clock, and the running or the last cycle at that time; step -1 if there has been none. */
ImmMoment imm_simulator_get_moment (const ImmSimulator *self);
/* Between cycles: when the next one is. Its time is IMM_TIME_NEVER if nothing is scheduled. */
ImmMoment imm_simulator_peek (const ImmSimulator *self);
/* Between cycles: the leaves (guint32) that are due in the next one, in order of declaration. */
GArray *imm_simulator_list_imminent (const ImmSimulator *self);
/* Between cycles: the one of those that Classic DEVS selects. NULL if there is none. */
const ImmInstance *imm_simulator_peek_selected (const ImmSimulator *self);

/* Whether its `while` holds, and that of each coupled model around it. */
gboolean imm_simulator_is_present (const ImmSimulator *self, const ImmInstance *instance);
/* By the id of each ImmClauses of the tree: whether it has no `while`, or one that holds. None does
 * inside an absent component. NULL if the tree has no clauses. */
const bool *imm_simulator_get_conditions (const ImmSimulator *self);
/* A leaf's state stays at one address for the simulator's life. While the leaf is absent its sigma
 * is endless, and its phase and variables are zero bits that must not be read. */
const ImmState *imm_simulator_get_state (const ImmSimulator *self, const ImmInstance *leaf);
/* tL and tN. For a network, the latest and the earliest among its leaves. */
ImmTime imm_simulator_get_last_time (const ImmSimulator *self, const ImmInstance *instance);
ImmTime imm_simulator_get_next_time (const ImmSimulator *self, const ImmInstance *instance);
ImmStatistics imm_simulator_get_statistics (const ImmSimulator *self);
/* From warn (). Restoring a snapshot neither removes nor repeats them. */
const ImmDiagnostics *imm_simulator_get_warnings (const ImmSimulator *self);
/* What `init` printed, before there could be an observer. */
const ImmPrintedLine *imm_simulator_get_first_lines (const ImmSimulator *self, guint *n_lines);

/* Between cycles, or between their halves */

/* Observers are borrowed, and called in the order in which they were added. */
void imm_simulator_add_observer (ImmSimulator *self, ImmObserver *observer);
void imm_simulator_remove_observer (ImmSimulator *self, ImmObserver *observer);
/* Becomes ImmContext.on_statement and hook_data. */
void imm_simulator_set_statement_hook (ImmSimulator *self, ImmStatementHook hook, gpointer data);
/* Asks again for each leaf's behaviour. The new one must lay its state out as the old one did. */
void imm_simulator_swap_behaviours (ImmSimulator *self);

/* Inputs stay in their list once delivered, and the list is no part of a snapshot: after a restore
 * they are delivered again, at the same moments. A change to the list spoils the snapshots that
 * were taken at or after the moment of the input in question. */

/* Schedules a value, which it takes over, for an input of any instance, at a finite time from now
 * on. One for now comes after the cycles that have begun. FALSE, with a diagnostic, if it would
 * reach more receivers than the limits allow, which cannot happen at the root. */
gboolean imm_simulator_schedule (ImmSimulator *self, ImmTime time, const ImmInstance *instance,
                                 guint port, ImmValue value, ImmDiagnostics *diagnostics);
/* The same for an input as a whole. Its step is not used. */
gboolean imm_simulator_schedule_input (ImmSimulator *self, ImmInput input,
                                       ImmDiagnostics *diagnostics);
/* In order of delivery. `n_delivered` may be NULL. */
const ImmInput *imm_simulator_get_inputs (const ImmSimulator *self, guint *n_inputs,
                                          guint *n_delivered);
/* Removes inputs that have not been delivered. */
void imm_simulator_remove_inputs (ImmSimulator *self, guint first, guint count);

/* Changes of parameters are replayed after a restore too, and spoil snapshots as inputs do. */

/* Between cycles, when the schedule has been altered for times after the last change. */
void imm_simulator_review_changes (ImmSimulator *self);
/* For ImmChangeSchedule.apply. The values are borrowed. A leaf that `reacts` makes an external
 * transition with an empty bag; the others keep their states and their next events. */
void imm_simulator_set_parameters (ImmSimulator *self, const ImmInstance *leaf,
                                   const ImmValue *parameters, gboolean reacts);
/* Likewise, for the values that the ImmClauses and their networks have from now on: the same tree
 * built again, which is borrowed, or NULL for the simulator's own. */
void imm_simulator_set_clauses (ImmSimulator *self, const ImmTree *tree);
/* The time of the last change that was made, or -1. `cycle`, which may be NULL, gets how many
 * cycles came before it. */
ImmTime imm_simulator_get_last_change (const ImmSimulator *self, guint64 *cycle);
/* Whether the coming cycle, or the one that has yet to make its transitions, is a change of
 * parameters. */
gboolean imm_simulator_is_change_next (const ImmSimulator *self);

/* Snapshots share objects with the states, so they belong to the simulator's thread, and are freed
 * before it. Take one between cycles; restore it at any time, and any number of times. */
ImmSnapshot *imm_simulator_take_snapshot (ImmSimulator *self);
void imm_simulator_restore (ImmSimulator *self, const ImmSnapshot *snapshot);
/* About how many bytes it holds. */
gsize imm_snapshot_get_size (const ImmSnapshot *self);
void imm_snapshot_free (ImmSnapshot *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmSimulator, imm_simulator_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmSnapshot, imm_snapshot_free)
