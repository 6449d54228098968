#include "lang/check/operators.h"

#include "lang/builtins.h"
#include "lang/check/assignments.h"
#include "lang/check/code-builder.h"
#include "lang/check/couplings.h"
#include "lang/check/diagnostics.h"
#include "lang/check/expressions.h"
#include "lang/check/statements.h"
#include "lang/check/types.h"

ImmExpr *
check_unary (Scope *scope, const ImmNode *node, const ImmType *hint)
{
  ImmExpr *operand;

  if (is_named (node, "not"))
    return make_operation (scope, IMM_OP_NOT, &imm_type_bool, node->span,
                           check_as (scope, node->children[0], &imm_type_bool), NULL);
  operand = check_expression (scope, node->children[0], hint);
  if (!require_number (scope, operand))
    return make_invalid (scope, node->span);
  return make_operation (scope, IMM_OP_NEGATE, operand->type, node->span, operand, NULL);
}

static ImmExpr *
make_concatenation (Scope *scope, ImmSpan span, ImmExpr *left, ImmExpr *right)
{
  ImmExpr *sides[] = { left, right };
  const ImmType *type;

  if (right->type->kind != IMM_TYPE_LIST) {
    if (!is_invalid (right->type) && !reject_bag (scope, left, right->type))
      check_error (scope->checker, right->span,
                   _ ("Only a list can be joined to a list. To add one item, write “push”, or put "
                      "it between [ and ]."));
    return make_invalid (scope, span);
  }
  infer_empty_list (scope, left, right->type);
  if (imm_type_is_number (left->type->element) && imm_type_is_number (right->type->element) &&
      !is_untyped_empty_list (scope, right))
    type = (left->type->element == &imm_type_real ? left : right)->type;
  else
    type = unify (scope, sides, 2);
  return make_operation (scope, IMM_OP_CONCATENATE, type, span, sides[0], sides[1]);
}

ImmExpr *
make_arithmetic (Scope *scope, const char *operator_name, ImmSpan span, ImmExpr *left,
                 ImmExpr *right)
{
  ImmOp op = imm_builtin_find (operator_name, IMM_BUILTIN_OPERATOR)->op;
  const ImmType *type;
  gboolean left_is_number;

  if (op == IMM_OP_ADD && (left->type == &imm_type_text || right->type == &imm_type_text)) {
    left = convert (scope, left, &imm_type_text);
    return make_operation (scope, IMM_OP_JOIN, &imm_type_text, span, left,
                           convert (scope, right, &imm_type_text));
  }
  if (op == IMM_OP_ADD && left->type->kind == IMM_TYPE_LIST)
    return make_concatenation (scope, span, left, right);
  left_is_number = require_number (scope, left);
  if (!require_number (scope, right) || !left_is_number)
    return make_invalid (scope, span);
  type = op == IMM_OP_DIVIDE ? &imm_type_real : common_type (left->type, right->type);
  return make_operation (scope, op, type, span, convert (scope, left, type),
                         convert (scope, right, type));
}

static ImmExpr *
check_comparison (Scope *scope, const ImmNode *node, ImmOp op)
{
  gboolean is_equality = op == IMM_OP_EQUAL || op == IMM_OP_NOT_EQUAL;
  ImmExpr *sides[2];
  const ImmType *type;

  if (scope->choice_tests && is_equality) {
    ImmExpr *test = check_choice_test (scope, node);

    if (test)
      return op == IMM_OP_EQUAL
                 ? test
                 : make_operation (scope, IMM_OP_NOT, &imm_type_bool, node->span, test, NULL);
  }
  check_pair (scope, node->children, NULL, sides);
  type = unify (scope, sides, 2);
  if (!is_equality && (type == &imm_type_bool || type->kind > IMM_TYPE_TEXT))
    check_error (scope->checker, node->name_span, _ ("Values of the type %s have no order."),
                 type->name);
  return make_operation (scope, op, &imm_type_bool, node->span, sides[0], sides[1]);
}

static ImmExpr *
check_logic (Scope *scope, const ImmNode *node)
{
  const ImmExpr *sides[2];

  sides[0] = check_as (scope, node->children[0], &imm_type_bool);
  sides[1] = check_as (scope, node->children[1], &imm_type_bool);
  if (is_named (node, "implies"))
    sides[0] = make_operation (scope, IMM_OP_NOT, &imm_type_bool, sides[0]->span, sides[0], NULL);
  return make_expr (scope, is_named (node, "and") ? IMM_EXPR_AND : IMM_EXPR_OR, &imm_type_bool,
                    node->span, sides, 2);
}

ImmExpr *
check_binary (Scope *scope, const ImmNode *node, const ImmType *hint)
{
  const ImmBuiltin *operation = imm_builtin_find (node->name, IMM_BUILTIN_OPERATOR);
  ImmExpr *sides[2];

  if (operation && imm_op_is_comparison (operation->op))
    return check_comparison (scope, node, operation->op);
  if (is_range (node)) {
    check_error (scope->checker, node->span,
                 _ ("A range can only follow “in”, as in “for i in 0..n”."));
    return make_invalid (scope, node->span);
  }
  if (!operation)
    return check_logic (scope, node);
  /* Either list of a join tells what the other holds. */
  if (hint && hint->kind != IMM_TYPE_LIST)
    hint = NULL;
  if (node->children[0]->kind == IMM_NODE_LIST) {
    check_pair (scope, node->children, hint, sides);
  } else {
    sides[0] = check_expression (scope, node->children[0], hint);
    if (sides[0]->type->kind == IMM_TYPE_LIST && !is_untyped_empty_list (scope, sides[0]))
      hint = sides[0]->type;
    sides[1] = check_expression (scope, node->children[1], hint);
  }
  return make_arithmetic (scope, node->name, node->span, sides[0], sides[1]);
}
