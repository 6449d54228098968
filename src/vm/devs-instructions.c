/* The instructions for time, ports and a cell's surroundings. */
#include "vm/instruction-set.h"

IMM_HANDLER (imm_do_sigma)
{
  IMM_SLOT (a).real = imm_time_to_real (vm->state->sigma, vm->runtime.context->resolution);
  return at + 1;
}

IMM_HANDLER (imm_do_elapsed)
{
  const ImmContext *context = vm->runtime.context;

  IMM_SLOT (a).real = imm_time_to_real (context->elapsed, context->resolution);
  return at + 1;
}

IMM_HANDLER (imm_do_warmup)
{
  const ImmContext *context = vm->runtime.context;

  IMM_SLOT (a).real = imm_time_to_real (context->warmup, context->resolution);
  return at + 1;
}

IMM_HANDLER (imm_do_warming_up)
{
  const ImmContext *context = vm->runtime.context;

  IMM_SLOT (a).integer = imm_is_warming_up (context->now, context->warmup);
  return at + 1;
}

IMM_HANDLER (imm_do_now)
{
  const ImmContext *context = vm->runtime.context;

  IMM_SLOT (a).real = imm_time_to_real (context->now, context->resolution);
  return at + 1;
}

IMM_HANDLER (imm_do_hold)
{
  ImmContext *context = vm->runtime.context;
  double units = IMM_SLOT (c).real;

  if (G_UNLIKELY (!imm_time_from_real (units, context->resolution, &vm->state->sigma))) {
    imm_runtime_refuse_duration (&vm->runtime, at->span, units);
    return NULL;
  }
  vm->state->phase = IMM_SLOT (b).integer;
  context->sigma_set = true;
  return at + 1;
}

IMM_HANDLER (imm_do_hold_ticks)
{
  vm->state->phase = IMM_SLOT (b).integer;
  vm->state->sigma = at->number;
  vm->runtime.context->sigma_set = true;
  return at + 1;
}

IMM_HANDLER (imm_do_subtract_elapsed)
{
  return imm_runtime_subtract_elapsed (&vm->runtime, at->span, vm->state) ? at + 1 : NULL;
}

IMM_HANDLER (imm_do_begin_internal)
{
  vm->runtime.context->sigma_set = false;
  return at + 1;
}

IMM_HANDLER (imm_do_end_internal)
{
  if (!vm->runtime.context->sigma_set) {
    imm_runtime_refuse_unset_sigma (&vm->runtime, at->block);
    return NULL;
  }
  vm->runtime.context->elapsed = 0;
  return at + 1;
}

IMM_HANDLER (imm_do_end_external)
{
  imm_keep_deadline (vm->state, vm->runtime.context);
  return at + 1;
}

static inline gboolean
make_room_to_send (ImmContext *context)
{
  return G_LIKELY (context->outbox.length < context->outbox.capacity) ||
         imm_context_grow_outbox (context);
}

IMM_HANDLER (imm_do_send_scalar)
{
  if (!make_room_to_send (vm->runtime.context))
    return NULL;
  imm_outbox_add (&vm->runtime.context->outbox, (ImmMessage){ at->number, FALSE, IMM_SLOT (b) });
  return at + 1;
}

IMM_HANDLER (imm_do_send_object)
{
  if (!make_room_to_send (vm->runtime.context))
    return NULL;
  imm_outbox_add (&vm->runtime.context->outbox,
                  (ImmMessage){ at->number, TRUE, imm_retain (IMM_SLOT (b)) });
  return at + 1;
}

IMM_HANDLER (imm_do_send_member)
{
  if (!make_room_to_send (vm->runtime.context))
    return NULL;
  imm_outbox_add (&vm->runtime.context->outbox,
                  (ImmMessage){ (guint32) IMM_SLOT (c).integer, (guint32) at->number,
                                at->number ? imm_retain (IMM_SLOT (b)) : IMM_SLOT (b) });
  return at + 1;
}

