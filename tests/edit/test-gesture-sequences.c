/* Long random sequences of the diagram's gestures. After each one the text has no error, every
 * comment is still there, and undoing gives back the bytes; grouping and ungrouping also leave the
 * outputs as they were. No line is left that draws what is gone, and arranging changes no other
 * line. */
#include "draw/diagram/pins.h"
#include "edit/atomic/members.h"
#include "edit/cosmetic.h"
#include "edit/coupled/arranging.h"
#include "run/run.h"
#include "support/programs.h"

#define N_SEQUENCES 150
#define N_STEPS 32
#define UNTIL (9 * IMM_DEFAULT_RESOLUTION)

/* All that a Mixer sends depends on the order of its bags, and on how ties were broken. */
#define TYPES                                                                                      \
  "atomic Mixer(k: int = 1, t: real = 1) { inport in: int; inport poke; outport out: int\n"        \
  "  state h: int = k; init { sigma = t }; output { send out(h) }\n"                               \
  "  external { on in(v) { h = (h * 31 + v) % 9973 } }; internal { h += k; sigma = t } }\n"        \
  "atomic Talker(word: text) { inport in: int; outport out: text }\n"

static const char *const starts[] = {
  TYPES "coupled Blank { }",

  TYPES "atomic Relay<T = int, U = int> { inport in: T; outport out: U }\n"
        "# above the model\n"
        "coupled Plain(n: int = 2) {  # after the brace\n"
        "  outport out: int  # after a port\n"
        "  # above a\n"
        "  component a = Mixer(n, 2) @ (0, 0)\n"
        "  component b = Mixer(k: n + 1,  # among arguments\n"
        "                      t: 1) @ (-200, 40)\n"
        "  component c = Mixer(5)  # after c\n"
        "  component r = Relay()\n"
        "  show b compact  flipped  # after a look\n"
        "  route a.out -> b.in @ (10, 20),  # among points\n"
        "    (30, 20)\n"
        "\n"
        "  couple a.out -> b.in,  # among targets\n"
        "    c.in, c.in\n"
        "  couple b.out -> c.in, a.in; couple c.out -> out, a.in  # after two\n"
        "  # at the end\n"
        "}\n",

  TYPES "classic coupled Tight { outport out: int; component a = Mixer(1); component b = Mixer(2); "
        "component c = Mixer(3); couple a.out -> b.in, c.in; couple b.out -> a.in, out; "
        "couple c.out -> out, b.in; select c, a }  # all on one line",

  TYPES "coupled Row(n: int, first: int = n * 2) {\n"
        "\tinport in: int\n"
        "\toutport out: int\n"
        "\tlet last = n - 1  # of the row\n"
        "\tcomponent p[i in 0..n] = Mixer(first + i) @ (200 * i, 0)\n"
        "\tfor i in 0..last { couple p[i].out -> p[i + 1].in }  # the chain\n"
        "\tfor i in 0..n {\n"
        "\t\tcouple in -> p[i].in  # to each\n"
        "\t}\n"
        "\tcouple p[last].out -> out\n"
        "}\n"
        "coupled Nested(wide: bool = true) {\n"
        "\toutport out: int\n"
        "\tconst size = 3\n"
        "\tcomponent p = Mixer(7, 2)\n"
        "\tcomponent row = Row(size - 1)\n"
        "\tcomponent q = Mixer(size)\n"
        "\tif wide { component extra = Mixer(9); couple extra.out -> out }\n"
        "\tcouple p.out -> row.in\n"
        "\tcouple q.out -> row.in\n"
        "\tcouple row.out -> out, p.in\n"
        "}\n",

  TYPES "atomic Relay<T = int, U = int> { inport in: T; outport out: U }\n"
        "coupled Base(n: int = 2) { inport in: int @ (-90, 10); outport out: int\n"
        "  component mixer = Mixer(n) @ (0, 0)  # the name that a new one would get\n"
        "  component b = Mixer(3, 2); component p[i in 0..n] = Mixer(i)\n"
        "  couple mixer.out -> b.in, p[0].in; couple b.out -> out; couple in -> b.in }\n"
        "coupled Heir(n: int = 2) extends Base(n) {  # an heir\n"
        "  outport more: int  # its own\n"
        "  component b = Mixer(4); component c = Mixer(6); component r = Relay()\n"
        "  couple p[1].out -> c.in, more; couple c.out -> b.in, r.in\n"
        "}\n",
};

