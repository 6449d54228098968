#include "lang/check/names.h"

#include <math.h>

#include "base/name-index.h"
#include "lang/builtins.h"
#include "lang/check/code-builder.h"
#include "lang/check/diagnostics.h"
#include "lang/check/functions.h"
#include "lang/check/port-arrays.h"
#include "lang/check/probes.h"
#include "lang/check/random-parameters.h"
#include "lang/check/types.h"

GHashTable *
new_table (ImmChecker *self)
{
  GHashTable *table = g_hash_table_new (g_str_hash, g_str_equal);

  g_ptr_array_add (self->owned_tables, table);
  return table;
}

GHashTable *
new_index (ImmChecker *self, gconstpointer items, guint n_items, gsize item_size)
{
  GHashTable *index = imm_name_index_new (items, n_items, item_size);

  if (index)
    g_ptr_array_add (self->owned_tables, index);
  return index;
}

GPtrArray *
new_array (ImmChecker *self)
{
  GPtrArray *array = g_ptr_array_new ();

  g_ptr_array_add (self->owned_arrays, array);
  return array;
}

Symbol *
new_symbol (ImmChecker *self, ImmSymbolKind kind, const ImmNode *node, NameContext context)
{
  Symbol *symbol = CHECKER_NEW (self, Symbol, 1);

  *symbol = (Symbol){ .kind = kind,
                      .name = node->name,
                      .node = node,
                      .context = context,
                      .value_context = context,
                      .index = -1 };
  return symbol;
}

gboolean
declare (ImmChecker *self, GHashTable *table, Symbol *symbol)
{
  const Symbol *earlier = g_hash_table_lookup (table, symbol->name);

  if (earlier)
    check_duplicate (self, symbol->node, earlier->node);
  else
    g_hash_table_insert (table, (char *) symbol->name, symbol);
  return earlier == NULL;
}

static gboolean
is_in_reach (const ImmBuiltin *builtin, const Model *model)
{
  gboolean in_atomic = model && model->public.kind == IMM_MODEL_ATOMIC;
  gboolean in_space = model && model->public.kind == IMM_MODEL_SPACE;

  if (!builtin)
    return FALSE;
  if (builtin->reach == IMM_REACH_ANYWHERE || g_str_equal (builtin->name, "now"))
    return TRUE;
  return (in_atomic && builtin->reach != IMM_REACH_SPACE) ||
         (in_space && builtin->reach != IMM_REACH_ATOMIC);
}

static const ImmType *
direction_type_of (const Model *model)
{
  return model && model->public.kind == IMM_MODEL_SPACE ? model->public.space.direction_type : NULL;
}

static gboolean
warns_when_hidden (const char *name, ImmBuiltinKind kind, const Model *model)
{
  const ImmBuiltin *builtin = imm_builtin_find (name, kind);

  return is_in_reach (builtin, model) && !(builtin->flags & IMM_HIDES_QUIETLY);
}

/* A direction such as S is not hidden: it wins wherever a direction is expected. */
static gboolean
hides_value (const char *name, const Model *model, Purpose purpose)
{
  if (g_str_equal (name, "e") && purpose != PURPOSE_FUNCTION && purpose != PURPOSE_EXTERNAL &&
      purpose != PURPOSE_CONFLUENT && purpose != PURPOSE_RULE && purpose != PURPOSE_STEPPED_RULE)
    return FALSE;
  return warns_when_hidden (name, IMM_BUILTIN_VALUE, model);
}

static void
warn_hidden (ImmChecker *self, const Symbol *symbol)
{
  check_warning (self, symbol->node->name_span,
                 _ ("This name hides the built-in “%s”. Another name would avoid confusion."),
                 symbol->name);
}

