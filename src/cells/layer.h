/* What can be shown of a space: each variable that is a bool, a number or an enum, and each such
 * field of a record variable. */
#pragma once

#include "cells/reader.h"

typedef struct {
  const ImmModel *model;
  int variable;
  int field; /* or -1 */
  const ImmType *type;
} ImmLayer;

/* Of ImmLayer, in order of declaration. */
GArray *imm_layers_list (const ImmModel *model);
/* Those of one variable. A list has one too, its length, which only imm_layer_read () can read. */
GArray *imm_layers_list_of_variable (const ImmModel *model, int variable);
/* With no name, the first that has a `view` and is neither terrain nor shown with another, or else
 * the first. */
gboolean imm_layer_find (const ImmModel *model, const char *name, ImmLayer *layer);
/* "u" or "people.infected" */
char *imm_layer_get_name (const ImmLayer *self);

/* The cells of a box, x fastest. Members and bools count from 0. */
void imm_layer_read (const ImmLayer *self, const ImmCellReader *reader, const ImmCellBox *box,
                     double *values);
/* Whether imm_cell_reader_read_bytes () can read it. */
gboolean imm_layer_fits_byte (const ImmLayer *self);
/* The sum over all cells; or with a member from 0 up, how many cells hold it. */
double imm_layer_total (const ImmLayer *self, const ImmCellReader *reader, int member);

/* All the cells, at the place of the map that was loaded, and with its path. Cells that are outside
 * are not given, nor those for which the map has no data and which still hold the declared value.
 */
ImmGrid *imm_layer_read_grid (const ImmLayer *self, const ImmCellReader *reader);
