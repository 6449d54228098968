/* An exact histogram of any number of values in fixed memory. Its bins are a power of ten wide, and
 * become ten times as wide whenever the values spread beyond them. */
#pragma once

#include <glib.h>

#define IMM_N_FINE_BINS 200
#define IMM_MOST_BARS 20

/* A plain value. All zero is empty. */
typedef struct {
  guint64 total;
  int exponent;
  gint64 first; /* bin i starts at i times the width */
  gint64 last;
  guint64 bins[IMM_N_FINE_BINS]; /* a ring */
} ImmCounts;

/* Bar i has the values from low + i * width up to, but without, the next. */
typedef struct {
  double low;
  double width;
  guint n_bars;
  guint64 counts[IMM_MOST_BARS];
} ImmBars;

/* A value that is not finite is left out. */
void imm_counts_add (ImmCounts *self, double value, gboolean is_whole);
/* With a width of 1, 2 or 5 times a power of ten. */
ImmBars imm_counts_make_bars (const ImmCounts *self);
