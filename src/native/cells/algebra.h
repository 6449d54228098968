/* The language's operations on terms. What would be a run-time error is only noted, as a reason to
 * hand the box to the ordinary code; so is a value that is too large for the quick way of doing
 * an operation. */
#pragma once

#include "lang/code.h"
#include "native/cells/term.h"

typedef struct {
  ImmTerms *terms;
  ImmTerm *reached;     /* whether the cell's rule gets to the code at hand */
  ImmTerm *refused;     /* whether the cell needs the ordinary code */
  ImmTerm *box_refused; /* the same, for reasons that hold for every cell */
  gboolean assumes_small_parameters;
  gboolean has_assumed; /* that something was small */
  gboolean may_guess;   /* what only usually holds, since other vector code stands behind this */
  gboolean has_guessed;
} ImmAlgebra;

/* Both take a truth, or an int from 0 to 1. */
ImmTerm *imm_algebra_to_truth (ImmAlgebra *self, ImmTerm *term);
ImmTerm *imm_algebra_to_int (ImmAlgebra *self, ImmTerm *term);
ImmTerm *imm_algebra_not (ImmAlgebra *self, ImmTerm *a);
ImmTerm *imm_algebra_and (ImmAlgebra *self, ImmTerm *a, ImmTerm *b);
ImmTerm *imm_algebra_or (ImmAlgebra *self, ImmTerm *a, ImmTerm *b);
ImmTerm *imm_algebra_select (ImmAlgebra *self, ImmTerm *condition, ImmTerm *a, ImmTerm *b);
/* Takes an operation from EQUAL to GREATER_EQUAL. */
ImmTerm *imm_algebra_compare (ImmAlgebra *self, ImmOp op, ImmTerm *a, ImmTerm *b);

/* Notes that where this code is reached, the condition must hold. */
void imm_algebra_require (ImmAlgebra *self, ImmTerm *condition);
/* The int, required to be within a range. */
ImmTerm *imm_algebra_confine (ImmAlgebra *self, ImmTerm *term, ImmRange range);

/* NULL for what vector code cannot do. `b` is NULL for an operation on one value. */
ImmTerm *imm_algebra_apply (ImmAlgebra *self, ImmOp op, ImmTerm *a, ImmTerm *b);
/* The same for a draw that takes one position of a stream. */
ImmTerm *imm_algebra_draw (ImmAlgebra *self, ImmOp op, ImmTerm *key, ImmTerm *counter, ImmTerm *a,
                           ImmTerm *b);
