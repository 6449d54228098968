/* Exploring properties: against brute force over inputs, and on cases worked out by hand. Every
 * failure is also written as a test, which must fail at the same time. */
#include <string.h>

#include "edit/study/properties.h"
#include "study/explore/state-graph.h"
#include "study/testing/runner.h"
#include "support/programs.h"

#define UNTIL 6
#define N_RANDOM_MODELS 60

static void
assert_test_fails (const char *text, const ImmExploration *result)
{
  g_autofree char *test = imm_exploration_write_test (result);
  g_autofree char *whole = g_strconcat (text, "\n", test, NULL);
  g_autoptr (ImmProgram) program = test_program_new (whole);
  g_autoptr (ImmTestResult) outcome = NULL;
  ImmTestOptions options = IMM_TEST_OPTIONS_INIT;
  ImmLimits limits = imm_default_limits;
  const ImmTestFailure *first;

  limits.micro_steps = 5000;
  options.run.build.limits = &limits;
  outcome = imm_test_run (program, program->tests->pdata[0], &options);
  g_assert_false (imm_test_result_passed (outcome));
  first = &g_array_index (outcome->failures, ImmTestFailure, 0);
  g_assert_cmpint (first->moment.time, ==,
                   result->counterexample ? result->counterexample->time : 0);
  g_assert_null (strstr (first->message, "cannot give"));
  if (!result->claim)
    g_assert_cmpint (strncmp (first->message, result->reason, 30), ==, 0);
}

static ImmExploration *
explore (const char *text, gint64 n_states)
{
  g_autoptr (ImmProgram) program = test_program_new (text);
  ImmLimits limits = imm_default_limits;
  ImmExploration *result;

  limits.states = n_states;
  limits.micro_steps = 5000;
  result = imm_explore (program, program->properties->pdata[0],
                        &(ImmExploreOptions){ .limits = &limits });
  if (result->verdict == IMM_VERDICT_FAILS)
    assert_test_fails (text, result);
  return result;
}

/* "holds", "undecided", "fails" or "fails at 3" */
static char *
spell_verdict (const ImmExploration *result)
{
  if (result->counterexample)
    return g_strdup_printf ("fails at %g", imm_time_to_real (result->counterexample->time,
                                                             result->program->resolution));
  return g_strdup ((const char *[]){ "holds", "fails", "undecided" }[result->verdict]);
}

#define LAMP(name, external)                                                                       \
  "atomic " name " { inport press; outport off; phases dark, lit; state n: real\n"                 \
  "  external { " external " }; output { send off }; internal { passivate } }\n"
#define TICKER(state, internal)                                                                    \
  "atomic T { outport out; " state "; init { sigma = 1 }; output { send out }\n"                   \
  "  internal { sigma = 1; " internal " } }\n"
#define RACE(select)                                                                               \
  "atomic S(id: int) { outport out: int; init { sigma = 2 }; output { send out(id) }\n"            \
  "  internal { sigma = 2 } }\n"                                                                   \
  "atomic R { inport in: int; state n: int; external { on in(v) { n = (10 * n + v) % 1000 } } }\n" \
  "classic coupled C { component s[i in 0..3] = S(i + 1); component r = R(); " select "\n"         \
  "  for i in 0..3 { couple s[i].out -> r.in } }\n"
#define FOR(call, lines) "property \"p\" for " call " { " lines " }\n"

