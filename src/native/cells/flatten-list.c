/* Looking things up in lists, as chains of comparisons. */
#include "native/cells/flatten-private.h"

#define LONGEST_CHAIN 64

GPtrArray *
imm_flattener_list_items (ImmFlattener *self, const ImmExpr *list)
{
  GPtrArray *items;

  list = imm_flattener_find_definition (self, list);
  if (list->kind != IMM_EXPR_LIST || list->n_operands > LONGEST_CHAIN)
    return NULL;
  items = g_ptr_array_new ();
  for (guint i = 0; i < list->n_operands; i++)
    g_ptr_array_add (items, imm_flattener_evaluate (self, list->operands[i]));
  return items;
}

/* Item 0 is at position `first`. */
static ImmTerm *
pick (ImmFlattener *self, const GPtrArray *items, gint64 first, ImmTerm *position)
{
  ImmTerm *picked = items->len > 0 ? g_ptr_array_index (items, 0) : NULL;

  for (guint i = 1; i < items->len; i++)
    picked = imm_algebra_select (&self->algebra, imm_flattener_test_int (self, position, first + i),
                                 g_ptr_array_index (items, i), picked);
  return picked;
}

static void
require_position (ImmAlgebra *algebra, ImmTerm *position, ImmTerm *length)
{
  imm_algebra_require (algebra, imm_algebra_compare (algebra, IMM_OP_GREATER_EQUAL, position,
                                                     imm_terms_int (algebra->terms, 0)));
  imm_algebra_require (algebra, imm_algebra_compare (algebra, IMM_OP_LESS, position, length));
}

static ImmTerm *
consult_items (ImmFlattener *self, const ImmExpr *expr, const GPtrArray *items, ImmTerm *key)
{
  ImmAlgebra *algebra = &self->algebra;
  ImmTerm *length = imm_terms_int (algebra->terms, items->len);
  ImmTerm *is_found = imm_terms_truth (algebra->terms, FALSE);

  if (key == NULL)
    return length;
  if (expr->kind == IMM_EXPR_ITEM) {
    require_position (algebra, key, length);
    return pick (self, items, 0, key);
  }
  /* Whether NaN is in a list is not for a comparison to say. */
  if (key->kind == IMM_TERM_REAL)
    return NULL;
  for (guint i = 0; i < items->len; i++)
    is_found = imm_algebra_or (
        algebra, is_found,
        imm_algebra_compare (algebra, IMM_OP_EQUAL, g_ptr_array_index (items, i), key));
  return is_found;
}

/* The answer for each value that the key can have is worked out once for the whole box. */
static ImmTerm *
consult_parameter (ImmFlattener *self, const ImmExpr *expr, ImmTerm *key)
{
  ImmAlgebra *algebra = &self->algebra;
  g_autofree char *list =
      g_strdup_printf ("frame->state->parameters[%d]", expr->operands[0]->index);
  ImmTerm *length =
      imm_terms_add (algebra->terms, (ImmTerm){ .kind = IMM_TERM_INT, .range = { 0, G_MAXINT64 } },
                     "imm_list_length (%s)", list);
  ImmTerm answer = imm_flattener_describe (expr->type, IMM_STORED_INT);
  g_autoptr (GPtrArray) answers = g_ptr_array_new ();

  if (key == NULL)
    return length;
  key = imm_algebra_to_int (algebra, key);
  if (key->kind != IMM_TERM_INT ||
      !imm_range_is_within (key->range, (ImmRange){ 0, LONGEST_CHAIN }))
    return NULL;
  if (expr->kind == IMM_EXPR_ITEM)
    require_position (algebra, key, length);
  for (int i = (int) key->range.low; i <= key->range.high; i++)
    g_ptr_array_add (
        answers, expr->kind == IMM_EXPR_ITEM
                     ? imm_terms_add (algebra->terms, answer, "imm_item_or_zero (%s, %d).%s", list,
                                      i, answer.kind == IMM_TERM_REAL ? "real" : "integer")
                     : imm_terms_add (algebra->terms, answer, "imm_has_integer (%s, %d)", list, i));
  return pick (self, answers, key->range.low, key);
}

ImmTerm *
imm_flattener_consult_list (ImmFlattener *self, const ImmExpr *expr)
{
  g_autoptr (GPtrArray) items = NULL;
  ImmTerm *key;

  if (expr->kind != IMM_EXPR_ITEM &&
      (expr->kind != IMM_EXPR_OPERATION || (expr->op != IMM_OP_LENGTH && expr->op != IMM_OP_HAS)))
    return NULL;
  items = imm_flattener_list_items (self, expr->operands[0]);
  key = expr->n_operands > 1 ? imm_flattener_evaluate (self, expr->operands[1]) : NULL;
  if (items != NULL)
    return consult_items (self, expr, items, key);
  return expr->operands[0]->kind == IMM_EXPR_PARAMETER ? consult_parameter (self, expr, key) : NULL;
}
