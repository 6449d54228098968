/* Puts the members of a component's type in the component's place. Each path through one of its
 * ports becomes a coupling of its own. */
#include "edit/coupled/order.h"

#include "edit/coupled/arranging.h"
#include "edit/coupled/inheritance.h"
#include "lang/ports.h"

#include <glib/gi18n.h>

typedef struct {
  ImmEdit *edit;
  ImmPatch *patch;
  const ImmNode *component;
  const ImmModelCall *call;
  const ImmModel *inner;

  ImmPatch *rewrite;     /* of the inner model's file: the new names, values and places */
  GHashTable *taken;     /* names in the outer model */
  GHashTable *new_names; /* from the inner model's own names to the text that stands for them */
  GPtrArray *crossings;  /* ImmNode, in pairs: the outer couplings that touch the component */
  GString *components;   /* the text for the component's place */
  GString *couplings;    /* the text for the end of the body */
} Ungrouping;

static void
clear_ungrouping (Ungrouping *self)
{
  imm_patch_free (self->rewrite);
  g_hash_table_unref (self->taken);
  g_hash_table_unref (self->new_names);
  g_ptr_array_unref (self->crossings);
  g_string_free (self->components, TRUE);
  g_string_free (self->couplings, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Ungrouping, clear_ungrouping)

static char *
render (const Ungrouping *self, ImmSpan span)
{
  return imm_patch_extract (self->rewrite, span.start, span.end);
}

/* Names */

static const char *
choose_name (Ungrouping *self, const char *old)
{
  char *name = g_hash_table_lookup (self->new_names, old);

  if (name == NULL) {
    name = imm_name_not_in (self->taken, old);
    g_hash_table_add (self->taken, name);
    g_hash_table_insert (self->new_names, (gpointer) old, name);
  }
  return name;
}

static gboolean
is_declared_outside (const Ungrouping *self, const char *name)
{
  g_autoptr (GPtrArray) lets = imm_node_collect (self->edit->model->node, IMM_NODE_LET);

  for (guint i = 0; i < lets->len; i++)
    if (g_str_equal (((const ImmNode *) lets->pdata[i])->name, name))
      return TRUE;
  for (guint i = 0; i < self->edit->model->n_parameters; i++)
    if (g_str_equal (self->edit->model->parameters[i].name, name))
      return TRUE;
  return FALSE;
}

/* Rewrites the names in a part of the inner model. */
static gboolean
rename_within (Ungrouping *self, const ImmNode *part, GError **error)
{
  const GArray *references = self->edit->program->references;
  g_autoptr (GHashTable) done = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < references->len; i++) {
    const ImmReference *reference = &g_array_index (references, ImmReference, i);
    const ImmNode *declaration = reference->declaration;
    if (declaration == NULL || !imm_node_contains (part, reference->span) ||
        reference->kind == IMM_SYMBOL_INPUT || reference->kind == IMM_SYMBOL_OUTPUT ||
        !g_hash_table_add (done, GUINT_TO_POINTER (reference->span.start)))
      continue;
    if (imm_node_contains (self->inner->node, declaration->span))
      imm_patch_replace (self->rewrite, reference->span.start, reference->span.end,
                         choose_name (self, declaration->name));
    else if (reference->kind == IMM_SYMBOL_CONSTANT &&
             is_declared_outside (self, declaration->name))
      return imm_edit_refuse (self->edit, NULL, error,
                              _ ("The name “%s” already means something else here."),
                              declaration->name);
  }
  return TRUE;
}

/* A plain value or a random one is written where the parameter was read; any other is worked out
 * once. */
