/* Decides a `property` block by trying every behaviour of its model. */
#pragma once

#include "study/explore/counterexample.h"
#include "study/testing/result.h"

typedef enum {
  IMM_VERDICT_HOLDS,
  IMM_VERDICT_FAILS,
  IMM_VERDICT_UNDECIDED,
} ImmVerdict;

/* Called about ten times a second, on the exploring thread. */
typedef void (*ImmExploreProgress) (guint64 n_states, ImmTime time, gpointer data);

/* All zero is the default. */
typedef struct {
  ImmFormalism formalism;
  const ImmLimits *limits;     /* NULL for the defaults */
  const gint *cancelled;       /* atomic; may be NULL */
  double seconds;              /* a search that takes longer is undecided; 0 for no such limit */
  ImmExploreProgress progress; /* may be NULL */
  gpointer progress_data;
} ImmExploreOptions;

/* It keeps its program, and holds no ImmValue, so it may pass to another thread. */
typedef struct {
  ImmProgram *program;
  const ImmProperty *property;
  ImmVerdict verdict;
  guint64 n_states;
  guint64 n_bytes; /* that the states took */
  double seconds;

  /* One that holds has at most a remark, with its span. */
  char *reason;          /* a sentence */
  ImmSpan span;          /* the line at fault */
  const ImmClaim *claim; /* NULL if no one claim is at fault, as after a run-time error */
  /* NULL unless a run shows the failure, which none does for `possibly`. */
  ImmCounterexample *counterexample;
} ImmExploration;

/* NULL if it was cancelled. */
ImmExploration *imm_explore (const ImmProgram *program, const ImmProperty *property,
                             const ImmExploreOptions *options);
void imm_exploration_free (ImmExploration *self);

/* The reason, after what brings it about: "It fails if press arrives at 0 and again at 1. At time
 * 3, …". NULL if there is nothing to say. */
char *imm_exploration_explain (const ImmExploration *self);
/* For marks and reports. It has passed only if the property holds. */
ImmTestResult *imm_exploration_to_test_result (const ImmExploration *self);
/* A `test` block that fails as the property does. NULL unless it fails. */
char *imm_exploration_write_test (const ImmExploration *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmExploration, imm_exploration_free)
