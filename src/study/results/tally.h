/* Watches a run and keeps the sums from which its results follow. Its memory does not grow. */
#pragma once

#include "run/run.h"
#include "study/results/results.h"

typedef struct ImmTally ImmTally;

/* Beyond so many components, a tally leaves them out. */
#define IMM_MOST_TALLIED 1000

/* For the atomic components in `scope`, and for the root's own ports if that is the scope. What
 * happens up to and including a warm-up above 0 is left out. Make it before the run begins, and
 * free it before the run. */
ImmTally *imm_tally_new (ImmRun *run, const ImmInstance *scope, ImmTime warmup);
void imm_tally_free (ImmTally *self);

/* As of a time from the last cycle up to the next. */
ImmResults *imm_tally_read (const ImmTally *self, ImmTime now);

/* Its sums, to go with a snapshot of the run. */
GBytes *imm_tally_save (const ImmTally *self);
void imm_tally_restore (ImmTally *self, GBytes *saved);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmTally, imm_tally_free)
