#include "app/panels/rule/rule-words.h"

#include <glib/gi18n.h>
#include <math.h>
#include <string.h>

#include "base/abbreviation.h"
#include "cells/layer.h"
#include "edit/rule/neighbourhood.h"

#define MOST_LISTED 4

typedef struct {
  const char *code;
  const char *words;
} Wording;

static const char *
look_up (const Wording *wordings, const char *code)
{
  for (; wordings->code; wordings++) {
    if (g_str_equal (wordings->code, code))
      return _ (wordings->words);
  }
  return code;
}

char *
imm_state_describe (const ImmVariable *variable, int state)
{
  if (variable->type->kind == IMM_TYPE_ENUM)
    return g_strdup (variable->type->members[state]);
  /* Translators: a word of the model's own, as in "not alive". */
  return state ? g_strdup (variable->name) : g_strdup_printf (_ ("not %s"), variable->name);
}

const char *
imm_count_relation_describe (const char *relation)
{
  static const Wording wordings[] = {
    { "==", N_ ("exactly") }, { "!=", N_ ("anything but") }, { ">=", N_ ("at least") },
    { "<=", N_ ("at most") }, { ">", N_ ("more than") },     { "<", N_ ("fewer than") },
    { NULL, NULL },
  };

  return look_up (wordings, relation);
}

const char *
imm_relation_get_sign (const char *relation)
{
  static const Wording signs[] = {
    { "==", "=" }, { "!=", "≠" }, { ">=", "≥" }, { "<=", "≤" }, { NULL, NULL },
  };

  return look_up (signs, relation);
}

const char *
imm_assignment_describe (const char *relation)
{
  static const Wording wordings[] = {
    { "=", N_ ("becomes") },           { "+=", N_ ("rises by") },      { "-=", N_ ("falls by") },
    { "*=", N_ ("is multiplied by") }, { "/=", N_ ("is divided by") }, { NULL, NULL },
  };

  return look_up (wordings, relation);
}

const char *
imm_direction_describe (const ImmSpace *space, guint direction)
{
  static const Wording wordings[] = {
    { "N", N_ ("north") }, { "NE", N_ ("north-east") },
    { "E", N_ ("east") },  { "SE", N_ ("south-east") },
    { "S", N_ ("south") }, { "SW", N_ ("south-west") },
    { "W", N_ ("west") },  { "NW", N_ ("north-west") },
    { "U", N_ ("above") }, { "D", N_ ("below") },
    { NULL, NULL },
  };

  return direction == space->n_directions
             ? _ ("the cell itself")
             : look_up (wordings, space->direction_type->members[direction]);
}

/* Pieces */

static char *
describe_count (const ImmPiece *piece, const ImmRuleScope *scope)
{
  g_autofree char *state =
      imm_state_describe (imm_rule_find_variable (scope->model, piece->variable), piece->state);
  g_autoptr (GString) numbers = g_string_new (piece->value);
  gboolean is_equal = g_str_equal (piece->relation, "==");
  const char *comma = strrchr (piece->value, ',');

  if (is_equal && g_str_equal (piece->value, "0"))
    return g_strdup_printf (_ ("no neighbour is %s"), state);
  if (comma && !strchr (piece->value, '('))
    /* Translators: the numbers of a list but the last, and the last. */
    g_string_printf (numbers, _ ("%.*s or %s"), (int) (comma - piece->value), piece->value,
                     comma + 1 + (comma[1] == ' '));
  /* Translators: as in "at least 2 neighbours are burning". */
  return g_strdup_printf (ngettext ("%s %s neighbour is %s", "%s %s neighbours are %s",
                                    g_str_equal (piece->value, "1") ? 1 : 2),
                          imm_count_relation_describe (piece->relation), numbers->str, state);
}

static char *
describe_picture (const ImmPiece *piece, const ImmRuleScope *scope)
{
  const ImmVariable *variable = imm_rule_find_variable (scope->model, piece->variable);
  g_autoptr (GString) words = g_string_new (NULL);
  guint n_given = 0;

  for (guint d = 0; d + 1 < piece->n_cells; d++) {
    g_autofree char *state =
        piece->cells[d] >= 0 ? imm_state_describe (variable, (int) piece->cells[d]) : NULL;

    if (!state)
      continue;
    g_string_append (words, n_given++ > 0 ? ", " : "");
    /* Translators: as in "north is burning". */
    g_string_append_printf (words, _ ("%s is %s"), imm_direction_describe (&scope->model->space, d),
                            state);
  }
  if (n_given > 2)
    g_string_assign (words, _ ("the neighbours look like the picture"));
  return g_strdup_printf (piece->in_any_rotation ? _ ("%s, in any rotation") : "%s", words->str);
}

