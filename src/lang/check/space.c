#include "lang/check/space.h"

#include "lang/check/code-builder.h"
#include "lang/check/diagnostics.h"
#include "lang/check/directions.h"
#include "lang/check/expressions.h"
#include "lang/check/functions.h"
#include "lang/check/members.h"
#include "lang/check/models.h"
#include "lang/check/neighbours.h"
#include "lang/check/paint-load-view.h"
#include "lang/check/statements.h"
#include "lang/check/types.h"

/* Each zone adds a level to the rule. */
#define MAX_ZONES 400
/* Each turn has its own copy of the zones, and its own vector code. */
#define MAX_TURNS 32

static const ImmNode *
find_once (ImmChecker *self, const Model *model, ImmNodeKind kind)
{
  const ImmNode *members = members_of (model->layer), *found = NULL;

  for (guint i = 0; i < members->n_children; i++) {
    const ImmNode *node = members->children[i];

    if (node->kind == kind && found)
      check_error (self, node->span, _ ("This is already said on line %u."),
                   imm_source_locate (found->span.source, found->span.start).line);
    else if (node->kind == kind)
      found = node;
  }
  return found;
}

guint
check_keyword (ImmChecker *self, const ImmNode *node, const char *const *keywords)
{
  ImmSuggestion suggestion = { .typed = node->name ? node->name : "" };
  g_autofree char *list = g_strjoinv (", ", (char **) keywords);

  for (guint i = 0; keywords[i]; i++) {
    if (is_named (node, keywords[i]))
      return i;
    imm_suggestion_consider (&suggestion, keywords[i]);
  }
  check_unknown (self, node->name_span, &suggestion, _ ("This must be one of: %s."), list);
  return 0;
}

gboolean
check_dimensions (ImmChecker *self, const ImmSpace *space, const ImmNode *place)
{
  if (place->n_children != space->n_dimensions)
    check_error (self, place->span,
                 ngettext ("This space has %u dimension, so one number goes here.",
                           "This space has %u dimensions, so as many numbers go here.",
                           space->n_dimensions),
                 space->n_dimensions);
  return place->n_children == space->n_dimensions;
}

void
check_cell_place (ImmChecker *self, NameContext context, const ImmSpace *space,
                  const ImmNode *place, const ImmFunction **coordinates)
{
  if (!place || !check_dimensions (self, space, place))
    return;
  for (guint i = 0; i < place->n_children; i++)
    coordinates[i] =
        check_lone_value (self, context, PURPOSE_CONSTANT, place->children[i], &imm_type_int);
}

int
check_space_variable (ImmChecker *self, const Model *model, const ImmNode *use)
{
  int index = imm_model_find_variable (&model->public, use->name);
  ImmSuggestion suggestion = { .typed = use->name };

  if (index >= 0) {
    record_use (self, use, model->variables->pdata[index]);
    return index;
  }
  for (guint i = 0; i < model->public.n_variables; i++)
    imm_suggestion_consider (&suggestion, model->public.variables[i].name);
  check_unknown (self, use->name_span, &suggestion, _ ("%s has no variable “%s”."),
                 model->public.name, use->name);
  return -1;
}

void
declare_shape (ImmChecker *self, Model *model)
{
  const ImmNode *size = find_once (self, model, IMM_NODE_SIZE);

  if (!size && !self->has_syntax_errors)
    check_error (self, model->public.node->name_span,
                 _ ("A space needs a size, as in “size 64, 64”."));
  if (size && size->n_children > 3)
    check_error (self, size->span, _ ("A space has one, two or three dimensions."));
  model->public.space.n_dimensions = size ? MIN (size->n_children, 3) : 2;
  declare_directions (self, model, find_once (self, model, IMM_NODE_NEIGHBORS));
}

static void
tie_port (ImmChecker *self, const Model *model, ImmPort *port)
{
  const ImmNode *name = port->node->children[1];
  gboolean is_of_one_cell = port->node->children[2] != NULL;
  const ImmVariable *variable;

  if (!name)
    return;
  port->type = &imm_type_invalid;
  port->everywhere = (port->node->flags & IMM_FLAG_EVERYWHERE) != 0;
  port->variable = check_space_variable (self, model, name);
  if (port->variable < 0)
    return;
  variable = &model->public.variables[port->variable];
  if (variable->kind != IMM_VARIABLE_VAR &&
      !(variable->kind == IMM_VARIABLE_STATE && is_of_one_cell &&
        port->node->kind == IMM_NODE_INPORT))
    check_error (self, name->span, _ ("A port is tied to a var, and “%s” is not one."), name->name);
  port->type = is_of_one_cell ? variable->type : cell_type (self, variable->type);
}

void
declare_space_ports (ImmChecker *self, Model *model)
{
  for (guint i = 0; i < model->public.n_inputs; i++)
    tie_port (self, model, (ImmPort *) &model->public.inputs[i]);
  for (guint i = 0; i < model->public.n_outputs; i++)
    tie_port (self, model, (ImmPort *) &model->public.outputs[i]);
}

