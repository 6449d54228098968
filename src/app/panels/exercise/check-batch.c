#include "app/panels/exercise/check-batch.h"

/* They run after every edit, unasked. */
#define SECONDS_PER_CHECK 10

ImmCheckBatch *
imm_check_batch_new (const ImmProgram *program)
{
  ImmCheckBatch *self = g_rc_box_new0 (ImmCheckBatch);

  self->program = imm_program_ref (program);
  self->outcomes = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_check_outcome_free);
  return self;
}

ImmCheckBatch *
imm_check_batch_ref (ImmCheckBatch *self)
{
  return g_rc_box_acquire (self);
}

static void
clear_batch (ImmCheckBatch *self)
{
  g_ptr_array_unref (self->outcomes);
  imm_program_unref (self->program);
}

void
imm_check_batch_unref (ImmCheckBatch *self)
{
  g_rc_box_release_full (self, (GDestroyNotify) clear_batch);
}

gboolean
imm_check_batch_run (ImmJob *job, ImmCheckBatch *self, GError **error)
{
  const ImmExercise *exercise = self->program->exercise;
  ImmTestOptions options = IMM_TEST_OPTIONS_INIT;

  options.seconds = SECONDS_PER_CHECK;
  options.run.build.cancelled = imm_job_get_cancelled (job);
  for (guint i = 0; i < exercise->n_checks; i++) {
    ImmCheckOutcome *outcome = imm_check_run (self->program, &exercise->checks[i], &options);

    if (!outcome)
      break;
    g_ptr_array_add (self->outcomes, outcome);
  }
  return !g_cancellable_set_error_if_cancelled (imm_job_get_cancellable (job), error);
}
