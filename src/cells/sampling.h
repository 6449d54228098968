/* Copies one cell of a running space, in any form, with all that its rule can read. */
#pragma once

#include "analysis/cell-sample.h"
#include "cells/reader.h"

/* Between two cycles. The rule has already run on these vars and neighbours, so the states and the
 * random stream are as it left them. The times are left at 0. */
ImmCellSample *imm_cell_reader_take_sample (const ImmCellReader *self, const gint64 place[3]);
