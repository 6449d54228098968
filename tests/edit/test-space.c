#include "edit/space/grid-loading.h"
#include "edit/space/shape.h"
#include "edit/space/variables.h"
#include "run/run.h"
#include "support/programs.h"

#define WIDTH 13
#define HEIGHT 9

/* A program that each patch replaces. */
static ImmProgram *program;
static GError *error;

static const ImmModel *
model (void)
{
  return imm_program_find_model (program, NULL);
}

static const char *
text (void)
{
  return ((const ImmSyntax *) program->files->pdata[0])->source->text;
}

static void
start (const char *source)
{
  g_clear_pointer (&program, imm_program_unref);
  program = test_program_new (source);
}

static void
apply (ImmPatch *patch)
{
  g_autofree char *patched = NULL;

  g_assert_no_error (error);
  patched = imm_patch_apply (patch);
  imm_patch_free (patch);
  start (patched);
}

static void
assert_holds (const char *part)
{
  if (!strstr (text (), part))
    g_assert_cmpstr (text (), ==, part);
}

static void
assert_refused (const ImmPatch *patch, const char *reason)
{
  g_assert_null (patch);
  if (!strstr (error->message, reason))
    g_assert_cmpstr (error->message, ==, reason);
  g_clear_error (&error);
}

static void
test_shape (void)
{
  start ("space S(width: int = 8) {\n  size width, 4  # cells\n\n  var u: real\n  rule { }\n}\n");
  apply (imm_edit_set_extent (program, model (), 0, 20, &error));
  apply (imm_edit_set_extent (program, model (), 1, 6, &error));
  apply (imm_edit_set_timing (program, model (), IMM_TIMING_STEPPED, "0.5", &error));
  apply (imm_edit_set_border (program, model (), IMM_BORDER_WRAP, &error));
  apply (imm_edit_set_neighbours (program, model (), IMM_NEIGHBOURS_VON_NEUMANN, 2, &error));
  apply (imm_edit_set_dimensions (program, model (), 3, &error));
  g_assert_cmpstr (text (), ==,
                   "space S(width: int = 20) {\n  size width, 6, 16  # cells\n"
                   "  neighbors von_neumann radius 2\n  border wrap\n  step 0.5\n\n"
                   "  var u: real\n  rule { }\n}\n");
  apply (imm_edit_set_dimensions (program, model (), 1, &error));
  apply (imm_edit_set_timing (program, model (), IMM_TIMING_TRANSPORT, "2", &error));
  apply (imm_edit_set_border (program, model (), IMM_BORDER_RULE, &error));
  assert_holds ("size width  # cells");
  assert_holds ("  border {\n  }\n  delay 2 transport\n");
  assert_refused (imm_edit_set_timing (program, model (), IMM_TIMING_STEPPED, "1 }", &error),
                  "cannot be read");
}

static void
test_borders_and_maps (void)
{
  start ("space S(side: int = 8) {\n  size side, side\n  var u: real\n}\n");
  apply (imm_edit_set_axis_border (program, model (), 1, IMM_BORDER_REFLECT, &error));
  apply (imm_edit_set_mask (program, model (), 0, &error));
  apply (imm_edit_resize_to_grid (program, model (), (gint64[]){ 30, 20 }, &error));
  assert_holds ("(side: int = 8) {\n  size 30, 20\n  border fixed, reflect\n  mask u\n");
  apply (imm_edit_set_dimensions (program, model (), 3, &error));
  assert_holds ("border fixed, reflect, fixed\n");
  assert_refused (imm_edit_resize_to_grid (program, model (), (gint64[]){ 3, 2 }, &error),
                  "two dimensions");
  apply (imm_edit_set_axis_border (program, model (), 1, IMM_BORDER_FIXED, &error));
  apply (imm_edit_set_mask (program, model (), -1, &error));
  assert_holds ("16\n  border fixed\n  var u");

  start ("space S(w: int = 8, h: int = w) {\n  size w, h\n  var u: real\n}\n");
  apply (imm_edit_resize_to_grid (program, model (), (gint64[]){ 30, 20 }, &error));
  assert_holds ("(w: int = 30, h: int = 20) {\n  size w, h\n");
}

static void
toggle (int x, int y)
{
  apply (imm_edit_toggle_neighbour (program, model (), (int[]){ x, y, 0 }, &error));
}

