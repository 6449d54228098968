/* Which arrows a transition took. In the random models each arrow writes its own number into `log`,
 * so the state of a run tells the answer by itself. */
#include "debugger/players.h"
#include "debugger/tracer.h"
#include "support/programs.h"

#define N_PHASES 3
#define N_CYCLES 60

typedef struct {
  GRand *random;
  GString *text;
  GString *functions;
  int n_arrows;
} Writer;

static int
roll (Writer *self, int count)
{
  return g_rand_int_range (self->random, 0, count);
}

/* Its action may be in a function. Times are whole, so that events often coincide. */
static void
write_arrow (Writer *self, int from, gboolean is_timed)
{
  int number = ++self->n_arrows;
  int to = roll (self, 2) ? from : roll (self, N_PHASES);
  g_autofree char *hold = is_timed || to != from || roll (self, 2)
                              ? g_strdup_printf ("; hold p%d for %d", to, 1 + roll (self, 3))
                              : g_strdup ("");

  if (roll (self, 3) == 0) {
    g_string_append_printf (self->functions, "fn take%d() { log.push(%d)%s }\n", number, number,
                            hold);
    g_string_append_printf (self->text, "{ take%d() }", number);
  } else {
    g_string_append_printf (self->text, "{ log.push(%d)%s }", number, hold);
  }
}

static void
write_rivals (Writer *self, gboolean is_timed, const char *fallback)
{
  static const char *const guards[] = { "bernoulli(0.4)", "len(log) % 2 == 0", "len(log) % 3 == 1",
                                        "v % 2 == 0" };

  for (int phase = 0; phase < N_PHASES; phase++) {
    for (int n = roll (self, 3); n > 0; n--) {
      g_string_append_printf (self->text, "if phase == p%d and %s ", phase,
                              guards[roll (self, is_timed ? 3 : 4)]);
      write_arrow (self, phase, is_timed);
      g_string_append (self->text, " else ");
    }
    if (fallback == NULL && (is_timed || roll (self, 2))) {
      g_string_append_printf (self->text, "if phase == p%d ", phase);
      write_arrow (self, phase, is_timed);
      g_string_append (self->text, " else ");
    }
  }
  g_string_append_printf (self->text, "if true { %s }\n", fallback != NULL ? fallback : "");
}

static char *
write_model (guint32 seed)
{
  static const char *const rules[] = { "", "confluent { external(); internal() }",
                                       "confluent { internal(); external() }",
                                       "confluent { external() }" };
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GString) functions = g_string_new (NULL);
  Writer self = { random, g_string_new (NULL), functions, 0 };

  g_string_append (self.text, "atomic Source(period: int) { outport out: int; state n: int\n"
                              "  init { sigma = period }\n"
                              "  output { send out(n); if n % 3 == 0 { send out(n + 1) } }\n"
                              "  internal { n += 1; sigma = period } }\n"
                              "atomic Base { inport a: int; inport b: int; phases p0, p1, p2\n"
                              "  state log: list<int>\n  init { hold p0 for 1 }\n  internal {\n");
  write_rivals (&self, TRUE, NULL);
  g_string_append (self.text, "}\nexternal { on a(v) {\n");
  write_rivals (&self, FALSE, NULL);
  g_string_append (self.text, "}\non b(v) {\n");
  write_rivals (&self, FALSE, NULL);
  g_string_append_printf (self.text, "} }\n%s}\natomic Machine extends Base {\n  internal {\n",
                          functions->str);
  g_string_truncate (functions, 0);
  write_rivals (&self, TRUE, "inherited()");
  g_string_append_printf (self.text,
                          "}\n%s%s\n}\ncoupled Top { component m = Machine()\n"
                          "  component x = Source(2); component y = Source(3)\n"
                          "  couple x.out -> m.a; couple y.out -> m.b }\n",
                          functions->str, rules[seed % G_N_ELEMENTS (rules)]);
  return g_string_free (self.text, FALSE);
}

static int
compare_numbers (gconstpointer a, gconstpointer b)
{
  return *(const int *) a - *(const int *) b;
}

static char *
spell_set (GArray *numbers)
{
  GString *text = g_string_new (NULL);

  g_array_sort (numbers, compare_numbers);
  for (guint i = 0; i < numbers->len; i++)
    if (i == 0 || g_array_index (numbers, int, i) != g_array_index (numbers, int, i - 1))
      g_string_append_printf (text, "%d ", g_array_index (numbers, int, i));
  return g_string_free (text, FALSE);
}

