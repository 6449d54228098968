/* Reading every cell after every micro-step would take far longer than an event-driven run. So the
 * cells that the modular form has just run are compared at once, and all cells only as often as the
 * work done pays for. If that finds something, the runs are repeated to pin down when it began. */
#include "run/verify.h"

#include <glib/gi18n.h>

#include "cells/box.h"

#define PROGRESS_MICROSECONDS 100000
#define LARGEST_DEFAULT_BLOCK 32
/* How many cells may be read for each transition that was made. */
#define READS_PER_TRANSITION 16
#define LONGEST_VALUE 200

typedef struct {
  guint space;
  gint64 place[3];
} Touch;

typedef struct {
  ImmObserver observer;
  ImmRun *run;
  ImmSimulator *simulator;
  ImmSnapshot *start;
  GPtrArray *spaces; /* ImmInstance, in the same order for all */
  GString *outputs;  /* of the spaces, in this cycle */
  GArray *touches;   /* Touch, in this cycle */
  gint64 microseconds;
} Contestant;

typedef struct {
  ImmVerification *result;
  const ImmVerifyOptions *options;
  Contestant *contestants;
  guint n;
  gint64 n_cells;
  guint64 last_full_cycle; /* after which all cells were the same */
  guint64 thorough_from;   /* the cycle from which every cell is compared every time */
} Contest;

static const ImmCellReader *
get_reader (const Contestant *self, guint space)
{
  return imm_run_get_space (self->run, g_ptr_array_index (self->spaces, space));
}

/* The space that a leaf is, or is a part of. */
static const ImmInstance *
find_space (const Contestant *self, const ImmInstance *leaf)
{
  const ImmInstance *parent = imm_instance_get_parent (leaf);

  if (parent != NULL && imm_run_get_space (self->run, parent) != NULL)
    return parent;
  return imm_run_get_space (self->run, leaf) != NULL ? leaf : NULL;
}

static void
note_send (ImmObserver *observer, const ImmPortValue *sent)
{
  Contestant *self = (Contestant *) observer;
  const ImmInstance *space = sent->is_input ? NULL : find_space (self, sent->instance);

  if (space != NULL && sent->port < space->model->n_outputs) {
    g_autofree char *name = imm_instance_describe (space);

    g_string_append_printf (self->outputs, "%s%s.%s ", self->outputs->len > 0 ? ", " : "", name,
                            space->model->outputs[sent->port].name);
    imm_value_append (self->outputs, sent->type, sent->value, IMM_SPELL_SOURCE);
  }
}

static void
note_transition (ImmObserver *observer, const ImmTransition *transition)
{
  Contestant *self = (Contestant *) observer;
  const ImmInstance *space = find_space (self, transition->instance);
  const ImmCellSpace *cells = space != NULL ? imm_run_get_space (self->run, space)->space : NULL;
  ImmCellBox box;
  Touch touch;

  if (cells == NULL || imm_cell_space_get_form (cells) != IMM_CELL_FORM_MODULAR ||
      !g_ptr_array_find (self->spaces, space, &touch.space))
    return;
  box = imm_cell_space_get_part_box (
      cells, space == transition->instance ? 0 : imm_instance_get_member (transition->instance));
  memcpy (touch.place, box.start, sizeof touch.place);
  g_array_append_val (self->touches, touch);
}

static void
contestant_init (Contestant *self, ImmRun *run, const ImmRun *pattern)
{
  const ImmTree *tree = imm_run_get_tree (pattern);

  *self = (Contestant){
    .observer = { .send = note_send, .after_transition = note_transition },
    .run = run,
    .simulator = imm_run_get_simulator (run),
    .spaces = g_ptr_array_new (),
    .outputs = g_string_new (NULL),
    .touches = g_array_new (FALSE, FALSE, sizeof (Touch)),
  };
  for (guint id = 0; id < imm_tree_count_instances (tree); id++) {
    const ImmInstance *instance = imm_tree_get_instance (tree, id);

    if (imm_run_get_space (pattern, instance) != NULL) {
      g_autofree char *path = imm_instance_get_path (instance);

      g_ptr_array_add (self->spaces, (gpointer) imm_instance_find (
                                         imm_tree_get_root (imm_run_get_tree (run)), path));
    }
  }
  self->start = imm_simulator_take_snapshot (self->simulator);
  imm_simulator_add_observer (self->simulator, &self->observer);
}

