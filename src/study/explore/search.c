/* Instants are tried in order of time, as in Dijkstra's algorithm. So a state is first found at the
 * earliest time that it can be, the first failure is the earliest, and a state that is found again
 * later has nothing new to show before `until`. */
#include "study/explore/search.h"

#include <glib/gi18n.h>
#include <string.h>

#include "study/explore/frontier.h"
#include "study/explore/state-store.h"
#include "study/explore/stepper.h"

#define STEPS_BETWEEN_LOOKS 64
#define PROGRESS_INTERVAL (G_USEC_PER_SEC / 10)

typedef struct {
  const ImmExploreOptions *options;
  const ImmLimits *limits;
  ImmSearchObserver *observer;
  ImmExploration *result;
  ImmStepper *stepper;
  ImmStateStore *store;
  ImmFrontier *frontier;
  guint64 n_steps;
  gint64 start; /* these two by the monotonic clock */
  gint64 next_progress;
  /* The first instant that has a way which cannot be followed. A failure at a later one might not
   * be the earliest. */
  ImmTime horizon;
  guint32 last_fine; /* the state from which the failure is reached */
} Search;

static gboolean
is_cancelled (const Search *self)
{
  return self->options->cancelled && g_atomic_int_get (self->options->cancelled);
}

/* A failure replaces a doubt, and nothing else replaces anything. It takes the reason. */
static gboolean
conclude (Search *self, ImmVerdict verdict, ImmSpan span, char *reason)
{
  ImmExploration *result = self->result;

  if (result->verdict == IMM_VERDICT_FAILS || result->verdict == verdict) {
    g_free (reason);
    return FALSE;
  }
  g_free (result->reason);
  result->verdict = verdict;
  result->reason = reason;
  result->span = span;
  return TRUE;
}

static gboolean
give_up (Search *self, const char *why, ImmTime time)
{
  const ImmStudy *study = &self->result->property->study;
  g_autofree char *when = imm_time_format (time, self->result->program->resolution);
  g_autofree char *so_far = g_strdup_printf (_ ("Nothing goes wrong before time %s."), when);
  const char *advice =
      study->until ? NULL
      : imm_stepper_reads_now (self->stepper)
          ? _ ("Reading “now” makes each time a new state, so end the search with “until”.")
          : _ ("If a count or a time grows without end, end the search with “until”.");

  conclude (self, IMM_VERDICT_UNDECIDED, study->node->name_span,
            g_strjoin (" ", why, so_far, advice, NULL));
  return FALSE;
}

static guint64
measure (const Search *self)
{
  return imm_state_store_measure (self->store) + imm_stepper_measure (self->stepper) +
         self->frontier->len * sizeof (ImmFrontierEntry);
}

static gboolean
look_at_clock (Search *self, ImmTime time)
{
  const ImmExploreOptions *options = self->options;
  gint64 now = g_get_monotonic_time ();

  if (options->progress && now >= self->next_progress) {
    self->next_progress = now + PROGRESS_INTERVAL;
    options->progress (imm_state_store_count (self->store), time, options->progress_data);
  }
  return options->seconds <= 0 ||
         (double) (now - self->start) < options->seconds * G_USEC_PER_SEC ||
         give_up (self, _ ("The search took longer than is allowed."), time);
}

static gboolean
is_within_limits (Search *self, ImmTime time)
{
  guint64 n_bytes = measure (self);

  self->result->n_bytes = MAX (self->result->n_bytes, n_bytes);
  if (imm_state_store_count (self->store) > MIN (self->limits->states, IMM_MOST_STATES))
    return give_up (self, _ ("There are more states than the limit “states” allows."), time);
  if (++self->n_steps > imm_limits_count_steps (self->limits))
    return give_up (self, _ ("There are more ways to try than the limit “states” allows."), time);
  if (n_bytes > (guint64) self->limits->memory)
    return give_up (self, _ ("The states take more than the limit “memory” allows."), time);
  return !is_cancelled (self) &&
         (self->n_steps % STEPS_BETWEEN_LOOKS != 0 || look_at_clock (self, time));
}

static gboolean
observe (Search *self, guint32 from, guint32 to, const ImmStep *step)
{
  return !self->observer ||
         self->observer->step (self->observer, from, to, step, imm_stepper_get_run (self->stepper));
}

/* FALSE ends the search. */
static gboolean
follow (Search *self, const ImmFrontierEntry *from, ImmStep *step)
{
  guint32 n_known = imm_state_store_count (self->store), to;

  switch (step->kind) {
  case IMM_STEP_FINE:
    to = imm_state_store_add (self->store, step->state, from->state);
    if (to == n_known && step->next != IMM_TIME_NEVER)
      imm_frontier_push (self->frontier, (ImmFrontierEntry){ step->next, from->instant, to });
    return observe (self, from->state, to, step);
  case IMM_STEP_FAILS:
    if (conclude (self, IMM_VERDICT_FAILS, step->span, g_steal_pointer (&step->reason))) {
      self->result->claim = step->claim;
      self->last_fine = from->state;
    }
    return self->observer && step->claim && observe (self, from->state, IMM_NO_STATE, step);
  case IMM_STEP_REDUNDANT:
    return TRUE;
  default:
    conclude (self, IMM_VERDICT_UNDECIDED, step->span, g_steal_pointer (&step->reason));
    self->horizon = from->instant;
    /* Before the start there is nothing else to follow, and the models may not even exist. */
    return step->kind == IMM_STEP_UNKNOWN && from->state != IMM_NO_STATE;
  }
}

