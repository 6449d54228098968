/* Golly's run-length encoded patterns. The pattern is centred, and the rest of the space gets
 * state 0. */
#include <glib/gi18n.h>

#include "formats/grid-reader.h"

/* Longer than any space, and short enough that a file full of such runs cannot overflow. */
#define MAX_RUN G_GINT64_CONSTANT (0x100000000)
/* States from 1 are the letters A to X, then the same after p, q and so on. */
#define N_LETTERS 24

typedef struct {
  ImmGridReader *reader;
  gboolean is_measuring; /* the first pass finds the size, and the second stores the cells */
  gint64 width;
  gint64 height;
} Pattern;

static const char *
skip_blanks_and_comments (const char *at)
{
  for (at += strspn (at, " \t\n"); *at == '#'; at += strspn (at, " \t\n"))
    at = strchrnul (at, '\n');
  return at;
}

/* x = 3, y = 3, rule = B3/S23 */
static const char *
read_header (Pattern *self, const char *at)
{
  g_autofree char *line = g_strndup (at, strcspn (at, "\n"));
  g_auto (GStrv) parts = g_regex_split_simple ("^x\\s*=\\s*(\\d{1,9})\\s*,\\s*y\\s*=\\s*(\\d{1,9})",
                                               line, G_REGEX_CASELESS, 0);

  if (g_strv_length (parts) < 3)
    return at;
  self->width = g_ascii_strtoll (parts[1], NULL, 10);
  self->height = g_ascii_strtoll (parts[2], NULL, 10);
  self->reader->may_quote = TRUE;
  return at + strlen (line);
}

static gint64
read_count (const char **at)
{
  gint64 count = 0;

  if (!g_ascii_isdigit (**at))
    return 1;
  /* Some programs break their lines in the middle of a number. */
  for (; g_ascii_isdigit (**at); *at = skip_blanks_and_comments (*at + 1))
    count = MIN (count * 10 + (**at - '0'), MAX_RUN);
  return count;
}

/* -1 if the text is no state. */
static int
read_state (const char **at)
{
  char first = *(*at)++;

  if (first == 'b' || first == '.')
    return 0;
  if (first == 'o')
    return 1;
  if (first >= 'A' && first <= 'X')
    return first - 'A' + 1;
  if (first >= 'p' && first <= 'y' && **at >= 'A' && **at <= 'X')
    return (first - 'p' + 1) * N_LETTERS + *(*at)++ - 'A' + 1;
  return -1;
}

static void
add_run (Pattern *self, gint64 x, gint64 y, gint64 count, ImmValue value)
{
  ImmGrid *grid = self->reader->grid;

  if (self->is_measuring) {
    self->width = MAX (self->width, x + count);
    self->height = MAX (self->height, y + 1);
    return;
  }
  x += (grid->size[0] - self->width) / 2;
  y += (grid->size[1] - self->height) / 2 + grid->size[2] / 2 * grid->size[1];
  for (gint64 i = 0; i < count; i++)
    grid->values[y * grid->size[0] + x + i] = value;
}

static gboolean
read_runs (Pattern *self, const char *at)
{
  ImmGridReader *reader = self->reader;
  gint64 x = 0, y = 0;

  while (*(at = skip_blanks_and_comments (at)) && *at != '!') {
    gint64 count = read_count (&at);
    const char *start = at;
    ImmValue value;
    int state;

    if (*at == '$') {
      y += count;
      x = 0;
      at++;
      continue;
    }
    if ((state = read_state (&at)) < 0)
      return imm_grid_reader_fail_at (reader, imm_grid_reader_span (reader, start, start),
                                      _ ("Expected b, o, $, ! or a state’s letter"));
    if (!imm_grid_value_from_real (reader->grid->type, state, &value))
      return imm_grid_reader_fail_at (reader, imm_grid_reader_span (reader, start, at),
                                      _ ("The type “%s” has no value for this state"),
                                      reader->grid->type->name);
    if (state > 0)
      add_run (self, x, y, count, value);
    x += count;
  }
  return TRUE;
}

gboolean
imm_grid_read_rle (ImmGridReader *reader)
{
  Pattern pattern = { .reader = reader, .is_measuring = TRUE };
  const char *first = skip_blanks_and_comments (reader->source->text);
  const char *runs = read_header (&pattern, first);
  const gint64 *size = reader->grid->size;

  if (!read_runs (&pattern, runs))
    return FALSE;
  if (pattern.width > size[0] || pattern.height > size[1])
    return imm_grid_reader_fail_at (
        reader, imm_grid_reader_span (reader, first, runs),
        _ ("The pattern is %lld × %lld, which does not fit in a space of %lld × %lld"),
        (long long) pattern.width, (long long) pattern.height, (long long) size[0],
        (long long) size[1]);
  memset (reader->grid->given, TRUE, (gsize) (size[0] * size[1] * size[2]));
  pattern.is_measuring = FALSE;
  return read_runs (&pattern, runs);
}
