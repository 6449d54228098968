#include "debugger/cell-watch.h"

#include <string.h>

#include "cells/sampling.h"

#define MOST_QUEUED_EVALUATIONS 16

struct ImmCellWatch {
  char *path;
  gint64 place[3];
  int variable;

  guint64 cycle;
  ImmTime step;
  ImmCellSample *last;    /* the cell after its latest evaluation, and the time of that */
  GPtrArray *evaluations; /* the latest first */
  ImmCellReport report;   /* its evaluations are those at the time of the change */
};

static GPtrArray *
copy_samples (const GPtrArray *samples)
{
  GPtrArray *copy = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_cell_sample_free);

  for (guint i = 0; samples && i < samples->len; i++)
    g_ptr_array_add (copy, imm_cell_sample_copy (samples->pdata[i]));
  return copy;
}

static void
clear_report (ImmCellReport *report)
{
  g_clear_pointer (&report->cell, imm_cell_sample_free);
  g_clear_pointer (&report->evaluations, g_ptr_array_unref);
}

static void
forget (ImmCellWatch *self)
{
  g_clear_pointer (&self->last, imm_cell_sample_free);
  g_ptr_array_set_size (self->evaluations, 0);
  clear_report (&self->report);
  self->report.serial++;
}

ImmCellWatch *
imm_cell_watch_new (const char *path, const gint64 place[3], int variable)
{
  ImmCellWatch *self = g_atomic_rc_box_new0 (ImmCellWatch);

  self->path = g_strdup (path);
  memcpy (self->place, place, sizeof self->place);
  self->variable = variable;
  self->evaluations = copy_samples (NULL);
  return self;
}

ImmCellWatch *
imm_cell_watch_ref (ImmCellWatch *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  ImmCellWatch *self = data;

  forget (self);
  g_ptr_array_unref (self->evaluations);
  g_free (self->path);
}

void
imm_cell_watch_unref (ImmCellWatch *self)
{
  g_atomic_rc_box_release_full (self, clear);
}

static gboolean
is_same (const ImmCellSample *a, const ImmCellSample *b, int variable, guint direction)
{
  return imm_value_equal (a->model->variables[variable].type,
                          imm_cell_sample_get (a, variable, direction),
                          imm_cell_sample_get (b, variable, direction));
}

static gboolean
have_same_vars (const ImmCellSample *a, const ImmCellSample *b, int watched)
{
  const ImmModel *model = a->model;
  gboolean is_var =
      watched < (int) model->n_variables && model->variables[watched].kind == IMM_VARIABLE_VAR;

  for (int v = 0; v < (int) model->n_variables; v++) {
    if (model->variables[v].kind == IMM_VARIABLE_VAR && (!is_var || v == watched) &&
        !is_same (a, b, v, model->space.n_directions))
      return FALSE;
  }
  return TRUE;
}

/* A cell that is evaluated and leaves no trace of it has decided as it did before. */
static gboolean
shows_evaluation (const ImmCellSample *before, const ImmCellSample *now)
{
  const ImmModel *model = now->model;

  for (int v = 0; v < (int) model->n_variables; v++) {
    guint own = model->space.n_directions;

    for (guint d = model->variables[v].kind == IMM_VARIABLE_STATE ? own : 0; d <= own; d++) {
      if (!is_same (before, now, v, d))
        return TRUE;
    }
  }
  for (guint i = 0; i < model->n_parameters; i++) {
    if (!imm_value_equal (model->parameters[i].type, before->parameters[i], now->parameters[i]))
      return TRUE;
  }
  return before->random.counter != now->random.counter;
}

/* The states and the stream that the first evaluation found. */
static ImmCellSample *
replay_init (const ImmCellSample *cell)
{
  ImmCellSample *start = imm_cell_sample_new (cell->program, cell->model, cell->parameters);
  g_autoptr (ImmVm) vm = imm_vm_new (cell->program);
  ImmTime delay;

  if (!start)
    return NULL;
  memcpy (start->place, cell->place, sizeof start->place);
  memcpy (start->inside, cell->inside, cell->model->space.n_directions * sizeof *cell->inside);
  start->cell_size = cell->cell_size;
  start->random.key = cell->random.key;
  if (cell->model->space.init)
    g_free (
        imm_cell_sample_run (start, vm, cell->model->space.init, (ImmValue){ 0 }, NULL, &delay));
  return start;
}

