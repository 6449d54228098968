/* What dashboards and faces show, against values that follow from the models. */
#include <math.h>
#include <string.h>

#include "dashboard/csv-export.h"
#include "dashboard/face-items.h"
#include "debugger/players.h"
#include "debugger/subscriptions.h"
#include "draw/dashboard/preview.h"
#include "draw/dashboard/whole-dashboard.h"
#include "run/changes.h"
#include "support/programs.h"

/* At 2, 4, 6… it sends 1, 2, 3… and keeps the last three. An input adds to the count. */
#define CLOCK                                                                                      \
  "record Tick { id: int, half: real }\n"                                                          \
  "atomic Clock(period: real = 2) {\n"                                                             \
  "  inport add: int; outport out: Tick; phases ticking\n"                                         \
  "  state n: int; state odd: bool; state recent: list<int>; state spare: int\n"                   \
  "  init { hold ticking for period }\n"                                                           \
  "  external { on add(k) { n += k } }\n"                                                          \
  "  output { send out(Tick(n + 1, (n + 1) / 2)) }\n"                                              \
  "  internal {\n"                                                                                 \
  "    n += 1; odd = n % 2 == 1; recent.push(n); hold ticking for period\n"                        \
  "    if len(recent) > 3 { recent.pop_front() }\n"                                                \
  "  }\n"                                                                                          \
  "}\n"
#define PAIR                                                                                       \
  "coupled Pair(gap: real = 2) {\n"                                                                \
  "  outport out: Tick\n"                                                                          \
  "  component a = Clock(gap); component b[i in 0..2] = Clock(3 + i)\n"                            \
  "  couple a.out -> out\n"                                                                        \
  "}\n"

static ImmPlayer *
start (const char *items)
{
  g_autofree char *text = g_strdup_printf ("%s%sdashboard for Pair {\n%s\n}", CLOCK, PAIR, items);
  ImmPlayer *player = test_player_new (text, IMM_FORMALISM_PARALLEL, NULL);

  imm_player_start_sampling (player, 1);
  return player;
}

static ImmFrame *
go_to (ImmPlayer *player, double time)
{
  imm_player_seek (player, IMM_GOAL_TIME (TEST_TIME (time)));
  return imm_player_take_frame (player, TEST_TIME (time), "");
}

static const ImmReadout *
get_readout (const ImmFrame *frame, guint position)
{
  guint count;
  const ImmReadout *readouts = imm_readouts_get_dashboard (frame->readouts, &count);

  g_assert_cmpuint (position, <, count);
  return &readouts[position];
}

static void
assert_table (ImmPlayer *player, double time, guint position, const char *expected)
{
  g_autoptr (ImmFrame) frame = go_to (player, time);
  g_autofree char *table = imm_readout_format_csv (get_readout (frame, position), time);

  g_assert_cmpstr (get_readout (frame, position)->error, ==, NULL);
  g_assert_cmpstr (g_strdelimit (table, "\n", ' '), ==, expected);
}

static void
test_curves (void)
{
  g_autoptr (ImmPlayer) player =
      start ("plot(a.n, sum(b.n), names: [\"=a\", \"b, both\"]); plot(a.out.half); plot(out)");

  assert_table (player, 5, 0, "time,'=a,\"b, both\" 0,0,0 2,1,0 3,1,1 4,2,2 5,2,2 ");
  assert_table (player, 5, 1, "time,a.out.half 2,0.5 4,1 ");
  assert_table (player, 5, 2, "time,out 0,0 2,1 4,2 5,2 ");
  assert_table (player, 4, 2, "time,out 0,0 2,1 4,2 ");
  assert_table (player, 4, 0, "time,'=a,\"b, both\" 0,0,0 2,1,0 3,1,1 4,2,2 ");
  assert_table (player, 2.5, 0, "time,'=a,\"b, both\" 0,0,0 2,1,0 2.5,1,0 ");
}

static void
test_new_future (void)
{
  g_autoptr (ImmPlayer) player = start ("plot(a.n); monitor(a.out.id)");
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  const ImmInstance *root = imm_tree_get_root (imm_run_get_tree (player->run));

  assert_table (player, 9, 1, "time,a.out.id 9,4 ");
  assert_table (player, 2, 1, "time,a.out.id 2,1 ");
  imm_player_forget_future (player);
  g_assert_true (imm_simulator_schedule (player->simulator, TEST_TIME (2.5),
                                         imm_instance_find (root, "a"), 0,
                                         (ImmValue){ .integer = 10 }, diagnostics));
  assert_table (player, 5, 0, "time,a.n 0,0 2,1 2.5,11 4,12 5,12 ");
}

