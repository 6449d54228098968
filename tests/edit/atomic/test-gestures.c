/* Random gestures on atomic models. The phase graph, which is derived from the checked code by
 * other means, must show the change that was asked for and no other. */
#include "analysis/phase-graph/graph.h"
#include "edit/atomic/places.h"
#include "edit/atomic/template.h"
#include "edit/cosmetic.h"
#include "support/programs.h"

#include <string.h>

static const char *const starts[] = {
  "atomic A { inport go; outport out: int }",
  "# one\natomic A(t: real = 5) { # two\n"
  "  inport in: int; outport out: int\n  phases passive, busy # three\n  state job: int\n"
  "  external { on in(j) { if phase == passive { job = j; hold busy for t } } } # four\n"
  "  output {\n    # five\n    send out(job)\n  }\n"
  "  internal {\n    job += 1 # six\n    passivate\n    # seven\n  }\n}\n",
  "atomic A {\n\tinport go\n\toutport out: int\n\tphases red, green\n\tinit { hold red for 3 }\n"
  "\toutput { if phase == red { send out(1) } else { send out(2) } }\n"
  "\tinternal {\n\t\tif phase == red { # one\n\t\t\thold green for 2\n\t\t} # two\n"
  "\t\telse { hold red for 3 } # three\n\t}\n}",
  /* More than a drawing can say: a loop with a comment in it, and a call */
  "atomic A {\n  inport in: int; inport stop; outport out: int\n  phases idle, busy, done\n"
  "  state n: int\n  fn rest() { if n > 3 { n = 0 } } # one\n"
  "  external {\n    on in(j) {\n      if phase == idle {\n"
  "        for k in 0..j { # two\n          n += k\n        }\n        hold busy for 2\n"
  "      }\n    }\n    on stop { if phase == busy { rest(); hold done for 1 } }\n  }\n}",
  NULL, /* the generator */
};

typedef struct {
  GRand *random;
  ImmProgram *program;
  const ImmModel *model;
  ImmPhaseGraph *graph;
  guint serial;
  guint applied;
} Session;

static void
load (Session *self, const char *text)
{
  g_clear_pointer (&self->graph, imm_phase_graph_free);
  g_clear_pointer (&self->program, imm_program_unref);
  self->program = test_program_new (text);
  self->model = imm_program_find_model (self->program, NULL);
  self->graph = imm_phase_graph_new (self->model);
}

static guint
pick (Session *self, guint count)
{
  return (guint) g_rand_int_range (self->random, 0, (gint32) count);
}

static const char *
pick_phase (Session *self)
{
  return self->model->atomic.phases->members[pick (self, self->graph->phases->len)];
}

static char *
undo (const ImmPatch *patch, const char *text)
{
  GString *restored = g_string_new (text);

  for (guint i = 0; i < patch->replacements->len; i++) {
    const ImmReplacement *change = &g_array_index (patch->replacements, ImmReplacement, i);

    g_string_erase (restored, change->start, (gssize) strlen (change->text));
    g_string_insert_len (restored, change->start, patch->source->text + change->start,
                         change->end - change->start);
  }
  return g_string_free (restored, FALSE);
}

/* Takes the patch. */
static gboolean
apply (Session *self, ImmPatch *made, GError **error)
{
  g_autoptr (ImmPatch) patch = made;
  g_autofree char *text = patch != NULL ? imm_patch_apply (patch) : NULL;
  g_autofree char *restored = patch != NULL ? undo (patch, text) : NULL;

  if (patch == NULL) {
    g_assert_nonnull (*error);
    g_test_message ("refused: %s", (*error)->message);
    return FALSE;
  }
  g_test_message ("%s", text);
  g_assert_cmpstr (restored, ==, patch->source->text);
  for (guint i = 0; i < patch->comments->len; i++) {
    g_autofree char *comment = imm_span_copy_text (g_array_index (patch->comments, ImmSpan, i));

    g_assert_nonnull (strstr (text, comment));
  }
  load (self, text);
  self->applied++;
  return TRUE;
}

