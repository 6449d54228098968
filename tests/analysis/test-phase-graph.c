#include "draw/phase-graph/figure.h"
#include "support/programs.h"

#include <math.h>

/* One line for each edge: "from -kind-> to label". */
static char *
list_edges (const ImmPhaseGraph *graph)
{
  static const char *const kinds[] = { "init", "int", "ext", "con" };
  GString *out = g_string_new (NULL);

  for (int i = 0; i < (int) graph->edges->len; i++) {
    const ImmPhaseEdge *edge = imm_phase_graph_get_edge (graph, i);
    g_autofree char *label = imm_phase_graph_label_edge (graph, i);

    g_string_append_printf (out, "%s -%s-> %s%s%s\n",
                            edge->from >= 0 ? imm_phase_graph_get_phase (graph, edge->from)->name
                                            : "*",
                            kinds[edge->kind], imm_phase_graph_get_phase (graph, edge->to)->name,
                            *label ? " " : "", label);
  }
  g_string_replace (out, IMM_PHASE_LABEL_GAP, " ", 0);
  return g_string_free (out, FALSE);
}

static void
assert_edges (const char *text, const char *expected)
{
  g_autoptr (ImmProgram) program = test_program_new (text);
  g_autoptr (ImmPhaseGraph) graph = imm_phase_graph_new (imm_program_find_model (program, NULL));
  g_autofree char *edges = list_edges (graph);

  g_assert_cmpstr (edges, ==, expected);
  g_assert_false (graph->incomplete);
}

#define QUEUE                                                                                      \
  "atomic Queue(service: real = 5) {\n"                                                            \
  "  inport in: int; outport out: int; phases passive, busy; state q: list<int>\n"                 \
  "  external { on in(j) { q.push(j) }; if phase == passive { hold busy for service } }\n"         \
  "  output { send out(q[0]) }\n"                                                                  \
  "  internal { q.pop_front(); if len(q) > 0 { hold busy for service } else { passivate } }\n"     \
  "}\n"

static void
test_queue (void)
{
  assert_edges (QUEUE, "* -init-> passive\n"
                       "passive -ext-> busy in?j / q.push(j)\n"
                       "busy -int-> busy [len(q) > 0] out!q[0] / q.pop_front()\n"
                       "busy -int-> passive [len(q) ≤ 0] out!q[0] / q.pop_front()\n"
                       "busy -ext-> busy in?j / q.push(j)\n");
}

static void
test_port_arrays (void)
{
  assert_edges (
      "atomic A(n: int) { inport in[n]: int; outport out[n]: int; phases idle, busy\n"
      "  state k: int; external { on in[i](v) { if phase == idle { hold busy for 1 } } }\n"
      "  output { send out[k + 1](2) } }",
      "* -init-> idle\n"
      "idle -ext-> busy in[i]?v\n"
      "busy -int-> idle out[k + 1]!2\n");
}

static void
test_functions_and_inheritance (void)
{
  assert_edges ("atomic Base { inport go; phases idle, a, b; state n: int\n"
                "  fn enter(next: Phase, time: real) { hold next for 2 * time }\n"
                "  external { on go { if phase != idle { return }; enter(a, 1 + n) } } }\n"
                "atomic Derived extends Base {\n"
                "  fn pick() -> Phase { if phase == a and n > 1 { return b }; return idle }\n"
                "  internal { if n == 7 { n = 0 } else { n += 1 }; passivate in pick() } }",
                "* -init-> idle\n"
                "idle -ext-> a go?\n"
                "a -int-> b 1. [n > 1] / if n == 7 { n = 0 } else { n += 1 }\n"
                "a -int-> idle 2. [else] / if n == 7 { n = 0 } else { n += 1 }\n");
}

static void
test_chance (void)
{
  assert_edges (
      "atomic A(p: real = 0.5) { phases a, b, c\n init { hold a for 1 }\n internal {\n"
      "  if phase == a { let k = weighted([1, 3, 4])\n"
      "    if k == 0 { hold a for 1 } else if k == 1 { hold b for 2 } else { hold c for 3 } }\n"
      "  else if phase == b { if bernoulli(0.2) { hold a for 1 }\n"
      "    else if bernoulli(0.5) { hold b for 2 } else { hold c for 3 } }\n"
      "  else if bernoulli(p) { hold a for 1 } else { hold c for 3 } } }",
      "* -init-> a\n"
      "a -int-> a P = 0.125\na -int-> b P = 0.375\na -int-> c P = 0.5\n"
      "b -int-> a P = 0.2\nb -int-> b P = 0.4\nb -int-> c P = 0.4\n"
      "c -int-> a P = p\nc -int-> c P = (1 − p)\n");
}

