/* Turns a stepped rule into terms by running it on symbols. Calls are inlined, loops over
 * directions and other constant ranges are unrolled, and both arms of an `if` are computed, with
 * the condition choosing between their results. */
#pragma once

#include "native/cells/algebra.h"
#include "native/cells/cell-plan.h"

typedef struct {
  ImmAlgebra algebra;
  ImmWriter *writer;
  const ImmProgram *program;
  const ImmModel *model;
  const ImmCellPlan *plan;
  /* ImmTerm: per plane the value that the rule is working on, and after those the locals. */
  GPtrArray *values;

  /*< private >*/
  const ImmFunction *function;
  guint frame;      /* where its locals start; its result comes just before */
  GPtrArray *jumps; /* the paths that have left by `break`, `continue` or `return` */
  guint effort;
  guint depth;
  gboolean has_given_up;
} ImmFlattener;

void imm_flattener_init (ImmFlattener *self, ImmWriter *writer, const ImmProgram *program,
                         const ImmModel *model, const ImmCellPlan *plan,
                         gboolean assumes_small_parameters);
void imm_flattener_clear (ImmFlattener *self);

/* Runs a block for the cells where the condition holds, and gives its result. */
ImmTerm *imm_flattener_run (ImmFlattener *self, const ImmFunction *block, ImmTerm *condition);
/* FALSE once it has met what vector code cannot do, after which the terms mean nothing. */
gboolean imm_flattener_has_succeeded (const ImmFlattener *self);

/* The cell's own value on the committed side of a plane. */
ImmTerm *imm_flattener_load (ImmFlattener *self, int plane);
/* A row of a plane from the box's first column on; `side` is "now" or "next". */
ImmTerm *imm_flattener_point (ImmFlattener *self, const char *side, int plane,
                              const ImmCellDirection *toward);
