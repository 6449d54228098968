/* The instructions that move values, and that read and change objects. */
#include "vm/instruction-set.h"

IMM_HANDLER (imm_do_move)
{
  IMM_SLOT (a) = IMM_SLOT (b);
  return at + 1;
}

IMM_HANDLER (imm_do_copy_object)
{
  imm_replace (&IMM_SLOT (a), imm_retain (IMM_SLOT (b)));
  return at + 1;
}

IMM_HANDLER (imm_do_drop)
{
  imm_replace (&IMM_SLOT (a), (ImmValue){ 0 });
  return at + 1;
}

IMM_HANDLER (imm_do_field)
{
  IMM_SLOT (a) = IMM_SLOT (b).record->fields[at->number];
  return at + 1;
}

static inline gboolean
has_position (const ImmList *list, ImmValue position)
{
  return G_LIKELY (list && (guint64) position.integer < list->length);
}

static G_GNUC_NO_INLINE const ImmInstruction *
refuse_position (ImmVm *vm, const ImmInstruction *at)
{
  imm_runtime_refuse (&vm->runtime, at->expr, (const ImmValue[]){ IMM_SLOT (b), IMM_SLOT (c) });
  return NULL;
}

IMM_HANDLER (imm_do_item)
{
  if (!has_position (IMM_SLOT (b).list, IMM_SLOT (c)))
    return refuse_position (vm, at);
  IMM_SLOT (a) = *imm_list_slot (IMM_SLOT (b).list, IMM_SLOT (c).integer);
  return at + 1;
}

static inline gboolean
make_writable (ImmVm *vm, const ImmInstruction *at)
{
  return G_LIKELY (IMM_SLOT (b).object->references == 1) ||
         imm_runtime_unshare (&vm->runtime, at->expr, &IMM_SLOT (b));
}

IMM_HANDLER (imm_do_reach_field)
{
  if (!make_writable (vm, at))
    return NULL;
  imm_vm_set_bank (vm, IMM_BANK_PLACE, &IMM_SLOT (b).record->fields[at->expr->index]);
  return at + 1;
}

IMM_HANDLER (imm_do_reach_item)
{
  if (!has_position (IMM_SLOT (b).list, IMM_SLOT (c)))
    return refuse_position (vm, at);
  if (!make_writable (vm, at))
    return NULL;
  imm_vm_set_bank (vm, IMM_BANK_PLACE, imm_list_reach (IMM_SLOT (b).list, IMM_SLOT (c).integer));
  return at + 1;
}

IMM_HANDLER (imm_do_reach_entry)
{
  ImmValue *slot =
      imm_runtime_reach_entry (&vm->runtime, at->expr, &IMM_SLOT (b), IMM_SLOT (c), at->number);

  imm_vm_set_bank (vm, IMM_BANK_PLACE, slot);
  return slot ? at + 1 : NULL;
}

IMM_HANDLER (imm_do_next_scalar)
{
  if (!has_position (IMM_SLOT (b).list, IMM_SLOT (c)))
    return at + at->d;
  IMM_SLOT (a) = *imm_list_slot (IMM_SLOT (b).list, IMM_SLOT (c).integer++);
  return at + 1;
}

IMM_HANDLER (imm_do_next_object)
{
  if (!has_position (IMM_SLOT (b).list, IMM_SLOT (c)))
    return at + at->d;
  imm_replace (&IMM_SLOT (a),
               imm_retain (*imm_list_slot (IMM_SLOT (b).list, IMM_SLOT (c).integer++)));
  return at + 1;
}

static inline const ImmInstruction *
perform (ImmVm *vm, const ImmInstruction *at, ImmValue *place, const ImmValue *operands,
         gboolean gives_object)
{
  ImmValue result = { 0 };

  if (!at->operation (&vm->runtime, at->expr, place, operands, &result))
    return NULL;
  if (gives_object)
    imm_replace (&IMM_SLOT (a), result);
  else
    IMM_SLOT (a) = result;
  return at + 1;
}

IMM_HANDLER (imm_do_operate)
{
  return perform (vm, at, NULL, (const ImmValue[]){ IMM_SLOT (b), IMM_SLOT (c), IMM_SLOT (d) },
                  FALSE);
}

IMM_HANDLER (imm_do_operate_to_object)
{
  return perform (vm, at, NULL, (const ImmValue[]){ IMM_SLOT (b), IMM_SLOT (c), IMM_SLOT (d) },
                  TRUE);
}

IMM_HANDLER (imm_do_mutate)
{
  return perform (vm, at, &IMM_SLOT (b), (const ImmValue[]){ IMM_SLOT (c), IMM_SLOT (d) }, FALSE);
}

IMM_HANDLER (imm_do_mutate_to_object)
{
  return perform (vm, at, &IMM_SLOT (b), (const ImmValue[]){ IMM_SLOT (c), IMM_SLOT (d) }, TRUE);
}

IMM_HANDLER (imm_do_construct)
{
  return perform (vm, at, NULL, &IMM_SLOT (b), TRUE);
}

IMM_HANDLER (imm_do_push)
{
  ImmList *list = IMM_SLOT (b).list;
  ImmValue item = IMM_SLOT (c);

  if (G_UNLIKELY (!list || list->object.references > 1 || list->length > list->mask ||
                  list->n_unsettled > 0))
    return imm_do_mutate (vm, at);
  list->n_ordered = 0;
  *imm_list_raw_slot (list, list->length++) = list->object.holds_objects ? imm_retain (item) : item;
  return at + 1;
}

IMM_HANDLER (imm_do_pop_front)
{
  ImmList *list = IMM_SLOT (b).list;

  if (G_UNLIKELY (!list || list->object.references > 1 || list->length == list->n_unsettled))
    return imm_type_is_object (at->expr->type) ? imm_do_mutate_to_object (vm, at)
                                               : imm_do_mutate (vm, at);

  ImmValue item = list->items[list->head];

  list->head = (list->head + 1) & list->mask;
  list->length--;
  if (list->object.holds_objects)
    imm_replace (&IMM_SLOT (a), item);
  else
    IMM_SLOT (a) = item;
  return at + 1;
}

IMM_HANDLER (imm_do_draw)
{
  const ImmValue operands[] = { IMM_SLOT (b), IMM_SLOT (c), IMM_SLOT (d) };

  return imm_runtime_draw (&vm->runtime, at->expr, &vm->state->random, operands, &IMM_SLOT (a))
             ? at + 1
             : NULL;
}
