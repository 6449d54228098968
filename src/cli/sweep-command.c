/* imminent-cli sweep: runs an experiment, and prints its results as CSV. */
#include <glib/gi18n.h>
#include <stdio.h>
#include <string.h>

#include "cli/cli.h"
#include "cli/mpi-ranks.h"
#include "draw/picture.h"
#include "draw/sweep/chart.h"
#include "study/sweep/journal.h"
#include "study/sweep/table.h"

extern const ImmCommand imm_sweep_command;

typedef struct {
  char *experiment;
  char **variations;
  char **measures;
  char **watches;
  char *every;
  char *precision;
  char *versus;
  char *replications;
  char *warmup;
  char *stop;
  char *plot;
  char *against;
  gboolean summary;
  gboolean fresh;
} Flags;

static void
clear_flags (Flags *flags)
{
  g_free (flags->experiment);
  g_strfreev (flags->variations);
  g_strfreev (flags->measures);
  g_strfreev (flags->watches);
  g_free (flags->every);
  g_free (flags->precision);
  g_free (flags->versus);
  g_free (flags->replications);
  g_free (flags->warmup);
  g_free (flags->stop);
  g_free (flags->plot);
  g_free (flags->against);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Flags, clear_flags)

/* Without a name, it is the file's first, unless the flags bring a root or measures of their own.
 */
static gboolean
find_experiment (const ImmProgram *program, const Flags *flags, ImmSweepRequest *request)
{
  const ImmBuildOptions *build = &request->options.build;
  gboolean has_own = flags->measures || flags->watches;

  if (flags->experiment) {
    request->experiment = (const ImmExperiment *) imm_cli_find_study (
        program->experiments, "--experiment", flags->experiment);
    return request->experiment != NULL;
  }
  for (guint i = 0; !has_own && !request->experiment && i < program->experiments->len; i++) {
    const ImmExperiment *experiment = program->experiments->pdata[i];

    if (!build->model_name || g_str_equal (build->model_name, experiment->study.root.model->name))
      request->experiment = experiment;
  }
  if (!request->experiment && !has_own)
    imm_cli_fail (IMM_EXIT_USAGE, _ ("The model has no experiment. Add one to the file, or say "
                                     "what to measure with --measure."));
  return request->experiment || has_own;
}

static gboolean
find_factor (const ImmSweep *sweep, const char *name, int *factor)
{
  *factor = imm_sweep_chart_suggest_factor (sweep);
  for (guint i = 0; name && i < sweep->factors->len; i++) {
    if (g_str_equal (((const ImmFactor *) sweep->factors->pdata[i])->name, name)) {
      *factor = (int) i;
      return TRUE;
    }
  }
  if (name)
    imm_cli_fail (IMM_EXIT_USAGE, _ ("The experiment does not vary “%s”."), name);
  return !name;
}

/* What --versus names. */
typedef struct {
  int factor;
  guint level;
} Baseline;

static gboolean
is_level (const ImmFactor *factor, guint level, const char *text)
{
  char *end;
  double number = g_ascii_strtod (text, &end);

  return g_str_equal (factor->levels->pdata[level], text) ||
         (factor->numbers && end > text && !*end &&
          g_array_index (factor->numbers, double, level) == number);
}

static gboolean
find_baseline (const ImmSweep *sweep, const char *text, Baseline *baseline)
{
  g_auto (GStrv) sides = g_strsplit (text, "=", 2);
  const ImmFactor *factor;

  if (g_strv_length (sides) != 2 || sweep->control.n_measures == 0) {
    imm_cli_fail (IMM_EXIT_USAGE, _ ("--versus takes NAME=VALUE, and needs something to measure."));
    return FALSE;
  }
  if (!find_factor (sweep, g_strstrip (sides[0]), &baseline->factor))
    return FALSE;
  factor = sweep->factors->pdata[baseline->factor];
  for (baseline->level = 0; baseline->level < factor->levels->len; baseline->level++)
    if (is_level (factor, baseline->level, g_strstrip (sides[1])))
      return TRUE;
  imm_cli_fail (IMM_EXIT_USAGE, _ ("The experiment never gives “%s” the value “%s”."), sides[0],
                sides[1]);
  return FALSE;
}

static void
show_progress (const ImmSweep *sweep)
{
  guint n_finished = (guint) g_atomic_int_get (&sweep->n_finished);

  imm_cli_show_progress (
      (double) n_finished / sweep->n_runs,
      ngettext ("%u of %u run. Ctrl+C stops.", "%u of %u runs. Ctrl+C stops.", sweep->n_runs),
      n_finished, sweep->n_runs);
}

