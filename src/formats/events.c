#include "formats/events.h"

#include <glib/gi18n.h>

#include "base/suggest.h"
#include "base/typed-csv.h"
#include "formats/events-dates.h"
#include "formats/events-fields.h"
#include "lang/ports.h"

enum {
  COLUMN_TIME,
  COLUMN_PORT,
  COLUMN_VALUE,
  N_COLUMNS
};

#define NO_COLUMN G_MAXUINT

static const char *const column_names[N_COLUMNS] = { "time", "port", "value" };

typedef struct {
  ImmTypedCsv sheet;
  const ImmEventTarget *target;
  guint columns[N_COLUMNS];
  guint date_column; /* which goes with a column of clock times */
  ImmTimeColumn times;
  ImmFieldReader *fields;
} Reader;

static int
identify_column (ImmTypedCsv *sheet, const ImmCsvField *field)
{
  const char *name = imm_typed_csv_trim (sheet, field);

  for (int i = 0; i < N_COLUMNS; i++)
    if (g_ascii_strcasecmp (name, column_names[i]) == 0)
      return i;
  return -1;
}

/* With a model, a field of one of its inputs will do for the value. */
static gboolean
names_columns (ImmTypedCsv *sheet, const ImmCsvRow *row, const ImmModel *model)
{
  guint found = 0;

  for (guint i = 0; i < row->n_fields; i++) {
    int column = identify_column (sheet, &row->fields[i]);

    if (column >= 0)
      found |= 1u << column;
    else if (model && imm_names_input_field (model, imm_typed_csv_trim (sheet, &row->fields[i])))
      found |= 1u << COLUMN_VALUE;
  }
  return found == (1u << N_COLUMNS) - 1;
}

static gboolean
is_header (ImmTypedCsv *sheet, const ImmCsvRow *row)
{
  return names_columns (sheet, row, NULL);
}

static gboolean
is_header_of_fields (ImmTypedCsv *sheet, const ImmCsvRow *row)
{
  return names_columns (sheet, row, ((Reader *) sheet)->target->model);
}

static gboolean
use_header (Reader *reader, const ImmCsvRow *row)
{
  gboolean is_taken[N_COLUMNS] = { 0 };

  reader->columns[COLUMN_VALUE] = reader->date_column = NO_COLUMN;
  reader->fields = imm_field_reader_new (&reader->sheet, row);
  for (guint i = 0; i < row->n_fields; i++) {
    int column = identify_column (&reader->sheet, &row->fields[i]);

    if (g_ascii_strcasecmp (imm_typed_csv_trim (&reader->sheet, &row->fields[i]), "date") == 0 &&
        !imm_names_input_field (reader->target->model, "date"))
      reader->date_column = i;
    if (column < 0)
      continue;
    if (is_taken[column])
      return imm_typed_csv_refuse (&reader->sheet, &row->fields[i],
                                   _ ("The header has two columns named “%s”."), NULL);
    is_taken[column] = TRUE;
    reader->columns[column] = i;
  }
  return TRUE;
}

/* Sorting a sheet can leave its header below some of the events. */
static void
check_titles (Reader *reader, const ImmSource *source, guint32 header_start)
{
  g_autoptr (ImmCsvReader) csv = imm_csv_reader_new (source, 0, reader->sheet.separator);
  ImmCsvRow row;

  while (imm_csv_reader_next (csv, &row) && row.fields[0].span.start < header_start) {
    gboolean has_number = FALSE, has_port = FALSE;

    for (guint i = 0; i < row.n_fields; i++) {
      has_number |= g_ascii_isdigit (row.fields[i].text[0]);
      has_port |=
          imm_model_find_declared_port (reader->target->model, row.fields[i].text, TRUE) != NULL;
    }
    if (has_number && has_port) {
      imm_diagnostics_warn (reader->sheet.diagnostics, row.fields[0].span,
                            _ ("This row looks like an event, but is skipped, like all that is "
                               "above the header."));
      return;
    }
  }
}

static gboolean
read_port (Reader *reader, const ImmCsvField *field, guint *port)
{
  const ImmModel *model = reader->target->model;
  ImmSuggestion suggestion = { .typed = imm_typed_csv_trim (&reader->sheet, field) };
  int found = imm_model_find_one_port (model, reader->target->parameters, suggestion.typed, TRUE);
  g_autofree char *members = NULL, *hint = NULL;

  *port = (guint) found;
  if (found >= 0)
    return TRUE;
  for (guint i = 0; i < model->n_inputs; i++)
    imm_suggestion_consider (&suggestion, model->inputs[i].name);
  members = imm_model_explain_members (model, reader->target->parameters, suggestion.typed, TRUE);
  hint = members ? g_strconcat (" ", members, NULL) : imm_suggestion_format (&suggestion);
  return imm_typed_csv_refuse (&reader->sheet, field, _ ("The model has no input port “%s”.%s"),
                               hint);
}

