#include "dashboard/parameter-use.h"

/* A search gives up after so many steps, which also ends it in code that recurses. */
#define MOST_STEPS 20000

typedef struct {
  guint n_steps;
  gboolean at_start;
  gboolean later;
} Search;

static gboolean reads (Search *self, const ImmFunction *function, int parameter);
static void follow (Search *self, const ImmModel *model, int parameter);

static gboolean
goes_on (Search *self)
{
  self->later |= ++self->n_steps > MOST_STEPS;
  return !self->later;
}

static gboolean
expression_reads (Search *self, const ImmExpr *expr, int parameter)
{
  if (expr == NULL || !goes_on (self))
    return FALSE;
  for (guint i = 0; i < expr->n_operands; i++)
    if (expression_reads (self, expr->operands[i], parameter))
      return TRUE;
  if (expr->kind == IMM_EXPR_CALL)
    return expr->function->model != NULL && reads (self, expr->function, parameter);
  return expr->kind == IMM_EXPR_PARAMETER && expr->index == parameter;
}

static gboolean
block_reads (Search *self, ImmBlock block, int parameter)
{
  for (guint i = 0; i < block.length && goes_on (self); i++) {
    const ImmStmt *statement = block.statements[i];

    if (expression_reads (self, statement->target, parameter) ||
        expression_reads (self, statement->value, parameter) ||
        expression_reads (self, statement->limit, parameter) ||
        block_reads (self, statement->body, parameter) ||
        block_reads (self, statement->otherwise, parameter))
      return TRUE;
  }
  return FALSE;
}

static gboolean
reads (Search *self, const ImmFunction *function, int parameter)
{
  return function != NULL && block_reads (self, function->body, parameter);
}

static void
note_later (Search *self, const ImmFunction *const *functions, guint count, int parameter)
{
  for (guint i = 0; i < count; i++)
    if (reads (self, functions[i], parameter))
      self->later = TRUE;
}

static void
follow_call (Search *self, const ImmPlanStep *step, const ImmModelCall *call, int parameter)
{
  for (guint i = 0; i < call->model->n_declared_parameters; i++) {
    if (reads (self, call->arguments[i], parameter)) {
      /* A component that comes and goes starts more than once. */
      self->later |= step->condition != NULL;
      follow (self, call->model, (int) i);
    }
  }
}

static void
follow_plan (Search *self, ImmPlan plan, int parameter)
{
  for (guint i = 0; i < plan.length && goes_on (self); i++) {
    const ImmPlanStep *step = plan.steps[i];
    const ImmFunction *others[] = { step->value, step->limit, step->filter,
                                    step->condition != NULL ? step->condition->holds : NULL };

    note_later (self, others, G_N_ELEMENTS (others), parameter);
    for (guint j = 0; j < step->n_ends; j++)
      note_later (self, &step->ends[j].translation, 1, parameter);
    for (guint j = 0; j < step->n_calls; j++)
      follow_call (self, step, &step->calls[j], parameter);
    follow_plan (self, step->body, parameter);
    follow_plan (self, step->otherwise, parameter);
  }
}

static void
follow_atomic (Search *self, const ImmAtomic *atomic, int parameter)
{
  const ImmFunction *blocks[] = { atomic->external, atomic->internal, atomic->output,
                                  atomic->confluent };

  self->at_start |= reads (self, atomic->init, parameter);
  note_later (self, blocks, G_N_ELEMENTS (blocks), parameter);
}

static void
follow_space (Search *self, const ImmSpace *space, int parameter)
{
  const ImmFunction *blocks[] = { space->rule, space->border_rule, space->step, space->delay,
                                  space->cell_size };

  self->at_start |= reads (self, space->init, parameter);
  for (guint i = 0; i < space->n_paints; i++)
    self->at_start |= reads (self, space->paints[i].value, parameter);
  note_later (self, blocks, G_N_ELEMENTS (blocks), parameter);
}

static void
follow (Search *self, const ImmModel *model, int parameter)
{
  for (guint i = (guint) parameter + 1; i < model->n_parameters && goes_on (self); i++)
    if (reads (self, model->parameters[i].value, parameter))
      follow (self, model, (int) i);
  for (guint i = 0; i < model->n_variables && goes_on (self); i++) {
    const ImmVariable *variable = &model->variables[i];

    self->at_start |= reads (self, variable->initial, parameter);
    note_later (self, &variable->quantum, 1, parameter);
    /* Beyond its border, a space has the initial values. */
    if (model->kind == IMM_MODEL_SPACE)
      note_later (self, &variable->initial, 1, parameter);
  }
  if (model->kind == IMM_MODEL_ATOMIC)
    follow_atomic (self, &model->atomic, parameter);
  else if (model->kind == IMM_MODEL_SPACE)
    follow_space (self, &model->space, parameter);
  else
    follow_plan (self, model->coupled.plan, parameter);
}

gboolean
imm_parameter_is_read_only_at_start (const ImmInstance *instance, const char *name)
{
  int parameter = imm_model_find_parameter (instance->model, name);
  Search search = { .later = imm_instance_find_condition (instance) != NULL };

  if (parameter >= 0)
    follow (&search, instance->model, parameter);
  return search.at_start && !search.later;
}
