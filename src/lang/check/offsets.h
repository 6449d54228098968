/* The neighbour at an offset, as in nb[-1, 0] or nb[k]. */
#pragma once

#include "lang/check/checker.h"

/* The direction that these ints lead in, one for each dimension. A constant offset that leads to no
 * neighbour is an error at once, and any other when it is met in a run. */
ImmExpr *make_direction_at (Scope *scope, const ImmSpace *space, const ImmExpr *const *offset,
                            ImmSpan span);
