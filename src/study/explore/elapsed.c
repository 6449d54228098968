#include "study/explore/elapsed.h"

#define UNKNOWN (-1)
/* After so many expressions the walk gives up, which also ends a recursion. */
#define MOST_WORK 20000
#define MOST_CALLS 16

/* What is known at one place in a transition. */
typedef struct {
  gint64 phase;       /* or UNKNOWN */
  gboolean has_sigma; /* it may have been set */
  gboolean has_left;  /* by `return`, so this place is not reached */
} Place;

typedef struct {
  const ImmAtomic *atomic;
  gboolean reads_elapsed;
  gboolean reads_sigma;
  guint work;
  guint calls;
  guint loops;
} Walk;

static void walk_block (Walk *self, ImmBlock block, Place *place);

static Place
join (Place a, Place b)
{
  if (a.has_left != b.has_left)
    return a.has_left ? b : a;
  return (Place){ a.phase == b.phase ? a.phase : UNKNOWN, a.has_sigma || b.has_sigma, a.has_left };
}

static void
walk_function (Walk *self, const ImmFunction *function, Place *place)
{
  Place inside = *place;

  if (!function || !(function->effects & (IMM_EFFECT_READS_STATE | IMM_EFFECT_READS_ELAPSED |
                                          IMM_EFFECT_CHANGES_STATE | IMM_EFFECT_SETS_SIGMA)))
    return;
  if (self->calls < MOST_CALLS && self->work < MOST_WORK) {
    self->calls++;
    walk_block (self, function->body, &inside);
    self->calls--;
  } else {
    self->reads_sigma = TRUE;
    self->reads_elapsed |= (function->effects & IMM_EFFECT_READS_ELAPSED) != 0;
  }
  if (function->effects & (IMM_EFFECT_CHANGES_STATE | IMM_EFFECT_SETS_SIGMA))
    *place = (Place){ UNKNOWN, TRUE, FALSE };
}

/* The value of a phase or a condition, if it follows from the phase; else UNKNOWN. */
static gint64
walk_expression (Walk *self, const ImmExpr *expr, Place *place)
{
  gint64 first = UNKNOWN, last = UNKNOWN;

  self->work++;
  self->reads_elapsed |= expr->kind == IMM_EXPR_ELAPSED;
  self->reads_sigma |= expr->kind == IMM_EXPR_SIGMA;
  for (guint i = 0; i < expr->n_operands; i++) {
    if (expr->kind == IMM_EXPR_CHOICE && i > 0 && first == i - 1)
      continue;
    last = walk_expression (self, expr->operands[i], place);
    first = i == 0 ? last : first;
    if ((expr->kind == IMM_EXPR_AND && last == FALSE) ||
        (expr->kind == IMM_EXPR_OR && last == TRUE))
      return last;
  }
  if (expr->kind == IMM_EXPR_CALL)
    walk_function (self, expr->function, place);
  if (expr->kind == IMM_EXPR_PHASE)
    return place->phase;
  if (expr->kind == IMM_EXPR_CONSTANT && expr->type->kind == IMM_TYPE_ENUM)
    return expr->constant.integer;
  if (first == UNKNOWN || last == UNKNOWN)
    return UNKNOWN;
  if (expr->kind == IMM_EXPR_AND || expr->kind == IMM_EXPR_OR)
    return last;
  if (expr->kind != IMM_EXPR_OPERATION)
    return UNKNOWN;
  if (expr->op == IMM_OP_EQUAL || expr->op == IMM_OP_NOT_EQUAL)
    return (first == last) == (expr->op == IMM_OP_EQUAL);
  return expr->op == IMM_OP_NOT ? !first : UNKNOWN;
}

static void
walk_branches (Walk *self, const ImmStmt *statement, gint64 condition, Place *place)
{
  Place otherwise = *place;

  if (condition != FALSE)
    walk_block (self, statement->body, place);
  if (condition != TRUE)
    walk_block (self, statement->otherwise, &otherwise);
  if (condition != TRUE)
    *place = condition == FALSE ? otherwise : join (*place, otherwise);
}

/* Goes round until nothing more is lost of what is known. What follows a `break` is walked too,
 * which can only lose more, as the walk never learns a phase. */
static void
walk_loop (Walk *self, const ImmStmt *loop, Place *place)
{
  for (;;) {
    Place before = *place, inside = *place;

    walk_block (self, loop->body, &inside);
    if (loop->kind == IMM_STMT_WHILE)
      walk_expression (self, loop->value, &inside);
    *place = join (before, inside);
    if (place->phase == before.phase && place->has_sigma == before.has_sigma)
      return;
  }
}

static void
walk_statement (Walk *self, const ImmStmt *statement, Place *place)
{
  gint64 value = statement->value ? walk_expression (self, statement->value, place) : UNKNOWN;

  if (statement->limit)
    walk_expression (self, statement->limit, place);
  switch (statement->kind) {
  case IMM_STMT_ASSIGN:
    if (statement->target->kind == IMM_EXPR_SIGMA)
      place->has_sigma = TRUE;
    else if (statement->target->kind == IMM_EXPR_PHASE)
      place->phase = UNKNOWN;
    else
      walk_expression (self, statement->target, place);
    break;
  case IMM_STMT_IF:
    walk_branches (self, statement, value, place);
    break;
  case IMM_STMT_RETURN:
    /* In a loop, a `break` before it may lead on. */
    place->has_left = self->loops == 0;
    break;
  case IMM_STMT_SUBTRACT_ELAPSED:
    /* The first time, this only keeps the next event where it was. */
    self->reads_elapsed |= place->has_sigma;
    place->has_sigma = TRUE;
    break;
  case IMM_STMT_RUN_INTERNAL:
  case IMM_STMT_RUN_EXTERNAL:
    walk_function (self,
                   statement->kind == IMM_STMT_RUN_INTERNAL ? self->atomic->internal
                                                            : self->atomic->external,
                   place);
    G_GNUC_FALLTHROUGH;
  case IMM_STMT_HOLD:
    *place = (Place){ UNKNOWN, TRUE, FALSE };
    break;
  default:
    if (statement->body.length > 0) {
      self->loops++;
      walk_loop (self, statement, place);
      self->loops--;
    }
  }
}

static void
walk_block (Walk *self, ImmBlock block, Place *place)
{
  for (guint i = 0; i < block.length && !place->has_left; i++)
    walk_statement (self, block.statements[i], place);
}

static void
walk_from (Walk *self, const ImmFunction *block, gint64 phase)
{
  if (block)
    walk_block (self, block->body, &(Place){ .phase = phase });
}

ImmElapsedUse
imm_model_find_elapsed_use (const ImmModel *model, gint64 phase)
{
  Walk walk = { .atomic = &model->atomic };

  /* An endless sigma tells nothing, and only `external` can follow it. */
  walk_from (&walk, model->atomic.external, phase);
  if (walk.reads_elapsed)
    return IMM_ELAPSED_ALWAYS;
  walk_from (&walk, model->atomic.output, phase);
  walk_from (&walk, model->atomic.internal, phase);
  walk_from (&walk, model->atomic.confluent, phase);
  return walk.reads_elapsed || walk.reads_sigma ? IMM_ELAPSED_WHILE_ACTIVE : 0;
}
