/* What it takes to repeat a test's run in the debugger. */
#pragma once

#include "run/run.h"

typedef struct {
  ImmTime time;
  const char *port;
  char *value; /* an expression; empty for a signal */
} ImmTestInput;

/* It borrows from the test, and holds no ImmValue, so it may pass to another thread. */
typedef struct {
  const ImmTest *test;
  guint64 seed;
  GStrv choices;  /* "PATH=NAME" */
  GArray *inputs; /* ImmTestInput, for the root */
} ImmTestReplay;

/* NULL if the test's own expressions fail. */
ImmTestReplay *imm_test_replay_new (const ImmProgram *program, const ImmTest *test);
void imm_test_replay_free (ImmTestReplay *self);

/* The options of the test's run, which borrow from the replay. Only the engine is kept. */
ImmRunOptions imm_test_replay_get_options (const ImmTestReplay *self, const ImmRunOptions *usual);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmTestReplay, imm_test_replay_free)
