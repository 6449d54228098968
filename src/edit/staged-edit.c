#include "edit/staged-edit.h"

#include "edit/names.h"
#include "lang/lexer.h"

#include <glib/gi18n.h>
#include <string.h>

ImmStagedEdit *
imm_staged_edit_new (const ImmProgram *program, const ImmNode *model, GError **error)
{
  const ImmSyntax *file = program->files->pdata[0];
  ImmStagedEdit *self;

  if (model->span.source != file->source) {
    g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                 _ ("“%s” is declared in another file. Copy it into this one to change it."),
                 model->name);
    return NULL;
  }
  self = g_new0 (ImmStagedEdit, 1);
  self->program = program;
  self->model = model;
  self->step = imm_patch_new (file);
  self->total = imm_patch_new (file);
  while (file->root->children[self->position] != model)
    self->position++;
  return self;
}

void
imm_staged_edit_free (ImmStagedEdit *self)
{
  g_clear_pointer (&self->total, imm_patch_free);
  g_clear_pointer (&self->syntax, imm_syntax_free);
  imm_patch_free (self->step);
  g_free (self);
}

/* Adds to a patch a replacement whose offsets are those of the patched text. */
static void
compose (ImmPatch *total, const ImmReplacement *next)
{
  GArray *earlier = total->replacements;
  GString *text = g_string_new (next->text);
  gint64 shift = 0;
  gint64 start = -1;
  gint64 end = -1;
  guint i = 0;

  while (i < earlier->len) {
    const ImmReplacement *other = &g_array_index (earlier, ImmReplacement, i);
    gint64 from = other->start + shift;
    gint64 to = from + (gint64) strlen (other->text);

    if (from > next->end)
      break;
    if (to >= next->start && start < 0) {
      start = MIN (other->start, next->start - shift);
      g_string_prepend_len (text, other->text, MAX (0, next->start - from));
    }
    shift += to - from - (other->end - other->start);
    if (to < next->start) {
      i++;
      continue;
    }
    if (to > next->end) {
      g_string_append (text, other->text + (next->end - from));
      end = other->end;
    }
    g_array_remove_index (earlier, i);
    if (end >= 0)
      break;
  }
  g_array_insert_vals (earlier, i,
                       &(ImmReplacement){ (guint32) (start >= 0 ? start : next->start - shift),
                                          (guint32) (end >= 0 ? end : next->end - shift),
                                          g_string_free (text, FALSE) },
                       1);
}

void
imm_staged_edit_commit (ImmStagedEdit *self)
{
  GArray *replacements = self->step->replacements;
  g_autoptr (ImmDiagnostics) diagnostics = NULL;
  g_autoptr (ImmSource) source = NULL;
  g_autoptr (ImmSyntax) syntax = NULL;
  g_autofree char *text = NULL;

  if (replacements->len == 0 || self->broken)
    return;
  for (guint i = replacements->len; i > 0; i--)
    compose (self->total, &g_array_index (replacements, ImmReplacement, i - 1));
  text = imm_patch_apply (self->step);
  source = imm_source_new (self->step->source->path, text);
  diagnostics = imm_diagnostics_new ();
  syntax = imm_parse (source, diagnostics);
  g_array_set_size (replacements, 0);
  /* Text that no longer parses is refused in the end, whatever the other steps do. */
  if (diagnostics->n_errors > 0) {
    self->broken = TRUE;
    return;
  }
  imm_patch_free (self->step);
  g_clear_pointer (&self->syntax, imm_syntax_free);
  self->syntax = g_steal_pointer (&syntax);
  self->step = imm_patch_new (self->syntax);
  self->model = self->syntax->root->children[self->position];
}

ImmProgram *
imm_staged_edit_check (ImmStagedEdit *self, GError **error)
{
  imm_staged_edit_commit (self);
  return imm_patch_check (self->total, self->program, error);
}

ImmPatch *
imm_staged_edit_finish (ImmStagedEdit *self, GError **error)
{
  g_autoptr (ImmProgram) checked = imm_staged_edit_check (self, error);

  return checked != NULL ? g_steal_pointer (&self->total) : NULL;
}

static guint
get_rank (ImmNodeKind kind, const char *name)
{
  static const ImmNodeKind kinds[] = { IMM_NODE_INPORT, IMM_NODE_OUTPORT, IMM_NODE_PHASES,
                                       IMM_NODE_CONST,  IMM_NODE_STATE,   IMM_NODE_FUNCTION };
  static const char *const blocks[] = { "init", "external", "output", "internal", "confluent" };
  guint rank = 0;

  if (kind == IMM_NODE_BEND)
    return G_MAXUINT;
  while (rank < G_N_ELEMENTS (kinds) && kinds[rank] != kind)
    rank++;
  for (guint i = 0;
       kind == IMM_NODE_BLOCK && i < G_N_ELEMENTS (blocks) && !g_str_equal (blocks[i], name); i++)
    rank++;
  return rank;
}

void
imm_staged_edit_add_member (ImmStagedEdit *self, ImmNodeKind kind, const char *name,
                            const char *text)
{
  const ImmNode *members = imm_model_node_get_members (self->model);
  const ImmNode *after = NULL;
  guint rank = get_rank (kind, name);
  guint best = 0;

  for (guint i = 0; i < members->n_children; i++) {
    guint other = get_rank (members->children[i]->kind, members->children[i]->name);

    if (other <= rank && other >= best) {
      best = other;
      after = members->children[i];
    }
  }
  imm_patch_insert_member (self->step, members, after, text);
  imm_staged_edit_commit (self);
}

gboolean
imm_check_expression (const char *text, GError **error)
{
  g_autoptr (ImmSource) source = imm_source_new ("", text != NULL ? text : "0");
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = imm_parse_expression (source, diagnostics);

  if (diagnostics->n_errors == 0 && syntax->comments->len == 0)
    return TRUE;
  g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED, _ ("“%s” cannot be read: %s"), text,
               diagnostics->n_errors > 0 ? imm_diagnostics_first_error (diagnostics)->message
                                         : _ ("a comment cannot stand here"));
  return FALSE;
}

gboolean
imm_check_type (const char *text, GError **error)
{
  int depth = 0;

  for (const char *at = text; at != NULL && *at != '\0'; at = g_utf8_next_char (at)) {
    depth += (*at == '<') - (*at == '>');
    if (!imm_is_name_part (g_utf8_get_char (at)) &&
        strchr (depth > 0 ? "<> ," : "> ", *at) == NULL) {
      g_set_error (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                   _ ("“%s” is not a type. Types look like int, real, text or list<int>."), text);
      return FALSE;
    }
  }
  return TRUE;
}
