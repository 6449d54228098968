/* Works out a sweep's factors and designs from its axes. */
#pragma once

#include "study/sweep/axis.h"
#include "study/sweep/sweep.h"

/* The first axis changes slowest, and the prunings fastest. */
gboolean imm_sweep_add_designs (ImmSweep *self, gboolean all_prunings, ImmDiagnostics *diagnostics,
                                ImmFailure *failure);
/* The last axis if it varies the form, or else NULL. */
const ImmAxis *imm_sweep_find_form_axis (const ImmSweep *self);
/* One for each axis, with borrowed values. Free the array with g_free (). */
ImmArgument *imm_sweep_list_arguments (const ImmSweep *self, const GArray *levels);
/* They borrow the arguments, which are those of the run's design. */
ImmRunOptions imm_sweep_get_options (const ImmSweep *self, guint run, const ImmArgument *arguments);

void imm_factor_free (ImmFactor *self);
void imm_design_free (ImmDesign *self);
