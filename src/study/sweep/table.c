#include "study/sweep/table.h"

#include <math.h>

#include "base/csv.h"

/* The first of each is there only if something is watched. */
static const char *const run_columns[] = { "time", "replication", "seed", "error", NULL };
static const char *const summary_columns[] = { "time", "measure", "runs", "failed", "mean",
                                               "sd",   "low",     "high", NULL };

static gboolean
has_series (const ImmSweep *self)
{
  return self->control.n_watches > 0;
}

static gboolean
has_factor (const ImmSweep *self, const char *name)
{
  for (guint i = 0; i < self->factors->len; i++)
    if (g_str_equal (((const ImmFactor *) self->factors->pdata[i])->name, name))
      return TRUE;
  return FALSE;
}

static gboolean
has_measure (const ImmSweep *self, const char *name)
{
  for (guint i = 0; i < self->control.n_measures; i++)
    if (g_str_equal (self->control.measures[i].name, name))
      return TRUE;
  for (guint i = 0; i < self->control.n_watches; i++)
    if (g_str_equal (self->control.watches[i].name, name))
      return TRUE;
  return FALSE;
}

gboolean
imm_sweep_has_column (const ImmSweep *self, const char *name)
{
  return g_strv_contains (run_columns + !has_series (self), name) || has_factor (self, name);
}

static GString *
start_header (const ImmSweep *self, const char *const *later_columns)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < self->factors->len; i++) {
    const ImmFactor *factor = self->factors->pdata[i];
    g_autoptr (GString) name = g_string_new (factor->name);

    if (g_strv_contains (later_columns, factor->name)) {
      g_string_append (name, factor->type ? "_parameter" : "_choice");
      while (has_factor (self, name->str) || has_measure (self, name->str))
        g_string_append_c (name, '_');
    }
    imm_csv_append_text (text, name->str);
    g_string_append_c (text, ',');
  }
  return text;
}

static void
append_levels (GString *text, const ImmSweep *self, guint design)
{
  for (guint i = 0; i < self->factors->len; i++) {
    const ImmFactor *factor = self->factors->pdata[i];

    (factor->numbers ? imm_csv_append_field
                     : imm_csv_append_text) (text, imm_sweep_get_level (self, design, i));
    g_string_append_c (text, ',');
  }
}

static void
append_number (GString *text, gboolean is_known, double number)
{
  g_string_append_c (text, ',');
  if (is_known)
    imm_real_append (text, number);
}

static void
append_names (GString *text, const ImmMeasure *measures, guint count)
{
  for (guint i = 0; i < count; i++) {
    imm_csv_append_text (text, measures[i].name);
    g_string_append_c (text, ',');
  }
}

static void
append_sample_time (GString *text, const ImmSweep *self, guint sample)
{
  imm_time_append (text, sample * self->control.every, self->program->resolution);
}

static void
append_run (GString *text, const ImmSweep *self, guint run, guint sample)
{
  const ImmRunControl *control = &self->control;
  gboolean is_sampled = sample < imm_sweep_count_samples (self, run);

  append_levels (text, self, run / control->replications);
  g_string_append_printf (text, "%u,%" G_GUINT64_FORMAT "%s", run % control->replications + 1,
                          imm_sweep_get_seed (self, run), has_series (self) ? "," : "");
  if (is_sampled)
    append_sample_time (text, self, sample);
  for (guint i = 0; i < control->n_watches; i++)
    append_number (text, is_sampled, imm_sweep_get_sample (self, run, i, sample));
  for (guint i = 0; i < control->n_measures; i++)
    append_number (text, !self->errors[run], self->values[(gsize) run * control->n_measures + i]);
  g_string_append_c (text, ',');
  if (self->errors[run])
    imm_csv_append_text (text, self->errors[run]);
  g_string_append_c (text, '\n');
}

char *
imm_sweep_format_runs (const ImmSweep *self)
{
  const ImmRunControl *control = &self->control;
  GString *text = start_header (self, run_columns + !has_series (self));

  g_string_append (text, has_series (self) ? "replication,seed,time," : "replication,seed,");
  append_names (text, control->watches, control->n_watches);
  append_names (text, control->measures, control->n_measures);
  g_string_append (text, "error\n");
  for (guint run = 0; run < self->n_runs; run++) {
    if (self->outcomes[run] == IMM_OUTCOME_PENDING || self->outcomes[run] == IMM_OUTCOME_SKIPPED)
      continue;
    for (guint sample = 0; sample < MAX (imm_sweep_count_samples (self, run), 1); sample++)
      append_run (text, self, run, sample);
  }
  return g_string_free (text, FALSE);
}

