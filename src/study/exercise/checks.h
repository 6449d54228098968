/* Runs the checks of an exercise on the model in its file, or hands them to marking. */
#pragma once

#include "lang/exercise.h"
#include "study/exercise/questions.h"
#include "study/explore/explore.h"
#include "study/testing/replay.h"
#include "study/testing/runner.h"

typedef enum {
  IMM_STANDING_NOT_YET, /* it does not fit the model */
  IMM_STANDING_FAILED,
  IMM_STANDING_PASSED,
  IMM_STANDING_TO_ANSWER, /* a prediction, which only the student can pass */
} ImmStanding;

/* It borrows from the program, and may pass to another thread. */
typedef struct {
  const ImmCheck *check;
  ImmStanding standing;
  ImmTestResult *result; /* its first failure says what is wrong */
  /* Each may be NULL. */
  ImmTestReplay *replay;
  ImmExploration *exploration;
  ImmQuestions *questions;
} ImmCheckOutcome;

/* NULL if it was cancelled. */
ImmCheckOutcome *imm_check_run (const ImmProgram *program, const ImmCheck *check,
                                const ImmTestOptions *options);
void imm_check_outcome_free (ImmCheckOutcome *self);

/* Adds the names that are read or called at or below the node to a set of strings. */
void imm_node_collect_names (const ImmNode *node, GHashTable *names);

/* As imm_parse (), but of an exercise it gives the tests and properties as a file of their own, on
 * the same lines. Of the models that keeps only those that a `same as` names, as the starting
 * model would hide the student's. The constants and functions that all these lead to stay. */
ImmSyntax *imm_parse_for_marking (ImmSource *source, ImmDiagnostics *diagnostics);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmCheckOutcome, imm_check_outcome_free)
