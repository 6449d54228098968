#include "lang/check/expressions.h"

#include <errno.h>
#include <math.h>

#include "base/code-page.h"
#include "lang/check/assignments.h"
#include "lang/check/calls.h"
#include "lang/check/code-builder.h"
#include "lang/check/conditions.h"
#include "lang/check/diagnostics.h"
#include "lang/check/names.h"
#include "lang/check/neighbours.h"
#include "lang/check/operations.h"
#include "lang/check/operators.h"
#include "lang/check/port-arrays.h"
#include "lang/check/probes.h"
#include "lang/check/random-parameters.h"
#include "lang/check/types.h"

static const char *
advise_conversion (const ImmType *from, const ImmType *into)
{
  if (g_str_equal (from->name, into->name))
    return _ (" They have the same name, but are declared in different places.");
  if (from == &imm_type_real && into == &imm_type_int)
    return _ (" Use round(…) or int(…), or “div” to divide whole numbers.");
  if (from == &imm_type_text && into->kind == IMM_TYPE_ENUM)
    return _ (" Write its name without quotes.");
  if (into == &imm_type_bool && from->element)
    return _ (" To ask whether it holds anything, write “len(…) > 0”.");
  if ((from->element && imm_type_is_number (into)) || (into->element && imm_type_is_number (from)))
    return _ (" For how many items it holds, write “len(…)”.");
  if (into == &imm_type_text)
    return _ (" Use text(…) to spell it.");
  if (into == &imm_type_bool && imm_type_is_number (from))
    return _ (" Compare it, as in “n > 0”.");
  if (from == &imm_type_bool && imm_type_is_number (into))
    return _ (" Use int(…) to count true as 1.");
  return "";
}

/* The name that an enclosing `on` gives to each value of that port, or NULL. */
static const char *
find_name_of_value (const Scope *scope, const char *port)
{
  for (const Symbol *local = scope->innermost; local; local = local->next) {
    const ImmNode *loop = local->node ? local->node->parent : NULL;

    if (loop && loop->kind == IMM_NODE_ON && loop->children[0] == local->node &&
        is_named (loop, port))
      return local->name;
  }
  return NULL;
}

static void
report_bag_as_value (Scope *scope, const ImmExpr *bag)
{
  const char *port = scope->model->public.inputs[bag->index].name;
  const char *name = find_name_of_value (scope, port);

  if (name)
    check_error (scope->checker, bag->span,
                 _ ("“%s” is a port, which holds a list of values. For the one that has arrived, "
                    "write “%s”."),
                 port, name);
  else
    check_error (scope->checker, bag->span,
                 _ ("“%s” is a port, which holds a list of values. Take them one by one with “on "
                    "%s(v) { … }”, or count them with “len(%s)”."),
                 port, port, port);
}

gboolean
reject_bag (Scope *scope, const ImmExpr *value, const ImmType *needed)
{
  if (value->kind != IMM_EXPR_BAG || !common_type (needed, value->type->element))
    return FALSE;
  report_bag_as_value (scope, value);
  return TRUE;
}

ImmExpr *
convert (Scope *scope, ImmExpr *value, const ImmType *type)
{
  infer_empty_list (scope, value, type);
  if (value->type == &imm_type_int && type == &imm_type_real)
    return make_operation (scope, IMM_OP_TO_REAL, type, value->span, value, NULL);
  if (type_accepts (type, value->type))
    return value;
  if (!reject_bag (scope, value, type))
    check_error (scope->checker, value->span, _ ("This has the type %s, but %s is needed here.%s"),
                 value->type->name, type->name, advise_conversion (value->type, type));
  return make_invalid (scope, value->span);
}

ImmExpr *
check_as (Scope *scope, const ImmNode *node, const ImmType *type)
{
  return convert (scope, check_expression (scope, node, type), type);
}

gboolean
require_number (Scope *scope, const ImmExpr *value)
{
  if (!imm_type_is_number (value->type) && !is_invalid (value->type) &&
      !reject_bag (scope, value, &imm_type_real))
    check_error (scope->checker, value->span,
                 _ ("This has the type %s, but a number is needed here.%s"), value->type->name,
                 advise_conversion (value->type, &imm_type_int));
  return imm_type_is_number (value->type);
}

