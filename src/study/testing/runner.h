/* Runs `test` blocks. */
#pragma once

#include "run/run.h"
#include "study/testing/result.h"

#define IMM_TEST_DEFAULT_SECONDS 60

typedef struct {
  ImmRunOptions run; /* each test sets its root, its choices and its cells, and may set the seed */
  double seconds;    /* a test that takes longer fails */
} ImmTestOptions;

#define IMM_TEST_OPTIONS_INIT                                                                      \
  {                                                                                                \
    .run = IMM_RUN_OPTIONS_INIT, .seconds = IMM_TEST_DEFAULT_SECONDS                               \
  }

/* NULL if it was cancelled. */
ImmTestResult *imm_test_run (const ImmProgram *program, const ImmTest *test,
                             const ImmTestOptions *options);

/* Makes the options those of the test, from which they then borrow. FALSE after an error. */
gboolean imm_test_configure (const ImmTest *test, ImmVm *vm, ImmRunOptions *options,
                             ImmDiagnostics *diagnostics);
