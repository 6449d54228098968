/* The rules of cells.devs as special-purpose C. Each takes the values of a square torus, x fastest,
 * runs on from there, and leaves the result in their place. */
#pragma once

#include "base/time.h"
#include "base/value.h"

/* Gives the processor time of the loop itself. */
typedef double (*ReferenceCells) (ImmValue *cells, int side, ImmTime until);

double reference_life (ImmValue *cells, int side, ImmTime until);
double reference_heat (ImmValue *cells, int side, ImmTime until);
double reference_cyclic (ImmValue *cells, int side, ImmTime until);
double reference_brain (ImmValue *cells, int side, ImmTime until);
double reference_quantised_heat (ImmValue *cells, int side, ImmTime until);
