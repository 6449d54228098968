#include "analysis/phase-graph/walk.h"

#include "analysis/phase-graph/conditions.h"
#include "lang/builtins.h"

#include <math.h>
#include <string.h>

#define MAX_CALL_DEPTH 8
#define MAX_PATHS 512
#define MAX_STEPS 400000
#define MAX_ACTIONS_LENGTH 200 /* bytes */
#define MAX_COMPOUND_LENGTH 48

static void walk_block (ImmWalk *self, ImmBlock block, ImmPath path, GArray *ends);
static void evaluate (ImmWalk *self, const ImmExpr *expr, ImmPath path, GArray *ends);

const char *
imm_walk_print (ImmWalk *self, const char *format, ...)
{
  g_autofree char *text = NULL;
  va_list arguments;

  va_start (arguments, format);
  text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return g_string_chunk_insert_const (self->strings, text);
}

static gboolean
take_step (ImmWalk *self)
{
  self->gave_up |= ++self->steps > MAX_STEPS;
  return self->steps <= MAX_STEPS;
}

static void
finish (ImmWalk *self, ImmPath path, GArray *ends)
{
  if (path.probability <= 0)
    return;
  if (ends->len < MAX_PATHS)
    g_array_append_val (ends, path);
  else
    self->gave_up = TRUE;
}

static void
finish_with_value (ImmWalk *self, ImmPath path, gint64 value, GArray *ends)
{
  path.known = TRUE;
  path.value = value;
  finish (self, path, ends);
}

static const ImmBinding *
new_binding (ImmWalk *self, ImmBinding binding)
{
  ImmBinding *copy = g_memdup2 (&binding, sizeof binding);

  g_ptr_array_add (self->memory, copy);
  return copy;
}

static gboolean
is_choice_by_chance (const ImmExpr *expr)
{
  return expr->kind == IMM_EXPR_OPERATION &&
         (expr->op == IMM_OP_BERNOULLI ||
          (expr->op == IMM_OP_WEIGHTED && expr->operands[0]->kind == IMM_EXPR_LIST));
}

/* Gives each outcome of the condition that is possible, as the value of a path. `asker` is the
 * `if` that it belongs to, or NULL. */
static void
split (ImmWalk *self, const ImmExpr *expr, const ImmStmt *asker, ImmPath path, GArray *ends)
{
  ImmCondition condition = imm_walk_test (self, &path, expr);

  for (int outcome = TRUE; outcome >= FALSE; outcome--) {
    ImmPath side;

    if (condition.decided && condition.truth != outcome)
      continue;
    side = condition.decided ? path : imm_walk_assume (self, path, &condition, outcome);
    side.named_phase |= outcome && condition.names_phase;
    if (asker != NULL && outcome && condition.names_phase &&
        self->function != self->model->atomic.output) {
      side.branch = asker;
      side.own_guard = condition.by_chance ? NULL : condition.text[TRUE];
    }
    finish_with_value (self, side, outcome, ends);
  }
}

static void
evaluate_weighted (ImmWalk *self, const ImmExpr *weights, ImmPath path, GArray *ends)
{
  for (guint i = 0; i < weights->n_operands; i++) {
    ImmCondition drawn = { .by_chance = TRUE, .chance = imm_expr_get_share (weights, i) };

    drawn.text[TRUE] =
        imm_walk_print (self, "%s/Σ", imm_walk_spell (self, &path, weights->operands[i]));
    finish_with_value (self, imm_walk_assume (self, path, &drawn, TRUE), i, ends);
  }
}

static void
evaluate_call (ImmWalk *self, const ImmExpr *call, ImmPath path, GArray *ends)
{
  const ImmBinding *callers = path.locals;
  const ImmBinding *arguments = NULL;
  guint first = ends->len;

  for (guint i = 0; i < call->n_operands; i++) {
    ImmBinding argument = { .index = (int) i, .earlier = arguments };

    argument.known = imm_path_knows (&path, call->operands[i], &argument.value);
    argument.text = imm_walk_spell (self, &path, call->operands[i]);
    arguments = new_binding (self, argument);
  }
  path.locals = arguments;
  imm_walk_function (self, call->function, path, ends);
  for (guint i = first; i < ends->len; i++)
    g_array_index (ends, ImmPath, i).locals = callers;
}

