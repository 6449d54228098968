/* Loads a test's run into the debugger, in two steps, as the model is built in between. The test
 * must be of the document's program. */
#pragma once

#include "app/workbench/workbench.h"
#include "study/testing/replay.h"
#include "study/testing/result.h"

void imm_test_run_build (ImmWorkbench *workbench, const ImmTestReplay *replay);
/* After the runner's next "model-changed": sends the inputs, marks the result's failures, and goes
 * to the one given, if any. FALSE if another model has been built meanwhile. */
gboolean imm_test_run_show (ImmWorkbench *workbench, const ImmTestReplay *replay,
                            const ImmTestResult *result, const ImmTestFailure *failure);
