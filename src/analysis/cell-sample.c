#include "analysis/cell-sample.h"

#include <math.h>
#include <string.h>

/* The window waits for a sample, so an endless block must end soon. */
#define MOST_ITERATIONS 200000
/* Beyond this a double is not sure to fit an int. */
#define LARGEST_INT 9e18

static ImmValue *
locate (const ImmCellSample *self, int variable, guint direction)
{
  guint n = self->model->space.n_directions;

  return direction == n ? &self->values[variable] : &self->neighbours[variable * n + direction];
}

ImmCellSample *
imm_cell_sample_new_unset (const ImmProgram *program, const ImmModel *model,
                           const ImmValue *parameters)
{
  ImmCellSample *self = g_new0 (ImmCellSample, 1);

  self->program = imm_program_ref (program);
  self->model = model;
  self->parameters = g_new0 (ImmValue, model->n_parameters);
  self->values = g_new0 (ImmValue, model->n_variables);
  self->neighbours = g_new0 (ImmValue, (gsize) model->n_variables * model->space.n_directions);
  self->inside = g_new0 (bool, model->space.n_directions);
  for (guint i = 0; i < model->n_parameters; i++)
    self->parameters[i] = imm_value_clone (model->parameters[i].type, parameters[i]);
  return self;
}

ImmCellSample *
imm_cell_sample_new (const ImmProgram *program, const ImmModel *model, const ImmValue *parameters)
{
  ImmCellSample *self = imm_cell_sample_new_unset (program, model, parameters);
  g_autoptr (ImmDiagnostics) diagnostics = imm_diagnostics_new ();
  g_autoptr (ImmVm) vm = imm_vm_new (program);
  ImmValue value;

  for (guint v = 0; v < model->n_variables; v++) {
    if (!imm_vm_evaluate (vm, model->variables[v].initial, self->parameters, &value, diagnostics)) {
      g_clear_pointer (&self, imm_cell_sample_free);
      return NULL;
    }
    for (guint d = 0; d <= model->space.n_directions; d++)
      imm_cell_sample_put (self, (int) v, d, value);
    imm_value_unref (model->variables[v].type, value);
  }
  for (guint d = 0; d < model->space.n_directions; d++)
    self->inside[d] = true;
  for (guint axis = 0; axis < 3; axis++) {
    gboolean is_known =
        axis < model->space.n_dimensions &&
        imm_vm_evaluate (vm, model->space.size[axis], self->parameters, &value, diagnostics);

    self->extents[axis] = is_known ? value.integer : 1;
    self->place[axis] = self->extents[axis] / 2;
  }
  self->cell_size =
      model->space.cell_size &&
              imm_vm_evaluate (vm, model->space.cell_size, self->parameters, &value, diagnostics)
          ? value.real
          : 1;
  return self;
}

ImmCellSample *
imm_cell_sample_copy (const ImmCellSample *self)
{
  const ImmModel *model = self->model;
  ImmCellSample *copy = imm_cell_sample_new_unset (self->program, model, self->parameters);

  for (int v = 0; v < (int) model->n_variables; v++) {
    for (guint d = 0; d <= model->space.n_directions; d++)
      imm_cell_sample_put (copy, v, d, *locate (self, v, d));
  }
  for (guint d = 0; d < model->space.n_directions; d++)
    copy->inside[d] = self->inside[d];
  for (int axis = 0; axis < 3; axis++) {
    copy->place[axis] = self->place[axis];
    copy->extents[axis] = self->extents[axis];
  }
  copy->cell_size = self->cell_size;
  copy->now = self->now;
  copy->elapsed = self->elapsed;
  copy->random = self->random;
  return copy;
}

void
imm_cell_sample_free (ImmCellSample *self)
{
  const ImmModel *model = self->model;

  for (guint i = 0; i < model->n_parameters; i++)
    imm_value_unref (model->parameters[i].type, self->parameters[i]);
  for (int v = 0; v < (int) model->n_variables; v++) {
    for (guint d = 0; d <= model->space.n_directions; d++)
      imm_value_unref (model->variables[v].type, *locate (self, v, d));
  }
  g_free (self->parameters);
  g_free (self->values);
  g_free (self->neighbours);
  g_free (self->inside);
  imm_program_unref (self->program);
  g_free (self);
}

