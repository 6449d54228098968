/* Decides what a run would leave to chance or to priority: the outcomes of draws, and under Classic
 * DEVS who wins a tie. Each question has its number among those of its kind in the instant. Those
 * counts are part of a snapshot, so a chooser that goes by them needs no state. */
#pragma once

#include "base/draw.h"
#include "base/time.h"
#include "build/tree.h"

typedef struct {
  const ImmTree *tree;
  ImmTime time;
  guint number;
} ImmOccasion;

typedef struct ImmChooser ImmChooser;

struct ImmChooser {
  ImmDrawDecision (*draw) (ImmChooser *self, ImmOccasion occasion, const ImmInstance *leaf,
                           const ImmDraw *draw, ImmValue *outcome);
  /* The winner's position among two or more leaves, which come in order of priority. -1 leaves it
   * to the model's `select`. */
  int (*select) (ImmChooser *self, ImmOccasion occasion, const guint32 *leaves, guint n_leaves);
};
