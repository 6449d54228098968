/* Loads a grid file into the shown variable. It asks first if the grid is a map or has another
 * size. */
#pragma once

#include "app/panels/space/shown-space.h"

/* The space must have a lattice. */
void imm_grid_dialog_load (ImmShownSpace *shown_space, const char *path);
