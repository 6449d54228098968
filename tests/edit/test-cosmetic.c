/* Which edits leave a run as it is. */
#include "edit/cosmetic.h"
#include "support/programs.h"

#define TYPE "atomic A(k: int = 1, word: text = \"\") { inport in: int }\n"

static gboolean
is_cosmetic (const char *after)
{
  g_autoptr (ImmProgram) a = test_program_new (TYPE "coupled C { component a = A(2, \"#\") }");
  g_autofree char *text = g_strconcat (TYPE, after, NULL);
  g_autoptr (ImmProgram) b = test_program_new (text);

  g_assert_true (imm_edit_is_cosmetic (a, b) == imm_edit_is_cosmetic (b, a));
  return imm_edit_is_cosmetic (a, b);
}

static void
test_layout (void)
{
  g_assert_true (is_cosmetic ("coupled C { component a = A(2, \"#\") }\n"
                              "experiment \"e\" for C() { measure m = a.k }"));
  g_assert_true (is_cosmetic ("coupled C { component a = A(2, \"#\") @ (-10, 20) }"));
  g_assert_true (is_cosmetic ("# Why\ncoupled C {\n  component a=A(2,\"#\") # so\n}\n\n"));
  g_assert_true (is_cosmetic ("coupled C { component a = A(2, \"#\")\nface { monitor(1) } }\n"
                              "dashboard for C { plot(a.k) }"));
}

static void
test_meaning (void)
{
  g_assert_false (is_cosmetic ("coupled C { component a = A(3, \"#\") @ (0, 0) }"));
  g_assert_false (is_cosmetic ("coupled C { component a = A(2, \"# \") }"));
  g_assert_false (is_cosmetic ("coupled C { component a = A(2, \"#\") @ (0, 0); inport in }"));
  g_assert_false (is_cosmetic ("coupled C { component a = A(2, \"#\") }\ncoupled D { }"));
  g_assert_false (is_cosmetic ("dashboard for C { }\ncoupled C { component a = A(3, \"#\") }"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/cosmetic/layout", test_layout);
  g_test_add_func ("/cosmetic/meaning", test_meaning);
  return g_test_run ();
}