static void
contestant_clear (Contestant *self)
{
  imm_simulator_remove_observer (self->simulator, &self->observer);
  imm_snapshot_free (self->start);
  g_ptr_array_unref (self->spaces);
  g_string_free (self->outputs, TRUE);
  g_array_unref (self->touches);
}

static char *
spell_time (const Contest *self)
{
  return imm_time_format (self->result->moment.time,
                          imm_run_get_program (self->contestants[0].run)->resolution);
}

/* Always FALSE. */
static gboolean
report_difference (Contest *self, const char *what)
{
  ImmVerification *result = self->result;
  g_autofree char *time = spell_time (self);

  result->verdict = IMM_VERDICT_DIFFERENT;
  if (result->moment.step < 0)
    result->summary = g_strdup_printf (_ ("The forms differ from the start, in %s."), what);
  else
    result->summary =
        g_strdup_printf (_ ("The forms first differ at time %s, micro-step %lld, in %s."), time,
                         (long long) result->moment.step, what);
  return FALSE;
}

static gboolean
report_cell (Contest *self, guint space, int v, const gint64 place[3])
{
  const ImmInstance *instance = g_ptr_array_index (self->contestants[0].spaces, space);
  const ImmVariable *variable = &instance->model->variables[v];
  g_autofree char *name = imm_instance_describe (instance);
  g_autofree char *cell =
      imm_cell_space_spell_place (get_reader (&self->contestants[0], space)->space, place);
  g_autofree char *what =
      g_strdup_printf (_ ("“%s” of cell %s of “%s”"), variable->name, cell, name);

  self->result->space = imm_instance_get_path (instance);
  self->result->variable = g_strdup (variable->name);
  memcpy (self->result->place, place, sizeof self->result->place);
  for (guint i = 0; i < self->n; i++) {
    GString *value = g_string_new (NULL);

    imm_value_append_limited (
        value, variable->type,
        imm_cell_reader_get (get_reader (&self->contestants[i], space), v, place), IMM_SPELL_SOURCE,
        LONGEST_VALUE);
    self->result->forms[i].value = g_string_free (value, FALSE);
  }
  return report_difference (self, what);
}

/* The rank in the box of the first cell that differs before `end`, or else `end`. */
static gint64
find_difference (const Contest *self, guint space, int v, const ImmCellBox *box, gint64 end)
{
  const ImmCellReader *first = get_reader (&self->contestants[0], space);
  const ImmType *type = imm_cell_space_get_model (first->space)->variables[v].type;
  g_autofree ImmValue *expected = g_new (ImmValue, 2 * imm_box_count (box));
  ImmValue *actual = expected + imm_box_count (box);

  imm_cell_reader_read (first, v, box, expected);
  for (guint i = 1; i < self->n; i++) {
    imm_cell_reader_read (get_reader (&self->contestants[i], space), v, box, actual);
    for (gint64 rank = 0; rank < end; rank++)
      if (expected[rank].integer != actual[rank].integer &&
          !imm_value_equal (type, expected[rank], actual[rank]))
        end = rank;
  }
  return end;
}

static gboolean
compare_box (Contest *self, guint space, const ImmCellBox *box)
{
  const ImmInstance *instance = g_ptr_array_index (self->contestants[0].spaces, space);
  gint64 rank = imm_box_count (box), place[3];
  int culprit = -1;

  for (int v = 0; v < (int) instance->model->n_variables; v++) {
    gint64 found = find_difference (self, space, v, box, rank);

    culprit = found < rank ? v : culprit;
    rank = found;
  }
  if (culprit < 0)
    return TRUE;
  for (int axis = 0; axis < 3; axis++) {
    place[axis] = box->start[axis] + rank % imm_box_extent (box, axis);
    rank /= imm_box_extent (box, axis);
  }
  return report_cell (self, space, culprit, place);
}

