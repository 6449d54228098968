/* The bytecode interpreter. It compiles each function when it is first needed. One interpreter
 * serves one thread at a time, and several can share a program. */
#pragma once

#include "lang/program.h"
#include "vm/runtime.h"

typedef struct ImmVm ImmVm;

/* The program must have no errors. */
ImmVm *imm_vm_new (const ImmProgram *program);
void imm_vm_free (ImmVm *self);
ImmRuntime *imm_vm_get_runtime (ImmVm *self);

/* Runs one function with a fresh allowance of iterations. `state` may be NULL for a function of no
 * model that draws nothing. The arguments are borrowed, and the caller owns the result. */
gboolean imm_vm_call (ImmVm *self, const ImmFunction *function, ImmState *state,
                      ImmContext *context, const ImmValue *arguments, ImmValue *result);

/* Evaluates a function without arguments, outside a run and under the default limits.
 * `parameters` are those of its model, if it has one. */
gboolean imm_vm_evaluate (ImmVm *self, const ImmFunction *function, const ImmValue *parameters,
                          ImmValue *result, ImmDiagnostics *diagnostics);

/* Runs a function for native code, under that code's budget. */
gboolean imm_vm_resume (ImmVm *self, ImmRuntime *runtime, const ImmFunction *function,
                        ImmState *state, const ImmValue *arguments, ImmValue *result);

/* Evaluates the argument that a `random` parameter holds, under the budget of `runtime`. */
gboolean imm_vm_read_random (ImmVm *self, ImmRuntime *runtime, ImmValue parameter,
                             ImmRandom *random, ImmValue *result);

/* Lends the value of a top-level constant, which is evaluated the first time. */
gboolean imm_vm_get_global (ImmVm *self, guint index, ImmContext *context, ImmValue *value);

/* The behaviour of an atomic model, which the interpreter owns. */
const ImmBehaviour *imm_vm_get_behaviour (ImmVm *self, const ImmModel *model);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmVm, imm_vm_free)