void
check_hiding (ImmChecker *self, const Symbol *symbol, Purpose purpose)
{
  const Model *model = symbol->context.layer ? symbol->context.layer->model : NULL;
  gboolean reaches_every_model = !model && symbol->kind != IMM_SYMBOL_LOCAL;
  gboolean hides = symbol->kind == IMM_SYMBOL_FUNCTION
                       ? warns_when_hidden (symbol->name, IMM_BUILTIN_FUNCTION, model)
                       : hides_value (symbol->name, model, purpose);

  if (!imm_is_valid_name (symbol->name) && (hides || reaches_every_model))
    check_error (self, symbol->node->name_span,
                 _ ("“%s” is built in and cannot be hidden. Choose another name."), symbol->name);
  else if (hides)
    warn_hidden (self, symbol);
}

Symbol *
find_in_files (ImmChecker *self, const File *file, const ImmNode *use)
{
  Symbol *found = NULL;

  for (guint i = 0; i < file->visible->len; i++) {
    const File *other = file->visible->pdata[i];
    Symbol *symbol = g_hash_table_lookup (other->symbols, use->name);

    if (!symbol)
      symbol = g_hash_table_lookup (other->members, use->name);
    if (symbol && !found) {
      found = symbol;
      /* Only two files that this one uses side by side can clash. */
      if (!g_ptr_array_find (file->used, other, NULL) || i == 0)
        break;
    } else if (symbol && !other->is_library && symbol->kind != IMM_SYMBOL_MEMBER &&
               g_ptr_array_find (file->used, other, NULL) &&
               !g_ptr_array_find (found->context.file->visible, other, NULL)) {
      check_error (self, use->name_span, _ ("“%s” is declared in both “%s” and “%s”."), use->name,
                   found->node->span.source->path, symbol->node->span.source->path);
    }
  }
  return found;
}

gboolean
is_private_name (const Layer *layer, const char *name)
{
  return layer->file->is_library && name[0] == '_';
}

GHashTable *
get_member_table (const Layer *layer, const char *name)
{
  return is_private_name (layer, name) ? layer->model->private_members : layer->model->members;
}

Symbol *
find_in_model (const Scope *scope, const char *name)
{
  const Layer *layer = scope->context.layer;
  Symbol *symbol;

  for (symbol = scope->innermost; symbol; symbol = symbol->next)
    if (g_str_equal (symbol->name, name))
      return symbol;
  if (!layer)
    return NULL;
  symbol = g_hash_table_lookup (layer->parameters, name);
  if (!symbol)
    symbol = g_hash_table_lookup (get_member_table (layer, name), name);
  for (layer = layer->base; layer && !symbol; layer = layer->base)
    symbol = g_hash_table_lookup (layer->parameters, name);
  return symbol;
}

Symbol *
find_symbol (Scope *scope, const ImmNode *use)
{
  Symbol *symbol = find_in_model (scope, use->name);

  return symbol ? symbol : find_in_files (scope->checker, scope->context.file, use);
}

int
check_port (ImmChecker *self, const ImmModel *model, const ImmNode *use, gboolean is_input)
{
  const ImmPort *ports = is_input ? model->inputs : model->outputs;
  int index = (is_input ? imm_model_find_input : imm_model_find_output) (model, use->name);
  int reversed = (is_input ? imm_model_find_output : imm_model_find_input) (model, use->name);
  ImmSuggestion suggestion = { .typed = use->name };

  if (index >= 0) {
    add_reference (self, use->name_span, ports[index].node,
                   is_input ? IMM_SYMBOL_INPUT : IMM_SYMBOL_OUTPUT, ports[index].type);
    return index;
  }
  if (is_worth_suggesting (self))
    suggest_ports (&suggestion, ports, is_input ? model->n_inputs : model->n_outputs);
  if (reversed >= 0)
    check_unknown (self, use->name_span, &suggestion,
                   is_input ? _ ("“%s” is an output of %s, and an input is needed here.")
                            : _ ("“%s” is an input of %s, and an output is needed here."),
                   use->name, model->name);
  else
    check_unknown (self, use->name_span, &suggestion,
                   is_input ? _ ("%s has no input port “%s”.") : _ ("%s has no output port “%s”."),
                   model->name, use->name);
  return -1;
}

