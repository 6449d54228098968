/* A dense timing diagram hides nothing that is brief. */
#include "debugger/players.h"
#include "draw/timing/lane-axis.h"

#define WIDTH 400
#define HEIGHT 150

/* Busy at each whole time. Once, at 12,000, it is alarmed for no time, with a spike and an output.
 */
static const char model[] =
    "atomic Blip { outport out; phases quiet, alarmed; state level: int\n"
    "  init { sigma = 1 }\n"
    "  output { if phase == alarmed { send out } }\n"
    "  internal {\n"
    "    if now == 12000 and phase == quiet { level = 100; hold alarmed for 0 }\n"
    "    else { level = int(now) % 2; hold quiet for 1 } } }\n";

static guint32
get_pixel (cairo_surface_t *surface, int x, int y)
{
  const guchar *row = cairo_image_surface_get_data (surface) +
                      (gsize) y * (gsize) cairo_image_surface_get_stride (surface);

  return ((const guint32 *) row)[x];
}

static int
count_differences (cairo_surface_t *surface, const ImmTiming *timing, int row, int x, int other_x)
{
  int height = (int) imm_timing_get_row_height (timing, (guint) row);
  int top =
      (int) (imm_timing_get_ruler_height (timing) + imm_timing_get_row_top (timing, (guint) row));
  int count = 0;

  for (int y = top; y < top + height; y++)
    count += get_pixel (surface, x, y) != get_pixel (surface, other_x, y);
  return count;
}

static ImmTracks *
record_tracks (void)
{
  g_autoptr (ImmPlayer) player = test_player_new (model, IMM_FORMALISM_DEFAULT, NULL);
  ImmTracks *tracks = imm_tracks_new ();

  imm_player_seek (player, IMM_GOAL_TIME (TEST_TIME (20000)));
  imm_tracks_add (tracks, "out");
  imm_tracks_add (tracks, "phase");
  imm_tracks_add (tracks, "level");
  imm_tracks_update (tracks, imm_log_get_history (player->log));
  return tracks;
}

static void
test_spikes_show (void)
{
  g_autoptr (ImmTracks) tracks = record_tracks ();
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);
  ImmTiming timing = imm_timing_make (tracks, &theme, TEST_TIME (20000));
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create (surface);
  int x;

  timing.width = WIDTH;
  timing.height = HEIGHT;
  x = (int) imm_timing_get_x (&timing, (ImmMoment){ TEST_TIME (12000), 0 });
  imm_timing_draw (cr, &timing);
  cairo_surface_flush (surface);
  for (int row = 0; row < 3; row++) {
    g_assert_cmpint (count_differences (surface, &timing, row, x, x - 10) +
                         count_differences (surface, &timing, row, x + 1, x - 10),
                     >, 10);
    g_assert_cmpint (count_differences (surface, &timing, row, x - 12, x - 10), ==, 0);
  }
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
}

static void
test_unfolding (void)
{
  g_autoptr (ImmTracks) tracks = record_tracks ();
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);
  ImmTiming timing = imm_timing_make (tracks, &theme, TEST_TIME (20000));
  g_autofree char *first = NULL;
  g_autofree char *between = NULL;
  double steps[2];

  timing.start = 11997;
  timing.end = 12003;
  imm_timing_unfold (&timing, TEST_TIME (11999));
  g_assert_cmpint (timing.unfolded, ==, IMM_TIMING_NO_TIME);
  imm_timing_unfold (&timing, TEST_TIME (12000));
  for (int step = 0; step < 2; step++)
    steps[step] = imm_timing_get_x (&timing, (ImmMoment){ TEST_TIME (12000), step });
  g_assert_cmpfloat (steps[1] - steps[0], >, 50);
  g_assert_cmpfloat_with_epsilon (imm_timing_get_units (&timing, steps[1]), 12000, 1e-6);
  g_assert_cmpfloat_with_epsilon (imm_timing_get_units (&timing, imm_timing_get_right (&timing)),
                                  12003, 1e-6);

  first = imm_timing_describe (&timing, 1, steps[0]);
  between = imm_timing_describe (&timing, 2, (steps[0] + steps[1]) / 2);
  g_assert_cmpstr (first, ==, "phase\nt = 12000, step 0: alarmed");
  g_assert_cmpstr (between, ==, "level = 100 at t = 12000");
  g_assert_cmpuint (imm_timing_find_point (&timing, 0, steps[1] + 2)->step, ==, 1);
}

