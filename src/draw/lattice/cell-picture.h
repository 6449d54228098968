/* Pictures that explain a space: one cell with its neighbours and ports, and how a form arranges
 * the cells. Each is scaled to fit. */
#pragma once

#include "cells/cell-space.h"
#include "draw/theme.h"

/* The ports are those of one variable. Of the neighbours on one side, the nearest is drawn. */
void imm_cell_picture_draw (cairo_t *cr, const ImmTheme *theme, const ImmModel *model,
                            const ImmVariable *variable, double width, double height);
/* How many of the neighbours that shows. */
guint imm_cell_picture_count_neighbours (const ImmModel *model);

/* Coupled cells for the modular form, and one box of arrays for the fast form. */
void imm_form_picture_draw (cairo_t *cr, const ImmTheme *theme, const ImmModel *model,
                            ImmCellForm form, double width, double height);
