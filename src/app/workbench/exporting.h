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
