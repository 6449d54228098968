/* The list of what a port has sent, or of when. */
#include "base/value-object.h"
#include "run/record.h"

typedef struct {
  ImmValue values; /* a list */
  GArray *cycles;  /* guint64: how many were complete when each was sent */
} Outputs;

typedef struct {
  ImmRunRecord record;
  Outputs past;
  Outputs future;        /* what the run has gone back from, with the next one last */
  guint64 n_cycles_seen; /* from the start, with no gap */
} ListRecord;

static void
push_output (Outputs *self, const ImmType *type, ImmValue value, guint64 cycle)
{
  imm_list_push (&self->values.list, type, value);
  g_array_append_val (self->cycles, cycle);
}

static ImmValue
pop_output (Outputs *self)
{
  g_array_set_size (self->cycles, self->cycles->len - 1);
  return imm_list_remove (&self->values.list, self->cycles->len);
}

static guint64
get_last_cycle (const Outputs *self, guint64 if_empty)
{
  guint length = self->cycles->len;

  return length > 0 ? g_array_index (self->cycles, guint64, length - 1) : if_empty;
}

static void
move_output (Outputs *from, Outputs *to, const ImmType *type)
{
  guint64 cycle = get_last_cycle (from, 0);

  push_output (to, type, pop_output (from), cycle);
}

static void
keep_output (ImmValue value, ImmTime time, gpointer data)
{
  ListRecord *self = data;
  const ImmReading *reading = self->record.reading;
  guint64 cycle = imm_run_record_count_cycles (&self->record);
  gint64 resolution = imm_run_get_program (self->record.run)->resolution;

  push_output (&self->past, reading->type->element,
               imm_reading_make_item (reading, value, time, resolution), cycle);
  if (get_last_cycle (&self->future, G_MAXUINT64) == cycle)
    imm_value_unref (reading->type->element, pop_output (&self->future));
}

/* An output that a replay has not repeated belongs to a future that other inputs have undone. */
static void
end_cycle (ImmObserver *observer, ImmMoment moment)
{
  ListRecord *self = (ListRecord *) observer;
  guint64 n_cycles = imm_run_record_count_cycles (&self->record);

  if (self->n_cycles_seen + 1 == n_cycles)
    self->n_cycles_seen = n_cycles;
  while (get_last_cycle (&self->future, G_MAXUINT64) < n_cycles)
    imm_value_unref (self->record.reading->type->element, pop_output (&self->future));
}

static void
on_restore (ImmObserver *observer, ImmMoment moment)
{
  ListRecord *self = (ListRecord *) observer;
  const ImmType *type = self->record.reading->type->element;
  guint64 n_cycles = imm_run_record_count_cycles (&self->record);

  while (self->past.cycles->len > 0 && get_last_cycle (&self->past, 0) >= n_cycles)
    move_output (&self->past, &self->future, type);
  while (get_last_cycle (&self->future, G_MAXUINT64) < n_cycles)
    move_output (&self->future, &self->past, type);
}

static gboolean
read_list (ImmRunRecord *record, ImmContext *context, ImmValue *result)
{
  *result = imm_value_ref (record->reading->type, ((ListRecord *) record)->past.values);
  return TRUE;
}

static guint64
count_cycles_seen (const ImmRunRecord *record)
{
  return ((const ListRecord *) record)->n_cycles_seen;
}

static char *
explain (ImmRunRecord *record)
{
  return ((ListRecord *) record)->past.cycles->len == 0 ? imm_port_tap_explain_silence (record->tap)
                                                        : NULL;
}

static void
clear (ImmRunRecord *record)
{
  ListRecord *self = (ListRecord *) record;

  g_array_unref (self->past.cycles);
  g_array_unref (self->future.cycles);
  imm_object_unref (self->past.values.object);
  imm_object_unref (self->future.values.object);
}

ImmRunRecord *
imm_list_record_new (ImmTapFunc *take)
{
  ListRecord *self = g_new (ListRecord, 1);

  *self = (ListRecord){
    .record = { .observer = { .end_cycle = end_cycle, .restore = on_restore },
                .read = read_list,
                .count_cycles_seen = count_cycles_seen,
                .explain = explain,
                .clear = clear },
    .past.cycles = g_array_new (FALSE, FALSE, sizeof (guint64)),
    .future.cycles = g_array_new (FALSE, FALSE, sizeof (guint64)),
  };
  *take = keep_output;
  return &self->record;
}
