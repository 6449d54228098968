#include <glib/gstdio.h>
#include <unistd.h>

#include "config.h"
#include "core-resources.h"
#include "support/programs.h"

static void
assert_members (const ImmType *type, const char *expected)
{
  g_autoptr (GString) names = g_string_new (NULL);

  for (guint i = 0; i < type->n_members; i++)
    g_string_append_printf (names, "%s%s", i ? " " : "", type->members[i]);
  g_assert_cmpstr (names->str, ==, expected);
}

static void
test_directions (void)
{
  static const struct {
    const char *shape;
    guint count;
    const char *names;
  } cases[] = {
    { "size 4", 2, "W E" },
    { "size 4, 4", 8, "N NE E SE S SW W NW" },
    { "size 4, 4; neighbors von_neumann", 4, "N E S W" },
    { "size 4, 4, 4; neighbors von_neumann", 6, "N E S W U D" },
    { "size 4, 4; neighbors hex", 6, "NE E SE SW W NW" },
    { "size 4, 4, 4", 26, NULL },
    { "size 4, 4; neighbors moore radius 2", 5 * 5 - 1, NULL },
    { "size 4, 4; neighbors von_neumann radius 3", 2 * 3 * 4, NULL },
    { "size 4, 4; neighbors hex radius 3", 6 + 12 + 18, NULL },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text = g_strdup_printf ("space A { %s }", cases[i].shape);
    g_autoptr (ImmProgram) program = test_program_new (text);
    const ImmSpace *space = &imm_program_find_model (program, NULL)->space;

    g_assert_cmpuint (space->n_directions, ==, cases[i].count);
    if (cases[i].names)
      assert_members (space->direction_type, cases[i].names);
    /* A step from an even row, and its opposite from where that lands, come home. */
    for (guint d = 0; d < space->n_directions; d++) {
      const ImmDirection *there = &space->directions[d],
                         *back = &space->directions[there->opposite];

      g_assert_cmpint (
          there->offset[0] + (there->offset[1] % 2 ? back->odd_row_dx : back->offset[0]), ==, 0);
      g_assert_cmpint (there->offset[1] + back->offset[1], ==, 0);
      g_assert_cmpint (there->offset[2] + back->offset[2], ==, 0);
    }
  }
}

static void
test_inheritance (void)
{
  g_autoptr (ImmProgram) program = test_program_new (
      "atomic A<T>(p: real, q: real = 2 * p) { inport in: T; phases idle, busy; state v: T\n"
      "  init { sigma = q }; output { } }\n"
      "atomic Turned extends A<int>(1) { phases busy, idle }\n"
      "atomic B(r: real) extends A<text>(r + 1) { phases done; state w: int; output { } }");
  const ImmModel *model = imm_program_find_model (program, NULL);

  assert_members (model->atomic.phases, "idle busy done");
  assert_members (imm_program_find_model (program, "Turned")->atomic.phases, "busy idle");
  g_assert_cmpstr (model->base->name, ==, "A<text>");
  g_assert_true (model->inputs[0].type == &imm_type_text);
  g_assert_cmpuint (model->n_variables, ==, 2);
  g_assert_cmpuint (model->n_declared_parameters, ==, 1);
  g_assert_cmpstr (model->parameters[1].name, ==, "p");
  g_assert_cmpstr (model->parameters[2].name, ==, "q");
  g_assert_cmpuint (model->atomic.init->span.start, <, model->node->span.start);
  g_assert_cmpuint (model->atomic.output->span.start, >, model->node->span.start);
}

static void
test_constants_follow_what_they_read (void)
{
  g_autoptr (ImmProgram) program = test_program_new ("const last = f()\n"
                                                     "fn f() -> int { return len(middle) }\n"
                                                     "const middle = [first[0]]\n"
                                                     "const first = [1]");
  static const char *const order[] = { "first", "middle", "last" };

  g_assert_cmpuint (program->globals->len, ==, 3);
  for (guint i = 0; i < 3; i++)
    g_assert_cmpstr (((const ImmFunction *) program->globals->pdata[i])->name, ==, order[i]);
}

static void
test_probe_readings (void)
{
  g_autoptr (ImmProgram) program = test_program_new (
      "use std\ncoupled C { outport out: Job; component p[i in 0..3] = FifoProcessor() }");
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSource) text =
      imm_source_new ("probe", "len(p[1].waiting) + count(p.phase == busy) + mean(out.size) > now");
  const ImmProbe *probe = imm_program_check_probe (
      program, text, imm_program_find_model (program, NULL), &imm_type_bool, diagnostics);

  g_assert_nonnull (probe);
  g_assert_cmpuint (probe->n_readings, ==, 3);
  g_assert_cmpstr (probe->readings[0].path, ==, "p[1]");
  g_assert_cmpstr (probe->readings[0].type->name, ==, "list<Job>");
  g_assert_cmpstr (probe->readings[1].path, ==, "p[*]");
  g_assert_cmpint (probe->readings[1].kind, ==, IMM_READ_PHASE);
  g_assert_cmpint (probe->readings[2].kind, ==, IMM_READ_OVER_VALUES);
  g_assert_cmpstr (probe->readings[2].inner->readings[0].type->name, ==, "list<real>");
}

