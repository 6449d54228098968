/* The exact text that the diagram's gestures write, and what they refuse. */
#include "edit/atomic/members.h"
#include "edit/atomic/transitions.h"
#include "edit/coupled/member-lookup.h"
#include "support/programs.h"

#define TYPES                                                                                      \
  "atomic A(k: int = 1, t: real = 1) { inport in: int; outport out: int }\n"                       \
  "atomic B(word: text, n: int = 0) { inport in: text; outport out: int }\n"

typedef struct {
  ImmProgram *program;
  ImmEdit edit;
  GError *error;
} Fixture;

static void
clear_fixture (Fixture *self)
{
  imm_edit_clear (&self->edit);
  imm_program_unref (self->program);
  g_clear_error (&self->error);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Fixture, clear_fixture)

static Fixture
open_model (const char *text)
{
  g_autofree char *whole = g_strconcat (TYPES, text, NULL);
  Fixture self = { .program = test_program_new (whole) };

  imm_edit_init (&self.edit, self.program, imm_program_find_model (self.program, NULL));
  return self;
}

static void
expect (Fixture *self, ImmPatch *made, const char *expected)
{
  g_autoptr (ImmPatch) patch = made;

  g_assert_no_error (self->error);
  g_autofree char *text = imm_patch_apply (patch);
  g_assert_cmpstr (text + strlen (TYPES), ==, expected);
}

static void
expect_refusal (Fixture *self, ImmPatch *patch, ImmEditError code, const char *part)
{
  g_assert_null (patch);
  g_assert_error (self->error, IMM_EDIT_ERROR, (int) code);
  if (strstr (self->error->message, part) == NULL)
    g_error ("“%s” does not say “%s”", self->error->message, part);
  g_clear_error (&self->error);
}

static const ImmNode *
find_component (Fixture *self, const char *name)
{
  return imm_model_find_component (self->edit.model, name)->node;
}

static void
test_add (void)
{
  g_auto (Fixture) f = open_model ("coupled M { }");
  g_auto (Fixture) tight =
      open_model ("coupled M { component a = A(); couple a.out -> out; outport out }");
  g_auto (Fixture) base = open_model ("coupled Heir extends M { }\ncoupled M { }");
  const ImmPlace place = { .x = 20, .y = -40 };

  expect (
      &f,
      imm_edit_add_component (&f.edit, imm_program_find_model (f.program, "B"), &place, &f.error),
      "coupled M {\n  component b = B(word: \"\") @ (20, -40)\n}");
  expect (
      &tight, imm_edit_add_component (&tight.edit, NULL, NULL, &tight.error),
      "coupled M { component a = A(); couple a.out -> out; outport out; component box = empty }");
  expect_refusal (&f, imm_edit_add_component (&f.edit, f.edit.model, NULL, &f.error),
                  IMM_EDIT_ERROR_REFUSED, "itself");
  expect_refusal (&base,
                  imm_edit_add_component (&base.edit, imm_program_find_model (base.program, "Heir"),
                                          NULL, &base.error),
                  IMM_EDIT_ERROR_REFUSED, "itself");
}

/* Every shipped type can be dropped into a file that does not use the library yet. */
static void
test_add_shipped (void)
{
  g_autoptr (ImmProgram) library = test_program_new ("use std");
  g_autoptr (ImmProgram) program = test_program_new ("devs 1  # the format\ncoupled M {\n}\n");

  g_assert_cmpuint (library->models->len, >, 10);
  for (guint i = 0; i < library->models->len; i++) {
    g_auto (ImmEdit) edit = { 0 };
    g_autoptr (GError) error = NULL;
    imm_edit_init (&edit, program, imm_program_find_model (program, "M"));
    g_autoptr (ImmPatch) patch =
        imm_edit_add_component (&edit, library->models->pdata[i], NULL, &error);
    g_assert_no_error (error);
    g_autofree char *text = imm_patch_apply (patch);
    g_assert_true (
        g_str_has_prefix (text, "devs 1  # the format\nuse std\ncoupled M {\n  component"));
  }
}