static char *
describe_weights (const ImmPiece *piece)
{
  const char *change = imm_assignment_describe (piece->relation);

  if (piece->value)
    /* Translators: as in "u rises by 0.2 × the weighted sum of u". */
    return g_strdup_printf (_ ("%s %s %s × the weighted sum of %s"), piece->variable, change,
                            piece->value, piece->source);
  return g_strdup_printf (_ ("%s %s the weighted sum of %s"), piece->variable, change,
                          piece->source);
}

char *
imm_piece_describe (const ImmPiece *piece, const ImmRuleScope *scope)
{
  switch (piece->kind) {
  case IMM_PIECE_FROM:
  case IMM_PIECE_TO:
    return imm_state_describe (scope->subject, piece->state);
  case IMM_PIECE_COUNT:
    return describe_count (piece, scope);
  case IMM_PIECE_COMPARISON:
    return g_strjoin (" ", piece->variable, imm_relation_get_sign (piece->relation), piece->value,
                      NULL);
  case IMM_PIECE_PICTURE:
    return describe_picture (piece, scope);
  case IMM_PIECE_SET:
    return g_strjoin (" ", piece->variable, imm_assignment_describe (piece->relation), piece->value,
                      NULL);
  case IMM_PIECE_WEIGHTS:
    return describe_weights (piece);
  case IMM_PIECE_FLOW:
    if (piece->source)
      return g_strdup_printf (_ ("%s flows out of %s to each neighbour, as %s"), piece->value,
                              piece->source, piece->variable);
    return g_strdup_printf (_ ("%s flows to each neighbour, as %s"), piece->value, piece->variable);
  case IMM_PIECE_LET:
    return g_strdup_printf (_ ("%s stands for %s"), piece->variable, piece->value);
  default:
    return g_strdup (piece->value);
  }
}

/* Outcomes */

static gboolean
has_acted (const ImmRuleOutcome *outcome, const ImmRuleTable *table, guint index)
{
  const ImmRuleRow *row = imm_rule_table_get_row (table, index);

  return imm_rule_outcome_get_row (outcome, index)->verdict == IMM_VERDICT_HOLDS &&
         !row->has_rows && imm_pieces_find (row->actions, IMM_PIECE_LET) < 0;
}

int
imm_outcome_find_row (const ImmRuleOutcome *outcome, const ImmRuleTable *table)
{
  for (guint i = 0; i < table->rows->len; i++) {
    if (has_acted (outcome, table, i))
      return (int) i;
  }
  return -1;
}

static char *
give_reason (const ImmPiece *piece, const char *measure, const ImmRuleScope *scope,
             gboolean is_lucky)
{
  g_autofree char *words = imm_piece_describe (piece, scope);
  g_autofree char *brief = measure ? imm_abbreviate_value (&imm_type_real, measure) : NULL;

  if (piece->kind == IMM_PIECE_FROM)
    return g_strdup_printf (_ ("the cell is %s"), words);
  if (piece->kind == IMM_PIECE_CHANCE)
    return g_strdup_printf (
        is_lucky ? _ ("if the chance of %s comes true") : _ ("the chance of %s came true"), brief);
  if (piece->kind == IMM_PIECE_COUNT && measure) {
    g_autofree char *state =
        imm_state_describe (imm_rule_find_variable (scope->model, piece->variable), piece->state);

    return g_strdup_printf (
        ngettext ("%s neighbour is %s", "%s neighbours are %s", g_str_equal (measure, "1") ? 1 : 2),
        measure, state);
  }
  if (measure)
    /* Translators: as in "u > 3 (u is 4.5)". */
    return g_strdup_printf (_ ("%s (%s is %s)"), words, piece->variable, brief);
  return g_steal_pointer (&words);
}

static void
append_item (GString *list, char *item)
{
  g_string_append_printf (list, "%s%s", list->len > 0 ? ", " : "", item);
  g_free (item);
}

