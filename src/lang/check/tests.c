#include "lang/check/tests.h"

#include <string.h>

#include "lang/builtins.h"
#include "lang/check/calls.h"
#include "lang/check/code-builder.h"
#include "lang/check/components.h"
#include "lang/check/diagnostics.h"
#include "lang/check/directions.h"
#include "lang/check/expressions.h"
#include "lang/check/functions.h"
#include "lang/check/names.h"
#include "lang/check/port-arrays.h"
#include "lang/check/probes.h"
#include "lang/check/properties.h"
#include "lang/check/space.h"
#include "lang/check/studies.h"

enum {
  TIME,
  TIME_TOLERANCE,
  STEP,
  SUBJECT,
  TOLERANCE,
  RECEIVER,
  NEW_VALUE = TOLERANCE,
};

typedef struct {
  ImmChecker *checker;
  NameContext context;
  const ImmModel *model;
  ProbeRoot root;
} Tester;

static const ImmFunction *
check_value (const Tester *self, const ImmNode *node, const ImmType *type)
{
  return check_lone_value (self->checker, self->context, PURPOSE_CONSTANT, node, type);
}

/* `port` or `port(value)`, where the port may be a member such as `in[1]` */
static void
check_message (const Tester *self, const ImmNode *message, ImmTestClause *clause)
{
  const ImmNode *member, *node = split_member (message, &member);
  gboolean is_input = clause->kind == IMM_TEST_SEND;
  guint n_values = node->kind == IMM_NODE_CALL ? node->children[1]->n_children : 0;
  const ImmPort *port;
  const ImmType *type;
  int position;

  if ((node->kind != IMM_NODE_CALL && node->kind != IMM_NODE_NAME) || n_values > 1) {
    check_error (self->checker, node->span, _ ("Name a port and one value, as in “in(3)”."));
    return;
  }
  position = check_port (self->checker, self->model, node, is_input);
  if (position < 0)
    return;
  port = &(is_input ? self->model->inputs : self->model->outputs)[position];
  if (check_port_indexing (self->checker, port, node, member != NULL, TRUE))
    clause->port = check_fixed_member (self->checker, self->context, port, member);
  type = port->type;
  /* An input that is a signal takes anything, and drops it. */
  if (type == &imm_type_none && n_values > 0 && is_input)
    check_value (self, argument_at (node, 0), NULL);
  else if (type == &imm_type_none && n_values > 0)
    check_error (self->checker, node->span, _ ("“%s” is a signal and carries no value."),
                 node->name);
  else if (n_values > 0)
    clause->value = check_value (self, argument_at (node, 0), type);
  else if (is_input && type != &imm_type_none)
    check_error (self->checker, node->span,
                 _ ("“%s” carries values of the type %s. Write “send %s(…)”."), node->name,
                 type->name, node->name);
}

ImmTestClause
check_input (ImmChecker *self, NameContext context, const ImmModel *model, const ImmNode *message)
{
  ImmTestClause clause = { .kind = IMM_TEST_SEND, .node = message };

  check_message (&(Tester){ .checker = self, .context = context, .model = model }, message,
                 &clause);
  return clause;
}

/* `till.in(value)`. Of a component with alternatives, the first that has the port gives the type.
 */
static void
check_inner_input (const Tester *self, const ImmNode *path, const ImmNode *message,
                   ImmTestClause *clause)
{
  g_autoptr (GPtrArray) models = g_ptr_array_new ();
  g_autoptr (GPtrArray) labels = g_ptr_array_new ();
  const ImmNode *member, *port = split_member (message, &member);
  Tester inner = *self;

  g_ptr_array_add (models, (gpointer) self->model);
  if (strchr (path->name, '*')) {
    check_error (self->checker, path->span, _ ("An input goes to one component. Name a member."));
    return;
  }
  if (!follow_written_path (self->checker, path, models, labels))
    return;
  if (models->len == 0) {
    check_error (self->checker, path->span, _ ("“%s” has no type yet."), path->name);
    return;
  }
  inner.model = models->pdata[0];
  for (guint i = models->len; port->name && i-- > 0;)
    if (imm_model_find_declared_port (models->pdata[i], port->name, TRUE))
      inner.model = models->pdata[i];
  check_message (&inner, message, clause);
  if (clause->port)
    clause->port = imm_arena_printf (self->checker->arena, "%s.%s", path->name, clause->port);
}

static void
check_equality (const Tester *self, const ImmNode *node, ImmTestClause *clause)
{
  Scope actual, expected;
  ImmExpr *sides[2];
  const ImmType *type;

  scope_open_probe (&actual, self->checker, self->context, self->root, node->children[0]->span);
  scope_open_probe (&expected, self->checker, self->context, self->root, node->children[1]->span);
  share_phases (&expected, &actual);
  sides[0] = check_expression (&actual, node->children[0], NULL);
  sides[1] = check_expression (&expected, node->children[1], sides[0]->type);
  type = unify (&expected, sides, 2);
  clause->actual = scope_close_probe (&actual, sides[0]);
  clause->expected = scope_close_probe (&expected, sides[1]);
  actual.function->public.result = expected.function->public.result = type;
}

