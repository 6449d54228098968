/* A value sampled as a run goes on, in bounded memory: a full series drops every other sample and
 * takes them half as often. */
#pragma once

#include "trace/still.h"

typedef struct {
  GBytes *storage; /* of the samples; those that were lent out never change */
  ImmSample *samples;
  guint64 *cycles;
  guint length;
  guint64 stride;
} ImmSeries;

void imm_series_init (ImmSeries *self);
void imm_series_clear (ImmSeries *self);

/* Whether a sample is due with that many cycles complete. */
gboolean imm_series_wants (const ImmSeries *self, guint64 cycle);
void imm_series_add (ImmSeries *self, guint64 cycle, ImmSample sample);
/* Keeps only the samples from before that cycle. */
void imm_series_truncate (ImmSeries *self, guint64 cycle);
/* The ImmSample up to and including that cycle, without a copy. */
GBytes *imm_series_lend (const ImmSeries *self, guint64 cycle);
