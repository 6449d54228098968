/* Exercises. */
#include "lang/parse/parser.h"

#include <glib/gi18n.h>

/* ( "task" | "hint" ) text { "," text } */
ImmNode *
parse_paragraph (Parser *self)
{
  return parse_commas (self, begin_clause (self), parse_text);
}

/* The same as a test, after "predict". */
ImmNode *
parse_prediction (Parser *self)
{
  ImmNode *node = parse_test (self);

  node->flags |= IMM_FLAG_PREDICT;
  return node;
}

static ImmNode *
parse_exercise_line (Parser *self)
{
  return parse_by_keyword (
      self, IMM_PLACE_EXERCISE,
      _ ("An exercise holds “task”, “hint”, “test”, “property” and “predict”."));
}

/* "exercise" text "{" { line } "}" */
ImmNode *
parse_exercise (Parser *self)
{
  ImmNode *node = parser_begin_keyword (self, IMM_NODE_EXERCISE);

  parser_expect_name (self, node, IMM_TOKEN_TEXT, _ ("a title in double quotes"));
  return PARSER_FINISH (self, node, parse_braces (self, parse_exercise_line, FALSE));
}
