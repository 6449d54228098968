/* The session as the window uses it. Times and phases follow from players.h: jobs arrive at 10, 20…
 * and leave 6 later. */
#include <glib/gstdio.h>

#include "debugger/narration.h"
#include "debugger/players.h"
#include "debugger/protocol.h"
#include "debugger/run-setup.h"
#include "debugger/session.h"
#include "history/causes.h"
#include "support/programs.h"

#define SERVER "back.server"

static char *last_notice;

static void
keep_notice (ImmSession *session, const char *notice)
{
  g_free (last_notice);
  last_notice = g_strdup (notice);
}

static const ImmFrame *
settle (ImmSession *session)
{
  while (!imm_session_is_settled (session))
    g_main_context_iteration (NULL, TRUE);
  return imm_session_get_frame (session);
}

static void
load (ImmSession *session, const char *text, ImmFormalism formalism, const char *setting)
{
  g_autoptr (ImmProgram) program = test_program_new (text);
  const char *settings[] = { setting, NULL };
  ImmRunOptions options = test_shop_options (formalism, settings);
  ImmLimits limits = imm_default_limits;

  limits.iterations = G_MAXINT64;
  options.build.limits = &limits;
  imm_session_load (session, program, &options);
}

static ImmSession *
open_shop (void)
{
  ImmSession *session = imm_session_new ();

  g_signal_connect (session, "notice", G_CALLBACK (keep_notice), NULL);
  imm_session_add_watch (session, SERVER);
  load (session, test_shop, IMM_FORMALISM_DEFAULT, NULL);
  return session;
}

/* "time phase job" */
static void
assert_server (ImmSession *session, const char *expected)
{
  const ImmFrame *frame = settle (session);
  const ImmFrameComponent *server = imm_frame_get_component (frame, SERVER);
  guint n_variables;
  g_autofree char *time = imm_time_format (frame->now, frame->resolution);
  g_autofree char *actual =
      g_strdup_printf ("%s %s %s", time, imm_trace_phase_name (server->instance, server->phase),
                       imm_frame_get_variables (frame, SERVER, &n_variables)->value);

  g_assert_cmpstr (actual, ==, expected);
}

static void
test_steps (void)
{
  g_autoptr (ImmSession) session = open_shop ();
  const ImmFrame *frame;
  guint n_variables;

  assert_server (session, "0 passive 0");
  imm_session_step (session, IMM_STRIDE_CYCLE);
  assert_server (session, "10 busy 1");
  frame = settle (session);
  g_assert_cmpstr (frame->sentence, ==,
                   "back.server got 1 while passive, so δext made it busy for 6.");
  g_assert_cmpuint (frame->n_messages, ==, 1);
  g_assert_cmpstr (frame->messages[0].receiver->origin->name, ==, "server");
  g_assert_true (imm_frame_get_variables (frame, SERVER, &n_variables)->changed);
  g_assert_true (imm_frame_get_component (frame, SERVER)->imminent);
  g_assert_false (imm_frame_get_component (frame, "source")->imminent);

  imm_session_step (session, IMM_STRIDE_INSTANT);
  assert_server (session, "16 passive 1");
  g_assert_false (imm_frame_get_variables (settle (session), SERVER, &n_variables)->changed);
  imm_session_run (session, TEST_TIME (43));
  assert_server (session, "43 busy 4");
  imm_session_step_back (session, IMM_STRIDE_CYCLE);
  assert_server (session, "40 busy 4");
  imm_session_step_back (session, IMM_STRIDE_INSTANT);
  assert_server (session, "36 passive 3");
  imm_session_seek_time (session, TEST_TIME (21));
  assert_server (session, "21 busy 2");
  imm_session_reset (session);
  assert_server (session, "0 passive 0");
}

static void
keep_restart (ImmSession *session, const char *message, const char *setting, char **kept)
{
  *kept = g_strdup_printf ("%s: %s", setting, message);
}