static ImmCellBox
get_whole (const Contest *self, guint space)
{
  const gint64 *size = imm_cell_space_get_size (get_reader (&self->contestants[0], space)->space);

  return (ImmCellBox){ .end = { size[0], size[1], size[2] } };
}

static gboolean
compare_all_cells (Contest *self)
{
  for (guint space = 0; space < self->contestants[0].spaces->len; space++) {
    ImmCellBox whole = get_whole (self, space);

    if (!compare_box (self, space, &whole))
      return FALSE;
  }
  self->last_full_cycle = self->result->n_cycles;
  return TRUE;
}

static gboolean
compare_touched_cells (Contest *self)
{
  for (guint i = 0; i < self->n; i++)
    for (guint j = 0; j < self->contestants[i].touches->len; j++) {
      const Touch *touch = &g_array_index (self->contestants[i].touches, Touch, j);
      ImmCellBox cell = imm_box_of_cell (touch->place);

      if (!compare_box (self, touch->space, &cell))
        return FALSE;
    }
  return TRUE;
}

static gboolean
compare_outputs (Contest *self)
{
  guint n_same = 1;

  while (n_same < self->n &&
         g_string_equal (self->contestants[n_same].outputs, self->contestants[0].outputs))
    n_same++;
  if (n_same == self->n)
    return TRUE;
  for (guint i = 0; i < self->n; i++) {
    const GString *outputs = self->contestants[i].outputs;

    self->result->forms[i].value = g_strdup (outputs->len > 0 ? outputs->str : _ ("nothing"));
  }
  return report_difference (self, _ ("what they send"));
}

static gboolean
compare_errors (Contest *self)
{
  guint n_failed = 0;

  for (guint i = 0; i < self->n; i++)
    n_failed += imm_simulator_get_error (self->contestants[i].simulator) != NULL;
  if (n_failed == self->n)
    self->result->verdict = IMM_VERDICT_ERROR;
  if (n_failed == 0 || n_failed == self->n)
    return n_failed == 0;
  for (guint i = 0; i < self->n; i++) {
    const ImmRunError *error = imm_simulator_get_error (self->contestants[i].simulator);

    self->result->forms[i].value = g_strdup (error != NULL ? error->message : _ ("no error"));
  }
  return report_difference (self, _ ("a run-time error"));
}

static gboolean
is_before (ImmMoment a, ImmMoment b)
{
  return a.time < b.time || (a.time == b.time && a.step < b.step);
}

static ImmMoment
find_next_moment (const Contest *self)
{
  ImmMoment earliest = { IMM_TIME_NEVER, 0 };

  for (guint i = 0; i < self->n; i++) {
    ImmMoment next = imm_simulator_peek (self->contestants[i].simulator);

    earliest = is_before (next, earliest) ? next : earliest;
  }
  return earliest;
}

/* A form may sit a moment out, since one can have a step in which nothing changes that another
 * sleeps through. Gives the number of transitions that were seen, or -1 if cancelled. */
static gint64
run_cycle (Contest *self, ImmMoment moment)
{
  gint64 work = 1;

  for (Contestant *each = self->contestants; each < self->contestants + self->n; each++) {
    gint64 started = g_get_monotonic_time ();
    ImmStop stop = IMM_STOP_CYCLES;

    g_string_truncate (each->outputs, 0);
    g_array_set_size (each->touches, 0);
    if (!is_before (moment, imm_simulator_peek (each->simulator)))
      stop = imm_run_advance (each->run, IMM_TIME_NEVER, 1);
    if (stop == IMM_STOP_PAUSED || stop == IMM_STOP_CANCELLED)
      return -1;
    each->microseconds += g_get_monotonic_time () - started;
    work += each->touches->len;
  }
  self->result->moment = moment;
  self->result->n_cycles++;
  return work;
}

