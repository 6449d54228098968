/* Works out the points of a sweep's plot. */
#include <glib/gi18n.h>
#include <math.h>

#include "draw/sweep/chart-private.h"

#define MOST_ROWS 100 /* of a heat map */

static guint
get_level (const ImmSweep *sweep, guint design, guint factor)
{
  return g_array_index (((const ImmDesign *) sweep->designs->pdata[design])->levels, guint, factor);
}

int
imm_sweep_chart_suggest_factor (const ImmSweep *sweep)
{
  guint best_score = 0;
  int best = -1;

  for (guint i = 0; i < sweep->factors->len; i++) {
    const ImmFactor *factor = sweep->factors->pdata[i];
    guint score = imm_sweep_varies (sweep, i)
                      ? factor->levels->len + (factor->numbers ? IMM_MAX_RUNS : 0)
                      : 1;

    if (score > best_score) {
      best_score = score;
      best = (int) i;
    }
  }
  return best;
}

/* The guint factors in which designs differ, but for one. */
static GArray *
list_varying (const ImmSweep *sweep, int left_out)
{
  GArray *factors = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint i = 0; i < sweep->factors->len; i++)
    if ((int) i != left_out && imm_sweep_varies (sweep, i))
      g_array_append_val (factors, i);
  return factors;
}

gboolean
imm_sweep_chart_is_possible (const ImmSweep *sweep, ImmSweepChartKind kind)
{
  g_autoptr (GArray) varying = list_varying (sweep, -1);
  guint needed = kind == IMM_SWEEP_HEAT_MAP ? 2 : kind == IMM_SWEEP_DIFFERENCE ? 1 : 0;

  return kind == IMM_SWEEP_SERIES ? sweep->control.n_watches > 0
                                  : sweep->control.n_measures > 0 && varying->len >= needed;
}

static char *
name_series (const ImmSweep *sweep, guint design, const GArray *others)
{
  GString *name = g_string_new (NULL);

  for (guint i = 0; i < others->len; i++) {
    guint other = g_array_index (others, guint, i);
    const ImmFactor *factor = sweep->factors->pdata[other];
    const char *level = imm_sweep_get_level (sweep, design, other);
    gboolean speaks_for_itself = !factor->type || factor->type->kind == IMM_TYPE_ENUM;

    g_string_append (name, name->len > 0 ? ", " : "");
    if (!speaks_for_itself)
      g_string_append_printf (name, "%s = ", factor->name);
    g_string_append (name, *level ? level : "–");
  }
  return g_string_free (name, FALSE);
}

char *
imm_sweep_name_design (const ImmSweep *sweep, guint design)
{
  g_autoptr (GArray) varying = list_varying (sweep, -1);

  return name_series (sweep, design, varying);
}

const char *
imm_sweep_chart_name_x (const ImmSweepChart *self)
{
  if (self->choice.kind > IMM_SWEEP_HEAT_MAP)
    return self->choice.kind == IMM_SWEEP_SERIES ? _ ("time") : _ ("replication");
  return self->factor ? self->factor->name : NULL;
}

const char *
imm_sweep_chart_name_level (const ImmSweepChart *self, double x)
{
  return self->factor ? self->factor->levels->pdata[(guint) x + self->first_level] : "";
}

/* FALSE if there is no room for another. */
static gboolean
find_series (ImmSweepChart *self, const char *name, guint *series)
{
  if (g_ptr_array_find_with_equal_func (self->names, name, g_str_equal, series))
    return TRUE;
  if (self->names->len == (self->choice.kind == IMM_SWEEP_HEAT_MAP ? MOST_ROWS : IMM_MOST_CURVES)) {
    self->is_cut = TRUE;
    return FALSE;
  }
  *series = self->names->len;
  g_ptr_array_add (self->names, g_strdup (name));
  for (guint i = 0; i < self->n_measures; i++)
    g_ptr_array_add (self->points, g_array_new (FALSE, FALSE, sizeof (ImmPlotPoint)));
  return TRUE;
}

static void
add_point (ImmSweepChart *self, guint series, guint measure, double x, ImmSummary summary)
{
  ImmPlotPoint point = { x, imm_summary_get_mean (&summary), imm_summary_get_margin (&summary) };

  g_array_append_val (imm_sweep_chart_get_points (self, series, measure), point);
}

static void
add_design (ImmSweepChart *self, guint series, guint design)
{
  const ImmSweep *sweep = self->sweep;
  guint level = self->factor ? get_level (sweep, design, (guint) self->choice.factor) : 0;
  double x = self->factor && imm_sweep_chart_has_numeric_x (self)
                 ? g_array_index (self->factor->numbers, double, level)
                 : level - self->first_level;

  for (guint i = 0; i < self->n_measures; i++) {
    guint measure = (guint) MAX (self->choice.measure, 0) + i;

    if (self->choice.kind != IMM_SWEEP_SERIES)
      add_point (self, series, i, x, imm_sweep_summarize (sweep, design, measure));
    for (guint k = 0; self->choice.kind == IMM_SWEEP_SERIES && k < sweep->control.n_samples; k++)
      add_point (self, series, i,
                 imm_time_to_real (k * sweep->control.every, sweep->program->resolution),
                 imm_sweep_summarize_sample (sweep, design, measure, k));
  }
}