static void
test_changes (void)
{
  g_autoptr (ImmSession) session = open_shop ();
  const ImmFrame *frame;

  /* Values for one moment merge, and the job under way keeps its time. */
  imm_session_seek_time (session, TEST_TIME (12));
  imm_session_change_parameter (session, IMM_TIME_NOW, "service", "9");
  g_assert_cmpfloat (settle (session)->parameters[1].number, ==, 9);
  imm_session_change_parameter (session, IMM_TIME_NOW, "service", "2");
  assert_server (session, "12 busy 1");
  frame = settle (session);
  g_assert_cmpuint (frame->n_changes, ==, 1);
  g_assert_cmpuint (frame->n_changes_made, ==, 1);
  g_assert_cmpint (frame->changes[0].time, ==, TEST_TIME (12));
  g_assert_cmpfloat (frame->parameters[1].number, ==, 2);
  g_assert_true (g_str_has_prefix (frame->sentence, "From here on, service = 2"));
  g_assert_cmpint (frame->next, ==, TEST_TIME (16));
  imm_session_seek_time (session, TEST_TIME (23));
  assert_server (session, "23 passive 2");

  /* It is undone on the way back, and made again, also in the next load. */
  imm_session_seek_time (session, TEST_TIME (11));
  g_assert_cmpfloat (imm_frame_find_parameter (settle (session), "service")->number, ==, 6);
  load (session, test_shop, IMM_FORMALISM_CLASSIC, NULL);
  imm_session_seek_time (session, TEST_TIME (23));
  assert_server (session, "23 passive 2");
  imm_session_remove_change (session, 0);
  assert_server (session, "12 busy 1");
  imm_session_seek_time (session, TEST_TIME (23));
  assert_server (session, "23 busy 2");

  /* A change drops the later ones of its parameter, and comes before an input that is given later.
   */
  imm_session_change_parameter (session, TEST_TIME (40), "back.server.service", "8");
  imm_session_seek_time (session, TEST_TIME (27));
  imm_session_change_parameter (session, IMM_TIME_NOW, "back.server.service", "1");
  imm_session_inject (session, IMM_TIME_NOW, "", "in", "50");
  for (int pass = 0; pass < 2; pass++) {
    imm_session_seek_time (session, TEST_TIME (29));
    assert_server (session, "29 passive 50");
    g_assert_cmpuint (settle (session)->n_changes, ==, 1);
    load (session, test_shop, IMM_FORMALISM_DEFAULT, NULL);
  }
}

static void
test_refused_changes (void)
{
  g_autoptr (ImmSession) session = open_shop ();
  g_autofree char *text =
      g_strconcat (test_shop, "coupled Town(n: int = 1) { component s[i in 0..n] = Shop() }", NULL);
  g_autofree char *restart = NULL;

  g_signal_connect (session, "restart-needed", G_CALLBACK (keep_restart), &restart);
  load (session, text, IMM_FORMALISM_DEFAULT, NULL);
  imm_session_seek_time (session, TEST_TIME (50));
  settle (session);
  imm_session_seek_time (session, TEST_TIME (12));
  imm_session_change_parameter (session, IMM_TIME_NOW, "m", "2");
  settle (session);
  g_assert_true (g_str_has_prefix (last_notice, "“Town” has no parameter “m”"));
  g_assert_null (restart);
  imm_session_change_parameter (session, IMM_TIME_NOW, "n", "2");
  g_assert_cmpint (settle (session)->horizon, ==, TEST_TIME (50));
  g_assert_cmpuint (settle (session)->n_changes, ==, 0);
  g_assert_true (g_pattern_match_simple ("n=2: *alter the components*", restart));
}

