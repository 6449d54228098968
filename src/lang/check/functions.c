#include "lang/check/functions.h"

#include "lang/check/code-builder.h"
#include "lang/check/control-flow.h"
#include "lang/check/diagnostics.h"
#include "lang/check/expressions.h"
#include "lang/check/names.h"
#include "lang/check/statements.h"
#include "lang/check/types.h"

Function *
new_function (ImmChecker *self, NameContext context, Purpose purpose, const char *name,
              ImmSpan span)
{
  Function *function = CHECKER_NEW (self, Function, 1);

  function->purpose = purpose;
  function->public = (ImmFunction){ .name = name,
                                    .span = span,
                                    .model = context.layer ? &context.layer->model->public : NULL,
                                    .result = &imm_type_none };
  g_ptr_array_add (self->functions, function);
  return function;
}

void
scope_open (Scope *scope, ImmChecker *self, NameContext context, Function *function)
{
  *scope = (Scope){ .checker = self,
                    .context = context,
                    .model = context.layer ? context.layer->model : NULL,
                    .function = function,
                    .locals = g_array_new (FALSE, FALSE, sizeof (ImmField)),
                    .gather = -1,
                    .variable_limit = -1 };
}

void
scope_open_value (Scope *scope, ImmChecker *self, NameContext context, Purpose purpose,
                  ImmSpan span)
{
  scope_open (scope, self, context, new_function (self, context, purpose, "value", span));
}

const ImmFunction *
scope_close (Scope *scope, ImmBlock body)
{
  ImmFunction *function = &scope->function->public;

  if (scope->locals->len > MAX_MEMBERS)
    check_error (scope->checker, function->span,
                 _ ("This needs more than %d local values. Split it into functions."), MAX_MEMBERS);
  function->body = body;
  function->locals = imm_arena_copy_array (scope->checker->arena, scope->locals);
  function->n_locals = scope->locals->len;
  g_clear_pointer (&scope->locals, g_array_unref);
  return function;
}

const ImmFunction *
scope_close_value (Scope *scope, const ImmExpr *value)
{
  g_autoptr (GPtrArray) body = g_ptr_array_new ();

  add_statement (scope, body, IMM_STMT_RETURN, value->span, value);
  scope->function->public.result = value->type;
  return scope_close (scope, make_block (scope, body));
}

int
add_temporary (Scope *scope, const char *name, const ImmType *type)
{
  ImmField local = { name, type };

  g_array_append_val (scope->locals, local);
  return (int) scope->locals->len - 1;
}

Symbol *
declare_local (Scope *scope, const ImmNode *node, const ImmType *type)
{
  Symbol *local = new_symbol (scope->checker, IMM_SYMBOL_LOCAL, node, scope->context);

  local->type = type;
  local->index = add_temporary (scope, local->name, type);
  if (local->index >= MAX_MEMBERS)
    return local;
  for (const Symbol *other = scope->innermost; other != scope->outer_block; other = other->next)
    if (is_named (node, other->name))
      check_duplicate (scope->checker, node, other->node);
  check_hiding (scope->checker, local, scope->function->purpose);
  record_use (scope->checker, node, local);
  local->next = scope->innermost;
  scope->innermost = local;
  return local;
}

Site *
add_site (Scope *scope, ImmSpan span, ImmEffects effects, Function *callee)
{
  Site *site = CHECKER_NEW (scope->checker, Site, 1);
  Function *caller = scope->function;

  *site = (Site){ effects, span, caller, callee, .next = caller->sites };
  caller->sites = site;
  caller->public.effects |= effects;
  if (callee) {
    site->next_call = callee->calls;
    callee->calls = site;
  }
  return site;
}

void
scope_open_in_structure (Scope *scope, ImmChecker *self, NameContext context, Purpose purpose,
                         ImmSpan span, const Symbol *stack)
{
  scope_open_value (scope, self, context, purpose, span);
  scope->innermost = scope->outer_block = (Symbol *) stack;
  scope->structure_locals = stack;
  scope->function->public.n_arguments = stack ? stack->index + 1 : 0;
  g_array_set_size (scope->locals, scope->function->public.n_arguments);
  for (; stack; stack = stack->next)
    g_array_index (scope->locals, ImmField, stack->index) = (ImmField){ stack->name, stack->type };
}

const ImmFunction *
check_structure_value (ImmChecker *self, NameContext context, Purpose purpose, const ImmNode *node,
                       const ImmType *type, const Symbol *stack)
{
  Scope scope;

  if (!node)
    return NULL;
  scope_open_in_structure (&scope, self, context, purpose, node->span, stack);
  scope_close_value (&scope,
                     type ? check_as (&scope, node, type) : check_expression (&scope, node, NULL));
  if (type)
    scope.function->public.result = type;
  return &scope.function->public;
}

const ImmFunction *
check_lone_value (ImmChecker *self, NameContext context, Purpose purpose, const ImmNode *node,
                  const ImmType *type)
{
  return check_structure_value (self, context, purpose, node, type, NULL);
}

