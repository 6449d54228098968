#include "formats/cdpp/rules.h"

#include <glib/gi18n.h>

/* Both keep the translation within what the language accepts. */
#define MAX_DEPTH 150
#define MAX_HEIGHT 900

typedef struct {
  CdppScanner scanner;
  guint depth;
} RuleParser;

static const CdppExpr *parse_level (RuleParser *self, guint level);

static CdppExpr *
new_expr (RuleParser *self, CdppExprKind kind, const CdppToken *token)
{
  CdppExpr *expr = IMM_ARENA_NEW (self->scanner.document->arena, CdppExpr, 1);

  *expr = (CdppExpr){ .kind = kind, .span = token->span, .name = token->text };
  return expr;
}

static void
add_operand (RuleParser *self, CdppExpr *expr, const CdppExpr *operand)
{
  if (expr->n_operands == G_N_ELEMENTS (expr->operands)) {
    cdpp_scanner_fail (&self->scanner, operand->span, _ ("No function takes this many arguments."));
    return;
  }
  expr->operands[expr->n_operands++] = operand;
  expr->sends |= operand->sends;
  expr->height = MAX (expr->height, operand->height + 1);
  if (expr->height > MAX_HEIGHT)
    cdpp_scanner_fail (&self->scanner, expr->span,
                       _ ("This chain is too long: the limit is %d links. Split it into parts."),
                       MAX_HEIGHT);
}

static const CdppExpr *
parse_nested (RuleParser *self, guint level)
{
  const CdppExpr *expr;

  if (++self->depth > MAX_DEPTH)
    cdpp_scanner_fail (&self->scanner, cdpp_scanner_peek (&self->scanner, 0)->span,
                       _ ("This is nested too deeply: the limit is %d levels."), MAX_DEPTH);
  expr = parse_level (self, level);
  self->depth--;
  return expr;
}

static const CdppToken *
take_name (RuleParser *self)
{
  if (cdpp_scanner_peek (&self->scanner, 0)->kind != CDPP_TOKEN_NAME)
    cdpp_scanner_fail_expecting (&self->scanner, _ ("a name"));
  return cdpp_scanner_take (&self->scanner);
}

/* call := name [ "(" argument { "," argument } ")" ] */
static const CdppExpr *
parse_call (RuleParser *self)
{
  CdppScanner *scanner = &self->scanner;
  CdppExpr *call = new_expr (self, CDPP_CALL, cdpp_scanner_take (scanner));
  gboolean starts_with_port;

  call->sends = g_str_equal (call->name, "send");
  starts_with_port = call->sends || g_str_equal (call->name, "portvalue");
  if (!cdpp_scanner_accept (scanner, "("))
    return call;
  do {
    if ((starts_with_port && call->n_operands == 0) || cdpp_scanner_accept (scanner, "~"))
      add_operand (self, call, new_expr (self, CDPP_PORT_NAME, take_name (self)));
    else
      add_operand (self, call, parse_nested (self, 0));
  } while (cdpp_scanner_accept (scanner, ","));
  cdpp_scanner_expect (scanner, ")");
  return call;
}

/* number := [ "-" | "+" ] digits | "?", which CD++ keeps in single precision */
static const CdppExpr *
parse_number (RuleParser *self, double sign)
{
  const CdppToken *token = cdpp_scanner_peek (&self->scanner, 0);
  CdppExpr *number = new_expr (self, CDPP_NUMBER, token);

  if (!cdpp_read_number (token->text, &number->number))
    cdpp_scanner_fail_expecting (&self->scanner, _ ("a value"));
  cdpp_scanner_take (&self->scanner);
  number->number = sign * (float) MIN (G_MAXFLOAT, number->number);
  return number;
}

enum {
  LEVEL_LOGIC,
  LEVEL_NOT,
  LEVEL_COMPARISON,
  LEVEL_SUM,
  LEVEL_PRODUCT,
  LEVEL_PRIMARY
};

/* primary := cell [ "~" port ] | "(" expression ")" | "$" name | call | number */
static const CdppExpr *
parse_primary (RuleParser *self)
{
  CdppScanner *scanner = &self->scanner;
  const CdppToken *token = cdpp_scanner_peek (scanner, 0);
  const CdppExpr *inner;
  CdppExpr *expr;

  if (cdpp_scanner_at_place (scanner)) {
    expr = new_expr (self, CDPP_CELL, token);
    expr->place = cdpp_scanner_read_place (scanner, 0);
    expr->span = expr->place.span;
    expr->name = cdpp_scanner_accept (scanner, "~") ? take_name (self)->text : NULL;
    return expr;
  }
  if (cdpp_scanner_accept (scanner, "(")) {
    inner = parse_nested (self, LEVEL_LOGIC);
    cdpp_scanner_expect (scanner, ")");
    return inner;
  }
  if (cdpp_scanner_accept (scanner, "$"))
    return new_expr (self, CDPP_VARIABLE, take_name (self));
  if (token->kind == CDPP_TOKEN_NAME)
    return parse_call (self);
  if (!cdpp_scanner_accept (scanner, "-")) {
    cdpp_scanner_accept (scanner, "+");
    return parse_number (self, 1);
  }
  if (cdpp_scanner_peek (scanner, 0)->kind == CDPP_TOKEN_NUMBER)
    return parse_number (self, -1);
  expr = new_expr (self, CDPP_CALL, token);
  add_operand (self, expr, parse_nested (self, LEVEL_PRIMARY));
  return expr;
}

