/* Checked blocks that are about a model and no part of it: tests, experiments, saved prunings and
 * simplifications. Their functions take no arguments and belong to no model, unless noted. */
#pragma once

#include "lang/model.h"

typedef enum {
  IMM_READ_VARIABLE,  /* `name`; of a space, one cell's if `cell` is set, else a list of all */
  IMM_READ_PARAMETER, /* `name` */
  IMM_READ_PHASE,     /* as text, since the alternatives of a component differ in their phases */
  IMM_READ_SIGMA,     /* real, as the last transition left it */
  IMM_READ_ELAPSED,   /* real */
  IMM_READ_OUTPUTS,   /* a list of all that has been sent on port `name`, or of their `field`;
                       * a signal gives a list<bool> of true */
  IMM_READ_TIMES,     /* a list<real> of when those were sent */
  IMM_READ_PRESENT,   /* bool */
  /* A `statistic` of what is sent on port `name`. `inner` gives the number or bool to take of each
   * value, when its lists hold only that value. */
  IMM_READ_OVER_VALUES,
  IMM_READ_OVER_TIME, /* real: the mean, min or max that the real `inner` has had */
  IMM_READ_COST,      /* real: what the run has cost; `field` is an ImmCost */
} ImmReadingKind;

typedef enum {
  IMM_COST_SECONDS,
  IMM_COST_MESSAGES,
  IMM_COST_TRANSITIONS
} ImmCost;

/* What `vary` calls the form of the spaces, unless the root has a parameter of this name. */
#define IMM_VARY_FORM "form"

typedef enum {
  IMM_AGGREGATE_LENGTH, /* needs no `inner` */
  IMM_AGGREGATE_COUNT,  /* of the true ones */
  IMM_AGGREGATE_SUM,
  IMM_AGGREGATE_MEAN,
  IMM_AGGREGATE_SD,
  /* Over values, these are a list that is empty or holds the result, so that an expression fails
   * for want of one only if it comes to use it. */
  IMM_AGGREGATE_MIN,
  IMM_AGGREGATE_MAX,
  IMM_AGGREGATE_ANY,
  IMM_AGGREGATE_ALL,
} ImmAggregate;

typedef struct ImmProbe ImmProbe;

/* What a reading does about a component that is absent. */
typedef enum {
  IMM_ABSENT_IS_LEFT_OUT, /* of a list; a single reading fails */
  IMM_ABSENT_FAILS,
  IMM_ABSENT_IS_BLANK, /* false, 0, NaN or empty; a record is then no value, and must not be read */
} ImmAbsence;

/* One thing that a probe reads from a running model. */
typedef struct {
  ImmReadingKind kind;
  /* "" is the root; "ef.p[2]". With "[*]" for an index it is one list over all such members. */
  const char *path;
  const char *name;
  int field;          /* or -1 */
  const gint64 *cell; /* x, y, z; or NULL */
  const ImmType *type;
  ImmSpan span;
  ImmAbsence absence;
  ImmAggregate statistic;
  const ImmProbe *inner;
} ImmReading;

static inline gboolean
imm_reading_lists_sent (const ImmReading *self)
{
  return self->kind == IMM_READ_OUTPUTS || self->kind == IMM_READ_TIMES;
}

/* Whether the run must be followed from its start. */
static inline gboolean
imm_reading_needs_past (const ImmReading *self)
{
  return imm_reading_lists_sent (self) || self->kind == IMM_READ_OVER_VALUES ||
         self->kind == IMM_READ_OVER_TIME;
}

/* An expression over a running model: `len(p.waiting) > 3`, `p.phase == busy`, `sum(node.sent)`,
 * `mean(done.wait)`, `u[3, 4]`, `count(alive)`, `now`. */
struct ImmProbe {
  const ImmFunction *function; /* takes one argument per reading; NULL for just the one reading */
  const ImmReading *readings;
  guint n_readings;
};

/* `choose node[2].mac = csma`; "[*]" stands for every member. */
typedef struct {
  const char *path;
  const char *label;
  const ImmNode *node;
} ImmChosen;

/* What every study says: `for M(…)`, and the clauses `choose`, `seed N` and `until T`. */
typedef struct {
  const char *name;
  const ImmNode *node;
  ImmModelCall root;
  const ImmChosen *choices;
  guint n_choices;
  const ImmFunction *seed;  /* int, or NULL */
  const ImmFunction *until; /* real, or NULL */
} ImmStudy;

