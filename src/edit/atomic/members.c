#include "edit/atomic/members.h"

#include "edit/atomic/durations.h"
#include "edit/atomic/places.h"
#include "edit/names.h"
#include "edit/port-sizes.h"

#include <glib/gi18n.h>

static const struct {
  ImmNodeKind node;
  const char *keyword;
} kinds[] = {
  [IMM_MEMBER_INPUT] = { IMM_NODE_INPORT, "inport " },
  [IMM_MEMBER_OUTPUT] = { IMM_NODE_OUTPORT, "outport " },
  [IMM_MEMBER_PHASE] = { IMM_NODE_PHASE, "" },
  [IMM_MEMBER_STATE] = { IMM_NODE_STATE, "state " },
  [IMM_MEMBER_PARAMETER] = { IMM_NODE_PARAMETER, "" },
};

const ImmNode *
imm_member_find (const ImmNode *model, ImmMemberKind kind, const char *name)
{
  const ImmNode *list = imm_model_node_get_members (model);

  if (kind == IMM_MEMBER_PARAMETER)
    list = model->children[IMM_MODEL_NODE_PARAMETERS];
  for (guint i = 0; kind == IMM_MEMBER_PHASE && i < list->n_children; i++) {
    const ImmNode *phase = imm_node_find_child (list->children[i], IMM_NODE_PHASE, name);

    if (phase != NULL)
      return phase;
  }
  return imm_node_find_child (list, kinds[kind].node, name);
}

const ImmNode *
imm_member_get_type (const ImmNode *member)
{
  return member->kind != IMM_NODE_PHASE ? member->children[0] : NULL;
}

const ImmNode *
imm_member_get_value (const ImmNode *member)
{
  if (member->kind == IMM_NODE_INPORT || member->kind == IMM_NODE_OUTPORT)
    return imm_node_get_member (member);
  return member->children[member->kind != IMM_NODE_PHASE];
}

static gboolean
check_member (const ImmMember *member, GError **error)
{
  if (member->type == NULL && member->kind >= IMM_MEMBER_STATE) {
    g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                 _ ("“%s” needs a type, such as int, real or text."), member->name);
    return FALSE;
  }
  return imm_check_name (member->name, error) && imm_check_type (member->type, error) &&
         (member->kind == IMM_MEMBER_PHASE || imm_check_expression (member->value, error));
}

static char *
spell_value (const ImmMember *member)
{
  return member->kind == IMM_MEMBER_PHASE && member->value != NULL ? imm_quote_text (member->value)
                                                                   : g_strdup (member->value);
}

static const char *
get_value_sign (const ImmMember *member)
{
  return member->kind == IMM_MEMBER_PHASE ? " color " : " = ";
}

char *
imm_member_spell (const ImmMember *self)
{
  g_autofree char *value = spell_value (self);

  if (self->kind <= IMM_MEMBER_OUTPUT && value != NULL)
    return g_strconcat (self->name, "[", value, "]", self->type ? ": " : NULL, self->type, NULL);
  return g_strconcat (self->name, self->type ? ": " : "", self->type ? self->type : "",
                      value ? get_value_sign (self) : NULL, value, NULL);
}

/* A model without a `phases` line has the phases that it inherits, or else `passive`. */
static void
declare_phases (ImmStagedEdit *staged, const ImmModel *model)
{
  const ImmType *phases = model->atomic.phases;
  g_autoptr (GString) line = g_string_new ("phases");

  if (imm_node_find_child (imm_model_node_get_members (staged->model), IMM_NODE_PHASES, NULL) !=
      NULL)
    return;
  for (guint i = 0; i < phases->n_members; i++)
    g_string_append_printf (line, "%s %s", i > 0 ? "," : "", phases->members[i]);
  imm_staged_edit_add_member (staged, IMM_NODE_PHASES, NULL, line->str);
}

gboolean
imm_staged_edit_declare (ImmStagedEdit *staged, const ImmModel *model, const ImmMember *member,
                         GError **error)
{
  g_autofree char *spelled = imm_member_spell (member);
  g_autofree char *text = g_strconcat (kinds[member->kind].keyword, spelled, NULL);

  if (!check_member (member, error))
    return FALSE;
  if (member->kind == IMM_MEMBER_PARAMETER) {
    imm_patch_append_item (staged->step, staged->model->children[IMM_MODEL_NODE_PARAMETERS], text);
  } else if (member->kind == IMM_MEMBER_PHASE) {
    declare_phases (staged, model);
    imm_patch_append_item (
        staged->step,
        imm_node_find_child (imm_model_node_get_members (staged->model), IMM_NODE_PHASES, NULL),
        text);
  } else {
    imm_staged_edit_add_member (staged, kinds[member->kind].node, member->name, text);
  }
  imm_staged_edit_commit (staged);
  return TRUE;
}

ImmPatch *
imm_edit_add_atomic_member (const ImmProgram *program, const ImmModel *model,
                            const ImmMember *member, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);

  return staged != NULL && imm_staged_edit_declare (staged, model, member, error)
             ? imm_staged_edit_finish (staged, error)
             : NULL;
}

/* An optional part that follows the offset, after a sign. */
static void
set_part (ImmPatch *patch, guint32 offset, const ImmNode *part, const char *sign, const char *text)
{
  g_autofree char *old = imm_node_copy_text (part);
  g_autofree char *added = g_strconcat (sign, text, NULL);

  if (g_strcmp0 (old, text) == 0)
    return;
  if (part == NULL) {
    imm_patch_insert (patch, offset, added);
  } else if (text != NULL) {
    imm_patch_replace_node (patch, part, text);
  } else {
    imm_patch_replace (patch, offset, part->span.start, "");
    imm_patch_replace_node (patch, part, "");
  }
}

