#include "lang/check/random-parameters.h"

#include "lang/builtins.h"
#include "lang/check/code-builder.h"
#include "lang/check/diagnostics.h"
#include "lang/check/effects.h"
#include "lang/check/expressions.h"
#include "lang/check/functions.h"
#include "lang/check/types.h"

/* What makes an expression worth evaluating at each read. */
#define VARYING_EFFECTS (IMM_EFFECT_DRAWS | IMM_EFFECT_READS_NOW | IMM_EFFECT_NOTES)

typedef struct {
  ImmExpr *record;
  Function *function;
  const ImmNode *node;
} Unfinished;

const ImmType *
random_type (ImmChecker *self, const ImmType *drawn)
{
  static const ImmSpellingPiece pieces[] = { { "", IMM_RANDOM_FIRST_VALUE }, { "", 0 } };
  static const ImmRandomArgument fixed = { .pieces = pieces };
  const ImmField fields[] = { { "form", &imm_type_int }, { "value", drawn } };
  ImmType *type;

  if (is_invalid (drawn))
    return drawn;
  type = &intern_generic (self, "random", drawn, NULL)->type;
  if (!type->drawn)
    *type = (ImmType){ .kind = IMM_TYPE_RECORD,
                       .name = imm_arena_printf (self->arena, "random %s", drawn->name),
                       .fields = imm_arena_copy (self->arena, fields, sizeof fields),
                       .n_fields = G_N_ELEMENTS (fields),
                       .drawn = drawn,
                       .argument = &fixed };
  return type;
}

ImmExpr *
check_random_argument (Scope *scope, const ImmNode *node, const ImmType *type)
{
  ImmChecker *checker = scope->checker;
  Unfinished *unfinished = CHECKER_NEW (checker, Unfinished, 1);

  *unfinished = (Unfinished){
    .record = make_leaf (scope, IMM_EXPR_RECORD, type, node->span, 0),
    .function = (Function *) check_structure_value (checker, scope->context, PURPOSE_RANDOM, node,
                                                    type->drawn, scope->structure_locals),
    .node = node,
  };
  add_site (scope, node->span, 0, unfinished->function);
  g_ptr_array_add (checker->random_arguments, unfinished);
  return unfinished->record;
}

ImmExpr *
read_parameter (Scope *scope, Symbol *symbol, ImmExpr *value)
{
  if (!value->type->drawn)
    return value;
  add_site (scope, value->span, IMM_EFFECT_DRAWS, NULL)->random_parameter = symbol;
  return make_operation (scope, IMM_OP_READ_RANDOM, value->type->drawn, value->span, value, NULL);
}

static gboolean
is_operation (const ImmExpr *expr, ImmBuiltinFlags flags)
{
  return expr->kind == IMM_EXPR_OPERATION && imm_op_has (expr->op, flags);
}

static gboolean has_fixed_operands (const ImmExpr *expr);

static gboolean
is_fixed (const ImmExpr *expr)
{
  return expr->kind != IMM_EXPR_NOW && !is_operation (expr, IMM_DRAWS | IMM_NOTES) &&
         !(expr->kind == IMM_EXPR_CALL && (expr->function->effects & VARYING_EFFECTS)) &&
         has_fixed_operands (expr);
}

static gboolean
has_fixed_operands (const ImmExpr *expr)
{
  for (guint i = 0; i < expr->n_operands; i++)
    if (!is_fixed (expr->operands[i]))
      return FALSE;
  return TRUE;
}

/* `values` are the fields after the form. With no `argument`, the record keeps its declared type.
 */
static void
fill_record (Scope *scope, ImmExpr *record, gint64 form, const ImmExpr *const *values,
             guint n_values, const ImmRandomArgument *argument)
{
  ImmChecker *checker = scope->checker;
  guint n_fields = IMM_RANDOM_FIRST_VALUE + n_values;
  const ImmExpr **operands = CHECKER_NEW (checker, const ImmExpr *, n_fields);
  ImmField *fields = CHECKER_NEW (checker, ImmField, n_fields);

  operands[IMM_RANDOM_FORM] = make_integer (scope, &imm_type_int, record->span, form);
  for (guint i = 0; i < n_values; i++)
    operands[IMM_RANDOM_FIRST_VALUE + i] = values[i];
  for (guint i = 0; i < n_fields; i++)
    fields[i] = (ImmField){ "value", operands[i]->type };
  record->operands = operands;
  record->n_operands = n_fields;
  if (argument) {
    ImmType *type = &CHECKER_NEW (checker, DeclaredType, 1)->type;

    *type = *record->type;
    type->base = record->type;
    type->fields = fields;
    type->n_fields = n_fields;
    type->argument = imm_arena_copy (checker->arena, argument, sizeof *argument);
    record->type = type;
  }
}

static void
finish_draw (Scope *scope, ImmExpr *record, const ImmExpr *draw)
{
  ImmChecker *checker = scope->checker;
  ImmSpellingPiece *pieces = CHECKER_NEW (checker, ImmSpellingPiece, draw->n_operands + 1);

  for (guint i = 0; i < draw->n_operands; i++)
    pieces[i] = (ImmSpellingPiece){ ", ", IMM_RANDOM_FIRST_VALUE + i };
  pieces[0].text = imm_arena_printf (checker->arena, "%s(", imm_op_get (draw->op)->name);
  pieces[draw->n_operands].text = ")";
  fill_record (scope, record, draw->op, draw->operands, draw->n_operands,
               &(ImmRandomArgument){ .pieces = pieces, .draw = draw });
}

