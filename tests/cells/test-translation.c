#include "cells/translation.h"
#include "support/programs.h"

static const char *const source = "space Pond {\n"
                                  "  size 4, 3\n"
                                  "  neighbors von_neumann\n"
                                  "  step 1\n"
                                  "  var u: real\n"
                                  "  state age: int\n"
                                  "  flow f: real\n"
                                  "  init { u = 1 }\n"
                                  "  rule {\n"
                                  "    let step = nb[N].u + nb[-1, 0].u  # u\n"
                                  "    for d in dirs { f[d] = nb[d].u - step }\n"
                                  "    f[E] = u\n"
                                  "    u += sum(nb.u) + nb[S].f\n"
                                  "  }\n"
                                  "}\n";

static void
test_rule (void)
{
  g_autoptr (ImmProgram) program = test_program_new (source);
  const ImmModel *model = imm_program_find_model (program, NULL);
  g_auto (ImmTranslatedRule) modular = imm_translate_rule (program, model, IMM_CELL_FORM_MODULAR);
  g_auto (ImmTranslatedRule) fast = imm_translate_rule (program, model, IMM_CELL_FORM_FAST);
  const ImmTranslatedPart *first = (const ImmTranslatedPart *) modular.parts->data;

  g_assert_cmpstr (modular.text->str, ==,
                   "rule {\n"
                   "  let step = u_from_N + u_from_W  # u\n"
                   "  for d in dirs { f_to_‹d› = u_from_‹d› - step }\n"
                   "  f_to_E = u\n"
                   "  u += sum(u_from_*) + f_from_S\n"
                   "}");
  g_assert_cmpuint (modular.parts->len, ==, 7);
  g_assert_cmpmem (modular.text->str + first->start, first->end - first->start, "u_from_N", 8);
  g_assert_cmpstr (fast.text->str, ==,
                   "rule {\n"
                   "  let step = u[x, y - 1] + u[x - 1, y]  # u\n"
                   "  for d in dirs { f_to_‹d›[x, y] = u[x + dx(d), y + dy(d)] - step }\n"
                   "  f_to_E[x, y] = u[x, y]\n"
                   "  u[x, y] += sum(u[x + dx(*), y + dy(*)]) + f_from_S[x, y]\n"
                   "}");
}

static void
test_ports (void)
{
  static const char *const outputs[] = { "u", "f_to_N", "f_to_E", "f_to_S", "f_to_W" };
  g_autoptr (ImmProgram) program = test_program_new (source);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmCellSpace) space =
      imm_cell_space_new (program, imm_program_find_model (program, NULL), NULL, 0,
                          &(ImmCellOptions){ .form = IMM_CELL_FORM_MODULAR }, NULL, diagnostics);
  const ImmCellParts *parts = imm_cell_space_get_parts (space);

  g_assert_cmpuint (parts->n_outputs, ==, G_N_ELEMENTS (outputs));
  for (guint i = 0; i < parts->n_outputs; i++)
    g_assert_cmpstr (parts->outputs[i].name, ==, outputs[i]);
  g_assert_cmpuint (parts->n_inputs, ==, 8);
  g_assert_cmpstr (parts->inputs[1].name, ==, "u_from_E");
  g_assert_cmpstr (parts->inputs[7].name, ==, "f_from_W");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/translation/rule", test_rule);
  g_test_add_func ("/translation/ports", test_ports);
  return g_test_run ();
}