/* `a.odd` is true from 2 to 4, from 6 to 8… */
static void
test_readings_of_the_past (void)
{
  g_autoptr (ImmPlayer) player =
      start ("plot(len(b.out)); monitor(time_mean(a.odd)); plot(time_mean(a.odd))");

  for (int time = 12; time > 0; time -= 4) {
    g_autoptr (ImmFrame) frame = go_to (player, time);
    const ImmSubjectState *curve = get_readout (frame, 2)->subjects;

    imm_player_take_snapshot (player);
    g_assert_cmpuint (curve->n_points, >, time);
    for (guint i = 0; i < curve->n_points; i++) {
      double t = curve->points[i].x;

      if (t > 0)
        g_assert_cmpfloat_with_epsilon (curve->points[i].y,
                                        (2 * floor (t / 4) + MAX (fmod (t, 4) - 2, 0)) / t, 1e-9);
    }
  }
  assert_table (player, 7, 0, "time,len(b.out) 0,0 3,1 4,2 6,3 7,3 ");
  assert_table (player, 10, 1, "time,time_mean(a.odd) 10,0.4 ");
}

/* With e, a curve is the parabola between events too, and falls back at each. */
/* The clock ticks at 2 and 4, and then keeps the new period from its tick at 6 on. */
static void
test_changes (void)
{
  g_autoptr (ImmPlayer) player = start ("plot(gap); plot(2 * a.period + a.n)");
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

  g_assert_true (imm_run_schedule_change (player->run, TEST_TIME (5), "gap", "3", diagnostics));
  assert_table (player, 8, 0, "time,gap 0,2 5,3 8,3 ");
  assert_table (player, 10, 1, "time,2 * a.period + a.n 0,4 2,5 4,6 5,8 6,9 9,10 10,10 ");
  assert_table (player, 4.5, 0, "time,gap 0,2 4.5,2 ");
  for (guint n_marks = 0; n_marks < 2; n_marks++) {
    g_autoptr (ImmFrame) frame = go_to (player, 4 + 2 * n_marks);
    g_autoptr (ImmDashboardView) view = imm_dashboard_view_new (frame, NULL);

    g_assert_cmpuint (view->look.n_marks, ==, n_marks);
    g_assert_true (n_marks == 0 ||
                   (view->look.marks->x == 5 && g_str_equal (view->look.marks->label, "gap = 3")));
  }
}

static void
test_between_events (void)
{
  g_autoptr (ImmPlayer) player = start ("plot(a.e * a.e); xy_plot(cos(now), sin(now))");
  g_autoptr (ImmFrame) frame = go_to (player, 5);
  const ImmSubjectState *curve = get_readout (frame, 0)->subjects;
  const ImmSubjectState *circle = get_readout (frame, 1)->subjects;
  guint n_peaks = 0;

  g_assert_cmpuint (curve->n_points, >, 30);
  for (guint i = 0; i < curve->n_points; i++) {
    double e = fmod (curve->points[i].x, 2);

    if (e == 0 && curve->points[i].y == 4)
      n_peaks++;
    else
      g_assert_cmpfloat_with_epsilon (curve->points[i].y, e * e, 1e-9);
  }
  g_assert_cmpuint (n_peaks, ==, 2);
  g_assert_cmpfloat (curve->number, ==, 1);
  g_assert_cmpuint (circle->n_points, >, 30);
  for (guint i = 0; i < circle->n_points; i++)
    g_assert_cmpfloat_with_epsilon (hypot (circle->points[i].x, circle->points[i].y), 1, 1e-9);
  for (guint i = 1; i < circle->n_points; i++)
    g_assert_cmpfloat (hypot (circle->points[i].x - circle->points[i - 1].x,
                              circle->points[i].y - circle->points[i - 1].y),
                       <, 0.1);
  g_assert_cmpfloat (circle->points[circle->n_points - 1].x, ==, cos (5));
}

static void
test_histograms (void)
{
  g_autoptr (ImmPlayer) player =
      start ("histogram(a.odd); histogram(a.out.half, low: 0, high: 3, bins: 3); histogram(b.n)");

  /* It is odd from 2 to 4 and from 6 to 8. */
  assert_table (player, 10, 0, "from,to,share -0.5,0.5,0.6 0.5,1.5,0.4 ");
  assert_table (player, 10, 1, "from,to,count 0,1,1 1,2,2 2,3,2 ");
  assert_table (player, 10, 2, "from,to,count 1.5,2.5,1 2.5,3.5,1 ");
}