/* What the rule saw: the vars as they are, but the states and the stream as they were. */
static void
add_evaluation (ImmCellWatch *self, const ImmCellSample *before, const ImmCellSample *cell)
{
  const ImmModel *model = cell->model;
  ImmCellSample *seen = imm_cell_sample_copy (cell);
  guint own = model->space.n_directions;
  guint most = model->space.transport ? MOST_QUEUED_EVALUATIONS : 1;

  for (int v = 0; v < (int) model->n_variables; v++) {
    if (model->variables[v].kind == IMM_VARIABLE_STATE)
      imm_cell_sample_put (seen, v, own, imm_cell_sample_get (before, v, own));
  }
  seen->random = before->random;
  seen->elapsed = self->step > 0 ? MIN (cell->now, self->step) : cell->now - before->now;
  g_ptr_array_insert (self->evaluations, 0, seen);
  g_ptr_array_set_size (self->evaluations, (int) MIN (self->evaluations->len, most));
  self->report.serial += self->report.cell == NULL;
}

static const ImmCellReader *
find_reader (const ImmCellWatch *self, ImmRun *run)
{
  const ImmInstance *instance = imm_run_find_space (run, self->path);
  const ImmCellReader *reader = instance ? imm_run_get_space (run, instance) : NULL;

  for (int axis = 0; reader && axis < 3; axis++) {
    if (self->place[axis] >= imm_cell_space_get_size (reader->space)[axis])
      return NULL;
  }
  return reader;
}

void
imm_cell_watch_follow (ImmCellWatch *self, ImmRun *run)
{
  const ImmSimulator *simulator = imm_run_get_simulator (run);
  guint64 cycle = imm_simulator_get_statistics (simulator).cycles;
  ImmTime now = imm_simulator_get_moment (simulator).time;
  const ImmCellReader *reader = find_reader (self, run);
  g_autoptr (ImmCellSample) cell =
      reader ? imm_cell_reader_take_sample (reader, self->place) : NULL;
  g_autoptr (ImmCellSample) start = NULL;

  if (!cell || cycle == 0 || cycle < self->cycle || cycle > self->cycle + 1 ||
      (self->last && self->last->model != cell->model))
    forget (self);
  self->cycle = cycle;
  if (!cell)
    return;
  self->step = imm_cell_space_get_step (reader->space);
  cell->now = self->step > 0 ? now - now % self->step : now;

  if (!self->last) {
    self->report.time = now;
    if (cycle == 0 && (start = replay_init (cell)))
      add_evaluation (self, start, cell);
  } else if (shows_evaluation (self->last, cell) ||
             (self->step > 0 && cell->now > self->last->now)) {
    if (!have_same_vars (self->last, cell, self->variable) && self->evaluations->len > 0) {
      clear_report (&self->report);
      self->report = (ImmCellReport){ self->report.serial + 1, now, imm_cell_sample_copy (cell),
                                      copy_samples (self->evaluations), 0 };
    } else if (!have_same_vars (self->last, cell, self->variable)) {
      self->report.time = now;
    }
    add_evaluation (self, self->last, cell);
  } else {
    return;
  }
  g_clear_pointer (&self->last, imm_cell_sample_free);
  self->last = g_steal_pointer (&cell);
}

ImmCellReport *
imm_cell_watch_report (const ImmCellWatch *self)
{
  const GPtrArray *evaluations = self->report.cell ? self->report.evaluations : self->evaluations;
  const ImmCellSample *latest = evaluations->len > 0 ? evaluations->pdata[0] : NULL;
  ImmCellReport *report;

  if (!latest)
    return NULL;
  report = g_new (ImmCellReport, 1);
  *report = (ImmCellReport){
    self->report.serial,
    self->report.time,
    self->report.cell ? imm_cell_sample_copy (self->report.cell) : NULL,
    copy_samples (evaluations),
    self->step > 0 ? (guint) (latest->now / self->step % latest->model->space.n_turns) : 0,
  };
  return report;
}

void
imm_cell_report_free (ImmCellReport *self)
{
  clear_report (self);
  g_free (self);
}

gboolean
imm_cell_report_is_explained_by (const ImmCellReport *self, const ImmCellSample *after,
                                 int variable)
{
  return have_same_vars (self->cell, after, variable);
}
