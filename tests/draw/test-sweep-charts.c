/* From the gestures of the experiment form to the numbers of its plots. */
#include <math.h>
#include <string.h>

#include "build/build.h"
#include "draw/sweep/chart.h"
#include "study/results/tally.h"
#include "study/sweep/varied.h"
#include "study/sweep/workers.h"
#include "support/programs.h"

#define BANK                                                                                       \
  "use std\n"                                                                                      \
  "coupled Bank {\n"                                                                               \
  "  outport out: Job\n"                                                                           \
  "  component source = Source(gap: exponential(10))\n"                                            \
  "  component tills[i in 0..2] = Station(service: uniform(4, 8), servers: 2)\n"                   \
  "  couple source.out -> tills[0].in; couple tills[0].out -> tills[1].in\n"                       \
  "  couple tills[1].out -> out\n"                                                                 \
  "}\n"                                                                                            \
  "experiment \"e\" for Bank() {\n"                                                                \
  "  until 300 # minutes\n"                                                                        \
  "}\n"

/* It counts up by `a` at each whole time, from a start that only the seed decides. */
#define RAMP                                                                                       \
  "atomic Ramp(a: int = 1, b: int = 0) {\n"                                                        \
  "  state noise: real = uniform(0, 100); state n: int = b\n"                                      \
  "  init { sigma = 1 }\n"                                                                         \
  "  internal { n += a; sigma = 1 }\n"                                                             \
  "}\n"

static const ImmStudy *
get_study (const ImmProgram *program)
{
  return program->experiments->pdata[0];
}

static const char *
get_text (const ImmProgram *program)
{
  return ((const ImmSyntax *) program->files->pdata[0])->source->text;
}

/* Takes over the patch. */
static void
apply (ImmProgram **program, ImmPatch *made)
{
  g_autoptr (ImmPatch) patch = made;
  g_autofree char *text = NULL;

  g_assert_nonnull (patch);
  text = imm_patch_apply (patch);
  imm_program_unref (*program);
  *program = test_program_new (text);
}

static ImmRun *
start_run (const ImmProgram *program)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmRunOptions options = { .build = IMM_BUILD_OPTIONS_INIT,
                            .engine = IMM_ENGINE_INTERPRET,
                            .warmup = 50 * program->resolution };

  return imm_run_new (program, &options, diagnostics, NULL);
}

static ImmSweep *
run_sweep (const ImmProgram *program)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmSweepRequest request = { .experiment = program->experiments->pdata[0],
                              .options.engine = IMM_ENGINE_INTERPRET };
  ImmSweep *sweep = imm_sweep_new (program, &request, diagnostics, NULL);

  g_assert_nonnull (sweep);
  imm_workers_free (imm_workers_start (sweep, 1));
  return sweep;
}

static void
assert_has (const char *text, const char *part)
{
  if (!strstr (text, part))
    g_error ("“%s” is not in\n%s", part, text);
}

/* An experiment measures each cell of the table of results as the table has it. */
static void
test_measures_agree_with_results (void)
{
  g_autoptr (ImmProgram) first = test_program_new (BANK);
  g_autoptr (ImmProgram) program = NULL;
  g_autoptr (ImmRun) run = start_run (first);
  g_autoptr (ImmTally) tally =
      imm_tally_new (run, imm_tree_get_root (imm_run_get_tree (run)), 50 * first->resolution);
  g_autoptr (GArray) expected = g_array_new (FALSE, FALSE, sizeof (double));
  g_autoptr (GString) lines = g_string_new ("warmup 50");
  g_autoptr (GString) plots = g_string_new (BANK "dashboard for Bank {\n");
  g_autoptr (ImmResults) results = NULL;
  g_autoptr (ImmSweep) sweep = NULL;
  g_autofree char *messages = NULL;

  imm_run_advance (run, 300 * first->resolution, IMM_ALL_CYCLES);
  results = imm_tally_read (tally, 300 * first->resolution);
  for (guint i = 0; i < results->rows->len * IMM_N_RESULT_KINDS; i++) {
    const ImmResult *row = &g_array_index (results->rows, ImmResult, i / IMM_N_RESULT_KINDS);
    ImmResultKind kind = i % IMM_N_RESULT_KINDS;
    g_autofree char *name = NULL, *measure = NULL, *plot = NULL;

    if (!imm_quantity_has (&row->quantity, kind))
      continue;
    name = imm_quantity_name_measure (&row->quantity, kind);
    measure = imm_quantity_spell_measure (&row->quantity, results->tree, kind);
    plot = imm_quantity_spell_plot (&row->quantity, results->tree, kind);
    g_string_append_printf (plots, "%s\n", plot);
    if (measure) {
      g_string_append_printf (lines, "\nmeasure %s = %s", name, measure);
      g_array_append_val (expected, row->values[kind]);
    }
  }
  messages = test_program_messages (g_string_append_c (plots, '}')->str);
  g_assert_cmpstr (messages, ==, "");
  program = imm_program_ref (first);
  apply (&program, imm_edit_set_study_line (first, get_study (first), NULL, lines->str, NULL));
  sweep = run_sweep (program);
  g_assert_cmpuint (expected->len, >, 60);
  for (guint i = 0; i < expected->len; i++) {
    double value = g_array_index (expected, double, i);

    if (isnan (value) ? !isnan (sweep->values[i]) : !(fabs (sweep->values[i] - value) < 1e-9))
      g_error ("%s is %g, not %g", sweep->control.measures[i].name, sweep->values[i], value);
  }
}

