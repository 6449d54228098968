#include "lang/check/coupled.h"

#include "lang/check/arrangement.h"
#include "lang/check/components.h"
#include "lang/check/conditions.h"
#include "lang/check/couplings.h"
#include "lang/check/diagnostics.h"
#include "lang/check/expressions.h"
#include "lang/check/functions.h"
#include "lang/check/models.h"
#include "lang/check/names.h"
#include "lang/check/statements.h"
#include "lang/check/types.h"

#define MAX_STACK 1000

typedef struct {
  ImmChecker *checker;
  Model *model;
  Layer *layer; /* whose statements these are */
  const Symbol *stack;
  gboolean in_loop;
  gboolean ignores_select; /* a model that extends the layer has its own */
} Planner;

static ImmPlan check_plan (Planner planner, const ImmNode *statements);

static const ImmFunction *
check_value (const Planner *self, const ImmNode *node, const ImmType *type)
{
  return check_structure_value (self->checker, context_of (self->layer), PURPOSE_STRUCTURE, node,
                                type, self->stack);
}

static void
push (Planner *self, const ImmNode *node, const ImmType *type)
{
  Symbol *local = new_symbol (self->checker, IMM_SYMBOL_LOCAL, node, context_of (self->layer));

  local->type = type;
  local->is_read_only = TRUE;
  local->index = self->stack ? self->stack->index + 1 : 0;
  local->next = (Symbol *) self->stack;
  check_hiding (self->checker, local, PURPOSE_STRUCTURE);
  record_use (self->checker, node, local);
  if (local->index < MAX_STACK)
    self->stack = local;
  else
    check_error (self->checker, node->name_span,
                 _ ("This declares too many names: the limit is %d."), MAX_STACK);
}

static void
check_range (const Planner *self, const ImmNode *range, ImmPlanStep *step)
{
  step->value = check_value (self, range->children[0], &imm_type_int);
  step->limit = check_value (self, range->children[1], &imm_type_int);
}

static void
check_calls (const Planner *self, const ImmNode *node, ImmPlanStep *step)
{
  g_autoptr (GHashTable) labels = g_hash_table_new (g_str_hash, g_str_equal);
  NameContext context = context_of (self->layer);
  gboolean is_choice = node->kind == IMM_NODE_CHOOSE;
  ImmModelCall *calls;

  step->n_calls = is_choice ? node->children[0]->n_children : 1;
  step->calls = calls = CHECKER_NEW (self->checker, ImmModelCall, step->n_calls);
  step->alike = (node->flags & IMM_FLAG_ALIKE) != 0;
  if (step->n_calls == 0 && !self->checker->has_syntax_errors)
    check_error (self->checker, node->span, _ ("“choose” needs at least one alternative."));
  for (guint i = 0; i < step->n_calls; i++) {
    const ImmNode *alternative = is_choice ? node->children[0]->children[i] : NULL;

    calls[i] =
        check_model_call (self->checker, context, is_choice ? alternative->children[0] : node,
                          PURPOSE_STRUCTURE, self->stack);
    if (is_choice) {
      calls[i].label = alternative->name;
      declare (self->checker, labels,
               new_symbol (self->checker, IMM_SYMBOL_MEMBER, alternative, context));
    }
  }
}

static void
use_placeholder (const Planner *self, const Symbol *component, const ImmNode *node,
                 ImmPlanStep *step)
{
  ImmModelCall *call = CHECKER_NEW (self->checker, ImmModelCall, 1);

  for (guint i = 0; i < component->parts->len; i++)
    if (((const ImmModel *) component->parts->pdata[i])->node == node)
      call->model = component->parts->pdata[i];
  call->node = node;
  step->calls = call;
  step->n_calls = 1;
  check_warning (self->checker, step->node->name_span,
                 _ ("“%s” has no type yet, so it does nothing."), component->name);
}

/* A replacement without an @ stands where the original did, unless that place reads a name that is
 * not in reach here. */
