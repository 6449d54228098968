#include "edit/declare.h"

#include "edit/nodes.h"
#include "edit/refusal.h"
#include "edit/space/variables.h"
#include "lang/builtins.h"

#define MAX_TYPES_TRIED 24

static gboolean
is_built_in (const ImmModel *model, const char *name)
{
  const ImmBuiltin *builtin = imm_builtin_find (name, IMM_BUILTIN_VALUE);

  if (builtin == NULL || (model->kind == IMM_MODEL_SPACE && builtin->reach == IMM_REACH_ATOMIC))
    return FALSE;
  return model->kind == IMM_MODEL_SPACE || builtin->reach != IMM_REACH_SPACE;
}

static gboolean
is_member (const ImmModel *model, const char *name)
{
  return imm_model_find_parameter (model, name) >= 0 || imm_model_find_input (model, name) >= 0 ||
         imm_model_find_output (model, name) >= 0 || imm_model_find_variable (model, name) >= 0 ||
         (model->kind == IMM_MODEL_ATOMIC &&
          imm_type_find_member (model->atomic.phases, name) >= 0) ||
         (model->kind == IMM_MODEL_SPACE && model->space.direction_type != NULL &&
          imm_type_find_member (model->space.direction_type, name) >= 0);
}

/* Whether the model's code writes to the name, an item of it, or through a method. */
static gboolean
is_changed (const ImmNode *node, const char *name)
{
  if (node != NULL && (node->kind == IMM_NODE_ASSIGN ||
                       (node->kind == IMM_NODE_METHOD && !g_str_equal (node->name, "has")))) {
    const ImmNode *target = node->children[0];

    while (target->kind == IMM_NODE_INDEX || target->kind == IMM_NODE_FIELD)
      target = target->children[0];
    if (target->kind == IMM_NODE_NAME && g_str_equal (target->name, name))
      return TRUE;
  }
  for (guint i = 0; node != NULL && i < node->n_children; i++)
    if (is_changed (node->children[i], name))
      return TRUE;
  return FALSE;
}

static gboolean
is_neighbour (const ImmNode *node)
{
  if (node->kind == IMM_NODE_INDEX)
    node = node->children[0];
  return node->kind == IMM_NODE_NAME && g_str_equal (node->name, "nb");
}

static gboolean
is_phase (const ImmNode *name)
{
  const ImmNode *parent = name->parent;

  if (parent->kind == IMM_NODE_HOLD || parent->kind == IMM_NODE_PASSIVATE)
    return parent->children[0] == name;
  return (parent->kind == IMM_NODE_BINARY || parent->kind == IMM_NODE_ASSIGN) &&
         g_strcmp0 (parent->children[0]->name, "phase") == 0;
}

static gboolean
is_in_code (const ImmNode *node)
{
  return imm_node_find_ancestor (node, IMM_NODE_BLOCK) != NULL ||
         imm_node_find_ancestor (node, IMM_NODE_FUNCTION) != NULL ||
         imm_node_find_ancestor (node, IMM_NODE_ZONE) != NULL;
}

static void
classify (ImmUndeclared *self)
{
  const ImmNode *use = self->use;
  gboolean in_atomic = self->model->kind == IMM_MODEL_ATOMIC;

  if (use->kind == IMM_NODE_FIELD) {
    self->can_be[IMM_MEMBER_STATE] =
        self->model->kind == IMM_MODEL_SPACE && is_neighbour (use->children[0]);
  } else if (use->kind != IMM_NODE_NAME) {
    self->can_be[IMM_MEMBER_INPUT] = in_atomic && use->kind == IMM_NODE_ON;
    self->can_be[IMM_MEMBER_OUTPUT] = in_atomic && use->kind == IMM_NODE_SEND;
  } else if (in_atomic && is_phase (use)) {
    self->can_be[IMM_MEMBER_PHASE] = TRUE;
  } else if (self->model->kind == IMM_MODEL_COUPLED) {
    self->can_be[IMM_MEMBER_PARAMETER] = imm_node_find_ancestor (use, IMM_NODE_COMPONENT) != NULL;
  } else if (use->parent->parent->kind != IMM_NODE_INDEX || !is_neighbour (use->parent->parent)) {
    self->can_be[IMM_MEMBER_STATE] = is_in_code (use);
    self->can_be[IMM_MEMBER_PARAMETER] = !is_changed (self->model->node, use->name);
  }
}

