#include "lang/check/probes.h"

#include <string.h>

#include "lang/check/code-builder.h"
#include "lang/check/components.h"
#include "lang/check/diagnostics.h"
#include "lang/check/directions.h"
#include "lang/check/expressions.h"
#include "lang/check/functions.h"
#include "lang/check/names.h"
#include "lang/check/neighbours.h"
#include "lang/check/past-readings.h"
#include "lang/check/port-arrays.h"
#include "lang/check/probes-private.h"
#include "lang/check/space.h"
#include "lang/check/types.h"

/* The name of the functions that fail in place of a reading of an absent component. */
static const char absence_function[] = "absent";

/* The components that a path leads to. */
typedef struct {
  GPtrArray *models;
  GString *path;
  gboolean is_many;
  gboolean may_be_absent;
} Target;

static void
target_clear (Target *self)
{
  g_ptr_array_unref (self->models);
  g_string_free (self->path, TRUE);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Target, target_clear)

void
scope_open_probe (Scope *scope, ImmChecker *self, NameContext context, ProbeRoot root, ImmSpan span)
{
  scope_open_value (scope, self, context, PURPOSE_PROBE, span);
  scope->probe = CHECKER_NEW (self, Probe, 1);
  scope->probe->root = root;
  scope->probe->readings = g_array_new (FALSE, FALSE, sizeof (ImmReading));
  scope->probe->phases = new_array (self);
}

void
reserve_readings (Scope *scope, guint count)
{
  scope->probe->n_reserved = count;
  g_array_set_size (scope->locals, count);
}

const ImmProbe *
finish_probe (Scope *scope)
{
  g_autoptr (GArray) readings = g_steal_pointer (&scope->probe->readings);
  ImmProbe *probe = CHECKER_NEW (scope->checker, ImmProbe, 1);

  scope->function->public.n_arguments = readings->len;
  *probe = (ImmProbe){ &scope->function->public,
                       imm_arena_copy_array (scope->checker->arena, readings), readings->len };
  return probe;
}

const ImmProbe *
scope_close_probe (Scope *scope, const ImmExpr *value)
{
  scope_close_value (scope, value);
  return finish_probe (scope);
}

void
share_phases (Scope *scope, const Scope *other)
{
  scope->probe->phases = other->probe->phases;
}

const ImmProbe *
check_probe (ImmChecker *self, NameContext context, ProbeRoot root, const ImmNode *node,
             const ImmType *type)
{
  Scope scope;

  scope_open_probe (&scope, self, context, root, node->span);
  return scope_close_probe (&scope, type ? check_as (&scope, node, type)
                                         : check_expression (&scope, node, NULL));
}

ImmExpr *
add_reading (Scope *scope, ImmReading reading)
{
  int local = (int) scope->probe->readings->len;

  if (scope->probe->readings->len < scope->probe->n_reserved)
    g_array_index (scope->locals, ImmField, local) = (ImmField){ reading.name, reading.type };
  else
    local = add_temporary (scope, reading.name, reading.type);
  g_array_append_val (scope->probe->readings, reading);
  return make_leaf (scope, IMM_EXPR_LOCAL, reading.type, reading.span, local);
}

const ImmReading *
find_reading (const Scope *scope, const ImmExpr *value)
{
  if (value->kind == IMM_EXPR_CHOICE && value->operands[2]->kind == IMM_EXPR_CALL &&
      value->operands[2]->function->name == absence_function)
    value = value->operands[1];
  if (value->kind != IMM_EXPR_LOCAL || (guint) value->index >= scope->probe->readings->len)
    return NULL;
  return &g_array_index (scope->probe->readings, ImmReading, value->index);
}

ImmExpr *
use_reading (Scope *scope, ImmReading reading, gboolean is_many)
{
  const ImmType *element = reading.type;
  const ImmExpr *operands[2] = { NULL, scope->probe->position };
  ImmExpr *value;

  if (is_many)
    reading.type = list_type (scope->checker, element);
  operands[0] = value = add_reading (scope, reading);
  if (!is_many || !scope->probe->position)
    return value;
  if (!scope->probe->first_list)
    scope->probe->first_list = value;
  return make_expr (scope, IMM_EXPR_ITEM, element, reading.span, operands, 2);
}

