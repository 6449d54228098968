/* The terms for what a rule reads: constants, parameters, the cell and its neighbours. */
#include "native/cells/flatten-private.h"

static ImmRange
get_range (const ImmType *type, ImmCellStorage storage)
{
  if (type->kind == IMM_TYPE_BOOL)
    return (ImmRange){ 0, 1 };
  if (type->kind == IMM_TYPE_ENUM)
    return (ImmRange){ 0, MAX (type->n_members, 1) - 1 };
  return storage == IMM_STORED_BYTE ? (ImmRange){ 0, G_MAXUINT8 } : IMM_ANY_INT;
}

ImmTerm
imm_flattener_describe (const ImmType *type, ImmCellStorage storage)
{
  if (type->kind == IMM_TYPE_REAL)
    return (ImmTerm){ .kind = IMM_TERM_REAL };
  return (ImmTerm){ .kind = IMM_TERM_INT, .range = get_range (type, storage) };
}

/* Worked out once for the box, unless it depends on the row, as it does among hexagons. */
static ImmTerm *
get_distance (ImmFlattener *self, const ImmCellDirection *toward)
{
  ImmTerm distance = { .kind = IMM_TERM_INT, .range = IMM_ANY_INT };
  ImmTerms *terms = self->algebra.terms;

  distance.operands[0] =
      imm_terms_add (terms, distance, "imm_cell_distance (arrays, &directions[%d], 0)",
                     (int) (toward - self->plan->shape.directions));
  if (toward->dx[0] == toward->dx[1])
    return distance.operands[0];
  distance.level = IMM_PER_ROW;
  return imm_terms_add (terms, distance, "$0 + (y & 1) * %d", toward->dx[1] - toward->dx[0]);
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
  row.operands[1] = get_distance (self, toward);
  return imm_terms_add (terms, row, "$0 + row + $1");
}

static ImmTerm *
load_toward (ImmFlattener *self, int plane, const ImmCellDirection *toward)
{
  const ImmPlane *about = &self->plan->planes[plane];
  const ImmVariable *variable =
      about->variable >= 0 ? &self->model->variables[about->variable] : NULL;
  const ImmType *other = about->storage == IMM_STORED_BYTE ? &imm_type_bool : &imm_type_int;
  ImmTerm value =
      imm_flattener_describe (variable != NULL ? variable->type : other, about->storage);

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

/* Whether the neighbour is within the edges along these axes, and if so wished, not masked. */
static ImmTerm *
test_inside (ImmFlattener *self, const ImmCellDirection *direction, unsigned axes, bool heeds_mask)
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

  for (int axis = 2; axis >= 0; axis--) {
    if (!(axes >> axis & 1))
      continue;

    ImmTerm *here = get_coordinate (self, axis), *offset = offsets[axis];
    ImmTerm *first = imm_algebra_apply (algebra, IMM_OP_NEGATE, offset, NULL);
    ImmTerm *end = imm_algebra_apply (algebra, IMM_OP_SUBTRACT, get_extent (self, axis), offset);

    inside = imm_algebra_and (algebra, inside,
                              imm_algebra_compare (algebra, IMM_OP_GREATER_EQUAL, here, first));
    if (offset->range.high > 0)
      inside =
          imm_algebra_and (algebra, inside, imm_algebra_compare (algebra, IMM_OP_LESS, here, end));
  }
  if (!heeds_mask || self->plan->shape.mask == IMM_NO_PLANE)
    return inside;
  return imm_algebra_and (
      algebra, inside,
      imm_flattener_test_int (self, load_toward (self, self->plan->shape.mask, direction), 0));
}

static ImmTerm *
read_toward (ImmFlattener *self, const ImmExpr *expr, int d)
{
  const ImmCellShape *shape = &self->plan->shape;
  const ImmCellDirection *direction = &shape->directions[d];
  const ImmCellSlot *slot;
  ImmTerm *value;

  if (expr->kind == IMM_EXPR_INSIDE)
    return test_inside (self, direction, ~shape->wraps, true);
  slot = &shape->slots[expr->index];
  if (expr->kind == IMM_EXPR_OUTFLOW)
    return *imm_flattener_value (self, slot->value + d);

  value = load_toward (self,
                       slot->kind == IMM_SLOT_VAR ? slot->shown : slot->value + direction->opposite,
                       direction);
  if (!imm_cell_get_mirrors (shape, slot) && !shape->has_walls)
    return value;
  return imm_algebra_select (
      &self->algebra,
      test_inside (self, direction, imm_cell_get_mirrors (shape, slot), shape->has_walls), value,
      imm_flattener_load (self, slot->kind == IMM_SLOT_VAR ? slot->shown : slot->value + d));
}

