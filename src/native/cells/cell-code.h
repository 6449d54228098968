/* A space's blocks as machine code. It depends on the model alone, not on its parameters or size,
 * and can be shared between runs and threads. */
#pragma once

#include <gio/gio.h>

#include "native/cells/cell-plan.h"
#include "native/native.h"

typedef struct ImmCellCode ImmCellCode;

/* The C that is compiled for a space. */
char *imm_cell_code_write (const ImmProgram *program, const ImmModel *model);

/* Compiles it, or finds it in the cache. Safe from any thread. */
ImmCellCode *imm_cell_code_new (const ImmProgram *program, const ImmModel *model,
                                GCancellable *cancellable, GError **error);
ImmCellCode *imm_cell_code_ref (ImmCellCode *self);
void imm_cell_code_unref (ImmCellCode *self);

const ImmCellLoops *imm_cell_code_get_loops (const ImmCellCode *self);
/* A new ImmCellFrame.native, for one thread. */
ImmNative *imm_cell_code_start (const ImmCellCode *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmCellCode, imm_cell_code_unref)
