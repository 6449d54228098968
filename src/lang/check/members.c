#include "lang/check/members.h"

#include "lang/check/atomic.h"
#include "lang/check/calls.h"
#include "lang/check/diagnostics.h"
#include "lang/check/functions.h"
#include "lang/check/models.h"
#include "lang/check/names.h"
#include "lang/check/port-arrays.h"
#include "lang/check/space.h"
#include "lang/check/statements.h"
#include "lang/check/types.h"

static const char *const block_names[N_BLOCKS] = {
  [PURPOSE_INIT] = "init",         [PURPOSE_EXTERNAL] = "external",
  [PURPOSE_INTERNAL] = "internal", [PURPOSE_CONFLUENT] = "confluent",
  [PURPOSE_OUTPUT] = "output",     [PURPOSE_RULE] = "rule",
};

typedef struct {
  ImmChecker *checker;
  Model *model;
  GArray *inputs;           /* ImmPort */
  GArray *outputs;          /* ImmPort */
  GHashTable *positions[2]; /* of the outputs and of the inputs, plus one, by name */
} Members;

static ImmParameter *
declare_parameters (ImmChecker *self, Layer *layer, ImmSymbolKind kind, guint *count)
{
  const ImmNode *nodes = layer->node->children[IMM_MODEL_NODE_PARAMETERS];
  ImmParameter *parameters = CHECKER_NEW (self, ImmParameter, nodes->n_children);

  *count = 0;
  for (guint i = 0; i < nodes->n_children && check_member_count (self, layer->node, i + 1); i++) {
    Symbol *symbol = new_symbol (self, kind, nodes->children[i], context_of (layer));

    if (!declare (self, layer->parameters, symbol))
      continue;
    symbol->type = check_type (self, symbol->context, symbol->node->children[0]);
    if (kind == IMM_SYMBOL_PARAMETER)
      symbol->index = (int) *count;
    parameters[(*count)++] = (ImmParameter){ symbol->name, symbol->type, NULL, symbol->node };
    add_reference (self, symbol->node->name_span, symbol->node, IMM_SYMBOL_PARAMETER, symbol->type);
  }
  return parameters;
}

/* A base's parameters are constants that the `extends` gives their values. */
static void
declare_base_parameters (ImmChecker *self, Layer *layer)
{
  const ImmNode *call = layer->node->children[IMM_MODEL_NODE_BASE];
  guint count;
  const ImmParameter *parameters =
      declare_parameters (self, layer->base, IMM_SYMBOL_CONSTANT, &count);
  const ImmNode **arguments = match_arguments (self, call, call->children[1], parameters, count);

  for (guint i = 0; i < count; i++) {
    Symbol *symbol = g_hash_table_lookup (layer->base->parameters, parameters[i].name);

    symbol->value = symbol->node->children[1];
    if (arguments && arguments[i]) {
      symbol->value = arguments[i];
      symbol->value_context = context_of (layer);
    }
    if (symbol->value) {
      g_ptr_array_add (layer->model->constants, symbol);
      continue;
    }
    if (arguments)
      check_missing_argument (self, call, symbol->name);
    symbol->kind = IMM_SYMBOL_PARAMETER;
    symbol->type = &imm_type_invalid;
  }
}

static void
check_port_place (Members *self, const ImmNode *node)
{
  const ImmNode *place = node->children[1] ? NULL : node->children[IMM_NODE_PLACE];
  double x, y;

  if (place && self->model->public.kind != IMM_MODEL_COUPLED)
    check_error (self->checker, place->span,
                 _ ("Only a coupled model’s ports have a place in a diagram."));
  else if (place && !imm_node_read_place (node, &x, &y))
    check_error (self->checker, place->span,
                 _ ("A port’s place is two numbers, as in “@ (0, 40)”."));
}

