#include "study/replication.h"

#include <glib/gi18n.h>
#include <math.h>

#include "run/probe.h"

typedef struct {
  ImmVm *vm;
  const ImmProgram *program;
  ImmSpan span;
  ImmDiagnostics *diagnostics;
} Reader;

static gboolean
evaluate (const Reader *reader, const ImmFunction *function, ImmValue *value)
{
  return !function || imm_vm_evaluate (reader->vm, function, NULL, value, reader->diagnostics);
}

static gboolean
refuse (const Reader *reader, const char *message)
{
  imm_diagnostics_add (reader->diagnostics, IMM_SEVERITY_ERROR, reader->span, message);
  return FALSE;
}

static gboolean
read_time (const Reader *reader, const ImmFunction *function, ImmTime *time)
{
  ImmValue value = { 0 };

  if (!function)
    return TRUE;
  return evaluate (reader, function, &value) &&
         (imm_time_from_real (value.real, reader->program->resolution, time) ||
          refuse (reader,
                  _ ("“until” and “warmup” take times from 0 up, within the clock’s range.")));
}

gboolean
imm_run_control_read (ImmRunControl *self, const ImmProgram *program, const ImmStudy *study,
                      const ImmExperimentalFrame *frame, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  Reader reader = { vm, program, study->node->name_span, diagnostics };
  ImmValue seed = { .integer = 1 }, replications = { .integer = 1 };

  *self = (ImmRunControl) IMM_RUN_CONTROL_INIT;
  if (!evaluate (&reader, study->seed, &seed) ||
      !evaluate (&reader, frame->replications, &replications) ||
      !read_time (&reader, study->until, &self->until) ||
      !read_time (&reader, frame->warmup, &self->warmup))
    return FALSE;
  if (replications.integer < 1 || replications.integer > IMM_MAX_RUNS)
    return refuse (&reader, _ ("“replications” takes a number from 1 to a million."));
  if (self->warmup > 0 && self->warmup >= self->until)
    return refuse (&reader, _ ("The warm-up must end before the run does."));
  self->seed = (guint64) seed.integer;
  self->replications = (guint) replications.integer;
  self->stop = frame->stop;
  self->measures = frame->measures;
  self->n_measures = frame->n_measures;
  return TRUE;
}

static gboolean
has_arrived (const ImmRun *run, ImmStop stop, ImmDiagnostics *diagnostics)
{
  imm_run_report_error (run, diagnostics);
  return stop == IMM_STOP_IDLE || stop == IMM_STOP_TIME;
}

static gboolean
run_to_end (ImmRun *run, ImmTime until, ImmWatch *condition, ImmDiagnostics *diagnostics)
{
  ImmStop stop = IMM_STOP_CYCLES;
  gboolean has_value;
  ImmValue holds;

  while (stop == IMM_STOP_CYCLES) {
    if (condition && !imm_watch_measure (condition, &holds, &has_value, diagnostics))
      return FALSE;
    if (condition && has_value && holds.integer)
      return TRUE;
    stop = imm_run_advance (run, until, condition ? 1 : IMM_ALL_CYCLES);
  }
  return has_arrived (run, stop, diagnostics);
}

static gboolean
add_watch (GPtrArray *watches, ImmRun *run, const ImmProbe *probe, ImmDiagnostics *diagnostics)
{
  ImmWatch *watch = imm_watch_new (run, probe, NULL, diagnostics);

  if (watch)
    g_ptr_array_add (watches, watch);
  return watch != NULL;
}

gboolean
imm_run_control_measure (const ImmRunControl *self, ImmRun *run, double *values,
                         ImmDiagnostics *diagnostics)
{
  g_autoptr (GPtrArray) watches = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_watch_free);

  for (guint i = 0; i < self->n_measures; i++)
    if (!add_watch (watches, run, self->measures[i].probe, diagnostics))
      return FALSE;
  if (self->stop && !add_watch (watches, run, self->stop, diagnostics))
    return FALSE;
  if (self->warmup > 0 && !run_to_end (run, self->warmup, NULL, diagnostics))
    return FALSE;
  if (!run_to_end (run, self->until, self->stop ? watches->pdata[self->n_measures] : NULL,
                   diagnostics))
    return FALSE;
  for (guint i = 0; i < self->n_measures; i++) {
    gboolean has_value;
    ImmValue value;

    if (!imm_watch_measure (watches->pdata[i], &value, &has_value, diagnostics))
      return FALSE;
    values[i] = has_value ? value.real : (double) NAN;
  }
  return TRUE;
}