static void
test_bounded_memory (void)
{
  g_autoptr (ImmPlayer) player =
      start ("plot(a.n == 777 ? 50 : a.n == 778 ? -50 : a.n % 7); histogram(a.n % 4 == 0)");
  g_autoptr (ImmFrame) frame = go_to (player, 2 * 60000);
  const ImmSubjectState *curve = get_readout (frame, 0)->subjects;
  const ImmBins *histogram = &get_readout (frame, 1)->histogram;
  guint n_spikes = 0;

  g_assert_cmpuint (curve->n_points, <=, IMM_SERIES_CAPACITY + 1);
  for (guint i = 0; i < curve->n_points; i++) {
    n_spikes += curve->points[i].x == 2 * 777 && curve->points[i].y == 50;
    n_spikes += curve->points[i].x == 2 * 778 && curve->points[i].y == -50;
    g_assert_true (i == 0 || curve->points[i].x >= curve->points[i - 1].x);
  }
  g_assert_cmpuint (n_spikes, ==, 2);
  /* Four standard errors of a share from 8,000 values. */
  g_assert_cmpfloat_with_epsilon (histogram->mean, 0.25, 0.02);
  g_assert_cmpfloat (histogram->total, ==, 2 * 60000);
}

static void
test_errors_stay_in_place (void)
{
  g_autoptr (ImmPlayer) player =
      start ("monitor(a.recent[2]); plot(gone.n); monitor(uniform(0, 1)); monitor(a.n)");
  g_autoptr (ImmFrame) early = go_to (player, 3);

  g_assert_nonnull (get_readout (early, 0)->error);
  g_assert_nonnull (strstr (get_readout (early, 1)->error, "gone"));
  g_assert_nonnull (strstr (get_readout (early, 2)->error, "random"));
  assert_table (player, 7, 0, "time,a.recent[2] 7,3 ");
  assert_table (player, 7, 3, "time,a.n 7,3 ");
}

