#include "native/writer-private.h"

/* A longer C expression is given a name, which also keeps its brackets shallow. */
#define LONGEST_EXPRESSION 160
#define MOST_UNROLLED_ROUNDS 32

static int
add_site (ImmCBody *self, const ImmExpr *expr)
{
  return imm_c_add_site (self, (ImmSite){ .expr = expr });
}

/* For a value that is about to be written more than once. */
static const char *
make_short (ImmCBody *self, const ImmType *type, const char *value)
{
  return strchr (value, ' ') ? imm_c_name_value (self, type, value) : value;
}

static const char *
hold (ImmCBody *self, const char *reference)
{
  const char *holder = imm_c_take_holder (self);

  imm_c_line (self, "%s = %s;", holder, reference);
  return holder;
}

const char *
imm_c_operand (ImmCBody *self, const ImmExpr *expr, gboolean set_aside)
{
  const char *value = imm_c_value (self, expr);

  if (!set_aside || expr->kind == IMM_EXPR_CONSTANT)
    return value;
  if (imm_type_is_object (expr->type))
    return hold (self, imm_c_own (self, value));
  return imm_c_name_value (self, expr->type, value);
}

const char *
imm_c_scalar (ImmCBody *self, const ImmExpr *expr)
{
  int mark = self->n_held;
  const char *value = imm_c_value (self, expr);

  if (self->n_held > mark)
    value = imm_c_name_value (self, expr->type, value);
  imm_c_drop (self, mark);
  return value;
}

/* With a NULL after the last. */
static const char **
write_operands (ImmCBody *self, const ImmExpr *expr)
{
  const char **values = IMM_ARENA_NEW (self->writer->arena, const char *, expr->n_operands + 1);
  guint n_to_copy = imm_count_to_copy (expr->operands, expr->n_operands);

  for (guint i = 0; i < expr->n_operands; i++)
    values[i] = imm_c_operand (self, expr->operands[i], i < n_to_copy);
  return values;
}

static const char *
box_all (ImmCBody *self, const ImmExpr *const *operands, const char *const *values)
{
  g_autoptr (GString) list = g_string_new (NULL);

  for (guint i = 0; values[i]; i++)
    g_string_append_printf (list, i > 0 ? ", %s" : "%s",
                            imm_c_box (self, operands[i]->type, values[i]));
  return list->len > 0 ? IMM_C (self, "VALUES (%s)", list->str) : "NULL";
}

static const char *
declare_result (ImmCBody *self)
{
  const char *name = imm_c_name_temporary (self);

  imm_c_line (self, "ImmValue %s;", name);
  return name;
}

static const char *
receive_result (ImmCBody *self, const ImmExpr *expr, const char *result)
{
  if (imm_type_is_object (expr->type) && expr->kind != IMM_EXPR_ENTRY)
    return hold (self, result);
  return expr->type->kind == IMM_TYPE_NONE
             ? "0"
             : IMM_C (self, "%s%s", result, imm_c_member (expr->type));
}

static const char *
write_runtime_call (ImmCBody *self, const ImmExpr *expr, const char *helper, const char *subject,
                    const char *operands)
{
  const char *result = declare_result (self);

  imm_c_try (self, "%s (run, %d, %s, %s, &%s)", helper, add_site (self, expr), subject, operands,
             result);
  return receive_result (self, expr, result);
}

/* Gives the values, each under a name, with a NULL after the last. */
static const char **
write_early_operands (ImmCBody *self, GArray *early)
{
  const char **values = IMM_ARENA_NEW (self->writer->arena, const char *, early->len + 1);

  for (guint i = 0; i < early->len; i++) {
    const ImmEarlyOperand *item = &g_array_index (early, ImmEarlyOperand, i);

    values[i] =
        make_short (self, item->expr->type, imm_c_operand (self, item->expr, item->needs_copy));
  }
  g_array_unref (early);
  return values;
}

