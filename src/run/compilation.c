#include "run/compilation.h"

#define POLL_INTERVAL (G_USEC_PER_SEC / 50)

static gpointer
compile (gpointer data)
{
  ImmCompilation *self = data;

  for (guint i = 0; i < self->spaces->len && !self->error; i++) {
    ImmCellCode *code =
        imm_cell_code_new (self->program, self->spaces->pdata[i], self->cancellable, &self->error);

    if (code)
      g_hash_table_insert (self->codes, self->spaces->pdata[i], code);
  }
  if (self->atomics->len > 0 && !self->error)
    self->native =
        imm_native_compile (self->program, (const ImmModel *const *) self->atomics->pdata,
                            self->atomics->len, &self->is_cancelled, &self->error);
  g_async_queue_push (self->finish, self);
  return NULL;
}

ImmCompilation *
imm_compilation_start (const ImmProgram *program, GPtrArray *atomics, GPtrArray *spaces)
{
  ImmCompilation *self = g_new0 (ImmCompilation, 1);

  self->codes = g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) imm_cell_code_unref);
  self->program = program;
  self->atomics = atomics;
  self->spaces = spaces;
  self->cancellable = g_cancellable_new ();
  self->finish = g_async_queue_new ();
  self->thread = g_thread_new ("compile", compile, self);
  return self;
}

gboolean
imm_compilation_wait (ImmCompilation *self, gint64 patience, const gint *cancelled)
{
  for (; self->thread; patience -= POLL_INTERVAL) {
    if (g_async_queue_timeout_pop (self->finish, (guint64) MIN (patience, POLL_INTERVAL)))
      g_thread_join (g_steal_pointer (&self->thread));
    else if (patience <= POLL_INTERVAL || (cancelled && g_atomic_int_get (cancelled)))
      return FALSE;
  }
  return TRUE;
}

void
imm_compilation_free (ImmCompilation *self)
{
  g_atomic_int_set (&self->is_cancelled, TRUE);
  g_cancellable_cancel (self->cancellable);
  g_clear_pointer (&self->thread, g_thread_join);
  g_clear_pointer (&self->native, imm_native_free);
  g_hash_table_unref (self->codes);
  g_clear_error (&self->error);
  g_ptr_array_unref (self->atomics);
  g_ptr_array_unref (self->spaces);
  g_object_unref (self->cancellable);
  g_async_queue_unref (self->finish);
  g_free (self);
}
