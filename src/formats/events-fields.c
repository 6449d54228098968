#include "formats/events-fields.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/suggest.h"

#define PREFIX "value."

enum {
  NO_COLUMN = -1,
  TWO_COLUMNS = -2,
};

struct ImmFieldReader {
  ImmTypedCsv *sheet;
  GArray *header;      /* ImmCsvField, with trimmed texts of its own */
  GHashTable *layouts; /* from an ImmType to its Layout */
};

/* Where the fields of one record are. */
typedef struct {
  int *columns;
  guint n_found;
  int in_value; /* the field that the column "value" may hold, or -1 */
  gboolean is_checked;
  /* From a text that marks the fields of a row that are given, to a record with the others. */
  GHashTable *defaults;
} Layout;

static gboolean
needs_prefix (const char *field)
{
  return g_ascii_strcasecmp (field, "time") == 0 || g_ascii_strcasecmp (field, "port") == 0 ||
         (g_ascii_strcasecmp (field, "value") == 0 && !g_str_equal (field, "value"));
}

/* The position of the record's field that a column holds, or -1. An exact match comes first. */
static int
find_field (const ImmType *type, const char *column)
{
  gboolean has_prefix = g_ascii_strncasecmp (column, PREFIX, strlen (PREFIX)) == 0;
  const char *name = has_prefix ? column + strlen (PREFIX) : column;
  int found = -1;

  for (guint i = 0; type->kind == IMM_TYPE_RECORD && i < type->n_fields; i++)
    if ((has_prefix || !needs_prefix (type->fields[i].name)) &&
        (g_str_equal (type->fields[i].name, name) ||
         (found < 0 && g_ascii_strcasecmp (type->fields[i].name, name) == 0)))
      found = (int) i;
  return found;
}

gboolean
imm_names_input_field (const ImmModel *model, const char *column)
{
  for (guint i = 0; i < model->n_inputs; i++)
    if (find_field (model->inputs[i].type, column) >= 0)
      return TRUE;
  return FALSE;
}

static void
free_layout (Layout *layout)
{
  g_hash_table_unref (layout->defaults);
  g_free (layout->columns);
  g_free (layout);
}

ImmFieldReader *
imm_field_reader_new (ImmTypedCsv *sheet, const ImmCsvRow *header)
{
  ImmFieldReader *self = g_new (ImmFieldReader, 1);

  *self =
      (ImmFieldReader){ sheet, g_array_new (FALSE, FALSE, sizeof (ImmCsvField)),
                        g_hash_table_new_full (NULL, NULL, NULL, (GDestroyNotify) free_layout) };
  for (guint i = 0; i < header->n_fields; i++) {
    ImmCsvField title = header->fields[i];

    title.text = g_strdup (imm_typed_csv_trim (sheet, &title));
    g_array_append_val (self->header, title);
  }
  return self;
}

static const ImmCsvField *
get_title (const ImmFieldReader *self, guint column)
{
  return &g_array_index (self->header, ImmCsvField, column);
}

void
imm_field_reader_free (ImmFieldReader *self)
{
  for (guint i = 0; i < self->header->len; i++)
    g_free ((char *) get_title (self, i)->text);
  g_array_unref (self->header);
  g_hash_table_unref (self->layouts);
  g_free (self);
}

static Layout *
get_layout (ImmFieldReader *self, const ImmType *type)
{
  Layout *layout = g_hash_table_lookup (self->layouts, type);

  if (layout)
    return layout;
  layout = g_new (Layout, 1);
  *layout = (Layout){ .columns = g_new (int, type->n_fields),
                      .in_value = -1,
                      .defaults = g_hash_table_new_full (g_str_hash, g_str_equal, g_free,
                                                         (GDestroyNotify) imm_object_unref) };
  for (guint i = 0; i < type->n_fields; i++)
    layout->columns[i] = NO_COLUMN;
  for (guint column = 0; column < self->header->len; column++) {
    int field = find_field (type, get_title (self, column)->text);

    if (field < 0)
      continue;
    layout->columns[field] = layout->columns[field] == NO_COLUMN ? (int) column : TWO_COLUMNS;
    layout->n_found++;
    if (g_ascii_strcasecmp (get_title (self, column)->text, "value") == 0)
      layout->in_value = field;
  }
  g_hash_table_insert (self->layouts, (ImmType *) type, layout);
  return layout;
}

static const char *
get_constructor (const ImmType *type)
{
  return type->constructor ? type->constructor : type->name;
}

/* Where a record has a field `value`, as a Segment has, that column can hold it or the record. */
gboolean
imm_field_reader_applies (ImmFieldReader *self, const ImmType *type, const char *value)
{
  const Layout *layout = type->kind == IMM_TYPE_RECORD ? get_layout (self, type) : NULL;

  if (!layout || layout->in_value < 0)
    return layout && layout->n_found > 0 && !*value;
  if (g_str_has_prefix (value, get_constructor (type)) && strchr (value, '('))
    return FALSE;
  return layout->n_found == type->n_fields || layout->n_found > 1 || g_ascii_isdigit (*value) ||
         *value == '-';
}

/* A misspelt column would silently give its field the default. */
static void
warn_of_near_misses (ImmFieldReader *self, const ImmType *type, const Layout *layout)
{
  for (guint column = 0; column < self->header->len; column++) {
    const ImmCsvField *title = get_title (self, column);
    ImmSuggestion suggestion = { .typed = title->text };

    if (find_field (type, title->text) >= 0 || needs_prefix (title->text))
      continue;
    for (guint i = 0; i < type->n_fields; i++)
      if (layout->columns[i] == NO_COLUMN)
        imm_suggestion_consider (&suggestion, type->fields[i].name);
    if (suggestion.best)
      imm_diagnostics_warn (self->sheet->diagnostics, title->span,
                            _ ("The column “%s” is skipped. Did you mean the field “%s”?"),
                            title->text, suggestion.best);
  }
}

