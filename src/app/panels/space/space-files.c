#include "app/panels/space/space-files.h"

#include <glib/gi18n.h>

#include "app/widgets/file-chooser.h"
#include "app/widgets/helpers.h"
#include "app/workbench/workbench.h"
#include "base/output-file.h"
#include "debugger/run-setup.h"
#include "draw/lattice/export.h"
#include "draw/lattice/figure.h"
#include "edit/space/painting.h"

/* NULL if the lattice has gone while the user was choosing a file. */
static ImmShownSpace *
find_shown_space (GtkWidget *canvas)
{
  ImmShownSpace *shown_space = imm_space_canvas_get_shown_space (IMM_SPACE_CANVAS (canvas));

  return imm_shown_space_get_lattice (shown_space) ? shown_space : NULL;
}

static void
choose_export (ImmSpaceCanvas *canvas, const char *title, const char *suffix,
               const ImmFileKind *kinds, ImmFileChosen chosen)
{
  ImmShownSpace *shown_space = imm_space_canvas_get_shown_space (canvas);
  g_autofree char *name =
      g_strdup_printf ("%s-%s.%s", imm_shown_space_get_model (shown_space)->name,
                       imm_shown_space_get_layer_name (shown_space), suffix);

  imm_choose_file_to_save (GTK_WIDGET (canvas), title, name, kinds, chosen);
}

static void
announce (ImmWorkbench *workbench, const char *path, const GError *error)
{
  g_autofree char *name = g_filename_display_basename (path);

  if (error)
    imm_show_message (imm_shell_get_window (workbench->shell), _ ("Could Not Export"),
                      error->message);
  else
    imm_shell_toast (workbench->shell, _ ("Exported “%s”"), name);
}

/* Loading */

typedef struct {
  ImmShownSpace *shown_space;
  ImmLattice *lattice; /* tells the layer and the size */
  char *path;
  ImmGrid *grid;
  char *warnings; /* NULL if there are none */
} Loading;

static void
free_loading (gpointer data)
{
  Loading *loading = data;

  g_clear_pointer (&loading->grid, imm_grid_free);
  imm_lattice_unref (loading->lattice);
  g_free (loading->path);
  g_free (loading->warnings);
  g_free (loading);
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

static gboolean
read_grid (ImmJob *job, gpointer data, GError **error)
{
  Loading *loading = data;
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autofree char *problem = NULL;

  loading->grid = imm_grid_read (loading->path, loading->lattice->layer.type,
                                 loading->lattice->size, (ImmSpan){ 0 }, diagnostics);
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

static void
use_grid (gpointer owner, gpointer data, const GError *failure)
{
  ImmWorkbench *workbench = owner;
  Loading *loading = data;
  g_autofree char *layer_name = imm_layer_get_name (&loading->lattice->layer);
  g_autofree char *name = name_from_model (workbench, loading->path);
  const ImmProgram *program;
  const ImmModel *model =
      failure ? NULL : imm_shown_space_begin_edit (loading->shown_space, &program);
  int variable = model ? imm_model_find_variable (model, layer_name) : -1;
  GError *error = NULL;

  if (variable < 0)
    return;
  imm_shown_space_apply (
      loading->shown_space,
      name ? imm_edit_load_grid (program, model, variable, name, &error)
           : imm_edit_embed_grid (program, model, variable, loading->grid, &error),
      &error);
  if (loading->warnings)
    imm_show_message (imm_shell_get_window (workbench->shell), _ ("Check How the Grid Was Read"),
                      loading->warnings);
}

static void
on_grid_chosen (GtkWidget *owner, const char *path)
{
  ImmShownSpace *shown_space = find_shown_space (owner);
  Loading *loading;

  if (!shown_space)
    return;
  loading = g_new (Loading, 1);
  *loading = (Loading){ .shown_space = shown_space,
                        .lattice = imm_lattice_ref (imm_shown_space_get_lattice (shown_space)),
                        .path = g_strdup (path) };
  ImmWorkbench *workbench = imm_shown_space_get_workbench (shown_space);
  imm_shell_run_job (workbench->shell, _ ("Loading the Grid"), read_grid, use_grid, workbench,
                     loading, free_loading);
}

void
imm_space_load_grid (ImmSpaceCanvas *canvas)
{
  static const ImmFileKind kinds[] = { { N_ ("Tables, ESRI grids, pictures and patterns"),
                                         "csv tsv txt asc png rle cells" },
                                       { NULL, NULL } };
  g_autofree char *title =
      g_strdup_printf (_ ("Load a Grid into “%s”"),
                       imm_shown_space_get_layer_name (imm_space_canvas_get_shown_space (canvas)));

  imm_choose_file_to_open (GTK_WIDGET (canvas), title, kinds, on_grid_chosen);
}

/* A picture */

static void
on_picture_chosen (GtkWidget *owner, const char *path)
{
  ImmShownSpace *shown_space = find_shown_space (owner);
  ImmTheme paper = imm_theme_make (IMM_THEME_PRINT, 1);
  g_autoptr (GError) error = NULL;

  if (!shown_space)
    return;
  imm_lattice_write_figure (imm_shown_space_get_lattice (shown_space), &paper, path, &error);
  announce (imm_shown_space_get_workbench (shown_space), path, error);
}

void
imm_space_export_picture (ImmSpaceCanvas *canvas)
{
  static const ImmFileKind kinds[] = { { N_ ("PNG picture"), "png" },
                                       { N_ ("SVG picture"), "svg" },
                                       { N_ ("PDF document"), "pdf" },
                                       { NULL, NULL } };

  choose_export (canvas, _ ("Export Lattice"), "png", kinds, on_picture_chosen);
}

/* Values and animations come from a second run, which leaves the one on show alone. */

typedef struct {
  ImmRunSetup *setup;
  ImmFrame *frame; /* the moment on show, and the inputs that led there */
  char *space;
  char *layer;
  ImmShot shot;
  char *path;
  gboolean is_animation;
  ImmJob *job;
} Rerun;

static void
free_rerun (gpointer data)
{
  Rerun *rerun = data;

  imm_run_setup_free (rerun->setup);
  imm_frame_unref (rerun->frame);
  g_free (rerun->space);
  g_free (rerun->layer);
  g_free (rerun->path);
  g_free (rerun);
}

static void
report_progress (ImmRun *run, gpointer data)
{
  Rerun *rerun = data;
  ImmTime now = imm_simulator_get_moment (imm_run_get_simulator (run)).time;

  if (rerun->frame->now > 0)
    imm_job_set_progress (rerun->job, (double) now / (double) rerun->frame->now);
}

static gboolean
write_values (const Rerun *rerun, ImmRun *run, GError **error)
{
  const ImmInstance *space = imm_run_find_space (run, rerun->space);
  ImmLayer layer;

  if (rerun->frame->cycle > 0)
    imm_run_advance (run, rerun->frame->now, rerun->frame->cycle);
  if (g_cancellable_set_error_if_cancelled (imm_job_get_cancellable (rerun->job), error))
    return FALSE;
  imm_layer_find (space->model, rerun->layer, &layer);
  return imm_layer_write_values (&layer, imm_run_get_space (run, space), rerun->path, error);
}

static gboolean
run_again (ImmJob *job, gpointer data, GError **error)
{
  Rerun *rerun = data;
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmRun) run =
      imm_run_setup_start (rerun->setup, imm_job_get_cancelled (job), diagnostics);
  ImmTheme paper = imm_theme_make (IMM_THEME_PRINT, 1);
  ImmLatticeExport film = { rerun->space, rerun->layer, &rerun->shot,
                            rerun->frame->now > 0 ? rerun->frame->now : IMM_TIME_NEVER, &paper };

  if (!run) {
    if (!g_cancellable_set_error_if_cancelled (imm_job_get_cancellable (job), error))
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED,
                           imm_diagnostics_first_error (diagnostics)->message);
    return FALSE;
  }
  rerun->job = job;
  imm_frame_carry_over (rerun->frame, run);
  imm_run_set_progress (run, report_progress, rerun);
  return rerun->is_animation ? imm_lattice_export (run, &film, rerun->path, error)
                             : write_values (rerun, run, error);
}

