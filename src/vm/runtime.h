/* What both engines do in the same way, by calling the same code: the limits, the run-time errors,
 * and the operations that are too long to spell out. Whatever gives FALSE has set the fault. */
#pragma once

#include "base/behaviour.h"
#include "base/value-object.h"
#include "lang/builtins.h"
#include "lang/model.h"

/* What one block may still do. Engines subtract from `fuel` and refuel once it is negative. */
typedef struct {
  gint64 fuel;
  gint64 reserve;
  gint64 calls_left;
  /* The outermost loop or call that was still going round when the fuel was nearly gone. */
  const ImmSpan *suspect;
  gint64 suspect_calls_left;
} ImmBudget;

/* The fuel that all blocks have burnt at one instant. */
typedef struct {
  ImmTime time;
  guint64 micro_step;
  gint64 burnt;
  gint64 last_slice;
} ImmInstantTally;

typedef struct {
  ImmContext *context;
  ImmBudget budget;
  ImmInstantTally instant;
  guint32 *bag_index;      /* the owner of the runtime frees it */
  guint32 n_indexed_ports; /* 0 until this bag has been indexed */
  guint32 n_sorted;        /* 0 until this bag has been sorted */
  guint64 *sorted_bag;     /* the owner of the runtime frees it */
  bool has_drawn_unasked;  /* without an ImmDrawDecider */
} ImmRuntime;

static inline void
imm_runtime_begin (ImmRuntime *self, ImmContext *context)
{
  self->context = context;
  self->n_indexed_ports = 0;
  self->n_sorted = 0;
  self->budget.fuel = 0;
  self->budget.reserve = context->limits->iterations;
  self->budget.calls_left = context->limits->recursion;
  self->budget.suspect = NULL;
}

/* For work that depends on what happens to be shared, which a snapshot or the choice of engine can
 * change. A little of it is free, so that the count is the same for all but large values. */
static inline void
imm_runtime_burn_unsure (ImmRuntime *self, gsize fuel)
{
  const gsize free_fuel = 16;

  if (fuel > free_fuel)
    self->budget.fuel -= (gint64) fuel;
}

/* Also notices a cancelled run. */
gboolean imm_runtime_refuel (ImmRuntime *self, const ImmSpan *loop);
/* Counts the `instant.burnt` of a block that another runtime has run at this moment. FALSE, without
 * a fault, if that would pass the limit on the instant, which running the block here would report.
 */
gboolean imm_runtime_add_burnt (ImmRuntime *self, const ImmContext *context, gint64 burnt);
/* Whether the memory limit leaves room for that many more bytes. */
gboolean imm_runtime_check_memory (ImmRuntime *self, const ImmExpr *site, gsize more);
/* imm_make_writable () within the limits. It also forgets what is known of a list's order. */
gboolean imm_runtime_unshare (ImmRuntime *self, const ImmExpr *site, ImmValue *place);

/* Each of these explains an error that an engine found, and gives FALSE. The first is for a zero
 * divisor, a bad index or key, an empty list, a real that no int can hold and a call too deep. */
gboolean imm_runtime_refuse (ImmRuntime *self, const ImmExpr *site, const ImmValue *operands);
gboolean imm_runtime_refuse_member (ImmRuntime *self, const ImmExpr *site, gint64 member,
                                    gint64 size);
gboolean imm_runtime_refuse_duration (ImmRuntime *self, const ImmSpan *where, double units);
gboolean imm_runtime_refuse_unset_sigma (ImmRuntime *self, const ImmFunction *block);
/* The model's own fail (). */
gboolean imm_runtime_fail (ImmRuntime *self, const ImmSpan *where, ImmValue text);

/* With no more input ports, or messages, than this, it is quickest to scan the bag for each port.
 */
#define IMM_FEW_INPUTS 16

/* The position in the bag of the port's next message, or else the bag's length. `from` is 0, or one
 * past the port's last message. */
guint32 imm_runtime_find_input (ImmRuntime *self, guint32 port, guint32 from);
gint64 imm_runtime_count_inputs (ImmRuntime *self, guint32 port);
/* The same for `count` ports from `first` on: by rising port, and then in the order of the bag.
 * `last` is the position of the message before, or -1. Its time does not grow with `count`. */
guint32 imm_runtime_find_member_input (ImmRuntime *self, gint64 first, gint64 count, gint64 last);

gboolean imm_runtime_subtract_elapsed (ImmRuntime *self, const ImmSpan *where, ImmState *state);

/* The operands are borrowed, and the caller owns the result unless the site is an ENTRY. For a
 * mutation, `place` stands for the first operand and `operands` are the others. */
typedef gboolean (*ImmOperation) (ImmRuntime *self, const ImmExpr *site, ImmValue *place,
                                  const ImmValue *operands, ImmValue *result);

/* For a BAG, ENTRY, RECORD, LIST, MAP or FOLD, and for an operation whose row names an
 * implementation. Otherwise NULL. */
ImmOperation imm_find_operation (const ImmExpr *expr);

/* The slot, ready to be changed, of an ENTRY of the map at `place`. NULL after an error. */
ImmValue *imm_runtime_reach_entry (ImmRuntime *self, const ImmExpr *site, ImmValue *place,
                                   ImmValue key, bool may_add);

gboolean imm_runtime_draw (ImmRuntime *self, const ImmExpr *site, ImmRandom *random,
                           const ImmValue *operands, ImmValue *result);

/* As randint (0, high), for an operation that was handed the key of this stream. */
gboolean imm_runtime_draw_index (ImmRuntime *self, const ImmExpr *site, ImmRandom *random,
                                 gint64 high, gint64 *index);

/* What both engines' behaviours start with. */
typedef struct {
  ImmBehaviour behaviour;
  const ImmModel *model;
} ImmModelBehaviour;

/* Fills in, on zeroed memory, all but the five functions that run the model's code. */
void imm_model_behaviour_init (ImmModelBehaviour *self, const ImmModel *model);
