#include "cells/evaluator.h"

#include <stdatomic.h>

#include "base/worker-pool.h"

#define IMM_UNROLL
#include "native/cells/cell-loops.embed.h"

#define NO_JOB G_MAXSIZE
/* Keeps what one thread writes out of the cache lines of the others. */
#define SPACING 128

struct ImmCellEvaluator {
  const ImmCellSpace *space;
  ImmCellCode *code;
  const ImmCellLoops *loops;
  guint n_threads;
  GPtrArray *workers; /* the first is the calling thread's; the others come with the pool */
  ImmWorkerPool *pool;
  const ImmCellBatch *batch;
  atomic_size_t last_needed_job;
};

static const ImmCellWorker *
worker_of (const ImmCellFrame *frame)
{
  return (const ImmCellWorker *) frame;
}

static inline bool
imm_cell_call (const ImmCellFrame *frame, int block, ImmValue *result)
{
  const ImmCellWorker *worker = worker_of (frame);

  return imm_vm_call (worker->vm, imm_cell_block_find (worker->space->model, block), frame->state,
                      frame->context, NULL, result);
}

static int64_t
interpret_start (const ImmCellArrays *arrays, const ImmCellFrame *frame, const ImmCellBox *box)
{
  return imm_cell_start (&worker_of (frame)->space->plan->shape, arrays, frame, box);
}

static int64_t
interpret_step (const ImmCellArrays *arrays, const ImmCellFrame *frame, const ImmCellBox *box,
                ImmCellBox *changed)
{
  return imm_cell_step (&worker_of (frame)->space->plan->shape, arrays, frame, box, changed);
}

static int64_t
interpret_react (const ImmCellArrays *arrays, const ImmCellFrame *frame, const uint32_t *cells,
                 int64_t n_cells, int64_t *waits)
{
  return imm_cell_react (&worker_of (frame)->space->plan->shape, arrays, frame, cells, n_cells,
                         waits);
}

static const ImmCellLoops interpreted_loops = {
  .call = imm_cell_call,
  .start = interpret_start,
  .step = interpret_step,
  .react = interpret_react,
};

/* Each worker has parameters of its own, since the counts of objects are not atomic. */
static void
clone_parameters (ImmCellWorker *self)
{
  const ImmModel *model = self->space->model;

  for (guint i = 0; i < model->n_parameters; i++) {
    imm_value_unref (model->parameters[i].type, self->parameters[i]);
    self->parameters[i] = imm_value_clone (model->parameters[i].type, self->space->parameters[i]);
  }
}

static ImmCellWorker *
worker_new (const ImmCellSpace *space)
{
  const ImmModel *model = space->model;
  gsize n_directions = model->space.n_directions, n_pairs = model->n_variables * n_directions;
  ImmCellWorker *self = g_malloc0 (sizeof *self + SPACING);
  ImmState *state = g_malloc0 (sizeof *state + model->n_variables * sizeof (ImmValue) + SPACING);

  self->space = space;
  self->vm = imm_vm_new (space->program);
  self->parameters = g_new0 (ImmValue, model->n_parameters);
  clone_parameters (self);
  state->parameters = self->parameters;

  self->frame = (ImmCellFrame){
    .state = state,
    .context = &self->context,
    .cell = &self->cell,
    .outbox = &self->context.outbox,
    .neighbours = g_malloc0 (n_pairs * sizeof (ImmValue) + SPACING),
    .inside = g_malloc0 (n_directions + SPACING),
  };
  self->cell = (ImmCell){
    .neighbours = self->frame.neighbours,
    .outflows = g_malloc0 (n_pairs * sizeof (ImmValue) + SPACING),
    .inside = self->frame.inside,
    .republished = g_malloc0 (model->n_variables + SPACING),
  };
  self->context.cell = &self->cell;
  self->context.resolution = space->program->resolution;
  return self;
}

static void
worker_free (gpointer data)
{
  ImmCellWorker *self = data;
  const ImmModel *model = self->space->model;

  for (guint i = 0; i < model->n_parameters; i++)
    imm_value_unref (model->parameters[i].type, self->parameters[i]);
  g_free (self->parameters);
  g_free (self->frame.state);
  g_free (self->frame.neighbours);
  g_free (self->frame.inside);
  g_free (self->cell.outflows);
  g_free (self->cell.republished);
  imm_context_clear (&self->context);
  g_clear_pointer (&self->frame.native, imm_native_free);
  imm_vm_free (self->vm);
  g_free (self);
}

static ImmCellWorker *
get_worker (const ImmCellEvaluator *self, guint number)
{
  return g_ptr_array_index (self->workers, number);
}

ImmCellEvaluator *
imm_cell_evaluator_new (const ImmCellSpace *space, guint threads)
{
  ImmCellEvaluator *self = g_new0 (ImmCellEvaluator, 1);

  self->space = space;
  self->loops = &interpreted_loops;
  self->n_threads = imm_worker_pool_choose_size (threads);
  if (space->plan->has_objects || space->plan->shape.sends ||
      (space->plan->effects & IMM_EFFECT_NOTES))
    self->n_threads = 1;
  self->workers = g_ptr_array_new_with_free_func (worker_free);
  g_ptr_array_add (self->workers, worker_new (space));
  return self;
}

void
imm_cell_evaluator_free (ImmCellEvaluator *self)
{
  g_clear_pointer (&self->pool, imm_worker_pool_free);
  g_ptr_array_unref (self->workers);
  g_clear_pointer (&self->code, imm_cell_code_unref);
  g_free (self);
}

