/* After any sequence of gestures, the phase graph has exactly the arrows that were drawn, in their
 * order, and no phase has moved. The test keeps its own list of them, which never looks at the
 * code. */
#include "analysis/phase-graph/graph.h"
#include "edit/atomic/places.h"
#include "edit/atomic/template.h"
#include "edit/cosmetic.h"
#include "support/programs.h"

#include <string.h>

#define MAX_PHASES 6
#define N_STEPS 30

typedef struct {
  int from;
  int to;
  int input; /* -1 for a timed one */
  int guard; /* the n of `next == n`, or 0 for none */
  int sent;  /* the number that it sends; 0 for none, -1 for `next` */
  int added; /* the n of its action `next += n`, or 0 for none */
  gboolean keeps_time;
} Arrow;

typedef struct {
  GRand *random;
  ImmProgram *program;
  const ImmModel *model;
  ImmPhaseGraph *graph;
  GArray *arrows; /* rivals with a guard stand in their order */
  ImmGraphPoint places[MAX_PHASES];
  gboolean is_placed;
  int serial;
  guint applied;
} Drawing;

static int
pick (Drawing *self, guint count)
{
  return g_rand_int_range (self->random, 0, (gint32) count);
}

static const char *
name_phase (Drawing *self, int phase)
{
  return self->model->atomic.phases->members[phase];
}

static void
load (Drawing *self, const char *text)
{
  g_test_message ("%s", text);
  g_clear_pointer (&self->graph, imm_phase_graph_free);
  g_clear_pointer (&self->program, imm_program_unref);
  self->program = test_program_new (text);
  self->model = imm_program_find_model (self->program, NULL);
  self->graph = imm_phase_graph_new (self->model);
}

/* Takes the patch. The only refusal allowed is that of an arrow which would hide another. */
static gboolean
apply (Drawing *self, ImmPatch *made, GError **error)
{
  g_autoptr (ImmPatch) patch = made;

  if (patch == NULL) {
    if (strstr ((*error)->message, "already has") == NULL)
      g_error ("refused: %s", (*error)->message);
    return FALSE;
  }

  g_autofree char *text = imm_patch_apply (patch);
  load (self, text);
  self->applied++;
  return TRUE;
}

/* The graph words a guard together with the failure of those before it, and puts its own last. */
static int
find_edge (Drawing *self, Arrow arrow)
{
  for (int i = 0; i < (int) self->graph->edges->len; i++) {
    const ImmPhaseEdge *edge = imm_phase_graph_get_edge (self->graph, i);
    const char *equals = edge->guard != NULL ? strrchr (edge->guard, '=') : NULL;
    gint64 guard = equals != NULL ? g_ascii_strtoll (equals + 1, NULL, 10) : 0;

    if (edge->from == arrow.from && edge->to == arrow.to && edge->input == arrow.input &&
        guard == arrow.guard)
      return i;
  }
  g_error ("no arrow from %d to %d on %d if %d", arrow.from, arrow.to, arrow.input, arrow.guard);
}

static gboolean
are_rivals (Drawing *self, guint a, guint b)
{
  const Arrow *arrows = &g_array_index (self->arrows, Arrow, 0);

  return a != b && arrows[a].from == arrows[b].from && arrows[a].input == arrows[b].input;
}

/* One without a guard comes last. 0 if it has no rival. */
static guint
count_turn (Drawing *self, guint index)
{
  const Arrow *arrows = &g_array_index (self->arrows, Arrow, 0);
  guint n_rivals = 0, n_earlier = 0;

  for (guint i = 0; i < self->arrows->len; i++) {
    n_rivals += are_rivals (self, i, index);
    n_earlier += are_rivals (self, i, index) && arrows[i].guard > 0 &&
                 (i < index || arrows[index].guard == 0);
  }
  return n_rivals > 0 ? n_earlier + 1 : 0;
}