static const struct {
  const char *name, *text, *verdict;
} cases[] = {
  { "deadline-met",
    LAMP ("L", "if phase == dark { hold lit for 3 }")
        FOR ("L()", "offer press every 2; phase == lit leads to phase == dark within 3"),
    "holds" },
  { "deadline-between-events",
    LAMP ("L", "if phase == dark { hold lit for 3 }")
        FOR ("L()", "offer press every 2; phase == lit leads to phase == dark within 2.5"),
    "fails at 2.5" },
  { "deadline-after-until",
    LAMP ("L", "hold lit for inf")
        FOR ("L()", "offer press every 1; phase == lit leads to phase == dark within 5; until 4"),
    "holds" },
  { "deadline-at-rest", LAMP ("L", "") FOR ("L()", "phase == dark leads to phase == lit within 5"),
    "fails at 5" },
  { "period-of-zero", LAMP ("L", "") FOR ("L()", "offer press every 0"), "undecided" },
  { "negative-deadline", LAMP ("L", "") FOR ("L()", "true leads to true within -1"), "undecided" },
  { "impossible", LAMP ("L", "") FOR ("L()", "offer press every 1; possibly phase == lit"),
    "fails" },
  { "elapsed-while-passive", LAMP ("L", "n = e") FOR ("L()", "offer press every 1; always n < 7"),
    "fails at 7" },
  { "elapsed-only-while-lit",
    LAMP ("L", "if phase == lit { n = e } else { hold lit for 3 }")
        FOR ("L()", "offer press every 1; always n < 3"),
    "holds" },
  { "elapsed-off-a-new-sigma",
    LAMP ("L", "hold lit for 4; sigma = sigma - e") FOR ("L()", "offer press every 1"),
    "fails at 5" },
  { "elapsed-in-a-condition", LAMP ("L", "") FOR ("L()", "offer press every 1; always e < 4"),
    "fails at 4" },
  { "now", LAMP ("L", "n = now > 8 ? 1 : 0") FOR ("L()", "offer press every 2; always n == 0"),
    "fails at 10" },
  { "now-has-no-end",
    LAMP ("L", "n = now < 0 ? 1 : 0") FOR ("L()", "offer press every 2; always n == 0"),
    "undecided" },
  { "two-periods",
    "atomic A { inport a; inport b; state both: int\n"
    "external { if len(a) > 0 and len(b) > 0 { both += 1 } } }\n" FOR (
        "A()", "offer a every 2; offer b every 3; always both < 3"),
    "fails at 12" },
  { "error", LAMP ("L", "n += 1; assert(n < 3, \"thrice\")") FOR ("L()", "offer press every 2"),
    "fails at 4" },
  { "error-in-a-condition",
    TICKER ("state l: list<int> = [1, 2]", "l.pop_front()") FOR ("T()", "always l[0] > 0"),
    "fails at 2" },
  { "outputs-so-far", TICKER ("state n: int", "") FOR ("T()", "always len(out) < 4"),
    "fails at 4" },
  { "outputs-of-a-component", RACE ("") FOR ("C()", "always sum(s[2].out) < 9"), "fails at 6" },
  { "bernoulli",
    TICKER ("state n: int", "n = bernoulli(1e-9) ? n + 1 : 0") FOR ("T()", "always n < 5"),
    "fails at 5" },
  { "no-chance",
    TICKER ("state n: int", "n = weighted([0, 1, 0, 2]); if bernoulli(0) { n = 2 }")
        FOR ("T()", "always n != 2; possibly n == 1; possibly n == 3"),
    "holds" },
  { "draw-in-init", TICKER ("state n: int = randint(1, 50)", "") FOR ("T()", "always n != 37"),
    "fails at 0" },
  { "shuffle",
    TICKER ("state l: list<int> = [1, 2, 3, 4]", "l.shuffle()")
        FOR ("T()", "always l != [3, 1, 4, 2]"),
    "fails at 1" },
  { "random-parameter",
    "atomic A(gap: random int) { state n: int; init { sigma = 1 }\n"
    "internal { n = gap; sigma = 1 } }\n" FOR ("A(randint(1, 9))", "always n != 9"),
    "fails at 1" },
  { "now-in-a-random-parameter",
    "atomic A(gap: random int) { state n: int; init { sigma = 1 }\n"
    "internal { n = gap; sigma = 1 } }\n" FOR ("A(now > 4 and bernoulli(1e-9) ? 9 : 0)",
                                               "always n != 9"),
    "fails at 5" },
  { "continuous", TICKER ("state n: real", "n = uniform(0, 1) * 0") FOR ("T()", "always n == 0"),
    "undecided" },
  { "continuous-but-certain",
    TICKER ("state n: real", "n = uniform(2, 2)") FOR ("T()", "always n <= 2"), "holds" },
  { "drawn-while-built",
    "atomic A(k: int) { state n: int = k }\n"
    "coupled C { component a = A(randint(1, 1000)) }\n" FOR ("C()", "always a.n > 1"),
    "undecided" },
  { "endless-draws", TICKER ("state n: int", "while bernoulli(0.5) { }") FOR ("T()", ""),
    "undecided" },
  { "retry-in-zero-time",
    TICKER ("state n: int", "if bernoulli(0.5) { sigma = 0 }") FOR ("T()", ""), "holds" },
  { "loop-with-draws", TICKER ("state n: int", "n = randint(0, 1); sigma = 0") FOR ("T()", ""),
    "fails at 1" },
  { "zero-time-loop",
    TICKER ("state n: int", "n = min(n + 1, 3); if n == 3 { sigma = 0 }") FOR ("T()", ""),
    "fails at 3" },
  { "growing-list",
    TICKER ("state l: list<real>", "for i in 0..50 { l.push(0.1) }") FOR ("T()", "possibly true"),
    "undecided" },
  { "priority", RACE ("") FOR ("C()", "always r.n == 0 or r.n == 123"), "holds" },
  { "any-order", RACE ("") FOR ("C()", "any order; always r.n != 312"), "fails at 2" },
  { "fair-turns", RACE ("fair select") FOR ("C()", "always r.n == 0 or r.n == 123"), "fails at 4" },
  { "order-that-never-ends",
    "atomic Spin { inport stop; init { sigma = 1 }; internal { sigma = 0 }; external { passivate } "
    "}\n"
    "atomic Stop { outport out; init { sigma = 1 }; output { send out } }\n"
    "classic coupled C { component a = Stop(); component b = Spin(); couple a.out -> b.stop "
    "}\n" FOR ("C()", "any order"),
    "fails at 1" },
  { "structure",
    LAMP ("L", "if phase == dark { hold lit for 3 }")
        TICKER ("state n: int", "n += 1") "coupled C { inport press; component l = L(); component "
                                          "t = T() while l.phase == lit\n"
                                          "  couple press -> l.press }\n" FOR (
                                              "C()", "offer press every 2; always present(t) == "
                                                     "(l.phase == lit); possibly present(t)"),
    "holds" },
  { "same-in-any-order",
    "atomic A(l: list<int>) { outport out: int; init { sigma = 1 }; output { for v in l { send "
    "out(v) } } }\n" FOR ("A([1, 2, 2])", "same as A([2, 1, 2])"),
    "holds" },
  { "same-counts",
    "atomic A(l: list<int>) { outport out: int; init { sigma = 1 }; output { for v in l { send "
    "out(v) } } }\n" FOR ("A([1, 1, 2])", "same as A([2, 1, 2])"),
    "fails at 1" },
  { "error-in-the-other",
    LAMP ("L", "") LAMP ("M", "n += 1; assert(n < 2, \"twice\")")
        FOR ("L()", "offer press every 1; same as M()"),
    "fails at 1" },
  { "records-and-maps",
    "record P { name: text; tags: map<text, int> }\n" TICKER (
        "state p: P = P(\"\", [:])", "p.name += \"a\"; p.tags[p.name] = len(p.tags)")
        FOR ("T()", "always p != P(\"aaa\", [\"a\": 0, \"aa\": 1, \"aaa\": 2])"),
    "fails at 3" },
  { "names-like-keywords",
    TICKER ("state offer: int", "offer = 1 - offer")
        FOR ("T()", "offer == 1 leads to offer == 0 within 1"),
    "holds" },
};