static void
test_neighbours (void)
{
  start ("space S { size 5, 5; neighbors von_neumann; var u: int; rule { u = sum(nb.u) } }");
  toggle (1, 1);
  assert_holds ("neighbors (0, -1), (1, 0), (0, 1), (-1, 0), (1, 1);");
  toggle (-1, 1);
  toggle (1, -1);
  toggle (-1, -1);
  assert_holds ("neighbors moore;");

  start ("space S { size 5, 5; neighbors von_neumann; var u: int; flow f: int; rule { u += nb[N].f "
         "} }");
  toggle (1, 0);
  assert_holds ("neighbors (0, -1), (0, 1);");
  assert_refused (imm_edit_toggle_neighbour (program, model (), (int[]){ 0, 1, 0 }, &error),
                  "at least one");
}

static void
set_field (const char *name, ImmRowField field, const char *value)
{
  g_auto (ImmVariableRow) row = imm_variable_row_read (
      model (), &model ()->variables[imm_model_find_variable (model (), name)]);

  g_free (row.fields[field]);
  row.fields[field] = g_strdup (value);
  apply (imm_edit_set_cell_variable (program, model (), name, &row, &error));
}

static void
test_variables (void)
{
  static const char *const before =
      "space S {\n  size 4\n\n  var a: int  # kept\n\n  rule { a = 1 }\n}\n";
  ImmVariableRow heat = { IMM_ROW_VAR,
                          .fields = { "u", "real", "20", "0.5", "warm", "edge", "\"heat\"", "0" } };
  ImmVariableRow cover = { IMM_ROW_STATE, .fields = { "cover", "tree,fire , ash" } };

  start (before);
  apply (imm_edit_set_cell_variable (program, model (), NULL, &heat, &error));
  assert_holds ("# kept\n  var u: real = 20 quantum 0.5\n  view u(colors: \"heat\", low: 0)\n\n"
                "  inport warm -> u\n  outport edge <- u\n\n  rule");
  set_field ("u", IMM_ROW_NAME, "heat");
  set_field ("heat", IMM_ROW_INPUT, "feed");
  set_field ("heat", IMM_ROW_OUTPUT, NULL);
  set_field ("heat", IMM_ROW_COLORS, NULL);
  assert_holds ("  view heat(low: 0)\n\n  inport feed -> heat\n\n  rule");
  set_field ("heat", IMM_ROW_INPUT, NULL);
  apply (imm_edit_remove_cell_variable (program, model (), "heat", &error));
  g_assert_cmpstr (text (), ==, before);

  set_field ("a", IMM_ROW_NAME, "b");
  assert_holds ("rule { b = 1 }");
  assert_refused (imm_edit_remove_cell_variable (program, model (), "b", &error), "still used");
  apply (imm_edit_set_cell_variable (program, model (), NULL, &cover, &error));
  assert_holds ("enum Cover { tree, fire, ash }\n\nspace S");
  assert_holds ("state cover: Cover\n");
}

static void
test_extents_stay_apart (void)
{
  start ("space S(w: int = 8, h: int = w div 2) {\n  size w, h\n  var u: real\n}\n");
  apply (imm_edit_set_extent (program, model (), 0, 30, &error));
  assert_holds ("(w: int = 8, h: int = w div 2) {\n  size 30, h\n");
  apply (imm_edit_set_extent (program, model (), 1, 5, &error));
  assert_holds ("(w: int = 8, h: int = 5) {\n  size 30, h\n");
}

static ImmPatch *
set_members (ImmEnumMember *members, guint n_members)
{
  g_auto (ImmVariableRow) row = imm_variable_row_read (model (), &model ()->variables[0]);
  g_autoptr (GArray) array = g_array_new (FALSE, FALSE, sizeof *members);

  row.members = g_array_append_vals (array, members, n_members);
  return imm_edit_set_cell_variable (program, model (), "land", &row, &error);
}

