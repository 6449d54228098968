/* Starting a space from an ESRI grid of heights with three decimals. */
#include <glib/gstdio.h>

#include "bench/harness.h"

void bench_terrain (void);

static int
get_millimetres (int x, int y)
{
  return 100000 + (7919 * x + 104729 * y) % 1900000;
}

static void
write_map (const char *path, int side)
{
  g_autoptr (GString) text = g_string_new (NULL);

  g_string_printf (text,
                   "ncols %d\nnrows %d\nxllcorner 0\nyllcorner 0\ncellsize 5\nNODATA_value -9999\n",
                   side, side);
  for (int y = 0; y < side; y++)
    for (int x = 0; x < side; x++)
      g_string_append_printf (text, "%d.%03d%c", get_millimetres (x, y) / 1000,
                              get_millimetres (x, y) % 1000, x + 1 < side ? ' ' : '\n');
  bench_check (g_file_set_contents (path, text->str, (gssize) text->len, NULL),
               "The map was not written");
}

void
bench_terrain (void)
{
  int side = bench_is_quick () ? 100 : 2000;
  g_autofree char *folder = g_dir_make_tmp ("imminent-bench-XXXXXX", NULL);
  g_autofree char *map = g_build_filename (folder, "map.asc", NULL);
  g_autofree char *path = g_build_filename (folder, "map.devs", NULL);
  g_autofree char *name = g_strdup_printf ("Starting from an ESRI grid of %d²", side);
  g_autofree char *text = g_strdup_printf ("space S { size %d, %d; step 1; var ground: real; mask "
                                           "ground; load ground from \"map.asc\" }",
                                           side, side);
  g_autoptr (ImmSource) source = imm_source_new (path, text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmProgram) program = imm_program_new (source, diagnostics);
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;
  double best = G_MAXDOUBLE;

  write_map (map, side);
  options.engine = IMM_ENGINE_INTERPRET;
  options.threads = 1;
  for (guint repeat = 0; repeat < bench_count_repeats (); repeat++) {
    double start = bench_cpu_time ();
    g_autoptr (ImmRun) run = bench_start (program, &options);
    const ImmCellReader *reader = imm_run_get_space (run, imm_run_find_space (run, NULL));

    bench_advance (run, 0);
    best = MIN (best, bench_cpu_time () - start);
    for (int i = 0; i < side; i++)
      bench_check (imm_cell_reader_get (reader, 0, (gint64[]){ i, side - 1 - i, 0 }).real ==
                       get_millimetres (i, side - 1 - i) / 1000.0,
                   "The map has a wrong height");
  }
  g_remove (map);
  g_rmdir (folder);
  bench_report ((BenchRow){ .workload = name, .unit = "s", .value = best, .at_most = 2 });
}
