/* A sweep's results as a sortable table, with a row for each design or for each run. */
#pragma once

#include "app/panels/experiments/sweep-results.h"

GtkColumnView *imm_result_table_new (ImmSweepResults *results, gboolean has_runs);
/* The run of the selected row; of a design, its first run that failed or lacks a value, or else its
 * first. */
guint imm_result_table_get_selected_run (GtkColumnView *table);