static void
test_enum_members (void)
{
  start ("enum Land { sea, sand, tree }  # kept\n\nspace S {\n  size 4\n"
         "  var land: Land = sand\n  state last: Land\n"
         "  view land(colors: [\"blue\", \"tan\", \"green\"])\n"
         "  view last(colors: [\"navy\", \"gold\", \"lime\"])\n"
         "  rule { if land == sand { land = tree } }\n}\n");
  set_field ("land", IMM_ROW_TYPE, "sea, rock, sand, tree");
  assert_holds ("enum Land { sea, rock, sand, tree }  # kept\n\nspace");
  assert_holds ("var land: Land = sand");
  assert_holds ("land(colors: [\"blue\", \"#9a9996\", \"tan\", \"green\"])");

  apply (set_members ((ImmEnumMember[]){ { "beach", 2 }, { "oak", 3 }, { "ash", -1 } }, 3));
  assert_holds ("enum Land { beach, oak, ash }  # kept");
  assert_holds ("var land: Land = beach");
  assert_holds ("last(colors: [\"gold\", \"lime\", \"#9a9996\"])");
  assert_holds ("if land == beach { land = oak }");
  assert_refused (set_members ((ImmEnumMember[]){ { "beach", 0 } }, 1), "oak");
  assert_refused (set_members ((ImmEnumMember[]){ { "oak", 1 }, { "oak", -1 } }, 2), "Two states");
  assert_refused (set_members (NULL, 0), "at least one");

  /* An enum that another variable needs is not taken over by a list of other names. */
  set_field ("last", IMM_ROW_TYPE, "dry, wet");
  assert_holds ("enum Land { beach, oak, ash }");
  assert_holds ("state last: Last");
  set_field ("last", IMM_ROW_TYPE, "cold, hot");
  assert_holds ("enum Last { cold, hot }");
}

static void
test_states_named_like_directions (void)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSource) source = imm_source_new (
      "", "enum Health { S, E, I }\nspace Town {\n  size 1, 2\n  step 1\n"
          "  var health: Health\n  var N: int\n  init { if y == 1 { health = I } }\n"
          "  rule { if health == S and nb[S].health == I { health = E; N = 1 } }\n}\n");
  g_autoptr (ImmProgram) town = imm_program_new (source, diagnostics);
  g_autoptr (ImmRun) run = imm_run_new (
      town, &(ImmRunOptions){ .engine = IMM_ENGINE_INTERPRET, .threads = 1 }, diagnostics, NULL);
  const ImmCellReader *reader = imm_run_get_space (run, imm_run_find_space (run, ""));

  g_assert_cmpuint (diagnostics->items->len, ==, 0);
  imm_run_advance (run, town->resolution, G_MAXUINT64);
  g_assert_cmpint (imm_cell_reader_get (reader, 0, (gint64[3]){ 0 }).integer, ==, 1);
}

static ImmPatch *
map_port (const ImmPort *old, ImmPortMapping port)
{
  return imm_edit_map_port (program, model (), "u", old, &port, &error);
}

static void
test_port_mapping (void)
{
  static const char *const before = "space S {\n  size 4, 4\n\n  var u: real\n\n  rule { }\n}\n";
  g_autofree char *place = NULL;

  start (before);
  apply (map_port (NULL, (ImmPortMapping){ TRUE, "feed", .place = "1, 2" }));
  apply (map_port (NULL, (ImmPortMapping){ .name = "edge" }));
  apply (map_port (&model ()->outputs[0], (ImmPortMapping){ FALSE, "news", NULL, TRUE }));
  assert_holds ("\n\n  inport feed -> u at (1, 2)\n  outport news <- u everywhere\n\n");
  place = imm_port_copy_place (&model ()->inputs[0]);
  g_assert_cmpstr (place, ==, "1, 2");
  assert_refused (map_port (NULL, (ImmPortMapping){ TRUE, "more", .place = "1) 2" }), "not a cell");
  apply (map_port (&model ()->inputs[0], (ImmPortMapping){ TRUE, .place = place }));
  apply (map_port (&model ()->outputs[0], (ImmPortMapping){ 0 }));
  g_assert_cmpstr (text (), ==, before);
}