void
imm_cell_evaluator_set_code (ImmCellEvaluator *self, ImmCellCode *code)
{
  ImmCellCode *before = self->code;

  for (guint i = 0; i < self->workers->len; i++)
    g_clear_pointer (&get_worker (self, i)->frame.native, imm_native_free);
  self->code = code != NULL ? imm_cell_code_ref (code) : NULL;
  self->loops = code != NULL ? imm_cell_code_get_loops (code) : &interpreted_loops;
  g_clear_pointer (&before, imm_cell_code_unref);
}

void
imm_cell_evaluator_update_parameters (ImmCellEvaluator *self)
{
  for (guint i = 0; i < self->workers->len; i++)
    clone_parameters (get_worker (self, i));
}

gboolean
imm_cell_evaluator_is_native (const ImmCellEvaluator *self)
{
  return self->code != NULL;
}

const ImmCellLoops *
imm_cell_evaluator_get_loops (const ImmCellEvaluator *self)
{
  return self->loops;
}

ImmVm *
imm_cell_evaluator_get_vm (const ImmCellEvaluator *self)
{
  return get_worker (self, 0)->vm;
}

static void
prepare_worker (const ImmCellEvaluator *self, ImmCellWorker *worker, const ImmContext *context,
                ImmTime elapsed)
{
  if (self->code != NULL && worker->frame.native == NULL)
    worker->frame.native = imm_cell_code_start (self->code);
  memcpy (worker->cell.extents, self->space->setting.size, sizeof worker->cell.extents);
  worker->cell.cell_size = self->space->setting.cell_size;
  if (self->space->plan->shape.n_turns > 1)
    worker->frame.turn =
        (int) (context->now / self->space->step % self->space->plan->shape.n_turns);
  worker->loops = self->loops;
  worker->failed_job = NO_JOB;
  worker->context.now = context->now;
  worker->context.elapsed = elapsed;
  worker->context.limits = context->limits;
  worker->context.cancelled = context->cancelled;
  worker->context.notes = context->notes;
}

static gboolean
pass_fault (ImmCellWorker *worker, ImmContext *context, const gint64 place[3])
{
  g_free (context->fault.message);
  context->fault = worker->context.fault;
  worker->context.fault = (ImmFault){ 0 };
  return imm_cell_space_blame (worker->space, context, place);
}

static gboolean
is_cancelled (const ImmContext *context)
{
  return context->cancelled != NULL && g_atomic_int_get (context->cancelled);
}

/* Jobs before one that has failed still run, so that the same fault is reported every time. */
static void
run_job (guint number, gsize job, gpointer data)
{
  ImmCellEvaluator *self = data;
  ImmCellWorker *worker = get_worker (self, number);
  gsize last_needed = atomic_load (&self->last_needed_job);
  gint64 failed_cell = 0;

  if (job > last_needed)
    return;
  if (job == 0 || !is_cancelled (&worker->context))
    failed_cell = self->batch->func (worker, job, self->batch->data);
  if (failed_cell == IMM_NO_FAILURE)
    return;
  worker->failed_job = job;
  worker->failed_cell = failed_cell;
  while (job < last_needed &&
         !atomic_compare_exchange_weak (&self->last_needed_job, &last_needed, job))
    continue;
}

static gboolean
report_failure (ImmCellEvaluator *self, guint n_workers, ImmContext *context)
{
  for (guint i = 0; i < n_workers; i++) {
    ImmCellWorker *worker = get_worker (self, i);

    if (worker->failed_job == atomic_load (&self->last_needed_job)) {
      gint64 place[3];

      imm_cell_locate (self->batch->arrays, worker->failed_cell, place);
      pass_fault (worker, context, place);
    }
    g_clear_pointer (&worker->context.fault.message, g_free);
  }
  return FALSE;
}

gboolean
imm_cell_evaluator_run (ImmCellEvaluator *self, const ImmCellBatch *batch, ImmContext *context)
{
  guint n_workers = batch->is_worth_sharing && batch->n_jobs > 1 ? self->n_threads : 1;

  while (self->workers->len < n_workers)
    g_ptr_array_add (self->workers, worker_new (self->space));
  for (guint i = 0; i < n_workers; i++)
    prepare_worker (self, get_worker (self, i), context, batch->elapsed);
  self->batch = batch;
  atomic_store_explicit (&self->last_needed_job, NO_JOB, memory_order_relaxed);

  if (n_workers > 1) {
    if (self->pool == NULL)
      self->pool = imm_worker_pool_new (n_workers);
    imm_worker_pool_run (self->pool, batch->n_jobs, run_job, self);
  } else {
    for (gsize job = 0; job < batch->n_jobs; job++)
      run_job (0, job, self);
  }
  return atomic_load (&self->last_needed_job) == NO_JOB ||
         report_failure (self, n_workers, context);
}

const ImmCellFrame *
imm_cell_evaluator_prepare (ImmCellEvaluator *self, const ImmContext *context,
                            const gint64 place[3])
{
  ImmCellWorker *worker = get_worker (self, 0);

  prepare_worker (self, worker, context, 0);
  memcpy (worker->cell.coordinates, place, sizeof worker->cell.coordinates);
  return &worker->frame;
}

gboolean
imm_cell_evaluator_call (ImmCellEvaluator *self, int block, ImmValue *result, ImmContext *context)
{
  ImmCellWorker *worker = get_worker (self, 0);

  return self->loops->call (&worker->frame, block, result) ||
         pass_fault (worker, context, worker->cell.coordinates);
}
