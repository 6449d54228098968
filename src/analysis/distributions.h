/* The distributions that a form offers for a random parameter: how each is written, and what its
 * values look like. */
#pragma once

#include "lang/program.h"

#define IMM_MOST_NUMBERS 3

typedef struct {
  const char *title; /* pass it and the labels through _() */
  ImmTypeKind kind;  /* of its values */
  ImmOp op;
  const char *labels[IMM_MOST_NUMBERS]; /* of its numbers; NULL after the last */
  gboolean is_cut;                      /* it is written inside max(0, …) */
} ImmDistribution;

/* Ends with a NULL title. */
extern const ImmDistribution imm_distributions[];

/* The distribution that the expression calls, and the texts of its numbers, which the caller frees.
 * NULL for any other expression. */
const ImmDistribution *imm_distribution_read (const char *text, GStrv *numbers);
char *imm_distribution_spell (const ImmDistribution *self, const char *const *numbers);
/* The call with numbers that give about that mean, and a moderate spread. */
char *imm_distribution_spell_with_mean (const ImmDistribution *self, double mean);

#define IMM_DENSITY_POINTS 96

typedef struct {
  double mean;       /* NaN if there is nothing to show */
  gboolean is_exact; /* otherwise all is estimated from a sample */
  gboolean is_stepped;
  double low, high; /* hold nearly all of the values; equal for a fixed one */
  guint n_heights;  /* of equal stretches from low to high */
  double heights[IMM_DENSITY_POINTS];
} ImmDensity;

/* Of a random parameter that draws numbers or bools, at time 0. It takes a bounded, short time. */
ImmDensity imm_density_find (const ImmProgram *program, const ImmType *type, ImmValue parameter);