static void
race (Contest *self)
{
  ImmVerification *result = self->result;
  gint64 credit = 0, next_progress = 0;
  ImmMoment next;

  if (!compare_all_cells (self))
    return;
  while ((next = find_next_moment (self)).time != IMM_TIME_NEVER &&
         next.time <= self->options->until) {
    gint64 work = run_cycle (self, next);

    if (work < 0) {
      result->verdict = IMM_VERDICT_CANCELLED;
      return;
    }
    credit += work * READS_PER_TRANSITION;
    if (!compare_errors (self) || !compare_outputs (self))
      return;
    if (credit >= self->n_cells || result->n_cycles >= self->thorough_from) {
      credit = 0;
      if (!compare_all_cells (self))
        return;
    } else if (!compare_touched_cells (self)) {
      return;
    }
    if (self->options->progress != NULL && g_get_monotonic_time () >= next_progress) {
      self->options->progress (next.time, self->options->data);
      next_progress = g_get_monotonic_time () + PROGRESS_MICROSECONDS;
    }
  }
  compare_all_cells (self);
}

static void
clear_findings (ImmVerification *self)
{
  for (guint i = 0; i < self->n_forms; i++)
    g_clear_pointer (&self->forms[i].value, g_free);
  g_clear_pointer (&self->summary, g_free);
  g_clear_pointer (&self->space, g_free);
  g_clear_pointer (&self->variable, g_free);
  self->verdict = IMM_VERDICT_SAME;
  self->moment = (ImmMoment){ 0, -1 };
  self->n_cycles = 0;
}

static void
race_again_thoroughly (Contest *self)
{
  self->thorough_from = self->last_full_cycle;
  clear_findings (self->result);
  for (Contestant *each = self->contestants; each < self->contestants + self->n; each++) {
    imm_simulator_restore (each->simulator, each->start);
    each->microseconds = 0;
  }
  race (self);
}

static char *
name_form (const ImmCellSpace *space)
{
  ImmCellBox part = imm_cell_space_get_part_box (space, 0);

  if (imm_cell_space_get_form (space) == IMM_CELL_FORM_BLOCKS)
    return g_strdup_printf (_ ("blocks of %lld × %lld"), (long long) part.end[0],
                            (long long) part.end[1]);
  return g_strdup (imm_cell_space_get_form (space) == IMM_CELL_FORM_FAST ? _ ("fast")
                                                                         : _ ("modular"));
}

static void
report_work (const Contestant *self, ImmFormReport *form)
{
  ImmStatistics statistics = imm_simulator_get_statistics (self->simulator);

  form->name = self->spaces->len > 0 ? name_form (get_reader (self, 0)->space) : g_strdup ("");
  form->engine = imm_run_get_engine (self->run);
  form->atomics = imm_tree_count_leaves (imm_run_get_tree (self->run));
  form->transitions = imm_statistics_count_transitions (&statistics);
  form->messages = statistics.messages;
  form->seconds = (double) self->microseconds / G_USEC_PER_SEC;
  for (guint space = 0; space < self->spaces->len; space++)
    form->evaluations += imm_cell_reader_count_evaluations (get_reader (self, space));
}

static char *
sum_up (const Contest *self)
{
  g_autofree char *time = spell_time (self);
  gulong n_cycles = self->result->n_cycles;

  if (self->result->verdict == IMM_VERDICT_ERROR)
    return g_strdup_printf (_ ("The forms agree until they all stop at an error at time %s."),
                            time);
  if (self->result->verdict == IMM_VERDICT_CANCELLED)
    return g_strdup_printf (_ ("Stopped at time %s. The forms had not differed by then."), time);
  return g_strdup_printf (ngettext ("The forms agree, in %lu micro-step up to time %s.",
                                    "The forms agree, in all %lu micro-steps up to time %s.",
                                    n_cycles),
                          n_cycles, time);
}

