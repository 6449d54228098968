#include "base/source.h"

#include "base/text-file.h"

#define MAX_COMMENT_BYTES 2000

ImmSource *
imm_source_new (const char *path, const char *text)
{
  ImmSource *self = g_atomic_rc_box_new0 (ImmSource);
  guint32 start = 0;

  self->path = g_strdup (path);
  self->text = g_utf8_make_valid (text, -1);
  self->length = strlen (self->text);
  self->line_starts = g_array_new (FALSE, FALSE, sizeof (guint32));
  g_array_append_val (self->line_starts, start);
  for (const char *end = strchr (self->text, '\n'); end; end = strchr (end + 1, '\n')) {
    start = end + 1 - self->text;
    g_array_append_val (self->line_starts, start);
  }
  return self;
}

ImmSource *
imm_source_read (const char *path, GError **error)
{
  g_autofree char *text = imm_text_file_read (path, error);

  return text ? imm_source_new (path, text) : NULL;
}

ImmSource *
imm_source_ref (const ImmSource *self)
{
  return g_atomic_rc_box_acquire ((ImmSource *) self);
}

static void
clear_source (ImmSource *self)
{
  g_free (self->path);
  g_free (self->text);
  g_array_unref (self->line_starts);
}

void
imm_source_unref (ImmSource *self)
{
  g_atomic_rc_box_release_full (self, (GDestroyNotify) clear_source);
}

ImmPosition
imm_source_locate (const ImmSource *self, guint32 offset)
{
  const guint32 *starts = &g_array_index (self->line_starts, guint32, 0);
  guint low = 0, high = self->line_starts->len;

  offset = MIN (offset, self->length);
  while (high - low > 1) {
    guint middle = low + (high - low) / 2;

    if (starts[middle] <= offset)
      low = middle;
    else
      high = middle;
  }
  return (ImmPosition){ low + 1,
                        g_utf8_strlen (self->text + starts[low], offset - starts[low]) + 1 };
}

ImmSpan
imm_source_get_line (const ImmSource *self, guint line)
{
  guint n_lines = self->line_starts->len;

  line = CLAMP (line, 1, n_lines);
  return (ImmSpan){ self, g_array_index (self->line_starts, guint32, line - 1),
                    line < n_lines ? g_array_index (self->line_starts, guint32, line) - 1
                                   : self->length };
}

char *
imm_span_copy_text (ImmSpan span)
{
  return span.source ? g_strndup (span.source->text + span.start, span.end - span.start)
                     : g_strdup ("");
}

gboolean
imm_span_equal (ImmSpan a, ImmSpan b)
{
  return a.source == b.source && a.start == b.start && a.end == b.end;
}

char *
imm_read_opening_comment (const char *text)
{
  GString *comment = g_string_new (NULL);
  const char *separator = "";

  if (g_str_has_prefix (text, "devs 1\n"))
    text += strlen ("devs 1\n");
  for (guint number = 0; *text == '#' && comment->len < MAX_COMMENT_BYTES; number++) {
    gsize length = strcspn (text, "\n");
    g_autofree char *line = g_strstrip (g_strndup (text + 1, length - 1));

    text += length + (text[length] == '\n');
    if (*separator && (!*line || g_str_has_prefix (line, "Try")))
      separator = "\n\n";
    if (!*line)
      continue;
    g_string_append (comment, separator);
    g_string_append (comment, line);
    separator = number == 0 ? "\n\n" : " ";
  }
  return g_string_free (comment, FALSE);
}
