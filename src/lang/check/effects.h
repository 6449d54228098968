/* What follows from who calls whom: the effects of each function, whether its purpose allows them,
 * and the order in which constants can be evaluated. */
#pragma once

#include "lang/check/checker.h"

void settle_effects (ImmChecker *self);
void order_constants (ImmChecker *self);
gboolean function_reaches_itself (ImmChecker *self, Function *function);
/* Function: all that it calls or reads, directly or not; itself only if it is recursive. */
GPtrArray *list_reached (ImmChecker *self, Function *start);
