#include "lang/check/models.h"

#include "lang/check/atomic.h"
#include "lang/check/calls.h"
#include "lang/check/code-builder.h"
#include "lang/check/coupled.h"
#include "lang/check/diagnostics.h"
#include "lang/check/expressions.h"
#include "lang/check/functions.h"
#include "lang/check/members.h"
#include "lang/check/names.h"
#include "lang/check/port-arrays.h"
#include "lang/check/random-parameters.h"
#include "lang/check/space.h"
#include "lang/check/studies.h"
#include "lang/check/types.h"

#define MAX_GENERIC_INSTANCES 2000

NameContext
context_of (Layer *layer)
{
  return (NameContext){ layer->file, layer };
}

NameContext
context_at (const Model *model, const ImmNode *node)
{
  Layer *layer = model->layer;

  while (layer->base && !imm_node_is_within (node, layer->node))
    layer = layer->base;
  return context_of (layer);
}

const ImmNode *
members_of (const Layer *layer)
{
  return layer->node->children[IMM_MODEL_NODE_MEMBERS];
}

static Symbol *
find_model_declaration (ImmChecker *self, const File *file, const ImmNode *call)
{
  Symbol *symbol = find_in_files (self, file, call);
  ImmSuggestion suggestion = { .typed = call->name };

  if (symbol && symbol->kind == IMM_SYMBOL_MODEL) {
    record_use (self, call, symbol);
    return symbol;
  }
  if (symbol) {
    check_error (self, call->name_span, _ ("“%s” is not a model."), call->name);
    return NULL;
  }
  for (guint i = 0; i < file->visible->len; i++)
    suggest_from_table (self, &suggestion, ((const File *) file->visible->pdata[i])->symbols);
  check_unknown (
      self, call->name_span, &suggestion,
      suggestion.best ||
              ((const File *) g_ptr_array_index (file->visible, file->visible->len - 1))->is_library
          ? _ ("There is no model “%s”.")
          : _ ("There is no model “%s”. For the standard library, add “use std”."),
      call->name);
  return NULL;
}

/* With no `given`, a type parameter that lacks a default gets the invalid type, which still lets
 * most of the model be checked. */
static const ImmType **
check_type_arguments (ImmChecker *self, const Symbol *declaration, const ImmNode *given,
                      NameContext context)
{
  const ImmNode *parameters = declaration->node->children[IMM_MODEL_NODE_TYPE_PARAMETERS];
  const ImmType **types = CHECKER_NEW (self, const ImmType *, parameters->n_children);
  guint n_given = given ? given->n_children : 0;

  if (n_given > parameters->n_children)
    check_error (self, given->span,
                 ngettext ("“%s” takes %u type.", "“%s” takes %u types.", parameters->n_children),
                 declaration->name, parameters->n_children);
  for (guint i = 0; i < parameters->n_children; i++) {
    const ImmNode *fallback = parameters->children[i]->children[0];

    types[i] = &imm_type_invalid;
    if (i < n_given)
      types[i] = check_type (self, context, given->children[i]);
    else if (fallback)
      types[i] = check_type (self, declaration->context, fallback);
    else if (given)
      check_error (self, given->parent->name_span, _ ("“%s” needs a type, as in “%s<int>(…)”."),
                   declaration->name, declaration->name);
  }
  return types;
}

static Layer *
new_layer (ImmChecker *self, Model *model, const Symbol *declaration, const ImmType *const *types)
{
  const ImmNode *parameters = declaration->node->children[IMM_MODEL_NODE_TYPE_PARAMETERS];
  Layer *layer = CHECKER_NEW (self, Layer, 1);

  *layer = (Layer){ .model = model,
                    .file = declaration->context.file,
                    .node = declaration->node,
                    .types = new_table (self),
                    .parameters = new_table (self) };
  for (guint i = 0; i < parameters->n_children; i++) {
    Symbol *symbol =
        new_symbol (self, IMM_SYMBOL_TYPE, parameters->children[i], context_of (layer));

    symbol->type = types[i];
    declare (self, layer->types, symbol);
    record_use (self, symbol->node, symbol);
  }
  return layer;
}

