/* The values that a space starts with: those declared, then `init`, then its paints and loads. */
#pragma once

#include "cells/buffer.h"

/* Works out the paints and reads the grid files, so that their errors show before the run. */
gboolean imm_cell_initial_prepare (ImmCellSpace *space, const ImmCellOptions *options,
                                   ImmDiagnostics *diagnostics);

/* The whole space at time 0, with its halo, on a buffer that the space keeps. NULL after a fault.
 */
const ImmCellBuffer *imm_cell_initial_get (ImmCellSpace *space, ImmContext *context);
/* Says that a part has taken its values. After the last one the buffer is freed. */
void imm_cell_initial_finish (ImmCellSpace *space, gsize part);
/* Gives an event-driven block, or the fast form, its subdomain and its buffer. */
gboolean imm_cell_initial_make_buffer (ImmCellSpace *space, ImmEventBlockState *state,
                                       ImmContext *context);

/* Runs the border's rule for a place outside. The caller owns the values, one per variable, which
 * stay in the evaluator's frame. NULL after a fault. */
ImmValue *imm_cell_border_evaluate (const ImmCellSpace *space, const gint64 place[3],
                                    ImmContext *context);
/* Of the values that imm_cell_border_fill () would set. It leaves any error for that to report. */
guint64 imm_cell_border_hash (const ImmCellSpace *space, ImmContext *context);
/* Sets the places of the buffer that are outside the space, if it has a border of values. */
gboolean imm_cell_border_fill (ImmCellBuffer *buffer, ImmContext *context);

/* The last grid that was loaded into the variable and has a place on the ground, or else the last
 * such of any variable. NULL if there is none. */
const ImmGrid *imm_cell_initial_find_map (const ImmCellSpace *space, int variable);
