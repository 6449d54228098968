#include "app/panels/experiments/result-table.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/helpers.h"

#define IMM_TYPE_RESULT_ROW (imm_result_row_get_type ())
G_DECLARE_FINAL_TYPE (ImmResultRow, imm_result_row, IMM, RESULT_ROW, GObject)

struct _ImmResultRow {
  GObject parent_instance;
  guint run;
};

G_DEFINE_FINAL_TYPE (ImmResultRow, imm_result_row, G_TYPE_OBJECT)

static void
imm_result_row_class_init (ImmResultRowClass *class)
{
}

static void
imm_result_row_init (ImmResultRow *self)
{
}

typedef enum {
  COLUMN_FACTOR,
  COLUMN_SEED,
  COLUMN_VALUE,
  COLUMN_MEAN,
  COLUMN_RUNS,
  COLUMN_RUN_TROUBLE,
  COLUMN_DESIGN_TROUBLE,
} ColumnKind;

typedef struct {
  ImmSweepResults *results;
  ColumnKind kind;
  guint index; /* of the factor or the measure */
} Column;

static guint
get_design (const Column *column, guint run)
{
  return run / column->results->sweep->control.replications;
}

static const ImmSummary *
get_summary (const Column *column, guint run)
{
  return &column->results->summaries[(gsize) get_design (column, run) *
                                         column->results->sweep->control.n_measures +
                                     column->index];
}

/* What the column is sorted by. */
static double
get_number (const Column *column, guint run)
{
  const ImmSweep *sweep = column->results->sweep;
  const ImmDesign *design = sweep->designs->pdata[get_design (column, run)];
  const ImmFactor *factor;
  guint level;

  switch (column->kind) {
  case COLUMN_FACTOR:
    factor = sweep->factors->pdata[column->index];
    level = g_array_index (design->levels, guint, column->index);
    return factor->numbers ? g_array_index (factor->numbers, double, level) : level;
  case COLUMN_SEED:
    return run % sweep->control.replications;
  case COLUMN_VALUE:
    return sweep->outcomes[run] == IMM_OUTCOME_MEASURED
               ? sweep->values[(gsize) run * sweep->control.n_measures + column->index]
               : NAN;
  case COLUMN_MEAN:
    return imm_summary_get_mean (get_summary (column, run));
  case COLUMN_RUNS:
    return imm_sweep_count_replications (sweep, get_design (column, run));
  default:
    return sweep->errors[run] != NULL;
  }
}

static char *
format_measure (double value, double margin)
{
  char first[G_ASCII_DTOSTR_BUF_SIZE], second[G_ASCII_DTOSTR_BUF_SIZE];

  g_ascii_formatd (first, sizeof first,
                   fabs (value) >= 1e4 && fabs (value) < 1e12 ? "%.0f" : "%.4g", value);
  g_ascii_formatd (second, sizeof second, margin >= 100 && margin < 1e12 ? "%.0f" : "%.2g", margin);
  return margin > 0 ? g_strconcat (first, " ± ", second, NULL) : g_strdup (first);
}

/* Why a run has failed, or why its measures, or some of its design's, have no value. */
static char *
describe_trouble (const Column *column, guint run)
{
  const ImmSweep *sweep = column->results->sweep;
  GString *text = g_string_new (sweep->errors[run]);

  for (guint i = 0; !sweep->errors[run] && i < sweep->control.n_measures; i++) {
    const char *reason = imm_sweep_explain_nan (sweep, run, i);
    g_autofree char *remark =
        column->kind == COLUMN_DESIGN_TROUBLE
            ? imm_sweep_describe_nans (sweep, (int) get_design (column, run), i)
        : reason ? g_strdup_printf ("%s: %s", sweep->control.measures[i].name, reason)
                 : NULL;

    if (remark)
      g_string_append_printf (text, "%s%s", text->len > 0 ? " " : "", remark);
  }
  return g_string_free (text, FALSE);
}

static gboolean
has_trouble (const ImmSweep *sweep, guint run)
{
  gboolean has_nan = FALSE;

  for (guint i = 0; i < sweep->control.n_measures; i++)
    has_nan |= imm_sweep_explain_nan (sweep, run, i) != NULL;
  return has_nan || sweep->errors[run];
}

static char *
format_cell (const Column *column, guint run)
{
  const ImmSweep *sweep = column->results->sweep;

  switch (column->kind) {
  case COLUMN_FACTOR:
    return g_strdup (imm_sweep_get_level (sweep, get_design (column, run), column->index));
  case COLUMN_SEED:
    return g_strdup_printf ("%" G_GUINT64_FORMAT, imm_sweep_get_seed (sweep, run));
  case COLUMN_VALUE:
    return !isnan (get_number (column, run)) ? format_measure (get_number (column, run), 0)
                                             : g_strdup ("–");
  case COLUMN_MEAN:
    return get_summary (column, run)->count > 0
               ? format_measure (get_number (column, run),
                                 imm_summary_get_margin (get_summary (column, run)))
               : g_strdup ("–");
  case COLUMN_RUNS:
    return g_strdup_printf ("%.0f", get_number (column, run));
  default:
    return describe_trouble (column, run);
  }
}