/* Gives something to assign to. Takes the place's indices and keys from *indices on. */
static const char *
write_reach (ImmCBody *self, const ImmExpr *place, const char ***indices, gboolean may_add)
{
  if (place->kind == IMM_EXPR_OUTFLOW)
    return IMM_C (self, "context->cell->outflows[%u + %s]%s",
                  place->index * self->function->model->space.n_directions, *(*indices)++,
                  imm_c_member (place->type));
  if (!imm_expr_is_part (place))
    return imm_c_value (self, place);

  const char *whole = write_reach (self, place->operands[0], indices, FALSE);
  const char *index = place->kind == IMM_EXPR_FIELD ? NULL : *(*indices)++;
  const char *slot = imm_c_name_temporary (self);
  int site = add_site (self, place);

  if (place->kind == IMM_EXPR_ITEM)
    imm_c_try (self, "imm_check_position (run, %d, %s, %s)", site, whole, index);
  if (place->kind != IMM_EXPR_ENTRY)
    imm_c_try (self, "imm_make_writable (run, %d, &%s)", site, whole);
  if (place->kind == IMM_EXPR_FIELD) {
    imm_c_line (self, "ImmValue *%s = &%s.record->fields[%d];", slot, whole, place->index);
  } else if (place->kind == IMM_EXPR_ITEM) {
    imm_c_line (self, "ImmValue *%s = imm_reach_item (%s, %s);", slot, whole, index);
  } else {
    imm_c_line (self, "ImmValue *%s = imm_reach_entry (run, %d, &%s, %s, %s);", slot, site, whole,
                imm_c_box (self, place->operands[1]->type, index), may_add ? "true" : "false");
    imm_c_try (self, "%s", slot);
  }
  return IMM_C (self, "(*%s)%s", slot, imm_c_member (place->type));
}

void
imm_c_assign (ImmCBody *self, const ImmExpr *place, const ImmExpr *value)
{
  if (place->n_operands == 0) {
    const char *source = imm_c_value (self, value);

    imm_c_store (self, place->type, imm_c_value (self, place), source);
    return;
  }

  const char **values =
      write_early_operands (self, imm_list_early_operands (value, place, NULL, 0));
  const char **indices = values + 1;

  imm_c_store (self, place->type, write_reach (self, place, &indices, TRUE), values[0]);
}

static const char *
write_mutation (ImmCBody *self, const ImmExpr *expr)
{
  const ImmExpr *const *operands = expr->operands + 1;
  const char **rest = write_early_operands (
      self, imm_list_early_operands (NULL, expr->operands[0], operands, expr->n_operands - 1));
  const char *place = IMM_C (self, "&%s", write_reach (self, expr->operands[0], &rest, FALSE));

  if (expr->op == IMM_OP_PUSH) {
    imm_c_try (self, "imm_push (run, %d, %s, %s, %s)", add_site (self, expr), place,
               imm_c_box (self, operands[0]->type, rest[0]),
               imm_type_is_object (operands[0]->type) ? "true" : "false");
    return "0";
  }
  if (expr->op != IMM_OP_POP_FRONT)
    return write_runtime_call (self, expr, "imm_operate", place, box_all (self, operands, rest));

  const char *result = declare_result (self);

  imm_c_try (self, "imm_pop_front (run, %d, %s, &%s)", add_site (self, expr), place, result);
  return receive_result (self, expr, result);
}

static gboolean
is_nonzero_constant (ImmCBody *self, const ImmExpr *expr)
{
  ImmValue value;

  return imm_writer_get_constant (self->writer, expr, &value) &&
         (expr->type->kind == IMM_TYPE_REAL ? value.real != 0 : value.integer != 0);
}

static const char *
write_arithmetic (ImmCBody *self, const ImmExpr *expr, const char **values)
{
  const ImmType *type = expr->operands[0]->type;
  ImmOp op = expr->op;

  if (op == IMM_OP_LENGTH)
    return IMM_C (self, "imm_%s_length (%s)",
                  type->kind == IMM_TYPE_LIST  ? "list"
                  : type->kind == IMM_TYPE_MAP ? "map"
                                               : "text",
                  values[0]);
  if (imm_op_has (op, IMM_DIVIDES) && !is_nonzero_constant (self, expr->operands[1])) {
    values[1] = make_short (self, type, values[1]);
    imm_c_try (self, "%s != 0 || imm_refuse (run, %d, imm_int (0), imm_int (0))", values[1],
               add_site (self, expr));
  } else if (imm_op_has (op, IMM_ROUNDS)) {
    values[0] = make_short (self, type, values[0]);
    imm_c_try (self, "imm_fits_int (%s) || imm_refuse (run, %d, imm_real (%s), imm_int (0))",
               values[0], add_site (self, expr), values[0]);
  }

  const char *value = imm_writer_spell_operation (self->writer, op, type, values[0], values[1]);

  /* As a statement, a slow function is skipped where `and` or `or` does not need it. */
  return imm_op_get (op)->libm.unary ? imm_c_name_value (self, expr->type, value) : value;
}

