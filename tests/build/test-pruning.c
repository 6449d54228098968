#include "run/runs.h"
#include "support/programs.h"

#define N_RULES 7

static const char family[] =
    "coupled Stage { inport in: int; outport out: int\n"
    "  component unit = choose { quick: Echo(1), slow: Echo(5), deaf: Ping(7) }\n"
    "  couple in -> unit.in; couple unit.out -> out }\n"
    "coupled Top { outport out: int\n"
    "  component source = choose { steady: Ping(10), rush: Ping(1) }\n"
    "  component cpu = choose { plain: Echo(2), staged: Stage() }\n"
    "  component s[i in 0..3] = choose alike { one: Echo(), two: Echo() }\n"
    "  require cpu == staged implies source == steady\n"
    "  couple source.out -> cpu.in; couple cpu.out -> out }";

static char *
list_labels (const ImmTree *tree)
{
  GString *labels = g_string_new (NULL);

  for (guint id = 1; id < imm_tree_count_instances (tree); id++) {
    const char *label = imm_tree_get_instance (tree, id)->origin->call->label;

    if (label)
      g_string_append_printf (labels, "%s%s", labels->len > 0 ? " " : "", label);
  }
  return g_string_free (labels, FALSE);
}

static void
assert_pruning (const char *choices, const char *expected)
{
  g_auto (GStrv) list = g_strsplit (choices, " ", -1);
  g_autoptr (ImmRun) run =
      test_run_new (family, &(ImmRunOptions){ .build.choices = (const char *const *) list });
  g_autofree char *labels = list_labels (imm_run_get_tree (run));

  g_assert_cmpstr (labels, ==, expected);
}

static void
assert_refused (const char *choices, const char *pattern)
{
  g_auto (GStrv) list = g_strsplit (choices, " ", -1);

  test_run_assert_fails (family, &(ImmRunOptions){ .build.choices = (const char *const *) list },
                         pattern);
}

static void
test_explicit (void)
{
  assert_pruning ("", "steady plain one one one");
  assert_pruning ("source=rush s[2]=two", "rush plain two two two");
  assert_pruning ("s[*]=two cpu=plain cpu=staged", "steady staged two two two quick");
  assert_pruning ("cpu.unit=slow", "steady staged one one one slow");
  assert_refused ("source=rush cpu=staged", "test.devs:8:*cpu == staged implies source == steady*");
  assert_refused ("cpu=plain cpu.unit=slow", "*no “cpu.unit” that can be “slow”*");
  assert_refused ("s[0]=one s[1]=two", "*must choose alike*");
  assert_refused ("s[3]=one", "*no component “s[3]”*");
  assert_refused ("sorce=rush", "*Did you mean “source”?");
  assert_refused ("cpu=fast", "*plain, staged*");
  assert_refused ("cpu", "*PATH=NAME*");
}

static void
test_absent_port (void)
{
  g_autoptr (ImmRun) run = test_run_new (
      family, &(ImmRunOptions){ .build.choices = (const char *[]){ "cpu.unit=deaf", NULL } });
  g_autofree char *outputs = test_run_outputs (run, 15);

  g_assert_cmpuint (imm_instance_count_couplings (test_run_find (run, "cpu")), ==, 1);
  g_assert_cmpstr (outputs, ==, "7,out,1 14,out,2");
}

/* Trying the prunings in order would take 2^300 steps, and 3^60 for the ring. */
static void
test_no_blind_search (void)
{
  g_autoptr (ImmRun) run =
      test_run_new ("coupled A { component p[i in 0..300] = choose { x: Echo(), y: Echo() }\n"
                    "  require p[0] == y or (p[299] == x and p[299] == y) }",
                    NULL);

  g_assert_cmpstr (test_run_find (run, "p[0]")->origin->call->label, ==, "y");
  g_assert_cmpstr (test_run_find (run, "p[299]")->origin->call->label, ==, "x");
  test_run_assert_fails ("coupled A { component p[i in 0..61] = choose { x: Echo(), y: Echo(), z: "
                         "Echo(), w: Echo() }\n"
                         "  for i in 0..61 { let k = (i + 1) % 61\n"
                         "    require (p[i] == x or p[i] == y) != (p[k] == x or p[k] == y) } }",
                         NULL, "test.devs:3:*no valid pruning*");
}