gboolean
is_local (const Scope *scope, const ImmNode *node)
{
  for (const Symbol *local = scope->innermost; local; local = local->next)
    if (node->kind == IMM_NODE_NAME && is_named (node, local->name))
      return TRUE;
  return FALSE;
}

gboolean
reads_locals (const Scope *scope, const ImmNode *node)
{
  for (guint i = 0; i < node->n_children; i++)
    if (node->children[i] && reads_locals (scope, node->children[i]))
      return TRUE;
  return is_local (scope, node);
}

/* Readings are taken before a scene runs, so its variables cannot choose the member. */
static void
check_member_index (Scope *scope, const ImmNode *array, const ImmNode *node, gint64 *index)
{
  if (reads_locals (scope, node))
    check_error (scope->checker, node->span,
                 _ ("A variable cannot choose a member here. Read all the members and take one "
                    "item, as in “%s.phase[i]” or “present(%s)[i]”."),
                 array->name, array->name);
  else
    check_fixed_int (scope, node, index);
}

/* Whether every name along `a.b[2].c` is a component. It changes the target only as it goes. */
static gboolean
follow (Scope *scope, const ImmNode *node, Target *target)
{
  const ImmNode *name = node->kind == IMM_NODE_INDEX ? node->children[0] : node;
  const ImmComponentName *component;
  gint64 index = 0;

  if (name->kind == IMM_NODE_FIELD ? !follow (scope, name->children[0], target)
                                   : name->kind != IMM_NODE_NAME)
    return FALSE;
  if (!has_component (scope->checker, target->models, name->name))
    return FALSE;
  component = enter_component (scope->checker, target->models, name->name, name->name_span, NULL);
  target->may_be_absent |= component->may_be_absent;
  g_string_append_printf (target->path, "%s%s", target->path->len ? "." : "", name->name);
  if (name != node) {
    if (node->children[1]->n_children != 1)
      check_error (scope->checker, node->span, _ ("One position or key goes between [ and ]."));
    else if (check_indexing (scope->checker, component, TRUE, node->span))
      check_member_index (scope, name, node->children[1]->children[0], &index);
    g_string_append_printf (target->path, "[%" G_GINT64_FORMAT "]", index);
  } else if (component->is_array) {
    g_string_append (target->path, "[*]");
    target->is_many = TRUE;
  }
  return TRUE;
}

GPtrArray *
follow_components (ImmChecker *self, NameContext context, ProbeRoot root, const ImmNode *node,
                   const char **path)
{
  g_auto (Target) target = { g_ptr_array_copy (root.models, NULL, NULL), g_string_new (NULL), FALSE,
                             FALSE };
  gboolean is_path = TRUE;
  Scope scope;

  if (node) {
    scope_open_value (&scope, self, context, PURPOSE_CONSTANT, node->span);
    is_path = follow (&scope, node, &target);
    scope_close (&scope, (ImmBlock){ 0 });
  }
  *path = imm_arena_printf (self->arena, "%s", target.path->str);
  return is_path ? g_ptr_array_ref (target.models) : NULL;
}

static gboolean
describe_in_model (Scope *scope, Model *model, const ImmNode *name, ImmReading *reading)
{
  const ImmModel *public = &model->public;
  int variable = imm_model_find_variable (public, name->name);
  int parameter = imm_model_find_parameter (public, name->name);

  if (variable >= 0 && public->variables[variable].kind != IMM_VARIABLE_FLOW) {
    record_use (scope->checker, name, model->variables->pdata[variable]);
    reading->kind = IMM_READ_VARIABLE;
    reading->type = public->variables[variable].type;
  } else if (parameter >= 0) {
    reading->kind = IMM_READ_PARAMETER;
    reading->type = public->parameters[parameter].type;
    add_reference (scope->checker, name->name_span, public->parameters[parameter].node,
                   IMM_SYMBOL_PARAMETER, reading->type);
  } else if (public->kind == IMM_MODEL_ATOMIC && is_named (name, "phase")) {
    reading->kind = IMM_READ_PHASE;
    reading->type = &imm_type_text;
    g_ptr_array_add (scope->probe->phases, (ImmType *) public->atomic.phases);
  } else if (public->kind != IMM_MODEL_COUPLED &&
             (is_named (name, "sigma") || is_named (name, "e"))) {
    reading->kind = is_named (name, "e") ? IMM_READ_ELAPSED : IMM_READ_SIGMA;
    reading->type = &imm_type_real;
  } else {
    return FALSE;
  }
  return TRUE;
}

