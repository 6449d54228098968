#include "study/replication.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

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
          refuse (
              reader,
              _ ("“until”, “warmup” and “every” take times from 0 up, within the clock’s range.")));
}

gboolean
imm_run_control_read (ImmRunControl *self, const ImmProgram *program, const ImmStudy *study,
                      const ImmExperimentalFrame *frame, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  Reader reader = { vm, program, study->node->name_span, diagnostics };
  ImmValue seed = { .integer = 1 }, precision = { .real = 0 };
  ImmValue replications = { .integer = frame->precision ? IMM_DEFAULT_MOST_REPLICATIONS : 1 };

  *self = (ImmRunControl) IMM_RUN_CONTROL_INIT;
  if (!evaluate (&reader, study->seed, &seed) ||
      !evaluate (&reader, frame->replications, &replications) ||
      !evaluate (&reader, frame->precision, &precision) ||
      !read_time (&reader, frame->every, &self->every) ||
      !read_time (&reader, study->until, &self->until) ||
      !read_time (&reader, frame->warmup, &self->warmup))
    return FALSE;
  if (replications.integer < 1 || replications.integer > IMM_MAX_RUNS)
    return refuse (&reader, _ ("“replications” takes a number from 1 to a million."));
  if (self->warmup > 0 && self->warmup >= self->until)
    return refuse (&reader, _ ("The warm-up must end before the run does."));
  if (frame->precision && !(precision.real > 0 && precision.real < 1))
    return refuse (&reader, _ ("“precision” takes a share between 0 and 1, such as 0.05 for 5%."));
  self->precision = precision.real;
  self->watches = frame->watches;
  self->n_watches = frame->n_watches;
  self->seed = (guint64) seed.integer;
  self->replications = (guint) replications.integer;
  self->stop = frame->stop;
  self->measures = frame->measures;
  self->n_measures = frame->n_measures;
  return TRUE;
}

ImmMeasure
imm_measure_parse (const ImmProgram *program, const ImmModel *root, const char *flag,
                   const char *text, const ImmType *type, GStringChunk *names,
                   ImmDiagnostics *diagnostics)
{
  g_autofree char *whole = g_utf8_make_valid (text, -1);
  const char *equals = whole + strcspn (whole, "=");
  g_autofree char *name = g_strstrip (g_strndup (whole, (gsize) (equals - whole)));
  gboolean is_named = *equals && equals[1] != '=' && imm_is_valid_name (name);
  g_autoptr (ImmSource) source = imm_source_new (flag, is_named ? equals + 1 : whole);

  return (ImmMeasure){
    .name = g_string_chunk_insert (names, is_named ? name : whole),
    .probe = imm_program_check_probe ((ImmProgram *) program, source, root, type, diagnostics),
  };
}

/* A run on its way. */
typedef struct {
  const ImmRunControl *control;
  ImmRun *run;
  ImmWatch *stop; /* may be NULL */
  gboolean is_warm;
  gboolean has_stopped;
  ImmDiagnostics *diagnostics;
} Course;

static gboolean
has_arrived (const Course *self, ImmStop stop)
{
  imm_run_report_error (self->run, self->diagnostics);
  return stop == IMM_STOP_IDLE || stop == IMM_STOP_TIME;
}

/* A condition that has no value yet does not hold. */
static gboolean
ask_stop (Course *self)
{
  gboolean has_value = FALSE;
  ImmValue holds;

  if (self->stop && !imm_watch_measure (self->stop, &holds, &has_value, self->diagnostics))
    return FALSE;
  self->has_stopped = has_value && holds.integer;
  return TRUE;
}

static guint64
count_cycles (const Course *self)
{
  return imm_simulator_get_statistics (imm_run_get_simulator (self->run)).cycles;
}

/* The condition is asked only after a cycle, so that pausing for a sample changes no result. */
static gboolean
advance (Course *self, ImmTime until)
{
  ImmTime warmup = self->control->warmup;
  ImmStop stop = IMM_STOP_CYCLES;

  if (!self->is_warm) {
    if (warmup > 0 &&
        !has_arrived (self, imm_run_advance (self->run, MIN (until, warmup), IMM_ALL_CYCLES)))
      return FALSE;
    self->is_warm = until >= warmup;
    if (self->is_warm && !ask_stop (self))
      return FALSE;
  }
  while (stop == IMM_STOP_CYCLES && !self->has_stopped) {
    guint64 before = count_cycles (self);

    stop = imm_run_advance (self->run, until, self->stop ? 1 : IMM_ALL_CYCLES);
    if (self->stop && count_cycles (self) > before && !ask_stop (self))
      return FALSE;
  }
  return self->has_stopped || has_arrived (self, stop);
}

static GPtrArray *
make_watches (ImmRun *run, const ImmMeasure *measures, guint count, ImmDiagnostics *diagnostics)
{
  g_autoptr (GPtrArray) watches = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_watch_free);

  for (guint i = 0; i < count; i++) {
    ImmWatch *watch = imm_watch_new (run, measures[i].probe, NULL, diagnostics);

    if (!watch)
      return NULL;
    g_ptr_array_add (watches, watch);
  }
  return g_steal_pointer (&watches);
}

static gboolean
read_numbers (const GPtrArray *watches, const ImmMeasure *measures, double *numbers,
              ImmDiagnostics *diagnostics)
{
  for (guint i = 0; i < watches->len; i++) {
    gboolean is_real = measures[i].probe->function->result == &imm_type_real, has_value;
    ImmValue value;

    if (!imm_watch_measure (watches->pdata[i], &value, &has_value, diagnostics))
      return FALSE;
    numbers[i] = !has_value ? (double) NAN : is_real ? value.real : (double) value.integer;
  }
  return TRUE;
}

static gboolean
take_samples (Course *self, GArray *samples)
{
  const ImmRunControl *control = self->control;
  g_autoptr (GPtrArray) watches =
      make_watches (self->run, control->watches, control->n_watches, self->diagnostics);

  for (guint k = 0; watches && k < control->n_samples; k++) {
    if (!advance (self, k * control->every))
      return FALSE;
    if (self->has_stopped)
      break;
    g_array_set_size (samples, samples->len + watches->len);
    if (!read_numbers (watches, control->watches,
                       &g_array_index (samples, double, samples->len - watches->len),
                       self->diagnostics))
      return FALSE;
  }
  return watches != NULL;
}

gboolean
imm_run_control_measure (const ImmRunControl *self, ImmRun *run, const ImmMeasurements *results,
                         ImmDiagnostics *diagnostics)
{
  g_autoptr (GPtrArray) measures =
      make_watches (run, self->measures, self->n_measures, diagnostics);
  g_autoptr (ImmWatch) stop =
      measures && self->stop ? imm_watch_new (run, self->stop, NULL, diagnostics) : NULL;
  Course course = { .control = self, .run = run, .stop = stop, .diagnostics = diagnostics };

  if (!measures || (self->stop && !stop) ||
      (results->samples && !take_samples (&course, results->samples)) ||
      !advance (&course, self->until) ||
      !read_numbers (measures, self->measures, results->values, diagnostics))
    return FALSE;
  for (guint i = 0; results->reasons && i < self->n_measures; i++)
    results->reasons[i] =
        isnan (results->values[i]) ? imm_watch_explain_nan (measures->pdata[i]) : NULL;
  return TRUE;
}
