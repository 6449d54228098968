#include "native/cells/flatten-private.h"

#include "vm/analysis.h"

/* Past these, the compiler would take longer than the vector code could save. */
#define MOST_TERMS 2500
#define MOST_EFFORT 40000
#define MOST_VALUES 2000
#define DEEPEST_CALL 16

/* A way through the rule: when it is taken, and what it has worked out. */
typedef struct {
  ImmStmtKind exit;
  ImmTerm *reached;
  GPtrArray *values;
} Path;

static void run_block (ImmFlattener *self, ImmBlock block);

static ImmTerm *
zero_of (ImmFlattener *self, const ImmType *type)
{
  return type->kind == IMM_TYPE_REAL ? imm_terms_real (self->algebra.terms, 0)
                                     : imm_terms_int (self->algebra.terms, 0);
}

static ImmTerm *
give_up (ImmFlattener *self, const ImmType *type)
{
  self->has_given_up = TRUE;
  return zero_of (self, type);
}

gboolean
imm_flattener_has_succeeded (const ImmFlattener *self)
{
  return !self->has_given_up && self->effort < MOST_EFFORT && self->values->len < MOST_VALUES &&
         imm_terms_count (self->algebra.terms) < MOST_TERMS;
}

static gboolean
may_go_on (ImmFlattener *self)
{
  self->effort++;
  self->has_given_up = !imm_flattener_has_succeeded (self);
  return !self->has_given_up && !imm_term_is (self->algebra.reached, FALSE);
}

static void
path_free (gpointer data)
{
  Path *path = data;

  g_ptr_array_unref (path->values);
  g_free (path);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Path, path_free)

static GPtrArray *
copy_values (const ImmFlattener *self)
{
  return g_ptr_array_copy (self->values, NULL, NULL);
}

/* Goes on where the condition holds, and gives the path where it does not. */
static Path *
fork_path (ImmFlattener *self, ImmTerm *condition)
{
  ImmAlgebra *algebra = &self->algebra;
  Path *other = g_new0 (Path, 1);

  other->reached =
      imm_algebra_and (algebra, algebra->reached, imm_algebra_not (algebra, condition));
  other->values = copy_values (self);
  algebra->reached = imm_algebra_and (algebra, algebra->reached, condition);
  return other;
}

static void
swap_paths (ImmFlattener *self, Path *other)
{
  Path mine = { .reached = self->algebra.reached, .values = self->values };

  self->algebra.reached = other->reached;
  self->values = other->values;
  *other = mine;
}

/* Takes the other path's values where `is_other` holds. */
static void
join_path (ImmFlattener *self, const Path *other, ImmTerm *is_other)
{
  ImmAlgebra *algebra = &self->algebra;

  if (imm_term_is (other->reached, FALSE))
    return;
  if (imm_term_is (algebra->reached, FALSE))
    is_other = imm_terms_truth (algebra->terms, TRUE);
  for (guint i = 0; i < self->values->len; i++) {
    ImmTerm *theirs = g_ptr_array_index (other->values, i), **mine = imm_flattener_value (self, i);

    if (theirs != NULL)
      *mine = *mine != NULL ? imm_algebra_select (algebra, is_other, theirs, *mine) : theirs;
  }
  algebra->reached = imm_algebra_or (algebra, algebra->reached, other->reached);
}

static void
jump (ImmFlattener *self, ImmStmtKind exit)
{
  Path *path = fork_path (self, imm_terms_truth (self->algebra.terms, FALSE));

  path->exit = exit;
  g_ptr_array_add (self->jumps, path);
}

/* Rejoins the paths, from `first` on, that left in this way. */
static void
land (ImmFlattener *self, guint first, ImmStmtKind exit)
{
  for (guint i = self->jumps->len; i > first; i--) {
    const Path *path = g_ptr_array_index (self->jumps, i - 1);

    if (path->exit == exit) {
      join_path (self, path, path->reached);
      g_ptr_array_remove_index (self->jumps, i - 1);
    }
  }
}

