#include <glib/gstdio.h>
#include <math.h>

#include "cells/space-runs.h"
#include "draw/lattice/export.h"
#include "draw/lattice/figure.h"
#include "draw/plot/area.h"
#include "draw/plot/axis.h"
#include "draw/plot/plot.h"
#include "formats/grid.h"
#include "run/changes.h"
#include "support/programs.h"

#define UNIT IMM_DEFAULT_RESOLUTION

static ImmRun *
start (const char *text)
{
  g_autoptr (ImmProgram) program = test_program_new (text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmRun *run = imm_run_new (
      program, &(ImmRunOptions){ .engine = IMM_ENGINE_INTERPRET, .threads = 1 }, diagnostics, NULL);

  g_assert_nonnull (run);
  return run;
}

static ImmLattice *
shoot (const char *text, const char *layer, ImmShot shot)
{
  g_autoptr (ImmRun) run = start (text);
  g_autoptr (ImmLatticeCapture) camera = imm_lattice_capture_new (NULL, layer);

  imm_run_advance (run, 0, IMM_ALL_CYCLES);
  return imm_lattice_capture_take (camera, run, &shot);
}

static double
value_at (const ImmLattice *lattice, gint64 column, gint64 row)
{
  double value;

  g_assert_true (imm_lattice_get_value (lattice, column, row, &value));
  return value;
}

static void
test_views (void)
{
  static const char *const text =
      "record R { n: int, t: text }\n"
      "space S(top: real = 4) { size 4, 1, 2; var r: R; var u: real; var k: int; var w: int\n"
      "  view u(colors: [\"#000000\", \"#ff0000\"], low: 0, high: top)\n"
      "  view k(colors: [\"#000001\", \"#000002\"], bounds: [0, 2, 9])\n"
      "  view w(colors: \"tartan\")\n"
      "  init { u = x == 3 ? nan : 8 * x - 4; k = x; r.n = x + 10 * z }; rule { } }";
  g_autoptr (ImmLattice) gradient = shoot (text, NULL, (ImmShot){ 0 });
  g_autoptr (ImmLattice) classes = shoot (text, "k", (ImmShot){ 0 });
  g_autoptr (ImmLattice) field = shoot (text, "r.n", (ImmShot){ .slice = 1 });
  g_autoptr (ImmLattice) faulty = shoot (text, "w", (ImmShot){ 0 });

  g_assert_cmpmem (gradient->colors, 16,
                   ((guint32[]){ 0xff000000, 0xffff0000, 0xffff0000, IMM_COLOR_OF_NAN }), 16);
  g_assert_cmpmem (classes->colors, 16,
                   ((guint32[]){ 0xff000001, 0xff000001, 0xff000002, 0xff000002 }), 16);
  g_assert_cmpfloat (value_at (field, 2, 0), ==, 12);
  g_assert_cmpfloat (field->look.scale.low, ==, 10);
  g_assert_cmpfloat (field->look.scale.high, ==, 13);
  g_assert_nonnull (faulty->look.problem);
  g_assert_null (shoot (text, "r.t", (ImmShot){ 0 }));
}

static void
test_overlays (void)
{
  static const char *const text =
      "space S { size 5, 5; step 1; var h: real; view h(colors: [\"#808080\"])\n"
      "  init { h = -abs(x - 2) }; rule { if x == 0 and y == 0 { h += 1 } } }";
  g_autoptr (ImmLattice) shaded = shoot (text, NULL, (ImmShot){ .is_shaded = TRUE });
  g_autoptr (ImmLattice) active = shoot (text, NULL, (ImmShot){ .shows_active = TRUE });

  /* The ridge's west side faces the light. */
  g_assert_cmphex (shaded->colors[11], >, 0xff808080);
  g_assert_cmphex (shaded->colors[12], ==, 0xff808080);
  g_assert_cmphex (shaded->colors[13], <, 0xff808080);
  for (int cell = 0; cell < 25; cell++)
    g_assert_cmpint (active->colors[cell] != 0xff808080, ==, cell == 0);
}

/* A pixel shows the cell whose centre is nearest, and a click there finds that cell. */
static void
test_pixels (gconstpointer neighbours)
{
  g_autofree char *text = g_strdup_printf (
      "space S { size 7, 6; neighbors %s; var u: int; init { u = x + 7 * y }; rule { } }",
      (const char *) neighbours);
  g_autoptr (ImmLattice) lattice = shoot (text, NULL, (ImmShot){ 0 });
  ImmViewport view = { 3, 5, 8 };
  guint32 pixels[64][72];
  guint n_compared = 0;

  imm_lattice_render (lattice, view, pixels[0], 72, 64);
  for (int i = 0; i < 64 * 72; i++) {
    int x = i % 72, y = i / 72, nearest = 0;
    double best = INFINITY, second = INFINITY, cx, cy;
    gint64 column, row;

    for (int cell = 0; cell < 42; cell++) {
      imm_lattice_locate_cell (lattice, view, cell % 7, cell / 7, &cx, &cy);
      double distance = hypot (x + 0.5 - cx, y + 0.5 - cy);

      second = MIN (second, MAX (best, distance));
      nearest = distance < best ? cell : nearest;
      best = MIN (best, distance);
    }
    if (best > view.zoom)
      g_assert_cmphex (pixels[y][x], ==, 0);
    if (nearest % 7 % 6 == 0 || nearest / 7 % 5 == 0 || second - best < 1)
      continue;
    g_assert_true (imm_lattice_find_cell (lattice, view, x + 0.5, y + 0.5, &column, &row));
    g_assert_cmpint (column + 7 * row, ==, nearest);
    g_assert_cmphex (pixels[y][x], ==, lattice->colors[nearest]);
    n_compared++;
  }
  g_assert_cmpuint (n_compared, >, 700);
}

static void
test_small_cells_blend (void)
{
  g_autoptr (ImmLattice) lattice =
      shoot ("space S { size 4, 4; var b: bool; view b(colors: [\"#000000\", \"#c8c8c8\"])\n"
             "  init { b = x == 1 and y == 0 }; rule { } }",
             NULL, (ImmShot){ 0 });
  guint32 pixels[4];

  imm_lattice_render (lattice, (ImmViewport){ 0, 0, 0.5 }, pixels, 2, 2);
  g_assert_cmpmem (pixels, 16, ((guint32[]){ 0xff323232, 0xff000000, 0xff000000, 0xff000000 }), 16);
}

static void
test_huge_plane_is_sampled (void)
{
  g_autoptr (ImmRun) run = start ("space S { size 1500, 1500; step 1; var b: bool; rule { }\n"
                                  "  paint b = true at (1001, 1003) \"o\" }");
  g_autoptr (ImmLatticeCapture) camera = imm_lattice_capture_new (NULL, NULL);
  g_autoptr (ImmLattice) whole = imm_lattice_capture_take (camera, run, &(ImmShot){ 0 });
  g_autoptr (ImmLattice) part = imm_lattice_capture_take (
      camera, run, &(ImmShot){ .region = { { 990, 995, 0 }, { 1600, 1010, 0 } } });

  g_assert_cmpint (whole->samples.width * whole->samples.height, ==, 750 * 750);
  g_assert_cmpfloat (value_at (part, 1001, 1003), ==, 1);
  g_assert_cmpfloat (value_at (part, 1499, 1003), ==, 0);
}

/* Each cell counts the time, so every row of the history must show its own. */
static void
assert_rows_count_time (ImmRun *run, ImmLatticeCapture *camera, ImmTime until)
{
  g_autoptr (ImmLattice) lattice = NULL;

  while (imm_run_advance (run, until, 1) == IMM_STOP_CYCLES)
    imm_lattice_capture_follow (camera, run);
  lattice = imm_lattice_capture_take (camera, run, &(ImmShot){ 0 });
  g_assert_cmpint (lattice->samples.height, >, 8);
  for (gint64 row = 0; row < lattice->samples.height - 1; row++)
    g_assert_cmpint ((gint64) value_at (lattice, 1, row), ==,
                     (lattice->first_time + row * lattice->row_time) / UNIT);
  g_assert_cmpint ((gint64) value_at (lattice, 1, lattice->samples.height - 1), ==, until / UNIT);
}

static void
test_history (gconstpointer text)
{
  g_autoptr (ImmRun) run = start (text);
  g_autoptr (ImmLatticeCapture) camera = imm_lattice_capture_new (NULL, NULL);
  g_autoptr (ImmSnapshot) snapshot = NULL;

  imm_lattice_capture_follow (camera, run);
  assert_rows_count_time (run, camera, 200 * UNIT);
  snapshot = imm_simulator_take_snapshot (imm_run_get_simulator (run));
  assert_rows_count_time (run, camera, 600 * UNIT + UNIT / 2);
  imm_simulator_restore (imm_run_get_simulator (run), snapshot);
  imm_lattice_capture_follow (camera, run);
  assert_rows_count_time (run, camera, 210 * UNIT);
}

static guint
count_gif_frames (const char *path)
{
  g_autofree char *bytes = NULL;
  guint count = 0;
  gsize length;

  g_assert_true (g_file_get_contents (path, &bytes, &length, NULL));
  g_assert_true (g_str_has_prefix (bytes, "GIF89a"));
  for (gsize i = 0; i + 4 < length; i++)
    count += memcmp (bytes + i, "\0\x21\xf9\x04", 4) == 0;
  return count;
}

static void
test_export (void)
{
  g_autoptr (ImmRun) run =
      start ("space S { size 3, 2; step 1; var u: real; rule { u += x / 3 - y } }");
  g_autofree char *folder = g_dir_make_tmp ("imminent-lattice-XXXXXX", NULL);
  g_autofree char *gif = g_build_filename (folder, "s.gif", NULL);
  g_autofree char *csv = g_build_filename (folder, "s.csv", NULL);
  const ImmCellReader *reader = imm_run_get_space (run, imm_run_find_space (run, NULL));
  ImmTheme theme = imm_theme_make (IMM_THEME_PRINT, 1);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (GString) table = NULL;
  g_autoptr (ImmGrid) grid = NULL;
  ImmValue values[6];
  ImmLayer layer;

  g_assert_true (imm_lattice_export (run, &(ImmLatticeExport){ .until = 2 * UNIT, .theme = &theme },
                                     gif, NULL));
  g_assert_cmpuint (count_gif_frames (gif), ==, 3);

  imm_layer_find (imm_cell_space_get_model (reader->space), "u", &layer);
  g_assert_cmpfloat_with_epsilon (imm_layer_total (&layer, reader, -1), 2 * (2 - 3), 1e-12);
  table = imm_layer_write_csv (&layer, reader);
  g_file_set_contents (csv, table->str, -1, NULL);
  grid = imm_grid_read (csv, layer.type, imm_cell_space_get_size (reader->space), (ImmSpan){ 0 },
                        diagnostics);
  imm_cell_reader_read (reader, 0, NULL, values);
  g_assert_cmpmem (grid->values, sizeof values, values, sizeof values);
  g_remove (gif);
  g_remove (csv);
  g_remove (folder);
}

static void
test_ticks (void)
{
  ImmTicks ticks = imm_ticks_between (-0.31, 0.29, 6, 0);
  g_autofree char *first = imm_ticks_format (ticks, 0), *zero = imm_ticks_format (ticks, 3);
  g_autofree char *large = imm_ticks_format (imm_ticks_between (1e7, 1e7 + 4, 4, 0), 1);

  g_assert_cmpuint (ticks.count, ==, 6);
  g_assert_cmpstr (first, ==, "−0.3");
  g_assert_cmpstr (zero, ==, "0");
  g_assert_cmpstr (large, ==, "10000001");
}

/* Sudden swings are drawn as bars, which must join the steps around them. The last step lasts
 * until the value is missing. */
static void
test_steps_have_no_gap (void)
{
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);

  for (int eighths = 2; eighths < 32; eighths++) {
    double lead = eighths / 8.0;
    ImmPlotPoint points[] = { { 0, 1, 0 },     { 80 - lead, 2, 0 }, { 80, 3, 0 },
                              { 80.01, 5, 0 }, { 80.02, 4, 0 },     { 160, NAN, 0 } };
    ImmPlotSeries series = { .points = points,
                             .n_points = G_N_ELEMENTS (points),
                             .style = IMM_PLOT_STEPS };
    ImmPlot plot = { .series = &series, .n_series = 1 };
    cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_A8, 160, 60);
    ImmPlotArea area = {
      cairo_create (surface), &plot, &theme, 0, 0, 160, 60, { 0, 160 }, { 0, 6 }
    };
    const guint8 *pixels = cairo_image_surface_get_data (surface);

    imm_plot_area_draw_series (&area, 0, theme.text);
    cairo_surface_flush (surface);
    for (int x = 0; x < 160; x++) {
      guint darkest = 0;

      for (int y = 0; y < 60; y++)
        darkest = MAX (darkest, pixels[y * cairo_image_surface_get_stride (surface) + x]);
      g_assert_cmpuint (darkest, >, 160);
    }
    cairo_destroy (area.cr);
    cairo_surface_destroy (surface);
  }
}

