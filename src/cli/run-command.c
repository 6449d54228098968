/* imminent-cli run: simulates, and prints the root's outputs, a time series or the cells of a
 * space. */
#include <glib/gi18n.h>
#include <stdio.h>

#include "base/csv.h"
#include "cli/cli.h"
#include "cli/mpi-ranks.h"
#include "cli/time-series.h"
#include "formats/events-fields.h"
#include "formats/events.h"
#include "trace/trace-file.h"

extern const ImmCommand imm_run_command;

typedef struct {
  ImmObserver observer;
  ImmRun *run;
  GString *row;
  const GPtrArray *columns; /* NULL without --columns */
} Printer;

typedef struct {
  char *dump;
  char *trace;
  char **watches;
  char *every;
  char *warmup;
  gboolean columns;
  gboolean stats;
  ImmTime interval; /* of `every` */
  gint64 started;   /* by the monotonic clock */
} Request;

static void
clear_request (Request *request)
{
  g_free (request->dump);
  g_free (request->trace);
  g_strfreev (request->watches);
  g_free (request->every);
  g_free (request->warmup);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Request, clear_request)

static gboolean
print_text (GString *text)
{
  gboolean ok;

  imm_cli_hide_progress ();
  ok = imm_cli_print (text->str);
  g_string_truncate (text, 0);
  return ok;
}

static void
print_output (ImmObserver *observer, ImmMoment moment, const ImmPortValue *output)
{
  Printer *printer = (Printer *) observer;

  imm_events_append_columns (
      printer->row, moment.time, imm_run_get_program (printer->run)->resolution,
      imm_instance_get_output (output->instance, output->port), output->value, printer->columns);
  print_text (printer->row);
}

static void
append_coordinate (GString *text, gint64 coordinate)
{
  imm_csv_append_value (text, &imm_type_int, (ImmValue){ .integer = coordinate });
  g_string_append_c (text, ',');
}

/* `all` holds every cell's value, or is NULL for the space's own. */
static void
print_cells (const ImmCellReader *space, int variable, const ImmValue *all)
{
  const ImmType *type = imm_cell_space_get_model (space->space)->variables[variable].type;
  const gint64 *size = imm_cell_space_get_size (space->space);
  g_autofree ImmValue *values = g_new (ImmValue, size[0]);
  g_autoptr (GString) text = g_string_new ("x,y,z,value\n");

  for (gint64 line = 0; print_text (text) && line < size[1] * size[2]; line++) {
    gint64 y = line % size[1], z = line / size[1];

    if (all)
      memcpy (values, all + line * size[0], size[0] * sizeof (ImmValue));
    else
      imm_cell_reader_read (space, variable,
                            &(ImmCellBox){ { 0, y, z }, { size[0], y + 1, z + 1 } }, values);
    for (gint64 x = 0; x < size[0]; x++) {
      append_coordinate (text, x);
      append_coordinate (text, y);
      append_coordinate (text, z);
      imm_csv_append_value (text, type, values[x]);
      g_string_append_c (text, '\n');
    }
  }
}

static void
print_statistics (const ImmRun *run, ImmStatistics counts, gint64 setup_time, gint64 run_time)
{
  g_autoptr (GString) line = g_string_new (NULL);

  g_string_printf (line,
                   "{\"atomics\": %u, \"internal\": %" G_GUINT64_FORMAT
                   ", \"external\": %" G_GUINT64_FORMAT ", \"confluent\": %" G_GUINT64_FORMAT
                   ", \"messages\": %" G_GUINT64_FORMAT ", \"cycles\": %" G_GUINT64_FORMAT
                   ", \"setup_s\": ",
                   imm_tree_count_leaves (imm_run_get_tree (run)), counts.internal, counts.external,
                   counts.confluent, counts.messages, counts.cycles);
  imm_time_append (line, setup_time, G_USEC_PER_SEC);
  g_string_append (line, ", \"run_s\": ");
  imm_time_append (line, run_time, G_USEC_PER_SEC);
  imm_cli_flush ();
  fprintf (stderr, "%s, \"engine\": \"%s\"}\n", line->str,
           imm_run_get_engine (run) == IMM_ENGINE_NATIVE ? "native" : "interpret");
}