static void
test_case (gconstpointer data)
{
  gsize index = GPOINTER_TO_SIZE (data);
  g_autoptr (ImmExploration) result = explore (cases[index].text, 3000);
  g_autofree char *verdict = spell_verdict (result);

  g_assert_cmpstr (verdict, ==, cases[index].verdict);
}

/* A counter modulo 10 has ten states, however long it runs. */
static void
test_limit_on_states (void)
{
  const char *text = TICKER ("state n: int", "n = (n + 1) % 10") FOR ("T()", "possibly n == 1");
  g_autoptr (ImmExploration) enough = explore (text, 10);
  g_autoptr (ImmExploration) short_of_one = explore (text, 9);

  g_assert_cmpint (enough->verdict, ==, IMM_VERDICT_HOLDS);
  g_assert_cmpuint (enough->n_states, ==, 10);
  g_assert_cmpint (short_of_one->verdict, ==, IMM_VERDICT_UNDECIDED);
}

static void
test_needless_any_order (void)
{
  g_autoptr (ImmExploration) parallel = explore (LAMP ("L", "") FOR ("L()", "any order"), 100);
  g_autoptr (ImmExploration) classic = explore (RACE ("") FOR ("C()", "any order"), 100);

  g_assert_cmpint (parallel->verdict, ==, IMM_VERDICT_HOLDS);
  g_assert_nonnull (strstr (parallel->reason, "no effect under Parallel DEVS"));
  g_assert_null (classic->reason);
}

