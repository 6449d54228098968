#include "native/cells/cell-plan.h"

#include "vm/analysis.h"

typedef struct {
  ImmCellSlot *slots;
  gboolean *is_published;
  GHashTable *visited; /* ImmFunction */
} Survey;

static void survey_function (Survey *self, const ImmFunction *function);

static void
survey_place (Survey *self, const ImmExpr *place)
{
  while (imm_expr_is_part (place))
    place = place->operands[0];
  if (place->kind == IMM_EXPR_VARIABLE || place->kind == IMM_EXPR_OUTFLOW)
    self->slots[place->index].is_assigned = true;
}

static void
survey_expression (Survey *self, const ImmExpr *expr)
{
  if (expr == NULL)
    return;
  if (expr->kind == IMM_EXPR_NEIGHBOUR)
    self->slots[expr->index].is_watched = true;
  else if (expr->kind == IMM_EXPR_CALL)
    survey_function (self, expr->function);
  else if (imm_expr_is_mutation (expr))
    survey_place (self, expr->operands[0]);
  for (guint i = 0; i < expr->n_operands; i++)
    survey_expression (self, expr->operands[i]);
}

static void
survey_block (Survey *self, ImmBlock block)
{
  for (guint i = 0; i < block.length; i++) {
    const ImmStmt *stmt = block.statements[i];

    if (stmt->kind == IMM_STMT_ASSIGN)
      survey_place (self, stmt->target);
    if (stmt->kind == IMM_STMT_PUBLISH) {
      self->slots[stmt->index].is_assigned = true;
      self->is_published[stmt->index] = TRUE;
    }
    survey_expression (self, stmt->target);
    survey_expression (self, stmt->value);
    survey_expression (self, stmt->limit);
    survey_block (self, stmt->body);
    survey_block (self, stmt->otherwise);
  }
}

/* Functions of no model cannot touch a cell. */
static void
survey_function (Survey *self, const ImmFunction *function)
{
  if (function->model != NULL && g_hash_table_add (self->visited, (gpointer) function))
    survey_block (self, function->body);
}

static ImmCellStorage
choose_storage (const ImmType *type)
{
  if (imm_type_is_object (type))
    return IMM_STORED_OBJECT;
  if (type->kind == IMM_TYPE_BOOL || (type->kind == IMM_TYPE_ENUM && type->n_members <= 256))
    return IMM_STORED_BYTE;
  return type->kind == IMM_TYPE_REAL ? IMM_STORED_REAL : IMM_STORED_INT;
}

static ImmCellSlotKind
choose_kind (const ImmVariable *variable)
{
  if (variable->kind == IMM_VARIABLE_FLOW)
    return variable->lasting ? IMM_SLOT_LASTING_FLOW : IMM_SLOT_FLOW;
  return variable->kind == IMM_VARIABLE_VAR ? IMM_SLOT_VAR : IMM_SLOT_STATE;
}

/* Adds one plane for each of `count` directions, and gives the number of the first. */
static int
add_planes (GArray *planes, ImmPlane plane, int count)
{
  int first = (int) planes->len;

  for (plane.direction = 0; plane.direction < count; plane.direction++)
    g_array_append_val (planes, plane);
  return first;
}

static int
add_private_plane (GArray *planes, ImmCellStorage storage, bool has_two_sides)
{
  return add_planes (planes, (ImmPlane){ IMM_PLANE_PRIVATE, storage, -1, 0, has_two_sides, false },
                     1);
}

static void
lay_out_flow (GArray *planes, const ImmCellShape *shape, ImmCellSlot *slot, int v)
{
  bool is_read_in_place = shape->is_stepped || slot->kind == IMM_SLOT_LASTING_FLOW;
  ImmPlane plane = {
    .role = slot->kind == IMM_SLOT_FLOW ? IMM_PLANE_OUTFLOW : IMM_PLANE_LASTING_OUTFLOW,
    .storage = slot->storage,
    .variable = v,
    .has_two_sides = slot->is_assigned && is_read_in_place,
    .is_exchanged = slot->is_assigned,
  };

  slot->value = add_planes (planes, plane, shape->n_directions);
  if (!is_read_in_place)
    slot->arrivals = add_planes (
        planes, (ImmPlane){ .role = IMM_PLANE_PRIVATE, .storage = slot->storage, .variable = v },
        shape->n_directions);
}

