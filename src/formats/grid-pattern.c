/* Life patterns, run-length encoded as Golly writes them or in LifeWiki's plain text. A pattern is
 * centred unless it gives its position, and the rest of the space gets state 0. */
#include <glib/gi18n.h>
#include <string.h>

#include "formats/grid-reader.h"

/* Longer than any space, and short enough that a file full of such runs cannot overflow. */
#define MAX_RUN G_GINT64_CONSTANT (0x100000000)

typedef struct {
  ImmGridReader *reader;
  gboolean is_measuring; /* the first pass finds the size, and the second stores the cells */
  gint64 width;
  gint64 height;
  ImmSpan position; /* the line that gives `left` and `top`, if any */
  gint64 left;      /* from the centre of the space */
  gint64 top;
} Pattern;

typedef gboolean (*ReadCells) (Pattern *self, const char *start);

static const char *
skip_blanks_and_comments (const char *at)
{
  for (at += strspn (at, " \t\n"); *at == '#'; at += strspn (at, " \t\n"))
    at += strcspn (at, "\n");
  return at;
}

/* The groups of the first match, from index 1 on; NULL if there is none. */
static char **
match_line (const char *line, const char *pattern)
{
  g_auto (GStrv) parts = g_regex_split_simple (pattern, line, G_REGEX_CASELESS, 0);

  return g_strv_length (parts) > 1 ? g_steal_pointer (&parts) : NULL;
}

/* Nearly every file names Conway's rule, so only another one is news. */
static void
check_rule (Pattern *self, const char *rule, ImmSpan line)
{
  if (!g_regex_match_simple ("^(B3/?S23|S23/?B3|23/3|Life|)\\s*$", rule, G_REGEX_CASELESS, 0))
    imm_grid_reader_warn (self->reader, line,
                          _ ("The pattern was made for a rule of its own. Only its cells are "
                             "loaded, and they follow the space’s rule."));
}

/* Golly gives a position as "#CXRLE Pos=-1,-1", and older programs as "#P -1 -1" or "#R -1 -1". */
static void
read_comments (Pattern *self, const char *end)
{
  for (const char *at = self->reader->source->text; (at += strspn (at, " \t\n")) < end;
       at += strcspn (at, "\n")) {
    ImmSpan span = imm_grid_reader_span (self->reader, at, at + strcspn (at, "\n"));
    g_autofree char *line = imm_span_copy_text (span);
    g_auto (GStrv) place = NULL;

    if (g_str_has_prefix (line, "#r "))
      check_rule (self, g_strchug (line + strlen ("#r ")), span);
    else if (line[1] == 'P' || line[1] == 'R' || g_str_has_prefix (line, "#CXRLE"))
      place = match_line (line, "^#(?:CXRLE.*\\bPos\\s*=|[PR])\\s*([-+]?\\d+)[,\\s]+([-+]?\\d+)");
    if (place) {
      self->position = span;
      self->left = CLAMP (g_ascii_strtoll (place[1], NULL, 10), -MAX_RUN, MAX_RUN);
      self->top = CLAMP (g_ascii_strtoll (place[2], NULL, 10), -MAX_RUN, MAX_RUN);
    }
  }
}

/* x = 3, y = 3, rule = B3/S23 */
static const char *
read_header (Pattern *self, const char *at)
{
  g_autofree char *line = g_strndup (at, strcspn (at, "\n"));
  g_auto (GStrv) parts = match_line (line, "^x\\s*=\\s*(\\d{1,9})\\s*,\\s*y\\s*=\\s*(\\d{1,9})");
  g_auto (GStrv) rule = match_line (line, "\\brule\\s*=\\s*(.*)");

  if (!parts)
    return at;
  self->width = g_ascii_strtoll (parts[1], NULL, 10);
  self->height = g_ascii_strtoll (parts[2], NULL, 10);
  self->reader->may_quote = TRUE;
  if (rule)
    check_rule (self, rule[1], imm_grid_reader_span (self->reader, at, at + strlen (line)));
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
    return (first - 'p' + 1) * IMM_RLE_LETTERS + *(*at)++ - 'A' + 1;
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
  x += grid->size[0] / 2 + self->left;
  y += grid->size[1] / 2 + self->top + grid->size[2] / 2 * grid->size[1];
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
  if (*at != '!' && self->is_measuring)
    imm_grid_reader_warn (reader, imm_grid_reader_span (reader, at, at),
                          _ ("The pattern does not end with “!”, so the file may have been cut "
                             "short. It is read as far as it goes."));
  return TRUE;
}

