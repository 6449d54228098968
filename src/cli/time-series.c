#include "cli/time-series.h"

#include <glib/gi18n.h>

#include "base/csv.h"
#include "run/probe.h"
#include "study/replication.h"

typedef struct {
  ImmWatch *watch;
  const ImmType *type;
} Column;

struct ImmTimeSeries {
  ImmRun *run;
  GArray *columns; /* Column */
  GString *row;    /* at first, the header */
  ImmDiagnostics *diagnostics;
  gboolean is_cut_short;
};

static gboolean
add_column (ImmTimeSeries *self, const char *text, GStringChunk *texts, GHashTable *names)
{
  const ImmModel *root = imm_tree_get_root (imm_run_get_tree (self->run))->model;
  ImmMeasure measure = imm_measure_parse (imm_run_get_program (self->run), root, "--watch", text,
                                          NULL, texts, self->diagnostics);
  Column column;

  if (!measure.probe)
    return FALSE;
  if (g_str_equal (measure.name, "time") || !g_hash_table_add (names, (char *) measure.name)) {
    imm_diagnostics_error (
        self->diagnostics, (ImmSpan){ 0 },
        _ ("The results already have a column “%s”. Give the measure another name."), measure.name);
    return FALSE;
  }
  column = (Column){ imm_watch_new (self->run, measure.probe, NULL, self->diagnostics),
                     measure.probe->function->result };
  if (!column.watch)
    return FALSE;
  g_array_append_val (self->columns, column);
  g_string_append_c (self->row, ',');
  imm_csv_append_text (self->row, measure.name);
  return TRUE;
}

ImmTimeSeries *
imm_time_series_new (ImmRun *run, const char *const *texts)
{
  g_autoptr (ImmTimeSeries) self = g_new (ImmTimeSeries, 1);
  g_autoptr (GStringChunk) chunk = g_string_chunk_new (256);
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);

  *self = (ImmTimeSeries){ run, g_array_new (FALSE, FALSE, sizeof (Column)), g_string_new ("time"),
                           imm_diagnostics_new (), FALSE };
  for (; *texts; texts++)
    if (!add_column (self, *texts, chunk, names)) {
      imm_cli_print_diagnostics (self->diagnostics);
      return NULL;
    }
  return g_steal_pointer (&self);
}

void
imm_time_series_free (ImmTimeSeries *self)
{
  for (guint i = 0; i < self->columns->len; i++)
    imm_watch_free (g_array_index (self->columns, Column, i).watch);
  g_array_unref (self->columns);
  g_string_free (self->row, TRUE);
  imm_diagnostics_free (self->diagnostics);
  g_free (self);
}

static gboolean
end_row (ImmTimeSeries *self)
{
  gboolean ok;

  imm_cli_hide_progress ();
  ok = imm_cli_print (g_string_append_c (self->row, '\n')->str);
  g_string_truncate (self->row, 0);
  return ok;
}

static gboolean
print_row (gpointer data)
{
  ImmTimeSeries *self = data;

  imm_time_append (self->row, imm_simulator_get_moment (imm_run_get_simulator (self->run)).time,
                   imm_run_get_program (self->run)->resolution);
  for (guint i = 0; i < self->columns->len; i++) {
    const Column *column = &g_array_index (self->columns, Column, i);
    gboolean has_value;
    ImmValue value;

    self->is_cut_short = !imm_watch_measure (column->watch, &value, &has_value, self->diagnostics);
    if (self->is_cut_short)
      return FALSE;
    g_string_append (self->row, has_value ? "," : ",nan");
    if (has_value) {
      imm_csv_append_value (self->row, column->type, value);
      imm_value_unref (column->type, value);
    }
  }
  return end_row (self);
}

ImmExit
imm_time_series_print (ImmTimeSeries *self, ImmTime until, ImmTime every)
{
  ImmExit status;

  end_row (self);
  status = imm_cli_advance_looking (self->run, until, every, print_row, self);
  if (!self->is_cut_short)
    return status;
  return imm_cli_report (self->diagnostics, self->diagnostics->n_errors > 0
                                                ? IMM_FAILURE_MODEL
                                                : IMM_FAILURE_CANCELLED);
}