/* The number in the action of each edge that lights. */
static char *
spell_lit (ImmTracer *tracer, const ImmPhaseGraph *graph)
{
  g_autoptr (ImmTransitionTrace) trace = imm_tracer_dup_trace (tracer);
  g_autoptr (GArray) edges = trace != NULL ? imm_transition_trace_list_edges (trace, graph) : NULL;
  g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (int));

  for (guint i = 0; edges != NULL && i < edges->len; i++) {
    const char *actions = imm_phase_graph_get_edge (graph, g_array_index (edges, int, i))->actions;
    int number;

    /* A confluent edge is drawn also for an input that it ignores. */
    if (actions == NULL)
      continue;
    number = (int) g_ascii_strtoll (actions + strcspn (actions, "0123456789"), NULL, 10);
    g_array_append_val (numbers, number);
  }
  return spell_set (numbers);
}

/* For each count of cycles, what the last transition wrote into the log. */
static GPtrArray *
read_answers (ImmPlayer *player, const ImmInstance *machine)
{
  GPtrArray *answers = g_ptr_array_new_with_free_func (g_free);
  gsize length = 0;

  g_ptr_array_add (answers, g_strdup (""));
  while (player->cycle < N_CYCLES) {
    g_autoptr (GArray) numbers = g_array_new (FALSE, FALSE, sizeof (int));
    const ImmList *log;

    g_assert_true (imm_player_step (player));
    log = imm_state_variables (imm_simulator_get_state (player->simulator, machine))[0].list;
    for (; length < imm_list_length (log); length++)
      g_array_append_vals (numbers, &(int){ (int) imm_list_get (log, length).integer }, 1);
    /* Whatever a source sends reaches it, so it moves in every cycle. */
    g_ptr_array_add (answers, spell_set (numbers));
  }
  return answers;
}