static ImmExpr *
use_member (Scope *scope, const ImmNode *node, const ImmType *type)
{
  int index = type ? imm_type_find_member (type, node->name) : -1;
  const DeclaredType *declared = (const DeclaredType *) type;

  if (index < 0)
    return NULL;
  if (declared->parts)
    record_use (scope->checker, node, declared->parts[index]);
  return make_integer (scope, type, node->span, index);
}

static ImmExpr *
use_variable (Scope *scope, const ImmNode *node, const Symbol *symbol)
{
  if (symbol->node->kind == IMM_NODE_FLOW) {
    check_error (scope->checker, node->span,
                 _ ("A flow needs a direction: “%s[d]” is what goes toward d, and “nb[d].%s” what "
                    "came from there."),
                 node->name, node->name);
    return make_invalid (scope, node->span);
  }
  if (scope->variable_limit < 0)
    add_site (scope, node->span, IMM_EFFECT_READS_STATE, NULL);
  else if (symbol->index >= scope->variable_limit)
    check_error (
        scope->checker, node->span,
        _ ("“%s” has no value yet. An initial value can only use those declared above it."),
        node->name);
  else
    scope->function->public.effects |= IMM_EFFECT_READS_STATE;
  return make_leaf (scope, IMM_EXPR_VARIABLE, symbol->type, node->span, symbol->index);
}

static ImmExpr *
use_symbol (Scope *scope, const ImmNode *node, Symbol *symbol)
{
  ImmExpr *value;

  record_use (scope->checker, node, symbol);
  switch (symbol->kind) {
  case IMM_SYMBOL_LOCAL:
    value = make_leaf (scope, IMM_EXPR_LOCAL, symbol->type, node->span, symbol->index);
    if (symbol->uses)
      g_ptr_array_add (symbol->uses, value);
    return value;
  case IMM_SYMBOL_PARAMETER:
    add_site (scope, node->span, 0, NULL)->symbol = symbol;
    return read_parameter (
        scope, symbol,
        make_leaf (scope, IMM_EXPR_PARAMETER, symbol->type, node->span, symbol->index));
  case IMM_SYMBOL_CONSTANT:
    return read_parameter (scope, symbol, use_constant (scope, symbol, node->span));
  case IMM_SYMBOL_VARIABLE:
    return use_variable (scope, node, symbol);
  case IMM_SYMBOL_MEMBER:
    if (symbol->next)
      check_error (scope->checker, node->span,
                   _ ("Both %s and %s have a member “%s”. Say which, as in “%s.%s”."),
                   symbol->next->type->name, symbol->type->name, node->name, symbol->type->name,
                   node->name);
    return make_integer (scope, symbol->type, node->span, symbol->index);
  case IMM_SYMBOL_FUNCTION:
    check_error (scope->checker, node->span, _ ("“%s” is a function. Call it, as in “%s(…)”."),
                 node->name, node->name);
    return make_invalid (scope, node->span);
  default:
    check_error (scope->checker, node->span, _ ("“%s” is a type, and a value is needed here."),
                 node->name);
    return make_invalid (scope, node->span);
  }
}

static ImmExpr *
use_bag (Scope *scope, const ImmNode *node)
{
  const ImmModel *model = &scope->model->public;
  int index = imm_model_find_input (model, node->name);

  if (index < 0)
    return NULL;
  check_port (scope->checker, model, node, TRUE);
  if (imm_port_is_array (&model->inputs[index]) &&
      (node->parent->kind != IMM_NODE_INDEX || node->parent->children[0] != node)) {
    check_error (scope->checker, node->span,
                 _ ("“%s” is an array of ports. “%s[k]” lists the values of one member, and “on "
                    "%s[i](v) { … }” takes them all."),
                 node->name, node->name, node->name);
    return make_invalid (scope, node->span);
  }
  add_site (scope, node->span, IMM_EFFECT_READS_INPUTS, NULL);
  return make_leaf (scope, IMM_EXPR_BAG, list_type (scope->checker, model->inputs[index].type),
                    node->span, index);
}

