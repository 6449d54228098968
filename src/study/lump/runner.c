#include "study/lump/runner.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/system.h"
#include "debugger/run-setup.h"
#include "run/probe.h"
#include "study/lump/default-measures.h"
#include "study/lump/generate.h"

/* Runs are timed until they add up to this many seconds, or there are this many. */
#define ENOUGH_SECONDS 0.1
#define MOST_TIMED_RUNS 10
/* A lumped model that never meets the stop condition gets this many times as long as the base. */
#define PATIENCE 10
/* It has run away once it takes this many times the cycles of the base, and this many at least. */
#define RUNAWAY_FACTOR 100
#define RUNAWAY_CYCLES 2000000

/* What runs have taken, or may take. */
typedef struct {
  ImmTime time;
  guint64 cycles;
} Extent;

typedef struct {
  ImmObserver observer;
  ImmSimulator *simulator;
  guint64 cycles_left;
} Leash;

static void
report_progress (ImmRun *run, gpointer data)
{
  const ImmLumpRunner *self = data;
  const ImmLumpProgress *progress = self->progress;
  double share = (double) imm_simulator_get_moment (imm_run_get_simulator (run)).time /
                 (double) MAX (self->control.until, 1);

  if (progress->options->progress)
    progress->options->progress (MIN ((progress->n_done + share) / progress->n_runs, 1),
                                 progress->stage, progress->options->data);
}

ImmRun *
imm_lump_runner_start (const ImmLumpRunner *self, guint replication, ImmFailure *failure)
{
  const ImmLumpOptions *asked = self->progress->options;
  ImmRunOptions options = self->options;
  g_autoptr (ImmRun) run = NULL;

  options.build.seed = self->control.seed + replication;
  options.warmup = self->control.warmup;
  run = imm_run_new (self->program, &options, self->diagnostics, failure);
  if (!run || (asked->input && !imm_run_load_inputs (run, asked->input, self->diagnostics)))
    return NULL;
  imm_inputs_carry_over (run, asked->inputs, asked->n_inputs);
  imm_run_set_progress (run, report_progress, (gpointer) self);
  report_progress (run, (gpointer) self);
  return g_steal_pointer (&run);
}

gboolean
imm_lump_runner_finish (const ImmLumpRunner *self, ImmRun *run, double *values)
{
  ImmRunControl control = self->control;
  gboolean ok;

  if (!values)
    control.n_measures = 0;
  ok = imm_run_control_measure (&control, run, &(ImmMeasurements){ .values = values },
                                self->diagnostics);
  self->progress->n_done++;
  return ok;
}

static void
record (ImmLumping *result, gboolean is_lumped, const char *name, double value)
{
  ImmComparison *comparison;
  guint at = 0;

  while (at < result->comparisons->len &&
         !g_str_equal (g_array_index (result->comparisons, ImmComparison, at).name, name))
    at++;
  if (at == result->comparisons->len)
    g_array_append_vals (result->comparisons, &(ImmComparison){ .name = g_strdup (name) }, 1);
  comparison = &g_array_index (result->comparisons, ImmComparison, at);
  if (isfinite (value))
    imm_summary_add (is_lumped ? &comparison->lumped : &comparison->base, value);
}

static gboolean
count_unobserved (const ImmLumpRunner *self, ImmRun *run, ImmLumping *result)
{
  g_autoptr (GPtrArray) instances =
      imm_instance_find_all (imm_tree_get_root (imm_run_get_tree (run)), self->component);

  for (guint i = 0; i < instances->len; i++) {
    const ImmInstance *instance = instances->pdata[i];

    if (!g_str_equal (instance->model->name, result->name))
      break;
    result->n_unobserved += (guint64) imm_state_variables (imm_simulator_get_state (
        imm_run_get_simulator (run), instance))[IMM_UNOBSERVED_VARIABLE]
                                .integer;
    if (i + 1 == instances->len)
      return TRUE;
  }
  imm_diagnostics_error (self->diagnostics, (ImmSpan){ 0 },
                         _ ("With “%s” replaced, the model’s requirements lead to a pruning that "
                            "lacks it. Choose the pruning explicitly."),
                         self->component);
  return FALSE;
}

