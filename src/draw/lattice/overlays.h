/* Reads the layers that are drawn on a lattice: colours over its own, dots and arrows. */
#pragma once

#include "draw/lattice/subject.h"

/* The most dots that fit in a cell. */
#define IMM_MOST_DOTS 9

/* The lattice is a plane that has its own colours already. */
void imm_lattice_add_overlay (ImmLattice *self, ImmLatticeSubject *subject,
                              const ImmCellReader *reader);
