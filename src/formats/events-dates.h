/* The column of times in a file of events. It has numbers, or else dates or clock times, which
 * become times only when the earliest is known. */
#pragma once

#include "base/calendar.h"
#include "base/typed-csv.h"

typedef struct {
  ImmTypedCsv *sheet;
  ImmCalendar calendar;
  gint64 resolution;

  /*< private >*/
  GArray *dates;
  guint form;          /* of the first row */
  gboolean is_settled; /* calendar.start is final */
} ImmTimeColumn;

/* `date` is the row's field in a column of dates, or NULL. For a date or a clock time it gives a
 * stand-in. FALSE after an error. */
gboolean imm_time_column_read (ImmTimeColumn *self, const ImmCsvField *field,
                               const ImmCsvField *date, ImmTime *time);
/* After the last row: replaces each stand-in. FALSE after an error. */
gboolean imm_time_column_resolve (ImmTimeColumn *self, ImmTime *time);
void imm_time_column_clear (ImmTimeColumn *self);
