#include "formats/cdpp/scanner.h"

#include <glib/gi18n.h>

#define DIGITS "0123456789"

static gboolean
is_name_byte (char byte)
{
  return g_ascii_isalnum (byte) || byte == '_' || byte & 0x80;
}

static gsize
measure_token (const char *text, CdppTokenKind *kind)
{
  static const char *const pairs[] = { ":=", "!=", "<=", ">=", ".." };
  gsize length = strspn (text, DIGITS);

  *kind = CDPP_TOKEN_NUMBER;
  if (text[length] == '.' && text[length + 1] != '.' && (length > 0 || g_ascii_isdigit (text[1])))
    return length + 1 + strspn (text + length + 1, DIGITS);
  if (length > 0)
    return length;
  *kind = CDPP_TOKEN_NAME;
  while (is_name_byte (text[length]))
    length++;
  if (length > 0)
    return length;
  *kind = CDPP_TOKEN_SYMBOL;
  for (gsize i = 0; i < G_N_ELEMENTS (pairs); i++)
    if (g_str_has_prefix (text, pairs[i]))
      return 2;
  return 1;
}

void
cdpp_scanner_init (CdppScanner *self, CdppDocument *document, const CdppWord *words, guint n_words)
{
  CdppToken end = { CDPP_TOKEN_END, "", words[n_words - 1].span };

  *self = (CdppScanner){ .document = document,
                         .tokens = g_array_new (FALSE, FALSE, sizeof (CdppToken)) };
  for (guint i = 0; i < n_words; i++) {
    for (const char *at = words[i].text; *at;) {
      ImmSpan span = words[i].span;
      CdppToken token;
      gsize length = measure_token (at, &token.kind);

      span.start = MIN (span.start + (at - words[i].text), span.end);
      span.end = MIN (span.start + length, span.end);
      token.span = span;
      token.text = imm_arena_strndup (document->arena, at, length);
      g_array_append_val (self->tokens, token);
      at += length;
    }
  }
  end.span.start = end.span.end;
  g_array_append_val (self->tokens, end);
}

void
cdpp_scanner_clear (CdppScanner *self)
{
  g_clear_pointer (&self->tokens, g_array_unref);
}

const CdppToken *
cdpp_scanner_peek (const CdppScanner *self, guint ahead)
{
  guint last = self->tokens->len - 1;

  return &g_array_index (self->tokens, CdppToken,
                         self->failed ? last : MIN (self->position + ahead, last));
}

const CdppToken *
cdpp_scanner_take (CdppScanner *self)
{
  const CdppToken *token = cdpp_scanner_peek (self, 0);

  self->position += token->kind != CDPP_TOKEN_END;
  return token;
}

gboolean
cdpp_scanner_at (const CdppScanner *self, const char *text)
{
  return g_str_equal (cdpp_scanner_peek (self, 0)->text, text);
}

gboolean
cdpp_scanner_at_end (const CdppScanner *self)
{
  return cdpp_scanner_peek (self, 0)->kind == CDPP_TOKEN_END;
}

gboolean
cdpp_scanner_accept (CdppScanner *self, const char *text)
{
  return cdpp_scanner_at (self, text) && cdpp_scanner_take (self);
}

void
cdpp_scanner_fail (CdppScanner *self, ImmSpan span, const char *format, ...)
{
  g_autofree char *message = NULL;
  va_list arguments;

  va_start (arguments, format);
  message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  if (!self->failed)
    imm_diagnostics_add (self->document->diagnostics, IMM_SEVERITY_ERROR, span, message);
  self->failed = TRUE;
}

void
cdpp_scanner_fail_expecting (CdppScanner *self, const char *what)
{
  const CdppToken *token = cdpp_scanner_peek (self, 0);

  if (token->kind == CDPP_TOKEN_END)
    cdpp_scanner_fail (self, token->span, _ ("Expected %s, but the text ends here."), what);
  else if (cdpp_scanner_at (self, "[") || cdpp_scanner_at (self, "!"))
    cdpp_scanner_fail (self, token->span, _ ("Tuple values are not supported."));
  else
    cdpp_scanner_fail (self, token->span, _ ("Expected %s, but found “%s”."), what, token->text);
}

void
cdpp_scanner_expect (CdppScanner *self, const char *text)
{
  if (!cdpp_scanner_accept (self, text)) {
    g_autofree char *quoted = g_strdup_printf ("“%s”", text);

    cdpp_scanner_fail_expecting (self, quoted);
  }
}

static gboolean
is_sign (const CdppToken *token)
{
  return g_str_equal (token->text, "-") || g_str_equal (token->text, "+");
}

gboolean
cdpp_scanner_at_place (const CdppScanner *self)
{
  guint number = 1 + is_sign (cdpp_scanner_peek (self, 1));

  return cdpp_scanner_at (self, "(") &&
         cdpp_scanner_peek (self, number)->kind == CDPP_TOKEN_NUMBER &&
         g_str_equal (cdpp_scanner_peek (self, number + 1)->text, ",");
}

CdppPlace
cdpp_scanner_read_place (CdppScanner *self, guint n_dimensions)
{
  CdppPlace place = { .span = cdpp_scanner_peek (self, 0)->span };
  ImmSpan closing;

  cdpp_scanner_expect (self, "(");
  do {
    gboolean is_negative = cdpp_scanner_at (self, "-");
    gint64 value = 0;

    if (is_sign (cdpp_scanner_peek (self, 0)))
      cdpp_scanner_take (self);
    if (!g_ascii_string_to_signed (cdpp_scanner_peek (self, 0)->text, 10, 0, G_MAXINT32, &value,
                                   NULL))
      cdpp_scanner_fail_expecting (self, _ ("a whole number"));
    cdpp_scanner_take (self);
    if (place.n_dimensions++ < G_N_ELEMENTS (place.at))
      place.at[place.n_dimensions - 1] = is_negative ? -value : value;
  } while (cdpp_scanner_accept (self, ","));
  closing = cdpp_scanner_peek (self, 0)->span;
  cdpp_scanner_expect (self, ")");
  if (closing.source == place.span.source && closing.end > place.span.end)
    place.span.end = closing.end;
  if (n_dimensions > 0 && place.n_dimensions != n_dimensions)
    cdpp_scanner_fail (self, place.span,
                       ngettext ("This space has %u dimension, so one number goes here.",
                                 "This space has %u dimensions, so as many numbers go here.",
                                 n_dimensions),
                       n_dimensions);
  return place;
}