/* The first of the target's models that has the name, or NULL. */
static const ImmModel *
describe (Scope *scope, const Target *target, const ImmNode *name, ImmReading *reading)
{
  const ImmModel *first = NULL;

  for (guint i = 0; i < target->models->len; i++) {
    ImmReading found = { .path = imm_arena_printf (scope->checker->arena, "%s", target->path->str),
                         .name = name->name,
                         .field = -1,
                         .span = name->span };

    if (!describe_in_model (scope, target->models->pdata[i], name, &found))
      continue;
    if (first && (found.type != reading->type || found.kind != reading->kind))
      check_error (scope->checker, name->name_span,
                   _ ("“%s” means different things in the alternatives of this component."),
                   name->name);
    if (!first) {
      first = target->models->pdata[i];
      *reading = found;
    }
  }
  return first;
}

static void
suggest_in_models (ImmChecker *self, const GPtrArray *models, ImmSuggestion *suggestion)
{
  for (guint i = 0; i < models->len; i++) {
    const Model *model = models->pdata[i];

    suggest_from_table (self, suggestion, model->members);
    if (model->components)
      suggest_from_table (self, suggestion, model->components);
    for (guint j = 0; j < model->public.n_declared_parameters; j++)
      imm_suggestion_consider (suggestion, model->public.parameters[j].name);
    for (guint j = 0; j < model->public.n_outputs; j++)
      imm_suggestion_consider (suggestion, model->public.outputs[j].name);
  }
  imm_suggestion_consider (suggestion, "phase");
  imm_suggestion_consider (suggestion, "sigma");
}

void
suggest_readings (Scope *scope, ImmSuggestion *suggestion)
{
  for (guint i = 0; i < scope->probe->phases->len; i++)
    suggest_members (suggestion, scope->probe->phases->pdata[i]);
  suggest_in_models (scope->checker, scope->probe->root.models, suggestion);
}

static const gint64 *
check_cell (Scope *scope, const ImmSpace *space, const ImmNode *place)
{
  gint64 *cell = CHECKER_NEW (scope->checker, gint64, 3);

  check_fixed_place (scope, space, place, cell);
  return cell;
}

/* nb[d].u, in a test of one cell. */
static const gint64 *
check_neighbour_cell (Scope *scope, const ImmNode *node)
{
  const gint64 *centre = scope->probe->root.cell;
  const ImmNode *owner = node->kind == IMM_NODE_FIELD ? node->children[0] : NULL;
  const ImmSpace *space;
  const ImmDirection *direction;
  const ImmExpr *chosen;
  gint64 *cell;

  if (!centre || !owner || owner->kind != IMM_NODE_INDEX || !is_named (owner->children[0], "nb"))
    return NULL;
  space = &((const ImmModel *) scope->probe->root.models->pdata[0])->space;
  chosen = check_direction (scope, space, owner->children[1]);
  if (chosen->kind != IMM_EXPR_CONSTANT)
    check_error (scope->checker, chosen->span, _ ("Name one direction here, such as N."));
  direction = &space->directions[chosen->kind == IMM_EXPR_CONSTANT ? chosen->constant.integer : 0];
  cell = CHECKER_NEW (scope->checker, gint64, 3);
  for (guint axis = 0; axis < 3; axis++)
    cell[axis] =
        (gint64) ((guint64) centre[axis] +
                  (axis == 0 && centre[1] % 2 ? direction->odd_row_dx : direction->offset[axis]));
  return cell;
}

gboolean
check_cell_target (Scope *scope, const ImmNode *node, int *variable, const gint64 **cell)
{
  const Model *model = scope->probe->root.models->pdata[0];
  const ImmNode *name = node->kind == IMM_NODE_INDEX ? node->children[0] : node;

  *cell = check_neighbour_cell (scope, node);
  if (!*cell && name->kind != IMM_NODE_NAME)
    return FALSE;
  if (!*cell)
    *cell = name == node ? scope->probe->root.cell
                         : check_cell (scope, &model->public.space, node->children[1]);
  *variable = check_space_variable (scope->checker, model, name);
  return TRUE;
}