/* Whenever the changes land, the run goes on, and a replay of it comes to the same state. */
static void
test_dragging (void)
{
  g_autoptr (ImmSession) session = open_shop ();
  g_autoptr (ImmFrame) stopped = NULL;
  g_autofree char *seen = NULL, *replayed = NULL;

  imm_session_set_pace (session, IMM_PACE_CLOCK, 2000);
  imm_session_run (session, IMM_TIME_NEVER);
  for (int i = 0; imm_session_get_frame (session)->n_changes_made < 10; i++) {
    g_autofree char *value = g_strdup_printf ("%d", 3 + i % 11);

    imm_session_change_parameter (session, IMM_TIME_NOW, i % 3 ? "period" : "service", value);
    g_main_context_iteration (NULL, TRUE);
  }
  g_assert_cmpint (imm_session_get_frame (session)->status, ==, IMM_FRAME_RUNNING);
  imm_session_stop (session);
  imm_session_seek_time (session, settle (session)->now);
  stopped = imm_frame_ref (settle (session));
  load (session, test_shop, IMM_FORMALISM_DEFAULT, NULL);
  imm_session_seek_time (session, stopped->now);
  seen = test_history_describe (stopped->history, 0);
  replayed = test_history_describe (settle (session)->history, 0);
  g_assert_cmpstr (replayed, ==, seen);
}

static void
test_parts (void)
{
  static const ImmCyclePart parts[] = { IMM_PART_IMMINENT, IMM_PART_OUTPUTS, IMM_PART_ROUTING };
  g_autoptr (ImmSession) session = open_shop ();

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++) {
    imm_session_step (session, IMM_STRIDE_PART);
    assert_server (session, "10 passive 0");
    g_assert_cmpint (settle (session)->part, ==, parts[i]);
    g_assert_cmpuint (settle (session)->n_messages, ==, i > 0);
    g_assert_true (i == 0 || (settle (session)->messages[0].receiver != NULL) ==
                                 (parts[i] == IMM_PART_ROUTING));
  }
  imm_session_step (session, IMM_STRIDE_PART);
  assert_server (session, "10 busy 1");
  for (gsize i = G_N_ELEMENTS (parts); i-- > 0;) {
    imm_session_step_back (session, IMM_STRIDE_PART);
    assert_server (session, "10 passive 0");
    g_assert_cmpint (settle (session)->part, ==, parts[i]);
  }
  imm_session_step_back (session, IMM_STRIDE_PART);
  assert_server (session, "0 passive 0");
}

/* The shop's outputs come at 16, 26, 36 and so on. */
static void
test_late_condition_on_outputs (void)
{
  g_autoptr (ImmSession) session = open_shop ();

  imm_session_run (session, TEST_TIME (30));
  assert_server (session, "30 busy 3");
  imm_session_add_breakpoint (session,
                              &(ImmBreakpoint){ IMM_BREAK_CONDITION, NULL, "len(out) == 4", 0 });
  assert_server (session, "30 busy 3");
  imm_session_run (session, TEST_TIME (99));
  assert_server (session, "46 passive 4");
}

static void
test_breakpoints (void)
{
  static const struct {
    ImmBreakpoint breakpoint;
    const char *first;
    const char *second;
  } cases[] = {
    { { IMM_BREAK_TIME, NULL, "23.5", 0 }, "23.5 busy 2", "99 passive 9" },
    { { IMM_BREAK_PHASE, SERVER, "passive", 0 }, "16 passive 1", "26 passive 2" },
    { { IMM_BREAK_PORT, "back", "in", 0 }, "10 busy 1", "20 busy 2" },
    { { IMM_BREAK_PORT, "", "out", 0 }, "16 passive 1", "26 passive 2" },
    { { IMM_BREAK_CONDITION, NULL, "back.server.job % 3 == 2", 0 }, "20 busy 2", "50 busy 5" },
    /* Before the statements on the line, and once for all of them. */
    { { IMM_BREAK_LINE, NULL, NULL, 18 }, "10 passive 0", "20 passive 1" },
    /* The line that opens the block. */
    { { IMM_BREAK_LINE, NULL, NULL, 17 }, "10 passive 0", "20 passive 1" },
  };
  g_autoptr (ImmSession) session = open_shop ();

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    guint id = imm_session_add_breakpoint (session, &cases[i].breakpoint);

    imm_session_reset (session);
    imm_session_run (session, TEST_TIME (99));
    assert_server (session, cases[i].first);
    g_assert_cmpuint (settle (session)->breakpoint, ==, id);
    imm_session_run (session, TEST_TIME (99));
    assert_server (session, cases[i].second);
    imm_session_remove (session, id);
  }
  imm_session_add_breakpoint (session,
                              &(ImmBreakpoint){ IMM_BREAK_CONDITION, NULL, "sever.job > 1", 0 });
  settle (session);
  g_assert_nonnull (strstr (last_notice, "sever"));
}

