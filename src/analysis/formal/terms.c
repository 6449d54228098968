#include "analysis/formal/terms.h"

#include <string.h>

/* In bytes. Substitution can double a formula with each statement. */
#define MAX_TERM_LENGTH 2000
#define MAX_EXPANSION_DEPTH 2

static ImmFormula *
new_term (ImmFormalWriter *writer, ImmPrecedence precedence, const char *math)
{
  ImmFormula *term = g_new0 (ImmFormula, 1);

  g_ptr_array_add (writer->memory, term);
  term->math = g_string_chunk_insert_const (writer->specification->strings, math);
  term->precedence = precedence;
  return term;
}

const ImmFormula *
imm_formula_new (ImmFormalWriter *writer, ImmPrecedence precedence, const char *math)
{
  return new_term (writer, precedence, math);
}

static const ImmFormula *
new_atom (ImmFormalWriter *writer, const char *math)
{
  return new_term (writer, IMM_BINDS_AS_ATOM, math);
}

const ImmFormula *
imm_formula_new_constant (ImmFormalWriter *writer, const ImmType *type, gint64 value)
{
  const char *math = imm_formal_value (writer, type, (ImmValue){ .integer = value });
  ImmFormula *term = new_term (
      writer, g_str_has_prefix (math, "−") ? IMM_BINDS_AS_PREFIX : IMM_BINDS_AS_ATOM, math);

  term->is_constant = type != &imm_type_real;
  term->constant = value;
  return term;
}

const ImmFormula *
imm_formula_new_slot (ImmFormalWriter *writer, guint slot)
{
  if (slot < IMM_SLOT_VARIABLES)
    return new_atom (writer, slot == IMM_SLOT_PHASE ? IMM_NAME ("phase") : "σ");
  return new_atom (
      writer, imm_formal_name (writer, writer->model->variables[slot - IMM_SLOT_VARIABLES].name));
}

const ImmFormula **
imm_formula_array_new (ImmFormalWriter *writer, guint length)
{
  const ImmFormula **terms = g_new0 (const ImmFormula *, length + 1);

  g_ptr_array_add (writer->memory, terms);
  for (guint i = 0; i < length; i++)
    terms[i] = i > 0 ? terms[0] : new_atom (writer, "…");
  return terms;
}

const char *
imm_formula_enclose (ImmFormalWriter *writer, const ImmFormula *term, ImmPrecedence least)
{
  return term->precedence >= least ? term->math : imm_formal_print (writer, "(%s)", term->math);
}

const ImmFormula *
imm_formula_negate (ImmFormalWriter *writer, const ImmFormula *term)
{
  ImmFormula *negation;

  if (term->is_constant)
    return imm_formula_new_constant (writer, &imm_type_bool, !term->constant);
  if (term->opposite != NULL)
    return term->opposite;
  negation = new_term (
      writer, IMM_BINDS_AS_PREFIX,
      imm_formal_print (writer, "¬%s", imm_formula_enclose (writer, term, IMM_BINDS_AS_ATOM)));
  negation->opposite = term;
  return negation;
}

static ImmFormula *
apply_form (ImmFormalWriter *writer, ImmOp op, const ImmFormula *a, const ImmFormula *b)
{
  const ImmBuiltin *operation = imm_op_get (op);

  return new_term (
      writer, operation->binds[0],
      imm_formal_print (writer, operation->math,
                        imm_formula_enclose (writer, a, operation->binds[1]),
                        b != NULL ? imm_formula_enclose (writer, b, operation->binds[2]) : ""));
}

static const ImmFormula *
compare (ImmFormalWriter *writer, ImmOp op, const ImmFormula *a, const ImmFormula *b)
{
  ImmFormula *term;
  ImmFormula *opposite;

  if (a->is_constant && b->is_constant)
    return imm_formula_new_constant (writer, &imm_type_bool,
                                     imm_op_holds (op, a->constant, b->constant));
  term = apply_form (writer, op, a, b);
  opposite = apply_form (writer, imm_op_get_opposite (op), a, b);
  term->opposite = opposite;
  opposite->opposite = term;
  if ((op == IMM_OP_EQUAL || op == IMM_OP_NOT_EQUAL) && b->is_constant) {
    ImmFormula *equation = op == IMM_OP_EQUAL ? term : opposite;

    equation->left = a;
    equation->right = b;
  }
  return term;
}

