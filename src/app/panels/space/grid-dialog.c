#include "app/panels/space/grid-dialog.h"

#include <glib/gi18n.h>
#include <string.h>

#include "app/widgets/helpers.h"
#include "edit/space/grid-loading.h"

/* It is counted, since the job and then the dialog hold it. */
typedef struct {
  ImmShownSpace *shown_space;
  ImmLattice *lattice; /* tells the layer and the size */
  guint n_dimensions;
  char *path;
  ImmGrid *grid;
  char *warnings;       /* NULL if there are none */
  GtkCheckButton *mask; /* NULL unless the dialog has it */
} Loading;

static void
clear_loading (gpointer data)
{
  Loading *loading = data;

  g_clear_pointer (&loading->grid, imm_grid_free);
  imm_lattice_unref (loading->lattice);
  g_free (loading->path);
  g_free (loading->warnings);
}

static void
release_loading (gpointer data)
{
  g_atomic_rc_box_release_full (data, clear_loading);
}

static char *
describe_diagnostic (const ImmDiagnostic *diagnostic)
{
  ImmPosition place;

  if (!diagnostic->span.source)
    return g_strdup (diagnostic->message);
  place = imm_source_locate (diagnostic->span.source, diagnostic->span.start);
  return g_strdup_printf (_ ("Line %u, column %u: %s"), place.line, place.column,
                          diagnostic->message);
}

static char *
describe_warnings (const ImmDiagnostics *diagnostics)
{
  g_auto (GStrv) texts = g_new0 (char *, diagnostics->items->len + 1);

  for (guint i = 0; i < diagnostics->items->len; i++)
    texts[i] = describe_diagnostic (diagnostics->items->pdata[i]);
  return texts[0] ? g_strjoinv ("\n\n", texts) : NULL;
}

/* FALSE unless the file has another size, which the space could take. */
static gboolean
find_other_size (const Loading *loading, gint64 size[3])
{
  size[2] = 1;
  if (loading->n_dimensions == 3 ||
      !imm_grid_measure (loading->path, loading->lattice->layer.type, size) ||
      size[0] > imm_default_limits.cells / size[1])
    return FALSE;
  if (loading->n_dimensions == 1) {
    if (MIN (size[0], size[1]) > 1)
      return FALSE;
    size[0] *= size[1];
    size[1] = 1;
  }
  return memcmp (size, loading->lattice->size, sizeof loading->lattice->size) != 0;
}

static gboolean
read_grid (ImmJob *job, gpointer data, GError **error)
{
  Loading *loading = data;
  const ImmType *type = loading->lattice->layer.type;
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autofree char *problem = NULL;
  gint64 size[3];

  loading->grid =
      imm_grid_read (loading->path, type, loading->lattice->size, (ImmSpan){ 0 }, diagnostics);
  if (!loading->grid && find_other_size (loading, size)) {
    imm_diagnostics_free (diagnostics);
    diagnostics = imm_diagnostics_new ();
    loading->grid = imm_grid_read (loading->path, type, size, (ImmSpan){ 0 }, diagnostics);
  }
  if (loading->grid) {
    loading->warnings = describe_warnings (diagnostics);
    return TRUE;
  }
  problem = describe_diagnostic (imm_diagnostics_first_error (diagnostics));
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, problem);
  return FALSE;
}

/* NULL unless the model is saved, and may load that file. */
static char *
name_from_model (ImmWorkbench *workbench, const char *path)
{
  const char *model_path = imm_document_get_path (workbench->document);
  g_autofree char *folder_path = model_path ? g_path_get_dirname (model_path) : NULL;
  g_autoptr (GFile) folder = model_path ? g_file_new_for_path (folder_path) : NULL;
  g_autoptr (GFile) file = g_file_new_for_path (path);

  return folder && imm_grid_has_known_extension (path) && g_utf8_validate (path, -1, NULL)
             ? g_file_get_relative_path (folder, file)
             : NULL;
}

static gboolean
has_other_size (const Loading *loading)
{
  return memcmp (loading->grid->size, loading->lattice->size, sizeof loading->grid->size) != 0;
}

static void
take_grid (const Loading *loading)
{
  ImmWorkbench *workbench = imm_shown_space_get_workbench (loading->shown_space);
  g_autofree char *layer_name = imm_layer_get_name (&loading->lattice->layer);
  g_autofree char *name = name_from_model (workbench, loading->path);
  const ImmProgram *program;
  const ImmModel *model = imm_shown_space_begin_edit (loading->shown_space, &program);
  ImmGridLoading edit = { loading->grid, model ? imm_model_find_variable (model, layer_name) : -1,
                          name, .resizes = has_other_size (loading) };
  GError *error = NULL;

  if (!model || edit.variable < 0)
    return;
  edit.masks = loading->mask ? gtk_check_button_get_active (loading->mask)
                             : model->space.mask == edit.variable;
  imm_shown_space_apply (loading->shown_space, imm_edit_take_grid (program, model, &edit, &error),
                         &error);
  if (loading->warnings)
    imm_show_message (imm_shell_get_window (workbench->shell), _ ("Check How the Grid Was Read"),
                      loading->warnings);
}

