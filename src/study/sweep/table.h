/* A sweep's results as tidy CSV. */
#pragma once

#include "study/sweep/sweep.h"

/* Whether the table of runs has a column of this name besides the measures. */
gboolean imm_sweep_has_column (const ImmSweep *self, const char *name);

/* In each table, a factor that is named like a later column gets _parameter or _choice. */

/* A row for each finished run: the factors, replication, seed, the measures, error. If something is
 * watched, a row for each sample, with its time and the watches before the measures. */
char *imm_sweep_format_runs (const ImmSweep *self);
/* A row for each design and measure: the factors, measure, runs, failed, mean, sd, low, high. If
 * something is watched, also one for each sample and watch, and the time before the measure. */
char *imm_sweep_format_summary (const ImmSweep *self);
/* The same for the measures of each design minus those of the one that differs from it only by
 * having this level of the factor. */
char *imm_sweep_format_differences (const ImmSweep *self, guint factor, guint level);