static void
resume (ImmSweep *sweep, gboolean is_fresh)
{
  g_autoptr (ImmDiagnostics) notes = imm_diagnostics_new ();
  g_autoptr (GError) error = NULL;

  if (!imm_sweep_open_journal (sweep, is_fresh, &error))
    imm_diagnostics_warn (notes, (ImmSpan){ 0 }, "%s", error->message);
  imm_cli_print_diagnostics (notes);
  if (sweep->n_finished > 0)
    fprintf (stderr,
             ngettext ("Resuming after %d finished run.\n", "Resuming after %d finished runs.\n",
                       sweep->n_finished),
             sweep->n_finished);
}

static ImmExit
report_failures (const ImmSweep *sweep)
{
  const char *first = NULL;
  guint n_failed = 0;

  if ((guint) sweep->n_finished < sweep->n_runs)
    return imm_cli_fail (IMM_EXIT_INTERRUPTED,
                         ngettext ("Interrupted after %d of %u run. The same command resumes.",
                                   "Interrupted after %d of %u runs. The same command resumes.",
                                   sweep->n_runs),
                         sweep->n_finished, sweep->n_runs);
  for (guint run = 0; run < sweep->n_runs; run++)
    if (sweep->errors[run] && n_failed++ == 0)
      first = sweep->errors[run];
  if (n_failed == 0)
    return IMM_EXIT_SUCCESS;
  return imm_cli_fail (IMM_EXIT_FAILURE,
                       ngettext ("%u run failed: %s", "%u runs failed. The first: %s", n_failed),
                       n_failed, first);
}

static void
warn_of_gaps (const ImmSweep *sweep)
{
  g_autoptr (ImmDiagnostics) notes = imm_diagnostics_new ();
  const ImmRunControl *control = &sweep->control;
  guint n_imprecise = 0;

  for (guint i = 0; i < control->n_measures; i++) {
    g_autofree char *text = imm_sweep_describe_nans (sweep, -1, i);

    if (text)
      imm_diagnostics_add (notes, IMM_SEVERITY_WARNING, (ImmSpan){ 0 }, text);
  }
  for (guint design = 0; control->precision > 0 && design < sweep->designs->len; design++)
    n_imprecise += imm_sweep_count_replications (sweep, design) == control->replications &&
                   !imm_sweep_is_precise (sweep, design);
  if (n_imprecise > 0)
    imm_diagnostics_warn (
        notes, (ImmSpan){ 0 },
        ngettext ("%u design did not reach the precision within its %u replications.",
                  "%u designs did not reach the precision within their %u replications.",
                  n_imprecise),
        n_imprecise, control->replications);
  imm_cli_print_diagnostics (notes);
}

static ImmExit
report (ImmSweep *sweep, const Flags *flags, int factor, Baseline baseline)
{
  g_autofree char *table =
      flags->versus ? imm_sweep_format_differences (sweep, (guint) baseline.factor, baseline.level)
      : flags->summary ? imm_sweep_format_summary (sweep)
                       : imm_sweep_format_runs (sweep);
  g_autoptr (ImmSweepChart) chart =
      flags->plot ? imm_sweep_chart_new (sweep, factor, IMM_ALL_MEASURES) : NULL;
  g_autoptr (GError) error = NULL;
  gboolean is_printed;

  imm_cli_hide_progress ();
  imm_cli_print_diagnostics (sweep->warnings);
  if (sweep->run_warnings && sweep->outcomes[sweep->warning_run] != IMM_OUTCOME_SKIPPED)
    imm_cli_print_diagnostics (sweep->run_warnings);
  warn_of_gaps (sweep);
  is_printed = imm_cli_print (table) && imm_cli_flush ();
  if (chart && !imm_sweep_chart_write (chart, flags->plot, &error))
    return imm_cli_fail (IMM_EXIT_FAILURE, "%s", error->message);
  if (is_printed)
    imm_sweep_delete_finished_journal (sweep);
  return report_failures (sweep);
}

