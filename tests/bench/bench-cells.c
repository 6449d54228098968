/* Cell spaces beside special-purpose C, Golly, more threads and blocks. */
#include <glib/gstdio.h>
#include <sys/resource.h>

#include "bench/cell-runs.h"
#include "bench/reference-cells.h"

void bench_cells (void);

static double
to_rate (CellWorkload workload, double seconds)
{
  return 1e9 * seconds / ((double) workload.side * (double) workload.side * workload.until);
}

static void
report (CellWorkload workload, const char *detail, BenchRow row)
{
  gboolean is_brief = workload.until < 1;
  g_autofree char *name =
      g_strdup_printf ("%s %" G_GINT64_FORMAT "², %s", workload.model, workload.side, detail);

  row.workload = name;
  row.unit = is_brief ? "ms" : "ns/cell-step";
  row.value = is_brief ? 1e3 * row.value : to_rate (workload, row.value);
  row.reference = is_brief ? 1e3 * row.reference : to_rate (workload, row.reference);
  bench_report (row);
}

static GBytes *
read_start (CellWorkload workload)
{
  g_autoptr (ImmRun) run = cell_workload_start (workload);

  return cell_run_read (run);
}

/* *expected becomes its result, unless it has one. */
static double
time_reference (CellWorkload workload, ReferenceCells reference, GBytes **expected)
{
  gsize n_bytes;
  ImmValue *cells = g_bytes_unref_to_data (read_start (workload), &n_bytes);
  double seconds = reference (cells, (int) workload.side, cell_workload_get_until (workload));
  g_autoptr (GBytes) result = g_bytes_new_take (cells, n_bytes);

  if (*expected == NULL)
    *expected = g_bytes_ref (result);
  return seconds;
}

static CellWorkload
in_blocks (CellWorkload workload)
{
  workload.form = IMM_CELL_FORM_BLOCKS;
  return workload;
}

static void
report_blocks (CellWorkload workload, double blocks, double fast)
{
  report (
      workload, "32 × 32 blocks",
      (BenchRow){ .value = blocks, .beside = "the fast form", .reference = fast, .at_most = 2 });
}

/* Beside C, and then in blocks beside that. They take turns, so that a busy spell hits all three.
 */
static void
compare_with_c (CellWorkload workload, ReferenceCells reference, const char *beside, double at_most)
{
  double theirs = INFINITY, fast = INFINITY, blocks = INFINITY;
  g_autoptr (GBytes) expected = NULL;
  guint n_repeats = workload.until < 1 ? bench_count_repeats () : bench_count_brief_repeats ();

  for (guint i = 0; i < n_repeats; i++) {
    theirs = fmin (theirs, time_reference (workload, reference, &expected));
    fast = fmin (fast, cell_workload_time_once (workload, &expected));
    blocks = fmin (blocks, cell_workload_time_once (in_blocks (workload), &expected));
  }
  report (workload, "native",
          (BenchRow){ .value = fast, .beside = beside, .reference = theirs, .at_most = at_most });
  report_blocks (workload, blocks, fast);
}

static void
compare_threads (CellWorkload workload, const char *detail, double at_most)
{
  g_autoptr (GBytes) expected = NULL;
  double best[] = { INFINITY, INFINITY };

  for (guint i = 0; i < 2 * bench_count_brief_repeats (); i++) {
    workload.threads = 1 + i % 2;
    best[i % 2] = fmin (best[i % 2], cell_workload_time_once (workload, &expected));
  }
  report (workload, detail,
          (BenchRow){
              .value = best[1], .beside = "one thread", .reference = best[0], .at_most = at_most });
}

/* The interpreter is timed over fewer steps, which serve to check the compiled code. */
static void
compare_engines (CellWorkload workload)
{
  CellWorkload brief = workload;
  g_autoptr (GBytes) expected = NULL, result = NULL;
  double interpreted, fast;

  brief.side = 128;
  brief.until = 10;
  cell_workload_time (brief, &expected);
  brief.engine = IMM_ENGINE_INTERPRET;
  interpreted = to_rate (brief, cell_workload_time (brief, &expected)) / to_rate (workload, 1);
  fast = cell_workload_time (workload, &result);
  report (workload, "native",
          (BenchRow){ .value = fast, .beside = "interpreted", .reference = interpreted });
  report_blocks (workload, cell_workload_time (in_blocks (workload), &result), fast);
}

static gsize
count_alive (const ImmValue *cells, const guint8 *given, gsize n_cells)
{
  gsize count = 0;

  for (gsize i = 0; i < n_cells; i++)
    count += (given == NULL || given[i]) && cells[i].integer;
  return count;
}

