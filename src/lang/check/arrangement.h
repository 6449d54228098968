/* The `show` and `route` lines of a coupled model. */
#pragma once

#include "lang/check/checker.h"

/* Records what they name, so that renaming reaches them. A picture must not stop a model from
 * running, so a line that names nothing gets only a warning. */
void check_arrangement (ImmChecker *self, Model *model);