static void
compare (Drawing *self)
{
  g_assert_cmpuint (self->graph->edges->len, ==, self->arrows->len + 1); /* and the start */
  for (guint i = 0; i < self->arrows->len; i++) {
    Arrow arrow = g_array_index (self->arrows, Arrow, i);
    const ImmPhaseEdge *edge = imm_phase_graph_get_edge (self->graph, find_edge (self, arrow));
    int sent = arrow.sent;
    g_autofree char *actions = arrow.added > 0 ? g_strdup_printf ("next += %d", arrow.added) : NULL;
    g_autofree char *outputs = sent < 0   ? g_strdup ("out!next")
                               : sent > 0 ? g_strdup_printf ("out!%d", sent)
                                          : NULL;

    g_assert_cmpstr (edge->outputs, ==, outputs);
    g_assert_cmpstr (edge->actions, ==, actions);
    g_assert_cmpint (edge->duration == NULL, ==, arrow.keeps_time);
    g_assert_cmpuint (edge->turn, ==, count_turn (self, i));
    g_assert_true (edge->statement.source == NULL || (edge->branch.start < edge->statement.start &&
                                                      edge->statement.end < edge->branch.end));
  }
  for (int i = 0; self->is_placed && i < (int) self->graph->phases->len; i++) {
    ImmGraphPoint place;

    g_assert_true (imm_phase_find_place (self->model, name_phase (self, i), &place));
    g_assert_true (place.x == self->places[i].x && place.y == self->places[i].y);
  }
}

/* Adds an arrow, or with an index changes that one. */
static void
draw (Drawing *self, int index)
{
  guint n_phases = self->graph->phases->len;
  Arrow arrow = { .from = pick (self, n_phases), .input = pick (self, 2) ? -1 : pick (self, 2) };
  gboolean moves_over = index >= 0 && pick (self, 4) == 0; /* to another phase or trigger */
  g_autoptr (GError) error = NULL;
  ImmDrawnEdge edge = { 0 };

  if (index >= 0) {
    Arrow old = g_array_index (self->arrows, Arrow, index);

    edge = imm_phase_graph_get_drawn_edge (self->graph, find_edge (self, old));
    moves_over &= old.from != arrow.from || old.input != arrow.input;
    arrow = moves_over ? arrow : old;
  }
  arrow.to = pick (self, n_phases);
  arrow.guard = pick (self, 2) ? 1 + pick (self, 4) : 0;
  arrow.sent = arrow.input < 0 ? pick (self, 3) : 0;
  arrow.keeps_time = arrow.input >= 0 && pick (self, 3) == 0;
  arrow.added =
      pick (self, 2) || (arrow.keeps_time && arrow.from == arrow.to) ? 1 + pick (self, 2) : 0;

  gboolean is_timed = arrow.input < 0;
  g_auto (ImmDrawnTransition) transition = {
    .from = g_strdup (name_phase (self, arrow.from)),
    .to = g_strdup (name_phase (self, arrow.to)),
    .guard = arrow.guard > 0 ? g_strdup_printf ("next == %d", arrow.guard) : NULL,
    .input = is_timed ? NULL : g_strdup (self->model->inputs[arrow.input].name),
    .stay = !is_timed && pick (self, 2) ? g_strdup ("5") : NULL,
    .after = is_timed ? g_strdup_printf ("%d", ++self->serial) : NULL,
    .outputs = arrow.sent > 0 ? g_strdup_printf ("send out(%d)", arrow.sent) : NULL,
    .actions = arrow.added > 0 ? g_strdup_printf ("next += %d", arrow.added) : NULL,
    .keeps_time = arrow.keeps_time,
  };
  if (!apply (self,
              index < 0 ? imm_edit_add_transition (self->program, self->model, &transition, &error)
                        : imm_edit_change_transition (self->program, self->model, &edge,
                                                      &transition, &error),
              &error))
    return;

  /* One that had no guard was last, and so is last of those that have one. */
  gboolean keeps_turn =
      index >= 0 && !moves_over && g_array_index (self->arrows, Arrow, index).guard > 0;
  if (index >= 0)
    g_array_remove_index (self->arrows, (guint) index);
  g_array_insert_val (self->arrows, keeps_turn ? (guint) index : self->arrows->len, arrow);
}