static ImmExpr *
use_cell_builtin (Scope *scope, const ImmNode *node)
{
  const ImmType *directions = direction_type_of (scope->model);
  const ImmExpr **items;

  if (is_named (node, "nb")) {
    if (scope->gather >= 0)
      return make_leaf (scope, IMM_EXPR_LOCAL, directions, node->span, scope->gather);
    check_error (scope->checker, node->span,
                 _ ("Say which neighbour, as in “nb[N].u”, or go over all of them with sum, count, "
                    "min, max, any or all."));
    return make_invalid (scope, node->span);
  }
  if (!is_named (node, "dirs")) {
    add_site (scope, node->span, IMM_EFFECT_READS_PLACE, NULL);
    if (is_named (node, "cell_size"))
      return make_leaf (scope, IMM_EXPR_CELL_SIZE, &imm_type_real, node->span, 0);
    return make_leaf (scope, IMM_EXPR_COORDINATE, &imm_type_int, node->span, node->name[0] - 'x');
  }
  items = CHECKER_NEW (scope->checker, const ImmExpr *, directions->n_members);
  for (guint i = 0; i < directions->n_members; i++)
    items[i] = make_integer (scope, directions, node->span, i);
  return make_expr (scope, IMM_EXPR_LIST, list_type (scope->checker, directions), node->span, items,
                    directions->n_members);
}

static gboolean
is_about_warmup (const ImmNode *node)
{
  return is_named (node, "warmup") || is_named (node, "warming_up");
}

static ImmExpr *
use_builtin (Scope *scope, const ImmNode *node)
{
  static const struct {
    const char *name;
    ImmExprKind kind;
    ImmEffects effect;
    const ImmType *type; /* NULL for the model's phases */
  } readings[] = {
    { "now", IMM_EXPR_NOW, IMM_EFFECT_READS_NOW, &imm_type_real },
    { "e", IMM_EXPR_ELAPSED, IMM_EFFECT_READS_ELAPSED, &imm_type_real },
    { "sigma", IMM_EXPR_SIGMA, IMM_EFFECT_READS_STATE, &imm_type_real },
    { "phase", IMM_EXPR_PHASE, IMM_EFFECT_READS_STATE, NULL },
    { "warmup", IMM_EXPR_WARMUP, IMM_EFFECT_READS_WARMUP, &imm_type_real },
    { "warming_up", IMM_EXPR_WARMING_UP, IMM_EFFECT_READS_WARMUP, &imm_type_bool },
  };
  const ImmBuiltin *builtin = imm_builtin_find (node->name, IMM_BUILTIN_VALUE);

  if (!is_in_reach (builtin, scope->model) && !(scope->probe && is_about_warmup (node)))
    return use_member (scope, node, direction_type_of (scope->model));
  if (builtin->reach == IMM_REACH_SPACE)
    return use_cell_builtin (scope, node);
  for (gsize i = 0; i < G_N_ELEMENTS (readings); i++) {
    if (is_named (node, readings[i].name)) {
      add_site (scope, node->span, readings[i].effect, NULL);
      return make_leaf (scope, readings[i].kind,
                        readings[i].type ? readings[i].type : scope->model->public.atomic.phases,
                        node->span, 0);
    }
  }
  if (is_named (node, "true") || is_named (node, "false"))
    return make_integer (scope, &imm_type_bool, node->span, is_named (node, "true"));
  return make_real (scope, node->span,
                    is_named (node, "pi")    ? G_PI
                    : is_named (node, "inf") ? (double) INFINITY
                                             : (double) NAN);
}

