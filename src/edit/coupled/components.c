/* Adding components, and changing their types, arguments and places. */
#include "edit/coupled/arranging.h"
#include "edit/coupled/inheritance.h"

#include "edit/staged-edit.h"
#include "lang/ports.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_SAMPLE_DEPTH 8
#define LONG_VALUE 500
/* A new component of a type with a longer name goes by its last word. */
#define LONG_NAME 12
#define LINE_LENGTH 80

static void
append_sample (GString *out, const ImmType *type, guint depth)
{
  static const char *const literals[] = {
    [IMM_TYPE_BOOL] = "false", [IMM_TYPE_INT] = "1",   [IMM_TYPE_REAL] = "1",
    [IMM_TYPE_TEXT] = "\"\"",  [IMM_TYPE_LIST] = "[]", [IMM_TYPE_MAP] = "[:]",
  };

  type = imm_type_get_read (type);
  if (type->kind == IMM_TYPE_ENUM) {
    g_string_append (out, type->members[0]);
  } else if (type->kind == IMM_TYPE_RECORD) {
    g_string_append_printf (out, "%s(", type->name);
    for (guint i = 0; i < type->n_fields && depth < MAX_SAMPLE_DEPTH; i++)
      append_sample (g_string_append (out, i > 0 ? ", " : ""), type->fields[i].type, depth + 1);
    g_string_append_c (out, ')');
  } else {
    g_string_append (out, literals[type->kind]);
  }
}

void
imm_append_sample (GString *out, const ImmType *type)
{
  append_sample (out, type, 0);
}

/* `given` holds an expression or NULL for each parameter, and may itself be NULL. */
static char *
spell_call (const ImmModel *type, const ImmNode *const *given)
{
  if (type == NULL)
    return g_strdup ("empty");

  GString *call = g_string_append_c (g_string_new (type->node->name), '(');
  for (guint i = 0; i < type->n_declared_parameters; i++) {
    const ImmNode *value = given != NULL ? given[i] : NULL;
    if (value == NULL && type->parameters[i].value != NULL)
      continue;

    g_autofree char *text =
        value != NULL ? imm_unindent (imm_node_copy_text (value), value->span) : NULL;
    g_string_append_printf (call, "%s%s: ", g_str_has_suffix (call->str, "(") ? "" : ", ",
                            type->parameters[i].name);
    if (text != NULL)
      g_string_append (call, text);
    else
      imm_append_sample (call, type->parameters[i].type);
  }
  return g_string_free (g_string_append_c (call, ')'), FALSE);
}

static gboolean
holds (const ImmModel *type, const ImmModel *model, GHashTable *seen)
{
  for (const ImmModel *layer = type; layer != NULL; layer = layer->base)
    if (layer->node == model->node)
      return TRUE;
  if (type->kind != IMM_MODEL_COUPLED || !g_hash_table_add (seen, (gpointer) type))
    return FALSE;
  for (guint i = 0; i < type->coupled.n_components; i++)
    for (guint c = 0; c < type->coupled.components[i].n_candidates; c++)
      if (holds (type->coupled.components[i].candidates[c], model, seen))
        return TRUE;
  return FALSE;
}

gboolean
imm_type_holds_model (const ImmModel *type, const ImmModel *model)
{
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);

  return holds (type, model, seen);
}

static ImmPatch *
begin_with_type (ImmEdit *self, const ImmModel *type, GError **error)
{
  if (type != NULL && imm_type_holds_model (type, self->model)) {
    imm_edit_refuse (self, NULL, error, _ ("“%s” would contain itself without end."),
                     self->model->name);
    return NULL;
  }

  ImmPatch *patch = imm_edit_begin (self, error);
  if (patch != NULL && type != NULL && !g_ptr_array_find (self->program->models, type, NULL))
    imm_patch_add_use (patch, imm_edit_get_syntax (self), "std", TRUE);
  return patch;
}