static void
pull_leash (ImmObserver *observer, ImmMoment moment)
{
  Leash *leash = (Leash *) observer;

  if (leash->cycles_left == 0)
    imm_simulator_pause (leash->simulator);
  else
    leash->cycles_left--;
}

static gboolean
finish_lumped (const ImmLumpRunner *self, ImmRun *run, double *values, const Extent *base)
{
  Leash leash = { { .end_cycle = pull_leash },
                  imm_run_get_simulator (run),
                  MAX (base->cycles * RUNAWAY_FACTOR, RUNAWAY_CYCLES) };
  gboolean ok;

  imm_simulator_add_observer (leash.simulator, &leash.observer);
  ok = imm_lump_runner_finish (self, run, values);
  imm_simulator_remove_observer (leash.simulator, &leash.observer);
  if (!ok && leash.cycles_left == 0)
    imm_diagnostics_error (
        self->diagnostics, (ImmSpan){ 0 },
        _ ("It was stopped after %d times as many cycles as the base model took."), RUNAWAY_FACTOR);
  return ok;
}

/* The runs of the base model come first, and widen `base`. */
static gboolean
measure_once (const ImmLumpRunner *self, guint replication, gboolean uses_defaults, Extent *base,
              ImmLumping *result)
{
  gboolean is_lumped = self->program == result->substitution->program;
  g_autoptr (ImmRun) run = imm_lump_runner_start (self, replication, NULL);
  g_autoptr (ImmDefaultMeasures) defaults =
      run && uses_defaults ? imm_default_measures_new (run, self->component, self->control.warmup)
                           : NULL;
  g_autofree double *values = g_new (double, self->control.n_measures + 1);

  if (!run ||
      !(is_lumped ? finish_lumped (self, run, values, base) && count_unobserved (self, run, result)
                  : imm_lump_runner_finish (self, run, values)))
    return FALSE;
  if (!is_lumped) {
    base->time = MAX (base->time, imm_simulator_get_moment (imm_run_get_simulator (run)).time);
    base->cycles =
        MAX (base->cycles, imm_simulator_get_statistics (imm_run_get_simulator (run)).cycles);
  }
  for (guint i = 0; i < self->control.n_measures; i++)
    record (result, is_lumped, self->control.measures[i].name, values[i]);
  for (guint i = 0; defaults && i < imm_default_measures_count (defaults); i++) {
    g_autofree char *name = NULL;
    double value = imm_default_measures_read (defaults, i, &name);

    record (result, is_lumped, name, value);
  }
  return TRUE;
}

/* Unwatched, on one thread, and by one engine from start to end. */
static gboolean
time_runs (const ImmLumpRunner *runner, double *seconds)
{
  ImmLumpRunner self = *runner;
  guint n_runs = 0, n_done = self.progress->n_done;
  double total = 0;

  self.options.threads = 1;
  if (self.options.engine == IMM_ENGINE_AUTO)
    self.options.engine = IMM_ENGINE_INTERPRET;
  for (; n_runs < MOST_TIMED_RUNS && total < ENOUGH_SECONDS; n_runs++) {
    guint replications = self.control.replications;
    g_autoptr (ImmRun) run =
        imm_lump_runner_start (&self, replications + n_runs % replications, NULL);
    gint64 start = imm_thread_get_cpu_time ();

    if (!run || !imm_lump_runner_finish (&self, run, NULL))
      return FALSE;
    total += 1e-9 * (double) (imm_thread_get_cpu_time () - start);
    self.progress->n_done = n_done;
  }
  self.progress->n_done++;
  *seconds = total / n_runs;
  return TRUE;
}

/* The expression checked against the lumped root, or NULL if it reads what is no longer there. */
static const ImmProbe *
carry_probe (const ImmLumpRunner *lumped, ImmSpan span, const ImmType *type)
{
  g_autofree char *text = imm_span_copy_text (span);
  g_autoptr (ImmSource) source = imm_source_new (_ ("measure"), text);
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();

  return imm_program_check_probe ((ImmProgram *) lumped->program, source,
                                  lumped->options.build.model, type, ignored);
}

