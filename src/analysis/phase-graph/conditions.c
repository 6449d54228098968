#include "analysis/phase-graph/conditions.h"

#include <math.h>
#include <string.h>

#include "lang/builtins.h"

const ImmBinding *
imm_binding_find (const ImmBinding *bindings, int index)
{
  while (bindings != NULL && bindings->index != index)
    bindings = bindings->earlier;
  return bindings;
}

static gboolean
is_operation (const ImmExpr *expr, ImmOp op)
{
  return expr->kind == IMM_EXPR_OPERATION && expr->op == op;
}

gboolean
imm_path_knows (const ImmPath *self, const ImmExpr *expr, gint64 *value)
{
  const ImmBinding *binding = NULL;

  if (expr->kind == IMM_EXPR_PHASE ||
      (expr->kind == IMM_EXPR_CONSTANT && expr->type != &imm_type_real)) {
    *value = expr->kind == IMM_EXPR_PHASE ? self->phase : expr->constant.integer;
    return TRUE;
  }
  if (expr->kind == IMM_EXPR_LOCAL)
    binding = imm_binding_find (self->locals, expr->index);
  else if (expr->kind == IMM_EXPR_VARIABLE)
    binding = imm_binding_find (self->variables, expr->index);
  if (binding == NULL || !binding->known)
    return FALSE;
  *value = binding->value;
  return TRUE;
}

double
imm_expr_get_literal (const ImmExpr *expr)
{
  if (expr->kind == IMM_EXPR_CONSTANT && imm_type_is_number (expr->type))
    return expr->type == &imm_type_real ? expr->constant.real : (double) expr->constant.integer;
  if (is_operation (expr, IMM_OP_TO_REAL))
    return imm_expr_get_literal (expr->operands[0]);
  if (is_operation (expr, IMM_OP_DIVIDE))
    return imm_expr_get_literal (expr->operands[0]) / imm_expr_get_literal (expr->operands[1]);
  return NAN;
}

double
imm_expr_get_share (const ImmExpr *weights, gint64 outcome)
{
  double total = 0;

  if (weights->kind != IMM_EXPR_LIST || outcome < 0 || outcome >= weights->n_operands)
    return NAN;
  for (guint i = 0; i < weights->n_operands; i++)
    total += imm_expr_get_literal (weights->operands[i]);
  return imm_expr_get_literal (weights->operands[outcome]) / total;
}

static void
append_source (GString *out, const ImmSource *source, guint32 start, guint32 end)
{
  for (guint32 i = start; i < end; i++) {
    if (!g_ascii_isspace (source->text[i]))
      g_string_append_c (out, source->text[i]);
    else if (out->len > 0 && out->str[out->len - 1] != ' ')
      g_string_append_c (out, ' ');
  }
}

/* Copies the source from *done up to each argument within `whole`, and the argument's text. */
static void
put_in_arguments (GString *out, const ImmPath *path, const ImmExpr *expr, ImmSpan whole,
                  guint32 *done)
{
  const ImmBinding *binding =
      expr->kind == IMM_EXPR_LOCAL ? imm_binding_find (path->locals, expr->index) : NULL;

  if (expr->span.source != whole.source || expr->span.start < *done || expr->span.end > whole.end)
    return;
  if (binding != NULL && binding->text != NULL) {
    gboolean bare = imm_span_equal (expr->span, whole) || strchr (binding->text, ' ') == NULL;

    append_source (out, whole.source, *done, expr->span.start);
    g_string_append_printf (out, bare ? "%s" : "(%s)", binding->text);
    *done = expr->span.end;
  }
  for (guint i = 0; i < expr->n_operands; i++)
    put_in_arguments (out, path, expr->operands[i], whole, done);
}

const char *
imm_walk_spell (ImmWalk *self, const ImmPath *path, const ImmExpr *expr)
{
  g_autoptr (GString) out = g_string_new (NULL);
  guint32 done = expr->span.start;

  if (expr->span.source == NULL)
    return "…";
  put_in_arguments (out, path, expr, expr->span, &done);
  append_source (out, expr->span.source, done, expr->span.end);
  return g_string_chunk_insert_const (self->strings, out->str);
}

static ImmCondition
decide (gboolean truth)
{
  return (ImmCondition){ .decided = TRUE, .truth = truth };
}