static void
add_statement (ImmEdit *self, ImmPatch *patch, const char *type_name, const char *call,
               const ImmPlace *place)
{
  g_autofree char *whole = imm_name_for_component (type_name);
  const char *last_word = strrchr (whole, '_');
  const char *stem =
      strlen (whole) > LONG_NAME && last_word != NULL && imm_is_valid_name (last_word + 1)
          ? last_word + 1
          : whole;
  g_autofree char *at = imm_spell_place (place);
  char *name = imm_edit_choose_name (self, stem);
  g_autofree char *statement = g_strdup_printf ("component %s = %s%s", name, call, at);

  imm_edit_insert_in_order (self, patch, IMM_NODE_COMPONENT, statement);
  g_ptr_array_add (self->made, name);
}

ImmPatch *
imm_edit_add_component (ImmEdit *self, const ImmModel *type, const ImmPlace *place, GError **error)
{
  ImmPatch *patch = begin_with_type (self, type, error);
  g_autofree char *call = spell_call (type, NULL);

  if (patch == NULL)
    return NULL;
  add_statement (self, patch, type != NULL ? type->node->name : "Box", call, place);
  return imm_edit_finish (self, patch, error);
}

/* Changing a type */

typedef struct {
  ImmEdit *edit;
  ImmPatch *patch;
  const char *name;
  const ImmModel *type;
  gboolean was_empty;
  GHashTable *lost; /* ends */
} Retyping;

/* The types may be of two programs, since the library need not be in use yet. */
static gboolean
fits_by_name (const ImmType *from, const ImmType *into)
{
  if (from == NULL || into == NULL || imm_type_fits (from, into))
    return TRUE;
  for (; from != NULL; from = from->base)
    if (g_strcmp0 (from->name, into->name) == 0)
      return TRUE;
  return FALSE;
}

/* The port of the same name if it fits the other end. An empty box's ports have made-up names, so
 * for them the only port that fits will do. */
static const ImmPort *
find_matching_port (const Retyping *self, const ImmNode *end, gboolean is_source,
                    const ImmType *other)
{
  const ImmPort *ports = is_source ? self->type->outputs : self->type->inputs;
  guint n_ports = is_source ? self->type->n_outputs : self->type->n_inputs;
  const ImmPort *fitting = NULL;
  guint n_fitting = 0;

  for (guint i = 0; i < n_ports; i++) {
    if (!(is_source ? fits_by_name (ports[i].type, other) : fits_by_name (other, ports[i].type)))
      continue;
    /* Only a source can do without the index of an array's member. */
    if (imm_node_get_member (end) != NULL ? !imm_port_is_array (&ports[i])
                                          : imm_port_is_array (&ports[i]) && !is_source)
      continue;
    if (g_str_equal (ports[i].name, end->name))
      return &ports[i];
    fitting = &ports[i];
    n_fitting++;
  }
  return self->was_empty && n_fitting == 1 ? fitting : NULL;
}

static gboolean
is_retyped (const Retyping *self, const ImmNode *end)
{
  return g_strcmp0 (imm_end_get_component (end), self->name) == 0;
}

static void
rename_end (Retyping *self, const ImmNode *end, const ImmPort *port)
{
  if (port != NULL && !g_str_equal (port->name, end->name))
    imm_patch_replace (self->patch, end->name_span.start, end->name_span.end, port->name);
}

static void
lose_coupling (Retyping *self, const ImmNode *source, const ImmNode *target)
{
  g_autofree char *from = imm_span_copy_text (source->span);
  g_autofree char *to = imm_span_copy_text (target->span);

  g_hash_table_add (self->lost, (gpointer) target);
  g_ptr_array_add (self->edit->broken, g_strconcat (from, " -> ", to, NULL));
}

