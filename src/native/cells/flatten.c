#include "native/cells/flatten.h"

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

static ImmTerm *evaluate (ImmFlattener *self, const ImmExpr *expr);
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

static ImmTerm **
get_value (ImmFlattener *self, guint index)
{
  return (ImmTerm **) &self->values->pdata[index];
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
    ImmTerm *theirs = g_ptr_array_index (other->values, i), **mine = get_value (self, i);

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

static ImmRange
get_range (const ImmType *type, ImmCellStorage storage)
{
  if (type->kind == IMM_TYPE_BOOL)
    return (ImmRange){ 0, 1 };
  if (type->kind == IMM_TYPE_ENUM)
    return (ImmRange){ 0, MAX (type->n_members, 1) - 1 };
  return storage == IMM_STORED_BYTE ? (ImmRange){ 0, G_MAXUINT8 } : IMM_ANY_INT;
}

static ImmTerm
describe (const ImmType *type, ImmCellStorage storage)
{
  if (type->kind == IMM_TYPE_REAL)
    return (ImmTerm){ .kind = IMM_TERM_REAL };
  return (ImmTerm){ .kind = IMM_TERM_INT, .range = get_range (type, storage) };
}

ImmTerm *
imm_flattener_point (ImmFlattener *self, const char *side, int plane,
                     const ImmCellDirection *toward)
{
  static const char *const types[] = {
    [IMM_STORED_BYTE] = "uint8_t", [IMM_STORED_INT] = "int64_t", [IMM_STORED_REAL] = "double"
  };
  ImmTerms *terms = self->algebra.terms;
  ImmTerm row = { .kind = IMM_TERM_ROW, .type = types[self->plan->planes[plane].storage] };

  row.operands[0] = imm_terms_add (terms, row, "(%s *) arrays->%s[%d]", row.type, side, plane);
  row.level = IMM_PER_ROW;
  if (toward == NULL)
    return imm_terms_add (terms, row, "$0 + row");
  return imm_terms_add (terms, row, "$0 + row + imm_cell_distance (arrays, &directions[%d], y)",
                        (int) (toward - self->plan->shape.directions));
}

static ImmTerm *
load_toward (ImmFlattener *self, int plane, const ImmCellDirection *toward)
{
  const ImmPlane *about = &self->plan->planes[plane];
  const ImmVariable *variable =
      about->variable >= 0 ? &self->model->variables[about->variable] : NULL;
  const ImmType *other = about->storage == IMM_STORED_BYTE ? &imm_type_bool : &imm_type_int;
  ImmTerm value = describe (variable != NULL ? variable->type : other, about->storage);

  value.level = IMM_PER_CELL;
  value.operands[0] = imm_flattener_point (self, "now", plane, toward);
  return imm_term_label (imm_terms_add (self->algebra.terms, value, "$0[i]"),
                         variable != NULL ? variable->name : "");
}

ImmTerm *
imm_flattener_load (ImmFlattener *self, int plane)
{
  return load_toward (self, plane, NULL);
}

/* The sweep refuses a space whose coordinates would not fit into these. */
static ImmTerm *
get_coordinate (ImmFlattener *self, int axis)
{
  static const char *const codes[] = { "left + i", "y", "z" };
  ImmTerm pattern = { .kind = IMM_TERM_INT,
                      .level = axis == 0 ? IMM_PER_CELL : IMM_PER_ROW,
                      .range = { 0, IMM_SWEEP_EXTENT } };

  return imm_terms_add (self->algebra.terms, pattern, "%s", codes[axis]);
}

static ImmTerm *
get_extent (ImmFlattener *self, int axis)
{
  return imm_terms_add (self->algebra.terms,
                        (ImmTerm){ .kind = IMM_TERM_INT, .range = { 1, IMM_SWEEP_EXTENT } },
                        "arrays->setting->size[%d]", axis);
}

static ImmTerm *
test_inside (ImmFlattener *self, const ImmCellDirection *direction)
{
  ImmAlgebra *algebra = &self->algebra;
  ImmTerms *terms = algebra->terms;
  ImmRange dx = { MIN (direction->dx[0], direction->dx[1]),
                  MAX (direction->dx[0], direction->dx[1]) };
  ImmTerm *offsets[] = {
    imm_terms_add (terms, (ImmTerm){ .kind = IMM_TERM_INT, .level = IMM_PER_ROW, .range = dx },
                   "y & 1 ? %d : %d", direction->dx[1], direction->dx[0]),
    imm_terms_int (terms, direction->dy),
    imm_terms_int (terms, direction->dz),
  };
  ImmTerm *inside = imm_terms_truth (terms, TRUE);

  for (int axis = 2; axis >= 0 && !self->plan->shape.wraps; axis--) {
    ImmTerm *here = get_coordinate (self, axis), *offset = offsets[axis];
    ImmTerm *first = imm_algebra_apply (algebra, IMM_OP_NEGATE, offset, NULL);
    ImmTerm *end = imm_algebra_apply (algebra, IMM_OP_SUBTRACT, get_extent (self, axis), offset);

    inside = imm_algebra_and (algebra, inside,
                              imm_algebra_compare (algebra, IMM_OP_GREATER_EQUAL, here, first));
    if (offset->range.high > 0)
      inside =
          imm_algebra_and (algebra, inside, imm_algebra_compare (algebra, IMM_OP_LESS, here, end));
  }
  return inside;
}

static ImmTerm *
read_toward (ImmFlattener *self, const ImmExpr *expr, int d)
{
  const ImmCellDirection *direction = &self->plan->shape.directions[d];
  const ImmCellSlot *slot;
  ImmTerm *value;

  if (expr->kind == IMM_EXPR_INSIDE)
    return test_inside (self, direction);
  slot = &self->plan->shape.slots[expr->index];
  if (expr->kind == IMM_EXPR_OUTFLOW)
    return *get_value (self, slot->value + d);

  value = load_toward (self,
                       slot->kind == IMM_SLOT_VAR ? slot->shown : slot->value + direction->opposite,
                       direction);
  if (!self->plan->shape.mirrors)
    return value;
  return imm_algebra_select (
      &self->algebra, test_inside (self, direction), value,
      imm_flattener_load (self, slot->kind == IMM_SLOT_VAR ? slot->shown : slot->value + d));
}

static ImmTerm *
test_direction (ImmFlattener *self, ImmTerm *direction, int d)
{
  return imm_algebra_compare (&self->algebra, IMM_OP_EQUAL, direction,
                              imm_terms_int (self->algebra.terms, d));
}

static ImmTerm *
read_by_direction (ImmFlattener *self, const ImmExpr *expr)
{
  ImmTerm *direction = evaluate (self, expr->operands[0]), *value = NULL;
  int last = (int) MIN (direction->range.high, self->plan->shape.n_directions - 1);

  for (int d = (int) MAX (direction->range.low, 0); d <= last; d++)
    value = value == NULL ? read_toward (self, expr, d)
                          : imm_algebra_select (&self->algebra, test_direction (self, direction, d),
                                                read_toward (self, expr, d), value);
  return value;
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
    given[i] = evaluate (self, arguments[i]);
  g_ptr_array_set_size (self->values, (int) (base + 1 + function->n_locals));
  self->function = function;
  self->frame = base + 1;
  for (guint i = 0; i < function->n_arguments; i++)
    *get_value (self, self->frame + i) = given[i];

  self->depth++;
  run_block (self, function->body);
  land (self, first_jump, IMM_STMT_RETURN);
  self->depth--;

  result = *get_value (self, base);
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
  ImmTerm *test = evaluate (self, expr->operands[0]), *reached = algebra->reached;
  ImmTerm *condition = expr->kind == IMM_EXPR_OR ? imm_algebra_not (algebra, test) : test;
  g_autoptr (Path) other = fork_path (self, condition);
  ImmTerm *first = evaluate (self, expr->operands[1]), *second = NULL;

  swap_paths (self, other);
  if (expr->kind == IMM_EXPR_CHOICE)
    second = evaluate (self, expr->operands[2]);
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

    *get_value (self, self->frame + expr->index) = imm_terms_int (self->algebra.terms, d);
    item = evaluate (self, expr->operands[0]);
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
get_key (ImmFlattener *self)
{
  ImmTerm key = { .kind = IMM_TERM_INT, .level = IMM_PER_ROW, .range = IMM_ANY_INT };

  key.operands[0] =
      imm_terms_add (self->algebra.terms, key, "imm_cell_derive_row_key (arrays->setting, y, z)");
  key.operands[1] = get_coordinate (self, 0);
  return imm_terms_add (self->algebra.terms, key, "imm_random_key_for_index ($0, $1)");
}

static ImmTerm *
operate (ImmFlattener *self, const ImmExpr *expr)
{
  ImmAlgebra *algebra = &self->algebra;
  int stream = self->plan->shape.stream;
  ImmTerm *a, *b, *counter;

  if (expr->n_operands > 2)
    return NULL;
  a = evaluate (self, expr->operands[0]);
  b = expr->n_operands > 1 ? evaluate (self, expr->operands[1]) : NULL;
  if (!may_go_on (self))
    return zero_of (self, expr->type);
  if (!imm_expr_is_draw (expr))
    return imm_algebra_apply (algebra, expr->op, a, b);

  counter = *get_value (self, stream);
  *get_value (self, stream) =
      imm_algebra_apply (algebra, IMM_OP_ADD, counter, imm_terms_int (algebra->terms, 1));
  return imm_algebra_draw (algebra, expr->op, get_key (self), counter, a, b);
}

static ImmTerm *
make_constant (ImmFlattener *self, const ImmType *type, ImmValue value)
{
  return type->kind == IMM_TYPE_REAL ? imm_terms_real (self->algebra.terms, value.real)
                                     : imm_terms_int (self->algebra.terms, value.integer);
}

/* A model's `const` is a parameter too, whose value may be plain to see. */
static ImmTerm *
read_parameter (ImmFlattener *self, int index)
{
  const ImmParameter *parameter = &self->model->parameters[index];
  ImmBlock body = { 0 };
  ImmValue constant;

  if ((guint) index >= self->model->n_declared_parameters && parameter->value != NULL)
    body = parameter->value->body;
  if (body.length == 1 && body.statements[0]->kind == IMM_STMT_RETURN &&
      imm_writer_get_constant (self->writer, body.statements[0]->value, &constant))
    return make_constant (self, parameter->type, constant);
  return imm_term_label (
      imm_terms_add (self->algebra.terms, describe (parameter->type, IMM_STORED_INT),
                     "frame->state->parameters[%d].%s", index,
                     parameter->type->kind == IMM_TYPE_REAL ? "real" : "integer"),
      parameter->name);
}

static ImmTerm *
translate (ImmFlattener *self, const ImmExpr *expr)
{
  ImmValue constant;

  if (imm_writer_get_constant (self->writer, expr, &constant))
    return make_constant (self, expr->type, constant);
  switch (expr->kind) {
  case IMM_EXPR_PARAMETER:
    return read_parameter (self, expr->index);
  case IMM_EXPR_VARIABLE:
    return *get_value (self, self->plan->shape.slots[expr->index].value);
  case IMM_EXPR_LOCAL:
    return *get_value (self, self->frame + expr->index);
  case IMM_EXPR_ELAPSED:
  case IMM_EXPR_NOW:
    return imm_terms_add (self->algebra.terms, (ImmTerm){ .kind = IMM_TERM_REAL },
                          "imm_time_to_real (frame->context->%s, frame->context->resolution)",
                          expr->kind == IMM_EXPR_NOW ? "now" : "elapsed");
  case IMM_EXPR_COORDINATE:
    return get_coordinate (self, expr->index);
  case IMM_EXPR_EXTENT:
    return get_extent (self, expr->index);
  case IMM_EXPR_NEIGHBOUR:
  case IMM_EXPR_OUTFLOW:
  case IMM_EXPR_INSIDE:
    return read_by_direction (self, expr);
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
    return NULL;
  }
}

static ImmTerm *
evaluate (ImmFlattener *self, const ImmExpr *expr)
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
    *get_value (self, self->frame + target->index) =
        imm_term_label (value, self->function->locals[target->index].name);
  } else if (target->kind == IMM_EXPR_VARIABLE) {
    *get_value (self, slots[target->index].value) =
        imm_term_label (value, self->model->variables[target->index].name);
  } else if (target->kind == IMM_EXPR_OUTFLOW) {
    ImmTerm *direction = evaluate (self, target->operands[0]);

    for (int d = 0; d < self->plan->shape.n_directions; d++) {
      ImmTerm **outflow = get_value (self, slots[target->index].value + d);

      *outflow =
          imm_algebra_select (&self->algebra, test_direction (self, direction, d), value, *outflow);
    }
  } else {
    self->has_given_up = TRUE;
  }
}

