#include "app/panels/space/space-files.h"

#include <glib/gi18n.h>

#include "app/panels/space/grid-dialog.h"
#include "app/workbench/exporting.h"
#include "base/output-file.h"
#include "draw/lattice/export.h"
#include "draw/lattice/figure.h"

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
on_grid_chosen (GtkWidget *owner, const char *path)
{
  ImmShownSpace *shown_space = find_shown_space (owner);

  if (shown_space)
    imm_grid_dialog_load (shown_space, path);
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
  imm_report_export (imm_shown_space_get_workbench (shown_space), path, error);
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
  ImmFrame *frame; /* the moment on show */
  char *space;
  char *layer;
  ImmShot shot;
  ImmJob *job;
} Request;

static void
free_request (gpointer data)
{
  Request *request = data;

  imm_frame_unref (request->frame);
  g_free (request->space);
  g_free (request->layer);
  g_free (request);
}

static void
report_progress (ImmRun *run, gpointer data)
{
  Request *request = data;
  ImmTime now = imm_simulator_get_moment (imm_run_get_simulator (run)).time;

  if (request->frame->now > 0)
    imm_job_set_progress (request->job, (double) now / (double) request->frame->now);
}

static gboolean
write_values (ImmRun *taken, ImmJob *job, const char *path, gpointer data, GError **error)
{
  g_autoptr (ImmRun) run = taken;
  Request *request = data;
  const ImmInstance *space = imm_run_find_space (run, request->space);
  ImmLayer layer;

  request->job = job;
  imm_run_set_progress (run, report_progress, request);
  if (request->frame->cycle > 0)
    imm_run_advance (run, request->frame->now, request->frame->cycle);
  if (g_cancellable_set_error_if_cancelled (imm_job_get_cancellable (job), error))
    return FALSE;
  imm_layer_find (space->model, request->layer, &layer);
  return imm_layer_write_values (&layer, imm_run_get_space (run, space), path, error);
}

static gboolean
write_animation (ImmRun *taken, ImmJob *job, const char *path, gpointer data, GError **error)
{
  g_autoptr (ImmRun) run = taken;
  Request *request = data;
  ImmTheme paper = imm_theme_make (IMM_THEME_PRINT, 1);
  ImmLatticeExport film = { request->space, request->layer, &request->shot,
                            request->frame->now > 0 ? request->frame->now : IMM_TIME_NEVER,
                            &paper };

  request->job = job;
  imm_run_set_progress (run, report_progress, request);
  return imm_lattice_export (run, &film, path, error);
}

static void
start_rerun (GtkWidget *owner, const char *path, ImmWriteFromRun write)
{
  ImmShownSpace *shown_space = find_shown_space (owner);
  ImmWorkbench *workbench;
  Request *request;

  if (!shown_space)
    return;
  workbench = imm_shown_space_get_workbench (shown_space);
  request = g_new (Request, 1);
  *request = (Request){
    .frame = imm_frame_ref (imm_runner_get_frame (workbench->runner)),
    .space = g_strdup (imm_shown_space_get_path (shown_space)),
    .layer = g_strdup (imm_shown_space_get_layer_name (shown_space)),
    .shot = imm_shown_space_get_shot (shown_space),
  };
  request->shot.region = (ImmCellBox){ 0 };
  imm_export_from_rerun (workbench, path, write, request, free_request);
}

static void
on_values_chosen (GtkWidget *owner, const char *path)
{
  start_rerun (owner, path, write_values);
}

static void
on_animation_chosen (GtkWidget *owner, const char *path)
{
  start_rerun (owner, path, write_animation);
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
