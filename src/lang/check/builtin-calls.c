#include "lang/check/builtin-calls.h"

#include "lang/builtins.h"
#include "lang/check/aggregates.h"
#include "lang/check/calls.h"
#include "lang/check/code-builder.h"
#include "lang/check/diagnostics.h"
#include "lang/check/expressions.h"
#include "lang/check/functions.h"
#include "lang/check/members.h"
#include "lang/check/neighbours.h"
#include "lang/check/operations.h"
#include "lang/check/past-readings.h"
#include "lang/check/port-arrays.h"
#include "lang/check/tables.h"
#include "lang/check/types.h"

static ImmExpr *
call_len (Scope *scope, const ImmNode *node, const ImmNode *argument)
{
  ImmExpr *value;

  if (is_builtin_name (scope, argument, "dirs"))
    return make_integer (scope, &imm_type_int, node->span, scope->model->public.space.n_directions);
  value = check_any_expression (scope, argument, NULL);
  if (value->kind == IMM_EXPR_BAG)
    return make_leaf (scope, IMM_EXPR_BAG_SIZE, &imm_type_int, node->span, value->index);
  if (is_member_bag (value)) {
    value->op = IMM_OP_MEMBER_BAG_SIZE;
    value->type = &imm_type_int;
    return value;
  }
  if (!value->type->element && value->type != &imm_type_text && !is_invalid (value->type))
    check_error (scope->checker, argument->span,
                 _ ("Only a list, a map, a text or a port has a length, and this has the type %s."),
                 value->type->name);
  return make_operation (scope, IMM_OP_LENGTH, &imm_type_int, node->span, value, NULL);
}

static ImmExpr *
call_int (Scope *scope, const ImmNode *node, const ImmNode *argument)
{
  ImmExpr *value = check_expression (scope, argument, NULL);

  if (value->type == &imm_type_bool || value->type->kind == IMM_TYPE_ENUM)
    return make_operation (scope, IMM_OP_TO_INT, &imm_type_int, node->span, value, NULL);
  if (value->type == &imm_type_real)
    return make_operation (scope, IMM_OP_TRUNCATE, &imm_type_int, node->span, value, NULL);
  return require_number (scope, value) ? value : make_invalid (scope, node->span);
}

static ImmExpr *
call_real (Scope *scope, const ImmNode *node, const ImmNode *argument)
{
  return check_as (scope, argument, &imm_type_real);
}

static ImmExpr *
call_extent (Scope *scope, const ImmNode *node, const ImmNode *argument)
{
  gint64 axis = 0;

  if (check_fixed_int (scope, argument, &axis) && (axis < 0 || axis > 2))
    check_error (scope->checker, argument->span, _ ("The axes are 0, 1 and 2."));
  add_site (scope, node->span, IMM_EFFECT_READS_PLACE, NULL);
  return make_leaf (scope, IMM_EXPR_EXTENT, &imm_type_int, node->span, (int) axis);
}

static ImmExpr *
call_inside (Scope *scope, const ImmNode *node, const ImmNode *argument)
{
  const ImmExpr *direction = check_as (scope, argument, scope->model->public.space.direction_type);

  add_site (scope, node->span, IMM_EFFECT_READS_PLACE, NULL);
  return make_expr (scope, IMM_EXPR_INSIDE, &imm_type_bool, node->span, &direction, 1);
}

static ImmExpr *
call_on_direction (Scope *scope, const ImmNode *node, const ImmNode *argument)
{
  return make_direction_property (
      scope, node, check_as (scope, argument, scope->model->public.space.direction_type));
}

/* As min(max(v, low), high), which vector code can run. */
static ImmExpr *
call_clamp (Scope *scope, const ImmNode *node, const char *signature)
{
  ImmExpr *values[3];
  const ImmType *type;

  if (!check_arity (scope, node, 3, signature))
    return make_invalid (scope, node->span);
  for (guint i = 0; i < 3; i++) {
    values[i] = check_expression (scope, argument_at (node, i), NULL);
    if (!require_number (scope, values[i]))
      return make_invalid (scope, node->span);
  }
  type = unify (scope, values, 3);
  return make_operation (scope, IMM_OP_MIN, type, node->span,
                         make_operation (scope, IMM_OP_MAX, type, node->span, values[0], values[1]),
                         values[2]);
}

static ImmExpr *
call_inherited (Scope *scope, const ImmNode *node)
{
  Purpose purpose = scope->function->purpose;
  Function *replaced = NULL;

  if (purpose < N_BLOCKS && purpose != PURPOSE_CONFLUENT && scope->context.layer->base)
    replaced = check_model_block (scope->checker, scope->context.layer->base, purpose, purpose);
  if (replaced && check_arity (scope, node, 0, "inherited()"))
    return make_call (scope, replaced, node->span, NULL);
  if (!replaced)
    check_error (scope->checker, node->span,
                 _ ("“inherited()” belongs in an init, external, internal or output block that "
                    "replaces one of the base model."));
  return make_invalid (scope, node->span);
}

ImmExpr *
check_builtin_call (Scope *scope, const ImmNode *node, const ImmType *hint)
{
  static const struct {
    const char *name;
    ImmExpr *(*check) (Scope *scope, const ImmNode *node, const ImmNode *argument);
  } of_one_argument[] = {
    { "len", call_len },         { "int", call_int },         { "real", call_real },
    { "extent", call_extent },   { "inside", call_inside },   { "dx", call_on_direction },
    { "dy", call_on_direction }, { "dz", call_on_direction }, { "opposite", call_on_direction },
  };
  const ImmBuiltin *builtin = imm_builtin_find (node->name, IMM_BUILTIN_FUNCTION);
  ImmModelKind kind = scope->model ? scope->model->public.kind : IMM_MODEL_COUPLED;

  if (!builtin || (builtin->reach == IMM_REACH_SPACE && kind != IMM_MODEL_SPACE) ||
      (builtin->reach == IMM_REACH_ATOMIC && kind != IMM_MODEL_ATOMIC))
    return NULL;
  if (builtin->types)
    return check_operation (scope, node, builtin, NULL, hint);
  for (gsize i = 0; i < G_N_ELEMENTS (of_one_argument); i++)
    if (is_named (node, of_one_argument[i].name))
      return check_arity (scope, node, 1, builtin->signature)
                 ? of_one_argument[i].check (scope, node, argument_at (node, 0))
                 : make_invalid (scope, node->span);
  if (is_named (node, "inherited"))
    return call_inherited (scope, node);
  if (is_named (node, "clamp"))
    return call_clamp (scope, node, builtin->signature);
  if (is_named (node, "table"))
    return check_table (scope, node, builtin->signature, hint);
  if (is_named (node, "fail") || is_named (node, "assert"))
    check_error (scope->checker, node->span, _ ("“%s” gives no value."), node->name);
  else if (is_named (node, "present"))
    check_error (scope->checker, node->span,
                 _ ("Only a test, a measure, a breakpoint or a dashboard can ask whether a "
                    "component is present."));
  else if (is_reading_of_past (node))
    check_error (scope->checker, node->span,
                 _ ("Only a test, a measure, a breakpoint or a dashboard can use “%s”."),
                 node->name);
  else if (builtin->reach == IMM_REACH_ATOMIC)
    check_error (scope->checker, node->span, _ ("“%s()” can only be a statement of confluent."),
                 node->name);
  else
    return check_aggregate (scope, node, builtin->signature);
  return make_invalid (scope, node->span);
}
