/* What follows from the outcomes of a sweep's runs. */
#include <glib/gi18n.h>
#include <math.h>

#include "study/sweep/sweep.h"

static guint
get_first_run (const ImmSweep *self, guint design)
{
  return design * self->control.replications;
}

static double
get_value (const ImmSweep *self, guint run, guint measure)
{
  return self->outcomes[run] == IMM_OUTCOME_MEASURED
             ? self->values[(gsize) run * self->control.n_measures + measure]
             : (double) NAN;
}

static void
add_known (ImmSummary *summary, double value)
{
  if (!isnan (value))
    imm_summary_add (summary, value);
}

ImmSummary
imm_sweep_summarize (const ImmSweep *self, guint design, guint measure)
{
  ImmSummary summary = { 0 };

  for (guint run = get_first_run (self, design); run < get_first_run (self, design + 1); run++)
    add_known (&summary, get_value (self, run, measure));
  return summary;
}

ImmSummary
imm_sweep_summarize_sample (const ImmSweep *self, guint design, guint watch, guint sample)
{
  ImmSummary summary = { 0 };

  for (guint run = get_first_run (self, design); run < get_first_run (self, design + 1); run++)
    add_known (&summary, imm_sweep_get_sample (self, run, watch, sample));
  return summary;
}

ImmSummary
imm_sweep_summarize_difference (const ImmSweep *self, guint design, guint other, guint measure)
{
  ImmSummary summary = { 0 };

  for (guint i = 0; i < self->control.replications; i++)
    add_known (&summary, get_value (self, get_first_run (self, design) + i, measure) -
                             get_value (self, get_first_run (self, other) + i, measure));
  return summary;
}

guint
imm_sweep_count_samples (const ImmSweep *self, guint run)
{
  return self->outcomes[run] == IMM_OUTCOME_MEASURED && self->samples[run]
             ? self->samples[run]->len / self->control.n_watches
             : 0;
}

double
imm_sweep_get_sample (const ImmSweep *self, guint run, guint watch, guint sample)
{
  if (sample >= imm_sweep_count_samples (self, run))
    return (double) NAN;
  return g_array_index (self->samples[run], double, sample * self->control.n_watches + watch);
}

static guint
count_outcomes (const ImmSweep *self, guint design, ImmOutcome outcome)
{
  guint count = 0;

  for (guint run = get_first_run (self, design); run < get_first_run (self, design + 1); run++)
    count += self->outcomes[run] == outcome;
  return count;
}

guint
imm_sweep_count_replications (const ImmSweep *self, guint design)
{
  return count_outcomes (self, design, IMM_OUTCOME_MEASURED) +
         imm_sweep_count_failures (self, design);
}

guint
imm_sweep_count_failures (const ImmSweep *self, guint design)
{
  return count_outcomes (self, design, IMM_OUTCOME_FAILED);
}

const char *
imm_sweep_explain_nan (const ImmSweep *self, guint run, guint measure)
{
  return self->outcomes[run] == IMM_OUTCOME_MEASURED
             ? self->reasons[(gsize) run * self->control.n_measures + measure]
             : NULL;
}

char *
imm_sweep_describe_nans (const ImmSweep *self, int design, guint measure)
{
  guint first = design < 0 ? 0 : get_first_run (self, (guint) design);
  guint end = design < 0 ? self->n_runs : get_first_run (self, (guint) design + 1);
  const char *name = self->control.measures[measure].name, *reason = NULL;
  guint n_measured = 0, n_nans = 0;

  for (guint run = first; run < end; run++) {
    const char *own = imm_sweep_explain_nan (self, run, measure);

    n_measured += self->outcomes[run] == IMM_OUTCOME_MEASURED;
    if (own && n_nans++ == 0)
      reason = own;
  }
  if (n_nans == 0)
    return NULL;
  return g_strdup_printf (ngettext ("“%s” has no value in %u of %u run. %s",
                                    "“%s” has no value in %u of %u runs. %s", n_measured),
                          name, n_nans, n_measured, reason);
}

static gboolean
is_within (const ImmSummary *summary, double precision)
{
  return imm_summary_get_margin (summary) <= precision * fabs (summary->mean);
}

gboolean
imm_sweep_is_precise (const ImmSweep *self, guint design)
{
  for (guint i = 0; i < self->control.n_measures; i++) {
    ImmSummary summary = imm_sweep_summarize (self, design, i);

    if (summary.count > 0 && !is_within (&summary, self->control.precision))
      return FALSE;
  }
  return TRUE;
}

/* A measure that no run so far has a value of would only keep the design going to its cap. */
static gboolean
is_enough (const ImmSweep *self, const ImmSummary *summaries)
{
  for (guint i = 0; i < self->control.n_measures; i++)
    if (summaries[i].count > 0 && (summaries[i].count < IMM_FEWEST_REPLICATIONS ||
                                   !is_within (&summaries[i], self->control.precision)))
      return FALSE;
  return TRUE;
}

/* Other workers may have gone ahead, and what they found must not count. */
static void
skip_runs (ImmSweep *self, guint first, guint end)
{
  for (guint run = first; run < end; run++) {
    if (self->outcomes[run] == IMM_OUTCOME_PENDING)
      g_atomic_int_inc (&self->n_finished);
    self->outcomes[run] = IMM_OUTCOME_SKIPPED;
    self->errors[run] = NULL;
  }
}

void
imm_sweep_review_precision (ImmSweep *self, guint design)
{
  guint first = get_first_run (self, design), cap = self->control.replications;
  ImmSummary *summaries;
  guint *count;

  if (self->control.precision == 0)
    return;
  summaries = &self->judged[(gsize) design * self->control.n_measures];
  count = &self->n_judged[design];
  while (*count < cap && self->outcomes[first + *count] != IMM_OUTCOME_PENDING) {
    for (guint i = 0; i < self->control.n_measures; i++)
      add_known (&summaries[i], get_value (self, first + *count, i));
    if (++*count >= IMM_FEWEST_REPLICATIONS && is_enough (self, summaries)) {
      skip_runs (self, first + *count, first + cap);
      *count = cap;
    }
  }
}
