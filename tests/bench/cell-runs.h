/* What the benchmarks of cell spaces share. */
#pragma once

#include <math.h>

#include "bench/harness.h"

/* A space whose first parameter is its side. Left out: native, one thread, the fast form. */
typedef struct {
  const ImmProgram *program;
  const char *model;
  gint64 side;
  double until;
  ImmCellForm form;
  guint threads;
  ImmEngine engine;
} CellWorkload;

static inline ImmTime
cell_workload_get_until (CellWorkload self)
{
  return (ImmTime) (self.until * IMM_DEFAULT_RESOLUTION);
}

static inline ImmRun *
cell_workload_start (CellWorkload self)
{
  ImmRunOptions options = {
    .build = { .model_name = self.model,
               .arguments = &(ImmArgument){ .parameter = 0, { .integer = self.side } },
               .n_arguments = 1,
               .seed = 1 },
    .engine = self.engine == IMM_ENGINE_AUTO ? IMM_ENGINE_NATIVE : self.engine,
    .form = self.form,
    .block = { 32, 32 },
    .threads = MAX (self.threads, 1),
  };

  return bench_start (self.program, &options);
}

static inline const ImmCellReader *
cell_run_get_reader (const ImmRun *run)
{
  return imm_run_get_space (run, imm_run_find_space (run, NULL));
}

/* The ImmValue of each cell's first variable. */
static inline GBytes *
cell_run_read (const ImmRun *run)
{
  const gint64 *size = imm_cell_space_get_size (cell_run_get_reader (run)->space);
  gsize n_bytes = size[0] * size[1] * size[2] * sizeof (ImmValue);
  ImmValue *values = g_malloc (n_bytes);

  imm_cell_reader_read (cell_run_get_reader (run), 0, NULL, values);
  return g_bytes_new_take (values, n_bytes);
}

/* The time of one run: of the processor, or with `threads` set of the wall clock. The result must
 * be *expected, or becomes that if it is NULL. */
static inline double
cell_workload_time_once (CellWorkload self, GBytes **expected)
{
  g_autoptr (ImmRun) run = cell_workload_start (self);
  double start = bench_wall_time (), seconds = bench_advance (run, cell_workload_get_until (self));
  double wall_seconds = bench_wall_time () - start;
  g_autoptr (GBytes) result = cell_run_read (run);

  if (*expected == NULL)
    *expected = g_bytes_ref (result);
  bench_check (g_bytes_equal (result, *expected), "%s gives different results", self.model);
  return self.threads > 0 ? wall_seconds : seconds;
}

/* The least of several. */
static inline double
cell_workload_time (CellWorkload self, GBytes **expected)
{
  double best = G_MAXDOUBLE;

  for (guint i = 0; i < bench_count_repeats (); i++)
    best = fmin (best, cell_workload_time_once (self, expected));
  return best;
}
