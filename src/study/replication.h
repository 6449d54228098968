/* One run under an experimental frame: the warm-up, the stop, the measures and the time series. */
#pragma once

#include "run/run.h"

#define IMM_MAX_RUNS 1000000
/* With a precision: the cap if none is given, and how many runs come before it is first judged. */
#define IMM_DEFAULT_MOST_REPLICATIONS 1000
#define IMM_FEWEST_REPLICATIONS 10

/* A frame with its numbers worked out. It borrows from the program. */
typedef struct {
  guint64 seed;       /* replication r, from 0, has seed + r */
  guint replications; /* with a precision, the most */
  double precision;   /* an interval's half width over its mean; 0 for none */
  ImmTime warmup;
  ImmTime until;        /* IMM_TIME_NEVER runs until `stop`, or until nothing is scheduled */
  const ImmProbe *stop; /* may be NULL */
  const ImmMeasure *measures;
  guint n_measures;
  const ImmMeasure *watches;
  guint n_watches;
  ImmTime every; /* sample k is taken at k times this; 0 if it is not given */
  guint n_samples;
} ImmRunControl;

#define IMM_RUN_CONTROL_INIT                                                                       \
  {                                                                                                \
    .seed = 1, .replications = 1, .until = IMM_TIME_NEVER                                          \
  }

gboolean imm_run_control_read (ImmRunControl *self, const ImmProgram *program,
                               const ImmStudy *study, const ImmExperimentalFrame *frame,
                               ImmDiagnostics *diagnostics);

/* From "NAME=EXPRESSION", or "EXPRESSION", which is then its own name. The name is kept in `names`.
 * With no type, any will do. The probe is NULL after a diagnostic. */
ImmMeasure imm_measure_parse (const ImmProgram *program, const ImmModel *root, const char *flag,
                              const char *text, const ImmType *type, GStringChunk *names,
                              ImmDiagnostics *diagnostics);

/* What one run gives. The caller provides the arrays, and may leave out the last two. */
typedef struct {
  double *values;  /* per measure; NaN if it has no value */
  char **reasons;  /* per measure: for a NaN, a sentence for the caller to free */
  GArray *samples; /* double: per sample up to the run's end, and in that per watch */
} ImmMeasurements;

/* Takes a fresh run, whose options had the warm-up, to its end. The stop condition counts from the
 * end of the warm-up. FALSE after an error, which is in the diagnostics unless it is a
 * cancellation. */
gboolean imm_run_control_measure (const ImmRunControl *self, ImmRun *run,
                                  const ImmMeasurements *results, ImmDiagnostics *diagnostics);
