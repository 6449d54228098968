#include "app/panels/marking/marks-table.h"

#include <glib/gi18n.h>

#include "app/panels/marking/failure-window.h"
#include "app/widgets/helpers.h"
#include "study/testing/reports.h"

/* In characters: the checks' headings share a width, down to a least one each. */
#define ALL_HEADINGS_WIDTH 72
#define LEAST_HEADING_WIDTH 14
#define HEADING_LINES 3
#define COLUMN_KEY "imm-column"

/* It belongs to its GtkColumnViewColumn. */
typedef struct {
  ImmWorkbench *workbench;
  guint check;
  char *title;
  guint n_passed;
} CheckColumn;

static void
set_up_text (GtkListItemFactory *factory, GtkListItem *item)
{
  GtkLabel *label = imm_text_label_new ("", "numeric");

  g_object_set (label, "single-line-mode", TRUE, NULL);
  gtk_list_item_set_child (item, GTK_WIDGET (label));
}

static void
bind_student (GtkListItemFactory *factory, GtkListItem *item)
{
  const ImmSubmission *submission = IMM_MARKED (gtk_list_item_get_item (item))->submission;

  g_object_set (gtk_list_item_get_child (item), "label", submission->student, "tooltip-text",
                submission->name, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "width-chars", 18,
                "max-width-chars", 28, NULL);
}

static void
bind_total (GtkListItemFactory *factory, GtkListItem *item)
{
  const GPtrArray *results = IMM_MARKED (gtk_list_item_get_item (item))->results;
  g_autofree char *total =
      g_strdup_printf (_ ("%u of %u"), imm_test_count_passed (results), results->len);

  gtk_label_set_text (GTK_LABEL (gtk_list_item_get_child (item)), total);
}

static void
on_mark_clicked (GtkListItem *item, GtkButton *button)
{
  const CheckColumn *column = g_object_get_data (G_OBJECT (button), COLUMN_KEY);
  ImmMarked *marked = gtk_list_item_get_item (item);

  gtk_widget_activate_action (GTK_WIDGET (button), "list.select-item", "(ubb)",
                              gtk_list_item_get_position (item), FALSE, FALSE);
  if (imm_marked_get_failure (marked, column->check))
    imm_failure_open (column->workbench, marked, column->check);
}

/* The keyboard goes from row to row, and finds the same failures in the list beside the table. */
static void
set_up_mark (GtkListItemFactory *factory, GtkListItem *item, CheckColumn *column)
{
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "has-frame", FALSE, "can-focus", FALSE,
                                    "halign", GTK_ALIGN_START, NULL);

  g_object_set_data (G_OBJECT (button), COLUMN_KEY, column);
  g_signal_connect_object (button, "clicked", G_CALLBACK (on_mark_clicked), item,
                           G_CONNECT_SWAPPED);
  gtk_list_item_set_child (item, button);
}

static void
bind_mark (GtkListItemFactory *factory, GtkListItem *item, const CheckColumn *column)
{
  const ImmMarked *marked = gtk_list_item_get_item (item);
  const ImmTestResult *result = marked->results->pdata[column->check];
  const ImmTestFailure *failure = imm_marked_get_failure (marked, column->check);
  GtkWidget *button = gtk_list_item_get_child (item);
  g_autofree char *label = g_strdup_printf (failure ? _ ("%s failed “%s”") : _ ("%s passed “%s”"),
                                            marked->submission->student, result->name);

  g_object_set (button, "icon-name", failure ? "dialog-error-symbolic" : "object-select-symbolic",
                "tooltip-text", failure ? failure->message : NULL, "can-target", failure != NULL,
                NULL);
  gtk_widget_set_css_classes (button,
                              (const char *[]){ "flat", failure ? "error" : "success", NULL });
  imm_widget_set_label (button, label);
}

static int
compare_students (gconstpointer a, gconstpointer b, gpointer data)
{
  return g_utf8_collate (((const ImmMarked *) a)->submission->student,
                         ((const ImmMarked *) b)->submission->student);
}

static int
compare_totals (gconstpointer a, gconstpointer b, gpointer data)
{
  return (int) imm_test_count_passed (((const ImmMarked *) a)->results) -
         (int) imm_test_count_passed (((const ImmMarked *) b)->results);
}

static int
compare_marks (gconstpointer a, gconstpointer b, gpointer data)
{
  const CheckColumn *column = data;

  return !imm_marked_get_failure (a, column->check) - !imm_marked_get_failure (b, column->check);
}