/* What is missing counts as the least. */
static int
compare_rows (gconstpointer a, gconstpointer b, gpointer column)
{
  double first = get_number (column, ((const ImmResultRow *) a)->run);
  double second = get_number (column, ((const ImmResultRow *) b)->run);

  if (isnan (first) || isnan (second))
    return !isnan (first) - !isnan (second);
  return (first > second) - (first < second);
}

static void
set_up_cell (GtkListItemFactory *factory, GtkListItem *item, const Column *column)
{
  gtk_list_item_set_child (
      item, GTK_WIDGET (
                imm_text_label_new ("", column->kind >= COLUMN_RUN_TROUBLE ? "error" : "numeric")));
}

static void
bind_cell (GtkListItemFactory *factory, GtkListItem *item, const Column *column)
{
  g_autofree char *text = format_cell (column, IMM_RESULT_ROW (gtk_list_item_get_item (item))->run);

  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (item)), text);
}

static Column *
copy_column (Column column)
{
  imm_sweep_results_ref (column.results);
  return g_memdup2 (&column, sizeof column);
}

static void
free_column (Column *column)
{
  imm_sweep_results_unref (column->results);
  g_free (column);
}

static void
add_column (GtkColumnView *table, const char *title, Column about)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkColumnViewColumn) column = NULL;
  g_autoptr (GtkSorter) sorter = GTK_SORTER (
      gtk_custom_sorter_new (compare_rows, copy_column (about), (GDestroyNotify) free_column));
  Column *kept = copy_column (about);

  g_object_set_data_full (G_OBJECT (factory), "column", kept, (GDestroyNotify) free_column);
  g_signal_connect (factory, "setup", G_CALLBACK (set_up_cell), kept);
  g_signal_connect (factory, "bind", G_CALLBACK (bind_cell), kept);
  column = gtk_column_view_column_new (title, factory);
  g_object_set (column, "sorter", sorter, "expand", TRUE, NULL);
  gtk_column_view_append_column (table, column);
}

static GListModel *
make_rows (const ImmSweep *sweep, gboolean has_runs, gboolean *has_errors)
{
  g_autoptr (GPtrArray) rows = g_ptr_array_new_with_free_func (g_object_unref);
  GListStore *store = g_list_store_new (IMM_TYPE_RESULT_ROW);
  guint stride = has_runs ? 1 : sweep->control.replications;

  for (guint first = 0; first < sweep->n_runs; first += stride) {
    ImmResultRow *row;

    if (sweep->outcomes[first] == IMM_OUTCOME_SKIPPED)
      continue;
    row = g_object_new (IMM_TYPE_RESULT_ROW, NULL);
    row->run = first;
    for (guint run = first + stride; run-- > first;)
      row->run = sweep->errors[run] || (has_trouble (sweep, run) && !sweep->errors[row->run])
                     ? run
                     : row->run;
    *has_errors |= has_trouble (sweep, row->run);
    g_ptr_array_add (rows, row);
  }
  g_list_store_splice (store, 0, 0, rows->pdata, rows->len);
  return G_LIST_MODEL (store);
}

GtkColumnView *
imm_result_table_new (ImmSweepResults *results, gboolean has_runs)
{
  const ImmSweep *sweep = results->sweep;
  GtkColumnView *table = g_object_new (GTK_TYPE_COLUMN_VIEW, "reorderable", FALSE, NULL);
  gboolean has_errors = FALSE;
  GtkSortListModel *sorted = gtk_sort_list_model_new (
      make_rows (sweep, has_runs, &has_errors), g_object_ref (gtk_column_view_get_sorter (table)));
  g_autoptr (GtkSingleSelection) selection = gtk_single_selection_new (G_LIST_MODEL (sorted));

  gtk_sort_list_model_set_incremental (sorted, sweep->n_runs > 10000);
  for (guint i = 0; i < sweep->factors->len; i++)
    if (imm_sweep_varies (sweep, i))
      add_column (table, ((const ImmFactor *) sweep->factors->pdata[i])->name,
                  (Column){ results, COLUMN_FACTOR, i });
  for (guint i = 0; i < sweep->control.n_measures; i++)
    add_column (table, sweep->control.measures[i].name,
                (Column){ results, has_runs ? COLUMN_VALUE : COLUMN_MEAN, i });
  add_column (table, has_runs ? _ ("Seed") : _ ("Runs"),
              (Column){ results, has_runs ? COLUMN_SEED : COLUMN_RUNS, 0 });
  if (has_errors)
    add_column (table, _ ("Why a Value Is Missing"),
                (Column){ results, has_runs ? COLUMN_RUN_TROUBLE : COLUMN_DESIGN_TROUBLE, 0 });
  gtk_column_view_set_model (table, GTK_SELECTION_MODEL (selection));
  gtk_widget_add_css_class (GTK_WIDGET (table), "data-table");
  imm_widget_set_label (GTK_WIDGET (table), _ ("Table of the Results"));
  return table;
}

guint
imm_result_table_get_selected_run (GtkColumnView *table)
{
  const ImmResultRow *row = gtk_single_selection_get_selected_item (
      GTK_SINGLE_SELECTION (gtk_column_view_get_model (table)));

  return row ? row->run : 0;
}