static void
test_couple_and_remove (void)
{
  g_auto (Fixture) f = open_model ("coupled M {\n"
                                   "  component a = A()  # first\n"
                                   "  component b = A()\n"
                                   "  component c = B(\"\")\n"
                                   "  couple c.out -> a.in; couple a.out -> b.in\n"
                                   "  select a, c\n"
                                   "}");
  const ImmNode *a = find_component (&f, "a");

  expect (
      &f, imm_edit_couple (&f.edit, "c.out", "b.in", &f.error),
      "coupled M {\n  component a = A()  # first\n  component b = A()\n  component c = B(\"\")\n"
      "  couple c.out -> a.in, b.in; couple a.out -> b.in\n  select a, c\n}");
  expect (&f, imm_edit_remove (&f.edit, &a, 1, &f.error),
          "coupled M {\n  # first\n  component b = A()\n  component c = B(\"\")\n  select c\n}");
  expect_refusal (&f, imm_edit_couple (&f.edit, "a.out", "b.in", &f.error), IMM_EDIT_ERROR_REFUSED,
                  "already");
  expect_refusal (&f, imm_edit_couple (&f.edit, "a.out", "c.in", &f.error), IMM_EDIT_ERROR_REFUSED,
                  "text");
}

static void
test_set_type (void)
{
  g_auto (Fixture) f = open_model ("coupled M { component a = A(); component b = A(2) @ (1, 2)\n"
                                   "  couple a.out -> b.in; couple b.out -> a.in }");
  g_auto (Fixture) box = open_model ("coupled M { component a = A(); component b = empty\n"
                                     "  couple a.out -> b.in2; couple b.out3 -> a.in }");

  expect (&f, imm_edit_set_type (&f.edit, "b", imm_program_find_model (f.program, "B"), &f.error),
          "coupled M { component a = A(); component b = B(word: \"\") @ (1, 2)\n"
          "  couple b.out -> a.in }");
  g_assert_cmpstrv (f.edit.broken->pdata, ((const char *[]){ "a.out -> b.in", NULL }));
  expect (&box,
          imm_edit_set_type (&box.edit, "b", imm_program_find_model (box.program, "A"), &box.error),
          "coupled M { component a = A(); component b = A()\n"
          "  couple a.out -> b.in; couple b.out -> a.in }");
}

static void
test_set_type_keeps_arguments (void)
{
#define OTHERS "atomic C(t: int = 0, k: text = \"\") {}\natomic D(u: real = 0) {}\n"
  g_auto (Fixture) f = open_model (OTHERS "coupled M { component a = A(2, t: 12) }");

  expect (&f, imm_edit_set_type (&f.edit, "a", imm_program_find_model (f.program, "C"), &f.error),
          OTHERS "coupled M { component a = C(t: 12) }");
  g_assert_cmpstrv (f.edit.dropped->pdata, ((const char *[]){ "k: 2", NULL }));
  expect (&f, imm_edit_set_type (&f.edit, "a", imm_program_find_model (f.program, "D"), &f.error),
          OTHERS "coupled M { component a = D(u: 2) }");
  g_assert_cmpstr (f.edit.dropped->pdata[1], ==, "t: 12");
}

static void
test_watched_components (void)
{
  g_auto (Fixture) f = open_model ("coupled M { component a = A(); component b = A() }\n"
                                   "test \"first\" for M() {\n  expect a.k == 1\n  until 3\n}\n"
                                   "experiment \"all\" for M() {\n  measure m = a.t + a.k\n"
                                   "  measure n = b.t\n}");
  const ImmNode *a = find_component (&f, "a");
  g_autoptr (ImmPatch) grouped = imm_edit_group (&f.edit, (const char *[]){ "a", NULL }, "G", NULL);
  g_autofree char *text = imm_patch_apply (grouped);
  g_autoptr (GError) error = NULL;

  g_assert_nonnull (strstr (text, "measure m = g.a.t + g.a.k\n  measure n = b.t"));
  g_assert_null (imm_edit_remove (&f.edit, &a, 1, &error));
  g_assert_cmpstr (
      error->message, ==,
      "“a” is still used by the test “first” on line 5, the experiment “all” on line 9.");
  g_assert_true (g_str_has_prefix (a->span.source->text + imm_edit_error_get_obstacle (error).start,
                                   "a.k == 1"));
  expect (&f, imm_patch_copy (imm_edit_error_get_remedy (error)),
          "coupled M { component b = A() }\ntest \"first\" for M() {\n  until 3\n}\n"
          "experiment \"all\" for M() {\n  measure n = b.t\n}");
  expect_refusal (
      &f, imm_edit_set_type (&f.edit, "a", imm_program_find_model (f.program, "B"), &f.error),
      IMM_EDIT_ERROR_REFUSED, "the test “first” on line 5");
}

