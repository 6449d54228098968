/* What a watch says that a cell saw must give that cell's change again, draws included, in every
 * form of a space. */
#include "analysis/rule-trial.h"
#include "debugger/cell-watch.h"
#include "support/programs.h"

#define SIDE 5
#define N_CYCLES 30

/* The first two rows make the same change, and `by` tells which of them it was. */
#define BODY                                                                                       \
  "    if cover == tree and nb[W].cover == fire and bernoulli(0.5) {\n"                            \
  "      cover = fire; by = 0\n"                                                                   \
  "    } else if cover == tree and count(nb.cover == fire) >= 1 and bernoulli(0.5) {\n"            \
  "      cover = fire; by = 1\n"                                                                   \
  "    } else if cover == fire and visits % 3 != 1 {\n"                                            \
  "      cover = tree; by = 2\n"                                                                   \
  "    }\n"                                                                                        \
  "    visits += 1\n"

#define SPACE(SHAPE, RULES)                                                                        \
  "enum Cover { tree, fire }\n"                                                                    \
  "space S {\n  size 5, 5\n  " SHAPE "\n  var cover: Cover\n  var by: int\n  state visits: int\n"  \
  "  init { visits = randint(0, 2); if bernoulli(0.3) { cover = fire } }\n" RULES "}\n"

static const char *const spaces[] = {
  SPACE ("border wrap; step 1", "  rule {\n" BODY "  }\n"),
  SPACE ("neighbors hex; border mirror; step 0.5", "  rule {\n" BODY "  }\n"),
  SPACE ("border reflect; step 1", "  rule rest { }\n  rule burn {\n" BODY "  }\n"),
  SPACE ("border fixed; delay 1", "  rule {\n" BODY "    sigma = 1 + x / 4\n  }\n"),
};

static void
check_report (const ImmCellReport *report, ImmRuleTrial *trial, guint turn)
{
  g_autoptr (ImmRuleOutcome) outcome =
      imm_rule_trial_run (trial, report->evaluations->pdata[0], FALSE);
  guint row = (guint) report->cell->values[1].integer;

  g_assert_cmpuint (report->turn, ==, turn);
  g_assert_true (imm_cell_report_is_explained_by (report, outcome->after, 0));
  for (guint other = 0; other < 3; other++)
    g_assert_cmpint (imm_rule_outcome_get_row (outcome, other)->verdict == IMM_VERDICT_HOLDS, ==,
                     other == row);
}

static void
check_space (const char *text, ImmCellForm form)
{
  g_autoptr (ImmProgram) program = test_program_new (text);
  const ImmModel *model = imm_program_find_model (program, NULL);
  g_autoptr (GPtrArray) rules = imm_space_list_rules (model);
  g_autoptr (ImmRuleTable) table = imm_rule_table_new (model, "rule", rules->pdata[rules->len - 1]);
  g_autoptr (ImmRuleTrial) trial = imm_rule_trial_new (program, table);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmRunOptions options = { .build = { .seed = 3 },
                            .engine = IMM_ENGINE_INTERPRET,
                            .form = form,
                            .block = { 2, 3 },
                            .threads = 1 };
  g_autoptr (ImmRun) run = imm_run_new (program, &options, diagnostics, NULL);
  g_autoptr (GPtrArray) watches =
      g_ptr_array_new_with_free_func ((GDestroyNotify) imm_cell_watch_unref);
  guint n_changes = 0;

  for (int i = 0; i < SIDE * SIDE; i++)
    g_ptr_array_add (watches, imm_cell_watch_new ("", (gint64[]){ i % SIDE, i / SIDE, 0 }, 0));
  for (int cycle = 0; cycle <= N_CYCLES; cycle++) {
    ImmTime now = imm_simulator_get_moment (imm_run_get_simulator (run)).time;

    for (guint i = 0; i < watches->len; i++) {
      g_autoptr (ImmCellReport) report = NULL;

      imm_cell_watch_follow (watches->pdata[i], run);
      report = imm_cell_watch_report (watches->pdata[i]);
      if (report->cell && report->time == now) {
        check_report (report, trial, rules->len - 1);
        n_changes++;
      }
    }
    imm_run_advance (run, IMM_TIME_NEVER, 1);
  }
  g_assert_cmpuint (n_changes, >, 15);
}

static void
test_explains_changes (void)
{
  for (guint i = 0; i < G_N_ELEMENTS (spaces); i++) {
    for (ImmCellForm form = IMM_CELL_FORM_FAST; form <= IMM_CELL_FORM_MODULAR; form++)
      check_space (spaces[i], form);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/cell-watch/explains-changes", test_explains_changes);
  return g_test_run ();
}
