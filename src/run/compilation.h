/* Compiles models to machine code on a thread of its own. */
#pragma once

#include "native/cells/cell-code.h"
#include "native/native.h"

typedef struct {
  /* Read these only once it has finished. After an error they hold what was compiled before it. */
  ImmNative *native; /* for the atomic models, or NULL */
  GHashTable *codes; /* from a space's ImmModel to its ImmCellCode */
  GError *error;

  /*< private >*/
  const ImmProgram *program;
  GPtrArray *atomics;
  GPtrArray *spaces;
  GThread *thread;
  GCancellable *cancellable;
  gint is_cancelled;
  GAsyncQueue *finish;
} ImmCompilation;

/* Takes over the two lists of ImmModel. */
ImmCompilation *imm_compilation_start (const ImmProgram *program, GPtrArray *atomics,
                                       GPtrArray *spaces);
/* Whether it has finished, after waiting for at most this many microseconds, or until the flag,
 * which may be NULL, is set. */
gboolean imm_compilation_wait (ImmCompilation *self, gint64 patience, const gint *cancelled);
/* Cancels it if it is still going. */
void imm_compilation_free (ImmCompilation *self);