static const char *
write_exponential (ImmCBody *self, const ImmExpr *expr, const char *operands)
{
  const ImmModel *model = self->function->model;

  if (imm_model_draws_ahead (model))
    return write_runtime_call (self, expr, "imm_draw_exponential_ahead",
                               IMM_C (self, "state, %u", model->n_variables), operands);
  return write_runtime_call (self, expr, "imm_draw_exponential", "state", operands);
}

/* The form is looked up at each read, so another argument needs no other code. */
static const char *
write_random_read (ImmCBody *self, const ImmExpr *expr, const char *parameter)
{
  const char *result = declare_result (self);

  if (expr->type->kind != IMM_TYPE_REAL) {
    imm_c_try (self, "imm_read_random (run, state, %s, &%s)", parameter, result);
    return receive_result (self, expr, result);
  }

  const char *form = IMM_C (self, "%s.record->fields[%d].integer", parameter, IMM_RANDOM_FORM);
  const char *first = IMM_C (self, "%s.record->fields[%d]", parameter, IMM_RANDOM_FIRST_VALUE);

  imm_c_line (self, "if (%s == %d) {", form, IMM_RANDOM_FIXED);
  imm_c_line (self, "%s = %s;", result, first);
  /* A bad mean takes the long way, where the error is placed at the argument. */
  imm_c_line (self, "} else if (%s == %d && %s.real >= 0 && %s.real < __builtin_inf ()) {", form,
              IMM_OP_EXPONENTIAL, first, first);

  const char *drawn = write_exponential (self, expr, IMM_C (self, "&%s", first));

  imm_c_line (self, "%s.real = %s;", result, drawn);
  imm_c_line (self, "} else {");
  imm_c_try (self, "imm_read_random (run, state, %s, &%s)", parameter, result);
  imm_c_line (self, "}");
  return receive_result (self, expr, result);
}

static const char *
write_operation (ImmCBody *self, const ImmExpr *expr)
{
  if (imm_expr_is_mutation (expr))
    return write_mutation (self, expr);

  const char **values = write_operands (self, expr);

  if (expr->op == IMM_OP_READ_RANDOM)
    return write_random_read (self, expr, values[0]);
  if (expr->op == IMM_OP_EXPONENTIAL)
    return write_exponential (self, expr, box_all (self, expr->operands, values));
  if (imm_expr_is_draw (expr))
    return write_runtime_call (self, expr,
                               expr->op == IMM_OP_BERNOULLI ? "imm_draw_bernoulli"
                               : expr->op == IMM_OP_RANDINT ? "imm_draw_integer"
                                                            : "imm_draw",
                               "state", box_all (self, expr->operands, values));
  if (expr->kind == IMM_EXPR_OPERATION && imm_op_has (expr->op, IMM_NOTES))
    return write_runtime_call (self, expr, "imm_make_note", "context",
                               box_all (self, expr->operands, values));
  if (imm_find_operation (expr))
    return write_runtime_call (self, expr, "imm_operate", "NULL",
                               box_all (self, expr->operands, values));
  return write_arithmetic (self, expr, values);
}

static const char *
write_call (ImmCBody *self, const ImmExpr *expr)
{
  const char **values = write_operands (self, expr);
  const ImmCFunction *callee = imm_writer_request (self->writer, expr->function);
  const char *result = expr->function->result->kind == IMM_TYPE_NONE ? NULL : declare_result (self);
  g_autoptr (GString) call = g_string_new (callee->name);

  g_string_append (call, " (run, state, context");
  for (guint i = 0; i < expr->n_operands; i++) {
    if (callee->is_counted)
      values[i] = make_short (self, expr->operands[i]->type, values[i]);
    g_string_append_printf (call, ", %s", values[i]);
  }
  if (result)
    g_string_append_printf (call, ", &%s", result);
  g_string_append_c (call, ')');

  if (callee->is_counted) {
    int site = imm_c_add_site (self, (ImmSite){ .expr = expr, .block = expr->function });

    imm_c_try (self, "imm_enter (run, %d, %d)", site, imm_weigh_call (expr->function));
    imm_c_try (self, "imm_has_stack (run) ? %s : imm_interpret (run, %d, state, context, %s, %s)",
               call->str, site, box_all (self, expr->operands, values),
               result ? IMM_C (self, "&%s", result) : "NULL");
    imm_c_line (self, "imm_leave (run);");
  } else if (callee->can_fail) {
    imm_c_try (self, "%s", call->str);
  } else {
    imm_c_line (self, "%s;", call->str);
  }
  return receive_result (self, expr, result);
}