static void
test_statements (void)
{
  g_autoptr (ImmSession) session = open_shop ();
  g_autofree char *statement = NULL;

  imm_session_add_breakpoint (session, &(ImmBreakpoint){ .kind = IMM_BREAK_LINE, .line = 8 });
  imm_session_run (session, IMM_TIME_NEVER);
  g_assert_cmpstr (settle (session)->sentence, ==, "source is about to run line 8: next += 1");
  imm_session_step (session, IMM_STRIDE_PART);
  statement = imm_span_copy_text (settle (session)->line);
  g_assert_cmpstr (statement, ==, "hold active for period");
  imm_session_step (session, IMM_STRIDE_CYCLE);
  assert_server (session, "10 busy 1");
  imm_session_run (session, IMM_TIME_NEVER);
  assert_server (session, "20 passive 1");
  imm_session_step_back (session, IMM_STRIDE_CYCLE);
  assert_server (session, "16 passive 1");
  /* The session ends while its thread waits at the line. */
  imm_session_run (session, IMM_TIME_NEVER);
  g_assert_nonnull (settle (session)->line.source);
}

static void
test_injection (void)
{
  g_autoptr (ImmSession) session = open_shop ();
  g_autofree char *caveat = NULL;
  g_autofree char *file = NULL;

  imm_session_run (session, TEST_TIME (50));
  settle (session);
  imm_session_inject (session, TEST_TIME (18), "", "in", "70 + 7");
  assert_server (session, "18 passive 1");
  g_assert_cmpint (settle (session)->horizon, ==, TEST_TIME (18));
  imm_session_run (session, TEST_TIME (20));
  assert_server (session, "20 busy 77");
  g_assert_nonnull (strstr (settle (session)->sentence, "got 2 while busy, and δext ignored it"));

  file = imm_inputs_format (settle (session), &caveat);
  g_assert_cmpstr (file, ==, "time,port,value\n18,in,77\n");
  g_assert_null (caveat);

  imm_session_seek_time (session, TEST_TIME (25));
  imm_session_inject (session, IMM_TIME_NOW, SERVER, "in", "\"five\"");
  g_assert_cmpuint (settle (session)->n_inputs, ==, 1);
  g_assert_true (g_str_has_prefix (last_notice, "Nothing was injected"));
  imm_session_inject (session, IMM_TIME_NOW, SERVER, "in", "5");
  imm_session_step (session, IMM_STRIDE_CYCLE);
  assert_server (session, "25 busy 5");

  /* Both outlast a new load, where the first finds the server busy. */
  load (session, test_shop, IMM_FORMALISM_DEFAULT, "service=9");
  imm_session_seek_time (session, TEST_TIME (18));
  assert_server (session, "18 busy 1");
  g_assert_cmpuint (settle (session)->n_inputs, ==, 2);
  imm_session_remove_input (session, 0);
  g_assert_cmpint (settle (session)->inputs[0].time, ==, TEST_TIME (25));
  imm_session_clear_inputs (session);
  g_assert_cmpuint (settle (session)->n_inputs, ==, 0);
}

