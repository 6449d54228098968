/* Input events, read as CSV and as a CD++ .ev file, for ports of every kind of type. */
#include "fuzzing.h"

static const char model[] =
    "enum Light { red, green }\n"
    "record Job { id: int, size: real = 1, tags: list<text> }\n"
    "record Rush extends Job { due: real }\n"
    "atomic Sink {\n"
    "  inport tick; inport b: bool; inport i: int; inport r: real; inport t: text\n"
    "  inport light: Light; inport job: Job; inport l: list<real>; inport m: map<text, Job>\n"
    "  outport out: text\n"
    "  state seen: text\n"
    "  external {\n"
    "    seen = text(b) + text(i) + text(r) + text(t) + text(light) + text(job) + text(l)\n"
    "    seen += text(m)\n"
    "    sigma = 0\n"
    "  }\n"
    "  output { send out(seen) }\n"
    "}\n";

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  static const char *const names[] = { "events.csv", "events.ev" };
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSource) source = imm_source_new ("sink.devs", model);
  /* A program keeps each expression that it has checked, so it is made anew. */
  g_autoptr (ImmProgram) program = imm_program_new (source, diagnostics);

  fuzz_check_messages (diagnostics, FALSE);
  for (guint i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *path = fuzz_write_file (names[i], data, size);

    fuzz_run (program, (ImmRunOptions) IMM_RUN_OPTIONS_INIT, path);
  }
  return 0;
}
