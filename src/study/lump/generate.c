/* The output function cannot draw, so what a phase will send is drawn when it is entered. The next
 * phase is then drawn from those that followed that output. */
#include "study/lump/generate.h"

#include <glib/gi18n.h>

#include "study/lump/writer.h"

#define LONGEST_PHASE_NAME 32
/* Among more phases than this, the right one is found by halving. */
#define LONGEST_CHAIN 10

typedef struct {
  const ImmBlueprint *blueprint;
  const ImmMachine *machine;
  GHashTable *taken;
  const char **phases;   /* per state */
  const char **planners; /* per state: the function that draws its outputs, or NULL */
  const char **counters; /* per input: the function that counts its values of one kind */
  GHashTable *variables; /* the names of those in use, from their stems */
  const char *way;
  int rest; /* the passive state that was visited most, or -1 */
  ImmLines states;
  ImmLines functions;
  ImmLines blocks;
} Generator;

/* The outcomes of one situation, or of several that differ only in their intervals. */
typedef struct {
  guint first;
  guint end;
  guint size; /* of the bag received */
} Rule;

typedef gboolean (*StateTest) (const ImmLumpState *state);
typedef void (*StateWriter) (Generator *self, guint state);

static const ImmLumpState *
get_state (const Generator *self, guint state)
{
  return self->machine->states->pdata[state];
}

static const GArray *
get_bag (const Generator *self, int bag)
{
  return self->machine->bags->pdata[bag];
}

static const char *
claim (Generator *self, const char *first, const char *second)
{
  g_autofree char *stem = g_strconcat (first, "_", second, NULL);

  return imm_claim_name (self->taken, stem);
}

/* Declares a state variable when it is first needed. */
static const char *
use_variable (Generator *self, const char *stem, const char *type, const char *comment)
{
  const char *name = g_hash_table_lookup (self->variables, stem);

  if (!name) {
    name = imm_claim_name (self->taken, stem);
    g_hash_table_insert (self->variables, g_strdup (stem), (gpointer) name);
    imm_lines_add (&self->states, "state %s: %s%s%s", name, type, comment ? "  # " : "",
                   comment ? comment : "");
  }
  return name;
}

static const char *
use_unobserved (Generator *self)
{
  return use_variable (self, "unobserved", "int", _ ("situations met that were never observed"));
}

static const char *
use_choice (Generator *self)
{
  return use_variable (self, "choice", "int", _ ("which of its outputs the phase will end with"));
}

static const char *
use_left (Generator *self)
{
  return use_variable (self, "left", "real", _ ("of the time that an input has cut into"));
}

/* The variable that holds the value for one item of a bag until it is sent. */
static const char *
use_next_value (Generator *self, const GArray *bag, guint item)
{
  guint port = g_array_index (bag, ImmLumpItem, item).port, repeat = 1;
  const ImmPort *output = &self->blueprint->original->outputs[port];
  g_autofree char *stem = NULL;

  for (guint i = 0; i < item; i++)
    repeat += g_array_index (bag, ImmLumpItem, i).port == port;
  stem = repeat == 1 ? g_strconcat ("next_", output->name, NULL)
                     : g_strdup_printf ("next%u_%s", repeat, output->name);
  return use_variable (self, stem, output->type->name, NULL);
}

static char *
make_phase_stem (const ImmLumpState *state, guint number)
{
  g_autoptr (GString) stem = g_string_new (NULL);

  for (const char *c = state->words; *c; c++) {
    if (g_ascii_isalnum (*c) || (*c & 0x80))
      g_string_append_c (stem, *c);
    else if (stem->len > 0 && stem->str[stem->len - 1] != '_')
      g_string_append_c (stem, '_');
  }
  if (stem->len > 0 && stem->str[stem->len - 1] == '_')
    g_string_truncate (stem, stem->len - 1);
  if (stem->len > 0 && !imm_is_valid_name (stem->str))
    g_string_prepend (stem, "s_");
  if (stem->len > LONGEST_PHASE_NAME || !imm_is_valid_name (stem->str))
    return g_strdup_printf ("s%u", number + 1);
  return g_strdup (stem->str);
}

static gboolean
draws_values (const ImmLumpEmission *emission, guint item)
{
  const GArray *values = g_array_index (emission->values, ImmTally, item).values;

  return values && values->len > 1;
}