static gboolean
bind_parameters (Ungrouping *self, GError **error)
{
  for (guint i = 0; i < self->inner->n_declared_parameters; i++) {
    const ImmParameter *parameter = &self->inner->parameters[i];
    const ImmNode *given = imm_call_find_argument (self->call, i);
    const ImmNode *value = given != NULL ? given : parameter->node->children[1];
    if (given == NULL && !rename_within (self, value, error))
      return FALSE;

    g_autofree char *text =
        given != NULL ? imm_span_copy_text (value->span) : render (self, value->span);
    if (value->kind == IMM_NODE_NAME || value->kind == IMM_NODE_NUMBER ||
        value->kind == IMM_NODE_TEXT)
      g_hash_table_insert (self->new_names, (gpointer) parameter->name, g_steal_pointer (&text));
    else if (parameter->type->drawn != NULL)
      g_hash_table_insert (self->new_names, (gpointer) parameter->name,
                           value->kind == IMM_NODE_CALL ? g_steal_pointer (&text)
                                                        : g_strconcat ("(", text, ")", NULL));
    else
      g_string_append_printf (self->components, "let %s: %s = %s\n",
                              choose_name (self, parameter->name), parameter->type->name, text);
  }
  return TRUE;
}

static void
shift_places (Ungrouping *self)
{
  g_autoptr (GPtrArray) components = imm_node_collect (self->inner->node, IMM_NODE_COMPONENT);
  const ImmNode *body = imm_model_get_body (self->inner);
  ImmPlace to;
  ImmPlace corner;
  ImmPlace old;

  if (!imm_component_get_place (self->component, &to) ||
      !imm_components_get_corner (components, &corner))
    return;
  for (guint i = 0; i < components->len; i++)
    if (imm_component_get_place (components->pdata[i], &old))
      imm_patch_set_place (self->rewrite, components->pdata[i], old.x - corner.x + to.x,
                           old.y - corner.y + to.y);
  for (guint i = 0; i < body->n_children; i++)
    if (imm_node_is_arrangement (body->children[i]))
      imm_patch_shift_arrangement (self->rewrite, body->children[i], to.x - corner.x,
                                   to.y - corner.y);
}

/* Couplings */

static gboolean
touches (const Ungrouping *self, const ImmNode *end)
{
  return g_strcmp0 (imm_end_get_component (end), self->component->name) == 0;
}

static gboolean
take_crossings (Ungrouping *self, GError **error)
{
  const ImmNode *body = imm_model_get_body (self->edit->model);
  g_autoptr (GPtrArray) statements = imm_node_collect (body, IMM_NODE_COUPLE);
  g_autoptr (GHashTable) lost = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < statements->len; i++) {
    const ImmNode *statement = statements->pdata[i];
    for (guint t = 0; t < statement->children[1]->n_children; t++) {
      const ImmNode *target = statement->children[1]->children[t];
      if (!touches (self, statement->children[0]) && !touches (self, target))
        continue;
      if (!imm_is_plain_coupling (statement, body))
        return imm_edit_refuse_generated (self->edit, statement, error);
      if (imm_coupling_has_clauses (statement))
        return imm_edit_refuse_clauses (self->edit, statement, error);
      g_ptr_array_add (self->crossings, (gpointer) statement->children[0]);
      g_ptr_array_add (self->crossings, (gpointer) target);
      g_hash_table_add (lost, (gpointer) target);
    }
  }
  imm_patch_remove_ends (self->patch, body, lost);
  return TRUE;
}

static gboolean
check_inner_crossings (Ungrouping *self, GError **error)
{
  g_autoptr (GPtrArray) statements = imm_node_collect (self->inner->node, IMM_NODE_COUPLE);

  for (guint i = 0; i < statements->len; i++) {
    const ImmNode *statement = statements->pdata[i], *targets = statement->children[1];
    gboolean crosses = imm_end_get_component (statement->children[0]) == NULL;
    for (guint t = 0; t < targets->n_children; t++)
      crosses |= imm_end_get_component (targets->children[t]) == NULL;
    if (crosses && imm_coupling_has_clauses (statement))
      return imm_edit_refuse_clauses (self->edit, statement, error);
  }
  return TRUE;
}

/* Adds what an end of the inner model stands for in the outer one. */
static void
resolve_end (const Ungrouping *self, const ImmNode *end, gboolean is_source, GPtrArray *texts)
{
  if (imm_end_get_component (end) != NULL) {
    g_ptr_array_add (texts, render (self, end->span));
    return;
  }
  for (guint i = 0; i < self->crossings->len; i += 2) {
    const ImmNode *near = self->crossings->pdata[is_source ? i + 1 : i];
    const ImmNode *far = self->crossings->pdata[is_source ? i : i + 1];
    if (touches (self, near) && g_str_equal (near->name, end->name))
      g_ptr_array_add (texts, imm_span_copy_text (far->span));
  }
}