typedef enum {
  IMM_TEST_SEND,          /* at 0 send in(v) */
  IMM_TEST_SET,           /* at 25 set till.service = 4; without `at`, from the start */
  IMM_TEST_EXPECT_OUTPUT, /* at 5 step 1 expect out(v) within 0.1 */
  IMM_TEST_EXPECT_STATE,  /* at 5 expect phase == busy; without `at`, at the end */
} ImmTestClauseKind;

typedef struct {
  ImmTestClauseKind kind;
  const ImmNode *node;
  const ImmFunction *time;           /* real, or NULL */
  const ImmFunction *time_tolerance; /* real, or NULL: at 5 within 0.01 expect … */
  const ImmFunction *step;           /* int, or NULL: the micro-step within the instant, from 0 */
  const ImmFunction *tolerance;      /* real, or NULL */
  const char *port;                  /* "in", or a member: "in[1]" */
  const char *parameter;             /* as for --set */
  const ImmFunction
      *value; /* of the port's or the parameter's type; NULL for a signal, or to expect any value */
  /* `expect a == b` keeps its sides apart, with one type, so that a failure can show both. Any
   * other condition is `actual` alone. */
  const ImmProbe *actual;
  const ImmProbe *expected;
} ImmTestClause;

/* `ignore out, done[1]` lets unexpected values pass. */
typedef struct {
  const char *port;
  ImmSpan span;
} ImmIgnoredPort;

typedef struct ImmScriptLine ImmScriptLine;

/* With `cell (x, y)` after the model, a space's variables and `nb[d]` mean those of that cell. */
typedef struct {
  ImmStudy study;
  const ImmTestClause *clauses;
  guint n_clauses;
  const ImmIgnoredPort *ignored;
  guint n_ignored;
  const ImmPaint *givens; /* of a space: given u = 0; given u[3, 4] = 9; given nb[N].u = 1 */
  guint n_givens;
  const ImmScriptLine *script; /* `draw` and `select`; see lang/property.h */
  guint n_script_lines;
} ImmTest;

/* pruning "name" for M() { choose cpu = fast } */
typedef struct {
  ImmStudy study;
} ImmPruning;

/* `vary load in [1, 2]`, or `vary load from 0 to 1 by 0.1` (by is 1 if left out). */
typedef struct {
  const char *name; /* as for --set */
  const ImmType *type;
  const ImmFunction *values; /* a list, or NULL */
  const ImmFunction *from;   /* these three have the type that a read of the parameter has */
  const ImmFunction *to;
  const ImmFunction *by;
  const ImmNode *node;
} ImmVariation;

/* measure loss = t.lost / t.sent, or watch line = len(p.waiting) */
typedef struct {
  const char *name;
  const ImmProbe *probe; /* real; of a watch, any number or a bool */
  const ImmNode *node;
} ImmMeasure;

/* How runs are repeated and measured: `replications N`, `precision P`, `warmup T`, `stop when c`,
 * `measure`, `watch` and `every DT`. */
typedef struct {
  const ImmFunction *replications; /* int, or NULL */
  const ImmFunction *warmup;       /* real, or NULL */
  const ImmProbe *stop;            /* bool, or NULL */
  const ImmMeasure *measures;
  guint n_measures;
  const ImmFunction *precision; /* real, or NULL */
  const ImmFunction *every;     /* real, or NULL */
  const ImmMeasure *watches;
  guint n_watches;
} ImmExperimentalFrame;

typedef struct {
  ImmStudy study;
  ImmExperimentalFrame frame;
  const ImmVariation *variations;
  guint n_variations;
  gboolean all_prunings; /* `vary prunings`: every valid one that agrees with the choices */
} ImmExperiment;

/* `keep state EXPR`, whose probe starts at the component, or `keep PORT(v) EXPR`, whose function
 * takes the value. */
typedef struct {
  const char *port; /* NULL for state */
  gboolean is_output;
  const ImmProbe *state;
  const ImmFunction *value;
  const ImmNode *node;
} ImmMapping;

/* simplification "name" for M() { component node[*]; keep …; intervals 4; durations observed } */
typedef struct {
  ImmStudy study;
  ImmExperimentalFrame frame;
  const ImmVariation *variations;
  guint n_variations;
  const char *component;
  const ImmMapping *mappings;
  guint n_mappings;
  const ImmFunction *intervals; /* int, or NULL */
  gboolean observed_durations;  /* `durations observed`, against `durations mean` */
} ImmSimplification;
