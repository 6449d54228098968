/* Writes one self-contained C file for checked code. The file opens with the *.embed.h files of
 * base, vm and this folder, whose helpers appended text may use too. */
#pragma once

#include "lang/program.h"

typedef struct ImmWriter ImmWriter;

/* The program must have no errors. A writer serves one thread at a time. */
ImmWriter *imm_writer_new (const ImmProgram *program);
void imm_writer_free (ImmWriter *self);

/* An atomic model, for imm_native_get_behaviour (). Adding anything twice does no harm. */
void imm_writer_add_model (ImmWriter *self, const ImmModel *model);
/* Any function, for imm_native_call (). */
void imm_writer_add_callable (ImmWriter *self, const ImmFunction *function);

/* Writes a function and those that it calls, for appended text to call. Gives its name:
 *
 *   static inline bool NAME (ImmNative *run, ImmState *state, ImmContext *context,
 *                            each argument as int64_t, double or a borrowed ImmValue,
 *                            ImmValue *result unless it has none);
 *
 * If it can fail, call imm_begin (run, the run's context) first; faults and sent values go there.
 * The `context` passed may be a local one with only now, elapsed, resolution, sigma_set and cell,
 * so that the C compiler can keep it, the cell and the state in registers. */
const char *imm_writer_add_function (ImmWriter *self, const ImmFunction *function);
/* A cell's code that sends counts as failing. Other code has no checks and burns no fuel, and uses
 * `run` only for text literals. */
gboolean imm_writer_can_fail (ImmWriter *self, const ImmFunction *function);

/* C of the caller's own, placed after all functions. What is not static can be looked up. */
void imm_writer_append (ImmWriter *self, const char *c_text);

/* The value of a scalar constant or global, if it is known before the run. */
gboolean imm_writer_get_constant (ImmWriter *self, const ImmExpr *expr, ImmValue *value);
/* The writer owns the texts that these two give. */
const char *imm_writer_spell_constant (ImmWriter *self, const ImmType *type, ImmValue value);
/* An operation on one or two scalars of type `operand`, given as C without side effects; `b` may be
 * NULL. It checks no divisor and no range. NULL for the draws and for operations on objects. */
const char *imm_writer_spell_operation (ImmWriter *self, ImmOp op, const ImmType *operand,
                                        const char *a, const char *b);

/* The whole file. */
char *imm_writer_format (const ImmWriter *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmWriter, imm_writer_free)