static void
begin (Search *self, const ImmFrontierEntry *entry)
{
  imm_stepper_begin (
      self->stepper,
      entry->state == IMM_NO_STATE ? NULL : imm_state_store_get (self->store, entry->state, NULL),
      entry->reached, entry->instant);
}

/* Whether every way was tried. */
static gboolean
try_instants (Search *self)
{
  imm_frontier_push (self->frontier, (ImmFrontierEntry){ 0, 0, IMM_NO_STATE });
  while (self->frontier->len > 0) {
    ImmFrontierEntry entry = imm_frontier_pop (self->frontier);

    if (entry.instant > self->horizon)
      return FALSE;
    begin (self, &entry);
    for (ImmStep *step; (step = imm_stepper_next (self->stepper));)
      if (!follow (self, &entry, step) || !is_within_limits (self, entry.instant))
        return FALSE;
  }
  return self->horizon == IMM_TIME_NEVER;
}

/* The first step to that state, or with none the first that fails. NULL if it is cancelled. */
static ImmStep *
find_step (Search *self, const ImmFrontierEntry *from, guint32 to)
{
  gsize length = 0;
  const guint8 *state = to == IMM_NO_STATE ? NULL : imm_state_store_get (self->store, to, &length);
  ImmStep *step;

  begin (self, from);
  while ((step = imm_stepper_next (self->stepper)) && !is_cancelled (self))
    if (state ? step->kind == IMM_STEP_FINE && step->state->len == length &&
                    memcmp (step->state->str, state, length) == 0
              : step->kind == IMM_STEP_FAILS)
      return step;
  return NULL;
}

/* Only the parent of each state is kept, so the steps between them are played again. */
static ImmCounterexample *
retrace (Search *self)
{
  g_autoptr (GArray) path = g_array_new (FALSE, FALSE, sizeof (guint32));
  g_autoptr (GArray) happenings = imm_happenings_new ();
  ImmFrontierEntry at = { 0, 0, IMM_NO_STATE };

  g_array_append_val (path, at.state);
  for (guint32 state = self->last_fine; state != IMM_NO_STATE;
       state = imm_state_store_get_parent (self->store, state))
    g_array_append_val (path, state);
  imm_stepper_record (self->stepper);
  for (guint i = path->len; i-- > 0;) {
    guint32 to = g_array_index (path, guint32, i);
    ImmStep *step = find_step (self, &at, to);
    gsize n_taken = 0;
    g_autofree ImmHappening *taken = step ? g_array_steal (step->happenings, &n_taken) : NULL;

    if (!step)
      break;
    g_array_append_vals (happenings, taken, (guint) n_taken);
    if (i == 0) {
      ImmCounterexample found = { g_steal_pointer (&happenings), at.instant, step->side,
                                  g_strdup (step->port) };

      return g_memdup2 (&found, sizeof found);
    }
    at = (ImmFrontierEntry){ step->next, at.instant, to };
  }
  return NULL;
}

static void
judge_possibilities (Search *self)
{
  const ImmClaim *claim = imm_claims_find_unmet (imm_stepper_get_claims (self->stepper));
  g_autofree char *condition = claim ? imm_claim_spell_condition (claim) : NULL;

  self->result->claim = claim;
  if (claim)
    conclude (self, IMM_VERDICT_FAILS, claim->node->span,
              g_strdup_printf (_ ("No run makes “%s” true."), condition));
}

/* Else `holds` would seem to cover orders that were never tried. */
static void
remark_on_order (Search *self)
{
  ImmExploration *result = self->result;
  const ImmStudy *study = &result->property->study;

  if (result->verdict != IMM_VERDICT_HOLDS || !result->property->any_order ||
      imm_formalism_is_classic (self->options->formalism, study->root.model))
    return;
  result->span = study->node->name_span;
  result->reason = g_strdup (_ ("“any order” has no effect under Parallel DEVS, where tied "
                                "components move together. Use Classic DEVS to try their orders."));
}

ImmExploration *
imm_search (const ImmProgram *program, const ImmProperty *property,
            const ImmExploreOptions *options, ImmSearchObserver *observer, gboolean *is_complete)
{
  g_autoptr (ImmExploration) result = g_new0 (ImmExploration, 1);
  g_autoptr (ImmStepper) stepper = imm_stepper_new (program, property, options);
  g_autoptr (ImmStateStore) store = imm_state_store_new ();
  g_autoptr (GArray) frontier = imm_frontier_new ();
  Search search = { .options = options,
                    .limits = options->limits ? options->limits : &imm_default_limits,
                    .observer = observer,
                    .result = result,
                    .stepper = stepper,
                    .store = store,
                    .frontier = frontier,
                    .start = g_get_monotonic_time (),
                    .horizon = IMM_TIME_NEVER };

  result->program = imm_program_ref (program);
  result->property = property;
  if (observer)
    imm_stepper_record (stepper);
  *is_complete = try_instants (&search);
  if (result->verdict == IMM_VERDICT_FAILS)
    result->counterexample = retrace (&search);
  else if (*is_complete)
    judge_possibilities (&search);
  else
    conclude (&search, IMM_VERDICT_UNDECIDED, property->study.node->name_span,
              g_strdup (_ ("The search was stopped.")));
  remark_on_order (&search);
  result->n_states = MIN (imm_state_store_count (store), (guint64) search.limits->states);
  result->seconds = (double) (g_get_monotonic_time () - search.start) / G_USEC_PER_SEC;
  return is_cancelled (&search) ? NULL : g_steal_pointer (&result);
}

ImmExploration *
imm_explore (const ImmProgram *program, const ImmProperty *property,
             const ImmExploreOptions *options)
{
  gboolean is_complete;

  return imm_search (program, property, options, NULL, &is_complete);
}
