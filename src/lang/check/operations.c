#include "lang/check/operations.h"

#include <string.h>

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

static gboolean
is_ordered (const ImmType *type)
{
  return imm_type_is_number (type) || type->kind == IMM_TYPE_ENUM || type == &imm_type_text ||
         is_invalid (type);
}

static void
report_unknown_method (Scope *scope, const ImmNode *node, const ImmType *type)
{
  ImmSuggestion suggestion = { .typed = node->name };

  for (const ImmBuiltin *builtin = imm_builtins; builtin->name; builtin++)
    if (imm_builtin_is_method_of (builtin, type))
      imm_suggestion_consider (&suggestion, builtin->name);
  suggest_advice (&suggestion, type->element || type == &imm_type_text ? IMM_SLIP_MEMBER : 0);
  check_unknown (scope->checker, node->name_span, &suggestion, _ ("%s has no method “%s”."),
                 type->name, node->name);
}

/* The position of the field to order by, or -1 if the call names none. */
static int
check_order (Scope *scope, const ImmNode *node, const ImmNode *field, const ImmType *element)
{
  int index = -1;

  if (!field) {
    if (!is_ordered (element))
      check_error (scope->checker, node->name_span,
                   element->kind == IMM_TYPE_RECORD
                       ? _ ("Values of the type %s have no order. To go by one of their fields, "
                            "write “sort_by” or “insert_by”.")
                       : _ ("Values of the type %s have no order."),
                   element->name);
    return -1;
  }
  if (field->kind == IMM_NODE_NAME)
    index = imm_type_find_field (element, field->name);
  if (index < 0 || !is_ordered (element->fields[index].type))
    check_error (scope->checker, field->span,
                 _ ("Name a field of %s that is a number, a text or an enum."), element->name);
  else if (((const DeclaredType *) element)->parts)
    record_use (scope->checker, field, ((const DeclaredType *) element)->parts[index]);
  return index;
}

static ImmExpr *
check_item (Scope *scope, const ImmNode *argument, const ImmExpr *list)
{
  ImmExpr *item;

  if (!is_untyped_empty_list (scope, list))
    return check_as (scope, argument, list->type->element);
  item = check_expression (scope, argument, NULL);
  infer_empty_list (scope, item, item->type);
  infer_empty_list (scope, list, list_type (scope->checker, item->type));
  return is_invalid (list->type) ? item : convert (scope, item, list->type->element);
}

/* `first` is the first operand, on which some letters depend. */
static const ImmType *
type_for_letter (Scope *scope, char letter, const ImmExpr *first)
{
  switch (letter) {
  case 'b':
    return &imm_type_bool;
  case 'i':
    return &imm_type_int;
  case 'r':
    return &imm_type_real;
  case 't':
    return &imm_type_text;
  case 'w':
    return list_type (scope->checker, &imm_type_real);
  case 'e':
    return first->type->element;
  case 'k':
    return first->type->key ? first->type->key : &imm_type_int;
  case 'K':
    return list_type (scope->checker, first->type->key);
  case '\0':
    return &imm_type_none;
  default:
    return first->type;
  }
}

static ImmExpr *
check_numbers (Scope *scope, const ImmNode *argument, const ImmAggregate *statistic,
               gboolean *is_summed_up)
{
  ImmExpr *list;

  if (argument->kind == IMM_NODE_FIELD && is_builtin_name (scope, argument->children[0], "nb")) {
    check_error (scope->checker, argument->span,
                 _ ("A list is needed here. Collect the neighbours’ values first, as in “let l = "
                    "[]; for d in dirs { l.push(nb[d].u) }”."));
    return NULL;
  }
  list = scope->probe && argument->kind != IMM_NODE_LIST
             ? check_for_statistic (scope, argument, statistic, is_summed_up)
             : check_expression (scope, argument, list_type (scope->checker, &imm_type_real));
  if (statistic && *is_summed_up)
    return list;
  infer_empty_list (scope, list, list->type);
  if (list->type->kind == IMM_TYPE_LIST && imm_type_is_number (list->type->element))
    return list;
  if (!is_invalid (list->type))
    check_error (scope->checker, argument->span,
                 _ ("This has the type %s, but a list of numbers is needed here."),
                 list->type->name);
  return NULL;
}

/* All the arguments as one text, with spaces between them. */
static ImmExpr *
spell_arguments (Scope *scope, const ImmNode *call)
{
  ImmExpr *line = make_text (scope, call->span, "");

  for (guint i = 0; i < call->children[1]->n_children; i++) {
    ImmExpr *value = check_expression (scope, argument_at (call, i), NULL);

    infer_empty_list (scope, value, value->type);
    value = make_operation (scope, IMM_OP_TO_TEXT, &imm_type_text, value->span, value, NULL);
    if (i > 0)
      line = make_arithmetic (scope, "+", call->span, line, make_text (scope, call->span, " "));
    line = i > 0 ? make_arithmetic (scope, "+", call->span, line, value) : value;
  }
  return line;
}

/* In `let w: list<real> = filled(3, 0)`, the 0 is a real. */
static ImmExpr *
check_repeated_item (Scope *scope, const ImmNode *argument, const ImmType *hint)
{
  const ImmType *wanted = hint && hint->kind == IMM_TYPE_LIST ? hint->element : NULL;
  ImmExpr *item = check_expression (scope, argument, wanted);

  infer_empty_list (scope, item, wanted ? wanted : item->type);
  return wanted && type_accepts (wanted, item->type) ? convert (scope, item, wanted) : item;
}

