/* What a watch keeps of the run's past for one reading. It goes back and forth with the run. */
#pragma once

#include "run/port-tap.h"
#include "run/probe.h"

typedef struct ImmRunRecord ImmRunRecord;

/* Each kind embeds this at its start. */
struct ImmRunRecord {
  ImmObserver observer;
  ImmRun *run;
  const ImmReading *reading;
  ImmPortTap *tap; /* NULL unless it is of a port */
  ImmWatch *inner; /* NULL unless the reading has such a probe */

  /* The reading's value, for the caller to own, as of context->now. FALSE with a fault. */
  gboolean (*read) (ImmRunRecord *self, ImmContext *context, ImmValue *result);
  /* As imm_run_count_watched_cycles (). */
  guint64 (*count_cycles_seen) (const ImmRunRecord *self);
  /* A sentence on why it has no value, or NULL if it has one. */
  char *(*explain) (ImmRunRecord *self);
  /* These two may be NULL. */
  ImmTime (*get_last_change) (const ImmRunRecord *self);
  void (*clear) (ImmRunRecord *self);
};

/* For a reading that needs the past. NULL after a diagnostic. */
ImmRunRecord *imm_run_record_new (ImmRun *run, const ImmReading *reading, const ImmInstance *scope,
                                  ImmDiagnostics *diagnostics);
void imm_run_record_free (ImmRunRecord *self);

/* For the kinds: record-list.c, record-values.c and record-time.c. The first two give a function
 * for the tap. */
ImmRunRecord *imm_list_record_new (ImmTapFunc *take);
ImmRunRecord *imm_values_record_new (ImmTapFunc *take);
ImmRunRecord *imm_time_record_new (void);

/* The cycles that the run has completed. */
guint64 imm_run_record_count_cycles (const ImmRunRecord *self);
/* The item that a value adds to the list of a reading of outputs or times, for the caller to own.
 */
ImmValue imm_reading_make_item (const ImmReading *self, ImmValue sent, ImmTime time,
                                gint64 resolution);

/* Totals are plain data, so that snapshots can keep them. Every kind of them starts with this. */
typedef struct {
  guint64 n_cycles;    /* that they have seen; fewer than the run's if they missed its start */
  const char *failure; /* interned: the first error in the inner probe, or NULL */
  ImmSpan failure_span;
} ImmTotals;

/* Makes the totals the observer's memory. */
void imm_run_record_keep_totals (ImmRunRecord *self, ImmTotals *totals, gsize size);
/* The inner probe's number or bool. FALSE if it has none; an error is then noted in the totals. */
gboolean imm_run_record_evaluate (ImmRunRecord *self, ImmTotals *totals, ImmTime time,
                                  ImmValue *result);
/* FALSE, with the fault, if an error has been noted. */
gboolean imm_totals_check (const ImmTotals *self, ImmContext *context);

/* From probe.c. The probe of a statistic over values gets each of them by imm_watch_feed (). */
ImmWatch *imm_watch_new_for_values (ImmRun *run, const ImmProbe *probe, const ImmInstance *scope,
                                    ImmDiagnostics *diagnostics);
void imm_watch_feed (ImmWatch *self, ImmValue sent, ImmTime time);
/* After a failure the caller owns the fault's message. */
gboolean imm_watch_read (ImmWatch *self, ImmTime time, ImmValue *result, ImmFault *fault);
