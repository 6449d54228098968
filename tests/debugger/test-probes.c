/* A probe over the run's past is right wherever the player goes, and whenever it was made. */
#include "debugger/players.h"
#include "run/probe.h"

#define END 40

/* At each time t it sends t % 3 copies of t plus all the inputs so far, or after an odd total of
 * inputs one copy more. */
static const char model[] = "atomic Teller { inport in: int; outport out: int\n"
                            "  state t: int = 1; state total: int; init { sigma = 1 }\n"
                            "  external { total += sum(in) }\n"
                            "  output { for i in 0..t % 3 + total % 2 { send out(t + total) } }\n"
                            "  internal { t += 1; sigma = 1 } }";

/* inputs[t] arrives at t + 0.5. */
static double
work_out (const int *inputs, int until)
{
  int total = 0, count = 0, sum = 0;
  double area = 0;

  for (int t = 1; t <= until; t++) {
    area += total + inputs[t - 1] / 2.0;
    total += inputs[t - 1];
    count += t % 3 + total % 2;
    sum += (t % 3 + total % 2) * (t + total);
  }
  return 1e6 * count + sum + (until > 0 ? area / until : 0);
}

static ImmWatch *
make_watch (ImmRun *run, gboolean keeps_list, ImmDiagnostics *diagnostics)
{
  g_autofree char *text = g_strdup_printf ("1e6 * %s + sum(out) + (now > 0 ? time_mean(total) : 0)",
                                           keeps_list ? "len(out + out) / 2" : "len(out)");
  g_autoptr (ImmSource) source = imm_source_new ("probe", text);
  const ImmProbe *probe = imm_program_check_probe (
      (ImmProgram *) imm_run_get_program (run), source,
      imm_tree_get_root (imm_run_get_tree (run))->model, &imm_type_real, diagnostics);

  return imm_watch_new (run, probe, NULL, diagnostics);
}

static void
wander (GRand *random)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmPlayer) player = test_player_new (model, IMM_FORMALISM_DEFAULT, NULL);
  g_autoptr (ImmWatch) watch = NULL;
  const ImmInstance *root = imm_tree_get_root (imm_run_get_tree (player->run));
  int inputs[END] = { 0 }, first_watched = g_rand_int_range (random, 0, 10);

  for (int move = 0; move < 60; move++) {
    int time = g_rand_int_range (random, 0, END), action = g_rand_int_range (random, 0, 8);
    ImmValue value;

    if (move == first_watched)
      watch = make_watch (player->run, g_rand_boolean (random), diagnostics);
    imm_player_seek (player, IMM_GOAL_TIME (TEST_TIME (time)));
    if (watch) {
      g_assert_true (imm_watch_evaluate (watch, &value, diagnostics));
      g_assert_cmpfloat_with_epsilon (value.real, work_out (inputs, time), 1e-6);
    }
    if (action == 0) {
      imm_player_forget_future (player);
      imm_simulator_schedule (player->simulator, TEST_TIME (time + 0.5), root, 0,
                              (ImmValue){ .integer = 1 }, diagnostics);
      inputs[time]++;
    } else if (action == 1) {
      imm_player_route (player);
    } else {
      imm_player_take_snapshot (player);
    }
  }
}

static void
test_back_and_forth (void)
{
  for (guint32 seed = 0; seed < 50; seed++) {
    g_autoptr (GRand) random = g_rand_new_with_seed (seed);

    wander (random);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/probes/back-and-forth", test_back_and_forth);
  return g_test_run ();
}
