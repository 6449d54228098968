/* Tables with one field a cell, and lists with the columns x, y, z and value. Titles, comments and
 * the row and column labels that spreadsheets, R and pandas write are passed over. A cell that is
 * empty or NA is not given. */
#include <glib/gi18n.h>
#include <string.h>

#include "base/csv.h"
#include "formats/grid-reader.h"

/* Bounds the memory that one row can take. */
#define MAX_LINE_BYTES(width) ((1 << 20) + 128 * (width))

enum {
  COLUMN_VALUE = 3,
  N_COLUMNS
};

typedef struct {
  ImmGridReader *reader;
  const ImmSource *text; /* the file, or a copy with tabs for spaces */
  char separator;
  ImmCsvReader *csv;
  GArray *fields; /* ImmCsvField: the current row, up to a comment */
  guint n_filled; /* those up to the last that is not empty */
  gboolean keeps_empty_rows;
  ImmSpan first_empty;  /* among the cells */
  ImmSpan first_repeat; /* of a cell in a list */
} Table;

static const ImmCsvField *
field_at (const Table *self, guint index)
{
  return &g_array_index (self->fields, ImmCsvField, index);
}

static ImmSpan
row_span (const Table *self)
{
  return (ImmSpan){ self->reader->source, field_at (self, 0)->span.start,
                    field_at (self, self->fields->len - 1)->span.end };
}

static gboolean
is_value (const Table *self, const char *text)
{
  ImmValue value;

  return imm_grid_parse_value (&imm_type_real, text, &value) ||
         imm_grid_parse_value (self->reader->grid->type, text, &value);
}

/* A spreadsheet's errors start with # too. One in a language that is not known here shows by
 * standing alone among values, in a row of the right width. */
static gboolean
starts_comment (const Table *self, guint index)
{
  const char *text = field_at (self, index)->text;

  if (text[0] != '#' || imm_csv_is_spreadsheet_error (text))
    return FALSE;
  if (self->fields->len != self->reader->grid->size[0] || self->fields->len == 1 ||
      !g_unichar_isupper (g_utf8_get_char (text + 1)) || strpbrk (text, " :="))
    return TRUE;
  for (guint i = 0; i < self->fields->len; i++)
    if (!is_value (self, field_at (self, i)->text) && !g_str_equal (field_at (self, i)->text, text))
      return TRUE;
  return FALSE;
}

static void
take_fields (Table *self, const ImmCsvRow *row)
{
  gboolean is_spaced = self->text != self->reader->source;

  g_array_set_size (self->fields, 0);
  for (guint i = 0; i < row->n_fields; i++) {
    ImmCsvField field = row->fields[i];

    field.span.source = self->reader->source;
    if (field.text[0] != '\0' || !is_spaced)
      g_array_append_val (self->fields, field);
  }
  self->n_filled = 0;
  for (guint i = 0; i < self->fields->len; i++) {
    if (starts_comment (self, i))
      g_array_set_size (self->fields, i);
    else if (field_at (self, i)->text[0] != '\0')
      self->n_filled = i + 1;
  }
}

static gboolean
next_row (Table *self)
{
  ImmCsvRow row;

  while (imm_csv_reader_next_or_empty (self->csv, &row)) {
    take_fields (self, &row);
    if (self->n_filled > 0 ||
        (self->keeps_empty_rows && self->fields->len >= self->reader->grid->size[0]))
      return TRUE;
  }
  return FALSE;
}

static gboolean
first_row (Table *self)
{
  g_clear_pointer (&self->csv, imm_csv_reader_free);
  self->csv = imm_csv_reader_new (self->text, 0, self->separator);
  return next_row (self);
}

/* Whether the field stands for a cell, though it may not give its value. */
static gboolean
is_cell (const Table *self, guint index)
{
  const char *text = field_at (self, index)->text;

  return text[0] == '#' || is_value (self, text) || imm_grid_reader_is_missing (self->reader, text);
}

