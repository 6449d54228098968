/* What can be measured of a component with no set-up, and how each such result is said in words
 * and spelled in the language. The table of results and the form of an experiment share it. */
#pragma once

#include "base/behaviour.h"
#include "build/tree.h"

typedef enum {
  /* These hold a value between events. The first two belong to a queue. */
  IMM_QUANTITY_UTILISATION, /* the list `serving` over the parameter `servers`, or phase `busy` */
  IMM_QUANTITY_LINE,        /* the length of the list `waiting` */
  IMM_QUANTITY_PHASE,
  IMM_QUANTITY_VARIABLE, /* a number, a bool, or the length of a list or a map */

  IMM_QUANTITY_INPUT,
  IMM_QUANTITY_OUTPUT,
  IMM_QUANTITY_SENT, /* the numbers on an output, or one field of its records */
  IMM_QUANTITY_AGE,  /* of the records on an output: the time since their field `born` */
} ImmQuantityKind;

typedef enum {
  IMM_RESULT_SHARE,
  IMM_RESULT_MEAN,
  IMM_RESULT_MAXIMUM,
  IMM_RESULT_COUNT,
  IMM_RESULT_RATE,
} ImmResultKind;

#define IMM_N_RESULT_KINDS (IMM_RESULT_RATE + 1)

/* A plain value, which borrows from its tree. */
typedef struct {
  const ImmInstance *instance;
  ImmQuantityKind kind;
  guint index; /* of the phase, the variable or the port */
  int detail;  /* a record's field, or for a utilisation the parameter `servers`; else -1 */
} ImmQuantity;

/* Of a component's phases, variables, inputs, outputs and a port's fields, so many each count. */
#define IMM_MOST_QUANTITIES 100

/* Appends its ImmQuantity, in the order of their kinds, but an output's directly after it. */
void imm_quantities_list (const ImmInstance *instance, GArray *quantities);

static inline gboolean
imm_quantity_is_held (const ImmQuantity *self)
{
  return self->kind <= IMM_QUANTITY_VARIABLE;
}

static inline gboolean
imm_quantity_is_of_queue (const ImmQuantity *self)
{
  return self->kind <= IMM_QUANTITY_LINE;
}

static inline gboolean
imm_quantity_is_sampled (const ImmQuantity *self)
{
  return self->kind >= IMM_QUANTITY_SENT;
}

gboolean imm_quantity_has (const ImmQuantity *self, ImmResultKind statistic);
/* Whether its values are whole numbers. */
gboolean imm_quantity_is_whole (const ImmQuantity *self);
/* Of a quantity that is held. */
double imm_quantity_read_state (const ImmQuantity *self, const ImmState *state);
/* Of one that is sampled, from what was sent at that time. */
double imm_quantity_read_sent (const ImmQuantity *self, ImmValue value, double now);

/* For tables that programs read: "share", and "len(waiting)" or "out.size". */
const char *imm_result_kind_get_name (ImmResultKind statistic);
char *imm_quantity_name (const ImmQuantity *self);
/* For people: "Length of waiting". */
char *imm_quantity_describe (const ImmQuantity *self);
/* One of its results: "Mean line", "Rate on out". */
char *imm_quantity_describe_result (const ImmQuantity *self, ImmResultKind statistic);

/* The expression for a held quantity's present value, or for all that a port has sent. */
char *imm_quantity_spell (const ImmQuantity *self);
/* The expression that measures that result in an experiment. NULL for an input whose values do not
 * all come straight from outputs. */
char *imm_quantity_spell_measure (const ImmQuantity *self, const ImmTree *tree,
                                  ImmResultKind statistic);
/* A name for that measure: "station_mean_line". */
char *imm_quantity_name_measure (const ImmQuantity *self, ImmResultKind statistic);
/* For the present value of a held quantity: "station_line". */
char *imm_quantity_name_watch (const ImmQuantity *self);
/* The line of a dashboard that shows it over time. */
char *imm_quantity_spell_plot (const ImmQuantity *self, const ImmTree *tree,
                               ImmResultKind statistic);
