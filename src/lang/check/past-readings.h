/* What a probe reads of a run's past: times (), averages over time, and the statistics of a port
 * that are kept up as its values are sent. */
#pragma once

#include "lang/check/checker.h"

/* NULL unless the call is such a reading by itself. */
ImmExpr *check_reading_of_past (Scope *scope, const ImmNode *call);
/* Whether only a probe can call the built-in function. */
gboolean is_reading_of_past (const ImmNode *call);

/* For the scope of an aggregate's argument, whose value is `each`: whether that depends on nothing
 * but one value of one port. */
gboolean can_keep_up (const Scope *inner, const ImmNode *argument, const ImmExpr *each,
                      ImmAggregate statistic);
/* Closes such a scope. */
ImmExpr *read_over_values (Scope *user, Scope *inner, const ImmExpr *each, ImmAggregate statistic);
