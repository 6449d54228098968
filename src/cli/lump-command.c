#include <glib/gi18n.h>
#include <stdio.h>

#include "cli/cli.h"
#include "study/lump/report.h"
#include "study/replication.h"
#include "study/sweep/axis.h"

extern const ImmCommand imm_lump_command;

/* The command's own flags, as typed. */
typedef struct {
  char *component;
  char *output;
  char *study;
  char **kept;
  char *durations;
  char *intervals;
  char *replications;
  char *max_states;
} Flags;

static void
clear_flags (Flags *flags)
{
  g_free (flags->component);
  g_free (flags->output);
  g_free (flags->study);
  g_strfreev (flags->kept);
  g_free (flags->durations);
  g_free (flags->intervals);
  g_free (flags->replications);
  g_free (flags->max_states);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Flags, clear_flags)

static gboolean
parse (ImmCliArguments *arguments, Flags *flags, int argc, char **argv)
{
  const GOptionArg one = G_OPTION_ARG_FILENAME;
  const GOptionEntry entries[] = {
    { "component", 0, 0, one, &flags->component, N_ ("The component to simplify"), N_ ("PATH") },
    { "output", 'o', 0, one, &flags->output, N_ ("Write the model with the simplified component"),
      N_ ("NEW.devs") },
    { "study", 0, 0, one, &flags->study, N_ ("A simplification block; by default the first"),
      N_ ("TITLE") },
    { "keep", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &flags->kept,
      N_ ("Keep this much of the component's state"), N_ ("EXPRESSION") },
    { "durations", 0, 0, one, &flags->durations, N_ ("Take their means, or draw them"),
      "mean|observed" },
    { "intervals", 0, 0, one, &flags->intervals, N_ ("Intervals of elapsed time; by default 1"),
      "N" },
    { "replications", 0, 0, one, &flags->replications,
      N_ ("Runs to observe, and to validate on; by default 5"), "N" },
    { "max-states", 0, 0, one, &flags->max_states, N_ ("The limit on states; by default 1000"),
      "N" },
    { 0 },
  };

  return imm_cli_parse (arguments, &imm_lump_command,
                        IMM_CLI_MODEL | IMM_CLI_SIMULATION | IMM_CLI_INPUT, entries, argc, argv);
}

static gboolean
read_count (const char *flag, const char *text, guint most, guint *count)
{
  guint64 number = 0;

  if (text && !g_ascii_string_to_unsigned (text, 10, 1, most, &number, NULL)) {
    imm_cli_fail (IMM_EXIT_USAGE, _ ("%s takes a whole number from 1 to %u, not “%s”."), flag, most,
                  text);
    return FALSE;
  }
  *count = (guint) number;
  return TRUE;
}

static gboolean
read_flags (const Flags *flags, ImmLumpOptions *options)
{
  options->component = flags->component;
  options->kept = (const char *const *) flags->kept;
  if (g_strcmp0 (flags->durations, "mean") == 0) {
    options->durations = IMM_DURATIONS_MEAN;
  } else if (g_strcmp0 (flags->durations, "observed") == 0) {
    options->durations = IMM_DURATIONS_OBSERVED;
  } else if (flags->durations) {
    imm_cli_fail (IMM_EXIT_USAGE, _ ("--durations takes mean or observed, not “%s”."),
                  flags->durations);
    return FALSE;
  }
  return read_count ("--intervals", flags->intervals, IMM_MOST_INTERVALS, &options->intervals) &&
         read_count ("--replications", flags->replications, IMM_MAX_RUNS, &options->replications) &&
         read_count ("--max-states", flags->max_states, IMM_MOST_STATES, &options->max_states);
}

static gboolean
find_study (const ImmProgram *program, const Flags *flags, ImmLumpOptions *options)
{
  if (flags->component && !flags->study)
    return TRUE;
  for (guint i = 0; i < program->simplifications->len && !options->study; i++) {
    const ImmSimplification *study = program->simplifications->pdata[i];

    if (!flags->study || g_str_equal (study->study.name, flags->study))
      options->study = study;
  }
  if (!options->study && flags->study)
    imm_cli_fail (IMM_EXIT_USAGE, _ ("The file has no simplification “%s”."), flags->study);
  else if (!options->study)
    imm_cli_fail (IMM_EXIT_USAGE, _ ("Say what to simplify with --component PATH."));
  else if (flags->component || options->run.build.model_name)
    imm_cli_fail (IMM_EXIT_USAGE, _ ("A simplification block names its own model and component, so "
                                     "leave out --model and --component."));
  else
    return TRUE;
  return FALSE;
}

static gboolean
is_set (const ImmBuildOptions *options, const char *parameter)
{
  g_autofree char *start = g_strconcat (parameter, "=", NULL);

  for (const char *const *setting = options->settings; setting && *setting; setting++)
    if (g_str_has_prefix (*setting, start))
      return TRUE;
  return FALSE;
}

