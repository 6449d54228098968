/* What the Export commands have in common. */
#pragma once

#include "app/widgets/file-chooser.h"
#include "app/workbench/workbench.h"

/* SVG, PDF and PNG. */
extern const ImmFileKind imm_picture_kinds[];
/* CSV. */
extern const ImmFileKind imm_table_kinds[];

/* Tells the user that a file was written, or with an error why not. */
void imm_report_export (ImmWorkbench *workbench, const char *path, const GError *error);

/* On a job's thread. It takes over the run, which has not begun. */
typedef gboolean (*ImmWriteFromRun) (ImmRun *run, ImmJob *job, const char *path, gpointer data,
                                     GError **error);
/* Writes a file from a second run, with the same inputs and changes, and so leaves the run on show
 * alone. It shows progress, and tells the user how it ended. */
void imm_export_from_rerun (ImmWorkbench *workbench, const char *path, ImmWriteFromRun write,
                            gpointer data, GDestroyNotify free_data);