/* The random families have four choices at the top, of which the middle two hold another when they
 * take their first alternative. A pruning is a digit for each of these places, in order. */
static const char *const places[] = { "a", "b", "b.u", "c", "c.u", "d" };

typedef struct {
  int place[2];
  int label[2];
  gboolean is_negated[2];
} Rule;

static gboolean
is_present (const int *digits, int place)
{
  return !strchr (places[place], '.') || digits[place - 1] == 0;
}

static gboolean
satisfies (const int *digits, const Rule *rules)
{
  for (const Rule *rule = rules; rule < rules + N_RULES; rule++) {
    gboolean holds = FALSE;

    for (int side = 0; side < 2; side++)
      holds |= rule->is_negated[side] != (is_present (digits, rule->place[side]) &&
                                          digits[rule->place[side]] == rule->label[side]);
    if (!holds)
      return FALSE;
  }
  return TRUE;
}

static gboolean
find_first_by_listing (const Rule *rules, int *digits)
{
  for (int number = 0; number < 729; number++) {
    for (int place = G_N_ELEMENTS (places), rest = number; place-- > 0; rest /= 3)
      digits[place] = rest % 3;
    if (satisfies (digits, rules))
      return TRUE;
  }
  return FALSE;
}

static ImmProgram *
make_family (GRand *rand, Rule *rules)
{
  g_autoptr (GString) text = g_string_new ("atomic E { }\ncoupled In { component u = choose { l0: "
                                           "E(), l1: E(), l2: E() } }\ncoupled Top {\n");

  for (const char *name = "abcd"; *name; name++)
    g_string_append_printf (text, "component %c = choose { l0: %s(), l1: E(), l2: E() }\n", *name,
                            strchr ("bc", *name) ? "In" : "E");
  for (Rule *rule = rules; rule < rules + N_RULES; rule++) {
    for (int side = 0; side < 2; side++) {
      rule->place[side] = g_rand_int_range (rand, 0, G_N_ELEMENTS (places));
      rule->label[side] = g_rand_int_range (rand, 0, 3);
      rule->is_negated[side] = g_rand_int_range (rand, 0, 4) == 0;
      g_string_append_printf (text, "%s %s %s l%d", side ? " or" : "\nrequire",
                              places[rule->place[side]],
                              rule->is_negated[side] ? "!=" : "==", rule->label[side]);
    }
  }
  return test_program_new (g_string_append (text, "\n}")->str);
}

static void
test_against_listing (void)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (5);
  guint n_rounds = g_test_thorough () ? 20000 : 200, n_valid = 0;

  for (guint round = 0; round < n_rounds; round++) {
    Rule rules[N_RULES];
    int digits[G_N_ELEMENTS (places)];
    g_autoptr (ImmProgram) program = make_family (rand, rules);
    g_autoptr (ImmVm) vm = imm_vm_new (program);
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
    g_autoptr (ImmTree) tree =
        imm_tree_new (program, vm, &(ImmBuildOptions){ 0 }, diagnostics, NULL);

    g_assert_cmpint (tree != NULL, ==, find_first_by_listing (rules, digits));
    for (int place = 0; tree && place < (int) G_N_ELEMENTS (places); place++) {
      const ImmInstance *found = imm_instance_find (imm_tree_get_root (tree), places[place]);

      g_assert_cmpint (found ? found->origin->call->label[1] - '0' : -1, ==,
                       is_present (digits, place) ? digits[place] : -1);
    }
    n_valid += tree != NULL;
  }
  g_assert_true (n_valid > n_rounds / 10 && n_valid < n_rounds - n_rounds / 10);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pruning/explicit", test_explicit);
  g_test_add_func ("/pruning/absent-port", test_absent_port);
  g_test_add_func ("/pruning/no-blind-search", test_no_blind_search);
  g_test_add_func ("/pruning/against-listing", test_against_listing);
  return g_test_run ();
}
