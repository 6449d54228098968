/* The text of a file, and places in it. */
#pragma once

#include <glib.h>

/* Immutable and shared between threads. The text is UTF-8 with "\n" line ends. */
typedef struct {
  char *path; /* as messages show it */
  char *text;
  guint32 length;
  GArray *line_starts; /* guint32 */
} ImmSource;

/* The bytes from start up to end. It borrows its source, which is NULL for "nowhere". */
typedef struct {
  const ImmSource *source;
  guint32 start;
  guint32 end;
} ImmSpan;

/* Both count from 1; the column counts characters. */
typedef struct {
  guint line;
  guint column;
} ImmPosition;

ImmSource *imm_source_new (const char *path, const char *text);
/* Reads and decodes a text file. */
ImmSource *imm_source_read (const char *path, GError **error);
ImmSource *imm_source_ref (const ImmSource *self);
void imm_source_unref (ImmSource *self);

ImmPosition imm_source_locate (const ImmSource *self, guint32 offset);
/* A whole line without its line end. */
ImmSpan imm_source_get_line (const ImmSource *self, guint line);

char *imm_span_copy_text (ImmSpan span);
gboolean imm_span_equal (ImmSpan a, ImmSpan b);

/* The comment at the top of a file: its first line, then paragraphs with their lines joined. Empty
 * if there is none. */
char *imm_read_opening_comment (const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (ImmSource, imm_source_unref)
