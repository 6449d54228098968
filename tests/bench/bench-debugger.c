/* What the debugger costs: recording, going back in a long run, and drawing a million events. */
#include <math.h>

#include "bench/harness.h"
#include "debugger/narration.h"
#include "debugger/player.h"
#include "draw/timing/timing.h"
#include "history/event-filter.h"

#define ROWS_IN_SIGHT 40
#define WIDTH 1280
#define HEIGHT 300
#define N_SEEKS 50

void bench_debugger (void);

/* The ring's cycles have two transitions each. */
static ImmRun *
start_ring (const ImmProgram *program, gint64 n_stations)
{
  const ImmArgument arguments[] = { { .parameter = 0, { .integer = n_stations } } };
  ImmRunOptions options = { .build = { .arguments = arguments, .n_arguments = 1, .seed = 1 },
                            .engine = IMM_ENGINE_INTERPRET };

  return bench_start (program, &options);
}

static ImmTime
get_time (const ImmRun *run)
{
  return imm_simulator_get_moment (imm_run_get_simulator (run)).time;
}

static void
measure_seeks (ImmPlayer *player, guint64 n_cycles)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  ImmTime end = get_time (player->run);
  double slowest = 0;
  double start = bench_cpu_time ();

  imm_player_seek (player, IMM_GOAL_CYCLE (n_cycles - 1));
  bench_report ((BenchRow){ "A step back at the end of that run", "ms",
                            1e3 * (bench_cpu_time () - start), .at_most = 100 });
  for (int i = 0; i < N_SEEKS; i++) {
    start = bench_cpu_time ();
    imm_player_seek (player,
                     IMM_GOAL_CYCLE ((guint64) g_rand_int_range (random, 0, (int) n_cycles)));
    slowest = fmax (slowest, bench_cpu_time () - start);
  }
  imm_player_seek (player, IMM_GOAL_CYCLE (n_cycles));
  bench_check (get_time (player->run) == end, "A replay ends at another time");
  bench_report ((BenchRow){ "The slowest of 50 jumps in it", "ms", 1e3 * slowest, .at_most = 200 });
}

static void
measure_long_run (const ImmProgram *program)
{
  guint64 n_cycles = bench_is_quick () ? 100000 : 5000000;
  g_autoptr (ImmRun) plain = start_ring (program, 1000);
  g_autoptr (ImmPlayer) player =
      imm_player_new (start_ring (program, 1000), IMM_DEFAULT_PLAYER_BUDGET);
  g_autofree char *name =
      g_strdup_printf ("Recording %g million transitions, interpreted", 2e-6 * (double) n_cycles);
  double bytes = bench_resident_bytes ();
  double start = bench_cpu_time ();
  double unrecorded;

  imm_run_advance (plain, IMM_TIME_NEVER, n_cycles);
  unrecorded = bench_cpu_time () - start;
  start = bench_cpu_time ();
  imm_player_seek (player, IMM_GOAL_CYCLE (n_cycles));
  bench_report ((BenchRow){ name, "ns/transition",
                            5e8 * (bench_cpu_time () - start) / (double) n_cycles, "not recording",
                            5e8 * unrecorded / (double) n_cycles, 0, 0 });
  bench_check (get_time (player->run) == get_time (plain), "Recording changed the run");
  bench_report ((BenchRow){
      "Memory for its history and snapshots", "MiB", (bench_resident_bytes () - bytes) / (1 << 20),
      .at_most =
          (double) ((IMM_DEFAULT_PLAYER_BUDGET.history + IMM_DEFAULT_PLAYER_BUDGET.snapshots) >>
                    20) });
  measure_seeks (player, n_cycles);
}

static void
measure_timing (cairo_t *cr, const ImmTheme *theme, const ImmPlayer *player)
{
  static const char *const names[] = { "station[0].in",    "station[0].phase",   "station[0].e",
                                       "station[0].sigma", "station[0].waiting", "station[0].out",
                                       "station[1].phase", "station[1].waiting", "station[1].out" };
  g_autoptr (ImmTracks) tracks = imm_tracks_new ();
  g_autoptr (GHashTable) labels = imm_timing_new_label_cache ();
  double start = bench_cpu_time ();
  double slowest = 0;
  ImmTiming timing;

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    imm_tracks_add (tracks, names[i]);
  imm_tracks_update (tracks, imm_log_get_history (player->log));
  bench_report ((BenchRow){ "Nine tracks made afresh from a million transitions", "ms",
                            .value = 1e3 * (bench_cpu_time () - start) });
  bench_check (((ImmTrack *) g_ptr_array_index (tracks->items, 0))->points->len > player->cycle / 3,
               "A track lacks events");

  timing = imm_timing_make (tracks, theme, player->horizon);
  timing.width = WIDTH;
  timing.height = HEIGHT;
  timing.labels = labels;
  imm_timing_draw (cr, &timing);
  while (timing.end - timing.start > 4) {
    start = bench_cpu_time ();
    imm_timing_draw (cr, &timing);
    slowest = fmax (slowest, bench_cpu_time () - start);
    timing.start = (timing.start + timing.end) / 2;
    timing.end = fmin (timing.end, imm_time_to_real (player->horizon, IMM_DEFAULT_RESOLUTION));
  }
  bench_report ((BenchRow){ "Their timing diagram, at its slowest zoom", "ms/frame", 1e3 * slowest,
                            .at_most = 16 });
}

static void
measure_event_list (const ImmPlayer *player)
{
  g_autoptr (ImmEventFilter) selection = imm_event_filter_new ();
  double start;

  imm_event_filter_update (selection, imm_log_get_history (player->log), G_MAXINT64);
  bench_check (imm_event_filter_count (selection) == 4 * player->cycle, "The list lacks events");
  start = bench_cpu_time ();
  for (guint page = 0; page < 20; page++) {
    for (guint row = 0; row < ROWS_IN_SIGHT; row++)
      g_free (imm_narrate_event (
          imm_event_filter_get_history (selection),
          imm_event_filter_get (selection, imm_event_filter_count (selection) / 20 * page + row)));
  }
  bench_report ((BenchRow){ "A page of their event list, put into words", "ms/frame",
                            1e3 * (bench_cpu_time () - start) / 20, .at_most = 16 });
}

static void
measure_views (const ImmProgram *program)
{
  g_autoptr (ImmPlayer) player =
      imm_player_new (start_ring (program, 2), IMM_DEFAULT_PLAYER_BUDGET);
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);
  cairo_t *cr = cairo_create (surface);
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);

  imm_player_seek (player, IMM_GOAL_CYCLE (bench_is_quick () ? 20000 : 500000));
  measure_timing (cr, &theme, player);
  measure_event_list (player);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
}

void
bench_debugger (void)
{
  g_autoptr (ImmProgram) program = bench_load ("ring.devs");

  measure_long_run (program);
  measure_views (program);
}
