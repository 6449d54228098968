#include "cells/cell-space.h"

#include <glib/gi18n.h>

#include "cells/configure.h"
#include "cells/evaluator.h"
#include "cells/initial-values.h"
#include "cells/outbox.h"

static void
hold_object (ImmValue value)
{
  imm_object_ref (value.object);
}

static void
drop_object (ImmValue value)
{
  imm_object_unref (value.object);
}

static ImmCellSpace *
get_owner (const ImmCellSetting *setting)
{
  return (ImmCellSpace *) ((const char *) setting - G_STRUCT_OFFSET (ImmCellSpace, setting));
}

static bool
are_equal (const ImmCellSetting *setting, int variable, ImmValue a, ImmValue b)
{
  return imm_value_equal (imm_cell_space_type_of (get_owner (setting), variable), a, b);
}

static void
keep_sent (const ImmCellSetting *setting, const gint64 place[3], ImmOutbox *outbox)
{
  imm_cell_outbox_collect (get_owner (setting), &get_owner (setting)->unsent, place, outbox);
}

/* A space that is not split has the number of its own place in an array. */
static void
place_part (const ImmBehaviour *behaviour, ImmState *state, gint64 number)
{
  ((ImmPartState *) state)->part =
      imm_cell_space_of (behaviour)->parts.n_parts > 1 ? (gsize) number : 0;
}

static void
set_up_parts (ImmCellSpace *self)
{
  const ImmModel *model = self->model;

  if (self->form == IMM_CELL_FORM_MODULAR)
    self->method = &imm_modular_method;
  else
    self->method = self->step > 0 ? &imm_stepped_method : &imm_event_method;
  g_array_append_vals (self->inputs, model->inputs, model->n_inputs);
  g_array_append_vals (self->outputs, model->outputs, model->n_outputs);
  self->phases = (ImmType){ .kind = IMM_TYPE_ENUM,
                            .name = "phase",
                            .members = self->method->phases,
                            .n_members = g_strv_length ((char **) self->method->phases) };
  self->behaviour = self->method->behaviour;
  self->method->set_up (self);
  self->behaviour.span = model->space.rule->span;
  self->behaviour.place = place_part;
  self->behaviour.rank_output = imm_cell_output_rank;
  self->behaviour.n_merged_ports = self->parts.n_parts > 1 ? model->n_outputs : 0;

  self->parts.behaviour = &self->behaviour;
  self->parts.inputs = (const ImmPort *) self->inputs->data;
  self->parts.n_inputs = self->inputs->len;
  self->parts.outputs = (const ImmPort *) self->outputs->data;
  self->parts.n_outputs = self->outputs->len;
  self->parts.phases = &self->phases;
}

ImmCellSpace *
imm_cell_space_new (const ImmProgram *program, const ImmModel *model, const ImmValue *parameters,
                    guint64 key, const ImmCellOptions *options, const ImmLimits *limits,
                    ImmDiagnostics *diagnostics)
{
  g_autoptr (ImmCellSpace) self = g_new0 (ImmCellSpace, 1);
  const ImmSpace *about = &model->space;

  self->program = imm_program_ref (program);
  self->model = model;
  self->parameters = parameters;
  self->form = options->form;
  self->plan = imm_cell_plan_new (model);
  self->compact_plan = imm_cell_plan_new_compact (model);
  self->has_moving_border = about->step != NULL && about->border_rule != NULL &&
                            (about->border_rule->effects & IMM_EFFECT_READS_NOW);
  self->initial = g_new0 (ImmValue, model->n_variables);
  self->quanta = g_new0 (double, model->n_variables);
  self->setting = (ImmCellSetting){
    .key = key,
    .initial = self->initial,
    .quanta = self->quanta,
    .hold = hold_object,
    .drop = drop_object,
    .keep_sent = keep_sent,
    .equal = are_equal,
  };
  self->lent_lists = g_new0 (GPtrArray *, model->n_variables);
  for (guint v = 0; v < model->n_variables; v++)
    if (model->variables[v].kind == IMM_VARIABLE_FLOW &&
        imm_type_is_object (model->variables[v].type))
      self->lent_lists[v] = g_ptr_array_new_with_free_func ((GDestroyNotify) imm_object_unref);
  self->input_places = g_new0 (ImmPortPlace, model->n_inputs);
  self->output_places = g_new0 (ImmPortPlace, model->n_outputs);
  self->inputs = g_array_new (FALSE, FALSE, sizeof (ImmPort));
  self->outputs = g_array_new (FALSE, FALSE, sizeof (ImmPort));
  self->names = g_string_chunk_new (256);
  self->evaluator = imm_cell_evaluator_new (self, options->threads);

  if (!imm_cell_configure (self, options, limits != NULL ? limits : &imm_default_limits,
                           diagnostics) ||
      !imm_cell_initial_prepare (self, options, diagnostics))
    return NULL;
  set_up_parts (self);
  return g_steal_pointer (&self);
}

