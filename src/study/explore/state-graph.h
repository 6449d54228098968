/* The reachable states of a small model, as a graph that a person can read. States that differ only
 * in their timing are one node. If that leaves too many, so are those with the same phases. */
#pragma once

#include "study/explore/explore.h"

#define IMM_STATE_GRAPH_MOST_NODES 30

typedef struct {
  char *text; /* a line for each atomic component */
  gboolean is_start;
  gboolean fails; /* an `always` is broken there */
} ImmStateNode;

typedef struct {
  guint from;
  guint to;
  GPtrArray *causes; /* "press? off!": what arrives, and what is sent; "" as time passes */
  gboolean fails;    /* a claim is broken on it */
} ImmStateEdge;

typedef struct {
  GArray *nodes; /* ImmStateNode; none if the model is too large */
  GArray *edges; /* ImmStateEdge */
  gboolean shows_variables;
  gboolean is_complete; /* else it is of the states that were found first */
} ImmStateGraph;

/* A run ends where a claim is broken. NULL if it was cancelled. */
ImmStateGraph *imm_state_graph_new (const ImmProgram *program, const ImmProperty *property,
                                    const gint *cancelled);
void imm_state_graph_free (ImmStateGraph *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmStateGraph, imm_state_graph_free)
