#include "base/diagnostics.h"

#define MAX_PER_SEVERITY 100
/* How many characters of a long line are shown on each side of the caret. */
#define EXCERPT_REACH 100

static void
free_diagnostic (ImmDiagnostic *diagnostic)
{
  if (diagnostic->span.source)
    imm_source_unref ((ImmSource *) diagnostic->span.source);
  g_free (diagnostic->message);
  g_free (diagnostic);
}

ImmDiagnostics *
imm_diagnostics_new (void)
{
  ImmDiagnostics *self = g_new0 (ImmDiagnostics, 1);

  self->items = g_ptr_array_new_with_free_func ((GDestroyNotify) free_diagnostic);
  return self;
}

void
imm_diagnostics_free (ImmDiagnostics *self)
{
  g_ptr_array_unref (self->items);
  g_free (self);
}

void
imm_diagnostics_add (ImmDiagnostics *self, ImmSeverity severity, ImmSpan span, const char *message)
{
  gboolean is_error = severity == IMM_SEVERITY_ERROR;
  ImmDiagnostic *diagnostic;

  if ((is_error ? self->n_errors : self->items->len - self->n_errors) >= MAX_PER_SEVERITY)
    return;
  for (guint i = 0; i < self->items->len; i++) {
    const ImmDiagnostic *earlier = self->items->pdata[i];

    if (imm_span_equal (earlier->span, span) && g_str_equal (earlier->message, message))
      return;
  }
  diagnostic = g_new (ImmDiagnostic, 1);
  *diagnostic = (ImmDiagnostic){ severity, span, g_strdup (message) };
  if (span.source)
    imm_source_ref (span.source);
  g_ptr_array_add (self->items, diagnostic);
  self->n_errors += is_error;
}

G_GNUC_PRINTF (4, 0)
static void
add_formatted (ImmDiagnostics *self, ImmSeverity severity, ImmSpan span, const char *format,
               va_list arguments)
{
  g_autofree char *message = g_strdup_vprintf (format, arguments);

  imm_diagnostics_add (self, severity, span, message);
}

void
imm_diagnostics_error (ImmDiagnostics *self, ImmSpan span, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  add_formatted (self, IMM_SEVERITY_ERROR, span, format, arguments);
  va_end (arguments);
}

void
imm_diagnostics_warn (ImmDiagnostics *self, ImmSpan span, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  add_formatted (self, IMM_SEVERITY_WARNING, span, format, arguments);
  va_end (arguments);
}

void
imm_diagnostics_append (ImmDiagnostics *self, const ImmDiagnostics *more)
{
  for (guint i = 0; i < more->items->len; i++) {
    const ImmDiagnostic *diagnostic = more->items->pdata[i];

    imm_diagnostics_add (self, diagnostic->severity, diagnostic->span, diagnostic->message);
  }
}

static int
compare_places (gconstpointer left, gconstpointer right)
{
  ImmSpan a = (*(const ImmDiagnostic *const *) left)->span;
  ImmSpan b = (*(const ImmDiagnostic *const *) right)->span;
  int by_file = g_strcmp0 (a.source ? a.source->path : NULL, b.source ? b.source->path : NULL);

  return by_file ? by_file : (a.start > b.start) - (a.start < b.start);
}

void
imm_diagnostics_sort (ImmDiagnostics *self)
{
  g_ptr_array_sort (self->items, compare_places);
}

const ImmDiagnostic *
imm_diagnostics_first_error (const ImmDiagnostics *self)
{
  for (guint i = 0; i < self->items->len; i++) {
    const ImmDiagnostic *diagnostic = self->items->pdata[i];

    if (diagnostic->severity == IMM_SEVERITY_ERROR)
      return diagnostic;
  }
  return NULL;
}

/* Control characters in a stranger's file must not reach the terminal. */
static void
append_printable (GString *out, gunichar character)
{
  g_string_append_unichar (out, g_unichar_iscntrl (character) ? ' ' : character);
}

static void
append_excerpt (GString *out, ImmSpan span, ImmPosition position)
{
  ImmSpan line = imm_source_get_line (span.source, position.line);
  const char *text = span.source->text;
  const char *caret = text + MIN (span.start, line.end);
  guint skipped = position.column > EXCERPT_REACH ? position.column - EXCERPT_REACH : 0;
  const char *at = g_utf8_offset_to_pointer (text + line.start, skipped);
  g_autoptr (GString) marks = g_string_new ("  ");

  g_string_append (out, "  ");
  for (guint shown = 0; at < text + line.end && shown < 2 * EXCERPT_REACH; shown++) {
    gunichar character = g_utf8_get_char (at);

    append_printable (out, character);
    if (at < caret)
      g_string_append (marks, g_unichar_iswide (character) ? "  " : " ");
    else if (at == caret || at < text + span.end)
      g_string_append_c (marks, at == caret ? '^' : '~');
    at = g_utf8_next_char (at);
  }
  if (at == caret)
    g_string_append_c (marks, '^');
  g_string_append_printf (out, "\n%s\n", marks->str);
}

char *
imm_diagnostic_format (const ImmDiagnostic *diagnostic)
{
  ImmSpan span = diagnostic->span;
  GString *out = g_string_new (NULL);
  ImmPosition position = { 0 };
  g_autofree char *message = g_utf8_make_valid (diagnostic->message, -1);

  if (span.source) {
    position = imm_source_locate (span.source, span.start);
    g_string_append_printf (out, "%s:%u:%u: ", span.source->path, position.line, position.column);
  }
  /* Editors and scripts look for these two words, so they are not translated. */
  g_string_append (out, diagnostic->severity == IMM_SEVERITY_ERROR ? "error: " : "warning: ");
  for (const char *at = message; *at; at = g_utf8_next_char (at))
    append_printable (out, g_utf8_get_char (at));
  g_string_append_c (out, '\n');
  if (span.source)
    append_excerpt (out, span, position);
  return g_string_free (out, FALSE);
}

char *
imm_diagnostics_format (const ImmDiagnostics *self)
{
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < self->items->len; i++) {
    g_autofree char *one = imm_diagnostic_format (self->items->pdata[i]);

    g_string_append (out, one);
  }
  return g_string_free (out, FALSE);
}