static void
finish_rerun (gpointer owner, gpointer data, const GError *error)
{
  ImmWorkbench *workbench = owner;
  if (!error)
    announce (workbench, ((Rerun *) data)->path, NULL);
}

static void
start_rerun (GtkWidget *owner, const char *path, gboolean is_animation)
{
  ImmShownSpace *shown_space = find_shown_space (owner);
  ImmWorkbench *workbench;
  Rerun *rerun;

  if (!shown_space)
    return;
  workbench = imm_shown_space_get_workbench (shown_space);
  rerun = g_new (Rerun, 1);
  *rerun = (Rerun){
    .setup = imm_run_setup_new (imm_tree_get_program (imm_runner_get_tree (workbench->runner)),
                                imm_runner_get_options (workbench->runner)),
    .frame = imm_frame_ref (imm_runner_get_frame (workbench->runner)),
    .space = g_strdup (imm_shown_space_get_path (shown_space)),
    .layer = g_strdup (imm_shown_space_get_layer_name (shown_space)),
    .shot = imm_shown_space_get_shot (shown_space),
    .path = g_strdup (path),
    .is_animation = is_animation,
  };
  rerun->shot.region = (ImmCellBox){ 0 };
  imm_shell_run_job (workbench->shell, _ ("Exporting"), run_again, finish_rerun, workbench, rerun,
                     free_rerun);
}

static void
on_values_chosen (GtkWidget *owner, const char *path)
{
  start_rerun (owner, path, FALSE);
}

static void
on_animation_chosen (GtkWidget *owner, const char *path)
{
  start_rerun (owner, path, TRUE);
}

void
imm_space_export_values (ImmSpaceCanvas *canvas)
{
  static const ImmFileKind kinds[] = { { N_ ("CSV table"), "csv" },
                                       { N_ ("ESRI grid, for maps"), "asc" },
                                       { N_ ("Golly pattern"), "rle" },
                                       { NULL, NULL } };

  choose_export (canvas, _ ("Export Cell Values"), "csv", kinds, on_values_chosen);
}

void
imm_space_export_animation (ImmSpaceCanvas *canvas)
{
  static const ImmFileKind kinds[] = { { N_ ("Animated GIF"), "gif" }, { NULL, NULL } };

  choose_export (canvas, _ ("Export Animation"), "gif", kinds, on_animation_chosen);
}
