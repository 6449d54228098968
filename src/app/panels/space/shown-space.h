/* What the lattice, its form and its plots share: the space and the layer on show, the latest
 * picture of them, and the chosen cell.
 *
 * Signals: "space-changed" when the space, its model or the layer is another; "lattice-changed" for
 * each new lattice; "chosen" when the chosen cell is another; "border-wanted" when the user asks
 * for the setting of the border. */
#pragma once

#include "app/editors/apply-edit.h"
#include "draw/lattice/capture.h"

#define IMM_TYPE_SHOWN_SPACE (imm_shown_space_get_type ())
G_DECLARE_FINAL_TYPE (ImmShownSpace, imm_shown_space, IMM, SHOWN_SPACE, GObject)

/* It lives as long as the workbench. */
ImmShownSpace *imm_shown_space_get (ImmWorkbench *workbench);
ImmWorkbench *imm_shown_space_get_workbench (ImmShownSpace *self);

/* Both are NULL unless a space is shown. They belong to the workbench's tree. */
const ImmModel *imm_shown_space_get_model (ImmShownSpace *self);
const ImmLayer *imm_shown_space_get_layer (ImmShownSpace *self);
/* These two are NULL in the same case. */
const char *imm_shown_space_get_path (ImmShownSpace *self);
const char *imm_shown_space_get_layer_name (ImmShownSpace *self);
void imm_shown_space_show_layer (ImmShownSpace *self, const char *name);

ImmShot imm_shown_space_get_shot (ImmShownSpace *self);
void imm_shown_space_set_shot (ImmShownSpace *self, ImmShot shot);
/* NULL until there is one. It may be of an earlier revision of the model. */
const ImmLattice *imm_shown_space_get_lattice (ImmShownSpace *self);

/* The workbench's options with another form, and blocks that suit the space. */
ImmRunOptions imm_shown_space_get_options_for (ImmShownSpace *self, ImmCellForm form);

/* x, y and z, or NULL for none. */
const gint64 *imm_shown_space_get_cell (ImmShownSpace *self);
void imm_shown_space_choose_cell (ImmShownSpace *self, const gint64 *cell);

/* The model to patch, and its program; NULL, after saying so, while the text has errors. */
const ImmModel *imm_shown_space_begin_edit (ImmShownSpace *self, const ImmProgram **program);
/* The same for the size, neighbours, border and timing, whose change may mend errors in the code.
 */
const ImmModel *imm_shown_space_begin_reshaping (ImmShownSpace *self, const ImmProgram **program);
/* Takes the patch over and applies it. With none, it takes the error over and shows it. */
gboolean imm_shown_space_apply (ImmShownSpace *self, ImmPatch *patch, GError **error);
