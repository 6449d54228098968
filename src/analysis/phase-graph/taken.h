/* Which edges of a phase graph a transition has taken, told from the statements that it ran. */
#pragma once

#include "analysis/phase-graph/graph.h"

typedef struct {
  ImmSpan span;
  guint depth; /* of calls */
  int phase;   /* just before it */
} ImmRanStatement;

/* Unless code decides, a confluent transition counts as an internal and an external one. */
typedef struct {
  ImmPhaseEdgeKind kind;
  int from;
  int to;
  GArray *statements; /* ImmRanStatement, in order; those of `output` come first */
  GArray *inputs;     /* int: for each value in the bag, its port as the model declares it */
} ImmRanTransition;

/* Adds to `edges` (int) those that it lacks: one for each value that the transition did not ignore,
 * or one for a timeout. The transition must be of the same program as the graph. */
void imm_phase_graph_add_taken_edges (const ImmPhaseGraph *self, const ImmRanTransition *transition,
                                      GArray *edges);