static void
test_files (void)
{
  g_autoptr (ImmSession) session = open_shop ();
  g_autofree char *folder = g_dir_make_tmp (NULL, NULL);
  g_autofree char *path = g_build_filename (folder, "file.csv", NULL);
  g_autofree char *inputs = g_build_filename (folder, "inputs.csv", NULL);
  g_autofree char *trace = NULL;

  g_file_set_contents (inputs, "time\tport\tvalue\n1,000\tin\t40\n", -1, NULL);
  imm_session_load_inputs (session, inputs, (ImmCalendar){ 0 });
  settle (session);
  g_assert_nonnull (strstr (last_notice, "with a warning: line 2: “1,000”"));
  imm_session_run (session, TEST_TIME (8));
  settle (session);
  imm_session_write_trace (session, path);
  assert_server (session, "8 passive 40");
  g_file_get_contents (path, &trace, NULL, NULL);
  g_assert_cmpstr (strchr (trace, '\n') + 1, ==,
                   "1,0,back.server,external,1,in=40,,busy,6,job=40\n"
                   "7,0,back.server,internal,6,,out=40,passive,inf,job=40\n");

  imm_session_load_inputs (session, path, (ImmCalendar){ 0 });
  g_assert_cmpuint (settle (session)->n_inputs, ==, 1);
  g_assert_true (g_str_has_prefix (last_notice, "The inputs were not read"));
  g_assert_cmpint (g_unlink (path) | g_unlink (inputs) | g_rmdir (folder), ==, 0);
}

static void
test_error (void)
{
  g_autoptr (ImmSession) session = open_shop ();
  const ImmFrame *frame;

  imm_session_inject (session, TEST_TIME (27), "", "in", "0");
  for (int attempt = 0; attempt < 2; attempt++) {
    imm_session_run (session, IMM_TIME_NEVER);
    assert_server (session, "27 passive 2");
    frame = settle (session);
    g_assert_cmpint (frame->status, ==, IMM_FRAME_FAILED);
    g_assert_cmpuint (imm_source_locate (frame->line.source, frame->line.start).line, ==, 18);
    g_assert_cmpstr (frame->stopped_in->origin->name, ==, "server");
    g_assert_cmpuint (frame->diagnostics->n_errors, ==, 1);

    imm_session_step_back (session, IMM_STRIDE_CYCLE);
    assert_server (session, "26 passive 2");
    g_assert_cmpuint (settle (session)->diagnostics->n_errors, ==, 0);
  }
}

static void
wait_until_running (ImmSession *session)
{
  while (imm_session_get_frame (session)->status != IMM_FRAME_RUNNING)
    g_main_context_iteration (NULL, TRUE);
}

static void
test_stop (void)
{
  g_autoptr (ImmSession) session = open_shop ();

  imm_session_run (session, IMM_TIME_NEVER);
  wait_until_running (session);
  imm_session_stop (session);
  g_assert_cmpint (settle (session)->status, ==, IMM_FRAME_PAUSED);

  load (session,
        "atomic Stuck { state n: int; init { sigma = 1 }\n"
        "  internal { n += 1; while n > 2 { n += 1 }; sigma = 1 } }",
        IMM_FORMALISM_DEFAULT, NULL);
  imm_session_seek_cycle (session, 2);
  imm_session_step (session, IMM_STRIDE_CYCLE);
  imm_session_stop (session);
  g_assert_cmpint (settle (session)->status, ==, IMM_FRAME_PAUSED);
  g_assert_cmpuint (settle (session)->cycle, ==, 2);
  g_assert_true (g_str_has_prefix (settle (session)->sentence, "Stopped in the middle"));
}

static void
test_paces (void)
{
  g_autoptr (ImmSession) session = open_shop ();
  gint64 start = g_get_monotonic_time ();

  /* Neither may be quicker than it was asked to be. */
  imm_session_set_pace (session, IMM_PACE_CLOCK, 200);
  imm_session_run (session, TEST_TIME (22));
  assert_server (session, "22 busy 2");
  g_assert_cmpint (g_get_monotonic_time () - start, >=, 110000);

  start = g_get_monotonic_time ();
  imm_session_set_pace (session, IMM_PACE_ANIMATED, 30);
  imm_session_run (session, TEST_TIME (41));
  assert_server (session, "41 busy 4");
  g_assert_cmpint (g_get_monotonic_time () - start, >=, 30000);
}