static void
test_plot_takes_any_numbers (void)
{
  static const double numbers[] = { 0, 1e-310, -1e299, NAN, INFINITY };
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_A8, 200, 120);
  cairo_t *cr = cairo_create (surface);

  for (guint i = 0; i < 25; i++) {
    ImmPlotPoint points[] = { { 0, numbers[i % 5], numbers[i / 5] }, { numbers[i / 5], 0, 0 } };
    ImmPlotSeries series = { .name = "<s>", .points = points, .n_points = i % 3, .style = i % 4 };
    ImmPlot plot = { .series = &series, .n_series = 1 };

    imm_plot_draw (cr, &plot, &theme, 200, 120);
    imm_plot_draw_lanes (cr, &plot, &theme, 200, 120);
    g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  }
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
}

#define SIDE 40

/* The first row of a plane of cells that are SIDE pixels wide. */
static guint32 *
render_row (const ImmLattice *lattice)
{
  int width = (int) lattice->n_columns * SIDE;
  guint32 *pixels = g_new (guint32, (gsize) width * SIDE);

  imm_lattice_render (lattice, (ImmViewport){ 0, 0, SIDE }, pixels, width, SIDE);
  return pixels;
}

static void
test_layers (void)
{
  g_autoptr (ImmLattice) lattice =
      shoot ("space S { size 3, 1; var u: bool; var wet: bool; state herd: list<int>; var k: int\n"
             "  view u(colors: [\"#00ff00\"]); view wet(show: \"over\", colors: [\"#0000ff\"])\n"
             "  view herd(show: \"dots\", colors: [\"#ff0000\"]); view k(show: \"beside\")\n"
             "  init { wet = x == 1; k = 7 * x; for i in 0..x * x { herd.push(i) } }; rule { } }",
             NULL, (ImmShot){ 0 });
  g_autofree guint32 *pixels = render_row (lattice);
  const guint32 *middle = pixels + 3 * SIDE * SIDE / 2, *upper = pixels + 3 * SIDE * SIDE / 4;

  /* No dot, one in the middle, and four around it. */
  g_assert_cmphex (middle[SIDE / 2], ==, 0xff00ff00);
  g_assert_cmphex (middle[SIDE + 2], ==, 0xff0000ff);
  g_assert_cmphex (middle[SIDE + SIDE / 2], ==, 0xffff0000);
  g_assert_cmphex (middle[2 * SIDE + SIDE / 2], ==, 0xff00ff00);
  g_assert_cmphex (upper[2 * SIDE + SIDE / 4], ==, 0xffff0000);
  g_assert_cmpuint (imm_lattice_count_panes (lattice), ==, 2);
  g_assert_cmpfloat (value_at (imm_lattice_get_pane (lattice, 1), 2, 0), ==, 14);
}

