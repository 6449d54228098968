/* One instance of a space, as atomic components for the kernel: a single one in the fast form, one
 * per block, or one per cell. All that changes during a run is in those components' states. */
#pragma once

#include "base/behaviour.h"
#include "formats/grid.h"
#include "lang/program.h"
#include "native/cells/cell-code.h"

typedef struct ImmCellSpace ImmCellSpace;

typedef enum {
  IMM_CELL_FORM_FAST,
  IMM_CELL_FORM_BLOCKS,
  IMM_CELL_FORM_MODULAR,
} ImmCellForm;

/* --load VAR=FILE */
typedef struct {
  int variable;
  const char *path;
} ImmCellLoad;

/* All zero is the fast form on every core. Under Classic DEVS only the fast form will do. */
typedef struct {
  ImmCellForm form;
  gint64 block[2]; /* width and height; a block has the space's whole depth */
  guint threads;
  /* Initial values, set after the model's own: first the loads, then the paints. */
  const ImmCellLoad *loads;
  guint n_loads;
  const ImmPaint *paints;
  guint n_paints;
} ImmCellOptions;

/* `key` is the instance's random key. The parameters must outlive the space; the options and the
 * limits are not kept. NULL after a diagnostic. It starts out interpreted, and allocates its cells
 * only when its parts are initialised. */
ImmCellSpace *imm_cell_space_new (const ImmProgram *program, const ImmModel *model,
                                  const ImmValue *parameters, guint64 key,
                                  const ImmCellOptions *options, const ImmLimits *limits,
                                  ImmDiagnostics *diagnostics);
void imm_cell_space_free (ImmCellSpace *self);

/* Whether the space can go on with other parameter values. If not there is a diagnostic, and
 * `alters_lattice` tells whether they would do for a new run. */
gboolean imm_cell_space_check_parameters (const ImmCellSpace *self, const ImmValue *parameters,
                                          ImmDiagnostics *diagnostics, gboolean *alters_lattice);
/* Takes values that have passed that check, while the old ones still exist. If it gives TRUE they
 * differ, and each part must make an external transition with an empty bag, after which every cell
 * evaluates again. The context is NULL when going back to a snapshot, which needs no transitions.
 */
gboolean imm_cell_space_set_parameters (ImmCellSpace *self, const ImmValue *parameters,
                                        ImmContext *context);

/* Changes engine, before the run or between two cycles, on the thread that runs it. NULL is the
 * interpreter. */
void imm_cell_space_set_code (ImmCellSpace *self, ImmCellCode *code);
gboolean imm_cell_space_is_native (const ImmCellSpace *self);

const ImmModel *imm_cell_space_get_model (const ImmCellSpace *self);
ImmCellForm imm_cell_space_get_form (const ImmCellSpace *self);
/* Three extents, 1 for an unused axis. */
const gint64 *imm_cell_space_get_size (const ImmCellSpace *self);
/* 0 if it is event-driven. */
ImmTime imm_cell_space_get_step (const ImmCellSpace *self);

/* Whether `mask` has left the cell out. */
gboolean imm_cell_space_leaves_out (const ImmCellSpace *self, const gint64 place[3]);

/* "(3, 4)" */
char *imm_cell_space_spell_place (const ImmCellSpace *self, const gint64 place[3]);

/* What all the parts of a space have in common. Their ports start with the model's own, under the
 * same numbers; those after them join the parts to one another. */
typedef struct {
  const ImmBehaviour *behaviour;
  const ImmPort *inputs;
  guint n_inputs;
  const ImmPort *outputs;
  guint n_outputs;
  const ImmType *phases; /* an enum, for ImmState.phase */
  gsize n_parts;
} ImmCellParts;

const ImmCellParts *imm_cell_space_get_parts (const ImmCellSpace *self);
/* Parts are numbered with x fastest. */
ImmCellBox imm_cell_space_get_part_box (const ImmCellSpace *self, gsize part);

#define IMM_CELL_SPACE_ITSELF G_MAXSIZE

/* A coupling between two parts, or between a part and one of the space's own ports. */
typedef struct {
  gsize source;
  guint output;
  gsize target;
  guint input;
} ImmCellLink;

/* Appends the links that end at a part, and those from it to the space's own outputs. */
void imm_cell_space_list_links (const ImmCellSpace *self, gsize part, GArray *links);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmCellSpace, imm_cell_space_free)
