/* Which engine runs a model, and when that changes. */
#include <glib/gi18n.h>

#include "run/run-private.h"
#include "vm/analysis.h"

/* In microseconds: how long a run has taken, and how long it looks set to go on, before it pays to
 * compile it. */
#define TIME_BEFORE_COMPILING 60000
#define TIME_WORTH_COMPILING 200000

/* From this size on, spaces are compiled from the start. */
#define MANY_CELLS 4096
/* Interpreting a cell's first evaluation takes about this many microseconds, and cannot be left
 * halfway, so that long is better spent waiting for the compiler. */
#define PATIENCE_PER_CELL 1

static void
add_new (GPtrArray *models, GHashTable *seen, const ImmModel *model)
{
  if (g_hash_table_add (seen, (gpointer) model))
    g_ptr_array_add (models, (gpointer) model);
}

static void
start_compiling (ImmRun *self, gboolean with_atomics)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  GPtrArray *atomics = g_ptr_array_new (), *spaces = g_ptr_array_new ();
  const ImmModel *previous = NULL;

  for (guint i = 0; !self->has_native_spaces && i < self->spaces.all->len; i++)
    add_new (spaces, seen, ((const ImmRunSpace *) self->spaces.all->pdata[i])->instance->model);
  for (guint i = 0; with_atomics && i < imm_tree_count_leaves (self->tree); i++) {
    const ImmInstance *leaf = imm_tree_get_leaf (self->tree, i);

    if (leaf->model != previous && !imm_run_spaces_find_for_leaf (&self->spaces, leaf))
      add_new (atomics, seen, leaf->model);
    previous = leaf->model;
  }
  self->has_compiled_all = with_atomics;
  self->compilation = imm_compilation_start (self->program, atomics, spaces);
}

/* After a change of engine it is an open question again whether threads pay. */
static void
choose_behaviours (ImmRun *self)
{
  g_clear_pointer (&self->parallel, imm_parallel_transitions_free);
  imm_simulator_swap_behaviours (self->simulator);
}

static void
change_over (ImmRun *self)
{
  ImmCompilation *compilation = g_steal_pointer (&self->compilation);

  for (guint i = 0; i < self->spaces.all->len; i++) {
    const ImmRunSpace *space = self->spaces.all->pdata[i];
    ImmCellCode *code = g_hash_table_lookup (compilation->codes, space->instance->model);

    if (code)
      imm_cell_space_set_code (space->cells, code);
    self->has_native_spaces |= code != NULL;
  }
  self->native = g_steal_pointer (&compilation->native);
  if (self->native && self->simulator)
    choose_behaviours (self);
  if (compilation->error) {
    self->engine_note = g_strdup (compilation->error->message);
    self->has_compiled_all = TRUE;
  }
  imm_compilation_free (compilation);
}

gboolean
imm_run_start_engines (ImmRun *self, ImmDiagnostics *diagnostics)
{
  gboolean is_demanded = self->engine == IMM_ENGINE_NATIVE;

  if (!is_demanded && (self->engine == IMM_ENGINE_INTERPRET || self->spaces.n_cells < MANY_CELLS))
    return TRUE;
  start_compiling (self, is_demanded);
  if (!imm_compilation_wait (self->compilation,
                             is_demanded ? G_MAXINT64 : self->spaces.n_cells * PATIENCE_PER_CELL,
                             self->cancelled))
    return !is_demanded;
  change_over (self);
  if (!is_demanded || !self->engine_note)
    return TRUE;
  imm_diagnostics_error (diagnostics, (ImmSpan){ 0 }, _ ("The native engine cannot be used. %s"),
                         self->engine_note);
  return FALSE;
}

static gboolean
is_worth_compiling (const ImmRun *self, ImmTime until)
{
  double now = (double) imm_simulator_get_moment (self->simulator).time;

  /* A caller that advances in short stretches tells nothing about the end by its `until`. */
  return self->time_spent > TIME_WORTH_COMPILING ||
         (self->time_spent > TIME_BEFORE_COMPILING &&
          (double) self->time_spent * ((double) until - now) >= TIME_WORTH_COMPILING * now);
}

void
imm_run_review_engines (ImmRun *self, ImmTime until)
{
  if (self->compilation && imm_compilation_wait (self->compilation, 0, NULL))
    change_over (self);
  if (self->engine == IMM_ENGINE_AUTO && !self->compilation && !self->has_compiled_all &&
      is_worth_compiling (self, until))
    start_compiling (self, TRUE);
}

void
imm_run_review_threads (ImmRun *self, gint64 time_taken)
{
  ImmStatistics now = imm_simulator_get_statistics (self->simulator);
  ImmStatistics before = self->counts_at_slice_start;

  self->counts_at_slice_start = now;
  if (self->parallel || self->n_threads == 1 || self->reports_statements ||
      now.cycles <= before.cycles ||
      !imm_parallel_transitions_may_pay (now.cycles - before.cycles,
                                         imm_statistics_count_transitions (&now) -
                                             imm_statistics_count_transitions (&before),
                                         time_taken))
    return;
  self->parallel =
      imm_parallel_transitions_new (self->program, self->vm, self->native, self->n_threads);
  imm_simulator_swap_behaviours (self->simulator);
}

guint64
imm_run_count_parallel_transitions (const ImmRun *self)
{
  return self->parallel ? imm_parallel_transitions_count (self->parallel) : 0;
}

const ImmBehaviour *
imm_run_look_up_behaviour (const ImmInstance *leaf, gpointer data)
{
  ImmRun *self = data;
  const ImmRunSpace *space = imm_run_spaces_find_for_leaf (&self->spaces, leaf);

  if (space)
    return imm_cell_space_get_parts (space->cells)->behaviour;
  if (self->parallel && !(imm_model_get_transition_effects (leaf->model) & IMM_EFFECT_NOTES))
    return imm_parallel_transitions_get_behaviour (self->parallel, leaf->model);
  if (self->native && !self->reports_statements)
    return imm_native_get_behaviour (self->native, leaf->model);
  return imm_vm_get_behaviour (self->vm, leaf->model);
}

ImmEngine
imm_run_get_engine (const ImmRun *self)
{
  if (self->native ? !self->reports_statements
                   : self->has_native_spaces || self->engine == IMM_ENGINE_NATIVE)
    return IMM_ENGINE_NATIVE;
  return IMM_ENGINE_INTERPRET;
}

gint64
imm_run_get_time_spent (const ImmRun *self)
{
  return self->time_spent;
}

const char *
imm_run_get_engine_note (const ImmRun *self)
{
  return self->engine_note;
}

void
imm_run_set_statement_hook (ImmRun *self, ImmStatementHook hook, gpointer data)
{
  gboolean was_reporting = self->reports_statements;

  if (hook && !self->spare_vm)
    self->spare_vm = imm_vm_new (self->program);
  imm_simulator_set_statement_hook (self->simulator, hook, data);
  self->reports_statements = hook != NULL;
  if ((self->native || self->parallel) && self->reports_statements != was_reporting)
    choose_behaviours (self);
}
