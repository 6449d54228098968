/* Tests, experiments, saved prunings and simplifications. Each line of their bodies is an
 * IMM_NODE_CLAUSE, whose children are the parts of its grammar rule, in order. */
#include "lang/parse/parser.h"

#include <glib/gi18n.h>

ImmNode *
begin_clause (Parser *self)
{
  ImmNode *node = parser_begin (self, IMM_NODE_CLAUSE);

  parser_take_as_name (self, node);
  return node;
}

static ImmNode *
parse_after (Parser *self, const char *keyword)
{
  return parser_accept (self, keyword) ? parse_expression (self) : NULL;
}

/* ( "seed" | "until" | "replications" | "precision" | "warmup" | "every" | "intervals" |
 * "durations" | "always" | "possibly" ) expression */
ImmNode *
parse_setting (Parser *self)
{
  ImmNode *node = begin_clause (self);

  return PARSER_FINISH (self, node, parse_expression (self));
}

/* Whether a step of a path and a dot stand that many tokens ahead. */
static gboolean
is_at_component (Parser *self, guint ahead)
{
  const ImmToken *token = parser_peek (self) + ahead;

  if (token++->kind != IMM_TOKEN_NAME)
    return FALSE;
  if (token_is (token, "[")) {
    token += token_is (token + 1, "-") ? 2 : 1;
    if ((token->kind != IMM_TOKEN_NUMBER && !token_is (token, "*")) || !token_is (token + 1, "]"))
      return FALSE;
    token += 2;
  }
  return token_is (token, ".");
}

/* A component's path as one IMM_NODE_TEXT. path := step { "." step }
 * step := name [ "[" ( [ "-" ] number | "*" ) "]" ] */
static ImmNode *
parse_steps (Parser *self, gboolean leaves_port)
{
  ImmNode *node = parser_begin (self, IMM_NODE_TEXT);
  g_autoptr (GString) path = g_string_new (NULL);

  do {
    g_string_append_printf (path, "%s%s", path->len ? "." : "", parse_name (self)->name);
    if (parser_accept (self, "[")) {
      const char *sign = parser_accept (self, "-") ? "-" : "";

      if (parser_peek (self)->kind != IMM_TOKEN_NUMBER && !parser_at (self, "*"))
        parser_fail_expecting (self, _ ("a number, or * for every member"));
      g_string_append_printf (path, "[%s%s]", sign, parser_take (self)->text);
      if (!parser_accept (self, "]"))
        parser_fail_expecting (self, "“]”");
    }
  } while (parser_at (self, ".") && (!leaves_port || is_at_component (self, 1)) &&
           parser_accept (self, "."));
  node->name = imm_arena_strndup (self->syntax->arena, path->str, path->len);
  parser_finish (self, node, NULL, 0);
  node->name_span = node->span;
  return node;
}

static ImmNode *
parse_path (Parser *self)
{
  return parse_steps (self, FALSE);
}

/* The component in `till.in(1)`, with its dot. NULL if the port is the model's own. */
static ImmNode *
parse_receiver (Parser *self)
{
  ImmNode *path = is_at_component (self, 0) ? parse_steps (self, TRUE) : NULL;

  if (path)
    parser_expect (self, ".");
  return path;
}

/* "choose" path "=" name */
ImmNode *
parse_choose (Parser *self)
{
  ImmNode *node = begin_clause (self), *path = parse_path (self);

  parser_expect (self, "=");
  return PARSER_FINISH (self, node, path, parse_name (self));
}

/* "at" time ( "draw" expression { "," expression } | "select" path { "," path } ) */
static ImmNode *
parse_script_line (Parser *self, ImmNode *node, ImmNode *time)
{
  ParseFunc item = parser_at (self, "draw") ? parse_expression : parse_path;

  parser_take_as_name (self, node);
  return PARSER_FINISH (self, node, time,
                        parse_commas (self, parser_begin (self, IMM_NODE_GROUP), item));
}

/* "at" time "paint" path "=" expression "at" place text { "," text } */
static ImmNode *
parse_stroke (Parser *self, ImmNode *node, ImmNode *time)
{
  ImmNode *path, *value, *place;

  parser_take_as_name (self, node);
  path = parse_path (self);
  parser_expect (self, "=");
  value = parse_expression (self);
  parser_expect (self, "at");
  place = parse_place (self);
  return PARSER_FINISH (self, node, time, path, value, place,
                        parse_commas (self, parser_begin (self, IMM_NODE_GROUP), parse_text));
}

/* [ "at" time [ "within" tolerance ] [ "step" number ] ] ( "send" | "expect" ) expression
 * [ "within" tolerance ], named by its send or expect; or with "set" path "=" expression. A path
 * and "." may follow "send", and that path is the last child. */
ImmNode *
parse_timed (Parser *self)
{
  ImmNode *node = parser_begin (self, IMM_NODE_CLAUSE);
  ImmNode *time = parse_after (self, "at");
  ImmNode *time_tolerance = parse_after (self, "within");
  ImmNode *step = parse_after (self, "step"), *subject, *receiver;

  if (time && !time_tolerance && !step && (parser_at (self, "draw") || parser_at (self, "select")))
    return parse_script_line (self, node, time);
  if (time && !time_tolerance && !step && parser_at (self, "paint"))
    return parse_stroke (self, node, time);
  if (parser_at (self, "set")) {
    parser_take_as_name (self, node);
    subject = parse_path (self);
    parser_expect (self, "=");
    return PARSER_FINISH (self, node, time, time_tolerance, step, subject, parse_expression (self));
  }
  if (!parser_at (self, "send") && !parser_at (self, "expect"))
    parser_fail_expecting (self, _ ("“send”, “expect” or “set”"));
  parser_take_as_name (self, node);
  receiver = g_strcmp0 (node->name, "send") == 0 ? parse_receiver (self) : NULL;
  subject = parse_expression (self);
  return PARSER_FINISH (self, node, time, time_tolerance, step, subject,
                        parse_after (self, "within"), receiver);
}