/* The target's models that have an output of that name must agree on it. NULL if there is none, or
 * if a variable or a parameter hides it. */
static const ImmModel *
find_sender (Scope *scope, const Target *target, const ImmNode *name)
{
  const ImmModel *first = NULL;

  for (guint i = 0; i < target->models->len; i++) {
    const ImmModel *model = target->models->pdata[i];
    const ImmPort *port = imm_model_find_declared_port (model, name->name, FALSE);

    if (imm_model_find_variable (model, name->name) >= 0 ||
        imm_model_find_parameter (model, name->name) >= 0)
      return NULL;
    if (port && first &&
        port->type != imm_model_find_declared_port (first, name->name, FALSE)->type)
      check_error (scope->checker, name->name_span,
                   _ ("“%s” means different things in the alternatives of this component."),
                   name->name);
    if (port && !first)
      first = model;
  }
  return first;
}

gboolean
describe_port (Scope *scope, const ImmNode *node, ImmReading *reading)
{
  g_auto (Target) target = { g_ptr_array_copy (scope->probe->root.models, NULL, NULL),
                             g_string_new (NULL), FALSE, FALSE };
  const ImmNode *member, *name = split_member (node, &member);
  const ImmModel *model;
  const ImmPort *port;

  if (name->kind == IMM_NODE_FIELD ? !follow (scope, name->children[0], &target)
                                   : name->kind != IMM_NODE_NAME)
    return FALSE;
  model = find_sender (scope, &target, name);
  port = model ? imm_model_find_declared_port (model, name->name, FALSE) : NULL;
  if (!port || (member && !imm_port_is_array (port)))
    return FALSE;
  check_port (scope->checker, model, name, FALSE);
  *reading = (ImmReading){
    .kind = IMM_READ_OUTPUTS,
    .path = imm_arena_printf (scope->checker->arena, "%s", target.path->str),
    .name = check_fixed_member (scope->checker, scope->context, port, member),
    .field = -1,
    .type = port->type == &imm_type_none ? &imm_type_bool : port->type,
    .span = node->span,
  };
  return TRUE;
}

gboolean
describe_sent (Scope *scope, const ImmNode *node, ImmReading *reading)
{
  const DeclaredType *record;

  if (describe_port (scope, node, reading))
    return TRUE;
  if (node->kind != IMM_NODE_FIELD || !describe_port (scope, node->children[0], reading))
    return FALSE;
  record = (const DeclaredType *) reading->type;
  reading->field = imm_type_find_field (reading->type, node->name);
  if (reading->field < 0)
    return FALSE;
  if (record->parts)
    record_use (scope->checker, node, record->parts[reading->field]);
  reading->type = reading->type->fields[reading->field].type;
  reading->span = node->span;
  return TRUE;
}

static ImmExpr *
read_phase_name (Scope *scope, const ImmNode *node)
{
  ImmExpr *text = NULL;

  for (guint i = 0; i < scope->probe->phases->len; i++) {
    const DeclaredType *phases = scope->probe->phases->pdata[i];
    int index = imm_type_find_member (&phases->type, node->name);

    if (index >= 0 && phases->parts)
      record_use (scope->checker, node, phases->parts[index]);
    if (index >= 0)
      text = make_text (scope, node->span, node->name);
  }
  return text;
}

static gboolean
is_present_call (Scope *scope, const ImmNode *node)
{
  return node->kind == IMM_NODE_CALL && is_named (node, "present") && !find_symbol (scope, node);
}

static gboolean
asks_presence (Scope *scope, const ImmNode *node)
{
  for (guint i = 0; i < node->n_children; i++)
    if (node->children[i] && asks_presence (scope, node->children[i]))
      return TRUE;
  return is_present_call (scope, node);
}

static ImmExpr *
use_presence (Scope *scope, const Target *target, ImmSpan span)
{
  return use_reading (
      scope,
      (ImmReading){ .kind = IMM_READ_PRESENT,
                    imm_arena_printf (scope->checker->arena, "%s", target->path->str),
                    "present",
                    -1,
                    NULL,
                    &imm_type_bool,
                    span,
                    IMM_ABSENT_IS_BLANK },
      target->is_many);
}

