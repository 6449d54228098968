#include "edit/coupled/member-lookup.h"

#include "edit/coupled/arranging.h"
#include "edit/coupled/inheritance.h"
#include "edit/port-sizes.h"

#include <glib/gi18n.h>
#include <math.h>

void
imm_edit_init (ImmEdit *self, const ImmProgram *program, const ImmModel *model)
{
  *self = (ImmEdit){ .program = program,
                     .model = model,
                     .is_classic = model->kind == IMM_MODEL_COUPLED && model->coupled.classic,
                     .annotations = g_ptr_array_new (),
                     .made = g_ptr_array_new_null_terminated (1, g_free, TRUE),
                     .broken = g_ptr_array_new_null_terminated (1, g_free, TRUE),
                     .dropped = g_ptr_array_new_null_terminated (1, g_free, TRUE),
                     .brought = g_ptr_array_new_null_terminated (1, g_free, TRUE) };
}

void
imm_edit_clear (ImmEdit *self)
{
  g_clear_pointer (&self->annotations, g_ptr_array_unref);
  g_clear_pointer (&self->made, g_ptr_array_unref);
  g_clear_pointer (&self->broken, g_ptr_array_unref);
  g_clear_pointer (&self->dropped, g_ptr_array_unref);
  g_clear_pointer (&self->brought, g_ptr_array_unref);
}

const ImmSyntax *
imm_edit_get_syntax (const ImmEdit *self)
{
  return self->program->files->pdata[0];
}

gboolean
imm_edit_refuse (ImmEdit *self, const ImmNode *obstacle, GError **error, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_propagate_error (error, g_error_new_valist (IMM_EDIT_ERROR,
                                                obstacle != NULL ? IMM_EDIT_ERROR_TEXT_ONLY
                                                                 : IMM_EDIT_ERROR_REFUSED,
                                                format, arguments));
  va_end (arguments);
  if (obstacle != NULL)
    imm_edit_error_set_obstacle (error, obstacle->span);
  return FALSE;
}

gboolean
imm_edit_refuse_generated (ImmEdit *self, const ImmNode *statement, GError **error)
{
  if (statement->kind == IMM_NODE_COMPONENT)
    return imm_edit_refuse (self, statement, error,
                            _ ("“%s” is made by a range, a “for” or an “if”, so this change has to "
                               "be made in its text."),
                            statement->name);
  return imm_edit_refuse (self, statement, error,
                          _ ("These couplings are made by a rule, so this change has to be made in "
                             "their text."));
}

ImmPatch *
imm_edit_begin (ImmEdit *self, GError **error)
{
  if (self->model->kind != IMM_MODEL_COUPLED)
    imm_edit_refuse (self, NULL, error, _ ("The parts of a cell space cannot be edited."));
  else if (self->model->node->span.source != imm_edit_get_syntax (self)->source)
    imm_edit_refuse (self, NULL, error,
                     _ ("“%s” is declared in another file, so it cannot be changed here."),
                     self->model->name);
  else
    return imm_patch_new (imm_edit_get_syntax (self));
  return NULL;
}

ImmPatch *
imm_edit_finish (ImmEdit *self, ImmPatch *patch, GError **error)
{
  g_autoptr (ImmProgram) patched = imm_patch_check (patch, self->program, error);

  if (patched == NULL)
    g_clear_pointer (&patch, imm_patch_free);
  else
    imm_patch_remove_stale_arrangement (patch, self->program, patched);
  return patch;
}

const ImmNode *
imm_model_get_body (const ImmModel *model)
{
  return model->node->children[IMM_MODEL_NODE_MEMBERS];
}

const ImmComponentName *
imm_model_find_component (const ImmModel *model, const char *name)
{
  for (guint i = 0; i < model->coupled.n_components; i++)
    if (g_strcmp0 (model->coupled.components[i].name, name) == 0)
      return &model->coupled.components[i];
  return NULL;
}

const ImmNode *
imm_edit_find_plain_component (ImmEdit *self, const char *name, GError **error)
{
  const ImmComponentName *component = imm_model_find_component (self->model, name);

  if (component == NULL) {
    imm_edit_refuse (self, NULL, error, _ ("There is no component “%s”."), name);
    return NULL;
  }

  if (!imm_edit_check_own (self, component->node, error))
    return NULL;

  const ImmNode *index = component->node->children[IMM_COMPONENT_NODE_INDEX];
  if (component->node->parent == imm_model_get_body (self->model) &&
      (index == NULL || index->kind == IMM_NODE_INDEXER))
    return component->node;
  imm_edit_refuse_generated (self, component->node, error);
  return NULL;
}

