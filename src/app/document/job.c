#include "app/document/job.h"

struct ImmJob {
  const ImmJobKind *kind;
  GObject *owner;
  gpointer data;
  ImmJob **slot; /* NULL once it is delivered or abandoned */
  gint abandoned;
  gboolean finished; /* under the lock */
};

static GMutex lock;
static GCond ended;
static guint n_running;

static void
clear_job (gpointer data)
{
  ImmJob *self = data;

  self->kind->free_data (self->data);
}

static void
release_job (gpointer self)
{
  g_atomic_rc_box_release_full (self, clear_job);
}

static gboolean
deliver (gpointer data)
{
  ImmJob *self = data;

  if (self->slot) {
    *self->slot = NULL;
    self->slot = NULL;
    self->kind->done (self->owner, self->data);
    release_job (self);
  }
  return G_SOURCE_REMOVE;
}

static gpointer
run_job (gpointer data)
{
  ImmJob *self = data;

  self->kind->work (self->data, &self->abandoned);
  g_mutex_lock (&lock);
  self->finished = TRUE;
  n_running--;
  g_idle_add_full (G_PRIORITY_DEFAULT, deliver, self, release_job);
  g_cond_broadcast (&ended);
  g_mutex_unlock (&lock);
  return NULL;
}

void
imm_job_start (ImmJob **slot, const ImmJobKind *kind, GObject *owner, gpointer data)
{
  ImmJob *self = g_atomic_rc_box_new0 (ImmJob);

  imm_job_abandon (slot);
  *self = (ImmJob){ .kind = kind, .owner = owner, .data = data, .slot = slot };
  *slot = self;
  g_mutex_lock (&lock);
  n_running++;
  g_mutex_unlock (&lock);
  g_thread_unref (g_thread_new ("job", run_job, g_atomic_rc_box_acquire (self)));
}

gboolean
imm_job_wait (ImmJob **slot, guint milliseconds)
{
  gint64 deadline = g_get_monotonic_time () + milliseconds * G_TIME_SPAN_MILLISECOND;
  ImmJob *self = *slot;
  gboolean finished;

  if (!self)
    return TRUE;
  g_mutex_lock (&lock);
  while (!self->finished && g_cond_wait_until (&ended, &lock, deadline))
    continue;
  finished = self->finished;
  g_mutex_unlock (&lock);
  if (finished)
    deliver (self);
  return finished;
}

void
imm_job_abandon (ImmJob **slot)
{
  ImmJob *self = g_steal_pointer (slot);

  if (!self)
    return;
  self->slot = NULL;
  g_atomic_int_set (&self->abandoned, TRUE);
  release_job (self);
}

void
imm_job_drain (void)
{
  gint64 deadline = g_get_monotonic_time () + 3 * G_TIME_SPAN_SECOND;

  g_mutex_lock (&lock);
  while (n_running > 0 && g_cond_wait_until (&ended, &lock, deadline))
    continue;
  g_mutex_unlock (&lock);
}
