#include "study/marking/deadline.h"

#define POLL_MICROSECONDS 20000

struct ImmDeadline {
  gint64 end; /* by the monotonic clock */
  const gint *cancelled;
  gint flag;
  GAsyncQueue *finished; /* gets an item when the work is over */
  GThread *thread;
};

static gpointer
watch (gpointer data)
{
  ImmDeadline *self = data;

  while (!g_async_queue_timeout_pop (self->finished, POLL_MICROSECONDS))
    if (g_get_monotonic_time () > self->end ||
        (self->cancelled && g_atomic_int_get (self->cancelled)))
      g_atomic_int_set (&self->flag, TRUE);
  return NULL;
}

ImmDeadline *
imm_deadline_new (double seconds, const gint *cancelled)
{
  ImmDeadline *self = g_new0 (ImmDeadline, 1);

  self->end = g_get_monotonic_time () + (gint64) (MIN (seconds, 1e9) * G_USEC_PER_SEC);
  self->cancelled = cancelled;
  self->finished = g_async_queue_new ();
  self->thread = g_thread_new ("deadline", watch, self);
  return self;
}

void
imm_deadline_free (ImmDeadline *self)
{
  g_async_queue_push (self->finished, self);
  g_thread_join (self->thread);
  g_async_queue_unref (self->finished);
  g_free (self);
}

const gint *
imm_deadline_get_flag (const ImmDeadline *self)
{
  return &self->flag;
}
