#include "support/programs.h"

ImmProgram *
test_program_new (const char *text)
{
  g_autoptr (ImmSource) source = imm_source_new ("test.devs", text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmProgram *program = imm_program_new (source, diagnostics);

  if (diagnostics->n_errors > 0)
    g_error ("%s\nin:\n%s", imm_diagnostics_format (diagnostics), text);
  return program;
}

char *
test_program_messages (const char *text)
{
  g_autoptr (ImmSource) source = imm_source_new ("test.devs", text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

  imm_program_unref (imm_program_new (source, diagnostics));
  return imm_diagnostics_format (diagnostics);
}