static gboolean
draws_any_value (const ImmLumpEmission *emission)
{
  for (guint i = 0; i < emission->values->len; i++)
    if (draws_values (emission, i))
      return TRUE;
  return FALSE;
}

static void
name_phases (Generator *self)
{
  static const char *const suffixes[] = { "still", "timed", "now", "now" };
  guint n_states = self->machine->states->len;

  for (guint i = 0; i < n_states; i++) {
    const ImmLumpState *state = get_state (self, i);
    g_autofree char *stem = make_phase_stem (state, i);

    self->phases[i] = g_hash_table_contains (self->taken, stem)
                          ? claim (self, stem, suffixes[state->timing])
                          : imm_claim_name (self->taken, stem);
    if (state->timing == IMM_TIMING_PASSIVE &&
        (self->rest < 0 || state->visits > get_state (self, (guint) self->rest)->visits))
      self->rest = (int) i;
  }
}

/* Opens the branch for one of several outcomes, of which `variable` holds the number. */
static void
open_case (ImmLines *out, const char *variable, guint index, guint n_cases)
{
  g_autofree char *condition = g_strdup_printf ("%s == %u", variable, index);

  if (n_cases > 1)
    imm_lines_branch (out, index == 0, index + 1 < n_cases ? condition : NULL);
}

static void
close_cases (ImmLines *out, guint n_cases)
{
  if (n_cases > 1)
    imm_lines_add (out, "}");
}

static void
plan_values (Generator *self, guint state, guint index, ImmLines *out)
{
  const ImmLumpEmission *emission = imm_lump_state_get_emission (get_state (self, state), index);
  const GArray *bag = get_bag (self, emission->sent);

  for (guint i = 0; i < bag->len; i++) {
    const ImmPort *port =
        &self->blueprint->original->outputs[g_array_index (bag, ImmLumpItem, i).port];
    const char *function;

    if (!draws_values (emission, i))
      continue;
    function = claim (self, self->phases[state], port->name);
    imm_write_tally (&self->functions, self->taken, function, port->type,
                     &g_array_index (emission->values, ImmTally, i));
    if (get_state (self, state)->emissions->len > 1)
      imm_lines_add (out, "if %s == %u { %s = %s() }", use_choice (self), index,
                     use_next_value (self, bag, i), function);
    else
      imm_lines_add (out, "%s = %s()", use_next_value (self, bag, i), function);
  }
}

static void
write_planner (Generator *self, guint number)
{
  const ImmLumpState *state = get_state (self, number);
  g_autoptr (GArray) counts = g_array_new (FALSE, FALSE, sizeof (guint64));
  g_autoptr (GString) text = g_string_new (NULL);
  g_autofree char *draw = NULL;
  ImmLines out = { text, 0 };

  for (guint i = 0; i < state->emissions->len; i++)
    g_array_append_val (counts, imm_lump_state_get_emission (state, i)->count);
  if (counts->len == 0 ||
      (counts->len == 1 && !draws_any_value (imm_lump_state_get_emission (state, 0))))
    return;
  draw = imm_spell_weighted (counts);
  self->planners[number] = claim (self, "prepare", self->phases[number]);
  imm_lines_add (&out, "fn %s() {", self->planners[number]);
  if (counts->len > 1)
    imm_lines_add (&out, "%s = %s", use_choice (self), draw);
  for (guint i = 0; i < counts->len; i++)
    plan_values (self, number, i, &out);
  imm_lines_add (&out, "}");
  g_string_append (self->functions.text, text->str);
}

static void
write_counter (Generator *self, guint input)
{
  const ImmPort *port = &self->blueprint->original->inputs[input];
  const ImmMapping *mapping = imm_reduction_find_port (self->blueprint->reduction, port, TRUE);
  g_autofree char *expression = NULL;
  ImmLines *out = &self->functions;
  const char *reducer, *values, *kind, *value, *found;

  if (!mapping)
    return;
  expression = imm_span_copy_text (imm_mapping_get_span (mapping));
  reducer = claim (self, "kind_of", port->name);
  self->counters[input] = claim (self, "count", port->name);
  values = claim (self, port->name, "bag");
  kind = claim (self, port->name, "kind");
  value = claim (self, port->name, "value");
  found = claim (self, port->name, "found");
  imm_lines_add (out, "fn %s(%s: %s) -> %s { return %s }", reducer,
                 mapping->node->children[1]->name, port->type->name, mapping->value->result->name,
                 expression);
  imm_lines_add (out, "fn %s(%s: list<%s>, %s: %s) -> int {", self->counters[input], values,
                 port->type->name, kind, mapping->value->result->name);
  imm_lines_add (out, "let %s = 0", found);
  imm_lines_add (out, "for %s in %s { %s += int(%s(%s) == %s) }", value, values, found, reducer,
                 value, kind);
  imm_lines_add (out, "return %s", found);
  imm_lines_add (out, "}");
}

