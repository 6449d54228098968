#include "edit/rule/declarations.h"

#include <glib/gi18n.h>
#include <math.h>

#include "edit/atomic/members.h"
#include "edit/dashboard/lines.h"
#include "edit/names.h"
#include "edit/rule/chain.h"
#include "edit/rule/row-edits.h"
#include "edit/space/member-order.h"
#include "edit/space/painting.h"
#include "edit/space/variables.h"

static gboolean
is_helper (const ImmNode *node)
{
  return node->kind == IMM_NODE_CONST || node->kind == IMM_NODE_FUNCTION;
}

GPtrArray *
imm_space_list_helpers (const ImmModel *model)
{
  const ImmNode *parents[] = { model->node->parent, imm_model_node_get_members (model->node) };
  GPtrArray *helpers = g_ptr_array_new ();

  for (guint p = 0; p < G_N_ELEMENTS (parents); p++) {
    for (guint i = 0; i < parents[p]->n_children; i++) {
      if (is_helper (parents[p]->children[i]))
        g_ptr_array_add (helpers, (ImmNode *) parents[p]->children[i]);
    }
  }
  return helpers;
}

static const ImmNode *
read_helper (const ImmSyntax *syntax, const ImmDiagnostics *diagnostics, GError **error)
{
  if (diagnostics->n_errors == 0 && syntax->root->n_children == 1 &&
      is_helper (syntax->root->children[0]))
    return syntax->root->children[0];
  g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                       diagnostics->n_errors > 0
                           ? imm_diagnostics_first_error (diagnostics)->message
                           : _ ("Write one constant, which starts with “const”, or one function, "
                                "which starts with “fn”."));
  return NULL;
}

static char *
copy_after_name (const ImmNode *node)
{
  ImmSpan rest = { node->span.source, node->name_span.end, node->span.end };

  return g_strchug (imm_unindent (imm_span_copy_text (rest), node->span));
}

static void
add_helper (ImmStagedEdit *staged, ImmNodeKind kind, const char *text)
{
  const ImmNode *members = imm_model_node_get_members (staged->model), *after = NULL;
  g_autofree char *spaced = g_strconcat ("\n", text, NULL);

  for (guint i = 0; i < members->n_children && members->children[i]->kind != IMM_NODE_BLOCK; i++)
    after = members->children[i];
  if (kind == IMM_NODE_FUNCTION && after)
    imm_patch_insert_member (staged->step, members, after, spaced);
  else
    imm_staged_space_add (staged, kind, text);
}

ImmPatch *
imm_edit_set_helper (const ImmProgram *program, const ImmModel *model, const ImmNode *old,
                     const char *text, GError **error)
{
  g_autoptr (ImmStagedEdit) staged = imm_staged_edit_new (program, model->node, error);
  g_autoptr (ImmSource) source = imm_source_new ("", text ? text : "");
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = imm_parse (source, diagnostics);
  const ImmNode *new = staged &&text ? read_helper (syntax, diagnostics, error) : NULL;

  if (!staged || (text && !new))
    return NULL;
  if (old && new) {
    g_autofree char *before = copy_after_name (old), *after = copy_after_name (new);
    g_autofree char *indented = imm_indent_like (old, text);

    if (g_str_equal (before, after) && !g_str_equal (old->name, new->name))
      return imm_edit_rename (program, old, new->name, error);
    imm_patch_rewrite (staged->step, old->span, indented);
  } else if (new) {
    add_helper (staged, new->kind, text);
  } else {
    imm_staged_space_set (staged, old, old->kind, NULL);
  }
  return imm_staged_edit_finish (staged, error);
}

/* Edits that follow one another, each made from the checked outcome of those before. */
typedef struct {
  ImmStagedEdit *staged;
  ImmProgram *program;
  const ImmModel *model;
} Series;

static void
clear_series (Series *self)
{
  g_clear_pointer (&self->staged, imm_staged_edit_free);
  imm_program_unref (self->program);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Series, clear_series)

static Series
start_series (const ImmProgram *program, const ImmModel *model)
{
  return (Series){ imm_staged_edit_new (program, model->node, NULL), imm_program_ref (program),
                   model };
}

