#include "base/system.h"
#include "base/worker-pool.h"
#include "build/root.h"
#include "formats/cdpp/events.h"
#include "run/run-private.h"

/* In microseconds. */
#define SLICE_TIME 2000
#define PROGRESS_INTERVAL 100000

/* Cycles may suddenly become slow, so a slice stays short even while they are quick. */
#define MAX_SLICE 4096

static gboolean
build_tree (ImmRun *self, const ImmRunOptions *given, ImmDiagnostics *diagnostics,
            ImmFailure *failure)
{
  const ImmModel *root = imm_build_find_root (self->program, &given->build, diagnostics, failure);
  ImmRunOptions options = *given;

  if (!root)
    return FALSE;
  options.build.limits = &self->limits;
  options.build.on_space = imm_run_spaces_add;
  options.build.space_data = &self->spaces;
  imm_run_spaces_init (&self->spaces, self->program, &options,
                       imm_formalism_is_classic (options.formalism, root));
  self->tree = imm_tree_new (self->program, self->vm, &options.build, diagnostics, failure);
  if (!self->tree)
    return FALSE;
  *failure = IMM_FAILURE_USAGE;
  return imm_run_spaces_finish (&self->spaces, self->tree, diagnostics);
}

/* Both engines leave these single expressions to the interpreter. */
static gboolean
evaluate_clause (const ImmFunction *function, const ImmValue *parameters, const ImmValue *arguments,
                 ImmContext *context, ImmValue *result, gpointer data)
{
  ImmState state = { .parameters = parameters };

  return imm_vm_call (((ImmRun *) data)->vm, function, &state, context, arguments, result);
}

static gboolean
start (ImmRun *self, const ImmRunOptions *options, ImmDiagnostics *diagnostics, ImmFailure *failure)
{
  ImmSimulatorOptions simulation = {
    .formalism = options->formalism,
    .warmup = options->warmup,
    .limits = &self->limits,
    .cancelled = self->cancelled,
    .lookup = imm_run_look_up_behaviour,
    .changes = &imm_run_change_schedule,
    .listener = options->listener,
    .chooser = options->script ? imm_script_get_chooser (options->script) : options->chooser,
    .evaluate = evaluate_clause,
    .data = self,
  };

  if (!build_tree (self, options, diagnostics, failure))
    return FALSE;
  *failure = IMM_FAILURE_MODEL;
  if (!imm_run_start_engines (self, diagnostics))
    return FALSE;
  self->simulator = self->spaces.simulator =
      imm_simulator_new (self->tree, &simulation, diagnostics);
  if (!self->simulator)
    return FALSE;
  *failure = IMM_FAILURE_USAGE;
  return imm_run_read_changes (self, options->changes, diagnostics);
}

ImmRun *
imm_run_new (const ImmProgram *program, const ImmRunOptions *options, ImmDiagnostics *diagnostics,
             ImmFailure *failure)
{
  g_autoptr (ImmRun) self = g_new0 (ImmRun, 1);
  ImmFailure why = IMM_FAILURE_MODEL;
  ImmRunOptions copy = *options, *settled = &copy;

  if (settled->script || settled->chooser) {
    settled->engine = IMM_ENGINE_INTERPRET;
    settled->threads = 1;
  }
  self->program = imm_program_ref (program);
  self->vm = imm_vm_new (program);
  self->limits = settled->build.limits ? *settled->build.limits : imm_default_limits;
  self->cancelled = settled->build.cancelled;
  self->engine = settled->engine;
  self->warmup = settled->warmup;
  self->calendar = settled->calendar;
  self->n_threads = imm_worker_pool_choose_size (settled->threads);
  self->slice = self->slice_left = 1;
  imm_run_init_changes (self);
  if (start (self, settled, diagnostics, &why))
    return g_steal_pointer (&self);
  if (failure)
    *failure = self->cancelled && g_atomic_int_get (self->cancelled) ? IMM_FAILURE_CANCELLED : why;
  return NULL;
}

void
imm_run_free (ImmRun *self)
{
  g_clear_pointer (&self->compilation, imm_compilation_free);
  g_clear_pointer (&self->simulator, imm_simulator_free);
  g_clear_pointer (&self->parallel, imm_parallel_transitions_free);
  imm_run_spaces_clear (&self->spaces);
  imm_run_clear_changes (self);
  g_clear_pointer (&self->native, imm_native_free);
  g_clear_pointer (&self->tree, imm_tree_unref);
  imm_vm_free (self->spare_vm);
  imm_vm_free (self->vm);
  imm_program_unref (self->program);
  g_free (self->engine_note);
  g_free (self);
}

const ImmProgram *
imm_run_get_program (const ImmRun *self)
{
  return self->program;
}

ImmTime
imm_run_get_warmup (const ImmRun *self)
{
  return self->warmup;
}

const ImmTree *
imm_run_get_tree (const ImmRun *self)
{
  return self->tree;
}

