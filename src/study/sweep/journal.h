/* The outcome of each run as one line of text, a record. A journal in the user's cache keeps the
 * records of an unfinished sweep, under a digest of all that they depend on. */
#pragma once

#include "study/sweep/sweep.h"

/* The results are not read if there is an error. */
char *imm_sweep_write_record (const ImmSweep *self, guint run, const ImmMeasurements *results,
                              const char *error);
/* Notes the outcome, also in the journal. Any thread may call it. A damaged record is ignored. */
void imm_sweep_store_record (ImmSweep *self, const char *record);

/* Takes in what an earlier, interrupted attempt has finished, unless `is_fresh`, and keeps the
 * journal from now on. If that fails, the sweep can still run. */
gboolean imm_sweep_open_journal (ImmSweep *self, gboolean is_fresh, GError **error);
/* Deletes the journal if every run has finished. Call it when the results are safe. */
void imm_sweep_delete_finished_journal (ImmSweep *self);