static void
write_pattern (const char *path, const ImmValue *cells, int side)
{
  g_autoptr (GString) text = g_string_new (NULL);

  g_string_printf (text, "x = %d, y = %d, rule = B3/S23:T%d,%d\n", side, side, side, side);
  for (int i = 0; i < side * side; i++) {
    g_string_append_c (text, cells[i].integer ? 'o' : 'b');
    if ((i + 1) % side == 0)
      g_string_append_c (text, i + 1 == side * side ? '!' : '$');
    if ((i + 1) % 64 == 0)
      g_string_append_c (text, '\n');
  }
  bench_check (g_file_set_contents (path, text->str, -1, NULL), "Cannot write %s", path);
}

static double
time_children (void)
{
  struct rusage usage;

  getrusage (RUSAGE_CHILDREN, &usage);
  return (double) (usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         1e-6 * (double) (usage.ru_utime.tv_usec + usage.ru_stime.tv_usec);
}

static double
run_golly (const char *golly, const char *from, const char *to, int generations)
{
  g_autofree char *count = g_strdup_printf ("%d", generations);
  const char *arguments[] = { golly, "-a", "QuickLife", "-q", "-q", "-m",
                              count, "-o", to,          from, NULL };
  double start = time_children ();
  int status;

  bench_check (g_spawn_sync (NULL, (char **) arguments, NULL,
                             G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL, NULL, NULL,
                             NULL, NULL, &status, NULL) &&
                   status == 0,
               "bgolly failed");
  return time_children () - start;
}

/* What Golly takes to read and write the pattern is left out. */
static void
compare_with_golly (CellWorkload life, const char *golly)
{
  g_autofree char *folder = g_dir_make_tmp ("imminent-bench-XXXXXX", NULL);
  g_autofree char *from = g_build_filename (folder, "from.rle", NULL);
  g_autofree char *to = g_build_filename (folder, "to.rle", NULL);
  g_autoptr (GBytes) start = read_start (life), result = NULL;
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmGrid) grid = NULL;
  gsize n_cells = life.side * life.side;
  double ours = cell_workload_time (life, &result), theirs;

  write_pattern (from, g_bytes_get_data (start, NULL), (int) life.side);
  theirs = -run_golly (golly, from, to, 0);
  theirs += run_golly (golly, from, to, (int) life.until);
  grid = imm_grid_read (to, &imm_type_bool, (gint64[]){ life.side, life.side, 1 }, (ImmSpan){ 0 },
                        diagnostics);
  g_remove (from);
  g_remove (to);
  g_rmdir (folder);
  bench_check (grid != NULL && count_alive (grid->values, grid->given, n_cells) ==
                                   count_alive (g_bytes_get_data (result, NULL), NULL, n_cells),
               "Golly ends with another population");
  report (life, "native",
          (BenchRow){ .value = ours, .beside = "bgolly", .reference = theirs, .at_most = 1 / 5. });
}

void
bench_cells (void)
{
  g_autoptr (ImmProgram) program = bench_load ("cells.devs");
  g_autofree char *golly = g_find_program_in_path ("bgolly");
  double scale = bench_is_quick () ? 0.1 : 1;
  CellWorkload life = { .program = program, .model = "Life", .side = 1024, .until = 1000 * scale };
  CellWorkload heat = { .program = program, .model = "Heat", .side = 1024, .until = 300 * scale };
  CellWorkload other = life;

  compare_with_c (life, reference_life, "a C loop", 1.5);
  if (golly != NULL)
    compare_with_golly (life, golly);
  compare_with_c (heat, reference_heat, "a C loop", 1.5);
  compare_threads (life, "two threads", 1 / 1.6);
  compare_threads (heat, "two threads", 1 / 1.6);
  compare_threads (in_blocks (life), "blocks on two threads", 0);
  compare_threads (in_blocks (heat), "blocks on two threads", 0);
  compare_with_c (
      (CellWorkload){
          .program = program, .model = "QuantisedHeat", .side = 512, .until = 0.25 * scale },
      reference_quantised_heat, "C with a binary heap", 2);

  other.model = "Cyclic";
  compare_with_c (other, reference_cyclic, "a C loop", 1.5);
  other.model = "Brain";
  compare_with_c (other, reference_brain, "a C loop", 1.5);
  other.until = 30 * scale;
  for (const char *const *model =
           (const char *[]){ "Forest", "HexSandpile", "Reaction", "Ising", "TransportLife", NULL };
       *model != NULL; model++) {
    other.model = *model;
    compare_engines (other);
  }
}
