#include "study/marking/scheme.h"

#include <glib/gi18n.h>

#include "edit/nodes.h"
#include "study/exercise/checks.h"

static gboolean
is_check (const ImmNode *node)
{
  return node->kind == IMM_NODE_TEST || node->kind == IMM_NODE_PROPERTY;
}

static gboolean
is_model (const ImmNode *node)
{
  return node->kind >= IMM_NODE_ATOMIC && node->kind <= IMM_NODE_SPACE;
}

static gboolean
is_use_of_file (const ImmNode *node)
{
  return node->kind == IMM_NODE_USE && !(node->flags & IMM_FLAG_LIBRARY);
}

void
imm_blank_out (char *text, ImmSpan span)
{
  for (guint32 i = span.start; i < span.end; i++)
    if (text[i] != '\n')
      text[i] = ' ';
}

static gboolean
is_in_check (const ImmSyntax *file, ImmSpan span)
{
  for (guint i = 0; span.source == file->source && i < file->root->n_children; i++) {
    const ImmNode *node = file->root->children[i];

    if (is_check (node) && span.start >= node->span.start && span.start < node->span.end)
      return TRUE;
  }
  return FALSE;
}

static gboolean
is_checked (const ImmNode *model)
{
  for (guint i = 0; i < model->parent->n_children; i++) {
    const ImmNode *node = model->parent->children[i];

    if (is_check (node) && g_str_equal (node->children[0]->name, model->name))
      return TRUE;
  }
  return FALSE;
}

/* Whether it declares a model that it checks, and lacks nothing that a student could supply. */
static gboolean
is_solution (const ImmSyntax *file)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  gboolean checks_own_model = FALSE;

  for (guint i = 0; i < file->root->n_children; i++) {
    const ImmNode *node = file->root->children[i];

    if (is_use_of_file (node))
      return FALSE;
    checks_own_model |= is_model (node) && is_checked (node);
  }
  if (!checks_own_model)
    return FALSE;
  g_autoptr (ImmProgram) program = imm_program_new (file->source, diagnostics);

  for (guint i = 0; program->has_errors && i < diagnostics->items->len; i++) {
    const ImmDiagnostic *item = diagnostics->items->pdata[i];

    if (item->severity == IMM_SEVERITY_ERROR && !is_in_check (file, item->span))
      return FALSE;
  }
  return TRUE;
}

/* Types are always the student's, as values of them go to the student's ports. */
static gboolean
serves_checks (const ImmNode *node, GHashTable *mentioned)
{
  if (is_check (node) || node->kind <= IMM_NODE_RESOLUTION)
    return TRUE;
  return (node->kind == IMM_NODE_CONST || node->kind == IMM_NODE_FUNCTION ||
          (is_model (node) && !is_checked (node))) &&
         g_hash_table_contains (mentioned, node->name);
}

/* Keeps the checks, and the constants, functions and other models that they lead to. */
static ImmSyntax *
remove_solution (const ImmSyntax *file, ImmDiagnostics *diagnostics)
{
  const ImmNode *root = file->root;
  g_autoptr (GHashTable) mentioned = g_hash_table_new (g_str_hash, g_str_equal);
  g_autofree char *text = g_strdup (file->source->text);
  g_autoptr (ImmSource) source = NULL;
  guint n_known;

  do {
    n_known = g_hash_table_size (mentioned);
    for (guint i = 0; i < root->n_children; i++)
      if (serves_checks (root->children[i], mentioned))
        imm_node_collect_names (root->children[i], mentioned);
  } while (g_hash_table_size (mentioned) > n_known);
  for (guint i = 0; i < root->n_children; i++)
    if (!serves_checks (root->children[i], mentioned))
      imm_blank_out (text, root->children[i]->span);
  source = imm_source_new (file->source->path, text);
  return imm_parse (source, diagnostics);
}

static void
list_contents (ImmMarkScheme *self)
{
  const ImmNode *root = self->syntax->root;

  imm_node_collect_names (root, self->needed);
  for (guint i = 0; i < root->n_children; i++) {
    const ImmNode *node = root->children[i];

    if (is_check (node))
      g_ptr_array_add (self->checks, (ImmNode *) node);
    else if (is_model (node))
      g_hash_table_remove (self->needed, node->name);
    else if (is_use_of_file (node))
      g_ptr_array_add (self->file_names, g_path_get_basename (node->name));
  }
  if (self->file_names->len == 0)
    g_ptr_array_add (self->file_names, g_path_get_basename (self->syntax->source->path));
}

