#include "edit/rule/pieces.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "edit/dashboard/items.h"
#include "edit/names.h"
#include "edit/rule/neighbourhood.h"
#include "edit/staged-edit.h"

ImmPiece *
imm_piece_new (ImmPieceKind kind, const ImmModel *model)
{
  ImmPiece *self = g_new0 (ImmPiece, 1);

  self->kind = kind;
  if (kind == IMM_PIECE_PICTURE || kind == IMM_PIECE_WEIGHTS) {
    self->n_cells = model->space.n_directions + 1;
    self->cells = g_new (double, self->n_cells);
    for (guint i = 0; i < self->n_cells; i++)
      self->cells[i] = kind == IMM_PIECE_PICTURE ? IMM_ANY_STATE : 0;
  }
  return self;
}

ImmPiece *
imm_piece_copy (const ImmPiece *self)
{
  ImmPiece *copy = g_memdup2 (self, sizeof *self);

  copy->variable = g_strdup (self->variable);
  copy->relation = g_strdup (self->relation);
  copy->value = g_strdup (self->value);
  copy->source = g_strdup (self->source);
  copy->cells = g_memdup2 (self->cells, self->n_cells * sizeof *self->cells);
  return copy;
}

void
imm_piece_free (ImmPiece *self)
{
  g_free (self->variable);
  g_free (self->relation);
  g_free (self->value);
  g_free (self->source);
  g_free (self->cells);
  g_free (self);
}

GPtrArray *
imm_pieces_new (const GPtrArray *original)
{
  GPtrArray *pieces = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_piece_free);

  for (guint i = 0; original && i < original->len; i++)
    g_ptr_array_add (pieces, imm_piece_copy (original->pdata[i]));
  return pieces;
}

int
imm_pieces_find (const GPtrArray *pieces, ImmPieceKind kind)
{
  for (guint i = 0; i < pieces->len; i++) {
    if (((const ImmPiece *) pieces->pdata[i])->kind == kind)
      return (int) i;
  }
  return -1;
}

/* Checking */

static gboolean
refuse (GError **error, const char *message)
{
  g_set_error_literal (error, IMM_EDIT_ERROR, IMM_EDIT_ERROR_REFUSED, message);
  return FALSE;
}

static gboolean
check_statements (const char *text, GError **error)
{
  g_autofree char *function = g_strdup_printf ("fn f() {\n%s\n}", text);
  g_autoptr (ImmSource) source = imm_source_new ("", function);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = imm_parse (source, diagnostics);

  if (diagnostics->n_errors > 0)
    return refuse (error, imm_diagnostics_first_error (diagnostics)->message);
  return syntax->root->n_children == 1 || refuse (error, _ ("The braces do not match."));
}

static gboolean
takes_list (const ImmPiece *count)
{
  return g_str_equal (count->relation, "==") || g_str_equal (count->relation, "!=");
}

static gboolean
check_count (const ImmPiece *self, GError **error)
{
  g_auto (GStrv) numbers = imm_split_expressions (self->value, error);

  if (!numbers)
    return FALSE;
  for (char **number = numbers; *number; number++) {
    if (!imm_check_expression (*number, error))
      return FALSE;
  }
  return g_strv_length (numbers) == 1 || takes_list (self) ||
         refuse (error, _ ("Several numbers can follow only “exactly” and “anything but”."));
}

gboolean
imm_piece_check (const ImmPiece *self, GError **error)
{
  if ((self->value && !*self->value) || (self->variable && !*self->variable))
    return refuse (error, _ ("Fill in every field."));
  if (self->kind == IMM_PIECE_CODE)
    return check_statements (self->value, error);
  if (self->kind == IMM_PIECE_COUNT)
    return check_count (self, error);
  if (self->kind == IMM_PIECE_LET && !imm_check_name (self->variable, error))
    return FALSE;
  for (guint i = 0; i < self->n_cells; i++) {
    if (!isfinite (self->cells[i]))
      return refuse (error, _ ("Each weight must be a number, such as 0.25 or -4."));
  }
  return imm_check_expression (self->variable, error) && imm_check_expression (self->value, error);
}

/* Spelling */

/* How tightly an expression holds together. */
typedef enum {
  BINDS_LOOSELY,
  BINDS_AS_CONDITION,
  BINDS_AS_SUM,
  BINDS_AS_PRODUCT,
} Binding;