/* Takes the patch over. It is NULL after a refusal, as it is for a model of another file. */
static gboolean
add_step (Series *self, ImmPatch *patch, GError **error)
{
  ImmProgram *next;

  if (!patch)
    return FALSE;
  imm_patch_free (self->staged->step);
  self->staged->step = patch;
  if (!(next = imm_staged_edit_check (self->staged, error)))
    return FALSE;
  self->model = imm_program_find_model (next, self->model->name);
  imm_program_unref (self->program);
  self->program = next;
  return TRUE;
}

static char *
spell_slider (const ImmPiece *piece, const char *name, double value, const ImmModel *model)
{
  GString *line = g_string_new (NULL);
  double high = piece->kind == IMM_PIECE_CHANCE  ? (value > 0 && value < 0.05 ? 10 * value : 1)
                : piece->kind == IMM_PIECE_COUNT ? model->space.n_directions
                : value != 0                     ? 2 * fabs (value)
                                                 : 1;
  char digits[G_ASCII_DTOSTR_BUF_SIZE];

  g_ascii_formatd (digits, sizeof digits, "%.6g", high);
  g_string_printf (line, "slider(%s, low: %s%s, high: %s)", name, value < 0 ? "-" : "",
                   value < 0 ? digits : "0", digits);
  return g_string_free (line, FALSE);
}

static const ImmNode *
find_same_block (const ImmRuleTable *table, const ImmModel *model)
{
  guint position = 0;

  while (table->block->parent->children[position] != table->block)
    position++;
  return imm_model_node_get_members (model->node)->children[position];
}

static gboolean
is_whole (const ImmPiece *piece, const ImmModel *model)
{
  int variable = piece->variable ? imm_model_find_variable (model, piece->variable) : -1;

  return piece->kind == IMM_PIECE_COUNT ||
         (variable >= 0 && model->variables[variable].type->kind == IMM_TYPE_INT);
}

ImmPatch *
imm_edit_add_row_slider (const ImmProgram *program, const ImmRuleTable *table, guint row,
                         const GPtrArray *conditions, const GPtrArray *actions, ImmPiece *piece,
                         const char *name, GError **error)
{
  const ImmModel *model = table->scope.model;
  g_auto (Series) series = start_series (program, model);
  g_autofree char *number = g_strdup (piece->value), *slider = NULL;
  g_autoptr (ImmRuleTable) later = NULL;
  ImmMember parameter = { IMM_MEMBER_PARAMETER, name, is_whole (piece, model) ? "int" : "real",
                          number };
  char *end = NULL;
  double value = number ? g_ascii_strtod (number, &end) : 0;

  if (end == number || *end != '\0' || !isfinite (value)) {
    g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED,
                         _ ("A slider starts from a plain number, such as 0.5."));
    return NULL;
  }
  slider = spell_slider (piece, name, value, model);
  if (!add_step (&series, imm_edit_add_atomic_member (program, model, &parameter, error), error))
    return NULL;
  g_free (piece->value);
  piece->value = g_strdup (name);
  later = imm_rule_table_new (series.model, table->keyword, find_same_block (table, series.model));
  if (!add_step (&series, imm_edit_set_row (series.program, later, row, conditions, actions, error),
                 error) ||
      !add_step (&series,
                 imm_edit_dashboard_line (series.program, series.model, NULL, slider, error),
                 error))
    return NULL;
  return imm_staged_edit_finish (series.staged, error);
}

ImmPatch *
imm_edit_set_cell_kind (const ImmProgram *program, const ImmModel *model, const ImmCellKind *kind,
                        GError **error)
{
  g_auto (Series) series = start_series (program, model);
  const ImmVariable *old = model->n_variables > 0 ? &model->variables[0] : NULL;
  ImmVariableRow row = { IMM_ROW_VAR, .fields = { [IMM_ROW_NAME] = (char *) kind->variable,
                                                  [IMM_ROW_TYPE] = (char *) kind->type,
                                                  [IMM_ROW_INITIAL] = (char *) kind->initial,
                                                  [IMM_ROW_COLORS] = (char *) kind->colors } };

  if ((old && !add_step (&series, imm_edit_clear_painting (program, model, 0, error), error)) ||
      !add_step (&series,
                 imm_edit_set_cell_variable (series.program, series.model, old ? old->name : NULL,
                                             &row, error),
                 error))
    return NULL;
  return imm_staged_edit_finish (series.staged, error);
}