static void
check_port_places (ImmChecker *self, Model *model, const ImmPort *ports, guint n_ports)
{
  for (guint i = 0; i < n_ports; i++)
    check_cell_place (self, context_of (model->layer), &model->public.space,
                      ports[i].node->children[2], ((ImmPort *) &ports[i])->place);
}

static void
check_timing (ImmChecker *self, Model *model)
{
  const ImmNode *step = find_once (self, model, IMM_NODE_STEP);
  const ImmNode *delay = find_once (self, model, IMM_NODE_DELAY);
  ImmSpace *space = &model->public.space;
  NameContext context = context_of (model->layer);

  if (step)
    space->step =
        check_lone_value (self, context, PURPOSE_CONSTANT, step->children[0], &imm_type_real);
  if (delay) {
    space->delay =
        check_lone_value (self, context, PURPOSE_CONSTANT, delay->children[0], &imm_type_real);
    space->transport = (delay->flags & IMM_FLAG_TRANSPORT) != 0;
  }
  if (step && delay)
    check_error (self, delay->span,
                 _ ("A space is either stepped, with “step”, or event-driven, with “delay”."));
}

static void
check_border_kinds (ImmChecker *self, ImmSpace *space, const ImmNode *kinds)
{
  static const char *const names[] = { "fixed", "wrap", "mirror", "reflect", NULL };
  static const ImmBorder borders[] = { IMM_BORDER_FIXED, IMM_BORDER_WRAP, IMM_BORDER_MIRROR,
                                       IMM_BORDER_REFLECT };

  if (kinds->n_children > 1 && kinds->n_children != space->n_dimensions)
    check_error (
        self, kinds->span,
        ngettext ("This space has %u dimension, so its border has one kind.",
                  "This space has %u dimensions. Give one kind of border, or one for each.",
                  space->n_dimensions),
        space->n_dimensions);
  for (guint axis = 0; axis < 3; axis++)
    space->borders[axis] = axis < kinds->n_children
                               ? borders[check_keyword (self, kinds->children[axis], names)]
                               : space->borders[0];
}

static void
check_border (ImmChecker *self, Model *model)
{
  const ImmNode *node = find_once (self, model, IMM_NODE_BORDER);
  ImmSpace *space = &model->public.space;
  NameContext context = context_of (model->layer);
  Scope scope;

  if (!node)
    return;
  if (!node->children[0]) {
    check_border_kinds (self, space, node->children[1]);
    return;
  }
  for (guint axis = 0; axis < 3; axis++)
    space->borders[axis] = IMM_BORDER_RULE;
  scope_open (&scope, self, context,
              new_function (self, context, PURPOSE_BORDER, "border", node->name_span));
  space->border_rule = scope_close (&scope, check_block (&scope, node->children[0]));
}

static void
check_variable (ImmChecker *self, Model *model, ImmVariable *variable)
{
  const ImmNode *quantum = variable->node->children[2];

  if (!imm_type_is_number (variable->type) && !is_invalid (variable->type)) {
    if (quantum)
      check_error (self, variable->node->children[0]->span,
                   _ ("A var with a quantum must be an int or a real."));
    else if (variable->kind == IMM_VARIABLE_FLOW && variable->type->kind != IMM_TYPE_LIST)
      check_error (self, variable->node->children[0]->span,
                   _ ("A flow must be an int, a real, or a list of the things that move."));
  }
  if (variable->kind == IMM_VARIABLE_FLOW)
    check_symmetry (self, &model->public.space, variable->node->name_span);
  variable->quantum =
      check_lone_value (self, context_of (model->layer), PURPOSE_QUANTUM, quantum, &imm_type_real);
}

/* A later zone wins, so each wraps what was there before as its `else`. */
static Function *
check_turn (ImmChecker *self, Model *model, const ImmNode *rule)
{
  const ImmNode *members = members_of (model->layer);
  const ImmNode *label = rule ? imm_rule_node_get_label (rule) : NULL;
  const ImmSpace *space = &model->public.space;
  NameContext context = context_of (model->layer);
  ImmBlock body = { 0 };
  guint n_zones = 0;
  Scope scope;

  scope_open (&scope, self, context,
              new_function (self, context, space->step ? PURPOSE_STEPPED_RULE : PURPOSE_RULE,
                            label ? label->name : "rule",
                            (rule ? rule : model->public.node)->name_span));
  if (rule)
    body = check_block (&scope, rule->children[0]);
  for (guint i = 0; i < members->n_children; i++) {
    const ImmNode *zone = members->children[i];
    g_autoptr (GPtrArray) out = NULL;
    ImmStmt *branch;

    if (zone->kind != IMM_NODE_ZONE)
      continue;
    if (++n_zones > MAX_ZONES) {
      check_error (self, zone->name_span, _ ("A space can have at most %d zones."), MAX_ZONES);
      break;
    }
    out = g_ptr_array_new ();
    branch = add_statement (&scope, out, IMM_STMT_IF, zone->span,
                            check_as (&scope, zone->children[0], &imm_type_bool));
    branch->body = check_block (&scope, zone->children[1]);
    branch->otherwise = body;
    body = make_block (&scope, out);
  }
  return (Function *) scope_close (&scope, body);
}

