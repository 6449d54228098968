/* What the simulator and generated code hand each other. Both compile this text. */
#ifndef IMM_SUPPORT_H
#define IMM_SUPPORT_H

/* A place in the model that generated code knows by number: one that can fail, or needs a type or
 * a text. No text of the model's has to pass through the C compiler. */
typedef struct {
  ImmOperation operation;
  const ImmExpr *expr;
  const ImmSpan *span;
  const ImmFunction *block;
  ImmValue value; /* of a text literal, or of a global once it is known */
  bool is_known;
} ImmSite;

typedef struct {
  ImmModelBehaviour base;
  ImmNative *run;
} ImmNativeBehaviour;

struct ImmNative {
  ImmRuntime runtime;
  uintptr_t stack_floor;
  ImmVm *vm; /* evaluates the globals, and takes over what is too deep or too large for C */
  ImmNativeCode *code;
  ImmNativeBehaviour *behaviours;
  ImmSite sites[];
};

/* Filled in when the code is loaded. The C compiler cannot see through it to the mathematical
 * functions, which it would otherwise work out itself with other last bits. */
typedef struct {
  int (*refuel) (ImmRuntime *, const ImmSpan *);
  int (*unshare) (ImmRuntime *, const ImmExpr *, ImmValue *);
  void (*settle) (const ImmList *);
  int (*refuse) (ImmRuntime *, const ImmExpr *, const ImmValue *);
  int (*refuse_duration) (ImmRuntime *, const ImmSpan *, double);
  int (*refuse_unset_sigma) (ImmRuntime *, const ImmFunction *);
  int (*fail) (ImmRuntime *, const ImmSpan *, ImmValue);
  ImmValue *(*reach_entry) (ImmRuntime *, const ImmExpr *, ImmValue *, ImmValue, bool);
  int (*draw) (ImmRuntime *, const ImmExpr *, ImmRandom *, const ImmValue *, ImmValue *);
  int (*read_random) (ImmVm *, ImmRuntime *, ImmValue, ImmRandom *, ImmValue *);
  int (*evaluate_global) (ImmNative *, ImmSite *);
  int (*interpret) (ImmNative *, const ImmFunction *, ImmState *, ImmContext *, const ImmValue *,
                    ImmValue *);
  int (*time_from_large_real) (double, int64_t, ImmTime *);
  uint32_t (*find_input) (ImmRuntime *, uint32_t, uint32_t);
  int64_t (*count_inputs) (ImmRuntime *, uint32_t);
  uint32_t (*find_member_input) (ImmRuntime *, int64_t, int64_t, int64_t);
  void (*destroy) (ImmObject *);
  int (*grow_outbox) (ImmContext *);
  const ImmLibmFunction *libm; /* by ImmOp */
} ImmSupport;

#endif
