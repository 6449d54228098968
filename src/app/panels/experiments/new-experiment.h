/* The experiment that a newcomer starts from. */
#pragma once

#include "app/workbench/workbench.h"

/* Adds one to the text, for the root with its parameters and choices as they are on show. It
 * measures the utilisation and the mean line of the first queues. `warmup` may be NULL. FALSE after
 * telling why not. */
gboolean imm_add_experiment (ImmWorkbench *workbench, const char *warmup);
