#include "vm/compiler.h"

#define MOST_OPERANDS 3
#define MOST_UNROLLED_DIRECTIONS 32

gint64
imm_compiler_find_row (const ImmCompiler *self, int variable)
{
  return (gint64) variable * self->function->model->space.n_directions;
}

static ImmOperand
compile_text (ImmCompiler *self, const ImmExpr *expr)
{
  ImmValue text = { .text = imm_text_new (expr->text) };

  g_ptr_array_add (self->vm->literals, text.object);
  return imm_compiler_add_constant (self, text);
}

static ImmOperand
compile_global (ImmCompiler *self, const ImmExpr *expr)
{
  ImmVm *vm = self->vm;
  ImmOperand global = imm_operand (IMM_BANK_CONSTANTS, expr->index);
  ImmJumps known = 0;

  if (vm->is_evaluated[expr->index])
    return global;
  IMM_EMIT_JUMP (self, &known, imm_do_open_global, .number = expr->index);
  IMM_EMIT (self, imm_do_call, .a = global, .expr = expr,
            .callee = imm_vm_get_chunk (vm, vm->program->globals->pdata[expr->index], FALSE));
  IMM_EMIT (self, imm_do_close_global, .number = expr->index);
  imm_compiler_resolve_jumps (self, known);
  return global;
}

static ImmOperand
compile_bag (ImmCompiler *self, const ImmExpr *expr)
{
  ImmOperand bag = self->bags[expr->index];
  ImmJumps collected = 0;

  IMM_EMIT_JUMP (self, &collected, imm_do_jump_if, .b = bag);
  IMM_EMIT (self, imm_do_construct, .a = bag, .expr = expr, .operation = imm_find_operation (expr));
  imm_compiler_resolve_jumps (self, collected);
  return bag;
}

/* In an unrolled GATHER, the direction is a constant too. */
static gboolean
get_direction (const ImmCompiler *self, const ImmExpr *expr, ImmValue *direction)
{
  if (expr->kind != IMM_EXPR_LOCAL ||
      imm_operand_get_bank (self->locals[expr->index]) != IMM_BANK_CONSTANTS)
    return imm_expr_get_constant (expr, direction);
  *direction = *imm_vm_slot (self->vm, self->locals[expr->index]);
  return TRUE;
}

/* For an expression whose value already has a slot. */
static gboolean
find_slot (ImmCompiler *self, const ImmExpr *expr, ImmOperand *slot)
{
  ImmValue constant;

  if (imm_expr_get_constant (expr, &constant))
    *slot = imm_compiler_add_constant (self, constant);
  else if (expr->kind == IMM_EXPR_TEXT)
    *slot = compile_text (self, expr);
  else if (expr->kind == IMM_EXPR_GLOBAL)
    *slot = compile_global (self, expr);
  else if (expr->kind == IMM_EXPR_BAG)
    *slot = compile_bag (self, expr);
  else if (expr->kind == IMM_EXPR_PARAMETER)
    *slot = imm_operand (IMM_BANK_PARAMETERS, expr->index);
  else if (expr->kind == IMM_EXPR_VARIABLE)
    *slot = imm_operand (IMM_BANK_STATE, sizeof (ImmState) / sizeof (ImmValue) + expr->index);
  else if (expr->kind == IMM_EXPR_LOCAL)
    *slot = self->locals[expr->index];
  else if (expr->kind == IMM_EXPR_PHASE)
    *slot = IMM_PHASE_OPERAND;
  else if (expr->kind == IMM_EXPR_COORDINATE)
    *slot = imm_operand (IMM_BANK_CELL, expr->index);
  else if (expr->kind == IMM_EXPR_EXTENT)
    *slot =
        imm_operand (IMM_BANK_CELL, offsetof (ImmCell, extents) / sizeof (gint64) + expr->index);
  else if (expr->kind == IMM_EXPR_CELL_SIZE)
    *slot = imm_operand (IMM_BANK_CELL, offsetof (ImmCell, cell_size) / sizeof (ImmValue));
  else if (expr->kind == IMM_EXPR_NEIGHBOUR && get_direction (self, expr->operands[0], &constant))
    *slot = imm_operand (IMM_BANK_NEIGHBOURS,
                         imm_compiler_find_row (self, expr->index) + constant.integer);
  else if (expr->kind == IMM_EXPR_OPERATION && expr->op == IMM_OP_TO_INT)
    *slot = imm_compile_value (self, expr->operands[0]);
  else
    return FALSE;
  return TRUE;
}