static gboolean
can_extend (ImmChecker *self, const Model *model, const ImmNode *call, const Symbol *base)
{
  guint depth = 0;

  if (base->node->kind != model->public.node->kind) {
    check_error (self, call->name_span,
                 model->public.kind == IMM_MODEL_ATOMIC
                     ? _ ("An atomic model can extend only an atomic one.")
                     : _ ("A coupled model can extend only a coupled one. To build on “%s”, make "
                          "it a component."),
                 base->name);
    return FALSE;
  }
  for (const Layer *layer = model->layer; layer; layer = layer->base) {
    if (layer->node == base->node || ++depth > MAX_ANCESTORS) {
      check_error (self, call->name_span, _ ("“%s” extends itself, or more than %d others."),
                   base->name, MAX_ANCESTORS);
      return FALSE;
    }
  }
  return TRUE;
}

static void
add_base_layers (ImmChecker *self, Model *model)
{
  const ImmNode *call;

  for (Layer *layer = model->layer; (call = layer->node->children[IMM_MODEL_NODE_BASE]);
       layer = layer->base) {
    const Symbol *base = find_model_declaration (self, layer->file, call);

    if (!base || !can_extend (self, model, call, base))
      return;
    layer->base =
        new_layer (self, model, base,
                   check_type_arguments (self, base, call->children[0], context_of (layer)));
  }
}

static const char *
name_instance (ImmChecker *self, const Symbol *declaration, const ImmType *const *types,
               guint count)
{
  g_autoptr (GString) name = g_string_new (declaration->name);

  for (guint i = 0; i < count; i++)
    g_string_append_printf (name, "%s%s", i == 0 ? "<" : ", ", types[i]->name);
  return imm_arena_printf (self->arena, "%s%s", name->str, count > 0 ? ">" : "");
}

static Model *
new_model (ImmChecker *self, const Symbol *declaration, const ImmType *const *types, guint n_types)
{
  const ImmNode *node = declaration->node;
  Model *model = CHECKER_NEW (self, Model, 1);
  g_autofree char *description = imm_syntax_describe (declaration->context.file->syntax, node);
  gboolean is_runnable = TRUE;

  model->public.kind = node->kind == IMM_NODE_ATOMIC    ? IMM_MODEL_ATOMIC
                       : node->kind == IMM_NODE_COUPLED ? IMM_MODEL_COUPLED
                                                        : IMM_MODEL_SPACE;
  model->public.name = name_instance (self, declaration, types, n_types);
  model->public.node = node;
  if (description)
    model->public.description = imm_arena_printf (self->arena, "%s", description);
  model->type_arguments = types;
  model->members = new_table (self);
  model->private_members = new_table (self);
  model->variables = new_array (self);
  model->constants = new_array (self);
  model->layer = new_layer (self, model, declaration, types);
  g_ptr_array_add (self->models, model);
  for (guint i = 0; i < n_types; i++)
    is_runnable &= !is_invalid (types[i]);
  if (is_runnable)
    g_ptr_array_add (self->program->models, model);
  add_base_layers (self, model);
  declare_members (self, model);
  return model;
}

Model *
instantiate (ImmChecker *self, Symbol *declaration, const ImmNode *type_arguments,
             NameContext context)
{
  guint n_types = declaration->node->children[IMM_MODEL_NODE_TYPE_PARAMETERS]->n_children;
  const ImmType **types = check_type_arguments (self, declaration, type_arguments, context);
  Model *model;

  for (guint i = 0; i < declaration->parts->len; i++) {
    model = declaration->parts->pdata[i];
    if (memcmp (model->type_arguments, types, n_types * sizeof *types) == 0)
      return model;
  }
  if (type_arguments && ++self->n_instances > MAX_GENERIC_INSTANCES) {
    check_error (self, type_arguments->span,
                 _ ("Generic models are used with too many types: the limit is %d."),
                 MAX_GENERIC_INSTANCES);
    return NULL;
  }
  model = new_model (self, declaration, types, n_types);
  if (type_arguments && type_arguments->n_children > 0)
    model->first_use = type_arguments->parent->name_span;
  g_ptr_array_add (declaration->parts, model);
  return model;
}

