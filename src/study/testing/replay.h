/* What it takes to repeat a test's run in the debugger. */
#pragma once

#include "debugger/session.h"

typedef struct {
  const ImmTestClause *clause; /* a `send` or a timed `set` */
  ImmTime time;
  char *value; /* an expression; empty for a signal */
} ImmTestInput;

/* It borrows from the test, and holds no ImmValue, so it may pass to another thread. */
typedef struct {
  const ImmTest *test;
  guint64 seed;
  GStrv choices;     /* "PATH=NAME" */
  GStrv settings;    /* "NAME=VALUE" */
  GArray *inputs;    /* ImmTestInput */
  ImmScript *script; /* or NULL */
} ImmTestReplay;

/* NULL if the test's own expressions fail. */
ImmTestReplay *imm_test_replay_new (const ImmProgram *program, const ImmTest *test);
void imm_test_replay_free (ImmTestReplay *self);

/* The options of the test's run, which borrow from the replay. Only the engine is kept. */
ImmRunOptions imm_test_replay_get_options (const ImmTestReplay *self, const ImmRunOptions *usual);

/* Gives the test's inputs and changes to a session that has been loaded with those options. */
void imm_test_replay_send (const ImmTestReplay *self, ImmSession *session);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmTestReplay, imm_test_replay_free)
