/* What came of running a `test` block. */
#pragma once

#include "lang/program.h"
#include "sim/observer.h"

typedef struct {
  ImmSpan span; /* the line of the test, or of the model for a run-time error; holds its source */
  ImmMoment moment; /* its step is -1 unless one in particular is at fault */
  char *subject;    /* the root's output or the one variable at fault, such as "p.phase"; or NULL */
  char *expected;   /* each spelled as in the language, or NULL if there is none */
  char *actual;
  char *message; /* a sentence with the time, the port and both values */
} ImmTestFailure;

/* It outlives its program. */
typedef struct {
  char *name;
  char *file;
  GArray *failures; /* ImmTestFailure, in order of time; empty if the test passed */
  double seconds;
} ImmTestResult;

ImmTestResult *imm_test_result_new (const char *name, const char *file);
void imm_test_result_free (ImmTestResult *self);

/* Takes over the failure's strings. */
void imm_test_result_add (ImmTestResult *self, ImmTestFailure failure);
/* Adds the errors among the diagnostics. */
void imm_test_result_add_errors (ImmTestResult *self, const ImmDiagnostics *diagnostics,
                                 ImmMoment moment);

static inline gboolean
imm_test_result_passed (const ImmTestResult *self)
{
  return self->failures->len == 0;
}

/* The failures as the command line prints errors. */
char *imm_test_result_describe (const ImmTestResult *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmTestResult, imm_test_result_free)
