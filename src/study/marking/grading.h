/* Runs a teacher's tests and properties on a student's file. */
#pragma once

#include "study/marking/submissions.h"
#include "study/testing/runner.h"

/* One ImmTestResult for each of the scheme's checks, whatever is wrong with the submission. A test
 * that does not fit the student's models fails alone, and a property passes only if it holds. NULL
 * if it was cancelled. */
GPtrArray *imm_marking_run (const ImmMarkScheme *scheme, const ImmSubmission *submission,
                            const ImmTestOptions *options);