/* c ? a : b, and [a, b][i] */
static void
evaluate_selection (ImmWalk *self, const ImmExpr *expr, ImmPath path, GArray *ends)
{
  g_autoptr (GArray) sides = imm_paths_new ();
  const ImmExpr *list = expr->operands[0];

  if (expr->kind == IMM_EXPR_CHOICE)
    split (self, expr->operands[0], NULL, path, sides);
  else
    evaluate (self, expr->operands[1], path, sides);
  for (guint i = 0; i < sides->len; i++) {
    ImmPath side = g_array_index (sides, ImmPath, i);

    if (expr->kind == IMM_EXPR_CHOICE)
      evaluate (self, expr->operands[side.value ? 1 : 2], side, ends);
    else if (!side.known)
      finish (self, side, ends);
    else if (side.value >= 0 && side.value < list->n_operands)
      evaluate (self, list->operands[side.value], side, ends);
  }
}

/* Goes into an expression only as far as a phase, a random choice or an effect may lie in it. */
static void
evaluate (ImmWalk *self, const ImmExpr *expr, ImmPath path, GArray *ends)
{
  gboolean is_phase = expr->type == self->model->atomic.phases;
  ImmEffects telling = IMM_EFFECT_CHANGES_STATE | IMM_EFFECT_SENDS;

  path.known = imm_path_knows (&path, expr, &path.value);
  if (is_choice_by_chance (expr) && expr->op == IMM_OP_WEIGHTED) {
    evaluate_weighted (self, expr->operands[0], path, ends);
  } else if (is_choice_by_chance (expr)) {
    split (self, expr, NULL, path, ends);
  } else if (expr->kind == IMM_EXPR_CALL && (is_phase || (expr->function->effects & telling))) {
    evaluate_call (self, expr, path, ends);
  } else if (is_phase &&
             (expr->kind == IMM_EXPR_CHOICE ||
              (expr->kind == IMM_EXPR_ITEM && expr->operands[0]->kind == IMM_EXPR_LIST))) {
    evaluate_selection (self, expr, path, ends);
  } else if (expr->type == &imm_type_bool) {
    ImmCondition condition = imm_walk_test (self, &path, expr);

    path.known = condition.decided;
    path.value = condition.truth;
    finish (self, path, ends);
  } else {
    finish (self, path, ends);
  }
}

static const char *
spell_duration (ImmWalk *self, const ImmPath *path, const ImmExpr *expr)
{
  const char *text = imm_walk_spell (self, path, expr);

  return isinf (imm_expr_get_literal (expr)) || g_str_equal (text, "inf") ? IMM_PHASE_FOREVER
                                                                          : text;
}

/* A phase that cannot be worked out may be any. */
static void
enter_phase (ImmWalk *self, const ImmStmt *stmt, ImmPath path, GArray *ends)
{
  const ImmType *phases = self->model->atomic.phases;

  path.decision = stmt;
  if (stmt->kind == IMM_STMT_HOLD)
    path.duration = spell_duration (self, &path, stmt->limit);
  if (path.known) {
    path.phase = (int) path.value;
    finish (self, path, ends);
    return;
  }
  for (guint i = 0; i < MIN (phases->n_members, MAX_PATHS + 1) && take_step (self); i++) {
    ImmCondition is_this = { 0 };

    is_this.text[TRUE] = imm_walk_print (self, "%s = %s", imm_walk_spell (self, &path, stmt->value),
                                         phases->members[i]);
    path.phase = (int) i;
    finish (self, imm_walk_assume (self, path, &is_this, TRUE), ends);
  }
}

static const ImmExpr *
get_root (const ImmExpr *place)
{
  while (place->kind == IMM_EXPR_FIELD || place->kind == IMM_EXPR_ITEM ||
         place->kind == IMM_EXPR_ENTRY)
    place = place->operands[0];
  return place;
}

static gboolean
changes_variable (const ImmExpr *expr)
{
  if (expr->kind == IMM_EXPR_OPERATION && imm_op_has (expr->op, IMM_MUTATES) &&
      get_root (expr->operands[0])->kind == IMM_EXPR_VARIABLE)
    return TRUE;
  for (guint i = 0; i < expr->n_operands; i++)
    if (changes_variable (expr->operands[i]))
      return TRUE;
  return FALSE;
}

