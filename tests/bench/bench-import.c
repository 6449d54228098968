/* Life as a CD++ model, imported and run natively on one thread. */
#include "bench/harness.h"
#include "formats/cdpp/import.h"

void bench_import (void);

#define DELAY 100

static ImmProgram *
import_life (int side, const guint8 *cells)
{
  g_autoptr (GString) text = g_string_new (NULL);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSource) model = NULL;
  g_autoptr (ImmSource) translation = NULL;

  g_string_printf (text,
                   "[top]\ncomponents : life\n"
                   "[rules]\nrule : 1 %d { truecount = 3 or ((0,0) = 1 and truecount = 4) }\n"
                   "rule : 0 %d { t }\n"
                   "[life]\ntype : cell\ndim : (%d,%d)\ndelay : transport\nborder : wrapped\n"
                   "defaultDelayTime : 1\nlocalTransition : rules\ninitialValue : 0\n",
                   DELAY, DELAY, side, side);
  for (int i = 0; i < 9; i++)
    g_string_append_printf (text, "neighbors : life(%d,%d)\n", i / 3 - 1, i % 3 - 1);
  for (int i = 0; i < side * side; i++) {
    if (i % side == 0)
      g_string_append_printf (text, "\ninitialRowValue : %d ", i / side);
    g_string_append_c (text, (char) ('0' + cells[i]));
  }
  model = imm_source_new ("life.ma", text->str);
  translation = imm_cdpp_translate (model, diagnostics);
  bench_check (translation != NULL, "The CD++ Life was not imported");
  return imm_program_new (translation, diagnostics);
}

static void
advance_plainly (int side, guint8 *cells)
{
  g_autofree guint8 *old = g_memdup2 (cells, (gsize) side * side);

  for (int y = 0; y < side; y++) {
    const guint8 *rows[] = { old + (y + side - 1) % side * side, old + y * side,
                             old + (y + 1) % side * side };

    for (int x = 0; x < side; x++) {
      int west = x > 0 ? x - 1 : side - 1, east = x + 1 < side ? x + 1 : 0, total = 0;

      for (int i = 0; i < 3; i++)
        total += rows[i][west] + rows[i][x] + rows[i][east];
      cells[y * side + x] = total == 3 || (rows[1][x] && total == 4);
    }
  }
}

static void
measure (int side, int generations)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree guint8 *cells = g_malloc ((gsize) side * side);
  g_autofree ImmValue *values = g_new (ImmValue, (gsize) side * side);
  g_autofree char *name = g_strdup_printf ("Life %d², imported from CD++", side);
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
  g_autoptr (ImmProgram) program = NULL;
  double best = G_MAXDOUBLE;

  for (int i = 0; i < side * side; i++)
    cells[i] = g_rand_double (random) < 0.35;
  program = import_life (side, cells);
  for (int i = 0; i < generations; i++)
    advance_plainly (side, cells);
  options.engine = IMM_ENGINE_NATIVE;
  options.threads = 1;
  for (guint repeat = 0; repeat < bench_count_repeats (); repeat++) {
    g_autoptr (ImmRun) run = bench_start (program, &options);
    double seconds = bench_advance (run, program->resolution * generations * DELAY);

    best = MIN (best, seconds);
    imm_cell_reader_read (imm_run_get_space (run, imm_run_find_space (run, NULL)), 0,
                          &(ImmCellBox){ { 0 }, { side, side, 1 } }, values);
    for (int i = 0; i < side * side; i++)
      bench_check (values[i].real == cells[i], "The imported Life has a wrong cell");
  }
  bench_report ((BenchRow){ .workload = name,
                            .unit = "M cell-generations/s",
                            .value = 1e-6 * side * side * generations / best });
}

void
bench_import (void)
{
  measure (100, 200);
  measure (bench_is_quick () ? 256 : 1024, 100);
}