static void
test_paste_into_another_file (void)
{
  g_auto (Fixture) from =
      open_model ("const rate = 2\nconst unused = 3\n"
                  "# Own.\natomic Own(r: int = rate) {}\n"
                  "coupled M(n: int = 4, m: int = 5) { component o = Own(n); component a = A() }");
  g_auto (Fixture) empty = open_model ("coupled N {\n}");
  g_auto (Fixture) clash =
      open_model ("const rate = 7\natomic Own(r: int = rate) {}\ncoupled N(n: int = 1) {\n}");
  g_autofree char *copy =
      imm_edit_copy (&from.edit, (const char *[]){ "o", "a", NULL }, &from.error);

  expect (&empty, imm_edit_paste (&empty.edit, copy, NULL, &empty.error),
          "const rate = 2\n\n# Own.\natomic Own(r: int = rate) {}\n\n"
          "coupled N(n: int = 4) {\n  component o = Own(n)\n  component a = A()\n}");
  g_assert_cmpstrv (empty.edit.brought->pdata, ((const char *[]){ "rate", "Own", "n", NULL }));
  expect (&clash, imm_edit_paste (&clash.edit, copy, NULL, &clash.error),
          "const rate = 7\natomic Own(r: int = rate) {}\n"
          "const rate2 = 2\n\n# Own.\natomic Own2(r: int = rate2) {}\n\n"
          "coupled N(n: int = 1) {\n  component o = Own2(n)\n  component a = A()\n}");
}

static void
test_arguments (void)
{
  g_auto (Fixture) f = open_model ("coupled M { component a = A(2, 3) }");
  const ImmModelCall *call = f.edit.model->coupled.plan.steps[0]->calls;

  expect (&f, imm_edit_set_argument (&f.edit, call, 1, "1 / 3", &f.error),
          "coupled M { component a = A(2, 1 / 3) }");
  expect (&f, imm_edit_set_argument (&f.edit, call, 0, NULL, &f.error),
          "coupled M { component a = A(t: 3) }");
  expect_refusal (&f, imm_edit_set_argument (&f.edit, call, 0, "1); component b = A(1", &f.error),
                  IMM_EDIT_ERROR_REFUSED, ")");
  expect_refusal (&f, imm_edit_set_argument (&f.edit, call, 0, "2.5", &f.error),
                  IMM_EDIT_ERROR_REFUSED, "int");
}

static void
test_ports_and_names (void)
{
  g_auto (Fixture) f =
      open_model ("const limit = 3\n"
                  "coupled N(n: int = 1) { inport in: int; component a = A(limit + n) }\n"
                  "coupled M { component a = A(); component n = N(); couple a.out -> n.in }");
  const ImmModel *inner = imm_program_find_model (f.program, "N");

  f.edit.model = inner;
  expect (
      &f, imm_edit_rename (f.program, inner->inputs[0].node, "jobs", &f.error),
      "const limit = 3\ncoupled N(n: int = 1) { inport jobs: int; component a = A(limit + n) }\n"
      "coupled M { component a = A(); component n = N(); couple a.out -> n.jobs }");
  expect (&f, imm_edit_remove (&f.edit, &inner->inputs[0].node, 1, &f.error),
          "const limit = 3\ncoupled N(n: int = 1) { component a = A(limit + n) }\n"
          "coupled M { component a = A(); component n = N() }");
  expect_refusal (&f, imm_edit_set_port_type (&f.edit, inner->inputs, "text", &f.error),
                  IMM_EDIT_ERROR_REFUSED, "text");
  expect_refusal (&f, imm_edit_rename (f.program, inner->parameters[0].node, "limit", &f.error),
                  IMM_EDIT_ERROR_REFUSED, "already means");
  expect_refusal (&f, imm_edit_rename (f.program, inner->node, "two words", &f.error),
                  IMM_EDIT_ERROR_REFUSED, "cannot be a name");
}