static void
try_earlier (Drawing *self, guint index)
{
  Arrow *arrows = &g_array_index (self->arrows, Arrow, 0), arrow = arrows[index];
  ImmDrawnEdge edge = imm_phase_graph_get_drawn_edge (self->graph, find_edge (self, arrow));
  g_autoptr (GError) error = NULL;

  for (guint i = index; i-- > 0 && arrow.guard > 0;)
    if (are_rivals (self, i, index) && arrows[i].guard > 0) {
      g_assert_true (apply (
          self, imm_edit_reorder_transition (self->program, self->model, &edge, TRUE, &error),
          &error));
      arrows[index] = arrows[i];
      arrows[i] = arrow;
      return;
    }
}

/* Once all have places, moving one changes two numbers and nothing else. */
static void
move_phase (Drawing *self)
{
  g_autoptr (ImmProgram) before = imm_program_ref (self->program);
  g_autoptr (GError) error = NULL;
  ImmPatch *patch;

  self->places[pick (self, self->graph->phases->len)] =
      (ImmGraphPoint){ pick (self, 900) - 450, pick (self, 600) };
  patch = imm_edit_place_phases (self->program, self->model, self->places, &error);
  g_assert_no_error (error);
  g_assert_true (!self->is_placed || patch->replacements->len <= 2);
  apply (self, patch, &error);
  g_assert_true (imm_edit_is_cosmetic (before, self->program));
  self->is_placed = TRUE;
}

static void
erase (Drawing *self, int index)
{
  ImmDrawnEdge edge = imm_phase_graph_get_drawn_edge (
      self->graph, find_edge (self, g_array_index (self->arrows, Arrow, index)));
  g_autoptr (GError) error = NULL;

  g_assert_true (
      apply (self, imm_edit_remove_transition (self->program, self->model, &edge, &error), &error));
  g_array_remove_index (self->arrows, (guint) index);
}

static void
edit_phase (Drawing *self)
{
  g_autofree char *name = g_strdup_printf ("p%d", ++self->serial);
  const char *old = name_phase (self, pick (self, self->graph->phases->len));
  ImmMember phase = { .kind = IMM_MEMBER_PHASE, .name = name };
  int gesture = pick (self, self->graph->phases->len < MAX_PHASES ? 4 : 2);
  g_autoptr (GError) error = NULL;

  g_assert_true (apply (
      self,
      gesture == 0 ? imm_edit_set_initial_phase (self->program, self->model, old, &error)
      : gesture == 1
          ? imm_edit_change_atomic_member (self->program, self->model, old, &phase, &error)
      : self->is_placed
          ? imm_edit_add_placed_phase (self->program, self->model, &phase, self->places, &error)
          : imm_edit_add_atomic_member (self->program, self->model, &phase, &error),
      &error));
}

static void
start (Drawing *self, int kind)
{
#define HEAD "atomic A {\n  inport start; inport stop; outport out: int; state next: int\n"
  static const Arrow ticker[] = { { .to = 1 },
                                  { 1, .input = 1 },
                                  { 1, 1, -1, .sent = -1, .added = 1 } };
  static const Arrow shared[] = { { 1, 0, -1, .sent = -1 }, { 2, 0, -1, .sent = -1 }, { .to = 2 } };
  g_autofree char *template = imm_pattern_spell (IMM_PATTERN_GENERATOR, "A");

  g_array_set_size (self->arrows, 0);
  self->is_placed = FALSE;
  if (kind == 0) {
    load (self, template);
    g_array_append_vals (self->arrows, ticker, G_N_ELEMENTS (ticker));
  } else if (kind == 1) {
    /* Two phases share the output, and the passivation that a missing block stands for. */
    load (self, HEAD "  phases a, b, c\n  init { hold b for 1 }\n  output { send out(next) }\n"
                     "  external { on start { if phase == a { hold c for 2 } } }\n}");
    g_array_append_vals (self->arrows, shared, G_N_ELEMENTS (shared));
  } else {
    load (self, HEAD "  phases a\n}");
  }
}

