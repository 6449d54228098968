/* The inside of the interpreter: a register machine whose instructions name the function that
 * carries them out. An operand can be in any bank, so `n += 1` on a state variable is a single
 * instruction. Calls push a frame on the heap and never use the C stack.
 *
 * A frame's registers below its base own objects, and are released when it ends, also after an
 * error. Those from the base up hold scalars and borrowed objects. */
#pragma once

#include "vm/runtime.h"
#include "vm/vm.h"

typedef enum {
  IMM_BANK_REGISTERS,
  IMM_BANK_CONSTANTS, /* the program's globals, then literals */
  IMM_BANK_STATE,
  IMM_BANK_PARAMETERS,
  IMM_BANK_CELL,
  IMM_BANK_NEIGHBOURS,
  IMM_BANK_PLACE, /* the slot that the last `reach` instruction found */
  IMM_N_BANKS
} ImmBank;

/* A slot's distance in bytes from the start of its bank, plus the bank's number. */
typedef gint32 ImmOperand;

typedef struct ImmInstruction ImmInstruction;
typedef struct ImmChunk ImmChunk;

/* Gives the next instruction, or NULL once the work has ended or failed. */
typedef const ImmInstruction *ImmHandler (ImmVm *vm, const ImmInstruction *at);

/* As a rule `a` is where the result goes, and `d` is a jump's distance. An object that is stored
 * replaces, and releases, the one that was there. */
struct ImmInstruction {
  ImmHandler *run;
  ImmOperand a, b, c, d;
  union {
    const ImmExpr *expr;
    const ImmSpan *span;
    const ImmFunction *block;
  };
  union {
    ImmOperation operation;
    ImmLibmFunction libm;
    ImmChunk *callee;
    gint64 number;
  };
};

/* The code of one function. Its first registers receive the arguments, borrowed. */
struct ImmChunk {
  const ImmFunction *function;
  gboolean is_traced;   /* it calls the statement hook */
  ImmInstruction *code; /* NULL until it is first run */
  int n_objects;
  int n_scalars;
};

typedef struct {
  const ImmInstruction *call;
  const ImmChunk *chunk;
  gssize base;
} ImmCaller;

/* What the evaluation of a global puts aside. */
typedef struct {
  ImmBudget budget;
  const ImmLimits *limits;
  ImmNoteSink *notes;
} ImmInterruption;

struct ImmVm {
  guintptr
      banks[IMM_N_BANKS]; /* each less its own number, so that adding an operand gives a slot */
  ImmRuntime runtime;
  ImmState *state;
  const ImmChunk *chunk;
  ImmValue result;
  bool has_returned;

  ImmValue *stack;
  gsize stack_size;
  ImmCaller *frames; /* the callers */
  gsize n_frames;
  gsize frames_size;
  GArray *interruptions;
  ImmLimits global_limits;

  ImmProgram *program;
  GArray *constants;     /* ImmValue */
  GPtrArray *literals;   /* the objects among the constants */
  bool *is_evaluated;    /* per global */
  GHashTable *chunks[2]; /* ImmFunction to ImmChunk, plain and traced */
  ImmChunk *last_called;
  GHashTable *behaviours; /* by ImmModel */

  ImmVm *inner; /* evaluates the formulas of random parameters; NULL until there is one */
  guint depth;  /* how many this one is inside */
};

static inline ImmOperand
imm_operand (ImmBank bank, gssize index)
{
  return (ImmOperand) (index * (gssize) sizeof (ImmValue) + bank);
}

static inline ImmBank
imm_operand_get_bank (ImmOperand operand)
{
  return operand & (ImmOperand) (sizeof (ImmValue) - 1);
}

static inline ImmValue *
imm_vm_slot (const ImmVm *self, ImmOperand operand)
{
  return (ImmValue *) (self->banks[imm_operand_get_bank (operand)] + (guintptr) (gssize) operand);
}

static inline void
imm_vm_set_bank (ImmVm *self, ImmBank bank, gconstpointer start)
{
  self->banks[bank] = (guintptr) start - bank;
}

/* Makes a chunk's frame, at `start` in the stack, the current one. */
static inline ImmValue *
imm_vm_open_frame (ImmVm *self, const ImmChunk *chunk, ImmValue *start)
{
  ImmValue *base = start + chunk->n_objects;

  /* Volatile, or these few stores would become a call of memset. */
  for (volatile ImmValue *slot = start; slot < base; slot++)
    slot->object = NULL;
  self->chunk = chunk;
  imm_vm_set_bank (self, IMM_BANK_REGISTERS, base);
  return base;
}

static inline void
imm_vm_close_frame (ImmVm *self)
{
  ImmValue *base = imm_vm_slot (self, 0);

  for (int i = self->chunk->n_objects; i > 0; i--)
    imm_release (base[-i]);
}

ImmChunk *imm_vm_get_chunk (ImmVm *self, const ImmFunction *function, gboolean is_traced);
void imm_vm_compile (ImmVm *self, ImmChunk *chunk);
/* May move the stack. */
void imm_vm_reserve_stack (ImmVm *self, gsize n_values);
/* Around the evaluation of a global, which must not depend on when it happens: it gets a fresh
 * budget, no smaller than the default one. */
void imm_vm_begin_interruption (ImmVm *self);
void imm_vm_end_interruption (ImmVm *self);
/* Closes every frame after an error. */
void imm_vm_unwind (ImmVm *self);

/* Runs a compiled chunk under the budget as it stands, and leaves its result in self->result. */
static inline gboolean
imm_vm_execute (ImmVm *self, const ImmChunk *chunk, ImmState *state, const ImmValue *arguments)
{
  ImmValue *base = imm_vm_open_frame (self, chunk, self->stack);

  for (guint i = 0; arguments && i < chunk->function->n_arguments; i++)
    base[i] = arguments[i];
  self->state = state;
  self->has_returned = false;
  imm_vm_set_bank (self, IMM_BANK_STATE, state);
  imm_vm_set_bank (self, IMM_BANK_PARAMETERS, state ? state->parameters : NULL);
  for (const ImmInstruction *at = chunk->code; at;)
    at = at->run (self, at);
  if (G_UNLIKELY (!self->has_returned))
    imm_vm_unwind (self);
  return self->has_returned;
}