static void
append_summary (GString *text, const char *name, ImmSummary summary, guint n_failed)
{
  double margin = imm_summary_get_margin (&summary);

  imm_csv_append_text (text, name);
  g_string_append_printf (text, ",%" G_GUINT64_FORMAT ",%u", summary.count, n_failed);
  append_number (text, summary.count > 0, summary.mean);
  append_number (text, summary.count > 1, sqrt (imm_summary_get_variance (&summary)));
  append_number (text, summary.count > 1, summary.mean - margin);
  append_number (text, summary.count > 1, summary.mean + margin);
  g_string_append_c (text, '\n');
}

static GString *
start_summary (const ImmSweep *self, gboolean has_time)
{
  GString *text = start_header (self, summary_columns + !has_time);

  for (const char *const *column = summary_columns + !has_time; *column; column++)
    g_string_append_printf (text, "%s%c", *column, column[1] ? ',' : '\n');
  return text;
}

char *
imm_sweep_format_summary (const ImmSweep *self)
{
  const ImmRunControl *control = &self->control;
  GString *text = start_summary (self, has_series (self));

  for (guint design = 0; design < self->designs->len; design++) {
    guint n_failed = imm_sweep_count_failures (self, design);

    for (guint i = 0; i < control->n_samples * control->n_watches; i++) {
      guint sample = i / control->n_watches, watch = i % control->n_watches;

      append_levels (text, self, design);
      append_sample_time (text, self, sample);
      g_string_append_c (text, ',');
      append_summary (text, control->watches[watch].name,
                      imm_sweep_summarize_sample (self, design, watch, sample), n_failed);
    }
    for (guint i = 0; i < control->n_measures; i++) {
      append_levels (text, self, design);
      g_string_append (text, has_series (self) ? "," : "");
      append_summary (text, control->measures[i].name, imm_sweep_summarize (self, design, i),
                      n_failed);
    }
  }
  return g_string_free (text, FALSE);
}

static GBytes *
copy_levels (const ImmSweep *self, guint design, guint factor, guint level)
{
  const GArray *levels = ((const ImmDesign *) self->designs->pdata[design])->levels;
  guint *copy = g_memdup2 (levels->data, levels->len * sizeof (guint));

  copy[factor] = level;
  return g_bytes_new_take (copy, levels->len * sizeof (guint));
}

static gboolean
has_level (const ImmSweep *self, guint design, guint factor, guint level)
{
  return g_array_index (((const ImmDesign *) self->designs->pdata[design])->levels, guint,
                        factor) == level;
}

static guint
count_failed_pairs (const ImmSweep *self, guint design, guint other)
{
  guint n = self->control.replications, count = 0;

  for (guint i = 0; i < n; i++)
    count += self->errors[design * n + i] || self->errors[other * n + i];
  return count;
}

char *
imm_sweep_format_differences (const ImmSweep *self, guint factor, guint level)
{
  g_autoptr (GHashTable) bases =
      g_hash_table_new_full (g_bytes_hash, g_bytes_equal, (GDestroyNotify) g_bytes_unref, NULL);
  GString *text = start_summary (self, FALSE);

  for (guint design = 0; design < self->designs->len; design++)
    if (has_level (self, design, factor, level))
      g_hash_table_insert (bases, copy_levels (self, design, factor, level),
                           GUINT_TO_POINTER (design));
  for (guint design = 0; design < self->designs->len; design++) {
    g_autoptr (GBytes) levels = copy_levels (self, design, factor, level);
    gpointer found;

    if (has_level (self, design, factor, level) ||
        !g_hash_table_lookup_extended (bases, levels, NULL, &found))
      continue;
    for (guint i = 0, base = GPOINTER_TO_UINT (found); i < self->control.n_measures; i++) {
      append_levels (text, self, design);
      append_summary (text, self->control.measures[i].name,
                      imm_sweep_summarize_difference (self, design, base, i),
                      count_failed_pairs (self, design, base));
    }
  }
  return g_string_free (text, FALSE);
}
