#include "native/compile-and-load.h"
#include "run/probe.h"
#include "run/runs.h"

static const char plant[] =
    "record Job { id: int, size: real }\n"
    "space Ramp { size 3, 2; step 1; var u: int; init { u = x + 10 * y }; rule { u += 1 } }\n"
    "atomic Maker { outport out: Job; outport tick; state n: int; init { sigma = 1 }\n"
    "  output { send out(Job(n, n / 2)); send tick }; internal { n += 1; sigma = 1 } }\n"
    "coupled Top { outport out: Job; outport tick\n"
    "  component g[i in 0..3] = Ping(i + 1); component p = Echo(10); component m = Maker()\n"
    "  component ramp = Ramp(); component c = choose { one: Ping(), other: Echo() }\n"
    "  couple g[2].out -> p.in; couple m.out -> out; couple m.tick -> tick }";

static ImmWatch *
try_watch (ImmRun *run, const char *text, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmSource) source = imm_source_new ("probe", text);
  const ImmProbe *probe =
      imm_program_check_probe ((ImmProgram *) imm_run_get_program (run), source,
                               test_run_find (run, "")->model, &imm_type_real, diagnostics);
  g_autofree char *messages = imm_diagnostics_format (diagnostics);

  g_assert_cmpstr (messages, ==, "");
  return imm_watch_new (run, probe, NULL, diagnostics);
}

static ImmWatch *
watch (ImmRun *run, const char *text)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

  return try_watch (run, text, diagnostics);
}

static double
evaluate (ImmWatch *self)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmValue value;

  g_assert_true (imm_watch_evaluate (self, &value, diagnostics));
  return value.real;
}

static void
test_probe_states (gconstpointer form)
{
  static const struct {
    const char *text;
    double value;
  } cases[] = {
    { "now", 4.5 },
    { "sum(g.n)", 5 + 3 + 2 },
    { "g[1].period", 2 },
    { "p.sigma", 10 },
    { "p.e", 1.5 },
    { "p.phase == busy ? 1 : 0", 1 },
    { "ramp.u[2, 1]", 12 + 4 },
    { "sum(ramp.u)", 36 + 6 * 4 },
  };
  g_autoptr (ImmRun) run = test_run_new (plant, &(ImmRunOptions){ .engine = IMM_ENGINE_INTERPRET,
                                                                  .form = GPOINTER_TO_INT (form),
                                                                  .block = { 2, 2 } });

  g_free (test_run_outputs (run, 4.5));
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (ImmWatch) probe = watch (run, cases[i].text);

    g_assert_cmpfloat (evaluate (probe), ==, cases[i].value);
  }
}

static void
test_probe_outputs (void)
{
  g_autoptr (ImmRun) run = test_run_new (plant, NULL);
  g_autoptr (ImmWatch) probe = watch (run, "sum(out.size) + 100 * len(tick)");
  g_autoptr (ImmSnapshot) snapshot = NULL;

  g_free (test_run_outputs (run, 2));
  snapshot = imm_simulator_take_snapshot (imm_run_get_simulator (run));
  g_free (test_run_outputs (run, 4));
  g_assert_cmpfloat (evaluate (probe), ==, 403);
  imm_simulator_restore (imm_run_get_simulator (run), snapshot);
  g_assert_cmpfloat (evaluate (probe), ==, 200.5);
  g_free (test_run_outputs (run, 3));
  g_assert_cmpfloat (evaluate (probe), ==, 301.5);
}

static void
test_probe_absent (void)
{
  static const char *const texts[] = { "g[3].n", "c.last", "ramp.u[3, 0]" };
  g_autoptr (ImmRun) run = test_run_new (plant, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (texts); i++) {
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

    g_assert_null (try_watch (run, texts[i], diagnostics));
    g_assert_cmpuint (diagnostics->n_errors, ==, 1);
  }
}

static void
test_parts_outlive_run (void)
{
  ImmRun *run = test_run_new (
      plant, &(ImmRunOptions){ .engine = IMM_ENGINE_INTERPRET, .form = IMM_CELL_FORM_MODULAR });
  g_autoptr (ImmTree) tree = imm_tree_ref (imm_run_get_tree (run));
  const ImmInstance *cell = test_run_find (run, "ramp.cell[2,1]");
  g_autofree char *path = NULL;

  imm_run_free (run);
  path = imm_instance_get_path (cell);
  g_assert_cmpstr (path, ==, "ramp.cell[2,1]");
  g_assert_true (imm_tree_get_leaf (tree, cell->leaf) == cell);
  g_assert_cmpint (imm_instance_get_member (cell), ==, 5);
  g_assert_cmpuint (strlen (cell->model->inputs[0].name), >, 0);
  g_assert_cmpuint (strlen (cell->model->atomic.phases->members[0]), >, 0);
}