/* The edges that set the phase, either on one occasion ("from input") or on all the others. */
static char *
list_edges (Session *self, const char *occasion, gboolean on_it)
{
  GString *out = g_string_new (NULL);

  for (int i = 0; i < (int) self->graph->edges->len; i++) {
    const ImmPhaseEdge *edge = imm_phase_graph_get_edge (self->graph, i);
    ImmDrawnEdge drawn =
        edge->from >= 0 ? imm_phase_graph_get_drawn_edge (self->graph, i) : (ImmDrawnEdge){ 0 };
    g_autofree char *name = g_strjoin (" ", drawn.from, drawn.input, NULL);

    if (edge->from >= 0 && edge->duration != NULL && g_str_equal (name, occasion) == on_it)
      g_string_append_printf (out, "%s -> %s %s %s\n", name, drawn.to,
                              edge->outputs != NULL ? edge->outputs : "",
                              edge->actions != NULL && !on_it ? edge->actions : "");
  }
  return g_string_free (out, FALSE);
}

static void
fill (Session *self, ImmDrawnTransition *transition)
{
  g_free (transition->to);
  transition->to = g_strdup (pick_phase (self));
  g_clear_pointer (&transition->stay, g_free);
  if (transition->input != NULL)
    return;
  g_free (transition->after);
  g_clear_pointer (&transition->outputs, g_free);
  transition->after = g_strdup_printf ("%u", ++self->serial);
  if (pick (self, 2) && imm_model_find_output (self->model, "out") >= 0)
    transition->outputs = g_strdup_printf ("send out(%s)", transition->after);
}

typedef enum {
  ADD,
  CHANGE,
  REMOVE
} Gesture;

static void
edit_transition (Session *self, Gesture gesture)
{
  int index = (int) pick (self, self->graph->edges->len);
  guint input = pick (self, 2 * self->model->n_inputs + 1);
  ImmDrawnEdge edge = { .from = pick_phase (self),
                        .input = input < self->model->n_inputs ? self->model->inputs[input].name
                                                               : NULL };
  g_auto (ImmDrawnTransition) transition = { 0 };
  g_autofree char *occasion = NULL;
  g_autofree char *before = NULL;
  g_autofree char *after = NULL;
  g_autofree char *result = NULL;
  g_autofree char *wanted = NULL;
  g_autoptr (GError) error = NULL;

  if (gesture != ADD && imm_phase_graph_get_edge (self->graph, index)->from < 0)
    return;
  if (gesture != ADD)
    edge = imm_phase_graph_get_drawn_edge (self->graph, index);
  transition = imm_drawn_transition_read (self->model, &edge);
  fill (self, &transition);
  occasion = g_strjoin (" ", edge.from, edge.input, NULL);
  before = list_edges (self, occasion, FALSE);
  g_test_message ("gesture %d on %s to %s", gesture, occasion, transition.to);
  if (!apply (
          self,
          gesture == ADD ? imm_edit_add_transition (self->program, self->model, &transition, &error)
          : gesture == CHANGE
              ? imm_edit_change_transition (self->program, self->model, &edge, &transition, &error)
              : imm_edit_remove_transition (self->program, self->model, &edge, &error),
          &error)) {
    g_assert_true (strstr (error->message, "already has") != NULL ||
                   error->code == IMM_EDIT_ERROR_TEXT_ONLY);
    return;
  }

  after = list_edges (self, occasion, FALSE);
  result = list_edges (self, occasion, TRUE);
  wanted = gesture == REMOVE ? g_strdup ("")
                             : g_strdup_printf ("%s -> %s %s%s \n", occasion, transition.to,
                                                transition.outputs ? "out!" : "",
                                                transition.outputs ? transition.after : "");
  g_assert_cmpstr (after, ==, before);
  if (!transition.outputs_are_fixed)
    g_assert_cmpstr (result, ==, wanted);
  if (gesture != REMOVE && transition.input == NULL)
    g_assert_cmpstr (
        imm_phase_graph_get_phase (
            self->graph, imm_type_find_member (self->model->atomic.phases, transition.from))
            ->duration,
        ==, transition.after);
}

static const char *
pick_member (Session *self, ImmMemberKind kind)
{
  const ImmModel *model = self->model;

  switch (kind) {
  case IMM_MEMBER_INPUT:
    return model->n_inputs > 0 ? model->inputs[pick (self, model->n_inputs)].name : NULL;
  case IMM_MEMBER_OUTPUT:
    return model->n_outputs > 1 ? model->outputs[1].name : NULL;
  case IMM_MEMBER_PHASE:
    return pick_phase (self);
  case IMM_MEMBER_STATE:
    return model->n_variables > 0 ? model->variables[pick (self, model->n_variables)].name : NULL;
  default:
    return model->n_declared_parameters > 0
               ? model->parameters[pick (self, model->n_declared_parameters)].name
               : NULL;
  }
}

