/* Checked models. Inheritance is already folded in, and a generic model is checked anew for each
 * list of type arguments, so Queue<int> and Queue<Job> are two models. */
#pragma once

#include "lang/code.h"
#include "lang/syntax.h"

typedef enum {
  IMM_MODEL_ATOMIC,
  IMM_MODEL_COUPLED,
  IMM_MODEL_SPACE,
} ImmModelKind;

typedef struct {
  const char *name;
  const ImmType *type;
  const ImmFunction *value; /* the default, or NULL; it reads only earlier parameters */
  const ImmNode *node;
} ImmParameter;

typedef struct ImmPort ImmPort;

/* A model lists its plain ports first, and then its arrays. In an instance each member of an array
 * is a port of its own: see lang/ports.h. */
struct ImmPort {
  const char *name;    /* of a member: "out[2]" */
  const ImmType *type; /* imm_type_none for a signal */
  const ImmNode *node;
  const ImmExpr *size;  /* of an array: a CONSTANT or a PARAMETER */
  const ImmPort *array; /* of a member */
  guint member;
  /* In a space: */
  int variable; /* -1 for an output that only `send` in an event-driven rule feeds */
  gboolean everywhere;
  /* With `at (x, y)` the port belongs to that cell, carries plain values instead of Cell<T>, and as
   * an input may set a `state` too. NULL for unused axes, and without `at`. */
  const ImmFunction *place[3];
};

typedef enum {
  IMM_VARIABLE_STATE,
  IMM_VARIABLE_VAR,
  IMM_VARIABLE_FLOW, /* int, real or a list */
} ImmVariableKind;

/* `view u(…)`; each is NULL unless given, and may read parameters. */
typedef struct {
  const ImmNode *node;
  const ImmFunction *colors; /* text: a colour map's name; or list<text>: "#rrggbb" each */
  const ImmFunction *bounds; /* list<real>: colour i is for bounds[i] up to bounds[i + 1] */
  const ImmFunction *low;    /* real */
  const ImmFunction *high;   /* real */
  const ImmFunction *relief; /* bool: shade it as terrain */
} ImmView;

typedef struct {
  const char *name;
  const ImmType *type;
  ImmVariableKind kind;
  /* Never NULL. In an atomic model it may read earlier variables and draw; in a space it reads
   * only parameters. */
  const ImmFunction *initial;
  const ImmFunction *quantum; /* real; its effects tell whether it differs from cell to cell */
  gboolean lasting;
  ImmView view;
  const ImmNode *node;
} ImmVariable;

/* A block that the model lacks is NULL. */
typedef struct {
  const ImmType *phases;           /* an enum */
  const char *const *phase_colors; /* per phase: "#rrggbb" or NULL */
  const ImmFunction *init;
  const ImmFunction *external;
  const ImmFunction *internal;
  const ImmFunction *output;
  const ImmFunction *confluent;
  /* Made for `component b = empty`: passive, with the ports that couplings name. They are
   * signals, and any coupling to or from them fits. */
  gboolean is_placeholder;
} ImmAtomic;

/* M(…). The functions belong to the model that makes the call. */
typedef struct {
  const char *label; /* of an alternative in a `choose` */
  const ImmModel *model;
  const ImmFunction *const *arguments; /* per declared parameter; NULL takes the default */
  const ImmNode *node;
} ImmModelCall;

/* A name that a coupled model gives to a component or an array. Both branches of an `if` may
 * declare it. */
typedef struct {
  const char *name;
  gboolean is_array;
  gboolean may_be_absent;            /* a declaration of it has a `while` */
  const ImmModel *const *candidates; /* every model that it can turn out to be */
  guint n_candidates;
  const ImmType *alternatives; /* an enum of the labels if it is a `choose`, else NULL */
  const ImmNode *node;         /* its first declaration, in the last model that states it */
  const ImmNode *original;     /* in the first model that does; uses of the name refer to this */
} ImmComponentName;

