/* Reading a parameter that draws. */
#include <glib/gi18n.h>

#include "vm/instruction-set.h"

/* Each formula that reads another takes an interpreter and some of the C stack. */
#define DEEPEST_FORMULA 200

static gboolean
evaluate_formula (ImmVm *self, ImmRuntime *runtime, const ImmRecord *record, ImmRandom *random,
                  ImmValue *result)
{
  const ImmFunction *formula = record->type->argument->formula;
  const ImmValue *arguments = record->fields + IMM_RANDOM_FIRST_VALUE;
  ImmState state = { .parameters = arguments + formula->n_arguments, .random = *random };
  ImmContext *context = runtime->context;
  ImmStatementHook hook = context->on_statement;
  gboolean succeeded;

  if (self->depth == DEEPEST_FORMULA)
    return imm_context_fail (context, formula->span,
                             _ ("More than %d random parameters are built on one another here."),
                             DEEPEST_FORMULA);
  if (!self->inner) {
    self->inner = imm_vm_new (self->program);
    self->inner->depth = self->depth + 1;
  }
  /* The hook would take this state for the component's. */
  context->on_statement = NULL;
  succeeded = imm_vm_resume (self->inner, runtime, formula, &state, arguments, result);
  context->on_statement = hook;
  *random = state.random;
  return succeeded;
}

gboolean
imm_vm_read_random (ImmVm *self, ImmRuntime *runtime, ImmValue parameter, ImmRandom *random,
                    ImmValue *result)
{
  const ImmRecord *record = parameter.record;
  const ImmValue *values = record->fields + IMM_RANDOM_FIRST_VALUE;

  switch (record->fields[IMM_RANDOM_FORM].integer) {
  case IMM_RANDOM_FIXED:
    *result = imm_value_ref (record->type->drawn, values[0]);
    return TRUE;
  case IMM_RANDOM_FORMULA:
    return evaluate_formula (self, runtime, record, random, result);
  default:
    return imm_runtime_draw (runtime, record->type->argument->draw, random, values, result);
  }
}

IMM_HANDLER (imm_do_read_random)
{
  ImmValue value;

  if (!imm_vm_read_random (vm, &vm->runtime, IMM_SLOT (b), &vm->state->random, &value))
    return NULL;
  if (imm_type_is_object (at->expr->type))
    imm_replace (&IMM_SLOT (a), value);
  else
    IMM_SLOT (a) = value;
  return at + 1;
}