ImmOperand
imm_compile_operand (ImmCompiler *self, const ImmExpr *expr, gboolean set_aside)
{
  if (!set_aside)
    return imm_compile_value (self, expr);

  ImmOperand copy = imm_compiler_take_register (self, expr->type);

  imm_compile_into (self, expr, copy);
  return copy;
}

/* An instruction whose b, c and d are the expression's operands. */
static ImmInstruction
compile_operands (ImmCompiler *self, const ImmExpr *expr, ImmHandler *handler)
{
  guint n_to_copy = imm_count_to_copy (expr->operands, expr->n_operands);
  ImmOperand operands[MOST_OPERANDS] = { 0 };

  for (guint i = 0; i < expr->n_operands; i++)
    operands[i] = imm_compile_operand (self, expr->operands[i], i < n_to_copy);
  return (ImmInstruction){ handler, 0, operands[0], operands[1], operands[2], .expr = expr };
}

/* Puts the operands, borrowed, in consecutive registers and gives the first. */
static ImmOperand
compile_row (ImmCompiler *self, const ImmExpr *expr)
{
  guint n_to_copy = imm_count_to_copy (expr->operands, expr->n_operands);
  int first = self->used.n_scalars;

  for (guint i = 0; i < expr->n_operands; i++)
    imm_compiler_take_scalar (self);
  for (guint i = 0; i < expr->n_operands; i++) {
    const ImmExpr *operand = expr->operands[i];
    ImmOperand slot = imm_operand (IMM_BANK_REGISTERS, first + (int) i);

    if (imm_type_is_object (operand->type))
      IMM_EMIT (self, imm_do_move, .a = slot,
                .b = imm_compile_operand (self, operand, i < n_to_copy));
    else
      imm_compile_into (self, operand, slot);
  }
  return imm_operand (IMM_BANK_REGISTERS, first);
}

static ImmOperand *
compile_early_operands (ImmCompiler *self, GArray *early)
{
  ImmOperand *operands = g_new0 (ImmOperand, early->len + MOST_OPERANDS);

  for (guint i = 0; i < early->len; i++) {
    const ImmEarlyOperand *item = &g_array_index (early, ImmEarlyOperand, i);

    operands[i] = imm_compile_operand (self, item->expr, item->needs_copy);
  }
  g_array_unref (early);
  return operands;
}

/* Takes the place's indices and keys from *indices on. */
static ImmOperand
compile_reach (ImmCompiler *self, const ImmExpr *place, const ImmOperand **indices,
               gboolean may_add)
{
  if (place->kind == IMM_EXPR_OUTFLOW) {
    IMM_EMIT (self, imm_do_reach_outflow, .b = *(*indices)++,
              .number = imm_compiler_find_row (self, place->index));
    return imm_operand (IMM_BANK_PLACE, 0);
  }
  if (!imm_expr_is_part (place))
    return imm_compile_value (self, place);

  ImmOperand whole = compile_reach (self, place->operands[0], indices, FALSE);

  if (place->kind == IMM_EXPR_FIELD)
    IMM_EMIT (self, imm_do_reach_field, .b = whole, .expr = place);
  else
    IMM_EMIT (self, place->kind == IMM_EXPR_ITEM ? imm_do_reach_item : imm_do_reach_entry,
              .b = whole, .c = *(*indices)++, .expr = place, .number = may_add);
  return imm_operand (IMM_BANK_PLACE, 0);
}

