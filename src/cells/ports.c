#include "cells/ports.h"

#include <glib/gi18n.h>

#include "cells/border.h"
#include "cells/outbox.h"

/* Cell<T> is x, y, z and the value. */
#define VALUE_FIELD 3

static void
read_place (const ImmPortPlace *fixed, ImmValue value, gint64 place[3])
{
  for (guint axis = 0; axis < 3; axis++)
    place[axis] = fixed->is_set ? fixed->place[axis] : imm_record_get (value.record, axis).integer;
}

gboolean
imm_cell_input_fits_border (const ImmCellSpace *space, int variable, const gint64 place[3])
{
  const ImmCellShape *shape = &space->plan->shape;
  ImmCellBox bordered = imm_box_grow (&space->whole, space->plan->reach);

  return !(imm_border_list_crossings (space, place) & ~imm_border_list_fixed (space)) &&
         shape->slots[variable].kind == IMM_SLOT_VAR && imm_box_contains (&bordered, place);
}

gboolean
imm_cell_input_read (const ImmCellSpace *space, const ImmMessage *message, ImmContext *context,
                     ImmCellInput *input)
{
  const ImmPort *port = &space->model->inputs[message->port];
  const ImmPortPlace *fixed = &space->input_places[message->port];

  read_place (fixed, message->value, input->place);
  input->variable = port->variable;
  input->value =
      fixed->is_set ? message->value : imm_record_get (message->value.record, VALUE_FIELD);
  if (imm_box_contains (&space->whole, input->place) ||
      imm_cell_input_fits_border (space, input->variable, input->place))
    return TRUE;
  return imm_context_fail (
      context, port->node->span,
      _ ("The input on “%s” is for (%lld, %lld, %lld), which is neither a cell nor a place in a "
         "fixed border."),
      port->name, (long long) input->place[0], (long long) input->place[1],
      (long long) input->place[2]);
}

void
imm_cell_inputs_add (const ImmCellSpace *space, GArray **list, const ImmCellInput *input)
{
  if (*list == NULL)
    *list = g_array_new (FALSE, FALSE, sizeof (ImmCellInput));
  imm_value_ref (imm_cell_space_type_of (space, input->variable), input->value);
  g_array_append_vals (*list, input, 1);
}

GArray *
imm_cell_inputs_copy (const ImmCellSpace *space, const GArray *list)
{
  GArray *copy = NULL;

  for (guint i = 0; list != NULL && i < list->len; i++)
    imm_cell_inputs_add (space, &copy, &g_array_index (list, ImmCellInput, i));
  return copy;
}

void
imm_cell_inputs_clear (const ImmCellSpace *space, GArray **list)
{
  for (guint i = 0; *list != NULL && i < (*list)->len; i++) {
    const ImmCellInput *input = &g_array_index (*list, ImmCellInput, i);

    imm_value_unref (imm_cell_space_type_of (space, input->variable), input->value);
  }
  g_clear_pointer (list, g_array_unref);
}

static gboolean
output_covers_some (const ImmCellSpace *space, guint port, const ImmCellBox *box)
{
  if (space->output_places[port].is_set)
    return imm_box_contains (box, space->output_places[port].place);
  for (guint axis = 0; axis < space->model->space.n_dimensions; axis++)
    if (box->start[axis] == 0 || box->end[axis] == space->whole.end[axis])
      return TRUE;
  return space->model->outputs[port].everywhere;
}

gboolean
imm_cell_output_covers (const ImmCellSpace *space, guint port, const gint64 place[3])
{
  ImmCellBox cell = imm_box_of_cell (place);

  return output_covers_some (space, port, &cell);
}

void
imm_cell_output_send (const ImmCellSpace *space, guint port, const gint64 place[3], ImmValue value,
                      ImmOutbox *outbox)
{
  const ImmPort *output = &space->model->outputs[port];

  imm_value_ref (imm_cell_space_type_of (space, output->variable), value);
  if (!space->output_places[port].is_set) {
    ImmValue fields[] = {
      { .integer = place[0] }, { .integer = place[1] }, { .integer = place[2] }, value
    };

    value.record = imm_record_new (output->type, fields);
  }
  imm_outbox_add (outbox, (ImmMessage){ port, imm_type_is_object (output->type), value });
}

static gint64
rank_cell (const ImmCellSpace *space, const ImmMessage *message)
{
  gint64 place[3];

  read_place (&space->output_places[message->port], message->value, place);
  return imm_box_rank (&space->whole, place);
}

gint64
imm_cell_output_rank (const ImmBehaviour *behaviour, const ImmMessage *message)
{
  const ImmCellSpace *self = imm_cell_space_of (behaviour);
  gint64 rank;

  return imm_cell_outbox_rank (self, message, &rank) ? rank : rank_cell (self, message);
}

static int
compare_outputs (gconstpointer a, gconstpointer b, gpointer space)
{
  const ImmMessage *first = a, *second = b;
  gint64 difference = rank_cell (space, first) - rank_cell (space, second);

  if (difference == 0)
    difference = (gint64) first->port - second->port;
  return (difference > 0) - (difference < 0);
}

void
imm_cell_outputs_sort (const ImmCellSpace *space, ImmOutbox *outbox, guint first)
{
  if (outbox->length > first + 1)
    g_qsort_with_data (outbox->messages + first, (int) (outbox->length - first),
                       sizeof (ImmMessage), compare_outputs, (gpointer) space);
}

gboolean
imm_cell_block_sees (const ImmCellSpace *space, const ImmCellBox *block, const gint64 place[3])
{
  ImmCellBox in_sight = imm_box_grow (block, space->plan->reach);

  if (imm_cell_space_is_masked (space, place))
    return FALSE;
  for (int axis = 0; axis < 3; axis++)
    if (imm_border_find_image (space, axis, place[axis], in_sight.start[axis]) >=
        in_sight.end[axis])
      return FALSE;
  return TRUE;
}

/* An input goes straight to every part that can see its cell, which saves a micro-step. */
void
imm_cell_ports_link (const ImmCellSpace *space, gsize part, GArray *links)
{
  ImmCellBox box = imm_cell_space_get_part_box (space, part);

  for (guint port = 0; port < space->model->n_inputs; port++) {
    const ImmPortPlace *fixed = &space->input_places[port];

    if (!fixed->is_set || imm_cell_block_sees (space, &box, fixed->place))
      g_array_append_vals (links, &(ImmCellLink){ IMM_CELL_SPACE_ITSELF, port, part, port }, 1);
  }
  for (guint port = 0; port < space->model->n_outputs; port++)
    if (space->plan->shape.sends || output_covers_some (space, port, &box))
      g_array_append_vals (links, &(ImmCellLink){ part, port, IMM_CELL_SPACE_ITSELF, port }, 1);
}
