/* The interpreter's instruction set. */
#pragma once

#include "vm/machine.h"

#define IMM_HANDLER(name) const ImmInstruction *name (ImmVm *vm, const ImmInstruction *at)
#define IMM_SLOT(operand) (*imm_vm_slot (vm, at->operand))

/* The empty statement keeps this a real branch, which the processor can predict and run past. */
static inline const ImmInstruction *
imm_branch (const ImmInstruction *at, gboolean is_taken)
{
  if (!is_taken)
    return at + 1;
  __asm__ volatile("");
  return at + at->d;
}

/* arithmetic-instructions.c. The operands are b and c; NULL where an operation has no instruction
 * of its own. */
ImmHandler *imm_find_arithmetic (ImmOp op, const ImmType *operand);
/* For a comparison of scalars: jumps if its result is `when`. */
ImmHandler *imm_find_comparing_jump (ImmOp op, const ImmType *operand, gboolean when);

/* control-instructions.c */
ImmHandler imm_do_jump, imm_do_jump_if, imm_do_jump_unless; /* on b */
ImmHandler imm_do_burn;                                     /* `number` units of fuel */
ImmHandler imm_do_repeat;                                   /* burns and jumps */
ImmHandler imm_do_count;                                    /* burns, and jumps while ++a < b */
ImmHandler imm_do_call;                                     /* with c arguments from b on */
ImmHandler imm_do_return, imm_do_return_scalar, imm_do_return_object; /* b */
ImmHandler imm_do_open_global;  /* jumps if global `number` is known */
ImmHandler imm_do_close_global; /* it is now */
ImmHandler imm_do_fail;         /* with the text b */
ImmHandler imm_do_trace;

/* object-instructions.c */
ImmHandler imm_do_move, imm_do_copy_object; /* a = b */
ImmHandler imm_do_drop;
ImmHandler imm_do_field, imm_do_item; /* a = b.fields[number], a = b[c]; borrowed */
ImmHandler imm_do_reach_field, imm_do_reach_item, imm_do_reach_entry; /* `number`: may add a key */
ImmHandler imm_do_next_scalar, imm_do_next_object;   /* a = b[c++], or jumps at the end */
ImmHandler imm_do_operate, imm_do_operate_to_object; /* on b, c and d */
ImmHandler imm_do_mutate, imm_do_mutate_to_object;   /* b, with c and d */
ImmHandler imm_do_construct;                         /* from the registers from b on */
ImmHandler imm_do_push, imm_do_pop_front;            /* as `mutate`, with a short cut */
ImmHandler imm_do_draw;                              /* with b, c and d */

/* random-parameters.c */
ImmHandler imm_do_read_random; /* from b */

/* devs-instructions.c */
ImmHandler imm_do_sigma, imm_do_elapsed, imm_do_now, imm_do_warmup, imm_do_warming_up;
ImmHandler imm_do_hold;       /* the phase is b and sigma is c */
ImmHandler imm_do_hold_ticks; /* the phase is b and sigma is `number` */
ImmHandler imm_do_subtract_elapsed;
ImmHandler imm_do_begin_internal, imm_do_end_internal, imm_do_end_external;
ImmHandler imm_do_send_scalar, imm_do_send_object; /* b on port `number` */
ImmHandler imm_do_send_member;                     /* b on port c; `number` if it is an object */
ImmHandler imm_do_bag_size;
/* a is the value at port `number` that comes first, or next after input c. The first jumps if there
 * is none, the next if there is one. b says whether it is an object. */
ImmHandler imm_do_first_input, imm_do_next_input;
/* The same three for a model with many input ports. */
ImmHandler imm_do_indexed_bag_size, imm_do_first_indexed_input, imm_do_next_indexed_input;
/* The same two for an array. The registers after c hold its first port, its size and the index. */
ImmHandler imm_do_first_member_input, imm_do_next_member_input;
/* In direction b; `number` is where the variable's row starts. */
ImmHandler imm_do_neighbour, imm_do_outflow, imm_do_set_outflow, imm_do_reach_outflow,
    imm_do_inside;
ImmHandler imm_do_publish;

/* The end of an external transition: unless it was set, sigma becomes the remaining time. */
static inline void
imm_keep_deadline (ImmState *state, ImmContext *context)
{
  if (!context->sigma_set && state->sigma != IMM_TIME_NEVER)
    state->sigma -= context->elapsed;
  context->sigma_set = true;
}