static gboolean
find_header (Reader *reader, const ImmSource *source)
{
  ImmCsvRow row;

  if (imm_typed_csv_find_header (&reader->sheet, source, "value", is_header, &row) ||
      imm_typed_csv_find_header (&reader->sheet, source, "port", is_header_of_fields, &row)) {
    check_titles (reader, source, row.fields[0].span.start);
    return use_header (reader, &row);
  }
  imm_diagnostics_error (reader->sheet.diagnostics, (ImmSpan){ source, 0, 0 },
                         _ ("No row names the columns. The file needs a header with time, port and "
                            "value, separated by commas, semicolons or tabs. The fields of a "
                            "record can take the place of value."));
  return FALSE;
}

static const ImmPort *
get_port (const ImmEventTarget *target, const ImmEvent *event)
{
  return imm_model_get_numbered_port (target->model, target->parameters, event->port, TRUE);
}

static gboolean
read_event (Reader *reader, const ImmCsvRow *row, ImmEvent *event)
{
  ImmCsvField fields[N_COLUMNS], date = imm_typed_csv_get_field (row, reader->date_column);
  const ImmPort *port;

  for (guint i = 0; i < N_COLUMNS; i++)
    fields[i] = imm_typed_csv_get_field (row, reader->columns[i]);
  if (!imm_time_column_read (&reader->times, &fields[COLUMN_TIME],
                             reader->date_column != NO_COLUMN ? &date : NULL, &event->time) ||
      !read_port (reader, &fields[COLUMN_PORT], &event->port))
    return FALSE;
  port = get_port (reader->target, event);
  if (imm_field_reader_applies (reader->fields, port->type, fields[COLUMN_VALUE].text))
    return imm_field_reader_read (reader->fields, row, port->type, &event->value);
  return imm_typed_csv_read_value (&reader->sheet, &fields[COLUMN_VALUE],
                                   &(ImmField){ port->name, port->type }, &event->value);
}

static int
compare_times (gconstpointer left, gconstpointer right)
{
  const ImmEvent *one = left, *other = right;

  return (one->time > other->time) - (one->time < other->time);
}

static void
read_rows (Reader *reader, GArray *events)
{
  ImmCsvRow row;

  while (imm_typed_csv_next_row (&reader->sheet, &row)) {
    ImmEvent event = { 0 };

    if (read_event (reader, &row, &event))
      g_array_append_val (events, event);
  }
  for (guint i = 0; i < events->len && reader->sheet.diagnostics->n_errors == 0; i++)
    imm_time_column_resolve (&reader->times, &g_array_index (events, ImmEvent, i).time);
  g_array_sort (events, compare_times);
}

GArray *
imm_events_read (const ImmSource *source, const ImmEventTarget *target, ImmDiagnostics *diagnostics)
{
  g_autoptr (GArray) events = g_array_new (FALSE, FALSE, sizeof (ImmEvent));
  Reader reader = { .target = target };

  reader.times = (ImmTimeColumn){ .sheet = &reader.sheet,
                                  .calendar = target->calendar,
                                  .resolution = target->resolution };
  imm_typed_csv_init (&reader.sheet, target->read_value, target->data);
  if (find_header (&reader, source))
    read_rows (&reader, events);
  imm_time_column_clear (&reader.times);
  g_clear_pointer (&reader.fields, imm_field_reader_free);
  if (imm_typed_csv_finish (&reader.sheet, diagnostics))
    return g_steal_pointer (&events);
  for (guint i = 0; i < events->len; i++) {
    const ImmEvent *event = &g_array_index (events, ImmEvent, i);

    imm_value_unref (get_port (target, event)->type, event->value);
  }
  return NULL;
}

void
imm_events_append (GString *out, ImmTime time, gint64 resolution, const ImmPort *port,
                   ImmValue value)
{
  imm_events_append_columns (out, time, resolution, port, value, NULL);
}

void
imm_events_append_columns (GString *out, ImmTime time, gint64 resolution, const ImmPort *port,
                           ImmValue value, const GPtrArray *columns)
{
  imm_time_append (out, time, resolution);
  g_string_append_c (out, ',');
  g_string_append (out, port->name);
  if (columns) {
    imm_field_columns_append (columns, out, port->type, value);
  } else {
    g_string_append_c (out, ',');
    imm_csv_append_value (out, port->type, value);
  }
  g_string_append_c (out, '\n');
}
