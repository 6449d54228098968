/* The functions and models, written in the language, that stand for CD++'s own. */
#include "formats/cdpp/translation.h"

#include "config.h"
#include "core-resources.h"
#include "lang/lexer.h"

ImmSyntax *
cdpp_library_load (void)
{
  g_autoptr (GBytes) bytes =
      g_resource_lookup_data (imm_core_get_resource (),
                              IMM_RESOURCE_PREFIX "/src/formats/cdpp/library.embed.devs", 0, NULL);
  g_autoptr (ImmSource) source = imm_source_new ("library.devs", g_bytes_get_data (bytes, NULL));
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

  return imm_parse (source, diagnostics);
}

const ImmNode *
cdpp_library_find (const ImmSyntax *library, const char *name)
{
  for (guint i = 0; i < library->root->n_children; i++)
    if (g_str_equal (library->root->children[i]->name, name))
      return library->root->children[i];
  return NULL;
}

/* A name that is only spelled alike brings in a declaration that does no harm. */
static void
add_mentioned (const ImmSyntax *library, const char *text, GPtrArray *needed)
{
  g_autoptr (ImmSource) source = imm_source_new ("", text);
  g_autoptr (GArray) comments = g_array_new (FALSE, FALSE, sizeof (ImmSpan));
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);
  ImmArena *arena = imm_arena_new ();
  g_autoptr (GArray) tokens = imm_lex (source, arena, comments);

  for (guint i = 0; i < tokens->len; i++) {
    const ImmToken *token = &g_array_index (tokens, ImmToken, i);
    const ImmNode *node;

    if (token->kind != IMM_TOKEN_NAME || !g_hash_table_add (seen, (char *) token->text))
      continue;
    node = cdpp_library_find (library, token->text);
    if (node && !g_ptr_array_find (needed, node, NULL))
      g_ptr_array_add (needed, (ImmNode *) node);
  }
  imm_arena_free (arena);
}

char *
cdpp_library_select (const ImmSyntax *library, const char *text)
{
  g_autoptr (GPtrArray) needed = g_ptr_array_new ();
  GString *out = g_string_new (NULL);

  add_mentioned (library, text, needed);
  for (guint i = 0; i < needed->len; i++) {
    g_autofree char *declaration = imm_span_copy_text (((const ImmNode *) needed->pdata[i])->span);

    add_mentioned (library, declaration, needed);
  }
  for (guint i = 0; i < library->root->n_children; i++) {
    const ImmNode *node = library->root->children[i];
    g_autofree char *description = NULL;

    if (!g_ptr_array_find (needed, node, NULL))
      continue;
    description = imm_syntax_describe (library, node);
    if (description)
      g_string_append_printf (out, "\n# %s\n", description);
    g_string_append_len (out, library->source->text + node->span.start,
                         node->span.end - node->span.start);
    g_string_append_c (out, '\n');
  }
  return g_string_free (out, FALSE);
}
