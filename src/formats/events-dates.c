#include "formats/events-dates.h"

#include <glib/gi18n.h>
#include <string.h>

/* What the rows of one file must have in common. */
enum {
  FORM_NUMBER = 1 << 0,
  FORM_CLOCK = 1 << 1,
  FORM_DATE = 1 << 2,
  FORM_ZONE = 1 << 3,
};

typedef struct {
  ImmDateTime when;
  ImmSpan span;
} Date;

static gboolean
refuse (ImmTimeColumn *self, const ImmCsvField *field, const char *message)
{
  return imm_typed_csv_refuse (self->sheet, field, message, NULL);
}

static gboolean
check_form (ImmTimeColumn *self, const ImmCsvField *field, guint form)
{
  guint difference = self->form ? self->form ^ form : 0;

  self->form = self->form ? self->form : form;
  if (difference & FORM_NUMBER)
    return refuse (self, field,
                   _ ("“%s” does not go with the first row. The times must all be numbers, or all "
                      "be dates or clock times."));
  if (difference & FORM_DATE)
    return refuse (self, field,
                   _ ("“%s” does not go with the first row. Give every time a date, or none."));
  if (difference)
    return refuse (self, field,
                   _ ("“%s” does not go with the first row. Give every time a zone, or none."));
  return TRUE;
}

/* Spreadsheets count days from 1900. These are the years 1970 to 2099. */
static gboolean
is_day_number (double number)
{
  return number >= 25569 && number < 73051;
}

static gboolean
read_number (ImmTimeColumn *self, const ImmCsvField *field, ImmTime *time)
{
  const char *number = imm_typed_csv_normalise_number (self->sheet, field);

  if (!number)
    return FALSE;
  if (!self->form && self->calendar.unit > 0 && is_day_number (g_ascii_strtod (number, NULL)))
    imm_diagnostics_warn (self->sheet->diagnostics, field->span,
                          _ ("“%s” is taken as a plain time. If it is a spreadsheet’s number for a "
                             "date, format the column as dates with the year first."),
                          field->text);
  if (imm_time_parse (number, self->resolution, time) && *time != IMM_TIME_NEVER)
    return check_form (self, field, FORM_NUMBER);
  return refuse (self, field,
                 _ ("“%s” is not a time. A time is a number from 0 up, such as 2.5, within the "
                    "clock's range."));
}

static gboolean
refuse_date (ImmTimeColumn *self, const ImmCsvField *field)
{
  return refuse (self, field,
                 _ ("“%s” is not a date or a clock time that can be read. Write it with the year "
                    "first, as in 2026-03-01 14:30:00, or as 14:30."));
}

static gboolean
add_day (ImmTimeColumn *self, const ImmCsvField *field, ImmDateTime *when)
{
  ImmDateTime date;

  if (!imm_date_time_parse (imm_typed_csv_trim (self->sheet, field), &date) || date.day == 0 ||
      date.nanoseconds != 0)
    return refuse_date (self, field);
  when->day = date.day;
  return TRUE;
}

static gboolean
looks_like_date (const char *text)
{
  const char *mark = strpbrk (text, "-.");

  return strpbrk (text, ":/") || (mark && strchr (mark + 1, *mark));
}

gboolean
imm_time_column_read (ImmTimeColumn *self, const ImmCsvField *field, const ImmCsvField *date,
                      ImmTime *time)
{
  const char *text = imm_typed_csv_trim (self->sheet, field);
  Date found = { .span = field->span };

  if (!imm_date_time_parse (text, &found.when))
    return self->calendar.unit > 0 && looks_like_date (text) ? refuse_date (self, field)
                                                             : read_number (self, field, time);
  if (self->calendar.unit == 0)
    return refuse (self, field,
                   _ ("“%s” is not a time. For dates and clock times, say what the model’s unit of "
                      "time is, as in --time-unit minutes."));
  if (date && found.when.day == 0 && !add_day (self, date, &found.when))
    return FALSE;
  if (!check_form (self, field,
                   (found.when.day > 0 ? FORM_DATE : FORM_CLOCK) |
                       (found.when.has_zone ? FORM_ZONE : 0)))
    return FALSE;
  if (!self->dates)
    self->dates = g_array_new (FALSE, FALSE, sizeof (Date));
  *time = self->dates->len;
  g_array_append_val (self->dates, found);
  return TRUE;
}

/* What the start lacks is taken from the earliest row, and what the rows lack is not looked at. */
static void
settle_start (ImmTimeColumn *self)
{
  const ImmDateTime *earliest = &g_array_index (self->dates, Date, 0).when;
  ImmDateTime *start = &self->calendar.start;

  for (guint i = 1; i < self->dates->len; i++)
    if (imm_date_time_compare (&g_array_index (self->dates, Date, i).when, earliest) < 0)
      earliest = &g_array_index (self->dates, Date, i).when;
  if (!self->calendar.has_start)
    *start = *earliest;
  if (start->day == 0 || earliest->day == 0)
    start->day = earliest->day;
  if (!start->has_zone || !earliest->has_zone)
    start->offset = earliest->offset;
  self->is_settled = TRUE;
}

gboolean
imm_time_column_resolve (ImmTimeColumn *self, ImmTime *time)
{
  g_autofree char *text = NULL;
  const Date *date;

  if (!self->dates)
    return TRUE;
  if (!self->is_settled)
    settle_start (self);
  date = &g_array_index (self->dates, Date, *time);
  if (imm_calendar_get_time (&self->calendar, &date->when, self->resolution, time))
    return TRUE;
  text = imm_span_copy_text (date->span);
  return refuse (
      self, &(ImmCsvField){ text, date->span, FALSE },
      imm_date_time_compare (&date->when, &self->calendar.start) < 0
          ? _ ("“%s” is before the start, which is time 0.")
          : _ ("“%s” is past the clock’s range. Take a larger unit of time, or a later start."));
}

void
imm_time_column_clear (ImmTimeColumn *self)
{
  g_clear_pointer (&self->dates, g_array_unref);
}