/* Members usually come in this order. */
static guint
rank_kind (ImmNodeKind kind)
{
  static const ImmNodeKind order[] = { IMM_NODE_INPORT,    IMM_NODE_OUTPORT, IMM_NODE_LET,
                                       IMM_NODE_COMPONENT, IMM_NODE_COUPLE,  IMM_NODE_FOR };
  guint rank = 0;

  if (imm_node_is_arrangement (&(ImmNode){ .kind = kind }))
    return G_N_ELEMENTS (order) + 1;
  kind = kind == IMM_NODE_CONST ? IMM_NODE_LET : kind;
  while (rank < G_N_ELEMENTS (order) && order[rank] != kind)
    rank++;
  return rank;
}

void
imm_edit_insert_in_order (const ImmEdit *self, ImmPatch *patch, ImmNodeKind kind, const char *text)
{
  const ImmNode *body = imm_model_get_body (self->model);
  const ImmNode *after = NULL;

  for (guint i = 0; i < body->n_children; i++)
    if (rank_kind (body->children[i]->kind) <= rank_kind (kind))
      after = body->children[i];
  imm_patch_insert_member (patch, body, after, text);
}

gboolean
imm_is_plain_coupling (const ImmNode *statement, const ImmNode *body)
{
  return statement->kind == IMM_NODE_COUPLE && statement->parent == body &&
         g_str_equal (statement->name, "couple");
}

gboolean
imm_coupling_has_clauses (const ImmNode *statement)
{
  const ImmNode *targets = statement->children[IMM_COUPLE_NODE_TARGETS];

  for (guint i = 0; i < targets->n_children; i++)
    if (imm_end_get_value (targets->children[i]) != NULL)
      return TRUE;
  return imm_end_get_value (statement->children[IMM_COUPLE_NODE_SOURCE]) != NULL ||
         statement->span.end > targets->span.end;
}

ImmSpan
imm_coupling_get_tail (const ImmNode *statement)
{
  return (ImmSpan){ statement->span.source, statement->children[IMM_COUPLE_NODE_TARGETS]->span.end,
                    statement->span.end };
}

const ImmNode *
imm_node_find_condition (const ImmNode *node)
{
  for (; node != NULL && node->parent != NULL; node = node->parent) {
    const ImmNode *owner = node->parent;

    if ((owner->kind == IMM_NODE_COUPLE && owner->children[IMM_COUPLE_NODE_CONDITION] == node) ||
        (owner->kind == IMM_NODE_COMPONENT &&
         owner->children[IMM_COMPONENT_NODE_CONDITION] == node))
      return node;
  }
  return NULL;
}

void
imm_edit_blame_condition (ImmEdit *self, const ImmNode *component, GError **error)
{
  const ImmSyntax *syntax = imm_edit_get_syntax (self);

  for (guint i = 0; i < self->program->references->len; i++) {
    const ImmReference *reference = &g_array_index (self->program->references, ImmReference, i);
    if (reference->declaration != component || reference->span.source != syntax->source)
      continue;

    const ImmNode *condition =
        imm_node_find_condition (imm_syntax_find_node (syntax, reference->span.start));
    if (condition != NULL) {
      g_clear_error (error);
      imm_edit_refuse (self, condition, error,
                       _ ("A “while” reads “%s”, so the two have to stay in the same model."),
                       component->name);
      return;
    }
  }
}

gboolean
imm_edit_refuse_clauses (ImmEdit *self, const ImmNode *statement, GError **error)
{
  return imm_edit_refuse (self, statement, error,
                          _ ("A coupling with a translation, a “when” or a “while” crosses the "
                             "boundary, so this change has to be made in the text."));
}

const ImmNode *
imm_end_get_head (const ImmNode *end)
{
  while (end->kind == IMM_NODE_FIELD || end->kind == IMM_NODE_INDEX)
    end = end->children[0];
  return end;
}

const char *
imm_end_get_component (const ImmNode *end)
{
  return end->kind == IMM_NODE_FIELD ? imm_end_get_head (end)->name : NULL;
}

static const ImmType *
find_port_type (const ImmModel *model, const char *name, gboolean is_input)
{
  int port = is_input ? imm_model_find_input (model, name) : imm_model_find_output (model, name);

  if (port < 0 || (model->kind == IMM_MODEL_ATOMIC && model->atomic.is_placeholder))
    return NULL;
  return (is_input ? model->inputs : model->outputs)[port].type;
}

const ImmType *
imm_end_get_type (const ImmModel *model, const ImmNode *end, gboolean is_source)
{
  const ImmComponentName *component = imm_model_find_component (model, imm_end_get_component (end));

  if (component == NULL)
    return find_port_type (model, end->name, is_source);

  const ImmType *type = find_port_type (component->candidates[0], end->name, !is_source);
  for (guint i = 1; i < component->n_candidates; i++)
    if (find_port_type (component->candidates[i], end->name, !is_source) != type)
      return NULL;
  return type;
}

static gboolean
loses_all_items (const ImmNode *list, GHashTable *ends)
{
  for (guint i = 0; i < list->n_children; i++)
    if (!g_hash_table_contains (ends, list->children[i]))
      return FALSE;
  return list->n_children > 0;
}