/* A misspelt port should be reported as one, and not as an unknown function. */
static gboolean
is_about_output (const Tester *self, const ImmNode *subject)
{
  const ImmNode *member, *node = split_member (subject, &member);

  if (node->kind != IMM_NODE_CALL && node->kind != IMM_NODE_NAME)
    return FALSE;
  /* Of a plain port, `out[0]` is the first value that it has sent. */
  if (node != subject) {
    const ImmPort *port = imm_model_find_declared_port (self->model, node->name, FALSE);

    return port && imm_port_is_array (port);
  }
  if (imm_model_find_output (self->model, node->name) >= 0)
    return TRUE;
  return node->kind == IMM_NODE_CALL && !imm_builtin_find (node->name, IMM_BUILTIN_FUNCTION) &&
         !find_in_files (self->checker, self->context.file, node);
}

static ImmTestClause
check_timed (const Tester *self, const ImmNode *node)
{
  const ImmNode *const *parts = node->children, *subject = parts[SUBJECT];
  ImmTestClause clause = {
    .kind = is_named (node, "send")           ? IMM_TEST_SEND
            : is_about_output (self, subject) ? IMM_TEST_EXPECT_OUTPUT
                                              : IMM_TEST_EXPECT_STATE,
    .node = node,
    .time = check_value (self, parts[TIME], &imm_type_real),
    .time_tolerance = check_value (self, parts[TIME_TOLERANCE], &imm_type_real),
    .step = check_value (self, parts[STEP], &imm_type_int),
    .tolerance = check_value (self, parts[TOLERANCE], &imm_type_real),
  };
  gboolean is_equality = subject->kind == IMM_NODE_BINARY && is_named (subject, "==");

  if (parts[RECEIVER])
    check_inner_input (self, parts[RECEIVER], subject, &clause);
  else if (clause.kind != IMM_TEST_EXPECT_STATE)
    check_message (self, subject, &clause);
  else if (is_equality)
    check_equality (self, subject, &clause);
  else
    clause.actual = check_probe (self->checker, self->context, self->root, subject, &imm_type_bool);

  if (clause.kind == IMM_TEST_EXPECT_OUTPUT && !clause.time)
    check_error (self->checker, node->span, _ ("Say when, as in “at 5 expect out(1)”."));
  if (clause.kind == IMM_TEST_SEND && clause.step)
    check_error (self->checker, parts[STEP]->span,
                 _ ("An input arrives at a time, not at a step."));
  if (clause.time_tolerance && clause.kind != IMM_TEST_EXPECT_OUTPUT)
    check_error (self->checker, parts[TIME_TOLERANCE]->span,
                 _ ("Only the time of an expected output can have a tolerance."));
  if (clause.tolerance && clause.kind != IMM_TEST_EXPECT_OUTPUT && !is_equality)
    check_error (self->checker, parts[TOLERANCE]->span,
                 _ ("A tolerance goes with an expected output or with ==."));
  return clause;
}

static ImmTestClause
check_set (const Tester *self, const ImmNode *node)
{
  const ImmNode *const *parts = node->children, *path = parts[SUBJECT];
  const ImmParameter *parameter = check_parameter_path (self->checker, self->model, path);

  if (parts[STEP] || parts[TIME_TOLERANCE])
    check_error (
        self->checker, node->span,
        _ ("A parameter changes at one time, after all its events, as in “at 25 set period = 4”."));
  return (ImmTestClause){
    .kind = IMM_TEST_SET,
    .node = node,
    .time = check_value (self, parts[TIME], &imm_type_real),
    .parameter = path->name,
    .value = parameter ? check_value (self, parts[NEW_VALUE], parameter->type) : NULL,
  };
}

/* The run reads the stroke from its text, and knows the spaces inside a coupled model. */
static ImmTestClause
check_stroke (const Tester *self, const ImmNode *node)
{
  ImmNode variable = *node->children[1], stroke = *node->children[1];
  ImmSpan span = node->children[2]->span;

  variable.name_span = variable.span;
  if (self->model->kind == IMM_MODEL_SPACE) {
    int index = check_space_variable (self->checker, (const Model *) self->model, &variable);

    if (index >= 0)
      check_value (self, node->children[2], self->model->variables[index].type);
  }
  stroke.name = imm_arena_strndup (self->checker->arena, span.source->text + span.start,
                                   node->span.end - span.start);
  return (ImmTestClause){
    .kind = IMM_TEST_SET,
    .node = node,
    .time = check_value (self, node->children[TIME], &imm_type_real),
    .parameter = imm_arena_printf (self->checker->arena, "paint %s", variable.name),
    .value = check_value (self, imm_arena_copy (self->checker->arena, &stroke, sizeof stroke),
                          &imm_type_text),
  };
}

