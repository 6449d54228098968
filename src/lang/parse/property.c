/* Properties. As in study.c, each line is an IMM_NODE_CLAUSE whose children are the parts of its
 * grammar rule. */
#include "lang/parse/parser.h"

#include <glib/gi18n.h>

/* "offer" message { "," message } "every" period */
ImmNode *
parse_offer (Parser *self)
{
  ImmNode *node = begin_clause (self);
  ImmNode *messages = parse_commas (self, parser_begin (self, IMM_NODE_GROUP), parse_expression);

  if (!parser_accept (self, "every"))
    parser_fail_expecting (self, _ ("“every” and a period"));
  return PARSER_FINISH (self, node, messages, parse_expression (self));
}

/* "same" "as" call */
ImmNode *
parse_same_as (Parser *self)
{
  ImmNode *node = begin_clause (self);

  parser_expect (self, "as");
  return PARSER_FINISH (self, node, parse_model_call (self));
}

/* "any" "order" */
ImmNode *
parse_any_order (Parser *self)
{
  ImmNode *node = begin_clause (self);

  parser_expect (self, "order");
  return parser_finish (self, node, NULL, 0);
}

/* trigger "leads" "to" condition "within" time, named by its leads */
static ImmNode *
parse_leads_to (Parser *self, ImmNode *trigger)
{
  ImmNode *node = parser_begin_at (self, IMM_NODE_CLAUSE, trigger), *condition;

  parser_take_as_name (self, node);
  parser_expect (self, "to");
  condition = parse_expression (self);
  if (!parser_accept_below (self, "within"))
    parser_fail_expecting (self, _ ("“within” and a time"));
  return PARSER_FINISH (self, node, trigger, condition, parse_expression (self));
}

/* A condition may start with a name that is a keyword here, as in `any(p.busy)` or `offer.phase`.
 */
static gboolean
is_at_keyword (Parser *self)
{
  static const char *const after_names[] = { ".", "==", "!=", "<",   "<=", ">",     ">=",
                                             "+", "*",  "/",  "and", "or", "leads", NULL };
  const ImmToken *token = parser_peek (self), *second = parser_peek_second (self);

  if (token->kind != IMM_TOKEN_NAME || !imm_keyword_find (token->text, IMM_PLACE_PROPERTY))
    return FALSE;
  for (const char *const *word = after_names; *word; word++)
    if (token_is (second, *word))
      return FALSE;
  return !token_is (token, "any") || !token_is (second, "(");
}

static ImmNode *
parse_property_clause (Parser *self)
{
  guint start = self->position;

  if (!is_at_keyword (self)) {
    ImmNode *trigger = parse_expression (self);

    if (self->failed || parser_at (self, "leads"))
      return parse_leads_to (self, trigger);
    self->position = start;
  }
  return parse_by_keyword (self, IMM_PLACE_PROPERTY,
                           _ ("A property holds lines such as “offer press every 1”, “always "
                              "n < 3” and “phase == lit leads to phase == dark within 5”."));
}

ImmNode *
parse_property (Parser *self)
{
  return parse_study (self, IMM_NODE_PROPERTY, parse_property_clause);
}