static void
test_taking_a_grid (void)
{
  static const char *const before = "space S {\n  size 4, 4\n  var u: int\n}\n";
  g_autoptr (ImmGrid) grid = imm_grid_new (&imm_type_int, (gint64[]){ 2, 1, 1 });

  grid->values[0].integer = 7;
  grid->given[0] = TRUE;
  grid->place.cell_size[0] = 2.5;
  start (before);
  apply (imm_edit_take_grid (program, model (), &(ImmGridLoading){ grid, 0, "u.asc", TRUE, TRUE },
                             &error));
  assert_holds ("  size 2, 1\n  mask u\n  var u: int\n\n  load u from \"u.asc\"\n");
  start (before);
  apply (imm_edit_take_grid (program, model (), &(ImmGridLoading){ grid, 0, .resizes = TRUE },
                             &error));
  assert_holds ("  size 2, 1\n  cell_size 2.5\n  var u: int\n\n  paint u at (0, 0) [[7]]\n");
}

static void
read_start (ImmValue *values)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmRun) run = imm_run_new (
      program, &(ImmRunOptions){ .engine = IMM_ENGINE_INTERPRET, .threads = 1 }, diagnostics, NULL);

  imm_cell_reader_read (imm_run_get_space (run, imm_run_find_space (run, NULL)), 0, NULL, values);
}

static GArray *
make_stroke (GRand *random)
{
  GArray *cells = imm_cell_set_new ();
  ImmCellPoint ends[2];

  for (int i = 0; i < 2; i++)
    ends[i] = (ImmCellPoint){ g_rand_int_range (random, -2, WIDTH + 2),
                              g_rand_int_range (random, -2, HEIGHT + 2) };
  if (g_rand_boolean (random))
    imm_cell_set_add_line (cells, ends[0], ends[1], g_rand_int_range (random, 1, 5));
  else
    imm_cell_set_add_rectangle (cells, ends[0], ends[1]);
  if (g_rand_boolean (random))
    imm_cell_set_thin (cells, 0.5, random);
  imm_cell_set_clip (cells, WIDTH, HEIGHT);
  return cells;
}

/* Whatever is painted, a run starts with what a plain array would hold. */
static void
test_paint_reads_back (gconstpointer members)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);
  g_autofree char *source =
      g_strdup_printf ("space S {\n  size %d, %d, 2\n  var u: int\n  rule { }\n%s}\n", WIDTH,
                       HEIGHT, (const char *) members);
  ImmValue expected[2 * HEIGHT * WIDTH], actual[2 * HEIGHT * WIDTH];
  guint n_statements;

  start (source);
  n_statements = model ()->space.n_paints;
  read_start (expected);
  for (int stroke = 0; stroke < 40; stroke++) {
    g_autoptr (GArray) cells = make_stroke (random);
    int value = g_rand_int_range (random, 0, 3), z = g_rand_int_range (random, 0, 2);

    for (guint i = 0; i < cells->len; i++) {
      ImmPaintRun run = g_array_index (cells, ImmPaintRun, i);

      for (gint64 x = run.x; x < run.x + run.length; x++)
        expected[((gint64) z * HEIGHT + run.y) * WIDTH + x].integer = value;
    }
    apply (imm_edit_paint (program, model (), 0, (char[]){ (char) ('0' + value), '\0' }, cells, z,
                           &error));
    read_start (actual);
    g_assert_cmpmem (actual, sizeof actual, expected, sizeof expected);
    g_assert_cmpuint (model ()->space.n_paints, <=, n_statements + 3 * 2);
  }
}

static void
test_paint_spelling (void)
{
  static const char *const blank = "space S {\n  size 9, 9\n  var alive: bool\n  rule { }\n}\n";
  static const ImmPaintRun glider[] = { { 4, 2, 1 }, { 5, 3, 1 }, { 3, 4, 3 } };
  g_autoptr (GArray) all = imm_cell_set_new ();

  start (blank);
  for (guint i = 0; i < G_N_ELEMENTS (glider); i++) {
    g_autoptr (GArray) cells = imm_cell_set_new ();

    imm_cell_set_add (cells, &glider[i], 1);
    apply (imm_edit_paint (program, model (), 0, "true", cells, 0, &error));
  }
  assert_holds ("rule { }\n\n  paint alive = true at (3, 2) \"bo$2bo$3o\"\n}");
  imm_cell_set_add_rectangle (all, (ImmCellPoint){ 8, 8 }, (ImmCellPoint){ 0, 0 });
  assert_refused (imm_edit_paint (program, model (), 0, "7", all, 0, &error), "bool");
  apply (imm_edit_paint (program, model (), 0, "false", all, 0, &error));
  g_assert_cmpstr (text (), ==, blank);
}