static char *
spell_duration (Generator *self, const ImmLumpTransition *way)
{
  const char *function;

  if (get_state (self, way->target)->timing != IMM_TIMING_TIMED)
    return g_strdup ("0");
  if (way->hold != IMM_HOLD_AFRESH)
    return g_strdup (way->hold == IMM_HOLD_ON ? "sigma - e" : use_left (self));
  if (!self->blueprint->draws_durations || !imm_histogram_varies (&way->durations))
    return imm_spell_mean (&way->durations);
  function = claim (self, self->phases[way->target], "time");
  imm_write_histogram (&self->functions, self->taken, function, &way->durations);
  return g_strconcat (function, "()", NULL);
}

static void
write_outcome (Generator *self, const ImmLumpState *source, const ImmLumpTransition *way)
{
  const ImmLumpState *target = get_state (self, way->target);
  g_autofree char *duration = NULL;

  if (target == source && way->sent == IMM_NO_BAG &&
      (target->timing != IMM_TIMING_TIMED || way->hold == IMM_HOLD_ON)) {
    imm_lines_add (&self->blocks, "# %s", _ ("Nothing changes."));
    return;
  }
  if (target->timing == IMM_TIMING_PASSIVE) {
    imm_lines_add (&self->blocks, "passivate in %s", self->phases[way->target]);
    return;
  }
  if (source->timing == IMM_TIMING_TIMED && target->timing == IMM_TIMING_INTERRUPTING)
    imm_lines_add (&self->blocks, "%s = sigma - e", use_left (self));
  duration = spell_duration (self, way);
  imm_lines_add (&self->blocks, "hold %s for %s", self->phases[way->target], duration);
  if (self->planners[way->target])
    imm_lines_add (&self->blocks, "%s()", self->planners[way->target]);
}

static void
write_situation (Generator *self, const ImmLumpState *source, guint first)
{
  g_autoptr (GArray) counts = g_array_new (FALSE, FALSE, sizeof (guint64));
  guint end = imm_lump_state_end_situation (source, first);
  g_autofree char *draw = NULL;

  for (guint i = first; i < end; i++)
    g_array_append_val (counts, imm_lump_state_get_transition (source, i)->count);
  draw = imm_spell_weighted (counts);
  if (counts->len > 1)
    imm_lines_add (&self->blocks, "let %s = %s", self->way, draw);
  for (guint i = 0; i < counts->len; i++) {
    open_case (&self->blocks, self->way, i, counts->len);
    write_outcome (self, source, imm_lump_state_get_transition (source, first + i));
  }
  close_cases (&self->blocks, counts->len);
}

static void
write_unobserved (Generator *self)
{
  imm_lines_add (&self->blocks, "%s += 1", use_unobserved (self));
}

/* An interval in which nothing was observed goes with the one before it. */
static void
write_intervals (Generator *self, const ImmLumpState *state, Rule rule)
{
  gboolean is_open = FALSE;

  for (guint first = rule.first, end; first < rule.end; first = end) {
    gboolean is_due = imm_lump_state_get_transition (state, first)->interval == IMM_INTERVAL_DUE;
    g_autofree char *condition = is_due ? g_strdup ("e == sigma") : NULL;

    end = imm_lump_state_end_situation (state, first);
    if (!is_due && end < rule.end) {
      g_autofree char *bound =
          imm_spell_rounded (state->span * imm_lump_state_get_transition (state, end)->interval /
                             self->machine->n_intervals);

      condition = g_strconcat ("e < ", bound, NULL);
    }
    if (condition || is_open)
      imm_lines_branch (&self->blocks, !is_open, condition);
    is_open |= condition != NULL;
    write_situation (self, state, first);
    if (is_due && end == rule.end) {
      imm_lines_branch (&self->blocks, FALSE, NULL);
      write_unobserved (self);
    }
  }
  if (is_open)
    imm_lines_add (&self->blocks, "}");
}

