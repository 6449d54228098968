/* A .devs file, through checking and a short run. */
#include "fuzzing.h"

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  static const ImmCellForm forms[] = { IMM_CELL_FORM_FAST, IMM_CELL_FORM_MODULAR };
  g_autofree char *path = fuzz_write_file ("model.devs", data, size);
  g_autoptr (ImmSource) source = imm_source_read (path, NULL);
  ImmRunOptions options = IMM_RUN_OPTIONS_INIT;

  /* The length picks the options, so that every input is a file that the program itself takes. */
  options.form = forms[size % G_N_ELEMENTS (forms)];
  if (size % 5 == 0)
    options.formalism = IMM_FORMALISM_CLASSIC;
  if (source)
    fuzz_check_and_run (source, options, NULL);
  return 0;
}
