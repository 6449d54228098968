#include "lang/check/neighbours.h"

#include "lang/check/code-builder.h"
#include "lang/check/diagnostics.h"
#include "lang/check/expressions.h"
#include "lang/check/functions.h"
#include "lang/check/names.h"
#include "lang/check/offsets.h"
#include "lang/check/space.h"

typedef enum {
  TABLE_DX,
  TABLE_DY,
  TABLE_DZ,
  TABLE_ODD_ROW_DX,
  TABLE_OPPOSITE,
} Table;

gboolean
is_builtin_name (Scope *scope, const ImmNode *node, const char *name)
{
  return scope->model && scope->model->public.kind == IMM_MODEL_SPACE &&
         node->kind == IMM_NODE_NAME && is_named (node, name) && !find_symbol (scope, node);
}

ImmExpr *
check_direction (Scope *scope, const ImmSpace *space, const ImmNode *indices)
{
  const ImmNode *only = indices->n_children == 1 ? indices->children[0] : NULL;
  ImmExpr *first = NULL;
  const ImmExpr *offset[3];

  if (only && only->kind != IMM_NODE_NUMBER && only->kind != IMM_NODE_UNARY) {
    first = check_expression (scope, only, space->direction_type);
    if (space->n_dimensions > 1 || !imm_type_is_number (first->type))
      return convert (scope, first, space->direction_type);
  }
  if (space->neighbourhood == IMM_NEIGHBOURS_HEX) {
    check_error (scope->checker, indices->span,
                 _ ("On hexagons, name the direction: NE, E, SE, SW, W or NW."));
    return make_invalid (scope, indices->span);
  }
  if (!check_dimensions (scope->checker, space, indices))
    return make_invalid (scope, indices->span);
  for (guint axis = 0; axis < space->n_dimensions; axis++)
    offset[axis] = first ? convert (scope, first, &imm_type_int)
                         : check_as (scope, indices->children[axis], &imm_type_int);
  return make_direction_at (scope, space, offset, indices->span);
}

static ImmExpr *
make_directed (Scope *scope, ImmExprKind kind, ImmSpan span, int variable, const ImmExpr *direction)
{
  ImmExpr *value =
      make_expr (scope, kind, scope->model->public.variables[variable].type, span, &direction, 1);

  value->index = variable;
  add_site (scope, span, IMM_EFFECT_READS_NEIGHBOURS, NULL);
  return value;
}

ImmExpr *
check_neighbour (Scope *scope, const ImmNode *field)
{
  const ImmNode *owner = field->children[0];
  gboolean is_indexed = owner->kind == IMM_NODE_INDEX;
  const ImmExpr *direction;
  int variable;

  if (!is_builtin_name (scope, is_indexed ? owner->children[0] : owner, "nb"))
    return NULL;
  direction = is_indexed ? check_direction (scope, &scope->model->public.space, owner->children[1])
                         : check_name (scope, owner, NULL);
  variable = check_space_variable (scope->checker, scope->model, field);
  if (variable < 0)
    return make_invalid (scope, field->span);
  if (scope->model->public.variables[variable].kind == IMM_VARIABLE_STATE)
    check_error (scope->checker, field->name_span,
                 _ ("“%s” is a state, which only its own cell sees. Declare it with “var”."),
                 field->name);
  return make_directed (scope, IMM_EXPR_NEIGHBOUR, field->span, variable, direction);
}

ImmExpr *
check_outflow (Scope *scope, const ImmNode *index)
{
  const ImmNode *name = index->children[0];
  const Symbol *flow = name->kind == IMM_NODE_NAME ? find_in_model (scope, name->name) : NULL;

  if (is_builtin_name (scope, name, "nb")) {
    check_error (scope->checker, index->span,
                 _ ("Say which of the neighbour’s variables, as in “nb[N].u”."));
    return make_invalid (scope, index->span);
  }
  if (!flow || flow->node->kind != IMM_NODE_FLOW)
    return NULL;
  record_use (scope->checker, name, flow);
  return make_directed (scope, IMM_EXPR_OUTFLOW, index->span, flow->index,
                        check_direction (scope, &scope->model->public.space, index->children[1]));
}