static ImmNode *
parse_ignored (Parser *self)
{
  ImmNode *port = parse_name (self);

  return parser_add_member (self, port, parse_port_member (self, parse_expression));
}

/* "ignore" port { "," port } */
ImmNode *
parse_ignore (Parser *self)
{
  return parse_commas (self, begin_clause (self), parse_ignored);
}

/* "given" postfix "=" expression | ( "measure" | "watch" ) name "=" expression */
ImmNode *
parse_equation (Parser *self)
{
  ParseFunc parse_left = parser_at (self, "given") ? parse_postfix : parse_name;
  ImmNode *node = begin_clause (self), *left = parse_left (self);

  parser_expect (self, "=");
  return PARSER_FINISH (self, node, left, parse_expression (self));
}

/* "vary" path [ "in" list ] [ "from" first "to" last [ "by" stride ] ] */
ImmNode *
parse_vary (Parser *self)
{
  ImmNode *node = begin_clause (self), *name = parse_path (self);
  ImmNode *values = parse_after (self, "in");
  ImmNode *from = values ? NULL : parse_after (self, "from"), *to = NULL;

  if (from) {
    parser_expect (self, "to");
    to = parse_expression (self);
  } else if (!values && !g_str_equal (name->name, "prunings")) {
    parser_fail_expecting (self, _ ("“in [1, 2]” or “from 0 to 1 by 0.1”"));
  }
  return PARSER_FINISH (self, node, name, values, from, to, from ? parse_after (self, "by") : NULL);
}

/* "stop" "when" expression */
ImmNode *
parse_stop (Parser *self)
{
  ImmNode *node = begin_clause (self);

  parser_expect (self, "when");
  return PARSER_FINISH (self, node, parse_expression (self));
}

/* "component" path */
ImmNode *
parse_subject (Parser *self)
{
  ImmNode *node = begin_clause (self);

  return PARSER_FINISH (self, node, parse_path (self));
}

/* "keep" ( "state" | port "(" name ")" ) expression; the first two children are NULL for state */
ImmNode *
parse_keep (Parser *self)
{
  ImmNode *node = begin_clause (self), *port = NULL, *value = NULL;

  if (!parser_accept (self, "state")) {
    const ImmToken *opening;

    port = parse_name (self);
    opening = parser_peek (self);
    parser_open_bracket (self, "(");
    value = parse_name (self);
    parser_close_bracket (self, opening);
  }
  return PARSER_FINISH (self, node, port, value, parse_expression (self));
}

static ImmNode *
parse_test_clause (Parser *self)
{
  return parse_by_keyword (self, IMM_PLACE_TEST,
                           _ ("A test holds lines such as “at 0 send in(1)”, “at 5 expect out(1)” "
                              "and “until 20”."));
}

static ImmNode *
parse_pruning_clause (Parser *self)
{
  return parse_by_keyword (self, IMM_PLACE_PRUNING,
                           _ ("A pruning holds lines such as “choose cpu = fast”."));
}

static ImmNode *
parse_experiment_clause (Parser *self)
{
  return parse_by_keyword (
      self, IMM_PLACE_EXPERIMENT,
      _ ("An experiment holds vary, choose, replications, precision, seed, warmup, "
         "until, stop when, measure, watch and every."));
}

static ImmNode *
parse_simplification_clause (Parser *self)
{
  return parse_by_keyword (self, IMM_PLACE_SIMPLIFICATION | IMM_PLACE_EXPERIMENT,
                           _ ("A simplification holds component, keep, intervals, durations and "
                              "the lines of an experiment."));
}

/* study := keyword text "for" call [ "cell" place ] "{" clauses "}" */
ImmNode *
parse_study (Parser *self, ImmNodeKind kind, ParseFunc clause)
{
  ImmNode *node = parser_begin_keyword (self, kind), *model, *cell = NULL;

  parser_expect_name (self, node, IMM_TOKEN_TEXT, _ ("a title in double quotes"));
  if (!parser_accept_below (self, "for"))
    parser_fail_expecting (self, _ ("“for” and a model"));
  model = parse_model_call (self);
  if (node->kind == IMM_NODE_TEST && parser_accept (self, "cell"))
    cell = parse_place (self);
  return PARSER_FINISH (self, node, model, parse_braces (self, clause, FALSE), cell);
}

ImmNode *
parse_test (Parser *self)
{
  return parse_study (self, IMM_NODE_TEST, parse_test_clause);
}

ImmNode *
parse_pruning (Parser *self)
{
  return parse_study (self, IMM_NODE_PRUNING, parse_pruning_clause);
}

ImmNode *
parse_experiment (Parser *self)
{
  return parse_study (self, IMM_NODE_EXPERIMENT, parse_experiment_clause);
}

ImmNode *
parse_simplification (Parser *self)
{
  return parse_study (self, IMM_NODE_SIMPLIFICATION, parse_simplification_clause);
}