/* The walk's position is the sum of its draws, which the test makes again from the same stream. */
static void
test_change_of_engine (void)
{
  g_autoptr (ImmRun) run =
      test_run_new ("atomic Walk { state sums: list<real> = [0.0]; init { sigma = 1 }\n"
                    "  internal { sums[0] += uniform(0, 1); sigma = 1 } }",
                    &(ImmRunOptions) IMM_RUN_OPTIONS_INIT);
  ImmSimulator *simulator = imm_run_get_simulator (run);
  const ImmInstance *root = test_run_find (run, "");
  const ImmValue *sums = imm_state_variables (imm_simulator_get_state (simulator, root));
  ImmRandom stream = { imm_tree_get_random_key (imm_run_get_tree (run), root), 0 };
  double sum = 0;

  if (!imm_native_is_available ()) {
    g_test_skip ("There is no C compiler");
    return;
  }
  imm_run_advance (run, IMM_TIME_NEVER, 100);
  g_assert_cmpint (imm_run_get_engine (run), ==, IMM_ENGINE_INTERPRET);
  while (imm_run_get_engine (run) != IMM_ENGINE_NATIVE) {
    g_assert_null (imm_run_get_engine_note (run));
    g_assert_cmpint (imm_run_advance (run, IMM_TIME_NEVER, 20000), ==, IMM_STOP_CYCLES);
    g_usleep (1000);
  }
  imm_run_advance (run, IMM_TIME_NEVER, 100);
  for (guint64 i = imm_simulator_get_statistics (simulator).cycles; i > 0; i--)
    sum += imm_random_unit (&stream);
  g_assert_cmpfloat (imm_list_get (sums->list, 0).real, ==, sum);
}

/* Compiled code works out an exponential ahead of time, which another draw in between, or going
 * back, must not make it use out of turn. */
static void
test_draws_ahead (void)
{
  const char *text = "atomic A { outport out: real; state n: int; state v: real\n"
                     "  init { sigma = exponential(1) }\n"
                     "  output { send out(v) }\n"
                     "  internal { n += 1; v = n % 5 == 0 ? uniform(0, 1) : exponential(n)\n"
                     "             sigma = exponential(0.5) } }";
  g_autoptr (ImmRun) interpreted = test_run_new (text, NULL);
  g_autoptr (ImmRun) compiled =
      test_run_new (text, &(ImmRunOptions){ .build.seed = 1, .engine = IMM_ENGINE_NATIVE });
  ImmSimulator *simulator = imm_run_get_simulator (compiled);
  g_autoptr (ImmSnapshot) start = imm_simulator_take_snapshot (simulator);
  g_autofree char *expected = test_run_outputs (interpreted, 30), *actual = NULL;

  imm_run_advance (compiled, IMM_TIME_NEVER, 3);
  imm_simulator_restore (simulator, start);
  actual = test_run_outputs (compiled, 30);
  g_assert_cmpuint (imm_simulator_get_statistics (simulator).internal, >, 20);
  g_assert_cmpstr (actual, ==, expected);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/run/probe/fast", GINT_TO_POINTER (IMM_CELL_FORM_FAST), test_probe_states);
  g_test_add_data_func ("/run/probe/blocks", GINT_TO_POINTER (IMM_CELL_FORM_BLOCKS),
                        test_probe_states);
  g_test_add_data_func ("/run/probe/modular", GINT_TO_POINTER (IMM_CELL_FORM_MODULAR),
                        test_probe_states);
  g_test_add_func ("/run/probe/outputs", test_probe_outputs);
  g_test_add_func ("/run/probe/absent", test_probe_absent);
  g_test_add_func ("/run/parts-outlive-run", test_parts_outlive_run);
  g_test_add_func ("/run/draws-ahead", test_draws_ahead);
  g_test_add_func ("/run/change-of-engine", test_change_of_engine);
  return g_test_run ();
}