static Binding
get_binding (const ImmNode *node)
{
  if (imm_node_is_bracketed (node))
    return BINDS_AS_PRODUCT;
  if (node->kind == IMM_NODE_TERNARY)
    return BINDS_LOOSELY;
  if (node->kind == IMM_NODE_UNARY)
    return g_str_equal (node->name, "not") ? BINDS_AS_CONDITION : BINDS_AS_PRODUCT;
  if (node->kind != IMM_NODE_BINARY || strchr ("*/%d", node->name[0]))
    return BINDS_AS_PRODUCT;
  if (strchr ("+-", node->name[0]))
    return BINDS_AS_SUM;
  return g_str_equal (node->name, "or") || g_str_equal (node->name, "implies") ? BINDS_LOOSELY
                                                                               : BINDS_AS_CONDITION;
}

static void
append_operand (GString *out, const char *text, Binding least)
{
  g_autoptr (ImmSource) source = imm_source_new ("", text);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmSyntax) syntax = imm_parse_expression (source, diagnostics);

  if (syntax->root->n_children == 1 && get_binding (syntax->root->children[0]) < least)
    g_string_append_printf (out, "(%s)", text);
  else
    g_string_append (out, text);
}

char *
imm_bracket_condition (const char *text)
{
  GString *out = g_string_new (NULL);

  append_operand (out, text, BINDS_AS_CONDITION);
  return g_string_free (out, FALSE);
}

/* `owner` is what precedes the variable's name, such as "nb.". */
static void
append_state_test (GString *out, const char *owner, const ImmVariable *variable, int state)
{
  if (variable->type->kind == IMM_TYPE_BOOL)
    g_string_append_printf (out, "%s%s%s", state ? "" : "not ", owner, variable->name);
  else
    g_string_append_printf (out, "%s%s == %s", owner, variable->name,
                            variable->type->members[state]);
}

static const char *
find_count_name (const ImmRuleScope *scope, const char *count)
{
  for (guint i = 0; i < scope->named_counts->len; i++) {
    const ImmNode *let = scope->named_counts->pdata[i];
    g_autofree char *text = imm_node_copy_text (let->children[1]);

    if (g_str_equal (text, count))
      return let->name;
  }
  return NULL;
}

static void
append_count (GString *out, const ImmPiece *self, const ImmRuleScope *scope)
{
  g_auto (GStrv) numbers = imm_split_expressions (self->value, NULL);
  g_autoptr (GString) test = g_string_new (NULL);
  g_autofree char *count = NULL, *comparison = g_strconcat (self->relation, self->value, NULL);
  const char *name;

  append_state_test (test, "nb.", imm_rule_find_variable (scope->model, self->variable),
                     self->state);
  count = g_strdup_printf ("count(%s)", test->str);
  name = find_count_name (scope, count);
  if (numbers && g_strv_length (numbers) > 1) {
    g_autofree char *list = g_strjoinv (", ", numbers);

    g_string_append_printf (out, "%s[%s].has(%s)", self->relation[0] == '!' ? "not " : "", list,
                            name ? name : count);
  } else if (!name && (g_str_equal (comparison, ">=1") || g_str_equal (comparison, "==0"))) {
    g_string_append_printf (out, "%sany(%s)", comparison[0] == '=' ? "not " : "", test->str);
  } else {
    g_string_append_printf (out, "%s %s ", name ? name : count, self->relation);
    append_operand (out, self->value, BINDS_AS_SUM);
  }
}

static char *
spell_neighbour (const ImmModel *model, guint direction)
{
  g_autofree char *index = imm_direction_spell (model, direction);

  return g_strdup_printf ("nb[%s].", index);
}

static char *
spell_one_rotation (const ImmModel *model, const ImmVariable *variable, const double *cells)
{
  GString *out = g_string_new (NULL);

  for (guint d = 0; d < model->space.n_directions; d++) {
    g_autofree char *neighbour = spell_neighbour (model, d);

    if (cells[d] == IMM_ANY_STATE)
      continue;
    g_string_append (out, out->len > 0 ? " and " : "");
    append_state_test (out, neighbour, variable, (int) cells[d]);
  }
  return g_string_free (g_string_append (out, out->len > 0 ? "" : "true"), FALSE);
}

