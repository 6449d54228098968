/* The top level of a file, atomic models, and the members that all models share. */
#include "lang/parse/parser.h"

#include <glib/gi18n.h>

static ImmNode *
begin_named (Parser *self, ImmNodeKind kind)
{
  ImmNode *node = parser_begin_keyword (self, kind);

  parser_expect_name (self, node, IMM_TOKEN_NAME, _ ("a name"));
  return node;
}

/* declared-type := ":" [ "random" ] type */
static ImmNode *
parse_declared_type (Parser *self, const ImmNode *node)
{
  guint32 start;
  ImmNode *type;

  if (!parser_accept (self, ":")) {
    parser_fail_if_slip (self);
    parser_fail (self, _ ("“%s” needs a type, as in “%s: int”."), node->name, node->name);
  }
  if (node->kind != IMM_NODE_PARAMETER || !parser_at (self, "random") ||
      parser_peek_second (self)->kind != IMM_TOKEN_NAME)
    return parse_type (self);
  start = parser_take (self)->start;
  type = parse_type (self);
  type->span.start = start;
  type->flags |= IMM_FLAG_RANDOM;
  return type;
}

static ImmNode *
parse_initial_value (Parser *self)
{
  return parser_accept_operator (self, "=") ? parse_expression (self) : NULL;
}

/* parameter := name ":" type [ "=" expression ] */
static ImmNode *
parse_parameter (Parser *self)
{
  ImmNode *node = parser_begin (self, IMM_NODE_PARAMETER), *type;

  parser_expect_name (self, node, IMM_TOKEN_NAME, _ ("a name"));
  type = parse_declared_type (self, node);
  return PARSER_FINISH (self, node, type, parse_initial_value (self));
}

/* const := "const" name [ ":" type ] "=" expression */
ImmNode *
parse_const (Parser *self)
{
  ImmNode *node = parse_let (self);

  node->kind = IMM_NODE_CONST;
  return node;
}

/* function := "fn" name "(" parameters ")" [ "->" type ] statements */
ImmNode *
parse_function (Parser *self)
{
  ImmNode *node = begin_named (self, IMM_NODE_FUNCTION);
  ImmNode *parameters = parse_bracketed (self, "(", parse_parameter);
  ImmNode *result = parser_accept_operator (self, "->") ? parse_type (self) : NULL;

  return PARSER_FINISH (self, node, parameters, result, parse_statements (self));
}

/* port := ( "inport" | "outport" ) name [ "[" size "]" ]
 *         [ ":" type | ( "->" | "<-" ) name [ "everywhere" | "at" place ] ] [ "@" place ] */
ImmNode *
parse_port (Parser *self)
{
  gboolean is_input = parser_at (self, "inport");
  ImmNode *node = begin_named (self, is_input ? IMM_NODE_INPORT : IMM_NODE_OUTPORT);
  ImmNode *size = parse_port_member (self, parse_expression);
  ImmNode *type = NULL, *variable = NULL, *place = NULL;

  if (parser_accept (self, ":")) {
    type = parse_type (self);
  } else if (parser_accept (self, is_input ? "->" : "<")) {
    if (!is_input)
      parser_expect (self, "-");
    variable = parse_name (self);
    if (!is_input && parser_accept (self, "everywhere"))
      node->flags |= IMM_FLAG_EVERYWHERE;
    else if (parser_accept (self, "at"))
      place = parse_place (self);
  }
  if (!variable && parser_accept_operator (self, "@"))
    place = parse_place (self);
  if (parser_at (self, ","))
    parser_fail (self, _ ("Declare each port on a line of its own."));
  return parser_add_member (self, PARSER_FINISH (self, node, type, variable, place), size);
}

/* variable := ( "state" | "var" ) name ":" type [ "=" expression ] [ "quantum" expression ] */
ImmNode *
parse_variable (Parser *self)
{
  ImmNode *node = begin_named (self, parser_at (self, "var") ? IMM_NODE_VAR : IMM_NODE_STATE);
  ImmNode *type = parse_declared_type (self, node);
  ImmNode *initial = parse_initial_value (self), *quantum = NULL;

  if (node->kind == IMM_NODE_VAR && parser_accept (self, "quantum")) {
    quantum = parse_expression (self);
    if (!initial)
      initial = parse_initial_value (self);
  }
  return PARSER_FINISH (self, node, type, initial, quantum);
}

/* block := keyword statements */
ImmNode *
parse_block (Parser *self)
{
  ImmNode *node = parser_begin (self, IMM_NODE_BLOCK);

  parser_take_as_name (self, node);
  return PARSER_FINISH (self, node, parse_statements (self));
}

/* phase := name [ "color" text ] [ "@" place ] */
static ImmNode *
parse_phase (Parser *self)
{
  ImmNode *node = parser_begin (self, IMM_NODE_PHASE), *color;

  parser_expect_name (self, node, IMM_TOKEN_NAME, _ ("the name of a phase"));
  color = parser_accept (self, "color") ? parse_text (self) : NULL;
  return PARSER_FINISH (self, node, color, NULL,
                        parser_accept_operator (self, "@") ? parse_place (self) : NULL);
}

