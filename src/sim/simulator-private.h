/* What the files of the kernel share. */
#pragma once

#include "sim/routes.h"
#include "sim/selector.h"
#include "sim/simulator.h"

/* A leaf as it runs. Components lie one after another in order of declaration, each followed by the
 * rest of its state, and an address counts words from the first. */
typedef struct {
  const ImmBehaviour *behaviour;
  ImmTime last;
  guint32 first_route;
  guint32 slot; /* in the event list */
  guint32 bag;  /* where its inputs start in ImmSimulator.bags */
  guint32 n_inputs;
  guint32 last_sent; /* the low bits of that cycle's number */
  guint8 bag_order;  /* its bag has room for two to this power */
  bool is_listed;    /* with a finite time in the event list */
  bool is_merged;    /* its behaviour has merged ports */
  bool is_absent : 1;
  bool is_read : 1; /* by a `while` */
  ImmState state;
} ImmComponent;

/* What a snapshot holds besides the components. */
typedef struct {
  ImmMoment moment;
  ImmStatistics statistics;
  guint64 work_before; /* transitions and messages before this instant */
  guint next_input;
  ImmTime changed_at; /* when parameters last changed, or -1 */
  guint64 cycles_before_change;
  ImmTime printed_at; /* the time of the last line from print () */
  guint n_printed;    /* at that time */
  ImmTime chosen_at;  /* when the chooser was last asked */
  guint n_draws;      /* that it was asked about then */
  guint n_ties;
} ImmProgress;

/* Under Classic DEVS, an external event that is still to happen in this cycle. */
typedef struct {
  guint32 address;
  ImmMessage message;
} ImmDelivery;

/* What is sent on a merged port, waiting for its place in the order. */
typedef struct {
  gint64 rank;
  const ImmComponent *sender;
  ImmMessage message;
} ImmRankedOutput;

typedef struct {
  ImmNoteSink sink;
  ImmSimulator *simulator;
  GArray *first_lines; /* ImmPrintedLine */
  ImmDiagnostics *warnings;
  GHashTable *warned; /* each line and component that has given one */
} ImmNotes;

/* What is left of a route that has led to a gate. */
typedef struct {
  guint32 next;
  guint32 end;
  bool sends_int;
  ImmValue value;
} ImmBranch;

typedef struct ImmConditions ImmConditions;

struct ImmSimulator {
  ImmContext context;
  ImmProgress progress;
  guint64 *memory;
  const ImmComponent *running; /* whose behaviour was last called */
  ImmEventList events;
  ImmRoutes routes;

  /* Lists of addresses, each with room for every leaf. Under Parallel DEVS, what is due in zero
   * time waits in `again` and never enters the event list. */
  guint32 *imminent;
  guint32 *again;
  guint32 *receivers;
  guint32 n_imminent;
  guint32 n_again;
  guint32 n_receivers;
  ImmPending *pending; /* likewise; NULL unless a behaviour takes batches */

  ImmMessage *bags;
  gsize bags_length;
  gsize bags_capacity;
  GArray *deliveries; /* ImmDelivery */
  GArray *ranked;     /* ImmRankedOutput */
  GPtrArray *held;    /* the objects sent in this cycle */
  /* What the count of messages must not pass in this cycle. A value that reaches no leaf lowers it.
   */
  guint64 message_allowance;

  GArray *inputs;           /* ImmInput */
  ImmTime input_time;       /* of the next one */
  ImmTime change_time;      /* of the next change of parameters */
  ImmTime outside_time;     /* the earlier of those two */
  GHashTable *inner_routes; /* from an ImmPort of an inner instance and its id to its ImmRoute */

  const ImmTree *clauses_tree;  /* under the present parameters */
  GArray *arguments;            /* ImmValue, for the function of a clause */
  const ImmClauses *evaluating; /* or NULL */
  GArray *branches;             /* ImmBranch */
  ImmConditions *conditions;    /* NULL if the tree has no `while` */
  /* The leaf in each slot of the event list; NULL if a slot is the leaf's number. Under Parallel
   * DEVS, where components come and go, only those present have one. */
  guint32 *slot_leaves;
  GArray *free_slots; /* guint32; NULL if the slots are fixed */

  guint64 last_serial; /* of an observer */
  GPtrArray *observers;
  bool is_watched; /* by one that wants more than root outputs and ends of cycles */
  bool reports_cycles;
  bool is_classic;
  bool is_mid_cycle;
  bool is_changing; /* this cycle is a change of parameters */
  bool is_paused;
  bool has_failed;
  gint64 suspect_step; /* from this micro-step on, an instant may be a zero-time loop */
  ImmRunError error;
  ImmNotes notes;
  ImmDrawDecider decider;

  ImmTree *tree;
  guint32 n_leaves;
  guint32 n_initialised;
  guint32 *addresses; /* by leaf, and one past the last */
  ImmSelector selector;
  ImmLimits limits;
  ImmSimulatorOptions options;
};

static inline ImmComponent *
imm_simulator_at (const ImmSimulator *self, guint32 address)
{
  return (ImmComponent *) (self->memory + address);
}

static inline gsize
imm_simulator_measure_states (const ImmSimulator *self)
{
  return self->addresses[self->n_leaves] * sizeof (guint64);
}

static inline guint32
imm_simulator_get_leaf_number (const ImmSimulator *self, const ImmComponent *component)
{
  return self->slot_leaves ? self->slot_leaves[component->slot] : component->slot;
}