typedef struct {
  int component;             /* in ImmCoupled.components; -1 is the model itself */
  const ImmFunction *member; /* int; NULL for a whole array in select, broadcast and hypercube */
  const char *port;          /* by name, as candidates differ; NULL in select and require */
  const ImmNode *node;
  /* What a target gets in place of the value, or NULL. Its arguments are as for the filter. */
  const ImmFunction *translation;
  const ImmFunction *port_member; /* int; NULL for a plain port, or for every member of a source */
} ImmEndpoint;

/* `boss.machines` or `link[i].phase` in a condition. */
typedef struct {
  ImmEndpoint component; /* its `port` is the variable's name, or NULL for the phase */
  /* For a phase, an enum that has the phases of all the component's candidates. */
  const ImmType *type;
} ImmWhileReading;

#define IMM_MOST_THRESHOLDS 8

/* A `while`. Its functions take the names in reach, and then one value for each reading. */
typedef struct {
  const ImmFunction *holds;
  const ImmWhileReading *readings;
  guint n_readings;

  /* Set if the innermost name, as `i` in `i < boss.machines`, counts only through the thresholds:
   * comparisons that each flip at most once as it rises, within the range of 32 bits. */
  gboolean is_piecewise;
  const ImmFunction *const *thresholds;
  guint n_thresholds;
} ImmWhile;

typedef enum {
  IMM_PLAN_COMPONENT,
  IMM_PLAN_COUPLE,
  IMM_PLAN_BROADCAST, /* each member of an array to every other */
  IMM_PLAN_HYPERCUBE, /* to those whose position in the array differs in one bit */
  IMM_PLAN_SELECT,
  IMM_PLAN_REQUIRE,
  IMM_PLAN_LET,
  IMM_PLAN_IF,
  IMM_PLAN_FOR,
  IMM_PLAN_BASE,     /* `body` is the plan of the model that this one extends */
  IMM_PLAN_REPLACED, /* what restates the inherited `component` takes this place in the order */
} ImmPlanKind;

typedef struct ImmPlanStep ImmPlanStep;

typedef struct {
  const ImmPlanStep *const *steps;
  guint length;
} ImmPlan;

/* One comparison in a `require`, such as `cpu == line` or `node[2].mac == csma`. */
typedef struct {
  const ImmEndpoint *path; /* each step's `component` is -1, and its `port` is the component name */
  guint path_length;
  const char *label;
} ImmChoiceTest;

/* A statement of a coupled model. Builders keep a stack of the values of the `for`, `let` and
 * array-index names in reach, and pass its bottom n_arguments to each function. A coupling may name
 * a component that is declared further down. */
struct ImmPlanStep {
  ImmPlanKind kind;
  const ImmNode *node;

  /* COMPONENT: an array's range, or with no limit the one member declared, or both NULL. A range
   * pushes the index for the calls and the place.
   * FOR: a range, or with no limit a list; it pushes the variable for `body`.
   * LET: pushes value until the end of the enclosing plan.
   * IF: the condition.
   * REQUIRE: the condition; after the stack's values it takes one bool per test. */
  const ImmFunction *value;
  const ImmFunction *limit;
  ImmPlan body;
  ImmPlan otherwise;

  int component;
  const ImmModelCall *calls; /* one, or the labelled alternatives */
  guint n_calls;
  gboolean alike;              /* all members of the array make the same choice */
  const ImmFunction *place[2]; /* real; NULL without @ */

  const ImmEndpoint *ends; /* couplings: the source, then the targets. SELECT: by priority. */
  guint n_ends;
  /* `when`, or NULL. After the stack's values it takes the one that is sent, if that is named. */
  const ImmFunction *filter;
  const ImmType *value_type; /* of that value; NULL unless it is named */
  gboolean translates;       /* it has a filter, or a target with a translation */
  const ImmWhile *condition; /* of a component or couplings, or NULL */

  const ImmChoiceTest *tests;
  guint n_tests;
};

typedef struct {
  gboolean classic;
  gboolean fair; /* Classic DEVS takes tied components in turn */
  const ImmComponentName *components;
  guint n_components;
  ImmPlan plan;
} ImmCoupled;