static void
inherit_place (const Planner *self, const ImmNode *original, ImmPlanStep *step)
{
  const ImmNode *place = original->children[IMM_COMPONENT_NODE_PLACE];
  const ImmNode *index = original->children[IMM_COMPONENT_NODE_INDEX];
  ImmDiagnostics *diagnostics = self->checker->diagnostics;
  g_autoptr (ImmDiagnostics) found = imm_diagnostics_new ();
  const Symbol *stack =
      index && step->limit && is_named (index, self->stack->name) ? self->stack : NULL;
  guint n_references = self->checker->program->references->len;

  if (!place || place->n_children != 2)
    return;
  self->checker->diagnostics = found;
  for (guint i = 0; i < 2; i++)
    step->place[i] =
        check_structure_value (self->checker, context_at (self->model, original), PURPOSE_STRUCTURE,
                               place->children[i], &imm_type_real, stack);
  self->checker->diagnostics = diagnostics;
  g_array_set_size (self->checker->program->references, n_references);
  if (found->n_errors > 0)
    step->place[0] = step->place[1] = NULL;
}

static void
check_component (Planner self, ImmPlanStep *step)
{
  const ImmNode *node = step->node;
  const ImmNode *index = node->children[IMM_COMPONENT_NODE_INDEX];
  const ImmNode *model = node->children[IMM_COMPONENT_NODE_MODEL];
  const ImmNode *place = node->children[IMM_COMPONENT_NODE_PLACE];
  const Symbol *symbol = g_hash_table_lookup (self.model->components, node->name);

  step->kind = IMM_PLAN_COMPONENT;
  step->component = symbol->index;
  if (symbol->context.layer != self.layer) {
    step->kind = IMM_PLAN_REPLACED;
    return;
  }
  if (index && index->kind == IMM_NODE_INDEXER) {
    if (is_range (index->children[0]))
      check_range (&self, index->children[0], step);
    else
      check_error (self.checker, index->span, _ ("An array takes a range, as in “p[i in 0..n]”."));
    push (&self, index, &imm_type_int);
  } else if (index) {
    step->value = check_value (&self, index, &imm_type_int);
  }
  if (model->kind == IMM_NODE_EMPTY)
    use_placeholder (&self, symbol, model, step);
  else
    check_calls (&self, model, step);
  if (place && place->n_children != 2)
    check_error (self.checker, place->span, _ ("A place in the diagram is (x, y)."));
  for (guint i = 0; place && place->n_children == 2 && i < 2; i++)
    step->place[i] = check_value (&self, place->children[i], &imm_type_real);
  if (!place && symbol->node != symbol->value)
    inherit_place (&self, symbol->node, step);
  step->condition = check_condition (self.checker, self.model,
                                     node->children[IMM_COMPONENT_NODE_CONDITION], self.stack);
}

static void
check_for (Planner self, ImmPlanStep *step)
{
  const ImmNode *values = step->node->children[0];
  const ImmType *type = &imm_type_int;

  step->kind = IMM_PLAN_FOR;
  if (is_range (values)) {
    check_range (&self, values, step);
  } else {
    step->value = check_value (&self, values, NULL);
    type = step->value->result;
    if (type->kind != IMM_TYPE_LIST && !is_invalid (type))
      check_error (self.checker, values->span,
                   _ ("“for” goes over a range such as 0..n, or a list. This has the type %s."),
                   type->name);
    type = type->element ? type->element : &imm_type_invalid;
  }
  push (&self, step->node, type);
  self.in_loop = TRUE;
  step->body = check_plan (self, step->node->children[1]);
}

static void
check_if (Planner self, ImmPlanStep *step)
{
  step->kind = IMM_PLAN_IF;
  step->value = check_value (&self, step->node->children[0], &imm_type_bool);
  /* The condition may hold in just one round of a loop around it. */
  self.in_loop = FALSE;
  step->body = check_plan (self, step->node->children[1]);
  if (step->node->children[2])
    step->otherwise = check_plan (self, step->node->children[2]);
}

