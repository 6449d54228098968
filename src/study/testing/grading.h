/* Runs a teacher's tests and properties on a student's file. */
#pragma once

#include "study/testing/runner.h"

/* The nodes of a file's tests and properties. */
GPtrArray *imm_marking_list_tests (const ImmSyntax *tests);

/* One ImmTestResult for each of those, whatever is wrong with the student's file. A test that does
 * not fit the student's models fails alone, and a property passes only if it holds. NULL if it was
 * cancelled. */
GPtrArray *imm_marking_run (const ImmSyntax *tests, const char *student_path,
                            const ImmTestOptions *options);