static ImmTerm *
call (ImmFlattener *self, const ImmFunction *function, const ImmExpr *const *arguments)
{
  const ImmFunction *caller = self->function;
  guint caller_frame = self->frame, base = self->values->len, first_jump = self->jumps->len;
  g_autofree ImmTerm **given = g_new (ImmTerm *, function->n_arguments);
  ImmTerm *reached = self->algebra.reached, *result;

  if (self->depth == DEEPEST_CALL)
    return give_up (self, function->result);
  for (guint i = 0; i < function->n_arguments; i++)
    given[i] = imm_flattener_evaluate (self, arguments[i]);
  g_ptr_array_set_size (self->values, (int) (base + 1 + function->n_locals));
  self->function = function;
  self->frame = base + 1;
  for (guint i = 0; i < function->n_arguments; i++)
    *imm_flattener_value (self, self->frame + i) = given[i];

  self->depth++;
  run_block (self, function->body);
  land (self, first_jump, IMM_STMT_RETURN);
  self->depth--;

  result = *imm_flattener_value (self, base);
  g_ptr_array_set_size (self->values, (int) base);
  self->function = caller;
  self->frame = caller_frame;
  self->algebra.reached = reached;
  return result != NULL ? result : zero_of (self, function->result);
}

ImmTerm *
imm_flattener_run (ImmFlattener *self, const ImmFunction *block, ImmTerm *condition)
{
  ImmTerm *reached = self->algebra.reached;
  g_autoptr (Path) other = fork_path (self, condition);
  ImmTerm *result = call (self, block, NULL);

  join_path (self, other, imm_algebra_not (&self->algebra, condition));
  self->algebra.reached = reached;
  return result;
}

/* AND, OR and CHOICE. */
static ImmTerm *
choose (ImmFlattener *self, const ImmExpr *expr)
{
  ImmAlgebra *algebra = &self->algebra;
  ImmTerm *test = imm_flattener_evaluate (self, expr->operands[0]), *reached = algebra->reached;
  ImmTerm *condition = expr->kind == IMM_EXPR_OR ? imm_algebra_not (algebra, test) : test;
  g_autoptr (Path) other = fork_path (self, condition);
  ImmTerm *first = imm_flattener_evaluate (self, expr->operands[1]), *second = NULL;

  swap_paths (self, other);
  if (expr->kind == IMM_EXPR_CHOICE)
    second = imm_flattener_evaluate (self, expr->operands[2]);
  join_path (self, other, condition);
  algebra->reached = reached;

  if (expr->kind == IMM_EXPR_CHOICE)
    return imm_algebra_select (algebra, test, first, second);
  return (expr->kind == IMM_EXPR_AND ? imm_algebra_and : imm_algebra_or) (algebra, test, first);
}

static ImmTerm *
gather (ImmFlattener *self, const ImmExpr *expr)
{
  ImmTerm *total = NULL;

  for (int d = 0; d < self->plan->shape.n_directions; d++) {
    ImmTerm *item;

    *imm_flattener_value (self, self->frame + expr->index) = imm_terms_int (self->algebra.terms, d);
    item = imm_flattener_evaluate (self, expr->operands[0]);
    if (total == NULL)
      total = item;
    else if (expr->op == IMM_OP_BIT_OR)
      total = imm_algebra_or (&self->algebra, total, item);
    else if (expr->op == IMM_OP_BIT_AND)
      total = imm_algebra_and (&self->algebra, total, item);
    else
      total = imm_algebra_apply (&self->algebra, expr->op, total, item);
  }
  return total;
}

static ImmTerm *
operate (ImmFlattener *self, const ImmExpr *expr)
{
  ImmAlgebra *algebra = &self->algebra;
  int stream = self->plan->shape.stream;
  ImmTerm *a, *b, *counter;

  if (expr->n_operands > 2 || expr->op == IMM_OP_READ_RANDOM)
    return NULL;
  a = imm_flattener_evaluate (self, expr->operands[0]);
  b = expr->n_operands > 1 ? imm_flattener_evaluate (self, expr->operands[1]) : NULL;
  if (!may_go_on (self))
    return zero_of (self, expr->type);
  if (!imm_expr_is_draw (expr))
    return imm_algebra_apply (algebra, expr->op, a, b);

  counter = *imm_flattener_value (self, stream);
  *imm_flattener_value (self, stream) =
      imm_algebra_apply (algebra, IMM_OP_ADD, counter, imm_terms_int (algebra->terms, 1));
  return imm_algebra_draw (algebra, expr->op, imm_flattener_get_key (self), counter, a, b);
}

