/* `test` blocks. lang/parse/study.c gives the children of each clause. */
#pragma once

#include "lang/check/checker.h"

/* `in(3)`, as after `send`. */
ImmTestClause check_input (ImmChecker *self, NameContext context, const ImmModel *model,
                           const ImmNode *message);
void check_test (ImmChecker *self, NameContext context, const ImmNode *node);