static void
on_load (AdwMessageDialog *dialog, const char *response, const Loading *loading)
{
  take_grid (loading);
}

/* Only a map's gaps count: those of a table or a list leave cells as they were. */
static gint64
count_cells_without_data (const ImmGrid *grid)
{
  gint64 count = 0, n_cells = grid->size[0] * grid->size[1] * grid->size[2];

  for (gint64 i = 0; grid->place.cell_size[0] > 0 && i < n_cells; i++)
    count += !grid->given[i];
  return count;
}

static char *
spell_size (const gint64 size[3])
{
  return g_strdup_printf ("%" G_GINT64_FORMAT " × %" G_GINT64_FORMAT, size[0], size[1]);
}

static char *
describe_grid (const Loading *loading)
{
  g_autofree char *size = spell_size (loading->grid->size);
  g_autofree char *space_size = spell_size (loading->lattice->size);
  g_autofree char *cell_size = imm_value_format (
      &imm_type_real, (ImmValue){ .real = loading->grid->place.cell_size[0] }, IMM_SPELL_BARE);
  GString *text = g_string_new (NULL);

  if (has_other_size (loading))
    g_string_append_printf (text, _ ("The grid has %s cells, and the space has %s."), size,
                            space_size);
  if (loading->grid->place.cell_size[0] > 0) {
    g_string_append (text, text->len > 0 ? "\n\n" : "");
    g_string_append_printf (text, _ ("A cell is %s wide. The rule can read that as cell_size."),
                            cell_size);
  }
  return g_string_free (text, FALSE);
}

static GtkWidget *
offer_mask (Loading *loading, ImmWorkbench *workbench, gint64 n_without_data)
{
  g_autofree char *name = name_from_model (workbench, loading->path);
  g_autofree char *label =
      g_strdup_printf (ngettext ("Make the %lu cell without data an outside cell",
                                 "Make the %lu cells without data outside cells", n_without_data),
                       (gulong) n_without_data);
  const ImmLayer *layer = &loading->lattice->layer;
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 3);
  GtkLabel *note =
      imm_text_label_new (name ? _ ("Outside cells, such as the sea, take no part in the run.")
                               : _ ("For that, first save the model in the grid’s folder."),
                          "dim-label caption");

  loading->mask =
      g_object_new (GTK_TYPE_CHECK_BUTTON, "label", label, "sensitive", name != NULL, "active",
                    name && layer->model->space.mask == layer->variable, NULL);
  gtk_label_set_wrap (note, TRUE);
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (loading->mask));
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (note));
  return box;
}

static void
ask (Loading *loading, ImmWorkbench *workbench, const char *body)
{
  g_autofree char *file = g_filename_display_basename (loading->path);
  g_autofree char *heading = g_strdup_printf (_ ("Load “%s”?"), file);
  AdwMessageDialog *dialog =
      imm_message_dialog_new (imm_shell_get_window (workbench->shell), heading, body);
  gint64 n_without_data = count_cells_without_data (loading->grid);

  if (n_without_data > 0)
    adw_message_dialog_set_extra_child (dialog, offer_mask (loading, workbench, n_without_data));
  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), "load",
                                    has_other_size (loading) ? _ ("_Resize and Load") : _ ("_Load"),
                                    NULL);
  adw_message_dialog_set_response_appearance (dialog, "load", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "load");
  g_object_set_data_full (G_OBJECT (dialog), "loading", g_atomic_rc_box_acquire (loading),
                          release_loading);
  g_signal_connect (dialog, "response::load", G_CALLBACK (on_load), loading);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
on_read (gpointer workbench, gpointer loading, const GError *failure)
{
  g_autofree char *body = failure ? NULL : describe_grid (loading);

  if (body && *body)
    ask (loading, workbench, body);
  else if (body)
    take_grid (loading);
}

void
imm_grid_dialog_load (ImmShownSpace *shown_space, const char *path)
{
  ImmWorkbench *workbench = imm_shown_space_get_workbench (shown_space);
  Loading *loading = g_atomic_rc_box_new (Loading);

  *loading = (Loading){ .shown_space = shown_space,
                        .lattice = imm_lattice_ref (imm_shown_space_get_lattice (shown_space)),
                        .n_dimensions = imm_shown_space_get_model (shown_space)->space.n_dimensions,
                        .path = g_strdup (path) };
  imm_shell_run_job (workbench->shell, _ ("Loading the Grid"), read_grid, on_read, workbench,
                     loading, release_loading);
}