/* The result is borrowed. */
static GtkColumnViewColumn *
add_column (GtkColumnView *table, const char *title, GCallback set_up, GCallback bind,
            GCompareDataFunc compare, CheckColumn *data)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
  g_autoptr (GtkSorter) sorter = GTK_SORTER (gtk_custom_sorter_new (compare, data, NULL));
  g_autoptr (GtkColumnViewColumn) column = NULL;

  g_signal_connect (factory, "setup", set_up, data);
  g_signal_connect (factory, "bind", bind, data);
  column = gtk_column_view_column_new (title, factory);
  g_object_set (column, "sorter", sorter, "expand", data != NULL, NULL);
  gtk_column_view_append_column (table, column);
  return column;
}

/* A column's heading cannot wrap by itself. */
static char *
wrap_heading (const char *title, guint n_headings)
{
  const long room = MAX (LEAST_HEADING_WIDTH, ALL_HEADINGS_WIDTH / n_headings);
  g_auto (GStrv) words = g_strsplit_set (title, " \n\r\t", -1);
  GString *out = g_string_new (NULL);
  long width = 0;

  for (guint i = 0, n_lines = 1; words[i]; i++) {
    long length = MIN (g_utf8_strlen (words[i], -1), 2 * room);
    gboolean breaks = width > 0 && width + 1 + length > room;

    if (breaks && n_lines++ == HEADING_LINES)
      return g_string_free (g_string_append (out, "…"), FALSE);
    g_string_append (out, breaks ? "\n" : width > 0 ? " " : "");
    g_string_append_len (out, words[i], g_utf8_offset_to_pointer (words[i], length) - words[i]);
    width = breaks || width == 0 ? length : width + 1 + length;
  }
  return g_string_free (out, FALSE);
}

static void
count_passes (GtkColumnViewColumn *view, guint position, guint n_removed, guint n_added,
              GListModel *rows)
{
  CheckColumn *column = g_object_get_data (G_OBJECT (view), COLUMN_KEY);
  g_autofree char *title = NULL;

  for (guint i = position; i < position + n_added; i++) {
    g_autoptr (ImmMarked) marked = g_list_model_get_item (rows, i);

    column->n_passed += !imm_marked_get_failure (marked, column->check);
  }
  /* Translators: a check's title, and how many students passed it. */
  title = g_strdup_printf (ngettext ("%s\n(%u passed)", "%s\n(%u passed)", column->n_passed),
                           column->title, column->n_passed);
  gtk_column_view_column_set_title (view, title);
}

static void
free_column (CheckColumn *column)
{
  g_free (column->title);
  g_free (column);
}

GtkColumnView *
imm_marks_table_new (ImmWorkbench *workbench, const ImmMarkScheme *scheme, GListModel *rows)
{
  GtkColumnView *table =
      g_object_new (GTK_TYPE_COLUMN_VIEW, "reorderable", FALSE, "show-row-separators", TRUE, NULL);
  g_autoptr (GtkSingleSelection) selection =
      gtk_single_selection_new (G_LIST_MODEL (gtk_sort_list_model_new (
          g_object_ref (rows), g_object_ref (gtk_column_view_get_sorter (table)))));

  add_column (table, _ ("Student"), G_CALLBACK (set_up_text), G_CALLBACK (bind_student),
              compare_students, NULL);
  add_column (table, _ ("Total"), G_CALLBACK (set_up_text), G_CALLBACK (bind_total), compare_totals,
              NULL);
  for (guint i = 0; i < scheme->checks->len; i++) {
    CheckColumn *column = g_new (CheckColumn, 1);
    GtkColumnViewColumn *view;

    *column = (CheckColumn){
      workbench, i,
      wrap_heading (((const ImmNode *) scheme->checks->pdata[i])->name, scheme->checks->len), 0
    };
    view = add_column (table, column->title, G_CALLBACK (set_up_mark), G_CALLBACK (bind_mark),
                       compare_marks, column);
    g_object_set_data_full (G_OBJECT (view), COLUMN_KEY, column, (GDestroyNotify) free_column);
    g_signal_connect_object (rows, "items-changed", G_CALLBACK (count_passes), view,
                             G_CONNECT_SWAPPED);
  }
  gtk_column_view_set_model (table, GTK_SELECTION_MODEL (selection));
  gtk_widget_set_css_classes (GTK_WIDGET (table),
                              (const char *[]){ "view", "data-table", "marks", NULL });
  imm_widget_set_label (GTK_WIDGET (table), _ ("Marks"));
  return table;
}