Model *
find_called_model (ImmChecker *self, NameContext context, const ImmNode *call)
{
  Symbol *declaration = find_model_declaration (self, context.file, call);

  return declaration ? instantiate (self, declaration, call->children[0], context) : NULL;
}

ImmModelCall
check_model_call (ImmChecker *self, NameContext context, const ImmNode *call, Purpose purpose,
                  const Symbol *stack)
{
  const ImmModel *model = (const ImmModel *) find_called_model (self, context, call);
  guint count = model ? model->n_declared_parameters : 0;
  const ImmFunction **arguments = CHECKER_NEW (self, const ImmFunction *, count);
  const ImmNode **nodes =
      model ? match_arguments (self, call, call->children[1], model->parameters, count) : NULL;

  for (guint i = 0; nodes && i < count; i++) {
    const ImmParameter *parameter = &model->parameters[i];

    arguments[i] = check_structure_value (self, context, purpose, nodes[i], parameter->type, stack);
    if (purpose == PURPOSE_STRUCTURE)
      check_drawn_once (self, model, parameter, arguments[i]);
    /* An experiment may vary what the call leaves out. */
    if (!nodes[i] && !parameter->node->children[1] && !is_varied (call->parent, parameter->name))
      check_missing_argument (self, call, parameter->name);
  }
  return (ImmModelCall){ .model = model, .arguments = arguments, .node = call };
}

static void
check_initial_value (ImmChecker *self, Model *model, const Symbol *symbol)
{
  const ImmNode *node = symbol->node->children[1];
  gboolean is_atomic = model->public.kind == IMM_MODEL_ATOMIC;
  ImmSpan span = node ? node->span : symbol->node->name_span;
  Scope scope;

  scope_open_value (&scope, self, symbol->context, is_atomic ? PURPOSE_INITIAL : PURPOSE_CONSTANT,
                    span);
  scope.variable_limit = is_atomic ? symbol->index : -1;
  ((ImmVariable *) model->public.variables)[symbol->index].initial =
      scope_close_value (&scope, node ? check_as (&scope, node, symbol->type)
                                      : make_zero (&scope, symbol->type, span));
  scope.function->public.result = symbol->type;
}

static void
check_functions (ImmChecker *self, Model *model)
{
  for (const Layer *layer = model->layer; layer; layer = layer->base) {
    for (guint i = 0; i < members_of (layer)->n_children; i++) {
      const ImmNode *node = members_of (layer)->children[i];
      Symbol *symbol = node->kind == IMM_NODE_FUNCTION
                           ? g_hash_table_lookup (get_member_table (layer, node->name), node->name)
                           : NULL;

      if (symbol && symbol->node == node)
        check_function (self, symbol);
    }
  }
}

/* FALSE after an error such as a ring of `extends`, which nobody may follow later. */
static gboolean
has_whole_ancestry (const Model *model)
{
  const Layer *first = model->layer;

  while (first->base)
    first = first->base;
  return !first->node->children[IMM_MODEL_NODE_BASE];
}

void
check_model (ImmChecker *self, Model *model)
{
  ImmParameter *parameters = (ImmParameter *) model->public.parameters;
  NameContext context = context_of (model->layer);

  self->current = model;
  if (model->layer->base && has_whole_ancestry (model))
    model->public.base = (const ImmModel *) find_called_model (
        self, context, model->public.node->children[IMM_MODEL_NODE_BASE]);
  for (guint i = 0; i < model->public.n_declared_parameters; i++)
    parameters[i].value = check_lone_value (self, context, PURPOSE_CONSTANT,
                                            parameters[i].node->children[1], parameters[i].type);
  for (guint i = 0; i < model->constants->len; i++)
    resolve_constant (self, model->constants->pdata[i]);
  check_port_sizes (self, model);
  for (guint i = 0; i < model->variables->len; i++)
    check_initial_value (self, model, model->variables->pdata[i]);
  if (model->public.kind == IMM_MODEL_ATOMIC)
    check_atomic (self, model);
  else if (model->public.kind == IMM_MODEL_COUPLED)
    check_coupled (self, model);
  else
    check_space (self, model);
  check_functions (self, model);
  self->current = NULL;
}