static void
refit_statement (Retyping *self, const ImmNode *statement)
{
  const ImmNode *source = statement->children[0];
  const ImmNode *targets = statement->children[1];
  const ImmPort *output = NULL;

  for (guint i = 0; i < targets->n_children; i++) {
    const ImmNode *target = targets->children[i];
    const ImmType *from = imm_end_get_type (self->edit->model, source, TRUE);
    const ImmPort *input = NULL;
    gboolean fits = TRUE, translates = imm_end_get_value (target) != NULL;
    if (is_retyped (self, source)) {
      const ImmPort *port =
          find_matching_port (self, source, TRUE,
                              translates || is_retyped (self, target)
                                  ? NULL
                                  : imm_end_get_type (self->edit->model, target, FALSE));
      fits = port != NULL && (output == NULL || output == port);
      output = fits ? port : output;
      from = fits ? port->type : NULL;
    }
    if (fits && is_retyped (self, target))
      fits = (input = find_matching_port (self, target, FALSE, translates ? NULL : from)) != NULL;
    if (fits)
      rename_end (self, target, input);
    else
      lose_coupling (self, source, target);
    if (i + 1 == targets->n_children && output != NULL &&
        (fits || !is_retyped (self, target) || targets->n_children > 1))
      rename_end (self, source, output);
  }
}

/* Only the model's own. An inherited coupling cannot go, so the checker refuses if it does not fit.
 */
static void
refit_couplings (ImmEdit *self, ImmPatch *patch, const ImmNode *component, const ImmModel *type)
{
  g_autoptr (GPtrArray) statements = imm_node_collect (self->model->node, IMM_NODE_COUPLE);
  g_autoptr (GHashTable) lost = g_hash_table_new (NULL, NULL);
  gboolean was_empty = component->children[IMM_COMPONENT_NODE_MODEL]->kind == IMM_NODE_EMPTY;
  Retyping retyping = { self, patch, component->name, type, was_empty, lost };

  for (guint i = 0; type != NULL && i < statements->len; i++)
    refit_statement (&retyping, statements->pdata[i]);
  imm_patch_remove_ends (patch, self->model->node, lost);
}

static gboolean
argument_fits (const ImmNode *value, const ImmType *from, const ImmType *into)
{
  gboolean is_whole = value->kind == IMM_NODE_NUMBER && strpbrk (value->name, ".eE") == NULL;

  return fits_by_name (is_whole ? &imm_type_int : imm_type_get_read (from),
                       imm_type_get_read (into));
}

/* An argument goes to the parameter of the same name. One that was given by position, and has no
 * such parameter, keeps its position unless that is another's. */
static char *
respell_call (ImmEdit *self, const ImmComponentName *component, const ImmModel *type)
{
  const ImmModelCall old = { .model = component->candidates[0],
                             .node = component->node->children[IMM_COMPONENT_NODE_MODEL] };
  guint n_parameters = type != NULL ? type->n_declared_parameters : 0;
  g_autofree const ImmNode **given = g_new0 (const ImmNode *, n_parameters + 1);

  for (guint i = 0; i < old.model->n_declared_parameters; i++) {
    const ImmParameter *parameter = &old.model->parameters[i];
    const ImmNode *value = imm_call_find_argument (&old, i);
    int place = type != NULL ? imm_model_find_parameter (type, parameter->name) : -1;
    if (value == NULL)
      continue;
    if (place < 0 && value->parent->name == NULL && i < n_parameters &&
        imm_model_find_parameter (old.model, type->parameters[i].name) < 0)
      place = (int) i;
    if (place >= 0 && argument_fits (value, parameter->type, type->parameters[place].type)) {
      given[place] = value;
    } else {
      g_autofree char *text = imm_node_copy_text (value);
      g_ptr_array_add (self->dropped, g_strconcat (parameter->name, ": ", text, NULL));
    }
  }
  return spell_call (type, given);
}

static gboolean
retype (ImmEdit *self, ImmPatch *patch, const char *name, const ImmModel *type, GError **error)
{
  const ImmComponentName *known = imm_model_find_component (self->model, name);
  const ImmNode *component =
      known != NULL && imm_model_find_base_with (self->model, known->node) != NULL
          ? known->node
          : imm_edit_find_plain_component (self, name, error);

  if (component == NULL)
    return FALSE;

  const ImmNode *old = component->children[IMM_COMPONENT_NODE_MODEL];
  if (old->kind == IMM_NODE_CHOOSE && imm_node_is_within (old, self->model->node))
    return imm_edit_refuse (self, old, error,
                            _ ("“%s” is a choice between types, so this change has to be made in "
                               "its text."),
                            name);

  g_autofree char *call = respell_call (self, known, type);
  if (!imm_edit_put_model (self, patch, component, call, error))
    return FALSE;
  refit_couplings (self, patch, component, type);
  return TRUE;
}

