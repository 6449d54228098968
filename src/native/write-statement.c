#include "native/writer-private.h"

static void
write_branch (ImmCBody *self, ImmBlock branch)
{
  int fuel = self->is_counted ? imm_weigh_branch (self->function, branch) : 0;

  if (fuel > 0)
    imm_c_line (self, "run->runtime.budget.fuel -= %d;", fuel);
  imm_c_block (self, branch);
}

static void
write_if (ImmCBody *self, const ImmStmt *statement)
{
  imm_c_line (self, "if (%s) {", imm_c_scalar (self, statement->value));
  write_branch (self, statement->body);
  if (statement->otherwise.length > 0) {
    imm_c_line (self, "} else {");
    write_branch (self, statement->otherwise);
  }
  imm_c_line (self, "}");
}

/* The body of a loop that has been opened, and its closing brace. */
static void
write_rounds (ImmCBody *self, const ImmStmt *statement, int fuel)
{
  ImmCLoop loop = { .fuel = fuel };
  ImmCLoop *outer = self->loop;
  gboolean was_counted = self->is_counted;

  if (statement->kind != IMM_STMT_ON)
    self->is_counted = fuel > 0;
  self->loop = &loop;
  imm_c_block (self, statement->body);
  self->loop = outer;
  self->is_counted = was_counted;

  if (loop.next_round)
    imm_c_line (self, "%s:", loop.next_round);
  if (fuel > 0)
    imm_c_try (self, "imm_burn (run, %d, %d)",
               imm_c_add_site (self, (ImmSite){ .span = &statement->span }), fuel);
  imm_c_line (self, "}");
}

static void
write_continue (ImmCBody *self)
{
  if (self->loop->fuel == 0) {
    imm_c_line (self, "continue;");
    return;
  }
  if (!self->loop->next_round)
    self->loop->next_round = imm_writer_make_name (self->writer, "next_round");
  imm_c_line (self, "goto %s;", self->loop->next_round);
}

static void
write_while (ImmCBody *self, const ImmStmt *statement)
{
  imm_c_line (self, "for (;;) {");
  imm_c_line (self, "if (!%s) break;", imm_c_scalar (self, statement->value));
  write_rounds (self, statement, imm_weigh_loop (self->function, statement));
}

static void
write_for_range (ImmCBody *self, const ImmStmt *statement)
{
  const char *counter = self->locals[statement->local];
  int fuel = imm_weigh_loop (self->function, statement);
  int mark = self->n_held;
  const char *from = imm_c_operand (self, statement->value, TRUE);
  const char *to = imm_c_operand (self, statement->limit, TRUE);
  ImmValue limit;

  imm_c_drop (self, mark);
  if (fuel == 0 && imm_expr_get_constant (statement->limit, &limit))
    imm_c_unroll (self, limit.integer);
  imm_c_line (self, "for (%s = %s; %s < %s; %s++) {", counter, from, counter, to, counter);
  write_rounds (self, statement, fuel);
}

static void
write_for_list (ImmCBody *self, const ImmStmt *statement)
{
  const ImmType *element = statement->value->type->element;
  const char *list = imm_c_take_holder (self);
  const char *position = imm_c_name_temporary (self);
  int mark = self->n_held;

  imm_c_store (self, statement->value->type, list, imm_c_value (self, statement->value));
  imm_c_drop (self, mark);
  imm_c_line (self, "imm_settle (%s);", list);
  imm_c_line (self, "for (int64_t %s = 0; %s < imm_list_length (%s); %s++) {", position, position,
              list, position);
  imm_c_store (self, element, self->locals[statement->local],
               IMM_C (self, "(*imm_item (%s, %s))%s", list, position, imm_c_member (element)));
  write_rounds (self, statement, imm_weigh_loop (self->function, statement));
}

gboolean
imm_c_uses_bag_index (ImmCBody *self)
{
  gboolean has_many_ports = self->function->model->n_inputs > IMM_FEW_INPUTS;

  /* The index is the runtime's, which is only set up for code that can fail. */
  self->n_checks += has_many_ports;
  return has_many_ports;
}

static void
open_member_loop (ImmCBody *self, const ImmStmt *statement, const char *position)
{
  const char *first = imm_c_operand (self, statement->value, TRUE);
  const char *size = imm_c_operand (self, statement->limit, TRUE);

  /* As for imm_c_uses_bag_index (). */
  self->n_checks++;
  imm_c_line (self,
              "for (int64_t %s = -1; (%s = imm_support.find_member_input (&run->runtime, %s, %s, "
              "%s)) < context->n_inputs;) {",
              position, position, first, size, position);
  if (statement->target)
    imm_c_line (self, "%s = context->inputs[%s].port - %s;", self->locals[statement->target->index],
                position, first);
}

static void
write_on (ImmCBody *self, const ImmStmt *statement)
{
  const char *position = imm_c_name_temporary (self);

  if (statement->limit) {
    open_member_loop (self, statement, position);
  } else if (imm_c_uses_bag_index (self)) {
    imm_c_line (self,
                "for (uint32_t %s = 0; (%s = imm_support.find_input (&run->runtime, %d, %s)) < "
                "context->n_inputs; %s++) {",
                position, position, statement->index, position, position);
  } else {
    imm_c_line (self, "for (uint32_t %s = 0; %s < context->n_inputs; %s++) {", position, position,
                position);
    imm_c_line (self, "if (context->inputs[%s].port != %d) continue;", position, statement->index);
  }
  if (statement->local >= 0) {
    const ImmType *type = self->function->locals[statement->local].type;

    imm_c_store (self, type, self->locals[statement->local],
                 IMM_C (self, "context->inputs[%s].value%s", position, imm_c_member (type)));
  }
  write_rounds (self, statement, 0);
}