static void
run_if (ImmFlattener *self, const ImmStmt *stmt)
{
  ImmTerm *condition = evaluate (self, stmt->value), *reached = self->algebra.reached;
  guint n_jumps = self->jumps->len;
  g_autoptr (Path) other = fork_path (self, condition);

  run_block (self, stmt->body);
  swap_paths (self, other);
  run_block (self, stmt->otherwise);
  join_path (self, other, condition);
  if (self->jumps->len == n_jumps)
    self->algebra.reached = reached;
}

static void
run_range (ImmFlattener *self, const ImmStmt *stmt)
{
  ImmTerm *start = evaluate (self, stmt->value), *end = evaluate (self, stmt->limit);
  guint first_jump = self->jumps->len;
  ImmTerm *reached = self->algebra.reached;

  self->has_given_up |= !imm_term_is_known (start) || !imm_term_is_known (end);
  for (gint64 i = start->range.low; i < end->range.low && may_go_on (self); i++) {
    *get_value (self, self->frame + stmt->local) = imm_terms_int (self->algebra.terms, i);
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
    assign (self, stmt->target, evaluate (self, stmt->value));
    break;
  case IMM_STMT_EVALUATE:
    evaluate (self, stmt->value);
    break;
  case IMM_STMT_IF:
    run_if (self, stmt);
    break;
  case IMM_STMT_FOR_RANGE:
    run_range (self, stmt);
    break;
  case IMM_STMT_RETURN:
    value = stmt->value != NULL ? evaluate (self, stmt->value) : NULL;
    *get_value (self, self->frame - 1) = value;
    G_GNUC_FALLTHROUGH;
  case IMM_STMT_BREAK:
  case IMM_STMT_CONTINUE:
    jump (self, stmt->kind);
    break;
  case IMM_STMT_PUBLISH:
    *get_value (self, self->plan->shape.slots[stmt->index].forced) =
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
imm_flattener_init (ImmFlattener *self, ImmWriter *writer, const ImmModel *model,
                    const ImmCellPlan *plan, gboolean assumes_small_parameters)
{
  ImmTerms *terms = imm_terms_new (writer, plan->has_bytes);

  *self = (ImmFlattener){
    .algebra = { terms, imm_terms_truth (terms, TRUE), imm_terms_truth (terms, FALSE),
                 imm_terms_truth (terms, FALSE), assumes_small_parameters && plan->has_bytes },
    .writer = writer,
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
      *get_value (self, plan->shape.slots[v].forced) = imm_terms_truth (terms, FALSE);
}

void
imm_flattener_clear (ImmFlattener *self)
{
  g_ptr_array_unref (self->jumps);
  g_ptr_array_unref (self->values);
  imm_terms_free (self->algebra.terms);
}
