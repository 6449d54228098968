#include "edit/nodes.h"

#include <string.h>

const ImmNode *
imm_node_find_child (const ImmNode *parent, ImmNodeKind kind, const char *name)
{
  for (guint i = parent != NULL ? parent->n_children : 0; i > 0; i--) {
    const ImmNode *child = parent->children[i - 1];

    if (child != NULL && child->kind == kind &&
        (name == NULL || g_strcmp0 (child->name, name) == 0))
      return child;
  }
  return NULL;
}

const ImmNode *
imm_model_node_find_block (const ImmNode *model, const char *name)
{
  const ImmNode *members = imm_model_node_get_members (model);

  for (guint i = members->n_children; i > 0; i--) {
    const ImmNode *block = members->children[i - 1];
    const ImmNode *label = block->kind == IMM_NODE_BLOCK ? imm_rule_node_get_label (block) : NULL;
    g_autofree char *whole = label ? g_strconcat (block->name, " ", label->name, NULL) : NULL;

    if (block->kind == IMM_NODE_BLOCK &&
        (g_str_equal (block->name, name) || g_strcmp0 (whole, name) == 0))
      return block->children[0];
  }
  return NULL;
}

const ImmNode *
imm_node_get_declaration (const ImmNode *node)
{
  while (node->parent->parent != NULL)
    node = node->parent;
  return node;
}

char *
imm_node_copy_text (const ImmNode *node)
{
  return node != NULL ? imm_span_copy_text (node->span) : NULL;
}

const ImmNode *
imm_node_find_ancestor (const ImmNode *node, ImmNodeKind kind)
{
  while (node != NULL && node->kind != kind)
    node = node->parent;
  return node;
}

static void
collect (const ImmNode *node, ImmNodeKind kind, GPtrArray *found)
{
  if (node != NULL && node->kind == kind)
    g_ptr_array_add (found, (gpointer) node);
  for (guint i = 0; node != NULL && i < node->n_children; i++)
    collect (node->children[i], kind, found);
}

GPtrArray *
imm_node_collect (const ImmNode *node, ImmNodeKind kind)
{
  GPtrArray *found = g_ptr_array_new ();

  collect (node, kind, found);
  return found;
}

gboolean
imm_node_contains (const ImmNode *node, ImmSpan span)
{
  return span.source == node->span.source && span.start >= node->span.start &&
         span.end <= node->span.end;
}

char *
imm_unindent (char *text, ImmSpan span)
{
  ImmSpan line =
      imm_source_get_line (span.source, imm_source_locate (span.source, span.start).line);
  gsize indentation = strspn (span.source->text + line.start, " \t");
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);

  for (guint i = 0; lines[i] != NULL; i++) {
    gsize blanks = MIN (indentation, strspn (lines[i], " \t"));
    memmove (lines[i], lines[i] + blanks, strlen (lines[i] + blanks) + 1);
  }
  g_free (text);
  return g_strjoinv ("\n", lines);
}
