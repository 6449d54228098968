/* imminent-cli import: prints a CD++ model or a Golly pattern as .devs text. */
#include <glib/gi18n.h>
#include <stdio.h>

#include "cli/cli.h"
#include "edit/space/golly-import.h"
#include "formats/cdpp/import.h"

extern const ImmCommand imm_import_command;

static ImmExit
import (int argc, char **argv)
{
  g_auto (ImmCliArguments) arguments = { 0 };
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSource) translation = NULL;

  if (!imm_cli_parse (&arguments, &imm_import_command, 0, NULL, argc, argv))
    return IMM_EXIT_USAGE;
  translation = (imm_golly_is_pattern_path (arguments.files[0])
                     ? imm_golly_import
                     : imm_cdpp_import) (arguments.files[0], diagnostics);
  imm_cli_print_diagnostics (diagnostics);
  if (!translation)
    return IMM_EXIT_FAILURE;
  imm_cli_print (translation->text);
  return IMM_EXIT_SUCCESS;
}

const ImmCommand imm_import_command = {
  .name = "import",
  .operands = N_ ("FILE"),
  .summary = N_ ("Print a CD++ model or a Golly pattern as .devs text"),
  .run = import,
};