static ImmExpr *
read_presence (Scope *scope, const ImmNode *node)
{
  g_auto (Target) target = { g_ptr_array_copy (scope->probe->root.models, NULL, NULL),
                             g_string_new (NULL), FALSE, FALSE };
  const ImmNode *arguments = node->children[1];

  if (arguments->n_children == 1 && follow (scope, arguments->children[0]->children[0], &target))
    return use_presence (scope, &target, node->span);
  check_error (scope->checker, node->span,
               _ ("“present” takes one component, as in “present(m[3])”."));
  return make_invalid (scope, node->span);
}

static ImmExpr *
make_absence_error (Scope *scope, const ImmNode *owner, const ImmType *type)
{
  g_autoptr (GPtrArray) body = g_ptr_array_new ();
  g_autofree char *name = imm_span_copy_text (owner->span);
  ImmChecker *checker = scope->checker;
  Scope own;

  scope_open (&own, checker, scope->context,
              new_function (checker, scope->context, PURPOSE_PROBE, absence_function, owner->span));
  add_statement (
      &own, body, IMM_STMT_FAIL, owner->span,
      make_text (&own, owner->span,
                 imm_arena_printf (checker->arena,
                                   _ ("“%s” is absent, so it has no state to read."), name)));
  own.function->public.result = type;
  scope_close (&own, make_block (&own, body));
  return make_call (scope, own.function, owner->span, NULL);
}

static gboolean
may_be_skipped (const ImmNode *node)
{
  for (; node->parent; node = node->parent)
    if (node->parent->kind == IMM_NODE_TERNARY || node->parent->kind == IMM_NODE_IF ||
        (node->parent->kind == IMM_NODE_BINARY && node->parent->children[1] == node &&
         (is_named (node->parent, "and") || is_named (node->parent, "or") ||
          is_named (node->parent, "implies"))))
      return TRUE;
  return FALSE;
}

static gboolean
is_in_item (const ImmNode *node)
{
  while (node && node->kind != IMM_NODE_ITEM)
    node = node->parent;
  return node != NULL;
}

/* Readings are taken before the expression runs. So where it may never get to one, as in
 * `present(m) and m.busy`, a blank is taken, and the error waits until it is used. */
static ImmExpr *
use_absent_reading (Scope *scope, const ImmNode *node, ImmReading reading, const Target *target)
{
  const ImmExpr *is_present, *value;

  /* In a chart or a scene, each member keeps its place. */
  if (target->is_many && !scope->probe->position && is_in_item (node) &&
      reading.type->kind != IMM_TYPE_RECORD)
    reading.absence = IMM_ABSENT_IS_BLANK;
  if (target->is_many && !scope->probe->asks_presence)
    return use_reading (scope, reading, TRUE);
  reading.absence = may_be_skipped (node) ? IMM_ABSENT_IS_BLANK : IMM_ABSENT_FAILS;
  value = use_reading (scope, reading, target->is_many);
  if (reading.absence == IMM_ABSENT_FAILS)
    return (ImmExpr *) value;
  is_present = use_presence (scope, target, node->children[0]->span);
  return make_choice (scope, is_present, value,
                      make_absence_error (scope, node->children[0], value->type));
}

static gboolean
has_port (const GPtrArray *models, const char *name, gboolean is_input)
{
  for (guint i = 0; i < models->len; i++)
    if (imm_model_find_declared_port (models->pdata[i], name, is_input))
      return TRUE;
  return FALSE;
}

