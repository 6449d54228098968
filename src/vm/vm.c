#include "vm/machine.h"

static void
free_chunk (gpointer data)
{
  ImmChunk *chunk = data;

  g_free (chunk->code);
  g_free (chunk);
}

ImmVm *
imm_vm_new (const ImmProgram *program)
{
  ImmVm *self = g_new0 (ImmVm, 1);
  guint n_globals = program->globals->len;

  self->program = imm_program_ref (program);
  self->constants = g_array_new (FALSE, TRUE, sizeof (ImmValue));
  g_array_set_size (self->constants, n_globals);
  imm_vm_set_bank (self, IMM_BANK_CONSTANTS, self->constants->data);
  self->literals = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_object_unref);
  self->is_evaluated = g_new0 (bool, n_globals);
  self->interruptions = g_array_new (FALSE, FALSE, sizeof (ImmInterruption));
  for (gsize i = 0; i < G_N_ELEMENTS (self->chunks); i++)
    self->chunks[i] = g_hash_table_new_full (NULL, NULL, NULL, free_chunk);
  self->behaviours = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  return self;
}

void
imm_vm_free (ImmVm *self)
{
  if (!self)
    return;
  for (guint i = 0; i < self->program->globals->len; i++) {
    const ImmFunction *global = self->program->globals->pdata[i];

    imm_value_unref (global->result, g_array_index (self->constants, ImmValue, i));
  }
  imm_vm_free (self->inner);
  g_hash_table_unref (self->behaviours);
  for (gsize i = 0; i < G_N_ELEMENTS (self->chunks); i++)
    g_hash_table_unref (self->chunks[i]);
  g_array_unref (self->interruptions);
  g_free (self->is_evaluated);
  g_ptr_array_unref (self->literals);
  g_array_unref (self->constants);
  g_free (self->frames);
  g_free (self->stack);
  imm_program_unref (self->program);
  g_free (self->runtime.bag_index);
  g_free (self->runtime.sorted_bag);
  g_free (self);
}

ImmChunk *
imm_vm_get_chunk (ImmVm *self, const ImmFunction *function, gboolean is_traced)
{
  ImmChunk *chunk = g_hash_table_lookup (self->chunks[is_traced], function);

  if (!chunk) {
    chunk = g_new (ImmChunk, 1);
    *chunk = (ImmChunk){ .function = function, .is_traced = is_traced };
    g_hash_table_insert (self->chunks[is_traced], (gpointer) function, chunk);
  }
  return chunk;
}

void
imm_vm_reserve_stack (ImmVm *self, gsize n_values)
{
  if (n_values <= self->stack_size)
    return;

  guintptr old = (guintptr) self->stack;

  self->stack_size = 2 * n_values;
  self->stack = g_renew (ImmValue, self->stack, self->stack_size);
  self->banks[IMM_BANK_REGISTERS] += (guintptr) self->stack - old;
}

void
imm_vm_begin_interruption (ImmVm *self)
{
  ImmContext *context = self->runtime.context;
  ImmInterruption interruption = { self->runtime.budget, context->limits, context->notes };
  ImmLimits limits = *context->limits;

  limits.iterations = MAX (limits.iterations, imm_default_limits.iterations);
  limits.recursion = MAX (limits.recursion, imm_default_limits.recursion);
  self->global_limits = limits;
  g_array_append_val (self->interruptions, interruption);
  context->limits = &self->global_limits;
  /* A constant belongs to no component, and each engine works it out when it first needs it. */
  context->notes = NULL;
  imm_runtime_begin (&self->runtime, context);
}

void
imm_vm_end_interruption (ImmVm *self)
{
  guint last = self->interruptions->len - 1;
  ImmInterruption interruption = g_array_index (self->interruptions, ImmInterruption, last);

  self->runtime.budget = interruption.budget;
  self->runtime.context->limits = interruption.limits;
  self->runtime.context->notes = interruption.notes;
  g_array_set_size (self->interruptions, last);
}

static inline gboolean
run_function (ImmVm *self, const ImmFunction *function, ImmState *state, const ImmValue *arguments,
              ImmValue *result)
{
  const ImmContext *context = self->runtime.context;
  gboolean is_traced = context->on_statement != NULL;
  ImmChunk *chunk = self->last_called;

  if (!chunk || chunk->function != function || chunk->is_traced != is_traced) {
    chunk = self->last_called = imm_vm_get_chunk (self, function, is_traced);
    if (!chunk->code)
      imm_vm_compile (self, chunk);
  }
  if (context->cell) {
    imm_vm_set_bank (self, IMM_BANK_CELL, context->cell);
    imm_vm_set_bank (self, IMM_BANK_NEIGHBOURS, context->cell->neighbours);
  }
  if (!imm_vm_execute (self, chunk, state, arguments))
    return FALSE;
  if (result)
    *result = self->result;
  else
    imm_value_unref (function->result, self->result);
  return TRUE;
}

gboolean
imm_vm_call (ImmVm *self, const ImmFunction *function, ImmState *state, ImmContext *context,
             const ImmValue *arguments, ImmValue *result)
{
  imm_runtime_begin (&self->runtime, context);
  return run_function (self, function, state, arguments, result);
}

gboolean
imm_vm_resume (ImmVm *self, ImmRuntime *runtime, const ImmFunction *function, ImmState *state,
               const ImmValue *arguments, ImmValue *result)
{
  /* The caller's indices of the bag are borrowed, and go back with the rest. */
  guint32 *own_index = self->runtime.bag_index;
  guint64 *own_sorted = self->runtime.sorted_bag;

  self->runtime = *runtime;

  gboolean succeeded = run_function (self, function, state, arguments, result);

  *runtime = self->runtime;
  self->runtime.bag_index = own_index;
  self->runtime.sorted_bag = own_sorted;
  self->runtime.n_indexed_ports = self->runtime.n_sorted = 0;
  return succeeded;
}

gboolean
imm_vm_get_global (ImmVm *self, guint index, ImmContext *context, ImmValue *value)
{
  if (!self->is_evaluated[index]) {
    self->runtime.context = context;
    imm_vm_begin_interruption (self);
    if (!run_function (self, self->program->globals->pdata[index], NULL, NULL, value))
      return FALSE;
    imm_vm_end_interruption (self);
    g_array_index (self->constants, ImmValue, index) = *value;
    self->is_evaluated[index] = true;
  }
  *value = g_array_index (self->constants, ImmValue, index);
  return TRUE;
}

gboolean
imm_vm_evaluate (ImmVm *self, const ImmFunction *function, const ImmValue *parameters,
                 ImmValue *result, ImmDiagnostics *diagnostics)
{
  ImmState state = { .sigma = IMM_TIME_NEVER, .parameters = parameters };
  ImmContext context = { .resolution = self->program->resolution, .limits = &imm_default_limits };
  gboolean succeeded = imm_vm_call (self, function, &state, &context, NULL, result);

  if (!succeeded && diagnostics)
    imm_diagnostics_add (diagnostics, IMM_SEVERITY_ERROR, context.fault.span,
                         context.fault.message);
  imm_context_clear (&context);
  return succeeded;
}

ImmRuntime *
imm_vm_get_runtime (ImmVm *self)
{
  return &self->runtime;
}
