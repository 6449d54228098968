/* Follows an atomic model's code knowing only the phase, the input port and the outcomes of random
 * choices. Any other condition splits the path, unless both sides come to the same. */
#pragma once

#include "analysis/phase-graph/graph.h"

typedef struct ImmBinding ImmBinding;
typedef struct ImmFact ImmFact;
typedef struct ImmTrail ImmTrail;

/* What is known of a local or a variable. Lists of these are shared and never changed. */
struct ImmBinding {
  int index;
  gboolean known;
  gint64 value;
  const char *text; /* of the argument that was passed, or NULL */
  const ImmBinding *earlier;
};

/* A condition that holds on a path. */
struct ImmFact {
  const char *text;
  const char *unequal; /* the x of "x ≠ constant", which a later "x = constant" makes needless */
  const char *equal;   /* the x of "x = constant", which rules out the other constants */
  const ImmFact *earlier;
};

/* A statement that a run goes through if it takes the path. */
struct ImmTrail {
  const ImmStmt *statement;
  /* A loop may have no round, and `output` may have run in an earlier phase. */
  gboolean is_optional;
  const ImmTrail *earlier;
};

/* A path that has come to its end. */
typedef struct {
  ImmPhaseEdgeKind kind;
  int from;
  int to;
  int input;
  int edge; /* -1 if it is not drawn */
  const ImmTrail *trail;
} ImmPhaseWay;

/* An `on`, or a `for` over a bag, whose body is not empty. */
typedef struct {
  const ImmStmt *statement;
  int input;
} ImmInputLoop;

typedef enum {
  IMM_PATH_RUNNING,
  IMM_PATH_LEFT_LOOP,
  IMM_PATH_RETURNED,
} ImmPathExit;

typedef struct {
  int phase;
  gboolean named_phase;    /* a test for this very phase came out true */
  const ImmStmt *decision; /* the last to set the phase or sigma */
  const ImmStmt *change;   /* the first to change a variable */
  const ImmStmt *branch;   /* the last `if` outside `output` that held for this very phase */
  const char *own_guard;   /* what else that `if` asks, or NULL */
  const char *actions;     /* the statements that have changed variables, or NULL */
  const char *duration;
  const char *outputs;
  const char *input_value;
  const char *input_member;
  const ImmFact *facts;
  const ImmTrail *trail;
  double probability;
  const char *odds;
  const ImmBinding *locals;
  const ImmBinding *variables;
  const ImmExpr *draw; /* the last random choice that was kept in a variable */
  int drawn_variable;
  ImmPathExit exit;
  gboolean known; /* of the value last evaluated or returned */
  gint64 value;
} ImmPath;

typedef struct {
  const ImmModel *model;
  GStringChunk *strings;
  GPtrArray *memory;
  GArray *input_loops;
  gboolean is_optional; /* see ImmTrail */
  int input;            /* the port that has a value, or -1 */
  const ImmFunction *function;
  guint depth;
  guint steps;
  gboolean gave_up;
} ImmWalk;

static inline GArray *
imm_paths_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (ImmPath));
}

/* These add the paths that come out to `ends`. A NULL function does nothing. */
void imm_walk_function (ImmWalk *self, const ImmFunction *function, ImmPath path, GArray *ends);
void imm_walk_internal (ImmWalk *self, ImmPath path, GArray *ends);
/* One path for each outcome of the draw, with the variable holding it. */
void imm_walk_assume_draw (ImmWalk *self, int variable, const ImmExpr *draw, ImmPath path,
                           GArray *ends);

const char *imm_walk_print (ImmWalk *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