static ImmExpr *
read_state (Scope *scope, const ImmNode *node)
{
  g_auto (Target) target = { g_ptr_array_copy (scope->probe->root.models, NULL, NULL),
                             g_string_new (NULL), FALSE, FALSE };
  const ImmNode *name = node->kind == IMM_NODE_INDEX ? node->children[0] : node;
  const gint64 *neighbour = check_neighbour_cell (scope, node);
  gboolean is_at_root = neighbour || name->kind == IMM_NODE_NAME;
  ImmSuggestion suggestion = { .typed = name->name };
  const ImmModel *model;
  ImmReading reading;

  if (!is_at_root && (name->kind != IMM_NODE_FIELD || !follow (scope, name->children[0], &target)))
    return NULL;
  model = describe (scope, &target, name, &reading);
  if (!model && ((is_at_root && !neighbour) || has_port (target.models, name->name, FALSE)))
    return NULL;
  if (!model && has_port (target.models, name->name, TRUE)) {
    check_error (scope->checker, name->name_span,
                 _ ("“%s” is an input. Read the output port that its values come from."),
                 name->name);
    return make_invalid (scope, node->span);
  }
  if (!model) {
    suggest_in_models (scope->checker, target.models, &suggestion);
    check_unknown (scope->checker, name->name_span, &suggestion,
                   _ ("This has no state or parameter “%s”."), name->name);
    return make_invalid (scope, node->span);
  }
  if (target.may_be_absent && name == node && model->kind != IMM_MODEL_SPACE)
    return use_absent_reading (scope, node, reading, &target);
  if (model->kind != IMM_MODEL_SPACE || reading.kind != IMM_READ_VARIABLE)
    return name == node ? use_reading (scope, reading, target.is_many) : NULL;
  reading.span = node->span;
  reading.cell = name != node ? check_cell (scope, &model->space, node->children[1])
                 : neighbour  ? neighbour
                              : scope->probe->root.cell;
  if (!reading.cell && target.is_many)
    reading.type = list_type (scope->checker, reading.type);
  return use_reading (scope, reading, target.is_many || !reading.cell);
}

/* To a model that extends another, the base's parameters are constants. */
static ImmExpr *
read_constant (Scope *scope, const ImmNode *node)
{
  const Layer *layer = scope->probe->root.layer;
  Symbol *symbol = g_hash_table_lookup (layer->parameters, node->name);

  if (!symbol)
    symbol = g_hash_table_lookup (layer->model->members, node->name);
  if (!symbol || symbol->kind != IMM_SYMBOL_CONSTANT)
    return NULL;
  record_use (scope->checker, node, symbol);
  if (symbol->folded)
    return use_constant (scope, symbol, node->span);
  return add_reading (scope, (ImmReading){ .kind = IMM_READ_PARAMETER,
                                           "",
                                           node->name,
                                           -1,
                                           NULL,
                                           symbol->type,
                                           node->span,
                                           IMM_ABSENT_FAILS });
}

ImmExpr *
check_reading (Scope *scope, const ImmNode *node, const ImmType *hint)
{
  gboolean is_name = node->kind == IMM_NODE_NAME;
  const ImmNode *first = node;
  ImmExpr *value = NULL;
  ImmReading sent;

  if (is_present_call (scope, node))
    return read_presence (scope, node);
  if (node->kind == IMM_NODE_CALL)
    return check_reading_of_past (scope, node);
  while (first->kind == IMM_NODE_FIELD || first->kind == IMM_NODE_INDEX)
    first = first->children[0];
  if (is_local (scope, first))
    return NULL;
  if (!is_name && node->kind != IMM_NODE_FIELD && node->kind != IMM_NODE_INDEX)
    return NULL;
  if (is_name && hint && imm_type_find_member (hint, node->name) >= 0)
    return NULL;
  if (is_name && hint == &imm_type_text)
    value = read_phase_name (scope, node);
  if (!value && is_name && scope->probe->root.layer)
    value = read_constant (scope, node);
  if (!value)
    value = read_state (scope, node);
  if (!value && describe_sent (scope, node, &sent))
    value = use_reading (scope, sent, TRUE);
  if (!value && is_name && has_component (scope->checker, scope->probe->root.models, node->name)) {
    check_error (scope->checker, node->span,
                 _ ("“%s” is a component. Say what of it, as in “%s.phase”."), node->name,
                 node->name);
    return make_invalid (scope, node->span);
  }
  return value;
}