const ImmType *
unify (Scope *scope, ImmExpr **values, guint n_values)
{
  const ImmType *type = values[0]->type;

  for (guint i = 1; i < n_values; i++) {
    const ImmType *common;

    infer_empty_list (scope, values[i], type);
    common = common_type (type, values[i]->type);
    if (!common) {
      if (!reject_bag (scope, values[i], type) && !reject_bag (scope, values[0], values[i]->type))
        check_error (scope->checker, values[i]->span,
                     _ ("This has the type %s, which does not go with the %s before it.%s"),
                     values[i]->type->name, type->name, advise_conversion (values[i]->type, type));
      return &imm_type_invalid;
    }
    type = common;
  }
  for (guint i = 0; i < n_values; i++)
    values[i] = convert (scope, values[i], type);
  return type;
}

static gboolean
needs_context (Scope *scope, const ImmNode *node)
{
  const Symbol *symbol;

  if (node->kind == IMM_NODE_LIST || node->kind == IMM_NODE_MAP)
    return TRUE;
  if (node->kind != IMM_NODE_NAME || !imm_is_valid_name (node->name))
    return FALSE;
  symbol = find_symbol (scope, node);
  return !symbol || symbol->kind == IMM_SYMBOL_MEMBER;
}

static gboolean
is_empty_collection (const ImmNode *node)
{
  return (node->kind == IMM_NODE_LIST || node->kind == IMM_NODE_MAP) && node->n_children == 0;
}

void
check_pair (Scope *scope, const ImmNode *const *nodes, const ImmType *hint, ImmExpr **values)
{
  int first = !hint && (is_empty_collection (nodes[0])
                            ? !is_empty_collection (nodes[1])
                            : needs_context (scope, nodes[0]) && !needs_context (scope, nodes[1]));

  values[first] = check_expression (scope, nodes[first], hint);
  values[!first] = check_expression (scope, nodes[!first], hint ? hint : values[first]->type);
}

static ImmExpr *
check_number (Scope *scope, const ImmNode *node)
{
  gboolean is_negated = node->parent->kind == IMM_NODE_UNARY;
  guint64 whole;

  if (strpbrk (node->name, ".eE")) {
    double real = g_ascii_strtod (node->name, NULL);

    if (isinf (real))
      check_error (scope->checker, node->span, _ ("This number is too large for a real."));
    return make_real (scope, node->span, real);
  }
  errno = 0;
  whole = g_ascii_strtoull (node->name, NULL, 10);
  if (errno != 0 || whole > (guint64) G_MAXINT64 + is_negated)
    check_error (scope->checker, node->span,
                 _ ("This number is too large for an int. Add “.0” to make it a real."));
  return make_integer (scope, &imm_type_int, node->span, (gint64) whole);
}

static ImmExpr *
check_ternary (Scope *scope, const ImmNode *node, const ImmType *hint)
{
  ImmExpr *condition = check_as (scope, node->children[0], &imm_type_bool);
  ImmExpr *branches[2], *choice;
  const ImmType *type;

  check_pair (scope, node->children + 1, hint, branches);
  type = unify (scope, branches, 2);
  choice = make_choice (scope, condition, branches[0], branches[1]);
  choice->type = type;
  choice->span = node->span;
  return choice;
}

/* Every `stride`th child from `first` on, as one type: the expected one if there is one. */
static const ImmType *
check_items (Scope *scope, const ImmNode *node, guint first, guint stride, const ImmType *expected,
             const ImmExpr **out)
{
  guint count = node->n_children / stride;
  g_autofree ImmExpr **items = g_new (ImmExpr *, count);
  gboolean all_fit = expected != NULL;
  const ImmType *type = expected;

  for (guint i = 0; i < count; i++) {
    items[i] = check_expression (scope, node->children[first + i * stride],
                                 expected || i == 0 ? expected : items[0]->type);
    all_fit = all_fit && type_accepts (expected, items[i]->type);
  }
  if (!all_fit)
    type = unify (scope, items, count);
  for (guint i = 0; i < count; i++)
    out[first + i * stride] = convert (scope, items[i], type);
  return type;
}