static ImmExpr *
make_seed (Scope *scope, ImmSpan span)
{
  ImmExpr *draw = make_operation (scope, IMM_OP_UNIFORM, &imm_type_real, span,
                                  make_real (scope, span, 0), make_real (scope, span, 1));

  draw->index = IMM_DRAW_OF_KEY;
  return draw;
}

/* NULL after an error that leaves the types of the other operands unknown. */
static ImmExpr *
check_operand (Scope *scope, const ImmNode *argument, char letter, const ImmExpr *first)
{
  ImmExpr *value;

  if (letter == 'e')
    return check_item (scope, argument, first);
  if (letter == 'v')
    return check_numbers (scope, argument, NULL, NULL);
  if (!strchr ("almcn", letter))
    return check_as (scope, argument, type_for_letter (scope, letter, first));
  value = letter == 'l' && scope->probe ? check_over_readings (scope, argument)
                                        : check_expression (scope, argument, NULL);
  if (letter == 'n')
    return require_number (scope, value) ? value : NULL;
  if (letter == 'a' || (value->type->element && letter != (value->type->key ? 'l' : 'm')))
    return value;
  if (!is_invalid (value->type))
    check_error (scope->checker, argument->span,
                 letter == 'm' ? _ ("This has the type %s, but a map is needed here.")
                               : _ ("This has the type %s, but a list is needed here."),
                 value->type->name);
  return NULL;
}

static ImmExpr *
check_rounding (Scope *scope, const ImmNode *call, ImmOp op)
{
  ImmExpr *value = check_expression (scope, argument_at (call, 0), &imm_type_real);

  /* A large int would lose digits on its way through a real. */
  if (value->type == &imm_type_int)
    return value;
  return make_operation (scope, op, &imm_type_int, call->span,
                         convert (scope, value, &imm_type_real), NULL);
}

static ImmExpr *
check_deviation (Scope *scope, const ImmNode *call)
{
  gboolean is_summed_up = FALSE;
  ImmExpr *value = check_numbers (scope, argument_at (call, 0), &(ImmAggregate){ IMM_AGGREGATE_SD },
                                  &is_summed_up);

  if (!value)
    return make_invalid (scope, call->span);
  return is_summed_up ? value
                      : make_operation (scope, IMM_OP_SD, &imm_type_real, call->span, value, NULL);
}

ImmExpr *
check_operation (Scope *scope, const ImmNode *call, const ImmBuiltin *operation, ImmExpr *receiver,
                 const ImmType *hint)
{
  const char *letters = operation->types + (receiver != NULL);
  guint n_arguments = strcspn (letters, ">"), count = receiver != NULL;
  char result = letters[n_arguments + 1];
  ImmExpr *operands[3] = { receiver }, *value;
  const ImmType *item = &imm_type_invalid;
  const ImmNode *field = NULL;

  if (!check_arity (scope, call,
                    letters[0] == 's' ? MIN (call->children[1]->n_children, MAX_ARGUMENTS)
                                      : n_arguments,
                    operation->signature) ||
      ((operation->flags & IMM_MUTATES) && !check_place (scope, receiver)))
    return make_invalid (scope, call->span);
  if (operation->flags & IMM_ROUNDS)
    return check_rounding (scope, call, operation->op);
  if (operation->op == IMM_OP_SD)
    return check_deviation (scope, call);
  for (guint i = 0; i < n_arguments; i++) {
    if (letters[i] == 'f') {
      field = argument_at (call, i);
      continue;
    }
    if (letters[i] == 's')
      value = spell_arguments (scope, call);
    else if (letters[i] == 'a' && result == 'E')
      value = check_repeated_item (scope, argument_at (call, i), hint);
    else
      value = check_operand (scope, argument_at (call, i), letters[i], operands[0]);
    if (!value)
      return make_invalid (scope, call->span);
    item = letters[i] == 'a' ? value->type : item;
    operands[count++] = value;
  }
  if (strchr ("lmc", operation->types[0])) {
    infer_empty_list (scope, operands[0], operands[0]->type);
    if (is_invalid (operands[0]->type))
      return make_invalid (scope, call->span);
    item = operands[0]->type->element;
  }
  if (letters[0] == 'n')
    unify (scope, operands, strspn (letters, "n"));
  if (is_invalid (item) && result == 'E')
    return make_invalid (scope, call->span);
  if (operation->flags & IMM_SEEDED)
    operands[count++] = make_seed (scope, call->span);
  if (operation->flags & (IMM_DRAWS | IMM_SEEDED))
    add_site (scope, call->span, IMM_EFFECT_DRAWS, NULL);
  if (operation->flags & IMM_NOTES)
    add_site (scope, call->span, IMM_EFFECT_NOTES, NULL);
  value = make_expr (scope, IMM_EXPR_OPERATION,
                     result == 'E' ? list_type (scope->checker, item)
                                   : type_for_letter (scope, result, operands[0]),
                     call->span, (const ImmExpr *const *) operands, count);
  value->op = operation->op;
  if (operation->flags & IMM_ORDERS)
    value->index = check_order (scope, call, field, item);
  return value;
}

ImmExpr *
check_method (Scope *scope, const ImmNode *node)
{
  ImmExpr *receiver = check_expression (scope, node->children[0], NULL);

  for (const ImmBuiltin *method = imm_builtins; method->name; method++)
    if (imm_builtin_is_method_of (method, receiver->type) && is_named (node, method->name))
      return check_operation (scope, node, method, receiver, NULL);
  if (!is_invalid (receiver->type))
    report_unknown_method (scope, node, receiver->type);
  return make_invalid (scope, node->span);
}
