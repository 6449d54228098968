/* What must hold of every diagram: boxes apart, and wires that go from pin to pin around them and
 * share a stretch only where following the lines leads from each source to a target of its own. */
#include "draw/diagram/export.h"
#include "draw/diagram/hand-routes.h"
#include "draw/diagram/message-labels.h"
#include "run/run.h"
#include "support/programs.h"

#include <glib/gstdio.h>

#define N_RANDOM_MODELS 40

#define TYPES                                                                                      \
  "atomic S { inport a; outport x }\n"                                                             \
  "atomic L { inport a; inport b; inport c; outport x; outport y; outport z }\n"                   \
  "coupled N { inport a; outport x; component s = S(); component l = L()\n"                        \
  "  couple a -> s.a, l.b; couple s.x -> l.a; couple l.y -> x, s.a }\n"

static ImmDiagram *
build_diagram (const char *text, const char *expanded_path)
{
  g_autofree char *whole = g_strconcat (TYPES, text, NULL);
  g_autoptr (ImmProgram) program = test_program_new (whole);
  g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
  ImmRunOptions options = { .build = IMM_BUILD_OPTIONS_INIT,
                            .engine = IMM_ENGINE_INTERPRET,
                            .form = IMM_CELL_FORM_MODULAR };
  g_autoptr (ImmRun) run = imm_run_new (program, &options, problems, NULL);
  g_autoptr (GHashTable) expanded = g_hash_table_new (g_str_hash, g_str_equal);
  const ImmTree *tree = imm_run_get_tree (run);

  g_hash_table_add (expanded, (gpointer) expanded_path);
  return imm_diagram_new (tree, imm_tree_get_root (tree),
                          &(ImmDiagramOptions){ .expanded = expanded });
}

static ImmRect
get_run (const ImmWire *wire, guint to)
{
  return imm_rect_around (g_array_index (wire->points, ImmPoint, to - 1),
                          g_array_index (wire->points, ImmPoint, to));
}

static void
check_boxes (const ImmDiagram *diagram)
{
  for (guint i = 0; i < diagram->boxes->len; i++) {
    const ImmBox *box = diagram->boxes->pdata[i];
    for (guint j = 0; j < i; j++) {
      const ImmBox *other = diagram->boxes->pdata[j];
      g_assert_cmpint (imm_rect_intersects (box->rect, other->rect), ==, box->parent == other);
    }
  }
}

static void
check_route (const ImmDiagram *diagram, const ImmWire *wire)
{
  ImmPoint ends[] = { imm_pin_get_point (wire->source), imm_pin_get_point (wire->target) };

  g_assert_cmpmem (&g_array_index (wire->points, ImmPoint, 0), sizeof (ImmPoint), &ends[0],
                   sizeof (ImmPoint));
  g_assert_cmpmem (&g_array_index (wire->points, ImmPoint, wire->points->len - 1),
                   sizeof (ImmPoint), &ends[1], sizeof (ImmPoint));
  for (guint p = 1; p < wire->points->len; p++) {
    ImmRect run = get_run (wire, p);
    g_assert_true ((run.width == 0) != (run.height == 0));
    for (guint b = 0; b < diagram->boxes->len; b++) {
      const ImmBox *box = diagram->boxes->pdata[b];
      g_assert_cmpint (imm_rect_intersects (run, box->rect), ==, box == wire->source->box->parent);
    }
  }
}

static void
check_apart (const ImmWire *a, const ImmWire *b)
{
  for (guint i = 1; i < a->points->len; i++)
    for (guint j = 1; j < b->points->len; j++) {
      ImmRect first = get_run (a, i);
      ImmRect second = get_run (b, j);
      if ((first.width == 0) == (second.width == 0) &&
          imm_rect_intersects (imm_rect_grow (first, 1, 1), second))
        g_error ("“%s” lies on “%s”", a->key, b->key);
    }
}

static gboolean
is_coupled (const ImmDiagram *diagram, const ImmPin *source, const ImmPin *target)
{
  for (guint i = 0; i < diagram->wires->len; i++) {
    const ImmWire *wire = diagram->wires->pdata[i];
    if (wire->source == source && wire->target == target)
      return TRUE;
  }
  return FALSE;
}