static gboolean
can_watch (ImmRun *run, const ImmProbe *probe)
{
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();
  g_autoptr (ImmWatch) watch = probe ? imm_watch_new (run, probe, NULL, ignored) : NULL;

  return watch != NULL;
}

/* Gives the lumped model those of the frame's probes that it can still answer. */
static gboolean
carry_frame (ImmLumpRunner *lumped, GArray *measures, ImmLumping *result)
{
  g_autoptr (ImmRun) run = imm_lump_runner_start (lumped, 0, NULL);
  ImmRunControl *control = &lumped->control;

  if (!run)
    return FALSE;
  for (guint i = 0; i < control->n_measures; i++) {
    ImmMeasure measure = control->measures[i];

    measure.probe = carry_probe (lumped, measure.node->children[1]->span, &imm_type_real);
    if (can_watch (run, measure.probe))
      g_array_append_val (measures, measure);
    else
      g_ptr_array_add (result->losses,
                       g_strdup_printf (_ ("The measure “%s” reads the inside of the component, "
                                           "which is gone."),
                                        measure.name));
  }
  control->measures = (const ImmMeasure *) (gconstpointer) measures->data;
  control->n_measures = measures->len;
  if (control->stop) {
    ImmSpan span = control->stop->function->span;

    control->stop = carry_probe (lumped, span, &imm_type_bool);
    if (!can_watch (run, control->stop)) {
      imm_diagnostics_error (lumped->diagnostics, span,
                             _ ("The simplified model cannot stop on this, since it reads the "
                                "inside of the component."));
      return FALSE;
    }
  }
  return TRUE;
}

static ImmLumpRunner
make_lumped_runner (const ImmLumpRunner *base, const ImmSubstitution *substitution)
{
  ImmLumpRunner lumped = *base;

  lumped.program = substitution->program;
  lumped.options.build = (ImmBuildOptions){
    .model = imm_program_find_model (substitution->program, substitution->root),
    .choices = (const char *const *) substitution->choices,
    .limits = base->options.build.limits,
    .cancelled = base->options.build.cancelled,
  };
  return lumped;
}

static gboolean
measure_all (const ImmLumpRunner *self, gboolean uses_defaults, Extent *base, ImmLumping *result)
{
  for (guint i = 0; i < self->control.replications; i++)
    if (!measure_once (self, self->control.replications + i, uses_defaults, base, result))
      return FALSE;
  return TRUE;
}

static void
drop_empty_comparisons (GArray *comparisons)
{
  for (guint i = comparisons->len; i-- > 0;) {
    const ImmComparison *comparison = &g_array_index (comparisons, ImmComparison, i);

    if (comparison->base.count == 0 && comparison->lumped.count == 0)
      g_array_remove_index (comparisons, i);
  }
}

gboolean
imm_lump_runner_validate (const ImmLumpRunner *base, ImmLumping *result)
{
  g_autoptr (GArray) measures = g_array_new (FALSE, FALSE, sizeof (ImmMeasure));
  g_autoptr (ImmDiagnostics) faults = imm_diagnostics_new ();
  ImmLumpRunner lumped = make_lumped_runner (base, result->substitution);
  gboolean uses_defaults = base->control.n_measures == 0, has_held;
  Extent extent = { 0 };

  if (!carry_frame (&lumped, measures, result) ||
      !measure_all (base, uses_defaults, &extent, result))
    return FALSE;
  if (lumped.control.until == IMM_TIME_NEVER && extent.time < IMM_TIME_NEVER / PATIENCE)
    lumped.control.until = extent.time * PATIENCE;
  /* An error from here on is a finding about the lumped model. */
  lumped.diagnostics = faults;
  has_held = measure_all (&lumped, uses_defaults, &extent, result);
  if (uses_defaults)
    drop_empty_comparisons (result->comparisons);
  if (has_held && time_runs (base, &result->base_seconds) &&
      time_runs (&lumped, &result->lumped_seconds))
    return TRUE;
  if (faults->n_errors > 0)
    result->breakdown = g_strdup (imm_diagnostics_first_error (faults)->message);
  return result->breakdown != NULL;
}