static void
declare_port (Members *self, Layer *layer, const ImmNode *node)
{
  gboolean is_input = node->kind == IMM_NODE_INPORT;
  ImmSymbolKind kind = is_input ? IMM_SYMBOL_INPUT : IMM_SYMBOL_OUTPUT;
  GArray *ports = is_input ? self->inputs : self->outputs;
  ImmPort port = { .name = node->name, .type = &imm_type_none, .node = node, .variable = -1 };
  guint position = GPOINTER_TO_UINT (g_hash_table_lookup (self->positions[is_input], node->name));
  gboolean in_space = self->model->public.kind == IMM_MODEL_SPACE;

  if (node->children[1] ? !in_space : in_space && is_input) {
    check_error (self->checker, node->span,
                 in_space ? _ ("A space’s input is tied to a var, as in “inport heat -> u”.")
                          : _ ("Only a space ties a port to a variable. Give this one a type, as "
                               "in “inport in: int”."));
    port.type = &imm_type_invalid;
  } else if (node->children[0]) {
    port.type = check_type (self->checker, context_of (layer), node->children[0]);
  }
  check_port_place (self, node);
  add_reference (self->checker, node->name_span, node, kind, port.type);
  declare_port_size (self->checker, layer, &port);
  if (position > 0) {
    ImmPort *earlier = &g_array_index (ports, ImmPort, position - 1);

    if (earlier->node->parent == node->parent)
      check_duplicate (self->checker, node, earlier->node);
    add_reference (self->checker, node->name_span, earlier->node, kind, port.type);
    *earlier = port;
  } else if (check_member_count (self->checker, node, ports->len + 1)) {
    g_array_append_val (ports, port);
    g_hash_table_insert (self->positions[is_input], (char *) node->name,
                         GUINT_TO_POINTER (ports->len));
  }
}

static void
declare_symbol (Members *self, Layer *layer, const ImmNode *node, ImmSymbolKind kind)
{
  Model *model = self->model;
  Symbol *symbol = new_symbol (self->checker, kind, node, context_of (layer));
  Symbol *earlier = g_hash_table_lookup (layer->parameters, node->name);
  GHashTable *table = get_member_table (layer, node->name);

  if (!earlier)
    earlier = g_hash_table_lookup (table, node->name);
  if (earlier && (earlier->context.layer == layer || earlier->kind != kind)) {
    check_duplicate (self->checker, node, earlier->node);
    return;
  }
  if (!check_member_count (self->checker, node, g_hash_table_size (table) + 1))
    return;
  g_hash_table_insert (table, (char *) node->name, symbol);
  if (earlier)
    record_use (self->checker, node, earlier);
  if (kind == IMM_SYMBOL_CONSTANT) {
    symbol->value = node->children[1];
    if (earlier)
      g_ptr_array_remove (model->constants, earlier);
    g_ptr_array_add (model->constants, symbol);
  } else if (kind == IMM_SYMBOL_VARIABLE) {
    symbol->type = &imm_type_invalid;
    symbol->index = earlier ? earlier->index : (int) model->variables->len;
    if (!earlier)
      g_ptr_array_add (model->variables, NULL);
    model->variables->pdata[symbol->index] = symbol;
  }
}

static void
declare_block (ImmChecker *self, Layer *layer, const ImmNode *node)
{
  for (guint i = 0; i < N_BLOCKS; i++) {
    if (!is_named (node, block_names[i]))
      continue;
    if (layer->blocks[i])
      check_duplicate (self, node, layer->blocks[i]);
    else
      layer->blocks[i] = node;
  }
}

/* It comes after the other variables, and stays out of traces. */
static gboolean
is_private_state (const Layer *layer, const ImmNode *node)
{
  return node->kind == IMM_NODE_STATE && is_private_name (layer, node->name);
}

static void
declare_private_state (Members *self)
{
  self->model->public.n_public_variables = self->model->variables->len;
  for (Layer *layer = self->model->layer; layer; layer = layer->base)
    for (guint i = 0; i < members_of (layer)->n_children; i++)
      if (is_private_state (layer, members_of (layer)->children[i]))
        declare_symbol (self, layer, members_of (layer)->children[i], IMM_SYMBOL_VARIABLE);
}