static void
append_reasons (GString *reasons, const ImmRuleOutcome *outcome, const ImmRuleTable *table,
                guint index, gboolean is_lucky)
{
  const ImmRuleRow *row = imm_rule_table_get_row (table, index);

  if (row->parent >= 0)
    append_reasons (reasons, outcome, table, (guint) row->parent, is_lucky);
  if (row->is_otherwise && row->conditions->len == 0)
    append_item (reasons, g_strdup (_ ("no row above it does")));
  for (guint i = 0; i < row->conditions->len; i++)
    append_item (reasons, give_reason (row->conditions->pdata[i],
                                       imm_rule_outcome_get_condition (outcome, index, i)->measure,
                                       &table->scope, is_lucky));
}

static void
append_rows (GString *out, const ImmRuleOutcome *outcome, const ImmRuleTable *table,
             gboolean is_lucky)
{
  g_autoptr (GString) always = g_string_new (NULL);
  guint n_always = 0, n_told = 0;

  for (guint i = 0; i < table->rows->len; i++) {
    const ImmRuleRow *row = imm_rule_table_get_row (table, i);
    g_autoptr (GString) reasons = g_string_new (NULL);

    if (!has_acted (outcome, table, i))
      continue;
    if (row->form != IMM_RULE_ROW_STATEMENT)
      append_reasons (reasons, outcome, table, i, is_lucky);
    if (reasons->len == 0) {
      append_item (always, g_strdup_printf ("%u", i + 1));
      n_always++;
    } else if (n_told++ < MOST_LISTED) {
      g_string_append_printf (out, _ ("Row %u applies: %s."), i + 1, reasons->str);
      g_string_append_c (out, ' ');
    }
  }
  if (n_told > 0)
    return;
  if (n_always > 0)
    g_string_append_printf (out, ngettext ("Row %s applies.", "Rows %s apply.", n_always),
                            always->str);
  else
    g_string_append (out, _ ("No row applies."));
  g_string_append_c (out, ' ');
}

static char *
describe_value (const ImmType *type, const char *name, double value)
{
  ImmVariable named = { .name = name, .type = type };

  return imm_count_states (type) > 0 ? imm_state_describe (&named, (int) value)
                                     : imm_abbreviate_number (value);
}

static void
append_changes (GString *out, const ImmRuleOutcome *outcome, const ImmCellSample *before)
{
  g_autoptr (GArray) layers = imm_layers_list (before->model);
  g_autoptr (GString) changes = g_string_new (NULL);
  guint own = before->model->space.n_directions, n_changes = 0;
  g_autofree char *delay =
      imm_abbreviate_number (imm_time_to_real (outcome->delay, before->program->resolution));

  for (guint i = 0; i < layers->len && n_changes < MOST_LISTED; i++) {
    const ImmLayer *layer = &g_array_index (layers, ImmLayer, i);
    double old = imm_cell_sample_get_number (before, layer->variable, layer->field, own);
    double new = imm_cell_sample_get_number (outcome->after, layer->variable, layer->field, own);
    g_autofree char *name = imm_layer_get_name (layer);
    g_autofree char *from = describe_value (layer->type, name, old);
    g_autofree char *to = describe_value (layer->type, name, new);

    if (old == new || (isnan (old) && isnan (new)))
      continue;
    append_item (changes, imm_count_states (layer->type) > 0
                              ? g_strdup_printf ("%s → %s", from, to)
                              : g_strdup_printf ("%s %s → %s", name, from, to));
    n_changes++;
  }
  if (n_changes == 0)
    g_string_append (out, _ ("The cell stays as it is."));
  else if (outcome->delay >= 0)
    /* Translators: as in "Result: tree → fire, after 2." */
    g_string_append_printf (out, _ ("Result: %s, after %s."), changes->str, delay);
  else
    g_string_append_printf (out, _ ("Result: %s."), changes->str);
}

char *
imm_outcome_describe (const ImmRuleOutcome *outcome, const ImmRuleTable *table,
                      const ImmCellSample *before, gboolean is_lucky)
{
  GString *out = g_string_new (NULL);

  if (outcome->error) {
    g_string_printf (out, _ ("The rule stops with an error: %s"), outcome->error);
  } else {
    append_rows (out, outcome, table, is_lucky);
    append_changes (out, outcome, before);
  }
  return g_string_free (out, FALSE);
}
