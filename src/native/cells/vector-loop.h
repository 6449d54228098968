/* Writes a stepped rule as an ImmCellSweep: a loop without branches, which the C compiler turns
 * into vector code. */
#pragma once

#include "native/cells/cell-plan.h"
#include "native/writer.h"

/* Each appends an ImmCellSweep, called `sweep` or `compact_sweep`, or gives FALSE and appends
 * nothing. */

/* FALSE if every rule needs what vector code cannot do. */
gboolean imm_sweep_write (ImmWriter *writer, const ImmProgram *program, const ImmModel *model,
                          const ImmCellPlan *plan, GString *out);
/* For the compact plan, with int parameters taken to be small as well. FALSE also if that would
 * be the same function. */
gboolean imm_sweep_write_compact (ImmWriter *writer, const ImmProgram *program,
                                  const ImmModel *model, GString *out);
