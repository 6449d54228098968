/* The plot of the shown layer's totals, which a space gets while it has no plot of its own. */
#pragma once

#include "app/panels/space/shown-space.h"
#include "dashboard/counts.h"

/* Whether the count is one of its curves. If so, it gives the samples up to this moment. */
gboolean imm_cells_panel_get_total (ImmShownSpace *shown_space, const ImmCount *count,
                                    const ImmSample **samples, guint *n_samples);
/* Asks for a file, and writes the curves as CSV. */
void imm_cells_panel_ask_export (ImmShownSpace *shown_space);
