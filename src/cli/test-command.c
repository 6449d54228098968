/* imminent-cli test: runs `test` blocks, of the files themselves or on what students handed in. */
#include <glib/gi18n.h>
#include <stdio.h>

#include "base/output-file.h"
#include "base/text-file.h"
#include "cli/cli.h"
#include "study/exercise/checks.h"
#include "study/marking/grading.h"
#include "study/testing/reports.h"

extern const ImmCommand imm_test_command;

typedef struct {
  ImmTestOptions options;
  char *tap;
  char *junit;
  char *students;
  GPtrArray *results; /* ImmTestResult */
} Request;

static void
clear_request (Request *request)
{
  g_free (request->tap);
  g_free (request->junit);
  g_free (request->students);
  g_ptr_array_unref (request->results);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, clear_request)

static int
compare_paths (gconstpointer a, gconstpointer b)
{
  return strcmp (*(const char *const *) a, *(const char *const *) b);
}

/* A folder stands for the .devs files in and below it. A link to one could lead in a circle. */
static void
list_files (const char *path, GPtrArray *files)
{
  g_autoptr (GDir) folder = g_dir_open (path, 0, NULL);
  g_autoptr (GPtrArray) entries = g_ptr_array_new_with_free_func (g_free);
  const char *name;

  if (!folder) {
    g_ptr_array_add (files, g_strdup (path));
    return;
  }
  while ((name = g_dir_read_name (folder)))
    if (name[0] != '.')
      g_ptr_array_add (entries, g_build_filename (path, name, NULL));
  g_ptr_array_sort (entries, compare_paths);
  for (guint i = 0; i < entries->len; i++) {
    if (g_file_test (entries->pdata[i], G_FILE_TEST_IS_DIR)
            ? !g_file_test (entries->pdata[i], G_FILE_TEST_IS_SYMLINK)
            : imm_path_has_extension (entries->pdata[i], "devs"))
      list_files (entries->pdata[i], files);
  }
}

static void
print_result (const ImmTestResult *result)
{
  g_autofree char *description = imm_test_result_describe (result);
  g_autofree char *name = g_strdelimit (g_strdup (result->name), "\n\r\x1b", ' ');

  imm_cli_hide_progress ();
  imm_cli_printf ("%s %s: %s\n", imm_test_result_passed (result) ? "ok  " : "FAIL", result->file,
                  name);
  imm_cli_flush ();
  fputs (description, stderr);
}

/* Only a student can answer a prediction, so one is reported only if it cannot be asked. FALSE if
 * cancelled. */
static gboolean
test_exercise (Request *request, const ImmProgram *program)
{
  for (guint i = 0; program->exercise && i < program->exercise->n_checks; i++) {
    g_autoptr (ImmCheckOutcome) outcome =
        imm_check_run (program, &program->exercise->checks[i], &request->options);

    if (!outcome)
      return FALSE;
    if (outcome->standing == IMM_STANDING_TO_ANSWER)
      continue;
    print_result (outcome->result);
    g_ptr_array_add (request->results, g_steal_pointer (&outcome->result));
  }
  return TRUE;
}

/* A file that cannot be run counts as one failed test. FALSE if cancelled. */
static gboolean
test_file (Request *request, const char *path)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSource) source = imm_cli_read_source (path);
  g_autoptr (ImmProgram) program = source ? imm_program_new (source, diagnostics) : NULL;
  ImmTestResult *result;

  if (!program || program->has_errors) {
    result = imm_test_result_new (_ ("the file has no errors"), path);
    if (!program)
      imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("No test could run."));
    imm_test_result_add_errors (result, diagnostics, (ImmMoment){ 0, -1 });
    g_ptr_array_add (request->results, result);
    print_result (result);
    return TRUE;
  }
  imm_cli_print_diagnostics (diagnostics);
  imm_cli_protect_grids (program);
  for (guint i = 0; i < program->tests->len; i++) {
    result = imm_test_run (program, program->tests->pdata[i], &request->options);
    if (!result)
      return FALSE;
    g_ptr_array_add (request->results, result);
    print_result (result);
  }
  return test_exercise (request, program);
}

static ImmExit
test_files (Request *request, char **operands)
{
  g_autoptr (GPtrArray) files = g_ptr_array_new_with_free_func (g_free);

  for (; *operands; operands++)
    list_files (*operands, files);
  for (guint i = 0; i < files->len; i++)
    if (!test_file (request, files->pdata[i]))
      return IMM_EXIT_INTERRUPTED;
  return IMM_EXIT_SUCCESS;
}

/* FALSE if cancelled. */
static gboolean
mark_submission (Request *request, const ImmMarkScheme *scheme, const ImmSubmission *submission)
{
  GPtrArray *results = imm_marking_run (scheme, submission, &request->options);
  g_autofree char *row = results ? imm_test_report_marks (submission->name, results) : NULL;
  g_autofree char *path = g_build_filename (request->students, submission->name, NULL);

  if (!results)
    return FALSE;
  imm_cli_hide_progress ();
  imm_cli_print (row);
  imm_cli_flush ();
  for (guint i = 0; i < results->len; i++) {
    ImmTestResult *result = results->pdata[i];

    g_free (result->file);
    result->file = g_utf8_make_valid (path, -1);
  }
  g_ptr_array_extend_and_steal (request->results, results);
  return TRUE;
}

