#include "app/workbench/exporting.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"
#include "debugger/run-setup.h"

const ImmFileKind imm_picture_kinds[] = {
  { N_ ("SVG picture"), "svg" },
  { N_ ("PDF document"), "pdf" },
  { N_ ("PNG picture"), "png" },
  { 0 },
};

const ImmFileKind imm_table_kinds[] = { { N_ ("CSV table"), "csv" }, { 0 } };

void
imm_report_export (ImmWorkbench *workbench, const char *path, const GError *error)
{
  g_autofree char *name = g_filename_display_basename (path);

  if (error != NULL)
    imm_show_message (imm_shell_get_window (workbench->shell), _ ("The File Was Not Written"),
                      error->message);
  else
    imm_shell_toast (workbench->shell, _ ("Saved “%s”"), name);
}

typedef struct {
  ImmRunSetup *setup;
  ImmFrame *frame; /* with the inputs and changes that led to it */
  char *path;
  ImmWriteFromRun write;
  gpointer data;
  GDestroyNotify free_data;
} Rerun;

static void
free_rerun (gpointer data)
{
  Rerun *self = data;

  imm_run_setup_free (self->setup);
  imm_frame_unref (self->frame);
  g_free (self->path);
  self->free_data (self->data);
  g_free (self);
}

static gboolean
run_again (ImmJob *job, gpointer data, GError **error)
{
  const Rerun *self = data;
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmRun *run = imm_run_setup_start (self->setup, imm_job_get_cancelled (job), diagnostics);

  if (run == NULL) {
    if (!g_cancellable_set_error_if_cancelled (imm_job_get_cancellable (job), error))
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED,
                           imm_diagnostics_first_error (diagnostics)->message);
    return FALSE;
  }
  imm_frame_carry_over (self->frame, run);
  return self->write (run, job, self->path, self->data, error);
}

static void
finish_rerun (gpointer workbench, gpointer data, const GError *error)
{
  if (error == NULL)
    imm_report_export (workbench, ((const Rerun *) data)->path, NULL);
}

void
imm_export_from_rerun (ImmWorkbench *workbench, const char *path, ImmWriteFromRun write,
                       gpointer data, GDestroyNotify free_data)
{
  Rerun *rerun = g_new (Rerun, 1);

  *rerun = (Rerun){
    .setup = imm_run_setup_new (imm_tree_get_program (imm_runner_get_tree (workbench->runner)),
                                imm_runner_get_options (workbench->runner)),
    .frame = imm_frame_ref (imm_runner_get_frame (workbench->runner)),
    .path = g_strdup (path),
    .write = write,
    .data = data,
    .free_data = free_data,
  };
  imm_shell_run_job (workbench->shell, _ ("Exporting"), run_again, finish_rerun, workbench, rerun,
                     free_rerun);
}