/* Any other refusal would be the checker's, catching a patch that was written wrongly. */
static const char *const fair_refusals[] = {
  "has to be made in", "has to be changed in", "Grouping would change", "Only a coupled model",
  "already coupled",   "would contain itself", "cannot be passed",      "which is inherited from",
};

typedef struct {
  GRand *random;
  ImmEdit edit;
  const ImmTree *tree;
  const ImmInstance *root;
  guint serial;
  GError *error;
} Step;

static guint
below (Step *step, gsize limit)
{
  return (guint) g_rand_int_range (step->random, 0, (gint32) limit);
}

static const ImmInstance *
any_child (Step *step)
{
  guint n_children = imm_instance_count_children (step->root);

  return n_children > 0 ? imm_instance_get_child (step->root, below (step, n_children)) : NULL;
}

static const ImmModel *
any_type (Step *step)
{
  const GPtrArray *models = step->edit.program->models;
  const ImmModel *type = models->pdata[below (step, 2) ? 0 : below (step, models->len)];

  /* Made-up sizes could leave an array too short for its couplings. */
  if (type->kind == IMM_MODEL_COUPLED && type->n_declared_parameters > 0)
    return models->pdata[1];
  return type->node->kind == IMM_NODE_EMPTY || below (step, 8) == 0 ? NULL : type;
}

static ImmPlace
any_place (Step *step, const char *name)
{
  return (ImmPlace){ .name = name, 10.0 * below (step, 90) - 200, 10.0 * below (step, 40) };
}

/* NULL if it found none. */
static char *
any_end (Step *step, gboolean is_source, const ImmInstance **owner, const ImmType **type)
{
  const ImmInstance *child = below (step, 5) > 0 ? any_child (step) : NULL;
  const ImmModel *model = (*owner = child != NULL ? child : step->root)->model;
  gboolean is_input = is_source == (child == NULL);
  guint n_ports = is_input ? model->n_inputs : model->n_outputs;

  if (n_ports == 0)
    return NULL;

  const ImmPort *port = &(is_input ? model->inputs : model->outputs)[below (step, n_ports)];
  g_autofree char *name = imm_instance_get_name (*owner);
  *type = port->type;
  return child != NULL ? g_strconcat (name, ".", port->name, NULL) : g_strdup (port->name);
}

static const char **
some_names (Step *step)
{
  const char **names = g_new0 (const char *, 4);

  for (guint tries = 1 + below (step, 3), n_names = 0; tries > 0; tries--) {
    const ImmInstance *child = any_child (step);
    if (child != NULL && !g_strv_contains (names, child->origin->name))
      names[n_names++] = child->origin->name;
  }
  return names;
}

/* Each gives NULL without an error if the model has nothing for it to work on. */

static ImmPatch *
add (Step *step)
{
  ImmPlace place = any_place (step, NULL);

  return imm_edit_add_component (&step->edit, any_type (step), below (step, 2) ? &place : NULL,
                                 &step->error);
}

static ImmPatch *
couple (Step *step)
{
  const ImmInstance *owners[2];
  const ImmType *types[2];
  g_autofree char *source = any_end (step, TRUE, &owners[0], &types[0]);
  g_autofree char *target = any_end (step, FALSE, &owners[1], &types[1]);

  if (source == NULL || target == NULL || owners[0] == owners[1] ||
      !imm_type_fits (types[0], types[1]))
    return NULL;
  return imm_edit_couple (&step->edit, source, target, &step->error);
}

static ImmPatch *
add_port (Step *step)
{
  gboolean is_input = below (step, 3) == 0;
  const ImmInstance *owner;
  const ImmType *type;
  g_autofree char *end = any_end (step, !is_input, &owner, &type);

  if (end == NULL || owner == step->root)
    return imm_edit_add_port (&step->edit, is_input, "port", "int", NULL, &step->error);
  return imm_edit_add_port (&step->edit, is_input, "out",
                            type->kind == IMM_TYPE_NONE ? NULL : type->name, end, &step->error);
}

