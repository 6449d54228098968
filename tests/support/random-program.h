/* Random well-typed programs that use all of the language's code, and often fail at run time. */
#pragma once

#include <glib.h>

/* Atomic models with the inputs n: int, job: Job and the signal go, and then spaces. Each has the
 * parameters p: int and rate: real. */
char *test_random_program (guint32 seed, int n_atomics, int n_spaces);