static void
check_model (guint32 seed, ImmFormalism formalism, ImmEngine engine)
{
  g_autofree char *text = write_model (seed);
  g_autoptr (ImmProgram) program = test_program_new (text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  ImmRunOptions options = { .build = IMM_BUILD_OPTIONS_INIT,
                            .formalism = formalism,
                            .engine = engine };
  ImmRun *run = imm_run_new (program, &options, diagnostics, NULL);
  g_autoptr (ImmPlayer) player = imm_player_new (run, IMM_DEFAULT_PLAYER_BUDGET);
  const ImmInstance *machine = imm_instance_find (imm_tree_get_root (imm_run_get_tree (run)), "m");
  g_autoptr (ImmPhaseGraph) graph = imm_phase_graph_new (machine->model);
  g_autoptr (GPtrArray) answers = read_answers (player, machine);
  ImmTracer *tracer = imm_tracer_new ();

  imm_tracer_set_player (tracer, player);
  imm_tracer_set_path (tracer, "m");
  /* Every cycle in turn, and then jumps, of which some find a snapshot. */
  for (int i = 0; i < N_CYCLES + 20; i++) {
    guint64 cycle =
        i == 0 ? N_CYCLES : (guint64) (i < N_CYCLES ? i : g_rand_int_range (random, 0, N_CYCLES));
    g_autofree char *lit = NULL;

    imm_player_seek (player, IMM_GOAL_CYCLE (cycle));
    imm_tracer_catch_up (tracer);
    lit = spell_lit (tracer, graph);
    g_assert_cmpuint (player->cycle, ==, cycle);
    if (!g_str_equal (lit, answers->pdata[cycle]))
      g_error ("cycle %u lights %sinstead of %sin:\n%s", (guint) cycle, lit,
               (char *) answers->pdata[cycle], text);
    if (i % 7 == 0)
      imm_player_take_snapshot (player);
  }
  g_assert_cmpint (imm_run_get_engine (run), ==, engine);
  imm_tracer_free (tracer);
}

static void
test_random_models (void)
{
  for (guint32 seed = 1; seed <= 60; seed++)
    check_model (seed, seed % 5 == 0 ? IMM_FORMALISM_CLASSIC : IMM_FORMALISM_PARALLEL,
                 IMM_ENGINE_INTERPRET);
}

static void
test_compiled_model (void)
{
  check_model (4, IMM_FORMALISM_PARALLEL, IMM_ENGINE_NATIVE);
}

static const ImmFrame *
settle (ImmSession *session)
{
  while (!imm_session_is_settled (session))
    g_main_context_iteration (NULL, TRUE);
  return imm_session_get_frame (session);
}

static ImmSession *
open_session (const ImmProgram *program)
{
  ImmSession *session = imm_session_new ();
  ImmRunOptions options = test_shop_options (IMM_FORMALISM_DEFAULT, NULL);

  imm_session_load (session, program, &options);
  return session;
}

/* "label; label: changes" */
static void
assert_trace (ImmSession *session, const char *expected)
{
  const ImmTransitionTrace *trace = imm_frame_get_trace (settle (session));
  g_autoptr (GString) actual = g_string_new (NULL);

  if (trace != NULL) {
    const ImmModel *model = trace->instance->model;
    g_autoptr (ImmPhaseGraph) graph = imm_phase_graph_new (model);
    g_autoptr (GArray) edges = imm_transition_trace_list_edges (trace, graph);
    g_autofree char *changes = imm_transition_trace_describe (trace, model->node->span);

    for (guint i = 0; i < edges->len; i++) {
      const ImmPhaseEdge *edge = imm_phase_graph_get_edge (graph, g_array_index (edges, int, i));

      g_string_append_printf (actual, "%s>%s ", imm_phase_graph_get_phase (graph, edge->from)->name,
                              imm_phase_graph_get_phase (graph, edge->to)->name);
    }
    g_string_append (actual, changes != NULL ? changes : "");
  }
  g_assert_cmpstr (actual->str, ==, expected);
}

/* Inputs come at 10, 20… The clock ticks in between, and the list is too large to keep unasked. */
static void
test_frames (void)
{
  g_autoptr (ImmProgram) program = test_program_new (
      "atomic Clock(period: real) { outport out; init { sigma = period }\n"
      "  output { send out }; internal { sigma = period } }\n"
      "atomic Desk(step: int = 1) { inport in; phases idle, busy\n"
      "  state n: int; state ballast: list<int>\n"
      "  init { for i in 0..5000 { ballast.push(i) } }\n"
      "  fn count() { n += step }\n"
      "  external { on in { count() }; if phase == idle { hold busy for 15 } }\n"
      "  internal { passivate } }\n"
      "coupled Top(step: int = 1) { component tick = Clock(1); component source = Clock(10)\n"
      "  component desk = Desk(step); couple source.out -> desk.in }\n");
  g_autoptr (ImmSession) session = open_session (program);

  imm_session_seek_time (session, TEST_TIME (13));
  assert_trace (session, "");
  imm_session_trace (session, "desk");
  assert_trace (session, "idle>busy n = 1, phase = busy, σ = 15");
  g_assert_cmpint (settle (session)->now, ==, TEST_TIME (13));
  imm_session_run (session, TEST_TIME (22));
  assert_trace (session, "busy>busy n = 2");
  imm_session_change_parameter (session, IMM_TIME_NOW, "step", "5");
  imm_session_run (session, TEST_TIME (24));
  assert_trace (session, "busy>busy n = 2");
  imm_session_seek_time (session, TEST_TIME (31));
  assert_trace (session, "idle>busy n = 7, phase = busy, σ = 15");
  imm_session_seek_time (session, TEST_TIME (27));
  assert_trace (session, "busy>idle phase = idle, σ = ∞");
  imm_session_seek_time (session, TEST_TIME (9));
  assert_trace (session, "");
  imm_session_trace (session, NULL);
  imm_session_seek_time (session, TEST_TIME (13));
  assert_trace (session, "");
}

static void
test_breakpoint_in_library (void)
{
  g_autoptr (ImmProgram) program =
      test_program_new ("use std\ncoupled Top { component g = Generator(10)\n"
                        "  component p = Processor(3); couple g.out -> p.in }\n");
  g_autoptr (ImmSession) session = open_session (program);
  ImmSpan block =
      imm_program_find_model (program, "Processor")->atomic.internal->body.statements[0]->span;
  guint line = imm_source_locate (block.source, block.start).line;
  g_autofree char *sentence =
      g_strdup_printf ("p is about to run line %u of std.devs: passivate", line);

  imm_session_add_breakpoint (
      session, &(ImmBreakpoint){ .kind = IMM_BREAK_LINE, .path = IMM_LIBRARY_PATH, .line = line });
  imm_session_add_watch (session, "p");
  imm_session_run (session, TEST_TIME (99));
  g_assert_cmpstr (settle (session)->sentence, ==, sentence);
  g_assert_true (imm_span_equal (settle (session)->line, block));

  /* Working out the face of `p` for that frame must not have disturbed the waiting block. */
  imm_session_step (session, IMM_STRIDE_CYCLE);
  g_assert_cmpuint (imm_frame_get_component (settle (session), "p")->phase, ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/tracing/random-models", test_random_models);
  g_test_add_func ("/tracing/compiled-model", test_compiled_model);
  g_test_add_func ("/tracing/frames", test_frames);
  g_test_add_func ("/tracing/breakpoint-in-library", test_breakpoint_in_library);
  return g_test_run ();
}
