#include "bench/harness.h"

#include <malloc.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "bench-config.h"

#define BENCH_ENTRY(function) void function (void);
BENCHMARKS
#undef BENCH_ENTRY

#define BENCH_ENTRY(function) { &#function[sizeof "bench_" - 1], function },
static const struct {
  const char *name;
  void (*run) (void);
} benchmarks[] = { BENCHMARKS };

static gboolean is_quick;

gboolean
bench_is_quick (void)
{
  return is_quick;
}

guint
bench_count_repeats (void)
{
  return is_quick ? 1 : 3;
}

guint
bench_count_brief_repeats (void)
{
  return is_quick ? 1 : 11;
}

static double
read_clock (clockid_t clock)
{
  struct timespec now;

  clock_gettime (clock, &now);
  return (double) now.tv_sec + 1e-9 * (double) now.tv_nsec;
}

double
bench_cpu_time (void)
{
  return read_clock (CLOCK_PROCESS_CPUTIME_ID);
}

double
bench_wall_time (void)
{
  return read_clock (CLOCK_MONOTONIC);
}

double
bench_resident_bytes (void)
{
  g_autofree char *text = NULL;

  malloc_trim (0);
  bench_check (g_file_get_contents ("/proc/self/statm", &text, NULL, NULL), "No /proc/self/statm");
  return g_ascii_strtod (strchr (text, ' '), NULL) * (double) sysconf (_SC_PAGESIZE);
}

void
bench_check (gboolean condition, const char *format, ...)
{
  va_list arguments;

  if (condition)
    return;
  va_start (arguments, format);
  fprintf (stderr, "imminent-bench: %s\n", g_strdup_vprintf (format, arguments));
  va_end (arguments);
  exit (EXIT_FAILURE);
}

static void
check_diagnostics (const ImmDiagnostics *diagnostics)
{
  g_autofree char *text = imm_diagnostics_format (diagnostics);

  bench_check (diagnostics->n_errors == 0, "%s", text);
}

ImmProgram *
bench_load (const char *name)
{
  g_autofree char *path = g_build_filename (BENCH_FOLDER, name, NULL);
  g_autoptr (ImmSource) source = imm_source_read (path, NULL);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmProgram *program;

  bench_check (source != NULL, "Cannot read %s", path);
  program = imm_program_new (source, diagnostics);
  check_diagnostics (diagnostics);
  return program;
}

ImmRun *
bench_start (const ImmProgram *program, const ImmRunOptions *options)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmRun *run = imm_run_new (program, options, diagnostics, NULL);

  check_diagnostics (diagnostics);
  return run;
}

double
bench_advance (ImmRun *run, ImmTime until)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  double start = bench_cpu_time (), taken;

  imm_run_advance (run, until, IMM_ALL_CYCLES);
  taken = bench_cpu_time () - start;
  imm_run_report_error (run, diagnostics);
  check_diagnostics (diagnostics);
  return taken;
}

void
bench_report (BenchRow row)
{
  double measure = row.beside ? row.value / row.reference : row.value;

  printf ("%-46s %10.5g %-14s", row.workload, row.value, row.unit);
  if (row.beside)
    printf (" %6.2f x  %-22s %10.5g", measure, row.beside, row.reference);
  if (row.at_most > 0)
    printf ("  at most %g: %s", row.at_most, measure <= row.at_most ? "met" : "MISSED");
  if (row.at_least > 0)
    printf ("  at least %g: %s", row.at_least, measure >= row.at_least ? "met" : "MISSED");
  putchar ('\n');
  fflush (stdout);
}

static int
find_benchmark (const char *name)
{
  g_autofree char *wanted = g_strdelimit (g_strdup (name), "-", '_');

  for (gsize i = 0; i < G_N_ELEMENTS (benchmarks); i++)
    if (g_str_equal (benchmarks[i].name, wanted))
      return (int) i;
  fprintf (stderr, "There is no benchmark %s. There are:", name);
  for (gsize i = 0; i < G_N_ELEMENTS (benchmarks); i++)
    fprintf (stderr, " %s", benchmarks[i].name);
  fputc ('\n', stderr);
  exit (2);
}

int
main (int argc, char **argv)
{
  const GOptionEntry entries[] = {
    { "quick", 0, 0, G_OPTION_ARG_NONE, &is_quick, "Use small sizes and no repeats", NULL },
    { 0 },
  };
  g_autoptr (GOptionContext) context = g_option_context_new ("[NAME...]");

  g_option_context_add_main_entries (context, entries, NULL);
  bench_check (g_option_context_parse (context, &argc, &argv, NULL), "Try --help.");
  for (int i = 1; i < argc; i++)
    benchmarks[find_benchmark (argv[i])].run ();
  for (gsize i = 0; argc == 1 && i < G_N_ELEMENTS (benchmarks); i++)
    benchmarks[i].run ();
  return EXIT_SUCCESS;
}