static void
test_drawn_arrows (void)
{
  guint rounds = g_test_thorough () ? 3000 : 60;
  g_autoptr (GArray) arrows = g_array_new (FALSE, FALSE, sizeof (Arrow));
  Drawing drawing = { .arrows = arrows };

  for (guint round = 0; round < rounds; round++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (round);

    drawing.random = random;
    start (&drawing, (int) round % 3);
    for (int step = 0; step < N_STEPS; step++) {
      int gesture = pick (&drawing, arrows->len > 0 ? 7 : 3);

      if (gesture == 0)
        edit_phase (&drawing);
      else if (gesture == 5)
        try_earlier (&drawing, (guint) pick (&drawing, arrows->len));
      else if (gesture == 6)
        move_phase (&drawing);
      else if (gesture == 4)
        erase (&drawing, pick (&drawing, arrows->len));
      else
        draw (&drawing, gesture == 3 ? pick (&drawing, arrows->len) : -1);
      compare (&drawing);
    }
  }
  g_assert_cmpuint (drawing.applied, >, rounds * N_STEPS * 2 / 3);
  imm_phase_graph_free (drawing.graph);
  imm_program_unref (drawing.program);
}

static void
assert_arrows (const Drawing *drawing, const char *expected)
{
  g_autoptr (GString) actual = g_string_new (NULL);

  for (int i = 1; i < (int) drawing->graph->edges->len; i++) {
    const ImmPhaseEdge *edge = imm_phase_graph_get_edge (drawing->graph, i);
    const ImmPhaseNode *to = imm_phase_graph_get_phase (drawing->graph, edge->to);
    g_autofree char *label = imm_phase_graph_label_edge (drawing->graph, i);

    g_string_append_printf (actual, "%s>%s(%s) %s\n",
                            imm_phase_graph_get_phase (drawing->graph, edge->from)->name, to->name,
                            to->duration, label);
  }
  g_assert_cmpstr (actual->str, ==, expected);
}

static void
test_answering_an_input (void)
{
  Drawing drawing = { 0 };
  g_autoptr (GError) error = NULL;
  g_auto (ImmDrawnTransition) transition = { 0 };
  ImmDrawnEdge edge;

  load (&drawing, "atomic A { inport ask; outport out: int; phases idle, resting\n"
                  "  external { on ask { if phase == idle { hold resting for 4 } } }\n"
                  "  internal { if phase == resting { passivate in idle } } }");
  edge = imm_phase_graph_get_drawn_edge (drawing.graph, 1);
  transition = imm_drawn_transition_read (drawing.model, &edge);
  transition.outputs = g_strdup ("send out(7)");
  apply (&drawing,
         imm_edit_answer_input (drawing.program, drawing.model, &edge, &transition, &error),
         &error);
  assert_arrows (&drawing, "idle>answering(0) ask?\n"
                           "resting>idle(∞) \n"
                           "answering>resting(4) out!7\n");

  transition.keeps_time = TRUE;
  g_assert_null (imm_edit_answer_input (drawing.program, drawing.model, NULL, &transition, &error));
  g_assert_nonnull (strstr (error->message, "remaining time"));
  imm_phase_graph_free (drawing.graph);
  imm_program_unref (drawing.program);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/atomic/drawn-arrows", test_drawn_arrows);
  g_test_add_func ("/atomic/answering-an-input", test_answering_an_input);
  return g_test_run ();
}
