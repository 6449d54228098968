/* What only a picture asks of a running space. */
#pragma once

#include "cells/reader.h"

/* Like imm_cell_reader_read () for a flow, but only what has arrived from one direction. */
void imm_cell_reader_read_arrivals (const ImmCellReader *self, int variable, int direction,
                                    const ImmCellBox *box, ImmValue *values);

/* The cell that a run-time error of this space is about, or NULL. */
const gint64 *imm_cell_reader_find_fault (const ImmCellReader *self, const char *message);
