/* Reads a running space, in any form, between two cycles and on the thread that runs it. */
#pragma once

#include "cells/cell-space.h"

typedef struct {
  const ImmCellSpace *space;
  const ImmState *(*get_state) (gconstpointer owner, gsize part);
  gconstpointer owner;
} ImmCellReader;

/* A var's committed value, or a state. It is borrowed. A flow reads as the sum of its arrivals;
 * lists are joined in the order of the directions, and last until that flow is read again. */
ImmValue imm_cell_reader_get (const ImmCellReader *self, int variable, const gint64 place[3]);
/* The same for a box inside the space, x fastest. A NULL box is the whole space. */
void imm_cell_reader_read (const ImmCellReader *self, int variable, const ImmCellBox *box,
                           ImmValue *values);
/* The quick way to read a bool, or an enum of at most 256 members. */
void imm_cell_reader_read_bytes (const ImmCellReader *self, int variable, const ImmCellBox *box,
                                 guint8 *values);

/* When a cell next commits something: IMM_TIME_NEVER if it is at rest. In a stepped space that is
 * the next step for a cell with a changed var or an outflow. */
ImmTime imm_cell_reader_get_due (const ImmCellReader *self, const gint64 place[3]);
/* Per cell, 1 if it is due at some time and 0 if not. */
void imm_cell_reader_read_active (const ImmCellReader *self, const ImmCellBox *box, guint8 *active);

/* How often the rule has run. */
guint64 imm_cell_reader_count_evaluations (const ImmCellReader *self);
