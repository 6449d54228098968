/* Checked code, as the engines receive it: names are resolved, every expression has its type, and
 * conversions, default arguments and compound assignments are spelled out. Operands are evaluated
 * from first to last. */
#pragma once

#include "base/source.h"
#include "base/value.h"

typedef struct ImmModel ImmModel;
typedef struct ImmFunction ImmFunction;
typedef struct ImmExpr ImmExpr;
typedef struct ImmStmt ImmStmt;

/* Where an operation serves several types, its operands have the same one. */
typedef enum {
#define OPERATION(op, ...) op,
#include "lang/operation-table.h"
  IMM_N_OPS
} ImmOp;

typedef enum {
  IMM_EXPR_CONSTANT,  /* `constant`: a bool, int, real or enum member */
  IMM_EXPR_TEXT,      /* `text` */
  IMM_EXPR_GLOBAL,    /* ImmProgram.globals[index] */
  IMM_EXPR_PARAMETER, /* ImmModel.parameters[index] */
  IMM_EXPR_VARIABLE,  /* ImmModel.variables[index]; in a space, the cell's working value */
  IMM_EXPR_LOCAL,     /* ImmFunction.locals[index] */
  IMM_EXPR_PHASE,
  IMM_EXPR_SIGMA,
  IMM_EXPR_ELAPSED,
  IMM_EXPR_NOW,
  IMM_EXPR_WARMUP,
  IMM_EXPR_WARMING_UP,
  IMM_EXPR_BAG,      /* input `index` as a list; never a signal */
  IMM_EXPR_BAG_SIZE, /* how many values input `index` holds */

  IMM_EXPR_COORDINATE, /* along axis `index` */
  IMM_EXPR_EXTENT,     /* along axis `index` */
  IMM_EXPR_CELL_SIZE,
  IMM_EXPR_NEIGHBOUR, /* direction: that neighbour's variable `index`, or a flow's arrivals */
  IMM_EXPR_OUTFLOW,   /* direction: what flow `index` is set to send that way */
  IMM_EXPR_INSIDE,    /* direction */

  IMM_EXPR_FIELD,  /* record: its field `index` */
  IMM_EXPR_ITEM,   /* list, position */
  IMM_EXPR_ENTRY,  /* map, key */
  IMM_EXPR_RECORD, /* every field */
  IMM_EXPR_LIST,   /* the items */
  IMM_EXPR_MAP,    /* key, value, key, value… */

  IMM_EXPR_OPERATION, /* `op` */
  IMM_EXPR_CALL,      /* `function`, with every argument */
  IMM_EXPR_AND,       /* these three evaluate only what they need */
  IMM_EXPR_OR,
  IMM_EXPR_CHOICE, /* condition, then, otherwise */

  /* Folds its operand over the directions in order, with local `index` as the direction. `op` is
   * ADD (from the first value on), MIN or MAX, or for bools BIT_OR (any) or BIT_AND (all). Every
   * direction is evaluated. count (c) is an ADD of TO_INT (c). */
  IMM_EXPR_GATHER,
  /* The same fold over a list operand. ADD, BIT_OR and BIT_AND of an empty list give their neutral
   * value, MIN and MAX an error. ADD of bools counts the true ones. */
  IMM_EXPR_FOLD,
} ImmExprKind;

/* What table () has read. Threads share it, so its objects are only ever cloned. */
typedef struct {
  gsize n_rows;
  guint n_columns;
  const guint *fields;   /* of the record, one for each column */
  const ImmValue *cells; /* row by row */
} ImmDataTable;

/* The `index` of the draw that gives an IMM_SEEDED operation the key of its stream. */
#define IMM_DRAW_OF_KEY 1

struct ImmExpr {
  ImmExprKind kind;
  ImmOp op;
  const ImmType *type;
  ImmSpan span;
  int index;
  guint n_operands;
  const ImmExpr *const *operands;
  union {
    ImmValue constant;
    const char *text;
    const ImmFunction *function;
    const ImmDataTable *table; /* of IMM_OP_TABLE */
  };
};

typedef struct {
  const ImmStmt *const *statements;
  guint length;
} ImmBlock;

