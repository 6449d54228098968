#include "study/explore/stepper.h"

#include <glib/gi18n.h>

#include "study/explore/subject.h"
#include "study/testing/expectations.h"

#define STEPS_PER_STATE 50
#define FEWEST_STEPS 1000000
/* A list that only ever grows would take minutes to fill the memory, as each state has all of it.
 * So one state may outgrow the first by this part of the limit, and at least of the default one. */
#define GROWTH_SHARE 100000

typedef struct {
  const ImmTestClause *clause;
  ImmPortValue sent;
  guint ports[IMM_N_SIDES];
} OfferedValue;

typedef struct {
  ImmTime period;
  guint first; /* in ImmStepper.offered */
  guint count;
} Offer;

struct ImmStepper {
  const ImmProgram *program;
  const ImmProperty *property;
  ImmRunOptions options;
  ImmVm *vm;
  ImmValueCode values;
  ImmBranches *branches;
  ImmClaims *claims;
  ImmSubject sides[IMM_N_SIDES];
  guint n_sides;
  GArray *offers;  /* Offer */
  GArray *offered; /* OfferedValue */
  ImmTime until;
  gboolean reads_now;
  GString *start; /* the state before time 0, if the models draw nothing on the way to it */
  gsize first_length;

  const guint8 *state;
  ImmTime reached;
  ImmTime instant;
  gboolean is_first_play;
  ImmStep step;
};

guint64
imm_limits_count_steps (const ImmLimits *limits)
{
  return MAX ((guint64) MIN (limits->states, G_MAXUINT32) * STEPS_PER_STATE, FEWEST_STEPS);
}

static void
clear_offered (OfferedValue *offered)
{
  imm_value_unref (offered->sent.type, offered->sent.value);
}

ImmStepper *
imm_stepper_new (const ImmProgram *program, const ImmProperty *property,
                 const ImmExploreOptions *options)
{
  ImmStepper *self = g_new0 (ImmStepper, 1);
  const ImmLimits *limits = options->limits ? options->limits : &imm_default_limits;

  self->program = program;
  self->property = property;
  self->options = (ImmRunOptions) IMM_RUN_OPTIONS_INIT;
  self->options.formalism = options->formalism;
  self->options.build.limits = limits;
  self->options.build.cancelled = options->cancelled;
  self->vm = imm_vm_new (program);
  self->values = (ImmValueCode){ program->resolution, g_ptr_array_new (),
                                 (gsize) MIN (limits->memory, G_MAXINT32) / 8, FALSE };
  self->branches = imm_branches_new ();
  self->n_sides = property->other.model ? 2 : 1;
  for (ImmSide side = 0; side < self->n_sides; side++)
    self->sides[side] = (ImmSubject){ side,
                                      property,
                                      &self->values,
                                      self->branches,
                                      &self->step,
                                      .most_outcomes = imm_limits_count_steps (limits),
                                      .keeps_outputs = self->n_sides > 1 };
  self->offers = g_array_new (FALSE, FALSE, sizeof (Offer));
  self->offered = g_array_new (FALSE, FALSE, sizeof (OfferedValue));
  g_array_set_clear_func (self->offered, (GDestroyNotify) clear_offered);
  self->until = IMM_TIME_NEVER;
  self->step.state = g_string_new (NULL);
  return self;
}

void
imm_stepper_free (ImmStepper *self)
{
  g_clear_pointer (&self->claims, imm_claims_free);
  for (ImmSide side = 0; side < self->n_sides; side++)
    imm_subject_clear (&self->sides[side]);
  g_array_unref (self->offered);
  g_array_unref (self->offers);
  imm_branches_free (self->branches);
  g_ptr_array_unref (self->values.record_types);
  imm_vm_free (self->vm);
  if (self->start)
    g_string_free (self->start, TRUE);
  g_string_free (self->step.state, TRUE);
  g_clear_pointer (&self->step.happenings, g_array_unref);
  g_free (self->step.reason);
  g_free (self);
}

static const ImmInstance *
get_root (const ImmStepper *self, ImmSide side)
{
  return imm_tree_get_root (imm_run_get_tree (self->sides[side].run));
}

static gboolean
read_offered (ImmStepper *self, const ImmTestClause *clause, ImmDiagnostics *diagnostics)
{
  OfferedValue offered = { .clause = clause };

  for (ImmSide side = 0; side < self->n_sides; side++) {
    ImmPortRange ports;

    if (!imm_test_find_ports (get_root (self, side), clause->port, TRUE, clause->node->span, &ports,
                              diagnostics))
      return FALSE;
    offered.ports[side] = ports.first;
    offered.sent.type = imm_instance_get_input (get_root (self, side), ports.first)->type;
  }
  if (clause->value &&
      !imm_vm_evaluate (self->vm, clause->value, NULL, &offered.sent.value, diagnostics))
    return FALSE;
  g_array_append_val (self->offered, offered);
  return TRUE;
}