ImmPatch *
imm_edit_set_type (ImmEdit *self, const char *name, const ImmModel *type, GError **error)
{
  g_autoptr (ImmPatch) patch = begin_with_type (self, type, error);

  if (patch == NULL || !retype (self, patch, name, type, error))
    return NULL;
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}

ImmPatch *
imm_edit_declare_type (ImmEdit *self, const char *name, const char *type_name,
                       const char *declaration, const ImmPlace *place, GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);

  if (patch == NULL || !imm_check_name (type_name, error))
    return NULL;
  imm_patch_add_declaration (patch, self->model->node, declaration);

  g_autoptr (ImmProgram) declared = imm_patch_check (patch, self->program, error);
  if (declared == NULL)
    return NULL;

  const ImmModel *type = imm_program_find_model (declared, type_name);
  g_autofree char *call = spell_call (type, NULL);
  if (name == NULL)
    add_statement (self, patch, type_name, call, place);
  else if (!retype (self, patch, name, type, error))
    return NULL;
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}

/* Arguments */

const ImmNode *
imm_call_find_argument (const ImmModelCall *call, guint parameter)
{
  if (call->node->kind != IMM_NODE_CALL)
    return NULL;

  const ImmNode *arguments = call->node->children[1];
  for (guint i = 0; i < arguments->n_children; i++) {
    const char *name = arguments->children[i]->name;
    if (name != NULL ? g_str_equal (name, call->model->parameters[parameter].name) : i == parameter)
      return arguments->children[i]->children[0];
  }
  return NULL;
}

/* Breaks the lines of long lists, which the window could not open or edit otherwise. */
static void
break_lines (ImmPatch *patch, const ImmNode *node, guint32 *line_start)
{
  for (guint i = 0; node != NULL && i < node->n_children; i++) {
    const ImmNode *item = node->children[i];
    gboolean follows_comma =
        i > 0 && (node->kind == IMM_NODE_LIST || (node->kind == IMM_NODE_MAP && i % 2 == 0));

    if (follows_comma && item->span.start - *line_start > LINE_LENGTH) {
      guint32 gap = item->span.start;
      while (g_ascii_isspace (patch->source->text[gap - 1]))
        gap--;
      imm_patch_replace (patch, gap, item->span.start, "\n    ");
      *line_start = item->span.start;
    }
    break_lines (patch, item, line_start);
  }
}

/* The text as it goes into the file, or NULL if it is no expression. */
static char *
prepare_value (ImmEdit *self, const char *text, GError **error)
{
  g_autoptr (ImmSource) source = imm_source_new ("", text);
  g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = imm_parse_expression (source, problems);
  g_autoptr (ImmPatch) layout = imm_patch_new (syntax);
  guint32 line_start = 0;

  if (problems->n_errors > 0 || syntax->comments->len > 0) {
    imm_edit_refuse (self, NULL, error, "%s",
                     problems->n_errors > 0 ? imm_diagnostics_first_error (problems)->message
                                            : _ ("A value cannot hold a comment."));
    return NULL;
  }
  if (source->length > LONG_VALUE && strchr (text, '\n') == NULL)
    break_lines (layout, syntax->root, &line_start);
  return imm_patch_apply (layout);
}

/* Those after it that went by position need their names now. */
static void
remove_argument (ImmPatch *patch, const ImmModelCall *call, const ImmNode *argument)
{
  const ImmNode *arguments = argument->parent;

  imm_patch_remove_item (patch, argument);
  for (guint i = 0; i < arguments->n_children; i++) {
    const ImmNode *later = arguments->children[i];
    g_autofree char *label = g_strconcat (call->model->parameters[i].name, ": ", NULL);
    if (later->name == NULL && later->span.start > argument->span.start)
      imm_patch_insert (patch, later->span.start, label);
  }
}