typedef enum {
  /* target = value, the value evaluated first. A target is a place: a LOCAL, VARIABLE or OUTFLOW, a
   * FIELD, ITEM or ENTRY of a place, PHASE or SIGMA. Only a last ENTRY may be a new key. `let` is
   * an assignment to a LOCAL. */
  IMM_STMT_ASSIGN,
  IMM_STMT_EVALUATE,  /* value, whose result is dropped */
  IMM_STMT_IF,        /* value, body, otherwise */
  IMM_STMT_WHILE,     /* value, body */
  IMM_STMT_FOR_RANGE, /* `local` from value up to limit, both evaluated once; body cannot assign it.
                       * `for d in dirs` arrives as this. */
  IMM_STMT_FOR_LIST,  /* `local` over a copy of value; body */
  /* body for each value at input `index`, in `local` unless that is -1. For an array, value is the
   * number of its first member, limit its size, and target the LOCAL for the index, or NULL. */
  IMM_STMT_ON,
  IMM_STMT_BREAK, /* these two also apply to ON */
  IMM_STMT_CONTINUE,
  IMM_STMT_RETURN,           /* value, or NULL */
  IMM_STMT_HOLD,             /* the phase is value and sigma is limit; also `passivate` */
  IMM_STMT_SUBTRACT_ELAPSED, /* sigma = sigma - e, exactly, in ticks */
  /* value (NULL for a signal) on output `index`. For an array, limit is an IMM_OP_MEMBER_PORT,
   * which is evaluated first. */
  IMM_STMT_SEND,
  IMM_STMT_PUBLISH,      /* tells the neighbours of var `index`, even if it is unchanged */
  IMM_STMT_FAIL,         /* a run-time error whose message is the text `value` */
  IMM_STMT_RUN_INTERNAL, /* in confluent: the whole internal transition; e is 0 afterwards */
  IMM_STMT_RUN_EXTERNAL, /* in confluent: the whole external one, which leaves sigma set */
} ImmStmtKind;

struct ImmStmt {
  ImmStmtKind kind;
  ImmSpan span;
  int index;
  int local;
  const ImmExpr *target;
  const ImmExpr *value;
  const ImmExpr *limit;
  /* For an ASSIGN that adds to its own text: an APPEND or PREPEND that does the same without a
   * copy, provided that its second operand changes nothing. Otherwise NULL. */
  const ImmExpr *in_place;
  ImmBlock body;
  ImmBlock otherwise;
  gboolean is_assertion; /* an IF that only fails, which is no part of what the model means */
};

/* What a function can do, itself or through those it calls. */
typedef enum {
  IMM_EFFECT_CHANGES_STATE = 1 << 0, /* a variable, the phase, sigma or an outflow */
  IMM_EFFECT_SETS_SIGMA = 1 << 1,
  IMM_EFFECT_DRAWS = 1 << 2,
  IMM_EFFECT_SENDS = 1 << 3,
  IMM_EFFECT_READS_STATE = 1 << 4, /* a variable, the phase or sigma */
  IMM_EFFECT_READS_NOW = 1 << 5,
  IMM_EFFECT_READS_ELAPSED = 1 << 6,
  IMM_EFFECT_READS_INPUTS = 1 << 7,
  IMM_EFFECT_READS_NEIGHBOURS = 1 << 8, /* also touches outflows, or publishes */
  IMM_EFFECT_READS_PLACE = 1 << 9,      /* a coordinate, an extent, the cell size or inside () */
  IMM_EFFECT_NOTES = 1 << 10,           /* prints or warns */
  IMM_EFFECT_READS_WARMUP = 1 << 15,
} ImmEffects;

/* The one unit that engines run. Blocks, and single expressions such as a default value, are
 * functions too. One with a result never falls off its end. */
struct ImmFunction {
  const char *name;
  ImmSpan span;          /* its name or keyword, or the expression */
  const ImmModel *model; /* whose parameters and variables it may use, or NULL */
  const ImmType *result;
  const ImmField *locals; /* the arguments first; each `let` has a slot of its own */
  guint n_locals;
  guint n_arguments;
  ImmBlock body;
  ImmEffects effects;
  gboolean is_offset; /* it gives the direction at the offset that its arguments make */
};
