/* The names that the language provides, for the checker, completion and help. */
#pragma once

#include "lang/code.h"

typedef enum {
  IMM_BUILTIN_VALUE,
  IMM_BUILTIN_FUNCTION,
  IMM_BUILTIN_METHOD,
} ImmBuiltinKind;

/* Where a name is in reach. */
typedef enum {
  IMM_REACH_ANYWHERE,
  IMM_REACH_ATOMIC,
  IMM_REACH_SPACE,
  IMM_REACH_BEHAVIOUR, /* atomic models and spaces */
} ImmReach;

typedef struct {
  const char *name;
  ImmBuiltinKind kind;
  ImmReach reach;
  const char *signature; /* as help shows it */
  const char *help;      /* pass it through _() */
  /* For a function that is just one operation: a letter for the type of each argument, ">", and
   * one for the result. They are b, i, r, and w for list<real>. NULL for all others. */
  const char *types;
  ImmOp op;
} ImmBuiltin;

/* Ends with a NULL name. */
extern const ImmBuiltin imm_builtins[];

const ImmBuiltin *imm_builtin_find (const char *name, ImmBuiltinKind kind);