static ImmPatch *
vary (const ImmProgram *program, const char *title)
{
  g_autoptr (ImmRun) run = start_run (program);
  g_autoptr (GPtrArray) list = imm_list_varied (imm_run_get_tree (run));

  for (guint i = 0; i < list->len; i++)
    if (g_str_equal (((const ImmVaried *) list->pdata[i])->title, title))
      return imm_edit_add_variation (program, get_study (program), list->pdata[i], NULL);
  return NULL;
}

/* A number that becomes a parameter leaves the run as it was. */
static void
test_varying (void)
{
  g_autoptr (ImmProgram) program = test_program_new (BANK);
  g_autoptr (ImmSweep) before = NULL, after = NULL;

  apply (&program, imm_edit_add_measure (program, get_study (program), FALSE, "last",
                                         "max(times(out))", NULL));
  before = run_sweep (program);
  apply (&program, vary (program, "source.gap: the 10 of exponential(10)"));
  apply (&program, vary (program, "tills[*].servers"));
  assert_has (get_text (program), "coupled Bank(source_gap: real = 10) {");
  assert_has (get_text (program), "  vary source_gap from 5 to 15 by 2.5\n"
                                  "  vary tills[*].servers from 2 to 4\n"
                                  "  until 300 # minutes\n");
  after = run_sweep (program);
  g_assert_cmpuint (after->n_runs, ==, 15);
  g_assert_cmpfloat (after->values[6], ==, before->values[0]);
  g_assert_cmpfloat (after->values[0], !=, before->values[0]);
}

static void
test_lines_that_go_together (void)
{
  g_autoptr (ImmProgram) program = test_program_new (BANK);
  g_autofree char *percent = NULL;

  apply (&program, imm_edit_add_measure (program, get_study (program), TRUE, "q",
                                         "len(tills[0].waiting)", NULL));
  assert_has (get_text (program), "  every 3\n");
  apply (&program, imm_edit_set_study_line (
                       program, get_study (program),
                       imm_study_find_measure (get_study (program), TRUE, "len(tills[0].waiting)"),
                       NULL, NULL));
  g_assert_cmpstr (get_text (program), ==, BANK);

  g_assert_null (imm_edit_set_precision (program, get_study (program), "a few", NULL));
  apply (&program, imm_edit_set_precision (program, get_study (program), "7%", NULL));
  assert_has (get_text (program), "  replications 1000\n  precision 0.07\n");
  percent = imm_study_spell_precision (get_study (program));
  g_assert_cmpstr (percent, ==, "7");
}

static char *
tabulate (const ImmSweep *sweep, ImmSweepChartChoice choice, char **remark)
{
  g_autoptr (ImmSweepChart) chart = imm_sweep_chart_new_for (sweep, &choice);
  cairo_surface_t *surface = cairo_image_surface_create (CAIRO_FORMAT_RGB24, 400, 300);
  cairo_t *cr = cairo_create (surface);
  ImmTheme theme = imm_theme_make (IMM_THEME_LIGHT, 1);

  g_assert_true (imm_sweep_chart_is_possible (sweep, choice.kind));
  imm_sweep_chart_draw (chart, cr, &theme, 400, 300, &(ImmSweepPointer){ 200, 100 });
  g_assert_cmpint (cairo_status (cr), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy (cr);
  cairo_surface_destroy (surface);
  if (remark)
    *remark = imm_sweep_chart_remark (chart);
  return imm_sweep_chart_format_csv (chart);
}

static void
test_plots (void)
{
  g_autoptr (ImmProgram) program = test_program_new (
      RAMP "experiment \"e\" for Ramp() {\n"
           "  vary a in [1, 3]; vary b in [0, 10]; replications 4; until 4; every 2\n"
           "  measure end = n; measure noisy = n + noise; measure none = nan; watch level = n\n}");
  g_autoptr (ImmSweep) sweep = run_sweep (program);
  g_autofree char *remark = NULL;
  g_autofree char *curves =
      tabulate (sweep, (ImmSweepChartChoice){ .kind = IMM_SWEEP_CURVES }, NULL);
  g_autofree char *map =
      tabulate (sweep, (ImmSweepChartChoice){ .kind = IMM_SWEEP_HEAT_MAP, 1 }, NULL);
  g_autofree char *series =
      tabulate (sweep, (ImmSweepChartChoice){ .kind = IMM_SWEEP_SERIES }, NULL);

  g_assert_cmpstr (curves, ==,
                   "measure,series,x,mean,low,high\n"
                   "end,b = 0,1,4,4,4\nend,b = 0,3,12,12,12\n"
                   "end,b = 10,1,14,14,14\nend,b = 10,3,22,22,22\n");
  assert_has (map, "end,a = 3,10,22,");
  assert_has (series, "level,\"a = 3, b = 10\",2,16,");
  /* Pairing takes the noise away. */
  g_free (
      tabulate (sweep, (ImmSweepChartChoice){ .kind = IMM_SWEEP_DIFFERENCE, 0, 1, 3, 0 }, &remark));
  assert_has (remark, "is 18, with a 95% interval from 18 to 18. That leaves out 0");
  assert_has (remark, "“none” has no value");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sweep-charts/measures-agree-with-results", test_measures_agree_with_results);
  g_test_add_func ("/sweep-charts/varying", test_varying);
  g_test_add_func ("/sweep-charts/lines-that-go-together", test_lines_that_go_together);
  g_test_add_func ("/sweep-charts/plots", test_plots);
  return g_test_run ();
}