typedef enum {
  IMM_NEIGHBOURS_MOORE,
  IMM_NEIGHBOURS_VON_NEUMANN,
  IMM_NEIGHBOURS_HEX,
  IMM_NEIGHBOURS_LISTED, /* may be lopsided, and may hold (0, 0): the cell's published value */
} ImmNeighbourhood;

typedef enum {
  IMM_BORDER_FIXED,
  IMM_BORDER_WRAP,
  IMM_BORDER_MIRROR,
  IMM_BORDER_RULE,
  IMM_BORDER_REFLECT,
} ImmBorder;

typedef struct {
  int offset[3];
  int odd_row_dx; /* replaces offset[0] for a cell in an odd row; differs only on hexagons */
  int opposite;   /* -1 if the list lacks it, which a space with flows never does */
} ImmDirection;

/* `length` cells along x, counted from a paint's place. */
typedef struct {
  gint64 x;
  gint64 y;
  gint64 length;
} ImmPaintRun;

/* Initial values that are set after `init`, in order. What falls outside the space is dropped. */
typedef struct {
  int variable;
  const ImmFunction *place[3]; /* int; NULL is 0 */
  const ImmFunction *value;    /* for the runs, or for every cell if runs is NULL */
  const ImmPaintRun *runs;
  guint n_runs;
  const ImmFunction *rows; /* instead of value: list<list<T>> */
  const char *file;        /* instead of value: a grid file, relative to the node's source */
  const ImmNode *node;
} ImmPaint;

typedef struct {
  guint n_dimensions;
  const ImmFunction *size[3]; /* int */
  ImmNeighbourhood neighbourhood;
  int reach[3];                  /* the largest offset along each axis */
  const ImmType *direction_type; /* an enum */
  const ImmDirection *directions;
  guint n_directions;
  ImmBorder borders[3];           /* an unused axis repeats the first */
  const ImmFunction *border_rule; /* sets the vars of a place outside; may read `now` */
  const ImmFunction *step;        /* real; NULL if event-driven */
  const ImmFunction *delay;       /* real; NULL is 1 */
  gboolean transport;
  const ImmFunction *init; /* may be NULL */
  /* At least one. A stepped space runs turns[time / step % n_turns]. Zones are folded into each. */
  const ImmFunction *const *turns;
  guint n_turns;
  const ImmFunction
      *rule; /* the only turn, or else one that calls them all and so has their effects */
  const ImmFunction *cell_size; /* real; NULL is 1. A loaded raster's takes its place. */
  int mask;                     /* the variable whose grid tells which cells are outside, or -1 */
  const ImmPaint *paints;
  guint n_paints;
} ImmSpace;

typedef struct ImmFace ImmFace;
typedef struct ImmDashboard ImmDashboard;

struct ImmModel {
  ImmModelKind kind;
  const char *name;        /* with its type arguments: "Queue<Job>" */
  const char *description; /* the comment above it, or NULL */
  const ImmNode *node;
  const ImmModel *base; /* what it extends */

  /* The declared parameters, then values derived from them: a base's parameters and constants. */
  const ImmParameter *parameters;
  guint n_parameters;
  guint n_declared_parameters;

  const ImmPort *inputs;
  guint n_inputs;
  const ImmPort *outputs;
  guint n_outputs;
  const ImmVariable *variables;
  guint n_variables;
  /* Those after this many are private to the library: traces and the window leave them out. */
  guint n_public_variables;
  GHashTable *input_index, *output_index, *variable_index; /* see base/name-index.h */

  /* See lang/dashboard.h. Each may be NULL. */
  const ImmFace *face;
  const ImmDashboard *dashboard;

  union {
    ImmAtomic atomic;
    ImmCoupled coupled;
    ImmSpace space;
  };
};

/* The base, near or far, that a node is written in. NULL if it is in none. */
const ImmModel *imm_model_find_base_with (const ImmModel *self, const ImmNode *node);

/* Each gives -1 for an unknown name. Only declared parameters are found. */
int imm_model_find_parameter (const ImmModel *self, const char *name);
int imm_model_find_input (const ImmModel *self, const char *name);
int imm_model_find_output (const ImmModel *self, const char *name);
int imm_model_find_variable (const ImmModel *self, const char *name);