static const ImmNode *
any_declaration (Step *step)
{
  const ImmModel *model = step->root->model;
  const ImmInstance *child = any_child (step);

  if (model->n_outputs > 1 && below (step, 3) == 0)
    return model->outputs[below (step, model->n_outputs)].node;
  return child != NULL ? imm_instance_get_node (child) : NULL;
}

static ImmPatch *
remove_some (Step *step)
{
  gsize n_couplings = imm_instance_count_couplings (step->root);
  const ImmNode *nodes[3];
  guint n_nodes = 0;

  for (guint tries = 1 + below (step, 3); tries > 0; tries--) {
    nodes[n_nodes] = n_couplings > 0 && below (step, 3) > 0
                         ? imm_instance_get_coupling (step->root, below (step, n_couplings)).node
                         : any_declaration (step);
    n_nodes += nodes[n_nodes] != NULL ? 1 : 0;
  }
  return imm_edit_remove (&step->edit, nodes, n_nodes, &step->error);
}

static ImmPatch *
rename_one (Step *step)
{
  const ImmNode *declaration = any_declaration (step);
  g_autofree char *name = g_strdup_printf ("step%u_name", step->serial);

  if (declaration != NULL && declaration->kind == IMM_NODE_COMPONENT)
    declaration = imm_model_find_component (step->edit.model, declaration->name)->original;
  return declaration != NULL ? imm_edit_rename (step->edit.program, declaration, name, &step->error)
                             : NULL;
}

static ImmPatch *
move (Step *step)
{
  const ImmInstance *child = any_child (step);

  if (child == NULL || below (step, 5) == 0)
    return imm_edit_forget_places (&step->edit, &step->error);

  ImmPlace place = any_place (step, child->origin->name);
  if (step->root->model->n_outputs > 0 && below (step, 3) == 0)
    place.port = step->root->model->outputs[below (step, step->root->model->n_outputs)].node;
  return imm_edit_move (&step->edit, &place, 1, &step->error);
}

static ImmPatch *
set_type (Step *step)
{
  const ImmInstance *child = any_child (step);

  return child != NULL
             ? imm_edit_set_type (&step->edit, child->origin->name, any_type (step), &step->error)
             : NULL;
}

static ImmPatch *
set_argument (Step *step)
{
  static const char *const values[] = { NULL, "2", "1 + 2" };
  const ImmInstance *child = any_child (step);

  if (child == NULL || !g_str_equal (child->model->name, "Mixer"))
    return NULL;
  return imm_edit_set_argument (&step->edit, child->origin->call, below (step, 2),
                                values[below (step, G_N_ELEMENTS (values))], &step->error);
}

static ImmPatch *
set_type_argument (Step *step)
{
  static const char *const types[] = { NULL, "real", "list<text>" };

  for (guint i = 0; i < imm_instance_count_children (step->root); i++) {
    const ImmInstance *child = imm_instance_get_child (step->root, i);
    if (g_str_has_prefix (child->model->name, "Relay"))
      return imm_edit_set_type_argument (&step->edit, child->origin->call, below (step, 2),
                                         types[below (step, G_N_ELEMENTS (types))], &step->error);
  }
  return NULL;
}

/* Adds one, or changes or removes the last that was added. */
static ImmPatch *
edit_parameter (Step *step)
{
  const ImmModel *model = step->root->model;
  const char *last = model->n_declared_parameters > 0
                         ? model->parameters[model->n_declared_parameters - 1].name
                         : "";
  g_autofree char *name = g_strdup_printf ("extra%u", step->serial);
  ImmMember member = { .kind = IMM_MEMBER_PARAMETER,
                       .name = name,
                       .type = model->base != NULL || below (step, 2) ? "real" : "int",
                       .value = "2" };

  if (!g_str_has_prefix (last, "extra") ||
      (model->base != NULL && imm_model_find_parameter (model->base, last) >= 0))
    return imm_edit_add_atomic_member (step->edit.program, model, &member, &step->error);
  if (below (step, 2) == 0)
    return imm_edit_change_atomic_member (step->edit.program, model, last, &member, &step->error);
  return imm_edit_remove_atomic_member (step->edit.program, model, IMM_MEMBER_PARAMETER, last,
                                        &step->error);
}