static ImmFormula *
new_connective (ImmFormalWriter *writer, gboolean is_or, const ImmFormula *a, const ImmFormula *b)
{
  ImmPrecedence precedence = is_or ? IMM_BINDS_AS_OR : IMM_BINDS_AS_AND;
  ImmFormula *term =
      new_term (writer, precedence,
                imm_formal_print (writer, "%s %s %s", imm_formula_enclose (writer, a, precedence),
                                  is_or ? "∨" : "∧", imm_formula_enclose (writer, b, precedence)));

  term->left = a;
  term->right = b;
  return term;
}

static const ImmFormula *
join_conditions (ImmFormalWriter *writer, gboolean is_or, const ImmFormula *a, const ImmFormula *b)
{
  ImmFormula *term;
  ImmFormula *opposite;

  if (a->is_constant)
    return a->constant == is_or ? a : b;
  if (b->is_constant)
    return b->constant == is_or ? b : a;
  term = new_connective (writer, is_or, a, b);
  opposite = new_connective (writer, !is_or, imm_formula_negate (writer, a),
                             imm_formula_negate (writer, b));
  term->opposite = opposite;
  opposite->opposite = term;
  return term;
}

static const char *
list_terms (ImmFormalWriter *writer, const ImmFormula *const *terms, gboolean in_pairs)
{
  g_autoptr (GString) out = g_string_new (NULL);

  for (guint i = 0; terms[i] != NULL; i++)
    g_string_append_printf (out, "%s%s",
                            i == 0                   ? ""
                            : in_pairs && i % 2 == 1 ? " ↦ "
                                                     : ", ",
                            terms[i]->math);
  return imm_formal_print (writer, "%s", out->str);
}

static const ImmFormula *
apply (ImmFormalWriter *writer, const char *function, const ImmFormula *const *arguments)
{
  return new_atom (writer, imm_formal_print (writer, "%s(%s)", imm_formal_word (writer, function),
                                             list_terms (writer, arguments, FALSE)));
}

static const ImmFormula *
select_item (ImmFormalWriter *writer, const ImmFormula *whole, const ImmFormula *index)
{
  return new_atom (writer, imm_formal_print (writer, "%s[%s]",
                                             imm_formula_enclose (writer, whole, IMM_BINDS_AS_ATOM),
                                             index->math));
}

const char *
imm_formal_draw_name (ImmFormalWriter *writer, guint draw)
{
  return imm_formal_print (writer, "ξ" IMM_SUB ("%u"), draw + 1);
}

/* A draw gets a name, so that using its value twice does not read as drawing twice. */
static const ImmFormula *
name_draw (ImmSymbols *self, ImmFormalWriter *writer, const ImmFormula *distribution)
{
  GSList *used = g_new0 (GSList, 1);
  guint draw = 0;

  while (draw < self->draws->len && (self->draws->pdata[draw] != distribution->math ||
                                     g_slist_find (self->used_draws, GUINT_TO_POINTER (draw))))
    draw++;
  if (draw == self->draws->len)
    imm_formulas_add (self->draws, distribution->math);
  *used = (GSList){ GUINT_TO_POINTER (draw), self->used_draws };
  g_ptr_array_add (writer->memory, used);
  self->used_draws = used;
  return new_atom (writer, imm_formal_draw_name (writer, draw));
}

static const ImmFormula **
replace_term (ImmFormalWriter *writer, const ImmFormula **terms, guint index,
              const ImmFormula *value)
{
  guint length = 0;

  while (terms[length] != NULL)
    length++;
  terms = g_memdup2 (terms, (length + 1) * sizeof (const ImmFormula *));
  g_ptr_array_add (writer->memory, terms);
  terms[index] = value;
  return terms;
}

void
imm_symbols_set_slot (ImmSymbols *self, ImmFormalWriter *writer, guint slot,
                      const ImmFormula *value)
{
  self->state = replace_term (writer, self->state, slot, value);
  self->changed = TRUE;
}

