/* Runs a model's text in every form, and checks what comes of it. */
#pragma once

#include "run/run.h"

/* NULL, with the messages, if it cannot start. Blocks are 2 × 2. */
ImmRun *test_space_start (const ImmProgram *program, ImmCellForm form, ImmEngine engine,
                          char **messages);
/* A variable of the only space, with spaces between the cells and " / " between the rows. */
char *test_space_dump (const ImmRun *run, const char *variable);

/* These interpret the model in each form. */
void test_space_assert_cells (const char *text, double until, const char *variable,
                              const char *expected);
/* The root's outputs, as "time/step port value" with "; " between them. */
void test_space_assert_outputs (const char *text, const char *expected);
/* The error, from starting or from running, matches the pattern. */
void test_space_assert_error (const char *text, const char *pattern);
