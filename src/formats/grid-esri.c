/* ESRI ASCII grids: lines of "key value", then the values from the north-west corner on, broken
 * into lines anywhere. A cell that holds the NODATA value is not given. */
#include <glib/gi18n.h>
#include <math.h>

#include "formats/grid-reader.h"

#define BLANKS " \t\n"

typedef struct {
  ImmGridReader *reader;
  const char *at;
  GString *word;
  ImmSpan span;
  gboolean has_no_data;
  double no_data;
} Scanner;

static gboolean
next_word (Scanner *self)
{
  const char *start = self->at + strspn (self->at, BLANKS);

  self->at = start + strcspn (start, BLANKS);
  g_string_append_len (g_string_truncate (self->word, 0), start, self->at - start);
  self->span = imm_grid_reader_span (self->reader, start, self->at);
  return self->word->len > 0;
}

static gboolean
is_key (const char *word)
{
  static const char *const keys[] = { "ncols",     "nrows",       "xllcorner", "yllcorner",
                                      "xllcenter", "yllcenter",   "cellsize",  "dx",
                                      "dy",        "nodata_value" };

  for (guint i = 0; i < G_N_ELEMENTS (keys); i++) {
    if (g_ascii_strcasecmp (word, keys[i]) == 0)
      return TRUE;
  }
  return FALSE;
}

/* Leaves the first value as the current word. */
static gboolean
read_header (Scanner *self)
{
  ImmValue width = { 0 }, height = { 0 }, other;
  ImmSpan first;

  while (next_word (self) && self->word->str[0] == '#')
    self->at = strchrnul (self->at, '\n');
  for (first = self->span; is_key (self->word->str); next_word (self)) {
    g_autofree char *key = g_ascii_strdown (self->word->str, -1);
    ImmValue *extent = g_str_equal (key, "ncols")   ? &width
                       : g_str_equal (key, "nrows") ? &height
                                                    : NULL;

    next_word (self);
    if (!imm_grid_parse_value (extent ? &imm_type_int : &imm_type_real, self->word->str,
                               extent ? extent : &other))
      return imm_grid_reader_fail_at (self->reader, self->span, _ ("Expected a number"));
    if (!extent && g_str_equal (key, "nodata_value")) {
      self->has_no_data = TRUE;
      self->no_data = other.real;
    }
  }
  if (width.integer <= 0 || height.integer <= 0)
    return imm_grid_reader_fail_at (self->reader, first,
                                    _ ("The header must give “ncols” and “nrows”"));
  self->reader->may_quote = TRUE;
  if (width.integer != self->reader->grid->size[0] ||
      height.integer != imm_grid_reader_count_rows (self->reader))
    return imm_grid_reader_fail_size (self->reader, first, width.integer, height.integer);
  return TRUE;
}

static gboolean
is_no_data (const Scanner *self)
{
  ImmValue value;

  return self->has_no_data && imm_grid_parse_value (&imm_type_real, self->word->str, &value) &&
         (value.real == self->no_data || (isnan (value.real) && isnan (self->no_data)));
}

gboolean
imm_grid_read_esri (ImmGridReader *reader)
{
  g_autoptr (GString) word = g_string_new (NULL);
  Scanner scanner = { .reader = reader, .at = reader->source->text, .word = word };
  gint64 n_cells = reader->grid->size[0] * imm_grid_reader_count_rows (reader);

  if (!read_header (&scanner))
    return FALSE;
  for (gint64 cell = 0; cell < n_cells; cell++, next_word (&scanner)) {
    if (word->len == 0)
      return imm_grid_reader_fail_at (reader, scanner.span,
                                      _ ("The file ends after %lld of its %lld values"),
                                      (long long) cell, (long long) n_cells);
    if (!is_no_data (&scanner) && !imm_grid_reader_store (reader, cell, word->str, scanner.span))
      return FALSE;
  }
  if (word->len > 0)
    return imm_grid_reader_fail_at (reader, scanner.span,
                                    _ ("There are more values than the header announces"));
  return TRUE;
}
