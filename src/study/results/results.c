#include "study/results/results.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/abbreviation.h"
#include "base/csv.h"

void
imm_results_free (ImmResults *self)
{
  g_array_unref (self->rows);
  imm_tree_unref (self->tree);
  g_free (self);
}

static void
begin_line (GString *out, const ImmResult *row, const char *statistic, double value)
{
  g_autofree char *component = imm_instance_describe (row->quantity.instance);
  g_autofree char *quantity = imm_quantity_name (&row->quantity);

  imm_csv_append_text (out, component);
  g_string_append_c (out, ',');
  imm_csv_append_text (out, quantity);
  g_string_append_printf (out, ",%s,", statistic);
  imm_real_append (out, value);
}

static void
append_edge (GString *out, const ImmBars *bars, guint index)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  double edge = (round (bars->low / bars->width) + index) * bars->width;

  g_string_append_printf (out, ",%s", g_ascii_formatd (text, sizeof text, "%.15g", edge));
}

char *
imm_results_format_csv (const ImmResults *self)
{
  GString *out = g_string_new ("component,quantity,statistic,value,from,to\n");

  for (guint i = 0; i < self->rows->len; i++) {
    const ImmResult *row = &g_array_index (self->rows, ImmResult, i);

    for (ImmResultKind statistic = 0; statistic < IMM_N_RESULT_KINDS; statistic++) {
      if (imm_quantity_has (&row->quantity, statistic)) {
        begin_line (out, row, imm_result_kind_get_name (statistic), row->values[statistic]);
        g_string_append (out, ",,\n");
      }
    }
    for (guint bar = 0; bar < row->histogram.n_bars; bar++) {
      begin_line (out, row, "histogram", (double) row->histogram.counts[bar]);
      append_edge (out, &row->histogram, bar);
      append_edge (out, &row->histogram, bar + 1);
      g_string_append_c (out, '\n');
    }
  }
  return g_string_free (out, FALSE);
}

char *
imm_result_format (const ImmResult *self, ImmResultKind statistic)
{
  double value = self->values[statistic];
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  if (isnan (value))
    return g_strdup ("–");
  if (statistic != IMM_RESULT_SHARE || fabs (value) > 1000)
    return imm_abbreviate_number (value);
  return g_strconcat (g_ascii_formatd (text, sizeof text, "%.1f", 100 * value), "%", NULL);
}

static const char *
explain_no_value (const ImmResults *self, const ImmResult *row)
{
  if (self->now <= self->warmup)
    return self->warmup > 0 ? _ ("No value yet: the warm-up is not over.")
                            : _ ("No value yet: no time has passed.");
  if (imm_quantity_is_sampled (&row->quantity) && row->values[IMM_RESULT_COUNT] == 0)
    return _ ("No value yet: nothing has been sent on this port.");
  return _ ("No value: the component has been absent, or one of the values was not a number.");
}

const char *
imm_results_explain (const ImmResults *self, const ImmResult *row, ImmResultKind statistic)
{
  gboolean is_mean = statistic == IMM_RESULT_MEAN;

  if (isnan (row->values[statistic]))
    return explain_no_value (self, row);
  switch (row->quantity.kind) {
  case IMM_QUANTITY_UTILISATION:
    return row->quantity.detail >= 0 ? _ ("The share of the servers that are in use, on average "
                                          "over time. One of two makes 50%.")
                                     : _ ("The share of the time that it is busy.");
  case IMM_QUANTITY_LINE:
    return is_mean
               ? _ ("How many are waiting, on average over time. Those being served do not count.")
               : _ ("The most that have been waiting at once.");
  case IMM_QUANTITY_INPUT:
  case IMM_QUANTITY_OUTPUT:
    return statistic == IMM_RESULT_COUNT ? _ ("How many values have passed this port.")
                                         : _ ("How many values pass this port in a unit of time.");
  case IMM_QUANTITY_SENT:
    return is_mean ? _ ("The mean of the values sent.") : _ ("The largest value sent.");
  case IMM_QUANTITY_AGE:
    return is_mean ? _ ("The mean time from a job’s birth until it leaves by this port.")
                   : _ ("The longest time from a job’s birth until it left by this port.");
  default:
    return statistic == IMM_RESULT_SHARE ? _ ("The share of the time for which this holds.")
           : is_mean ? _ ("The mean over time: each value counts for as long as it is held.")
                     : _ ("The largest value that was held for any time.");
  }
}