static void
declare_layer (Members *self, Layer *layer)
{
  if (layer->base) {
    declare_base_parameters (self->checker, layer);
    declare_layer (self, layer->base);
  }
  for (guint i = 0; i < members_of (layer)->n_children; i++) {
    const ImmNode *node = members_of (layer)->children[i];

    if (node->kind == IMM_NODE_INPORT || node->kind == IMM_NODE_OUTPORT)
      declare_port (self, layer, node);
    else if (is_private_state (layer, node))
      continue;
    else if (node->kind == IMM_NODE_STATE || node->kind == IMM_NODE_VAR ||
             node->kind == IMM_NODE_FLOW)
      declare_symbol (self, layer, node, IMM_SYMBOL_VARIABLE);
    else if (node->kind == IMM_NODE_CONST)
      declare_symbol (self, layer, node, IMM_SYMBOL_CONSTANT);
    else if (node->kind == IMM_NODE_FUNCTION)
      declare_symbol (self, layer, node, IMM_SYMBOL_FUNCTION);
    else if (node->kind == IMM_NODE_BLOCK && !imm_rule_node_get_label (node))
      declare_block (self->checker, layer, node);
  }
}

static void
declare_variables (ImmChecker *self, Model *model)
{
  ImmVariable *variables = CHECKER_NEW (self, ImmVariable, model->variables->len);

  for (guint i = 0; i < model->variables->len; i++) {
    Symbol *symbol = model->variables->pdata[i];
    const ImmNode *node = symbol->node;

    symbol->type = check_type (self, symbol->context, node->children[0]);
    record_use (self, node, symbol);
    variables[i] = (ImmVariable){ .name = symbol->name,
                                  .type = symbol->type,
                                  .kind = node->kind == IMM_NODE_VAR    ? IMM_VARIABLE_VAR
                                          : node->kind == IMM_NODE_FLOW ? IMM_VARIABLE_FLOW
                                                                        : IMM_VARIABLE_STATE,
                                  .lasting = (node->flags & IMM_FLAG_LASTING) != 0,
                                  .node = node };
  }
  model->public.variables = variables;
  model->public.n_variables = model->variables->len;
  model->public.variable_index =
      new_index (self, variables, model->public.n_public_variables, sizeof *variables);
}

static void
check_table_hiding (ImmChecker *self, GHashTable *table)
{
  GHashTableIter iter;
  gpointer symbol;

  g_hash_table_iter_init (&iter, table);
  while (g_hash_table_iter_next (&iter, NULL, &symbol))
    check_hiding (self, symbol, PURPOSE_FUNCTION);
}

void
declare_members (ImmChecker *self, Model *model)
{
  g_autoptr (GArray) inputs = g_array_new (FALSE, FALSE, sizeof (ImmPort));
  g_autoptr (GArray) outputs = g_array_new (FALSE, FALSE, sizeof (ImmPort));
  Members members = { self, model, inputs, outputs, { new_table (self), new_table (self) } };
  ImmModel *checked = &model->public;

  if (checked->kind == IMM_MODEL_ATOMIC)
    declare_phases (self, model);
  else if (checked->kind == IMM_MODEL_SPACE)
    declare_shape (self, model);
  checked->parameters = declare_parameters (self, model->layer, IMM_SYMBOL_PARAMETER,
                                            &checked->n_declared_parameters);
  declare_layer (&members, model->layer);
  declare_private_state (&members);
  declare_variables (self, model);
  order_ports (self, inputs);
  order_ports (self, outputs);
  checked->inputs = imm_arena_copy_array (self->arena, inputs);
  checked->n_inputs = inputs->len;
  checked->outputs = imm_arena_copy_array (self->arena, outputs);
  checked->n_outputs = outputs->len;
  checked->input_index = new_index (self, inputs->data, inputs->len, sizeof (ImmPort));
  checked->output_index = new_index (self, outputs->data, outputs->len, sizeof (ImmPort));
  if (checked->kind == IMM_MODEL_SPACE)
    declare_space_ports (self, model);
  check_table_hiding (self, model->layer->parameters);
  check_table_hiding (self, model->members);
}

Function *
check_model_block (ImmChecker *self, Layer *layer, Purpose block, Purpose purpose)
{
  const ImmNode *node;
  Scope scope;

  while (layer && !layer->blocks[block])
    layer = layer->base;
  if (!layer || layer->functions[block])
    return layer ? layer->functions[block] : NULL;
  node = layer->blocks[block];
  layer->functions[block] =
      new_function (self, context_of (layer), purpose, node->name, node->name_span);
  scope_open (&scope, self, context_of (layer), layer->functions[block]);
  scope_close (&scope, check_block (&scope, node->children[0]));
  return layer->functions[block];
}