static void
test_generated (void)
{
  g_auto (Fixture) f = open_model ("coupled M { component p[i in 0..3] = A()\n"
                                   "  if true { component q = A() } }");
  const ImmNode *q = find_component (&f, "q");

  ImmPatch *moved = imm_edit_move (&f.edit, &(ImmPlace){ .name = "p", 0, 0 }, 1, &f.error);

  g_assert_true (
      imm_span_equal (imm_edit_error_get_obstacle (f.error), find_component (&f, "p")->span));
  expect_refusal (&f, moved, IMM_EDIT_ERROR_TEXT_ONLY, "“p”");
  expect_refusal (&f, imm_edit_remove (&f.edit, &q, 1, &f.error), IMM_EDIT_ERROR_TEXT_ONLY, "“q”");
  expect_refusal (&f, imm_edit_couple (&f.edit, "p[0].out", "q.in", &f.error),
                  IMM_EDIT_ERROR_TEXT_ONLY, "“q”");
}

#define FLAT                                                                                       \
  "coupled M(n: int = 2) {\n"                                                                      \
  "  component g = A()\n"                                                                          \
  "  # the first stage\n"                                                                          \
  "  component a = A(n) @ (200, 10)\n"                                                             \
  "  component b = A() @ (400, 0)\n"                                                               \
  "  couple g.out -> a.in, b.in\n"                                                                 \
  "  couple a.out -> b.in  # inside\n"                                                             \
  "  couple b.out -> g.in\n"                                                                       \
  "}\n"

#define GROUPED                                                                                    \
  "coupled Pair(n: int) {\n"                                                                       \
  "  inport in: int\n"                                                                             \
  "  outport out: int\n"                                                                           \
  "  # the first stage\n"                                                                          \
  "  component a = A(n) @ (200, 10)\n"                                                             \
  "  component b = A() @ (400, 0)\n"                                                               \
  "  couple in -> a.in, b.in\n"                                                                    \
  "  couple a.out -> b.in  # inside\n"                                                             \
  "  couple b.out -> out\n"                                                                        \
  "}\n\n"                                                                                          \
  "coupled M(n: int = 2) {\n"                                                                      \
  "  component g = A()\n"                                                                          \
  "  component pair = Pair(n) @ (200, 0)\n"                                                        \
  "  couple g.out -> pair.in\n"                                                                    \
  "  couple pair.out -> g.in\n"                                                                    \
  "}\n"

static void
test_group_and_ungroup (void)
{
  g_auto (Fixture) flat = open_model (FLAT);
  g_auto (Fixture) grouped = open_model (GROUPED);

  expect (&flat,
          imm_edit_group (&flat.edit, (const char *[]){ "b", "a", NULL }, "Pair", &flat.error),
          GROUPED);
  expect (&grouped, imm_edit_ungroup (&grouped.edit, "pair", &grouped.error), FLAT);
}

static void
test_group_keeps_orders (void)
{
  const char *const ends[] = { "a", "c", NULL };
  g_auto (Fixture) bag =
      open_model ("coupled M { outport out: int\n"
                  "  component a = A(); component b = A(); component c = A()\n"
                  "  couple a.out -> out; couple b.out -> out; couple c.out -> out }");
  g_auto (Fixture) classic =
      open_model ("classic coupled M { component a = A(); component b = A(); component c = A() }");

  expect_refusal (&bag, imm_edit_group (&bag.edit, ends, "G", &bag.error), IMM_EDIT_ERROR_REFUSED,
                  "“b”");
  expect_refusal (&classic, imm_edit_group (&classic.edit, ends, "G", &classic.error),
                  IMM_EDIT_ERROR_REFUSED, "select order");
}

