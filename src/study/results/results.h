/* The results of a run up to one moment. They never change, so any thread may read them. */
#pragma once

#include "study/results/counts.h"
#include "study/results/quantities.h"

typedef struct {
  ImmQuantity quantity;
  double values[IMM_N_RESULT_KINDS]; /* of those that it has; NaN where there is no value yet */
  ImmBars histogram;                 /* of a sampled quantity */
} ImmResult;

typedef struct {
  ImmTree *tree;
  ImmTime warmup;
  ImmTime now;
  GArray *rows;     /* ImmResult; those of one component stand together */
  guint n_left_out; /* components beyond the limit */
} ImmResults;

void imm_results_free (ImmResults *self);

/* A row for each number and each bar: component, quantity, statistic, value, from, to. */
char *imm_results_format_csv (const ImmResults *self);

/* "61.2%" or "0.8333"; a dash for no value. */
char *imm_result_format (const ImmResult *self, ImmResultKind statistic);
/* What the number means, or why there is none, as a sentence. */
const char *imm_results_explain (const ImmResults *self, const ImmResult *row,
                                 ImmResultKind statistic);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmResults, imm_results_free)