static void
test_sentence (void)
{
  g_autoptr (ImmExploration) result =
      explore (LAMP ("L", "hold lit for 3") LAMP ("M", "if phase == dark { hold lit for 3 }")
                   FOR ("L()", "offer press every 2; same as M()"),
               100);
  g_autofree char *explanation = imm_exploration_explain (result);

  g_assert_cmpstr (explanation, ==,
                   "It fails if press arrives at 0 and again at 2. At time 3, L() sends nothing on "
                   "“off”, but M() sends off.");
}

/* Dark and lit, however long the lamp has yet to burn. Fifty counts are too many to draw. */
static void
test_state_graph (void)
{
  g_autoptr (ImmProgram) program =
      test_program_new (LAMP ("L", "hold lit for 9") LAMP ("M", "n = (n + 1) % 50; hold lit for 9")
                            FOR ("L()", "offer press every 1") FOR ("M()", "offer press every 1"));

  for (guint i = 0; i < 2; i++) {
    g_autoptr (ImmStateGraph) graph =
        imm_state_graph_new (program, program->properties->pdata[i], NULL);
    const ImmStateNode *nodes = (const ImmStateNode *) graph->nodes->data;

    g_assert_true (graph->is_complete);
    g_assert_cmpuint (graph->nodes->len, ==, 2);
    g_assert_cmpstr (nodes[0].text, ==, i == 0 ? "dark, n = 0" : "dark");
    g_assert_true (nodes[0].is_start && !nodes[1].is_start);
    /* It lights, goes out, and is pressed just as it goes out. */
    g_assert_cmpuint (graph->edges->len, ==, 3);
  }
}

static void
test_form (void)
{
  g_autoptr (ImmProgram) program =
      test_program_new ("atomic A { inport a: int; inport ab; state n: int }\n");
  ImmPropertyDraft draft = {
    .call = "A()", .inputs = "a(1), ab, a(max(2, 3))", .period = "2", .condition = "n > 1"
  };
  g_autoptr (ImmPatch) patch = imm_edit_add_property (program, &draft, NULL);
  g_autofree char *text = imm_patch_apply (patch);
  g_autoptr (GError) error = NULL;

  g_assert_nonnull (strstr (
      text, "  offer a(1), a(max(2, 3)) every 2\n  offer ab every 2\n  always not (n > 1)\n"));
  draft.condition = "m > 1";
  g_assert_null (imm_edit_add_property (program, &draft, &error));
  g_assert_nonnull (strstr (error->message, "“m”"));
}

/* Brute force */

#define PICK(random, ...)                                                                          \
  ((const char *[]){ __VA_ARGS__ })[g_rand_int_range (                                             \
      random, 0, G_N_ELEMENTS (((const char *[]){ __VA_ARGS__ })))]

static void
append_atomic (GString *text, GRand *random, const char *name)
{
  g_string_append_printf (text,
                          "atomic %s { inport in: int; outport out: int; phases idle, busy\n"
                          "  state n: int; output { send out(n) }\n  external { on in(v) { ",
                          name);
  g_string_append (text, PICK (random, "n = (n + v) % 5", "n = (2 * n + v) % 4", "n = v",
                               "if phase == busy { n = (n + floor(e)) % 5 } else { n = v }",
                               "n = (n + floor(e)) % 4", "n = (v + floor(now)) % 5",
                               "if sigma == 2 { n = 3 }"));
  g_string_append (text, " }\n");
  g_string_append (text, PICK (random, "hold busy for 2", "if phase == idle { hold busy for 3 }",
                               "if n > 1 { hold busy for n - 2 }",
                               "if phase == idle { hold busy for 1 } else { sigma = sigma - e }"));
  g_string_append (text, " }\n  internal { ");
  g_string_append (text, PICK (random, "passivate", "n = (n + 1) % 5; passivate",
                               "if n > 0 { n -= 1; hold busy for 1 } else { passivate }",
                               "n = floor(sigma); passivate"));
  g_string_append (text, " } }\n");
}