static void
edit_member (Session *self, Gesture gesture)
{
  ImmMemberKind kind = pick (self, 3) == 0 ? IMM_MEMBER_PHASE : pick (self, IMM_N_MEMBER_KINDS);
  g_autofree char *old = g_strdup (pick_member (self, kind));
  g_autofree char *name = g_strdup_printf ("é%u", ++self->serial);
  ImmMember member = { kind, name, "int", kind >= IMM_MEMBER_STATE ? "7" : NULL };
  g_autoptr (GError) error = NULL;

  if (kind == IMM_MEMBER_PHASE)
    member = (ImmMember){ kind, name, NULL, pick (self, 2) ? "#00aa55" : NULL };
  if (gesture == ADD || old == NULL) {
    g_assert_true (apply (
        self, imm_edit_add_atomic_member (self->program, self->model, &member, &error), &error));
    g_assert_nonnull (imm_member_find (self->model->node, kind, name));
  } else if (gesture == CHANGE) {
    g_assert_true (apply (
        self, imm_edit_change_atomic_member (self->program, self->model, old, &member, &error),
        &error));
    g_assert_nonnull (imm_member_find (self->model->node, kind, name));
    g_assert_null (imm_member_find (self->model->node, kind, old));
  } else if (apply (self,
                    imm_edit_remove_atomic_member (self->program, self->model, kind, old, &error),
                    &error)) {
    g_assert_null (imm_member_find (self->model->node, kind, old));
  } else {
    g_assert_nonnull (strstr (error->message, "still used"));
  }
}

static void
test_random_gestures (void)
{
  g_autofree char *template = imm_pattern_spell (IMM_PATTERN_GENERATOR, "A");
  guint rounds = g_test_thorough () ? 2000 : 60;
  Session session = { 0 };

  for (guint round = 0; round < rounds; round++) {
    const char *start = starts[round % G_N_ELEMENTS (starts)];
    g_autoptr (GRand) random = g_rand_new_with_seed (round);

    session.random = random;
    load (&session, start != NULL ? start : template);
    for (int step = 0; step < 30; step++)
      (pick (&session, 4) == 0 ? edit_member : edit_transition) (&session, pick (&session, 4) % 3);
  }
  g_assert_cmpuint (session.applied, >, 18 * rounds);
  imm_phase_graph_free (session.graph);
  imm_program_unref (session.program);
}

/* Takes the patch. */
static void
assert_applies (Session *self, ImmPatch *patch, GError **error)
{
  g_assert_no_error (*error);
  apply (self, patch, error);
}

static void
test_written_code (void)
{
  Session session = { 0 };
  g_autoptr (GError) error = NULL;

  load (&session, "atomic A {\n  inport in: int\n  outport out: int\n  state job: int\n}\n");
  assert_applies (&session,
                  imm_edit_add_atomic_member (session.program, session.model,
                                              &(ImmMember){ IMM_MEMBER_PHASE, "busy", NULL, NULL },
                                              &error),
                  &error);
  assert_applies (&session,
                  imm_edit_add_transition (session.program, session.model,
                                           &(ImmDrawnTransition){ .from = "busy",
                                                                  .to = "passive",
                                                                  .after = "5",
                                                                  .outputs = "send out(job)" },
                                           &error),
                  &error);
  assert_applies (
      &session,
      imm_edit_add_transition (session.program, session.model,
                               &(ImmDrawnTransition){ .from = "passive",
                                                      .to = "busy",
                                                      .input = "in",
                                                      .actions = "job = value",
                                                      .guard = "value < 0 or value > 9" },
                               &error),
      &error);
  g_assert_cmpstr (
      session.model->node->span.source->text, ==,
      "atomic A {\n  inport in: int\n  outport out: int\n  phases passive, busy\n  state job: int\n"
      "  external {\n    on in(value) {\n      if phase == passive and (value < 0 or value > 9) {\n"
      "        job = value\n        hold busy for 5\n      }\n    }\n  }\n"
      "  output {\n    if phase == busy {\n      send out(job)\n    }\n  }\n"
      "  internal {\n    if phase == busy {\n      passivate\n    } else {\n      sigma = inf\n    "
      "}\n  }\n}\n");
  imm_phase_graph_free (session.graph);
  imm_program_unref (session.program);
}

static void
assert_refused (const ImmPatch *patch, GError **error, const char *reason)
{
  g_assert_null (patch);
  if (strstr ((*error)->message, reason) == NULL)
    g_error ("no “%s” in: %s", reason, (*error)->message);
  g_clear_error (error);
}

