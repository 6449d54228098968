/* The live phase graph. Each phase and edge has an invisible child that takes the focus, which is
 * the selection, so the keyboard and screen readers reach them all.
 *
 * Signal "show-code" (ImmSpan *): the user asks for the code of an edge.
 * Signal "show-card" (GtkWidget *, double x): a new ImmTransitionCard is to be shown, and should
 * not cover that place of the view. */
#pragma once

#include "app/workbench/workbench.h"

#define IMM_TYPE_GRAPH_VIEW (imm_graph_view_get_type ())
G_DECLARE_FINAL_TYPE (ImmGraphView, imm_graph_view, IMM, GRAPH_VIEW, GtkWidget)

ImmGraphView *imm_graph_view_new (ImmWorkbench *workbench);
/* The model belongs to the program. The picture follows when it has been laid out. */
void imm_graph_view_set_model (ImmGraphView *self, const ImmProgram *program,
                               const ImmModel *model);
/* Asks for a new transition, from the selected phase if there is one. */
void imm_graph_view_add_transition (ImmGraphView *self);
/* Asks for a new phase, which gets a free place. */
void imm_graph_view_add_phase (ImmGraphView *self);