void
imm_cell_sample_put (ImmCellSample *self, int variable, guint direction, ImmValue value)
{
  const ImmType *type = self->model->variables[variable].type;
  ImmValue *slot = locate (self, variable, direction), old = *slot;

  *slot = imm_value_clone (type, value);
  imm_value_unref (type, old);
}

ImmValue
imm_cell_sample_get (const ImmCellSample *self, int variable, guint direction)
{
  return *locate (self, variable, direction);
}

static ImmValue
from_number (const ImmType *type, double number)
{
  if (type->kind == IMM_TYPE_REAL)
    return (ImmValue){ .real = number };
  return (ImmValue){ .integer = fabs (number) < LARGEST_INT ? (gint64) number : 0 };
}

void
imm_cell_sample_put_number (ImmCellSample *self, int variable, int field, guint direction,
                            double number)
{
  ImmValue *slot = locate (self, variable, direction);
  const ImmType *type;
  g_autofree ImmValue *fields = NULL;

  if (field < 0) {
    *slot = from_number (self->model->variables[variable].type, number);
    return;
  }
  type = imm_record_get_type (slot->record);
  fields = g_new (ImmValue, type->n_fields);
  for (guint i = 0; i < type->n_fields; i++)
    fields[i] = imm_value_ref (type->fields[i].type, imm_record_get (slot->record, i));
  fields[field] = from_number (type->fields[field].type, number);
  imm_value_unref (type, *slot);
  slot->record = imm_record_new (type, fields);
}

double
imm_cell_sample_get_number (const ImmCellSample *self, int variable, int field, guint direction)
{
  const ImmType *type = self->model->variables[variable].type;
  ImmValue value = *locate (self, variable, direction);

  if (field >= 0) {
    value = imm_record_get (value.record, (guint) field);
    type = type->fields[field].type;
  }
  return type->kind == IMM_TYPE_REAL ? value.real : (double) value.integer;
}

char *
imm_cell_sample_run (ImmCellSample *self, ImmVm *vm, const ImmFunction *block, ImmValue extra,
                     ImmNoteSink *notes, ImmTime *delay)
{
  guint n_variables = self->model->n_variables, n = self->model->space.n_directions;
  g_autofree ImmState *state = g_malloc0 (sizeof *state + (n_variables + 1) * sizeof (ImmValue));
  g_autofree ImmValue *outflows = g_new0 (ImmValue, (gsize) (n_variables + 1) * n);
  g_autofree bool *republished = g_new0 (bool, n_variables + 1);
  ImmLimits limits = imm_default_limits;
  ImmCell cell = { .neighbours = self->neighbours,
                   .outflows = outflows,
                   .inside = self->inside,
                   .republished = republished };
  ImmContext context = { .now = self->now,
                         .elapsed = self->elapsed,
                         .cell = &cell,
                         .resolution = self->program->resolution,
                         .limits = &limits,
                         .notes = notes };
  ImmValue nothing;
  char *error;

  limits.iterations = MOST_ITERATIONS;
  memcpy (cell.coordinates, self->place, sizeof cell.coordinates);
  memcpy (cell.extents, self->extents, sizeof cell.extents);
  *state = (ImmState){ IMM_TIME_NEVER, 0, self->parameters, self->random };
  for (guint v = 0; v <= n_variables; v++)
    imm_state_variables (state)[v] = v < n_variables ? self->values[v] : extra;

  error = imm_vm_call (vm, block, state, &context, NULL, &nothing)
              ? NULL
              : g_strdup (context.fault.message);
  *delay = context.sigma_set ? state->sigma : -1;
  self->random = state->random;
  for (guint v = 0; v < n_variables; v++) {
    const ImmType *type = self->model->variables[v].type;
    ImmValue value = imm_state_variables (state)[v];

    /* It may share an object with the interpreter's constants. */
    self->values[v] = imm_value_clone (type, value);
    imm_value_unref (type, value);
    for (guint d = 0; d < n; d++)
      imm_value_unref (type, outflows[v * n + d]);
  }
  imm_context_clear (&context);
  return error;
}
