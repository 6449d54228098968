/* Test results, as other programs read them. Each takes an array of ImmTestResult. */
#pragma once

#include "study/testing/result.h"

guint imm_test_count_passed (const GPtrArray *results);

/* Version 13 of the Test Anything Protocol. */
char *imm_test_report_tap (const GPtrArray *results);
/* JUnit XML, with a suite for each file. */
char *imm_test_report_junit (const GPtrArray *results);

/* CSV for a class: a header for the tests' nodes, and a row for each student's file. */
char *imm_test_report_marks_header (const GPtrArray *nodes);
char *imm_test_report_marks (const char *student, const GPtrArray *results);