static gboolean
read_offer (ImmStepper *self, const ImmInputOffer *line, ImmDiagnostics *diagnostics)
{
  Offer offer = { 0, self->offered->len, line->n_values };

  if (!imm_test_evaluate_time (self->program, self->vm, line->period, &offer.period, diagnostics))
    return FALSE;
  if (offer.period == 0 || self->offers->len == IMM_MOST_CHOICES / 2) {
    imm_diagnostics_error (diagnostics, line->period->span,
                           offer.period == 0 ? _ ("An offer’s period must be above 0.")
                                             : _ ("The property has too many offers."));
    return FALSE;
  }
  g_array_append_val (self->offers, offer);
  for (guint i = 0; i < line->n_values; i++)
    if (!read_offered (self, &line->values[i], diagnostics))
      return FALSE;
  return TRUE;
}

/* Works out the times and values in the property's lines, once the models are built. */
static gboolean
read_lines (ImmStepper *self)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  gboolean ok = imm_test_evaluate_time (self->program, self->vm, self->property->study.until,
                                        &self->until, diagnostics);

  g_array_set_size (self->offers, 0);
  g_array_set_size (self->offered, 0);
  for (guint i = 0; ok && i < self->property->n_offers; i++)
    ok = read_offer (self, &self->property->offers[i], diagnostics);
  if (!ok)
    imm_step_fail (&self->step, diagnostics);
  else
    self->claims =
        imm_claims_new (self->program, self->property, self->vm, &self->values, &self->step);
  /* A mistake in the property is no failure of the model, and no test could show it. */
  if (!self->claims)
    self->step.kind = IMM_STEP_CUT_SHORT;
  return self->claims != NULL;
}

static void
put_state (ImmStepper *self, GString *out, ImmTime now)
{
  g_string_truncate (out, 0);
  for (ImmSide side = 0; side < self->n_sides; side++)
    imm_model_code_put (self->sides[side].code, out, self->sides[side].simulator);
  imm_claims_put (self->claims, out, now);
  /* The rest is never read back: it only tells states apart. */
  if (self->reads_now)
    imm_code_put_duration (&self->values, out, now);
  for (guint i = 0; !self->reads_now && i < self->offers->len; i++)
    imm_code_put_duration (&self->values, out, now % g_array_index (self->offers, Offer, i).period);
}

static void
take_state (ImmStepper *self, const guint8 *cursor, ImmTime now)
{
  for (ImmSide side = 0; side < self->n_sides; side++)
    imm_model_code_take (self->sides[side].code, &cursor, self->sides[side].simulator, now);
  imm_claims_take (self->claims, &cursor, now);
}

static gboolean
start_models (ImmStepper *self)
{
  ImmSubject *own = &self->sides[IMM_SIDE_OWN];
  ImmContext context = { .resolution = self->program->resolution,
                         .limits = self->options.build.limits,
                         .cancelled = self->options.build.cancelled };

  if (self->claims)
    imm_claims_unbind (self->claims);
  for (ImmSide side = 0; side < self->n_sides; side++) {
    if (!imm_subject_start (&self->sides[side], self->program, &self->options))
      return FALSE;
    self->reads_now |= imm_model_code_reads_now (self->sides[side].code);
  }
  if ((!self->claims && !read_lines (self)) ||
      !imm_claims_bind (self->claims, own->run, own->code, &context, &self->step))
    return FALSE;
  self->reads_now |= imm_claims_read_now (self->claims);
  own->claims = self->claims;
  if (imm_branches_count (self->branches) == 0) {
    self->start = g_string_new (NULL);
    put_state (self, self->start, 0);
  }
  return TRUE;
}

static void
send_input (ImmStepper *self, const OfferedValue *offered)
{
  for (ImmSide side = 0; side < self->n_sides; side++)
    imm_simulator_schedule (self->sides[side].simulator, self->instant, get_root (self, side),
                            offered->ports[side],
                            imm_value_ref (offered->sent.type, offered->sent.value), NULL);
  if (self->step.happenings) {
    ImmHappening happening = { IMM_HAPPENING_INPUT, IMM_SIDE_OWN, self->instant,
                               g_strdup (offered->clause->port),
                               .value = imm_port_value_spell (&offered->sent) };

    g_array_append_val (self->step.happenings, happening);
  }
}

