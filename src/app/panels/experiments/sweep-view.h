/* The results of an experiment: a plot with the choice of what it shows, above a table. */
#pragma once

#include "app/panels/experiments/sweep-results.h"
#include "draw/sweep/chart.h"

#define IMM_TYPE_SWEEP_VIEW (imm_sweep_view_get_type ())
G_DECLARE_FINAL_TYPE (ImmSweepView, imm_sweep_view, IMM, SWEEP_VIEW, GtkBox)

void imm_sweep_view_attach (ImmSweepView *self, ImmWorkbench *workbench);
/* They may be NULL. What the plot shows stays as it was, where the new results have it. */
void imm_sweep_view_show (ImmSweepView *self, ImmSweepResults *results);
/* Both are NULL without results. */
const ImmSweepResults *imm_sweep_view_get_results (ImmSweepView *self);
const ImmSweepChart *imm_sweep_view_get_chart (ImmSweepView *self);
void imm_sweep_view_open_selected_run (ImmSweepView *self);
