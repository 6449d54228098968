/* Edits to the size, the neighbours, the border and the timing of a space. Each refuses what would
 * put an error in the program. */
#pragma once

#include "edit/patch.h"
#include "lang/program.h"

/* The others need this to hold, which in a program with errors it may not. */
gboolean imm_space_can_reshape (const ImmModel *model);

/* An extent that is a parameter stays one, and gets the number as its default, unless another
 * extent reads it too. */
ImmPatch *imm_edit_set_extent (const ImmProgram *program, const ImmModel *model, guint axis,
                               gint64 extent, GError **error);
/* Both at once, for the size that imm_grid_measure () gives. A line of cells takes a single row or
 * column. Any other space that is not flat is refused. */
ImmPatch *imm_edit_resize_to_grid (const ImmProgram *program, const ImmModel *model,
                                   const gint64 size[2], GError **error);
ImmPatch *imm_edit_set_dimensions (const ImmProgram *program, const ImmModel *model,
                                   guint n_dimensions, GError **error);

/* IMM_NEIGHBOURS_LISTED spells out the present neighbours. */
ImmPatch *imm_edit_set_neighbours (const ImmProgram *program, const ImmModel *model,
                                   ImmNeighbourhood neighbourhood, int radius, GError **error);
/* Adds or removes one, with its opposite if the space has flows. A set that has a name gets it. */
ImmPatch *imm_edit_toggle_neighbour (const ImmProgram *program, const ImmModel *model,
                                     const int offset[3], GError **error);

ImmPatch *imm_edit_set_border (const ImmProgram *program, const ImmModel *model, ImmBorder border,
                               GError **error);
/* The other axes keep theirs, except that a block is for all axes or none. */
ImmPatch *imm_edit_set_axis_border (const ImmProgram *program, const ImmModel *model, guint axis,
                                    ImmBorder border, GError **error);
/* Makes the cells for which this variable's grid has no data outside cells. -1 leaves none out. */
ImmPatch *imm_edit_set_mask (const ImmProgram *program, const ImmModel *model, int variable,
                             GError **error);

typedef enum {
  IMM_TIMING_STEPPED,
  IMM_TIMING_INERTIAL,
  IMM_TIMING_TRANSPORT,
} ImmSpaceTiming;

/* The duration is the step or the delay, as an expression. */
ImmSpaceTiming imm_space_read_timing (const ImmModel *model, char **duration);
ImmPatch *imm_edit_set_timing (const ImmProgram *program, const ImmModel *model,
                               ImmSpaceTiming timing, const char *duration, GError **error);