/* One way of a CHOICE, AND or OR. */
typedef struct {
  const char *statements;
  const char *value; /* for an object, a reference of its own */
  const char *drops;
} Branch;

static Branch
write_branch (ImmCBody *self, const ImmExpr *expr)
{
  GString *outer = imm_c_begin_aside (self);
  int mark = self->n_held;
  Branch branch = { .value = imm_c_value (self, expr) };

  if (imm_type_is_object (expr->type))
    branch.value = imm_c_own (self, branch.value);
  branch.statements = imm_c_end_aside (self, outer);
  outer = imm_c_begin_aside (self);
  imm_c_drop (self, mark);
  branch.drops = imm_c_end_aside (self, outer);
  return branch;
}

static void
finish_branch (ImmCBody *self, const char *target, Branch branch)
{
  g_string_append (self->out, branch.statements);
  imm_c_line (self, "%s = %s;", target, branch.value);
  g_string_append (self->out, branch.drops);
}

/* Operands that need no statement are all evaluated, which leaves no branch to hinder vectors. */
static const char *
write_branching (ImmCBody *self, const ImmExpr *expr)
{
  gboolean is_object = imm_type_is_object (expr->type);
  gboolean is_or = expr->kind == IMM_EXPR_OR;
  const char *condition = imm_c_scalar (self, expr->operands[0]);
  const char *target = is_object ? imm_c_take_holder (self) : NULL;
  Branch first = write_branch (self, expr->operands[1]);
  Branch second = expr->kind == IMM_EXPR_CHOICE ? write_branch (self, expr->operands[2])
                                                : (Branch){ "", is_or ? "1" : "0", "" };

  if (!is_object && !*first.statements && !*second.statements)
    return expr->kind == IMM_EXPR_CHOICE
               ? IMM_C (self, "(%s ? %s : %s)", condition, first.value, second.value)
               : IMM_C (self, "(%s %s %s)", condition, is_or ? "|" : "&", first.value);
  if (!is_object) {
    target = imm_c_name_temporary (self);
    imm_c_line (self, "%s %s;", imm_c_type (expr->type), target);
  }
  imm_c_line (self, "if (%s%s) {", is_or ? "!" : "", condition);
  finish_branch (self, target, first);
  imm_c_line (self, "} else {");
  finish_branch (self, target, second);
  imm_c_line (self, "}");
  return target;
}

void
imm_c_unroll (ImmCBody *self, gint64 n_rounds)
{
  const ImmModel *model = self->function->model;

  if (model && model->kind == IMM_MODEL_SPACE && n_rounds > 1 && n_rounds <= MOST_UNROLLED_ROUNDS)
    imm_c_line (self, "#pragma GCC unroll %d", (int) n_rounds);
}

static const char *
write_gather (ImmCBody *self, const ImmExpr *expr)
{
  guint n_directions = self->function->model->space.n_directions;
  const char *direction = self->locals[expr->index];
  const char *total = imm_c_name_temporary (self);
  int fuel = imm_weigh_gather (self->function, expr);

  imm_c_line (self, "%s %s = 0;", imm_c_type (expr->type), total);
  if (fuel == 0)
    imm_c_unroll (self, n_directions);
  imm_c_line (self, "for (%s = 0; %s < %u; %s++) {", direction, direction, n_directions, direction);

  const char *value = make_short (self, expr->type, imm_c_scalar (self, expr->operands[0]));

  imm_c_line (self, "%s = %s == 0 ? %s : %s;", total, direction, value,
              imm_writer_spell_operation (self->writer, expr->op, expr->type, total, value));
  if (fuel > 0)
    imm_c_try (self, "imm_burn (run, %d, %d)", add_site (self, expr), fuel);
  imm_c_line (self, "}");
  return total;
}

static const char *
write_bag (ImmCBody *self, const ImmExpr *expr)
{
  const char **bag = &self->bags[expr->index];

  if (!*bag)
    *bag = imm_writer_make_name (self->writer, self->function->model->inputs[expr->index].name);
  imm_c_try (self, "%s.list || imm_operate (run, %d, NULL, NULL, &%s)", *bag, add_site (self, expr),
             *bag);
  return *bag;
}

static const char *
write_item (ImmCBody *self, const ImmExpr *expr)
{
  const char **values = write_operands (self, expr);
  const char *list = make_short (self, expr->operands[0]->type, values[0]);
  const char *position = make_short (self, &imm_type_int, values[1]);

  imm_c_try (self, "imm_check_position (run, %d, %s, %s)", add_site (self, expr), list, position);
  return IMM_C (self, "(*imm_item (%s, %s))%s", list, position, imm_c_member (expr->type));
}