static void
test_paste (void)
{
  g_auto (Fixture) f = open_model ("coupled M {\n  component a = A() @ (0, 0)\n"
                                   "  component b = A() @ (200, 30)\n  couple a.out -> b.in\n}");
  g_autofree char *copy = imm_edit_copy (&f.edit, (const char *[]){ "a", "b", NULL }, &f.error);

  expect (&f, imm_edit_paste (&f.edit, copy, &(ImmPlace){ .x = 0, 100 }, &f.error),
          "coupled M {\n  component a = A() @ (0, 0)\n  component b = A() @ (200, 30)\n"
          "  couple a.out -> b.in\n  component a2 = A() @ (0, 100)\n"
          "  component b2 = A() @ (200, 130)\n  couple a2.out -> b2.in\n}");
  expect_refusal (&f, imm_edit_paste (&f.edit, "component c = A() }\ncoupled X {", NULL, &f.error),
                  IMM_EDIT_ERROR_REFUSED, "no components");
}

#define CLAUSES                                                                                    \
  "atomic C { state n: int }\n"                                                                    \
  "coupled M {\n"                                                                                  \
  "  component c = C()\n"                                                                          \
  "  component a = A() while c.n > 0\n"                                                            \
  "  component b = A() @ (9, 9) while c.n > 1\n"                                                   \
  "  couple a.out(v) -> b.in(2 * v) when v > 0 while c.n < 5\n"

static void
assert_writes (Fixture *self, ImmPatch *made, const char *part)
{
  g_autoptr (ImmPatch) patch = made;

  g_assert_no_error (self->error);
  g_autofree char *text = imm_patch_apply (patch);
  if (strstr (text, part) == NULL)
    g_error ("no\n%s\nin\n%s", part, text);
}

static void
test_clauses (void)
{
  g_auto (Fixture) f = open_model (CLAUSES "}");
  g_auto (Fixture) outer = open_model (CLAUSES "}\ncoupled N { component c = M() }");
  const char *all[] = { "c", "a", "b", NULL };
  const ImmNode *b = find_component (&f, "b"), *c = find_component (&f, "c");
  g_autofree char *copied = imm_edit_copy (&f.edit, all, &f.error);

  assert_writes (&f, imm_edit_move (&f.edit, &(ImmPlace){ .name = "a", 1, 2 }, 1, &f.error),
                 "a = A() @ (1, 2) while c.n > 0\n");
  assert_writes (&f, imm_edit_forget_places (&f.edit, &f.error), "b = A() while c.n > 1\n");
  expect (&f, imm_edit_couple (&f.edit, "a.out", "b.in", &f.error),
          CLAUSES "  couple a.out -> b.in\n}");
  assert_writes (&f, imm_edit_remove (&f.edit, &b, 1, &f.error), "a = A() while c.n > 0\n}");
  expect_refusal (&f, imm_edit_remove (&f.edit, &c, 1, &f.error), IMM_EDIT_ERROR_TEXT_ONLY,
                  "reads “c”");
  assert_writes (&f, imm_edit_paste (&f.edit, copied, NULL, &f.error),
                 "while c2.n > 1\n  couple a2.out(v) -> b2.in(2 * v) when v > 0 while c2.n < 5\n");
  g_ptr_array_set_size (f.edit.made, 0);
  assert_writes (&f, imm_edit_group (&f.edit, all, "G", &f.error),
                 "when v > 0 while c.n < 5\n}\n\ncoupled M {\n  component g = G()");
  expect_refusal (&f, imm_edit_group (&f.edit, (const char *[]){ "c", NULL }, "G", &f.error),
                  IMM_EDIT_ERROR_TEXT_ONLY, "reads “c”");
  expect_refusal (&f, imm_edit_group (&f.edit, all + 2, "G", &f.error), IMM_EDIT_ERROR_TEXT_ONLY,
                  "crosses");
  assert_writes (&outer, imm_edit_ungroup (&outer.edit, "c", &outer.error),
                 "couple a.out(v) -> b.in(2 * v) when v > 0 while c.n < 5");
}

static void
test_quote (void)
{
  const char *text = "a \"b\" \\ # c\n\td";
  g_autofree char *quoted = imm_quote_text (text);
  g_autoptr (ImmSource) source = imm_source_new ("", quoted);
  g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = imm_parse_expression (source, problems);

  g_assert_cmpuint (problems->n_errors, ==, 0);
  g_assert_cmpstr (syntax->root->children[0]->name, ==, text);
}