static ImmCondition
negate (ImmCondition condition)
{
  const char *holds = condition.text[TRUE];

  condition.truth = !condition.truth;
  condition.names_phase = FALSE;
  condition.text[TRUE] = condition.text[FALSE];
  condition.text[FALSE] = holds;
  condition.equal_when = !condition.equal_when;
  condition.chance = 1 - condition.chance;
  return condition;
}

static gboolean
is_comparison (const ImmExpr *expr)
{
  return expr->kind == IMM_EXPR_OPERATION && imm_op_is_comparison (expr->op);
}

/* The port whose bag is measured by the left side of a comparison, or -1. */
static int
get_counted_input (const ImmExpr *expr)
{
  const ImmExpr *left = is_comparison (expr) ? expr->operands[0] : NULL;

  if (left != NULL && is_operation (left, IMM_OP_LENGTH) && left->operands[0]->kind == IMM_EXPR_BAG)
    return left->operands[0]->index;
  return left != NULL && left->kind == IMM_EXPR_BAG_SIZE ? left->index : -1;
}

static ImmCondition
word_comparison (ImmWalk *self, const ImmPath *path, const ImmExpr *expr)
{
  const char *left = imm_walk_spell (self, path, expr->operands[0]);
  const char *right = imm_walk_spell (self, path, expr->operands[1]);
  ImmCondition open = { .equal_when = expr->op == IMM_OP_EQUAL };

  open.text[TRUE] = imm_walk_print (self, imm_op_get (expr->op)->math, left, right);
  open.text[FALSE] =
      imm_walk_print (self, imm_op_get (imm_op_get_opposite (expr->op))->math, left, right);
  if ((expr->op == IMM_OP_EQUAL || expr->op == IMM_OP_NOT_EQUAL) &&
      expr->operands[1]->kind == IMM_EXPR_CONSTANT)
    open.subject = left;
  return open;
}

static ImmCondition
test_comparison (ImmWalk *self, const ImmPath *path, const ImmExpr *expr)
{
  const ImmExpr *left = expr->operands[0];
  int counted = get_counted_input (expr);
  ImmCondition result;
  gint64 a;
  gint64 b;

  if (!imm_path_knows (path, expr->operands[1], &b))
    return word_comparison (self, path, expr);
  if (imm_path_knows (path, left, &a)) {
    result = decide (imm_op_holds (expr->op, a, b));
    result.names_phase =
        result.truth && expr->op == IMM_OP_EQUAL && left->type == self->model->atomic.phases;
    return result;
  }
  if (counted >= 0 && counted != self->input)
    return decide (imm_op_holds (expr->op, 0, b));
  if (counted >= 0 && b <= 1 && imm_op_holds (expr->op, 1, b) == imm_op_holds (expr->op, 2, b))
    return decide (imm_op_holds (expr->op, 1, b));

  result = word_comparison (self, path, expr);
  if (expr->op == IMM_OP_EQUAL && is_operation (left, IMM_OP_WEIGHTED)) {
    result.chance = imm_expr_get_share (left->operands[0], b);
    result.by_chance = !isnan (result.chance);
  }
  return result;
}

static const char *
spell_operand (ImmWalk *self, const ImmExpr *expr, const ImmPath *path,
               const ImmCondition *condition, gboolean outcome)
{
  if (condition->by_chance)
    return imm_walk_print (self, outcome ? "%s" : "not %s", imm_walk_spell (self, path, expr));
  return imm_walk_print (self, condition->compound ? "(%s)" : "%s", condition->text[outcome]);
}

static ImmCondition
test_connective (ImmWalk *self, const ImmPath *path, const ImmExpr *expr)
{
  gboolean absorbing = expr->kind == IMM_EXPR_OR;
  ImmCondition sides[2];
  ImmCondition open = { .compound = TRUE };
  int counted[2] = { get_counted_input (expr->operands[0]), get_counted_input (expr->operands[1]) };

  sides[0] = imm_walk_test (self, path, expr->operands[0]);
  if (sides[0].decided && sides[0].truth == absorbing)
    return sides[0];
  /* Other ports count as empty, except where the code asks for two at once. */
  if (!absorbing && counted[0] == self->input && counted[1] >= 0 && counted[1] != self->input)
    sides[1] = word_comparison (self, path, expr->operands[1]);
  else
    sides[1] = imm_walk_test (self, path, expr->operands[1]);

  open.names_phase = sides[0].names_phase || sides[1].names_phase;
  if (sides[0].decided || sides[1].decided) {
    ImmCondition left_over = sides[sides[0].decided || sides[1].truth == absorbing];

    left_over.names_phase = open.names_phase;
    return left_over;
  }
  for (int outcome = 0; outcome < 2; outcome++)
    open.text[outcome] = imm_walk_print (
        self, "%s %s %s", spell_operand (self, expr->operands[0], path, &sides[0], outcome),
        outcome == absorbing ? "or" : "and",
        spell_operand (self, expr->operands[1], path, &sides[1], outcome));
  return open;
}

