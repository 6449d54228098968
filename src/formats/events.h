/* Files of events, with the columns time, port and value: what `run` reads and what it prints. */
#pragma once

#include "base/calendar.h"
#include "base/literal.h"
#include "lang/program.h"

#define IMM_EVENTS_HEADER "time,port,value\n"

typedef struct {
  ImmTime time;
  guint port; /* its number, as in lang/ports.h */
  ImmValue value;
} ImmEvent;

typedef struct {
  const ImmModel *model;
  gint64 resolution;
  ImmValueReader read_value;
  gpointer data;
  const ImmValue *parameters; /* the model's; NULL will do if it has no arrays of ports */
  ImmCalendar calendar;
} ImmEventTarget;

/* The ImmEvent in a file, sorted stably by time. The caller owns their values. NULL after an
 * error. */
GArray *imm_events_read (const ImmSource *source, const ImmEventTarget *target,
                         ImmDiagnostics *diagnostics);

/* Appends one row and its line end. */
void imm_events_append (GString *out, ImmTime time, gint64 resolution, const ImmPort *port,
                        ImmValue value);
/* The same, with the `columns` of imm_field_columns_list (), or NULL for just the value. */
void imm_events_append_columns (GString *out, ImmTime time, gint64 resolution, const ImmPort *port,
                                ImmValue value, const GPtrArray *columns);