static void
append_coupling (const Ungrouping *self, GString *out, const ImmNode *statement)
{
  g_autoptr (GPtrArray) sources = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) targets = g_ptr_array_new_with_free_func (g_free);
  const char *separator = statement->parent == imm_model_get_body (self->inner) ? "\n" : "; ";

  resolve_end (self, statement->children[0], TRUE, sources);
  for (guint t = 0; t < statement->children[1]->n_children; t++)
    resolve_end (self, statement->children[1]->children[t], FALSE, targets);

  g_autofree char *list = imm_join_items (targets);
  g_autofree char *tail = render (self, imm_coupling_get_tail (statement));
  for (guint i = 0; i < sources->len && targets->len > 0; i++)
    g_string_append_printf (out, "%s%s %s -> %s%s", i > 0 ? separator : "", statement->name,
                            (const char *) sources->pdata[i], list, tail);
}

static void
copy_member (Ungrouping *self, const ImmNode *member)
{
  g_autoptr (GPtrArray) couplings = imm_node_collect (member, IMM_NODE_COUPLE);
  g_autoptr (GPtrArray) components = imm_node_collect (member, IMM_NODE_COMPONENT);
  ImmSpan whole = imm_patch_find_annotated (self->rewrite, member);
  ImmSpan rest = whole;
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < couplings->len; i++) {
    const ImmNode *coupling = couplings->pdata[i];
    g_autofree char *before = imm_patch_extract (self->rewrite, rest.start, coupling->span.start);
    append_coupling (self, g_string_append (text, before), coupling);
    rest.start = coupling->span.end;
  }

  g_autofree char *after = render (self, rest);
  g_autofree char *lines =
      imm_unindent (g_string_free (g_string_append (text, after), FALSE), whole);
  if (g_strstrip (lines)[0] != '\0')
    g_string_append_printf ((couplings->len > 0 && components->len == 0) ||
                                    imm_node_is_arrangement (member)
                                ? self->couplings
                                : self->components,
                            "%s\n", lines);
}

/* Selection */

static void
append_inner_order (Ungrouping *self, GPtrArray *texts, GPtrArray *items, gboolean in_full)
{
  g_autoptr (GPtrArray) rest = imm_list_unselected (self->inner, items);

  for (guint i = 0; i < items->len; i++)
    g_ptr_array_add (texts, render (self, ((const ImmNode *) items->pdata[i])->span));
  for (guint i = 0; in_full && i < rest->len; i++)
    g_ptr_array_add (texts, g_strdup (choose_name (self, rest->pdata[i])));
}

/* The inner order takes the component's rank in the outer one. */
static gboolean
merge_select (Ungrouping *self, GError **error)
{
  g_autoptr (GPtrArray) outer = imm_edit_list_select_items (self->edit, self->edit->model, error);
  g_autoptr (GPtrArray) inner =
      outer != NULL ? imm_edit_list_select_items (self->edit, self->inner, error) : NULL;

  if (inner == NULL)
    return FALSE;

  g_autoptr (GPtrArray) rest = imm_list_unselected (self->edit->model, outer);
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  guint rank;
  gboolean is_listed =
      !g_ptr_array_find_with_equal_func (rest, self->component->name, g_str_equal, &rank);
  if (!is_listed && inner->len == 0)
    return TRUE;
  for (guint i = 0; i < outer->len; i++) {
    const ImmNode *item = outer->pdata[i];
    if (g_strcmp0 (item->name, self->component->name) == 0)
      append_inner_order (self, texts, inner, TRUE);
    else
      g_ptr_array_add (texts, imm_span_copy_text (item->span));
  }
  for (guint i = 0; !is_listed && i < rank; i++)
    g_ptr_array_add (texts, g_strdup (rest->pdata[i]));
  if (!is_listed)
    append_inner_order (self, texts, inner, FALSE);

  g_autofree char *list = imm_join_items (texts);
  if (outer->len > 0)
    imm_patch_set_select (self->patch, self->edit->model, texts);
  else
    g_string_append_printf (self->couplings, "select %s\n", list);
  return TRUE;
}