static inline const ImmInstance *
imm_simulator_identify (const ImmSimulator *self, const ImmComponent *component)
{
  return imm_tree_get_leaf (self->tree, imm_simulator_get_leaf_number (self, component));
}

static inline ImmTime
imm_component_get_next_time (const ImmComponent *self)
{
  return self->state.sigma == IMM_TIME_NEVER ? IMM_TIME_NEVER : self->last + self->state.sigma;
}

/* Lists every component by its state alone. */
void imm_simulator_reschedule_all (ImmSimulator *self);
/* The same for one that is not in `again`, between cycles. */
void imm_simulator_reschedule (ImmSimulator *self, guint32 address);
void imm_simulator_release_states (const ImmSimulator *self, guint64 *memory);
/* Forgets the cycle under way. */
void imm_simulator_drop_messages (ImmSimulator *self);

/* batch.c */
void imm_simulator_prepare_batches (ImmSimulator *self);

/* changes.c */
/* Whether a change at this time comes before any input that is left. */
gboolean imm_simulator_is_change_due (const ImmSimulator *self, ImmTime time);
gboolean imm_simulator_make_change (ImmSimulator *self);

/* choosing.c */
ImmDrawDecision imm_simulator_decide_draw (ImmDrawDecider *decider, const ImmDraw *draw,
                                           ImmValue *outcome);
/* The slot that moves next, given the one that the model selects. */
guint32 imm_simulator_decide_tie (ImmSimulator *self, guint32 usual);

/* clauses.c */
/* The names of these clauses, with room after them for that many more arguments. */
ImmValue *imm_simulator_prepare_arguments (ImmSimulator *self, const ImmClauses *clauses,
                                           guint n_more);
/* With those arguments. FALSE with a fault, which the caller reports or drops. */
gboolean imm_simulator_evaluate (ImmSimulator *self, const ImmClauses *clauses,
                                 const ImmFunction *function, ImmValue *result);
/* Applies a gate's filter and translation. FALSE after an error. */
gboolean imm_simulator_translate (ImmSimulator *self, const ImmGate *gate, ImmValue *value,
                                  gboolean *passes);

/* conditions.c */
/* The components must be in place. */
ImmConditions *imm_conditions_new (ImmSimulator *simulator);
void imm_conditions_free (ImmConditions *self);
/* Marks those of a network that has come as due, or makes those of one that has gone false. */
void imm_conditions_follow_network (ImmConditions *self, const ImmInstance *network,
                                    gboolean is_present);
/* After a restore or a change of parameters. After the latter, all are due. */
void imm_conditions_forget (ImmConditions *self, gboolean are_due);
/* Evaluates those that are due, or read a component that has moved in this cycle, and has
 * components come and go. FALSE after an error. */
gboolean imm_conditions_review (ImmConditions *self);

/* presence.c */
/* With all that is inside it. FALSE after an error in an `init`. */
gboolean imm_simulator_set_present (ImmSimulator *self, const ImmInstance *instance,
                                    gboolean is_present);
/* Once some have gone: takes them out of `again`, and shrinks the event list. */
void imm_simulator_sweep_absent (ImmSimulator *self);
/* Gives a slot in a new, empty event list to each leaf that is present. */
void imm_simulator_deal_slots (ImmSimulator *self);

/* inputs.c */
void imm_simulator_seek_input (ImmSimulator *self, guint index);
ImmRoute imm_simulator_get_input_route (const ImmSimulator *self, const ImmInput *input);
void imm_simulator_clear_inputs (ImmSimulator *self);

/* notes.c */
void imm_notes_init (ImmNotes *self, ImmSimulator *simulator);
void imm_notes_clear (ImmNotes *self);

/* observers.c */
void imm_simulator_notify_begin (ImmSimulator *self);
void imm_simulator_notify_send (ImmSimulator *self, const ImmPortValue *sent);
void imm_simulator_notify_passage (ImmSimulator *self, const ImmPassage *passage);
void imm_simulator_notify_end_of_passage (ImmSimulator *self);
void imm_simulator_notify_delivery (ImmSimulator *self, const ImmPortValue *sent, ImmTarget target,
                                    ImmValue value);
void imm_simulator_notify_output (ImmSimulator *self, guint port, ImmValue value);
void imm_simulator_notify_before (ImmSimulator *self, const ImmTransition *transition);
void imm_simulator_notify_after (ImmSimulator *self, const ImmTransition *transition);
void imm_simulator_notify_print (ImmSimulator *self, const ImmPrintedLine *line);
void imm_simulator_notify_presence (ImmSimulator *self, const ImmInstance *instance,
                                    gboolean is_present, const ImmState *state);
void imm_simulator_notify_end (ImmSimulator *self);
void imm_simulator_notify_restore (ImmSimulator *self);

/* errors.c; those that fail are always FALSE. */
gboolean imm_simulator_fail (ImmSimulator *self, const ImmComponent *component);
gboolean imm_simulator_fail_in (ImmSimulator *self, const ImmInstance *network);
gboolean imm_simulator_fail_clock (ImmSimulator *self, const ImmComponent *component);
gboolean imm_simulator_fail_messages (ImmSimulator *self, const ImmInstance *sender);
void imm_simulator_forget_error (ImmSimulator *self);
gint64 imm_simulator_get_suspect_step (const ImmSimulator *self);
/* FALSE if this instant has gone on for too long. */
gboolean imm_simulator_check_instant (ImmSimulator *self);

static inline guint64
imm_statistics_count_work (const ImmStatistics *self)
{
  return imm_statistics_count_transitions (self) + self->messages;
}
