#include "cells/layer.h"

#include "cells/initial-values.h"
#include "lang/view.h"

static gboolean
can_show (const ImmType *type)
{
  return type->kind >= IMM_TYPE_BOOL && type->kind <= IMM_TYPE_ENUM;
}

GArray *
imm_layers_list (const ImmModel *model)
{
  GArray *layers = g_array_new (FALSE, FALSE, sizeof (ImmLayer));

  for (int variable = 0; variable < (int) model->n_variables; variable++) {
    const ImmType *type = model->variables[variable].type;

    for (int field = -1; field < (int) type->n_fields; field++) {
      ImmLayer layer = { model, variable, field, field < 0 ? type : type->fields[field].type };

      if (can_show (layer.type))
        g_array_append_val (layers, layer);
    }
  }
  return layers;
}

GArray *
imm_layers_list_of_variable (const ImmModel *model, int variable)
{
  GArray *layers = imm_layers_list (model);

  for (guint i = layers->len; i-- > 0;)
    if (g_array_index (layers, ImmLayer, i).variable != variable)
      g_array_remove_index (layers, i);
  if (model->variables[variable].type->kind == IMM_TYPE_LIST)
    g_array_append_vals (layers, &(ImmLayer){ model, variable, -1, &imm_type_int }, 1);
  return layers;
}

static int
rank_as_default (const ImmLayer *layer)
{
  const ImmVariable *variable = &layer->model->variables[layer->variable];

  if (imm_variable_get_show (variable) != IMM_SHOW_NOT)
    return -1;
  return 4 * (variable->view.node != NULL) + 2 * (variable->view.relief == NULL) +
         (variable->kind == IMM_VARIABLE_VAR);
}

gboolean
imm_layer_find (const ImmModel *model, const char *name, ImmLayer *layer)
{
  g_autoptr (GArray) layers = imm_layers_list (model);
  const ImmLayer *best = NULL;

  for (guint i = 0; i < layers->len; i++) {
    const ImmLayer *other = &g_array_index (layers, ImmLayer, i);
    g_autofree char *its_name = imm_layer_get_name (other);

    if (name ? g_str_equal (name, its_name)
             : !best || rank_as_default (other) > rank_as_default (best))
      best = other;
  }
  if (best)
    *layer = *best;
  return best != NULL;
}

char *
imm_layer_get_name (const ImmLayer *self)
{
  const ImmVariable *variable = &self->model->variables[self->variable];

  if (self->field < 0)
    return g_strdup (variable->name);
  return g_strconcat (variable->name, ".", variable->type->fields[self->field].name, NULL);
}

static ImmValue
pick_field (const ImmLayer *self, ImmValue value)
{
  return self->field < 0 ? value : imm_record_get (value.record, (guint) self->field);
}

void
imm_layer_read (const ImmLayer *self, const ImmCellReader *reader, const ImmCellBox *box,
                double *values)
{
  ImmValue *cells = (ImmValue *) values;
  gint64 length = 1;

  for (int axis = 0; axis < 3; axis++)
    length *= box->end[axis] - box->start[axis];
  imm_cell_reader_read (reader, self->variable, box, cells);
  if (self->model->variables[self->variable].type->kind == IMM_TYPE_LIST)
    for (gint64 i = 0; i < length; i++)
      cells[i].integer = (gint64) imm_list_length (cells[i].list);
  for (gint64 i = 0; self->field >= 0 && i < length; i++)
    cells[i] = pick_field (self, cells[i]);
  for (gint64 i = 0; self->type->kind != IMM_TYPE_REAL && i < length; i++)
    cells[i].real = (double) cells[i].integer;
}

gboolean
imm_layer_fits_byte (const ImmLayer *self)
{
  return self->field < 0 && !imm_type_is_number (self->type) && self->type->n_members <= 256;
}

double
imm_layer_total (const ImmLayer *self, const ImmCellReader *reader, int member)
{
  const gint64 *size = imm_cell_space_get_size (reader->space);
  g_autofree double *values = g_new (double, size[0]);
  double total = 0;

  for (gint64 row = 0; row < size[1] * size[2]; row++) {
    gint64 y = row % size[1], z = row / size[1];

    imm_layer_read (self, reader, &(ImmCellBox){ { 0, y, z }, { size[0], y + 1, z + 1 } }, values);
    for (gint64 x = 0; x < size[0]; x++)
      total += member < 0 ? values[x] : values[x] == member;
  }
  return total;
}

ImmGrid *
imm_layer_read_grid (const ImmLayer *self, const ImmCellReader *reader)
{
  const ImmCellSpace *space = reader->space;
  const ImmGrid *map = imm_cell_initial_find_map (space, self->variable);
  ImmGrid *grid = imm_grid_new (self->type, space->setting.size);
  ImmValue declared = pick_field (self, space->initial[self->variable]);

  grid->place.cell_size[0] = grid->place.cell_size[1] = space->setting.cell_size;
  if (map != NULL) {
    grid->place = map->place;
    grid->path = g_strdup (map->path);
  }
  imm_cell_reader_read (reader, self->variable, NULL, grid->values);
  for (gint64 i = 0, n_cells = imm_box_count (&space->whole); i < n_cells; i++) {
    grid->values[i] = pick_field (self, grid->values[i]);
    grid->given[i] =
        (space->mask == NULL || space->mask->given[i]) &&
        (map == NULL || map->given[i] || !imm_value_equal (self->type, grid->values[i], declared));
  }
  return grid;
}