ImmNode *
parse_phases (Parser *self)
{
  return parse_commas (self, parser_begin_keyword (self, IMM_NODE_PHASES), parse_phase);
}

/* bend := "bend" name "->" name "@" place */
ImmNode *
parse_bend (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_BEND);
  ImmNode *from = parse_name (self), *to;

  parser_expect (self, "->");
  to = parse_name (self);
  parser_expect (self, "@");
  return PARSER_FINISH (self, node, from, to, parse_place (self));
}

static ImmNode *
parse_atomic_member (Parser *self)
{
  return parse_by_keyword (self, IMM_PLACE_ATOMIC,
                           _ ("An atomic model holds inport, outport, phases, state, const, fn and "
                              "the blocks init, external, internal, confluent and output."));
}

/* type-parameter := name [ "=" type ] */
static ImmNode *
parse_type_parameter (Parser *self)
{
  ImmNode *node = parser_begin (self, IMM_NODE_TYPE_PARAMETER);

  parser_expect_name (self, node, IMM_TOKEN_NAME, _ ("a name"));
  return PARSER_FINISH (self, node, parser_accept (self, "=") ? parse_type (self) : NULL);
}

/* model := keyword name [ "<" type-parameters ">" ] [ "(" parameters ")" ] [ "extends" call ]
 *          "{" members "}" */
static ImmNode *
parse_model (Parser *self, ImmNodeKind kind, ParseFunc member)
{
  ImmNode *node = begin_named (self, kind);
  ImmNode *type_parameters = parse_angled (self, parse_type_parameter);
  ImmNode *parameters = parser_at (self, "(") ? parse_bracketed (self, "(", parse_parameter)
                                              : parse_empty_group (self);
  ImmNode *base;

  if (kind == IMM_NODE_SPACE && parser_at (self, "extends"))
    parser_fail (self, _ ("Only an atomic or a coupled model can extend another."));
  base = parser_accept_below (self, "extends") ? parse_model_call (self) : NULL;
  return PARSER_FINISH (self, node, type_parameters, parameters, base,
                        parse_braces (self, member, FALSE));
}

ImmNode *
parse_atomic (Parser *self)
{
  return parse_model (self, IMM_NODE_ATOMIC, parse_atomic_member);
}

ImmNode *
parse_space (Parser *self)
{
  return parse_model (self, IMM_NODE_SPACE, parse_space_member);
}

ImmNode *
parse_coupled (Parser *self)
{
  guint32 start = parser_peek (self)->start;
  gboolean is_classic = parser_accept (self, "classic");
  ImmNode *node;

  if (!parser_at (self, "coupled"))
    parser_fail_expecting (self, "“coupled”");
  node = parse_model (self, IMM_NODE_COUPLED, parse_coupled_member);
  node->span.start = start;
  node->flags = is_classic ? IMM_FLAG_CLASSIC : 0;
  return node;
}

/* enum := "enum" name "{" names "}" */
ImmNode *
parse_enum (Parser *self)
{
  ImmNode *node = begin_named (self, IMM_NODE_ENUM);

  return PARSER_FINISH (self, node, parse_braces (self, parse_name, TRUE));
}

/* record := "record" name [ "extends" type ] "{" parameters "}" */
ImmNode *
parse_record (Parser *self)
{
  ImmNode *node = begin_named (self, IMM_NODE_RECORD);
  ImmNode *base = parser_accept (self, "extends") ? parse_type (self) : NULL;

  return PARSER_FINISH (self, node, base, parse_braces (self, parse_parameter, TRUE));
}

/* use := "use" ( text | name ) */
ImmNode *
parse_use (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_USE);

  if (parser_peek (self)->kind == IMM_TOKEN_NAME)
    node->flags = IMM_FLAG_LIBRARY;
  parser_expect_name (self, node, node->flags ? IMM_TOKEN_NAME : IMM_TOKEN_TEXT,
                      _ ("std, or a file name in double quotes"));
  return parser_finish (self, node, NULL, 0);
}

/* version := "devs" number */
ImmNode *
parse_version (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_VERSION);
  const ImmToken *number = parser_peek (self);
  double version = number->kind == IMM_TOKEN_NUMBER ? g_ascii_strtod (number->text, NULL) : 0;

  if (version > IMM_FORMAT_VERSION) {
    parser_fail (self,
                 _ ("This file has format version %s, which is later than the version %d that this "
                    "Imminent reads. Open it with a newer release."),
                 number->text, IMM_FORMAT_VERSION);
    /* The rest may be in a language that is not known yet. */
    self->gave_up = TRUE;
  } else if (version < 1) {
    parser_fail_expecting (self, _ ("a format version, as in “devs 1”"));
  }
  return PARSER_FINISH (self, node, parse_postfix (self));
}

/* resolution := "resolution" expression */
ImmNode *
parse_resolution (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_RESOLUTION);

  return PARSER_FINISH (self, node, parse_expression (self));
}

ImmNode *
parse_declaration (Parser *self)
{
  if (parser_at (self, "}"))
    parser_fail (self, _ ("This } has no { to close."));
  return parse_by_keyword (self, IMM_PLACE_FILE,
                           _ ("A file holds declarations such as atomic, coupled, space, record, "
                              "enum, const, fn, use and test."));
}
