#include "edit/refusal.h"

#include "edit/nodes.h"

#include <glib/gi18n.h>
#include <string.h>

#define MAX_LISTED_USERS 6

typedef struct {
  ImmSpan obstacle; /* holds a reference to its source */
  char *users;
  ImmPatch *remedy;
} ImmEditErrorPrivate;

static void
imm_edit_error_private_init (ImmEditErrorPrivate *self)
{
  *self = (ImmEditErrorPrivate){ 0 };
}

static void
imm_edit_error_private_copy (const ImmEditErrorPrivate *self, ImmEditErrorPrivate *copy)
{
  copy->obstacle = self->obstacle;
  if (self->obstacle.source != NULL)
    imm_source_ref (self->obstacle.source);
  copy->users = g_strdup (self->users);
  copy->remedy = self->remedy != NULL ? imm_patch_copy (self->remedy) : NULL;
}

static void
imm_edit_error_private_clear (ImmEditErrorPrivate *self)
{
  g_clear_pointer ((ImmSource **) &self->obstacle.source, imm_source_unref);
  g_clear_pointer (&self->users, g_free);
  g_clear_pointer (&self->remedy, imm_patch_free);
}

G_DEFINE_EXTENDED_ERROR (ImmEditError, imm_edit_error)

ImmSpan
imm_edit_error_get_obstacle (const GError *error)
{
  return imm_edit_error_get_private (error)->obstacle;
}

const char *
imm_edit_error_get_users (const GError *error)
{
  return imm_edit_error_get_private (error)->users;
}

const ImmPatch *
imm_edit_error_get_remedy (const GError *error)
{
  return imm_edit_error_get_private (error)->remedy;
}

void
imm_edit_error_set_obstacle (GError **error, ImmSpan obstacle)
{
  if (error == NULL || *error == NULL || obstacle.source == NULL)
    return;

  ImmEditErrorPrivate *details = imm_edit_error_get_private (*error);
  imm_source_ref (obstacle.source);
  g_clear_pointer ((ImmSource **) &details->obstacle.source, imm_source_unref);
  details->obstacle = obstacle;
}

void
imm_edit_error_reword (GError **error, const char *format, ...)
{
  va_list arguments;

  if (error == NULL || *error == NULL)
    return;

  g_autofree char *old = (*error)->message;
  va_start (arguments, format);
  (*error)->message = g_strdup_vprintf (format, arguments);
  va_end (arguments);
}

/* Who uses a name */

static char *
describe_user (const ImmSyntax *file, guint32 offset)
{
  const ImmNode *node = imm_syntax_find_node (file, offset);
  guint line = imm_source_locate (file->source, offset).line;

  while (node->parent != NULL && node->parent->parent != NULL && node->kind != IMM_NODE_BLOCK &&
         node->kind != IMM_NODE_FUNCTION)
    node = node->parent;
  if (node->name == NULL)
    return g_strdup_printf (_ ("line %u"), line);
  if (node->kind == IMM_NODE_BLOCK && g_str_equal (node->name, "rule"))
    return g_strdup_printf (_ ("the rule on line %u"), line);
  if (node->kind == IMM_NODE_TEST)
    return g_strdup_printf (_ ("the test “%s” on line %u"), node->name, line);
  if (node->kind == IMM_NODE_PROPERTY)
    return g_strdup_printf (_ ("the property “%s” on line %u"), node->name, line);
  if (node->kind == IMM_NODE_EXPERIMENT)
    return g_strdup_printf (_ ("the experiment “%s” on line %u"), node->name, line);
  return g_strdup_printf (_ ("“%s” on line %u"), node->name, line);
}

/* Adds the first of the places, and a list of their blocks, to the error. */
static void
record_users (const ImmSyntax *file, const GArray *places, GError **error)
{
  g_autoptr (GPtrArray) users = g_ptr_array_new_null_terminated (0, g_free, TRUE);

  for (guint i = 0; i < places->len && users->len <= MAX_LISTED_USERS; i++) {
    g_autofree char *user = describe_user (file, g_array_index (places, ImmSpan, i).start);

    if (!g_ptr_array_find_with_equal_func (users, user, g_str_equal, NULL))
      g_ptr_array_add (users, g_strdup (users->len < MAX_LISTED_USERS ? user : "…"));
  }
  imm_edit_error_get_private (*error)->users = g_strjoinv (", ", (char **) users->pdata);
  imm_edit_error_set_obstacle (error, g_array_index (places, ImmSpan, 0));
}

static void
say_still_used (const char *name, GError **error)
{
  imm_edit_error_reword (error, _ ("“%s” is still used by %s."), name,
                         imm_edit_error_get_users (*error));
}

gboolean
imm_check_unused (const ImmProgram *program, const ImmNode *declaration, const GArray *uses,
                  GError **error)
{
  if (uses->len > 0 && error != NULL) {
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED, "");
    record_users (program->files->pdata[0], uses, error);
    say_still_used (declaration->name, error);
  }
  return uses->len == 0;
}

/* Checking a patch */

static const ImmReference *
find_reference (const ImmProgram *program, ImmSpan name)
{
  for (guint i = 0; i < program->references->len; i++) {
    const ImmReference *reference = &g_array_index (program->references, ImmReference, i);

    if (reference->span.source == name.source && reference->span.start == name.start)
      return reference;
  }
  return NULL;
}

gboolean
imm_program_resolves (const ImmProgram *program, ImmSpan name)
{
  return find_reference (program, name) != NULL;
}

