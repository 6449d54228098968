/* Comments, #include and #macro, and the splitting into words. */
#include "formats/cdpp/document.h"

#include <glib/gi18n.h>

#define MAX_WORDS 4000000

typedef struct {
  CdppDocument *document;
  GHashTable *macros; /* the ImmSpan of a body, by name */
  GArray *words;
} Preprocessor;

static CdppWord
make_word (const Preprocessor *self, ImmSpan span)
{
  char *text = (char *) imm_arena_strndup (self->document->arena, span.source->text + span.start,
                                           span.end - span.start);

  for (char *at = text; *at; at++)
    *at = g_ascii_tolower (*at);
  return (CdppWord){ text, span };
}

/* Also a no-break space. */
static guint
measure_space (const char *at)
{
  return g_ascii_isspace (*at) ? 1 : at[0] == '\xc2' && at[1] == '\xa0' ? 2 : 0;
}

static void
split (Preprocessor *self, ImmSpan span)
{
  const char *text = span.source->text;

  while (span.start < span.end && self->words->len <= MAX_WORDS) {
    guint32 end = span.start + measure_space (text + span.start);

    if (end == span.start) {
      CdppWord word;

      if (text[end] == ':')
        end += text[end + 1] == '=' ? 2 : 1;
      else
        while (end < span.end && text[end] != ':' && !measure_space (text + end))
          end++;
      word = make_word (self, (ImmSpan){ span.source, span.start, end });
      g_array_append_val (self->words, word);
    }
    span.start = end;
  }
}

static ImmSpan
trim (ImmSpan span)
{
  while (span.start < span.end && measure_space (span.source->text + span.start))
    span.start += measure_space (span.source->text + span.start);
  while (span.start < span.end && g_ascii_isspace (span.source->text[span.end - 1]))
    span.end--;
  return span;
}

static gboolean
starts_with (ImmSpan span, const char *directive)
{
  return span.end - span.start >= strlen (directive) &&
         g_ascii_strncasecmp (span.source->text + span.start, directive, strlen (directive)) == 0;
}

/* Takes `directive(argument)` off the start of the span. */
static gboolean
take_directive (Preprocessor *self, ImmSpan *span, const char *directive, CdppWord *argument)
{
  const char *text = span->source->text, *closing;
  ImmSpan rest = *span;

  if (!starts_with (rest, directive))
    return FALSE;
  rest.start += strlen (directive);
  rest = trim (rest);
  closing = starts_with (rest, "(")
                ? memchr (text + rest.start, ')', MIN (rest.end - rest.start, 1024))
                : NULL;
  if (!closing)
    return FALSE;
  *argument = make_word (self, trim ((ImmSpan){ rest.source, rest.start + 1, closing - text }));
  span->start = closing + 1 - text;
  return TRUE;
}

static void
include (Preprocessor *self, CdppWord file_name)
{
  const ImmSource *source = cdpp_document_read_file (self->document, file_name);
  CdppWord name = { 0 };
  guint32 start = 0;

  for (guint i = 1; source && i <= source->line_starts->len; i++) {
    ImmSpan whole = imm_source_get_line (source, i), line = trim (whole);

    if (!name.text && take_directive (self, &line, "#beginmacro", &name)) {
      start = whole.end;
    } else if (name.text && starts_with (line, "#endmacro")) {
      ImmSpan body = { source, start, whole.start };

      if (!g_hash_table_contains (self->macros, name.text))
        g_hash_table_insert (self->macros, (char *) name.text,
                             imm_arena_copy (self->document->arena, &body, sizeof body));
      name.text = NULL;
    }
  }
}

static void
expand (Preprocessor *self, ImmSpan line)
{
  for (ImmSpan rest = line; rest.start < rest.end;) {
    guint32 here = rest.start;
    const ImmSpan *body;
    CdppWord name;

    if (line.source->text[here] != '#' || !take_directive (self, &rest, "#macro", &name)) {
      rest.start++;
      continue;
    }
    split (self, (ImmSpan){ line.source, line.start, here });
    line.start = rest.start;
    body = g_hash_table_lookup (self->macros, name.text);
    if (body)
      split (self, *body);
    else
      imm_diagnostics_error (self->document->diagnostics, name.span,
                             _ ("No file included so far defines the macro “%s”."), name.text);
  }
  split (self, line);
}

GArray *
cdpp_preprocess (CdppDocument *document)
{
  g_autoptr (GHashTable) macros = g_hash_table_new (g_str_hash, g_str_equal);
  Preprocessor self = { document, macros, g_array_new (FALSE, FALSE, sizeof (CdppWord)) };
  const ImmSource *model = document->model;

  for (guint i = 1; i <= model->line_starts->len; i++) {
    ImmSpan line = trim (imm_source_get_line (model, i));
    const char *comment = memchr (model->text + line.start, '%', line.end - line.start);
    CdppWord file_name;

    if (comment)
      line.end = comment - model->text;
    if (take_directive (&self, &line, "#include", &file_name))
      include (&self, file_name);
    else
      expand (&self, line);
    if (self.words->len > MAX_WORDS) {
      imm_diagnostics_error (document->diagnostics, line, _ ("The model has more than %d words."),
                             MAX_WORDS);
      break;
    }
  }
  return self.words;
}