static void
test_heights (void)
{
  g_autoptr (ImmTracks) tracks = record_tracks ();
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);
  ImmTiming timing = imm_timing_make (tracks, &theme, TEST_TIME (20000));
  double first;
  double edge;

  timing.height = 300;
  first = imm_timing_get_row_height (&timing, 0);
  g_assert_cmpfloat (imm_timing_get_row_height (&timing, 2), >, 2 * first);
  imm_tracks_get (tracks, 1)->height = 60;
  edge = imm_timing_get_ruler_height (&timing) + first + 60;
  g_assert_cmpfloat (imm_timing_get_row_top (&timing, 2), ==, first + 60);
  g_assert_cmpint (imm_timing_get_row (&timing, edge - 1), ==, 1);
  g_assert_cmpint (imm_timing_get_row (&timing, edge), ==, 2);
  g_assert_cmpint (imm_timing_find_row_edge (&timing, edge + 1), ==, 1);
  g_assert_cmpint (imm_timing_find_row_edge (&timing, edge - 10), ==, -1);
}

static void
test_axis (void)
{
  static const struct {
    double low, high, axis_low, axis_high;
  } cases[] = { { 1, 7, 0, 8 },
                { 0, 1, 0, 1 },
                { -13, 22, -20, 30 },
                { 101, 104, 101, 104 },
                { -1e308, 1e308, -1e308, 1e308 } };
  g_autoptr (ImmTracks) tracks = record_tracks ();
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);
  ImmTiming timing = imm_timing_make (tracks, &theme, TEST_TIME (20000));
  ImmLane lane = { .timing = &timing, .track = imm_tracks_get (tracks, 2), .bottom = 40 };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    ImmLaneAxis axis = imm_lane_axis_fit (&lane, cases[i].low, cases[i].high);

    g_assert_cmpfloat (axis.low, ==, cases[i].axis_low);
    g_assert_cmpfloat (axis.high, ==, cases[i].axis_high);
  }
}

/* On an axis from 2 to 4, the spike of a 2 would have no height. */
static void
test_axis_of_spikes (void)
{
  g_autoptr (ImmPlayer) player = test_player_new (
      "atomic Two { outport out: int; init { sigma = 1 }; output { send out(2) } }",
      IMM_FORMALISM_DEFAULT, NULL);
  g_autoptr (ImmTracks) tracks = imm_tracks_new ();
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);
  ImmTiming timing;
  ImmLane lane = { .timing = &timing, .bottom = 40 };

  imm_player_seek (player, IMM_GOAL_TIME (TEST_TIME (2)));
  imm_tracks_add (tracks, "out");
  imm_tracks_update (tracks, imm_log_get_history (player->log));
  timing = imm_timing_make (tracks, &theme, TEST_TIME (2));
  timing.width = WIDTH;
  lane.track = imm_tracks_get (tracks, 0);
  g_assert_cmpfloat (imm_lane_axis_fit (&lane, 2, 4).low, ==, 0);
  g_assert_cmpfloat (imm_lane_axis_fit (&lane, -4, -2).high, ==, 0);
}

static void
test_changes (void)
{
  const ImmFrameChange changes[] = { { TEST_TIME (5000), { "gap", "2", 2 } },
                                     { TEST_TIME (9000), { "gap", "4", 4 } } };
  g_autoptr (ImmTracks) tracks = record_tracks ();
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);
  ImmTiming timing = imm_timing_make (tracks, &theme, TEST_TIME (20000));
  double x = imm_timing_get_x (&timing, (ImmMoment){ TEST_TIME (9000), 0 });
  g_autofree char *text = NULL;

  timing.changes = changes;
  timing.n_changes = G_N_ELEMENTS (changes);
  text = imm_timing_describe_changes (&timing, x + 2);
  g_assert_cmpstr (text, ==, "gap = 4 from t = 9000");
  g_assert_null (imm_timing_describe_changes (&timing, x + 30));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/timing/spikes-show", test_spikes_show);
  g_test_add_func ("/timing/unfolding", test_unfolding);
  g_test_add_func ("/timing/heights", test_heights);
  g_test_add_func ("/timing/axis", test_axis);
  g_test_add_func ("/timing/axis-of-spikes", test_axis_of_spikes);
  g_test_add_func ("/timing/changes", test_changes);
  return g_test_run ();
}
