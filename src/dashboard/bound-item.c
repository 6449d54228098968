#include "dashboard/bound-item.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

/* An expression that takes this many microseconds to fail is not tried again. */
#define SLOW_FAILURE 50000

double
imm_value_to_number (const ImmType *type, ImmValue value)
{
  switch (type->kind) {
  case IMM_TYPE_LIST:
    return (double) imm_list_length (value.list);
  case IMM_TYPE_MAP:
    return (double) imm_map_length (value.map);
  default:
    return imm_value_get_number (type, value);
  }
}

static void
fail (ImmBoundItem *self, const char *message)
{
  if (self->error == NULL)
    self->error = g_strdup (message);
}

static ImmWatch *
bind_probe (ImmBoundItem *self, ImmRun *run, const ImmProbe *probe)
{
  g_autoptr (ImmDiagnostics) diagnostics = NULL;
  ImmWatch *watch;

  if (probe == NULL)
    return NULL;
  diagnostics = imm_diagnostics_new ();
  watch = imm_watch_new (run, probe, self->scope, diagnostics);
  if (watch == NULL)
    fail (self, imm_diagnostics_first_error (diagnostics)->message);
  return watch;
}

static void
bind_port (ImmBoundSubject *self)
{
  const ImmSubject *subject = self->subject;
  g_autofree char *message = NULL;

  self->component = imm_instance_find (self->owner->scope, subject->path);
  self->port = self->component != NULL
                   ? imm_instance_find_port (self->component, subject->member, subject->is_input)
                   : -1;
  if (self->port >= 0)
    return;
  message = g_strdup_printf (_ ("In this model “%s” has no “%s”."), subject->path, subject->member);
  fail (self->owner, message);
}

static void
classify (ImmBoundSubject *self)
{
  const ImmProbe *probe = self->subject->probe;

  self->is_continuous =
      probe->function != NULL && (probe->function->effects & IMM_EFFECT_READS_NOW);
  for (guint i = 0; i < probe->n_readings; i++) {
    const ImmReading *reading = &probe->readings[i];
    const ImmInstance *instance = imm_instance_find (self->owner->scope, reading->path);

    self->is_continuous |= reading->kind == IMM_READ_ELAPSED || reading->kind == IMM_READ_OVER_TIME;
    if (imm_reading_needs_past (reading) && !imm_reading_lists_sent (reading))
      continue;
    self->is_costly |= instance == NULL || strchr (reading->path, '*') != NULL ||
                       imm_reading_lists_sent (reading) ||
                       (reading->kind == IMM_READ_VARIABLE && reading->cell == NULL &&
                        instance->model->kind == IMM_MODEL_SPACE);
  }
}

static void
prepare_series (ImmBoundSubject *self, guint capacity)
{
  ImmItemKind kind = self->owner->item->kind;
  gboolean is_port = self->subject->probe == NULL;

  if (kind == IMM_ITEM_HISTOGRAM && (is_port || self->subject->type->kind != IMM_TYPE_LIST))
    imm_series_init (&self->series, capacity, IMM_KEEP_BY_WEIGHT);
  else if (kind == IMM_ITEM_XY_PLOT)
    imm_series_init (&self->series, capacity, IMM_KEEP_EVERY_OTHER);
  else if (kind == IMM_ITEM_PLOT || (is_port && kind != IMM_ITEM_BUTTON))
    imm_series_init (&self->series, capacity, IMM_KEEP_EXTREMES);
}

ImmBoundItem *
imm_bound_item_new (ImmRun *run, const ImmItem *item, const ImmInstance *scope, guint capacity)
{
  ImmBoundItem *self = g_new0 (ImmBoundItem, 1);

  *self = (ImmBoundItem){ .item = item, .scope = scope, .error = g_strdup (item->error) };
  if (self->error != NULL)
    return self;
  self->subjects = g_new0 (ImmBoundSubject, item->n_subjects);
  self->n_subjects = item->n_subjects;
  for (guint i = 0; i < item->n_subjects; i++) {
    ImmBoundSubject *subject = &self->subjects[i];

    subject->owner = self;
    subject->subject = &item->subjects[i];
    subject->watch = bind_probe (self, run, subject->subject->probe);
    if (subject->subject->probe != NULL)
      classify (subject);
    else
      bind_port (subject);
    prepare_series (subject, capacity);
  }
  /* The path of an x-y plot is sampled as its first subject is. */
  if (item->kind == IMM_ITEM_XY_PLOT) {
    self->subjects[0].is_continuous |= self->subjects[1].is_continuous;
    self->subjects[0].is_costly |= self->subjects[1].is_costly;
  }
  for (guint i = 0; i < IMM_N_SETTINGS; i++)
    self->settings[i] = bind_probe (self, run, item->settings[i]);
  self->options = bind_probe (self, run, item->options);
  return self;
}

void
imm_bound_item_free (ImmBoundItem *self)
{
  for (guint i = 0; i < self->n_subjects; i++) {
    g_clear_pointer (&self->subjects[i].watch, imm_watch_free);
    imm_series_clear (&self->subjects[i].series);
  }
  for (guint i = 0; i < IMM_N_SETTINGS; i++)
    g_clear_pointer (&self->settings[i], imm_watch_free);
  g_clear_pointer (&self->options, imm_watch_free);
  g_free (self->subjects);
  g_free (self->error);
  g_free (self);
}

gboolean
imm_bound_item_evaluate (ImmBoundItem *self, ImmWatch *watch, ImmTime time, ImmValue *value,
                         char **message)
{
  gint64 start = g_get_monotonic_time ();
  g_autofree char *fault = NULL;

  if (self->error != NULL)
    fault = g_strdup (self->error);
  else if (imm_watch_evaluate_at (watch, time, value, &fault))
    return TRUE;
  /* A cancellation has no message. */
  if (fault != NULL && g_get_monotonic_time () - start > SLOW_FAILURE)
    fail (self, fault);
  if (message != NULL)
    *message = fault != NULL ? g_steal_pointer (&fault) : g_strdup ("…");
  return FALSE;
}

double
imm_bound_subject_measure (ImmBoundSubject *self, ImmTime time)
{
  const ImmType *type = self->subject->type;
  ImmValue value;
  double number;

  if (!imm_bound_item_evaluate (self->owner, self->watch, time, &value, NULL))
    return (double) NAN;
  number = imm_value_to_number (type, value);
  imm_value_unref (type, value);
  return number;
}