/* The declaration */

static gboolean
is_used_elsewhere (const Ungrouping *self)
{
  const GArray *references = self->edit->program->references;

  for (guint i = 0; i < references->len; i++) {
    const ImmReference *reference = &g_array_index (references, ImmReference, i);
    if (reference->declaration == self->inner->node &&
        !imm_span_equal (reference->span, self->inner->node->name_span) &&
        !imm_node_contains (self->component, reference->span))
      return TRUE;
  }
  return self->inner->node->span.source != self->patch->source;
}

/* Those of its comments that have not come along with a member go above the components. */
static void
remove_declaration (Ungrouping *self)
{
  ImmNode whole = { .span = imm_patch_find_annotated (self->patch, self->inner->node) };
  g_autofree char *copied = g_strconcat (self->components->str, self->couplings->str, NULL);
  const char *text = self->patch->source->text;

  for (guint i = self->patch->comments->len; i-- > 0;) {
    ImmSpan span = g_array_index (self->patch->comments, ImmSpan, i);
    g_autofree char *comment = imm_span_copy_text (span);
    g_autofree char *line = g_strconcat (g_strchomp (comment), "\n", NULL);
    if (imm_node_contains (&whole, span) && strstr (copied, line) == NULL)
      g_string_prepend (self->components, line);
  }
  imm_patch_replace (self->patch, whole.span.start,
                     whole.span.end + (guint32) strspn (text + whole.span.end, "\n; "), "");
}

static const ImmModelCall *
find_call (ImmEdit *self, const ImmNode *component, GError **error)
{
  const ImmPlan *plan = &self->model->coupled.plan;
  const ImmPlanStep *step = NULL;

  for (guint i = 0; i < plan->length; i++)
    if (plan->steps[i]->node == component)
      step = plan->steps[i];
  if (component->children[IMM_COMPONENT_NODE_INDEX] != NULL)
    imm_edit_refuse_generated (self, component, error);
  else if (step->calls[0].model->kind != IMM_MODEL_COUPLED || step->calls[0].label != NULL)
    imm_edit_refuse (self, NULL, error, _ ("Only a coupled model can be ungrouped."));
  else if (step->condition != NULL)
    imm_edit_refuse (self, component->children[IMM_COMPONENT_NODE_CONDITION], error,
                     _ ("The parts of “%s” come and go together by its “while”, so it cannot be "
                        "ungrouped."),
                     component->name);
  else if (step->calls[0].model->node->children[IMM_MODEL_NODE_TYPE_PARAMETERS]->n_children > 0)
    imm_edit_refuse (self, component, error,
                     _ ("“%s” takes a type, so this change has to be made in its text."),
                     step->calls[0].model->node->name);
  else if (imm_model_find_port_array (step->calls[0].model) != NULL)
    imm_edit_refuse (self, component, error,
                     _ ("“%s” has an array of ports, whose members cannot be followed one by one. "
                        "This change has to be made in the text."),
                     step->calls[0].model->node->name);
  else if (step->calls[0].model->base != NULL || (self->is_classic && self->model->base != NULL))
    imm_edit_refuse (
        self, component, error,
        _ ("Inherited components are involved, so this change has to be made in the text."));
  else if (imm_edit_check_unshared (self, component, error))
    return step->calls;
  return NULL;
}

static ImmPatch *
begin_rewrite (const ImmProgram *program, const ImmModel *inner)
{
  guint file = 0;

  while (((const ImmSyntax *) program->files->pdata[file])->source != inner->node->span.source)
    file++;
  return imm_patch_new (program->files->pdata[file]);
}

