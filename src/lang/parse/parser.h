/* What the parts of the parser share. After an error the parser is "failed": it sees only the end
 * of the file, so every rule returns at once, and the enclosing list drops the statement and
 * carries on with the next. */
#pragma once

#include "lang/keywords.h"
#include "lang/lexer.h"

typedef struct ImmParser {
  ImmSyntax *syntax;
  ImmDiagnostics *diagnostics;
  ImmToken *tokens;
  guint position;
  guint statement;  /* where the innermost one starts */
  guint32 last_end; /* of the last token taken */
  guint brackets;   /* open ( and [, inside which lines continue */
  guint depth;
  gboolean failed;
  gboolean gave_up; /* failed for good */
} Parser;

/* Parses one rule of the grammar. */
typedef ImmNode *ParseRule (Parser *self);
typedef ParseRule *ParseFunc;

const ImmToken *parser_peek (Parser *self);
/* The token after the next one. */
const ImmToken *parser_peek_second (Parser *self);
const ImmToken *parser_take (Parser *self);
/* Whether it is this keyword or symbol. */
gboolean token_is (const ImmToken *token, const char *text);
gboolean token_is_assignment (const ImmToken *token);
gboolean parser_at (Parser *self, const char *text);
gboolean parser_at_statement_end (Parser *self);
gboolean parser_accept (Parser *self, const char *text);
/* The same, and the line continues after it. */
gboolean parser_accept_operator (Parser *self, const char *text);
/* The same, also when it starts the next line. */
gboolean parser_accept_below (Parser *self, const char *text);
void parser_expect (Parser *self, const char *text);

void parser_fail (Parser *self, const char *format, ...) G_GNUC_PRINTF (2, 3);
/* Fails with advice, if the line is written as in another language. */
void parser_fail_if_slip (Parser *self);
/* `what` is a translated noun phrase. */
void parser_fail_expecting (Parser *self, const char *what);
/* Calls a rule that can come round to itself, under the cap on nesting. */
ImmNode *parser_nest (Parser *self, ParseFunc parse);

/* A node that starts at the next token, or where its first child does. */
ImmNode *parser_begin (Parser *self, ImmNodeKind kind);
ImmNode *parser_begin_at (Parser *self, ImmNodeKind kind, const ImmNode *first);
/* Also takes that token, the keyword. */
ImmNode *parser_begin_keyword (Parser *self, ImmNodeKind kind);
/* Takes the next token as the node's name; the second only if it is of that kind. */
void parser_take_as_name (Parser *self, ImmNode *node);
void parser_expect_name (Parser *self, ImmNode *node, ImmTokenKind kind, const char *what);
ImmNode *parser_finish (Parser *self, ImmNode *node, ImmNode *const *children, guint n_children);
ImmNode *parser_finish_list (Parser *self, ImmNode *node, GPtrArray *children);

/* The children are evaluated in no fixed order, so at most one of them may parse. */
#define PARSER_FINISH(self, node, ...)                                                             \
  parser_finish (self, node, (ImmNode *[]){ __VA_ARGS__ },                                         \
                 sizeof ((ImmNode *[]){ __VA_ARGS__ }) / sizeof (ImmNode *))

ImmNode *parse_empty_group (Parser *self);
/* item { "," item }, as the children of the node */
ImmNode *parse_commas (Parser *self, ImmNode *node, ParseFunc item);
/* "(" [ item { "," item } [ "," ] ] ")", or the same with [ ] */
ImmNode *parse_bracketed (Parser *self, const char *opening, ParseFunc item);
void parser_open_bracket (Parser *self, const char *opening);
void parser_close_bracket (Parser *self, const ImmToken *opening);
/* "{" { item end } "}", where commas may count as ends */
ImmNode *parse_braces (Parser *self, ParseFunc item, gboolean with_commas);
ImmNode *parse_whole_file (Parser *self, ParseFunc item);
/* Runs the parser of the next word, if that is a keyword in one of the places. `expected` is a
 * translated sentence on what belongs here; without one, no match gives NULL and no error. */
ImmNode *parse_by_keyword (Parser *self, ImmKeywordPlaces places, const char *expected);

/* [ "[" item "]" ] */
ImmNode *parse_port_member (Parser *self, ParseFunc item);
/* Gives a finished node the child that imm_node_get_member () finds. `member` may be NULL. */
ImmNode *parser_add_member (Parser *self, ImmNode *node, ImmNode *member);
/* Makes of `out[i]` or `p.out[i]`, read as an expression, a NAME or a FIELD with a member. */
ImmNode *parser_index_to_member (Parser *self, ImmNode *node);

ImmNode *parse_name (Parser *self);
ImmNode *parse_text (Parser *self);
ImmNode *parse_type (Parser *self);
/* "<" item { "," item } ">", or an empty group */
ImmNode *parse_angled (Parser *self, ParseFunc item);
ImmNode *parse_expression (Parser *self);
ImmNode *parse_postfix (Parser *self);
ImmNode *parse_argument (Parser *self);
ImmNode *parse_model_call (Parser *self);
/* "(" expression { "," expression } ")" */
ImmNode *parse_place (Parser *self);

ImmNode *parse_statements (Parser *self);
ImmNode *parse_if_with (Parser *self, ParseFunc body);
ImmNode *parse_for_with (Parser *self, ParseFunc body);

ImmNode *parse_declaration (Parser *self);
ImmNode *parse_coupled_member (Parser *self);
ImmNode *parse_space_member (Parser *self);
ImmNode *parse_study (Parser *self, ImmNodeKind kind, ParseFunc clause);
/* A line of a study, named by the next token. */
ImmNode *begin_clause (Parser *self);

/* What lang/keywords.c names, file by file. */
ParseRule parse_use, parse_atomic, parse_coupled, parse_space, parse_record, parse_enum,
    parse_version, parse_resolution, parse_const, parse_function, parse_port, parse_phases,
    parse_bend, parse_variable, parse_block;
ParseRule parse_component, parse_couple, parse_select, parse_require, parse_structure_if,
    parse_structure_for, parse_annotation, parse_show, parse_route;
ParseRule parse_size, parse_neighbors, parse_border, parse_timing, parse_flow, parse_zone,
    parse_paint, parse_load, parse_view, parse_rule, parse_cell_size, parse_mask;
ParseRule parse_hold, parse_passivate, parse_on, parse_send, parse_publish, parse_let, parse_if,
    parse_for, parse_while, parse_return, parse_jump;
ParseRule parse_test, parse_experiment, parse_pruning, parse_simplification, parse_timed,
    parse_equation, parse_ignore, parse_setting, parse_choose, parse_vary, parse_stop,
    parse_subject, parse_keep;
ParseRule parse_property, parse_offer, parse_same_as, parse_any_order;
ParseRule parse_exercise, parse_paragraph, parse_prediction;
ParseRule parse_dashboard, parse_face, parse_item;