/* A row of the right width with a mistake in it is not a title. */
static gboolean
is_title (const Table *self)
{
  gint64 width = self->reader->grid->size[0];
  gboolean has_gaps =
      self->n_filled < width && self->fields->len >= width && field_at (self, 0)->text[0] == '\0';

  if (self->n_filled != width && !has_gaps)
    return !is_cell (self, 0);
  for (guint i = 0; i < self->n_filled; i++) {
    if (is_cell (self, i))
      return FALSE;
  }
  return self->n_filled > 0;
}

static gboolean
store (Table *self, gint64 cell, const ImmCsvField *field)
{
  ImmGridReader *reader = self->reader;
  const char *comma = self->separator == ',' ? strchr (field->text, ',') : NULL;

  if (field->text[0] == '\0' && !self->first_empty.source)
    self->first_empty = field->span;
  if (field->text[0] == '\0' || imm_grid_reader_is_missing (reader, field->text))
    return TRUE;
  if (comma && strspn (comma + 1, "0123456789") == 3)
    return imm_grid_reader_fail_at (reader, field->span,
                                    _ ("This comma could mark thousands or decimals. Save the "
                                       "numbers with no commas in them."));
  imm_decimal_marks_note (&reader->marks, field->text, field->span);
  return imm_grid_reader_store (reader, cell, field->text, field->span);
}

/* Semicolons go with decimal commas, and whole numbers need no decimals, so with either a point
 * may well mark thousands. With both it most likely does. */
static gboolean
check_values (Table *self)
{
  ImmGridReader *reader = self->reader;
  gboolean is_whole = reader->grid->type->kind == IMM_TYPE_INT;

  if (is_whole && self->separator == ';' && reader->marks.point.doubtful.source)
    return imm_grid_reader_fail_at (reader, reader->marks.point.doubtful,
                                    _ ("This could mean thousands or decimals. Use one decimal "
                                       "mark, and none for thousands."));
  if (self->first_empty.source)
    imm_grid_reader_warn (reader, self->first_empty,
                          _ ("This field is empty. Such cells keep their values, and are not set "
                             "to 0."));
  return imm_grid_reader_check_marks (reader, self->separator == ';' ||
                                                  (is_whole && self->separator != ','));
}

static gboolean
find_list_columns (const Table *self, int columns[N_COLUMNS])
{
  static const char *const names[N_COLUMNS] = { "x", "y", "z", "value" };

  for (int column = 0; column < N_COLUMNS; column++) {
    columns[column] = -1;
    for (guint i = 0; i < self->fields->len; i++) {
      if (g_ascii_strcasecmp (field_at (self, i)->text, names[column]) == 0)
        columns[column] = (int) i;
    }
  }
  return columns[0] >= 0 && (columns[1] >= 0 || columns[COLUMN_VALUE] >= 0);
}

static gboolean
read_list_row (Table *self, const int columns[N_COLUMNS])
{
  const gint64 *size = self->reader->grid->size;
  const ImmCsvField *field;
  gint64 cell = 0;

  for (int column = 0; column < N_COLUMNS; column++) {
    if (columns[column] >= (int) self->fields->len)
      return imm_grid_reader_fail_at (self->reader, row_span (self),
                                      _ ("This row has fewer fields than the header"));
  }
  for (int axis = 2; axis >= 0; axis--) {
    ImmValue place = { 0 };

    field = field_at (self, MAX (columns[axis], 0));
    if (columns[axis] >= 0 && (!imm_grid_parse_value (&imm_type_int, field->text, &place) ||
                               place.integer < 0 || place.integer >= size[axis]))
      return imm_grid_reader_fail_at (self->reader, field->span,
                                      _ ("In this space, %c is a whole number from 0 to %lld"),
                                      "xyz"[axis], (long long) size[axis] - 1);
    cell = cell * size[axis] + place.integer;
  }
  field = field_at (self, columns[COLUMN_VALUE]);
  if (self->reader->grid->given[cell] && !self->first_repeat.source)
    self->first_repeat = row_span (self);
  return store (self, cell, field);
}