static ImmProgram *
check_patched (const ImmPatch *patch, ImmDiagnostics *diagnostics)
{
  g_autofree char *text = imm_patch_apply (patch);
  g_autoptr (ImmSource) source = imm_source_new (patch->source->path, text);

  return imm_program_new (source, diagnostics);
}

/* The ImmDiagnostic in `after` whose message is not in `before`, or else its first error. */
static GPtrArray *
list_new_errors (const ImmDiagnostics *before, const ImmDiagnostics *after)
{
  GPtrArray *errors = g_ptr_array_new ();

  for (guint i = 0; i < after->items->len; i++) {
    ImmDiagnostic *found = after->items->pdata[i];
    gboolean is_new = found->severity == IMM_SEVERITY_ERROR;

    for (guint j = 0; is_new && j < before->items->len; j++)
      is_new = !g_str_equal (found->message, ((ImmDiagnostic *) before->items->pdata[j])->message);
    if (is_new)
      g_ptr_array_add (errors, found);
  }
  if (errors->len == 0)
    g_ptr_array_add (errors, (gpointer) imm_diagnostics_first_error (after));
  return errors;
}

/* Where the errors are in the old text: ImmSpan. None if one is in text that the patch wrote. */
static GArray *
locate_in_old_text (const ImmPatch *patch, const ImmProgram *patched, const GPtrArray *errors)
{
  const ImmSyntax *file = patched->files->pdata[0];
  GArray *places = g_array_new (FALSE, FALSE, sizeof (ImmSpan));

  for (guint i = 0; i < errors->len; i++) {
    ImmSpan span = ((const ImmDiagnostic *) errors->pdata[i])->span;
    ImmSpan old = { .source = patch->source };

    if (span.source != file->source || !imm_patch_unmap_offset (patch, span.start, &old.start))
      return g_array_set_size (places, 0);
    old.end = MIN (old.start + span.end - span.start, patch->source->length);
    g_array_append_val (places, old);
  }
  return places;
}

/* NULL unless every place is in a clause, and the text checks without those clauses. */
static ImmPatch *
find_remedy (const ImmPatch *patch, const ImmSyntax *file, const GArray *places, guint n_old_errors)
{
  g_autoptr (ImmPatch) remedy = imm_patch_copy (patch);
  g_autoptr (GHashTable) removed = g_hash_table_new (NULL, NULL);
  g_autoptr (ImmDiagnostics) problems = imm_diagnostics_new ();

  for (guint i = 0; i < places->len; i++) {
    const ImmNode *clause = imm_node_find_ancestor (
        imm_syntax_find_node (file, g_array_index (places, ImmSpan, i).start), IMM_NODE_CLAUSE);

    if (clause == NULL)
      return NULL;
    if (g_hash_table_add (removed, (gpointer) clause))
      imm_patch_remove_statement (remedy, clause);
  }
  imm_program_unref (check_patched (remedy, problems));
  return problems->n_errors <= n_old_errors ? g_steal_pointer (&remedy) : NULL;
}

static gboolean
changes_declaration_at (const ImmPatch *patch, const ImmSyntax *file, guint32 offset)
{
  const ImmNode *node = imm_syntax_find_node (file, offset);
  ImmSpan whole = node->parent != NULL ? imm_node_get_declaration (node)->span : node->span;

  for (guint i = 0; i < patch->replacements->len; i++) {
    guint32 start = g_array_index (patch->replacements, ImmReplacement, i).start;

    if (start > whole.start && start < whole.end)
      return TRUE;
  }
  return FALSE;
}

static void
explain (const ImmPatch *patch, const ImmProgram *program, const ImmProgram *patched,
         const ImmDiagnostics *before, const ImmDiagnostics *after, GError **error)
{
  const ImmSyntax *file = program->files->pdata[0];
  g_autoptr (GPtrArray) errors = list_new_errors (before, after);
  g_autoptr (GArray) places = locate_in_old_text (patch, patched, errors);
  const ImmDiagnostic *first = errors->pdata[0];

  g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED, first->message);
  if (places->len == 0 || ((const ImmSyntax *) patched->files->pdata[0])->has_errors)
    return;
  record_users (file, places, error);
  imm_edit_error_get_private (*error)->remedy = find_remedy (patch, file, places, before->n_errors);

  ImmSpan place = { file->source, g_array_index (places, ImmSpan, 0).start, 0 };
  const ImmReference *reference = find_reference (program, place);
  if (reference != NULL && !imm_program_resolves (patched, first->span)) {
    g_autofree char *name = imm_span_copy_text (reference->span);

    say_still_used (name, error);
  } else if (!changes_declaration_at (patch, file, place.start)) {
    imm_edit_error_reword (error, _ ("This would break %s: %s"), imm_edit_error_get_users (*error),
                           first->message);
  }
}

ImmProgram *
imm_patch_check (const ImmPatch *patch, const ImmProgram *program, GError **error)
{
  const ImmSyntax *file = program->files->pdata[0];
  g_autoptr (ImmDiagnostics) before = imm_diagnostics_new ();
  g_autoptr (ImmDiagnostics) after = imm_diagnostics_new ();
  g_autoptr (ImmProgram) patched = check_patched (patch, after);

  if (after->n_errors > 0 && program->has_errors)
    imm_program_unref (imm_program_new (file->source, before));
  if (after->n_errors <= before->n_errors)
    return g_steal_pointer (&patched);
  imm_diagnostics_sort (after);
  if (error != NULL)
    explain (patch, program, patched, before, after, error);
  return NULL;
}
