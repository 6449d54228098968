#include "edit/rule/neighbourhood.h"

#include <string.h>

guint
imm_count_states (const ImmType *type)
{
  return type->kind == IMM_TYPE_BOOL ? 2 : type->kind == IMM_TYPE_ENUM ? type->n_members : 0;
}

const ImmVariable *
imm_rule_find_variable (const ImmModel *model, const char *name)
{
  int index = imm_model_find_variable (model, name);

  return index >= 0 ? &model->variables[index] : NULL;
}

/* Hexagons beyond the nearest six have no name in the language. */
gboolean
imm_space_can_be_pictured (const ImmSpace *space)
{
  return space->n_directions <=
         (space->neighbourhood == IMM_NEIGHBOURS_HEX ? 6 : IMM_MOST_PICTURED_NEIGHBOURS);
}

int
imm_direction_get_across (const ImmDirection *self)
{
  return self->offset[0] + self->odd_row_dx;
}

static int
find_direction (const ImmSpace *space, int across, int down, int deep)
{
  for (guint d = 0; d < space->n_directions; d++) {
    const ImmDirection *direction = &space->directions[d];

    if (imm_direction_get_across (direction) == across && direction->offset[1] == down &&
        direction->offset[2] == deep)
      return (int) d;
  }
  return -1;
}

static gboolean
is_hidden (const ImmModel *model, const char *name)
{
  return imm_model_find_parameter (model, name) >= 0 || imm_model_find_variable (model, name) >= 0;
}

char *
imm_direction_spell (const ImmModel *model, guint direction)
{
  const ImmSpace *space = &model->space;
  const char *name = space->direction_type->members[direction];
  GString *offsets;

  if (space->neighbourhood == IMM_NEIGHBOURS_HEX || (name[0] != '(' && !is_hidden (model, name)))
    return g_strdup (name);
  offsets = g_string_new (NULL);
  for (guint axis = 0; axis < space->n_dimensions; axis++)
    g_string_append_printf (offsets, "%s%d", axis > 0 ? ", " : "",
                            space->directions[direction].offset[axis]);
  return g_string_free (offsets, FALSE);
}

int
imm_direction_read (const ImmModel *model, const ImmNode *indices)
{
  const ImmSpace *space = &model->space;
  double offset[3] = { 0 };

  if (indices->n_children == 1 && indices->children[0]->kind == IMM_NODE_NAME) {
    const char *name = indices->children[0]->name;

    return is_hidden (model, name) ? -1 : imm_type_find_member (space->direction_type, name);
  }
  if (indices->n_children != space->n_dimensions)
    return -1;
  for (guint axis = 0; axis < indices->n_children; axis++) {
    if (!imm_node_read_number (indices->children[axis], &offset[axis]) ||
        ABS (offset[axis]) > space->reach[axis])
      return -1;
  }
  return find_direction (space, 2 * (int) offset[0], (int) offset[1], (int) offset[2]);
}

static int
turn_direction (const ImmSpace *space, const ImmDirection *direction)
{
  int across = imm_direction_get_across (direction), down = direction->offset[1];

  if (space->n_dimensions == 1)
    return find_direction (space, -across, 0, 0);
  if (space->neighbourhood == IMM_NEIGHBOURS_HEX)
    return find_direction (space, (across - 3 * down) / 2, (across + down) / 2, 0);
  return find_direction (space, -2 * down, across / 2, direction->offset[2]);
}

gboolean
imm_neighbourhood_turn (const ImmSpace *space, double *cells)
{
  g_autofree double *turned = g_new0 (double, space->n_directions);

  for (guint d = 0; d < space->n_directions; d++) {
    int target = turn_direction (space, &space->directions[d]);

    if (target < 0)
      return FALSE;
    turned[target] = cells[d];
  }
  memcpy (cells, turned, space->n_directions * sizeof *cells);
  return TRUE;
}

gboolean
imm_node_read_number (const ImmNode *node, double *number)
{
  gboolean is_negative = node->kind == IMM_NODE_UNARY && g_str_equal (node->name, "-");
  const ImmNode *digits = is_negative ? node->children[0] : node;
  char *end;

  if (digits->kind != IMM_NODE_NUMBER)
    return FALSE;
  *number = (is_negative ? -1 : 1) * g_ascii_strtod (digits->name, &end);
  return *end == '\0';
}
