/* Runs a model that a test gives as text. */
#pragma once

#include "run/run.h"

/* Ping (period) sends 1, 2, 3… and Echo (delay) sends on what it last got. */
extern const char test_run_parts[];

/* The text comes after test_run_parts. `options` may be NULL, and then it is interpreted. */
ImmRun *test_run_new (const char *text, const ImmRunOptions *options);
/* The rows that `run` would print up to a time, joined by spaces. */
char *test_run_outputs (ImmRun *run, double until);
/* Asserts that the model fails as it is built or run, with a message that matches the pattern. */
void test_run_assert_fails (const char *text, const ImmRunOptions *options, const char *pattern);

const ImmInstance *test_run_find (const ImmRun *run, const char *path);