/* A patch of the file that holds the call, which for an inherited one may be another. */
static ImmPatch *
begin_call_change (const ImmEdit *self, const ImmModelCall *call)
{
  const ImmSyntax *const *file = (const ImmSyntax *const *) self->program->files->pdata;

  while ((*file)->source != call->node->span.source)
    file++;
  return imm_patch_new (*file);
}

/* Makes the change the patch, which is still empty, or restates an inherited component with it. */
static gboolean
finish_call_change (ImmEdit *self, ImmPatch **patch, const ImmModelCall *call, ImmPatch **change,
                    GError **error)
{
  const ImmNode *component = imm_node_find_ancestor (call->node, IMM_NODE_COMPONENT);
  ImmSpan span = component->children[IMM_COMPONENT_NODE_MODEL]->span;
  g_autofree char *text = NULL;

  if (imm_node_is_within (component, self->model->node)) {
    imm_patch_free (*patch);
    *patch = g_steal_pointer (change);
    return TRUE;
  }
  text = imm_unindent (imm_patch_extract (*change, span.start, span.end), span);
  return (*change)->replacements->len == 0 ||
         imm_edit_put_model (self, *patch, component, text, error);
}

ImmPatch *
imm_edit_set_argument (ImmEdit *self, const ImmModelCall *call, guint parameter, const char *text,
                       GError **error)
{
  const ImmNode *old = imm_call_find_argument (call, parameter);
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);
  g_autofree char *value = patch != NULL && text != NULL ? prepare_value (self, text, error) : NULL;

  if (patch == NULL || (text != NULL && value == NULL))
    return NULL;

  g_autoptr (ImmPatch) change = begin_call_change (self, call);
  if (value != NULL && old != NULL) {
    imm_patch_replace_node (change, old, value);
  } else if (value != NULL) {
    g_autofree char *named =
        g_strconcat (call->model->parameters[parameter].name, ": ", value, NULL);
    imm_patch_append_item (change, call->node->children[1], named);
  } else if (old != NULL) {
    remove_argument (change, call, old->parent);
  }
  if (!finish_call_change (self, &patch, call, &change, error))
    return NULL;
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}

/* Types go by position, so those before a given one have their defaults spelled out. */
static char *
spell_type_arguments (const ImmModelCall *call, guint position, const char *type)
{
  const ImmNode *parameters = call->model->node->children[IMM_MODEL_NODE_TYPE_PARAMETERS];
  const ImmNode *given = call->node->children[0];
  guint count = type != NULL ? MAX (given->n_children, position + 1)
                             : given->n_children - (position + 1 == given->n_children);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < count; i++) {
    g_autofree char *old = imm_node_copy_text (i < given->n_children && i != position
                                                   ? given->children[i]
                                                   : parameters->children[i]->children[0]);

    g_string_append (text, i > 0 ? ", " : "<");
    g_string_append (text, i == position && type != NULL ? type : old != NULL ? old : "int");
  }
  return g_string_free (g_string_append (text, count > 0 ? ">" : ""), FALSE);
}

/* The new type is known only once the text is checked, though its couplings may be wrong by then.
 */
static void
refit_to_new_types (ImmEdit *self, ImmPatch *patch, const ImmNode *component)
{
  g_autofree char *text = imm_patch_apply (patch);
  g_autoptr (ImmSource) source = imm_source_new (patch->source->path, text);
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();
  g_autoptr (ImmProgram) program = imm_program_new (source, ignored);
  const ImmModel *model = imm_program_find_model (program, self->model->name);
  const ImmComponentName *changed =
      model != NULL ? imm_model_find_component (model, component->name) : NULL;

  if (changed != NULL && changed->n_candidates == 1)
    refit_couplings (self, patch, component, changed->candidates[0]);
}

ImmPatch *
imm_edit_set_type_argument (ImmEdit *self, const ImmModelCall *call, guint position,
                            const char *type, GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);
  const ImmNode *given = call->node->children[0];

  if (patch == NULL || !imm_check_type (type, error))
    return NULL;

  g_autoptr (ImmPatch) change = begin_call_change (self, call);
  g_autofree char *text = spell_type_arguments (call, position, type);
  if (given->n_children > 0)
    imm_patch_replace_node (change, given, text);
  else if (*text != '\0')
    imm_patch_insert (change, call->node->name_span.end, text);
  if (!finish_call_change (self, &patch, call, &change, error))
    return NULL;
  refit_to_new_types (self, patch, imm_node_find_ancestor (call->node, IMM_NODE_COMPONENT));
  return imm_edit_finish (self, g_steal_pointer (&patch), error);
}