void
imm_symbols_assign (ImmSymbols *self, ImmFormalWriter *writer, const ImmExpr *place,
                    const ImmFormula *value)
{
  const ImmFormula *whole;
  const char *part;

  switch (place->kind) {
  case IMM_EXPR_LOCAL:
    self->locals = replace_term (writer, self->locals, (guint) place->index, value);
    break;
  case IMM_EXPR_PHASE:
  case IMM_EXPR_SIGMA:
    imm_symbols_set_slot (self, writer,
                          place->kind == IMM_EXPR_PHASE ? IMM_SLOT_PHASE : IMM_SLOT_SIGMA, value);
    break;
  case IMM_EXPR_VARIABLE:
    imm_symbols_set_slot (self, writer, IMM_SLOT_VARIABLES + (guint) place->index, value);
    break;
  case IMM_EXPR_OUTFLOW:
    self->failed = TRUE;
    break;
  default:
    whole = imm_symbols_evaluate (self, writer, place->operands[0]);
    part = place->kind == IMM_EXPR_FIELD
               ? imm_formal_name (writer, place->operands[0]->type->fields[place->index].name)
               : imm_symbols_evaluate (self, writer, place->operands[1])->math;
    imm_symbols_assign (
        self, writer, place->operands[0],
        select_item (writer, whole,
                     new_atom (writer, imm_formal_print (writer, "%s ↦ %s", part, value->math))));
  }
}

static const ImmFormula *
apply_operation (ImmFormalWriter *writer, ImmOp op, const ImmFormula *const *operands)
{
  const ImmBuiltin *operation = imm_op_get (op);

  if (operation->math != NULL && strchr (operation->math, '%') != NULL)
    return apply_form (writer, op, operands[0], operands[1]);
  return apply (writer, operation->math != NULL ? operation->math : operation->name, operands);
}

static const ImmFormula *
change_collection (ImmSymbols *self, ImmFormalWriter *writer, const ImmExpr *expr,
                   const ImmFormula *const *operands)
{
  const char *result = imm_op_get (expr->op)->math_result;
  const ImmFormula *after =
      expr->op == IMM_OP_CLEAR
          ? new_atom (writer, expr->operands[0]->type->kind == IMM_TYPE_LIST ? "⟨⟩" : "∅")
          : apply_operation (writer, expr->op, operands);

  imm_symbols_assign (self, writer, expr->operands[0], after);
  if (expr->op == IMM_OP_REMOVE)
    return select_item (writer, operands[0], operands[1]);
  return result != NULL ? apply (writer, result, operands) : after;
}

/* The bag holds one value, at member i of one input. */
static const ImmFormula *
read_member (ImmSymbols *self, ImmFormalWriter *writer, const ImmExpr *expr,
             const ImmFormula *member)
{
  gboolean is_size = expr->op == IMM_OP_MEMBER_BAG_SIZE;

  self->failed |= self->input < 0;
  if (expr->index != self->input)
    return is_size ? imm_formula_new_constant (writer, &imm_type_int, 0) : new_atom (writer, "⟨⟩");
  return new_atom (writer,
                   imm_formal_print (writer, is_size ? "[i = %s]" : "⟨v ∣ i = %s⟩", member->math));
}

static const ImmFormula *
operate (ImmSymbols *self, ImmFormalWriter *writer, const ImmExpr *expr,
         const ImmFormula *const *operands)
{
  ImmOp op = expr->op;

  if (op == IMM_OP_TO_REAL || op == IMM_OP_MEMBER_PORT)
    return operands[0];
  if (op == IMM_OP_MEMBER_BAG || op == IMM_OP_MEMBER_BAG_SIZE)
    return read_member (self, writer, expr, operands[0]);
  if (op == IMM_OP_NOT)
    return imm_formula_negate (writer, operands[0]);
  if (imm_op_is_comparison (op))
    return compare (writer, op, operands[0], operands[1]);
  if (imm_op_has (op, IMM_MUTATES))
    return change_collection (self, writer, expr, operands);
  if (imm_op_has (op, IMM_DRAWS))
    return name_draw (self, writer, apply_operation (writer, op, operands));
  if (op == IMM_OP_TO_INT && expr->operands[0]->type == &imm_type_bool)
    return new_atom (writer, imm_formal_print (writer, "[%s]", operands[0]->math));
  return apply_operation (writer, op, operands);
}

