#include "edit/cosmetic.h"

#include "lang/arrangement.h"
#include "lang/lexer.h"

static gboolean
is_symbol (const ImmToken *token, const char *symbol)
{
  return token->kind == IMM_TOKEN_SYMBOL && g_str_equal (token->text, symbol);
}

/* Adds the spans of the experiments, dashboards, faces, views and lines of arrangement among the
 * nodes, in order. */
static void
add_pictures (GArray *spans, const ImmNode *nodes)
{
  for (guint i = 0; i < nodes->n_children; i++) {
    const ImmNode *node = nodes->children[i];

    if (node->kind == IMM_NODE_DASHBOARD || node->kind == IMM_NODE_EXPERIMENT ||
        node->kind == IMM_NODE_FACE || node->kind == IMM_NODE_BEND || node->kind == IMM_NODE_VIEW ||
        imm_node_is_arrangement (node))
      g_array_append_val (spans, node->span);
    else if (node->kind == IMM_NODE_ATOMIC || node->kind == IMM_NODE_COUPLED ||
             node->kind == IMM_NODE_SPACE)
      add_pictures (spans, node->children[IMM_MODEL_NODE_MEMBERS]);
  }
}

/* The ImmToken that end no statement, and are no part of an `@ (x, y)` or of those spans. */
static GArray *
list_meaningful_tokens (const ImmSyntax *syntax, ImmArena *arena)
{
  g_autoptr (GArray) comments = g_array_new (FALSE, FALSE, sizeof (ImmSpan));
  g_autoptr (GArray) spans = g_array_new (TRUE, FALSE, sizeof (ImmSpan));
  GArray *tokens = imm_lex (syntax->source, arena, comments);
  gboolean is_in_place = FALSE;
  const ImmSpan *picture;
  guint n_kept = 0;

  add_pictures (spans, syntax->root);
  picture = (const ImmSpan *) spans->data;
  for (guint i = 0; i < tokens->len; i++) {
    const ImmToken *token = &g_array_index (tokens, ImmToken, i);

    while (picture->source != NULL && picture->end <= token->start)
      picture++;
    if (is_in_place)
      is_in_place = !is_symbol (token, ")");
    else if (is_symbol (token, "@"))
      is_in_place = TRUE;
    else if (token->kind != IMM_TOKEN_NEWLINE && token->kind != IMM_TOKEN_END &&
             !is_symbol (token, ";") && (picture->source == NULL || token->start < picture->start))
      g_array_index (tokens, ImmToken, n_kept++) = *token;
  }
  return g_array_set_size (tokens, n_kept);
}

static gboolean
read_alike (const ImmSyntax *before, const ImmSyntax *after)
{
  ImmArena *arena = imm_arena_new ();
  g_autoptr (GArray) old_tokens = list_meaningful_tokens (before, arena);
  g_autoptr (GArray) new_tokens = list_meaningful_tokens (after, arena);
  gboolean are_alike = old_tokens->len == new_tokens->len;

  for (guint i = 0; are_alike && i < old_tokens->len; i++) {
    const ImmToken *a = &g_array_index (old_tokens, ImmToken, i);
    const ImmToken *b = &g_array_index (new_tokens, ImmToken, i);

    are_alike = a->kind == b->kind && g_str_equal (a->text, b->text);
  }
  imm_arena_free (arena);
  return are_alike;
}

gboolean
imm_edit_is_cosmetic (const ImmProgram *before, const ImmProgram *after)
{
  if (before->files->len != after->files->len || before->tables->len != after->tables->len)
    return FALSE;
  for (guint i = 0; i < before->tables->len; i++) {
    const ImmSource *a = before->tables->pdata[i], *b = after->tables->pdata[i];

    if (!g_str_equal (a->text, b->text))
      return FALSE;
  }
  for (guint i = 0; i < before->files->len; i++) {
    const ImmSyntax *a = before->files->pdata[i], *b = after->files->pdata[i];

    if (!g_str_equal (a->source->text, b->source->text) && !read_alike (a, b))
      return FALSE;
  }
  return TRUE;
}