static gboolean
sample_job (ImmRun *run, gpointer data, double *value)
{
  const ImmInstance *server =
      imm_instance_find (imm_tree_get_root (imm_run_get_tree (run)), SERVER);

  *value =
      (double) imm_state_variables (imm_simulator_get_state (imm_run_get_simulator (run), server))
          ->integer;
  return TRUE;
}

static gpointer
capture_cycles (ImmRun *run, gpointer data)
{
  return g_strdup_printf ("%d",
                          (int) imm_simulator_get_statistics (imm_run_get_simulator (run)).cycles);
}

static void
test_series_and_captures (void)
{
  g_autoptr (ImmSession) session = open_shop ();
  const ImmSample *samples;
  guint n_samples;
  guint series;
  guint capture;

  imm_session_run (session, TEST_TIME (31));
  settle (session);
  series = imm_session_add_series (session, sample_job, NULL, NULL);
  capture = imm_session_add_capture (session, capture_cycles, g_free, NULL, NULL);
  assert_server (session, "31 busy 3");
  g_assert_cmpstr (imm_frame_get_capture (settle (session), capture), ==, "5");
  samples = imm_frame_get_series (settle (session), series, &n_samples);
  g_assert_cmpuint (n_samples, ==, 6);
  g_assert_cmpint (samples[3].time, ==, TEST_TIME (20));
  g_assert_cmpfloat (samples[3].value, ==, 2);

  imm_session_inject (session, TEST_TIME (17), "", "in", "9");
  imm_session_step (session, IMM_STRIDE_CYCLE);
  samples = imm_frame_get_series (settle (session), series, &n_samples);
  g_assert_cmpuint (n_samples, ==, 4);
  g_assert_cmpfloat (samples[3].value, ==, 9);
}

static void
test_large_model (void)
{
  g_autoptr (ImmSession) session = imm_session_new ();

  imm_session_add_watch (session, "row[7]");
  load (session,
        "atomic A { phases a, b; init { sigma = 1 }; internal { passivate in b } }\n"
        "coupled Row { component a[i in 0..100] = A() }\n"
        "coupled All { component row[i in 0..50] = Row() }",
        IMM_FORMALISM_DEFAULT, NULL);
  imm_session_step (session, IMM_STRIDE_CYCLE);
  g_assert_cmpuint (imm_frame_get_component (settle (session), "row[7].a[99]")->phase, ==, 1);
  g_assert_null (imm_frame_get_component (settle (session), "row[8].a[0]"));
}

static void
assert_protocol (ImmSession *session, const char *expected)
{
  g_autoptr (ImmProtocol) protocol = imm_protocol_new (settle (session));
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < protocol->messages->len; i++)
    imm_protocol_append_message (protocol, i, text);
  g_assert_cmpstr (text->str, ==, expected);
}

/* `door` sends 1, 2, 3… The till is open from 1.5 to 3.5, and gets the even numbers times ten. */
static const char changing_shop[] =
    "record Sale { sum: int }\n"
    "atomic Door { outport out: int; state n: int = 1; init { sigma = 1 }\n"
    "  output { send out(n) }; internal { n += 1; sigma = 1 } }\n"
    "atomic Boss { phases shut, open; init { sigma = 1.5 }\n"
    "  internal { if phase == shut { hold open for 2 } else { passivate } } }\n"
    "atomic Till { inport in: Sale; state last: Sale; external { on in(s) { last = s } } }\n"
    "coupled Back { inport in: Sale; component till = Till(); couple in -> till.in }\n"
    "coupled Shop { component door = Door(); component boss = Boss()\n"
    "  component back = Back() while boss.phase == open\n"
    "  couple door.out(k) -> back.in(Sale(10 * k)) when k % 2 == 0 }\n"
    "dashboard for Shop { plot(back.till.last.sum); monitor(back.in) }";