static ImmPatch *
extend (Step *step)
{
  g_autofree char *name = imm_unused_global_name (step->edit.program, "Variant");

  return below (step, 4) == 0 ? imm_edit_extend (&step->edit, name, NULL, &step->error) : NULL;
}

static ImmPatch *
reorder (Step *step)
{
  g_autofree const char **names = some_names (step);

  return imm_edit_set_select (&step->edit, names, &step->error);
}

static ImmPatch *
duplicate (Step *step)
{
  g_autofree const char **names = some_names (step);
  g_autofree char *text =
      names[0] != NULL ? imm_edit_copy (&step->edit, names, &step->error) : NULL;
  ImmPlace place = any_place (step, NULL);

  return text != NULL ? imm_edit_paste (&step->edit, text, &place, &step->error) : NULL;
}

static ImmPatch *
group (Step *step)
{
  g_autofree const char **names = some_names (step);
  g_autofree char *type_name = imm_unused_global_name (step->edit.program, "Group");

  return names[0] != NULL ? imm_edit_group (&step->edit, names, type_name, &step->error) : NULL;
}

static ImmPatch *
ungroup (Step *step)
{
  for (guint tries = 0; tries < 8; tries++) {
    const ImmInstance *child = any_child (step);
    if (child != NULL && child->model->kind == IMM_MODEL_COUPLED)
      return imm_edit_ungroup (&step->edit, child->origin->name, &step->error);
  }
  return NULL;
}

static ImmPatch *
change_look (Step *step)
{
  const ImmInstance *child = any_child (step);
  g_autofree char *name = child != NULL ? imm_instance_get_name (child) : NULL;

  if (child == NULL)
    return NULL;
  if (below (step, 3) == 0)
    return imm_edit_set_port_order (&step->edit, name,
                                    (const char *const[]){ below (step, 2) ? "poke" : NULL, NULL },
                                    &step->error);
  return imm_edit_set_box_flag (&step->edit, (const char *const[]){ name, NULL },
                                below (step, 2) ? IMM_FLAG_FLIPPED : IMM_FLAG_COMPACT,
                                below (step, 3) > 0, &step->error);
}

static ImmPatch *
route (Step *step)
{
  g_autoptr (ImmDiagram) diagram = imm_diagram_new (step->tree, step->root, NULL);
  const ImmPlace points[] = { any_place (step, NULL), any_place (step, NULL) };

  if (diagram->wires->len == 0)
    return NULL;

  g_autofree char *subject =
      imm_wire_spell_for_route (diagram->wires->pdata[below (step, diagram->wires->len)]);
  ImmPatch *patch = imm_edit_begin (&step->edit, &step->error);
  imm_edit_put_route (&step->edit, patch, subject, points, below (step, 3));
  return patch;
}

static ImmPatch *
annotate (Step *step)
{
  static const char *const words[] = { "title", "note", "frame" };
  static const char *const texts[] = { "plain", "} \" \\ {x}\n@ (1, 2); é" };
  const ImmNode *old =
      imm_node_find_child (imm_model_get_body (step->edit.model), IMM_NODE_ANNOTATION, "note");
  ImmPlace place = any_place (step, NULL);

  place.port = old;
  switch (old != NULL ? below (step, 5) : 4) {
  case 0:
    return imm_edit_move (&step->edit, &place, 1, &step->error);
  case 1:
    return imm_edit_resize_annotation (&step->edit, old, place.y, place.y, &step->error);
  case 2:
    return imm_edit_set_annotation_text (&step->edit, old, texts[below (step, 2)], &step->error);
  case 3:
    return imm_edit_remove (&step->edit, &old, 1, &step->error);
  default:
    return imm_edit_add_annotation (&step->edit, words[below (step, 3)], texts[below (step, 2)],
                                    &place, NULL, &step->error);
  }
}

