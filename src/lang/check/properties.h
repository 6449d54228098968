/* `property` blocks, and the `draw` and `select` lines of tests. lang/parse/property.c gives the
 * children of each clause. */
#pragma once

#include "lang/check/checker.h"

void check_property (ImmChecker *self, NameContext context, const ImmNode *node);
void check_script (ImmChecker *self, NameContext context, ImmTest *test);