static void
test_chance_drawn_on_the_way_in (void)
{
  assert_edges ("atomic A { outport yes; phases done, trying; state k: int\n"
                "  fn try() { k = weighted([0.9, 0.1]); hold trying for 1 }\n"
                "  init { try() }\n output { if k == 1 { send yes } }\n"
                "  internal { if k == 1 { passivate } else { try() } } }",
                "* -init-> trying / try()\n"
                "trying -int-> trying P = 0.9 / try()\n"
                "trying -int-> done yes! P = 0.1\n");
}

static void
test_confluent_and_bags (void)
{
  assert_edges ("atomic A { inport a; inport b; phases off, on\n"
                "  external { if len(a) > 0 { hold on for 4 } else { passivate in off } }\n"
                "  confluent { external() } }",
                "* -init-> off\n"
                "off -ext-> on a?\noff -ext-> off b?\n"
                "on -int-> off\n"
                "on -ext-> on a? σ ← 4\non -con-> on a?\n"
                "on -ext-> off b?\non -con-> off b?\n");
}

static void
test_too_many_paths (void)
{
  g_autoptr (GString) text =
      g_string_new ("atomic A { outport o: int; state n: int\n init { sigma = 1 }\n output {\n");
  g_autoptr (ImmProgram) program = NULL;
  g_autoptr (ImmPhaseGraph) graph = NULL;

  for (int i = 0; i < 40; i++)
    g_string_append_printf (text, "if n > %d { send o(%d) }\n", i, i);
  program = test_program_new (g_string_append (text, "} }")->str);
  graph = imm_phase_graph_new (imm_program_find_model (program, NULL));
  g_assert_true (graph->incomplete);
}

static void
assert_nothing_overlaps (const ImmModel *model)
{
  ImmTheme theme = imm_theme_make (IMM_THEME_PRINT, 1);
  g_autoptr (ImmPhaseFigure) figure = imm_phase_figure_new (model, &theme, NULL);
  g_autoptr (GArray) boxes = g_array_new (FALSE, FALSE, sizeof (ImmFigureBox));

  g_test_message ("%s", model->name);
  g_assert_null (imm_phase_figure_get_caveat (figure));
  g_array_append_vals (boxes, figure->bubbles, figure->graph->phases->len);
  for (guint i = 0; i < figure->remarks->len; i++)
    g_array_append_val (boxes, g_array_index (figure->remarks, ImmFigureRow, i).box);
  for (guint i = 0; i < figure->arrows->len; i++) {
    const ImmFigureArrow *arrow = &g_array_index (figure->arrows, ImmFigureArrow, i);

    for (guint k = 0; k < arrow->rows->len; k++) {
      const ImmFigureRow *row = &g_array_index (arrow->rows, ImmFigureRow, k);

      g_assert_cmpint (
          imm_phase_figure_find_edge (figure, (ImmFigurePoint){ row->box.x, row->box.y }, 1), ==,
          row->edge);
      g_array_append_val (boxes, row->box);
    }
  }
  for (guint i = 0; i < boxes->len; i++) {
    ImmFigureBox a = g_array_index (boxes, ImmFigureBox, i);

    g_assert_true (fabs (a.x - figure->left - figure->width / 2) <= (figure->width - a.width) / 2);
    g_assert_true (fabs (a.y - figure->top - figure->height / 2) <=
                   (figure->height - a.height) / 2);
    for (guint k = 0; k < i; k++) {
      ImmFigureBox b = g_array_index (boxes, ImmFigureBox, k);

      g_assert_true (fabs (a.x - b.x) >= (a.width + b.width) / 2 - 0.01 ||
                     fabs (a.y - b.y) >= (a.height + b.height) / 2 - 0.01);
    }
  }
}

static void
test_library_layouts (void)
{
  g_autoptr (ImmProgram) program = test_program_new ("use std\n");

  g_assert_cmpuint (program->models->len, >, 10);
  for (guint i = 0; i < program->models->len; i++)
    if (((const ImmModel *) program->models->pdata[i])->kind == IMM_MODEL_ATOMIC)
      assert_nothing_overlaps (program->models->pdata[i]);
}

static void
check_examples_in (const char *folder, guint *count)
{
  g_autoptr (GDir) listing = g_dir_open (folder, 0, NULL);

  for (const char *name; listing != NULL && (name = g_dir_read_name (listing)) != NULL;) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    g_autofree char *text = NULL;

    check_examples_in (path, count);
    if (!g_ascii_isdigit (*name) || !g_str_has_suffix (name, ".devs") ||
        !g_file_get_contents (path, &text, NULL, NULL) || strstr (text, "\natomic ") == NULL)
      continue;

    g_autoptr (ImmSource) source = imm_source_new (path, text);
    g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
    g_autoptr (ImmProgram) program = imm_program_new (source, problems);
    for (guint i = 0; i < program->models->len; i++) {
      const ImmModel *model = program->models->pdata[i];

      if (model->kind == IMM_MODEL_ATOMIC && model->node->span.source == source) {
        assert_nothing_overlaps (model);
        (*count)++;
      }
    }
  }
}