/* items = []; for position in 0..len(first) { items.push(each) }; return items */
static void
close_collecting (Scope *scope, const ImmExpr *each)
{
  g_autoptr (GPtrArray) body = g_ptr_array_new ();
  g_autoptr (GPtrArray) round = g_ptr_array_new ();
  const ImmType *type = list_type (scope->checker, each->type);
  ImmSpan span = each->span;
  const ImmExpr *items =
      make_leaf (scope, IMM_EXPR_LOCAL, type, span, add_temporary (scope, "items", type));
  ImmStmt *loop;

  add_statement (scope, body, IMM_STMT_ASSIGN, span, make_zero (scope, type, span))->target = items;
  add_statement (scope, round, IMM_STMT_EVALUATE, span,
                 make_operation (scope, IMM_OP_PUSH, &imm_type_none, span, items, each));
  loop = add_statement (scope, body, IMM_STMT_FOR_RANGE, span,
                        make_integer (scope, &imm_type_int, span, 0));
  loop->limit =
      make_operation (scope, IMM_OP_LENGTH, &imm_type_int, span, scope->probe->first_list, NULL);
  loop->local = scope->probe->position->index = add_temporary (scope, "position", &imm_type_int);
  loop->body = make_block (scope, round);
  add_statement (scope, body, IMM_STMT_RETURN, span, items);
  scope->function->public.result = type;
  scope_close (scope, make_block (scope, body));
}

/* Lists over different arrays would not match item by item if each left out its own absent members.
 */
static void
keep_aligned (GArray *readings)
{
  const char *path = NULL;
  gboolean differ = FALSE;

  for (guint i = 0; i < readings->len; i++) {
    const ImmReading *reading = &g_array_index (readings, ImmReading, i);

    if (strchr (reading->path, '*')) {
      differ |= path && !g_str_equal (path, reading->path);
      path = reading->path;
    }
  }
  for (guint i = 0; differ && i < readings->len; i++)
    if (g_array_index (readings, ImmReading, i).absence == IMM_ABSENT_IS_LEFT_OUT)
      g_array_index (readings, ImmReading, i).absence = IMM_ABSENT_FAILS;
}

ImmExpr *
check_for_statistic (Scope *user, const ImmNode *node, const ImmAggregate *statistic,
                     gboolean *is_summed_up)
{
  const ImmExpr **arguments, *each;
  const ImmProbe *inner;
  gboolean is_plain;
  Scope scope;

  if (user->innermost && reads_locals (user, node))
    return check_expression (user, node, NULL);
  scope_open_probe (&scope, user->checker, user->context, user->probe->root, node->span);
  scope.probe->position = make_leaf (&scope, IMM_EXPR_LOCAL, &imm_type_int, node->span, 0);
  scope.probe->asks_presence = asks_presence (&scope, node);
  each = check_expression (&scope, node, NULL);
  if (statistic && (*is_summed_up = can_keep_up (&scope, node, each, *statistic)))
    return read_over_values (user, &scope, each, *statistic);
  keep_aligned (scope.probe->readings);
  is_plain = each->kind == IMM_EXPR_ITEM && each->operands[1] == scope.probe->position;
  if (scope.probe->first_list)
    close_collecting (&scope, each);
  else
    scope_close_value (&scope, each);
  inner = finish_probe (&scope);
  arguments = CHECKER_NEW (user->checker, const ImmExpr *, inner->n_readings);
  for (guint i = 0; i < inner->n_readings; i++)
    arguments[i] = add_reading (user, inner->readings[i]);
  if (is_plain)
    return (ImmExpr *) arguments[each->operands[0]->index];
  return make_call (user, scope.function, node->span, arguments);
}

ImmExpr *
check_over_readings (Scope *user, const ImmNode *node)
{
  return check_for_statistic (user, node, NULL, NULL);
}

ImmExpr *
use_cost (Scope *scope, const ImmNode *node)
{
  static const char *const names[] = { [IMM_COST_SECONDS] = "run_seconds",
                                       [IMM_COST_MESSAGES] = "run_messages",
                                       [IMM_COST_TRANSITIONS] = "run_transitions" };

  for (int cost = 0; cost < (int) G_N_ELEMENTS (names); cost++)
    if (is_named (node, names[cost]))
      return add_reading (scope, (ImmReading){ .kind = IMM_READ_COST,
                                               .path = "",
                                               .name = node->name,
                                               .field = cost,
                                               .type = &imm_type_real,
                                               .span = node->span });
  return NULL;
}
