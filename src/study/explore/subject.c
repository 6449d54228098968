#include "study/explore/subject.h"

#include <glib/gi18n.h>

#define SUBJECT_OF(pointer, member)                                                                \
  ((ImmSubject *) ((char *) (pointer) -offsetof (ImmSubject, member)))

static const ImmModelCall *
get_call (const ImmSubject *self)
{
  return self->side == IMM_SIDE_OWN ? &self->property->study.root : &self->property->other;
}

static gboolean
tries_any_order (const ImmSubject *self)
{
  return self->side == IMM_SIDE_OWN && self->property->any_order;
}

/* Whether this choice is for the branches to make. */
static gboolean
may_branch (ImmSubject *self)
{
  if (self->mode == IMM_PLAY_BRANCHING && imm_branches_count (self->branches) == IMM_MOST_CHOICES)
    self->mode = IMM_PLAY_TOO_LONG;
  self->n_unbranched += self->mode != IMM_PLAY_BRANCHING;
  return self->mode == IMM_PLAY_BRANCHING && self->step->kind == IMM_STEP_FINE;
}

static void
refuse_draw (ImmSubject *self, const ImmDraw *draw)
{
  g_autofree char *text = g_strdelimit (imm_span_copy_text (draw->span), "\n", ' ');

  imm_step_stop (self->step, IMM_STEP_UNKNOWN, draw->span,
                 draw->is_finite
                     ? _ ("“%s” has too many outcomes to try.")
                     : _ ("“%s” is a continuous or unbounded draw, so its outcomes cannot all be "
                          "tried. Those of bernoulli, randint and weighted can."),
                 text);
}

static ImmDrawDecision
choose_outcome (ImmChooser *chooser, ImmOccasion occasion, const ImmInstance *leaf,
                const ImmDraw *draw, ImmValue *outcome)
{
  ImmSubject *self = SUBJECT_OF (chooser, chooser);

  if (!draw->is_finite || (guint64) draw->high - (guint64) draw->low >= self->most_outcomes)
    refuse_draw (self, draw);
  if (may_branch (self))
    outcome->integer = imm_branches_choose (self->branches, draw, FALSE);
  if (self->step->happenings && self->n_unbranched < IMM_MOST_CHOICES) {
    ImmHappening happening = { IMM_HAPPENING_DRAW,
                               self->side,
                               occasion.time,
                               imm_instance_describe (leaf),
                               imm_value_format (draw->type, *outcome, IMM_SPELL_SOURCE),
                               draw->span,
                               draw->type,
                               *outcome,
                               FALSE };

    g_array_append_val (self->step->happenings, happening);
  }
  return IMM_DRAW_DECIDED;
}

static int
choose_winner (ImmChooser *chooser, ImmOccasion occasion, const guint32 *leaves, guint n_leaves)
{
  ImmSubject *self = SUBJECT_OF (chooser, chooser);
  int winner = 0;

  if (!tries_any_order (self))
    return -1;
  if (self->n_looping > 0)
    return g_array_index (self->winners, int,
                          self->winners->len - self->n_looping +
                              self->n_unbranched++ % self->n_looping);
  if (may_branch (self))
    winner = (int) imm_branches_choose (self->branches, &(ImmDraw){ .high = n_leaves - 1 }, TRUE);
  if (self->n_unbranched >= IMM_MOST_CHOICES)
    return winner;
  g_array_append_val (self->winners, winner);
  if (self->step->happenings) {
    ImmHappening happening = { IMM_HAPPENING_TIE, self->side, occasion.time,
                               .name = imm_instance_get_path (
                                   imm_tree_get_leaf (occasion.tree, leaves[winner])) };

    g_array_append_val (self->step->happenings, happening);
  }
  return winner;
}

static void
keep_output (ImmObserver *observer, ImmMoment moment, const ImmPortValue *output)
{
  ImmSubject *self = SUBJECT_OF (observer, observer);

  if (!self->keeps_outputs && !self->step->happenings)
    return;
  imm_value_ref (output->type, output->value);
  g_array_append_vals (self->outputs, output, 1);
}

static void
clear_output (ImmPortValue *output)
{
  imm_value_unref (output->type, output->value);
}

static void
begin_play (ImmSubject *self)
{
  self->mode = IMM_PLAY_BRANCHING;
  self->n_unbranched = self->n_looping = 0;
  if (self->winners->len > 0)
    g_array_set_size (self->winners, 0);
  if (self->outputs->len > 0)
    g_array_set_size (self->outputs, 0);
}