static gboolean
read_list (Table *self, const int columns[N_COLUMNS])
{
  if (columns[COLUMN_VALUE] < 0)
    return imm_grid_reader_fail_at (self->reader, row_span (self),
                                    _ ("A list of cells needs a column named “value”"));
  for (guint i = 0; i < self->n_filled; i++)
    for (int column = 0; column < N_COLUMNS; column++)
      if (columns[column] > (int) i &&
          g_ascii_strcasecmp (field_at (self, i)->text, field_at (self, columns[column])->text) ==
              0)
        return imm_grid_reader_fail_at (self->reader, field_at (self, columns[column])->span,
                                        _ ("The header has two columns of this name"));
  if (!next_row (self))
    return imm_grid_reader_fail (self->reader, _ ("The file holds no values"));
  do {
    if (!read_list_row (self, columns))
      return FALSE;
    self->reader->may_quote = TRUE;
  } while (next_row (self));
  if (self->first_repeat.source)
    imm_grid_reader_warn (self->reader, self->first_repeat,
                          _ ("This cell is listed twice. The later value counts."));
  return TRUE;
}

/* Whether the row reads 0, 1, 2… or 1, 2, 3… */
static gboolean
counts_columns (const Table *self)
{
  ImmValue value, first = { 0 };

  for (guint i = 0; i < self->n_filled; i++) {
    if (!imm_grid_parse_value (&imm_type_int, field_at (self, i)->text, i ? &value : &first) ||
        first.integer < 0 || first.integer > 1 || (i > 0 && value.integer != first.integer + i))
      return FALSE;
  }
  return self->n_filled > 1;
}

typedef struct {
  gint64 n_skipped; /* rows above the values */
  gint64 width;
  gint64 height;
  gboolean has_labels; /* each row starts with one */
  gboolean has_full_row;
  gboolean is_numbered; /* the first row could be a heading */
  ImmSpan first;
  ImmSpan error; /* the first that the spreadsheet has left */
} Shape;

static gboolean
read_rows (Table *self, const Shape *shape)
{
  gint64 cell = 0;

  first_row (self);
  for (gint64 i = 0; i < shape->n_skipped; i++)
    next_row (self);
  do {
    /* Empty fields at the end count only as far as they are needed. */
    gint64 width = CLAMP (shape->width + shape->has_labels, self->n_filled, self->fields->len) -
                   shape->has_labels;

    if (width != shape->width)
      return imm_grid_reader_fail_at (self->reader, row_span (self),
                                      ngettext ("This row has %lld value instead of %lld",
                                                "This row has %lld values instead of %lld", width),
                                      (long long) width, (long long) shape->width);
    for (guint i = 0; i < width; i++) {
      if (!store (self, cell++, field_at (self, i + shape->has_labels)))
        return FALSE;
    }
    self->reader->may_quote = TRUE;
  } while (next_row (self));
  return TRUE;
}

/* Goes to the first row that is a list's header or holds cells. FALSE if there is none. */
static gboolean
skip_titles (Table *self, Shape *shape)
{
  int columns[N_COLUMNS];

  *shape = (Shape){ 0 };
  for (gboolean more = first_row (self); more; more = next_row (self), shape->n_skipped++) {
    if (find_list_columns (self, columns) || shape->has_labels || !is_title (self))
      return TRUE;
    shape->has_labels =
        field_at (self, 0)->text[0] == '\0' &&
        (self->reader->needed_size || self->n_filled == self->reader->grid->size[0] + 1);
  }
  return FALSE;
}

/* Starts at the first row of values. */
static void
measure_matrix (Table *self, Shape *shape)
{
  gint64 width = self->reader->needed_size ? (gint64) self->n_filled - shape->has_labels
                                           : self->reader->grid->size[0];

  shape->has_labels = shape->has_labels && self->n_filled <= width + 1 && self->fields->len > width;
  shape->width = (gint64) self->n_filled - shape->has_labels;
  shape->is_numbered = counts_columns (self);
  shape->first = row_span (self);
  do {
    shape->has_full_row |= (gint64) self->n_filled - shape->has_labels == width;
    shape->height++;
    for (guint i = shape->has_labels; i < self->n_filled && !shape->error.source; i++)
      if (field_at (self, i)->text[0] == '#')
        shape->error = field_at (self, i)->span;
  } while (next_row (self));
}