static void
write_members (Ungrouping *self)
{
  const ImmNode *body = imm_model_get_body (self->edit->model);
  const ImmNode *last = self->component;
  gboolean ends_in_comment;

  for (guint i = 0; i < body->n_children; i++)
    if (body->children[i]->kind != IMM_NODE_SELECT && !imm_node_is_arrangement (body->children[i]))
      last = body->children[i];
  if (last == self->component)
    g_string_append (self->components, self->couplings->str);
  else if (self->couplings->len > 0)
    imm_patch_insert_member (self->patch, body, last, g_strchomp (self->couplings->str));

  /* A comment would swallow whatever follows the component on its line. */
  g_strchomp (self->components->str);
  const char *last_line = strrchr (self->components->str, '\n');
  ends_in_comment = strchr (last_line != NULL ? last_line : self->components->str, '#') != NULL;
  g_autofree char *text = g_strconcat (
      self->components->str,
      ends_in_comment && self->patch->source->text[self->component->span.end] != '\n' ? "\n" : "",
      NULL);
  if (text[0] != '\0')
    imm_patch_replace_node (self->patch, self->component, text);
  else
    imm_patch_remove_statement (self->patch, self->component);
}

/* The inner model's ports go, and with them the lines that say how they are drawn. */
static gboolean
draws_a_port (const Ungrouping *self, const ImmNode *member)
{
  if (member->kind == IMM_NODE_SHOW)
    return imm_model_find_component (self->inner, member->children[IMM_SHOW_NODE_BOX]->name) ==
           NULL;
  return member->kind == IMM_NODE_ROUTE &&
         (imm_end_get_component (member->children[IMM_ROUTE_NODE_SOURCE]) == NULL ||
          imm_end_get_component (member->children[IMM_ROUTE_NODE_TARGET]) == NULL);
}

static gboolean
unfold (Ungrouping *self, GError **error)
{
  const ImmNode *body = imm_model_get_body (self->inner);
  const ImmNode *outer = imm_model_get_body (self->edit->model);

  g_hash_table_remove (self->taken, self->component->name);
  /* The inner component that takes over the name must not inherit the box's looks. */
  for (guint i = 0; i < outer->n_children; i++)
    if (outer->children[i]->kind == IMM_NODE_SHOW &&
        g_str_equal (outer->children[i]->children[IMM_SHOW_NODE_BOX]->name, self->component->name))
      imm_patch_remove_statement (self->patch, outer->children[i]);
  if (!bind_parameters (self, error) || !rename_within (self, body, error) ||
      !check_inner_crossings (self, error) || !take_crossings (self, error))
    return FALSE;
  shift_places (self);
  for (guint i = 0; i < body->n_children; i++) {
    ImmNodeKind kind = body->children[i]->kind;
    if (kind != IMM_NODE_INPORT && kind != IMM_NODE_OUTPORT && kind != IMM_NODE_SELECT &&
        !draws_a_port (self, body->children[i]))
      copy_member (self, body->children[i]);
  }
  if (!merge_select (self, error))
    return FALSE;
  if (!is_used_elsewhere (self))
    remove_declaration (self);
  write_members (self);
  for (guint i = 0; i < self->inner->coupled.n_components; i++)
    g_ptr_array_add (self->edit->made,
                     g_strdup (choose_name (self, self->inner->coupled.components[i].name)));
  return TRUE;
}

ImmPatch *
imm_edit_ungroup (ImmEdit *self, const char *name, GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);
  const ImmNode *component =
      patch != NULL ? imm_edit_find_plain_component (self, name, error) : NULL;
  const ImmModelCall *call = component != NULL ? find_call (self, component, error) : NULL;

  if (call == NULL)
    return NULL;

  g_auto (Ungrouping) ungrouping = {
    .edit = self,
    .patch = patch,
    .component = component,
    .call = call,
    .inner = call->model,
    .rewrite = begin_rewrite (self->program, call->model),
    .taken = imm_edit_list_names (self),
    .new_names = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free),
    .crossings = g_ptr_array_new (),
    .components = g_string_new (NULL),
    .couplings = g_string_new (NULL),
  };
  if (!unfold (&ungrouping, error))
    return NULL;
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}