static int
compare_points (gconstpointer a, gconstpointer b)
{
  const ImmPlotPoint *first = a, *second = b;

  return (first->x > second->x) - (first->x < second->x);
}

static void
add_designs (ImmSweepChart *self)
{
  const ImmSweep *sweep = self->sweep;
  int factor = self->choice.kind == IMM_SWEEP_SERIES ? -1 : self->choice.factor;
  g_autoptr (GArray) others = list_varying (sweep, factor);

  self->factor = factor >= 0 ? sweep->factors->pdata[factor] : NULL;
  self->first_level = self->factor ? 1 : 0;
  for (guint design = 0; self->factor && design < sweep->designs->len; design++)
    self->first_level = MIN (self->first_level, get_level (sweep, design, (guint) factor));
  for (guint design = 0, series; design < sweep->designs->len; design++) {
    g_autofree char *name = name_series (sweep, design, others);

    if (find_series (self, name, &series))
      add_design (self, series, design);
  }
  for (guint i = 0; i < self->points->len; i++)
    g_array_sort (self->points->pdata[i], compare_points);
  self->title = !self->is_cut ? g_strdup (sweep->title)
                              : g_strdup_printf (_ ("%s (the first %u series)"), sweep->title,
                                                 self->names->len);
}

static double
get_value (const ImmSweep *sweep, guint design, guint replication, guint measure)
{
  gsize run = (gsize) design * sweep->control.replications + replication;

  return sweep->outcomes[run] == IMM_OUTCOME_MEASURED
             ? sweep->values[run * sweep->control.n_measures + measure]
             : (double) NAN;
}

/* A point for each seed, and a band across them for their mean. */
static void
add_differences (ImmSweepChart *self)
{
  const ImmSweep *sweep = self->sweep;
  guint design = self->choice.design, other = self->choice.other;
  guint measure = (guint) self->choice.measure, each = 0, mean = 0, last = 0;
  ImmSummary summary = imm_sweep_summarize_difference (sweep, design, other, measure);
  g_autofree char *first = imm_sweep_name_design (sweep, design);
  g_autofree char *second = imm_sweep_name_design (sweep, other);

  find_series (self, _ ("each replication"), &each);
  find_series (self, _ ("mean"), &mean);
  for (guint i = 0; i < sweep->control.replications; i++) {
    double difference =
        get_value (sweep, design, i, measure) - get_value (sweep, other, i, measure);

    if (!isnan (difference)) {
      last = i + 1;
      add_point (self, each, 0, last, (ImmSummary){ .count = 1, .mean = difference });
    }
  }
  add_point (self, mean, 0, 1, summary);
  if (last > 1)
    add_point (self, mean, 0, last, summary);
  self->title = g_strdup_printf (_ ("%s minus %s"), first, second);
}

ImmSweepChart *
imm_sweep_chart_new_for (const ImmSweep *sweep, const ImmSweepChartChoice *choice)
{
  const ImmRunControl *control = &sweep->control;
  gboolean is_series = choice->kind == IMM_SWEEP_SERIES;
  ImmSweepChart *self = g_new (ImmSweepChart, 1);

  *self = (ImmSweepChart){
    .sweep = sweep,
    .choice = *choice,
    .measures = (is_series ? control->watches : control->measures) + MAX (choice->measure, 0),
    .n_measures = 1,
    .names = g_ptr_array_new_with_free_func (g_free),
    .points = g_ptr_array_new_with_free_func ((GDestroyNotify) g_array_unref),
  };
  if (choice->measure == IMM_ALL_MEASURES)
    self->n_measures = is_series ? control->n_watches : control->n_measures;
  if (choice->kind == IMM_SWEEP_DIFFERENCE)
    add_differences (self);
  else
    add_designs (self);
  return self;
}

ImmSweepChart *
imm_sweep_chart_new (const ImmSweep *sweep, int factor, int measure)
{
  return imm_sweep_chart_new_for (
      sweep, &(ImmSweepChartChoice){ .kind = sweep->control.n_measures > 0 ? IMM_SWEEP_CURVES
                                                                           : IMM_SWEEP_SERIES,
                                     factor,
                                     measure });
}

void
imm_sweep_chart_free (ImmSweepChart *self)
{
  g_ptr_array_unref (self->names);
  g_ptr_array_unref (self->points);
  g_free (self->title);
  g_free (self);
}