/* Places */

/* The name under which a `show` line has to give the place, or NULL. */
static const char *
find_shown_name (const ImmEdit *self, const ImmArrangement *arrangement, const ImmPlace *place)
{
  const char *name = place->port != NULL ? place->port->name : place->name;
  g_autofree char *stem = g_strndup (name, strcspn (name, "["));
  const ImmComponentName *component = imm_model_find_component (self->model, stem);
  const ImmNode *node = place->port != NULL ? place->port
                        : component != NULL ? component->node
                                            : NULL;

  if (node == NULL || node->kind == IMM_NODE_ANNOTATION)
    return NULL;
  return imm_model_find_base_with (self->model, node) != NULL ||
                 g_hash_table_contains (arrangement->places, name)
             ? name
             : NULL;
}

static gboolean
put_own_place (ImmEdit *self, ImmPatch *patch, const ImmPlace *place, GError **error)
{
  g_autofree char *stem =
      place->port == NULL ? g_strndup (place->name, strcspn (place->name, "[")) : NULL;
  const ImmNode *node =
      stem != NULL ? imm_edit_find_plain_component (self, stem, error) : place->port;
  ImmPlace old;

  if (node == NULL || !imm_edit_check_own (self, node, error))
    return FALSE;
  if (stem != NULL && node->children[IMM_COMPONENT_NODE_INDEX] != NULL)
    return imm_edit_refuse_generated (self, node, error);
  if (node->children[IMM_NODE_PLACE] != NULL && !imm_component_get_place (node, &old))
    return imm_edit_refuse (
        self, node->children[IMM_NODE_PLACE], error,
        _ ("The place of “%s” is computed, so it has to be changed in the text."), node->name);
  imm_patch_set_place (patch, node, place->x, place->y);
  return TRUE;
}

ImmPatch *
imm_edit_move (ImmEdit *self, const ImmPlace *places, guint n_places, GError **error)
{
  g_autoptr (ImmPatch) patch = imm_edit_begin (self, error);
  g_autoptr (ImmArrangement) arrangement = imm_arrangement_new (self->model);
  g_autoptr (GArray) shown = g_array_new (FALSE, FALSE, sizeof (ImmPlace));

  if (patch == NULL)
    return NULL;
  for (guint i = 0; i < n_places; i++) {
    ImmPlace place = { find_shown_name (self, arrangement, &places[i]), places[i].x, places[i].y,
                       NULL };

    if (place.name != NULL)
      g_array_append_val (shown, place);
    else if (!put_own_place (self, patch, &places[i], error))
      return NULL;
  }
  imm_edit_put_shown_places (self, patch, (const ImmPlace *) shown->data, shown->len);
  return g_steal_pointer (&patch);
}

static void
forget_places_below (ImmPatch *patch, const ImmNode *node)
{
  gboolean can_have_one = node->kind == IMM_NODE_COMPONENT || node->kind == IMM_NODE_INPORT ||
                          node->kind == IMM_NODE_OUTPORT;

  if (can_have_one && node->children[IMM_NODE_PLACE] != NULL) {
    ImmNode place = { .span = node->children[IMM_NODE_PLACE]->span };

    place.span.start = imm_node_find_end_before_place (node);
    imm_patch_replace_node (patch, &place, "");
  }
  for (guint i = 0; !can_have_one && i < node->n_children; i++)
    if (node->children[i] != NULL)
      forget_places_below (patch, node->children[i]);
}

ImmPatch *
imm_edit_forget_places (ImmEdit *self, GError **error)
{
  ImmPatch *patch = imm_edit_begin (self, error);

  if (patch != NULL) {
    forget_places_below (patch, self->model->node);
    imm_edit_forget_arrangement (self, patch);
  }
  return patch;
}