static ImmExpr *
check_collection (Scope *scope, const ImmNode *node, const ImmType *hint)
{
  gboolean is_map = node->kind == IMM_NODE_MAP;
  g_autofree const ImmExpr **items = g_new (const ImmExpr *, node->n_children);
  const ImmType *type;

  if (node->n_children == 0) {
    if (hint && (hint->element || is_invalid (hint)))
      return make_zero (scope, hint, node->span);
    check_error (scope->checker, node->span,
                 hint ? _ ("An empty list or map does not fit here.")
                      : _ ("It is not clear what this would hold. Declare its type, as in “let q: "
                           "list<int> = []”."));
    return make_invalid (scope, node->span);
  }
  if (is_map) {
    const ImmType *key = check_items (scope, node, 0, 2, hint ? hint->key : NULL, items);

    type = map_type (scope->checker, key,
                     check_items (scope, node, 1, 2, hint ? hint->element : NULL, items));
  } else {
    type = list_type (scope->checker,
                      check_items (scope, node, 0, 1, hint ? hint->element : NULL, items));
  }
  return make_expr (scope, is_map ? IMM_EXPR_MAP : IMM_EXPR_LIST, type, node->span, items,
                    node->n_children);
}

/* Light.red */
static ImmExpr *
check_qualified_member (Scope *scope, const ImmNode *node)
{
  const ImmNode *owner = node->children[0];
  const Symbol *symbol = owner->kind == IMM_NODE_NAME ? find_symbol (scope, owner) : NULL;
  ImmSuggestion suggestion = { .typed = node->name };
  int index;

  if (!symbol || symbol->kind != IMM_SYMBOL_TYPE || symbol->type->kind != IMM_TYPE_ENUM)
    return NULL;
  record_use (scope->checker, owner, symbol);
  index = imm_type_find_member (symbol->type, node->name);
  if (index >= 0) {
    record_use (scope->checker, node, ((const DeclaredType *) symbol->type)->parts[index]);
    return make_integer (scope, symbol->type, node->span, index);
  }
  if (is_worth_suggesting (scope->checker))
    suggest_members (&suggestion, symbol->type);
  check_unknown (scope->checker, node->name_span, &suggestion, _ ("%s has no member “%s”."),
                 owner->name, node->name);
  return make_invalid (scope, node->span);
}

static ImmExpr *
check_field (Scope *scope, const ImmNode *node)
{
  ImmSuggestion suggestion = { .typed = node->name };
  ImmExpr *field = check_neighbour (scope, node);
  const ImmExpr *record;
  int index;

  if (field || (field = check_qualified_member (scope, node)))
    return field;
  record = check_expression (scope, node->children[0], NULL);
  index = record->type->drawn ? -1 : imm_type_find_field (record->type, node->name);
  if (index < 0) {
    if (is_worth_suggesting (scope->checker))
      suggest_members (&suggestion, record->type);
    if (record->type->element || record->type == &imm_type_text)
      suggest_advice (&suggestion, IMM_SLIP_MEMBER);
    if (record->kind == IMM_EXPR_BAG)
      report_bag_as_value (scope, record);
    else if (!is_invalid (record->type))
      check_unknown (scope->checker, node->name_span, &suggestion, _ ("%s has no field “%s”."),
                     record->type->name, node->name);
    return make_invalid (scope, node->span);
  }
  if (((const DeclaredType *) record->type)->parts)
    record_use (scope->checker, node, ((const DeclaredType *) record->type)->parts[index]);
  field =
      make_expr (scope, IMM_EXPR_FIELD, record->type->fields[index].type, node->span, &record, 1);
  field->index = index;
  return field;
}