static void
test_mistakes (void)
{
  static const char *const cases[][2] = {
    { "plot(b.n)", "*warning*sum(b.n)*" },
    { "plot(a.phase)", "*warning*needs numbers*" },
    { "plot(a.n, 0, hihg: 3)", "*warning*high*" },
    { "monitor(a.n, 3)", "*warning*one too many*" },
    { "slider(a.n, low: 0, high: 1)", "*warning*changes a parameter*" },
    { "slider(gap)", "*warning*“low”*" },
    { "switch(gap)", "*warning*needs a bool*" },
    { "chooser(gap)", "*warning*options*" },
    { "button(a.add)", "*warning*needs one value*" },
    { "button(a.out(1))", "*warning*input port*" },
    { "plot(b.out)", "*warning*one member*" },
    { "plot(a.out.hlaf)", "*warning*half*" },
    { "speed(3)", "*warning*cycles: 2*" },
    { "step(instnt)", "*warning*instant*" },
    { "track(gap)", "*warning*A track is*" },
    { "pin(a.n + 1)", "*warning*variable*" },
    { "scene(1, 1) { icon(0, 0, \"cra\") }", "*warning*no icon*" },
    { "scene(1, 1) { a.n = 3 }", "*warning*" },
    { "scene(1, 1) { a.recent.clear() }", "*warning*" },
    { "plot a.n", "*error*parentheses*" },
    { "}\ndashboard for Pair {", "*warning*already*" },
    { "}\ndashboard for Gone {", "*warning*no model*" },
    { "speed(time: inf); step(part); track(a.out, height: 50); track(b[1].phase); pin(b.spare)\n"
      "slider(a.period, low: 1, high: 2 * gap); chooser(gap, options: [1, 2]); button(a.add(3))",
      "" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text =
        g_strdup_printf ("%s%sdashboard for Pair {\n%s\n}", CLOCK, PAIR, cases[i][0]);
    g_autofree char *messages = test_program_messages (text);

    if (!g_pattern_match_simple (cases[i][1], messages))
      g_error ("%s gives: %s", cases[i][0], messages);
  }
}

static void
test_scene (void)
{
  g_autoptr (ImmPlayer) player =
      start ("scene(10, 5) {\n"
             "  let gap = 10; let kept = a.recent\n"
             "  for n in kept { circle(n * gap, a.e, 1) }\n"
             "  if a.odd { label(0, 0, sum(kept) / 7, color: a.phase) }\n"
             "}\n"
             "scene(1, 1) { while true { circle(0, 0, 1) } }");
  g_autoptr (ImmFrame) frame = go_to (player, 10.5);
  const ImmReadout *scene = get_readout (frame, 0);

  g_assert_cmpstr (scene->error, ==, NULL);
  g_assert_cmpuint (scene->n_shapes, ==, 4);
  for (guint i = 0; i < 3; i++) {
    g_assert_cmpint (scene->shapes[i].kind, ==, IMM_SHAPE_CIRCLE);
    g_assert_cmpfloat (scene->shapes[i].place[0], ==, (3 + i) * 10);
    g_assert_cmpfloat (scene->shapes[i].place[1], ==, 0.5);
  }
  g_assert_cmpstr (scene->shapes[3].text, ==, "1.714");
  g_assert_cmpstr (scene->shapes[3].color.model->name, ==, "Clock");
  g_assert_cmpstr (get_readout (frame, 1)->error, ==, "A scene can draw at most 5000 shapes.");
}

static void
assert_face (const ImmFrame *frame, const char *path, const char *expected)
{
  const ImmInstance *instance = imm_instance_find (imm_tree_get_root (frame->tree), path);
  g_autoptr (GPtrArray) items = imm_face_list_items (frame->tree, instance);
  g_autoptr (GString) text = g_string_new (NULL);
  guint count;
  const ImmReadout *readouts = imm_readouts_get_face (frame->readouts, instance, &count);

  g_assert_cmpuint (count, ==, items->len);
  for (guint i = 0; i < count; i++)
    g_string_append_printf (text, "%s=%s ", readouts[i].item->title, readouts[i].subjects->brief);
  g_assert_cmpstr (text->str, ==, expected);
}

static void
test_faces (void)
{
  g_autoptr (ImmPlayer) player = test_player_new (
      CLOCK "atomic Dial(period: real) extends Clock(period) {\n"
            "  face(icon: \"clock\") { plot(n * period, title: \"t\"); monitor(out.id) }\n"
            "}\n"
            "atomic Heir extends Dial(4) { state more: int }\n"
            "coupled C { component p[i in 0..2] = Clock(); component h = Heir() }\n"
            "dashboard for C { pin(p[1].n); pin(p.spare) }",
      IMM_FORMALISM_PARALLEL, NULL);
  g_autoptr (ImmFrame) frame = NULL;

  imm_player_start_sampling (player, 1);
  frame = go_to (player, 9);
  assert_face (frame, "p[0]", "recent=3 n=4 odd=false spare=0 ");
  assert_face (frame, "p[1]", "recent=3 odd=false n=4 spare=0 ");
  assert_face (frame, "h", "t=8 out.id=2 ");
}

static char *
describe_all (ImmPlayer *player, double time)
{
  g_autoptr (ImmFrame) frame = go_to (player, time);
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);
  g_autoptr (ImmDashboardView) view = imm_dashboard_view_new (frame, &theme);

  return imm_readouts_format_csv (view->readouts, view->n_readouts, time);
}

/* After any jumps, it shows what a run straight to that moment shows, and has changed nothing. */
static void
test_going_back (void)
{
  static const char items[] = "plot(a.n, b[1].e, max(b.n), a.out.half); xy_plot(a.e, b[0].n)\n"
                              "histogram(a.recent); histogram(b[0].n % 3); histogram(out.id)\n"
                              "monitor(b[1].out); tokens(a.recent); monitor(len(out))";
  g_autoptr (ImmPlayer) player = start (items);
  g_autoptr (ImmPlayer) plain = test_player_new (CLOCK PAIR, IMM_FORMALISM_PARALLEL, NULL);
  g_autoptr (GRand) random = g_rand_new_with_seed (17);
  g_autofree char *events = NULL, *plain_events = NULL;

  for (guint i = 0; i < 30; i++) {
    g_autoptr (ImmPlayer) fresh = start (items);
    double time = g_rand_int_range (random, 0, 120) / 2.0;
    g_autofree char *shown = describe_all (player, time), *expected = describe_all (fresh, time);

    g_assert_cmpstr (shown, ==, expected);
    if (g_rand_boolean (random))
      imm_player_take_snapshot (player);
  }
  imm_player_seek (player, IMM_GOAL_TIME (TEST_TIME (60)));
  imm_player_seek (plain, IMM_GOAL_TIME (TEST_TIME (60)));
  events = test_history_describe (imm_log_get_history (player->log), 0);
  plain_events = test_history_describe (imm_log_get_history (plain->log), 0);
  g_assert_cmpstr (events, ==, plain_events);
}

