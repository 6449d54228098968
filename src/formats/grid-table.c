/* Tables with one field a cell, and lists with the columns x, y, z and value. Titles, comments and
 * the row and column labels that spreadsheets, R and pandas write are passed over. */
#include <glib/gi18n.h>

#include "formats/csv.h"
#include "formats/grid-reader.h"

/* Bounds the memory that one row can take. */
#define MAX_LINE_BYTES(width) ((1 << 20) + 128 * (width))

enum {
  COLUMN_VALUE = 3,
  N_COLUMNS
};

typedef struct {
  ImmGridReader *reader;
  const ImmSource *text; /* the file, or its twin with tabs for spaces */
  char separator;
  ImmCsvReader *csv;
  GArray *fields; /* ImmCsvField: the current row */
  /* For points and for commas: whether a value has had one, and the first, such as 1.250, in which
   * it could mark thousands. */
  gboolean has_mark[2];
  ImmSpan doubtful[2];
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
next_row (Table *self)
{
  gboolean is_spaced = self->text != self->reader->source;
  ImmCsvRow row;

  while (imm_csv_reader_next (self->csv, &row)) {
    g_array_set_size (self->fields, 0);
    while (row.n_fields > 0 && row.fields[row.n_fields - 1].text[0] == '\0')
      row.n_fields--;
    for (guint i = 0; i < row.n_fields; i++) {
      ImmCsvField field = row.fields[i];

      field.span.source = self->reader->source;
      if (field.text[0] == '#')
        break;
      if (field.text[0] != '\0' || !is_spaced)
        g_array_append_val (self->fields, field);
    }
    if (self->fields->len > 0)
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

static gboolean
is_value (const Table *self, guint index)
{
  const char *text = field_at (self, index)->text;
  ImmValue value;

  return imm_grid_parse_value (&imm_type_real, text, &value) ||
         imm_grid_parse_value (self->reader->grid->type, text, &value);
}

/* A row of the right width with a mistake in it is not a title. */
static gboolean
is_title (const Table *self)
{
  if (self->fields->len != self->reader->grid->size[0])
    return !is_value (self, 0);
  for (guint i = 0; i < self->fields->len; i++) {
    if (is_value (self, i))
      return FALSE;
  }
  return TRUE;
}

/* One kind of mark is taken to be decimal, but a whole number among semicolons has no decimals. */
static gboolean
check_marks (Table *self, const ImmCsvField *field)
{
  const char *mark = strpbrk (field->text, ".,");
  gboolean is_whole = self->separator == ';' && self->reader->grid->type->kind == IMM_TYPE_INT;

  if (!mark)
    return TRUE;
  self->has_mark[*mark == ','] = TRUE;
  if (!self->doubtful[*mark == ','].source && imm_csv_could_group_thousands (field->text, mark))
    self->doubtful[*mark == ','] = field->span;
  for (int kind = 0; kind < 2; kind++)
    if (self->doubtful[kind].source && (is_whole || self->has_mark[!kind]))
      return imm_grid_reader_fail_at (self->reader, self->doubtful[kind],
                                      _ ("This could mean thousands or decimals. Use one decimal "
                                         "mark, and none for thousands."));
  return TRUE;
}

static gboolean
store (Table *self, gint64 cell, const ImmCsvField *field)
{
  const char *comma = self->separator == ',' ? strchr (field->text, ',') : NULL;

  if (comma && strspn (comma + 1, "0123456789") == 3)
    return imm_grid_reader_fail_at (self->reader, field->span,
                                    _ ("This comma could mark thousands or decimals. Save the "
                                       "numbers with no commas in them."));
  return imm_grid_reader_store (self->reader, cell, field->text, field->span) &&
         check_marks (self, field);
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
  return store (self, cell, field);
}

static gboolean
read_list (Table *self, const int columns[N_COLUMNS])
{
  if (columns[COLUMN_VALUE] < 0)
    return imm_grid_reader_fail_at (self->reader, row_span (self),
                                    _ ("A list of cells needs a column named “value”"));
  if (!next_row (self))
    return imm_grid_reader_fail (self->reader, _ ("The file holds no values"));
  do {
    if (!read_list_row (self, columns))
      return FALSE;
    self->reader->may_quote = TRUE;
  } while (next_row (self));
  return TRUE;
}

/* Whether the row reads 0, 1, 2… or 1, 2, 3… */
static gboolean
counts_columns (const Table *self)
{
  ImmValue value, first = { 0 };

  for (guint i = 0; i < self->fields->len; i++) {
    if (!imm_grid_parse_value (&imm_type_int, field_at (self, i)->text, i ? &value : &first) ||
        first.integer < 0 || first.integer > 1 || (i > 0 && value.integer != first.integer + i))
      return FALSE;
  }
  return self->fields->len > 1;
}

typedef struct {
  gint64 n_skipped; /* rows above the values */
  gint64 width;
  gint64 height;
  gboolean has_labels; /* each row starts with one */
  ImmSpan first;
} Shape;

static gboolean
read_rows (Table *self, const Shape *shape)
{
  gint64 cell = 0;

  first_row (self);
  for (gint64 i = 0; i < shape->n_skipped; i++)
    next_row (self);
  do {
    gint64 width = (gint64) self->fields->len - shape->has_labels;

    if (width != shape->width)
      return imm_grid_reader_fail_at (self->reader, row_span (self),
                                      ngettext ("This row has %lld value instead of %lld",
                                                "This row has %lld values instead of %lld", width),
                                      (long long) width, (long long) shape->width);
    for (guint i = shape->has_labels; i < self->fields->len; i++) {
      if (!store (self, cell++, field_at (self, i)))
        return FALSE;
    }
    self->reader->may_quote = TRUE;
  } while (next_row (self));
  return TRUE;
}

/* Starts at the first row of values. */
static gboolean
read_matrix (Table *self, Shape *shape)
{
  gint64 width = self->reader->grid->size[0], height = imm_grid_reader_count_rows (self->reader);
  gboolean is_numbered = counts_columns (self), has_full_row = FALSE;

  shape->has_labels = shape->has_labels && self->fields->len == width + 1;
  shape->width = (gint64) self->fields->len - shape->has_labels;
  shape->first = row_span (self);
  do {
    has_full_row |= (gint64) self->fields->len - shape->has_labels == width;
    shape->height++;
  } while (next_row (self));

  if (is_numbered && shape->height == height + 1) {
    shape->n_skipped++;
    shape->height--;
  }
  /* A line of cells may be written as a column. */
  if (height == 1 && shape->width == 1 && shape->height == width)
    return read_rows (self, shape);
  if (!has_full_row || shape->height != height)
    return imm_grid_reader_fail_size (self->reader, shape->first, shape->width, shape->height);
  shape->width = width;
  return read_rows (self, shape);
}

static gboolean
read_table (Table *self)
{
  Shape shape = { 0 };
  int columns[N_COLUMNS];

  for (gboolean more = first_row (self); more; more = next_row (self), shape.n_skipped++) {
    gboolean has_corner = field_at (self, 0)->text[0] == '\0';

    if (find_list_columns (self, columns))
      return read_list (self, columns);
    if (shape.has_labels || !is_title (self))
      return read_matrix (self, &shape);
    shape.has_labels = has_corner && self->fields->len == self->reader->grid->size[0] + 1;
  }
  return imm_grid_reader_fail (self->reader, _ ("The file holds no values"));
}

/* The last row decides, since a title can hold any punctuation. */
static char
find_separator (const ImmSource *source)
{
  for (guint number = source->line_starts->len; number > 0; number--) {
    g_autofree char *line = imm_span_copy_text (imm_source_get_line (source, number));

    *strchrnul (line, '#') = '\0';
    if (*g_strstrip (line) == '\0')
      continue;
    if (strchr (line, ';'))
      return ';';
    if (g_regex_match_simple ("\\w +[-\\w]", line, G_REGEX_RAW, 0))
      return ' ';
    if (strchr (line, '\t') && !strstr (line, ",\t") && !strstr (line, "\t,"))
      return '\t';
    return strchr (line, ',') ? ',' : ' ';
  }
  return ',';
}

gboolean
imm_grid_read_table (ImmGridReader *reader)
{
  g_autoptr (GArray) fields = g_array_new (FALSE, FALSE, sizeof (ImmCsvField));
  g_autoptr (ImmSource) twin = NULL;
  Table table = { .reader = reader, .text = reader->source, .fields = fields };
  gboolean ok;

  for (guint number = 1; number <= reader->source->line_starts->len; number++) {
    ImmSpan line = imm_source_get_line (reader->source, number);

    if (line.end - line.start > MAX_LINE_BYTES (reader->grid->size[0]))
      return imm_grid_reader_fail_at (reader, line, _ ("This row is far longer than the space"));
  }
  table.separator = find_separator (reader->source);
  if (table.separator == ' ') {
    g_autofree char *tabbed = g_strdelimit (g_strdup (reader->source->text), " ", '\t');

    table.text = twin = imm_source_new (reader->name, tabbed);
    table.separator = '\t';
  }
  ok = read_table (&table);
  g_clear_pointer (&table.csv, imm_csv_reader_free);
  return ok;
}