static char *
check_beside_files (const char *text)
{
  static const char *const files[][2] = {
    { "a b é.devs", "use \"b.devs\"\nconst a = b + 1" },
    { "b.devs", "use \"a b é.devs\"\nconst b = 1" },
    { "private.txt", "a secret line" },
  };
  g_autofree char *folder = g_dir_make_tmp ("imminent-XXXXXX", NULL);
  g_autofree char *main_path = g_build_filename (folder, "main.devs", NULL);
  g_autofree char *link = g_build_filename (folder, "link.devs", NULL);
  g_autoptr (ImmSource) source = imm_source_new (main_path, text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (files); i++) {
    g_autofree char *path = g_build_filename (folder, files[i][0], NULL);

    g_assert_true (g_file_set_contents (path, files[i][1], -1, NULL));
  }
  g_assert_no_errno (symlink ("private.txt", link));
  imm_program_unref (imm_program_new (source, diagnostics));
  for (gsize i = 0; i < G_N_ELEMENTS (files); i++) {
    g_autofree char *path = g_build_filename (folder, files[i][0], NULL);

    g_unlink (path);
  }
  g_unlink (link);
  g_rmdir (folder);
  return imm_diagnostics_format (diagnostics);
}

static void
test_used_files (void)
{
  g_autofree char *circular = check_beside_files ("use \"a b é.devs\"\nconst c = a + b");
  g_autofree char *linked = check_beside_files ("use \"link.devs\"");

  g_assert_cmpstr (circular, ==, "");
  g_assert_nonnull (strstr (linked, "Only a .devs file"));
  g_assert_null (strstr (linked, "secret"));
}

static void
test_runaway_declarations (void)
{
  g_autofree char *growing = test_program_messages (
      "coupled A<T = int> { component a = A<list<T>>(); component b = A<map<int, T>>() }");
  g_autoptr (GString) chain = g_string_new (NULL);
  g_autofree char *chained = NULL;

  for (guint i = 0; i < 5000; i++)
    g_string_append_printf (chain, "const c%u = c%u + 1\n", i, i + 1);
  chained = test_program_messages (g_string_append (chain, "const c5000 = 0")->str);
  g_assert_nonnull (strstr (growing, "too many types"));
  g_assert_nonnull (strstr (chained, "too long a chain"));
}

/* As the text is while someone types: whatever is wrong, every message has its place. */
static void
test_damaged_text (void)
{
  static const char *const paths[] = { IMM_RESOURCE_PREFIX "/models/std.devs",
                                       IMM_RESOURCE_PREFIX "/models/cells/10-life.devs" };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  guint n_refused = 0;

  for (guint round = 0; round < 150; round++) {
    g_autoptr (GBytes) bytes =
        g_resource_lookup_data (imm_core_get_resource (), paths[round % 2], 0, NULL);
    g_autoptr (GString) text = g_string_new (g_bytes_get_data (bytes, NULL));
    g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
    g_autoptr (ImmSource) source = NULL;

    for (guint edit = 0; edit < 8; edit++) {
      int from = g_rand_int_range (random, 0, (int) text->len - 20);
      int length = g_rand_int_range (random, 1, 20);

      if (g_rand_boolean (random))
        g_string_erase (text, from, length);
      else
        g_string_insert_len (text, g_rand_int_range (random, 0, (int) text->len), text->str + from,
                             length);
    }
    source = imm_source_new ("test.devs", text->str);
    imm_program_unref (imm_program_new (source, diagnostics));
    n_refused += diagnostics->n_errors > 0;
    for (guint i = 0; i < diagnostics->items->len; i++) {
      ImmSpan span = ((const ImmDiagnostic *) diagnostics->items->pdata[i])->span;

      g_assert_nonnull (span.source);
      g_assert_cmpuint (span.start, <=, span.end);
      g_assert_cmpuint (span.end, <=, span.source->length);
    }
  }
  g_assert_cmpuint (n_refused, >, 100);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/checker/directions", test_directions);
  g_test_add_func ("/checker/inheritance", test_inheritance);
  g_test_add_func ("/checker/constants-follow-what-they-read",
                   test_constants_follow_what_they_read);
  g_test_add_func ("/checker/probe-readings", test_probe_readings);
  g_test_add_func ("/checker/used-files", test_used_files);
  g_test_add_func ("/checker/runaway-declarations", test_runaway_declarations);
  g_test_add_func ("/checker/damaged-text", test_damaged_text);
  return g_test_run ();
}
