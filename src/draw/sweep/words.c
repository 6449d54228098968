/* A sweep's plot as text: its numbers, and what must be said about them. */
#include <glib/gi18n.h>
#include <math.h>

#include "base/csv.h"
#include "draw/plot/axis.h"
#include "draw/sweep/chart-private.h"

#define MOST_REMARKS 4

static void
append_point (GString *out, const ImmSweepChart *self, const ImmPlotPoint *point)
{
  if (imm_sweep_chart_has_numeric_x (self))
    imm_real_append (out, point->x);
  else
    imm_csv_append_text (out, imm_sweep_chart_name_level (self, point->x));
  g_string_append_c (out, ',');
  imm_real_append (out, point->y);
  for (int side = -1; side <= 1; side += 2) {
    g_string_append_c (out, ',');
    if (!isnan (point->margin))
      imm_real_append (out, point->y + side * point->margin);
  }
  g_string_append_c (out, '\n');
}

char *
imm_sweep_chart_format_csv (const ImmSweepChart *self)
{
  GString *out = g_string_new ("measure,series,x,mean,low,high\n");

  for (guint measure = 0; measure < self->n_measures; measure++) {
    for (guint series = 0; series < self->names->len; series++) {
      const GArray *points = imm_sweep_chart_get_points (self, series, measure);

      for (guint i = 0; i < points->len; i++) {
        imm_csv_append_text (out, self->measures[measure].name);
        g_string_append_c (out, ',');
        imm_csv_append_text (out, self->names->pdata[series]);
        g_string_append_c (out, ',');
        append_point (out, self, &g_array_index (points, ImmPlotPoint, i));
      }
    }
  }
  return g_string_free (out, FALSE);
}

static char *
describe_difference (const ImmSweepChart *self)
{
  const ImmSweepChartChoice *choice = &self->choice;
  ImmSummary summary = imm_sweep_summarize_difference (self->sweep, choice->design, choice->other,
                                                       (guint) choice->measure);
  double mean = imm_summary_get_mean (&summary), margin = imm_summary_get_margin (&summary);
  g_autofree char *middle = imm_format_rounded (mean, 3);
  g_autofree char *low = imm_format_rounded (mean - margin, 3);
  g_autofree char *high = imm_format_rounded (mean + margin, 3);

  if (choice->design == choice->other)
    return g_strdup (_ ("Choose two different designs to compare."));
  if (isnan (margin))
    return g_strdup (_ ("An interval needs two replications in which both designs have a value."));
  return g_strdup_printf (
      fabs (mean) > margin
          ? _ ("The mean difference is %s, with a 95%% interval from %s to %s. That leaves out 0, "
               "so the designs differ.")
          : _ ("The mean difference is %s, with a 95%% interval from %s to %s. That takes in 0, so "
               "these runs show no difference."),
      middle, low, high);
}

/* NULL if none failed. */
static char *
describe_failure (const ImmSweep *sweep)
{
  for (guint run = 0; run < sweep->n_runs; run++)
    if (sweep->outcomes[run] == IMM_OUTCOME_FAILED)
      return g_strdup_printf (_ ("A run failed: %s"), sweep->errors[run]);
  return NULL;
}

/* NULL if every design is as precise as was asked. */
static char *
describe_imprecision (const ImmSweep *sweep)
{
  guint count = 0;

  for (guint design = 0; sweep->control.precision > 0 && design < sweep->designs->len; design++)
    count += imm_sweep_count_replications (sweep, design) == sweep->control.replications &&
             !imm_sweep_is_precise (sweep, design);
  return count > 0 ? g_strdup_printf (ngettext ("%u design is not as precise as you asked. Allow "
                                                "more replications, or make the runs longer.",
                                                "%u designs are not as precise as you asked. Allow "
                                                "more replications, or make the runs longer.",
                                                count),
                                      count)
                   : NULL;
}

static void
add_remark (GPtrArray *remarks, char *remark)
{
  if (remark)
    g_ptr_array_add (remarks, remark);
}

char *
imm_sweep_chart_remark (const ImmSweepChart *self)
{
  g_autoptr (GPtrArray) remarks = g_ptr_array_new_with_free_func (g_free);

  if (self->choice.kind == IMM_SWEEP_DIFFERENCE)
    add_remark (remarks, describe_difference (self));
  add_remark (remarks, describe_failure (self->sweep));
  add_remark (remarks, describe_imprecision (self->sweep));
  for (guint i = 0; i < self->sweep->control.n_measures && remarks->len < MOST_REMARKS; i++)
    add_remark (remarks, imm_sweep_describe_nans (self->sweep, -1, i));
  g_ptr_array_add (remarks, NULL);
  return g_strjoinv ("\n", (char **) remarks->pdata);
}