static const char *
write_site_value (ImmCBody *self, const ImmExpr *expr)
{
  int site = add_site (self, expr);

  if (expr->kind == IMM_EXPR_GLOBAL)
    imm_c_try (self, "imm_know_global (run, %d)", site);
  return IMM_C (self, "run->sites[%d].value%s", site, imm_c_member (expr->type));
}

static const char *
write_surroundings (ImmCBody *self, const ImmExpr *expr)
{
  if (expr->n_operands == 0)
    return IMM_C (self, "context->cell->%s[%d]",
                  expr->kind == IMM_EXPR_EXTENT ? "extents" : "coordinates", expr->index);

  const char *direction = imm_c_value (self, expr->operands[0]);

  if (expr->kind == IMM_EXPR_INSIDE)
    return IMM_C (self, "context->cell->inside[%s]", direction);
  return IMM_C (self, "context->cell->%s[%u + %s]%s",
                expr->kind == IMM_EXPR_OUTFLOW ? "outflows" : "neighbours",
                expr->index * self->function->model->space.n_directions, direction,
                imm_c_member (expr->type));
}

static const char *
spell_slot (ImmCBody *self, const ImmExpr *expr, const char *macro, const char *name)
{
  return IMM_C (self, "%s (%d, %s)%s", macro, expr->index, imm_c_sanitise (self->writer, name),
                imm_c_member (expr->type));
}

static const char *
write_by_kind (ImmCBody *self, const ImmExpr *expr)
{
  const ImmModel *model = self->function->model;

  switch (expr->kind) {
  case IMM_EXPR_TEXT:
  case IMM_EXPR_GLOBAL:
    return write_site_value (self, expr);
  case IMM_EXPR_PARAMETER:
    return spell_slot (self, expr, "PARAMETER", model->parameters[expr->index].name);
  case IMM_EXPR_VARIABLE:
    return spell_slot (self, expr, "VARIABLE", model->variables[expr->index].name);
  case IMM_EXPR_LOCAL:
    return self->locals[expr->index];
  case IMM_EXPR_PHASE:
    return "state->phase";
  case IMM_EXPR_SIGMA:
    return "imm_time_to_real (state->sigma, context->resolution)";
  case IMM_EXPR_ELAPSED:
    return "imm_time_to_real (context->elapsed, context->resolution)";
  case IMM_EXPR_WARMUP:
    return "imm_time_to_real (context->warmup, context->resolution)";
  case IMM_EXPR_WARMING_UP:
    return "(context->warmup > 0 && context->now <= context->warmup)";
  case IMM_EXPR_NOW:
    return "imm_time_to_real (context->now, context->resolution)";
  case IMM_EXPR_CELL_SIZE:
    return "context->cell->cell_size";
  case IMM_EXPR_BAG:
    return write_bag (self, expr);
  case IMM_EXPR_BAG_SIZE:
    return IMM_C (self,
                  imm_c_uses_bag_index (self) ? "imm_support.count_inputs (&run->runtime, %d)"
                                              : "imm_bag_size (context, %d)",
                  expr->index);
  case IMM_EXPR_COORDINATE:
  case IMM_EXPR_EXTENT:
  case IMM_EXPR_NEIGHBOUR:
  case IMM_EXPR_OUTFLOW:
  case IMM_EXPR_INSIDE:
    return write_surroundings (self, expr);
  case IMM_EXPR_FIELD:
    return IMM_C (self, "%s.record->fields[%d]%s", imm_c_value (self, expr->operands[0]),
                  expr->index, imm_c_member (expr->type));
  case IMM_EXPR_ITEM:
    return write_item (self, expr);
  case IMM_EXPR_CALL:
    return write_call (self, expr);
  case IMM_EXPR_AND:
  case IMM_EXPR_OR:
  case IMM_EXPR_CHOICE:
    return write_branching (self, expr);
  case IMM_EXPR_GATHER:
    return write_gather (self, expr);
  default:
    return write_operation (self, expr);
  }
}

const char *
imm_c_value (ImmCBody *self, const ImmExpr *expr)
{
  ImmValue constant;

  if (imm_writer_get_constant (self->writer, expr, &constant))
    return imm_writer_spell_constant (self->writer, expr->type, constant);

  const char *value = write_by_kind (self, expr);

  return strlen (value) > LONGEST_EXPRESSION ? imm_c_name_value (self, expr->type, value) : value;
}
