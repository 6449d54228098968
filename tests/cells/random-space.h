/* Writes random models: a space that uses a random choice of the language's features, and a
 * component that sends it inputs. */
#pragma once

#include <glib.h>

typedef struct {
  int longest_side;
  int least_cells;
  gboolean for_vectors; /* stepped, and nothing that vector code cannot do */
} TestSpaceWish;

/* The model may load "mask.csv", which this writes into the current folder. */
char *test_random_space (GRand *random, TestSpaceWish wish);