/* Arrays of ports */

#define ARRAY_TYPES                                                                                \
  "atomic One { inport in: int; outport out: int }\n"                                              \
  "atomic Many(n: int = 2) { inport in[n]: int; outport out[n]: int }\n"
#define TEAM                                                                                       \
  ARRAY_TYPES "coupled M(n: int = 3) {\n  outport out: int\n  component d = Many(n)\n"             \
              "  component p[i in 0..n] = One()\n"
#define LOOP "  for i in 0..n { couple d.out[i] -> p[i].in }\n"

static void
expect_part (Fixture *self, ImmPatch *made, const char *part)
{
  g_autoptr (ImmPatch) patch = made;

  g_assert_no_error (self->error);
  g_autofree char *text = imm_patch_apply (patch);
  if (strstr (text, part) == NULL)
    g_error ("“%s” does not hold “%s”", text, part);
}

static void
test_array_loops (void)
{
  g_auto (Fixture) bare = open_model (TEAM "}");
  g_auto (Fixture) f = open_model (TEAM LOOP "  couple d.out[1] -> out\n}");
  const ImmNode *dealer = imm_model_find_component (f.edit.model, "d")->node;
  const ImmNode *loop = imm_model_get_body (f.edit.model)->children[3];
  const ImmNode *target = loop->children[1]->children[0]->children[1]->children[0];
  g_autofree char *copy = imm_edit_copy (&f.edit, (const char *[]){ "d", "p", NULL }, &f.error);

  expect_part (&bare,
               imm_edit_couple_each (&bare.edit, "i in 0..n", "d.out[i]", "p[i].in", &bare.error),
               TEAM LOOP "}");
  expect_part (&f, imm_edit_remove (&f.edit, &target, 1, &f.error),
               TEAM "  couple d.out[1] -> out\n}");
  expect_part (&f, imm_edit_remove (&f.edit, &dealer, 1, &f.error),
               "int\n  component p[i in 0..n] = One()\n}");
  expect_part (&f,
               imm_edit_rename (f.program,
                                imm_program_find_model (f.program, "Many")->outputs->node, "to",
                                &f.error),
               "couple d.to[i] -> p[i].in }\n  couple d.to[1] -> out");
  expect_part (&f, imm_edit_paste (&f.edit, copy, NULL, &f.error), "couple d2.out[i] -> p2[i].in");
  expect_part (
      &f, imm_edit_set_type (&f.edit, "d", imm_program_find_model (f.program, "One"), &f.error),
      "component p[i in 0..n] = One()\n}");
  g_assert_cmpstr (f.edit.broken->pdata[0], ==, "d.out[i] -> p[i].in");
}

static void
test_array_grouping (void)
{
  g_auto (Fixture) f = open_model (TEAM LOOP "  couple d.out[1] -> out\n}");
  g_auto (Fixture) outer =
      open_model (ARRAY_TYPES "coupled In { inport in[2]: int; component a = One(); "
                              "couple in -> a.in }\ncoupled M { component c = In() }");

  expect_part (&f, imm_edit_group (&f.edit, (const char *[]){ "d", "p", NULL }, "G", &f.error),
               LOOP "  couple d.out[1] -> out\n}\n\ncoupled M");
  expect_refusal (&f, imm_edit_group (&f.edit, (const char *[]){ "d", NULL }, "G", &f.error),
                  IMM_EDIT_ERROR_TEXT_ONLY, "made by a rule");
  expect_refusal (&outer, imm_edit_ungroup (&outer.edit, "c", &outer.error),
                  IMM_EDIT_ERROR_TEXT_ONLY, "array of ports");
}