static void
append_models (GString *text, GRand *random)
{
  const char *formalism = PICK (random, "", "classic ");
  const char *extra =
      PICK (random, "", "fair select", "couple in -> b.in while a.n > 1", "select b, a");

  append_atomic (text, random, "A");
  append_atomic (text, random, "B");
  append_atomic (text, random, "C");
  for (int i = 0; i < 2; i++)
    g_string_append_printf (
        text,
        "%scoupled M%d { inport in: int; outport out: int\n"
        "  component a = A(); component b = %s()\n"
        "  couple in -> a.in; couple a.out -> b.in; couple b.out -> out; %s }\n",
        formalism, i, i == 0 ? "B" : "C", extra);
}

/* What a plain run shows at the end of each time from 0 to UNTIL. */
typedef struct {
  ImmObserver observer;
  gint64 a[UNTIL + 1], b[UNTIL + 1];
  guint64 sent[UNTIL + 1]; /* a count for each value, in eight bits */
} Course;

static void
count_output (ImmObserver *observer, ImmMoment moment, const ImmPortValue *output)
{
  ((Course *) observer)->sent[moment.time / IMM_DEFAULT_RESOLUTION] +=
      (guint64) 1 << (8 * output->value.integer);
}

/* The digits of `sequence` in base 3 say what arrives at each multiple of the period. */
static Course
run_plainly (ImmRun *run, const ImmSnapshot *start, int period, int sequence)
{
  ImmSimulator *simulator = imm_run_get_simulator (run);
  const ImmInstance *root = imm_tree_get_root (imm_run_get_tree (run));
  Course course = { .observer.root_output = count_output };
  guint n_inputs;

  imm_simulator_restore (simulator, start);
  imm_simulator_get_inputs (simulator, &n_inputs, NULL);
  imm_simulator_remove_inputs (simulator, 0, n_inputs);
  for (int time = 0; time <= UNTIL; time += period, sequence /= 3)
    if (sequence % 3 > 0)
      imm_simulator_schedule (simulator, time * IMM_DEFAULT_RESOLUTION, root, 0,
                              (ImmValue){ sequence % 3 }, NULL);
  imm_simulator_add_observer (simulator, &course.observer);
  for (int time = 0; time <= UNTIL; time++) {
    g_assert_cmpint (imm_simulator_run (simulator, time * IMM_DEFAULT_RESOLUTION, IMM_ALL_CYCLES),
                     <=, IMM_STOP_TIME);
    course.a[time] =
        imm_state_variables (imm_simulator_get_state (simulator, imm_instance_find (root, "a")))
            ->integer;
    course.b[time] =
        imm_state_variables (imm_simulator_get_state (simulator, imm_instance_find (root, "b")))
            ->integer;
  }
  imm_simulator_remove_observer (simulator, &course.observer);
  return course;
}

/* The earliest time at which each kind of claim is broken, or for `possibly` met; else past UNTIL.
 */
