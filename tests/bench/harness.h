/* The benchmark command. bench-NAME.c declares and defines `void bench_NAME (void)`, which checks
 * its results and then adds rows to the table. Special-purpose C goes in reference-NAME.c, which is
 * compiled for this processor. Targets are ratios between figures taken in the same run. */
#pragma once

#include "run/run.h"

/* Whether --quick asks for small sizes, which only show that the benchmark works. */
gboolean bench_is_quick (void);
/* How often to repeat a measurement, keeping the best. */
guint bench_count_repeats (void);
/* For runs of under a second, which one busy spell of the machine can cover several of. */
guint bench_count_brief_repeats (void);

/* Seconds: of processor time over all threads, and of the wall clock. */
double bench_cpu_time (void);
double bench_wall_time (void);
/* The bytes of memory that the process now has in use. */
double bench_resident_bytes (void);

/* These end the program, saying why, if they fail. The name is of a file in tests/bench. */
ImmProgram *bench_load (const char *name);
ImmRun *bench_start (const ImmProgram *program, const ImmRunOptions *options);
/* Gives the processor time that it took. */
double bench_advance (ImmRun *run, ImmTime until);
void bench_check (gboolean condition, const char *format, ...) G_GNUC_PRINTF (2, 3);

typedef struct {
  const char *workload;
  const char *unit;
  double value;
  const char *beside; /* what it is compared with, or NULL */
  double reference;
  /* The target, for value / reference, or for the value if it stands alone. 0 for none. */
  double at_most;
  double at_least;
} BenchRow;

void bench_report (BenchRow row);