/* What becomes of a play that has not failed. */
static gboolean
end_play (ImmSubject *self)
{
  if (self->mode == IMM_PLAY_TOO_LONG)
    imm_step_stop (self->step, IMM_STEP_CUT_SHORT, self->property->study.node->name_span,
                   _ ("One instant has more than %d draws and ties."), IMM_MOST_CHOICES);
  else if (self->mode == IMM_PLAY_LOOPING && self->step->kind == IMM_STEP_FINE)
    self->step->kind = IMM_STEP_REDUNDANT;
  return self->step->kind == IMM_STEP_FINE;
}

static gboolean
fail (ImmSubject *self, const ImmDiagnostics *diagnostics)
{
  self->step->side = self->side;
  return imm_step_fail (self->step, diagnostics);
}

static gboolean
can_explore (ImmSubject *self)
{
  const ImmTree *tree = imm_run_get_tree (self->run);

  for (guint id = 0; id < imm_tree_count_instances (tree); id++)
    if (imm_tree_get_instance (tree, id)->model->kind == IMM_MODEL_SPACE)
      return imm_step_stop (self->step, IMM_STEP_CUT_SHORT, get_call (self)->node->span,
                            _ ("A model with a cell space cannot be explored."));
  return !imm_vm_get_runtime (imm_run_get_vm (self->run))->has_drawn_unasked ||
         imm_step_stop (self->step, IMM_STEP_CUT_SHORT, get_call (self)->node->span,
                        _ ("A number is drawn while the model is built, and only the draws of a "
                           "run can be tried. Draw it in “init”."));
}

gboolean
imm_subject_start (ImmSubject *self, const ImmProgram *program, const ImmRunOptions *options)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmRunOptions own = *options;

  if (!self->outputs) {
    self->chooser = (ImmChooser){ choose_outcome, choose_winner };
    self->observer.root_output = keep_output;
    self->outputs = g_array_new (FALSE, FALSE, sizeof (ImmPortValue));
    g_array_set_clear_func (self->outputs, (GDestroyNotify) clear_output);
    self->winners = g_array_new (FALSE, FALSE, sizeof (int));
    self->scratch = g_string_new (NULL);
  }
  begin_play (self);
  g_clear_pointer (&self->run, imm_run_free);
  own.chooser = &self->chooser;
  own.build.call = get_call (self);
  if (self->side == IMM_SIDE_OWN) {
    own.build.chosen = self->property->study.choices;
    own.build.n_chosen = self->property->study.n_choices;
  }
  self->run = imm_run_new (program, &own, diagnostics, NULL);
  if (!self->run)
    return fail (self, diagnostics);
  if (!can_explore (self))
    return FALSE;
  self->simulator = imm_run_get_simulator (self->run);
  imm_simulator_add_observer (self->simulator, &self->observer);
  if (!self->code)
    self->code =
        imm_model_code_new (imm_run_get_tree (self->run), self->values, !tries_any_order (self));
  return end_play (self);
}

void
imm_subject_clear (ImmSubject *self)
{
  g_clear_pointer (&self->outputs, g_array_unref);
  g_clear_pointer (&self->winners, g_array_unref);
  g_clear_pointer (&self->code, imm_model_code_free);
  g_clear_pointer (&self->run, imm_run_free);
  if (self->scratch)
    g_string_free (self->scratch, TRUE);
}

static void
visit_state (ImmSubject *self, guint n_outer)
{
  GString *state = g_string_truncate (self->scratch, 0);
  GArray *happenings = self->step->happenings;
  guint n_inputs, n_delivered;
  ImmVisit visit;

  imm_simulator_get_inputs (self->simulator, &n_inputs, &n_delivered);
  imm_code_put_number (state, 2 * n_delivered + self->side);
  imm_model_code_put (self->code, state, self->simulator);
  if (self->claims)
    imm_claims_put (self->claims, state, imm_simulator_get_moment (self->simulator).time);
  imm_code_put_number (state, self->keeps_outputs ? self->outputs->len : 0);
  for (guint i = 0; self->keeps_outputs && i < self->outputs->len; i++) {
    const ImmPortValue *output = &g_array_index (self->outputs, ImmPortValue, i);

    imm_code_put_number (state, output->port);
    imm_code_put_value (self->values, state, output->type, output->value);
  }
  if (self->values->has_overflowed)
    return;
  visit = imm_branches_visit (self->branches, state, n_outer, &self->n_looping);
  if (visit == IMM_VISIT_KNOWN)
    self->step->kind = IMM_STEP_REDUNDANT;
  else if (visit == IMM_VISIT_LOOP)
    self->mode = IMM_PLAY_LOOPING;
  if (self->n_looping > 0 && happenings)
    g_array_index (happenings, ImmHappening, happenings->len - self->n_looping).starts_loop = TRUE;
}

