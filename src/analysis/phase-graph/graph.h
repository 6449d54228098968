/* The phase graph of an atomic model: which phase can follow which, and on what occasion. It is
 * derived from the checked code by following each transition function once from every phase. */
#pragma once

#include "edit/atomic/confluent.h"
#include "edit/atomic/transitions.h"

typedef enum {
  IMM_PHASE_EDGE_INITIAL,
  IMM_PHASE_EDGE_INTERNAL,
  IMM_PHASE_EDGE_EXTERNAL,
  IMM_PHASE_EDGE_CONFLUENT, /* only where a confluent block does more than choose an order */
} ImmPhaseEdgeKind;

typedef struct {
  ImmPhaseEdgeKind kind;
  int from; /* -1 for an initial edge */
  int to;
  int input;                /* of an external or confluent edge, else -1 */
  const char *input_value;  /* the name that `on` gives to the value, or NULL */
  const char *input_member; /* and to the index in an array of ports, or NULL */
  const char *guard;        /* NULL if there is none */
  const char *outputs;      /* "out!job", or NULL */
  const char *duration;     /* the new sigma; NULL if the time left runs on */
  double probability;       /* 1 unless chance decides */
  const char *odds;         /* the factors of the probability that are no plain numbers, or NULL */
  const char *actions;      /* "n += 1; q.push(j)", or NULL */
  /* What sets the phase or sigma; without that the first statement of its branch, or else the first
   * that changes the state. It may be nowhere. */
  ImmSpan statement;
  /* The innermost `{ }` around that statement: the code that runs when this edge is taken. */
  ImmSpan branch;

  /* Of an edge that has an `if phase == … and guard` to itself */
  guint turn;              /* from 1, among its rivals for the occasion; 0 if it has none */
  const char *own_guard;   /* without the failure of the guards before it, or NULL */
  gboolean is_conditional; /* it has such a guard, or a chance */
} ImmPhaseEdge;

typedef struct {
  const char *name;
  const char *duration; /* if every edge that sets one on the way in agrees, else NULL */
  gboolean is_timed;
  gboolean is_reached; /* some path of edges leads there from the start */
} ImmPhaseNode;

/* It borrows the model. */
typedef struct {
  const ImmModel *model;
  GArray *phases; /* ImmPhaseNode, as declared */
  GArray *edges;  /* ImmPhaseEdge */
  ImmConfluentRule confluent_rule;
  gboolean incomplete; /* the code has more paths than could be followed */
  GStringChunk *strings;

  /* For taken.h */
  GArray *ways;        /* ImmPhaseWay */
  GArray *input_loops; /* ImmInputLoop */
  GPtrArray *memory;
} ImmPhaseGraph;

#define IMM_PHASE_FOREVER "∞"
/* Between the parts of a label. */
#define IMM_PHASE_LABEL_GAP "\u2002"

ImmPhaseGraph *imm_phase_graph_new (const ImmModel *model);
void imm_phase_graph_free (ImmPhaseGraph *self);

static inline const ImmPhaseNode *
imm_phase_graph_get_phase (const ImmPhaseGraph *self, int phase)
{
  return &g_array_index (self->phases, ImmPhaseNode, phase);
}

static inline const ImmPhaseEdge *
imm_phase_graph_get_edge (const ImmPhaseGraph *self, int edge)
{
  return &g_array_index (self->edges, ImmPhaseEdge, edge);
}

/* In the textbook's notation, such as "in?job [job.size > 2]". May be empty. */
char *imm_phase_graph_label_edge (const ImmPhaseGraph *self, int index);
/* The same, with "…" for the part of its guard or its actions that is past so many characters. */
char *imm_phase_graph_label_edge_briefly (const ImmPhaseGraph *self, int index, int most);
typedef enum {
  IMM_LABEL_TRIGGER,
  IMM_LABEL_GUARD,
  IMM_LABEL_OUTPUTS,
  IMM_LABEL_CHANCE,
  IMM_LABEL_ACTIONS,
  IMM_LABEL_TIME,
} ImmLabelPart;

/* Of a piece of a label, from a gap or the start of a line on. A piece that does not begin a part
 * carries on the one before. */
ImmLabelPart imm_phase_label_classify (const char *piece, ImmLabelPart before);
/* What may be an oversight: that the phase cannot be reached, or which inputs it ignores. NULL if
 * there is nothing to say. */
char *imm_phase_graph_remark_on_phase (const ImmPhaseGraph *self, int phase);
/* How many internal edges leave the phase. */
guint imm_phase_graph_count_timeouts (const ImmPhaseGraph *self, int phase);
/* An internal or external edge, as edits know it. It borrows from the model. */
ImmDrawnEdge imm_phase_graph_get_drawn_edge (const ImmPhaseGraph *self, int index);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmPhaseGraph, imm_phase_graph_free)