static void
try_all_inputs (const char *text, int period, int x, int y, int within, int earliest[4])
{
  g_autoptr (ImmProgram) program = test_program_new (text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
  ImmRun *runs[2];
  ImmSnapshot *starts[2];
  int n_sequences = 1;

  for (int i = 0; i < 2; i++) {
    options.build.model_name = i == 0 ? "M0" : "M1";
    runs[i] = imm_run_new (program, &options, diagnostics, NULL);
    starts[i] = imm_simulator_take_snapshot (imm_run_get_simulator (runs[i]));
  }
  for (int time = 0; time <= UNTIL; time += period)
    n_sequences *= 3;
  for (int sequence = 0; sequence < n_sequences; sequence++) {
    Course own = run_plainly (runs[0], starts[0], period, sequence);
    Course other = run_plainly (runs[1], starts[1], period, sequence);

    for (int time = 0; time <= UNTIL; time++) {
      gboolean is_late = time >= within && own.a[time - within] == x;
      gboolean found[4];

      for (int since = time - within; is_late && since <= time; since++)
        is_late = own.b[since] != y;
      found[IMM_CLAIM_ALWAYS] = found[IMM_CLAIM_POSSIBLY] = own.a[time] == x && own.b[time] == y;
      found[IMM_CLAIM_LEADS_TO] = is_late;
      found[IMM_CLAIM_SAME_AS] = own.sent[time] != other.sent[time];
      for (int kind = 0; kind < 4; kind++)
        earliest[kind] = found[kind] ? MIN (earliest[kind], time) : earliest[kind];
    }
  }
  for (int i = 0; i < 2; i++) {
    imm_snapshot_free (starts[i]);
    imm_run_free (runs[i]);
  }
}

static void
test_brute_force (void)
{
  guint n_by_verdict[3] = { 0 };

  for (guint32 seed = 0; seed < N_RANDOM_MODELS * (g_test_thorough () ? 20 : 1); seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);
    g_autoptr (GString) models = g_string_new (NULL);
    int period = g_rand_int_range (random, 1, 3), within = g_rand_int_range (random, 0, 5);
    int x = g_rand_int_range (random, 0, 5), y = g_rand_int_range (random, 0, 4);
    int earliest[4] = { UNTIL + 1, UNTIL + 1, UNTIL + 1, UNTIL + 1 };
    g_auto (GStrv) claims = g_new0 (char *, 5);

    append_models (models, random);
    try_all_inputs (models->str, period, x, y, within, earliest);
    claims[IMM_CLAIM_ALWAYS] = g_strdup_printf ("always a.n != %d or b.n != %d", x, y);
    claims[IMM_CLAIM_POSSIBLY] = g_strdup_printf ("possibly a.n == %d and b.n == %d", x, y);
    claims[IMM_CLAIM_LEADS_TO] =
        g_strdup_printf ("a.n == %d leads to b.n == %d within %d", x, y, within);
    claims[IMM_CLAIM_SAME_AS] = g_strdup ("same as M1()");
    for (int kind = 0; kind < 4; kind++) {
      g_autofree char *text =
          g_strdup_printf ("%s" FOR ("M0()", "offer in(1), in(2) every %d; %s; until %d"),
                           models->str, period, claims[kind], UNTIL);
      g_autoptr (ImmExploration) result = explore (text, 100000);
      g_autofree char *verdict = spell_verdict (result);
      g_autofree char *failure = g_strdup_printf ("fails at %d", earliest[kind]);
      gboolean is_found = earliest[kind] <= UNTIL;
      const char *expected = kind == IMM_CLAIM_POSSIBLY ? (is_found ? "holds" : "fails")
                                                        : (is_found ? failure : "holds");

      if (!g_str_equal (verdict, expected))
        g_error ("Seed %u: %s, not %s, for\n%s", seed, verdict, expected, text);
      n_by_verdict[result->verdict]++;
    }
  }
  g_assert_cmpuint (n_by_verdict[IMM_VERDICT_HOLDS], >, N_RANDOM_MODELS / 2);
  g_assert_cmpuint (n_by_verdict[IMM_VERDICT_FAILS], >, N_RANDOM_MODELS / 2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *path = g_strconcat ("/explore/case/", cases[i].name, NULL);

    g_test_add_data_func (path, GSIZE_TO_POINTER (i), test_case);
  }
  g_test_add_func ("/explore/limit-on-states", test_limit_on_states);
  g_test_add_func ("/explore/needless-any-order", test_needless_any_order);
  g_test_add_func ("/explore/sentence", test_sentence);
  g_test_add_func ("/explore/state-graph", test_state_graph);
  g_test_add_func ("/explore/form", test_form);
  g_test_add_func ("/explore/brute-force", test_brute_force);
  return g_test_run ();
}
