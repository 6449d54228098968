#include "edit/atomic/statements.h"

#include <glib/gi18n.h>

static gboolean
is_braced (const ImmNode *node)
{
  return node->kind == IMM_NODE_GROUP && node->span.source->text[node->span.start] == '{';
}

const ImmNode *
imm_model_node_find_statement (const ImmNode *node, guint32 offset)
{
  for (guint i = 0; i < node->n_children; i++) {
    const ImmNode *child = node->children[i];

    if (child != NULL && child->span.start <= offset && offset < child->span.end)
      return child->span.start == offset && is_braced (node)
                 ? child
                 : imm_model_node_find_statement (child, offset);
  }
  return NULL;
}

static gboolean
moves_on (const ImmNode *node, gboolean in_loop)
{
  const ImmNode *target = node != NULL && node->kind == IMM_NODE_ASSIGN ? node->children[0] : NULL;

  if (node == NULL)
    return FALSE;
  if (node->kind == IMM_NODE_HOLD || node->kind == IMM_NODE_PASSIVATE ||
      node->kind == IMM_NODE_RETURN || node->kind == IMM_NODE_ON ||
      (!in_loop && (node->kind == IMM_NODE_BREAK || node->kind == IMM_NODE_CONTINUE)))
    return TRUE;
  if (target != NULL && target->kind == IMM_NODE_NAME &&
      (g_str_equal (target->name, "phase") || g_str_equal (target->name, "sigma")))
    return TRUE;
  in_loop |= node->kind == IMM_NODE_FOR || node->kind == IMM_NODE_WHILE;
  for (guint i = 0; i < node->n_children; i++)
    if (moves_on (node->children[i], in_loop))
      return TRUE;
  return FALSE;
}

gboolean
imm_node_moves_on (const ImmNode *node)
{
  return moves_on (node, FALSE);
}

static char *
copy_statement (const ImmNode *statement)
{
  return imm_unindent (imm_node_copy_text (statement), statement->span);
}

char *
imm_statements_copy (const ImmNode *body, guint count)
{
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < count; i++) {
    g_autofree char *statement = copy_statement (body->children[i]);

    g_string_append_printf (text, i > 0 ? "\n%s" : "%s", statement);
  }
  return g_string_free (text, count == 0);
}

/* As the body of a function; get_body () finds them. */
static ImmSyntax *
parse (const char *text, ImmDiagnostics *diagnostics)
{
  g_autofree char *function = g_strconcat ("fn f() {\n", text != NULL ? text : "", "\n}", NULL);
  g_autoptr (ImmSource) source = imm_source_new ("", function);

  return imm_parse (source, diagnostics);
}

static const ImmNode *
get_body (const ImmSyntax *syntax)
{
  return syntax->root->children[0]->children[2];
}

gboolean
imm_statements_hold_comment (const ImmNode *body)
{
  g_autofree char *text = imm_statements_copy (body, body->n_children);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = parse (text, diagnostics);

  return syntax->comments->len > 0;
}

gboolean
imm_check_statements (const char *text, char **tidied, GError **error)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = parse (text, diagnostics);
  const char *fault = NULL;

  if (diagnostics->n_errors > 0)
    fault = imm_diagnostics_first_error (diagnostics)->message;
  else if (syntax->root->n_children != 1)
    fault = _ ("a brace closes that was not opened");
  else if (syntax->comments->len > 0)
    fault = _ ("a comment cannot stand here");
  else if (imm_node_moves_on (get_body (syntax)))
    fault = _ ("the arrow itself says which phase comes next, and for how long");
  if (fault != NULL) {
    g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED, _ ("“%s” cannot be read: %s"), text,
                 fault);
    return FALSE;
  }
  *tidied = imm_statements_copy (get_body (syntax), get_body (syntax)->n_children);
  return TRUE;
}

static gboolean
read_alike (const ImmNode *a, const ImmNode *b)
{
  g_autofree char *first = copy_statement (a);
  g_autofree char *second = copy_statement (b);

  return g_str_equal (first, second);
}

void
imm_patch_set_statements (ImmPatch *self, const ImmNode *body, const char *text)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = parse (text, diagnostics);
  const ImmNode *const *old = body->children, *const *new = get_body (syntax)->children;
  guint n_old = body->n_children, n_new = get_body (syntax)->n_children;
  guint first = 0;

  while (first < MIN (n_old, n_new) && read_alike (old[first], new[first]))
    first++;
  for (; first < MIN (n_old, n_new) && read_alike (old[n_old - 1], new[n_new - 1]); n_new--)
    n_old--;
  for (guint i = first; i < MAX (n_old, n_new); i++) {
    g_autofree char *statement = i < n_new ? copy_statement (new[i]) : NULL;

    if (i >= n_new)
      imm_patch_remove_statement (self, old[i]);
    else if (i >= n_old)
      imm_patch_insert_member (self, body, n_old > 0 ? old[n_old - 1] : NULL, statement);
    else if (!read_alike (old[i], new[i]))
      imm_patch_replace_node (self, old[i], statement);
  }
}