static gboolean
loses_its_purpose (const ImmNode *statement, GHashTable *ends)
{
  if (statement->kind == IMM_NODE_COUPLE)
    return g_hash_table_contains (ends, statement->children[0]) ||
           loses_all_items (statement->children[1], ends);
  if (statement->kind == IMM_NODE_SELECT)
    return !(statement->flags & IMM_FLAG_FAIR) && loses_all_items (statement->children[0], ends);
  if (statement->kind != IMM_NODE_FOR)
    return FALSE;

  const ImmNode *body = statement->children[1];
  for (guint i = 0; i < body->n_children; i++)
    if (!loses_its_purpose (body->children[i], ends))
      return FALSE;
  return body->n_children > 0;
}

void
imm_patch_remove_ends (ImmPatch *patch, const ImmNode *scope, GHashTable *ends)
{
  if (scope == NULL)
    return;
  if (loses_its_purpose (scope, ends))
    imm_patch_remove_statement (patch, scope);
  else if (g_hash_table_contains (ends, scope))
    imm_patch_remove_item (patch, scope);
  else
    for (guint i = 0; i < scope->n_children; i++)
      imm_patch_remove_ends (patch, scope->children[i], ends);
}

gboolean
imm_component_get_place (const ImmNode *component, ImmPlace *place)
{
  return imm_node_read_place (component, &place->x, &place->y);
}

gboolean
imm_components_get_corner (GPtrArray *components, ImmPlace *corner)
{
  *corner = (ImmPlace){ .x = INFINITY, INFINITY };
  for (guint i = 0; i < components->len; i++) {
    ImmPlace place;
    if (imm_component_get_place (components->pdata[i], &place))
      *corner = (ImmPlace){ .x = MIN (corner->x, place.x), MIN (corner->y, place.y) };
  }
  return isfinite (corner->x) && isfinite (corner->y);
}

static int
round_coordinate (double value)
{
  return (int) round (CLAMP (value, -1e9, 1e9));
}

char *
imm_spell_place (const ImmPlace *place)
{
  if (place == NULL)
    return g_strdup ("");
  return g_strdup_printf (" @ (%d, %d)", round_coordinate (place->x), round_coordinate (place->y));
}

guint32
imm_node_find_end_before_place (const ImmNode *node)
{
  const ImmNode *before =
      node->children[node->kind == IMM_NODE_COMPONENT ? IMM_COMPONENT_NODE_MODEL : 0];

  return before != NULL ? before->span.end : imm_port_node_find_name_end (node);
}

void
imm_patch_set_pair (ImmPatch *patch, const ImmNode *group, double x, double y)
{
  for (guint axis = 0; axis < 2; axis++) {
    g_autofree char *digits = g_strdup_printf ("%d", round_coordinate (axis == 0 ? x : y));
    g_autofree char *old = imm_node_copy_text (group->children[axis]);

    if (!g_str_equal (old, digits))
      imm_patch_replace_node (patch, group->children[axis], digits);
  }
}

void
imm_patch_set_place (ImmPatch *patch, const ImmNode *component, double x, double y)
{
  const ImmNode *group = component->children[IMM_COMPONENT_NODE_PLACE];
  g_autofree char *place = imm_spell_place (&(ImmPlace){ .x = x, y });

  if (group != NULL)
    imm_patch_set_pair (patch, group, x, y);
  else
    imm_patch_insert (patch, imm_node_find_end_before_place (component), place);
}

char *
imm_name_for_component (const char *type_name)
{
  GString *name = g_string_new (NULL);

  for (const char *c = type_name; *c != '\0'; c++) {
    if (c > type_name && g_ascii_isupper (*c) && g_ascii_islower (c[-1]))
      g_string_append_c (name, '_');
    g_string_append_c (name, g_ascii_tolower (*c));
  }
  if (!imm_is_valid_name (name->str) || g_str_equal (name->str, type_name))
    g_string_append_c (name, '1');
  return g_string_free (name, FALSE);
}

ImmSpan
imm_patch_find_annotated (const ImmPatch *patch, const ImmNode *statement)
{
  const char *text = patch->source->text;
  ImmSpan span = statement->span;
  guint32 lead = imm_patch_find_lead (patch, statement);
  guint32 next = span.end + (guint32) strspn (text + span.end, " \t");

  if ((lead > 0 && text[lead - 1] != '\n') || strchr ("#\n", text[next]) == NULL)
    return span;
  span.start = lead + (guint32) strspn (text + lead, " \t");
  if (text[next] == '#')
    span.end = next + (guint32) strcspn (text + next, "\n");
  return span;
}

char *
imm_join_items (GPtrArray *texts)
{
  GString *joined = g_string_new (NULL);

  for (guint i = 0; i < texts->len; i++)
    g_string_append_printf (joined, "%s%s", i > 0 ? ", " : "", (const char *) texts->pdata[i]);
  return g_string_free (joined, FALSE);
}