static void
append_picture (GString *out, const ImmPiece *self, const ImmModel *model)
{
  const ImmVariable *variable = imm_rule_find_variable (model, self->variable);
  gsize size = self->n_cells * sizeof *self->cells;
  g_autofree double *cells = g_memdup2 (self->cells, size);
  g_autoptr (GPtrArray) rotations = g_ptr_array_new_with_free_func (g_free);
  gboolean are_long;

  do
    g_ptr_array_add (rotations, spell_one_rotation (model, variable, cells));
  while (self->in_any_rotation && imm_neighbourhood_turn (&model->space, cells) &&
         memcmp (cells, self->cells, size) != 0);
  are_long = rotations->len > 1 && strstr (rotations->pdata[0], " and ");
  for (guint i = 0; i < rotations->len; i++)
    g_string_append_printf (out, are_long ? "%s(%s)" : "%s%s",
                            i == 0     ? ""
                            : are_long ? " or\n    "
                                       : " or ",
                            (const char *) rotations->pdata[i]);
}

static void
append_term (GString *terms, double weight, const char *owner, const char *name, const char *end)
{
  g_string_append (terms, terms->len == 0 ? (weight < 0 ? "-" : "") : weight < 0 ? " - " : " + ");
  if (fabs (weight) != 1) {
    imm_real_append (terms, fabs (weight));
    g_string_append (terms, " * ");
  }
  g_string_append_printf (terms, "%s%s%s", owner, name, end);
}

static void
append_weights (GString *out, const ImmPiece *self, const ImmModel *model)
{
  guint n = model->space.n_directions;
  g_autoptr (GString) terms = g_string_new (NULL);
  gboolean are_equal = TRUE;

  for (guint d = 1; d < n; d++)
    are_equal &= self->cells[d] == self->cells[0];
  if (are_equal)
    append_term (terms, self->cells[0], "sum(nb.", self->source, ")");
  for (guint d = 0; d < n && !are_equal; d++) {
    g_autofree char *neighbour = spell_neighbour (model, d);

    if (self->cells[d] != 0)
      append_term (terms, self->cells[d], neighbour, self->source, "");
  }
  if (self->cells[n] != 0)
    append_term (terms, self->cells[n], "", self->source, "");

  g_string_append_printf (out, "%s %s ", self->variable, self->relation);
  if (self->value)
    append_operand (out, self->value, BINDS_AS_PRODUCT);
  g_string_append_printf (out, self->value ? " * (%s)" : "%s", terms->str);
}

static void
append_flow (GString *out, const ImmPiece *self)
{
  g_string_append_printf (out, "for d in dirs { %s[d] = %s", self->variable, self->value);
  if (self->source)
    g_string_append_printf (out, "; %s -= %s[d]", self->source, self->variable);
  g_string_append (out, " }");
}

char *
imm_piece_spell (const ImmPiece *self, const ImmRuleScope *scope)
{
  GString *out = g_string_new (NULL);

  switch (self->kind) {
  case IMM_PIECE_FROM:
    append_state_test (out, "", scope->subject, self->state);
    break;
  case IMM_PIECE_COUNT:
    append_count (out, self, scope);
    break;
  case IMM_PIECE_COMPARISON:
    append_operand (out, self->variable, BINDS_AS_SUM);
    g_string_append_printf (out, " %s ", self->relation);
    append_operand (out, self->value, BINDS_AS_SUM);
    break;
  case IMM_PIECE_PICTURE:
    append_picture (out, self, scope->model);
    break;
  case IMM_PIECE_CHANCE:
    g_string_printf (out, "bernoulli(%s)", self->value);
    break;
  case IMM_PIECE_TO:
    g_string_printf (out, "%s = ", scope->subject->name);
    imm_value_append (out, scope->subject->type, (ImmValue){ .integer = self->state },
                      IMM_SPELL_BARE);
    break;
  case IMM_PIECE_SET:
    g_string_printf (out, "%s %s %s", self->variable, self->relation, self->value);
    break;
  case IMM_PIECE_WEIGHTS:
    append_weights (out, self, scope->model);
    break;
  case IMM_PIECE_FLOW:
    append_flow (out, self);
    break;
  case IMM_PIECE_DELAY:
    g_string_printf (out, "sigma = %s", self->value);
    break;
  case IMM_PIECE_LET:
    g_string_printf (out, "let %s = %s", self->variable, self->value);
    break;
  case IMM_PIECE_TEST:
  case IMM_PIECE_CODE:
    g_string_append (out, self->value);
    break;
  }
  return g_string_free (out, FALSE);
}
