/* The `exercise` block of the main file. */
#pragma once

#include "lang/check/checker.h"

/* Before the models are checked: makes the instances of generic ones that the checks name. */
void instantiate_for_exercise (ImmChecker *self);
/* After all else, so that the checks add no references, and no edit of the model follows them or is
 * refused for their sake. */
void check_exercise (ImmChecker *self);
