/* Expressions, other than names, operators and calls. */
#pragma once

#include "lang/check/checker.h"

ImmExpr *check_expression (Scope *scope, const ImmNode *node, const ImmType *hint);
/* The same, and it may be a call without a result. */
ImmExpr *check_any_expression (Scope *scope, const ImmNode *node, const ImmType *hint);
ImmExpr *check_as (Scope *scope, const ImmNode *node, const ImmType *type);
ImmExpr *convert (Scope *scope, ImmExpr *value, const ImmType *type);
/* Checks two expressions so that either helps to read the other. */
void check_pair (Scope *scope, const ImmNode *const *nodes, const ImmType *hint, ImmExpr **values);
/* Converts them all to one type. Invalid, with an error, if they have none. */
const ImmType *unify (Scope *scope, ImmExpr **values, guint n_values);
gboolean require_number (Scope *scope, const ImmExpr *value);
/* Reports a port's bag that stands where one of its values would do. FALSE for anything else. */
gboolean reject_bag (Scope *scope, const ImmExpr *value, const ImmType *needed);
