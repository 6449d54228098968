#include "formats/grid-reader.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/csv.h"

#define MAX_NUMBER_LENGTH 128
/* A double holds so many digits exactly, and their power of ten, so one division rounds rightly. */
#define MOST_EXACT_DIGITS 15

/* The message is shown at the span if `is_in_file`, or else where the file is named. */
static void
report (ImmGridReader *self, ImmSeverity severity, ImmSpan span, gboolean is_in_file,
        const char *message)
{
  g_autofree char *placed = NULL;

  if (!span.source) {
    placed = g_strdup_printf ("%s: %s", self->name, message);
  } else if (!is_in_file) {
    ImmPosition position = imm_source_locate (self->source, span.start);

    placed = g_strdup_printf ("%s:%u:%u: %s", self->name, position.line, position.column, message);
  }
  imm_diagnostics_add (self->diagnostics, severity, placed ? self->named_at : span,
                       placed ? placed : message);
}

gboolean
imm_grid_reader_fail (ImmGridReader *self, const char *format, ...)
{
  g_autofree char *message = NULL;
  va_list arguments;

  va_start (arguments, format);
  message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  report (self, IMM_SEVERITY_ERROR, (ImmSpan){ 0 }, FALSE, message);
  return FALSE;
}

gboolean
imm_grid_reader_fail_at (ImmGridReader *self, ImmSpan span, const char *format, ...)
{
  g_autofree char *message = NULL;
  va_list arguments;

  va_start (arguments, format);
  message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  report (self, IMM_SEVERITY_ERROR, span, self->may_quote, message);
  return FALSE;
}

/* A model's warning goes on its `load` statement, where the editor can mark it. */
void
imm_grid_reader_warn (ImmGridReader *self, ImmSpan span, const char *message)
{
  report (self, IMM_SEVERITY_WARNING, span, !self->named_at.source, message);
}

gboolean
imm_grid_reader_check_marks (ImmGridReader *self, gboolean doubts_points)
{
  ImmSpan conflict = imm_decimal_marks_find_conflict (&self->marks);
  ImmSpan doubt = imm_decimal_marks_find_doubt (&self->marks, doubts_points);
  g_autofree char *warning = NULL;

  if (conflict.source)
    return imm_grid_reader_fail_at (self, conflict,
                                    _ ("This could mean thousands or decimals. Use one decimal "
                                       "mark, and none for thousands."));
  if (doubt.source) {
    warning = imm_decimal_marks_describe_doubt (doubt);
    imm_grid_reader_warn (self, doubt, warning);
  }
  return TRUE;
}

void
imm_grid_reader_note_size (ImmGridReader *self, gint64 width, gint64 height)
{
  if (self->needed_size) {
    self->needed_size[0] = width;
    self->needed_size[1] = height;
  }
}

gboolean
imm_grid_reader_fail_size (ImmGridReader *self, ImmSpan span, gint64 width, gint64 height)
{
  g_autofree char *message =
      g_strdup_printf (_ ("The grid is %lld × %lld, but the space needs %lld × %lld"),
                       (long long) width, (long long) height, (long long) self->grid->size[0],
                       (long long) imm_grid_reader_count_rows (self));

  imm_grid_reader_note_size (self, width, height);
  return imm_grid_reader_fail_at (self, span, "%s", message);
}

gboolean
imm_grid_reader_fail_spreadsheet (ImmGridReader *self, ImmSpan span)
{
  return imm_grid_reader_fail_at (self, span,
                                  _ ("This is an error in the spreadsheet. Correct its formula, "
                                     "or write NA for a cell that has no value."));
}

ImmSpan
imm_grid_reader_span (const ImmGridReader *self, const char *start, const char *end)
{
  const char *text = self->source->text;

  return (ImmSpan){ self->source, (guint32) (start - text), (guint32) (end - text) };
}

gint64
imm_grid_reader_count_rows (const ImmGridReader *self)
{
  return self->grid->size[1] * self->grid->size[2];
}

gboolean
imm_grid_value_from_real (const ImmType *type, double real, ImmValue *value)
{
  if (type->kind == IMM_TYPE_REAL) {
    value->real = real;
    return TRUE;
  }
  if (!(fabs (real) < 0x1p63) || real != floor (real))
    return FALSE;
  value->integer = (gint64) real;
  if (type->kind == IMM_TYPE_INT)
    return TRUE;
  return real >= 0 && real < (type->kind == IMM_TYPE_BOOL ? 2 : type->n_members);
}