ImmSimulator *
imm_run_get_simulator (const ImmRun *self)
{
  return self->simulator;
}

ImmVm *
imm_run_get_vm (const ImmRun *self)
{
  return self->spare_vm ? self->spare_vm : self->vm;
}

/* Unlike the wall clock, it stands still while an animation waits for its next frame. */
static gint64
get_thread_time (void)
{
  return imm_thread_get_cpu_time () / 1000;
}

gint64
imm_run_measure_time_spent (const ImmRun *self)
{
  return self->time_spent + (self->slice_start > 0 ? get_thread_time () - self->slice_start : 0);
}

static void
end_slice (ImmRun *self, ImmTime until)
{
  gint64 now = get_thread_time (), taken = MAX (now - self->slice_start, 0);

  self->slice_start = now;
  self->time_spent += taken;
  self->slice = taken < SLICE_TIME ? MIN (2 * self->slice, MAX_SLICE)
                                   : MAX (self->slice * SLICE_TIME / (guint64) taken, 1);
  self->slice_left = self->slice;
  imm_run_review_threads (self, taken);
  imm_run_review_engines (self, until);
  if (self->progress && g_get_monotonic_time () >= self->next_progress) {
    self->progress (self, self->progress_data);
    self->next_progress = g_get_monotonic_time () + PROGRESS_INTERVAL;
  }
}

ImmStop
imm_run_advance (ImmRun *self, ImmTime until, guint64 max_cycles)
{
  ImmStop stop;

  if (self->slice_start == 0)
    self->slice_start = get_thread_time ();
  do {
    guint64 before = imm_simulator_get_statistics (self->simulator).cycles, done;

    stop = imm_simulator_run (self->simulator, until, MIN (max_cycles, self->slice_left));
    done = imm_simulator_get_statistics (self->simulator).cycles - before;
    max_cycles -= done;
    self->slice_left -= done;
    if (self->slice_left == 0)
      end_slice (self, until);
  } while (stop == IMM_STOP_CYCLES && max_cycles > 0);
  return stop;
}

void
imm_run_set_progress (ImmRun *self, ImmProgressFunc progress, gpointer data)
{
  self->progress = progress;
  self->progress_data = data;
  self->next_progress = g_get_monotonic_time () + PROGRESS_INTERVAL;
}

void
imm_run_report_error (const ImmRun *self, ImmDiagnostics *diagnostics)
{
  const ImmRunError *error = imm_simulator_get_error (self->simulator);

  if (error)
    imm_diagnostics_add (diagnostics, IMM_SEVERITY_ERROR, error->span, error->message);
}

const ImmCellReader *
imm_run_get_space (const ImmRun *self, const ImmInstance *instance)
{
  const ImmRunSpace *space = g_hash_table_lookup (self->spaces.by_instance, instance);

  return space ? &space->reader : NULL;
}

const ImmInstance *
imm_run_find_space (const ImmRun *self, const char *path)
{
  return imm_run_spaces_find (&self->spaces, self->tree, path);
}

const ImmInstance *
imm_run_find_cell_variable (const ImmRun *self, const char *name, int *variable,
                            ImmDiagnostics *diagnostics)
{
  return imm_run_spaces_find_variable (&self->spaces, self->tree, name, variable, diagnostics);
}

static gboolean
read_value (const char *text, const ImmType *type, ImmValue *value, gpointer data,
            ImmDiagnostics *diagnostics)
{
  const ImmRun *self = data;

  return imm_read_value (self->program, self->vm, "value", text, type, value, diagnostics);
}

static GArray *
read_events (const ImmSource *source, const ImmEventTarget *target, ImmDiagnostics *diagnostics)
{
  if (imm_cdpp_is_events_path (source->path))
    return imm_cdpp_read_events (source, target, diagnostics);
  return imm_events_read (source, target, diagnostics);
}

gboolean
imm_run_read_inputs (ImmRun *self, const ImmSource *source, ImmDiagnostics *diagnostics)
{
  const ImmInstance *root = imm_tree_get_root (self->tree);
  ImmEventTarget target = { root->model, self->program->resolution, read_value,
                            self,        root->parameters,          self->calendar };
  g_autoptr (GArray) events = read_events (source, &target, diagnostics);

  for (guint i = 0; events && i < events->len; i++) {
    const ImmEvent *event = &g_array_index (events, ImmEvent, i);

    imm_simulator_schedule (self->simulator, event->time, root, event->port, event->value,
                            diagnostics);
  }
  return events != NULL;
}

void
imm_run_set_calendar (ImmRun *self, ImmCalendar calendar)
{
  self->calendar = calendar;
}

gboolean
imm_run_load_inputs (ImmRun *self, const char *path, ImmDiagnostics *diagnostics)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmSource) source = imm_source_read (path, &error);

  if (!source)
    imm_diagnostics_add (diagnostics, IMM_SEVERITY_ERROR, (ImmSpan){ 0 }, error->message);
  return source && imm_run_read_inputs (self, source, diagnostics);
}