static void
test_arrows (void)
{
  g_autoptr (ImmProgram) program =
      test_program_new ("space S { size 3, 3; border wrap; step 1; var u: bool; flow f: real\n"
                        "  view f(show: \"arrows\"); rule { f[E] = 5; f[W] = 1; f[N] = 2 } }");

  for (ImmCellForm form = IMM_CELL_FORM_FAST; form <= IMM_CELL_FORM_MODULAR; form++) {
    g_autoptr (ImmRun) run = test_space_start (program, form, IMM_ENGINE_INTERPRET, NULL);
    g_autoptr (ImmLatticeCapture) camera = imm_lattice_capture_new (NULL, NULL);
    g_autoptr (ImmLattice) lattice = NULL;

    imm_run_advance (run, UNIT, IMM_ALL_CYCLES);
    lattice = imm_lattice_capture_take (camera, run, &(ImmShot){ 0 });
    g_assert_cmpfloat (g_array_index (lattice->overlays, ImmOverlay, 0).drift[0], ==, 5 - 1);
    g_assert_cmpfloat (g_array_index (lattice->overlays, ImmOverlay, 0).drift[1], ==, -2);
  }
}

/* The top of the cube at (x, y, z) has its middle (x - y) · √3/2 to the right of the top corner of
 * the picture, and (x + y + 1) / 2 + depth - z - 1 below it. */