static ImmExpr *
require_value (Scope *scope, const ImmNode *node, ImmExpr *value)
{
  const char *port = is_member_bag (value) ? node->children[0]->name : node->name;

  if (value->type == &imm_type_none)
    check_error (scope->checker, node->span, _ ("“%s” gives no value."), node->name);
  else if ((value->kind == IMM_EXPR_BAG || is_member_bag (value)) &&
           value->type->element == &imm_type_none)
    check_error (
        scope->checker, node->span,
        _ ("“%s” is a signal and carries no values. Use “on %s { … }” or “len(%s)”."), port, port,
        is_member_bag (value) ? imm_arena_printf (scope->checker->arena, "%s[k]", port) : port);
  else
    return value;
  return make_invalid (scope, node->span);
}

static ImmExpr *
check_index (Scope *scope, const ImmNode *node)
{
  const ImmNode *indices = node->children[1];
  ImmExpr *outflow = check_outflow (scope, node);
  const ImmExpr *operands[2];
  const ImmType *type;

  if (outflow)
    return outflow;
  operands[0] = check_any_expression (scope, node->children[0], NULL);
  if (is_array_bag (scope, operands[0]))
    return check_member_bag (scope, node, operands[0]);
  operands[0] = require_value (scope, node->children[0], (ImmExpr *) operands[0]);
  infer_empty_list (scope, operands[0], operands[0]->type);
  type = operands[0]->type;
  if (is_invalid (type))
    return make_invalid (scope, node->span);
  if (!type->element) {
    check_error (scope->checker, node->span,
                 _ ("Only a list or a map has items, and this has the type %s."), type->name);
    return make_invalid (scope, node->span);
  }
  if (indices->n_children != 1) {
    check_error (scope->checker, indices->span, _ ("One position or key goes between [ and ]."));
    return make_invalid (scope, node->span);
  }
  operands[1] = check_as (scope, indices->children[0], type->key ? type->key : &imm_type_int);
  return make_expr (scope, type->key ? IMM_EXPR_ENTRY : IMM_EXPR_ITEM, type->element, node->span,
                    operands, 2);
}

static ImmExpr *
check_by_kind (Scope *scope, const ImmNode *node, const ImmType *hint)
{
  ImmExpr *reading =
      scope->probe ? check_reading (scope, node, hint) : check_component_state (scope, node);

  if (reading)
    return reading;
  if (imm_node_get_member (node)) {
    check_error (scope->checker, node->span,
                 _ ("Only a function can be called, and not an item of “%s”."), node->name);
    return make_invalid (scope, node->span);
  }
  switch (node->kind) {
  case IMM_NODE_NUMBER:
    return check_number (scope, node);
  case IMM_NODE_TEXT:
    if (imm_text_looks_garbled (node->name))
      check_warning (scope->checker, node->span,
                     _ ("If this text looks wrong, save the file as UTF-8. Of the older encodings, "
                        "only the Western European one can be read."));
    return make_text (scope, node->span, node->name);
  case IMM_NODE_NAME:
    return check_name (scope, node, hint);
  case IMM_NODE_UNARY:
    return check_unary (scope, node, hint);
  case IMM_NODE_BINARY:
    return check_binary (scope, node, hint);
  case IMM_NODE_TERNARY:
    return check_ternary (scope, node, hint);
  case IMM_NODE_FIELD:
    return check_field (scope, node);
  case IMM_NODE_INDEX:
    return check_index (scope, node);
  case IMM_NODE_CALL:
    return check_call (scope, node, hint);
  case IMM_NODE_METHOD:
    return check_method (scope, node);
  default:
    return check_collection (scope, node, hint);
  }
}

ImmExpr *
check_any_expression (Scope *scope, const ImmNode *node, const ImmType *hint)
{
  ImmExpr *value;

  if (!check_depth (scope->checker, node->span))
    return make_invalid (scope, node->span);
  scope->checker->depth++;
  value = check_by_kind (scope, node, hint);
  scope->checker->depth--;
  return value;
}

ImmExpr *
check_expression (Scope *scope, const ImmNode *node, const ImmType *hint)
{
  if (hint && hint->drawn)
    return check_random_argument (scope, node, hint);
  return require_value (scope, node, check_any_expression (scope, node, hint));
}
