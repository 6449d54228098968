/* The history of a line of cells, as rows that are evenly spaced in time, in bounded memory. An
 * automaton keeps each generation and scrolls. Any other space keeps all its past, and halves the
 * number of rows whenever they run out. */
#pragma once

#include "draw/lattice/lattice.h"
#include "sim/simulator.h"

typedef struct ImmSpaceTime ImmSpaceTime;

/* NULL if the line is too long to keep a history of. */
ImmSpaceTime *imm_space_time_new (const ImmLayer *layer, const ImmCellSpace *space,
                                  gint64 resolution);
void imm_space_time_free (ImmSpaceTime *self);

/* Call it after each cycle. The run may also have jumped, either way. */
void imm_space_time_record (ImmSpaceTime *self, const ImmCellReader *reader,
                            const ImmSimulator *simulator);
/* Gives a lattice its shape and its values up to now. The result tells, per row, whether it is
 * known. */
guint8 *imm_space_time_fill (ImmSpaceTime *self, const ImmCellReader *reader,
                             const ImmSimulator *simulator, ImmLattice *lattice);
