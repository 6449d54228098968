/* Gestures must leave a random argument to be drawn at each read. */
#include "edit/coupled/diagram-edits.h"
#include "edit/names.h"
#include "support/programs.h"

#include <string.h>

static const char model[] = "use std\n"
                            "coupled Desk(t: random real) { component s = Station(2 * t) }\n"
                            "coupled Top(g: random real = 1) {\n"
                            "  component source = Source(g)\n"
                            "  component desk = Desk(1 + exponential(3))\n"
                            "}\n";

static void
assert_result (ImmPatch *patch, const char *expected)
{
  g_autofree char *text = imm_patch_apply (patch);

  if (strstr (text, expected) == NULL)
    g_error ("No “%s” in:\n%s", expected, text);
  imm_patch_free (patch);
}

static void
test_group_and_ungroup (void)
{
  g_autoptr (ImmProgram) program = test_program_new (model);
  g_auto (ImmEdit) edit = { 0 };

  imm_edit_init (&edit, program, imm_program_find_model (program, NULL));
  assert_result (imm_edit_group (&edit, (const char *[]){ "source", NULL }, "Door", NULL),
                 "Door(g: random real");
  assert_result (imm_edit_ungroup (&edit, "desk", NULL), "Station(2 * (1 + exponential(3)))");
}

static void
test_varied_paths (void)
{
  g_autofree char *text = g_strconcat (model,
                                       "experiment \"e\" for Top() {\n"
                                       "  vary desk.t in [1, uniform(1, 2)]\n"
                                       "  measure n = len(desk.s.out)\n"
                                       "}\n",
                                       NULL);
  g_autoptr (ImmProgram) program = test_program_new (text);
  const ImmModel *top = imm_program_find_model (program, NULL);
  const ImmModel *desk = imm_program_find_model (program, "Desk");
  g_auto (ImmEdit) edit = { 0 };

  assert_result (imm_edit_rename (program, top->coupled.components[1].node, "till", NULL),
                 "vary till.t in [1, uniform(1, 2)]\n  measure n = len(till.s.out)");
  assert_result (imm_edit_rename (program, desk->parameters[0].node, "time", NULL),
                 "vary desk.time in");
  imm_edit_init (&edit, program, top);
  assert_result (imm_edit_group (&edit, (const char *[]){ "desk", NULL }, "Hall", NULL),
                 "vary hall.desk.t in [1, uniform(1, 2)]\n  measure n = len(hall.desk.s.out)");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/random-arguments/group-and-ungroup", test_group_and_ungroup);
  g_test_add_func ("/random-arguments/varied-paths", test_varied_paths);
  return g_test_run ();
}
