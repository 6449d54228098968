#include "study/testing/runner.h"

#include <glib/gi18n.h>

#include "run/changes.h"
#include "run/probe.h"
#include "study/testing/expectations.h"

/* After this many unexpected outputs there is nothing more to learn. */
#define MAX_STRAYS 10

/* An expectation on the state. */
typedef struct {
  const ImmTestLine *line;
  ImmWatch *actual;
  ImmWatch *expected;
} Checkpoint;

typedef struct {
  ImmObserver observer;
  const ImmTest *test;
  ImmTestResult *result;
  ImmDiagnostics *diagnostics;
  ImmRun *run;
  ImmSimulator *simulator;
  ImmOutputMatcher *matcher;
  gint64 resolution;
  gint64 deadline; /* by the monotonic clock */
  gboolean is_overdue;
} Runner;

gboolean
imm_test_configure (const ImmTest *test, ImmVm *vm, ImmRunOptions *options,
                    ImmDiagnostics *diagnostics)
{
  ImmValue seed = { .integer = (gint64) options->build.seed };

  if (test->study.seed && !imm_vm_evaluate (vm, test->study.seed, NULL, &seed, diagnostics))
    return FALSE;
  options->build.seed = seed.integer;
  options->build.call = &test->study.root;
  options->build.chosen = test->study.choices;
  options->build.n_chosen = test->study.n_choices;
  options->paints = test->givens;
  options->n_paints = test->n_givens;
  return TRUE;
}

static void
match_output (ImmObserver *observer, ImmMoment moment, const ImmPortValue *output)
{
  Runner *self = (Runner *) observer;

  if (imm_output_matcher_add (self->matcher, moment, output) >= MAX_STRAYS)
    imm_simulator_pause (self->simulator);
}

static gboolean
has_stopped (ImmStop stop)
{
  return stop >= IMM_STOP_PAUSED;
}

/* In ever longer strides while they stay quick, so that the deadline is seen in time. */
static gboolean
advance (Runner *self, ImmTime until)
{
  const gint64 quick = G_USEC_PER_SEC / 50;
  guint64 stride = 1;

  for (;;) {
    gint64 start = g_get_monotonic_time ();
    ImmStop stop = imm_run_advance (self->run, until, stride);

    if (stop != IMM_STOP_CYCLES)
      return !has_stopped (stop);
    self->is_overdue = g_get_monotonic_time () > self->deadline;
    if (self->is_overdue)
      return FALSE;
    if (g_get_monotonic_time () - start < quick)
      stride *= 2;
  }
}

static gboolean
advance_to (Runner *self, ImmMoment moment)
{
  if (moment.step < 0)
    return advance (self, moment.time);
  if (moment.time > imm_simulator_get_moment (self->simulator).time &&
      !advance (self, moment.time - 1))
    return FALSE;
  while (imm_simulator_peek (self->simulator).time == moment.time) {
    if (imm_simulator_peek (self->simulator).step > moment.step)
      return TRUE;
    if (has_stopped (imm_run_advance (self->run, moment.time, 1)))
      return FALSE;
  }
  return advance (self, moment.time);
}

static char *
spell_side (const ImmProbe *probe, const ImmProbe *actual, ImmValue value)
{
  gboolean is_phase = actual->n_readings == 1 && actual->readings[0].kind == IMM_READ_PHASE;

  return imm_value_format (probe->function->result, value,
                           is_phase ? IMM_SPELL_BARE : IMM_SPELL_SOURCE);
}

/* NULL unless the probe reads just one phase or variable of one component. */
static char *
name_variable (const ImmProbe *probe)
{
  const ImmReading *reading = probe->readings;

  if (probe->n_readings != 1 || reading->cell || strchr (reading->path, '*') ||
      (reading->kind != IMM_READ_PHASE && reading->kind != IMM_READ_VARIABLE))
    return NULL;
  return g_strconcat (reading->path, *reading->path ? "." : "",
                      reading->kind == IMM_READ_PHASE ? "phase" : reading->name, NULL);
}