/* All of and, or, xor, imp and eqv bind alike, from left to right. */
static const CdppExpr *
parse_level (RuleParser *self, guint level)
{
  static const char *const operators[][7] = {
    [LEVEL_LOGIC] = { "and", "or", "xor", "imp", "eqv" },
    [LEVEL_COMPARISON] = { "=", "!=", "<", ">", "<=", ">=" },
    [LEVEL_SUM] = { "+", "-" },
    [LEVEL_PRODUCT] = { "*", "/" },
  };
  CdppScanner *scanner = &self->scanner;
  const CdppExpr *left;

  if (level == LEVEL_PRIMARY)
    return parse_primary (self);
  if (level == LEVEL_NOT && cdpp_scanner_at (scanner, "not")) {
    CdppExpr *negation = new_expr (self, CDPP_CALL, cdpp_scanner_take (scanner));

    add_operand (self, negation, parse_nested (self, LEVEL_NOT));
    return negation;
  }
  left = parse_level (self, level + 1);
  while (g_strv_contains (operators[level], cdpp_scanner_peek (scanner, 0)->text)) {
    CdppExpr *operation = new_expr (self, CDPP_CALL, cdpp_scanner_take (scanner));

    add_operand (self, operation, left);
    add_operand (self, operation, parse_level (self, level + 1));
    left = operation;
  }
  return left;
}

/* operand := "{" expression "}" | primary */
static const CdppExpr *
parse_operand (RuleParser *self)
{
  const CdppExpr *expr;

  if (!cdpp_scanner_accept (&self->scanner, "{"))
    return parse_primary (self);
  expr = parse_level (self, LEVEL_LOGIC);
  cdpp_scanner_expect (&self->scanner, "}");
  return expr;
}

static gboolean
at_assignments (const CdppScanner *scanner, const char *mark)
{
  const char *first = cdpp_scanner_peek (scanner, 1)->text;

  return cdpp_scanner_at (scanner, "{") &&
         (g_str_equal (first, "}") ||
          (g_str_equal (first, mark) && g_str_equal (cdpp_scanner_peek (scanner, 3)->text, ":=")));
}

/* assignments := "{" { mark name ":=" expression ";" } "}" */
static const CdppAssignment *
parse_assignments (RuleParser *self, const char *mark, guint *count)
{
  g_autoptr (GArray) assignments = g_array_new (FALSE, FALSE, sizeof (CdppAssignment));
  CdppScanner *scanner = &self->scanner;

  cdpp_scanner_take (scanner);
  while (cdpp_scanner_accept (scanner, mark)) {
    const CdppToken *name = take_name (self);
    CdppAssignment assignment = { { name->text, name->span }, NULL };

    cdpp_scanner_expect (scanner, ":=");
    assignment.value = parse_level (self, LEVEL_LOGIC);
    g_array_append_val (assignments, assignment);
    if (!cdpp_scanner_at (scanner, "}"))
      cdpp_scanner_expect (scanner, ";");
  }
  cdpp_scanner_expect (scanner, "}");
  *count = assignments->len;
  return imm_arena_copy_array (scanner->document->arena, assignments);
}

/* rule := ( outputs | operand ) [ assignments ] operand "{" condition "}" */
static CdppRule
parse_rule (RuleParser *self)
{
  CdppScanner *scanner = &self->scanner;
  CdppRule rule = { .n_outputs = 1 };

  if (at_assignments (scanner, "~")) {
    rule.outputs = parse_assignments (self, "~", &rule.n_outputs);
  } else {
    CdppAssignment result = { .value = parse_operand (self) };

    rule.outputs = imm_arena_copy (scanner->document->arena, &result, sizeof result);
  }
  if (at_assignments (scanner, "$"))
    rule.assignments = parse_assignments (self, "$", &rule.n_assignments);
  rule.delay = parse_operand (self);
  if (!cdpp_scanner_at (scanner, "{"))
    cdpp_scanner_fail_expecting (scanner, _ ("a condition in braces"));
  rule.condition = parse_operand (self);
  return rule;
}

GArray *
cdpp_parse_rules (CdppDocument *document, const CdppKey *key)
{
  GArray *rules = g_array_new (FALSE, FALSE, sizeof (CdppRule));
  RuleParser self = { 0 };

  cdpp_scanner_init (&self.scanner, document, (const CdppWord *) key->words->data, key->words->len);
  while (!cdpp_scanner_at_end (&self.scanner)) {
    CdppRule rule = parse_rule (&self);

    if (!self.scanner.failed)
      g_array_append_val (rules, rule);
  }
  cdpp_scanner_clear (&self.scanner);
  return rules;
}
