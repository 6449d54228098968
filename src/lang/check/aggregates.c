#include "lang/check/aggregates.h"

#include <math.h>

#include "lang/builtins.h"
#include "lang/check/assignments.h"
#include "lang/check/calls.h"
#include "lang/check/code-builder.h"
#include "lang/check/diagnostics.h"
#include "lang/check/expressions.h"
#include "lang/check/functions.h"
#include "lang/check/neighbours.h"
#include "lang/check/operators.h"
#include "lang/check/probes.h"
#include "lang/check/types.h"

typedef struct {
  const char *name;
  ImmOp op;
  gboolean takes_bools;
  ImmAggregate statistic;
} Aggregate;

static const Aggregate *
find_aggregate (const ImmNode *call)
{
  static const Aggregate aggregates[] = {
    { "sum", IMM_OP_ADD, FALSE, IMM_AGGREGATE_SUM },
    { "mean", IMM_OP_ADD, FALSE, IMM_AGGREGATE_MEAN },
    { "count", IMM_OP_ADD, TRUE, IMM_AGGREGATE_COUNT },
    { "min", IMM_OP_MIN, FALSE, IMM_AGGREGATE_MIN },
    { "max", IMM_OP_MAX, FALSE, IMM_AGGREGATE_MAX },
    { "any", IMM_OP_BIT_OR, TRUE, IMM_AGGREGATE_ANY },
    { "all", IMM_OP_BIT_AND, TRUE, IMM_AGGREGATE_ALL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (aggregates); i++)
    if (is_named (call, aggregates[i].name))
      return &aggregates[i];
  return NULL;
}

/* An aggregate of one argument keeps its nb to itself. */
static gboolean
mentions_bare_nb (Scope *scope, const ImmNode *node)
{
  if (node->kind == IMM_NODE_NAME)
    return is_builtin_name (scope, node, "nb");
  if (node->kind == IMM_NODE_CALL && node->children[1]->n_children == 1 && find_aggregate (node))
    return FALSE;
  for (guint i = 0; i < node->n_children; i++) {
    const ImmNode *child = node->children[i];

    if (child && !(node->kind == IMM_NODE_INDEX && child->kind == IMM_NODE_NAME) &&
        mentions_bare_nb (scope, child))
      return TRUE;
  }
  return FALSE;
}

static ImmExpr *
make_mean (Scope *scope, ImmExpr *total, ImmExpr *count)
{
  return make_arithmetic (scope, "/", total->span, total, count);
}

static ImmExpr *
check_gather (Scope *scope, const ImmNode *call, const ImmNode *argument)
{
  const Aggregate *aggregate = find_aggregate (call);
  const ImmSpace *space = &scope->model->public.space;
  int outer = scope->gather, direction = add_temporary (scope, "nb", space->direction_type);
  const ImmExpr *each;
  ImmExpr *gather;

  scope->gather = direction;
  each = aggregate->takes_bools ? check_as (scope, argument, &imm_type_bool)
                                : check_expression (scope, argument, NULL);
  scope->gather = outer;
  if (!aggregate->takes_bools && !require_number (scope, each))
    return make_invalid (scope, call->span);
  if (is_named (call, "count"))
    each = make_operation (scope, IMM_OP_TO_INT, &imm_type_int, each->span, each, NULL);
  gather = make_expr (scope, IMM_EXPR_GATHER, each->type, call->span, &each, 1);
  gather->op = aggregate->op;
  gather->index = direction;
  if (!is_named (call, "mean"))
    return gather;
  return make_mean (scope, gather,
                    make_integer (scope, &imm_type_int, call->span, space->n_directions));
}

static ImmExpr *
make_fold (Scope *scope, ImmOp op, ImmSpan span, const ImmExpr *list)
{
  const ImmType *element = list->type->element;
  ImmExpr *fold = make_expr (
      scope, IMM_EXPR_FOLD, op == IMM_OP_ADD && element == &imm_type_bool ? &imm_type_int : element,
      span, &list, 1);

  fold->op = op;
  return fold;
}

/* A function of its own, so that the list is evaluated once. */
static ImmExpr *
call_list_mean (Scope *user, ImmSpan span, const ImmExpr *list)
{
  const ImmExpr *argument;
  Scope scope;

  scope_open_value (&scope, user->checker, (NameContext){ user->context.file, NULL },
                    PURPOSE_FUNCTION, span);
  argument = make_leaf (&scope, IMM_EXPR_LOCAL, list->type, span,
                        add_temporary (&scope, "values", list->type));
  scope.function->public.n_arguments = 1;
  scope_close_value (&scope, make_mean (&scope, make_fold (&scope, IMM_OP_ADD, span, argument),
                                        make_operation (&scope, IMM_OP_LENGTH, &imm_type_int, span,
                                                        argument, NULL)));
  return make_call (user, scope.function, span, &list);
}

/* As in `max(out) > 5 or now > 100`, where the other side must count before anything is sent. */
static gboolean
is_compared_beside_or (const ImmNode *call)
{
  const ImmNode *node = call->parent;
  const ImmBuiltin *comparison = node && node->kind == IMM_NODE_BINARY
                                     ? imm_builtin_find (node->name, IMM_BUILTIN_OPERATOR)
                                     : NULL;

  while (node && (node->kind != IMM_NODE_BINARY || !is_named (node, "or")))
    node = node->parent;
  return node && comparison && comparison->holds;
}

static ImmExpr *
make_extreme_or_nan (Scope *scope, ImmOp op, ImmSpan span, const ImmExpr *list)
{
  const ImmExpr *length = make_operation (scope, IMM_OP_LENGTH, &imm_type_int, span, list, NULL);

  return make_choice (scope,
                      make_operation (scope, IMM_OP_GREATER, &imm_type_bool, span, length,
                                      make_integer (scope, &imm_type_int, span, 0)),
                      convert (scope, make_fold (scope, op, span, list), &imm_type_real),
                      make_real (scope, span, (double) NAN));
}

static ImmExpr *
check_fold (Scope *scope, const ImmNode *call, const ImmNode *argument)
{
  const Aggregate *aggregate = find_aggregate (call);
  gboolean is_summed_up = FALSE;
  ImmExpr *list = scope->probe
                      ? check_for_statistic (scope, argument, &aggregate->statistic, &is_summed_up)
                      : check_expression (scope, argument, NULL);
  const ImmType *element;
  gboolean holds_bools;

  if (is_summed_up && list->type->kind != IMM_TYPE_LIST)
    return list;
  if (is_summed_up && !aggregate->takes_bools && is_compared_beside_or (call))
    return make_extreme_or_nan (scope, aggregate->op, call->span, list);
  infer_empty_list (scope, list, list->type);
  if (is_invalid (list->type))
    return make_invalid (scope, call->span);
  element = list->type->kind == IMM_TYPE_LIST ? list->type->element : &imm_type_none;
  holds_bools = element == &imm_type_bool;
  if (is_named (call, "mean") && (holds_bools || imm_type_is_number (element)))
    return call_list_mean (scope, call->span, list);
  if (aggregate->takes_bools ? holds_bools : imm_type_is_number (element))
    return make_fold (scope, aggregate->op, call->span, list);
  check_error (scope->checker, argument->span,
               aggregate->takes_bools
                   ? _ ("“%s” needs a list of bools, or in a space a condition on nb. This has the "
                        "type %s.")
                   : _ ("“%s” needs a list of numbers, or in a space a value of nb. This has the "
                        "type %s."),
               call->name, list->type->name);
  return make_invalid (scope, call->span);
}

/* Inside another aggregate, nb is already taken: sum(max(nb.h - h, 0)). */
static ImmExpr *
check_extreme (Scope *scope, const ImmNode *call)
{
  ImmExpr *pair[2] = { NULL, NULL };

  for (guint i = 0; i < call->children[1]->n_children; i++) {
    const ImmNode *argument = argument_at (call, i);

    pair[i > 0] = scope->gather < 0 && mentions_bare_nb (scope, argument)
                      ? check_gather (scope, call, argument)
                      : check_expression (scope, argument, NULL);
    if (!require_number (scope, pair[i > 0]))
      return make_invalid (scope, call->span);
    if (i > 0) {
      const ImmType *type = unify (scope, pair, 2);

      pair[0] =
          make_operation (scope, find_aggregate (call)->op, type, call->span, pair[0], pair[1]);
    }
  }
  return pair[0];
}

ImmExpr *
check_aggregate (Scope *scope, const ImmNode *node, const char *signature)
{
  guint count = 1;

  if (is_named (node, "min") || is_named (node, "max"))
    count = CLAMP (node->children[1]->n_children, 1, MAX_ARGUMENTS);
  if (!check_arity (scope, node, count, signature))
    return make_invalid (scope, node->span);
  if (count > 1)
    return check_extreme (scope, node);
  if (mentions_bare_nb (scope, argument_at (node, 0)))
    return check_gather (scope, node, argument_at (node, 0));
  return check_fold (scope, node, argument_at (node, 0));
}