static void
check_plan_let (Planner *self, ImmPlanStep *step)
{
  const ImmNode *type = step->node->children[0];

  step->kind = IMM_PLAN_LET;
  step->value =
      check_value (self, step->node->children[1],
                   type ? check_type (self->checker, context_of (self->layer), type) : NULL);
  push (self, step->node, step->value->result);
}

static void
check_require (const Planner *self, ImmPlanStep *step)
{
  g_autoptr (GArray) tests = g_array_new (FALSE, FALSE, sizeof (ImmChoiceTest));
  const ImmNode *condition = step->node->children[0];
  Scope scope;

  scope_open_in_structure (&scope, self->checker, context_of (self->layer), PURPOSE_CONSTANT,
                           condition->span, self->stack);
  scope.choice_tests = tests;
  step->kind = IMM_PLAN_REQUIRE;
  step->value = scope_close_value (&scope, check_as (&scope, condition, &imm_type_bool));
  step->tests = imm_arena_copy_array (self->checker->arena, tests);
  step->n_tests = tests->len;
}

/* FALSE for a member that is no step: a port, a constant or a function. */
static gboolean
check_step (Planner *self, ImmPlanStep *step)
{
  const ImmNode *node = step->node;

  switch (node->kind) {
  case IMM_NODE_COMPONENT:
    if (self->in_loop && !node->children[IMM_COMPONENT_NODE_INDEX])
      check_error (self->checker, node->name_span,
                   _ ("Each round of the loop needs a name of its own, such as “%s[i]”."),
                   node->name);
    check_component (*self, step);
    return TRUE;
  case IMM_NODE_COUPLE:
    check_couplings (self->checker, self->model, step, self->stack);
    step->condition = check_condition (self->checker, self->model,
                                       node->children[IMM_COUPLE_NODE_CONDITION], self->stack);
    return TRUE;
  case IMM_NODE_SELECT:
    if (!self->ignores_select)
      check_select (self->checker, self->model, step, self->stack);
    return !self->ignores_select;
  case IMM_NODE_REQUIRE:
    check_require (self, step);
    return TRUE;
  case IMM_NODE_LET:
    check_plan_let (self, step);
    return TRUE;
  case IMM_NODE_IF:
    check_if (*self, step);
    return TRUE;
  case IMM_NODE_FOR:
    check_for (*self, step);
    return TRUE;
  default:
    return FALSE;
  }
}

/* The component or port that a model has restated, if an inherited statement names one. */
static const ImmNode *
find_restated (const Planner *self, const ImmNode *node)
{
  const ImmModel *model = &self->model->public;
  const ImmNode *found = NULL;

  if (node->kind == IMM_NODE_NAME) {
    const Symbol *component = g_hash_table_lookup (self->model->components, node->name);
    int input = imm_model_find_input (model, node->name),
        output = imm_model_find_output (model, node->name);
    const ImmNode *namesakes[] = { component ? component->value : NULL,
                                   input < 0 ? NULL : model->inputs[input].node,
                                   output < 0 ? NULL : model->outputs[output].node };

    for (gsize i = 0; i < G_N_ELEMENTS (namesakes); i++)
      for (const Layer *later = self->model->layer; later != self->layer; later = later->base)
        if (imm_node_is_within (namesakes[i], later->node))
          return namesakes[i];
  }
  for (guint i = 0; i < node->n_children && !found; i++)
    found = node->children[i] ? find_restated (self, node->children[i]) : NULL;
  return found;
}