static ImmExit
run_experiment (const ImmProgram *program, const ImmCliArguments *arguments, const Flags *flags)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSweep) sweep = NULL;
  ImmSweepRequest request = {
    .options = arguments->options,
    .has_seed = arguments->has_seed,
    .variations = (const char *const *) flags->variations,
    .measures = (const char *const *) flags->measures,
    .watches = (const char *const *) flags->watches,
    .every = flags->every,
    .precision = flags->precision,
    .input = arguments->input,
    .replications = flags->replications,
    .warmup = flags->warmup,
    .until = arguments->until,
    .stop = flags->stop,
  };
  gboolean is_leader = imm_mpi_get_links ()->rank == 0;
  Baseline baseline = { 0 };
  ImmFailure failure;
  int factor;

  if (!find_experiment (program, flags, &request))
    return IMM_EXIT_USAGE;
  sweep = imm_sweep_new (program, &request, diagnostics, &failure);
  if (!sweep)
    return imm_cli_report (diagnostics, failure);
  if (!find_factor (sweep, flags->against, &factor) ||
      (flags->versus && !find_baseline (sweep, flags->versus, &baseline)))
    return IMM_EXIT_USAGE;
  if (!imm_mpi_meet ())
    return IMM_EXIT_FAILURE;
  if (is_leader)
    resume (sweep, flags->fresh);
  imm_mpi_sweep (sweep, show_progress);
  return is_leader ? report (sweep, flags, factor, baseline) : IMM_EXIT_SUCCESS;
}

static ImmExit
sweep_file (int argc, char **argv)
{
  const GOptionArg one = G_OPTION_ARG_FILENAME, many = G_OPTION_ARG_FILENAME_ARRAY;
  g_auto (Flags) flags = { 0 };
  const GOptionEntry entries[] = {
    { "experiment", 0, 0, one, &flags.experiment, N_ ("A saved experiment; by default the first"),
      N_ ("TITLE") },
    { "vary", 0, 0, many, &flags.variations,
      N_ ("Vary a parameter: NAME=A,B,C or NAME=FROM:TO:BY; or “prunings”"), N_ ("WHAT") },
    { "measure", 0, 0, many, &flags.measures, N_ ("Measure an expression at the end of each run"),
      N_ ("NAME=EXPR") },
    { "replications", 0, 0, one, &flags.replications, N_ ("The runs of each design"), "N" },
    { "precision", 0, 0, one, &flags.precision,
      N_ ("Replicate until each interval is within this share of its mean"), N_ ("SHARE") },
    { "watch", 0, 0, many, &flags.watches, N_ ("Follow an expression through each run"),
      N_ ("NAME=EXPR") },
    { "every", 0, 0, one, &flags.every, N_ ("The time between the rows of --watch"), N_ ("DT") },
    { "warmup", 0, 0, one, &flags.warmup, N_ ("Measure only after time T"), N_ ("T") },
    { "stop", 0, 0, one, &flags.stop, N_ ("End each run when a condition holds"), N_ ("EXPR") },
    { "summary", 0, 0, G_OPTION_ARG_NONE, &flags.summary,
      N_ ("Print means and confidence intervals instead of runs"), NULL },
    { "versus", 0, 0, one, &flags.versus,
      N_ ("Print the paired differences from the designs with this value"), N_ ("NAME=VALUE") },
    { "plot", 0, 0, one, &flags.plot, N_ ("Also plot the measures as .svg, .pdf or .png"),
      N_ ("FILE") },
    { "against", 0, 0, one, &flags.against, N_ ("What the plot’s horizontal axis shows"),
      N_ ("NAME") },
    { "fresh", 0, 0, G_OPTION_ARG_NONE, &flags.fresh, N_ ("Start over instead of resuming"), NULL },
    { 0 },
  };
  g_auto (ImmCliArguments) arguments = { 0 };
  g_autoptr (ImmProgram) program = NULL;

  if (!imm_cli_parse (&arguments, &imm_sweep_command,
                      IMM_CLI_MODEL | IMM_CLI_SIMULATION | IMM_CLI_EVENTS, entries, argc, argv))
    return IMM_EXIT_USAGE;
  if (flags.plot && !imm_picture_is_known_format (flags.plot))
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("The name of a plot ends in .svg, .pdf or .png."));
  imm_mpi_join ();
  program = imm_cli_load_program (arguments.files[0]);
  if (!program)
    return IMM_EXIT_FAILURE;
  if (!imm_cli_check_output ("--plot", flags.plot, IMM_OUTPUT_RESULT))
    return IMM_EXIT_USAGE;
  return run_experiment (program, &arguments, &flags);
}

const ImmCommand imm_sweep_command = {
  .name = "sweep",
  .operands = N_ ("FILE"),
  .summary = N_ ("Run parameter ranges, prunings and replications"),
  .run = sweep_file,
  .uses_mpi = TRUE,
};