static void
check_diagram (const ImmDiagram *diagram)
{
  check_boxes (diagram);
  for (guint i = 0; i < diagram->wires->len; i++) {
    const ImmWire *wire = diagram->wires->pdata[i];
    check_route (diagram, wire);
    for (guint j = 0; j < i; j++) {
      const ImmWire *other = diagram->wires->pdata[j];
      if (!is_coupled (diagram, wire->source, other->target) ||
          !is_coupled (diagram, other->source, wire->target))
        check_apart (wire, other);
    }
  }
}

static void
append_end (GString *text, GRand *random, int component, const char *ports)
{
  if (component < 0)
    g_string_append_printf (text, "%c", ports[g_rand_int_range (random, 0, 2)]);
  else
    g_string_append_printf (text, "c%d.%c", component,
                            ports[component % 2 ? g_rand_int_range (random, 0, 3) : 0]);
}

static char *
make_random_model (guint seed)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  GString *text = g_string_new ("coupled M { inport a; inport b; outport x; outport y\n");
  int n_components = g_rand_int_range (random, 2, 9);

  for (int i = 0; i < n_components; i++) {
    g_string_append_printf (text, "component c%d = %s()", i, i == 0 ? "N" : i % 2 ? "L" : "S");
    if (seed % 3 == 0 || (seed % 3 == 1 && g_rand_boolean (random)))
      g_string_append_printf (text, " @ (%d, %d)", g_rand_int_range (random, -300, 700),
                              g_rand_int_range (random, 0, 500));
    g_string_append_c (text, '\n');
    if (seed % 4 >= 2 && (seed + (guint) i) % 3 > 0)
      g_string_append_printf (text, "show c%d %s\n", i,
                              (seed + (guint) i) % 3 == 1 ? "flipped"
                                                          : "flipped compact ports c, z, b");
  }
  for (int i = 0; i < 2 * n_components; i++) {
    int source = g_rand_int_range (random, -1, n_components);
    int target = g_rand_int_range (random, -1, n_components);
    if (source == target)
      continue;
    append_end (g_string_append (text, "couple "), random, source, source < 0 ? "ab" : "xyzab");
    append_end (g_string_append (text, " -> "), random, target, target < 0 ? "xy" : "abcxy");
    g_string_append_c (text, '\n');
  }
  return g_string_free (g_string_append (text, "}"), FALSE);
}

/* Wherever a message is on a wire, its label touches no stretch that is not part of that wire. */
static void
check_message_labels (const ImmDiagram *diagram, const ImmWire *wire)
{
  g_autoptr (GArray) stages = g_array_new (FALSE, FALSE, 1);
  g_autoptr (GPtrArray) travels = g_ptr_array_new ();
  ImmTravel travel = { .points = wire->points, .stages = stages, .label = (char *) "Job 12" };

  g_ptr_array_add (travels, &travel);
  for (int step = 0; step <= 6; step++) {
    g_autoptr (GArray) labels = imm_message_labels_new (diagram, travels, step / 6.0);
    ImmRect rect = g_array_index (labels, ImmMessageLabel, 0).rect;

    g_assert_true (step < 6 || rect.width > 0);
    for (guint w = 0; rect.width > 0 && w < diagram->wires->len; w++)
      for (guint p = 1; p < ((const ImmWire *) diagram->wires->pdata[w])->points->len; p++) {
        ImmRect run = get_run (diagram->wires->pdata[w], p);

        for (int along = 0; imm_rect_intersects (run, rect) && along <= run.width + run.height;
             along += 2) {
          ImmPoint at = { run.x + MIN (along, run.width), run.y + MIN (along, run.height) };

          if (imm_rect_contains (rect, at))
            g_assert_true (imm_rect_contains (
                imm_wire_get_segment (wire, imm_wire_find_nearest_segment (wire, at)), at));
        }
      }
  }
}

static void
test_random_models (void)
{
  for (guint seed = 0; seed < (g_test_thorough () ? 20 : 1) * N_RANDOM_MODELS; seed++) {
    g_autofree char *text = make_random_model (seed);
    g_autoptr (ImmDiagram) diagram = build_diagram (text, seed % 2 ? "c0" : "");
    g_test_message ("Seed %u", seed);
    check_diagram (diagram);
    for (guint i = 0; i < diagram->wires->len; i++)
      check_message_labels (diagram, diagram->wires->pdata[i]);
  }
}