char *
imm_port_value_spell (const ImmPortValue *self)
{
  return self->type->kind == IMM_TYPE_NONE
             ? NULL
             : imm_value_format (self->type, self->value, IMM_SPELL_SOURCE);
}

static const char *
name_port (const ImmPortValue *output)
{
  return imm_instance_get_output (output->instance, output->port)->name;
}

static void
record_outputs (ImmSubject *self, ImmTime time)
{
  for (guint i = 0; i < self->outputs->len; i++) {
    const ImmPortValue *output = &g_array_index (self->outputs, ImmPortValue, i);
    ImmHappening happening = { IMM_HAPPENING_OUTPUT, self->side, time,
                               g_strdup (name_port (output)),
                               .value = imm_port_value_spell (output) };

    g_array_append_val (self->step->happenings, happening);
  }
}

gboolean
imm_subject_play (ImmSubject *self, ImmTime time)
{
  guint n_outer = imm_branches_count (self->branches), n_made = n_outer;
  ImmStop stop;

  begin_play (self);
  while ((stop = imm_simulator_run (self->simulator, time, 1)) == IMM_STOP_CYCLES &&
         self->step->kind == IMM_STEP_FINE) {
    guint n_before = n_made;

    n_made = imm_branches_count (self->branches);
    /* Ways can meet or go round only from the second cycle with a choice on. */
    if (n_before > n_outer && n_made > n_before && self->mode == IMM_PLAY_BRANCHING &&
        imm_branches_are_new (self->branches))
      visit_state (self, n_outer);
    if (self->step->kind != IMM_STEP_FINE)
      return FALSE;
  }
  if (stop >= IMM_STOP_PAUSED) {
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

    imm_run_report_error (self->run, diagnostics);
    return fail (self, diagnostics);
  }
  if (self->step->happenings)
    record_outputs (self, time);
  return end_play (self);
}

static gboolean
is_same_output (const ImmPortValue *a, const ImmPortValue *b)
{
  return g_str_equal (name_port (a), name_port (b)) &&
         (a->type->kind == IMM_TYPE_NONE || imm_value_equal (a->type, a->value, b->value));
}

/* "out(1), out(2)", of those on that port. */
static char *
spell_sent (const ImmSubject *self, const char *port)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < self->outputs->len; i++) {
    const ImmPortValue *output = &g_array_index (self->outputs, ImmPortValue, i);
    g_autofree char *value = imm_port_value_spell (output);
    g_autofree char *message =
        imm_happening_spell_message (&(ImmHappening){ .name = (char *) port, .value = value });

    if (g_str_equal (name_port (output), port))
      g_string_append_printf (text, "%s%s", text->len > 0 ? ", " : "", message);
  }
  if (text->len == 0)
    g_string_printf (text, _ ("nothing on “%s”"), port);
  return g_string_free (text, FALSE);
}

static gboolean
report_difference (const ImmSubject *self, const ImmSubject *other, ImmTime time, const char *port)
{
  g_autofree char *when = imm_time_format (time, self->values->resolution);
  g_autofree char *own_model = imm_span_copy_text (get_call (self)->node->span);
  g_autofree char *other_model = imm_span_copy_text (get_call (other)->node->span);
  g_autofree char *own_sent = spell_sent (self, port), *other_sent = spell_sent (other, port);

  for (guint i = 0; i < self->property->n_claims; i++)
    if (self->property->claims[i].kind == IMM_CLAIM_SAME_AS)
      self->step->claim = &self->property->claims[i];
  self->step->port = port;
  return imm_step_stop (self->step, IMM_STEP_FAILS, self->step->claim->node->span,
                        _ ("At time %s, %s sends %s, but %s sends %s."), when, own_model, own_sent,
                        other_model, other_sent);
}

/* Moves each of the other's outputs to the place of its match. */
gboolean
imm_subject_compare (const ImmSubject *self, const ImmSubject *other, ImmTime time)
{
  ImmPortValue *theirs = (ImmPortValue *) other->outputs->data;

  for (guint i = 0; i < self->outputs->len; i++) {
    const ImmPortValue *output = &g_array_index (self->outputs, ImmPortValue, i);
    ImmPortValue match;
    guint k = i;

    while (k < other->outputs->len && !is_same_output (output, &theirs[k]))
      k++;
    if (k == other->outputs->len)
      return report_difference (self, other, time, name_port (output));
    match = theirs[k];
    theirs[k] = theirs[i];
    theirs[i] = match;
  }
  return other->outputs->len == self->outputs->len ||
         report_difference (self, other, time, name_port (&theirs[self->outputs->len]));
}
