/* A CD++ model with the files that it names, through translation, checking and a short run. An
 * input is model.ma, then the other files, each after a line such as "==> cells.val <==". */
#include "formats/cdpp/import.h"
#include "fuzzing.h"

#define HEADING "\n==> "
#define HEADING_END " <==\n"
#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_-."
#define MAX_NAME 60

static void
write_part (const char *part)
{
  gsize length = strspn (part, NAME_CHARACTERS);
  g_autofree char *name = g_strndup (part, length);

  if (length > 0 && length < MAX_NAME && name[0] != '.' &&
      g_str_has_prefix (part + length, HEADING_END)) {
    const char *text = part + length + strlen (HEADING_END);

    g_free (fuzz_write_file (name, text, strlen (text)));
  }
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  g_autofree char *text = g_strndup ((const char *) data, size);
  g_auto (GStrv) parts = g_strsplit (text, HEADING, 8);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autofree char *events = fuzz_get_path ("model.ev");
  g_autofree char *path = NULL;
  g_autoptr (ImmSource) source = NULL;

  if (!parts[0])
    return 0;
  path = fuzz_write_file ("model.ma", parts[0], strlen (parts[0]));
  for (char **part = parts + 1; *part; part++)
    write_part (*part);
  source = imm_cdpp_import (path, diagnostics);
  fuzz_check_messages (diagnostics, source == NULL);
  if (source)
    fuzz_check_and_run (source, (ImmRunOptions) IMM_RUN_OPTIONS_INIT,
                        g_file_test (events, G_FILE_TEST_EXISTS) ? events : NULL);
  fuzz_remove_files ();
  return 0;
}