static ImmExpr *
make_entry (Scope *scope, Table table, gint64 index, ImmSpan span)
{
  const ImmSpace *space = &scope->model->public.space;
  const ImmDirection *direction = &space->directions[index];

  if (table == TABLE_OPPOSITE)
    return make_integer (scope, space->direction_type, span, direction->opposite);
  return make_integer (scope, &imm_type_int, span,
                       table == TABLE_ODD_ROW_DX ? direction->odd_row_dx
                                                 : direction->offset[table]);
}

/* A search by halves needs no list, and folds away where the direction is known. */
static ImmExpr *
make_search (Scope *scope, Table table, const ImmExpr *direction, guint low, guint high)
{
  guint middle = low + (high - low) / 2;
  ImmSpan span = direction->span;

  if (high - low == 1)
    return make_entry (scope, table, low, span);
  return make_choice (scope,
                      make_operation (scope, IMM_OP_LESS, &imm_type_bool, span, direction,
                                      make_integer (scope, direction->type, span, middle)),
                      make_search (scope, table, direction, low, middle),
                      make_search (scope, table, direction, middle, high));
}

static ImmExpr *
look_up (Scope *user, Table table, const ImmExpr *direction, ImmSpan span)
{
  const ImmSpace *space = &user->model->public.space;
  Function **function = &user->model->direction_tables[table];
  Scope scope;

  if (direction->kind == IMM_EXPR_CONSTANT)
    return make_entry (user, table, direction->constant.integer, span);
  if (!*function) {
    const ImmExpr *argument;

    scope_open_value (&scope, user->checker, user->context, PURPOSE_FUNCTION, span);
    argument = make_leaf (&scope, IMM_EXPR_LOCAL, space->direction_type, span,
                          add_temporary (&scope, "d", space->direction_type));
    *function = scope.function;
    (*function)->public.n_arguments = 1;
    scope_close_value (&scope, make_search (&scope, table, argument, 0, space->n_directions));
  }
  return make_call (user, *function, span, &direction);
}

gboolean
check_symmetry (ImmChecker *self, const ImmSpace *space, ImmSpan span)
{
  for (guint i = 0; i < space->n_directions; i++) {
    if (space->directions[i].opposite < 0) {
      check_error (self, span,
                   _ ("This needs the way back from every neighbour, but the opposite of %s is not "
                      "among them."),
                   space->direction_type->members[i]);
      return FALSE;
    }
  }
  return TRUE;
}

ImmExpr *
make_direction_property (Scope *scope, const ImmNode *call, ImmExpr *direction)
{
  const ImmSpace *space = &scope->model->public.space;
  ImmSpan span = call->span;
  const ImmExpr *row_parity;

  if (is_named (call, "opposite"))
    return check_symmetry (scope->checker, space, span)
               ? look_up (scope, TABLE_OPPOSITE, direction, span)
               : make_invalid (scope, span);
  if (!is_named (call, "dx") || space->neighbourhood != IMM_NEIGHBOURS_HEX)
    return look_up (scope, TABLE_DX + (call->name[1] - 'x'), direction, span);
  add_site (scope, span, IMM_EFFECT_READS_PLACE, NULL);
  row_parity = make_operation (scope, IMM_OP_BIT_AND, &imm_type_int, span,
                               make_leaf (scope, IMM_EXPR_COORDINATE, &imm_type_int, span, 1),
                               make_integer (scope, &imm_type_int, span, 1));
  return make_choice (scope,
                      make_operation (scope, IMM_OP_EQUAL, &imm_type_bool, span, row_parity,
                                      make_integer (scope, &imm_type_int, span, 0)),
                      look_up (scope, TABLE_DX, direction, span),
                      look_up (scope, TABLE_ODD_ROW_DX, direction, span));
}
