#include "run/record.h"

#include "base/value-object.h"
#include "run/run-private.h"

ImmRunRecord *
imm_run_record_new (ImmRun *run, const ImmReading *reading, const ImmInstance *scope,
                    ImmDiagnostics *diagnostics)
{
  ImmTapFunc take = NULL;
  ImmRunRecord *self = imm_reading_lists_sent (reading)        ? imm_list_record_new (&take)
                       : reading->kind == IMM_READ_OVER_VALUES ? imm_values_record_new (&take)
                                                               : imm_time_record_new ();

  self->run = run;
  self->reading = reading;
  if (take)
    self->tap = imm_port_tap_new (run, reading, scope, take, self, diagnostics);
  if (reading->inner)
    self->inner =
        (take ? imm_watch_new_for_values : imm_watch_new) (run, reading->inner, scope, diagnostics);
  if ((take && !self->tap) || (reading->inner && !self->inner)) {
    imm_run_record_free (self);
    return NULL;
  }
  imm_simulator_add_observer (run->simulator, &self->observer);
  run->records = g_slist_prepend (run->records, self);
  return self;
}

void
imm_run_record_free (ImmRunRecord *self)
{
  imm_simulator_remove_observer (self->run->simulator, &self->observer);
  self->run->records = g_slist_remove (self->run->records, self);
  g_clear_pointer (&self->tap, imm_port_tap_free);
  g_clear_pointer (&self->inner, imm_watch_free);
  if (self->clear)
    self->clear (self);
  g_free (self);
}

guint64
imm_run_count_watched_cycles (const ImmRun *run)
{
  guint64 least = G_MAXUINT64;

  for (const GSList *item = run->records; item; item = item->next) {
    const ImmRunRecord *record = item->data;

    least = MIN (least, record->count_cycles_seen (record));
  }
  return least;
}

guint64
imm_run_record_count_cycles (const ImmRunRecord *self)
{
  return imm_simulator_get_statistics (self->run->simulator).cycles;
}

ImmValue
imm_reading_make_item (const ImmReading *self, ImmValue sent, ImmTime time, gint64 resolution)
{
  if (self->kind == IMM_READ_TIMES)
    return (ImmValue){ .real = imm_time_to_real (time, resolution) };
  return imm_value_ref (self->type->element, self->field >= 0
                                                 ? imm_record_get (sent.record, (guint) self->field)
                                                 : sent);
}

static void
count_cycle (ImmObserver *observer, ImmMoment moment)
{
  ((ImmTotals *) observer->memory)->n_cycles++;
}

/* Totals that are whole are so in every snapshot that has them. */
static guint64
count_cycles_in_totals (const ImmRunRecord *self)
{
  const ImmTotals *totals = self->observer.memory;

  return totals->n_cycles == imm_run_record_count_cycles (self) ? G_MAXUINT64 : 0;
}

void
imm_run_record_keep_totals (ImmRunRecord *self, ImmTotals *totals, gsize size)
{
  self->observer.memory = totals;
  self->observer.memory_size = size;
  self->observer.end_cycle = count_cycle;
  self->count_cycles_seen = count_cycles_in_totals;
}

gboolean
imm_run_record_evaluate (ImmRunRecord *self, ImmTotals *totals, ImmTime time, ImmValue *result)
{
  ImmFault fault;

  if (totals->failure)
    return FALSE;
  if (imm_watch_read (self->inner, time, result, &fault))
    return TRUE;
  if (fault.message && !fault.lacks_value) {
    totals->failure = g_intern_string (fault.message);
    totals->failure_span = fault.span;
  }
  /* After a cancellation something is missing, so the run must be followed again. */
  if (!fault.message)
    totals->n_cycles--;
  g_free (fault.message);
  return FALSE;
}

gboolean
imm_totals_check (const ImmTotals *self, ImmContext *context)
{
  return !self->failure || imm_context_fail (context, self->failure_span, "%s", self->failure);
}
