#include "edit/exercise/handout.h"

#include <glib/gi18n.h>
#include <string.h>

#include "edit/nodes.h"
#include "lang/exercise.h"

#define MOST_ROUNDS 50
#define PARAGRAPH_WIDTH 84

static const ImmSyntax *
get_file (const ImmProgram *program)
{
  return program->files->pdata[0];
}

static gboolean
is_model (const ImmNode *node)
{
  return node->kind >= IMM_NODE_ATOMIC && node->kind <= IMM_NODE_SPACE;
}

static gboolean
is_check (const ImmNode *node)
{
  return node->kind == IMM_NODE_TEST || node->kind == IMM_NODE_PROPERTY;
}

static void
add_checks (GPtrArray *checks, const ImmNode *nodes)
{
  for (guint i = 0; i < nodes->n_children; i++)
    if (is_check (nodes->children[i]))
      g_ptr_array_add (checks, (ImmNode *) nodes->children[i]);
    else if (nodes->children[i]->kind == IMM_NODE_EXERCISE)
      add_checks (checks, nodes->children[i]->children[0]);
}

GPtrArray *
imm_handout_list_checks (const ImmProgram *program)
{
  GPtrArray *checks = g_ptr_array_new ();

  add_checks (checks, get_file (program)->root);
  return checks;
}

static gboolean
is_part (const ImmNode *node)
{
  switch (node->kind) {
  case IMM_NODE_INPORT:
  case IMM_NODE_OUTPORT:
  case IMM_NODE_STATE:
  case IMM_NODE_BLOCK:
  case IMM_NODE_FUNCTION:
  case IMM_NODE_COMPONENT:
  case IMM_NODE_COUPLE:
  case IMM_NODE_SELECT:
  case IMM_NODE_FOR:
  case IMM_NODE_IF:
  case IMM_NODE_ZONE:
  case IMM_NODE_PAINT:
    return TRUE;
  default:
    return FALSE;
  }
}

GPtrArray *
imm_handout_list_parts (const ImmProgram *program)
{
  const ImmNode *root = get_file (program)->root;
  GPtrArray *parts = g_ptr_array_new ();

  for (guint i = 0; i < root->n_children; i++) {
    const ImmNode *members =
        is_model (root->children[i]) ? imm_model_node_get_members (root->children[i]) : NULL;

    for (guint j = 0; members && j < members->n_children; j++)
      if (is_part (members->children[j]))
        g_ptr_array_add (parts, (ImmNode *) members->children[j]);
  }
  return parts;
}

/* Taking out */

/* Its comments go too, as they would give the answer away. */
static void
erase (ImmPatch *patch, const ImmNode *node)
{
  const char *text = patch->source->text;
  guint32 start = imm_patch_find_lead (patch, node), end = node->span.end;

  /* A space needs a rule. */
  if (node->kind == IMM_NODE_BLOCK && g_str_equal (node->name, "rule") &&
      !imm_rule_node_get_label (node)) {
    imm_patch_replace (patch, start, end, text[start - 1] == '\n' ? "  rule { }" : "rule { }");
    return;
  }
  end += strspn (text + end, " \t;");
  if (text[end] == '#')
    end += strcspn (text + end, "\n");
  if (text[end] == '\n' && (start == 0 || text[start - 1] == '\n')) {
    end++;
    if (text[end] == '\n' && start >= 2 && text[start - 2] == '\n')
      end++;
  }
  imm_patch_replace (patch, start, end, "");
}

static gboolean
is_line (const ImmNode *node)
{
  const ImmNode *group = node->parent;

  return group->kind == IMM_NODE_GROUP &&
         (!group->parent || group->span.source->text[group->span.start] == '{');
}

static gboolean
is_one_of_several_targets (const ImmNode *node)
{
  const ImmNode *line = node->parent->parent;

  return line && line->kind == IMM_NODE_COUPLE &&
         line->children[IMM_COUPLE_NODE_TARGETS] == node->parent && node->parent->n_children > 1;
}

/* The least that can go for the sake of that place, or NULL. A whole model never does. */
static const ImmNode *
find_dependant (const ImmSyntax *file, ImmSpan place)
{
  const ImmNode *node =
      place.source == file->source ? imm_syntax_find_node (file, place.start) : NULL;

  while (node && node->parent && !is_line (node) && !is_one_of_several_targets (node))
    node = node->parent;
  return node && node->parent && !is_model (node) ? node : NULL;
}

/* A dashboard or a face that has lost its subject only warns. */
static gboolean
is_broken (const ImmDiagnostic *problem, const ImmNode *node)
{
  return problem->severity == IMM_SEVERITY_ERROR ||
         imm_node_find_ancestor (node, IMM_NODE_DASHBOARD) ||
         imm_node_find_ancestor (node, IMM_NODE_FACE);
}

/* NULL if nothing is left that could go. */
static ImmPatch *
erase_dependants (const ImmSyntax *file, const ImmDiagnostics *problems)
{
  g_autoptr (ImmPatch) patch = imm_patch_new (file);
  g_autoptr (GHashTable) touched = g_hash_table_new (NULL, NULL);

  for (guint i = 0; i < problems->items->len; i++) {
    const ImmDiagnostic *problem = problems->items->pdata[i];
    const ImmNode *node = find_dependant (file, problem->span);

    if (!node || !is_broken (problem, node))
      continue;
    if (is_line (node) && g_hash_table_add (touched, (ImmNode *) node))
      erase (patch, node);
    else if (!is_line (node) && g_hash_table_add (touched, (ImmNode *) node->parent->parent))
      imm_patch_remove_item (patch, node);
  }
  return patch->replacements->len > 0 ? g_steal_pointer (&patch) : NULL;
}