static const ImmFrame *
go_to (ImmSession *session, double time)
{
  imm_session_seek_time (session, TEST_TIME (time));
  return settle (session);
}

static void
assert_last_causes (const ImmHistory *history, ImmTraceKind kind, const char *expected)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (GArray) chain = NULL;
  guint64 last = history->end - 1;

  while (imm_history_get (history, last)->kind != kind)
    last--;
  chain = imm_history_find_causes (history, last, 2);
  for (guint i = 0; i < chain->len; i++) {
    g_autofree char *line = imm_narrate_event (history, g_array_index (chain, guint64, i));

    g_string_append_printf (text, "%s\n", line);
  }
  g_assert_cmpstr (text->str, ==, expected);
}

static void
test_structure (void)
{
  g_autoptr (ImmSession) session = imm_session_new ();
  const ImmFrame *frame;

  load (session, changing_shop, IMM_FORMALISM_DEFAULT, NULL);
  imm_session_add_watch (session, "back.till");
  g_assert_null (imm_frame_get_component (go_to (session, 1), "back.till"));
  assert_protocol (session, "Root → Shop: getOut(1)\nShop → door: getOut(1)\ndoor: λ\n"
                            "door → Shop: sendOut(out: 1)\nShop → boss: getOut(1)\n"
                            "boss → Shop: sendOut(∅)\nShop → Root: sendOut(∅)\n"
                            "Root → Shop: applyDelt(1, ∅)\nShop → door: applyDelt(1, ∅)\n"
                            "door: δint → passive\nShop → boss: applyDelt(1, ∅)\n"
                            "Root → Shop: nextTN\nShop → door: nextTN\ndoor → Shop: outTN(2)\n"
                            "Shop → boss: nextTN\nboss → Shop: outTN(1.5)\n"
                            "Shop → Root: outTN(1.5)\n");
  g_assert_cmpstr (go_to (session, 1.5)->remark, ==, "Then back appeared.");

  imm_session_add_breakpoint (session, &(ImmBreakpoint){ IMM_BREAK_PORT, "back", "in", 0 });
  imm_session_step (session, IMM_STRIDE_CYCLE);
  frame = settle (session);
  g_assert_cmpuint (frame->n_messages, ==, 1);
  g_assert_cmpuint (frame->messages[0].n_passages, ==, 1);
  g_assert_cmpstr (frame->messages[0].passages[0].before, ==, "2");
  g_assert_cmpstr (frame->messages[0].passages[0].after, ==, "Sale(sum: 20)");
  g_assert_true (imm_frame_has_coupling (frame, frame->messages[0].passages[0].coupling));
  g_assert_cmpuint (frame->breakpoint, >, 0);
  assert_last_causes (
      frame->history, IMM_TRACE_DELIVERY,
      "back.till received Sale(20) on in\nShop translated 2 into Sale(20) for back.in\n"
      "door sent 2 on out\n");

  frame = go_to (session, 3);
  g_assert_null (frame->messages[0].receiver);
  g_assert_null (frame->messages[0].passages[0].after);
  frame = go_to (session, 3.5);
  assert_last_causes (frame->history, IMM_TRACE_DEPARTURE,
                      "back.till went away\nback went away\n"
                      "boss ran δint: shut until an input comes\n");
  g_assert_false (
      imm_frame_has_coupling (frame, (ImmCouplingRef){ imm_tree_get_root (frame->tree), 0 }));
  g_assert_nonnull (imm_frame_get_component (go_to (session, 2), "back.till"));
}

