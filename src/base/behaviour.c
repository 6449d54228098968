#include "base/behaviour.h"

void
imm_outbox_grow (ImmOutbox *self)
{
  self->capacity = MAX (16, 2 * self->capacity);
  self->messages = g_renew (ImmMessage, self->messages, self->capacity);
}

gboolean
imm_context_fail (ImmContext *self, ImmSpan span, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_free (self->fault.message);
  self->fault = (ImmFault){ span, message };
  return FALSE;
}

void
imm_context_clear (ImmContext *self)
{
  for (guint32 i = 0; i < self->outbox.length; i++)
    if (self->outbox.messages[i].is_counted)
      imm_object_unref (self->outbox.messages[i].value.object);
  g_free (self->outbox.messages);
  g_free (self->fault.message);
  self->outbox = (ImmOutbox){ 0 };
  self->fault = (ImmFault){ 0 };
}