static ImmTerm *
translate (ImmFlattener *self, const ImmExpr *expr)
{
  if (expr->kind != IMM_EXPR_CALL && expr->n_operands > 0 &&
      expr->operands[0]->type->kind == IMM_TYPE_LIST)
    return imm_flattener_consult_list (self, expr);
  switch (expr->kind) {
  case IMM_EXPR_LOCAL:
    return *imm_flattener_value (self, self->frame + expr->index);
  case IMM_EXPR_OPERATION:
    return operate (self, expr);
  case IMM_EXPR_CALL:
    return call (self, expr->function, expr->operands);
  case IMM_EXPR_AND:
  case IMM_EXPR_OR:
  case IMM_EXPR_CHOICE:
    return choose (self, expr);
  case IMM_EXPR_GATHER:
    return gather (self, expr);
  default:
    return imm_flattener_read (self, expr);
  }
}

ImmTerm *
imm_flattener_evaluate (ImmFlattener *self, const ImmExpr *expr)
{
  ImmTerm *term = NULL;

  if (!may_go_on (self))
    return zero_of (self, expr->type);
  if (!imm_type_is_object (expr->type))
    term = translate (self, expr);
  return term != NULL ? term : give_up (self, expr->type);
}

static void
assign (ImmFlattener *self, const ImmExpr *target, ImmTerm *value)
{
  const ImmCellSlot *slots = self->plan->shape.slots;

  if (target->kind == IMM_EXPR_LOCAL) {
    *imm_flattener_value (self, self->frame + target->index) =
        imm_term_label (value, self->function->locals[target->index].name);
  } else if (target->kind == IMM_EXPR_VARIABLE) {
    *imm_flattener_value (self, slots[target->index].value) =
        imm_term_label (value, self->model->variables[target->index].name);
  } else if (target->kind == IMM_EXPR_OUTFLOW) {
    ImmTerm *direction = imm_flattener_evaluate (self, target->operands[0]);

    for (int d = 0; d < self->plan->shape.n_directions; d++) {
      ImmTerm **outflow = imm_flattener_value (self, slots[target->index].value + d);

      *outflow = imm_algebra_select (&self->algebra, imm_flattener_test_int (self, direction, d),
                                     value, *outflow);
    }
  } else {
    self->has_given_up = TRUE;
  }
}

static void
run_if (ImmFlattener *self, const ImmStmt *stmt)
{
  ImmTerm *condition = imm_flattener_evaluate (self, stmt->value), *reached = self->algebra.reached;
  guint n_jumps = self->jumps->len;
  g_autoptr (Path) other = fork_path (self, condition);

  run_block (self, stmt->body);
  swap_paths (self, other);
  run_block (self, stmt->otherwise);
  join_path (self, other, condition);
  if (self->jumps->len == n_jumps)
    self->algebra.reached = reached;
}

static GPtrArray *
list_range (ImmFlattener *self, const ImmStmt *stmt)
{
  ImmTerm *start = imm_flattener_evaluate (self, stmt->value),
          *end = imm_flattener_evaluate (self, stmt->limit);
  GPtrArray *items;

  if (!imm_term_is_known (start) || !imm_term_is_known (end))
    return NULL;
  items = g_ptr_array_new ();
  for (gint64 i = start->range.low; i < end->range.low && may_go_on (self); i++)
    g_ptr_array_add (items, imm_terms_int (self->algebra.terms, i));
  return items;
}