/* What a function that is one `return` gives, with the arguments put in. */
static const ImmFormula *
expand (ImmSymbols *self, ImmFormalWriter *writer, const ImmFunction *function,
        const ImmFormula *const *operands)
{
  const ImmFormula **callers = self->locals;
  const ImmFormula *term;

  self->locals = imm_formula_array_new (writer, function->n_locals);
  for (guint i = 0; i < function->n_arguments; i++)
    self->locals[i] = operands[i];
  self->depth++;
  term = imm_symbols_evaluate (self, writer, function->body.statements[0]->value);
  self->depth--;
  self->locals = callers;
  return term;
}

/* Its definition speaks of the state as it was, so it cannot stand for a later one. */
static const ImmFormula *
call (ImmSymbols *self, ImmFormalWriter *writer, const ImmFunction *function,
      const ImmFormula *const *operands)
{
  const ImmFormula *term = apply (writer, function->name, operands);

  if ((function->effects & (IMM_EFFECT_READS_STATE | IMM_EFFECT_CHANGES_STATE)) &&
      self->depth < MAX_EXPANSION_DEPTH && function->body.length == 1 &&
      function->body.statements[0]->kind == IMM_STMT_RETURN)
    return expand (self, writer, function, operands);

  self->failed |= (function->effects & (IMM_EFFECT_CHANGES_STATE | IMM_EFFECT_SENDS)) ||
                  (self->changed && (function->effects & IMM_EFFECT_READS_STATE));
  imm_formal_mention_function (writer, function);
  return function->effects & IMM_EFFECT_DRAWS ? name_draw (self, writer, term) : term;
}

static const char *
get_fold_name (const ImmExpr *expr)
{
  return expr->op == IMM_OP_ADD       ? "sum"
         : expr->op == IMM_OP_BIT_OR  ? "any"
         : expr->op == IMM_OP_BIT_AND ? "all"
                                      : imm_op_get (expr->op)->name;
}

static const ImmFormula *
gather (ImmSymbols *self, ImmFormalWriter *writer, const ImmExpr *expr)
{
  const char *sign = expr->op == IMM_OP_ADD       ? "∑"
                     : expr->op == IMM_OP_BIT_OR  ? "∃"
                     : expr->op == IMM_OP_BIT_AND ? "∀"
                                                  : imm_formal_word (writer, get_fold_name (expr));
  const GSList *draws = self->used_draws;
  const ImmFormula *body;

  self->locals = replace_term (writer, self->locals, (guint) expr->index, new_atom (writer, "d"));
  body = imm_symbols_evaluate (self, writer, expr->operands[0]);
  /* One name cannot stand for a draw in each direction. */
  self->failed |= self->used_draws != draws;
  return new_term (writer, IMM_BINDS_AS_SUM,
                   imm_formal_print (writer, "%s" IMM_SUB ("d∈N") " %s", sign,
                                     imm_formula_enclose (writer, body, IMM_BINDS_AS_PRODUCT)));
}

static const ImmFormula *
evaluate_leaf (ImmSymbols *self, ImmFormalWriter *writer, const ImmExpr *expr)
{
  static const char *const axes[] = { "x", "y", "z" };
  g_autofree char *text = NULL;

  switch (expr->kind) {
  case IMM_EXPR_CONSTANT:
    return imm_formula_new_constant (writer, expr->type, expr->constant.integer);
  case IMM_EXPR_TEXT:
    return new_atom (writer,
                     imm_formal_word (writer, imm_formal_print (writer, "“%s”", expr->text)));
  case IMM_EXPR_PARAMETER:
    return new_atom (writer, imm_formal_name (writer, writer->model->parameters[expr->index].name));
  case IMM_EXPR_VARIABLE:
    return self->state[IMM_SLOT_VARIABLES + expr->index];
  case IMM_EXPR_LOCAL:
    return self->locals[expr->index];
  case IMM_EXPR_PHASE:
    return self->state[IMM_SLOT_PHASE];
  case IMM_EXPR_SIGMA:
    return self->state[IMM_SLOT_SIGMA];
  case IMM_EXPR_ELAPSED:
    return self->elapsed;
  case IMM_EXPR_WARMUP:
    return new_atom (writer, imm_formal_name (writer, "warmup"));
  case IMM_EXPR_WARMING_UP:
    return new_atom (writer, imm_formal_name (writer, "warming_up"));
  case IMM_EXPR_NOW:
    return new_atom (writer, "t");
  case IMM_EXPR_BAG:
    self->failed |= self->input < 0;
    return new_atom (writer, expr->index == self->input ? "⟨v⟩" : "⟨⟩");
  case IMM_EXPR_BAG_SIZE:
    self->failed |= self->input < 0;
    return imm_formula_new_constant (writer, &imm_type_int, expr->index == self->input);
  case IMM_EXPR_COORDINATE:
    return new_atom (writer, axes[expr->index]);
  case IMM_EXPR_CELL_SIZE:
    return new_atom (writer, "Δx");
  case IMM_EXPR_EXTENT:
    return new_atom (writer, imm_formal_print (writer, "n" IMM_SUB ("%s"), axes[expr->index]));
  default:
    text = expr->span.source != NULL ? imm_span_copy_text (expr->span) : g_strdup ("…");
    return new_atom (writer, imm_formal_name (writer, text));
  }
}