static void
report_state (Runner *self, const ImmTestLine *line, ImmValue actual, ImmValue expected)
{
  const ImmTestClause *clause = line->clause;
  ImmMoment moment = { imm_simulator_get_moment (self->simulator).time, line->step };
  g_autofree char *when = imm_test_spell_moment (moment, self->resolution);
  g_autofree char *subject = imm_span_copy_text (clause->actual->function->span);
  ImmTestFailure failure = { clause->node->span, moment,
                             .subject = name_variable (clause->actual) };

  if (clause->expected) {
    failure.expected = spell_side (clause->expected, clause->actual, expected);
    failure.actual = spell_side (clause->actual, clause->actual, actual);
    failure.message = g_strdup_printf (_ ("At time %s, expected %s to be %s but it is %s."), when,
                                       subject, failure.expected, failure.actual);
  } else {
    failure.message = g_strdup_printf (_ ("At time %s, “%s” does not hold."), when, subject);
  }
  imm_test_result_add (self->result, failure);
}

static void
check_state (Runner *self, const Checkpoint *checkpoint)
{
  const ImmType *type = checkpoint->line->clause->actual->function->result;
  ImmValue actual, expected = { .integer = TRUE };

  if (!imm_watch_evaluate (checkpoint->actual, &actual, self->diagnostics))
    return;
  if (!checkpoint->expected ||
      imm_watch_evaluate (checkpoint->expected, &expected, self->diagnostics)) {
    if (!imm_values_agree (type, actual, expected, checkpoint->line->tolerance))
      report_state (self, checkpoint->line, actual, expected);
    imm_value_unref (type, expected);
  }
  imm_value_unref (type, actual);
}

static void
clear_checkpoint (Checkpoint *checkpoint)
{
  g_clear_pointer (&checkpoint->actual, imm_watch_free);
  g_clear_pointer (&checkpoint->expected, imm_watch_free);
}

/* As an unsigned number, no step in particular comes after them all. */
static int
compare_checkpoints (gconstpointer left, gconstpointer right)
{
  const ImmTestLine *a = ((const Checkpoint *) left)->line, *b = ((const Checkpoint *) right)->line;

  if (a->time != b->time)
    return a->time < b->time ? -1 : 1;
  return ((guint64) a->step > (guint64) b->step) - ((guint64) a->step < (guint64) b->step);
}

static void
schedule_input (Runner *self, const ImmInstance *root, const ImmTestLine *line)
{
  ImmSpan span = line->clause->node->span;
  const char *port;
  g_autofree char *path = imm_test_split_input (line->clause, &port);
  const ImmInstance *receiver = imm_instance_find (root, path);
  ImmPortRange ports;

  if (!receiver) {
    imm_diagnostics_error (self->diagnostics, span, _ ("This run has no component “%s”."), path);
    return;
  }
  if (!imm_test_find_ports (receiver, port, TRUE, span, &ports, self->diagnostics))
    return;
  /* The line was checked against one alternative, and this may be another. */
  if (imm_model_find_declared_port (receiver->model, port, TRUE)->type != line->type)
    imm_diagnostics_error (self->diagnostics, span,
                           _ ("In the chosen alternative, “%s” carries another type."), port);
  else
    imm_simulator_schedule (self->simulator, line->time, receiver, ports.first,
                            imm_value_ref (line->type, line->value), self->diagnostics);
}

/* Schedules the inputs and the changes, and gives the checkpoints in order. */
static GArray *
prepare (Runner *self, GArray *lines, ImmTime until)
{
  GArray *checkpoints = g_array_new (FALSE, FALSE, sizeof (Checkpoint));
  const ImmInstance *root = imm_tree_get_root (imm_run_get_tree (self->run));

  g_array_set_clear_func (checkpoints, (GDestroyNotify) clear_checkpoint);
  for (guint i = 0; i < lines->len; i++) {
    ImmTestLine *line = &g_array_index (lines, ImmTestLine, i);
    const ImmTestClause *clause = line->clause;
    ImmPortRange ports = { 0 };

    if (clause->kind == IMM_TEST_EXPECT_OUTPUT &&
        !imm_test_find_ports (root, clause->port, FALSE, clause->node->span, &ports,
                              self->diagnostics))
      continue;
    line->port = ports.first;
    if (clause->time && line->time > until) {
      imm_diagnostics_error (self->diagnostics, clause->node->span,
                             _ ("This comes after the test’s “until”."));
    } else if (clause->kind == IMM_TEST_SEND) {
      schedule_input (self, root, line);
    } else if (clause->kind == IMM_TEST_SET && clause->time) {
      g_autofree char *value = imm_test_line_spell_value (line);

      imm_run_schedule_change (self->run, line->time, clause->parameter, value, self->diagnostics);
    } else if (clause->kind == IMM_TEST_EXPECT_STATE) {
      Checkpoint checkpoint = { line,
                                imm_watch_new (self->run, clause->actual, NULL, self->diagnostics),
                                NULL };

      if (clause->expected)
        checkpoint.expected = imm_watch_new (self->run, clause->expected, NULL, self->diagnostics);
      g_array_append_val (checkpoints, checkpoint);
    }
  }
  g_array_sort (checkpoints, compare_checkpoints);
  return checkpoints;
}

