#include "study/family/pruned-model.h"

#include <glib/gi18n.h>

#include "build/choices.h"
#include "build/couplings.h"
#include "edit/coupled/member-lookup.h"

typedef struct {
  const ImmProgram *program;
  GHashTable *families;
  GHashTable *names; /* from the text of a model to the name that it was given */
  GHashTable *taken;
  GString *text;
} Writer;

static void
append_ports (GString *body, const char *keyword, const ImmPort *ports, guint n_ports,
              const ImmValue *parameters)
{
  for (guint i = 0; i < n_ports; i++) {
    const ImmPort *port = &ports[i];

    g_string_append_printf (body, "  %s %s", keyword, port->name);
    if (port->size)
      g_string_append_printf (body, "[%" G_GINT64_FORMAT "]", imm_port_get_size (port, parameters));
    if (port->type->kind != IMM_TYPE_NONE)
      g_string_append_printf (body, ": %s", port->type->name);
    g_string_append_c (body, '\n');
  }
}

static void
append_call (GString *body, const ImmInstance *instance)
{
  const ImmModel *model = instance->model;
  const char *separator = "";

  if (model->kind == IMM_MODEL_ATOMIC && model->atomic.is_placeholder) {
    g_string_append (body, "empty");
    return;
  }
  g_string_append_printf (body, "%s(", model->name);
  for (guint i = 0; i < model->n_declared_parameters; i++) {
    if (!instance->origin->call->arguments || !instance->origin->call->arguments[i])
      continue;
    g_string_append_printf (body, "%s%s: ", separator, model->parameters[i].name);
    imm_value_append (body, model->parameters[i].type, instance->parameters[i], IMM_SPELL_SOURCE);
    separator = ", ";
  }
  g_string_append_c (body, ')');
}

static void
append_definition (GString *body, const char *keyword, ImmField name, ImmValue value)
{
  g_string_append_printf (body, "%s %s: %s = ", keyword, name.name, name.type->name);
  imm_value_append (body, name.type, value, IMM_SPELL_SOURCE);
}

static void
append_source (GString *body, ImmSpan span)
{
  g_string_append_len (body, span.source->text + span.start, span.end - span.start);
}

/* A base's parameter that the checker has worked out has no value of its own in an instance. */
static void
append_fixed_arguments (GString *body, const ImmModel *model, GHashTable *defined)
{
  ImmModelCall call = { .model = model->base, .node = model->node->children[IMM_MODEL_NODE_BASE] };

  for (guint i = 0; i < model->base->n_declared_parameters; i++) {
    const ImmParameter *parameter = &model->base->parameters[i];
    const ImmNode *value = imm_call_find_argument (&call, i);

    if (!g_hash_table_add (defined, (gpointer) parameter->name) || parameter->type->drawn)
      continue;
    g_string_append_printf (body, "  const %s: %s = ", parameter->name, parameter->type->name);
    append_source (body, (value ? value : parameter->node->children[1])->span);
    g_string_append_c (body, '\n');
  }
}

/* Clauses are copied as they were written, so they need all that they could name. They cannot
 * draw, so that leaves out random parameters. */
static void
append_definitions (GString *body, const ImmInstance *instance)
{
  g_autoptr (GHashTable) defined = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; i < instance->model->n_parameters; i++) {
    const ImmParameter *parameter = &instance->model->parameters[i];

    if (!g_hash_table_add (defined, (gpointer) parameter->name) || parameter->type->drawn)
      continue;
    append_definition (body, "  const", (ImmField){ parameter->name, parameter->type },
                       instance->parameters[i]);
    g_string_append_c (body, '\n');
  }
  for (const ImmModel *model = instance->model; model; model = model->base) {
    const ImmNode *members = imm_model_get_body (model);

    for (guint i = 0; i < members->n_children; i++) {
      const ImmNode *member = members->children[i];

      if ((member->kind != IMM_NODE_CONST && member->kind != IMM_NODE_FUNCTION) ||
          !g_hash_table_add (defined, (gpointer) member->name))
        continue;
      append_source (g_string_append (body, "  "), member->span);
      g_string_append_c (body, '\n');
    }
    if (model->base)
      append_fixed_arguments (body, model, defined);
  }
}

static gboolean
is_hidden (const ImmClauses *clauses, guint name)
{
  for (guint i = name + 1; i < clauses->n_names; i++)
    if (g_str_equal (clauses->name_fields[i].name, clauses->name_fields[name].name))
      return TRUE;
  return FALSE;
}

/* A line with clauses, which may be NULL, gets a block of its own for its loop variables. */
static void
begin_line (GString *body, const ImmClauses *clauses)
{
  guint n_names = clauses ? clauses->n_names : 0;

  g_string_append (body, n_names > 0 ? "  if true { " : "  ");
  for (guint i = 0; i < n_names; i++) {
    if (is_hidden (clauses, i))
      continue;
    append_definition (body, "let", clauses->name_fields[i], clauses->names[i]);
    g_string_append (body, "; ");
  }
}

static void
end_line (GString *body, const ImmClauses *clauses)
{
  g_string_append (body, clauses && clauses->n_names > 0 ? " }\n" : "\n");
}

static const char *declare (Writer *writer, const ImmInstance *instance);