static const ImmFormula *
combine (ImmSymbols *self, ImmFormalWriter *writer, const ImmExpr *expr,
         const ImmFormula *const *operands)
{
  switch (expr->kind) {
  case IMM_EXPR_OPERATION:
    return operate (self, writer, expr, operands);
  case IMM_EXPR_CALL:
    if (expr->function->is_offset)
      return new_atom (writer, list_terms (writer, operands, FALSE));
    return call (self, writer, expr->function, operands);
  case IMM_EXPR_AND:
  case IMM_EXPR_OR:
    return join_conditions (writer, expr->kind == IMM_EXPR_OR, operands[0], operands[1]);
  case IMM_EXPR_CHOICE:
    if (operands[0]->is_constant)
      return operands[operands[0]->constant ? 1 : 2];
    return new_atom (
        writer, imm_formal_print (writer, "(%s" IMM_WORD (" if ") "%s," IMM_WORD (" else ") "%s)",
                                  operands[1]->math, operands[0]->math, operands[2]->math));
  case IMM_EXPR_FIELD:
    return new_atom (
        writer, imm_formal_print (
                    writer, "%s.%s", imm_formula_enclose (writer, operands[0], IMM_BINDS_AS_ATOM),
                    imm_formal_name (writer, expr->operands[0]->type->fields[expr->index].name)));
  case IMM_EXPR_ITEM:
  case IMM_EXPR_ENTRY:
    return select_item (writer, operands[0], operands[1]);
  case IMM_EXPR_RECORD:
    return apply (writer, expr->type->constructor, operands);
  case IMM_EXPR_LIST:
    return new_atom (writer,
                     imm_formal_print (writer, "⟨%s⟩", list_terms (writer, operands, FALSE)));
  case IMM_EXPR_MAP:
    return new_atom (writer,
                     operands[0] == NULL
                         ? "∅"
                         : imm_formal_print (writer, "{%s}", list_terms (writer, operands, TRUE)));
  case IMM_EXPR_NEIGHBOUR:
    return new_atom (
        writer,
        imm_formal_print (writer, "n(%s).%s", operands[0]->math,
                          imm_formal_name (writer, writer->model->variables[expr->index].name)));
  case IMM_EXPR_INSIDE:
    return apply (writer, "inside", operands);
  case IMM_EXPR_FOLD:
    return apply (writer, get_fold_name (expr), operands);
  default:
    self->failed |= expr->kind == IMM_EXPR_OUTFLOW;
    return evaluate_leaf (self, writer, expr);
  }
}

const ImmFormula *
imm_symbols_evaluate (ImmSymbols *self, ImmFormalWriter *writer, const ImmExpr *expr)
{
  gboolean lazy =
      expr->kind == IMM_EXPR_AND || expr->kind == IMM_EXPR_OR || expr->kind == IMM_EXPR_CHOICE;
  g_autofree const ImmFormula **operands = g_new0 (const ImmFormula *, expr->n_operands + 2);
  const ImmFormula *term;

  if (expr->kind == IMM_EXPR_GATHER)
    return gather (self, writer, expr);
  if (expr->type->drawn != NULL)
    return evaluate_leaf (self, writer, expr);
  for (guint i = 0; i < expr->n_operands; i++) {
    const ImmFormula **before = self->state;

    operands[i] = imm_symbols_evaluate (self, writer, expr->operands[i]);
    self->failed |= lazy && i > 0 && self->state != before;
  }
  term = combine (self, writer, expr, operands);
  if (strlen (term->math) <= MAX_TERM_LENGTH)
    return term;
  self->failed = TRUE;
  return new_atom (writer, "…");
}
