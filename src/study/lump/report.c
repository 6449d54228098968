#include "study/lump/report.h"

#include <glib/gi18n.h>
#include <math.h>

char *
imm_lump_format_number (double number, int digits)
{
  g_autofree char *format = g_strdup_printf ("%%.%dg", digits);
  char rounded[G_ASCII_DTOSTR_BUF_SIZE];
  GString *out = g_string_new (NULL);

  g_ascii_formatd (rounded, sizeof rounded, format, number);
  imm_real_append (out, g_ascii_strtod (rounded, NULL));
  return g_string_free (out, FALSE);
}

static char *
format_summary (const ImmSummary *summary)
{
  g_autofree char *mean = imm_lump_format_number (summary->mean, 4);
  g_autofree char *margin = imm_lump_format_number (imm_summary_get_margin (summary), 2);

  if (summary->count == 0)
    return g_strdup (_ ("none"));
  return summary->count == 1 ? g_steal_pointer (&mean) : g_strconcat (mean, " ± ", margin, NULL);
}

static char *
format_error (double error)
{
  char text[G_ASCII_DTOSTR_BUF_SIZE];

  if (!isfinite (error))
    return g_strdup ("–");
  if (error == 0)
    return g_strdup ("0%");
  return g_strconcat (
      g_ascii_formatd (text, sizeof text, fabs (error) < 1e4 ? "%+.1f" : "%+.2g", 100 * error), "%",
      NULL);
}

GStrv
imm_comparison_list_headings (void)
{
  return g_strdupv ((char *[]){ _ ("Measure"), _ ("Base"), _ ("Lumped"), _ ("Error"), NULL });
}

GStrv
imm_comparison_list_cells (const ImmComparison *self)
{
  char *cells[] = { g_strdup (self->name), format_summary (&self->base),
                    format_summary (&self->lumped), format_error (imm_comparison_get_error (self)),
                    NULL };

  return g_memdup2 (cells, sizeof cells);
}

const char *
imm_comparison_get_caption (void)
{
  /* xgettext:no-c-format */
  return _ ("The means have 95% confidence intervals.");
}

char *
imm_lumping_describe_fit (const ImmLumping *self)
{
  g_autoptr (GString) names = g_string_new (NULL);
  ImmFit fit = imm_lumping_get_fit (self);
  int percent = (int) lround (100 * IMM_LUMP_TOLERANCE);

  for (guint i = 0; i < self->comparisons->len; i++) {
    const ImmComparison *comparison = &g_array_index (self->comparisons, ImmComparison, i);

    if (imm_comparison_get_fit (comparison) == fit)
      g_string_append_printf (names, "%s%s", names->len > 0 ? ", " : "", comparison->name);
  }
  if (self->breakdown)
    return g_strdup_printf (_ ("Poor fit: a run with the lumped model failed. %s"),
                            self->breakdown);
  if (self->n_transitions == 0)
    return g_strdup (_ ("Not validated: the component did nothing while it was observed. Give it "
                        "inputs, or more time."));
  if (fit == IMM_FIT_UNMEASURED)
    return g_strdup (_ ("Not validated: there was nothing to measure."));
  if (fit == IMM_FIT_GOOD)
    return g_strdup_printf (_ ("Good fit: every measure is within %d%%."), percent);
  if (fit == IMM_FIT_UNCERTAIN)
    return g_strdup_printf (_ ("Uncertain fit: more than %d%% off for %s, but the runs vary too "
                               "much to tell. Make them longer, or add replications."),
                            percent, names->str);
  return g_strdup_printf (_ ("Poor fit: do not rely on the lumped model for %s."), names->str);
}

static char *
describe_runs (const ImmLumping *self)
{
  g_autofree char *until =
      imm_time_format (self->until, imm_tree_get_program (self->tree)->resolution);
  unsigned long long first = self->seed, fresh = first + self->replications;

  return g_strdup_printf (_ ("Transitions observed: %llu, with seeds %llu to %llu, until time %s. "
                             "Validated with seeds %llu to %llu."),
                          (unsigned long long) self->n_transitions, first, fresh - 1, until, fresh,
                          fresh + self->replications - 1);
}

static char *
describe_speed (const ImmLumping *self)
{
  g_autofree char *ratio = imm_lump_format_number (self->base_seconds / self->lumped_seconds, 2);
  g_autofree char *base = imm_lump_format_number (1000 * self->base_seconds, 3);
  g_autofree char *lumped = imm_lump_format_number (1000 * self->lumped_seconds, 3);

  return g_strdup_printf (
      self->lumped_seconds > self->base_seconds
          ? _ ("Speed-up: %s, which is slower. A run took %s ms of processor time, and now %s ms.")
          : _ ("Speed-up: %s. A run took %s ms of processor time, and now %s ms."),
      ratio, base, lumped);
}

GStrv
imm_lumping_list_facts (const ImmLumping *self)
{
  char *facts[] = {
    describe_runs (self),
    g_strdup_printf (_ ("States: %u, from %u before equivalent ones were merged."), self->n_states,
                     self->n_observed_states),
    g_strdup_printf (_ ("Situations met in validation that were never observed: %llu."),
                     (unsigned long long) self->n_unobserved),
    self->breakdown ? NULL : describe_speed (self),
    NULL,
  };

  return g_memdup2 (facts, sizeof facts);
}