static void
append_component (Writer *writer, GString *body, const ImmInstance *child)
{
  g_autofree char *name = imm_instance_get_name (child);
  const ImmClauses *clauses = imm_instance_get_condition (child);
  double x, y;

  begin_line (body, clauses);
  g_string_append_printf (body, "component %s = ", name);
  if (g_hash_table_contains (writer->families, child->model))
    g_string_append_printf (body, "%s()", declare (writer, child));
  else
    append_call (body, child);
  if (imm_instance_get_place (child, &x, &y)) {
    g_string_append (body, " @ (");
    imm_real_append (body, x);
    g_string_append (body, ", ");
    imm_real_append (body, y);
    g_string_append_c (body, ')');
  }
  if (clauses)
    append_source (g_string_append (body, " while "),
                   clauses->step->node->children[IMM_COMPONENT_NODE_CONDITION]->span);
  end_line (body, clauses);
}

static char *
spell_end (const ImmInstance *instance, ImmPortRef end)
{
  g_autofree char *name = imm_instance_get_name (end.instance);
  const char *port = imm_port_ref_get_port (end)->name;

  return end.instance == instance ? g_strdup (port) : g_strconcat (name, ".", port, NULL);
}

static void
append_end (GString *body, const char *port, const ImmNode *end)
{
  g_string_append (body, port);
  if (end && imm_end_get_value (end))
    append_source (body, end->children[1]->span);
}

static void
append_couplings (GString *body, const ImmInstance *instance)
{
  ImmCouplingIter iter = { .instance = instance };

  for (ImmCoupling coupling; imm_coupling_iter_next (&iter, &coupling);) {
    g_autofree char *source = spell_end (instance, imm_coupling_get_source (&coupling, instance));
    g_autofree char *target = spell_end (instance, imm_coupling_get_target (&coupling, instance));
    const ImmPlanStep *step = coupling.clauses ? coupling.clauses->step : NULL;

    begin_line (body, coupling.clauses);
    append_end (g_string_append (body, "couple "), source, step ? step->ends[0].node : NULL);
    append_end (g_string_append (body, " -> "), target, coupling.node);
    if (step)
      append_source (body, imm_coupling_get_tail (step->node));
    end_line (body, coupling.clauses);
  }
}

static void
append_select (GString *body, const ImmInstance *instance)
{
  guint n_listed = imm_instance_count_children (instance);
  gboolean is_fair = instance->model->coupled.fair;

  /* Those at the end that are in order of declaration go without saying. */
  for (guint after = G_MAXUINT; n_listed > 0; n_listed--) {
    guint position = imm_instance_get_position (imm_instance_get_selected (instance, n_listed - 1));

    if (position > after)
      break;
    after = position;
  }
  if (n_listed == 0 && !is_fair)
    return;
  g_string_append (body, is_fair ? "  fair select" : "  select");
  for (guint rank = 0; rank < n_listed; rank++) {
    g_autofree char *name = imm_instance_get_name (imm_instance_get_selected (instance, rank));

    g_string_append_printf (body, "%s %s", rank > 0 ? "," : "", name);
  }
  g_string_append_c (body, '\n');
}

static char *
make_name (Writer *writer, const ImmModel *model)
{
  char *name = g_strconcat ("Pruned", model->node->name, NULL);

  for (guint n = 2; g_hash_table_contains (writer->taken, name) ||
                    imm_program_find_model (writer->program, name);
       n++) {
    g_free (name);
    name = g_strdup_printf ("Pruned%s%u", model->node->name, n);
  }
  g_hash_table_add (writer->taken, name);
  return name;
}

/* Instances that were pruned alike share one declaration. */
static const char *
declare (Writer *writer, const ImmInstance *instance)
{
  const ImmModel *model = instance->model;
  g_autoptr (GString) body = g_string_new (NULL);
  char *name;

  append_ports (body, "inport", model->inputs, model->n_inputs, instance->parameters);
  append_ports (body, "outport", model->outputs, model->n_outputs, instance->parameters);
  if (imm_instance_has_clauses (instance))
    append_definitions (body, instance);
  for (guint i = 0; i < imm_instance_count_children (instance); i++)
    append_component (writer, body, imm_instance_get_child (instance, i));
  append_couplings (body, instance);
  append_select (body, instance);
  name = g_hash_table_lookup (writer->names, body->str);
  if (name)
    return name;
  name = make_name (writer, model);
  g_hash_table_insert (writer->names, g_strdup (body->str), name);
  g_string_append_printf (writer->text, "\n%scoupled %s {\n%s}\n",
                          model->coupled.classic ? "classic " : "", name, body->str);
  return name;
}

char *
imm_prunings_write_plain (const ImmProgram *program, const ImmBuildOptions *options,
                          ImmDiagnostics *diagnostics, ImmFailure *failure)
{
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  g_autoptr (ImmTree) tree = imm_tree_new (program, vm, options, diagnostics, failure);
  const ImmInstance *root = tree ? imm_tree_get_root (tree) : NULL;
  g_autoptr (GHashTable) families = root ? imm_find_families (root->model) : NULL;
  g_autoptr (GHashTable) names = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Writer writer = { program, families, names, taken, NULL };

  if (!root)
    return NULL;
  if (!g_hash_table_contains (families, root->model)) {
    imm_diagnostics_error (diagnostics, root->model->node->name_span,
                           _ ("“%s” has no choices, so it is a plain model already."),
                           root->model->name);
    if (failure)
      *failure = IMM_FAILURE_MODEL;
    return NULL;
  }
  writer.text = g_string_new (((const ImmSyntax *) program->files->pdata[0])->source->text);
  declare (&writer, root);
  return g_string_free (writer.text, FALSE);
}
