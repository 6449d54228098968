/* Loads the run that makes a property fail into the debugger, in two steps, as the model is built
 * in between. The result must have a counterexample, and be of the document's program. */
#pragma once

#include "app/workbench/workbench.h"
#include "study/explore/explore.h"

void imm_failing_run_build (ImmWorkbench *workbench, const ImmExploration *result);
/* After the runner's next "model-changed": sends the inputs and goes to the failure. */
void imm_failing_run_show (ImmWorkbench *workbench, const ImmExploration *result);
