/* Gestures must leave a random argument to be drawn at each read. */
#include "edit/coupled/diagram-edits.h"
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

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/random-arguments/group-and-ungroup", test_group_and_ungroup);
  return g_test_run ();
}