static ImmExit
mark_class (Request *request, const ImmMarkScheme *scheme)
{
  const gint *cancelled = request->options.run.build.cancelled;
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmHandedIn) handed_in = imm_handed_in_read (request->students, cancelled, &error);
  g_autoptr (GPtrArray) class =
      handed_in ? imm_submissions_find (handed_in, scheme, cancelled) : NULL;
  g_autofree char *header = imm_test_report_marks_header (scheme->checks);

  if (cancelled && g_atomic_int_get (cancelled))
    return IMM_EXIT_INTERRUPTED;
  if (!class)
    return imm_cli_fail (IMM_EXIT_FAILURE, "%s", error->message);
  imm_cli_print (header);
  for (guint i = 0; i < class->len; i++) {
    imm_cli_show_progress ((double) i / class->len, _ ("Marking file %u of %u"), i + 1, class->len);
    if (!mark_submission (request, scheme, class->pdata[i]))
      return IMM_EXIT_INTERRUPTED;
  }
  return IMM_EXIT_SUCCESS;
}

static ImmExit
mark_students (Request *request, const char *tests_path)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSource) source = imm_cli_read_source (tests_path);
  g_autoptr (ImmMarkScheme) scheme = source ? imm_mark_scheme_new (source, diagnostics) : NULL;

  imm_cli_print_diagnostics (diagnostics);
  if (!scheme)
    return IMM_EXIT_FAILURE;
  if (scheme->checks->len == 0)
    return imm_cli_fail (IMM_EXIT_FAILURE, _ ("“%s” has no tests."), tests_path);
  return mark_class (request, scheme);
}

static gboolean
check_reports (const Request *request)
{
  if (!imm_cli_check_output ("--tap", request->tap, IMM_OUTPUT_RESULT) ||
      !imm_cli_check_output ("--junit", request->junit, IMM_OUTPUT_RESULT) ||
      !imm_cli_check_format ("--tap", request->tap, "tap") ||
      !imm_cli_check_format ("--junit", request->junit, "xml"))
    return FALSE;
  if (!request->tap || !request->junit || !imm_output_is_shared (request->tap, request->junit))
    return TRUE;
  imm_cli_fail (IMM_EXIT_USAGE, _ ("--tap and --junit need a file each."));
  return FALSE;
}

static ImmExit
save_report (const char *path, char *(*write) (const GPtrArray *), const GPtrArray *results)
{
  g_autofree char *text = path ? write (results) : NULL;
  g_autoptr (GError) error = NULL;

  if (path)
    imm_output_write (path, IMM_OUTPUT_RESULT, text, -1, &error);
  return imm_cli_conclude_output (error);
}

static ImmExit
conclude (const Request *request, ImmExit status)
{
  guint n_passed = imm_test_count_passed (request->results);
  ImmExit tap = save_report (request->tap, imm_test_report_tap, request->results);
  ImmExit junit = save_report (request->junit, imm_test_report_junit, request->results);
  g_autofree char *summary = NULL;

  /* Scripts read this line, so it is not translated. Beside marks it keeps out of the CSV. */
  summary = g_strdup_printf ("%u passed, %u failed\n", n_passed, request->results->len - n_passed);
  if (request->students)
    fputs (summary, stderr);
  else
    imm_cli_print (summary);
  if (status == IMM_EXIT_SUCCESS && n_passed < request->results->len)
    status = IMM_EXIT_FAILURE;
  return MAX (status, MAX (tap, junit));
}

static ImmExit
test (int argc, char **argv)
{
  g_auto (ImmCliArguments) arguments = { 0 };
  g_auto (Request) request = { .results = g_ptr_array_new_with_free_func (
                                   (GDestroyNotify) imm_test_result_free) };
  int seconds = IMM_TEST_DEFAULT_SECONDS;
  const GOptionEntry entries[] = {
    { "tap", 0, 0, G_OPTION_ARG_FILENAME, &request.tap, N_ ("Also write the results as TAP"),
      N_ ("FILE") },
    { "junit", 0, 0, G_OPTION_ARG_FILENAME, &request.junit,
      N_ ("Also write the results as JUnit XML"), N_ ("FILE") },
    { "students", 0, 0, G_OPTION_ARG_FILENAME, &request.students,
      N_ ("Run the tests on each submission in the folder or zip, and print marks as CSV"),
      N_ ("FOLDER") },
    { "timeout", 0, 0, G_OPTION_ARG_INT, &seconds,
      N_ ("Fail a test that takes longer; 60 by default"), N_ ("SECONDS") },
    G_OPTION_ENTRY_NULL,
  };
  ImmExit status;

  if (!imm_cli_parse (&arguments, &imm_test_command,
                      IMM_CLI_MODEL | IMM_CLI_SIMULATION | IMM_CLI_FORM | IMM_CLI_MANY_FILES,
                      entries, argc, argv))
    return IMM_EXIT_USAGE;
  if (arguments.until || arguments.options.build.model_name || arguments.options.build.settings)
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("Each test says its own model, parameters and end."));
  if (seconds < 1)
    return imm_cli_fail (IMM_EXIT_USAGE, _ ("--timeout takes at least 1 second."));
  if (request.students &&
      (arguments.files[1] || !(g_file_test (request.students, G_FILE_TEST_IS_DIR) ||
                               (g_file_test (request.students, G_FILE_TEST_EXISTS) &&
                                imm_path_has_extension (request.students, "zip")))))
    return imm_cli_fail (
        IMM_EXIT_USAGE, _ ("--students takes a folder or a zip, and goes with one file of tests."));
  if (!check_reports (&request))
    return IMM_EXIT_USAGE;
  arguments.options.listener = &imm_cli_note_listener;
  request.options = (ImmTestOptions){ arguments.options, seconds };
  status = request.students ? mark_students (&request, arguments.files[0])
                            : test_files (&request, arguments.files);
  return status == IMM_EXIT_FAILURE || !imm_cli_flush () ? status : conclude (&request, status);
}

const ImmCommand imm_test_command = {
  .name = "test",
  .operands = N_ ("FILE…"),
  .summary = N_ ("Run the test blocks"),
  .run = test,
};
