/* The ASCII rasters of ESRI and GRASS: a header, then the values from the north-west corner on,
 * broken into lines anywhere. ESRI's header has pairs of "key value", and GRASS's lines of
 * "key: value". A cell that has no data is not given. */
#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "formats/grid-reader.h"

#define BLANKS " \t\n"
/* How far into a file its header may start, below any titles. */
#define HEADER_BYTES 4096

typedef struct {
  ImmGridReader *reader;
  const char *at;
  GString *word;
  ImmSpan span;

  ImmValue width;
  ImmValue height;
  gboolean is_grass;
  GString *no_data_word; /* empty if the header has none */
  double no_data;        /* NaN unless that is a number */
  double multiplier;
  double far_edges[2]; /* GRASS's east and north */
} Raster;

static gboolean
next_word (Raster *self)
{
  const char *start = self->at + strspn (self->at, BLANKS);

  self->at = start + strcspn (start, BLANKS);
  g_string_append_len (g_string_truncate (self->word, 0), start, self->at - start);
  self->span = imm_grid_reader_span (self->reader, start, self->at);
  return self->word->len > 0;
}

static gboolean
is_esri_key (const char *key)
{
  static const char *const keys[] = { "ncols",     "nrows",        "xllcorner", "yllcorner",
                                      "xllcenter", "yllcenter",    "xllcentre", "yllcentre",
                                      "cellsize",  "dx",           "dy",        "byteorder",
                                      "nodata",    "nodata_value", NULL };

  return g_strv_contains (keys, key);
}

/* Moves past a key and gives it in lower case. NULL at the first value. */
static char *
read_key (Raster *self)
{
  const char *start = self->at + strspn (self->at, BLANKS);
  gsize length;
  g_autofree char *key = NULL;

  while (*start == '#') {
    start += strcspn (start, "\n");
    self->at = start += strspn (start, BLANKS);
  }
  length = strcspn (start, self->is_grass ? ":\n" : BLANKS);
  key = g_strchomp (g_ascii_strdown (start, (gssize) length));
  if (self->is_grass ? start[length] != ':' : !is_esri_key (key))
    return NULL;
  self->at = start + length + self->is_grass;
  return g_steal_pointer (&key);
}

static void
note_place (Raster *self, const char *key, double number)
{
  static const char *const near_edges[] = { "west", "south" }, *const far_edges[] = { "east",
                                                                                      "north" };
  ImmGridPlace *place = &self->reader->grid->place;

  for (int axis = 0; axis < 2; axis++) {
    gboolean is_lower_left = key[0] == 'x' + axis && g_str_has_prefix (key + 1, "ll");

    if (is_lower_left || g_str_equal (key, near_edges[axis])) {
      place->origin[axis] = number;
      place->is_centred[axis] = g_str_has_prefix (key + 1, "llcent");
    } else if (g_str_equal (key, far_edges[axis])) {
      self->far_edges[axis] = number;
    } else if (g_str_equal (key, "cellsize") || g_str_equal (key, axis == 0 ? "dx" : "dy")) {
      place->cell_size[axis] = number;
    }
  }
}

/* A header that does not add up to a place on the ground still gives values. */
static void
settle_place (Raster *self)
{
  ImmGridPlace *place = &self->reader->grid->place;
  gint64 extents[] = { self->width.integer, self->height.integer };
  gboolean is_sound = TRUE;

  for (int axis = 0; axis < 2; axis++) {
    if (self->is_grass)
      place->cell_size[axis] =
          (self->far_edges[axis] - place->origin[axis]) / (double) extents[axis];
    is_sound &= place->cell_size[axis] > 0 && isfinite (place->cell_size[axis]) &&
                isfinite (place->origin[axis]);
  }
  if (!is_sound)
    *place = (ImmGridPlace){ 0 };
  place->has_no_data = self->no_data_word->len > 0 && !(self->is_grass && isnan (self->no_data));
  place->no_data = self->no_data;
}

static gboolean
read_setting (Raster *self, const char *key)
{
  ImmValue number = { 0 };
  gboolean is_number;

  next_word (self);
  is_number = imm_grid_parse_value (&imm_type_real, self->word->str, &number);
  if (is_number && strchr (self->word->str, ','))
    self->reader->marks.comma.is_decimal = TRUE;
  if (g_str_has_prefix (key, "nodata") || g_str_equal (key, "null")) {
    g_string_assign (self->no_data_word, self->word->str);
    self->no_data = is_number ? number.real : NAN;
    return TRUE;
  }
  note_place (self, key, is_number ? number.real : NAN);
  if (g_str_equal (key, self->is_grass ? "cols" : "ncols"))
    is_number = imm_grid_parse_value (&imm_type_int, self->word->str, &self->width);
  else if (g_str_equal (key, self->is_grass ? "rows" : "nrows"))
    is_number = imm_grid_parse_value (&imm_type_int, self->word->str, &self->height);
  else if (g_str_equal (key, "multiplier"))
    self->multiplier = number.real;
  else if (self->is_grass || g_str_equal (key, "byteorder"))
    return TRUE; /* such as "type: float", or the degrees in "north: 45:30N" */
  return is_number || imm_grid_reader_fail_at (self->reader, self->span, _ ("Expected a number"));
}

