#include "lang/syntax.h"

static void
append_tree (GString *out, const ImmNode *node)
{
  if (!node || node->n_children == 0) {
    g_string_append (out, node && node->name ? node->name : "_");
    return;
  }
  g_string_append_printf (out, "(%s", node->name ? node->name : "");
  for (guint i = 0; i < node->n_children; i++) {
    if (i > 0 || node->name)
      g_string_append_c (out, ' ');
    append_tree (out, node->children[i]);
  }
  g_string_append_c (out, ')');
}

static ImmSyntax *
parse (const char *text, ImmSyntax *(*parser) (ImmSource *, ImmDiagnostics *), guint n_errors)
{
  g_autoptr (ImmSource) source = imm_source_new ("test.devs", text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  ImmSyntax *syntax = parser (source, diagnostics);

  if (diagnostics->n_errors != n_errors)
    g_error ("Expected %u errors in:\n%s\n%s", n_errors, text,
             imm_diagnostics_format (diagnostics));
  return syntax;
}

static void
assert_shape (const ImmNode *node, const char *expected)
{
  g_autoptr (GString) shape = g_string_new (NULL);

  append_tree (shape, node);
  g_assert_cmpstr (shape->str, ==, expected);
}

static void
test_precedence (void)
{
  static const char *const cases[][2] = {
    { "1 + 2 * 3", "(+ 1 (* 2 3))" },
    { "1 - 2 - 3", "(- (- 1 2) 3)" },
    { "-7 div 2 % 3", "(% (div (- 7) 2) 3)" },
    { "0..n - 1", "(.. 0 (- n 1))" },
    { "not a == b and c or d", "(or (and (not (== a b)) c) d)" },
    { "a implies b implies c or d", "(implies a (implies b (or c d)))" },
    { "a ? b : c ? d : e", "(a b (c d e))" },
    { "a<-1", "(< a (- 1))" },
    { "f(a < b, c > (d))", "(f _ (((< a b)) ((> c d))))" },
    { "Cell<int>(1)", "(Cell (int) ((1)))" },
    { "-a.b[1.5e-3]", "(- ((b a) (1.5e-3)))" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (ImmSyntax) syntax = parse (cases[i][0], imm_parse_expression, 0);

    assert_shape (syntax->root->children[0], cases[i][1]);
  }
}

static void
test_where_statements_end (void)
{
  static const struct {
    const char *body;
    guint n_statements;
  } cases[] = {
    { "a = 1; b = 2\nc = 3", 3 },
    { "a = 1 +\n\n  # why\n  2", 1 },
    { "a = f(1\n, 2\n)", 1 },
    { "a = 1\n- 2", 2 },
    { "if a { }\n\nelse { }", 1 },
    { "hold = 1; send.x = 2; on[0] = 3; let += 1", 4 },
    { "let q: list<list<int>>= []\nreturn [1]", 2 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text = g_strdup_printf ("fn f() { %s }", cases[i].body);
    g_autoptr (ImmSyntax) syntax = parse (text, imm_parse, 0);

    g_assert_cmpuint (syntax->root->children[0]->children[2]->n_children, ==,
                      cases[i].n_statements);
  }
}

static void
test_spans_and_comments (void)
{
  static const char text[] = "# Not this one.\n\n# Größe\n# two\ncoupled A {\n"
                             "  component p = P((1 + 2)) @ (3, 4)  # mine\n}\n";
  g_autoptr (ImmSyntax) syntax = parse (text, imm_parse, 0);
  const ImmNode *model = syntax->root->children[0];
  const ImmNode *component = model->children[IMM_MODEL_NODE_MEMBERS]->children[0];
  const ImmNode *sum = imm_syntax_find_node (syntax, strchr (text, '+') - text);
  g_autofree char *above = imm_syntax_describe (syntax, model);
  g_autofree char *beside = imm_syntax_describe (syntax, component);
  g_autofree char *component_text = imm_span_copy_text (component->span);
  g_autofree char *sum_text = imm_span_copy_text (sum->span);

  g_assert_cmpstr (above, ==, "Größe\ntwo");
  g_assert_cmpstr (beside, ==, "mine");
  g_assert_cmpstr (component_text, ==, "component p = P((1 + 2)) @ (3, 4)");
  g_assert_cmpstr (sum_text, ==, "(1 + 2)");
  g_assert_cmpuint (syntax->comments->len, ==, 4);
}

static void
test_recovery (void)
{
  g_autoptr (ImmSyntax) syntax = parse ("atomic A {\n"
                                        "  state n int\n"
                                        "  init { n = (1 +\n n = 2 }\n"
                                        "  internal { if n = 1 { n = 2 }\n passivate }\n"
                                        "atomic B { }\n",
                                        imm_parse, 4);
  const ImmNode *members = syntax->root->children[0]->children[IMM_MODEL_NODE_MEMBERS];

  g_assert_cmpuint (syntax->root->n_children, ==, 2);
  assert_shape (members, "((init ((= n 2))) (internal ((_))))");
}

static void
test_endless_nesting (void)
{
  static const char *const cases[][2] = {
    { "const a = ", "(" },
    { "const a = ", "[" },
    { "const a = ", "- " },
    { "const a = ", "not " },
    { "const a = 1", " + 1" },
    { "const a = b", ".c" },
    { "const a: ", "list<" },
    { "fn f() {", "if a {" },
    { "fn f() { if a {}", " else if a {}" },
    { "const a = ", "b ? c : " },
    { "coupled A {", "for i in 0..1 {" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GString) text = g_string_new (cases[i][0]);
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
    g_autoptr (ImmSource) source = NULL;

    for (guint j = 0; j < 10000; j++)
      g_string_append (text, cases[i][1]);
    source = imm_source_new ("test.devs", text->str);
    imm_syntax_free (imm_parse (source, diagnostics));
    g_assert_nonnull (strstr (imm_diagnostics_first_error (diagnostics)->message, "the limit is"));
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/parser/precedence", test_precedence);
  g_test_add_func ("/parser/where-statements-end", test_where_statements_end);
  g_test_add_func ("/parser/spans-and-comments", test_spans_and_comments);
  g_test_add_func ("/parser/recovery", test_recovery);
  g_test_add_func ("/parser/endless-nesting", test_endless_nesting);
  return g_test_run ();
}