static void
test_refusals (void)
{
  g_autoptr (ImmProgram) program = test_program_new (
      "atomic A(a: int = 1, b: int = 2) {\n inport in; state n: int\n external { n += 1 } }\n"
      "coupled C { inport go; component x = A(5)\n couple go -> x.in }");
  const ImmModel *model = imm_program_find_model (program, "A");
  GError *error = NULL;

  assert_refused (imm_edit_remove_atomic_member (program, model, IMM_MEMBER_STATE, "n", &error),
                  &error, "“external” on line 3");
  assert_refused (imm_edit_remove_atomic_member (program, model, IMM_MEMBER_INPUT, "in", &error),
                  &error, "“C” on line 5");
  assert_refused (imm_edit_remove_atomic_member (program, model, IMM_MEMBER_PARAMETER, "a", &error),
                  &error, "“C” on line 4");
  assert_refused (
      imm_edit_add_atomic_member (
          program, model, &(ImmMember){ IMM_MEMBER_STATE, "m", "int; state k: int", NULL }, &error),
      &error, "not a type");
  assert_refused (imm_edit_add_atomic_member (
                      program, model, &(ImmMember){ IMM_MEMBER_STATE, "m", "int", "1 }" }, &error),
                  &error, "cannot be read");
  assert_refused (imm_edit_add_atomic_member (
                      program, model, &(ImmMember){ IMM_MEMBER_STATE, "n", "int", NULL }, &error),
                  &error, "n");
  assert_refused (
      imm_edit_add_transition (program, model,
                               &(ImmDrawnTransition){ .from = "passive", .to = "passive" }, &error),
      &error, "how much time");
}

/* Applying a transition as it was read writes nothing, whatever its code is like. */
static void
test_unchanged (void)
{
  g_autoptr (ImmProgram) user = test_program_new ("use std");
  g_autoptr (ImmProgram) library =
      test_program_new (((ImmSyntax *) user->files->pdata[1])->source->text);
  guint count = 0;

  for (guint m = 0; m < library->models->len; m++) {
    const ImmModel *model = library->models->pdata[m];
    g_autoptr (ImmPhaseGraph) graph =
        model->kind == IMM_MODEL_ATOMIC ? imm_phase_graph_new (model) : NULL;

    for (int i = 0; graph != NULL && i < (int) MIN (graph->edges->len, 4); i++) {
      const ImmPhaseEdge *edge = imm_phase_graph_get_edge (graph, i);

      if (edge->kind != IMM_PHASE_EDGE_INTERNAL && edge->kind != IMM_PHASE_EDGE_EXTERNAL)
        continue;

      ImmDrawnEdge drawn = imm_phase_graph_get_drawn_edge (graph, i);
      g_auto (ImmDrawnTransition) read = imm_drawn_transition_read (model, &drawn);
      g_autoptr (GError) error = NULL;
      g_autoptr (ImmPatch) patch =
          imm_edit_change_transition (library, model, &drawn, &read, &error);
      g_assert_no_error (error);
      g_assert_cmpuint (patch->replacements->len, ==, 0);
      count++;
    }
  }
  g_assert_cmpuint (count, >, 30);
}

static void
clear_session (Session *self)
{
  imm_phase_graph_free (self->graph);
  imm_program_unref (self->program);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Session, clear_session)

static void
assert_has (Session *self, const char *part)
{
  if (strstr (self->model->node->span.source->text, part) == NULL)
    g_error ("no “%s” in:\n%s", part, self->model->node->span.source->text);
}

static ImmDrawnEdge
find_edge (Session *self, const char *label)
{
  for (int i = 0; i < (int) self->graph->edges->len; i++) {
    g_autofree char *found = imm_phase_graph_label_edge (self->graph, i);

    if (strstr (found, label) != NULL)
      return imm_phase_graph_get_drawn_edge (self->graph, i);
  }
  g_error ("no edge “%s”", label);
}

static void
add (Session *self, ImmDrawnTransition transition)
{
  g_autoptr (GError) error = NULL;

  assert_applies (self, imm_edit_add_transition (self->program, self->model, &transition, &error),
                  &error);
}

/* Gives the edge with that label other actions and outputs. */
static void
change (Session *self, const char *label, const char *actions, const char *outputs)
{
  ImmDrawnEdge edge = find_edge (self, label);
  g_auto (ImmDrawnTransition) read = imm_drawn_transition_read (self->model, &edge);
  ImmDrawnTransition changed = read;
  g_autoptr (GError) error = NULL;

  changed.actions = (char *) actions;
  changed.outputs = (char *) outputs;
  assert_applies (self,
                  imm_edit_change_transition (self->program, self->model, &edge, &changed, &error),
                  &error);
}