static void
play (Runner *self, GArray *lines, ImmTime until)
{
  g_autoptr (ImmOutputMatcher) matcher =
      imm_output_matcher_new (self->test, lines, imm_run_get_tree (self->run), self->diagnostics);
  g_autoptr (GArray) checkpoints = prepare (self, lines, until);
  gboolean is_going = TRUE;

  if (self->diagnostics->n_errors > 0)
    return;
  self->matcher = matcher;
  imm_simulator_add_observer (self->simulator, &self->observer);
  for (guint i = 0; is_going && i < checkpoints->len; i++) {
    const Checkpoint *checkpoint = &g_array_index (checkpoints, Checkpoint, i);

    is_going = advance_to (
        self, (ImmMoment){ MIN (checkpoint->line->time, until), checkpoint->line->step });
    if (is_going)
      check_state (self, checkpoint);
  }
  is_going = is_going && advance (self, until);
  imm_simulator_remove_observer (self->simulator, &self->observer);
  imm_output_matcher_report (matcher,
                             is_going ? until : imm_simulator_get_moment (self->simulator).time - 1,
                             self->result);
  imm_run_report_error (self->run, self->diagnostics);
  if (self->is_overdue)
    imm_diagnostics_error (
        self->diagnostics, self->test->study.node->name_span,
        until == IMM_TIME_NEVER
            ? _ ("The model never comes to rest. Say with “until” when the test ends.")
            : _ ("The test took longer than is allowed."));
}

ImmTestResult *
imm_test_run (const ImmProgram *program, const ImmTest *test, const ImmTestOptions *options)
{
  g_autoptr (ImmTestResult) result =
      imm_test_result_new (test->study.name, test->study.node->span.source->path);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  g_autoptr (GArray) lines = imm_test_evaluate_lines (program, test, vm, diagnostics);
  g_auto (GStrv) settings = lines ? imm_test_list_settings (lines) : NULL;
  g_autoptr (ImmScript) script = NULL;
  g_autoptr (ImmRun) run = NULL;
  const gint *cancelled = options->run.build.cancelled;
  ImmRunOptions run_options = options->run;
  gint64 start = g_get_monotonic_time ();
  ImmMoment end = { 0, -1 };
  ImmTime until = IMM_TIME_NEVER;

  run_options.build.settings = (const char *const *) settings;
  if (lines && imm_test_evaluate_time (program, vm, test->study.until, &until, diagnostics) &&
      imm_test_configure (test, vm, &run_options, diagnostics) &&
      imm_test_evaluate_script (program, test, vm, &script, diagnostics)) {
    run_options.script = script;
    run = imm_run_new (program, &run_options, diagnostics, NULL);
  }
  if (run) {
    Runner runner = { .observer = { .root_output = match_output },
                      .test = test,
                      .result = result,
                      .diagnostics = diagnostics,
                      .run = run,
                      .simulator = imm_run_get_simulator (run),
                      .resolution = program->resolution,
                      .deadline = start + (gint64) (MIN (options->seconds, 1e9) * G_USEC_PER_SEC) };

    play (&runner, lines, until);
    end = imm_simulator_get_moment (runner.simulator);
  }
  imm_test_result_add_errors (result, diagnostics, end);
  result->seconds = (double) (g_get_monotonic_time () - start) / G_USEC_PER_SEC;
  return cancelled && g_atomic_int_get (cancelled) ? NULL : g_steal_pointer (&result);
}