/* No numbers, however wild, may put cairo into an error. */
static void
test_drawing_anything (void)
{
  g_autoptr (ImmPlayer) player = start (
      "plot([0, 1e308, -1e308, nan, inf, 1e-320][a.n % 6]); plot(a.n, low: 5, high: 5, last: nan)\n"
      "xy_plot(a.n * 1e299, nan); histogram(a.n * 1e-310, bins: 1e99); histogram(inf); "
      "tokens(inf)\n"
      "gauge(1, low: 1, high: 1); scene(0, nan) { circle(0, 0, 1) }\n"
      "scene(1e-50, 1e50) { circle(0, 0, 1) }\n"
      "scene(1, 1) { for v in [0, -1, 1e300, nan] {\n"
      "  rectangle(v, 0, v, v, round: v, angle: v); circle(0, 0, v); polygon([v]); polygon([])\n"
      "  arrow(0, 0, v, v, thickness: v, dashed: true); label(0, 0, \"<b>\", size: v, align: v)\n"
      "  icon(0, 0, \"c\" + \"ar\", size: v, angle: v, color: \"x/y\")\n"
      "} }");
  g_autoptr (ImmFrame) frame = go_to (player, 30);
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);
  g_autoptr (ImmDashboardView) view = imm_dashboard_view_new (frame, &theme);
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, 300, 200);
  cairo_t *cr = cairo_create (surface);

  view->look.has_pointer = TRUE;
  view->look.pointer_x = view->look.pointer_y = 100;
  for (guint i = 0; i < view->n_readouts; i++) {
    g_assert_cmpstr (view->readouts[i].error, ==, NULL);
    imm_item_draw (cr, &view->readouts[i], &view->look, 300, 200);
    imm_item_draw (cr, &view->readouts[i], &view->look, 3, 0);
    g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  }
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
}

static void
check_example (const char *path)
{
  g_autofree char *text = NULL, *messages = NULL;
  g_autoptr (ImmPlayer) player = NULL;
  g_autoptr (ImmFrame) frame = NULL;
  const ImmReadout *readouts;
  guint count;

  g_test_message ("%s", path);
  g_assert_true (g_file_get_contents (path, &text, NULL, NULL));
  messages = test_program_messages (text);
  g_assert_cmpstr (messages, ==, "");
  player = test_player_new (text, IMM_FORMALISM_DEFAULT, NULL);
  frame = imm_dashboard_play (player, 5, 50000);
  g_assert_nonnull (frame);
  readouts = imm_readouts_get_dashboard (frame->readouts, &count);
  g_assert_cmpuint (count, >, 0);
  for (guint i = 0; i < count; i++)
    g_assert_cmpstr (readouts[i].error, ==, NULL);
}

/* Each has a speed and a dashboard, in which nothing fails. */
static void
test_examples (void)
{
  const char *models = g_test_get_filename (G_TEST_DIST, "models", NULL), *topic, *name;
  g_autoptr (GDir) topics = g_dir_open (models, 0, NULL);

  g_assert_nonnull (topics);
  while ((topic = g_dir_read_name (topics)) != NULL) {
    g_autofree char *folder = g_build_filename (models, topic, NULL);
    g_autoptr (GDir) examples = g_str_equal (topic, "course") ? NULL : g_dir_open (folder, 0, NULL);

    while (examples != NULL && (name = g_dir_read_name (examples)) != NULL) {
      g_autofree char *path = g_build_filename (folder, name, NULL);

      if (g_str_has_suffix (name, ".devs"))
        check_example (path);
    }
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/dashboard/curves", test_curves);
  g_test_add_func ("/dashboard/new-future", test_new_future);
  g_test_add_func ("/dashboard/readings-of-the-past", test_readings_of_the_past);
  g_test_add_func ("/dashboard/changes", test_changes);
  g_test_add_func ("/dashboard/between-events", test_between_events);
  g_test_add_func ("/dashboard/histograms", test_histograms);
  g_test_add_func ("/dashboard/bounded-memory", test_bounded_memory);
  g_test_add_func ("/dashboard/errors-stay-in-place", test_errors_stay_in_place);
  g_test_add_func ("/dashboard/mistakes", test_mistakes);
  g_test_add_func ("/dashboard/scene", test_scene);
  g_test_add_func ("/dashboard/faces", test_faces);
  g_test_add_func ("/dashboard/drawing-anything", test_drawing_anything);
  g_test_add_func ("/dashboard/examples", test_examples);
  g_test_add_func ("/dashboard/going-back", test_going_back);
  return g_test_run ();
}