void
imm_compile_assignment (ImmCompiler *self, const ImmExpr *place, const ImmExpr *value)
{
  if (place->n_operands == 0) {
    imm_compile_into (self, value, imm_compile_value (self, place));
    return;
  }

  g_autofree ImmOperand *operands =
      compile_early_operands (self, imm_list_early_operands (value, place, NULL, 0));
  const ImmOperand *indices = operands + 1;

  if (place->kind == IMM_EXPR_OUTFLOW && !imm_type_is_object (place->type))
    IMM_EMIT (self, imm_do_set_outflow, .b = operands[1], .c = operands[0],
              .number = imm_compiler_find_row (self, place->index));
  else
    imm_compiler_emit_copy (self, place->type, compile_reach (self, place, &indices, TRUE),
                            operands[0]);
}

static ImmInstruction
compile_mutation (ImmCompiler *self, const ImmExpr *expr)
{
  const ImmExpr *place = expr->operands[0];
  g_autofree ImmOperand *operands = compile_early_operands (
      self, imm_list_early_operands (NULL, place, expr->operands + 1, expr->n_operands - 1));
  const ImmOperand *rest = operands;
  ImmOperand whole = compile_reach (self, place, &rest, FALSE);
  ImmHandler *handler = expr->op == IMM_OP_PUSH           ? imm_do_push
                        : expr->op == IMM_OP_POP_FRONT    ? imm_do_pop_front
                        : imm_type_is_object (expr->type) ? imm_do_mutate_to_object
                                                          : imm_do_mutate;

  return (ImmInstruction){
    handler, 0, whole, rest[0], rest[1], .expr = expr, .operation = imm_find_operation (expr)
  };
}

static ImmInstruction
compile_operation (ImmCompiler *self, const ImmExpr *expr)
{
  ImmOperation operation = imm_find_operation (expr);

  if (imm_expr_is_mutation (expr))
    return compile_mutation (self, expr);
  if (imm_expr_is_draw (expr))
    return compile_operands (self, expr,
                             expr->op == IMM_OP_READ_RANDOM ? imm_do_read_random : imm_do_draw);
  if (!operation) {
    ImmInstruction arithmetic =
        compile_operands (self, expr, imm_find_arithmetic (expr->op, expr->operands[0]->type));

    arithmetic.libm = imm_op_get (expr->op)->libm;
    return arithmetic;
  }

  gboolean gives_object = imm_type_is_object (expr->type) && expr->kind != IMM_EXPR_ENTRY;
  ImmInstruction instruction =
      compile_operands (self, expr, gives_object ? imm_do_operate_to_object : imm_do_operate);

  instruction.operation = operation;
  return instruction;
}

static ImmInstruction
compile_numbered (ImmCompiler *self, const ImmExpr *expr, ImmHandler *handler, gint64 number)
{
  ImmInstruction instruction = compile_operands (self, expr, handler);

  instruction.number = number;
  return instruction;
}