static void
write_sigma (ImmCBody *self, const ImmExpr *duration)
{
  gint64 ticks;

  if (imm_expr_get_ticks (duration, &ticks)) {
    imm_c_line (self, "imm_set_ticks (state, context, %s);", ticks == 0 ? "0" : "IMM_TIME_NEVER");
    return;
  }

  const char *units = imm_c_value (self, duration);

  imm_c_try (self, "imm_set_sigma (run, %d, state, context, %s)",
             imm_c_add_site (self, (ImmSite){ .span = &duration->span }), units);
}

static void
write_hold (ImmCBody *self, const ImmStmt *statement)
{
  const char *phase = imm_c_operand (self, statement->value, TRUE);

  write_sigma (self, statement->limit);
  imm_c_line (self, "state->phase = %s;", phase);
}

/* An ImmValue, with a reference of its own if it is an object. */
static const char *
write_handover (ImmCBody *self, const ImmExpr *expr)
{
  const char *value = imm_c_value (self, expr);

  return imm_type_is_object (expr->type) ? imm_c_own (self, value)
                                         : imm_c_box (self, expr->type, value);
}

static void
write_send (ImmCBody *self, const ImmStmt *statement)
{
  const ImmExpr *value = statement->value;
  /* A cell kernel's own context has no outbox; it has set the run's, as the code can fail. */
  const char *context =
      self->function->model->kind == IMM_MODEL_SPACE ? "run->runtime.context" : "context";
  const char *port = statement->limit ? imm_c_operand (self, statement->limit, TRUE)
                                      : IMM_C (self, "%d", statement->index);

  imm_c_try (self, "imm_make_room_to_send (%s)", context);
  imm_c_line (self, "imm_send (%s, %s, %s, %s);", context, port,
              value ? write_handover (self, value) : "imm_int (0)",
              value && imm_type_is_object (value->type) ? "true" : "false");
}

static void
write_fail (ImmCBody *self, const ImmStmt *statement)
{
  const char *text = imm_c_value (self, statement->value);

  imm_c_try (self, "imm_fail (run, %d, %s)",
             imm_c_add_site (self, (ImmSite){ .span = &statement->span }), text);
}

static void
write_return (ImmCBody *self, const ImmExpr *value)
{
  int mark = self->n_held;

  if (value)
    imm_c_line (self, "*result = %s;", write_handover (self, value));
  imm_c_line (self, "goto done;");
  self->n_held = mark;
  self->returns_early = TRUE;
}

void
imm_c_run_block (ImmCBody *self, const ImmFunction *block)
{
  if (block)
    imm_c_try (self, "%s (run, state, context)", imm_writer_request (self->writer, block)->name);
}

void
imm_c_run_deciding_block (ImmCBody *self, const ImmFunction *block)
{
  if (!block) {
    imm_c_line (self, "state->phase = 0;");
    imm_c_line (self, "imm_set_ticks (state, context, IMM_TIME_NEVER);");
    return;
  }
  imm_c_line (self, "context->sigma_set = false;");
  imm_c_run_block (self, block);
  imm_c_try (self, "imm_require_sigma (run, %d, context)",
             imm_c_add_site (self, (ImmSite){ .block = block }));
}

static void
write_statement (ImmCBody *self, const ImmStmt *statement)
{
  switch (statement->kind) {
  case IMM_STMT_ASSIGN:
    if (statement->target->kind == IMM_EXPR_SIGMA)
      write_sigma (self, statement->value);
    else if (imm_stmt_works_in_place (statement))
      imm_c_value (self, statement->in_place);
    else
      imm_c_assign (self, statement->target, statement->value);
    break;
  case IMM_STMT_EVALUATE:
    imm_c_value (self, statement->value);
    break;
  case IMM_STMT_IF:
    write_if (self, statement);
    break;
  case IMM_STMT_WHILE:
    write_while (self, statement);
    break;
  case IMM_STMT_FOR_RANGE:
    write_for_range (self, statement);
    break;
  case IMM_STMT_FOR_LIST:
    write_for_list (self, statement);
    break;
  case IMM_STMT_ON:
    write_on (self, statement);
    break;
  case IMM_STMT_BREAK:
    imm_c_line (self, "break;");
    break;
  case IMM_STMT_CONTINUE:
    write_continue (self);
    break;
  case IMM_STMT_RETURN:
    write_return (self, statement->value);
    break;
  case IMM_STMT_HOLD:
    write_hold (self, statement);
    break;
  case IMM_STMT_SUBTRACT_ELAPSED:
    imm_c_try (self, "imm_subtract_elapsed (run, %d, state, context)",
               imm_c_add_site (self, (ImmSite){ .span = &statement->span }));
    break;
  case IMM_STMT_SEND:
    write_send (self, statement);
    break;
  case IMM_STMT_PUBLISH:
    imm_c_line (self, "context->cell->republished[%d] = true;", statement->index);
    break;
  case IMM_STMT_FAIL:
    write_fail (self, statement);
    break;
  case IMM_STMT_RUN_INTERNAL:
    imm_c_run_deciding_block (self, self->function->model->atomic.internal);
    imm_c_line (self, "context->elapsed = 0;");
    break;
  case IMM_STMT_RUN_EXTERNAL:
    imm_c_run_block (self, self->function->model->atomic.external);
    imm_c_line (self, "imm_keep_deadline (state, context);");
    break;
  }
}

void
imm_c_block (ImmCBody *self, ImmBlock block)
{
  for (guint i = 0; i < block.length; i++) {
    int mark = self->n_held;

    imm_c_comment (self, block.statements[i]->span);
    write_statement (self, block.statements[i]);
    imm_c_drop (self, mark);
  }
}
