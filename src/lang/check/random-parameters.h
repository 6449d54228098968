/* Parameters that draw. The argument of a `random T` parameter is checked as a function of its own,
 * and becomes a record that holds what that function needs: see ImmRandomArgument in base/type.h.
 */
#pragma once

#include "lang/check/checker.h"

const ImmType *random_type (ImmChecker *self, const ImmType *drawn);
/* The record stays empty until finish_random_arguments (). */
ImmExpr *check_random_argument (Scope *scope, const ImmNode *node, const ImmType *type);
/* Once effects are settled and constants have their places. */
void finish_random_arguments (ImmChecker *self);
/* A parameter's value, or a draw from it if it is random. */
ImmExpr *read_parameter (Scope *scope, Symbol *symbol, ImmExpr *value);
/* Warns of a draw that is written into the argument of an ordinary parameter. */
void check_drawn_once (ImmChecker *self, const ImmModel *model, const ImmParameter *parameter,
                       const ImmFunction *argument);