/* The ImmAxis of what the study varies and --set does not fix. NULL after a diagnostic. */
static GPtrArray *
list_axes (const ImmProgram *program, const ImmLumpOptions *options, ImmDiagnostics *diagnostics)
{
  g_autoptr (GPtrArray) axes = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_axis_free);
  const ImmSimplification *study = options->study;

  for (guint i = 0; study && i < study->n_variations; i++) {
    g_autoptr (ImmAxis) axis =
        imm_axis_new (program, study->study.root.model, &study->variations[i], diagnostics);

    if (!axis)
      return NULL;
    if (!is_set (&options->run.build, axis->name))
      g_ptr_array_add (axes, g_steal_pointer (&axis));
  }
  return g_steal_pointer (&axes);
}

/* The last axis turns fastest. FALSE past the last point. */
static gboolean
find_point (const GPtrArray *axes, guint64 number, ImmArgument *arguments)
{
  for (guint i = axes->len; i-- > 0;) {
    const ImmAxis *axis = axes->pdata[i];

    arguments[i] = imm_axis_get_argument (axis, (guint) (number % axis->values->len));
    number /= axis->values->len;
  }
  return number == 0;
}

/* The rows are lists of cells, of which the first `n_left` are set to the left. */
static void
print_table (const GPtrArray *rows, guint n_left)
{
  guint n_columns = g_strv_length (rows->pdata[0]);
  g_autofree int *widths = g_new0 (int, n_columns);

  for (guint i = 0; i < rows->len * n_columns; i++) {
    int width = (int) g_utf8_strlen (((GStrv) rows->pdata[i / n_columns])[i % n_columns], -1);

    widths[i % n_columns] = MAX (widths[i % n_columns], width);
  }
  for (guint i = 0; i < rows->len * n_columns; i++) {
    guint column = i % n_columns;
    const char *cell = ((GStrv) rows->pdata[i / n_columns])[column];
    int padding = widths[column] - (int) g_utf8_strlen (cell, -1);

    imm_cli_printf ("%*s%s%*s%s", column < n_left ? 0 : padding, "", cell,
                    column < n_left ? padding : 0, "", column + 1 < n_columns ? "   " : "\n");
  }
}

static void
print_list (const char *heading, char *const *items, guint n_items)
{
  if (n_items > 0)
    imm_cli_printf ("\n%s\n", heading);
  for (guint i = 0; i < n_items; i++)
    imm_cli_printf ("  - %s\n", items[i]);
}

static void
print_report (const ImmLumping *result)
{
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
  g_auto (GStrv) facts = imm_lumping_list_facts (result);
  g_autofree char *fit = imm_lumping_describe_fit (result);

  imm_cli_printf (_ ("Lumped “%s” into %s.\n"), result->component, result->name);
  for (char **fact = facts; *fact; fact++)
    imm_cli_printf ("%s\n", *fact);
  g_ptr_array_add (rows, imm_comparison_list_headings ());
  for (guint i = 0; i < result->comparisons->len; i++)
    g_ptr_array_add (
        rows, imm_comparison_list_cells (&g_array_index (result->comparisons, ImmComparison, i)));
  if (rows->len > 1) {
    imm_cli_printf ("\n");
    print_table (rows, 1);
    imm_cli_printf ("%s\n", imm_comparison_get_caption ());
  }
  imm_cli_printf ("\n%s\n", fit);
  print_list (_ ("What was lost:"), (char **) result->losses->pdata, result->losses->len);
}

/* Takes the cells. */
static void
add_cells (GPtrArray *row, GStrv cells)
{
  for (char **cell = cells; *cell; cell++)
    g_ptr_array_add (row, *cell);
  g_free (cells);
}

static void
add_series_heading (GPtrArray *rows, const GPtrArray *axes)
{
  GPtrArray *row = g_ptr_array_new_null_terminated (0, NULL, TRUE);

  for (guint i = 0; i < axes->len; i++)
    g_ptr_array_add (row, g_strdup (((const ImmAxis *) axes->pdata[i])->name));
  add_cells (row, imm_comparison_list_headings ());
  add_cells (row, g_strdupv ((char *[]){ _ ("States"), _ ("Unobserved"), _ ("Base ms"),
                                         _ ("Lumped ms"), _ ("Speed-up"), NULL }));
  g_ptr_array_add (rows, g_ptr_array_free (row, FALSE));
}