static void
test_embedded_grid (gconstpointer declaration)
{
  g_autofree char *source =
      g_strdup_printf ("enum E { a, b, c }\nspace S {\n  size 5, 2, 2\n  %s\n  rule { }\n}\n",
                       (const char *) declaration);
  g_autoptr (ImmGrid) grid = NULL;
  ImmValue actual[20];

  start (source);
  grid = imm_grid_new (model ()->variables[0].type, (gint64[]){ 5, 2, 2 });
  read_start (grid->values);
  for (int i = 0; i < 20; i++) {
    if ((grid->given[i] = i % 7 != 3))
      grid->values[i] = grid->type == &imm_type_real ? (ImmValue){ .real = (i - 5) / 3.0 }
                                                     : (ImmValue){ .integer = i / 2 % 3 };
  }
  apply (imm_edit_embed_grid (program, model (), 0, grid, &error));
  read_start (actual);
  g_assert_cmpmem (actual, sizeof actual, grid->values, sizeof actual);
  apply (imm_edit_load_grid (program, model (), 0, "a \"b\".csv", &error));
  assert_holds ("rule { }\n\n  load u from \"a \\\"b\\\".csv\"\n}");
  apply (imm_edit_clear_painting (program, model (), 0, &error));
  g_assert_cmpstr (text (), ==, source);
}

static gboolean
is_dot (ImmCellPoint cell, gconstpointer rows)
{
  return ((const char *const *) rows)[cell.y][cell.x] == '.';
}

static void
test_flood (void)
{
  static const char *const rows[] = { "..#.", "##.#", ".#.." };
  static const ImmPaintRun squares[] = { { 2, 1, 1 }, { 2, 2, 2 } };
  static const ImmPaintRun hexagons[] = { { 3, 0, 1 }, { 2, 1, 1 }, { 2, 2, 2 } };
  g_autoptr (GArray) square =
      imm_cell_set_flood ((ImmCellPoint){ 3, 2 }, 4, 3, FALSE, is_dot, rows);
  g_autoptr (GArray) hexagonal =
      imm_cell_set_flood ((ImmCellPoint){ 3, 2 }, 4, 3, TRUE, is_dot, rows);

  g_assert_cmpmem (square->data, square->len * sizeof (ImmPaintRun), squares, sizeof squares);
  g_assert_cmpmem (hexagonal->data, hexagonal->len * sizeof (ImmPaintRun), hexagons,
                   sizeof hexagons);
}

int
main (int argc, char **argv)
{
  int status;

  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/space/shape", test_shape);
  g_test_add_func ("/space/borders-and-maps", test_borders_and_maps);
  g_test_add_func ("/space/neighbours", test_neighbours);
  g_test_add_func ("/space/variables", test_variables);
  g_test_add_func ("/space/extents-stay-apart", test_extents_stay_apart);
  g_test_add_func ("/space/enum-members", test_enum_members);
  g_test_add_func ("/space/states-named-like-directions", test_states_named_like_directions);
  g_test_add_func ("/space/port-mapping", test_port_mapping);
  g_test_add_func ("/space/taking-a-grid", test_taking_a_grid);
  g_test_add_data_func ("/space/paint/blank", "", test_paint_reads_back);
  g_test_add_data_func ("/space/paint/over-init", "  init { u = (x + y) % 3 }\n",
                        test_paint_reads_back);
  g_test_add_data_func (
      "/space/paint/over-text",
      "  paint u = 1 at (0, 0, 0) \"9o$9o\"\n  paint u at (1, 1, 0) [[2, 2], [1, 2]]\n"
      "  paint u = 2 at (0, 0, 1) \"5o$5o\"\n  paint u = 1 at (2, 0, 1) \"5o$5o\"\n",
      test_paint_reads_back);
  g_test_add_func ("/space/paint/spelling", test_paint_spelling);
  g_test_add_data_func ("/space/grid/numbers", "var u: real = 9", test_embedded_grid);
  g_test_add_data_func ("/space/grid/members", "var u: E = b", test_embedded_grid);
  g_test_add_func ("/space/flood", test_flood);
  status = g_test_run ();
  g_clear_pointer (&program, imm_program_unref);
  return status;
}