IMM_HANDLER (imm_do_bag_size)
{
  const ImmContext *context = vm->runtime.context;
  gint64 size = 0;

  for (guint32 i = 0; i < context->n_inputs; i++)
    size += context->inputs[i].port == at->number;
  IMM_SLOT (a).integer = size;
  return at + 1;
}

static inline void
take_input (ImmVm *vm, const ImmInstruction *at, const ImmMessage *input, gint64 position)
{
  IMM_SLOT (c).integer = position;
  if (at->b)
    imm_replace (&IMM_SLOT (a), imm_retain (input->value));
  else
    IMM_SLOT (a) = input->value;
}

static inline gboolean
find_input (ImmVm *vm, const ImmInstruction *at, gint64 position)
{
  const ImmContext *context = vm->runtime.context;

  for (; position < context->n_inputs; position++) {
    const ImmMessage *input = &context->inputs[position];

    if (input->port != at->number)
      continue;
    take_input (vm, at, input, position);
    return TRUE;
  }
  return FALSE;
}

IMM_HANDLER (imm_do_indexed_bag_size)
{
  IMM_SLOT (a).integer = imm_runtime_count_inputs (&vm->runtime, at->number);
  return at + 1;
}

IMM_HANDLER (imm_do_first_indexed_input)
{
  return imm_branch (at,
                     !find_input (vm, at, imm_runtime_find_input (&vm->runtime, at->number, 0)));
}

IMM_HANDLER (imm_do_next_indexed_input)
{
  guint32 next = imm_runtime_find_input (&vm->runtime, at->number, IMM_SLOT (c).integer + 1);

  return imm_branch (at, find_input (vm, at, next));
}

IMM_HANDLER (imm_do_first_input)
{
  return imm_branch (at, !find_input (vm, at, 0));
}

IMM_HANDLER (imm_do_next_input)
{
  return imm_branch (at, find_input (vm, at, IMM_SLOT (c).integer + 1));
}

static gboolean
find_member_input (ImmVm *vm, const ImmInstruction *at, gint64 last)
{
  const ImmContext *context = vm->runtime.context;
  ImmValue *first = &IMM_SLOT (c) + 1, *size = first + 1, *index = first + 2;
  guint32 position =
      imm_runtime_find_member_input (&vm->runtime, first->integer, size->integer, last);

  if (position == context->n_inputs)
    return FALSE;
  index->integer = context->inputs[position].port - first->integer;
  take_input (vm, at, &context->inputs[position], position);
  return TRUE;
}

IMM_HANDLER (imm_do_first_member_input)
{
  return imm_branch (at, !find_member_input (vm, at, -1));
}

IMM_HANDLER (imm_do_next_member_input)
{
  return imm_branch (at, find_member_input (vm, at, IMM_SLOT (c).integer));
}

IMM_HANDLER (imm_do_neighbour)
{
  IMM_SLOT (a) = vm->runtime.context->cell->neighbours[at->number + IMM_SLOT (b).integer];
  return at + 1;
}

IMM_HANDLER (imm_do_outflow)
{
  IMM_SLOT (a) = vm->runtime.context->cell->outflows[at->number + IMM_SLOT (b).integer];
  return at + 1;
}

IMM_HANDLER (imm_do_set_outflow)
{
  vm->runtime.context->cell->outflows[at->number + IMM_SLOT (b).integer] = IMM_SLOT (c);
  return at + 1;
}

IMM_HANDLER (imm_do_reach_outflow)
{
  imm_vm_set_bank (vm, IMM_BANK_PLACE,
                   &vm->runtime.context->cell->outflows[at->number + IMM_SLOT (b).integer]);
  return at + 1;
}

IMM_HANDLER (imm_do_inside)
{
  IMM_SLOT (a).integer = vm->runtime.context->cell->inside[IMM_SLOT (b).integer];
  return at + 1;
}

IMM_HANDLER (imm_do_publish)
{
  vm->runtime.context->cell->republished[at->number] = true;
  return at + 1;
}
