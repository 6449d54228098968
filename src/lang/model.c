#include "lang/model.h"

static int
find_port (const ImmPort *ports, guint n_ports, const char *name)
{
  for (guint i = 0; i < n_ports; i++)
    if (g_str_equal (ports[i].name, name))
      return (int) i;
  return -1;
}

int
imm_model_find_input (const ImmModel *self, const char *name)
{
  return find_port (self->inputs, self->n_inputs, name);
}

int
imm_model_find_output (const ImmModel *self, const char *name)
{
  return find_port (self->outputs, self->n_outputs, name);
}

int
imm_model_find_parameter (const ImmModel *self, const char *name)
{
  for (guint i = 0; i < self->n_declared_parameters; i++)
    if (g_str_equal (self->parameters[i].name, name))
      return (int) i;
  return -1;
}

int
imm_model_find_variable (const ImmModel *self, const char *name)
{
  for (guint i = 0; i < self->n_variables; i++)
    if (g_str_equal (self->variables[i].name, name))
      return (int) i;
  return -1;
}
