/* All the checks of one program's exercise, run off the UI thread. */
#pragma once

#include "app/document/job.h"
#include "study/exercise/checks.h"

typedef struct {
  ImmProgram *program;
  GPtrArray *outcomes; /* ImmCheckOutcome; read it once the work is done */
} ImmCheckBatch;

ImmCheckBatch *imm_check_batch_new (const ImmProgram *program);
ImmCheckBatch *imm_check_batch_ref (ImmCheckBatch *self);
void imm_check_batch_unref (ImmCheckBatch *self);

/* An ImmJobWork. The window's run settings play no part. */
gboolean imm_check_batch_run (ImmJob *job, ImmCheckBatch *self, GError **error);