static int
compare_rules (gconstpointer a, gconstpointer b)
{
  return (int) ((const Rule *) b)->size - (int) ((const Rule *) a)->size;
}

/* The external or the confluent rules of a state. A bag follows the largest one that it holds. */
static GArray *
list_rules (const Generator *self, const ImmLumpState *state, gboolean is_confluent)
{
  GArray *rules = g_array_new (FALSE, FALSE, sizeof (Rule));

  for (Rule rule = { 0 }; rule.first < state->transitions->len; rule.first = rule.end) {
    const ImmLumpTransition *way = imm_lump_state_get_transition (state, rule.first);

    while (rule.end < state->transitions->len &&
           imm_lump_state_get_transition (state, rule.end)->received == way->received &&
           imm_lump_state_get_transition (state, rule.end)->sent == way->sent)
      rule.end++;
    if (way->received == IMM_NO_BAG || (way->sent != IMM_NO_BAG) != is_confluent)
      continue;
    rule.size = 0;
    for (guint i = 0; i < get_bag (self, way->received)->len; i++)
      rule.size += g_array_index (get_bag (self, way->received), ImmLumpItem, i).count;
    g_array_append_val (rules, rule);
  }
  g_array_sort (rules, compare_rules);
  return rules;
}

static char *
spell_guard (Generator *self, const ImmLumpState *state, const ImmLumpTransition *way)
{
  const GArray *bag = get_bag (self, way->received);
  GString *guard = g_string_new (NULL);

  for (guint i = 0; state->emissions->len > 1 && i < state->emissions->len; i++)
    if (imm_lump_state_get_emission (state, i)->sent == way->sent)
      g_string_printf (guard, "%s == %u", use_choice (self), i);
  for (guint i = 0; i < bag->len; i++) {
    const ImmLumpItem *item = &g_array_index (bag, ImmLumpItem, i);
    const char *port = self->blueprint->original->inputs[item->port].name;

    g_string_append_printf (guard, "%slen(%s) > %u", guard->len > 0 ? " and " : "", port,
                            item->count - 1);
    if (item->kind)
      g_string_append_printf (guard, " and %s(%s, %s) > %u", self->counters[item->port], port,
                              item->kind, item->count - 1);
  }
  return g_string_free (guard, FALSE);
}

static void
write_default_confluent (Generator *self)
{
  imm_lines_add (&self->blocks, "internal(); external()");
}

static void
write_rules (Generator *self, guint number, gboolean is_confluent)
{
  const ImmLumpState *state = get_state (self, number);
  g_autoptr (GArray) rules = list_rules (self, state, is_confluent);
  guint n_covered = 0; /* ports with a rule for any value */

  for (guint i = 0; i < rules->len; i++) {
    Rule rule = g_array_index (rules, Rule, i);
    const ImmLumpTransition *way = imm_lump_state_get_transition (state, rule.first);
    g_autofree char *guard = spell_guard (self, state, way);

    n_covered +=
        rule.size == 1 && !g_array_index (get_bag (self, way->received), ImmLumpItem, 0).kind;
    imm_lines_branch (&self->blocks, i == 0, guard);
    write_intervals (self, state, rule);
  }
  if (is_confluent || n_covered < self->blueprint->original->n_inputs) {
    imm_lines_branch (&self->blocks, FALSE, NULL);
    (is_confluent ? write_default_confluent : write_unobserved) (self);
  }
  imm_lines_add (&self->blocks, "}");
}

static void
write_external (Generator *self, guint state)
{
  write_rules (self, state, FALSE);
}

static void
write_confluent (Generator *self, guint state)
{
  write_rules (self, state, TRUE);
}

/* If the output was only ever seen together with an input, what followed then has to do. */
static void
write_timeout (Generator *self, const ImmLumpState *state, int sent)
{
  guint first = 0;

  while (imm_lump_state_get_transition (state, first)->sent != sent)
    first++;
  if (imm_lump_state_get_transition (state, first)->received != IMM_NO_BAG)
    write_unobserved (self);
  write_situation (self, state, first);
}