ImmTerm *
imm_flattener_test_int (ImmFlattener *self, ImmTerm *term, gint64 value)
{
  return imm_algebra_compare (&self->algebra, IMM_OP_EQUAL, term,
                              imm_terms_int (self->algebra.terms, value));
}

static ImmTerm *
read_by_direction (ImmFlattener *self, const ImmExpr *expr)
{
  ImmTerm *direction = imm_flattener_evaluate (self, expr->operands[0]), *value = NULL;
  int last = (int) MIN (direction->range.high, self->plan->shape.n_directions - 1);

  for (int d = (int) MAX (direction->range.low, 0); d <= last; d++)
    value = value == NULL
                ? read_toward (self, expr, d)
                : imm_algebra_select (&self->algebra, imm_flattener_test_int (self, direction, d),
                                      read_toward (self, expr, d), value);
  return value;
}

ImmTerm *
imm_flattener_get_key (ImmFlattener *self)
{
  ImmTerm key = { .kind = IMM_TERM_INT, .level = IMM_PER_ROW, .range = IMM_ANY_INT };

  key.operands[0] =
      imm_terms_add (self->algebra.terms, key, "imm_cell_derive_row_key (arrays->setting, y, z)");
  key.operands[1] = get_coordinate (self, 0);
  return imm_terms_add (self->algebra.terms, key, "imm_random_key_for_index ($0, $1)");
}

static ImmTerm *
make_constant (ImmFlattener *self, const ImmType *type, ImmValue value)
{
  return type->kind == IMM_TYPE_REAL ? imm_terms_real (self->algebra.terms, value.real)
                                     : imm_terms_int (self->algebra.terms, value.integer);
}

const ImmExpr *
imm_flattener_find_definition (const ImmFlattener *self, const ImmExpr *expr)
{
  const ImmFunction *definition = NULL;

  if (expr->kind == IMM_EXPR_GLOBAL)
    definition = g_ptr_array_index (self->program->globals, expr->index);
  else if (expr->kind == IMM_EXPR_PARAMETER &&
           (guint) expr->index >= self->model->n_declared_parameters)
    definition = self->model->parameters[expr->index].value;
  if (definition == NULL || definition->n_locals > 0 || definition->body.length != 1 ||
      definition->body.statements[0]->kind != IMM_STMT_RETURN)
    return expr;
  return definition->body.statements[0]->value;
}

static ImmTerm *
read_parameter (ImmFlattener *self, int index)
{
  const ImmParameter *parameter = &self->model->parameters[index];

  return imm_term_label (
      imm_terms_add (self->algebra.terms, imm_flattener_describe (parameter->type, IMM_STORED_INT),
                     "frame->state->parameters[%d].%s", index,
                     parameter->type->kind == IMM_TYPE_REAL ? "real" : "integer"),
      parameter->name);
}

ImmTerm *
imm_flattener_read (ImmFlattener *self, const ImmExpr *expr)
{
  ImmValue constant;

  if (imm_writer_get_constant (self->writer, expr, &constant) ||
      imm_writer_get_constant (self->writer, imm_flattener_find_definition (self, expr), &constant))
    return make_constant (self, expr->type, constant);
  switch (expr->kind) {
  case IMM_EXPR_PARAMETER:
    return read_parameter (self, expr->index);
  case IMM_EXPR_VARIABLE:
    return *imm_flattener_value (self, self->plan->shape.slots[expr->index].value);
  case IMM_EXPR_ELAPSED:
  case IMM_EXPR_NOW:
    return imm_terms_add (self->algebra.terms, (ImmTerm){ .kind = IMM_TERM_REAL },
                          "imm_time_to_real (frame->context->%s, frame->context->resolution)",
                          expr->kind == IMM_EXPR_NOW ? "now" : "elapsed");
  case IMM_EXPR_COORDINATE:
    return get_coordinate (self, expr->index);
  case IMM_EXPR_EXTENT:
    return get_extent (self, expr->index);
  case IMM_EXPR_CELL_SIZE:
    return imm_terms_add (self->algebra.terms, (ImmTerm){ .kind = IMM_TERM_REAL },
                          "arrays->setting->cell_size");
  case IMM_EXPR_NEIGHBOUR:
  case IMM_EXPR_OUTFLOW:
  case IMM_EXPR_INSIDE:
    return read_by_direction (self, expr);
  default:
    return NULL;
  }
}
