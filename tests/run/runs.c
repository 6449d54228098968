#include "run/runs.h"

#include "formats/events.h"
#include "support/programs.h"

const char test_run_parts[] =
    "atomic Ping(period: real = 1) { outport out: int; state n: int = 1; init { sigma = period };"
    " output { send out(n) }; internal { n += 1; sigma = period } }; "
    "atomic Echo(delay: real = 0) { inport in: int; outport out: int; phases idle, busy;"
    " state last: int; external { on in(v) { last = v }; hold busy for delay };"
    " output { send out(last) } }; ";

typedef struct {
  ImmObserver observer;
  gint64 resolution;
  GString *rows;
} Collector;

static ImmRun *
try_run (const char *text, const ImmRunOptions *options, ImmDiagnostics *diagnostics)
{
  static const ImmRunOptions interpreted = { .build.seed = 1, .engine = IMM_ENGINE_INTERPRET };
  g_autofree char *whole = g_strconcat (test_run_parts, text, NULL);
  g_autoptr (ImmProgram) program = test_program_new (whole);

  return imm_run_new (program, options ? options : &interpreted, diagnostics, NULL);
}

ImmRun *
test_run_new (const char *text, const ImmRunOptions *options)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmRun *run = try_run (text, options, diagnostics);
  g_autofree char *messages = imm_diagnostics_format (diagnostics);

  g_assert_cmpstr (messages, ==, "");
  return run;
}

static void
collect (ImmObserver *observer, ImmMoment moment, const ImmPortValue *output)
{
  Collector *collector = (Collector *) observer;

  imm_events_append (collector->rows, moment.time, collector->resolution,
                     &output->instance->model->outputs[output->port], output->value);
}

char *
test_run_outputs (ImmRun *run, double until)
{
  Collector collector = { { .root_output = collect },
                          imm_run_get_program (run)->resolution,
                          g_string_new (NULL) };
  ImmTime end = 0;

  g_assert_true (imm_time_from_real (until, collector.resolution, &end));
  imm_simulator_add_observer (imm_run_get_simulator (run), &collector.observer);
  g_assert_cmpint (imm_run_advance (run, end, IMM_ALL_CYCLES), <=, IMM_STOP_TIME);
  imm_simulator_remove_observer (imm_run_get_simulator (run), &collector.observer);
  return g_strchomp (g_strdelimit (g_string_free (collector.rows, FALSE), "\n", ' '));
}

void
test_run_assert_fails (const char *text, const ImmRunOptions *options, const char *pattern)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmRun) run = try_run (text, options, diagnostics);
  g_autofree char *message = NULL;

  if (run) {
    g_assert_cmpint (imm_run_advance (run, IMM_TIME_NEVER, 100000), ==, IMM_STOP_ERROR);
    imm_run_report_error (run, diagnostics);
  }
  g_assert_cmpuint (diagnostics->n_errors, ==, 1);
  message = imm_diagnostic_format (imm_diagnostics_first_error (diagnostics));
  *strchr (message, '\n') = '\0';
  if (!g_pattern_match_simple (pattern, message))
    g_error ("“%s” does not match “%s”", message, pattern);
}

const ImmInstance *
test_run_find (const ImmRun *run, const char *path)
{
  const ImmInstance *found = imm_instance_find (imm_tree_get_root (imm_run_get_tree (run)), path);

  g_assert_nonnull (found);
  return found;
}