/* Borrowed. NULL after an error. */
static const ImmRecord *
find_defaults (ImmFieldReader *self, const ImmCsvRow *row, const ImmType *type, const char *given,
               const ImmValue *fields)
{
  GHashTable *known = get_layout (self, type)->defaults;
  g_autoptr (ImmDiagnostics) reasons = NULL;
  g_autoptr (GString) text = NULL;
  ImmValue record = { .record = g_hash_table_lookup (known, given) };
  const char *separator = "";

  if (record.record)
    return record.record;
  reasons = imm_diagnostics_new ();
  text = g_string_new (NULL);
  g_string_printf (text, "%s(", get_constructor (type));
  for (guint i = 0; i < type->n_fields; i++) {
    if (given[i] != 'y')
      continue;
    g_string_append_printf (text, "%s%s: ", separator, type->fields[i].name);
    imm_value_append (text, type->fields[i].type, fields[i], IMM_SPELL_SOURCE);
    separator = ", ";
  }
  g_string_append_c (text, ')');
  if (!imm_literal_evaluate (&self->sheet->literals, text->str, type, &record, reasons)) {
    imm_diagnostics_error (self->sheet->diagnostics, row->fields[0].span,
                           _ ("This row lacks a field. %s"),
                           imm_diagnostics_first_error (reasons)->message);
    return NULL;
  }
  g_hash_table_insert (known, g_strdup (given), record.object);
  return record.record;
}

/* Marks in `given` each field that it has read. An empty text is a value too. */
static gboolean
read_given (ImmFieldReader *self, const ImmCsvRow *row, const ImmType *type, char *given,
            ImmValue *fields)
{
  const Layout *layout = get_layout (self, type);

  for (guint i = 0; i < type->n_fields; i++) {
    ImmCsvField cell;

    if (layout->columns[i] == TWO_COLUMNS)
      return imm_typed_csv_refuse (
          self->sheet, &(ImmCsvField){ type->fields[i].name, get_title (self, 0)->span, FALSE },
          _ ("The header has two columns named “%s”."), NULL);
    if (layout->columns[i] == NO_COLUMN)
      continue;
    cell = imm_typed_csv_get_field (row, (guint) layout->columns[i]);
    if (!cell.text[0] && type->fields[i].type != &imm_type_text)
      continue;
    if (!imm_typed_csv_read_value (self->sheet, &cell, &type->fields[i], &fields[i]))
      return FALSE;
    given[i] = 'y';
  }
  return TRUE;
}

gboolean
imm_field_reader_read (ImmFieldReader *self, const ImmCsvRow *row, const ImmType *type,
                       ImmValue *value)
{
  Layout *layout = get_layout (self, type);
  g_autofree char *given = g_strnfill (type->n_fields, 'n');
  g_autofree ImmValue *fields = g_new0 (ImmValue, type->n_fields);
  const ImmRecord *defaults = NULL;
  gboolean ok;

  if (!layout->is_checked)
    warn_of_near_misses (self, type, layout);
  layout->is_checked = TRUE;
  ok = read_given (self, row, type, given, fields) &&
       (!strchr (given, 'n') || (defaults = find_defaults (self, row, type, given, fields)));
  for (guint i = 0; i < type->n_fields; i++)
    if (defaults && given[i] == 'n')
      fields[i] = imm_value_ref (type->fields[i].type, imm_record_get (defaults, i));
    else if (!ok && given[i] == 'y')
      imm_value_unref (type->fields[i].type, fields[i]);
  if (ok)
    value->record = imm_record_new (type, fields);
  return ok;
}

static void
add_column (GPtrArray *columns, const char *name)
{
  g_autofree char *title = g_strconcat (needs_prefix (name) ? PREFIX : "", name, NULL);

  if (!g_ptr_array_find_with_equal_func (columns, title, g_str_equal, NULL))
    g_ptr_array_add (columns, g_steal_pointer (&title));
}

static gboolean
has_fields (const ImmType *type)
{
  return type->kind == IMM_TYPE_RECORD && type->n_fields > 0;
}

GPtrArray *
imm_field_columns_list (const ImmModel *model)
{
  GPtrArray *columns = g_ptr_array_new_with_free_func (g_free);

  for (guint i = 0; i < model->n_outputs; i++)
    if (!has_fields (model->outputs[i].type) && model->outputs[i].type != &imm_type_none)
      add_column (columns, "value");
  for (guint i = 0; i < model->n_outputs; i++)
    for (guint k = 0; has_fields (model->outputs[i].type) && k < model->outputs[i].type->n_fields;
         k++)
      add_column (columns, model->outputs[i].type->fields[k].name);
  if (columns->len == 0)
    add_column (columns, "value");
  return columns;
}

void
imm_field_columns_append (const GPtrArray *columns, GString *out, const ImmType *type,
                          ImmValue value)
{
  for (guint i = 0; i < columns->len; i++) {
    const char *title = columns->pdata[i];
    const char *name = g_str_has_prefix (title, PREFIX) ? title + strlen (PREFIX) : title;
    int field = has_fields (type) ? imm_type_find_field (type, name) : -1;

    g_string_append_c (out, ',');
    if (field >= 0)
      imm_csv_append_value (out, type->fields[field].type,
                            imm_record_get (value.record, (guint) field));
    else if (!has_fields (type) && g_str_equal (title, "value"))
      imm_csv_append_value (out, type, value);
  }
}
