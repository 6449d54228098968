/* The members of coupled models. */
#include "lang/parse/parser.h"

#include <glib/gi18n.h>

/* index := "[" ( name "in" range | expression ) "]" */
static ImmNode *
parse_component_index (Parser *self)
{
  const ImmToken *opening = parser_peek (self);
  ImmNode *index;

  parser_open_bracket (self, "[");
  if (token_is (parser_peek_second (self), "in")) {
    index = parser_begin (self, IMM_NODE_INDEXER);
    parser_expect_name (self, index, IMM_TOKEN_NAME, _ ("a name"));
    parser_take (self);
    PARSER_FINISH (self, index, parse_expression (self));
  } else {
    index = parse_expression (self);
  }
  parser_close_bracket (self, opening);
  return index;
}

/* alternative := name ":" call */
static ImmNode *
parse_alternative (Parser *self)
{
  ImmNode *node = parser_begin (self, IMM_NODE_ALTERNATIVE);

  parser_expect_name (self, node, IMM_TOKEN_NAME, _ ("a label, as in “fast: Processor(2)”"));
  parser_expect (self, ":");
  return PARSER_FINISH (self, node, parse_model_call (self));
}

/* "empty" | "choose" [ "alike" ] "{" alternatives "}" | call */
static ImmNode *
parse_component_model (Parser *self)
{
  const ImmToken *second = parser_peek_second (self);
  ImmNode *node;

  if (token_is (second, "(") || token_is (second, "<"))
    return parse_model_call (self);
  if (parser_at (self, "empty"))
    return parser_finish (self, parser_begin_keyword (self, IMM_NODE_EMPTY), NULL, 0);
  if (!parser_at (self, "choose"))
    return parse_model_call (self);
  node = parser_begin_keyword (self, IMM_NODE_CHOOSE);
  if (parser_accept (self, "alike"))
    node->flags = IMM_FLAG_ALIKE;
  return PARSER_FINISH (self, node, parse_braces (self, parse_alternative, TRUE));
}

/* [ keyword expression ], which may start the next line */
static ImmNode *
parse_clause (Parser *self, const char *keyword)
{
  return parser_accept_below (self, keyword) ? parse_expression (self) : NULL;
}

/* condition := [ "while" expression ] */
static ImmNode *
parse_condition (Parser *self)
{
  ImmNode *condition = parse_clause (self, "while");

  if (condition && (parser_at (self, "when") || parser_at (self, "@")))
    parser_fail (self, _ ("“while” and its condition come last on the line."));
  return condition;
}

/* component := "component" name [ index ] "=" model [ "@" place ] condition */
ImmNode *
parse_component (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_COMPONENT), *index, *model, *place;

  parser_expect_name (self, node, IMM_TOKEN_NAME, _ ("a name"));
  index = parser_at (self, "[") ? parse_component_index (self) : NULL;
  parser_expect (self, "=");
  model = parse_component_model (self);
  place = parser_accept_operator (self, "@") ? parse_place (self) : NULL;
  if (parser_at (self, "when"))
    parser_fail (self, _ ("A component is present “while” a condition holds. “when” is for "
                          "couplings."));
  return PARSER_FINISH (self, node, index, model, place, parse_condition (self));
}

static ImmNode *
parse_end (Parser *self)
{
  if (parser_peek (self)->kind != IMM_TOKEN_NAME)
    parser_fail_expecting (self, _ ("the name of a component or a port"));
  return parse_postfix (self);
}

/* port := end [ "(" expression ")" ] */
static ImmNode *
parse_coupled_port (Parser *self)
{
  ImmNode *node = parser_index_to_member (self, parse_end (self));

  if (self->failed || (node->kind != IMM_NODE_CALL && node->kind != IMM_NODE_METHOD))
    return node;
  if (node->children[1]->n_children != 1 || node->children[1]->children[0]->name)
    parser_fail (self, _ ("One value goes between a port’s ( and ), as in “couple a.out(v) -> "
                          "b.in(2 * v)”."));
  node->kind = node->kind == IMM_NODE_CALL ? IMM_NODE_NAME : IMM_NODE_FIELD;
  node->flags |= IMM_FLAG_CARRIES;
  return node;
}

/* couple := ( "couple" | "broadcast" | "hypercube" ) port "->" port { "," port }
 *           [ "when" expression ] condition */
ImmNode *
parse_couple (Parser *self)
{
  ImmNode *node = parser_begin (self, IMM_NODE_COUPLE), *source, *targets, *filter;

  parser_take_as_name (self, node);
  source = parse_coupled_port (self);
  parser_expect (self, "->");
  targets = parse_commas (self, parser_begin (self, IMM_NODE_GROUP), parse_coupled_port);
  filter = parse_clause (self, "when");
  return PARSER_FINISH (self, node, source, targets, filter, parse_condition (self));
}

