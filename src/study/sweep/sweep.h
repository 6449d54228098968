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
  const char *replications;      /* these four may be NULL */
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
  GStringChunk *texts;
  GString *typed_probes; /* the texts of --measure and --stop, which tell journals apart */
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
/* Over those of a design's runs that were measured. */
ImmSummary imm_sweep_summarize (const ImmSweep *self, guint design, guint measure);
guint imm_sweep_count_failures (const ImmSweep *self, guint design);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmSweep, imm_sweep_free)
