/* The bottom pane for a cell space: the shown layer's total over time, and the timing diagram of
 * the chosen cell. */
#pragma once

#include "app/space/viewer.h"

#define IMM_TYPE_CELLS_PANE (imm_cells_pane_get_type ())
G_DECLARE_FINAL_TYPE (ImmCellsPane, imm_cells_pane, IMM, CELLS_PANE, GtkBox)

GtkWidget *imm_cells_pane_new (ImmViewer *viewer);