static ImmExit
advance_printing (ImmRun *run, ImmTime until, gboolean has_columns)
{
  const ImmModel *root = imm_tree_get_root (imm_run_get_tree (run))->model;
  g_autoptr (GPtrArray) columns = has_columns ? imm_field_columns_list (root) : NULL;
  g_autoptr (GString) row = g_string_new (columns ? "time,port" : IMM_EVENTS_HEADER);
  Printer printer = { { .root_output = print_output }, run, row, columns };
  ImmExit status;

  for (guint i = 0; columns && i < columns->len; i++)
    g_string_append_printf (row, ",%s%s", (char *) columns->pdata[i],
                            i + 1 < columns->len ? "" : "\n");
  print_text (row);
  imm_simulator_add_observer (imm_run_get_simulator (run), &printer.observer);
  status = imm_cli_advance (run, until);
  imm_simulator_remove_observer (imm_run_get_simulator (run), &printer.observer);
  return status;
}

static ImmExit
simulate (ImmRun *run, ImmTime until, const Request *request)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmTraceFile) trace = NULL;
  g_autoptr (ImmTimeSeries) series = NULL;
  g_autoptr (GError) error = NULL;
  const ImmInstance *space = NULL;
  gint64 began, ended;
  ImmExit status;
  int variable = 0;

  if (request->dump &&
      !(space = imm_run_find_cell_variable (run, request->dump, &variable, diagnostics)))
    return imm_cli_report (diagnostics, IMM_FAILURE_USAGE);
  if (request->watches &&
      !(series = imm_time_series_new (run, (const char *const *) request->watches)))
    return IMM_EXIT_USAGE;
  if (request->trace &&
      !(trace = imm_trace_file_new (request->trace, imm_run_get_simulator (run), &error)))
    return imm_cli_fail (IMM_EXIT_FAILURE, "%s", error->message);
  began = g_get_monotonic_time ();
  status = space    ? imm_cli_advance (run, until)
           : series ? imm_time_series_print (series, until, request->interval)
                    : advance_printing (run, until, request->columns);
  ended = g_get_monotonic_time ();
  /* A run that stopped for want of its standard output leaves no half of a trace. */
  if (trace && imm_cli_flush () && !imm_trace_file_finish (trace, &error))
    status = imm_cli_conclude_output (error);
  /* A cycle that was cut short leaves some cells ahead of the others. */
  if (space && !error && !imm_simulator_has_failed (imm_run_get_simulator (run)))
    print_cells (imm_run_get_space (run, space), variable, NULL);
  if (request->stats)
    print_statistics (run, imm_simulator_get_statistics (imm_run_get_simulator (run)),
                      began - request->started, ended - began);
  return status;
}

static ImmExit
simulate_in_slabs (ImmRun *run, ImmTime until, const Request *request)
{
  const ImmSlabLinks *links = imm_mpi_get_links ();
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (GString) row = g_string_new (request->dump ? NULL : IMM_EVENTS_HEADER);
  Printer printer = { { .root_output = print_output }, run, row, NULL };
  g_autofree ImmValue *cells = NULL;
  g_autofree char *error = NULL;
  gint64 began = g_get_monotonic_time (), ended;
  ImmStatistics counts;
  int variable = 0;
  ImmStop stop;

  if (request->dump && !imm_run_find_cell_variable (run, request->dump, &variable, diagnostics))
    return imm_cli_report (diagnostics, IMM_FAILURE_USAGE);
  if (!imm_mpi_meet ())
    return IMM_EXIT_FAILURE;
  print_text (row);
  stop = imm_slabs_advance (run, links, until, request->dump ? NULL : &printer.observer, &counts,
                            &error);
  ended = g_get_monotonic_time ();
  if (request->dump && stop != IMM_STOP_ERROR && (cells = imm_slabs_gather (run, links, variable)))
    print_cells (imm_run_get_space (run, imm_run_find_space (run, NULL)), variable, cells);
  imm_cli_flush ();
  fputs (error ? error : "", stderr);
  if (request->stats)
    print_statistics (run, counts, began - request->started, ended - began);
  if (stop == IMM_STOP_IDLE || stop == IMM_STOP_TIME)
    return IMM_EXIT_SUCCESS;
  return error ? IMM_EXIT_FAILURE : IMM_EXIT_INTERRUPTED;
}

