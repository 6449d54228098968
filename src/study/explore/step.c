#include "study/explore/step.h"

gboolean
imm_step_stop (ImmStep *self, ImmStepKind kind, ImmSpan span, const char *format, ...)
{
  va_list arguments;

  if (self->kind != IMM_STEP_FINE)
    return FALSE;
  self->kind = kind;
  self->span = span;
  va_start (arguments, format);
  self->reason = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return FALSE;
}

gboolean
imm_step_fail (ImmStep *self, const ImmDiagnostics *diagnostics)
{
  const ImmDiagnostic *error = imm_diagnostics_first_error (diagnostics);

  return error ? imm_step_stop (self, IMM_STEP_FAILS, error->span, "%s", error->message)
               : imm_step_stop (self, IMM_STEP_CUT_SHORT, (ImmSpan){ 0 }, "%s", "");
}