/* A line is a row, of which the dead cells at the end may be left out. */
static gboolean
read_rows (Pattern *self, const char *at)
{
  ImmGridReader *reader = self->reader;
  ImmValue alive;
  gint64 y = 0;

  for (const char *end; *at; at = end + (*end == '\n')) {
    gint64 width;

    end = at + strcspn (at, "\n");
    at += strspn (at, " \t");
    if (*at == '!' || *at == '#' || (at == end && y == 0))
      continue;
    width = (gint64) strspn (at, ".Oo*");
    if (at + width + strspn (at + width, " \t") != end)
      return imm_grid_reader_fail_at (reader, imm_grid_reader_span (reader, at + width, at + width),
                                      _ ("Expected . for a dead cell or O for a live one"));
    if (!imm_grid_value_from_real (reader->grid->type, 1, &alive))
      return imm_grid_reader_fail (reader, _ ("The type “%s” has no value for this state"),
                                   reader->grid->type->name);
    for (gint64 x = 0; x < width; x++)
      add_run (self, x, y, 1, at[x] == '.' ? (ImmValue){ 0 } : alive);
    y++;
  }
  return self->height > 0 || imm_grid_reader_fail (reader, _ ("The file holds no values"));
}

static gboolean
fits_at (gint64 start, gint64 length, gint64 extent)
{
  return extent / 2 + start >= 0 && extent / 2 + start + length <= extent;
}

static gboolean
read_pattern (Pattern *self, ReadCells read_cells, const char *start, ImmSpan header)
{
  ImmGridReader *reader = self->reader;
  const gint64 *size = reader->grid->size;
  gboolean fits;

  if (!read_cells (self, start))
    return FALSE;
  imm_grid_reader_note_size (reader, self->width, self->height);
  if (self->width > size[0] || self->height > size[1])
    return imm_grid_reader_fail_at (
        reader, header,
        _ ("The pattern is %lld × %lld, which does not fit in a space of %lld × %lld"),
        (long long) self->width, (long long) self->height, (long long) size[0],
        (long long) size[1]);
  fits = fits_at (self->left, self->width, size[0]) && fits_at (self->top, self->height, size[1]);
  if (self->position.source && !fits)
    imm_grid_reader_warn (reader, self->position,
                          _ ("At this position, counted from the centre, the pattern would leave "
                             "the space. It is centred instead."));
  if (!self->position.source || !fits) {
    self->left = (size[0] - self->width) / 2 - size[0] / 2;
    self->top = (size[1] - self->height) / 2 - size[1] / 2;
  }
  memset (reader->grid->given, TRUE, (gsize) (size[0] * size[1] * size[2]));
  self->is_measuring = FALSE;
  return read_cells (self, start);
}

gboolean
imm_grid_read_rle (ImmGridReader *reader)
{
  Pattern pattern = { .reader = reader, .is_measuring = TRUE };
  const char *first = skip_blanks_and_comments (reader->source->text);
  const char *runs;

  read_comments (&pattern, first);
  runs = read_header (&pattern, first);
  return read_pattern (&pattern, read_runs, runs, imm_grid_reader_span (reader, first, runs));
}

gboolean
imm_grid_read_plaintext (ImmGridReader *reader)
{
  Pattern pattern = { .reader = reader, .is_measuring = TRUE };

  return read_pattern (&pattern, read_rows, reader->source->text, (ImmSpan){ 0 });
}