static void
test_code_with_data (void)
{
  g_auto (Session) session = { 0 };

  load (&session, "atomic A {\n  inport coin: int\n  outport can\n  outport change: int\n"
                  "  phases idle, vending\n  state credit: int\n}\n");
  add (&session, (ImmDrawnTransition){ "idle", "idle", "coin", .actions = "credit += value",
                                       .keeps_time = TRUE });
  add (&session, (ImmDrawnTransition){ "vending", "idle", .after = "2", .actions = "credit = 0",
                                       .outputs = "send can" });
  add (&session, (ImmDrawnTransition){ "idle", "vending", "coin", "credit + value >= 3",
                                       .actions = "credit += value" });
  add (&session,
       (ImmDrawnTransition){ "vending", "idle", .guard = "credit > 3", .actions = "credit = 0",
                             .outputs = "send can; send change(credit - 3)" });
  assert_has (&session, "  external {\n"
                        "    on coin(value) {\n"
                        "      if phase == idle and credit + value >= 3 {\n"
                        "        credit += value\n"
                        "        hold vending for 2\n"
                        "      } else if phase == idle {\n"
                        "        credit += value\n"
                        "      }\n"
                        "    }\n"
                        "  }\n"
                        "  output {\n"
                        "    if phase == vending and credit > 3 {\n"
                        "      send can\n"
                        "      send change(credit - 3)\n"
                        "    } else if phase == vending {\n"
                        "      send can\n"
                        "    }\n"
                        "  }\n");
  /* Arrows that send the same need not be told apart. */
  change (&session, "credit > 3", "credit -= 3", "send can");
  assert_has (&session, "  output {\n    if phase == vending {\n      send can\n    }\n  }\n");
}

static void
test_one_action_is_one_line (void)
{
  g_auto (Session) session = { 0 };

  load (&session,
        "atomic A {\n inport go; phases a, b; state n: int\n external {\n  on go {\n"
        "   if phase == a {\n    n  =  1 # one\n    # two\n    n += 2\n    hold b  for 1\n"
        "   }\n  }\n }\n}");
  change (&session, "go?", "n  =  1\nn *= 3\nn += 2", NULL);
  assert_has (&session,
              "    n  =  1 # one\n    n *= 3\n    # two\n    n += 2\n    hold b  for 1\n");
}

static ImmDrawnEdge
find_edge_from (Session *self, const char *phase, ImmPhaseEdgeKind kind)
{
  for (int i = 0; i < (int) self->graph->edges->len; i++) {
    const ImmPhaseEdge *edge = imm_phase_graph_get_edge (self->graph, i);

    if (edge->kind == kind &&
        g_str_equal (imm_phase_graph_get_phase (self->graph, edge->from)->name, phase))
      return imm_phase_graph_get_drawn_edge (self->graph, i);
  }
  g_error ("no edge from “%s”", phase);
}

static void
remove_edge (Session *self, const char *phase, ImmPhaseEdgeKind kind)
{
  ImmDrawnEdge edge = find_edge_from (self, phase, kind);
  g_autoptr (GError) error = NULL;

  assert_applies (self, imm_edit_remove_transition (self->program, self->model, &edge, &error),
                  &error);
}

static void
load_handler (Session *self, const char *phases, const char *code)
{
  g_autofree char *text = g_strdup_printf (
      "atomic A {\n  inport in: int\n  phases %s\n  state job: int\n"
      "  fn take(v: int) { job = v; hold busy for 5 }\n  external { on in(v) {%s} }\n}",
      phases, code);

  load (self, text);
}

#define TAKE "job = v; hold busy for 5"