/* select := "select" ends | "fair" "select" [ ends ] */
ImmNode *
parse_select (Parser *self)
{
  ImmNode *node = parser_begin (self, IMM_NODE_SELECT);

  if (parser_accept (self, "fair"))
    node->flags = IMM_FLAG_FAIR;
  parser_expect (self, "select");
  if (node->flags && parser_at_statement_end (self))
    return PARSER_FINISH (self, node, parse_empty_group (self));
  return PARSER_FINISH (self, node,
                        parse_commas (self, parser_begin (self, IMM_NODE_GROUP), parse_end));
}

/* require := "require" expression */
ImmNode *
parse_require (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_REQUIRE);

  return PARSER_FINISH (self, node, parse_expression (self));
}

/* pair := "(" number "," number ")" */
static ImmNode *
parse_pair (Parser *self)
{
  ImmNode *pair = parse_place (self);
  double x, y;

  if (!self->failed && !imm_node_read_pair (pair, &x, &y))
    parser_fail (self, _ ("This takes two plain numbers, as in (120, 40)."));
  return pair;
}

/* annotation := ( "title" | "note" | "frame" ) text "@" pair [ "size" pair ] */
ImmNode *
parse_annotation (Parser *self)
{
  ImmNode *node = parser_begin (self, IMM_NODE_ANNOTATION), *text, *place, *size = NULL;

  parser_take_as_name (self, node);
  text = parse_text (self);
  if (!parser_accept_below (self, "@"))
    parser_fail_expecting (self, _ ("its place, such as “@ (0, 0)”"));
  place = parse_pair (self);
  if (g_strcmp0 (node->name, "title") != 0 && parser_accept (self, "size"))
    size = parse_pair (self);
  return PARSER_FINISH (self, node, text, size, place);
}

/* member := "[" number "]" */
static ImmNode *
parse_member_number (Parser *self)
{
  ImmNode *number = parse_expression (self);

  if (!self->failed && number->kind != IMM_NODE_NUMBER)
    parser_fail (self, _ ("A member goes by a plain number here, as in “p[2]”."));
  return number;
}

/* part := [ part "." ] name [ member ] */
static ImmNode *
parse_drawn_part (Parser *self, ImmNode *owner)
{
  ImmNode *node =
      owner ? parser_begin_at (self, IMM_NODE_FIELD, owner) : parser_begin (self, IMM_NODE_NAME);
  ImmNode *member;

  parser_expect_name (self, node, IMM_TOKEN_NAME, _ ("the name of a component or a port"));
  member = parse_port_member (self, parse_member_number);
  node = owner ? PARSER_FINISH (self, node, owner) : parser_finish (self, node, NULL, 0);
  return parser_add_member (self, node, member);
}

static ImmNode *
parse_drawn_end (Parser *self)
{
  ImmNode *head = parse_drawn_part (self, NULL);

  return parser_accept (self, ".") ? parse_drawn_part (self, head) : head;
}

/* show := "show" part [ "@" pair ] { "flipped" | "compact" } [ "ports" name { "," name } ] */
ImmNode *
parse_show (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_SHOW), *box, *place, *ports = NULL;

  box = parse_drawn_part (self, NULL);
  place = parser_accept_operator (self, "@") ? parse_pair (self) : NULL;
  while (parser_at (self, "flipped") || parser_at (self, "compact"))
    node->flags |= token_is (parser_take (self), "flipped") ? IMM_FLAG_FLIPPED : IMM_FLAG_COMPACT;
  if (parser_accept (self, "ports"))
    ports = parse_commas (self, parser_begin (self, IMM_NODE_GROUP), parse_name);
  else if (!parser_at_statement_end (self))
    parser_fail (self, _ ("A “show” line reads “show p @ (x, y) flipped compact ports b, a”. "
                          "Leave out what you do not need."));
  return PARSER_FINISH (self, node, box, ports, place);
}

/* route := "route" part "->" part [ "@" pair { "," pair } ] */
ImmNode *
parse_route (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_ROUTE), *source, *target, *points = NULL;

  source = parse_drawn_end (self);
  parser_expect (self, "->");
  target = parse_drawn_end (self);
  if (parser_accept_operator (self, "@"))
    points = parse_commas (self, parser_begin (self, IMM_NODE_GROUP), parse_pair);
  return PARSER_FINISH (self, node, source, target, points);
}

static ImmNode *parse_structure (Parser *self);

ImmNode *
parse_structure_if (Parser *self)
{
  return parse_if_with (self, parse_structure);
}

ImmNode *
parse_structure_for (Parser *self)
{
  return parse_for_with (self, parse_structure);
}

static ImmNode *
parse_structure_step (Parser *self)
{
  return parse_by_keyword (self, IMM_PLACE_STRUCTURE,
                           _ ("Inside a coupled model’s if or for, write component, couple, "
                              "select, require, let, if or for."));
}

static ImmNode *
parse_structure (Parser *self)
{
  return parse_braces (self, parse_structure_step, FALSE);
}

ImmNode *
parse_coupled_member (Parser *self)
{
  return parse_by_keyword (self, IMM_PLACE_COUPLED | IMM_PLACE_STRUCTURE,
                           _ ("A coupled model holds inport, outport, component, couple, select, "
                              "require, const, fn, let, if and for. Its diagram takes title, note, "
                              "frame, show and route."));
}
