#include "draw/lattice/layer.h"

#include <glib/gi18n.h>
#include <math.h>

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

static int
rank_as_default (const ImmLayer *layer)
{
  const ImmVariable *variable = &layer->model->variables[layer->variable];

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

void
imm_layer_read (const ImmLayer *self, const ImmCellReader *reader, const ImmCellBox *box,
                double *values)
{
  ImmValue *cells = (ImmValue *) values;
  gint64 length = 1;

  for (int axis = 0; axis < 3; axis++)
    length *= box->end[axis] - box->start[axis];
  imm_cell_reader_read (reader, self->variable, box, cells);
  for (gint64 i = 0; self->field >= 0 && i < length; i++)
    cells[i] = imm_record_get (cells[i].record, (guint) self->field);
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

typedef struct {
  ImmVm *vm;
  const ImmValue *parameters;
  ImmLayerLook *look;
} Evaluator;

static gboolean
evaluate (const Evaluator *self, const ImmFunction *function, ImmValue *value)
{
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();

  if (function && !imm_vm_evaluate (self->vm, function, self->parameters, value, diagnostics)) {
    self->look->problem = _ ("A setting of this variable’s view cannot be worked out");
    return FALSE;
  }
  return function != NULL;
}

static void
apply_bounds (const Evaluator *self, const ImmList *list)
{
  g_autofree double *bounds = g_new (double, imm_list_length (list));

  for (gsize i = 0; i < imm_list_length (list); i++)
    bounds[i] = imm_list_get (list, i).real;
  if (!imm_color_scale_set_bounds (&self->look->scale, bounds, (guint) imm_list_length (list)))
    self->look->problem = _ ("The bounds of a view must be from 2 to 257 rising numbers");
}

static void
apply_colors (const Evaluator *self, const ImmType *type, ImmValue value)
{
  guint32 colors[IMM_MAX_COLORS];
  guint n_colors = 0;
  ImmColor color;

  if (type->kind == IMM_TYPE_TEXT) {
    if (!imm_color_scale_set_map (&self->look->scale, imm_text_get (value.text)))
      self->look->problem = _ ("The colour maps are viridis, magma, heat, grey, water, terrain, "
                               "debris and balance");
    return;
  }
  for (; n_colors < MIN (imm_list_length (value.list), IMM_MAX_COLORS); n_colors++) {
    if (!imm_color_parse (imm_text_get (imm_list_get (value.list, n_colors).text), &color)) {
      self->look->problem = _ ("Write each colour of a view like “#e69f00”");
      return;
    }
    colors[n_colors] = imm_pixel_from_color (color);
  }
  if (n_colors > 0)
    imm_color_scale_set_colors (&self->look->scale, colors, n_colors);
}

void
imm_layer_get_look (const ImmLayer *self, ImmVm *vm, const ImmValue *parameters, ImmLayerLook *look)
{
  const ImmView *view = &self->model->variables[self->variable].view;
  Evaluator evaluator = { vm, parameters, look };
  ImmValue value;

  *look = (ImmLayerLook){ 0 };
  imm_color_scale_init (&look->scale, self->type);
  if (evaluate (&evaluator, view->bounds, &value)) {
    apply_bounds (&evaluator, value.list);
    imm_value_unref (view->bounds->result, value);
  }
  if (evaluate (&evaluator, view->colors, &value)) {
    apply_colors (&evaluator, view->colors->result, value);
    imm_value_unref (view->colors->result, value);
  }
  if ((look->has_low = evaluate (&evaluator, view->low, &value) && isfinite (value.real)))
    look->scale.low = value.real;
  if ((look->has_high = evaluate (&evaluator, view->high, &value) && isfinite (value.real)))
    look->scale.high = value.real;
  look->is_terrain = evaluate (&evaluator, view->relief, &value) && value.integer;
}