static void
lay_out_var (GArray *planes, ImmCellSlot *slot, int v, gboolean has_quantum)
{
  ImmPlane plane = { .storage = slot->storage, .variable = v, .has_two_sides = slot->is_assigned };

  if (has_quantum && slot->is_assigned) {
    plane.role = IMM_PLANE_OWN;
    slot->value = add_planes (planes, plane, 1);
  }
  plane.role = IMM_PLANE_SHOWN;
  plane.is_exchanged = slot->is_assigned && slot->is_watched;
  slot->shown = add_planes (planes, plane, 1);
  if (slot->value == IMM_NO_PLANE)
    slot->value = slot->shown;
}

/* A stepped space keeps both sides of its private planes too, so that a box can be run again. */
static void
lay_out (ImmCellPlan *self, const ImmModel *model, const Survey *survey)
{
  GArray *planes = g_array_new (FALSE, FALSE, sizeof (ImmPlane));
  ImmCellShape *shape = &self->shape;

  for (int v = 0; v < shape->n_slots; v++) {
    ImmCellSlot *slot = &survey->slots[v];

    slot->value = slot->shown = slot->forced = slot->arrivals = IMM_NO_PLANE;
    if (slot->kind == IMM_SLOT_STATE)
      slot->value =
          add_planes (planes,
                      (ImmPlane){ .role = IMM_PLANE_PRIVATE,
                                  .storage = slot->storage,
                                  .variable = v,
                                  .has_two_sides = shape->is_stepped && slot->is_assigned },
                      1);
    else if (slot->kind == IMM_SLOT_VAR)
      lay_out_var (planes, slot, v, model->variables[v].quantum != NULL);
    else
      lay_out_flow (planes, shape, slot, v);
    if (survey->is_published[v])
      slot->forced = add_private_plane (planes, IMM_STORED_BYTE, shape->is_stepped);
  }
  shape->stream = shape->last_run = shape->mask = IMM_NO_PLANE;
  if (model->space.mask >= 0)
    shape->mask = add_private_plane (planes, IMM_STORED_BYTE, false);
  if (self->effects & IMM_EFFECT_DRAWS)
    shape->stream = add_private_plane (planes, IMM_STORED_INT, shape->is_stepped);
  if (!shape->is_stepped && (self->effects & IMM_EFFECT_READS_ELAPSED))
    shape->last_run = add_private_plane (planes, IMM_STORED_INT, false);
  self->n_planes = (int) planes->len;
  self->planes = (ImmPlane *) g_array_free (planes, FALSE);
  for (int p = 0; p < self->n_planes; p++)
    self->has_bytes |= self->planes[p].storage == IMM_STORED_BYTE;
}

static void
list_directions (ImmCellPlan *self, const ImmSpace *space)
{
  ImmCellDirection *directions = g_new (ImmCellDirection, space->n_directions);

  for (guint d = 0; d < space->n_directions; d++) {
    const ImmDirection *to = &space->directions[d];

    directions[d] = (ImmCellDirection){
      { to->offset[0], to->odd_row_dx }, to->offset[1], to->offset[2], to->opposite
    };
  }
  memcpy (self->reach, space->reach, sizeof self->reach);
  self->shape.directions = directions;
  self->shape.n_directions = (int) space->n_directions;
}

/* FALSE if some neighbour has no mirror image, as on hexagons, whose rows are staggered. */
static gboolean
flip_directions (ImmCellPlan *self, const ImmSpace *space, int axis)
{
  for (guint d = 0; d < space->n_directions; d++) {
    ImmDirection image = space->directions[d];
    guint found = 0;

    image.offset[axis] = -image.offset[axis];
    while (found < space->n_directions &&
           memcmp (space->directions[found].offset, image.offset, sizeof image.offset) != 0)
      found++;
    if (found == space->n_directions)
      return FALSE;
    self->flipped[d][axis] = (int) found;
  }
  return space->neighbourhood != IMM_NEIGHBOURS_HEX;
}

