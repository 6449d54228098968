/* Asks what a transition of the phase graph does, and writes its code. It lies beside the graph,
 * and is good for one version of the text.
 *
 * Signal "done": it is to be taken away. */
#pragma once

#include "analysis/phase-graph/graph.h"
#include "app/workbench/workbench.h"

#define IMM_TYPE_TRANSITION_CARD (imm_transition_card_get_type ())
G_DECLARE_FINAL_TYPE (ImmTransitionCard, imm_transition_card, IMM, TRANSITION_CARD, GtkBox)

/* The graph's model belongs to the program. The graph itself is not kept. */
GtkWidget *imm_transition_card_new (ImmWorkbench *workbench, const ImmProgram *program,
                                    const ImmPhaseGraph *graph, int from, int to);
/* For an internal or an external edge, of whose label that part was chosen. */
GtkWidget *imm_transition_card_new_for_edge (ImmWorkbench *workbench, const ImmProgram *program,
                                             const ImmPhaseGraph *graph, int edge,
                                             ImmLabelPart part);
/* Gives the focus to the field that most likely comes first. */
void imm_transition_card_start (ImmTransitionCard *self);
