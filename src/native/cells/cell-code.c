#include "native/cells/cell-code.h"

#include <glib/gi18n.h>

struct ImmCellCode {
  ImmCellLoops loops;
};

char *
imm_cell_code_write (const ImmProgram *program, const ImmModel *model)
{
  return g_strdup ("");
}

ImmCellCode *
imm_cell_code_new (const ImmProgram *program, const ImmModel *model, GCancellable *cancellable,
                   GError **error)
{
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                       _ ("Spaces cannot be compiled yet."));
  return NULL;
}

ImmCellCode *
imm_cell_code_ref (ImmCellCode *self)
{
  return g_atomic_rc_box_acquire (self);
}

void
imm_cell_code_unref (ImmCellCode *self)
{
  g_atomic_rc_box_release (self);
}

const ImmCellLoops *
imm_cell_code_get_loops (const ImmCellCode *self)
{
  return &self->loops;
}