/* The named rules, or else the one without a name, which may be NULL. */
static GPtrArray *
list_rules (ImmChecker *self, const Model *model)
{
  const ImmNode *members = members_of (model->layer), *unnamed = model->layer->blocks[PURPOSE_RULE];
  GPtrArray *rules = g_ptr_array_new ();

  for (guint i = 0; i < members->n_children; i++) {
    const ImmNode *rule = members->children[i];
    const ImmNode *label = rule->kind == IMM_NODE_BLOCK ? imm_rule_node_get_label (rule) : NULL;

    if (!label)
      continue;
    if (rules->len == MAX_TURNS) {
      check_error (self, label->span, _ ("A space can have at most %d rules."), MAX_TURNS);
      break;
    }
    if (rules->len == 0 && !model->public.space.step)
      check_error (self, label->span,
                   _ ("Rules that have names take turns, one at each step. Add “step 1”, or write "
                      "one rule without a name."));
    for (guint k = 0; k < rules->len; k++)
      if (is_named (imm_rule_node_get_label (rules->pdata[k]), label->name))
        check_duplicate (self, label, imm_rule_node_get_label (rules->pdata[k]));
    g_ptr_array_add (rules, (gpointer) rule);
  }
  if (unnamed && rules->len > 0)
    check_error (self, unnamed->name_span,
                 _ ("Rules that take turns all have names. Give this one a name too."));
  if (unnamed || rules->len == 0)
    g_ptr_array_add (rules, (gpointer) unnamed);
  return rules;
}

static void
check_rules (ImmChecker *self, Model *model)
{
  g_autoptr (GPtrArray) rules = list_rules (self, model);
  g_autoptr (GPtrArray) calls = g_ptr_array_new ();
  const ImmFunction **turns = CHECKER_NEW (self, const ImmFunction *, rules->len);
  ImmSpace *space = &model->public.space;
  NameContext context = context_of (model->layer);
  Scope scope;

  for (guint i = 0; i < rules->len; i++)
    turns[i] = &check_turn (self, model, rules->pdata[i])->public;
  space->turns = turns;
  space->n_turns = rules->len;
  space->rule = turns[0];
  if (space->n_turns == 1)
    return;
  scope_open (&scope, self, context,
              new_function (self, context, PURPOSE_FUNCTION, "rule", turns[0]->span));
  for (guint i = 0; i < space->n_turns; i++)
    add_statement (&scope, calls, IMM_STMT_EVALUATE, turns[i]->span,
                   make_call (&scope, (Function *) turns[i], turns[i]->span, NULL));
  space->rule = scope_close (&scope, make_block (&scope, calls));
}

static void
check_terrain (ImmChecker *self, Model *model)
{
  const ImmNode *cell_size = find_once (self, model, IMM_NODE_CELL_SIZE);
  const ImmNode *mask = find_once (self, model, IMM_NODE_MASK);
  ImmSpace *space = &model->public.space;

  if (cell_size)
    space->cell_size = check_lone_value (self, context_of (model->layer), PURPOSE_CONSTANT,
                                         cell_size->children[0], &imm_type_real);
  space->mask = mask ? check_space_variable (self, model, mask) : -1;
  if (space->mask >= 0 && model->public.variables[space->mask].kind == IMM_VARIABLE_FLOW)
    check_error (self, mask->name_span, _ ("A flow has no initial values."));
}

void
check_space (ImmChecker *self, Model *model)
{
  const ImmNode *size = find_once (self, model, IMM_NODE_SIZE);
  ImmModel *checked = &model->public;

  for (guint i = 0; size && i < checked->space.n_dimensions; i++)
    checked->space.size[i] = check_lone_value (self, context_of (model->layer), PURPOSE_CONSTANT,
                                               size->children[i], &imm_type_int);
  check_timing (self, model);
  check_border (self, model);
  for (guint i = 0; i < checked->n_variables; i++)
    check_variable (self, model, (ImmVariable *) &checked->variables[i]);
  check_port_places (self, model, checked->inputs, checked->n_inputs);
  check_port_places (self, model, checked->outputs, checked->n_outputs);
  checked->space.init =
      (const ImmFunction *) check_model_block (self, model->layer, PURPOSE_INIT, PURPOSE_CELL_INIT);
  check_rules (self, model);
  check_terrain (self, model);
  check_paint_load_view (self, model);
}
