#include "native/native.h"
#include "support/programs.h"
#include "vm/runtime.h"

#define ASSERT_NUMBER(out, number)                                                                 \
  g_string_append_printf (out, "_Static_assert (%s == %zu, \"\");\n", #number, number)
#define ASSERT_SIZE(out, Type) ASSERT_NUMBER (out, sizeof (Type))
#define ASSERT_FIELD(out, Type, field) ASSERT_NUMBER (out, __builtin_offsetof(Type, field))

static void
assert_compiles (const ImmWriter *writer)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (ImmNativeCode) code = imm_native_code_new (writer, NULL, &error);

  g_assert_no_error (error);
  g_assert_nonnull (code);
}

static void
test_layout (void)
{
  g_autoptr (ImmProgram) program = test_program_new ("");
  g_autoptr (ImmWriter) writer = imm_writer_new (program);
  g_autoptr (GString) out = g_string_new (NULL);

  ASSERT_SIZE (out, ImmObject);
  ASSERT_SIZE (out, ImmState);
  ASSERT_SIZE (out, ImmMessage);
  ASSERT_SIZE (out, ImmCell);
  ASSERT_SIZE (out, ImmContext);
  ASSERT_SIZE (out, ImmRuntime);
  ASSERT_SIZE (out, ImmModelBehaviour);
  ASSERT_FIELD (out, ImmText, n_characters);
  ASSERT_FIELD (out, ImmRecord, fields);
  ASSERT_FIELD (out, ImmList, mask);
  ASSERT_FIELD (out, ImmList, n_ordered);
  ASSERT_FIELD (out, ImmList, n_unsettled);
  ASSERT_FIELD (out, ImmList, items);
  ASSERT_FIELD (out, ImmMap, length);
  ASSERT_FIELD (out, ImmState, random);
  ASSERT_FIELD (out, ImmCell, republished);
  ASSERT_FIELD (out, ImmLimits, recursion);
  ASSERT_FIELD (out, ImmLimits, iterations);
  ASSERT_FIELD (out, ImmContext, elapsed);
  ASSERT_FIELD (out, ImmContext, sigma_set);
  ASSERT_FIELD (out, ImmContext, outbox);
  ASSERT_FIELD (out, ImmContext, cell);
  ASSERT_FIELD (out, ImmContext, limits);
  ASSERT_FIELD (out, ImmRuntime, budget.suspect);
  ASSERT_FIELD (out, ImmRuntime, n_indexed_ports);
  imm_writer_append (writer, out->str);
  assert_compiles (writer);
}

/* Names that mean something in C, and text that would end a comment or a line. */
static void
test_hostile_text (void)
{
  g_autoptr (ImmProgram) program =
      test_program_new ("fn main(run: int, __LINE__: int, goto: int) -> int {\n"
                        "  let context = run; let t1 = goto; let __x86 = 1; let TRY = __LINE__\n"
                        "  return context + t1 + __x86 + TRY }\n"
                        "atomic imm_support(NULL: int = 1) {\n"
                        "  state __VA_ARGS__: text; state _: int\n"
                        "  init { if true { # ?\?/\n"
                        "      _ = main(1, 2, NULL) }\n"
                        "    if true { # \\\n"
                        "      __VA_ARGS__ = \"*/ %s%n \\\"); #error \\n\\\\\" } } }\n");
  g_autoptr (ImmWriter) writer = imm_writer_new (program);

  imm_writer_add_model (writer, program->models->pdata[0]);

  g_autofree char *text = imm_writer_format (writer);
  const char *own = strstr (text, "* * * */");

  g_assert_null (strchr (own, '\\'));
  g_assert_null (strstr (own, "?\?"));
  assert_compiles (writer);
}

static void
test_safe_code_has_no_checks (void)
{
  g_autoptr (ImmProgram) program = test_program_new (
      "const third = 1 / 3\n"
      "fn mix(a: real, b: real) -> real { return a + third * b }\n"
      "space Safe { size 4, 4; step 1; var u: real; var k: int\n"
      "  rule { for d in dirs { u = mix(u, nb[d].u) }; k = count(nb.u > 0 and k > 1) % 3 } }\n"
      "space Unsafe { size 4, 4; step 1; var k: int; rule { k = 3 % k } }\n");
  g_autoptr (ImmWriter) writer = imm_writer_new (program);

  g_assert_false (
      imm_writer_can_fail (writer, imm_program_find_model (program, "Safe")->space.rule));

  g_autofree char *text = imm_writer_format (writer);

  g_assert_null (strstr (strstr (text, "* * * */"), "if ("));
  g_assert_true (
      imm_writer_can_fail (writer, imm_program_find_model (program, "Unsafe")->space.rule));
}

static void
test_huge_function (void)
{
  g_autoptr (GString) text = g_string_new ("fn huge(l: list<int>, k: real) -> real {\nlet s = 0\n");

  for (int i = 0; i < 2000; i++)
    g_string_append_printf (text, "s += l[%d]\n", i % 2);
  g_string_append (text, "return s * k }\nconst answer = huge([1, 2], 0.5)\n");

  g_autoptr (ImmProgram) program = test_program_new (text->str);
  g_autoptr (ImmWriter) writer = imm_writer_new (program);
  ImmContext context = { .limits = &imm_default_limits };
  ImmValue result;

  imm_writer_add_callable (writer, program->globals->pdata[0]);

  g_autofree char *c_text = imm_writer_format (writer);

  g_assert_cmpuint (strlen (c_text), <, 50000);

  g_autoptr (ImmNativeCode) code = imm_native_code_new (writer, NULL, NULL);
  g_autoptr (ImmNative) native = imm_native_new (code);

  g_assert_true (
      imm_native_call (native, program->globals->pdata[0], NULL, &context, NULL, &result));
  g_assert_cmpfloat (result.real, ==, 1500);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/writer/layout", test_layout);
  g_test_add_func ("/writer/hostile-text", test_hostile_text);
  g_test_add_func ("/writer/safe-code-has-no-checks", test_safe_code_has_no_checks);
  g_test_add_func ("/writer/huge-function", test_huge_function);
  return g_test_run ();
}