static void
test_array_sizes (void)
{
  g_auto (Fixture) plain = open_model (TEAM "  couple p[0].out -> out\n}");
  g_auto (Fixture) array = open_model (
      ARRAY_TYPES "coupled M { outport out[2]; component a = One(); couple a.out -> out[0] }");
  g_auto (Fixture) atomic =
      open_model ("atomic C(n: int = 2) { outport out: int; output { send out(1) } }");
  const ImmPort *port = array.edit.model->outputs;

  expect_part (&plain,
               imm_edit_set_port_size (&plain.edit, plain.edit.model->outputs, "n", &plain.error),
               "p[0].out -> out[0]\n");
  expect_part (&array, imm_edit_set_port_size (&array.edit, port, "1 + 2", &array.error),
               "out[1 + 2];");
  expect_part (&array, imm_edit_set_port_size (&array.edit, port, NULL, &array.error),
               "{ outport out; component a = One(); couple a.out -> out }");
  expect_part (&array, imm_edit_set_port_type (&array.edit, port, "real", &array.error),
               "out[2]: real;");
  expect_refusal (&array, imm_edit_set_port_size (&array.edit, port, "many", &array.error),
                  IMM_EDIT_ERROR_REFUSED, "many");
  expect_part (&atomic,
               imm_edit_change_atomic_member (atomic.program, atomic.edit.model, "out",
                                              &(ImmMember){ IMM_MEMBER_OUTPUT, "to", "real", "n" },
                                              &atomic.error),
               "outport to[n]: real; output { send to[0](1) }");
  expect_part (&atomic,
               imm_edit_add_atomic_member (atomic.program, atomic.edit.model,
                                           &(ImmMember){ IMM_MEMBER_INPUT, "go", NULL, "n" },
                                           &atomic.error),
               "inport go[n]");
}

static void
test_array_transitions (void)
{
  g_auto (Fixture) f = open_model (
      "atomic C {\n  inport in[2]: int\n  outport out[2]: int\n  phases passive, busy\n}");
  ImmDrawnTransition input = {
    .from = "passive", .to = "busy", .input = "in", .guard = "i == 1", .stay = "2"
  };
  ImmDrawnTransition timed = {
    .from = "busy", .to = "passive", .after = "2", .outputs = "send out[1](7)"
  };

  expect_part (&f, imm_edit_add_transition (f.program, f.edit.model, &input, &f.error),
               "on in[i](value) {");
  expect_part (&f, imm_edit_add_transition (f.program, f.edit.model, &timed, &f.error),
               "send out[1](7)");
}

/* Inheritance, and the places of ports */

#define BASE                                                                                       \
  "coupled L(n: int = 2) { outport out: int\n  component a = A(n) @ (0, 0); couple a.out -> out "  \
  "}\n"

static const ImmModelCall *
find_first_call (const ImmPlan *plan)
{
  const ImmPlanStep *step = plan->steps[0];

  return step->kind == IMM_PLAN_BASE ? find_first_call (&step->body) : step->calls;
}

static void
test_inherited_parts (void)
{
  g_auto (Fixture) f = open_model (BASE "coupled M(n: int = 3) extends L(n) { }");
  g_auto (Fixture) hiding = open_model (BASE "coupled M(n: int = 3) extends L(n + 1) { }");
  g_auto (Fixture) replaced = open_model (
      BASE "coupled M extends L { inport in: text; component a = B(\"b\"); couple a.out -> out }");
  const ImmNode *inherited = find_component (&f, "a"),
                *replacement = find_component (&replaced, "a");
  const ImmModel *b = imm_program_find_model (f.program, "B");

  expect (&f,
          imm_edit_set_argument (&f.edit, find_first_call (&f.edit.model->coupled.plan), 1, "5",
                                 &f.error),
          BASE "coupled M(n: int = 3) extends L(n) {\n  component a = A(n, t: 5)\n}");
  expect (&f, imm_edit_set_type (&f.edit, "a", b, &f.error),
          BASE "coupled M(n: int = 3) extends L(n) {\n  component a = B(word: \"\")\n}");
  expect (&f,
          imm_edit_add_component (&f.edit, imm_program_find_model (f.program, "A"), NULL, &f.error),
          BASE "coupled M(n: int = 3) extends L(n) {\n  component a2 = A()\n}");
  expect_refusal (&f, imm_edit_remove (&f.edit, &inherited, 1, &f.error), IMM_EDIT_ERROR_INHERITED,
                  "comes from L");
  expect_refusal (&f, imm_edit_couple (&f.edit, "a.out", "out", &f.error), IMM_EDIT_ERROR_REFUSED,
                  "already coupled");
  /* A copy of “A(n)” would read the other n. */
  expect_refusal (&hiding,
                  imm_edit_set_argument (&hiding.edit,
                                         find_first_call (&hiding.edit.model->coupled.plan), 1, "5",
                                         &hiding.error),
                  IMM_EDIT_ERROR_INHERITED, "hold only in L");
  expect (&replaced, imm_edit_remove (&replaced.edit, &replacement, 1, &replaced.error),
          BASE "coupled M extends L { inport in: text; couple a.out -> out }");
}