/* Emits all but the last instruction, and gives that one without its target. */
static ImmInstruction
compile_all_but_last (ImmCompiler *self, const ImmExpr *expr)
{
  switch (expr->kind) {
  case IMM_EXPR_SIGMA:
    return compile_operands (self, expr, imm_do_sigma);
  case IMM_EXPR_ELAPSED:
    return compile_operands (self, expr, imm_do_elapsed);
  case IMM_EXPR_WARMUP:
    return compile_operands (self, expr, imm_do_warmup);
  case IMM_EXPR_WARMING_UP:
    return compile_operands (self, expr, imm_do_warming_up);
  case IMM_EXPR_NOW:
    return compile_operands (self, expr, imm_do_now);
  case IMM_EXPR_BAG_SIZE:
    return compile_numbered (self, expr,
                             self->function->model->n_inputs > IMM_FEW_INPUTS
                                 ? imm_do_indexed_bag_size
                                 : imm_do_bag_size,
                             expr->index);
  case IMM_EXPR_NEIGHBOUR:
  case IMM_EXPR_OUTFLOW:
    return compile_numbered (self, expr,
                             expr->kind == IMM_EXPR_OUTFLOW ? imm_do_outflow : imm_do_neighbour,
                             imm_compiler_find_row (self, expr->index));
  case IMM_EXPR_INSIDE:
    return compile_operands (self, expr, imm_do_inside);
  case IMM_EXPR_FIELD:
    return compile_numbered (self, expr, imm_do_field, expr->index);
  case IMM_EXPR_ITEM:
    return compile_operands (self, expr, imm_do_item);
  case IMM_EXPR_RECORD:
  case IMM_EXPR_LIST:
  case IMM_EXPR_MAP:
    return (ImmInstruction){ imm_do_construct, .b = compile_row (self, expr), .expr = expr,
                             .operation = imm_find_operation (expr) };
  case IMM_EXPR_CALL:
    return (ImmInstruction){
      imm_do_call,
      .b = compile_row (self, expr),
      .c = (int) expr->n_operands,
      .d = imm_weigh_call (expr->function),
      .expr = expr,
      .callee = imm_vm_get_chunk (self->vm, expr->function, self->chunk->is_traced),
    };
  default:
    return compile_operation (self, expr);
  }
}

static void
compile_finishing (ImmCompiler *self, const ImmExpr *expr, ImmOperand target)
{
  int n_scalars = self->used.n_scalars;
  ImmInstruction last = compile_all_but_last (self, expr);

  last.a = target;
  imm_compiler_emit (self, last);
  self->used.n_scalars = n_scalars;
}

/* The value of a CHOICE, AND or OR. */
static void
compile_branching (ImmCompiler *self, const ImmExpr *expr, ImmOperand target)
{
  gboolean is_and = expr->kind == IMM_EXPR_AND;
  ImmJumps otherwise = 0, end = 0;

  imm_compile_jump (self, expr->operands[0], expr->kind == IMM_EXPR_OR, &otherwise);
  imm_compile_into (self, expr->operands[1], target);
  IMM_EMIT_JUMP (self, &end, imm_do_jump, .a = 0);
  imm_compiler_resolve_jumps (self, otherwise);
  if (expr->kind == IMM_EXPR_CHOICE)
    imm_compile_into (self, expr->operands[2], target);
  else
    IMM_EMIT (self, imm_do_move, .a = target,
              .b = imm_compiler_add_constant (self, (ImmValue){ !is_and }));
  imm_compiler_resolve_jumps (self, end);
}

static ImmOperand
compile_unrolled_gather (ImmCompiler *self, const ImmExpr *expr, gint64 n_directions)
{
  ImmOperand total = imm_compiler_take_scalar (self);
  ImmOperand direction = self->locals[expr->index];
  ImmRegisters mark = self->used;

  for (gint64 i = 0; i < n_directions; i++) {
    self->locals[expr->index] = imm_compiler_add_constant (self, (ImmValue){ i });
    if (i == 0)
      imm_compile_into (self, expr->operands[0], total);
    else
      IMM_EMIT (self, imm_find_arithmetic (expr->op, expr->type), .a = total, .b = total,
                .c = imm_compile_value (self, expr->operands[0]));
    imm_compiler_restore (self, mark);
  }
  self->locals[expr->index] = direction;
  return total;
}

