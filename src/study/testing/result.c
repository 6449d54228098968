#include "study/testing/result.h"

static void
clear_failure (ImmTestFailure *failure)
{
  if (failure->span.source)
    imm_source_unref ((ImmSource *) failure->span.source);
  g_free (failure->subject);
  g_free (failure->expected);
  g_free (failure->actual);
  g_free (failure->message);
}

ImmTestResult *
imm_test_result_new (const char *name, const char *file)
{
  ImmTestResult *self = g_new0 (ImmTestResult, 1);

  self->name = g_utf8_make_valid (name, -1);
  self->file = g_utf8_make_valid (file, -1);
  self->failures = g_array_new (FALSE, FALSE, sizeof (ImmTestFailure));
  g_array_set_clear_func (self->failures, (GDestroyNotify) clear_failure);
  return self;
}

void
imm_test_result_free (ImmTestResult *self)
{
  g_array_unref (self->failures);
  g_free (self->name);
  g_free (self->file);
  g_free (self);
}

void
imm_test_result_add (ImmTestResult *self, ImmTestFailure failure)
{
  guint position = self->failures->len;

  while (position > 0 && g_array_index (self->failures, ImmTestFailure, position - 1).moment.time >
                             failure.moment.time)
    position--;
  if (failure.span.source)
    imm_source_ref (failure.span.source);
  g_array_insert_val (self->failures, position, failure);
}

void
imm_test_result_add_errors (ImmTestResult *self, const ImmDiagnostics *diagnostics,
                            ImmMoment moment)
{
  for (guint i = 0; i < diagnostics->items->len; i++) {
    const ImmDiagnostic *item = diagnostics->items->pdata[i];

    if (item->severity == IMM_SEVERITY_ERROR)
      imm_test_result_add (
          self, (ImmTestFailure){ item->span, moment, .message = g_strdup (item->message) });
  }
}

char *
imm_test_result_describe (const ImmTestResult *self)
{
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < self->failures->len; i++) {
    const ImmTestFailure *failure = &g_array_index (self->failures, ImmTestFailure, i);
    g_autofree char *text = imm_diagnostic_format (
        &(ImmDiagnostic){ IMM_SEVERITY_ERROR, failure->span, failure->message });

    g_string_append (out, text);
  }
  return g_string_free (out, FALSE);
}