gboolean
imm_undeclared_find (const ImmProgram *program, const ImmDiagnostic *error, ImmUndeclared *found)
{
  const ImmSyntax *file = program->files->pdata[0];

  if (error->severity != IMM_SEVERITY_ERROR || error->span.source != file->source ||
      file->has_errors)
    return FALSE;

  const ImmNode *use = imm_syntax_find_node (file, error->span.start);
  if (use->name == NULL || use->name_span.start != error->span.start ||
      use->name_span.end != error->span.end || !imm_is_valid_name (use->name))
    return FALSE;
  *found = (ImmUndeclared){ .use = use };
  for (guint i = 0; i < program->models->len && found->model == NULL; i++)
    if (((const ImmModel *) program->models->pdata[i])->node == imm_node_get_declaration (use))
      found->model = program->models->pdata[i];
  if (found->model == NULL || imm_program_resolves (program, use->name_span) ||
      is_member (found->model, use->name) ||
      (use->kind == IMM_NODE_NAME && is_built_in (found->model, use->name)))
    return FALSE;
  classify (found);
  for (ImmMemberKind kind = 0; kind < IMM_N_MEMBER_KINDS; kind++)
    if (found->can_be[kind])
      return TRUE;
  return FALSE;
}

ImmPatch *
imm_edit_declare (const ImmProgram *program, const ImmModel *model, const ImmMember *member,
                  GError **error)
{
  if (model->kind != IMM_MODEL_SPACE || member->kind != IMM_MEMBER_STATE)
    return imm_edit_add_atomic_member (program, model, member, error);

  g_auto (ImmVariableRow) row = { IMM_ROW_VAR,
                                  .fields = { g_strdup (member->name), g_strdup (member->type) } };
  return imm_edit_set_cell_variable (program, model, NULL, &row, error);
}

/* G_MAXUINT if the member is refused. */
static guint
count_errors_with (const ImmProgram *program, const ImmModel *model, const ImmMember *member)
{
  g_autoptr (ImmPatch) patch = imm_edit_declare (program, model, member, NULL);

  if (patch == NULL)
    return G_MAXUINT;

  g_autofree char *text = imm_patch_apply (patch);
  g_autoptr (ImmSource) source = imm_source_new (patch->source->path, text);
  g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
  imm_program_unref (imm_program_new (source, problems));
  return problems->n_errors;
}

/* ImmMember with a type and a default, the likeliest first. What is only counted is an int. */
static GArray *
list_types (const ImmProgram *program, gboolean prefers_int)
{
  static const ImmMember plain[] = {
    { .type = "real", .value = "1" },        { .type = "int", .value = "1" },
    { .type = "bool", .value = "false" },    { .type = "text", .value = "\"\"" },
    { .type = "list<int>", .value = "[]" },  { .type = "list<real>", .value = "[]" },
    { .type = "list<text>", .value = "[]" },
  };
  GArray *types = g_array_new (FALSE, FALSE, sizeof (ImmMember));

  g_array_append_vals (types, &plain[1], prefers_int);
  g_array_append_vals (types, plain, G_N_ELEMENTS (plain));
  for (guint f = 0; f < program->files->len; f++) {
    const ImmNode *root = ((const ImmSyntax *) program->files->pdata[f])->root;

    for (guint i = 0; i < root->n_children && types->len < MAX_TYPES_TRIED; i++) {
      const ImmNode *node = root->children[i];
      gboolean has_members = node->kind == IMM_NODE_ENUM && node->children[0]->n_children > 0;
      ImmMember type = { .type = node->name,
                         .value = has_members ? node->children[0]->children[0]->name : NULL };
      g_autofree char *list = g_strdup_printf ("list<%s>", node->name);

      if (node->kind != IMM_NODE_ENUM && node->kind != IMM_NODE_RECORD)
        continue;
      g_array_append_val (types, type);
      type = (ImmMember){ .type = g_intern_string (list), .value = "[]" };
      g_array_append_val (types, type);
    }
  }
  return types;
}

/* The first parameter that is an int is the likeliest. */
static const char *
suggest_size (const ImmModel *model)
{
  for (guint i = 0; i < model->n_declared_parameters; i++)
    if (model->parameters[i].type == &imm_type_int)
      return model->parameters[i].name;
  return "2";
}

ImmMember
imm_undeclared_suggest (const ImmUndeclared *self, const ImmProgram *program, ImmMemberKind kind)
{
  ImmMember best = { .kind = kind, .name = self->use->name };
  guint fewest = G_MAXUINT;

  if (kind <= IMM_MEMBER_OUTPUT && imm_node_get_member (self->use) != NULL)
    best.value = suggest_size (self->model);
  if (kind == IMM_MEMBER_PHASE || (kind <= IMM_MEMBER_OUTPUT && self->use->children[0] == NULL))
    return best;

  g_autoptr (GArray) types = list_types (program, kind <= IMM_MEMBER_OUTPUT ||
                                                      (self->model->kind == IMM_MODEL_ATOMIC &&
                                                       is_changed (self->model->node, best.name)));
  for (guint i = 0; i < types->len && fewest > 0; i++) {
    const ImmMember *type = &g_array_index (types, ImmMember, i);
    ImmMember member = { kind, best.name, type->type,
                         kind == IMM_MEMBER_PARAMETER ? type->value : best.value };
    guint n_errors = count_errors_with (program, self->model, &member);

    if (i == 0 || n_errors < fewest) {
      best = member;
      fewest = n_errors;
    }
  }
  return best;
}