/* Remembering every constant would keep paths apart that differ in nothing that is drawn. */
static void
remember (ImmWalk *self, const ImmStmt *stmt, ImmPath *path)
{
  const ImmExpr *target = stmt->target;
  gboolean is_local = target->kind == IMM_EXPR_LOCAL;
  const ImmBinding **bindings = is_local ? &path->locals : &path->variables;
  gboolean known = path->known && (target->type == self->model->atomic.phases ||
                                   is_choice_by_chance (stmt->value) ||
                                   (is_local && stmt->value->kind != IMM_EXPR_CONSTANT));

  if (known || imm_binding_find (*bindings, target->index) != NULL)
    *bindings =
        new_binding (self, (ImmBinding){ target->index, known, path->value, NULL, *bindings });
  if (!is_local && is_choice_by_chance (stmt->value)) {
    path->draw = stmt->value;
    path->drawn_variable = target->index;
  }
}

static void
note_output (ImmWalk *self, const ImmStmt *stmt, ImmPath *path)
{
  const char *member =
      stmt->limit != NULL
          ? imm_walk_print (self, "[%s]", imm_walk_spell (self, path, stmt->limit->operands[0]))
          : "";

  path->outputs = imm_walk_print (
      self, "%s%s%s%s!%s", path->outputs ? path->outputs : "",
      path->outputs ? IMM_PHASE_LABEL_GAP : "", self->model->outputs[stmt->index].name, member,
      stmt->value != NULL ? imm_walk_spell (self, path, stmt->value) : "");
}

/* The path holds the statement's value. */
static void
complete_statement (ImmWalk *self, const ImmStmt *stmt, ImmPath path, GArray *ends)
{
  const ImmExpr *target = stmt->kind == IMM_STMT_ASSIGN ? stmt->target : NULL;

  if (path.change == NULL && ((stmt->value != NULL && changes_variable (stmt->value)) ||
                              (target != NULL && get_root (target)->kind == IMM_EXPR_VARIABLE)))
    path.change = stmt;

  if (stmt->kind == IMM_STMT_HOLD || (target != NULL && target->kind == IMM_EXPR_PHASE)) {
    enter_phase (self, stmt, path, ends);
    return;
  }
  if (stmt->kind == IMM_STMT_SEND) {
    note_output (self, stmt, &path);
  } else if (stmt->kind == IMM_STMT_RETURN) {
    path.exit = IMM_PATH_RETURNED;
  } else if (stmt->kind == IMM_STMT_BREAK || stmt->kind == IMM_STMT_CONTINUE) {
    path.exit = IMM_PATH_LEFT_LOOP;
  } else if (target != NULL && target->kind == IMM_EXPR_SIGMA) {
    path.duration = spell_duration (self, &path, stmt->value);
    path.decision = path.decision != NULL ? path.decision : stmt;
  } else if (target != NULL &&
             (target->kind == IMM_EXPR_LOCAL || target->kind == IMM_EXPR_VARIABLE)) {
    remember (self, stmt, &path);
  }
  finish (self, path, ends);
}

/* The actions `earlier`, and then the statement. Of a long one with a body, only its head. */
static const char *
add_action (ImmWalk *self, const char *earlier, const ImmPath *path, const ImmStmt *stmt)
{
  const char *text = imm_walk_spell (self, path, &(ImmExpr){ .span = stmt->span });
  const char *brace = strchr (text, '{');

  if (earlier != NULL && strlen (earlier) > MAX_ACTIONS_LENGTH)
    return g_str_has_suffix (earlier, "; …") ? earlier : imm_walk_print (self, "%s; …", earlier);
  if (stmt->body.length > 0 && brace != NULL && strlen (text) > MAX_COMPOUND_LENGTH)
    text = imm_walk_print (self, "%.*s{…}", (int) (brace - text), text);
  return earlier != NULL ? imm_walk_print (self, "%s; %s", earlier, text) : text;
}

static gboolean
is_public (ImmWalk *self, const ImmExpr *place)
{
  const ImmExpr *root = get_root (place);

  return root->kind == IMM_EXPR_VARIABLE && root->index < (int) self->model->n_public_variables;
}

/* A call stands for the actions in its function, except that `inherited()` would say nothing. */
static gboolean
is_action (ImmWalk *self, const ImmStmt *stmt, gboolean callee_acts)
{
  const ImmExpr *value = stmt->value;

  if (stmt->kind == IMM_STMT_ASSIGN)
    return is_public (self, stmt->target) || callee_acts || changes_variable (value);
  if (stmt->kind != IMM_STMT_EVALUATE)
    return FALSE;
  if (value->kind == IMM_EXPR_CALL)
    return callee_acts &&
           !g_str_has_prefix (stmt->span.source->text + stmt->span.start, "inherited(");
  return self->function != self->model->atomic.output &&
         (!changes_variable (value) || is_public (self, value->operands[0]));
}

