/* What the values on a space's own ports mean. */
#pragma once

#include "cells/space-private.h"

/* A value for a cell, or for a place in the border. */
typedef struct {
  gint64 place[3];
  int variable;
  ImmValue value;
} ImmCellInput;

gboolean imm_cell_input_fits_border (const ImmCellSpace *space, int variable,
                                     const gint64 place[3]);
/* The value is borrowed from the message. FALSE if there is no such place. */
gboolean imm_cell_input_read (const ImmCellSpace *space, const ImmMessage *message,
                              ImmContext *context, ImmCellInput *input);

/* Whether a place, or an image of it, is within reach of the block. A masked one never is. */
gboolean imm_cell_block_sees (const ImmCellSpace *space, const ImmCellBox *block,
                              const gint64 place[3]);

/* Lists of ImmCellInput that own their values; NULL is an empty one. */
void imm_cell_inputs_add (const ImmCellSpace *space, GArray **list, const ImmCellInput *input);
/* One for each cell of this cycle's strokes that the block sees. */
void imm_cell_inputs_add_strokes (const ImmCellSpace *space, GArray **list,
                                  const ImmCellBox *block);
GArray *imm_cell_inputs_copy (const ImmCellSpace *space, const GArray *list);
void imm_cell_inputs_clear (const ImmCellSpace *space, GArray **list);

/* Whether an output sends what the cell publishes. */
gboolean imm_cell_output_covers (const ImmCellSpace *space, guint port, const gint64 place[3]);
void imm_cell_output_send (const ImmCellSpace *space, guint port, const gint64 place[3],
                           ImmValue value, ImmOutbox *outbox);
/* An ImmBehaviour.rank_output, by which values leave a space in the same order in every form. */
gint64 imm_cell_output_rank (const ImmBehaviour *behaviour, const ImmMessage *message);
/* Puts the messages from `first` on in order of cell, then of port. */
void imm_cell_outputs_sort (const ImmCellSpace *space, ImmOutbox *outbox, guint first);

/* Appends a part's links from and to the space's own ports. */
void imm_cell_ports_link (const ImmCellSpace *space, gsize part, GArray *links);