static ImmExit
start (ImmCliArguments *arguments, const ImmProgram *program, ImmTime until, const Request *request)
{
  const ImmSlabLinks *links = imm_mpi_get_links ();
  gboolean is_split =
      links->n_ranks > 1 && imm_slabs_plan (program, &arguments->options, links->n_ranks);
  g_autoptr (ImmRun) run = NULL;
  ImmExit status = IMM_EXIT_FAILURE;

  if (imm_mpi_has_other_ranks () && !is_split) {
    if (!imm_mpi_meet () || links->rank > 0)
      return IMM_EXIT_FAILURE;
    fprintf (stderr, "%s\n",
             _ ("Only the first rank runs, as this run cannot be split into slabs."));
  }
  arguments->options.listener = &imm_cli_note_listener;
  run = imm_cli_start_run (arguments, program, &status);
  return run ? (is_split ? simulate_in_slabs : simulate) (run, until, request) : status;
}

/* A sentence on flags that do not go together, or NULL. */
static const char *
find_misuse (const Request *request)
{
  if (request->trace && !imm_trace_file_is_known_format (request->trace))
    return _ ("The name of a trace ends in .csv, .jsonl or .vcd.");
  if (!request->watches != !request->every)
    return _ ("--watch and --every go together: what to look at, and how often.");
  if ((request->watches != NULL) + (request->dump != NULL) + request->columns > 1)
    return _ ("Only one of --watch, --dump and --columns can say what is printed.");
  return NULL;
}

static gboolean
read_time (const char *flag, const char *text, gint64 resolution, ImmTime least, ImmTime *time)
{
  if (!text ||
      (imm_time_parse (text, resolution, time) && *time >= least && *time != IMM_TIME_NEVER))
    return TRUE;
  imm_cli_fail (IMM_EXIT_USAGE, _ ("%s takes %s, not “%s”."), flag,
                least > 0 ? _ ("a time above 0") : _ ("a time from 0 up"), text);
  return FALSE;
}

static ImmExit
run_file (int argc, char **argv)
{
  g_auto (Request) request = { .started = g_get_monotonic_time () };
  g_auto (ImmCliArguments) arguments = { 0 };
  const GOptionEntry entries[] = {
    { "dump", 0, 0, G_OPTION_ARG_FILENAME, &request.dump,
      N_ ("Print a variable of the space at the end"), N_ ("VAR") },
    { "watch", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &request.watches,
      N_ ("Print an expression at regular times"), N_ ("NAME=EXPR") },
    { "every", 0, 0, G_OPTION_ARG_FILENAME, &request.every,
      N_ ("The time between the rows of --watch"), N_ ("DT") },
    { "warmup", 0, 0, G_OPTION_ARG_FILENAME, &request.warmup, N_ ("Measure only after time T"),
      N_ ("T") },
    { "columns", 0, 0, G_OPTION_ARG_NONE, &request.columns,
      N_ ("Print a column for each field of a record"), NULL },
    { "trace", 0, 0, G_OPTION_ARG_FILENAME, &request.trace,
      N_ ("Write every transition as .csv, .jsonl or .vcd"), N_ ("FILE") },
    { "stats", 0, 0, G_OPTION_ARG_NONE, &request.stats,
      N_ ("End standard error with counts and times in JSON"), NULL },
    { 0 },
  };
  g_autoptr (ImmProgram) program = NULL;
  ImmTime until;

  if (!imm_cli_parse (&arguments, &imm_run_command,
                      IMM_CLI_MODEL | IMM_CLI_PRUNING | IMM_CLI_SIMULATION | IMM_CLI_INPUT |
                          IMM_CLI_CHANGES | IMM_CLI_FORM,
                      entries, argc, argv))
    return IMM_EXIT_USAGE;
  if (find_misuse (&request))
    return imm_cli_fail (IMM_EXIT_USAGE, "%s", find_misuse (&request));
  if (!arguments.input && !request.trace && !request.watches && !request.columns &&
      arguments.options.form == IMM_CELL_FORM_FAST)
    imm_mpi_join ();
  program = imm_cli_load_program (arguments.files[0]);
  if (!program)
    return IMM_EXIT_FAILURE;
  if (!imm_cli_check_output ("--trace", request.trace, IMM_OUTPUT_RESULT) ||
      !imm_cli_get_until (&arguments, program, &until) ||
      !read_time ("--every", request.every, program->resolution, 1, &request.interval) ||
      !read_time ("--warmup", request.warmup, program->resolution, 0, &arguments.options.warmup) ||
      !imm_cli_apply_pruning (&arguments, program))
    return IMM_EXIT_USAGE;
  return start (&arguments, program, until, &request);
}

const ImmCommand imm_run_command = {
  .name = "run",
  .operands = N_ ("FILE"),
  .summary = N_ ("Simulate, and print the root's outputs"),
  .run = run_file,
  .uses_mpi = TRUE,
};