static void
walk_simple (ImmWalk *self, const ImmStmt *stmt, ImmPath path, GArray *ends)
{
  g_autoptr (GArray) values = imm_paths_new ();

  if (stmt->value != NULL)
    evaluate (self, stmt->value, path, values);
  else
    g_array_append_val (values, path);
  for (guint i = 0; i < values->len; i++) {
    ImmPath end = g_array_index (values, ImmPath, i);

    if (stmt->span.source != NULL && is_action (self, stmt, end.actions != path.actions))
      end.actions = add_action (self, path.actions, &path, stmt);
    complete_statement (self, stmt, end, ends);
  }
}

static gboolean
come_to_the_same (const ImmPath *a, const ImmPath *b)
{
  return a->phase == b->phase && a->decision == b->decision && a->duration == b->duration &&
         a->outputs == b->outputs && a->exit == b->exit && a->locals == b->locals &&
         a->variables == b->variables && a->branch == b->branch &&
         (a->exit != IMM_PATH_RETURNED || (a->known == b->known && a->value == b->value));
}

/* Adds the paths that came of `start` by the statement, as one if they differ in nothing but what
 * they do to variables. The statement as a whole is an action then. */
static void
join (ImmWalk *self, const ImmStmt *stmt, const ImmPath *start, const GArray *sides, GArray *ends)
{
  const ImmPath *paths = (const ImmPath *) (gconstpointer) sides->data;
  gboolean same = sides->len > 1;
  ImmPath joined;

  for (guint i = 1; i < sides->len; i++)
    same = same && come_to_the_same (&paths[0], &paths[i]);
  if (!same) {
    for (guint i = 0; i < sides->len; i++)
      finish (self, paths[i], ends);
    return;
  }
  joined = paths[0];
  joined.facts = start->facts;
  joined.trail = start->trail;
  joined.probability = start->probability;
  joined.odds = start->odds;
  for (guint i = 1; i < sides->len && joined.change == NULL; i++)
    joined.change = paths[i].change;
  for (guint i = 1; i < sides->len; i++)
    if (paths[i].actions != paths[0].actions)
      joined.actions = add_action (self, start->actions, start, stmt);
  finish (self, joined, ends);
}

static void
walk_if (ImmWalk *self, const ImmStmt *stmt, ImmPath path, GArray *ends)
{
  g_autoptr (GArray) outcomes = imm_paths_new ();
  g_autoptr (GArray) sides = imm_paths_new ();

  split (self, stmt->value, stmt, path, outcomes);
  for (guint i = 0; i < outcomes->len; i++) {
    ImmPath side = g_array_index (outcomes, ImmPath, i);

    walk_block (self, side.value ? stmt->body : stmt->otherwise, side, sides);
  }
  join (self, stmt, &path, sides, ends);
}

static void
note_input_loop (ImmWalk *self, const ImmStmt *stmt, int input)
{
  for (guint i = 0; i < self->input_loops->len; i++)
    if (g_array_index (self->input_loops, ImmInputLoop, i).statement == stmt)
      return;
  g_array_append_vals (self->input_loops, &(ImmInputLoop){ stmt, input }, 1);
}

/* One round shows what a loop can do. One that picks a phase may also not run at all. */
static void
walk_loop (ImmWalk *self, const ImmStmt *stmt, ImmPath path, GArray *ends)
{
  g_autoptr (GArray) sides = imm_paths_new ();
  gboolean over_bag = stmt->kind == IMM_STMT_FOR_LIST && stmt->value->kind == IMM_EXPR_BAG;
  int input = stmt->kind == IMM_STMT_ON ? stmt->index : over_bag ? stmt->value->index : -1;
  gboolean was_optional = self->is_optional;
  gboolean decides = FALSE;

  if (input >= 0 && input != self->input) {
    finish (self, path, ends);
    return;
  }
  if (input >= 0 && stmt->local >= 0)
    path.input_value = self->function->locals[stmt->local].name;
  if (input >= 0 && stmt->target != NULL)
    path.input_member = self->function->locals[stmt->target->index].name;
  if (input >= 0 && stmt->body.length > 0)
    note_input_loop (self, stmt, input);
  self->is_optional |= input < 0;
  walk_block (self, stmt->body, path, sides);
  self->is_optional = was_optional;
  for (guint i = 0; i < sides->len; i++) {
    ImmPath *side = &g_array_index (sides, ImmPath, i);

    if (side->exit == IMM_PATH_LEFT_LOOP)
      side->exit = IMM_PATH_RUNNING;
    if (input < 0 && side->outputs != path.outputs)
      side->outputs = imm_walk_print (self, "%s…", side->outputs);
    if (input < 0 && side->actions != path.actions)
      side->actions = add_action (self, path.actions, &path, stmt);
    decides |= side->decision != path.decision || side->exit != path.exit;
  }
  if (input < 0 && decides)
    g_array_append_val (sides, path);
  join (self, stmt, &path, sides, ends);
}