static void
test_extend (void)
{
  g_auto (Fixture) f =
      open_model ("coupled L(n: int, t: real = 2 * n) { }\ndashboard for L { slider(t, 1, 9) }\n");

  expect (&f, imm_edit_extend (&f.edit, "M", (const char *const[]){ "3", "6" }, &f.error),
          "coupled L(n: int, t: real = 2 * n) { }\ndashboard for L { slider(t, 1, 9) }\n\n"
          "coupled M(n: int = 3, t: real = 2 * n) extends L(n, t) {\n}\n\n"
          "dashboard for M { slider(t, 1, 9) }\n");
  expect_refusal (&f, imm_edit_extend (&f.edit, "A", (const char *const[]){ "3", "6" }, &f.error),
                  IMM_EDIT_ERROR_REFUSED, "“A”");
}

static void
test_places_of_ports (void)
{
  g_auto (Fixture) f =
      open_model ("coupled M { inport go; inport in[2]; outport out: list<int> @ (5, 6) }");
  const ImmModel *model = f.edit.model;
  const ImmPlace places[] = { { .x = 10, .y = -20, .port = model->inputs[0].node },
                              { .x = 1, .y = 2, .port = model->inputs[1].node },
                              { .x = 7, .y = 8, .port = model->outputs[0].node } };

  expect (&f, imm_edit_move (&f.edit, places, 3, &f.error),
          "coupled M { inport go @ (10, -20); inport in[2] @ (1, 2); outport out: list<int> @ (7, "
          "8) }");
  expect (&f, imm_edit_set_port_type (&f.edit, model->outputs, NULL, &f.error),
          "coupled M { inport go; inport in[2]; outport out @ (5, 6) }");
  expect (&f, imm_edit_forget_places (&f.edit, &f.error),
          "coupled M { inport go; inport in[2]; outport out: list<int> }");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/edit/gestures/add", test_add);
  g_test_add_func ("/edit/gestures/add-shipped", test_add_shipped);
  g_test_add_func ("/edit/gestures/couple-and-remove", test_couple_and_remove);
  g_test_add_func ("/edit/gestures/set-type", test_set_type);
  g_test_add_func ("/edit/gestures/set-type-keeps-arguments", test_set_type_keeps_arguments);
  g_test_add_func ("/edit/gestures/watched-components", test_watched_components);
  g_test_add_func ("/edit/gestures/paste-into-another-file", test_paste_into_another_file);
  g_test_add_func ("/edit/gestures/arguments", test_arguments);
  g_test_add_func ("/edit/gestures/ports-and-names", test_ports_and_names);
  g_test_add_func ("/edit/gestures/generated", test_generated);
  g_test_add_func ("/edit/gestures/group-and-ungroup", test_group_and_ungroup);
  g_test_add_func ("/edit/gestures/group-keeps-orders", test_group_keeps_orders);
  g_test_add_func ("/edit/gestures/paste", test_paste);
  g_test_add_func ("/edit/gestures/clauses", test_clauses);
  g_test_add_func ("/edit/gestures/array-loops", test_array_loops);
  g_test_add_func ("/edit/gestures/array-grouping", test_array_grouping);
  g_test_add_func ("/edit/gestures/array-sizes", test_array_sizes);
  g_test_add_func ("/edit/gestures/array-transitions", test_array_transitions);
  g_test_add_func ("/edit/patch/quote", test_quote);
  g_test_add_func ("/edit/gestures/inherited-parts", test_inherited_parts);
  g_test_add_func ("/edit/gestures/extend", test_extend);
  g_test_add_func ("/edit/gestures/places-of-ports", test_places_of_ports);
  return g_test_run ();
}