static void
write_internal (Generator *self, guint number)
{
  const ImmLumpState *state = get_state (self, number);
  guint n_emissions = state->emissions->len;

  if (n_emissions == 0) {
    write_unobserved (self);
    imm_lines_add (&self->blocks, "passivate in %s",
                   self->phases[self->rest < 0 ? number : (guint) self->rest]);
  }
  for (guint i = 0; i < n_emissions; i++) {
    open_case (&self->blocks, n_emissions > 1 ? use_choice (self) : "", i, n_emissions);
    write_timeout (self, state, imm_lump_state_get_emission (state, i)->sent);
  }
  close_cases (&self->blocks, n_emissions);
}

static void
write_sends (Generator *self, const ImmLumpEmission *emission)
{
  const GArray *bag = get_bag (self, emission->sent);

  for (guint i = 0; i < bag->len; i++) {
    const GArray *values = g_array_index (emission->values, ImmTally, i).values;
    const char *port =
        self->blueprint->original->outputs[g_array_index (bag, ImmLumpItem, i).port].name;

    if (!values)
      imm_lines_add (&self->blocks, "send %s", port);
    else
      imm_lines_add (&self->blocks, "send %s(%s)", port,
                     draws_values (emission, i) ? use_next_value (self, bag, i)
                                                : g_array_index (values, ImmTallied, 0).text);
  }
}

static void
write_output (Generator *self, guint number)
{
  const ImmLumpState *state = get_state (self, number);
  guint n_written = 0;

  if (state->emissions->len == 1) {
    write_sends (self, imm_lump_state_get_emission (state, 0));
    return;
  }
  for (guint i = 0; i < state->emissions->len; i++) {
    g_autofree char *condition = g_strdup_printf ("%s == %u", use_choice (self), i);

    if (imm_lump_state_get_emission (state, i)->values->len == 0)
      continue;
    imm_lines_branch (&self->blocks, n_written++ == 0, condition);
    write_sends (self, imm_lump_state_get_emission (state, i));
  }
  imm_lines_add (&self->blocks, "}");
}

static gboolean
has_inputs (const ImmLumpState *state, gboolean is_confluent)
{
  for (guint i = 0; i < state->transitions->len; i++) {
    const ImmLumpTransition *way = imm_lump_state_get_transition (state, i);

    if (way->received != IMM_NO_BAG && (way->sent != IMM_NO_BAG) == is_confluent)
      return TRUE;
  }
  return FALSE;
}

static gboolean
has_external (const ImmLumpState *state)
{
  return has_inputs (state, FALSE);
}

static gboolean
has_confluent (const ImmLumpState *state)
{
  return has_inputs (state, TRUE);
}

static gboolean
has_internal (const ImmLumpState *state)
{
  return state->timing != IMM_TIMING_PASSIVE;
}

static gboolean
has_output (const ImmLumpState *state)
{
  for (guint i = 0; i < state->emissions->len; i++)
    if (imm_lump_state_get_emission (state, i)->values->len > 0)
      return TRUE;
  return FALSE;
}

typedef struct {
  const char *name;
  StateTest concerns;
  StateWriter write;
  void (*write_otherwise) (Generator *self); /* for the other phases; may be NULL */
} Block;

/* With `is_complete`, the block can run in no other phase than these. */
static void
write_dispatch (Generator *self, const Block *block, const guint *states, guint n_states,
                gboolean is_complete)
{
  guint half = n_states / 2;

  if (n_states > LONGEST_CHAIN) {
    imm_lines_add (&self->blocks, "if phase < %s {", self->phases[states[half]]);
    write_dispatch (self, block, states, half, is_complete);
    imm_lines_branch (&self->blocks, FALSE, NULL);
    write_dispatch (self, block, states + half, n_states - half, is_complete);
    imm_lines_add (&self->blocks, "}");
    return;
  }
  if (n_states == 1 && is_complete) {
    block->write (self, states[0]);
    return;
  }
  for (guint i = 0; i < n_states; i++) {
    g_autofree char *condition = g_strconcat ("phase == ", self->phases[states[i]], NULL);
    gboolean is_implied = is_complete && i + 1 == n_states;

    imm_lines_branch (&self->blocks, i == 0, is_implied ? NULL : condition);
    if (is_implied)
      imm_lines_add (&self->blocks, "# %s", condition);
    block->write (self, states[i]);
  }
  if (!is_complete && block->write_otherwise) {
    imm_lines_branch (&self->blocks, FALSE, NULL);
    block->write_otherwise (self);
  }
  imm_lines_add (&self->blocks, "}");
}