static const ImmFunction *
make_coordinate (const Tester *self, ImmSpan span, gint64 value)
{
  Scope scope;

  scope_open_value (&scope, self->checker, self->context, PURPOSE_CONSTANT, span);
  return scope_close_value (&scope, make_integer (&scope, &imm_type_int, span, value));
}

static ImmPaint
check_given (const Tester *self, const ImmNode *node)
{
  static const ImmPaintRun one_cell = { 0, 0, 1 };
  ImmPaint paint = { .variable = -1, .node = node };
  const gint64 *cell = NULL;
  Scope scope;

  scope_open_probe (&scope, self->checker, self->context, self->root, node->span);
  if (self->model->kind != IMM_MODEL_SPACE ||
      !check_cell_target (&scope, node->children[0], &paint.variable, &cell))
    check_error (self->checker, node->children[0]->span,
                 _ ("“given” sets the cells of a space, as in “given u[3, 4] = 9”."));
  scope_close_probe (&scope, make_invalid (&scope, node->span));
  if (paint.variable < 0)
    return paint;
  if (self->model->variables[paint.variable].kind == IMM_VARIABLE_FLOW)
    check_error (self->checker, node->children[0]->span, _ ("A flow has no initial values."));
  paint.value = check_value (self, node->children[1], self->model->variables[paint.variable].type);
  if (cell) {
    paint.runs = &one_cell;
    paint.n_runs = 1;
    for (guint axis = 0; axis < self->model->space.n_dimensions; axis++)
      paint.place[axis] = make_coordinate (self, node->span, cell[axis]);
  }
  return paint;
}

static const gint64 *
check_tested_cell (const Tester *self, const ImmNode *place)
{
  gint64 *cell = CHECKER_NEW (self->checker, gint64, 3);
  Scope scope;

  if (self->model->kind != IMM_MODEL_SPACE) {
    check_error (self->checker, place->span, _ ("Only a space has cells."));
    return NULL;
  }
  scope_open_value (&scope, self->checker, self->context, PURPOSE_CONSTANT, place->span);
  check_fixed_place (&scope, &self->model->space, place, cell);
  scope_close (&scope, (ImmBlock){ 0 });
  return cell;
}

static void
check_ignore (const Tester *self, const ImmNode *node, GArray *ignored)
{
  for (guint i = 0; i < node->n_children; i++) {
    const ImmNode *name = node->children[i], *member = imm_node_get_member (name);
    int position = check_port (self->checker, self->model, name, FALSE);
    const ImmPort *port = position >= 0 ? &self->model->outputs[position] : NULL;

    if (port && check_port_indexing (self->checker, port, name, member != NULL, FALSE))
      g_array_append_vals (
          ignored,
          &(ImmIgnoredPort){ check_fixed_member (self->checker, self->context, port, member),
                             name->span },
          1);
  }
}

void
check_test (ImmChecker *self, NameContext context, const ImmNode *node)
{
  const ImmNode *nodes = node->children[1];
  ImmTest *test = CHECKER_NEW (self, ImmTest, 1);
  ImmTestClause *clauses = CHECKER_NEW (self, ImmTestClause, nodes->n_children);
  ImmPaint *givens = CHECKER_NEW (self, ImmPaint, nodes->n_children);
  Tester tester = { .checker = self, .context = context };
  g_autoptr (GArray) ignored = g_array_new (FALSE, FALSE, sizeof (ImmIgnoredPort));

  if (!check_study (self, context, node, &test->study))
    return;
  tester.model = test->study.root.model;
  tester.root = probe_root_of (self, tester.model);
  if (node->children[2])
    tester.root.cell = check_tested_cell (&tester, node->children[2]);
  test->clauses = clauses;
  test->givens = givens;
  for (guint i = 0; i < nodes->n_children; i++) {
    const ImmNode *clause = nodes->children[i];

    if (is_named (clause, "send") || is_named (clause, "expect"))
      clauses[test->n_clauses++] = check_timed (&tester, clause);
    else if (is_named (clause, "set"))
      clauses[test->n_clauses++] = check_set (&tester, clause);
    else if (is_named (clause, "paint"))
      clauses[test->n_clauses++] = check_stroke (&tester, clause);
    else if (is_named (clause, "given"))
      givens[test->n_givens++] = check_given (&tester, clause);
    else if (is_named (clause, "ignore"))
      check_ignore (&tester, clause, ignored);
  }
  test->ignored = imm_arena_copy_array (self->arena, ignored);
  test->n_ignored = ignored->len;
  check_script (self, context, test);
  g_ptr_array_add (self->program->tests, test);
}
