/* Goes through every combination of the choices in one instant. The instant is played again for
 * each: the same choices up to the last that has another outcome left, then that outcome, and from
 * there the first of each. */
#pragma once

#include "base/draw.h"

/* In one play. */
#define IMM_MOST_CHOICES 2000

typedef struct ImmBranches ImmBranches;

ImmBranches *imm_branches_new (void);
void imm_branches_free (ImmBranches *self);

/* Before the first play of an instant. */
void imm_branches_reset (ImmBranches *self);
/* Before each of the others. FALSE if none is left. */
gboolean imm_branches_advance (ImmBranches *self);

/* This play's outcome. Fewer than IMM_MOST_CHOICES must have been made. */
gint64 imm_branches_choose (ImmBranches *self, const ImmDraw *outcomes, gboolean is_tie);
/* How many have been made in this play. */
guint imm_branches_count (const ImmBranches *self);
/* Whether this play is past what it repeats of the last. */
gboolean imm_branches_are_new (const ImmBranches *self);

typedef enum {
  IMM_VISIT_FIRST,
  IMM_VISIT_KNOWN, /* what can follow has been played */
  IMM_VISIT_LOOP,  /* this very play has been here before */
} ImmVisit;

/* Notes a state in the middle of the instant, so that n tied components need 2ⁿ plays and not n!.
 * It is told apart by the first `n_outer` choices too, which the bytes need not reflect. For a
 * loop, `n_ties` gets the choices in one round if all are ties, or else 0. */
ImmVisit imm_branches_visit (ImmBranches *self, GString *state, guint n_outer, guint *n_ties);
/* The bytes that those states take. */
guint64 imm_branches_measure (const ImmBranches *self);