static void
test_example_layouts (void)
{
  guint count = 0;

  check_examples_in (g_test_get_filename (G_TEST_DIST, "models", NULL), &count);
  g_assert_cmpuint (count, >, 50);
}

static void
test_many_phases (void)
{
  enum {
    N = 30
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  g_autoptr (GString) text = g_string_new ("atomic A { phases s0");
  g_autoptr (ImmProgram) program = NULL;

  for (int i = 1; i < N; i++)
    g_string_append_printf (text, ", s%d", i);
  g_string_append (text, "\n init { sigma = 1 }\n internal {\n");
  for (int i = 0; i < N; i++)
    g_string_append_printf (
        text, "if phase == s%d { phase = [s%d, s%d, s%d][weighted([5, 3, 2])]; sigma = 1 } else ",
        i, (i + 1) % N, g_rand_int_range (random, 0, N), g_rand_int_range (random, 0, N));
  program = test_program_new (g_string_append (text, "{ passivate } } }")->str);
  assert_nothing_overlaps (imm_program_find_model (program, NULL));
}

static void
test_turns_and_remarks (void)
{
  const char *text = "atomic A { inport go; inport stop; phases a, b, lost; state n: int\n"
                     "  init { hold a for 1 }\n"
                     "  external { on go {\n"
                     "    if phase == a and n > 1 { phase = b } else if phase == a { n += 1 } } }\n"
                     "  internal { passivate in b } }";
  static const char *const remarks[] = { "ignores stop", "ignores go, stop", "cannot be reached" };
  g_autoptr (ImmProgram) program = test_program_new (text);
  g_autoptr (ImmPhaseGraph) graph = imm_phase_graph_new (imm_program_find_model (program, NULL));
  g_autofree char *branch = imm_span_copy_text (imm_phase_graph_get_edge (graph, 3)->branch);

  assert_edges (text, "* -init-> a\n"
                      "a -int-> b σ ← ∞\n"
                      "a -ext-> b 1. go? [n > 1] σ ← σ − e\n"
                      "a -ext-> a 2. go? [else] / n += 1\n"
                      "b -int-> b σ ← ∞\n");
  g_assert_cmpstr (branch, ==, "{ n += 1 }");
  for (int i = 0; i < 3; i++) {
    g_autofree char *remark = imm_phase_graph_remark_on_phase (graph, i);

    g_assert_cmpstr (remark, ==, remarks[i]);
  }
}

static void
test_places_hold (void)
{
  ImmTheme theme = imm_theme_make (IMM_THEME_PRINT, 1);
  g_autoptr (ImmProgram) program =
      test_program_new ("atomic A { inport go; phases a @ (10, 20), b, c; bend a -> b @ (0, 90)\n"
                        "  external { if phase == a { hold b for 1 } } }");
  g_autoptr (GHashTable) earlier = g_hash_table_new (g_str_hash, g_str_equal);

  g_hash_table_insert (earlier, "a", &(ImmFigurePoint){ 500, 500 });
  g_hash_table_insert (earlier, "b", &(ImmFigurePoint){ 310, 20 });

  g_autoptr (ImmPhaseFigure) figure =
      imm_phase_figure_new (imm_program_find_model (program, NULL), &theme, earlier);
  g_assert_cmpint (imm_phase_figure_find_phase (figure, (ImmFigurePoint){ 10, 20 }), ==, 0);
  g_assert_cmpint (imm_phase_figure_find_phase (figure, (ImmFigurePoint){ 310, 20 }), ==, 1);
  g_assert_cmpfloat (figure->bubbles[2].y - 20, >, figure->bubbles[2].height);
  g_assert_cmpint (imm_phase_figure_find_edge (figure, (ImmFigurePoint){ 160, 110 }, 5), ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/phase-graph/queue", test_queue);
  g_test_add_func ("/phase-graph/port-arrays", test_port_arrays);
  g_test_add_func ("/phase-graph/functions-and-inheritance", test_functions_and_inheritance);
  g_test_add_func ("/phase-graph/chance", test_chance);
  g_test_add_func ("/phase-graph/chance-drawn-on-the-way-in", test_chance_drawn_on_the_way_in);
  g_test_add_func ("/phase-graph/confluent-and-bags", test_confluent_and_bags);
  g_test_add_func ("/phase-graph/too-many-paths", test_too_many_paths);
  g_test_add_func ("/phase-graph/library-layouts", test_library_layouts);
  g_test_add_func ("/phase-graph/turns-and-remarks", test_turns_and_remarks);
  g_test_add_func ("/phase-graph/places-hold", test_places_hold);
  g_test_add_func ("/phase-graph/example-layouts", test_example_layouts);
  g_test_add_func ("/phase-graph/many-phases", test_many_phases);
  return g_test_run ();
}