/* A row of nothing but separators is a gap in the layout, unless the table is short without it. */
static void
try_empty_rows (Table *self, Shape *shape)
{
  gint64 height = imm_grid_reader_count_rows (self->reader);
  Shape taller;

  self->keeps_empty_rows = TRUE;
  skip_titles (self, &taller);
  measure_matrix (self, &taller);
  self->keeps_empty_rows = taller.height == height || taller.height == height + taller.is_numbered;
  if (self->keeps_empty_rows)
    *shape = taller;
}

static gboolean
read_matrix (Table *self, Shape *shape)
{
  gint64 width = self->reader->grid->size[0], height = imm_grid_reader_count_rows (self->reader);

  measure_matrix (self, shape);
  if (shape->error.source)
    return imm_grid_reader_fail_spreadsheet (self->reader, shape->error);
  if (self->reader->needed_size)
    return imm_grid_reader_fail_size (self->reader, shape->first, shape->width, shape->height);
  if (shape->height < height)
    try_empty_rows (self, shape);
  if (shape->is_numbered && shape->height == height + 1) {
    imm_grid_reader_warn (self->reader, shape->first,
                          _ ("The table has one row more than the space. This first one counts "
                             "the columns, so it is taken as a heading and skipped."));
    shape->n_skipped++;
    shape->height--;
  }
  /* A line of cells may be written as a column. */
  if (height == 1 && shape->width == 1 && shape->height == width)
    return read_rows (self, shape);
  if (!shape->has_full_row || shape->height != height)
    return imm_grid_reader_fail_size (self->reader, shape->first, shape->width, shape->height);
  shape->width = width;
  return read_rows (self, shape);
}

static gboolean
read_table (Table *self)
{
  Shape shape;
  int columns[N_COLUMNS];

  if (!skip_titles (self, &shape))
    return imm_grid_reader_fail (self->reader, _ ("The file holds no values"));
  return (find_list_columns (self, columns) ? read_list (self, columns)
                                            : read_matrix (self, &shape)) &&
         check_values (self);
}

/* The last row decides, since a title can hold any punctuation. */
static char
find_separator (const ImmSource *source, gboolean is_plane)
{
  for (guint number = source->line_starts->len; number > 0; number--) {
    g_autofree char *line = imm_span_copy_text (imm_source_get_line (source, number));
    gboolean has_tab;

    line[strcspn (line, "#")] = '\0';
    has_tab = strchr (line, '\t') != NULL;
    if (*g_strstrip (line) == '\0')
      continue;
    if (strchr (line, ';'))
      return ';';
    if (g_regex_match_simple ("\\w +[-\\w]", line, G_REGEX_RAW, 0))
      return ' ';
    if (strchr (line, '\t') && !strstr (line, ",\t") && !strstr (line, "\t,"))
      return '\t';
    if (strchr (line, ','))
      return ',';
    /* One value among tabs is a row whose other cells are empty. */
    return has_tab && is_plane ? '\t' : ' ';
  }
  return ',';
}

gboolean
imm_grid_read_table (ImmGridReader *reader)
{
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (ImmCsvField));
  g_autoptr (ImmSource) copy = NULL;
  Table table = { .reader = reader, .text = reader->source, .fields = fields };
  gboolean ok;

  for (guint number = 1; number <= reader->source->line_starts->len; number++) {
    ImmSpan line = imm_source_get_line (reader->source, number);

    if (line.end - line.start > MAX_LINE_BYTES (reader->grid->size[0]))
      return imm_grid_reader_fail_at (reader, line, _ ("This row is far longer than the space"));
  }
  table.separator =
      find_separator (reader->source, reader->grid->size[0] > 1 && reader->grid->size[1] > 1);
  if (table.separator == ' ') {
    g_autofree char *tabbed = g_strdelimit (g_strdup (reader->source->text), " ", '\t');

    table.text = copy = imm_source_new (reader->name, tabbed);
    table.separator = '\t';
  }
  ok = read_table (&table);
  g_clear_pointer (&table.csv, imm_csv_reader_free);
  return ok;
}