static ImmPatch *
reconnect (Step *step)
{
  gsize n_couplings = imm_instance_count_couplings (step->root);
  gboolean changes_source = below (step, 2) == 0;
  const ImmInstance *owner = NULL;
  const ImmType *type;
  g_autofree char *end = NULL;

  for (guint tries = 0; tries < 4 && end == NULL; tries++)
    end = any_end (step, changes_source, &owner, &type);
  if (end == NULL || n_couplings == 0)
    return NULL;

  ImmCoupling coupling = imm_instance_get_coupling (step->root, below (step, n_couplings));
  int kept = changes_source ? coupling.target : coupling.source;
  if (owner == (kept == IMM_SELF ? step->root : imm_instance_get_child (step->root, (guint) kept)))
    return NULL;
  /* An end whose type does not fit is refused by the checker. */
  return imm_edit_reconnect (&step->edit, coupling.node, changes_source, end, NULL);
}

static ImmPatch *(*const gestures[]) (Step *step) = {
  add,
  couple,
  couple,
  couple,
  add_port,
  remove_some,
  rename_one,
  move,
  set_type,
  set_argument,
  reorder,
  duplicate,
  group,
  ungroup,
  set_type_argument,
  edit_parameter,
  extend,
  change_look,
  route,
  annotate,
  reconnect,
};

/* The checks */

typedef struct {
  ImmObserver observer;
  GString *outputs;
} Listener;

static void
note_output (ImmObserver *observer, ImmMoment moment, const ImmPortValue *output)
{
  GString *outputs = ((Listener *) observer)->outputs;

  g_string_append_printf (outputs, "\n%" G_GINT64_FORMAT ".%" G_GINT64_FORMAT " %u ", moment.time,
                          moment.step, output->port);
  if (output->type->kind != IMM_TYPE_NONE)
    imm_value_append (outputs, output->type, output->value, IMM_SPELL_BARE);
}

static ImmRun *
start_run (const ImmProgram *program)
{
  ImmRunOptions options = { .build = IMM_BUILD_OPTIONS_INIT, .engine = IMM_ENGINE_INTERPRET };
  g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
  ImmRun *run = imm_run_new (program, &options, problems, NULL);

  if (run == NULL)
    g_error ("%s\n%s", imm_diagnostics_format (problems),
             ((const ImmSyntax *) program->files->pdata[0])->source->text);
  return run;
}

static char *
list_outputs (const ImmProgram *program)
{
  Listener listener = { { .root_output = note_output }, g_string_new (NULL) };
  g_autoptr (ImmRun) run = start_run (program);

  imm_simulator_add_observer (imm_run_get_simulator (run), &listener.observer);
  g_assert_cmpint (imm_run_advance (run, UNTIL, IMM_ALL_CYCLES), <=, IMM_STOP_TIME);
  return g_string_free (listener.outputs, FALSE);
}

static void
check_comments (const ImmPatch *patch, const char *after)
{
  for (guint i = 0; i < patch->comments->len; i++) {
    g_autofree char *comment = imm_span_copy_text (g_array_index (patch->comments, ImmSpan, i));
    if (strstr (after, comment) == NULL)
      g_error ("“%s” was lost from\n%s\nin\n%s", comment, patch->source->text, after);
  }
}

/* As a text buffer does it: replacing from the last span back, and undoing in the other order. */
static void
check_undo (const ImmPatch *patch, const char *after)
{
  g_autoptr (GString) text = g_string_new (patch->source->text);
  g_autoptr (GPtrArray) removed = g_ptr_array_new_with_free_func (g_free);
  const ImmReplacement *changes = (const ImmReplacement *) patch->replacements->data;

  for (guint i = patch->replacements->len; i-- > 0;) {
    guint32 length = changes[i].end - changes[i].start;
    g_assert_true (i == 0 || changes[i - 1].end <= changes[i].start);
    g_ptr_array_insert (removed, 0, g_strndup (text->str + changes[i].start, length));
    g_string_insert (g_string_erase (text, changes[i].start, length), changes[i].start,
                     changes[i].text);
  }
  g_assert_cmpstr (text->str, ==, after);
  for (guint i = 0; i < patch->replacements->len; i++)
    g_string_insert (g_string_erase (text, changes[i].start, (gssize) strlen (changes[i].text)),
                     changes[i].start, removed->pdata[i]);
  g_assert_cmpstr (text->str, ==, patch->source->text);
}