static ImmOperand
compile_gather (ImmCompiler *self, const ImmExpr *expr)
{
  gint64 n_directions = self->function->model->space.n_directions;
  int fuel = imm_weigh_gather (self->function, expr);

  if (fuel == 0 && n_directions <= MOST_UNROLLED_DIRECTIONS)
    return compile_unrolled_gather (self, expr, n_directions);

  ImmOperand total = imm_compiler_take_scalar (self);
  ImmOperand direction = self->locals[expr->index];
  ImmRegisters mark = self->used;
  ImmJumps combine = 0, next = 0;

  IMM_EMIT (self, imm_do_move, .a = direction,
            .b = imm_compiler_add_constant (self, (ImmValue){ 0 }));

  guint start = self->code->len;
  ImmOperand value = imm_compile_value (self, expr->operands[0]);

  IMM_EMIT_JUMP (self, &combine, imm_do_jump_if, .b = direction);
  IMM_EMIT (self, imm_do_move, .a = total, .b = value);
  IMM_EMIT_JUMP (self, &next, imm_do_jump, .a = 0);
  imm_compiler_resolve_jumps (self, combine);
  IMM_EMIT (self, imm_find_arithmetic (expr->op, expr->type), .a = total, .b = total, .c = value);
  imm_compiler_resolve_jumps (self, next);
  imm_compiler_restore (self, mark);
  IMM_EMIT (self, imm_do_count, .a = direction,
            .b = imm_compiler_add_constant (self, (ImmValue){ n_directions }),
            .d = imm_compiler_distance_to (self, start), .span = &expr->span, .number = fuel);
  return total;
}

static gboolean
is_branching (const ImmExpr *expr)
{
  return expr->kind == IMM_EXPR_CHOICE || expr->kind == IMM_EXPR_AND || expr->kind == IMM_EXPR_OR;
}

static gboolean
is_borrowed_object (const ImmExpr *expr)
{
  return imm_type_is_object (expr->type) &&
         (imm_expr_is_part (expr) || expr->kind == IMM_EXPR_NEIGHBOUR ||
          expr->kind == IMM_EXPR_OUTFLOW);
}

ImmOperand
imm_compile_value (ImmCompiler *self, const ImmExpr *expr)
{
  ImmOperand slot;

  if (find_slot (self, expr, &slot))
    return slot;
  if (expr->kind == IMM_EXPR_GATHER)
    return compile_gather (self, expr);
  if (!is_borrowed_object (expr))
    return imm_compile_operand (self, expr, TRUE);
  slot = imm_compiler_take_scalar (self);
  compile_finishing (self, expr, slot);
  return slot;
}

void
imm_compile_into (ImmCompiler *self, const ImmExpr *expr, ImmOperand target)
{
  ImmOperand slot;

  if (find_slot (self, expr, &slot))
    imm_compiler_emit_copy (self, expr->type, target, slot);
  else if (expr->kind == IMM_EXPR_GATHER || is_borrowed_object (expr))
    imm_compiler_emit_copy (self, expr->type, target, imm_compile_value (self, expr));
  else if (is_branching (expr))
    compile_branching (self, expr, target);
  else
    compile_finishing (self, expr, target);
}

static void
compile_logical_jump (ImmCompiler *self, const ImmExpr *expr, gboolean when, ImmJumps *jumps)
{
  gboolean deciding = expr->kind == IMM_EXPR_OR;
  ImmJumps skip = 0;

  imm_compile_jump (self, expr->operands[0], deciding, deciding == when ? jumps : &skip);
  imm_compile_jump (self, expr->operands[1], when, jumps);
  imm_compiler_resolve_jumps (self, skip);
}

void
imm_compile_jump (ImmCompiler *self, const ImmExpr *condition, gboolean when, ImmJumps *jumps)
{
  gboolean is_operation = condition->kind == IMM_EXPR_OPERATION;
  ImmHandler *comparing =
      is_operation ? imm_find_comparing_jump (condition->op, condition->operands[0]->type, when)
                   : NULL;

  if (condition->kind == IMM_EXPR_AND || condition->kind == IMM_EXPR_OR)
    compile_logical_jump (self, condition, when, jumps);
  else if (is_operation && condition->op == IMM_OP_NOT)
    imm_compile_jump (self, condition->operands[0], !when, jumps);
  else if (comparing)
    imm_compiler_emit_jump (self, jumps, compile_operands (self, condition, comparing));
  else
    IMM_EMIT_JUMP (self, jumps, when ? imm_do_jump_if : imm_do_jump_unless,
                   .b = imm_compile_value (self, condition));
}