static void
test_removing_shared_code (void)
{
  static const struct {
    const char *phases, *before, *from, *after;
  } cases[] = {
    { "passive, busy", " " TAKE " ", "busy", "{ if phase == passive { " TAKE " } }" },
    { "passive, busy", "\n    job = v # keep\n    hold busy for 5\n  ", "busy",
      "{\n    if phase == passive {\n      job = v # keep\n      hold busy for 5\n    }\n  }" },
    { "passive, busy", " hold busy for 5; job = v ", "busy",
      "{ if phase == passive { hold busy for 5; job = v } }" },
    { "passive, busy", " job = v ", "busy", "{ if phase == passive { job = v } }" },
    { "passive, busy", " take(v) ", "busy", "{ if phase == passive { take(v) } }" },
    { "passive, busy", " if v > 0 { " TAKE " } ", "busy",
      "{ if v > 0 { if phase == passive { " TAKE " } } }" },
    { "passive, busy", " job = v; if phase == passive { hold busy for 5 } ", "passive",
      "{ if phase == busy { job = v" },
    { "passive, busy", " if phase == passive { job = 0 } else { " TAKE " } ", "busy",
      "{ if phase == passive { job = 0 } }" },
    { "passive, busy, off", " " TAKE " ", "busy", "{ if phase != busy { " TAKE " } }" },
    { "passive, busy, off", " if phase != off { " TAKE " } ", "busy",
      "{ if phase == passive { " TAKE " } }" },
    { "passive, busy, off", " if phase == off { job = 0 } else { " TAKE " } ", "busy",
      "{ job = 0 } else if phase == passive { " TAKE " } }" },
    { "passive, busy", " let was = phase; if phase == was { " TAKE " } ", "busy",
      "if phase == passive { " },
    { "busy", " " TAKE " ", "busy", "hold busy for 5 }\n}" },
  };
  g_auto (Session) session = { 0 };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    load_handler (&session, cases[i].phases, cases[i].before);
    remove_edge (&session, cases[i].from, IMM_PHASE_EDGE_EXTERNAL);
    assert_has (&session, cases[i].after);
  }

  load (&session, "atomic A {\n  outport out: int\n  phases a, b, c\n  state n: int\n  inport go\n"
                  "  init { hold b for 1 }\n  external { on go { hold c for 2 } }\n"
                  "  output { send out(n) }\n  internal { n += 1; passivate }\n}");
  remove_edge (&session, "b", IMM_PHASE_EDGE_INTERNAL);
  assert_has (&session, "init { passivate in b }");
  assert_has (&session, "output {\n    if phase == c {\n      send out(n)\n    }\n  }");
  assert_has (&session,
              "internal {\n    if phase == c {\n      n += 1\n      passivate\n    } else {");
}

/* Where the new guard fails, nothing of the arrow is left to run. */
static void
test_guarding_shared_code (void)
{
  const char *const starts_with[] = { " " TAKE " ", " if phase != off { " TAKE " } " };
  g_auto (Session) session = { 0 };

  for (guint i = 0; i < G_N_ELEMENTS (starts_with); i++) {
    g_autoptr (GError) error = NULL;

    load_handler (&session, "passive, busy, off", starts_with[i]);
    ImmDrawnEdge edge = find_edge_from (&session, "busy", IMM_PHASE_EDGE_EXTERNAL);
    g_auto (ImmDrawnTransition) read = imm_drawn_transition_read (session.model, &edge);
    g_autofree char *others = list_edges (&session, "busy in", FALSE);

    read.guard = g_strdup ("v > job");
    g_free (read.to);
    read.to = g_strdup ("passive");
    assert_applies (
        &session, imm_edit_change_transition (session.program, session.model, &edge, &read, &error),
        &error);

    g_autofree char *changed = list_edges (&session, "busy in", TRUE);
    g_autofree char *kept = list_edges (&session, "busy in", FALSE);
    g_assert_cmpstr (changed, ==, "busy in -> passive  \n");
    g_assert_cmpstr (kept, ==, others);
  }
}

static void
test_unknown_names (void)
{
  g_auto (Session) session = { 0 };
  ImmMember declared[4] = { { IMM_MEMBER_INPUT, "in", "real", NULL } };
  ImmDrawnTransition transition = { "idle",
                                    "idle",
                                    "in",
                                    .actions = "seen.push(value)\nasked = true",
                                    .stay = "delay",
                                    .declared = declared,
                                    .n_declared = 1 };
  g_autofree char *blank = imm_atomic_template ("A");

  load (&session, blank);
  for (; transition.n_declared < G_N_ELEMENTS (declared); transition.n_declared++) {
    g_autoptr (GArray) offers =
        imm_drawn_transition_suggest_members (session.program, session.model, NULL, &transition);

    g_assert_cmpuint (offers->len, ==, transition.n_declared < 3 ? 1 : 2);
    declared[transition.n_declared] = g_array_index (offers, ImmMember, offers->len - 1);
  }
  add (&session, transition);
  assert_has (&session, "atomic A(delay: real = 1) {\n  inport in: real\n  phases idle @ (0, 0)\n"
                        "  state seen: list<real>\n  state asked: bool\n");
}