/* No input comes first, so that a failing run has few that it does not need. */
static void
choose_inputs (ImmStepper *self)
{
  for (guint i = 0; i < self->offers->len; i++) {
    const Offer *offer = &g_array_index (self->offers, Offer, i);
    gint64 chosen;

    if (self->instant % offer->period != 0)
      continue;
    if (imm_branches_count (self->branches) == IMM_MOST_CHOICES) {
      imm_step_stop (&self->step, IMM_STEP_CUT_SHORT, self->property->study.node->name_span,
                     _ ("One instant has more than %d draws and ties."), IMM_MOST_CHOICES);
      return;
    }
    chosen = imm_branches_choose (self->branches, &(ImmDraw){ .high = offer->count }, FALSE);
    if (chosen > 0)
      send_input (self, &g_array_index (self->offered, OfferedValue, offer->first + chosen - 1));
  }
}

static ImmTime
find_next_instant (const ImmStepper *self)
{
  ImmTime next = imm_claims_get_deadline (self->claims), now = self->instant;

  for (ImmSide side = 0; side < self->n_sides; side++)
    next = MIN (next, imm_simulator_peek (self->sides[side].simulator).time);
  for (guint i = 0; i < self->offers->len; i++) {
    ImmTime period = g_array_index (self->offers, Offer, i).period;

    next = MIN (next, imm_time_add (now - now % period, period));
  }
  return next <= self->until ? next : IMM_TIME_NEVER;
}

static void
check_size (ImmStepper *self)
{
  gint64 memory = MAX (self->options.build.limits->memory, imm_default_limits.memory);
  gsize length = self->step.state->len;

  if (!self->state)
    self->first_length = MAX (self->first_length, length);
  if (self->values.has_overflowed || length > self->first_length + (gsize) memory / GROWTH_SHARE)
    imm_step_stop (&self->step, IMM_STEP_CUT_SHORT, self->property->study.node->name_span,
                   _ ("The states grow too large for the limit “memory”. Look for a list that only "
                      "ever grows, or end the search with “until”."));
}

static void
judge (ImmStepper *self)
{
  const ImmSubject *own = &self->sides[IMM_SIDE_OWN];

  if (imm_claims_judge (self->claims, self->instant, &self->step) && self->n_sides > 1)
    imm_subject_compare (own, &self->sides[IMM_SIDE_OTHER], self->instant);
  if (self->step.kind != IMM_STEP_FINE)
    return;
  put_state (self, self->step.state, self->instant);
  self->step.next = find_next_instant (self);
  check_size (self);
}

static void
play (ImmStepper *self)
{
  if (self->state)
    take_state (self, self->state, self->reached);
  else if (self->start && !self->values.has_overflowed)
    take_state (self, (const guint8 *) self->start->str, 0);
  else if (self->start || !start_models (self))
    return;
  choose_inputs (self);
  for (ImmSide side = 0; side < self->n_sides; side++)
    if (!imm_subject_play (&self->sides[side], self->instant))
      return;
  judge (self);
}

void
imm_stepper_begin (ImmStepper *self, const guint8 *state, ImmTime reached, ImmTime instant)
{
  self->state = state;
  self->reached = reached;
  self->instant = instant;
  self->is_first_play = TRUE;
  imm_branches_reset (self->branches);
}

ImmStep *
imm_stepper_next (ImmStepper *self)
{
  ImmStep *step = &self->step;

  if (!self->is_first_play && !imm_branches_advance (self->branches))
    return NULL;
  self->is_first_play = FALSE;
  g_free (step->reason);
  *step = (ImmStep){ .state = step->state, .happenings = step->happenings };
  if (step->happenings)
    g_array_set_size (step->happenings, 0);
  play (self);
  if (self->values.has_overflowed)
    check_size (self);
  return step;
}

void
imm_stepper_record (ImmStepper *self)
{
  if (!self->step.happenings)
    self->step.happenings = imm_happenings_new ();
}

const ImmRun *
imm_stepper_get_run (const ImmStepper *self)
{
  return self->sides[IMM_SIDE_OWN].run;
}

const ImmClaims *
imm_stepper_get_claims (const ImmStepper *self)
{
  return self->claims;
}

gboolean
imm_stepper_reads_now (const ImmStepper *self)
{
  return self->reads_now;
}

guint64
imm_stepper_measure (const ImmStepper *self)
{
  return imm_branches_measure (self->branches);
}
