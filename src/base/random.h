/* Counter-based random streams: a draw depends only on the stream's key and on its position.
 * Every algorithm here is frozen, and spelled out in docs/engines.md. */
#pragma once

#include <glib.h>

#include "base/random.embed.h"

typedef struct {
  guint64 key;
  guint64 counter;
} ImmRandom;

/* The largest mean of a Poisson draw, and the most trials of a binomial one. */
#define IMM_RANDOM_LARGEST_COUNT 1e15

/* The key of a named component under a parent's key. */
guint64 imm_random_key_for_name (guint64 parent, const char *name);
/* The key of a run's root. */
guint64 imm_random_key_from_seed (guint64 seed);

/* From 0 up to, but not including, 1. */
double imm_random_unit (ImmRandom *self);

/* The arguments must be finite and in the distribution's domain. The first five take exactly one
 * position of the stream. */
double imm_random_uniform (ImmRandom *self, double low, double high);
gint64 imm_random_integer (ImmRandom *self, gint64 low, gint64 high); /* both included */
double imm_random_exponential (ImmRandom *self, double mean);
double imm_random_weibull (ImmRandom *self, double shape, double scale);
double imm_random_triangular (ImmRandom *self, double low, double mode, double high);
double imm_random_normal (ImmRandom *self, double mean, double deviation);
double imm_random_lognormal (ImmRandom *self, double mu, double sigma);
double imm_random_gamma (ImmRandom *self, double shape, double scale);
gint64 imm_random_poisson (ImmRandom *self, double mean);
gint64 imm_random_binomial (ImmRandom *self, gint64 trials, double chance);