static void
test_arrangement (void)
{
  g_autoptr (ImmDiagram) diagram = build_diagram (
      "coupled B { component s = S() @ (0, 0); component l = L() @ (300, 0); component t = S() @ "
      "(300, 300)\n"
      "  couple s.x -> l.a, l.c, t.a; title \"Old\" @ (0, 0) }\n"
      "coupled M extends B { show l @ (400, 0) flipped compact ports c; title \"New\" @ (0, -900)\n"
      "  route s.x -> l.c @ (200, -100), (700, -100) }",
      "");
  const ImmBox *box = imm_diagram_find_box (diagram, "l");
  const ImmWire *wire = imm_diagram_find_wire (diagram, "s x l c");
  const ImmPoint corners[] = {
    imm_pin_get_point (wire->source), { 200, 50 }, { 200, -100 }, { 700, -100 }, { 700, 50 },
    { 400 + box->rect.width, 50 }
  };
  const ImmPoint moved[] = { { 200, -60 }, { 700, -60 } };
  g_autoptr (GArray) points = imm_route_move_segment (wire, 2, (ImmPoint){ 15, 40 });

  check_diagram (diagram);
  g_assert_cmpuint (box->n_pins, ==, 2);
  g_assert_cmpuint (box->n_hidden_pins, ==, 4);
  g_assert_cmpmem (wire->points->data, wire->points->len * sizeof (ImmPoint), corners,
                   sizeof corners);
  g_assert_cmpmem (points->data, points->len * sizeof (ImmPoint), moved, sizeof moved);
  g_assert_true (imm_diagram_find_wire (diagram, "s x t a")->forks);
  g_assert_cmpuint (diagram->annotations->len, ==, 1);
  g_assert_cmpfloat (diagram->bounds.y, ==, -900);
}

static void
test_fans (void)
{
  const char *const models[] = {
    "coupled M { component a = S(); component p[i in 0..12] = S(); component b = S()\n"
    "  for i in 0..12 { couple a.x -> p[i].a; couple p[i].x -> b.a } }",
    "coupled M { component p[i in 0..6] = S(); broadcast p.x -> p.a }",
    "coupled M { component p[i in 0..16] = S(); hypercube p.x -> p.a }",
    "coupled M { component p[i in 0..120] = S(); for i in 0..120 { couple p[i].x -> p[(i + 1) % "
    "120].a } }",
  };

  for (guint i = 0; i < G_N_ELEMENTS (models); i++) {
    g_autoptr (ImmDiagram) diagram = build_diagram (models[i], "");
    check_diagram (diagram);
  }
}

static void
test_bus (void)
{
  g_autoptr (ImmDiagram) diagram =
      build_diagram ("coupled M { outport x; component a = S(); component p[i in 0..3] = S()\n"
                     "  for i in 0..3 { couple a.x -> p[i].a; couple p[i].x -> a.a, x } }",
                     "");
  guint n_drawn = 0;

  check_diagram (diagram);
  for (guint i = 0; i < diagram->wires->len; i++) {
    const ImmWire *wire = diagram->wires->pdata[i];
    n_drawn += wire->kind != IMM_COUPLING_INTERNAL && wire->own_points->len > 0;
  }
  g_assert_cmpuint (n_drawn, ==, 1);
}

static void
test_left_to_right (void)
{
  g_autoptr (ImmDiagram) diagram =
      build_diagram ("coupled M { component a = S(); component c = S(); component b = S()\n"
                     "  couple a.x -> b.a; couple b.x -> c.a; couple c.x -> a.a }",
                     "");

  g_assert_cmpfloat (imm_diagram_find_box (diagram, "a")->rect.x, <,
                     imm_diagram_find_box (diagram, "b")->rect.x);
  g_assert_cmpfloat (imm_diagram_find_box (diagram, "b")->rect.x, <,
                     imm_diagram_find_box (diagram, "c")->rect.x);
  g_assert_cmpuint (imm_diagram_find_wire (diagram, "a x b a")->points->len, ==, 2);
  g_assert_cmpuint (imm_diagram_find_wire (diagram, "c x a a")->points->len, ==, 6);
}

static void
test_cells (void)
{
  g_autoptr (ImmDiagram) diagram =
      build_diagram ("space P { size 5, 2; neighbors von_neumann; var u: int\n"
                     "  rule { u = sum(nb.u) } }",
                     "");
  ImmBox *const *cells = (ImmBox *const *) diagram->boxes->pdata;

  check_diagram (diagram);
  g_assert_cmpfloat (cells[4]->rect.y, ==, cells[0]->rect.y);
  g_assert_cmpfloat (cells[5]->rect.x, ==, cells[0]->rect.x);
}