gboolean
check_fixed_int (Scope *scope, const ImmNode *node, gint64 *value)
{
  const ImmExpr *expr = check_as (scope, node, &imm_type_int);

  if (expr->kind != IMM_EXPR_CONSTANT)
    check_error (scope->checker, node->span,
                 _ ("This must be a fixed whole number, which depends on no parameter."));
  if (expr->kind != IMM_EXPR_CONSTANT || is_invalid (expr->type))
    return FALSE;
  *value = expr->constant.integer;
  return TRUE;
}

gboolean
check_lone_fixed_int (ImmChecker *self, NameContext context, const ImmNode *node, gint64 *value)
{
  Scope scope;
  gboolean is_fixed;

  scope_open_value (&scope, self, context, PURPOSE_CONSTANT, node->span);
  is_fixed = check_fixed_int (&scope, node, value);
  scope_close (&scope, (ImmBlock){ 0 });
  return is_fixed;
}

void
resolve_constant (ImmChecker *self, Symbol *symbol)
{
  const ImmNode *declared = symbol->node->children[0];
  const ImmExpr *value;
  Scope scope;

  if (symbol->progress != UNRESOLVED || !check_depth (self, symbol->node->name_span))
    return;
  symbol->progress = RESOLVING;
  if (declared && !symbol->type)
    symbol->type = check_type (self, symbol->context, declared);
  scope_open_value (&scope, self, symbol->value_context, PURPOSE_CONSTANT, symbol->value->span);
  self->depth += DECLARATION_DEPTH;
  value = symbol->type ? check_as (&scope, symbol->value, symbol->type)
                       : check_expression (&scope, symbol->value, NULL);
  self->depth -= DECLARATION_DEPTH;
  scope_close_value (&scope, value);
  if (!symbol->type)
    symbol->type = value->type;
  symbol->function = scope.function;
  symbol->function->public.name = symbol->name;
  symbol->function->public.result = symbol->type;
  if (value->kind == IMM_EXPR_CONSTANT || value->kind == IMM_EXPR_TEXT)
    symbol->folded = value;
  else if (symbol->kind == IMM_SYMBOL_CONSTANT)
    symbol->uses = new_array (self);
  symbol->progress = RESOLVED;
  /* The constant that sizes an array of ports has no name in the text. */
  if (symbol->kind == IMM_SYMBOL_CONSTANT && !imm_node_get_member (symbol->node))
    record_use (self, symbol->node, symbol);
}

ImmExpr *
use_constant (Scope *scope, Symbol *symbol, ImmSpan span)
{
  ImmExpr *value;

  resolve_constant (scope->checker, symbol);
  if (symbol->progress == RESOLVING)
    check_error (scope->checker, span, _ ("The value of “%s” depends on itself."), symbol->name);
  if (symbol->progress != RESOLVED)
    return make_invalid (scope, span);
  if (symbol->folded) {
    value = imm_arena_copy (scope->checker->arena, symbol->folded, sizeof *value);
    value->span = span;
    return value;
  }
  /* A default is worked out where it is used. */
  if (symbol->kind != IMM_SYMBOL_CONSTANT)
    return make_call (scope, symbol->function, span, NULL);
  add_site (scope, span, 0, symbol->function)->symbol = symbol;
  value = make_leaf (scope, symbol->context.layer ? IMM_EXPR_PARAMETER : IMM_EXPR_GLOBAL,
                     symbol->type, span, symbol->index);
  if (symbol->index < 0)
    g_ptr_array_add (symbol->uses, value);
  return value;
}

void
resolve_signature (ImmChecker *self, Symbol *symbol)
{
  const ImmNode *parameters = symbol->node->children[0], *result = symbol->node->children[1];

  if (symbol->function)
    return;
  symbol->function =
      new_function (self, symbol->context, PURPOSE_FUNCTION, symbol->name, symbol->node->name_span);
  symbol->type = result ? check_type (self, symbol->context, result) : &imm_type_none;
  symbol->parts = new_array (self);
  for (guint i = 0; i < parameters->n_children; i++) {
    Symbol *parameter =
        new_symbol (self, IMM_SYMBOL_LOCAL, parameters->children[i], symbol->context);

    if (!check_member_count (self, symbol->node, i + 1))
      break;
    parameter->type = check_type (self, symbol->context, parameter->node->children[0]);
    parameter->value = parameter->node->children[1];
    g_ptr_array_add (symbol->parts, parameter);
  }
  symbol->function->public.result = symbol->type;
  symbol->function->public.n_arguments = symbol->parts->len;
}

void
check_function (ImmChecker *self, Symbol *symbol)
{
  const ImmNode *statements = symbol->node->children[2];
  Scope scope;
  ImmBlock body;

  resolve_signature (self, symbol);
  record_use (self, symbol->node, symbol);
  scope_open (&scope, self, symbol->context, symbol->function);
  for (guint i = 0; i < symbol->parts->len; i++) {
    Symbol *parameter = symbol->parts->pdata[i];

    if (parameter->value)
      resolve_constant (self, parameter);
    declare_local (&scope, parameter->node, parameter->type);
  }
  body = check_block (&scope, statements);
  if (symbol->type != &imm_type_none && !self->has_syntax_errors && !block_always_returns (body))
    check_error (self, symbol->node->name_span,
                 _ ("“%s” can reach its end without a “return” that gives its result."),
                 symbol->name);
  scope_close (&scope, body);
}
