/* An experiment as a list of runs, with their outcomes. A design is one combination of parameter
 * values and a pruning; run number d * replications + r is replication r of design d. */
#pragma once

#include <stdio.h>

#include "study/replication.h"
#include "study/statistics.h"

/* What is typed here adds to the saved experiment, or takes the place of its line. */
typedef struct {
  const ImmExperiment *experiment; /* may be NULL */
  ImmRunOptions options;           /* what it points to must outlive the sweep */
  gboolean has_seed;
  const char *const *variations; /* as for imm_axis_parse (), or "prunings"; may be NULL */
  const char *const *measures;   /* "NAME=EXPRESSION" or "EXPRESSION"; may be NULL */
  const char *const *watches;    /* likewise */
  const char *replications;      /* these and the rest may be NULL */
  const char *precision;         /* "0.05" or "5%" */
  const char *every;
  const char *input; /* the path of a file of events for every run */
  const char *warmup;
  const char *until;
  const char *stop;
} ImmSweepRequest;

/* Something in which designs differ: a parameter, or the choice at a path. */
typedef struct {
  char *name;
  const ImmType *type; /* NULL for a choice */
  GPtrArray *levels;   /* char *; "" for a choice that is pruned away */
  GArray *numbers;     /* double, per level; NULL unless every level is a number */
} ImmFactor;

typedef struct {
  GArray *levels; /* guint, per factor */
  char **choices; /* "PATH=NAME": all that it needs */
} ImmDesign;

typedef enum {
  IMM_OUTCOME_PENDING,
  IMM_OUTCOME_MEASURED,
  IMM_OUTCOME_FAILED,
  IMM_OUTCOME_SKIPPED, /* its design was precise enough without it; it counts as finished */
} ImmOutcome;

typedef struct {
  ImmProgram *program;
  char *title;
  ImmRunOptions options;
  ImmRunControl control;
  GPtrArray *factors; /* ImmFactor: the parameters, then the choices */
  GPtrArray *designs; /* ImmDesign */
  guint n_runs;
  gint n_finished; /* atomic */

  /* Read these while no workers run. */
  guint8 *outcomes;             /* ImmOutcome, per run */
  double *values;               /* per run, and in that per measure */
  char **errors;                /* per run */
  ImmDiagnostics *warnings;     /* from setting up the first run, such as those about a grid file */
  ImmDiagnostics *run_warnings; /* from warn (), in the first run that gave any; or NULL */
  guint warning_run;

  /*< private >*/
  GPtrArray *axes;
  GArray *measures;
  GArray *watches;
  ImmSource *input;
  const char **reasons; /* as `values`: why it is NaN */
  GArray **samples;     /* per run, or NULL: as ImmMeasurements.samples */
  /* With a precision, per design: how many of its first runs have been judged, and for each measure
   * their summary. */
  guint *n_judged;
  ImmSummary *judged;
  GStringChunk *texts;
  GString *typed_probes; /* the texts of --measure, --watch and --stop, which tell journals apart */
  GMutex lock;
  guint next_run;
  gint engine;
  FILE *journal;
  char *journal_path;
} ImmSweep;

/* NULL after an error, which is in the diagnostics unless it is a cancellation. */
ImmSweep *imm_sweep_new (const ImmProgram *program, const ImmSweepRequest *request,
                         ImmDiagnostics *diagnostics, ImmFailure *failure);
void imm_sweep_free (ImmSweep *self);

guint64 imm_sweep_get_seed (const ImmSweep *self, guint run);
/* "NAME=VALUE" for the request's settings and the design's parameters, as `--set` takes them. */
char **imm_sweep_list_settings (const ImmSweep *self, guint design);
const char *imm_sweep_get_level (const ImmSweep *self, guint design, guint factor);
/* Whether the designs differ in the factor. */
gboolean imm_sweep_varies (const ImmSweep *self, guint factor);

/* outcomes.c. A summary leaves out the runs that failed or have no value. */

ImmSummary imm_sweep_summarize (const ImmSweep *self, guint design, guint measure);
ImmSummary imm_sweep_summarize_sample (const ImmSweep *self, guint design, guint watch,
                                       guint sample);
/* Of the design's value minus the other's, in the replications that both have. They share their
 * seeds, so chance mostly cancels. */
ImmSummary imm_sweep_summarize_difference (const ImmSweep *self, guint design, guint other,
                                           guint measure);
/* Fewer than control.n_samples if the run stopped early, and 0 if it failed. */
guint imm_sweep_count_samples (const ImmSweep *self, guint run);
/* NaN if there is none. */
double imm_sweep_get_sample (const ImmSweep *self, guint run, guint watch, guint sample);
/* Those that were carried out, with the failures. */
guint imm_sweep_count_replications (const ImmSweep *self, guint design);
guint imm_sweep_count_failures (const ImmSweep *self, guint design);
/* Whether the interval of every measure is within the precision. */
gboolean imm_sweep_is_precise (const ImmSweep *self, guint design);
/* A sentence, or NULL unless the value is NaN. */
const char *imm_sweep_explain_nan (const ImmSweep *self, guint run, guint measure);
/* How many runs have no value, and the first one's reason; NULL if all have one. A design of -1
 * stands for all. */
char *imm_sweep_describe_nans (const ImmSweep *self, int design, guint measure);
/* When a run has its outcome: skips the rest of its design if that has become precise enough. It
 * goes by the order of the replications, and not by the order in which they finish. */
void imm_sweep_review_precision (ImmSweep *self, guint design);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmSweep, imm_sweep_free)