static void
list_borders (ImmCellPlan *self, const ImmSpace *space)
{
  ImmCellShape *shape = &self->shape;

  self->flipped = g_malloc0_n (space->n_directions, sizeof *self->flipped);
  for (int axis = 0; axis < 3; axis++) {
    ImmBorder border = space->borders[axis];

    shape->wraps |= (unsigned) (border == IMM_BORDER_WRAP) << axis;
    shape->reflects |= (unsigned) (border == IMM_BORDER_REFLECT) << axis;
    shape->mirrors |= (unsigned) (border == IMM_BORDER_MIRROR) << axis;
    if (border == IMM_BORDER_MIRROR ||
        (border == IMM_BORDER_REFLECT && !flip_directions (self, space, axis)))
      shape->bounces |= 1U << axis;
  }
  shape->has_walls = space->mask >= 0 && (shape->reflects | shape->mirrors);
  shape->needs_place |= shape->bounces || shape->has_walls;
}

static ImmCellPlan *
make_plan (const ImmModel *model, bool is_compact)
{
  const ImmSpace *space = &model->space;
  ImmCellPlan *self = g_new0 (ImmCellPlan, 1);
  g_autoptr (GHashTable) visited = g_hash_table_new (NULL, NULL);
  g_autofree gboolean *is_published = g_new0 (gboolean, model->n_variables);
  Survey survey = { g_new0 (ImmCellSlot, model->n_variables), is_published, visited };

  self->effects = space->rule->effects;
  if (space->init != NULL)
    self->effects |= space->init->effects & IMM_EFFECT_NOTES;
  survey_function (&survey, space->rule);
  for (guint v = 0; v < model->n_variables; v++) {
    const ImmVariable *variable = &model->variables[v];

    survey.slots[v].kind = choose_kind (variable);
    survey.slots[v].storage = choose_storage (variable->type);
    if (is_compact && variable->type->kind == IMM_TYPE_INT) {
      survey.slots[v].storage = IMM_STORED_BYTE;
      self->has_compact_ints = true;
    }
    self->has_objects |= imm_type_is_object (variable->type);
    if (variable->quantum != NULL && variable->quantum->effects != 0) {
      survey.slots[v].has_local_quantum = true;
      self->effects |= variable->quantum->effects;
      survey_function (&survey, variable->quantum);
    }
  }
  self->shape = (ImmCellShape){
    .slots = survey.slots,
    .n_slots = (int) model->n_variables,
    .is_stepped = space->step != NULL,
    .is_transport = space->step == NULL && space->transport,
    .n_turns = (int) space->n_turns,
    .has_init = space->init != NULL,
    .sends = (self->effects & IMM_EFFECT_SENDS) != 0,
    .needs_place = (self->effects & (IMM_EFFECT_READS_PLACE | IMM_EFFECT_DRAWS | IMM_EFFECT_SENDS |
                                     IMM_EFFECT_NOTES)) ||
                   space->neighbourhood == IMM_NEIGHBOURS_HEX,
  };
  list_directions (self, space);
  list_borders (self, space);
  lay_out (self, model, &survey);
  return self;
}

ImmCellPlan *
imm_cell_plan_new (const ImmModel *model)
{
  return make_plan (model, false);
}

ImmCellPlan *
imm_cell_plan_new_compact (const ImmModel *model)
{
  return make_plan (model, true);
}

void
imm_cell_plan_free (ImmCellPlan *self)
{
  g_free ((gpointer) self->shape.slots);
  g_free ((gpointer) self->shape.directions);
  g_free ((gpointer) self->planes);
  g_free (self->flipped);
  g_free (self);
}

const ImmFunction *
imm_cell_block_find (const ImmModel *model, int block)
{
  switch (block) {
  case IMM_BLOCK_INIT:
    return model->space.init;
  case IMM_BLOCK_BORDER:
    return model->space.border_rule;
  default:
    return block >= 0 ? model->variables[block].quantum
                      : model->space.turns[IMM_BLOCK_RULE - block];
  }
}