static gboolean
read_header (Raster *self)
{
  ImmSpan first =
      imm_grid_reader_span (self->reader, self->at, self->at + strcspn (self->at, "\n"));

  for (;;) {
    g_autofree char *key = read_key (self);

    if (!key)
      break;
    if (!read_setting (self, key))
      return FALSE;
    if (self->is_grass)
      self->at += strcspn (self->at, "\n");
  }
  if (self->width.integer <= 0 || self->height.integer <= 0)
    return imm_grid_reader_fail_at (self->reader, first, _ ("The header must give “%s” and “%s”"),
                                    self->is_grass ? "cols" : "ncols",
                                    self->is_grass ? "rows" : "nrows");
  self->reader->may_quote = TRUE;
  if (self->width.integer != self->reader->grid->size[0] ||
      self->height.integer != imm_grid_reader_count_rows (self->reader))
    return imm_grid_reader_fail_size (self->reader, first, self->width.integer,
                                      self->height.integer);
  return TRUE;
}

/* A raster of single precision holds its header's number rounded, and the two are printed with
 * different numbers of digits: -3.4e+38 in one place is -3.3999999521443642e+38 in the other. */
static gboolean
equals_no_data (double value, double no_data)
{
  if (value == no_data)
    return TRUE;
  if (fabs (no_data) > 1e30)
    return fabs (value / no_data - 1) < 1e-3;
  if (no_data == floor (no_data) && no_data == (float) no_data)
    return FALSE;
  return fabs (value) <= 1e30 && (float) value == (float) no_data;
}

static gboolean
is_no_data (Raster *self)
{
  const char *word = self->word->str;
  ImmValue value;

  if (g_string_equal (self->word, self->no_data_word))
    return TRUE;
  if (!imm_grid_parse_value (&imm_type_real, word, &value))
    return g_str_equal (word, "*") || imm_grid_reader_is_missing (self->reader, word);
  if (value.real == IMM_GRID_USUAL_NO_DATA && !self->is_grass && self->no_data_word->len == 0) {
    imm_grid_reader_warn (self->reader, self->span,
                          _ ("The header names no NODATA value, so -9999 is taken for it, and "
                             "such cells keep their values"));
    g_string_assign (self->no_data_word, word);
    self->no_data = IMM_GRID_USUAL_NO_DATA;
  }
  return isnan (value.real) || equals_no_data (value.real, self->no_data);
}

static gboolean
store (Raster *self, gint64 cell)
{
  char scaled[G_ASCII_DTOSTR_BUF_SIZE];
  ImmValue value;

  if (self->multiplier == 1 || !imm_grid_parse_value (&imm_type_real, self->word->str, &value)) {
    imm_decimal_marks_note (&self->reader->marks, self->word->str, self->span);
    return imm_grid_reader_store (self->reader, cell, self->word->str, self->span);
  }
  /* With fifteen digits, 3 times 0.1 is 0.3, and 0.07 times 100 is whole. */
  g_ascii_formatd (scaled, sizeof scaled, "%.15g", value.real * self->multiplier);
  return imm_grid_reader_store (self->reader, cell, scaled, self->span);
}

/* Where the first line that matches starts, or NULL. */
static const char *
find_line (const char *text, const char *pattern)
{
  g_autoptr (GRegex) regex =
      g_regex_new (pattern, G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;
  int start;

  if (!g_regex_match_full (regex, text, (gssize) strnlen (text, HEADER_BYTES), 0, 0, &match, NULL))
    return NULL;
  g_match_info_fetch_pos (match, 0, &start, NULL);
  return text + start;
}

static const char *
find_grass_header (const char *text)
{
  if (!find_line (text, "^[ \t]*north *:") || !find_line (text, "^[ \t]*(rows|cols) *:"))
    return NULL;
  return find_line (text, "^[ \t]*(north|south|east|west|rows|cols|null|type|multiplier) *:");
}

static const char *
find_esri_header (const char *text)
{
  if (!find_line (text, "^[ \t]*n(cols|rows)[\\s,;:=]+\\d"))
    return NULL;
  return find_line (text, "^[ \t]*(ncols|nrows|[xy]llc\\w+|cellsize|nodata\\w*)\\b");
}

gboolean
imm_grid_is_raster (const char *text)
{
  return find_grass_header (text) || find_esri_header (text);
}

gboolean
imm_grid_read_raster (ImmGridReader *reader)
{
  g_autoptr (GString) word = g_string_new (NULL);
  g_autoptr (GString) no_data_word = g_string_new (NULL);
  const char *text = reader->source->text, *grass = find_grass_header (text);
  gint64 n_cells = reader->grid->size[0] * imm_grid_reader_count_rows (reader);
  Raster raster = {
    .reader = reader,
    .at = grass ? grass : find_esri_header (text),
    .word = word,
    .is_grass = grass != NULL,
    .no_data_word = no_data_word,
    .no_data = NAN,
    .multiplier = 1,
    .far_edges = { NAN, NAN },
  };

  if (!read_header (&raster))
    return FALSE;
  for (gint64 cell = 0; cell < n_cells; cell++) {
    if (!next_word (&raster))
      return imm_grid_reader_fail_at (reader, raster.span,
                                      _ ("The file ends after %lld of its %lld values"),
                                      (long long) cell, (long long) n_cells);
    if (!is_no_data (&raster) && !store (&raster, cell))
      return FALSE;
  }
  if (next_word (&raster))
    return imm_grid_reader_fail_at (reader, raster.span,
                                    _ ("There are more values than the header announces"));
  settle_place (&raster);
  return imm_grid_reader_check_marks (reader, FALSE);
}