static char *
settle (const ImmPatch *first, GError **error)
{
  g_autofree char *text = imm_patch_apply (first);

  for (guint round = 1;; round++) {
    g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();
    g_autoptr (ImmSource) source = imm_source_new (first->source->path, text);
    g_autoptr (ImmProgram) program = imm_program_new (source, problems);
    g_autoptr (ImmPatch) patch =
        round < MOST_ROUNDS ? erase_dependants (get_file (program), problems) : NULL;

    if (!patch && !program->has_errors)
      return g_steal_pointer (&text);
    if (!patch) {
      g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                   _ ("The student’s copy would have an error: %s"),
                   imm_diagnostics_first_error (problems)->message);
      return NULL;
    }
    g_free (text);
    text = imm_patch_apply (patch);
  }
}

/* Writing the block */

static void
write_paragraph (GString *out, const char *keyword, const char *paragraph)
{
  g_auto (GStrv) words = g_strsplit_set (paragraph, " \t\n", -1);
  g_autoptr (GString) line = g_string_new (NULL);
  g_autoptr (GPtrArray) lines = g_ptr_array_new_with_free_func (g_free);

  for (GStrv word = words; *word; word++) {
    if (!**word)
      continue;
    if (line->len > 0 && line->len + strlen (*word) >= PARAGRAPH_WIDTH) {
      g_ptr_array_add (lines, imm_quote_text (line->str));
      g_string_truncate (line, 0);
    }
    g_string_append_printf (line, "%s%s", line->len ? " " : "", *word);
  }
  if (line->len == 0)
    return;
  g_string_append_printf (out, "  %s ", keyword);
  for (guint i = 0; i < lines->len; i++)
    g_string_append_printf (out, "%s,\n       ", (const char *) lines->pdata[i]);

  g_autofree char *last = imm_quote_text (line->str);
  g_string_append_printf (out, "%s\n", last);
}

static void
write_paragraphs (GString *out, const char *keyword, const char *text, const char *separator)
{
  g_auto (GStrv) paragraphs = g_strsplit (text, separator, -1);

  for (GStrv paragraph = paragraphs; *paragraph; paragraph++)
    write_paragraph (out, keyword, *paragraph);
}

static void
write_check (GString *out, const ImmNode *node)
{
  g_autofree char *text = imm_unindent (imm_node_copy_text (node), node->span);
  g_autoptr (GString) indented = g_string_new (text);

  g_string_replace (indented, "\n", "\n  ", 0);
  g_string_append_printf (out, "\n  %s\n", indented->str);
}

static void
write_prediction (GString *out, const ImmNode *test)
{
  g_autofree char *title = imm_quote_text (test->name);
  g_autofree char *call = imm_node_copy_text (test->children[0]);
  g_autofree char *cell = imm_node_copy_text (test->children[2]);

  g_string_append_printf (out, "\n  predict %s for %s%s%s {\n", title, call, cell ? " cell " : "",
                          cell ? cell : "");
  for (guint i = 0; i < test->children[1]->n_children; i++) {
    const ImmNode *clause = test->children[1]->children[i];
    g_autofree char *line = imm_node_copy_text (clause);

    if (!g_str_equal (clause->name, "expect") && !g_str_equal (clause->name, "ignore"))
      g_string_append_printf (out, "    %s\n", line);
  }
  g_string_append (out, "  }\n");
}

static void
write_block (GString *out, const ImmHandout *self, const ImmProgram *program)
{
  g_autofree char *title = imm_quote_text (self->title);
  const ImmModel *root = imm_program_find_model (program, NULL);

  g_string_append_printf (out, "\n\nexercise %s {\n", title);
  write_paragraphs (out, "task", self->task, "\n\n");
  write_paragraphs (out, "hint", self->hints, "\n");
  for (guint i = 0; i < self->checks->len; i++)
    write_check (out, self->checks->pdata[i]);
  for (guint i = 0; i < self->predictions->len; i++)
    write_prediction (out, self->predictions->pdata[i]);
  if (self->predicts_root && root) {
    g_autofree char *name = imm_quote_text (_ ("What comes next?"));

    g_string_append_printf (out, "\n  predict %s for %s() { }\n", name, root->node->name);
  }
  g_string_append (out, "}\n");
}

static const char *
find_lack (const ImmHandout *self)
{
  if (!self->title[strspn (self->title, " \t")])
    return _ ("Give the exercise a title.");
  if (!self->task[strspn (self->task, " \t\n")])
    return _ ("Write the task.");
  if (self->checks->len + self->predictions->len == 0 && !self->predicts_root)
    return _ ("Pick at least one check.");
  return NULL;
}

char *
imm_handout_write (const ImmHandout *self, const ImmProgram *program, GError **error)
{
  const ImmSyntax *file = get_file (program);
  g_autoptr (ImmPatch) patch = imm_patch_new (file);
  g_autofree char *model = NULL;
  GString *out;

  if (find_lack (self)) {
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED, find_lack (self));
    return NULL;
  }
  for (guint i = 0; i < file->root->n_children; i++)
    if (is_check (file->root->children[i]) || file->root->children[i]->kind == IMM_NODE_EXERCISE)
      erase (patch, file->root->children[i]);
  for (guint i = 0; i < self->parts->len; i++)
    erase (patch, self->parts->pdata[i]);
  model = settle (patch, error);
  if (!model)
    return NULL;
  out = g_string_new (g_strchomp (model));
  write_block (out, self, program);
  return g_string_free (out, FALSE);
}
