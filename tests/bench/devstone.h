/* DEVStone runs, checked against the formulas for their counts. */
#pragma once

#include "run/run.h"

typedef struct {
  const char *model; /* in devstone.devs */
  gint64 width;
  gint64 depth;
} Devstone;

static inline guint64
devstone_count_atomics (Devstone shape)
{
  gint64 row = shape.width - 1, triangle = shape.width * row / 2;

  return (guint64) ((row + (g_str_equal (shape.model, "HOmod") ? triangle : 0)) *
                        (shape.depth - 1) +
                    1);
}

/* Of internal transitions, and equally of external ones; a confluent one counts as both. */
static inline guint64
devstone_count_transitions (Devstone shape)
{
  gint64 row = shape.width - 1, levels = shape.depth - 1, triangle = shape.width * row / 2;
  gint64 waves = levels + row * levels * (levels - 1) / 2;

  if (g_str_equal (shape.model, "HOmod"))
    return (guint64) (1 + levels * row * row + waves * (row + triangle));
  return (guint64) ((g_str_equal (shape.model, "LI") ? row : triangle) * levels + 1);
}

/* With one value scheduled for each of the root's inputs. NULL after a diagnostic. */
static inline ImmRun *
devstone_start (const ImmProgram *program, Devstone shape, ImmEngine engine,
                ImmDiagnostics *diagnostics)
{
  const ImmArgument arguments[] = { { .parameter = 0, { .integer = shape.width } },
                                    { .parameter = 1, { .integer = shape.depth } } };
  ImmRunOptions options = {
    .build = { .model_name = shape.model, .arguments = arguments, .n_arguments = 2, .seed = 1 },
    .engine = engine,
  };
  ImmRun *run = imm_run_new (program, &options, diagnostics, NULL);
  const ImmInstance *root = run ? imm_tree_get_root (imm_run_get_tree (run)) : NULL;

  for (guint port = 0; root && port < root->model->n_inputs; port++)
    imm_simulator_schedule (imm_run_get_simulator (run), 0, root, port, (ImmValue){ 0 },
                            diagnostics);
  return run;
}

static inline gboolean
devstone_has_right_counts (const ImmRun *run, Devstone shape)
{
  ImmStatistics counts = imm_simulator_get_statistics (imm_run_get_simulator (run));

  return imm_tree_count_leaves (imm_run_get_tree (run)) == devstone_count_atomics (shape) &&
         counts.internal + counts.confluent == devstone_count_transitions (shape) &&
         counts.external + counts.confluent == devstone_count_transitions (shape);
}
