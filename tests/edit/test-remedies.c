#include "edit/coupled/remedies.h"
#include "support/programs.h"

#include <string.h>

static void
assert_mended (const ImmProgram *program, const ImmRemedy *remedy, const char *expected)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmPatch) patch = imm_edit_remedy (program, remedy, &error);

  g_assert_no_error (error);

  g_autofree char *text = imm_patch_apply (patch);
  g_autoptr (ImmSource) source = imm_source_new ("mended.devs", text);
  g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
  g_autoptr (ImmProgram) mended = imm_program_new (source, problems);
  g_autoptr (GArray) copies = imm_list_copied_jobs (mended);

  if (strstr (text, expected) == NULL)
    g_error ("No “%s” in:\n%s", expected, text);
  g_assert_cmpuint (problems->items->len + copies->len, ==, 0);
}

static void
test_drawn_once (void)
{
  static const char *const cases[][2] = {
    { "FifoProcessor(exponential(12))", "Station(exponential(12))" },
    { "BalkingProcessor(uniform(1, 2), 3)", "Station(uniform(1, 2), room: 3)" },
    { "Generator(jobs: 3, period: 1 + uniform(0, 1))", "Source(jobs: 3, gap: 1 + uniform(0, 1))" },
    { "Own(randint(1, 6))", "Own(n: random int)" },
    { "LifoProcessor(exponential(12))", NULL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text = g_strdup_printf (
        "use std\natomic Own(n: int) {}\ncoupled C { if true { component c = %s } }", cases[i][0]);
    g_autoptr (ImmSource) source = imm_source_new ("once.devs", text);
    g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
    g_autoptr (ImmProgram) program = imm_program_new (source, problems);

    g_assert_cmpuint (problems->items->len, ==, 1);

    ImmRemedy remedy =
        imm_remedy_for_warning (program, ((const ImmDiagnostic *) problems->items->pdata[0])->span);
    g_assert_cmpint (remedy.kind == IMM_REMEDY_NONE, ==, cases[i][1] == NULL);
    if (cases[i][1] != NULL)
      assert_mended (program, &remedy, cases[i][1]);
  }
}

static void
test_copied_jobs (void)
{
  static const char *const cases[][2] = {
    { "couple s.out -> a.in, t.arrived, b.in",
      "  couple s.out -> dealer.in, t.arrived\n  couple dealer.out[0] -> a.in\n"
      "  couple dealer.out[1] -> b.in\n" },
    { "couple s.out -> a.in\n  couple s.out -> b.in", "Dealer(n: 2) @ (200, 50)" },
    { "couple s.out -> a.in, b.in", "b = FifoProcessor() @ (440, 100)" },
    { "couple s.out -> a.in\n  couple s.out -> p[0].in, p[1].in", "dealer.out[2] -> p[1].in" },
    { "for i in 0..3 { couple s.out -> p[i].in }", "{ couple dealer.out[i] -> p[i].in }" },
    { "couple s.out -> a.in, t.arrived", NULL },
    { "couple s.out -> a.in\n  couple s.out(j) -> b.in when j.size > 1", NULL },
    { "component r = Router()\n  component n[i in 0..2] = NamedProcessor()\n"
      "  couple r.out -> n[0].in, n[1].in",
      NULL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text = g_strdup_printf (
        "use std\ncoupled C {\n  component s = Source() @ (0, 0)\n  component t = Transducer()\n"
        "  component a = Station() @ (200, 0)\n  component b = FifoProcessor() @ (200, 100)\n"
        "  component p[i in 0..3] = Processor()\n  %s\n}\n",
        cases[i][0]);
    g_autoptr (ImmProgram) program = test_program_new (text);
    g_autoptr (GArray) copies = imm_list_copied_jobs (program);

    g_assert_cmpuint (copies->len, ==, cases[i][1] != NULL);
    if (cases[i][1] != NULL)
      assert_mended (program, &g_array_index (copies, ImmRemedy, 0), cases[i][1]);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/remedies/drawn-once", test_drawn_once);
  g_test_add_func ("/remedies/copied-jobs", test_copied_jobs);
  return g_test_run ();
}