static const ImmNode *
find_own (const ImmNode *model, ImmMemberKind kind, const char *name, GError **error)
{
  const ImmNode *node = imm_member_find (model, kind, name);

  if (node == NULL)
    g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                 _ ("“%s” is not declared by “%s” itself."), name, model->name);
  return node;
}

static gboolean
rename_member (ImmStagedEdit *staged, const char *name, const ImmMember *member, GError **error)
{
  g_autoptr (ImmProgram) program = imm_staged_edit_check (staged, error);
  g_autoptr (ImmPatch) renaming = NULL;
  const ImmNode *model;

  if (program == NULL)
    return FALSE;
  model = imm_node_find_child (((const ImmSyntax *) program->files->pdata[0])->root,
                               staged->model->kind, staged->model->name);
  renaming =
      imm_edit_rename (program, imm_member_find (model, member->kind, name), member->name, error);
  if (renaming == NULL)
    return FALSE;
  imm_patch_free (staged->step);
  staged->step = g_steal_pointer (&renaming);
  return TRUE;
}

ImmPatch *
imm_edit_change_atomic_member (const ImmProgram *program, const ImmModel *model, const char *name,
                               const ImmMember *member, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  g_autofree char *value = spell_value (member);
  const ImmNode *node;
  const ImmNode *type;

  if (staged == NULL || !check_member (member, error))
    return NULL;
  if (member->kind == IMM_MEMBER_PHASE && model->base == NULL)
    declare_phases (staged, model);
  node = find_own (staged->model, member->kind, name, error);
  if (node == NULL)
    return NULL;
  type = imm_member_get_type (node);
  if (member->kind <= IMM_MEMBER_OUTPUT)
    imm_patch_set_port_size (staged->step, program,
                             imm_member_find (model->node, member->kind, name), value);
  set_part (staged->step, imm_port_node_find_name_end (node), type, ": ", member->type);
  if (member->kind > IMM_MEMBER_OUTPUT)
    set_part (staged->step, type != NULL ? type->span.end : node->name_span.end,
              imm_member_get_value (node), get_value_sign (member), value);
  if (member->kind == IMM_MEMBER_PHASE && !g_str_equal (name, member->name))
    imm_staged_edit_rename_unused_duration (staged, name, member->name);
  if (!g_str_equal (name, member->name) && !rename_member (staged, name, member, error))
    return NULL;
  return imm_staged_edit_finish (staged, error);
}

/* A call that gives a parameter by position would hand the value to the next one. */
static gboolean
passes_by_position (const ImmSyntax *file, const ImmReference *reference, const ImmNode *parameter)
{
  const ImmNode *call;
  const ImmNode *arguments;

  if (parameter->kind != IMM_NODE_PARAMETER ||
      reference->declaration != parameter->parent->parent || reference->span.source != file->source)
    return FALSE;
  call = imm_syntax_find_node (file, reference->span.start);
  arguments = call->kind == IMM_NODE_CALL ? call->children[1] : NULL;
  for (guint i = 0;
       arguments != NULL && i < MIN (arguments->n_children, parameter->parent->n_children); i++)
    if (parameter->parent->children[i] == parameter && arguments->children[i]->name == NULL)
      return TRUE;
  return FALSE;
}

static gboolean
only_watches (const ImmNode *use)
{
  return imm_node_find_ancestor (use, IMM_NODE_CLAUSE) != NULL ||
         imm_node_find_ancestor (use, IMM_NODE_ITEM) != NULL ||
         imm_node_find_ancestor (use, IMM_NODE_BEND) != NULL;
}

/* The uses that the checker would not miss, since they would come to mean something else, count
 * too. Those in clauses are left to it, so that the refusal offers to remove them, and an item of a
 * dashboard or a face only shows its mistake. */
static gboolean
check_unused (const ImmProgram *program, const ImmNode *member, GError **error)
{
  const ImmSyntax *file = program->files->pdata[0];
  g_autoptr (GArray) uses = g_array_new (FALSE, FALSE, sizeof (ImmSpan));

  for (guint i = 0; i < program->references->len; i++) {
    const ImmReference *reference = &g_array_index (program->references, ImmReference, i);

    if (reference->span.source == file->source &&
        !imm_span_equal (reference->span, member->name_span) &&
        (reference->declaration == member || passes_by_position (file, reference, member)) &&
        !only_watches (imm_syntax_find_node (file, reference->span.start)))
      g_array_append_val (uses, reference->span);
  }
  return imm_check_unused (program, member, uses, error);
}

ImmPatch *
imm_edit_remove_atomic_member (const ImmProgram *program, const ImmModel *model, ImmMemberKind kind,
                               const char *name, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  const ImmNode *node;

  if (staged == NULL)
    return NULL;
  if (kind == IMM_MEMBER_PHASE && g_str_equal (name, model->atomic.phases->members[0])) {
    g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                 _ ("“%s” is still used: the first phase is where the model starts and where "
                    "“passivate” leads."),
                 name);
    return NULL;
  }
  node = find_own (staged->model, kind, name, error);
  if (node == NULL || !check_unused (program, node, error))
    return NULL;

  if (kind == IMM_MEMBER_PARAMETER || (kind == IMM_MEMBER_PHASE && node->parent->n_children > 1))
    imm_patch_remove_item (staged->step, node);
  else
    imm_patch_remove_statement (staged->step, kind == IMM_MEMBER_PHASE ? node->parent : node);
  imm_staged_edit_commit (staged);
  if (kind == IMM_MEMBER_PHASE) {
    imm_staged_edit_drop_unused_duration (staged, name);
    imm_staged_edit_drop_bends (staged, name);
  }
  return imm_staged_edit_finish (staged, error);
}