/* internal () or external () in the confluent block */
static void
walk_other_block (ImmWalk *self, const ImmStmt *stmt, ImmPath path, GArray *ends)
{
  const ImmBinding *locals = path.locals;
  guint first = ends->len;

  path.locals = NULL;
  if (stmt->kind == IMM_STMT_RUN_INTERNAL)
    imm_walk_internal (self, path, ends);
  else
    imm_walk_function (self, self->model->atomic.external, path, ends);
  for (guint i = first; i < ends->len; i++)
    g_array_index (ends, ImmPath, i).locals = locals;
}

static void
walk_statement (ImmWalk *self, const ImmStmt *stmt, ImmPath path, GArray *ends)
{
  ImmTrail *trail;

  if (!take_step (self))
    return;
  trail = g_memdup2 (&(ImmTrail){ stmt, self->is_optional, path.trail }, sizeof *trail);
  g_ptr_array_add (self->memory, trail);
  path.trail = trail;
  switch (stmt->kind) {
  case IMM_STMT_IF:
    if (stmt->is_assertion)
      finish (self, path, ends);
    else
      walk_if (self, stmt, path, ends);
    break;
  case IMM_STMT_WHILE:
  case IMM_STMT_FOR_RANGE:
  case IMM_STMT_FOR_LIST:
  case IMM_STMT_ON:
    walk_loop (self, stmt, path, ends);
    break;
  case IMM_STMT_RUN_INTERNAL:
  case IMM_STMT_RUN_EXTERNAL:
    walk_other_block (self, stmt, path, ends);
    break;
  case IMM_STMT_SUBTRACT_ELAPSED:
    finish (self, path, ends);
    break;
  default:
    walk_simple (self, stmt, path, ends);
  }
}

static void
walk_block (ImmWalk *self, ImmBlock block, ImmPath path, GArray *ends)
{
  g_autoptr (GArray) paths = imm_paths_new ();

  g_array_append_val (paths, path);
  for (guint i = 0; i < block.length && paths->len > 0; i++) {
    g_autoptr (GArray) before = g_steal_pointer (&paths);

    paths = imm_paths_new ();
    for (guint k = 0; k < before->len; k++) {
      ImmPath next = g_array_index (before, ImmPath, k);

      if (next.exit == IMM_PATH_RUNNING)
        walk_statement (self, block.statements[i], next, paths);
      else
        finish (self, next, ends);
    }
  }
  for (guint k = 0; k < paths->len; k++)
    finish (self, g_array_index (paths, ImmPath, k), ends);
}

void
imm_walk_function (ImmWalk *self, const ImmFunction *function, ImmPath path, GArray *ends)
{
  const ImmFunction *caller = self->function;
  guint first = ends->len;

  path.known = FALSE;
  if (function == NULL || function == caller || self->depth == MAX_CALL_DEPTH) {
    self->gave_up |= self->depth == MAX_CALL_DEPTH;
    finish (self, path, ends);
    return;
  }
  self->function = function;
  self->depth++;
  walk_block (self, function->body, path, ends);
  self->depth--;
  self->function = caller;
  for (guint i = first; i < ends->len; i++)
    g_array_index (ends, ImmPath, i).exit = IMM_PATH_RUNNING;
}

void
imm_walk_internal (ImmWalk *self, ImmPath path, GArray *ends)
{
  if (self->model->atomic.internal == NULL) {
    path.phase = 0;
    path.duration = IMM_PHASE_FOREVER;
  }
  imm_walk_function (self, self->model->atomic.internal, path, ends);
}

void
imm_walk_assume_draw (ImmWalk *self, int variable, const ImmExpr *draw, ImmPath path, GArray *ends)
{
  guint first = ends->len;

  evaluate (self, draw, path, ends);
  for (guint i = first; i < ends->len; i++) {
    ImmPath *outcome = &g_array_index (ends, ImmPath, i);

    outcome->variables = new_binding (
        self, (ImmBinding){ variable, TRUE, outcome->value, NULL, outcome->variables });
  }
}