static void
test_solid (void)
{
  g_autoptr (ImmLattice) lattice =
      shoot ("space S { size 4, 3, 2; var u: bool; view u(whole: true, colors: [\"#ff0000\"])\n"
             "  init { u = x == 3 and y == 0 and z == 0 }; rule { } }",
             NULL, (ImmShot){ .slice = 1 });
  const ImmLattice *solid = imm_lattice_get_pane (lattice, 1);
  int width = (int) ceil (imm_lattice_get_width (solid) * SIDE), height = 6 * SIDE;
  g_autofree guint32 *pixels = g_new (guint32, (gsize) width * height);
  int right = (int) ((3 + 3) * sqrt (3) / 2 * SIDE), left = (int) ((3 - 2) * sqrt (3) / 2 * SIDE);
  guint32 top;

  imm_lattice_render (solid, (ImmViewport){ 0, 0, SIDE }, pixels, width, height);
  top = pixels[(3 * SIDE + SIDE / 4) * width + right]; /* clear of the outline of the slice */
  g_assert_cmphex (top >> 20, >=, 0xffe);
  g_assert_cmphex (top & 0xff, <, 0x40);
  g_assert_cmphex (pixels[(3 * SIDE + SIDE / 2) * width + left], ==, 0);
}

static void
test_strokes_and_faults (void)
{
  g_autoptr (ImmProgram) program = test_program_new (
      "space S { size 4, 3; step 1; var u: int = 1; state k: int; rule { k = 6 div u } }");

  for (ImmCellForm form = IMM_CELL_FORM_FAST; form <= IMM_CELL_FORM_MODULAR; form++) {
    g_autoptr (ImmRun) run = test_space_start (program, form, IMM_ENGINE_INTERPRET, NULL);
    g_autoptr (ImmLatticeCapture) camera = imm_lattice_capture_new (NULL, NULL);
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
    g_autoptr (ImmLattice) painted = NULL, failed = NULL;

    imm_run_schedule_change (run, 2 * UNIT, "paint u", "0 at (3, 1) \"o\"", diagnostics);
    imm_run_advance (run, 2 * UNIT, IMM_ALL_CYCLES);
    painted = imm_lattice_capture_take (camera, run, &(ImmShot){ 0 });
    g_assert_cmpfloat (value_at (painted, 3, 1), ==, 0);
    g_assert_cmpfloat (value_at (painted, 2, 1), ==, 1);
    g_assert_false (painted->has_fault);
    g_assert_cmpint (imm_run_advance (run, 3 * UNIT, IMM_ALL_CYCLES), ==, IMM_STOP_ERROR);
    failed = imm_lattice_capture_take (camera, run, &(ImmShot){ 0 });
    g_assert_true (failed->has_fault);
    g_assert_cmpmem (failed->fault, sizeof failed->fault, ((gint64[]){ 3, 1, 0 }),
                     sizeof failed->fault);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/lattice/views", test_views);
  g_test_add_func ("/lattice/overlays", test_overlays);
  g_test_add_data_func ("/lattice/pixels/squares", "moore", test_pixels);
  g_test_add_data_func ("/lattice/pixels/hexagons", "hex", test_pixels);
  g_test_add_func ("/lattice/pixels/blend", test_small_cells_blend);
  g_test_add_func ("/lattice/layers", test_layers);
  g_test_add_func ("/lattice/arrows", test_arrows);
  g_test_add_func ("/lattice/solid", test_solid);
  g_test_add_func ("/lattice/strokes-and-faults", test_strokes_and_faults);
  g_test_add_func ("/lattice/huge", test_huge_plane_is_sampled);
  g_test_add_data_func ("/lattice/history/scrolling",
                        "space S { size 3; step 1; var n: int; rule { n += 1 } }", test_history);
  g_test_add_data_func ("/lattice/history/events",
                        "space S { size 3; var n: real; rule { n += 1 } }", test_history);
  g_test_add_func ("/lattice/export", test_export);
  g_test_add_func ("/plot/ticks", test_ticks);
  g_test_add_func ("/plot/any-numbers", test_plot_takes_any_numbers);
  g_test_add_func ("/plot/steps-have-no-gap", test_steps_have_no_gap);
  return g_test_run ();
}