static const ImmNode *
find_model (const ImmSyntax *file, const char *name)
{
  for (guint i = 0; i < file->root->n_children; i++)
    if (is_model (file->root->children[i]) && g_strcmp0 (file->root->children[i]->name, name) == 0)
      return file->root->children[i];
  return NULL;
}

/* With errors, a used file may be missing that would hide the library's model. */
static gboolean
is_from_library (const ImmProgram *program, const char *name)
{
  for (guint i = 0; i < program->files->len; i++) {
    const ImmSyntax *file = program->files->pdata[i];

    if (!g_str_equal (file->source->path, IMM_LIBRARY_PATH) && find_model (file, name))
      return FALSE;
  }
  return !program->has_errors;
}

static gboolean
calls_model (const ImmNode *call)
{
  const ImmNode *owner = call->parent;

  if (owner->kind == IMM_NODE_COMPONENT)
    return call == owner->children[IMM_COMPONENT_NODE_MODEL];
  return is_check (owner) || is_model (owner) || owner->kind == IMM_NODE_ALTERNATIVE ||
         (owner->kind == IMM_NODE_CLAUSE && g_str_equal (owner->name, "same"));
}

/* The program is that of the scheme's own file, with the files that it really uses. */
static gboolean
reaches_student (const ImmMarkScheme *self, const ImmProgram *program, const ImmNode *check)
{
  g_autoptr (GPtrArray) reached = g_ptr_array_new ();

  g_ptr_array_add (reached, (ImmNode *) check);
  for (guint i = 0; i < reached->len; i++) {
    g_autoptr (GPtrArray) calls = imm_node_collect (reached->pdata[i], IMM_NODE_CALL);

    for (guint k = 0; k < calls->len; k++) {
      const ImmNode *call = calls->pdata[k];
      const ImmNode *model;

      if (!calls_model (call))
        continue;
      model = find_model (self->syntax, call->name);
      if (!model && !is_from_library (program, call->name))
        return TRUE;
      if (model && !g_ptr_array_find (reached, model, NULL))
        g_ptr_array_add (reached, (ImmNode *) model);
    }
  }
  return FALSE;
}

static void
warn_of_checks_on_own_models (const ImmMarkScheme *self, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmDiagnostics) ignored = imm_diagnostics_new ();
  g_autoptr (ImmProgram) program = NULL;

  for (guint i = 0; i < self->checks->len; i++) {
    const ImmNode *check = self->checks->pdata[i];

    if (!find_model (self->syntax, check->children[0]->name))
      continue;
    if (!program)
      program = imm_program_new (self->syntax->source, ignored);
    if (!reaches_student (self, program, check))
      imm_diagnostics_warn (diagnostics, check->name_span,
                            _ ("“%s” checks no model of the student’s. Move the models that "
                               "students write to a file that yours uses."),
                            check->name);
  }
}

ImmMarkScheme *
imm_mark_scheme_new (ImmSource *source, ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmSyntax) file = imm_parse_for_marking (source, diagnostics);
  ImmMarkScheme *self;

  if (file->has_errors)
    return NULL;
  self = g_new (ImmMarkScheme, 1);
  *self = (ImmMarkScheme){
    .syntax = is_solution (file) ? remove_solution (file, diagnostics) : g_steal_pointer (&file),
    .checks = g_ptr_array_new (),
    .needed = g_hash_table_new (g_str_hash, g_str_equal),
    .file_names = g_ptr_array_new_with_free_func (g_free),
  };
  list_contents (self);
  warn_of_checks_on_own_models (self, diagnostics);
  return self;
}

void
imm_mark_scheme_free (ImmMarkScheme *self)
{
  g_ptr_array_unref (self->checks);
  g_hash_table_unref (self->needed);
  g_ptr_array_unref (self->file_names);
  imm_syntax_free (self->syntax);
  g_free (self);
}

gboolean
imm_mark_scheme_needs (const ImmMarkScheme *self, const ImmNode *node)
{
  return is_model (node) && node->name && g_hash_table_contains (self->needed, node->name);
}

char *
imm_mark_scheme_isolate (const ImmMarkScheme *self, guint check)
{
  const ImmNode *root = self->syntax->root;
  GString *out = g_string_new (NULL);

  for (guint i = 0; i < root->n_children; i++) {
    const ImmNode *node = root->children[i];
    g_autofree char *text = imm_span_copy_text (node->span);

    if (!is_check (node) || node == self->checks->pdata[check])
      g_string_append_printf (out, "%s%s\n", out->len > 0 ? "\n" : "", text);
  }
  return g_string_free (out, FALSE);
}