static ImmCondition
test_afresh (ImmWalk *self, const ImmPath *path, const ImmExpr *expr)
{
  const char *text;
  gint64 value;

  if (imm_path_knows (path, expr, &value))
    return decide (value != 0);
  if (expr->kind == IMM_EXPR_AND || expr->kind == IMM_EXPR_OR)
    return test_connective (self, path, expr);
  if (is_comparison (expr))
    return test_comparison (self, path, expr);
  if (is_operation (expr, IMM_OP_NOT))
    return negate (imm_walk_test (self, path, expr->operands[0]));
  if (is_operation (expr, IMM_OP_BERNOULLI)) {
    text = imm_walk_spell (self, path, expr->operands[0]);
    if (strchr (text, ' ') != NULL)
      text = imm_walk_print (self, "(%s)", text);
    return (ImmCondition){ .text = { imm_walk_print (self, "(1 − %s)", text), text },
                           .by_chance = TRUE,
                           .chance = imm_expr_get_literal (expr->operands[0]) };
  }
  text = imm_walk_spell (self, path, expr);
  return (ImmCondition){ .text = { imm_walk_print (self, "not %s", text), text } };
}

ImmCondition
imm_walk_test (ImmWalk *self, const ImmPath *path, const ImmExpr *expr)
{
  ImmCondition condition = test_afresh (self, path, expr);

  if (condition.decided || condition.by_chance || path->change != NULL)
    return condition;
  /* The output function has often asked the same already. Texts are interned. */
  for (const ImmFact *fact = path->facts; fact != NULL; fact = fact->earlier)
    if (fact->text == condition.text[TRUE] || fact->text == condition.text[FALSE]) {
      condition.decided = TRUE;
      condition.truth = fact->text == condition.text[TRUE];
    } else if (fact->equal != NULL && fact->equal == condition.subject) {
      condition.decided = TRUE;
      condition.truth = !condition.equal_when;
    }
  return condition;
}

ImmPath
imm_walk_assume (ImmWalk *self, ImmPath path, const ImmCondition *condition, gboolean outcome)
{
  ImmFact *fact;

  if (condition->by_chance) {
    if (!isnan (condition->chance))
      path.probability *= outcome ? condition->chance : 1 - condition->chance;
    else if (path.odds == NULL)
      path.odds = condition->text[outcome];
    else
      path.odds = imm_walk_print (self, "%s·%s", path.odds, condition->text[outcome]);
    return path;
  }

  fact = g_new0 (ImmFact, 1);
  g_ptr_array_add (self->memory, fact);
  fact->text = condition->text[outcome];
  fact->equal = outcome == condition->equal_when ? condition->subject : NULL;
  if (outcome != condition->equal_when)
    fact->unequal = condition->subject;
  else
    while (condition->subject != NULL && path.facts != NULL &&
           path.facts->unequal == condition->subject)
      path.facts = path.facts->earlier;
  fact->earlier = path.facts;
  path.facts = fact;
  return path;
}

const char *
imm_walk_spell_guard (ImmWalk *self, const ImmPath *path)
{
  g_autoptr (GString) out = g_string_new (NULL);

  if (path->facts == NULL)
    return NULL;
  for (const ImmFact *fact = path->facts; fact != NULL; fact = fact->earlier) {
    gboolean enclose = path->facts->earlier != NULL && strstr (fact->text, " or ") != NULL;

    g_string_prepend (out, imm_walk_print (self, enclose ? "(%s)%s" : "%s%s", fact->text,
                                           out->len > 0 ? " and " : ""));
  }
  return g_string_chunk_insert_const (self->strings, out->str);
}
