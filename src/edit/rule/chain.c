#include "edit/rule/chain.h"

#include <string.h>

#include "edit/nodes.h"

char *
imm_node_copy_margin (const ImmNode *node)
{
  const ImmSource *source = node->span.source;
  const char *line =
      source->text +
      imm_source_get_line (source, imm_source_locate (source, node->span.start).line).start;

  return g_strndup (line, strspn (line, " \t"));
}

char *
imm_indent_like (const ImmNode *node, const char *text)
{
  g_autofree char *margin = imm_node_copy_margin (node);
  g_autofree char *line_end = g_strconcat ("\n", margin, NULL);
  GString *indented = g_string_new (text);

  g_string_replace (indented, "\n", line_end, 0);
  return g_string_free (indented, FALSE);
}

static gboolean
is_inside_character (const char *byte)
{
  return (*byte & 0xc0) == 0x80;
}

void
imm_patch_rewrite (ImmPatch *patch, ImmSpan span, const char *text)
{
  const char *old = patch->source->text + span.start;
  gsize n_old = span.end - span.start, n_new = strlen (text), head = 0, tail = 0;
  g_autofree char *middle = NULL;

  while (head < MIN (n_old, n_new) && old[head] == text[head])
    head++;
  while (is_inside_character (text + head))
    head--;
  while (head + tail < MIN (n_old, n_new) && old[n_old - tail - 1] == text[n_new - tail - 1])
    tail++;
  while (is_inside_character (text + n_new - tail))
    tail--;
  middle = g_strndup (text + head, n_new - head - tail);
  if (*middle || head + tail < n_old)
    imm_patch_replace (patch, span.start + (guint32) head, span.end - (guint32) tail, middle);
}

ImmBranch
imm_branch_make (const ImmNode *statement, const char *test, const char *actions)
{
  g_autoptr (GString) body = g_string_new ("{\n");

  g_string_append (body, actions);
  g_string_replace (body, "\n", "\n  ", 0);
  g_string_append (body, "\n}");
  return (ImmBranch){ .test = test ? imm_indent_like (statement, test) : NULL,
                      .body = imm_indent_like (statement, *actions ? body->str : "{ }") };
}

static ImmBranch
read_branch (const ImmRuleTable *table, const ImmRuleRow *row)
{
  ImmBranch branch = { 0 };

  if (row->form == IMM_RULE_ROW_BRANCH) {
    branch.body = imm_node_copy_text (row->body);
    branch.kept[1] = row->body->span;
  } else if (row->form == IMM_RULE_ROW_STATEMENT) {
    g_autofree char *code =
        imm_unindent (imm_node_copy_text (row->statement), row->statement->span);

    branch = imm_branch_make (row->statement, NULL, code);
    branch.kept[1] = row->statement->span;
  } else {
    g_autofree char *code = imm_piece_spell (row->actions->pdata[0], &table->scope);

    branch = imm_branch_make (row->statement, NULL, code);
  }
  if (row->conditions->len > 0) {
    gboolean is_bracketed =
        row->form == IMM_RULE_ROW_ALTERNATIVE && imm_node_is_bracketed (row->test);
    ImmSpan test = row->test->span;

    branch.kept[0] = (ImmSpan){ test.source, test.start + is_bracketed, test.end - is_bracketed };
    /* Only brackets let an expression go on over any line end. */
    if (memchr (test.source->text + test.start, '\n', test.end - test.start))
      branch.kept[0] = test;
    branch.test = imm_span_copy_text (branch.kept[0]);
  }
  branch.is_otherwise = row->is_otherwise;
  return branch;
}

static void
clear_branch (gpointer data)
{
  g_free (((ImmBranch *) data)->test);
  g_free (((ImmBranch *) data)->body);
}

GArray *
imm_chain_read (const ImmRuleTable *table, guint row, guint *position)
{
  GArray *branches = g_array_new (FALSE, FALSE, sizeof (ImmBranch));

  g_array_set_clear_func (branches, clear_branch);
  for (guint i = 0; i < table->rows->len; i++) {
    const ImmRuleRow *other = imm_rule_table_get_row (table, i);

    if (i == row)
      *position = branches->len;
    if (other->statement == imm_rule_table_get_row (table, row)->statement) {
      ImmBranch branch = read_branch (table, other);

      g_array_append_val (branches, branch);
    }
  }
  return branches;
}

static gboolean
is_kept (const GArray *branches, ImmSpan comment)
{
  for (guint i = 0; i < 2 * branches->len; i++) {
    ImmSpan kept = g_array_index (branches, ImmBranch, i / 2).kept[i % 2];

    if (kept.start <= comment.start && comment.start < kept.end)
      return TRUE;
  }
  return FALSE;
}

/* What stands between two branches: as the statement has it already, if that is plain. */
static char *
choose_joint (const ImmNode *statement)
{
  const ImmNode *second = statement->kind == IMM_NODE_IF ? statement->children[2] : NULL;
  g_autofree char *joint =
      second ? imm_span_copy_text ((ImmSpan){
                   statement->span.source, statement->children[1]->span.end, second->span.start })
             : NULL;

  return joint && !strchr (joint, '#') ? g_steal_pointer (&joint) : g_strdup (" else ");
}

void
imm_chain_write (ImmPatch *patch, const ImmNode *statement, const GArray *branches)
{
  g_autofree char *line_end = imm_indent_like (statement, "\n"), *joint = choose_joint (statement);
  g_autoptr (GString) text = g_string_new (NULL);

  if (branches->len == 0) {
    imm_patch_remove_statement (patch, statement);
    return;
  }
  for (guint i = 0; i < patch->comments->len; i++) {
    ImmSpan comment = g_array_index (patch->comments, ImmSpan, i);

    if (imm_node_contains (statement, comment) && !is_kept (branches, comment)) {
      g_string_append_len (text, patch->source->text + comment.start, comment.end - comment.start);
      g_string_append (text, line_end);
    }
  }
  for (guint i = 0; i < branches->len; i++) {
    const ImmBranch *branch = &g_array_index (branches, ImmBranch, i);
    gboolean is_chained = i > 0 && branch->is_otherwise;
    gboolean is_last = i + 1 == branches->len || !branch[1].is_otherwise;

    g_string_append (text, is_chained ? joint : i > 0 ? line_end : "");
    if (branch->test || !is_chained || !is_last)
      g_string_append_printf (text, "if %s ", branch->test ? branch->test : "true");
    g_string_append (text, branch->body);
  }
  imm_patch_rewrite (patch, statement->span, text->str);
}
