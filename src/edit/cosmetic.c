#include "edit/cosmetic.h"

#include "lang/lexer.h"

static gboolean
is_symbol (const ImmToken *token, const char *symbol)
{
  return token->kind == IMM_TOKEN_SYMBOL && g_str_equal (token->text, symbol);
}

/* The first token from this one on that is no line end and no part of an `@ (x, y)`. */
static const ImmToken *
skip_layout (const ImmToken *token)
{
  gboolean is_in_place = FALSE;

  for (; token->kind != IMM_TOKEN_END; token++) {
    if (is_in_place)
      is_in_place = !is_symbol (token, ")");
    else if (is_symbol (token, "@"))
      is_in_place = TRUE;
    else if (token->kind != IMM_TOKEN_NEWLINE)
      break;
  }
  return token;
}

static gboolean
read_alike (const ImmSource *before, const ImmSource *after)
{
  ImmArena *arena = imm_arena_new ();
  g_autoptr (GArray) comments = g_array_new (FALSE, FALSE, sizeof (ImmSpan));
  g_autoptr (GArray) old_tokens = imm_lex (before, arena, comments);
  g_autoptr (GArray) new_tokens = imm_lex (after, arena, comments);
  const ImmToken *a = skip_layout (&g_array_index (old_tokens, ImmToken, 0));
  const ImmToken *b = skip_layout (&g_array_index (new_tokens, ImmToken, 0));

  while (a->kind == b->kind && a->kind != IMM_TOKEN_END && g_str_equal (a->text, b->text)) {
    a = skip_layout (a + 1);
    b = skip_layout (b + 1);
  }
  imm_arena_free (arena);
  return a->kind == IMM_TOKEN_END && b->kind == IMM_TOKEN_END;
}

gboolean
imm_edit_is_cosmetic (const ImmProgram *before, const ImmProgram *after)
{
  if (before->files->len != after->files->len)
    return FALSE;
  for (guint i = 0; i < before->files->len; i++) {
    const ImmSource *a = ((const ImmSyntax *) before->files->pdata[i])->source;
    const ImmSource *b = ((const ImmSyntax *) after->files->pdata[i])->source;

    if (!g_str_equal (a->text, b->text) && !read_alike (a, b))
      return FALSE;
  }
  return TRUE;
}
