#include "lang/syntax.h"

#include <glib/gi18n.h>

#include "lang/parse/parser.h"

#define MAX_SOURCE_MIB 16

static ImmSyntax *
parse_source (ImmSource *source, ImmDiagnostics *diagnostics, ParseFunc parse_root)
{
  ImmSyntax *self = g_new0 (ImmSyntax, 1);
  g_autoptr (ImmSource) nothing = imm_source_new (source->path, "");
  g_autoptr (ImmDiagnostics) own = imm_diagnostics_new ();
  g_autoptr (GArray) tokens = NULL;
  Parser parser = { .syntax = self, .diagnostics = own };

  self->source = imm_source_ref (source);
  self->arena = imm_arena_new ();
  self->comments = g_array_new (FALSE, FALSE, sizeof (ImmSpan));
  self->skipped_names = g_hash_table_new (g_str_hash, g_str_equal);
  if (source->length > MAX_SOURCE_MIB << 20) {
    imm_diagnostics_error (own, (ImmSpan){ source, 0, 0 },
                           _ ("This text is larger than the limit of %d MiB."), MAX_SOURCE_MIB);
    self->has_errors = TRUE;
    source = nothing;
  }
  tokens = imm_lex (source, self->arena, self->comments);
  parser.tokens = &g_array_index (tokens, ImmToken, 0);
  self->root = parse_root (&parser);
  imm_diagnostics_append (diagnostics, own);
  return self;
}

static ImmNode *
parse_file (Parser *parser)
{
  return parse_whole_file (parser, parse_declaration);
}

static ImmNode *
parse_lone_expression (Parser *parser)
{
  ImmNode *root = parser_begin (parser, IMM_NODE_GROUP), *expression;

  parser->brackets = 1;
  expression = parse_expression (parser);
  if (token_is (parser_peek (parser), "="))
    parser_fail (parser, _ ("A single = assigns. To compare, write ==."));
  else if (parser_peek (parser)->kind != IMM_TOKEN_END)
    parser_fail_expecting (parser, _ ("the end of the expression"));
  return parser_finish (parser, root, &expression, parser->failed ? 0 : 1);
}

ImmSyntax *
imm_parse (ImmSource *source, ImmDiagnostics *diagnostics)
{
  return parse_source (source, diagnostics, parse_file);
}

ImmSyntax *
imm_parse_expression (ImmSource *source, ImmDiagnostics *diagnostics)
{
  return parse_source (source, diagnostics, parse_lone_expression);
}

void
imm_syntax_free (ImmSyntax *self)
{
  g_hash_table_unref (self->skipped_names);
  g_array_unref (self->comments);
  imm_arena_free (self->arena);
  imm_source_unref (self->source);
  g_free (self);
}

const ImmNode *
imm_syntax_find_node (const ImmSyntax *self, guint32 offset)
{
  const ImmNode *node = self->root;

  for (guint i = 0; i < node->n_children;) {
    const ImmNode *child = node->children[i++];

    if (child && child->span.start <= offset && offset < child->span.end) {
      node = child;
      i = 0;
    }
  }
  return node;
}

/* What follows the # of the comment on a line, if there is one. */
static char *
copy_comment (const ImmSyntax *self, guint line_number, gboolean must_stand_alone)
{
  ImmSpan line = imm_source_get_line (self->source, line_number), comment;
  const char *text = self->source->text;
  guint low = 0, high = self->comments->len;

  while (low < high) {
    guint middle = low + (high - low) / 2;

    if (g_array_index (self->comments, ImmSpan, middle).start < line.start)
      low = middle + 1;
    else
      high = middle;
  }
  if (low == self->comments->len)
    return NULL;
  comment = g_array_index (self->comments, ImmSpan, low);
  if (comment.start >= line.end ||
      (must_stand_alone && line.start + strspn (text + line.start, " \t") < comment.start))
    return NULL;
  comment.start += text[comment.start + 1] == ' ' ? 2 : 1;
  return g_strchomp (imm_span_copy_text (comment));
}

char *
imm_syntax_describe (const ImmSyntax *self, const ImmNode *node)
{
  guint line = imm_source_locate (self->source, node->span.start).line, first = line;
  GString *description;

  for (char *above; first > 1 && (above = copy_comment (self, first - 1, TRUE)); first--)
    g_free (above);
  if (first == line)
    return copy_comment (self, line, FALSE);
  description = g_string_new (NULL);
  for (guint i = first; i < line; i++) {
    g_autofree char *comment = copy_comment (self, i, TRUE);

    g_string_append_printf (description, "%s%s", i > first ? "\n" : "", comment);
  }
  return g_string_free (description, FALSE);
}

gboolean
imm_is_valid_name (const char *text)
{
  static const char *const reserved[] = { "phase", "sigma", "now", "true", "false", "not", NULL };

  if (!g_utf8_validate (text, -1, NULL) || !imm_is_name_start (g_utf8_get_char (text)))
    return FALSE;
  for (const char *at = text; *at; at = g_utf8_next_char (at))
    if (!imm_is_name_part (g_utf8_get_char (at)))
      return FALSE;
  return !g_strv_contains (reserved, text);
}

gboolean
imm_node_is_within (const ImmNode *self, const ImmNode *outer)
{
  while (self && self != outer)
    self = self->parent;
  return self != NULL;
}

static gboolean
read_number (const ImmNode *node, double *value)
{
  gboolean is_negative = node->kind == IMM_NODE_UNARY && g_str_equal (node->name, "-");
  const ImmNode *digits = is_negative ? node->children[0] : node;

  if (digits->kind != IMM_NODE_NUMBER)
    return FALSE;
  *value = g_ascii_strtod (digits->name, NULL) * (is_negative ? -1 : 1);
  return TRUE;
}

gboolean
imm_node_read_pair (const ImmNode *self, double *x, double *y)
{
  return self && self->n_children == 2 && read_number (self->children[0], x) &&
         read_number (self->children[1], y);
}

gboolean
imm_node_read_place (const ImmNode *self, double *x, double *y)
{
  return imm_node_read_pair (self->children[IMM_NODE_PLACE], x, y);
}
