/* One cell with all that its rule can read: a real one, copied from a run, or a made-up one. */
#pragma once

#include "base/behaviour.h"
#include "vm/vm.h"

/* It shares no object with anything, so it can pass to another thread. */
typedef struct {
  ImmProgram *program;
  const ImmModel *model;
  ImmValue *parameters;
  ImmValue *values;     /* per variable */
  ImmValue *neighbours; /* [variable * n_directions + direction] */
  bool *inside;         /* per direction */
  gint64 place[3];
  gint64 extents[3];
  double cell_size;
  ImmTime now;
  ImmTime elapsed;
  ImmRandom random;
} ImmCellSample;

/* The cell in the middle of a space in which all hold their declared values, at time 0. NULL if
 * one of those cannot be worked out. */
ImmCellSample *imm_cell_sample_new (const ImmProgram *program, const ImmModel *model,
                                    const ImmValue *parameters);
/* All zero bits, for the caller to fill in. */
ImmCellSample *imm_cell_sample_new_unset (const ImmProgram *program, const ImmModel *model,
                                          const ImmValue *parameters);
ImmCellSample *imm_cell_sample_copy (const ImmCellSample *self);
void imm_cell_sample_free (ImmCellSample *self);

/* In these, the direction after the last is the cell itself. */

/* The value is cloned. */
void imm_cell_sample_put (ImmCellSample *self, int variable, guint direction, ImmValue value);
ImmValue imm_cell_sample_get (const ImmCellSample *self, int variable, guint direction);
/* Of a bool, a number or an enum, which with a `field` from 0 up is inside a record. */
void imm_cell_sample_put_number (ImmCellSample *self, int variable, int field, guint direction,
                                 double number);
double imm_cell_sample_get_number (const ImmCellSample *self, int variable, int field,
                                   guint direction);

/* Runs a block on the cell, and gives the message of any error. The block's model may have one
 * variable more, which holds `extra`. `notes` may be NULL. The delay is -1 unless it sets sigma. */
char *imm_cell_sample_run (ImmCellSample *self, ImmVm *vm, const ImmFunction *block, ImmValue extra,
                           ImmNoteSink *notes, ImmTime *delay);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmCellSample, imm_cell_sample_free)