void
imm_cell_space_free (ImmCellSpace *self)
{
  g_clear_pointer (&self->start, imm_cell_buffer_free);
  g_clear_pointer (&self->fills, g_array_unref);
  g_clear_pointer (&self->strokes, g_ptr_array_unref);
  g_free (self->blame);
  imm_partition_free (self);
  g_free (self->stepped_batch.whole_blocks);
  g_clear_pointer (&self->stepped_batch.tiled_blocks, g_ptr_array_unref);
  g_clear_pointer (&self->stepped_batch.jobs, g_array_unref);
  for (int v = 0; v < (int) self->model->n_variables; v++) {
    imm_value_unref (imm_cell_space_type_of (self, v), self->initial[v]);
    g_clear_pointer (&self->lent_lists[v], g_ptr_array_unref);
  }
  g_free (self->lent_lists);
  imm_cell_evaluator_free (self->evaluator);
  g_string_chunk_free (self->names);
  g_array_unref (self->outputs);
  g_array_unref (self->inputs);
  g_free (self->output_places);
  g_free (self->input_places);
  g_free (self->quanta);
  g_free (self->initial);
  imm_cell_plan_free (self->compact_plan);
  imm_cell_plan_free (self->plan);
  imm_program_unref (self->program);
  g_free (self);
}

void
imm_cell_space_set_code (ImmCellSpace *self, ImmCellCode *code)
{
  imm_cell_evaluator_set_code (self->evaluator, code);
}

gboolean
imm_cell_space_is_native (const ImmCellSpace *self)
{
  return imm_cell_evaluator_is_native (self->evaluator);
}

const ImmModel *
imm_cell_space_get_model (const ImmCellSpace *self)
{
  return self->model;
}

ImmCellForm
imm_cell_space_get_form (const ImmCellSpace *self)
{
  return self->form;
}

const gint64 *
imm_cell_space_get_size (const ImmCellSpace *self)
{
  return self->setting.size;
}

ImmTime
imm_cell_space_get_step (const ImmCellSpace *self)
{
  return self->step;
}

gboolean
imm_cell_space_leaves_out (const ImmCellSpace *self, const gint64 place[3])
{
  return imm_cell_space_is_masked (self, place);
}

const ImmCellParts *
imm_cell_space_get_parts (const ImmCellSpace *self)
{
  return &self->parts;
}

ImmCellBox
imm_cell_space_get_part_box (const ImmCellSpace *self, gsize part)
{
  ImmCellBox box;

  for (int axis = 0; axis < 3; axis++) {
    box.start[axis] = (gint64) (part % self->part_grid.end[axis]) * self->part_size[axis];
    box.end[axis] = MIN (box.start[axis] + self->part_size[axis], self->whole.end[axis]);
    part /= self->part_grid.end[axis];
  }
  return box;
}

static void
append_coordinates (GString *out, const gint64 place[3], guint count, const char *separator)
{
  for (guint axis = 0; axis < count; axis++)
    g_string_append_printf (out, "%s%" G_GINT64_FORMAT, axis > 0 ? separator : "", place[axis]);
}

void
imm_cell_space_list_links (const ImmCellSpace *self, gsize part, GArray *links)
{
  imm_cell_ports_link (self, part, links);
  self->method->list_links (self, part, links);
}

gsize
imm_cell_space_find_part (const ImmCellSpace *self, const gint64 place[3])
{
  const gint64 *size = self->part_size;

  return imm_box_rank (&self->part_grid,
                       (gint64[]){ place[0] / size[0], place[1] / size[1], place[2] / size[2] });
}

char *
imm_cell_space_spell_place (const ImmCellSpace *self, const gint64 place[3])
{
  GString *spelled = g_string_new ("(");

  append_coordinates (spelled, place, self->model->space.n_dimensions, ", ");
  return g_string_free (g_string_append_c (spelled, ')'), FALSE);
}

gboolean
imm_cell_space_blame (const ImmCellSpace *self, ImmContext *context, const gint64 place[3])
{
  g_autofree char *reason = context->fault.message;
  g_autofree char *spelled = imm_cell_space_spell_place (self, place);
  ImmCellSpace *scratch = imm_cell_space_of (&self->behaviour);

  if (reason == NULL)
    return FALSE;
  context->fault.message = g_strdup_printf (_ ("Cell %s: %s"), spelled, reason);
  g_free (scratch->blame);
  scratch->blame = g_strdup (context->fault.message);
  memcpy (scratch->blamed_place, place, sizeof scratch->blamed_place);
  return FALSE;
}

gboolean
imm_cell_space_fail_no_memory (const ImmCellSpace *self, ImmContext *context)
{
  return imm_context_fail (context, self->behaviour.span,
                           _ ("There is not enough memory for the cells of this space."));
}

gboolean
imm_cell_space_fail_too_late (const ImmCellSpace *self, ImmContext *context)
{
  return imm_context_fail (context, self->behaviour.span,
                           _ ("The next commit is due past the clock's range."));
}

void
imm_cell_space_add_port (ImmCellSpace *self, GArray *ports, const ImmType *type, const char *format,
                         ...)
{
  ImmPort port = { .type = type, .node = self->model->node, .variable = -1 };
  g_autofree char *name = NULL;
  va_list arguments;

  va_start (arguments, format);
  name = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  port.name = g_string_chunk_insert (self->names, name);
  g_array_append_val (ports, port);
}
