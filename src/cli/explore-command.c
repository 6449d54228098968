/* imminent-cli explore: decides a file's `property` blocks. */
#include <glib/gi18n.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/system.h"
#include "cli/cli.h"
#include "edit/patch.h"
#include "study/explore/explore.h"

extern const ImmCommand imm_explore_command;

static void
show_progress (guint64 n_states, ImmTime time, gpointer program)
{
  g_autofree char *when = imm_time_format (time, ((const ImmProgram *) program)->resolution);

  imm_cli_show_progress (-1, _ ("Exploring: %llu states, up to time %s"),
                         (unsigned long long) n_states, when);
}

/* Scripts read the first line, so it is not translated. */
static void
print_result (const ImmExploration *result)
{
  static const char *const verdicts[] = { "holds", "fails", "undecided" };
  g_autoptr (GString) line = g_string_new (result->property->study.name);
  g_autofree char *explanation = imm_exploration_explain (result);

  g_string_append_printf (line, ": %s", verdicts[result->verdict]);
  if (result->counterexample) {
    g_string_append (line, " at time ");
    imm_time_append (line, result->counterexample->time, result->program->resolution);
  }
  g_string_append_printf (line, " (%" G_GUINT64_FORMAT " state%s)", result->n_states,
                          result->n_states == 1 ? "" : "s");
  imm_cli_hide_progress ();
  imm_cli_printf ("%s\n", g_strdelimit (line->str, "\n\r\x1b", ' '));
  if (explanation && result->span.source) {
    ImmPosition position = imm_source_locate (result->span.source, result->span.start);

    imm_cli_printf ("  %s:%u:%u: ", result->span.source->path, position.line, position.column);
  }
  if (explanation)
    imm_cli_printf ("%s%s\n", result->span.source ? "" : "  ",
                    g_strdelimit (explanation, "\n\r\x1b", ' '));
  imm_cli_flush ();
}

static GStrv
split_folder_of (const char *path)
{
  g_autofree char *folder = g_path_get_dirname (path);
  char *resolved = imm_path_resolve (folder);
  GStrv steps = g_strsplit (resolved && !g_str_equal (resolved, "/") ? resolved : "", "/", -1);

  free (resolved);
  return steps;
}

/* How a `use` in the output names the model's file. */
static char *
find_relative_path (const char *output, const char *model)
{
  g_auto (GStrv) from = split_folder_of (imm_path_is_stream (output) ? "." : output);
  g_auto (GStrv) to = split_folder_of (model);
  g_autofree char *name = g_path_get_basename (model);
  GString *path = g_string_new (NULL);
  guint n_shared = 0;

  while (from[n_shared] && g_strcmp0 (from[n_shared], to[n_shared]) == 0)
    n_shared++;
  for (guint i = n_shared; from[i]; i++)
    g_string_append (path, *from[i] ? "../" : "");
  for (guint i = n_shared; to[i]; i++)
    g_string_append_printf (path, "%s%s", to[i], *to[i] ? "/" : "");
  return g_string_free (g_string_append (path, name), FALSE);
}

static ImmExit
save_failures (const ImmCliArguments *arguments, const char *output, const char *tests)
{
  g_autofree char *path = find_relative_path (output, arguments->files[0]);
  g_autofree char *quoted = imm_quote_text (path);
  g_autoptr (GString) text = g_string_new ("devs 1\n");
  g_autoptr (GError) error = NULL;

  if (arguments->options.formalism != IMM_FORMALISM_DEFAULT)
    g_string_append_printf (text, "# imminent-cli test --formalism %s\n",
                            arguments->options.formalism == IMM_FORMALISM_CLASSIC ? "classic"
                                                                                  : "parallel");
  g_string_append_printf (text, "use %s\n%s", quoted, tests);
  imm_output_write (output, IMM_OUTPUT_MODEL, text->str, (gssize) text->len, &error);
  return imm_cli_conclude_output (error);
}

static ImmExit
explore_all (const ImmCliArguments *arguments, ImmProgram *program, const ImmStudy *only,
             const char *output, int seconds)
{
  ImmExploreOptions options = { arguments->options.formalism,
                                arguments->options.build.limits,
                                arguments->options.build.cancelled,
                                seconds,
                                show_progress,
                                program };
  g_autoptr (GString) tests = g_string_new (NULL);
  ImmExit status = IMM_EXIT_SUCCESS, saving;

  for (guint i = 0; i < program->properties->len; i++) {
    const ImmProperty *property = program->properties->pdata[i];
    g_autoptr (ImmExploration) result = NULL;
    g_autofree char *test = NULL;

    if (only && only != &property->study)
      continue;
    result = imm_explore (program, property, &options);
    if (!result)
      return IMM_EXIT_INTERRUPTED;
    print_result (result);
    test = output ? imm_exploration_write_test (result) : NULL;
    if (test)
      g_string_append_printf (tests, "\n%s", test);
    if (result->verdict != IMM_VERDICT_HOLDS)
      status = IMM_EXIT_FAILURE;
  }
  saving = output ? save_failures (arguments, output, tests->str) : IMM_EXIT_SUCCESS;
  return MAX (status, saving);
}

static ImmExit
explore (int argc, char **argv)
{
  g_auto (ImmCliArguments) arguments = { 0 };
  g_autoptr (ImmProgram) program = NULL;
  g_autofree char *output = NULL, *title = NULL;
  const ImmStudy *only = NULL;
  int seconds = 0;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_ ("Write each failure as a test"),
      N_ ("FILE") },
    { "property", 0, 0, G_OPTION_ARG_STRING, &title, N_ ("Explore only the property of this title"),
      N_ ("TITLE") },
    { "timeout", 0, 0, G_OPTION_ARG_INT, &seconds,
      N_ ("Leave a property undecided that takes longer"), N_ ("SECONDS") },
    G_OPTION_ENTRY_NULL,
  };
  const ImmBuildOptions *build = &arguments.options.build;

  if (!imm_cli_parse (&arguments, &imm_explore_command, IMM_CLI_MODEL | IMM_CLI_SIMULATION, entries,
                      argc, argv))
    return IMM_EXIT_USAGE;
  if (arguments.until || build->model_name || build->settings || build->choices)
    return imm_cli_fail (IMM_EXIT_USAGE,
                         _ ("Each property says its own model, parameters, choices and end."));
  if (seconds < 0)
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("--timeout takes at least 1 second."));
  program = imm_cli_load_program (arguments.files[0]);
  if (!program)
    return IMM_EXIT_FAILURE;
  if (program->properties->len == 0)
    return imm_cli_fail (IMM_EXIT_FAILURE, _ ("“%s” has no properties."), arguments.files[0]);
  if ((title && !(only = imm_cli_find_study (program->properties, "--property", title))) ||
      !imm_cli_check_output ("--output", output, IMM_OUTPUT_MODEL) ||
      !imm_cli_check_format ("--output", output, "devs"))
    return IMM_EXIT_USAGE;
  return explore_all (&arguments, program, only, output, seconds);
}

const ImmCommand imm_explore_command = {
  .name = "explore",
  .operands = N_ ("FILE"),
  .summary = N_ ("Try every behavior against the property blocks"),
  .run = explore,
};