static void
test_chance (void)
{
  g_auto (Session) session = { 0 };
  GError *error = NULL;

  load (&session, "atomic A { outport out: int; phases a, b, c; state n: int }");
  add (&session, (ImmDrawnTransition){ "a", "a", .after = "1" });
  add (&session, (ImmDrawnTransition){ "a", "b", .chance = "0.5" });
  add (&session, (ImmDrawnTransition){ "a", "c", .chance = "0.5", .outputs = "send out(1)" });
  for (int i = 1; i < 4; i++) {
    g_assert_cmpfloat (imm_phase_graph_get_edge (session.graph, i)->probability, ==,
                       i == 1 ? 0.5 : 0.25);
    g_assert_cmpstr (imm_phase_graph_get_edge (session.graph, i)->outputs, ==, "out!1");
  }

  load (&session, "atomic A { outport out: int; phases a, b; state n: int }");
  add (&session,
       (ImmDrawnTransition){ "a", "b", .guard = "n > 0", .after = "1", .outputs = "send out(2)" });
  add (&session, (ImmDrawnTransition){ "a", "a", .chance = "0.1" });
  ImmDrawnEdge edge = find_edge (&session, "P = 0.1");
  assert_refused (imm_edit_reorder_transition (session.program, session.model, &edge, TRUE, &error),
                  &error, "before chance decides");
}

static void
test_overriding (void)
{
  g_auto (Session) session = { 0 };
  GError *error = NULL;

  load (&session, "use std\natomic A extends Processor(3) {\n  inport halt\n  state n: int\n}");
  ImmDrawnEdge edge = find_edge (&session, "out!job");
  assert_refused (imm_edit_remove_transition (session.program, session.model, &edge, &error),
                  &error, "inherited from “Processor”");
  change (&session, "out!job", "n += 1", "inherited()");
  assert_has (&session, "  state n: int\n  internal {\n    if phase == busy {\n      n += 1\n      "
                        "passivate in passive\n"
                        "    } else {\n      inherited()\n    }\n  }\n}");
  add (&session, (ImmDrawnTransition){ "busy", "passive", .input = "halt" });
  assert_has (&session, "  external {\n    inherited()\n    on halt {\n");
  change (&session, "in?j", "job = j; n = 0", NULL);
  find_edge (&session, "/ job = j; n = 0");
  g_assert_cmpuint (session.graph->edges->len, ==, 4);

  edge = find_edge (&session, "n += 1");
  assert_applies (
      &session, imm_edit_remove_transition (session.program, session.model, &edge, &error), &error);
  edge = find_edge (&session, "out!job");
  g_assert_false (imm_node_contains (session.model->node, edge.statement));
}

static void
test_confluent_rule (void)
{
  const char *start = "atomic A {\n  state n: int\n}";
  g_auto (Session) session = { 0 };
  GError *error = NULL;

  load (&session, start);
  assert_applies (&session,
                  imm_edit_set_confluent_rule (session.program, session.model,
                                               IMM_CONFLUENT_EXTERNAL_FIRST, &error),
                  &error);
  assert_has (&session, "  confluent {\n    external()\n    internal()\n  }\n");
  g_assert_cmpint (imm_model_get_confluent_rule (session.model), ==, IMM_CONFLUENT_EXTERNAL_FIRST);
  assert_applies (&session,
                  imm_edit_set_confluent_rule (session.program, session.model,
                                               IMM_CONFLUENT_INTERNAL_FIRST, &error),
                  &error);
  g_assert_cmpstr (session.model->node->span.source->text, ==, start);

  load (&session, "atomic A { state n: int; confluent { n += 1; internal() } }");
  assert_refused (imm_edit_set_confluent_rule (session.program, session.model,
                                               IMM_CONFLUENT_INTERNAL_FIRST, &error),
                  &error, "would lose");
}

