/* The members of cell spaces. */
#include "lang/parse/parser.h"

#include <glib/gi18n.h>

/* size := "size" expression { "," expression } */
ImmNode *
parse_size (Parser *self)
{
  return parse_commas (self, parser_begin_keyword (self, IMM_NODE_SIZE), parse_expression);
}

/* neighbors := "neighbors" ( name [ "radius" expression ] | place { "," place } ) */
ImmNode *
parse_neighbors (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_NEIGHBORS), *radius;

  if (parser_at (self, "("))
    return PARSER_FINISH (self, node, NULL,
                          parse_commas (self, parser_begin (self, IMM_NODE_GROUP), parse_place));
  parser_expect_name (self, node, IMM_TOKEN_NAME,
                      _ ("moore, von_neumann, hex, or offsets such as (-1, 0)"));
  radius = parser_accept (self, "radius") ? parse_expression (self) : NULL;
  return PARSER_FINISH (self, node, radius, parse_empty_group (self));
}

static ImmNode *
parse_border_kind (Parser *self)
{
  ImmNode *node = parser_begin (self, IMM_NODE_NAME);

  parser_expect_name (self, node, IMM_TOKEN_NAME, _ ("wrap, fixed, mirror, reflect or a block"));
  return parser_finish (self, node, NULL, 0);
}

/* border := "border" ( name { "," name } | statements ) */
ImmNode *
parse_border (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_BORDER), *statements;

  if (!parser_at (self, "{"))
    return PARSER_FINISH (
        self, node, NULL,
        parse_commas (self, parser_begin (self, IMM_NODE_GROUP), parse_border_kind));
  statements = parse_statements (self);
  return PARSER_FINISH (self, node, statements, parse_empty_group (self));
}

/* cell_size := "cell_size" expression */
ImmNode *
parse_cell_size (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_CELL_SIZE);

  return PARSER_FINISH (self, node, parse_expression (self));
}

/* rule := "rule" [ name ] statements */
ImmNode *
parse_rule (Parser *self)
{
  ImmNode *node = parser_begin (self, IMM_NODE_BLOCK), *label;

  parser_take_as_name (self, node);
  label = parser_peek (self)->kind == IMM_TOKEN_NAME ? parse_name (self) : NULL;
  return PARSER_FINISH (self, node, parse_statements (self), label);
}

/* timing := "step" expression | "delay" expression [ "transport" ] */
ImmNode *
parse_timing (Parser *self)
{
  ImmNode *node =
      parser_begin_keyword (self, parser_at (self, "step") ? IMM_NODE_STEP : IMM_NODE_DELAY);
  ImmNode *duration = parse_expression (self);

  if (node->kind == IMM_NODE_DELAY && parser_accept (self, "transport"))
    node->flags = IMM_FLAG_TRANSPORT;
  return PARSER_FINISH (self, node, duration);
}

/* flow := "flow" name ":" type [ "lasting" ] */
ImmNode *
parse_flow (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_FLOW), *type;

  parser_expect_name (self, node, IMM_TOKEN_NAME, _ ("a name"));
  parser_expect (self, ":");
  type = parse_type (self);
  if (parser_accept (self, "lasting"))
    node->flags = IMM_FLAG_LASTING;
  return PARSER_FINISH (self, node, type, NULL, NULL);
}

/* zone := "zone" expression statements */
ImmNode *
parse_zone (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_ZONE);
  ImmNode *condition = parse_expression (self);

  return PARSER_FINISH (self, node, condition, parse_statements (self));
}

static ImmNode *
begin_about_variable (Parser *self, ImmNodeKind kind)
{
  ImmNode *node = parser_begin_keyword (self, kind);

  parser_expect_name (self, node, IMM_TOKEN_NAME, _ ("the name of a variable"));
  return node;
}

/* paint := "paint" name ( "=" expression "at" place text { "," text } | "at" place rows ) */
ImmNode *
parse_paint (Parser *self)
{
  ImmNode *node = begin_about_variable (self, IMM_NODE_PAINT);
  ImmNode *value = parser_accept_operator (self, "=") ? parse_expression (self) : NULL;
  ImmNode *place;

  parser_expect (self, "at");
  place = parse_place (self);
  if (parser_peek (self)->kind == IMM_TOKEN_NEWLINE &&
      parser_peek_second (self)->kind == IMM_TOKEN_TEXT)
    parser_take (self);
  return PARSER_FINISH (self, node, value, place,
                        value ? parse_commas (self, parser_begin (self, IMM_NODE_GROUP), parse_text)
                              : parse_expression (self));
}

/* load := "load" name "from" text */
ImmNode *
parse_load (Parser *self)
{
  ImmNode *node = begin_about_variable (self, IMM_NODE_LOAD);

  parser_expect (self, "from");
  return PARSER_FINISH (self, node, parse_text (self));
}

/* mask := "mask" name */
ImmNode *
parse_mask (Parser *self)
{
  return parser_finish (self, begin_about_variable (self, IMM_NODE_MASK), NULL, 0);
}

/* view := "view" name "(" arguments ")" */
ImmNode *
parse_view (Parser *self)
{
  ImmNode *node = begin_about_variable (self, IMM_NODE_VIEW);

  return PARSER_FINISH (self, node, parse_bracketed (self, "(", parse_argument));
}

ImmNode *
parse_space_member (Parser *self)
{
  return parse_by_keyword (self, IMM_PLACE_SPACE,
                           _ ("A space holds size, neighbors, border, step or delay, var, state, "
                              "flow, ports, and the blocks init and rule."));
}