ImmVerification *
imm_verify_runs (ImmRun *const *runs, guint n_runs, const ImmVerifyOptions *options,
                 ImmDiagnostics *diagnostics)
{
  ImmVerification *result = g_new0 (ImmVerification, 1);
  g_autofree Contestant *contestants = g_new (Contestant, n_runs);
  Contest self = { result, options, contestants, n_runs, .thorough_from = G_MAXUINT64 };

  result->forms = g_new0 (ImmFormReport, n_runs);
  result->n_forms = n_runs;
  clear_findings (result);
  for (guint i = 0; i < n_runs; i++)
    contestant_init (&contestants[i], runs[i], runs[n_runs - 1]);
  for (guint space = 0; space < contestants[0].spaces->len; space++) {
    ImmCellBox whole = get_whole (&self, space);

    self.n_cells += imm_box_count (&whole);
  }

  race (&self);
  if (result->verdict == IMM_VERDICT_DIFFERENT && result->n_cycles > self.last_full_cycle + 1)
    race_again_thoroughly (&self);
  if (result->verdict == IMM_VERDICT_ERROR)
    imm_run_report_error (runs[n_runs - 1], diagnostics);
  if (result->summary == NULL)
    result->summary = sum_up (&self);

  for (guint i = 0; i < n_runs; i++) {
    report_work (&contestants[i], &result->forms[i]);
    contestant_clear (&contestants[i]);
  }
  return result;
}

void
imm_verification_free (ImmVerification *self)
{
  clear_findings (self);
  for (guint i = 0; i < self->n_forms; i++)
    g_free (self->forms[i].name);
  g_free (self->forms);
  g_free (self);
}

static ImmRun *
start (const ImmProgram *program, ImmRunOptions run_options, ImmCellForm form, const char *input,
       ImmDiagnostics *diagnostics, ImmFailure *failure)
{
  g_autoptr (ImmRun) run = NULL;

  run_options.form = form;
  run_options.formalism = IMM_FORMALISM_PARALLEL;
  run = imm_run_new (program, &run_options, diagnostics, failure);
  if (run == NULL || (input != NULL && !imm_run_load_inputs (run, input, diagnostics)))
    return NULL;
  return g_steal_pointer (&run);
}

/* Three blocks each way, so that one has blocks all around it. FALSE if there is no space. */
static gboolean
choose_blocks (const ImmRun *run, ImmRunOptions *options)
{
  const ImmTree *tree = imm_run_get_tree (run);

  for (guint id = 0; id < imm_tree_count_instances (tree); id++) {
    const ImmCellReader *reader = imm_run_get_space (run, imm_tree_get_instance (tree, id));

    if (reader == NULL)
      continue;
    for (int axis = 0; axis < 2 && options->form != IMM_CELL_FORM_BLOCKS; axis++)
      options->block[axis] =
          MIN ((imm_cell_space_get_size (reader->space)[axis] + 2) / 3, LARGEST_DEFAULT_BLOCK);
    return TRUE;
  }
  return FALSE;
}

ImmVerification *
imm_verify (const ImmProgram *program, const ImmRunOptions *run_options,
            const ImmVerifyOptions *options, ImmDiagnostics *diagnostics, ImmFailure *failure)
{
  ImmRunOptions shared = *run_options;
  g_autoptr (ImmRun) fast = NULL, blocks = NULL, modular = NULL;

  if (failure != NULL)
    *failure = IMM_FAILURE_MODEL;
  fast = start (program, shared, IMM_CELL_FORM_FAST, options->input, diagnostics, failure);
  if (fast == NULL)
    return NULL;
  if (!choose_blocks (fast, &shared)) {
    const ImmModel *root = imm_tree_get_root (imm_run_get_tree (fast))->model;

    imm_diagnostics_error (diagnostics, root->node->span, _ ("“%s” has no cell space to verify."),
                           root->name);
    return NULL;
  }
  modular = start (program, shared, IMM_CELL_FORM_MODULAR, options->input, diagnostics, failure);
  if (modular != NULL)
    blocks = start (program, shared, IMM_CELL_FORM_BLOCKS, options->input, diagnostics, failure);
  if (blocks == NULL)
    return NULL;
  return imm_verify_runs ((ImmRun *[]){ modular, blocks, fast }, 3, options, diagnostics);
}
