#include "study/explore/condition.h"

#include <glib/gi18n.h>

#include "run/probe.h"
#include "run/record.h"

/* A watch keeps the past of one run, and a search jumps between many. So each reading is made by
 * itself, and what a port has sent is kept here. */
typedef struct {
  ImmProbe probe;
  ImmWatch *watch; /* it has one of these two */
  ImmPortTap *tap;
  ImmValue *sent; /* the tap's list, or its count */
  gint64 resolution;
} Reader;

struct ImmCondition {
  const ImmProbe *probe;
  ImmVm *vm;
  ImmContext context;
  Reader *readers;
  ImmValue *arguments; /* those of taps stay between judgements */
  gboolean reads_now;
};

static void
keep_elapsed (const ImmInstance *root, const ImmReading *reading, ImmModelCode *code)
{
  g_autoptr (GPtrArray) instances = imm_instance_find_all (root, reading->path);

  for (guint i = 0; i < instances->len; i++)
    imm_model_code_keep_elapsed (code, instances->pdata[i],
                                 reading->kind == IMM_READ_SIGMA &&
                                         imm_instance_is_leaf (instances->pdata[i])
                                     ? IMM_ELAPSED_WHILE_ACTIVE
                                     : IMM_ELAPSED_ALWAYS);
}

static void
keep_sent (ImmValue value, ImmTime time, gpointer data)
{
  Reader *reader = data;
  const ImmReading *reading = reader->probe.readings;

  if (imm_reading_lists_sent (reading))
    imm_list_push (&reader->sent->list, reading->type->element,
                   imm_reading_make_item (reading, value, time, reader->resolution));
  else
    reader->sent->integer++;
}

static gboolean
bind_reader (ImmCondition *self, Reader *reader, ImmRun *run, ImmModelCode *code, ImmStep *step)
{
  const ImmReading *reading = reader->probe.readings;
  const ImmInstance *root = imm_tree_get_root (imm_run_get_tree (run));
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

  if (reading->kind == IMM_READ_COST)
    return imm_step_stop (step, IMM_STEP_CUT_SHORT, reading->span,
                          _ ("A property cannot read what a run has cost."));
  self->reads_now |= reading->kind == IMM_READ_TIMES;
  if (reading->kind == IMM_READ_SIGMA || reading->kind == IMM_READ_ELAPSED)
    keep_elapsed (root, reading, code);
  if (!imm_reading_needs_past (reading))
    reader->watch = imm_watch_new (run, &reader->probe, NULL, diagnostics);
  else if (!reading->inner)
    reader->tap = imm_port_tap_new (run, reading, root, keep_sent, reader, diagnostics);
  else
    return imm_step_stop (
        step, IMM_STEP_CUT_SHORT, reading->span,
        _ ("A property cannot follow a value over time. Say with “always” what it may be."));
  return reader->watch || reader->tap || imm_step_fail (step, diagnostics);
}

ImmCondition *
imm_condition_new (const ImmProbe *probe, ImmRun *run, ImmModelCode *code,
                   const ImmContext *context, ImmStep *step)
{
  ImmCondition *self = g_new (ImmCondition, 1);

  *self = (ImmCondition){ probe,
                          imm_run_get_vm (run),
                          *context,
                          g_new0 (Reader, probe->n_readings),
                          g_new0 (ImmValue, probe->n_readings),
                          (probe->function->effects & IMM_EFFECT_READS_NOW) != 0 };
  for (guint i = 0; i < probe->n_readings; i++) {
    self->readers[i] = (Reader){ .probe = { .readings = &probe->readings[i], .n_readings = 1 },
                                 .sent = &self->arguments[i],
                                 .resolution = context->resolution };
    if (!bind_reader (self, &self->readers[i], run, code, step)) {
      imm_condition_free (self);
      return NULL;
    }
  }
  return self;
}

void
imm_condition_free (ImmCondition *self)
{
  for (guint i = 0; i < self->probe->n_readings; i++) {
    g_clear_pointer (&self->readers[i].watch, imm_watch_free);
    g_clear_pointer (&self->readers[i].tap, imm_port_tap_free);
    imm_value_unref (self->probe->readings[i].type, self->arguments[i]);
  }
  imm_context_clear (&self->context);
  g_free (self->arguments);
  g_free (self->readers);
  g_free (self);
}

gboolean
imm_condition_reads_now (const ImmCondition *self)
{
  return self->reads_now;
}

void
imm_condition_put (const ImmCondition *self, ImmValueCode *code, GString *out)
{
  for (guint i = 0; i < self->probe->n_readings; i++)
    if (!self->readers[i].watch)
      imm_code_put_value (code, out, self->probe->readings[i].type, self->arguments[i]);
}

void
imm_condition_take (ImmCondition *self, const ImmValueCode *code, const guint8 **cursor)
{
  for (guint i = 0; i < self->probe->n_readings; i++) {
    if (self->readers[i].watch)
      continue;
    imm_value_unref (self->probe->readings[i].type, self->arguments[i]);
    self->arguments[i] = imm_code_take_value (code, cursor, self->probe->readings[i].type);
  }
}

static gboolean
read_state (ImmCondition *self)
{
  for (guint i = 0; i < self->probe->n_readings; i++) {
    ImmValue value;

    if (!self->readers[i].watch)
      continue;
    self->context.fault.span = self->probe->readings[i].span;
    if (!imm_watch_evaluate_at (self->readers[i].watch, self->context.now, &value,
                                &self->context.fault.message))
      return FALSE;
    imm_value_unref (self->probe->readings[i].type, self->arguments[i]);
    self->arguments[i] = value;
  }
  return TRUE;
}

gboolean
imm_condition_judge (ImmCondition *self, ImmTime now, gboolean *holds, ImmStep *step)
{
  g_autofree char *message = NULL, *time = NULL;
  ImmValue result;

  self->context.now = now;
  if (read_state (self) && imm_vm_call (self->vm, self->probe->function, NULL, &self->context,
                                        self->arguments, &result)) {
    *holds = result.integer != 0;
    return TRUE;
  }
  message = g_steal_pointer (&self->context.fault.message);
  time = imm_time_format (now, self->context.resolution);
  /* Translators: a time, and a sentence that says what went wrong. */
  return imm_step_stop (step, message ? IMM_STEP_FAILS : IMM_STEP_CUT_SHORT,
                        self->context.fault.span, _ ("At time %s: %s"), time,
                        message ? message : "");
}