static void
write_block (Generator *self, const Block *block)
{
  g_autoptr (GArray) states = g_array_new (FALSE, FALSE, sizeof (guint));

  for (guint i = 0; i < self->machine->states->len; i++)
    if (block->concerns (get_state (self, i)))
      g_array_append_val (states, i);
  if (states->len == 0 && block->write == write_external && self->blueprint->original->n_inputs > 0)
    imm_lines_add (&self->blocks, "external { %s += 1 }", use_unobserved (self));
  if (states->len == 0)
    return;
  imm_lines_add (&self->blocks, "%s {", block->name);
  write_dispatch (self, block, &g_array_index (states, guint, 0), states->len,
                  block->write == write_internal || states->len == self->machine->states->len);
  imm_lines_add (&self->blocks, "}");
}

static void
write_behaviour (Generator *self)
{
  static const Block blocks[] = {
    { "external", has_external, write_external, write_unobserved },
    { "output", has_output, write_output, NULL },
    { "internal", has_internal, write_internal, NULL },
    { "confluent", has_confluent, write_confluent, write_default_confluent },
  };

  use_unobserved (self);
  self->way = imm_claim_name (self->taken, "way");
  for (guint i = 0; i < self->blueprint->original->n_inputs; i++)
    write_counter (self, i);
  for (guint i = 0; i < self->machine->states->len; i++)
    write_planner (self, i);
  imm_lines_add (&self->blocks, "init {");
  write_situation (self, self->machine->start, 0);
  imm_lines_add (&self->blocks, "}");
  for (gsize i = 0; i < G_N_ELEMENTS (blocks); i++)
    write_block (self, &blocks[i]);
}

static void
write_ports (Generator *self, ImmLines *out, const char *keyword, const ImmPort *ports, guint count)
{
  for (guint i = 0; i < count; i++) {
    gboolean is_signal = ports[i].type->kind == IMM_TYPE_NONE;

    g_hash_table_add (self->taken, g_strdup (ports[i].name));
    imm_lines_add (out, "%s %s%s%s", keyword, ports[i].name, is_signal ? "" : ": ",
                   is_signal ? "" : ports[i].type->name);
  }
}

static void
write_comment (const Generator *self, GString *out)
{
  gboolean has_heading = FALSE;

  imm_append_comment (out, self->blueprint->description);
  for (guint i = 0; i < self->machine->states->len; i++) {
    const char *meaning = get_state (self, i)->meaning;
    g_autofree char *line = g_strdup_printf ("  %s: %s", self->phases[i], meaning);

    if (!*meaning || g_str_equal (meaning, self->phases[i]))
      continue;
    if (!has_heading)
      imm_append_comment (out, _ ("What its phases stand for:"));
    has_heading = TRUE;
    imm_append_comment (out, line);
  }
}

char *
imm_generate_lumped (const ImmBlueprint *blueprint)
{
  const ImmModel *original = blueprint->original;
  g_autoptr (GHashTable) taken = imm_list_global_names (blueprint->program);
  g_autoptr (GHashTable) variables = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autofree const char **phases = g_new0 (const char *, blueprint->machine->states->len + 1);
  g_autofree const char **planners = g_new0 (const char *, blueprint->machine->states->len);
  g_autofree const char **counters = g_new0 (const char *, original->n_inputs);
  g_autoptr (GString) head = g_string_new (NULL), states = g_string_new (NULL);
  g_autoptr (GString) functions = g_string_new (NULL), blocks = g_string_new (NULL);
  g_autofree char *phase_list = NULL;
  GString *out = g_string_new (NULL);
  ImmLines lines = { head, 0 };
  Generator self = { blueprint,     blueprint->machine, taken,        phases,
                     planners,      counters,           variables,    .rest = -1,
                     { states, 0 }, { functions, 0 },   { blocks, 0 } };

  write_ports (&self, &lines, "inport", original->inputs, original->n_inputs);
  write_ports (&self, &lines, "outport", original->outputs, original->n_outputs);
  name_phases (&self);
  phase_list = g_strjoinv (", ", (char **) phases);
  imm_lines_add (&lines, "phases %s", phase_list);
  write_behaviour (&self);
  write_comment (&self, out);
  g_string_append_printf (out, "atomic %s {\n%s%s\n%s%s%s}", blueprint->name, head->str,
                          states->str, blocks->str, functions->len > 0 ? "\n" : "", functions->str);
  return g_string_free (out, FALSE);
}