static void
test_extremes (void)
{
  g_autoptr (ImmDiagram) far = build_diagram ("coupled M { component a = S() @ (-1e300, 5e8)\n"
                                              "  component b = S() @ (1e9, 0); couple a.x -> b.a }",
                                              "");
  g_autoptr (ImmDiagram) huge = build_diagram ("coupled M { component p[i in 0..5000] = S() }", "");

  check_diagram (far);
  g_assert_cmpuint (huge->boxes->len, ==, IMM_DIAGRAM_MAX_BOXES);
  g_assert_cmpuint (huge->n_hidden_boxes, ==, 5000 - IMM_DIAGRAM_MAX_BOXES);
}

#define NUMBERS "atomic V { inport a: int; outport x: int; state n: int }\n"

static void
check_label (const ImmDiagram *diagram, const ImmWire *wire)
{
  for (guint i = 0; i < diagram->boxes->len; i++)
    g_assert_false (imm_rect_intersects (wire->label, ((ImmBox *) diagram->boxes->pdata[i])->rect));
  for (guint i = 0; i < diagram->wires->len; i++) {
    const ImmWire *other = diagram->wires->pdata[i];

    g_assert_true (other == wire || other->label.width == 0 ||
                   !imm_rect_intersects (wire->label, other->label));
    for (guint p = 1; p < other->points->len; p++)
      g_assert_false (imm_rect_intersects (wire->label, get_run (other, p)));
  }
  g_assert_true (imm_diagram_pick_wire (diagram, (ImmPoint){ wire->label.x + 1, wire->label.y + 1 },
                                        0.5) == wire);
}

/* Nearly every label finds a place, and none covers anything. */
static void
test_labels (void)
{
  guint n_labels = 0;

  for (guint seed = 0; seed < 20; seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    g_autoptr (GString) text = g_string_new (NUMBERS "coupled M { component p[i in 0..5] = V()\n");

    for (int i = 0; i < 5; i++)
      g_string_append_printf (text, "couple p[%d].x(v) -> p[%d].a(v + 1) %s\n", i,
                              (i + g_rand_int_range (random, 1, 5)) % 5,
                              g_rand_boolean (random) ? "when v > 100 and v < 1000" : "");

    g_autoptr (ImmDiagram) diagram = build_diagram (g_string_append_c (text, '}')->str, "");
    for (guint i = 0; i < diagram->wires->len; i++)
      if (((const ImmWire *) diagram->wires->pdata[i])->label.width > 0) {
        check_label (diagram, diagram->wires->pdata[i]);
        n_labels++;
      }
  }
  g_assert_cmpuint (n_labels, >=, 95);
}

/* Two couplings have the same ends. One doubles the value, and the other stops it. */
static void
test_gates (void)
{
  g_autoptr (ImmDiagram) diagram =
      build_diagram (NUMBERS "coupled M { component m = V(); component n = V()\n"
                             "  couple m.x(v) -> n.a(2 * v); couple m.x(v) -> n.a when v > 9 }",
                     "");
  const ImmInstance *m = imm_instance_find (diagram->shown, "m");
  const ImmInstance *n = imm_instance_find (diagram->shown, "n");
  const ImmWire *doubling = diagram->wires->pdata[0];
  const ImmWire *stopping = diagram->wires->pdata[1];
  const ImmFramePassage passages[] = { { { diagram->shown, 0 }, "3", "6" },
                                       { { diagram->shown, 1 }, "3", NULL } };
  const ImmFrameMessage messages[] = {
    { m, m->model->outputs, FALSE, n, n->model->inputs, "3", &passages[0], 1 },
    { m, m->model->outputs, FALSE, NULL, NULL, "3", &passages[1], 1 },
  };
  g_autoptr (GPtrArray) travels =
      imm_travels_new (diagram, &(ImmFrame){ .messages = messages, .n_messages = 2 });

  g_assert_cmpstr (doubling->key, !=, stopping->key);
  g_assert_cmpuint (travels->len, ==, 2);
  /* The wire is straight, and a label of this width does not slide along it. */
  for (int step = 0; step <= 7; step++)
    g_assert_cmpstr (
        imm_travel_get_label (travels->pdata[0], step / 7.0), ==,
        imm_travel_get_point (travels->pdata[0], step / 7.0, -24).x < doubling->mark.x ? "3" : "6");
  g_assert_true (((const ImmTravel *) travels->pdata[1])->stopped_on == stopping);
  g_assert_cmpfloat (imm_travel_get_point (travels->pdata[1], 1, -24).x, ==, stopping->mark.x);
}

