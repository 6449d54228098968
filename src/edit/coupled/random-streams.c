#include "edit/coupled/random-streams.h"

#include "base/value-object.h"
#include "lang/builtins.h"

/* Calls any deeper are taken to draw if anything in them does. */
#define MAX_CALL_DEPTH 3

typedef struct {
  const ImmInstance *instance;
  guint depth;
} Walk;

static gboolean function_draws (Walk walk, const ImmFunction *function);

/* Whether a branch for that value of the condition can be taken. */
static gboolean
can_be (Walk walk, const ImmExpr *condition, gboolean value)
{
  return condition->kind != IMM_EXPR_PARAMETER ||
         (walk.instance->parameters[condition->index].integer != 0) == value;
}

/* A read of a `random` parameter counts as a draw, whatever it was given. */
static gboolean
reads_plain_value (Walk walk, const ImmExpr *expr)
{
  const ImmExpr *read = expr->n_operands > 0 ? expr->operands[0] : NULL;
  const ImmRecord *given =
      read != NULL && read->kind == IMM_EXPR_PARAMETER && read->type->drawn != NULL
          ? walk.instance->parameters[read->index].record
          : NULL;

  return given != NULL && given->fields[IMM_RANDOM_FORM].integer == IMM_RANDOM_FIXED;
}

static gboolean
expr_draws (Walk walk, const ImmExpr *expr)
{
  if (expr == NULL)
    return FALSE;
  if ((expr->kind == IMM_EXPR_OPERATION && imm_op_has (expr->op, IMM_DRAWS | IMM_SEEDED) &&
       !reads_plain_value (walk, expr)) ||
      (expr->kind == IMM_EXPR_CALL && function_draws (walk, expr->function)))
    return TRUE;
  for (guint i = 0; i < expr->n_operands; i++)
    if ((expr->kind != IMM_EXPR_CHOICE || i == 0 || can_be (walk, expr->operands[0], i == 1)) &&
        expr_draws (walk, expr->operands[i]))
      return TRUE;
  return FALSE;
}

static gboolean
block_draws (Walk walk, ImmBlock block)
{
  for (guint i = 0; i < block.length; i++) {
    const ImmStmt *statement = block.statements[i];
    gboolean is_if = statement->kind == IMM_STMT_IF;

    if (expr_draws (walk, statement->target) || expr_draws (walk, statement->value) ||
        expr_draws (walk, statement->limit) ||
        ((!is_if || can_be (walk, statement->value, TRUE)) &&
         block_draws (walk, statement->body)) ||
        (is_if && can_be (walk, statement->value, FALSE) &&
         block_draws (walk, statement->otherwise)))
      return TRUE;
  }
  return FALSE;
}

static gboolean
has_draw (const ImmFunction *function)
{
  return function != NULL && (function->effects & IMM_EFFECT_DRAWS);
}

static gboolean
function_draws (Walk walk, const ImmFunction *function)
{
  return has_draw (function) &&
         (walk.depth++ > MAX_CALL_DEPTH || block_draws (walk, function->body));
}

static gboolean
call_draws (const ImmModelCall *call)
{
  for (guint i = 0; call->arguments != NULL && i < call->model->n_declared_parameters; i++)
    if (has_draw (call->arguments[i]))
      return TRUE;
  return FALSE;
}

static gboolean
plan_draws (ImmPlan plan)
{
  for (guint i = 0; i < plan.length; i++) {
    const ImmPlanStep *step = plan.steps[i];

    if (has_draw (step->value) || has_draw (step->limit) || plan_draws (step->body) ||
        plan_draws (step->otherwise))
      return TRUE;
    for (guint c = 0; c < step->n_calls; c++)
      if (call_draws (&step->calls[c]))
        return TRUE;
  }
  return FALSE;
}

gboolean
imm_instance_draws (const ImmInstance *self)
{
  const ImmModel *model = self->model;
  const ImmAtomic *atomic = &model->atomic;
  Walk walk = { self, 0 };

  for (guint i = 0; i < model->n_variables; i++)
    if (function_draws (walk, model->variables[i].initial))
      return TRUE;
  if (model->kind == IMM_MODEL_SPACE)
    return function_draws (walk, model->space.init) || function_draws (walk, model->space.rule);
  if (model->kind == IMM_MODEL_ATOMIC)
    return function_draws (walk, atomic->init) || function_draws (walk, atomic->external) ||
           function_draws (walk, atomic->internal) || function_draws (walk, atomic->confluent);
  for (guint i = 0; i < imm_instance_count_children (self); i++)
    if (imm_instance_draws (imm_instance_get_child (self, i)))
      return TRUE;
  return plan_draws (model->coupled.plan);
}

gboolean
imm_instance_arguments_draw (const ImmInstance *self)
{
  return self->origin->call != NULL && call_draws (self->origin->call);
}