static void
add_series_rows (GPtrArray *rows, const GPtrArray *axes, const ImmArgument *point,
                 const ImmLumping *result)
{
  for (guint i = 0; i < result->comparisons->len; i++) {
    GPtrArray *row = g_ptr_array_new_null_terminated (0, NULL, TRUE);

    for (guint k = 0; k < axes->len; k++)
      g_ptr_array_add (row, imm_value_format (((const ImmAxis *) axes->pdata[k])->type,
                                              point[k].value, IMM_SPELL_BARE));
    add_cells (row,
               imm_comparison_list_cells (&g_array_index (result->comparisons, ImmComparison, i)));
    g_ptr_array_add (row, g_strdup_printf ("%u", result->n_states));
    g_ptr_array_add (row, g_strdup_printf ("%" G_GUINT64_FORMAT, result->n_unobserved));
    g_ptr_array_add (row, imm_lump_format_number (1000 * result->base_seconds, 3));
    g_ptr_array_add (row, imm_lump_format_number (1000 * result->lumped_seconds, 3));
    g_ptr_array_add (row,
                     imm_lump_format_number (result->base_seconds / result->lumped_seconds, 2));
    g_ptr_array_add (rows, g_ptr_array_free (row, FALSE));
  }
}

static ImmExit
write_model (const ImmSubstitution *substitution, const char *path)
{
  g_autofree char *text = imm_substitution_relocate (substitution, path);
  g_autoptr (GError) error = NULL;

  /* The report comes first if the path is that of the standard output. */
  imm_cli_flush ();
  if (!imm_output_write (path, IMM_OUTPUT_MODEL, text, -1, &error))
    return imm_cli_conclude_output (error);
  imm_cli_printf (_ ("\nWrote %s, whose root is %s.\n"), path, substitution->root);
  print_list (_ ("These look inside the component, so there they are comments:"),
              substitution->retired, g_strv_length (substitution->retired));
  print_list (_ ("For the pruning that was observed, give these to --choose:"),
              substitution->choices, g_strv_length (substitution->choices));
  return IMM_EXIT_SUCCESS;
}

static void
show_progress (double fraction, const char *stage, gpointer data)
{
  imm_cli_show_progress (fraction, "%s", stage);
}

/* Lumps once for each point of the study. The report in full and the file are of the last. */
static ImmExit
lump_points (const ImmProgram *program, ImmLumpOptions *options, const char *output)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (GPtrArray) axes = list_axes (program, options, diagnostics);
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func ((GDestroyNotify) g_strfreev);
  g_autofree ImmArgument *point = axes ? g_new (ImmArgument, axes->len) : NULL;
  g_autoptr (ImmLumping) result = NULL;
  ImmFailure failure = IMM_FAILURE_MODEL;

  if (!axes)
    return imm_cli_report (diagnostics, failure);
  options->run.build.arguments = point;
  options->run.build.n_arguments = axes->len;
  add_series_heading (rows, axes);
  for (guint64 i = 0; (i == 0 || result) && find_point (axes, i, point); i++) {
    g_clear_pointer (&result, imm_lumping_free);
    result = imm_lump (program, options, diagnostics, &failure);
    if (result)
      add_series_rows (rows, axes, point, result);
  }
  imm_cli_hide_progress ();
  if (axes->len > 0 && rows->len > 1) {
    print_table (rows, axes->len + 1);
    if (result)
      imm_cli_printf ("\n%s\n", _ ("The last of these in full:"));
  }
  if (!result)
    return imm_cli_report (diagnostics, failure);
  imm_cli_print_diagnostics (diagnostics);
  print_report (result);
  if (output && write_model (result->substitution, output) != IMM_EXIT_SUCCESS)
    return IMM_EXIT_FAILURE;
  return result->breakdown ? IMM_EXIT_FAILURE : IMM_EXIT_SUCCESS;
}

static ImmExit
run (int argc, char **argv)
{
  g_auto (ImmCliArguments) arguments = { 0 };
  g_auto (Flags) flags = { 0 };
  g_autoptr (ImmProgram) program = NULL;
  ImmLumpOptions options = IMM_LUMP_OPTIONS_INIT;

  if (!parse (&arguments, &flags, argc, argv) || !read_flags (&flags, &options))
    return IMM_EXIT_USAGE;
  program = imm_cli_load_program (arguments.files[0]);
  if (!program)
    return IMM_EXIT_FAILURE;
  options.run = arguments.options;
  options.has_seed = arguments.has_seed;
  options.input = arguments.input;
  options.progress = show_progress;
  if (!imm_cli_get_until (&arguments, program, &options.until) ||
      !find_study (program, &flags, &options) ||
      !imm_cli_check_output ("--output", flags.output, IMM_OUTPUT_MODEL) ||
      !imm_cli_check_format ("--output", flags.output, "devs"))
    return IMM_EXIT_USAGE;
  return lump_points (program, &options, flags.output);
}

const ImmCommand imm_lump_command = {
  .name = "lump",
  .operands = N_ ("FILE"),
  .summary = N_ ("Simplify a component from its observed behaviour"),
  .run = run,
};