static void
check_refusal (const Step *step, guint gesture)
{
  for (guint i = 0; i < G_N_ELEMENTS (fair_refusals); i++)
    if (strstr (step->error->message, fair_refusals[i]) != NULL)
      return;
  g_error ("Gesture %u: %s\n%s", gesture, step->error->message,
           imm_edit_get_syntax (&step->edit)->source->text);
}

static void
check_arrangement (const ImmProgram *program, const char *text)
{
  for (guint m = 0; m < program->models->len; m++) {
    const ImmModel *model = program->models->pdata[m];

    for (guint i = 0;
         model->kind == IMM_MODEL_COUPLED && i < imm_model_get_body (model)->n_children; i++) {
      const ImmNode *line = imm_model_get_body (model)->children[i];

      if (imm_node_is_arrangement (line) && imm_arrangement_is_stale (model, line))
        g_error ("The line at byte %u draws nothing in\n%s", line->span.start, text);
    }
  }
}

/* It is one change, or one for each number, and the model means what it did. */
static void
check_cosmetic (const ImmPatch *patch, const ImmProgram *before, const ImmProgram *after)
{
  g_assert_cmpuint (patch->replacements->len, <=, 4);
  g_assert_true (imm_edit_is_cosmetic (before, after));
}

static ImmProgram *
check_patch (const ImmPatch *patch, const ImmProgram *before, gboolean keeps_behaviour)
{
  g_autofree char *text = imm_patch_apply (patch);
  ImmProgram *after = test_program_new (text);

  check_comments (patch, text);
  check_undo (patch, text);
  check_arrangement (after, text);
  if (keeps_behaviour) {
    g_autofree char *expected = list_outputs (before);
    g_autofree char *outputs = list_outputs (after);
    if (!g_str_equal (outputs, expected))
      g_error ("The outputs of\n%s\nare not those of\n%s", text, patch->source->text);
  }
  return after;
}

static void
run_sequence (guint seed, guint *n_applied)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (ImmProgram) program = test_program_new (starts[seed % G_N_ELEMENTS (starts)]);

  for (guint serial = 0; serial < N_STEPS; serial++) {
    g_autoptr (ImmRun) run = start_run (program);
    Step step = { .random = random,
                  .tree = imm_run_get_tree (run),
                  .root = imm_tree_get_root (imm_run_get_tree (run)),
                  .serial = serial };
    guint gesture = below (&step, G_N_ELEMENTS (gestures));
    imm_edit_init (&step.edit, program, step.root->model);

    g_autoptr (ImmPatch) patch = gestures[gesture](&step);
    if (patch != NULL) {
      g_autoptr (ImmProgram) before = program;
      program =
          check_patch (patch, before,
                       gestures[gesture] == group || gestures[gesture] == ungroup ||
                           gestures[gesture] == extend || gestures[gesture] == edit_parameter);
      if (gestures[gesture] == change_look || gestures[gesture] == route ||
          gestures[gesture] == annotate)
        check_cosmetic (patch, before, program);
      n_applied[gesture]++;
    } else if (step.error != NULL) {
      check_refusal (&step, gesture);
    }
    g_clear_error (&step.error);
    imm_edit_clear (&step.edit);
  }
}

static void
test_sequences (void)
{
  guint n_applied[G_N_ELEMENTS (gestures)] = { 0 };
  guint total = 0;

  for (guint seed = 0; seed < (g_test_thorough () ? 15 : 1) * N_SEQUENCES; seed++)
    run_sequence (seed, n_applied);
  for (guint i = 0; i < G_N_ELEMENTS (gestures); i++) {
    g_test_message ("Gesture %u was applied %u times", i, n_applied[i]);
    g_assert_cmpuint (n_applied[i], >=, 40);
    total += n_applied[i];
  }
  g_test_message ("%u gestures were applied", total);
  g_assert_cmpuint (total, >=, 2000);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/edit/gestures/sequences", test_sequences);
  return g_test_run ();
}
