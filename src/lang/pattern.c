#include "lang/pattern.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_RUN G_MAXINT32

typedef struct {
  GArray *runs; /* ImmPaintRun */
  gint64 x;
  gint64 y;
  gint64 count;
} Reader;

/* A count may carry over into the next text. */
static gboolean
read_text (Reader *self, const char *text)
{
  for (; *text; text++) {
    ImmPaintRun run = { self->x, self->y, MAX (self->count, 1) };

    if (g_ascii_isdigit (*text)) {
      self->count = self->count * 10 + (*text - '0');
      if (self->count > MAX_RUN)
        return FALSE;
      continue;
    }
    if (!strchr ("bo$! ", *text))
      return FALSE;
    if (*text == 'o')
      g_array_append_val (self->runs, run);
    if (*text == 'o' || *text == 'b')
      self->x += run.length;
    if (*text == '$') {
      self->x = 0;
      self->y += run.length;
    }
    self->count = 0;
  }
  return TRUE;
}

gboolean
imm_pattern_read (const ImmNode *texts, GArray *runs, const ImmNode **faulty)
{
  Reader reader = { .runs = runs };

  for (guint i = 0; i < texts->n_children; i++) {
    *faulty = texts->children[i];
    if (!read_text (&reader, texts->children[i]->name))
      return FALSE;
  }
  return TRUE;
}

const char *
imm_pattern_explain (void)
{
  return _ ("A pattern holds o to paint a cell, b to skip one and $ for the next row, "
            "each after an optional count.");
}
