/* The exact text that arranging a diagram writes, and what other gestures do to it. */
#include "edit/cosmetic.h"
#include "edit/coupled/arranging.h"
#include "edit/coupled/random-streams.h"
#include "run/run.h"
#include "support/programs.h"

#define TYPES "use std\natomic A { inport in: int; inport stop; outport out: int }\n"
#define TWO "coupled M {\n  component a = A() @ (0, 0)\n  component b = A() @ (200, 0)\n"
#define WIRED TWO "  couple a.out -> b.in\n"
#define ARRANGED WIRED "  route a.out -> b.in @ (150, 90), (170, 90)\n  show b flipped ports stop\n"

typedef struct {
  ImmProgram *program;
  ImmEdit edit;
} Fixture;

static void
clear_fixture (Fixture *self)
{
  imm_edit_clear (&self->edit);
  imm_program_unref (self->program);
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
expect (ImmPatch *made, const char *expected)
{
  g_autoptr (ImmPatch) patch = made;

  g_assert_nonnull (patch);
  g_autofree char *text = imm_patch_apply (patch);
  g_assert_cmpstr (text + strlen (TYPES), ==, expected);
}

static const ImmNode *
get_member (const Fixture *self, guint position)
{
  return imm_model_get_body (self->edit.model)->children[position];
}

static ImmPatch *
route (Fixture *self, const ImmPlace *points, guint n_points)
{
  ImmPatch *patch = imm_edit_begin (&self->edit, NULL);

  imm_edit_put_route (&self->edit, patch, "a.out -> b.in", points, n_points);
  return patch;
}

static const char *const only_b[] = { "b", NULL };
static const char *const both[] = { "a", "b", NULL };
static const char *const none[] = { NULL };

static void
test_boxes_and_wires (void)
{
  g_auto (Fixture) plain = open_model (WIRED "}");
  g_auto (Fixture) f = open_model (ARRANGED "}");
  g_auto (Fixture) flipped = open_model (WIRED "  show b flipped # why\n}");

  expect (imm_edit_set_box_flag (&plain.edit, both, IMM_FLAG_FLIPPED, TRUE, NULL),
          WIRED "  show a flipped\n  show b flipped\n}");
  expect (route (&plain, &(ImmPlace){ .x = 150, 50 }, 1),
          WIRED "  route a.out -> b.in @ (150, 50)\n}");
  expect (route (&f, NULL, 0), WIRED "  show b flipped ports stop\n}");
  expect (imm_edit_set_box_flag (&f.edit, only_b, IMM_FLAG_COMPACT, TRUE, NULL), WIRED
          "  route a.out -> b.in @ (150, 90), (170, 90)\n  show b flipped compact ports stop\n}");
  expect (imm_edit_set_port_order (&f.edit, "b", none, NULL),
          WIRED "  route a.out -> b.in @ (150, 90), (170, 90)\n  show b flipped\n}");
  expect (imm_edit_set_box_flag (&flipped.edit, only_b, IMM_FLAG_FLIPPED, FALSE, NULL),
          WIRED "  # why\n}");
  g_assert_true (imm_edit_is_cosmetic (plain.program, f.program));
}

static void
test_annotations (void)
{
  g_auto (Fixture) f = open_model ("coupled M {\n  note \"x\" @ (1, 2) # mine\n}");
  const ImmNode *note = get_member (&f, 0);
  g_autofree char *copy = NULL;

  expect (imm_edit_add_annotation (&f.edit, "frame", "A \"b\"\n#c", &(ImmPlace){ .x = -10 },
                                   &(ImmPlace){ .x = 90, 80 }, NULL),
          "coupled M {\n  note \"x\" @ (1, 2) # mine\n  frame \"A \\\"b\\\"\\n#c\" @ (-10, 0) size "
          "(90, 80)\n}");
  expect (imm_edit_set_annotation_text (&f.edit, note, "y", NULL),
          "coupled M {\n  note \"y\" @ (1, 2) # mine\n}");
  expect (imm_edit_resize_annotation (&f.edit, note, 70, 60, NULL),
          "coupled M {\n  note \"x\" @ (1, 2) size (70, 60) # mine\n}");
  expect (imm_edit_move (&f.edit, &(ImmPlace){ NULL, 1, 30, note }, 1, NULL),
          "coupled M {\n  note \"x\" @ (1, 30) # mine\n}");
  expect (imm_edit_remove (&f.edit, &note, 1, NULL), "coupled M {\n  # mine\n}");
  g_ptr_array_add (f.edit.annotations, (gpointer) note);
  copy = imm_edit_copy (&f.edit, none, NULL);
  expect (imm_edit_paste (&f.edit, copy, &(ImmPlace){ .x = 50, 60 }, NULL),
          "coupled M {\n  note \"x\" @ (1, 2) # mine\n  note \"x\" @ (50, 60)\n}");
}

static void
test_inherited (void)
{
  g_auto (Fixture) f = open_model (ARRANGED "}\ncoupled H extends M { }");

  expect (imm_edit_move (&f.edit, &(ImmPlace){ "b", 5, 6, NULL }, 1, NULL),
          ARRANGED "}\ncoupled H extends M {\n  show b @ (5, 6) flipped ports stop\n}");
  expect (route (&f, NULL, 0), ARRANGED "}\ncoupled H extends M {\n  route a.out -> b.in\n}");
}

static void
test_reconnect (void)
{
  g_auto (Fixture) f = open_model (ARRANGED "}");
  g_auto (Fixture) fan = open_model (
      TWO "  inport x: int; outport y: int\n  couple a.out(v) -> b.in(2 * v), y when v > 1\n}");
  const ImmNode *target = get_member (&f, 2)->children[IMM_COUPLE_NODE_TARGETS]->children[0];
  const ImmNode *doubled = get_member (&fan, 4)->children[IMM_COUPLE_NODE_TARGETS]->children[0];

  expect (imm_edit_reconnect (&f.edit, target, FALSE, "b.stop", NULL),
          TWO "  couple a.out -> b.stop\n  show b flipped ports stop\n}");
  g_assert_null (imm_edit_reconnect (&f.edit, target, FALSE, "a.in", NULL));
  expect (imm_edit_reconnect (&fan.edit, doubled, TRUE, "x", NULL),
          TWO "  inport x: int; outport y: int\n  couple a.out(v) -> y when v > 1\n  couple x(v) "
              "-> b.in(2 * v) when v > 1\n}");
}

static void
test_other_gestures (void)
{
  g_auto (Fixture) f = open_model (ARRANGED "}");
  g_auto (Fixture) nested =
      open_model (ARRANGED "  note \"n\" @ (0, 9)\n}\ncoupled Top {\n  component m = M() @ (10, "
                           "0)\n  show m compact\n}");
  const ImmNode *b = get_member (&f, 1);
  g_autofree char *copy = imm_edit_copy (&f.edit, both, NULL);
  g_autoptr (ImmPatch) renamed = imm_edit_rename (
      f.program, imm_program_find_model (f.program, "A")->inputs[1].node, "halt", NULL);
  g_autofree char *text = imm_patch_apply (renamed);

  g_assert_nonnull (strstr (text, "show b flipped ports halt\n"));
  expect (imm_edit_remove (&f.edit, &b, 1, NULL), "coupled M {\n  component a = A() @ (0, 0)\n}");
  expect (imm_edit_rename (f.program, b, "z", NULL),
          "coupled M {\n  component a = A() @ (0, 0)\n  component z = A() @ (200, 0)\n  couple "
          "a.out -> z.in\n"
          "  route a.out -> z.in @ (150, 90), (170, 90)\n  show z flipped ports stop\n}");
  expect (imm_edit_forget_places (&f.edit, NULL),
          "coupled M {\n  component a = A()\n  component b = A()\n  couple a.out -> b.in\n  show b "
          "flipped ports stop\n}");
  expect (imm_edit_ungroup (&nested.edit, "m", NULL),
          "coupled Top {\n  component a = A() @ (10, 0)\n  component b = A() @ (210, 0)\n  couple "
          "a.out -> b.in\n"
          "  route a.out -> b.in @ (160, 90), (180, 90)\n  show b flipped ports stop\n  note \"n\" "
          "@ (10, 9)\n}");
  expect (imm_edit_group (&f.edit, both, "G", NULL),
          "coupled G {\n  component a = A() @ (0, 0)\n  component b = A() @ (200, 0)\n  couple "
          "a.out -> b.in\n"
          "  route a.out -> b.in @ (150, 90), (170, 90)\n  show b flipped ports stop\n}\n\n"
          "coupled M {\n  component g = G() @ (0, 0)\n}");
  expect (imm_edit_paste (&f.edit, copy, &(ImmPlace){ .y = 200 }, NULL),
          WIRED "  component a2 = A() @ (0, 200)\n  component b2 = A() @ (200, 200)\n  couple "
                "a2.out -> b2.in\n"
                "  route a2.out -> b2.in @ (150, 290), (170, 290)\n  show b2 flipped ports stop\n"
                "  route a.out -> b.in @ (150, 90), (170, 90)\n  show b flipped ports stop\n}");
}

static void
test_mistakes (void)
{
  static const struct {
    const char *line;
    guint n_errors;
    const char *part;
  } cases[] = {
    { "show c flipped", 0, "has no “c”" },
    { "route b.out -> a.in @ (0, 0)", 0, "has no “b.out -> a.in”" },
    { "note \"x\"", 1, "its place" },
    { "frame \"x\" @ (1, 2 + 3)", 1, "two plain numbers" },
    { "show a[n]", 1, "plain number" },
    { "show a upside", 1, "line reads" },
    { "route a. -> ", 1, "name" },
  };

  for (guint i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree char *text = g_strconcat (TYPES WIRED, cases[i].line, "\n}", NULL);
    g_autoptr (ImmSource) source = imm_source_new ("m.devs", text);
    g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
    g_autoptr (ImmProgram) program = imm_program_new (source, problems);
    g_autofree char *report = imm_diagnostics_format (problems);

    g_assert_cmpuint (problems->n_errors, ==, cases[i].n_errors);
    if (strstr (report, cases[i].part) == NULL)
      g_error ("“%s” does not say “%s”", report, cases[i].part);
  }
}

/* The components whose names start with y draw. */
static void
test_random_streams (void)
{
  g_auto (Fixture) f = open_model (
      "atomic C(t: random real = 1) { init { sigma = t } }\n"
      "coupled Inner { component p = Processor(uniform(1, 2)) }\n"
      "coupled M { component n1 = Generator(); component y1 = RandomGenerator()\n"
      "  component n2 = Router(); component y2 = Router(at_random: true)\n"
      "  component n3 = C(2); component y3 = C(exponential(2)); component y4 = Inner() }");
  ImmRunOptions options = { .build = IMM_BUILD_OPTIONS_INIT, .engine = IMM_ENGINE_INTERPRET };
  g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
  g_autoptr (ImmRun) run = imm_run_new (f.program, &options, problems, NULL);
  const ImmInstance *root = imm_tree_get_root (imm_run_get_tree (run));

  for (guint i = 0; i < imm_instance_count_children (root); i++) {
    const ImmInstance *child = imm_instance_get_child (root, i);

    if (imm_instance_draws (child) != (child->origin->name[0] == 'y') ||
        imm_instance_arguments_draw (child))
      g_error ("%s is misjudged", child->origin->name);
  }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/edit/arranging/boxes-and-wires", test_boxes_and_wires);
  g_test_add_func ("/edit/arranging/annotations", test_annotations);
  g_test_add_func ("/edit/arranging/inherited", test_inherited);
  g_test_add_func ("/edit/arranging/reconnect", test_reconnect);
  g_test_add_func ("/edit/arranging/other-gestures", test_other_gestures);
  g_test_add_func ("/edit/arranging/mistakes", test_mistakes);
  g_test_add_func ("/edit/arranging/random-streams", test_random_streams);
  return g_test_run ();
}