/* The order is that of Zeigler and Sarjoughian's five steps, and of Kim's coordinator. */
static void
test_protocol (void)
{
  g_autoptr (ImmSession) session = open_shop ();

  imm_session_step (session, IMM_STRIDE_CYCLE);
  assert_protocol (
      session,
      "Root → Shop: getOut(10)\nShop → source: getOut(10)\nsource: λ\n"
      "source → Shop: sendOut(out: 1)\nShop → back: getOut(10)\nback → server: getOut(10)\n"
      "server → back: sendOut(∅)\nback → Shop: sendOut(∅)\nShop → Root: sendOut(∅)\n"
      "Root → Shop: applyDelt(10, ∅)\nShop → source: applyDelt(10, ∅)\nsource: δint → active\n"
      "Shop → back: applyDelt(10, in: 1)\nback → server: applyDelt(10, in: 1)\nserver: δext → "
      "busy\n"
      "Root → Shop: nextTN\nShop → source: nextTN\nsource → Shop: outTN(20)\nShop → back: nextTN\n"
      "back → server: nextTN\nserver → back: outTN(16)\nback → Shop: outTN(16)\nShop → Root: "
      "outTN(16)\n");

  load (session, test_shop, IMM_FORMALISM_CLASSIC, NULL);
  imm_session_step (session, IMM_STRIDE_CYCLE);
  assert_protocol (
      session, "Root → Shop: (*, 10)\nShop: select → source\nShop → source: (*, 10)\nsource: λ\n"
               "source → Shop: (y, 10) out: 1\nsource: δint → active\nsource → Shop: (done, 20)\n"
               "Shop → back: (x, 10) in: 1\nback → server: (x, 10) in: 1\nserver: δext → busy\n"
               "server → back: (done, 16)\nback → Shop: (done, 16)\nShop → Root: (done, 16)\n");
}

static void
test_reloading (void)
{
  g_autoptr (ImmSession) session = open_shop ();
  g_autoptr (ImmProgram) program = test_program_new (test_shop);
  ImmRunOptions options = test_shop_options (IMM_FORMALISM_DEFAULT, NULL);
  guint64 cycle;

  imm_session_seek_time (session, 23 * settle (session)->resolution);
  imm_session_step (session, IMM_STRIDE_PART);
  cycle = settle (session)->cycle;
  g_assert_cmpuint (cycle, >, 0);
  for (int i = 0; i < 3; i++)
    imm_session_reload (session, program, &options);
  g_assert_true (imm_tree_get_program (settle (session)->tree) == program);
  g_assert_cmpuint (settle (session)->cycle, ==, cycle);
  g_assert_cmpint (settle (session)->part, ==, IMM_PART_IMMINENT);

  /* The window renews its watches between two edits, while the first is still on its way back. */
  imm_session_seek_time (session, 100000 * settle (session)->resolution);
  cycle = settle (session)->cycle;
  for (int i = 0; i < 3; i++) {
    imm_session_reload (session, program, &options);
    imm_session_add_watch (session, "");
  }
  g_assert_cmpuint (settle (session)->cycle, ==, cycle);

  imm_session_load (session, program, &options);
  imm_session_reload (session, program, &options);
  g_assert_cmpuint (settle (session)->cycle, ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/session/late-condition-on-outputs", test_late_condition_on_outputs);
  g_test_add_func ("/session/reloading", test_reloading);
  g_test_add_func ("/session/steps", test_steps);
  g_test_add_func ("/session/changes", test_changes);
  g_test_add_func ("/session/refused-changes", test_refused_changes);
  g_test_add_func ("/session/dragging", test_dragging);
  g_test_add_func ("/session/parts", test_parts);
  g_test_add_func ("/session/breakpoints", test_breakpoints);
  g_test_add_func ("/session/statements", test_statements);
  g_test_add_func ("/session/injection", test_injection);
  g_test_add_func ("/session/files", test_files);
  g_test_add_func ("/session/error", test_error);
  g_test_add_func ("/session/stop", test_stop);
  g_test_add_func ("/session/paces", test_paces);
  g_test_add_func ("/session/series-and-captures", test_series_and_captures);
  g_test_add_func ("/session/large-model", test_large_model);
  g_test_add_func ("/session/protocol", test_protocol);
  g_test_add_func ("/session/structure", test_structure);
  return g_test_run ();
}