static void
list_names (const ImmExpr *expr, GPtrArray *names)
{
  if (expr->kind == IMM_EXPR_LOCAL || expr->kind == IMM_EXPR_PARAMETER)
    g_ptr_array_add (names, (gpointer) expr);
  for (guint i = 0; i < expr->n_operands; i++)
    list_names (expr->operands[i], names);
}

static int
compare_places (gconstpointer left, gconstpointer right)
{
  const ImmExpr *a = *(const ImmExpr *const *) left, *b = *(const ImmExpr *const *) right;

  return (a->span.start > b->span.start) - (a->span.start < b->span.start);
}

/* The text of the argument, with a field in place of each parameter and loop variable. */
static const ImmSpellingPiece *
spell_formula (ImmChecker *self, const Unfinished *argument, const ImmExpr *formula)
{
  g_autoptr (GPtrArray) names = g_ptr_array_new ();
  ImmSpan rest = argument->node->span;
  ImmSpellingPiece *pieces;
  guint n_pieces = 0;

  list_names (formula, names);
  g_ptr_array_sort (names, compare_places);
  pieces = CHECKER_NEW (self, ImmSpellingPiece, names->len + 1);
  for (guint i = 0; i <= names->len; i++) {
    const ImmExpr *name = i < names->len ? names->pdata[i] : NULL;
    g_autofree char *text = NULL;

    if (name && (name->span.start < rest.start || name->span.end > rest.end))
      continue;
    text = imm_span_copy_text (
        (ImmSpan){ rest.source, rest.start, name ? name->span.start : rest.end });
    pieces[n_pieces].text = imm_arena_printf (self->arena, "%s", text);
    if (name) {
      pieces[n_pieces++].field =
          IMM_RANDOM_FIRST_VALUE + (guint) name->index +
          (name->kind == IMM_EXPR_PARAMETER ? argument->function->public.n_arguments : 0);
      rest.start = name->span.end;
    }
  }
  return pieces;
}

/* A parameter that the formula cannot reach may have no value yet, so its field holds a 0. */
static void
finish_formula (Scope *scope, const Unfinished *argument, const ImmExpr *formula)
{
  const ImmFunction *function = &argument->function->public;
  g_autoptr (GPtrArray) reached = list_reached (scope->checker, argument->function);
  g_autoptr (GPtrArray) values = g_ptr_array_new ();
  ImmSpan span = argument->node->span;
  ImmExpr *unused = make_integer (scope, &imm_type_int, span, 0);

  for (guint i = 0; i < function->n_arguments; i++)
    g_ptr_array_add (values,
                     make_leaf (scope, IMM_EXPR_LOCAL, function->locals[i].type, span, (int) i));
  g_ptr_array_add (reached, argument->function);
  for (guint i = 0; i < reached->len; i++)
    for (const Site *site = ((Function *) reached->pdata[i])->sites; site; site = site->next) {
      const Symbol *read = site->symbol;

      if (!read || !read->context.layer || read->index < 0)
        continue;
      while (values->len <= function->n_arguments + (guint) read->index)
        g_ptr_array_add (values, unused);
      values->pdata[function->n_arguments + (guint) read->index] =
          make_leaf (scope, IMM_EXPR_PARAMETER, read->type, span, read->index);
    }
  fill_record (scope, argument->record, IMM_RANDOM_FORMULA, (const ImmExpr *const *) values->pdata,
               values->len,
               &(ImmRandomArgument){ .pieces = spell_formula (scope->checker, argument, formula),
                                     .formula = function });
}

void
finish_random_arguments (ImmChecker *self)
{
  Scope scope = { .checker = self };

  for (guint i = 0; i < self->random_arguments->len; i++) {
    const Unfinished *argument = self->random_arguments->pdata[i];
    const ImmExpr *value = argument->function->public.body.statements[0]->value;

    if (value->kind == IMM_EXPR_OPERATION && value->op == IMM_OP_READ_RANDOM)
      *argument->record = *value->operands[0];
    else if (is_fixed (value))
      fill_record (&scope, argument->record, IMM_RANDOM_FIXED, &value, 1, NULL);
    else if (is_operation (value, IMM_DRAWS) && has_fixed_operands (value))
      finish_draw (&scope, argument->record, value);
    else
      finish_formula (&scope, argument, value);
  }
  g_ptr_array_set_size (self->random_arguments, 0);
}

void
check_drawn_once (ImmChecker *self, const ImmModel *model, const ImmParameter *parameter,
                  const ImmFunction *argument)
{
  const Site *site = argument ? ((const Function *) argument)->sites : NULL;

  while (site && !(site->effects & IMM_EFFECT_DRAWS))
    site = site->next;
  if (!site)
    return;
  if (((const Model *) model)->layer->file->is_library)
    check_warning (
        self, argument->span,
        _ ("This is drawn once, before the run, so “%s” stays the same throughout. For a "
           "new draw each time, use a Source or a Station, or a model of your own with a "
           "“random” parameter."),
        parameter->name);
  else
    check_warning (
        self, argument->span,
        _ ("This is drawn once, before the run, so “%s” stays the same throughout. For a "
           "new draw each time, declare it as “%s: random %s”, as Source and Station do."),
        parameter->name, parameter->name, parameter->type->name);
}