static void
suggest_values (Scope *scope, const ImmType *hint, ImmSuggestion *suggestion)
{
  ImmChecker *checker = scope->checker;
  const GPtrArray *files = scope->context.file->visible;

  if (!is_worth_suggesting (checker))
    return;
  if (hint && hint->kind == IMM_TYPE_ENUM)
    suggest_members (suggestion, hint);
  for (const Symbol *local = scope->innermost; local; local = local->next)
    imm_suggestion_consider (suggestion, local->name);
  for (const Layer *layer = scope->context.layer; layer; layer = layer->base)
    suggest_from_table (checker, suggestion, layer->parameters);
  if (scope->model)
    suggest_from_table (checker, suggestion, scope->model->members);
  if (scope->model && scope->model->public.kind == IMM_MODEL_ATOMIC)
    suggest_members (suggestion, scope->model->public.atomic.phases);
  if (scope->probe)
    suggest_readings (scope, suggestion);
  for (guint i = 0; i < files->len; i++) {
    suggest_from_table (checker, suggestion, ((const File *) files->pdata[i])->members);
    suggest_from_table (checker, suggestion, ((const File *) files->pdata[i])->symbols);
  }
  for (const ImmBuiltin *builtin = imm_builtins; builtin->name; builtin++)
    if (builtin->kind == IMM_BUILTIN_VALUE && is_in_reach (builtin, scope->model))
      imm_suggestion_consider (suggestion, builtin->name);
}

static void
report_unknown_name (Scope *scope, const ImmNode *node, const ImmType *hint)
{
  const ImmModel *model = scope->model ? &scope->model->public : NULL;
  gboolean in_atomic = model && model->kind == IMM_MODEL_ATOMIC;
  ImmSuggestion suggestion = { .typed = node->name };

  if (in_atomic && imm_model_find_output (model, node->name) >= 0) {
    check_error (scope->checker, node->span,
                 _ ("“%s” is an output port. Use it in the output block, as in “send %s(…)”."),
                 node->name, node->name);
    return;
  }
  suggest_values (scope, hint, &suggestion);
  suggest_advice (&suggestion, IMM_SLIP_VALUE);
  if (!suggestion.best && !suggestion.advice && node->parent->kind == IMM_NODE_ASSIGN &&
      node->parent->children[0] == node)
    suggestion.advice = _ ("Start a local variable with “let”, or declare a state in the model.");
  if (in_atomic && hint == model->atomic.phases)
    check_unknown (scope->checker, node->span, &suggestion,
                   _ ("“%s” is not among the phases that %s declares."), node->name, model->name);
  else
    check_unknown (scope->checker, node->span, &suggestion, _ ("“%s” is not declared."),
                   node->name);
}

ImmExpr *
check_name (Scope *scope, const ImmNode *node, const ImmType *hint)
{
  const ImmModel *model = scope->model ? &scope->model->public : NULL;
  Symbol *symbol = find_in_model (scope, node->name);
  ImmExpr *value = NULL;

  /* A model that extends one of the library's may have these names for things of its own. */
  if (scope->context.file->is_library && is_about_warmup (node))
    return use_builtin (scope, node);
  if (!symbol && model && model->kind == IMM_MODEL_ATOMIC &&
      !(hint && imm_type_find_member (hint, node->name) >= 0) && imm_is_valid_name (node->name)) {
    value = use_member (scope, node, model->atomic.phases);
    if (value || (value = use_bag (scope, node)))
      return value;
  }
  if (!symbol) {
    symbol = find_in_files (scope->checker, scope->context.file, node);
    if (symbol && model && hides_value (node->name, scope->model, scope->function->purpose))
      warn_hidden (scope->checker, symbol);
  }
  if (symbol && symbol->kind == IMM_SYMBOL_CONSTANT)
    resolve_constant (scope->checker, symbol);
  /* Where an enum is expected, its member wins over a namesake that would not fit. */
  if (!symbol || symbol->type != hint || symbol->kind == IMM_SYMBOL_MEMBER)
    value = use_member (scope, node, hint);
  if (!value)
    value = symbol ? use_symbol (scope, node, symbol) : use_builtin (scope, node);
  if (!value && scope->probe)
    value = use_cost (scope, node);
  if (value)
    return value;
  report_unknown_name (scope, node, hint);
  return make_invalid (scope, node->span);
}
