/* A sweep's results as tidy CSV. */
#pragma once

#include "study/sweep/sweep.h"

/* A row for each finished run: the factors, replication, seed, the measures, error. */
char *imm_sweep_format_runs (const ImmSweep *self);
/* A row for each design and measure: the factors, measure, runs, failed, mean, sd, low, high. */
char *imm_sweep_format_summary (const ImmSweep *self);
