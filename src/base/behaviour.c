#include "base/behaviour.h"

#include <glib/gi18n.h>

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
  self->fault = (ImmFault){ .span = span, .message = message };
  return FALSE;
}

gboolean
imm_context_refuse_messages (ImmContext *self)
{
  return imm_context_fail (
      self, (ImmSpan){ 0 },
      _ ("More than %lld values are sent in one micro-step. The limit “messages” allows more."),
      (long long) self->limits->messages);
}

gboolean
imm_context_grow_outbox (ImmContext *self)
{
  if (self->outbox.length >= self->limits->messages)
    return imm_context_refuse_messages (self);
  imm_outbox_grow (&self->outbox);
  self->outbox.capacity = (guint32) MIN (self->outbox.capacity, self->limits->messages);
  return TRUE;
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