static gboolean
parse_word (const ImmType *type, const char *text, ImmValue *value)
{
  if (type->kind == IMM_TYPE_BOOL) {
    value->integer = g_ascii_strcasecmp (text, "true") == 0;
    return value->integer || g_ascii_strcasecmp (text, "false") == 0;
  }
  if (type->kind != IMM_TYPE_ENUM)
    return FALSE;
  value->integer = imm_type_find_member (type, text);
  for (guint i = 0; value->integer < 0 && i < type->n_members; i++) {
    if (g_ascii_strcasecmp (text, type->members[i]) == 0)
      value->integer = i;
  }
  return value->integer >= 0;
}

static gboolean
parse_plain_number (const char *text, double *real)
{
  gboolean is_negative = *text == '-', has_point = FALSE;
  gint64 digits = 0, divisor = 1;
  int n_digits = 0;

  for (text += is_negative; *text != '\0'; text++) {
    if (*text == '.' && !has_point) {
      has_point = TRUE;
      continue;
    }
    if (*text < '0' || *text > '9' || ++n_digits > MOST_EXACT_DIGITS)
      return FALSE;
    digits = 10 * digits + (*text - '0');
    divisor *= has_point ? 10 : 1;
  }
  *real = (is_negative ? -(double) digits : (double) digits) / (double) divisor;
  return n_digits > 0;
}

gboolean
imm_grid_parse_value (const ImmType *type, const char *text, ImmValue *value)
{
  const char *minus_sign = "−";
  char number[MAX_NUMBER_LENGTH], *end, *comma;
  gboolean is_typeset;
  double real;

  if (parse_plain_number (text, &real))
    return imm_grid_value_from_real (type, real, value);
  is_typeset = g_str_has_prefix (text, minus_sign);
  if (parse_word (type, text, value))
    return TRUE;
  if (g_strlcpy (number, is_typeset ? text + strlen (minus_sign) - 1 : text, sizeof number) >=
      sizeof number)
    return FALSE;
  if (is_typeset)
    number[0] = '-';
  /* A double cannot hold every int. */
  if (type->kind == IMM_TYPE_INT &&
      g_ascii_string_to_signed (number, 10, G_MININT64, G_MAXINT64, &value->integer, NULL))
    return TRUE;
  if ((comma = strchr (number, ','))) {
    /* As a whole number, 1,000 is more likely a thousand than one. */
    if (type->kind != IMM_TYPE_REAL && strlen (comma + 1) == 3)
      return FALSE;
    *comma = '.';
  }
  real = g_ascii_strtod (number, &end);
  return end != number && *end == '\0' && imm_grid_value_from_real (type, real, value);
}

gboolean
imm_grid_reader_is_missing (const ImmGridReader *self, const char *text)
{
  /* The last four are NaN as Microsoft's C library prints it. */
  static const char *const words[] = { "na",      "n/a",      "<na>",    "nan",      "null",
                                       "1.#qnan", "-1.#qnan", "-1.#ind", "-nan(ind)" };
  ImmValue value;

  /* Nearly every field is a number. */
  if (!strpbrk (text, "nN"))
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS (words); i++)
    if (g_ascii_strcasecmp (text, words[i]) == 0)
      return !imm_grid_parse_value (self->grid->type, text, &value);
  return FALSE;
}

gboolean
imm_grid_reader_store (ImmGridReader *self, gint64 cell, const char *text, ImmSpan span)
{
  const ImmType *type = self->grid->type;

  if (imm_grid_parse_value (type, text, &self->grid->values[cell])) {
    self->grid->given[cell] = TRUE;
    return TRUE;
  }
  if (imm_csv_is_spreadsheet_error (text))
    return imm_grid_reader_fail_spreadsheet (self, span);
  switch (type->kind) {
  case IMM_TYPE_BOOL:
    return imm_grid_reader_fail_at (self, span, _ ("Expected 0, 1, true or false"));
  case IMM_TYPE_INT:
    return imm_grid_reader_fail_at (self, span, _ ("Expected a whole number"));
  case IMM_TYPE_ENUM:
    return imm_grid_reader_fail_at (self, span,
                                    _ ("Expected a member of “%s”, or its number from 0 to %u"),
                                    type->name, type->n_members - 1);
  default:
    return imm_grid_reader_fail_at (self, span, _ ("Expected a number"));
  }
}