static void
test_places (void)
{
  const ImmGraphPoint places[] = { { 0, 0 }, { 200, -40 } };
  const char *start = "atomic A {\n  phases a, b color \"#00aa55\"\n}";
  g_auto (Session) session = { 0 };
  GError *error = NULL;

  load (&session, start);
  g_autoptr (ImmProgram) before = imm_program_ref (session.program);
  assert_applies (&session,
                  imm_edit_bend_arrow (session.program, session.model, "a", "b",
                                       &(ImmGraphPoint){ 5, 60 }, places, &error),
                  &error);
  assert_has (&session,
              "  phases a @ (0, 0), b color \"#00aa55\" @ (200, -40)\n  bend a -> b @ (5, 60)\n");
  g_assert_true (imm_edit_is_cosmetic (before, session.program));
  assert_applies (&session,
                  imm_edit_change_atomic_member (session.program, session.model, "b",
                                                 &(ImmMember){ IMM_MEMBER_PHASE, "c", NULL, NULL },
                                                 &error),
                  &error);
  assert_has (&session, "  phases a @ (0, 0), c @ (200, -40)\n  bend a -> c @ (5, 60)\n");
  assert_applies (
      &session,
      imm_edit_remove_atomic_member (session.program, session.model, IMM_MEMBER_PHASE, "c", &error),
      &error);
  assert_has (&session, "{\n  phases a @ (0, 0)\n}");
  assert_applies (&session, imm_edit_forget_phase_places (session.program, session.model, &error),
                  &error);
  assert_has (&session, "{\n  phases a\n}");

  /* Inherited phases keep their order and their colours. */
  load (&session, "atomic B { phases a color \"#00aa55\" }\natomic A extends B { phases b }");
  assert_applies (&session, imm_edit_place_phases (session.program, session.model, places, &error),
                  &error);
  assert_has (&session, "B { phases a color \"#00aa55\" @ (0, 0), b @ (200, -40) }");

  g_autofree char *messages =
      test_program_messages ("atomic A { phases a @ (1 + 1, 0); bend a -> z @ (0, 0) }");
  g_assert_nonnull (strstr (messages, "two numbers"));
  g_assert_nonnull (strstr (messages, "no phase “z”"));
}

static void
test_patterns (void)
{
  g_autofree char *blank = imm_atomic_template_file ();

  for (ImmPattern pattern = 0; pattern < IMM_N_PATTERNS; pattern++) {
    g_auto (Session) session = { 0 };
    GError *error = NULL;

    load (&session, blank);
    assert_applies (&session,
                    imm_edit_use_pattern (session.program, session.model, pattern, &error), &error);
    g_assert_false (imm_model_is_blank (session.model));
    for (int i = 1; i < (int) session.graph->edges->len; i++) {
      ImmDrawnEdge edge = imm_phase_graph_get_drawn_edge (session.graph, i);
      g_auto (ImmDrawnTransition) read = imm_drawn_transition_read (session.model, &edge);

      g_assert_false (read.target_is_fixed || read.actions_are_fixed || read.outputs_are_fixed);
    }
  }
}

static void
test_copy (void)
{
  g_autoptr (ImmProgram) program =
      test_program_new ("use std\ncoupled C { component p = FifoProcessor(3) }\n");
  const ImmModelCall *call = imm_program_find_model (program, NULL)->coupled.plan.steps[0]->calls;
  g_autofree char *name = NULL;
  g_autoptr (ImmPatch) patch = imm_edit_copy_model (program, call->model, call->node, &name, NULL);
  g_autofree char *text = imm_patch_apply (patch);
  g_autoptr (ImmProgram) copied = test_program_new (text);
  const ImmModel *copy = imm_program_find_model (copied, NULL)->coupled.plan.steps[0]->calls->model;

  g_assert_cmpstr (copy->name, ==, "MyFifoProcessor");
  g_assert_cmpstr (copy->node->span.source->path, ==, "test.devs");
  g_assert_cmpstr (copy->description, ==, call->model->description);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/atomic/written-code", test_written_code);
  g_test_add_func ("/atomic/refusals", test_refusals);
  g_test_add_func ("/atomic/unchanged", test_unchanged);
  g_test_add_func ("/atomic/code-with-data", test_code_with_data);
  g_test_add_func ("/atomic/one-action-is-one-line", test_one_action_is_one_line);
  g_test_add_func ("/atomic/removing-shared-code", test_removing_shared_code);
  g_test_add_func ("/atomic/guarding-shared-code", test_guarding_shared_code);
  g_test_add_func ("/atomic/unknown-names", test_unknown_names);
  g_test_add_func ("/atomic/chance", test_chance);
  g_test_add_func ("/atomic/overriding", test_overriding);
  g_test_add_func ("/atomic/confluent-rule", test_confluent_rule);
  g_test_add_func ("/atomic/places", test_places);
  g_test_add_func ("/atomic/patterns", test_patterns);
  g_test_add_func ("/atomic/copy", test_copy);
  g_test_add_func ("/atomic/random-gestures", test_random_gestures);
  return g_test_run ();
}