/* The part of an inherited statement that can name something restated, or NULL. */
static const ImmNode *
get_dependent_part (const Planner *self, const ImmNode *node)
{
  const Symbol *component;

  if (node->kind == IMM_NODE_COUPLE || node->kind == IMM_NODE_REQUIRE ||
      node->kind == IMM_NODE_SELECT)
    return node;
  if (node->kind != IMM_NODE_COMPONENT)
    return NULL;
  /* One that is restated itself has lost its `while`. */
  component = g_hash_table_lookup (self->model->components, node->name);
  return component && component->context.layer == self->layer
             ? node->children[IMM_COMPONENT_NODE_CONDITION]
             : NULL;
}

/* The base is right by itself, so an inherited line that no longer fits blames what was restated.
 */
static gboolean
check_inherited_step (Planner *self, ImmPlanStep *step)
{
  ImmChecker *checker = self->checker;
  ImmDiagnostics *diagnostics = checker->diagnostics;
  g_autoptr (ImmDiagnostics) found = NULL;
  const ImmNode *part = get_dependent_part (self, step->node);
  const ImmNode *restated = part ? find_restated (self, part) : NULL;
  gboolean is_step;

  if (!restated)
    return check_step (self, step);
  checker->diagnostics = found = imm_diagnostics_new ();
  is_step = check_step (self, step);
  checker->diagnostics = diagnostics;
  if (found->n_errors > 0) {
    g_autofree char *line = imm_span_copy_text (step->node->span);

    check_error (checker, restated->name_span,
                 _ ("This does not fit “%s”, which is inherited from %s. %s"),
                 g_strdelimit (line, "\n", ' '), self->layer->node->name,
                 imm_diagnostics_first_error (found)->message);
  }
  return is_step;
}

/* `statements` is a group, or the IF of an `else if`. */
static ImmPlan
check_plan (Planner planner, const ImmNode *statements)
{
  gboolean is_group = statements->kind == IMM_NODE_GROUP;
  guint count = is_group ? statements->n_children : 1, length = 0;
  const ImmPlanStep **steps = CHECKER_NEW (planner.checker, const ImmPlanStep *, count);

  for (guint i = 0; i < count; i++) {
    ImmPlanStep *step = CHECKER_NEW (planner.checker, ImmPlanStep, 1);

    step->node = is_group ? statements->children[i] : statements;
    if ((planner.layer == planner.model->layer ? check_step : check_inherited_step) (&planner,
                                                                                     step))
      steps[length++] = step;
  }
  return (ImmPlan){ steps, length };
}

static gboolean
holds_select (const ImmNode *node)
{
  for (guint i = 0; node->kind != IMM_NODE_SELECT && i < node->n_children; i++)
    if (node->children[i] && holds_select (node->children[i]))
      return TRUE;
  return node->kind == IMM_NODE_SELECT;
}

/* The base's statements come first, and keep their `let` names to themselves. */
static ImmPlan
check_layer (Planner planner)
{
  ImmChecker *checker = planner.checker;
  const Layer *layer = planner.layer;
  ImmPlan own = check_plan (planner, members_of (layer));
  const ImmPlanStep **steps;
  ImmPlanStep *base;

  planner.model->public.coupled.classic |= (layer->node->flags & IMM_FLAG_CLASSIC) != 0;
  if (!layer->base)
    return own;
  planner.layer = layer->base;
  planner.ignores_select |= holds_select (members_of (layer));
  base = CHECKER_NEW (checker, ImmPlanStep, 1);
  *base = (ImmPlanStep){ .kind = IMM_PLAN_BASE,
                         .node = layer->node->children[IMM_MODEL_NODE_BASE],
                         .body = check_layer (planner) };
  steps = CHECKER_NEW (checker, const ImmPlanStep *, own.length + 1);
  steps[0] = base;
  for (guint i = 0; i < own.length; i++)
    steps[i + 1] = own.steps[i];
  return (ImmPlan){ steps, own.length + 1 };
}

void
check_coupled (ImmChecker *self, Model *model)
{
  declare_components (self, model);
  model->public.coupled.plan =
      check_layer ((Planner){ .checker = self, .model = model, .layer = model->layer });
  check_arrangement (self, model);
}
