#include "app/workbench/exporting.h"

#include <glib/gi18n.h>

#include "app/widgets/helpers.h"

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