/* A message from inside one coupled component to inside another passes three couplings. */
static void
test_travel (void)
{
  g_autoptr (ImmDiagram) diagram =
      build_diagram ("coupled M { component m = N(); component n = N(); couple m.x -> n.a }", "n");
  const ImmInstance *sender = imm_instance_find (diagram->shown, "m.l");
  const ImmInstance *receiver = imm_instance_find (diagram->shown, "n.l");
  const ImmFrameMessage message = { .sender = sender,
                                    .sender_port = &sender->model->outputs[1],
                                    .receiver = receiver,
                                    .receiver_port = &receiver->model->inputs[1],
                                    .value = "" };
  const ImmFrameMessage messages[] = { message, message };
  g_autoptr (GPtrArray) travels =
      imm_travels_new (diagram, &(ImmFrame){ .messages = messages, .n_messages = 2 });
  const ImmTravel *travel = travels->pdata[0];

  g_assert_cmpuint (travels->len, ==, 1);
  g_assert_cmpstr (travel->label, ==, "y +1");
  g_assert_cmpstr (((const ImmWire *) travel->wires->pdata[0])->key, ==, "m x n a");
  g_assert_cmpstr (((const ImmWire *) travel->wires->pdata[1])->key, ==, "n>a a n.l b");
  g_assert_cmpfloat (imm_travel_get_point (travel, 1, 40).x + 20, <,
                     imm_diagram_find_box (diagram, "n.l")->rect.x);
}

static void
test_files (void)
{
  static const char *const formats[][2] = { { "d.svg", "<?xml" },
                                            { "d.PDF", "%PDF" },
                                            { "d.png", "\x89PNG" } };
  g_autoptr (ImmDiagram) diagram = build_diagram ("", "");
  g_autofree char *folder = g_dir_make_tmp (NULL, NULL);
  ImmTheme theme = imm_theme_make (IMM_THEME_PRINT, 1);

  for (guint i = 0; i < G_N_ELEMENTS (formats); i++) {
    g_autofree char *path = g_build_filename (folder, formats[i][0], NULL);
    g_autofree char *contents = NULL;
    g_assert_true (imm_diagram_export_root (diagram->tree, &theme, path, NULL));
    g_assert_true (g_file_get_contents (path, &contents, NULL, NULL));
    g_assert_true (g_str_has_prefix (contents, formats[i][1]));
    g_unlink (path);
  }
  g_assert_false (imm_diagram_export_root (diagram->tree, &theme, "diagram.txt", NULL));
  g_rmdir (folder);
}

static void
test_phase_colors (void)
{
  g_autoptr (ImmProgram) program =
      test_program_new ("atomic A { phases passive, a, b, c, d, f, busy }\n"
                        "atomic B { phases passive color \"#ff0000\" }");
  const ImmModel *model = imm_program_find_model (program, "A");
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);
  ImmColor colors[7];

  for (guint i = 0; i < G_N_ELEMENTS (colors); i++) {
    colors[i] = imm_theme_phase_color (&theme, model, i);
    for (guint j = 0; j < i; j++)
      g_assert_true (colors[i].red != colors[j].red || colors[i].green != colors[j].green);
  }
  g_assert_cmpfloat_with_epsilon (colors[0].red, colors[0].blue, 0.03);
  g_assert_cmpfloat (imm_theme_phase_color (&theme, imm_program_find_model (program, "B"), 0).red,
                     ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/draw/diagram/arrangement", test_arrangement);
  g_test_add_func ("/draw/diagram/bus", test_bus);
  g_test_add_func ("/draw/diagram/left-to-right", test_left_to_right);
  g_test_add_func ("/draw/diagram/cells", test_cells);
  g_test_add_func ("/draw/diagram/extremes", test_extremes);
  g_test_add_func ("/draw/diagram/labels", test_labels);
  g_test_add_func ("/draw/diagram/gates", test_gates);
  g_test_add_func ("/draw/diagram/travel", test_travel);
  g_test_add_func ("/draw/diagram/files", test_files);
  g_test_add_func ("/draw/theme/phase-colors", test_phase_colors);
  g_test_add_func ("/draw/diagram/fans", test_fans);
  g_test_add_func ("/draw/diagram/random-models", test_random_models);
  return g_test_run ();
}