/* FOR_RANGE and FOR_LIST. */
static void
run_loop (ImmFlattener *self, const ImmStmt *stmt)
{
  g_autoptr (GPtrArray) items = stmt->kind == IMM_STMT_FOR_LIST
                                    ? imm_flattener_list_items (self, stmt->value)
                                    : list_range (self, stmt);
  guint first_jump = self->jumps->len;
  ImmTerm *reached = self->algebra.reached;

  self->has_given_up |= items == NULL;
  for (guint i = 0; may_go_on (self) && i < items->len; i++) {
    *imm_flattener_value (self, self->frame + stmt->local) = g_ptr_array_index (items, i);
    run_block (self, stmt->body);
    land (self, first_jump, IMM_STMT_CONTINUE);
  }
  land (self, first_jump, IMM_STMT_BREAK);
  if (self->jumps->len == first_jump)
    self->algebra.reached = reached;
}

static void
run_statement (ImmFlattener *self, const ImmStmt *stmt)
{
  ImmTerm *value;

  switch (stmt->kind) {
  case IMM_STMT_ASSIGN:
    assign (self, stmt->target, imm_flattener_evaluate (self, stmt->value));
    break;
  case IMM_STMT_EVALUATE:
    imm_flattener_evaluate (self, stmt->value);
    break;
  case IMM_STMT_IF:
    run_if (self, stmt);
    break;
  case IMM_STMT_FOR_RANGE:
  case IMM_STMT_FOR_LIST:
    run_loop (self, stmt);
    break;
  case IMM_STMT_RETURN:
    value = stmt->value != NULL ? imm_flattener_evaluate (self, stmt->value) : NULL;
    *imm_flattener_value (self, self->frame - 1) = value;
    G_GNUC_FALLTHROUGH;
  case IMM_STMT_BREAK:
  case IMM_STMT_CONTINUE:
    jump (self, stmt->kind);
    break;
  case IMM_STMT_FAIL:
    imm_algebra_require (&self->algebra, imm_terms_truth (self->algebra.terms, FALSE));
    break;
  case IMM_STMT_PUBLISH:
    *imm_flattener_value (self, self->plan->shape.slots[stmt->index].forced) =
        imm_terms_truth (self->algebra.terms, TRUE);
    break;
  default:
    self->has_given_up = TRUE;
  }
}

static void
run_block (ImmFlattener *self, ImmBlock block)
{
  for (guint i = 0; i < block.length && may_go_on (self); i++)
    run_statement (self, block.statements[i]);
}

void
imm_flattener_init (ImmFlattener *self, ImmWriter *writer, const ImmProgram *program,
                    const ImmModel *model, const ImmCellPlan *plan,
                    gboolean assumes_small_parameters)
{
  ImmTerms *terms = imm_terms_new (writer, plan->has_bytes);

  *self = (ImmFlattener){
    .algebra = { .terms = terms,
                 .reached = imm_terms_truth (terms, TRUE),
                 .refused = imm_terms_truth (terms, FALSE),
                 .box_refused = imm_terms_truth (terms, FALSE),
                 .assumes_small_parameters = assumes_small_parameters && plan->has_bytes },
    .writer = writer,
    .program = program,
    .model = model,
    .plan = plan,
    .values = g_ptr_array_new (),
    .jumps = g_ptr_array_new_with_free_func (path_free),
    .has_given_up = plan->has_objects || plan->n_planes >= MOST_VALUES,
  };
  for (int p = 0; p < plan->n_planes && !self->has_given_up; p++) {
    const ImmPlane *plane = &plan->planes[p];

    g_ptr_array_add (self->values, plane->role == IMM_PLANE_OUTFLOW
                                       ? zero_of (self, model->variables[plane->variable].type)
                                       : imm_flattener_load (self, p));
  }
  for (int v = 0; v < plan->shape.n_slots && !self->has_given_up; v++)
    if (plan->shape.slots[v].forced != IMM_NO_PLANE)
      *imm_flattener_value (self, plan->shape.slots[v].forced) = imm_terms_truth (terms, FALSE);
}

void
imm_flattener_clear (ImmFlattener *self)
{
  g_ptr_array_unref (self->jumps);
  g_ptr_array_unref (self->values);
  imm_terms_free (self->algebra.terms);
}
